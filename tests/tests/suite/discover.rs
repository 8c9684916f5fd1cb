//! Discovery: what it lists is true, complete and short.

use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::time::Duration;

use itertools::Itertools;
use num_rational::Rational64;
use tgdpo::category::Fingerprint;
use tgdpo::prelude::*;
use tgdpo::reasoning::Discovered;
use tgdpo::semantics::{Boolean, Depths, InstructionCounts, Kleisli, Nondeterministic, Product};
use tgdpo::termgraph::{Incidence, InterpretationError};

use crate::support::{Seed, for_all, theory};

const LOGIC: &str = "pure op and, or : 2 -> 1; pure op not : 1 -> 1;";

fn truth() -> Interpretation<Symbol, PartialFunctions<bool>> {
    Interpretation::new(
        PartialFunctions::exhaustive([false, true]),
        |_| 1,
        |op: &Symbol| {
            Some(match op.as_str() {
                "and" => Function::new(|[a, b]: [bool; 2]| [a & b]).into(),
                "or" => Function::new(|[a, b]: [bool; 2]| [a | b]).into(),
                "not" | "cast" => Function::new(|[a]: [bool; 1]| [!a]).into(),
                "true" => Function::new(|[]| [true]).into(),
                "cx" => Function::new(|[a, b]: [bool; 2]| [a, a ^ b]).into(),
                "assert" => PartialFunction::new(|[a]: [bool; 1]| a.then_some([])),
                _ => return None,
            })
        },
    )
}

fn discovery(declarations: &str) -> Discovery {
    Discovery::new(theory(declarations).operations().to_vec())
}

fn prover(found: &Discovered) -> Prover {
    Prover::new(found.equations().to_vec())
}

fn proves(found: &Discovered, declarations: &str, claim: &str) -> bool {
    let theory = theory(&format!("{declarations} equation claim{claim}"));
    let claim = &theory.equations()[0];
    prover(found).steps(20_000).prove(claim.left(), claim.right()).is_ok()
}

/// Every way to write a graph with up to so many edges and outputs, with no care for repeats.
fn all_graphs(
    operations: &[Symbol],
    inputs: &[Sort],
    edges: usize,
    outputs: usize,
) -> Vec<TermGraph> {
    let mut start = Builder::new();
    inputs.iter().for_each(|sort| _ = start.input(sort.clone()));
    let lists = |builder: &Builder, length: usize| {
        let nodes = (0..builder.sorts().len()).map(NodeId::new);
        std::iter::repeat_n(nodes, length).multi_cartesian_product()
    };
    let (mut level, mut graphs) = (vec![start], Vec::new());
    for count in 0..=edges {
        for builder in std::mem::take(&mut level) {
            let ends = (0..=outputs).flat_map(|length| lists(&builder, length));
            graphs.extend(ends.map(|ends| builder.clone().finish(ends).unwrap()));
            for op in operations.iter().filter(|_| count < edges) {
                for arguments in lists(&builder, op.signature().arguments().len()) {
                    let mut more = builder.clone();
                    level.extend(more.add_edge(op.clone(), &arguments).is_ok().then_some(more));
                }
            }
        }
    }
    graphs
}

fn is_linear(graph: &TermGraph) -> bool {
    let incidence = Incidence::new(graph);
    let outputs = |node| graph.outputs().iter().filter(|&&output| output == node).count();
    graph.nodes().all(|node| incidence.users(node).len() + outputs(node) == 1)
}

/// How many of `graphs` cannot be proved equal to the first one with their truth table.
fn unproved(prover: &Prover, graphs: &[TermGraph]) -> usize {
    let (truth, mut firsts) = (truth(), HashMap::new());
    let is_unproved = |graph: &&TermGraph| {
        let f = truth.interpret(graph).unwrap();
        let points = graph.inputs().iter().map(|_| [false, true]).multi_cartesian_product();
        let table: Vec<_> = points.map(|point| f.call(&point).unwrap()).collect();
        let first = firsts.entry((graph.output_sorts(), table)).or_insert(TermGraph::clone(graph));
        prover.prove(graph, first).is_err()
    };
    graphs.iter().unique_by(|graph| graph.tidied()).filter(is_unproved).count()
}

