//! The engine, against the factored step, on random theories.

use std::collections::HashSet;
use std::ops::ControlFlow;
use std::time::Duration;

use itertools::Itertools;
use tgdpo::dpo::{Reason, StepError};
use tgdpo::prelude::*;

use crate::support::{Kind, Op, Seed, for_all, graph, theory};

/// Rules that mostly shrink the graph, and a graph of several of their redexes, wired together.
fn random_theory(g: &mut Gen) -> (Vec<Rule<Op>>, TermGraph<Op>) {
    let rule = |g: &mut Gen| {
        let shrinks =
            |rule: &Rule<Op>| rule.right().unwrap().edge_count() < rule.left().edge_count();
        let rule = (0..=below(g, 8)).map(|_| Rule::arbitrary(g)).find_or_last(shrinks).unwrap();
        let (left, right) = (rule.left().clone(), rule.right().unwrap().clone());
        match below(g, 8) {
            0 => rule.injective(),
            1 => Rule::guarded("guarded", left, right, |labels| labels.first() != Some(&Op::Pure))
                .unwrap(),
            _ => rule,
        }
    };
    let rules = (0..=below(g, 3)).map(|_| rule(g)).collect_vec();
    let mut builder = Builder::new();
    let mut pool = vec![builder.input(Kind::A), builder.input(Kind::B)];
    for _ in 0..=below(g, 9) {
        let piece = match below(g, 4) {
            0 => TermGraph::generator(Op::arbitrary(g)),
            _ => g.choose(&rules).unwrap().left().clone(),
        };
        // Edge by edge, so that pieces thread through one another and read each other's insides.
        let mut nodes = vec![None; piece.node_count()];
        for edge in piece.edges() {
            let arguments = edge.arguments().iter().map(|node| {
                *nodes[node.index()].get_or_insert_with(|| {
                    let fitting = pool
                        .iter()
                        .rev()
                        .filter(|n| builder.sorts()[n.index()] == piece.sorts()[node.index()]);
                    **g.choose(&fitting.take(4).collect_vec()).unwrap()
                })
            });
            let arguments = arguments.collect_vec();
            let results = builder.add_edge(edge.label().clone(), &arguments).unwrap();
            for (ours, &theirs) in edge.results().iter().zip(results) {
                nodes[ours.index()] = Some(theirs);
                pool.extend((piece.outputs().contains(ours) || below(g, 4) == 0).then_some(theirs));
            }
        }
    }
    (rules, builder.finish(pool.into_iter().filter(|_| below(g, 2) == 0)).unwrap())
}

fn is_normal<L: Label>(rules: &[Rule<L>], graph: &TermGraph<L>) -> bool {
    rules.iter().all(|rule| rule.redexes(graph).next().is_none())
}

#[test]
fn the_engine_lists_exactly_the_redexes() {
    for_all(600, |seed: &Seed, reach| {
        let (rules, graph) = random_theory(&mut seed.generator());
        let mut engine = Engine::new(graph.clone(), &rules).unwrap();
        let loaded = engine.graph();
        assert_eq!(loaded, graph.without_garbage(Op::is_discardable));
        let all = rules
            .iter()
            .enumerate()
            .flat_map(|(number, rule)| rule.matches(&loaded).map(move |found| (number, found)));
        let (all, listed) =
            (all.take(500).collect_vec(), engine.occurrences().take(500).collect_vec());
        if all.len() == 500 {
            return;
        }
        let is_rejected = |test: fn(&Reason) -> bool| {
            all.iter().any(|(_, found)| found.as_ref().is_err_and(|why| test(why.reason())))
        };
        reach.case("dangling", is_rejected(|why| matches!(why, Reason::Dangling { .. })));
        reach.case("not convex", is_rejected(|why| matches!(why, Reason::NotConvex { .. })));
        reach.case("matched twice", is_rejected(|why| matches!(why, Reason::Identified(_))));
        reach.case("not injective", is_rejected(|why| matches!(why, Reason::NotInjective(_))));
        reach.case("declined", is_rejected(|why| matches!(why, Reason::Declined)));
        let expected: HashSet<_> = all
            .iter()
            .filter_map(|(rule, found)| Some((*rule, found.as_ref().ok()?.matching().clone())))
            .collect();
        assert_eq!(listed.len(), expected.len());
        assert_eq!(
            expected,
            listed
                .iter()
                .map(|at| (at.rule(), engine.redex(at).unwrap().matching().clone()))
                .collect()
        );
    });
}

