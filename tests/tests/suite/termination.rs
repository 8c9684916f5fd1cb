//! Answers about termination: known ones, traps, and random rules against their own steps.

use itertools::Itertools;
use tgdpo::prelude::*;
use tgdpo::reasoning::{
    Confluence, Descent, LinearCost, LinearCosts, Measure, MeasureError, Subject, Termination,
    Undecided,
};

use crate::confluence::replay;
use crate::overlapping::*;
use crate::support::{Seed, for_all, theory};

law_tests!(linear_costs: gs_monoidal(LinearCosts));
law_tests!(linear_costs_in_order: monoidal_order(LinearCosts));

fn answer(text: &str, subject: Subject) -> Termination {
    Analyser::new(theory(text).rules()).termination(subject)
}

fn descent(text: &str, subject: Subject) -> Descent {
    match answer(text, subject) {
        Termination::Yes(descent) => descent,
        other => panic!("{other}"),
    }
}

const MONOID: &str = "op m : 2 -> 1; op u : 0 -> 1;
    rule assoc(a, b, c) { m(m(a, b), c) } => { m(a, m(b, c)) }
    rule left_unit(a) { m(u, a) } => { a }
    rule right_unit(a) { m(a, u) } => { a }";

#[test]
fn weights_linear_measures_and_path_orders_are_found() {
    let ratio = "op a, b : 1 -> 1;
        rule p(x) { a(a(a(a(a(x))))) } => { b(b(b(b(b(b(b(x))))))) }
        rule q(x) { b(b(b(x))) } => { a(a(x)) }";
    for text in [ratio, MONOID, BIMONOID] {
        let (descent, theory) = (descent(text, Subject::Graphs), theory(text));
        let measures = descent.measures().map(|(measure, _)| measure.clone());
        assert!(Descent::new(theory.rules(), Subject::Graphs, measures).is_ok());
    }
    let ackermann = "(format TRS) (fun ack 2) (fun s 1) (fun z 0) (rule (ack n z) (s n))
        (rule (ack z (s m)) (ack (s z) m)) (rule (ack (s n) (s m)) (ack (ack n (s m)) m))";
    for subject in [Subject::Terms, Subject::Graphs] {
        let (descent, ack) =
            (descent(ackermann, subject), theory(ackermann).operations()[0].clone());
        let (order, rules) = descent.path_order().unwrap();
        assert!(rules.len() == 3 && order.precedence()[0] == ack && order.is_right_to_left(&ack));
    }
}

#[test]
fn coefficients_of_the_user_are_checked_exactly() {
    let theory = theory(MONOID);
    let [m, u] = [0, 1].map(|position| theory.operations()[position].clone());
    let check = |result: &[u64], cost: &[u64], unit: u64| {
        let of_m = LinearCost::new(&[result], cost)?;
        let measure =
            Measure::new([(m.clone(), of_m), (u.clone(), LinearCost::weight(0, 1, unit))]);
        Descent::new(theory.rules(), Subject::Graphs, [measure?]).map(drop)
    };
    assert_eq!(check(&[1, 1, 1], &[1, 0, 0], 1), Ok(()));
    assert_eq!(check(&[1, 1, 1], &[1, 0, 0], 0), Err(MeasureError::NoDecrease("left_unit".into())));
    assert_eq!(check(&[1, 1, 0], &[1, 0, 0], 1), Err(MeasureError::NoDecrease("assoc".into())));
    assert!(matches!(check(&[1, 1, 1], &[1, 2, 0], 1), Err(MeasureError::Increases { .. })));
    // The costs fall, but an output grows.
    assert!(matches!(check(&[1, 2, 1], &[1, 0, 0], 1), Err(MeasureError::Increases { .. })));
    assert_eq!(check(&[u64::MAX, 1, 1], &[1, 0, 0], 1), Err(MeasureError::Overflow));
    assert_eq!(check(&[1, 1], &[1, 0, 0], 1), Err(MeasureError::Rows));
    assert_eq!(check(&[1, 1], &[1, 0], 1), Err(MeasureError::Signature("m".into())));
}

#[test]
fn each_step_goes_down_and_each_loop_goes_on() {
    for_all(400, |seed: &Seed, reach| {
        let g = &mut seed.generator();
        let laws = below(g, 2) == 0;
        let operations = operations(g, laws);
        let rules =
            (0..=below(g, 2)).map(|n| rule(g, &format!("r{n}"), &operations, 3)).collect_vec();
        match Analyser::new(&rules).termination(Subject::Graphs) {
            Termination::Yes(descent) if descent.path_order().is_none() => {
                let cost = |graph: &TermGraph| {
                    let costs = descent.measures().map(|(m, _)| m.interpret(graph).unwrap().cost());
                    costs.map(|row| row[row.len() - 1]).collect_vec()
                };
                let graph = host(g, &operations, &rules);
                for graph in [graph.shared(), graph] {
                    for redex in redexes(&rules, &graph).iter().take(10) {
                        assert!(cost(&after(redex)) < cost(&graph), "{rules:?} in {graph}");
                        let (left, right) = (redex.rule().left(), redex.rule().right().unwrap());
                        let step = redex.direct_step().unwrap();
                        reach.case(
                            "an edge stays",
                            step.application().edge_count() > graph.edge_count(),
                        );
                        reach.case(
                            "a rule does not shrink",
                            right.edge_count() >= left.edge_count(),
                        );
                    }
                }
                reach.case("not just weights", descent.to_string().contains("gives"));
            }
            Termination::No(found) => {
                let reduction = found.reduction();
                replay(&rules, reduction, Subject::Graphs);
                let again = found.context().map(|context| context.plug(reduction.start()).unwrap());
                assert_eq!(again.as_ref().unwrap_or(reduction.start()), reduction.end());
                assert!(!reduction.steps().is_empty());
                reach.case("a cycle", again.is_none());
                reach.case("a loop in a context", again.is_some());
            }
            _ => {}
        }
    });
}