#[test]
fn graphs_with_one_truth_table_are_provably_equal() {
    for (declarations, edges, inputs, outputs) in [
        (LOGIC, 3, 2, 1),
        (LOGIC, 2, 3, 2),
        ("op and : 2 -> 1; op not : 1 -> 1;", 2, 2, 2),
        ("pure op and : 2 -> 1; pure op true : 0 -> 1; copyable op assert : 1 -> 0;", 3, 2, 1),
        ("pure op cx : 2 -> 2;", 2, 2, 2),
    ] {
        let search = discovery(declarations).edges(edges).inputs(inputs).outputs(outputs);
        let found = search.run(&truth()).unwrap();
        let sorts = vec![Sort::default(); inputs];
        let graphs = all_graphs(theory(declarations).operations(), &sorts, edges, outputs);
        assert!(found.is_complete());
        assert_eq!(found.graphs(), graphs.iter().map(TermGraph::tidied).unique().count());
        assert_eq!(unproved(&prover(&found), &graphs), 0, "{found}");
        for (equation, verdict) in found.equations().iter().zip(found.verdicts()) {
            assert_eq!(
                (equation.check(&truth()).unwrap(), verdict),
                (Verdict::Proved, &Verdict::Proved)
            );
        }
    }
}

#[test]
fn each_equation_is_needed_where_it_stands() {
    let found = discovery(LOGIC).edges(2).inputs(2).run(&truth()).unwrap();
    let equations = found.equations();
    assert!(equations.iter().map(|equation| equation.left().edge_count()).is_sorted());
    for (place, equation) in equations.iter().enumerate() {
        let earlier = Prover::new(equations[..place].to_vec()).steps(10_000);
        assert!(earlier.prove(equation.left(), equation.right()).is_err(), "{equation}");
    }
    // The test of completeness notices a missing one.
    let graphs = all_graphs(theory(LOGIC).operations(), &[Sort::default()], 1, 1);
    let is_idempotence = |equation: &Equation| equation.right().edge_count() == 0;
    let fewer = Prover::new(equations.iter().filter(|it| !is_idempotence(it)).cloned()).steps(100);
    assert_eq!(unproved(&fewer, &graphs), 2);
}

#[test]
fn comparing_all_pairs_finds_the_same() {
    let search = discovery(LOGIC).edges(2);
    assert_eq!(search.run(&truth()), search.run_by_pairs(&truth()));
}

#[test]
fn linear_equations_neither_copy_nor_discard() {
    let gates = "op cx : 2 -> 2; op not : 1 -> 1;";
    let found = discovery(gates).linear().inputs(2).run(&truth()).unwrap();
    assert!(found.equations().iter().all(|it| is_linear(it.left()) && is_linear(it.right())));
    assert!(proves(
        &found,
        gates,
        "(a, b) { let (a, b) = cx(a, b); let (b, a) = cx(b, a); cx(a, b) } = { (b, a) }"
    ));
    let all = |inputs| all_graphs(theory(gates).operations(), &vec![Sort::default(); inputs], 3, 2);
    let graphs =
        [0, 1, 2].map(|inputs| all(inputs).into_iter().filter(is_linear).unique().collect_vec());
    assert_eq!(found.graphs(), graphs.iter().map(Vec::len).sum::<usize>());
    assert_eq!(unproved(&prover(&found), &graphs[2]), 0);
}

#[test]
fn sorts_are_respected() {
    let sorted =
        "sort A, B; pure op cast : A -> B; pure op not : B -> B; pure op and : (A, B) -> B;";
    let found = discovery(sorted).inputs(2).run(&truth()).unwrap();
    let [a, b] = ["A", "B"].map(Sort::new);
    for inputs in [[a.clone(), a.clone()], [b.clone(), a], [b.clone(), b]] {
        assert_eq!(
            unproved(&prover(&found), &all_graphs(theory(sorted).operations(), &inputs, 3, 1)),
            0
        );
    }
    assert!(proves(&found, sorted, "(a, b) { and(a, and(a, b)) } = { and(a, b) }"));
}

