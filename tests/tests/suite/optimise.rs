//! The optimiser: its steps against the rewrite relation, its proofs, and what it finds.

use std::collections::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use tgdpo::dpo::RuleError;
use tgdpo::prelude::*;
use tgdpo::reasoning::{Cost, Ending, OptimiseError, Optimised};
use tgdpo::termgraph::Incidence;

use crate::support::{Op, Seed, for_all, graph, theory};

const GATES: &str = include_str!("../../../examples/gates.tg");
const BOOLEAN: &str = include_str!("../../../examples/and-inverter.tg");

fn optimiser(theory: &Theory, cost: Cost) -> Optimiser {
    Optimiser::new(theory.equations().to_vec(), cost).rules(theory.rules().to_vec())
}

fn weights(weights: &'static [(&str, u32)]) -> Cost {
    Cost::weights(|op: &Symbol| weights.iter().find(|it| it.0 == op.as_str()).map_or(0, |it| it.1))
}

/// Optimises `main` with and without a proof, and expects `best` of both.
fn finds_best(text: &str, cost: Cost) -> Optimised {
    let theory = theory(text);
    let (main, best) = (graph(&theory, "main"), graph(&theory, "best"));
    let plain = optimiser(&theory, cost);
    assert_eq!(*plain.run(&main).unwrap().graph(), best);
    let found = plain.with_proof().run(&main).unwrap();
    let proof = found.proof().unwrap();
    assert_eq!((proof.left(), proof.right(), found.graph()), (&main, &best, &best));
    found
}

fn tidy(graph: &TermGraph<Op>) -> TermGraph<Op> {
    graph.without_garbage(Label::is_discardable)
}

/// A cost sees each graph that the search steps to, so one try for each seed shows single steps.
#[test]
fn its_steps_are_those_of_the_rewrite_relation() {
    for_all(300, |redex: &Redex<Op>, reach| {
        let (rule, start) = (redex.rule(), tidy(redex.graph()));
        if start.edge_count() > 8 {
            return;
        }
        let redexes: Vec<Redex<Op>> = rule.redexes(&start).take(200).collect();
        if redexes.len() == 200 {
            return;
        }
        let mut allowed: HashSet<_> =
            redexes.iter().map(|it| it.step().unwrap().successor()).collect();
        allowed.insert(start.clone());

        let seen = Arc::new(Mutex::new(HashSet::new()));
        let spy = seen.clone();
        let cost = Cost::function(move |graph| {
            spy.lock().unwrap().insert(graph.clone());
            1
        });
        let once = Optimiser::new([], cost).rules([rule.clone()]).steps(1);
        (0..60).for_each(|seed| _ = once.clone().seed(seed).run(&start).unwrap());
        let seen = seen.lock().unwrap();
        assert!(seen.is_subset(&allowed), "{:?} is no step", seen.difference(&allowed).next());

        // Each step can be taken: when only its result is cheap, the search gets there.
        if let Some(goal) = redexes.last().map(|it| it.step().unwrap().successor()) {
            let cost = Cost::function(move |graph| u64::from(*graph != goal));
            let search = Optimiser::new([], cost).rules([rule.clone()]).steps(1);
            assert!(
                (0..50_000).any(|seed| search.clone().seed(seed).run(&start).unwrap().cost() == 0)
            );
        }
        reach.case("a step", seen.len() > 1);
        reach.case("a refused matching", rule.matches(&start).any(|found| found.is_err()));
        reach.case("an injective rule", rule.is_injective() && seen.len() > 1);
    });
}

#[test]
fn an_unused_input_may_land_on_a_matched_edge_that_stays() {
    let theory = theory(
        "pure op p : 1 -> 1; op e, k : 1 -> 1;
         rule r(x, y) { e(p(x)) } => { k(y) }
         graph start(a) { e(p(a)) }
         graph goal(a) { k(p(a)) }",
    );
    let [start, goal] = [0, 1].map(|at| theory.graphs()[at].graph().clone());
    let cost = Cost::function(move |graph| u64::from(*graph != goal));
    let search = Optimiser::new([], cost).rules(theory.rules().to_vec()).steps(1).with_proof();
    assert!((0..1_000).any(|seed| search.clone().seed(seed).run(&start).unwrap().cost() == 0));
}

/// Any two graphs with one interface, so that sides may be bare wires or repeat an output.
fn random_equation(g: &mut Gen, name: &str) -> Equation<Op> {
    let mut small = Gen::from_size_and_seed(3, below(g, usize::MAX) as u64);
    let left = TermGraph::<Op>::arbitrary(&mut small);
    let right = TermGraphs::new().morphism(&mut small, &left.input_sorts(), &left.output_sorts());
    Equation::new(name, left.clone(), right.unwrap_or(left)).unwrap()
}

