//! The engine, against the factored step, on random theories.

use std::collections::HashSet;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use itertools::Itertools;
use tgdpo::dpo::{Reason, StepError};
use tgdpo::prelude::*;

use crate::engine_theories::{self, Problem};
use crate::support::{Op, Seed, for_all, graph, theory};

type Tidy = fn(&TermGraph<Op>) -> TermGraph<Op>;

/// A theory, an engine for it, and the tidying that the engine does after each step.
fn random_engine(g: &mut Gen) -> (&'static str, Problem, Engine<Op>, Tidy) {
    let (kind, (rules, graph)) = engine_theories::any(g);
    if below(g, 3) == 0 {
        let engine = Engine::with_sharing(graph.clone(), &rules).unwrap();
        return (kind, (rules, graph), engine, TermGraph::tidied);
    }
    let engine = Engine::new(graph.clone(), &rules).unwrap();
    (kind, (rules, graph), engine, |graph| graph.without_garbage(Op::is_discardable))
}

fn is_normal<L: Label>(rules: &[Rule<L>], graph: &TermGraph<L>) -> bool {
    rules.iter().all(|rule| rule.redexes(graph).next().is_none())
}

#[test]
fn the_engine_lists_exactly_the_redexes() {
    for_all(1000, |seed: &Seed, reach| {
        let (kind, (rules, graph), mut engine, tidy) = random_engine(&mut seed.generator());
        let loaded = engine.graph();
        assert_eq!(loaded, tidy(&graph));
        let all = rules
            .iter()
            .enumerate()
            .flat_map(|(number, rule)| rule.matches(&loaded).map(move |found| (number, found)));
        let (all, listed) =
            (all.take(500).collect_vec(), engine.occurrences().take(500).collect_vec());
        if all.len() == 500 {
            return;
        }
        reach.case(kind, !listed.is_empty());
        let is_large = |at: &tgdpo::dpo::Occurrence<Op>| rules[at.rule()].left().edge_count() > 8;
        reach.case(
            "more parts than get a plan each",
            kind == "many parts" && listed.iter().any(is_large),
        );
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
    for_all(2500, |seed: &Seed, reach| {
        let g = &mut seed.generator();
        let (kind, (rules, _), mut engine, tidy) = random_engine(g);
        engine.record();
        // Steps by hand, and runs that are cut short, must leave the agenda complete.
        for _ in 0..below(g, 4) {
            engine.run(Limits::default().steps(below(g, 3) as u64)).unwrap();
            let some = engine.occurrences().take(30).collect_vec();
            for chosen in (0..2).filter_map(|_| g.choose(&some)) {
                let (before, successor) = (
                    engine.graph(),
                    engine.redex(chosen).map(|redex| tidy(redex.step().unwrap().result())),
                );
                reach.case("outdated", successor.is_err());
                assert_eq!(engine.apply(chosen).is_ok(), successor.is_ok());
                assert_eq!(engine.graph(), successor.unwrap_or(before));
            }
        }
        let stop = engine.run(Limits::default().steps(20)).unwrap();
        reach.case("a long way to a normal form", stop == Stop::NormalForm && engine.steps() > 5);
        reach.case("the limit", stop == Stop::StepLimit);
        reach.case(kind, engine.steps() > 1);
        let derivation = engine.derivation().unwrap();
        for step in derivation.replay(&rules).map(Result::unwrap) {
            let merges = step.successor().edge_count() - tidy(step.result()).edge_count();
            reach.case("a step that causes several merges", merges > 1);
        }
        assert_eq!(engine.edge_count(), derivation.end().edge_count());
        assert_eq!(is_normal(&rules, &engine.graph()), stop == Stop::NormalForm);
    });
}

#[test]
fn terms_take_the_same_steps_as_any_graph() {
    for_all(600, |seed: &Seed, reach| {
        let g = &mut seed.generator();
        let (rules, graph) = engine_theories::terms(g);
        let mut terms = Engine::new(graph, &rules).unwrap();
        let mut general = terms.clone();
        // Listing moves an engine off the path for terms.
        general.occurrences().next();
        for round in 0..8 {
            if below(g, 8) == 0 {
                terms.record();
            }
            let limits =
                Limits::default().steps(below(g, 3 + 4 * round) as u64).edges(10 + below(g, 40));
            let stop = terms.run(limits).unwrap();
            assert_eq!(general.run(limits), Ok(stop));
            assert_eq!(terms.steps_by_rule(), general.steps_by_rule());
            assert_eq!(
                (terms.edge_count(), terms.graph()),
                (general.edge_count(), general.graph())
            );
            reach.case("too large", stop == Stop::EdgeLimit);
            reach.case("normal after many steps", stop == Stop::NormalForm && terms.steps() > 8);
            reach.case("three rules", terms.steps_by_rule().iter().filter(|&&n| n > 0).count() > 2);
        }
        assert!(terms.derivation().is_none_or(|steps| steps.verify(&rules).is_ok()));
    });
}

/// Replaces `left` by wires, if `guard` accepts the number of the call.
fn guarded(left: &TermGraph, guard: impl Fn(u64) -> bool + Send + Sync + 'static) -> Rule {
    let (calls, wires) = (Arc::new(AtomicU64::new(0)), TermGraph::identity(left.inputs().len()));
    Rule::guarded("guarded", left.clone(), wires, move |_| {
        guard(calls.fetch_add(1, Ordering::Relaxed))
    })
    .unwrap()
}

#[test]
fn a_redex_survives_a_panic_of_its_guard() {
    let f = TermGraph::generator(Symbol::new("f", (1, 1)));
    for left in [f.clone(), f.clone() * f] {
        let rule = guarded(&left, |call| call > 0 || panic!("the first call fails"));
        let mut engine = Engine::new(left.clone(), &[rule]).unwrap();
        assert!(catch_unwind(AssertUnwindSafe(|| engine.run(Limits::default()))).is_err());
        assert_eq!(engine.graph(), left);
        assert_eq!((engine.run(Limits::default()), engine.steps()), (Ok(Stop::NormalForm), 1));
    }
}

#[test]
fn the_time_is_read_after_each_guard_and_the_next_run_goes_on() {
    let f = TermGraph::generator(Symbol::new("f", (1, 1)));
    let wide = (0..4).fold(f.clone(), |graph, _| graph * f.clone());
    for (left, matches) in [(f.clone(), 5), (f.clone() * f, 20)] {
        let calls = Arc::new(AtomicU64::new(0));
        let declining = |calls: Arc<AtomicU64>| {
            guarded(&left, move |_| calls.fetch_add(1, Ordering::Relaxed) == u64::MAX)
        };
        let rules = [(); 3].map(|()| declining(calls.clone()));
        let mut engine = Engine::new(wide.clone(), &rules).unwrap();
        for call in 1..=3 * matches {
            assert_eq!(engine.run(Limits::default().time(Duration::ZERO)), Ok(Stop::TimeLimit));
            assert_eq!(calls.load(Ordering::Relaxed), call);
        }
        assert_eq!(engine.run(Limits::default().time(Duration::ZERO)), Ok(Stop::NormalForm));
    }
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
