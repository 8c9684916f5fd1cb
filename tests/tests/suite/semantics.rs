//! The ready-made categories, the functor into them, and Theorem 4.5 in each.

use std::collections::HashMap;
use std::num::Wrapping;

use num_rational::Rational64;
use tgdpo::category::kit::Resemblance;
use tgdpo::prelude::*;
use tgdpo::semantics::{Boolean, Depth, Depths, InstructionCounts, Product, SemanticsError};
use tgdpo::termgraph::InterpretationError;

use crate::support::{Kind, OPS, Op, Seed, for_all, graph, theory};

fn functions() -> Functions<u8> {
    Functions::exhaustive(0..2).with_limit(64)
}

fn partial_functions() -> PartialFunctions<u8> {
    PartialFunctions::exhaustive(0..2).with_limit(64)
}

law_tests!(total: gs_monoidal(functions()));
law_tests!(partial: gs_monoidal(partial_functions()));
law_tests!(relations: gs_monoidal(Matrices::<Boolean>::exact()));
law_tests!(rationals: gs_monoidal(Matrices::exact().with_entries([(1, 2), (-2, 3), (3, 1)].map(Rational64::from))));
law_tests!(floats: gs_monoidal(Matrices::within(1e-9).with_entries([0.1, -0.7, 2.5])));
law_tests!(counts: gs_monoidal(InstructionCounts));
law_tests!(depths: gs_monoidal(Depths));
law_tests!(product: gs_monoidal(Product::new(functions(), Matrices::<i64>::exact().with_entries(-3..=3))));
law_tests!(into_matrices: gs_monoidal_functor(lawful(&Matrices::<Wrapping<u64>>::exact(), [2, 1], 0).1));
law_tests!(into_depths: gs_monoidal_functor(lawful(&Depths, [1, 2], 0).1));

pub(crate) trait Semantics:
    Generate<Object: Send + Sync, Morphism: Send + Sync> + GsMonoidal + Clone + 'static
{
}
impl<C: Generate<Object: Send + Sync, Morphism: Send + Sync> + GsMonoidal + Clone + 'static>
    Semantics for C
{
}

pub(crate) type Meanings<C> = HashMap<Op, <C as Category>::Morphism>;

pub(crate) fn interpretation<C: Semantics>(
    c: &C,
    [a, b]: [C::Object; 2],
    meanings: Meanings<C>,
) -> Interpretation<Op, C> {
    Interpretation::new(
        c.clone(),
        move |&sort| if sort == Kind::A { a.clone() } else { b.clone() },
        move |op| meanings.get(op).cloned(),
    )
}

/// Random meanings that obey the declared laws.
pub(crate) fn lawful<C: Semantics>(
    c: &C,
    objects: [C::Object; 2],
    seed: u64,
) -> (Meanings<C>, Interpretation<Op, C>) {
    let g = &mut Gen::from_size_and_seed(4, seed);
    let sorts = interpretation(c, objects.clone(), HashMap::new());
    let meanings: Meanings<C> = OPS
        .into_iter()
        .map(|op| {
            let signature = op.signature();
            let [from, to] = [signature.arguments(), signature.results()]
                .map(|all| sorts.map_object(&all.to_vec()).unwrap());
            let obeys = |f: &C::Morphism| {
                interpretation(c, objects.clone(), [(op.clone(), f.clone())].into())
                    .check_laws(&op)
                    .unwrap()
                    .holds()
            };
            let meaning =
                std::iter::repeat_with(|| c.morphism(g, &from, &to).unwrap()).find(obeys).unwrap();
            (op, meaning)
        })
        .collect();
    (meanings.clone(), interpretation(c, objects, meanings))
}