/// Many copies of the sides of the equations, joined at random.
fn random_host(g: &mut Gen, equations: &[Equation<Op>], parts: usize) -> TermGraph<Op> {
    let (mut builder, mut pool) = (Builder::new(), Vec::<NodeId>::new());
    for _ in 0..parts {
        let equation = g.choose(equations).unwrap();
        let other = TermGraph::arbitrary(g);
        let part = *g.choose(&[equation.left(), equation.right(), &other]).unwrap();
        let mut arguments = Vec::new();
        for sort in part.input_sorts() {
            let recent =
                pool.iter().rev().take(12).filter(|it| builder.sorts()[it.index()] == sort);
            let chosen = g.choose(&recent.copied().collect::<Vec<_>>()).copied();
            arguments.push(chosen.unwrap_or_else(|| builder.input(sort)));
        }
        pool.extend(builder.inline(part, arguments).unwrap());
    }
    builder.finish(pool.into_iter().filter(|_| below(g, 3) == 0)).unwrap()
}

#[test]
fn the_checker_accepts_its_proofs_and_nothing_gets_dearer() {
    for_all(120, |seed: &Seed, reach| {
        let g = &mut seed.generator();
        let equations = ["a", "b", "c"].map(|name| random_equation(g, name));
        let parts = [2, 6, 40][below(g, 3)];
        let (start, salt) = (random_host(g, &equations, parts), below(g, 1000));
        let hash = move |text: String| {
            BuildHasherDefault::<DefaultHasher>::default().hash_one((salt, text))
        };
        let kind = below(g, if parts < 40 { 3 } else { 2 });
        let cost = match kind {
            0 => Cost::weights(move |op: &Op| hash(op.name()) as u32 % 4),
            1 => Cost::depth(),
            _ => Cost::function(move |graph| hash(graph.edge_count().to_string()) % 10),
        };
        let shares = bool::arbitrary(g);
        let plain = Optimiser::new(equations, cost.clone()).steps(3000).threads(1);
        let plain = if shares { plain.with_sharing() } else { plain };
        let unproved = plain.run(&start).unwrap();
        let found = plain.with_proof().run(&start).unwrap();
        for result in [&unproved, &found] {
            assert!(result.cost() == cost.of(result.graph()) && result.cost() <= cost.of(&start));
        }
        let proof = found.proof().unwrap();
        assert_eq!((proof.left(), proof.right()), (&start, found.graph()));

        let is_used =
            |test: fn(&Equation<Op>) -> bool| proof.steps().iter().any(|it| test(it.equation()));
        reach.case("a side that is not solid", is_used(|it| it.rule().is_err()));
        reach.case("an equation backwards", is_used(Equation::is_reversed));
        reach.case("several windows", tidy(&start).edge_count() > 60 && is_used(|_| true));
        reach.case("sharing", shares && is_used(|_| true));
        reach.case("depth", kind == 1 && is_used(|_| true));
        reach.case("a function", kind == 2 && is_used(|_| true));
    });
}

/// A random circuit of `x` and `cx`, which maps bits to bits.
fn reversible_circuit(g: &mut Gen, qubits: usize, gates: usize) -> Theory {
    let names: Vec<String> = (0..qubits).map(|qubit| format!("q{qubit}")).collect();
    let gate = |_| {
        let first = below(g, qubits);
        let (a, b) = (&names[first], &names[(first + 1 + below(g, 2)) % qubits]);
        match below(g, 5) {
            0 => format!("let {a} = x({a});"),
            1 | 2 => format!("let ({a}, {b}) = cx({a}, {b});"),
            _ => format!("let ({b}, {a}) = cx({b}, {a});"),
        }
    };
    let body: String = (0..gates).map(gate).collect();
    let typed = names.join(": Qubit, ");
    theory(&format!("{GATES} graph main({typed}: Qubit) {{ {body} ({}) }}", names.join(", ")))
}