#[test]
fn rules_that_shrink_terminate_by_weights_whatever_their_outputs() {
    for_all(100, |seed: &Seed, reach| {
        let (_, rules) = shrinking_rules(&mut seed.generator(), false);
        let answer = Analyser::new(&rules).termination(Subject::Graphs);
        assert!(matches!(&answer, Termination::Yes(_)) && !answer.to_string().contains("gives"));
        reach.case("not left-connected", !rules.iter().all(is_left_connected));
    });
}

#[test]
fn an_edge_that_may_stay_does_not_count() {
    let text = "op f : 2 -> 1; rule r(x) { f(0, x) } => { f(x, x) }";
    assert!(
        matches!(answer(text, Subject::Graphs), Termination::No(found) if found.context().is_none())
    );
    let theory = theory(text);
    let zero = Measure::new([(theory.operations()[1].clone(), LinearCost::weight(0, 1, 1))]);
    assert!(Descent::new(theory.rules(), Subject::Graphs, [zero.unwrap()]).is_err());
    descent("op z : 0 -> 1; op f : 2 -> 1; rule r(x) { f(z, x) } => { f(x, x) }", Subject::Graphs);
}

#[test]
fn every_edge_on_the_right_counts() {
    let text = "pure op f, g : 1 -> 1; rule r(x) { f(x) } => { g(f(x)) }";
    assert!(!matches!(answer(text, Subject::Graphs), Termination::Yes(_)));
    assert!(matches!(answer(text, Subject::Terms), Termination::No(_)));
}

#[test]
fn a_graph_that_holds_itself_again_may_still_stop() {
    let text = "op f : 0 -> 2; op k : 0 -> 1; rule r() { f } => { let (p, q) = f; (k, p) }";
    assert!(matches!(answer(text, Subject::Graphs), Termination::No(_)));
    let text = format!("discardable {text}");
    assert!(!matches!(answer(&text, Subject::Graphs), Termination::No(_)));
    let rules = theory(&text).rules().to_vec();
    assert_eq!(reachable(&rules, rules[0].left()).unwrap().len(), 3);
}

#[test]
fn a_term_may_loop_where_its_graph_does_not() {
    let text = "pure op a, b, c : 0 -> 1; pure op f : 3 -> 1;
        rule r1(x) { f(a, b, x) } => { f(x, x, x) } rule r2() { c } => { a } rule r3() { c } => { b }";
    assert!(!matches!(answer(text, Subject::Graphs), Termination::No(_)));
    let Termination::No(found) = answer(text, Subject::Terms) else { panic!("no loop") };
    replay(theory(text).rules(), found.reduction(), Subject::Terms);
}

#[test]
fn a_measure_of_graphs_says_nothing_about_terms_that_a_rule_copies() {
    let theory =
        theory("pure op f : 1 -> 1; pure op d : 2 -> 1; rule r(x) { f(x) } => { d(x, x) }");
    let measure =
        Measure::new([(theory.operations()[0].clone(), LinearCost::weight(1, 1, 1))]).unwrap();
    let check = |subject| Descent::new(theory.rules(), subject, [measure.clone()]).map(drop);
    assert_eq!(check(Subject::Graphs), Ok(()));
    assert_eq!(check(Subject::Terms), Err(MeasureError::Copies("r".into())));
}

#[test]
fn a_loop_may_need_more_than_a_left_side() {
    let rule = "op a, b : 1 -> 1; rule r(x) { a(b(x)) } => { b(b(a(a(x)))) }";
    assert!(matches!(answer(rule, Subject::Graphs), Termination::No(_)));
    assert!(matches!(answer(&format!("pure {rule}"), Subject::Terms), Termination::No(_)));
    let toyama = "(format TRS) (fun a 0) (fun b 0) (fun g 2) (fun f 3)
        (rule (f a b x) (f x x x)) (rule (g x y) x) (rule (g x y) y)";
    assert!(matches!(answer(toyama, Subject::Terms), Termination::No(_)));
}

#[test]
fn unknown_names_the_rule() {
    let terms = answer(MONOID, Subject::Terms);
    assert!(
        matches!(terms, Termination::Unknown(Undecided::NotTerms(rule)) if rule.name() == "assoc")
    );
    let left = theory(MONOID).rules()[0].left().clone();
    let computed = Analyser::new(&[Rule::computed("never", left, |_| None).unwrap()]);
    let found = computed.termination(Subject::Graphs);
    assert!(matches!(found, Termination::Unknown(Undecided::NotPlain(_))));
}

#[test]
fn deep_rules_cost_no_stack() {
    for depth in [240, 20_000] {
        let nested = |symbol: &str| format!("({symbol} ").repeat(depth) + "x" + &")".repeat(depth);
        let text =
            format!("(format TRS) (fun f 1) (fun g 1) (rule {} {})", nested("f"), nested("g"));
        let analyser = Analyser::new(theory(&text).rules()).edges(20_000);
        let is_yes = matches!(analyser.termination(Subject::Terms), Termination::Yes(_));
        assert_eq!(is_yes, depth == 240);
        assert!(!matches!(analyser.confluence().answer(), Confluence::Yes(_)));
    }
}