/// A random rule may be sound by luck. Otherwise a new operation is defined to mean one side.
fn check_theorem_4_5<C: Semantics>(c: C, objects: [C::Object; 2]) {
    let models = [0, 1, 2].map(|seed| lawful(&c, objects.clone(), seed));
    for_all(250, |(random, seed): &(Rule<Op>, Seed), reach| {
        let g = &mut seed.generator();
        let (meanings, model) = g.choose(&models).unwrap();
        let (left, right) = (random.left().clone(), random.right().unwrap().clone());
        let new = Op::Defined(left.input_sorts(), left.output_sorts());
        let (defining, rule) = match bool::arbitrary(g) {
            true => (left.clone(), Rule::new("fold", left, TermGraph::generator(new.clone()))),
            false => (right.clone(), Rule::new("unfold", TermGraph::generator(new.clone()), right)),
        };
        let mut meanings = meanings.clone();
        meanings.insert(new, model.interpret(&defining).unwrap());
        let model = interpretation(&c, objects.clone(), meanings);
        let rule = rule.unwrap();
        assert!(rule.check(&model).unwrap().holds());

        for rule in [&rule, random] {
            let (verdict, redex) = (rule.check(&model).unwrap(), rule.arbitrary_redex(g).unwrap());
            if redex.graph().inputs().len() > 7 {
                continue;
            }
            let step = redex.step().unwrap();
            let keeps = model.compare(redex.graph(), &step.successor()).unwrap().holds();
            reach.case("an unsound rule changes the meaning", !keeps);
            reach.case(
                "sound by luck",
                rule.name() == "random" && verdict.holds() && step.left() != step.right(),
            );
            reach.case("garbage goes", verdict.holds() && step.successor() != *step.result());
            assert!(keeps || !verdict.holds());
        }
    });
}

#[test]
fn theorem_4_5_in_cartesian_categories() {
    check_theorem_4_5(functions(), [1, 1]);
    check_theorem_4_5(Depths, [1, 2]);
}

#[test]
fn theorem_4_5_in_other_categories() {
    check_theorem_4_5(partial_functions(), [1, 1]);
    check_theorem_4_5(Matrices::<Boolean>::exact(), [2, 2]);
    check_theorem_4_5(Matrices::<Wrapping<u64>>::exact(), [2, 1]);
    check_theorem_4_5(InstructionCounts, [(), ()]);
    check_theorem_4_5(Product::new(functions(), InstructionCounts), [(1, ()), (1, ())]);
}

#[test]
fn a_step_that_copies_an_edge_keeps_the_meaning_only_if_its_law_holds() {
    let theory = theory(
        "copyable op flip : 0 -> 1; op f : 1 -> 1; rule r() { f(flip) } => { flip } graph main() { let c = flip; (c, f(c)) }",
    );
    let step = theory.rules()[0].redexes(&graph(&theory, "main")).next().unwrap().step().unwrap();
    for (flip, obeys) in [([1, 0], true), ([1, 1], false)] {
        let model = Interpretation::new(
            Matrices::<u8>::exact(),
            |_| 2,
            move |op: &Symbol| {
                Some(if op.as_str() == "f" {
                    Matrix::new([[1, 0], [0, 1]])
                } else {
                    Matrix::new([flip])
                })
            },
        );
        assert_eq!(theory.rules()[0].check(&model), Ok(Verdict::Proved));
        assert_eq!(model.check_laws(&theory.operations()[0]).unwrap().holds(), obeys);
        assert_eq!(model.compare(&graph(&theory, "main"), step.result()).unwrap().holds(), obeys);
    }
}

#[test]
fn the_probe_tells_the_categories_apart() {
    let kit = Kit::new();
    assert_eq!(kit.probe(&functions()).resemblance(), Resemblance::Cartesian);
    assert_eq!(kit.probe(&Depths).resemblance(), Resemblance::Cartesian);
    assert_eq!(kit.probe(&Matrices::<Boolean>::exact()).resemblance(), Resemblance::Neither);
    let stochastic = Matrices::<Rational64>::exact().stochastic();
    assert_eq!(kit.probe(&stochastic).resemblance(), Resemblance::Markov);
    let partial = kit.probe(&partial_functions());
    assert!(
        partial.duplicator().passed() && partial.to_string().contains("undefined"),
        "{partial}"
    );
    assert_eq!(kit.cases(0).probe(&Depths).resemblance(), Resemblance::Unknown);
}

#[test]
fn a_sample_is_never_a_proof() {
    let theory = theory(
        "op and : 2 -> 1; rule swap(a, b) { and(a, b) } => { and(b, a) } rule drop(a, b) { and(a, b) } => { a }",
    );
    let check = |c, rule: usize| {
        theory.rules()[rule]
            .check(&Interpretation::new(
                c,
                |_| 1,
                |_| Some(Function::new(|[a, b]: [u8; 2]| [a & b])),
            ))
            .unwrap()
    };
    assert_eq!(check(Functions::exhaustive(0..=255), 0), Verdict::Proved);
    assert_eq!(check(Functions::exhaustive(0..=255).with_limit(1000), 0), Verdict::Tested(1000));
    assert_eq!(check(Functions::sampled(0..3), 0), Verdict::Tested(9));
    assert!(!check(Functions::sampled([]), 0).holds());
    assert_eq!(
        check(Functions::sampled(0..3), 1).to_string(),
        "refuted at [1, 0]: the left side is [0], the right side [1]"
    );
    let (coin, nearly) = (Matrix::new([[0.5, 0.5]]), Matrix::new([[0.5, 0.5 + 1e-12]]));
    assert_eq!(Matrices::within(1e-9).compare(&coin, &nearly), Verdict::Tested(1));
}