/// The outputs on 64 inputs at once.
fn on_bits(graph: &TermGraph, inputs: &[u64]) -> Vec<u64> {
    let mut values = vec![0; graph.node_count()];
    graph.inputs().iter().zip(inputs).for_each(|(node, &value)| values[node.index()] = value);
    for edge in graph.edges() {
        let arguments: Vec<u64> =
            edge.arguments().iter().map(|node| values[node.index()]).collect();
        let results = match (edge.label().as_str(), &arguments[..]) {
            ("x" | "not", &[a]) => [!a, 0],
            ("cx", &[a, b]) => [a, a ^ b],
            ("and", &[a, b]) => [a & b, 0],
            ("false", []) => [0, 0],
            (other, _) => panic!("`{other}` does not map bits to bits"),
        };
        edge.results().iter().zip(results).for_each(|(node, value)| values[node.index()] = value);
    }
    graph.outputs().iter().map(|node| values[node.index()]).collect()
}

#[test]
fn a_circuit_stays_linear_and_means_the_same() {
    for_all(4, |seed: &Seed, reach| {
        let g = &mut seed.generator();
        let qubits = 3 + below(g, 30);
        // The last is cut into slabs before it is cut into windows.
        for gates in [20, 300, 5000] {
            let theory = reversible_circuit(g, qubits, gates);
            let classical = theory.equations().iter().filter(|it| !it.to_string().contains("h("));
            let main = graph(&theory, "main");
            let found = Optimiser::new(classical.cloned(), Cost::edges())
                .steps(200_000)
                .run(&main)
                .unwrap();
            let (best, inputs) = (found.graph(), [(); 40].map(|()| below(g, usize::MAX) as u64));
            assert_eq!(on_bits(best, &inputs), on_bits(&main, &inputs));
            let incidence = Incidence::new(best);
            let uses = |node| {
                incidence.users(node).len()
                    + best.outputs().iter().filter(|&&it| it == node).count()
            };
            assert!(best.nodes().all(|node| uses(node) == 1));
            reach.case("a gain in a large graph", gates == 5000 && found.cost() < 4500);
        }
    });
}

#[test]
fn an_and_inverter_graph_means_the_same_with_and_without_sharing() {
    for_all(8, |seed: &Seed, reach| {
        let g = &mut seed.generator();
        let wire = |g: &mut Gen, last: usize| {
            let name = format!("n{}", last - 1 - below(g, last.min(8)));
            [name.clone(), format!("not({name})"), name, "not(false)".into()][below(g, 31) / 10]
                .clone()
        };
        let gate = |n| format!("let n{n} = and({}, {});", wire(g, n), wire(g, n));
        let body: String = (6..150).map(gate).collect();
        let outputs: String = (0..150).step_by(7).map(|n| format!("n{n},")).collect();
        let theory = theory(&format!(
            "{BOOLEAN} graph main(n0, n1, n2, n3, n4, n5) {{ {body} ({outputs}) }}"
        ));
        let main = graph(&theory, "main");
        let all =
            [0, 1, 2, 3, 4, 5].map(|bit| (0..64).map(|row| (row >> bit & 1) << row).sum::<u64>());
        for cost in [weights(&[("and", 1)]), Cost::depth()] {
            let plain = optimiser(&theory, cost.clone()).steps(30_000);
            let [apart, shared] =
                [plain.clone(), plain.with_sharing()].map(|it| it.run(&main).unwrap());
            assert_eq!(on_bits(apart.graph(), &all), on_bits(&main, &all));
            assert_eq!(on_bits(shared.graph(), &all), on_bits(&main, &all));
            assert_eq!(*shared.graph(), shared.graph().tidied());
            reach.case("a gain", shared.cost() < cost.of(&main.tidied()));
        }
    });
}

#[test]
fn the_result_does_not_depend_on_the_threads() {
    let theory = reversible_circuit(&mut Gen::from_size_and_seed(8, 1), 12, 300);
    let run = |seed, threads| {
        let optimiser =
            optimiser(&theory, Cost::edges()).steps(300_001).seed(seed).threads(threads);
        let found = optimiser.run(&graph(&theory, "main")).unwrap();
        assert_eq!((found.steps(), found.ending()), (300_001, Ending::StepLimit));
        found.graph().to_string()
    };
    let alone = run(5, 1);
    assert!(alone == run(5, 2) && alone == run(5, 7) && alone != run(6, 2));
}

#[test]
fn it_goes_uphill_and_leaves_a_dead_end() {
    let found = finds_best(
        "op a, b, c, d, trap : 1 -> 1;
         rule greedy(x) { a(a(a(x))) } => { trap(trap(x)) }
         rule up(x) { a(a(a(x))) } => { b(c(c(c(x)))) }
         equation higher(x) { b(x) } = { d(c(x)) }
         rule down(x) { d(c(c(c(c(x))))) } => { d(x) }
         graph main(x) { a(a(a(x))) } graph best(x) { d(x) }",
        Cost::edges(),
    );
    assert_eq!((found.proof().unwrap().steps().len(), found.ending()), (3, Ending::NothingBetter));
}