#[test]
fn a_coin_hides_what_it_is_added_to_and_is_never_copied() {
    let half = Rational64::new(1, 2);
    let chance = Interpretation::new(
        Matrices::exact(),
        |_| 2,
        move |op: &Symbol| match op.as_str() {
            "coin" => Some(Matrix::new([[half, half]])),
            _ => Matrix::from_values([0, 1, 1, 0], 2).ok(),
        },
    );
    for declarations in [
        "discardable op coin : 0 -> 1; pure op xor : 2 -> 1;",
        "op coin : 0 -> 1; op xor : 2 -> 1;",
    ] {
        let found = discovery(declarations).edges(2).inputs(2).outputs(2).run(&chance).unwrap();
        let hiding =
            theory(&format!("{declarations} equation e(a) {{ xor(a, coin) }} = {{ coin }}"));
        let sides = |it: &Equation| [it.left().clone(), it.right().clone()];
        assert!(
            found.equations().iter().any(|it| sides(it) == sides(&hiding.equations()[0])),
            "{found}"
        );
        assert!(found.equations().iter().all(|it| it.check(&chance) == Ok(Verdict::Proved)));
        assert!(!proves(&found, declarations, "() { (coin, coin) } = { let c = coin; (c, c) }"));
        assert_eq!(
            found.laws().iter().map(ToString::to_string).collect_vec(),
            [
                "coin: not copyable; discardable (proved)",
                "xor: copyable (proved); discardable (proved)",
            ]
        );
    }
    let wrong = discovery("pure op coin : 0 -> 1;").run(&chance).unwrap();
    assert!(!wrong.laws()[0].fits_declaration() && wrong.equations().is_empty());
}

#[test]
fn samples_and_floats_give_tested_equations() {
    let floats = Interpretation::new(
        Functions::sampled([0.5, -2.0, 3.0]),
        |_| 1,
        |_: &Symbol| Some(Function::new(|[a, b]: [f64; 2]| [a.max(b)])),
    );
    let found = discovery("pure op max : 2 -> 1;").run_by_pairs(&floats).unwrap();
    assert_eq!(found.verdicts(), [9, 3, 27].map(Verdict::Tested), "{found}");
}

#[test]
fn limits_end_the_search_and_say_where() {
    let endless = discovery(LOGIC).edges(usize::MAX);
    let found = endless.clone().graphs(1000).run(&truth()).unwrap();
    assert_eq!(found.stopped_at(), Some(3));
    assert_eq!(found.equations(), discovery(LOGIC).edges(2).run(&truth()).unwrap().equations());
    assert!(!endless.clone().time(Duration::ZERO).run(&truth()).unwrap().is_complete());
    assert!(!endless.clone().inputs(usize::MAX).run(&truth()).unwrap().is_complete());
    assert!(!endless.outputs(usize::MAX).graphs(1000).run(&truth()).unwrap().is_complete());
    assert!(discovery("").run(&truth()).unwrap().equations().is_empty());
    let unknown = discovery("op f : 1 -> 1;").run(&truth());
    assert_eq!(unknown, Err(InterpretationError::NoMeaning("f".to_owned())));
}

fn check_fingerprints<C: Generate + Fingerprint>(c: C) {
    let print =
        |f: &C::Morphism| BuildHasherDefault::<DefaultHasher>::default().hash_one(c.fingerprint(f));
    for_all(200, |seed: &Seed, reach| {
        let g = &mut seed.generator();
        let (a, b) = (c.object(g), c.object(g));
        let Some((f, h)) = c.morphism(g, &a, &b).zip(c.morphism(g, &a, &b)) else { return };
        let h = if below(g, 4) == 0 {
            c.compose(c.identity(&a).unwrap(), f.clone()).unwrap()
        } else {
            h
        };
        reach.case("equal", c.equal(&f, &h));
        reach.case("told apart", print(&f) != print(&h));
        assert!(!c.equal(&f, &h) || print(&f) == print(&h));
    });
}

#[test]
fn equal_morphisms_have_one_fingerprint() {
    check_fingerprints(Functions::exhaustive(0..2_u8));
    check_fingerprints(Functions::sampled(0..9_u8).with_limit(200));
    check_fingerprints(PartialFunctions::exhaustive(0..3_u8).with_limit(2));
    check_fingerprints(Matrices::<Boolean>::exact());
    check_fingerprints(Product::new(Depths, InstructionCounts));
    let choices = Kleisli::exhaustive([0_u8, 1], Verdict::exact).fingerprinted_by(Clone::clone);
    check_fingerprints(choices.drawing([Nondeterministic::any_of([[0], [1]])]));
    let (close, [f, g]) = (Matrices::within(1), [1, 2].map(|n| Matrix::new([[n]])));
    let hasher = BuildHasherDefault::<DefaultHasher>::default();
    assert_eq!(hasher.hash_one(close.fingerprint(&f)), hasher.hash_one(close.fingerprint(&g)));
}