#[test]
fn a_run_replays_and_ends_in_a_normal_form() {
    for_all(1500, |seed: &Seed, reach| {
        let g = &mut seed.generator();
        let (rules, graph) = random_theory(g);
        let mut engine = Engine::new(graph, &rules).unwrap();
        engine.record();
        // Steps by hand, and runs that are cut short, must leave the agenda complete.
        for _ in 0..below(g, 4) {
            engine.run(Limits::default().steps(below(g, 3) as u64)).unwrap();
            let some = engine.occurrences().take(30).collect_vec();
            for chosen in (0..2).filter_map(|_| g.choose(&some)) {
                let (before, successor) = (
                    engine.graph(),
                    engine.redex(chosen).map(|redex| redex.step().unwrap().successor()),
                );
                reach.case("outdated", successor.is_err());
                assert_eq!(engine.apply(chosen).is_ok(), successor.is_ok());
                assert_eq!(engine.graph(), successor.unwrap_or(before));
            }
        }
        let stop = engine.run(Limits::default().steps(20)).unwrap();
        reach.case("a long way to a normal form", stop == Stop::NormalForm && engine.steps() > 5);
        reach.case("the limit", stop == Stop::StepLimit);
        assert_eq!(engine.derivation().unwrap().verify(&rules), Ok(()));
        assert_eq!(is_normal(&rules, &engine.graph()), stop == Stop::NormalForm);
    });
}