#[test]
fn it_avoids_many_dead_ends_at_once() {
    let side = |part: &str| format!("(x) {{ {} x }}", format!("let x = wall({part});").repeat(30));
    let text = format!(
        "op a, b, c, trap, wall : 1 -> 1;
         rule greedy(x) {{ a(a(a(x))) }} => {{ trap(trap(x)) }}
         rule level(x) {{ a(a(a(x))) }} => {{ b(b(b(x))) }}
         rule down(x) {{ b(b(b(x))) }} => {{ c(x) }}
         graph main{} graph best{}",
        side("a(a(a(x)))"),
        side("c(x)")
    );
    finds_best(&text, Cost::edges());
}

#[test]
fn it_climbs_a_high_ridge() {
    let text = "op a, b, c : 1 -> 1; graph ridge(x) { b(b(b(b(b(b(b(b(b(b(x)))))))))) }
        equation up(x) { a(a(x)) } = { ridge(x) } equation down(x) { ridge(x) } = { c(x) }
        graph main(x) { a(a(x)) } graph best(x) { c(x) }";
    assert_eq!(finds_best(text, Cost::edges()).proof().unwrap().steps().len(), 2);
}

#[test]
fn it_uses_rules_forwards_only() {
    let text = "op f, g : 1 -> 1; rule r(x) { f(x) } => { g(g(x)) }
        graph main(x) { g(g(x)) } graph best(x) { g(g(x)) }";
    assert!(finds_best(text, Cost::edges()).proof().unwrap().steps().is_empty());
}

#[test]
fn it_uses_sides_that_are_bare_wires() {
    let group = "pure op mul : 2 -> 1; pure op i : 1 -> 1; pure op e : 0 -> 1;
        equation unit(x) { e * x } = { x } rule inverse(x) { i(x) * x } => { e }
        equation right_unit(x) { x * e } = { x }
        graph main() { i(e) } graph best() { e }";
    let group = theory(group);
    let found = optimiser(&group, Cost::edges()).with_sharing().run(&graph(&group, "main"));
    assert_eq!(*found.unwrap().graph(), graph(&group, "best"));
    let two_wires = "op swap, f, g : 2 -> 2; equation twice(a, b) { swap(swap(a, b)) } = { (a, b) }
        rule absorb(a, b) { swap(f(f(f(a, b)))) } => { g(a, b) }
        graph main(a, b) { f(f(f(a, b))) } graph best(a, b) { swap(g(a, b)) }";
    assert_eq!(finds_best(two_wires, Cost::edges()).proof().unwrap().steps().len(), 2);
}

const RING: &str = "pure op add, mul : 2 -> 1;
    equation associate(a, b, c) { (a + b) + c } = { a + (b + c) }
    equation distribute(a, b, c) { a * (b + c) } = { a * b + a * c }";

#[test]
fn each_kind_of_cost_has_its_own_best() {
    let factor = "graph main(a, b, c) { a * b + a * c } graph best(a, b, c) { a * (b + c) }";
    finds_best(&format!("{RING} {factor}"), weights(&[("mul", 3000), ("add", 1000)]));
    let balance = "graph main(a, b, c, d, e, f, g, h) { a + b + c + d + e + f + g + h }
        graph best(a, b, c, d, e, f, g, h) { ((a + b) + (c + d)) + ((e + f) + (g + h)) }";
    finds_best(&format!("{RING} {balance}"), Cost::depth());
    let expand = "graph main(a, b, c) { a * (b + c) } graph best(a, b, c) { a * b + a * c }";
    finds_best(
        &format!("{RING} {expand}"),
        Cost::function(|graph| 100 - graph.edge_count() as u64),
    );
}

#[test]
fn depth_falls_across_many_windows() {
    let sum = vec!["a"; 256].join(" + ");
    let theory = theory(&format!("{RING} graph main(a) {{ {sum} }}"));
    let found =
        optimiser(&theory, Cost::depth()).steps(500_000).run(&graph(&theory, "main")).unwrap();
    assert!(found.cost() <= 12, "{}", found.cost());
}

#[test]
fn sharing_merges_only_what_is_copyable() {
    for (law, edges) in [("pure", 1), ("discardable", 3)] {
        let theory = theory(&format!(
            "{law} op f : 1 -> 1; pure op g : 1 -> 1; pure op sub : 2 -> 1;
             rule cancel(x) {{ x - x }} => {{ 0 }} rule idle(x) {{ g(x) }} => {{ x }}
             graph main(a) {{ f(a) - f(g(a)) }}"
        ));
        let plain = optimiser(&theory, Cost::edges()).patience(5000).with_proof();
        let [apart, shared] =
            [plain.clone(), plain.with_sharing()].map(|it| it.run(&graph(&theory, "main")));
        assert_eq!((apart.unwrap().cost(), shared.unwrap().cost()), (3, edges));
    }
}