#[test]
fn a_missing_or_ill_typed_meaning_names_its_operation() {
    let model = Interpretation::new(
        Depths,
        |_| 1,
        |op| Depth::gate(1, 1, 1).ok().filter(|_| *op != Op::Flip),
    );
    assert_eq!(
        model.interpret(&TermGraph::generator(Op::Flip)),
        Err(InterpretationError::NoMeaning("Flip".to_owned()))
    );
    let error = model.interpret(&TermGraph::generator(Op::Join)).unwrap_err().to_string();
    assert_eq!(
        error,
        "the meaning of `Join` does not fit its signature: expected a morphism 2 → 1, found one 1 → 1"
    );
}

#[test]
fn a_matrix_too_large_to_hold_gives_its_size() {
    let model = Interpretation::new(
        Matrices::within(0.0).with_limit(1000),
        |_| 2,
        |_| Some(Matrix::new([[0.5, 0.5]])),
    );
    let coins =
        (0..100).fold(TermGraph::identity([]), |all, _| all * TermGraph::generator(Op::Flip));
    assert!(model.interpret(&coins).unwrap_err().to_string().starts_with("a 1 × 1.268e30 matrix"));
    let error = model.interpret(&TermGraph::identity([Kind::A; 100])).unwrap_err();
    assert!(error.to_string().starts_with("a 1.268e30 × 1.268e30 matrix"), "{error}");
    assert!(matches!(
        Matrices::<u8>::exact().duplicator(&usize::MAX),
        Err(SemanticsError::MatrixTooLarge { .. })
    ));
    assert!(matches!(functions().identity(&usize::MAX), Err(SemanticsError::TooWide(_))));
}

#[test]
fn few_wires_are_alive_whatever_the_order_of_the_edges() {
    let chain: String = (0..200).map(|t| format!("let x{} = step(x{t});", t + 1)).collect();
    let observed: String = (0..200).map(|t| format!("see(step(x{t})); see(step(x{t}));")).collect();
    let gathered: String =
        (0..200).map(|t| format!("let all = both(all, both(step(x{t}), step(x{t})));")).collect();
    let tree = (0..8).fold("start".to_owned(), |tree, _| format!("both({tree}, {tree})"));
    for body in [
        format!("{chain} {observed}"),
        format!("let all = start; {chain} {gathered} (x200, all)"),
        tree,
    ] {
        let text = format!(
            "op start : 0 -> 1; op step : 1 -> 1; op see : 1 -> 0; op both : 2 -> 1; graph main() {{ let x0 = start; {body} }}"
        );
        let model = Interpretation::new(
            Matrices::<Boolean>::exact().with_limit(4096),
            |_| 2,
            |op: &Symbol| {
                let signature = op.signature();
                Matrix::from_fn(
                    1 << signature.arguments().len(),
                    1 << signature.results().len(),
                    |_, _| true.into(),
                )
                .ok()
            },
        );
        assert!(model.interpret(&graph(&theory(&text), "main")).is_ok());
    }
}

#[test]
fn a_deep_graph_fits_a_small_stack() {
    let work = || {
        let text = format!(
            "op f : 1 -> 1; graph main(x) {{ {}x{} }}",
            "f(".repeat(100_000),
            ")".repeat(100_000)
        );
        let deep = graph(&theory(&text), "main");
        let model = Interpretation::new(
            Functions::sampled([0]),
            |_| 1,
            |_| Some(Function::new(|[n]: [u32; 1]| [n + 1])),
        );
        assert_eq!(model.interpret(&deep).unwrap().call(&[0]), Ok(vec![100_000]));
        assert_eq!(deep.decompose().interpret(&model).unwrap().call(&[1]), Ok(vec![100_001]));
        assert!(
            format!("{deep:?}").len() > 100_000
                && deep.isomorphism(&deep.decompose().recompose()).is_some()
        );
    };
    std::thread::Builder::new().stack_size(2_000_000).spawn(work).unwrap().join().unwrap();
}