#[test]
fn each_limit_stops_a_run_and_keeps_the_graph() {
    let theory =
        theory("op f : 1 -> 1; rule grow(x) { f(x) } => { f(f(x)) } graph main(x) { f(x) }");
    let mut engine = Engine::new(graph(&theory, "main"), theory.rules()).unwrap();
    assert_eq!(
        (engine.run(Limits::default().steps(9)), engine.edge_count()),
        (Ok(Stop::StepLimit), 10)
    );
    assert_eq!(
        (engine.run(Limits::default().edges(99)), engine.edge_count()),
        (Ok(Stop::EdgeLimit), 100)
    );
    assert_eq!(engine.run(Limits::default().time(Duration::ZERO)), Ok(Stop::TimeLimit));
    let mut seen = Vec::new();
    let stop = engine.run_with_progress(Limits::default(), |engine| {
        seen.push(engine.steps());
        if seen.len() < 3 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    assert!(stop == Ok(Stop::Interrupted) && seen.is_sorted_by(|a, b| a < b));
    assert_eq!(engine.graph().edge_count() as u64, engine.steps() + 1);
}

#[test]
fn a_limit_that_is_just_enough_reaches_the_normal_form() {
    let theory = theory(include_str!("../../cases/figure-1.tg"));
    let mut engine = Engine::new(graph(&theory, "main"), theory.rules()).unwrap();
    assert_eq!(engine.run(Limits::default().steps(0)), Ok(Stop::StepLimit));
    assert_eq!(engine.run(Limits::default().steps(1)), Ok(Stop::NormalForm));
}

#[test]
fn an_outdated_or_foreign_redex_is_refused() {
    // The step puts an edge with the same label in the same slot.
    let theory = theory("op f : 1 -> 1; rule same(x) { f(x) } => { f(x) } graph main(x) { f(x) }");
    let [mut engine, mut other] =
        [(); 2].map(|()| Engine::new(graph(&theory, "main"), theory.rules()).unwrap());
    let redex = engine.occurrences().next().unwrap();
    assert_eq!(other.apply(&redex), Err(StepError::Outdated));
    assert_eq!([engine.apply(&redex), engine.apply(&redex)], [Ok(()), Err(StepError::Outdated)]);
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Arithmetic {
    Const(i64),
    Add,
    Div,
}

impl Label for Arithmetic {
    type Sort = ();

    fn signature(&self) -> Signature {
        Signature::new(if let Self::Const(_) = self { 0 } else { 2 }, 1).pure()
    }
}

#[test]
fn constant_folding_is_one_rule() {
    use Arithmetic::{Add, Const, Div};
    let edge = TermGraph::generator;
    let shape = (edge(Const(0)) * edge(Const(0))) >> edge(Add);
    let fold = Rule::computed("fold", shape.clone(), move |labels| match *labels {
        [Const(a), Const(b), Add] => Some(edge(Const(a + b))),
        [Const(a), Const(b), Div] => Some(edge(Const(a.checked_div(b)?))),
        _ => None,
    });
    let then =
        |graph: TermGraph<Arithmetic>, constant, op| (graph * edge(Const(constant))) >> edge(op);
    let sum = (1..=200).fold(edge(Const(0)), |sum, n| then(sum, n, Add));
    let graph = then(sum >> TermGraph::duplicator(1) >> edge(Add), 0, Div);
    let (rules, expected) = ([fold.unwrap()], then(edge(Const(40_200)), 0, Div));
    let mut engine = Engine::new(graph.clone(), &rules).unwrap();
    engine.record();
    assert_eq!((engine.run(Limits::default()), engine.graph()), (Ok(Stop::NormalForm), expected));
    assert_eq!(engine.derivation().unwrap().verify(&rules), Ok(()));

    let wrong = [Rule::computed("wrong", shape, |_| Some(TermGraph::identity(1))).unwrap()];
    let mut engine = Engine::new(graph.clone(), &wrong).unwrap();
    assert!(
        matches!(engine.run(Limits::default()), Err(StepError::Computed(name, _)) if name == "wrong")
    );
    assert_eq!(engine.graph(), graph);
    assert!(matches!(tgdpo::dpo::normalise(&graph, &wrong, 1), Err(StepError::Computed(..))));
}

#[test]
fn a_computed_rule_is_checked_on_its_instances() {
    use Arithmetic::{Add, Const, Div};
    let edge = TermGraph::generator;
    let numbers = Interpretation::new(
        Functions::sampled([1]),
        |_| 1,
        |op: &Arithmetic| {
            Some(match *op {
                Const(n) => Function::new(move |[]| [n]),
                Add => Function::new(|[a, b]| [a + b]),
                Div => Function::new(|[a, b]: [i64; 2]| [a.checked_div(b).unwrap_or(0)]),
            })
        },
    );
    let fold = |with: fn(i64, i64) -> i64| {
        let right = move |labels: &[Arithmetic]| match *labels {
            [Const(a), Const(b), Add] => Some(edge(Const(with(a, b)))),
            _ => None,
        };
        Rule::computed("fold", (edge(Const(0)) * edge(Const(0))) >> edge(Add), right).unwrap()
    };
    let (sound, unsound, labels) =
        (fold(|a, b| a + b), fold(|a, b| a * b), [Const(0), Const(3), Add, Div]);
    assert!(!unsound.check(&numbers).unwrap().holds(), "it is right for its own labels");
    assert_eq!(sound.check_instances(&numbers, &labels), Ok(Verdict::Tested(4)));
    assert!(
        unsound
            .check_instances(&numbers, &labels)
            .unwrap()
            .to_string()
            .contains("[Const(0), Const(3), Add]")
    );
    assert!(sound.relabel(|()| (), |op| Some(op.clone())).is_err());
}

#[test]
fn a_rule_from_text_takes_the_users_labels() {
    let theory = theory("op add : 2 -> 1; rule unit(x) { x + 0 } => { x }");
    let rule = theory.rule("unit").unwrap().clone().injective();
    let numeral = |symbol: &Symbol| symbol.as_str().parse().ok().map(Arithmetic::Const);
    assert!(
        rule.relabel(|_| (), numeral).unwrap_err().to_string().contains("no new label for `add`")
    );
    let own = rule.relabel(|_| (), |symbol| numeral(symbol).or(Some(Arithmetic::Add))).unwrap();
    assert_eq!(
        own.to_string(),
        "unit: (n0) { let n1 = Const(0)(); let n2 = Add(n0, n1); n2 } => (n0) { n0 }, injective"
    );
}