#[test]
fn a_constant_that_many_windows_use_is_matched_and_rewritten() {
    let chain = "let a = f(a * one);".repeat(80);
    let theory = theory(&format!(
        "op f : 1 -> 1; pure op mul : 2 -> 1; pure op one : 0 -> 1;
         rule unit(a) {{ a * one }} => {{ a }} rule rename() {{ one }} => {{ 1 }} rule unit'(a) {{ a * 1 }} => {{ a }}
         graph main(a) {{ let one = one; {chain} (a, one) }}"
    ));
    let cost = weights(&[("mul", 1), ("one", 1)]);
    let found =
        optimiser(&theory, cost).steps(50_000).with_proof().run(&graph(&theory, "main")).unwrap();
    assert_eq!((found.cost(), found.graph().edge_count()), (0, 81));
    assert_eq!(found.proof().unwrap().steps().len(), 81);
}

#[test]
fn computed_rules_fold_and_their_faults_are_reported() {
    let theory = theory(&format!(
        "{RING} graph main(a) {{ 2 + (3 + (4 + a)) }} graph sum() {{ 0 + 0 }} graph best(a) {{ 9 + a }}"
    ));
    let number = |value: u32| {
        TermGraph::generator(Symbol::new(value.to_string(), Signature::new(0, 1).pure()))
    };
    let fold = Rule::computed("fold", graph(&theory, "sum"), move |labels: &[Symbol]| {
        let [a, b] = [0, 1].map(|at| labels[at].as_str().parse::<u32>().ok());
        (labels[2].as_str() == "add").then_some(number(a? + b?))
    });
    let plain = optimiser(&theory, Cost::edges()).patience(5000);
    let found =
        plain.clone().rules([fold.unwrap()]).with_proof().run(&graph(&theory, "main")).unwrap();
    assert_eq!(*found.proof().unwrap().right(), graph(&theory, "best"));

    let wrong = Rule::computed("wrong", graph(&theory, "sum"), |_| Some(TermGraph::identity(2)));
    let error = plain.rules([wrong.unwrap()]).run(&graph(&theory, "main")).unwrap_err();
    assert!(matches!(error, OptimiseError::Rule(RuleError::Interfaces { .. })));
}

#[test]
fn a_proof_has_no_detours() {
    let theory = reversible_circuit(&mut Gen::from_size_and_seed(8, 2), 4, 24);
    let main = graph(&theory, "main");
    let found = optimiser(&theory, Cost::edges()).steps(60_000).with_proof().run(&main).unwrap();
    let (proof, gain) = (found.proof().unwrap(), 24 - found.cost() as usize);
    // The search itself takes thousands of steps.
    assert!(gain >= 8 && proof.steps().len() <= 12 * gain, "{gain}, {}", proof.steps().len());
    assert_eq!(proof.graphs().collect::<HashSet<_>>().len(), proof.steps().len() + 1);
}

#[test]
fn it_stops_when_told_with_the_best_so_far() {
    let theory = reversible_circuit(&mut Gen::from_size_and_seed(8, 3), 6, 100);
    let (main, endless) =
        (graph(&theory, "main"), optimiser(&theory, Cost::edges()).patience(u64::MAX));
    let until_90 =
        |cost| if cost < 90 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
    let found = endless.run_with_progress(&main, |now| until_90(now.cost())).unwrap();
    assert!(found.ending() == Ending::Interrupted && found.graph().edge_count() < 90);

    let found = endless.clone().time(Duration::ZERO).run(&main).unwrap();
    assert_eq!((found.ending(), found.graph(), found.steps()), (Ending::TimeLimit, &main, 0));
    assert_eq!(endless.steps(0).run(&main).unwrap().ending(), Ending::StepLimit);
}

#[test]
fn rules_that_loop_or_grow_for_free_do_no_harm() {
    let text = "op f, free : 1 -> 1; pure op c, d : 0 -> 1;
        rule grow(x) { free(x) } => { free(free(x)) } equation idle(x) { x } = { free(x) }
        rule there() { c } => { d } rule back() { d } => { c }
        graph main() { free(f(free(c))) } graph best() { f(d) }";
    finds_best(text, weights(&[("f", 1), ("c", 1)]));
}
