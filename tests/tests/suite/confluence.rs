//! Answers about confluence: known ones, traps, and random rules against brute force.

use std::time::Duration;

use itertools::Itertools;
use tgdpo::prelude::*;
use tgdpo::reasoning::{
    Confluence, ConfluenceReport, Criterion, Divergence, LinearCost, Measure, Reduction, Subject,
    Undecided,
};

use crate::overlapping::*;
use crate::support::{Seed, for_all, graph, theory};

fn report(text: &str) -> ConfluenceReport {
    Analyser::new(theory(text).rules()).confluence()
}

/// Redoes the steps through the diagrams.
pub(crate) fn replay(rules: &[Rule], reduction: &Reduction, subject: Subject) {
    let view =
        |graph: &TermGraph| if subject == Subject::Terms { graph.tidied() } else { graph.clone() };
    let mut graph = reduction.start().clone();
    for redex in reduction.steps() {
        assert_eq!(view(redex.graph()), view(&graph));
        assert!(rules.iter().any(|rule| rule.to_string() == redex.rule().to_string()));
        graph = redex.step().unwrap().successor();
    }
    assert_eq!(view(&graph), view(reduction.end()));
}

fn check_divergence(rules: &[Rule], divergence: &Divergence, subject: Subject) {
    let [first, second] = divergence.normal_forms();
    assert_ne!(first, second);
    for reduction in divergence.reductions() {
        assert_eq!(reduction.start(), divergence.peak());
        replay(rules, reduction, subject);
        assert!(redexes(rules, reduction.end()).is_empty());
    }
    let equation = divergence.proof().unwrap().theorem("joined");
    assert_eq!([equation.left(), equation.right()], [first, second]);
}

fn check_evidence(rules: &[Rule], report: &ConfluenceReport) {
    for (pair, join) in report.pairs().iter().zip(report.joins()) {
        for (way, result) in join.iter().flatten().zip(pair.results()) {
            assert!(way.start().is_equal_by_laws(result));
            replay(rules, way, report.subject());
        }
        assert!(join.iter().all(|[one, other]| one.end().is_equal_by_laws(other.end())));
    }
    match report.answer() {
        Confluence::Yes(_) => {
            assert!(report.is_complete() && report.joined() == report.pairs().len())
        }
        Confluence::No(divergence) => check_divergence(rules, divergence, report.subject()),
        Confluence::Unknown(_) => {}
    }
}

#[test]
fn a_bimonoid_is_confluent_and_a_frobenius_algebra_is_not() {
    let [bimonoid, frobenius] = [BIMONOID, FROBENIUS].map(report);
    assert!(matches!(bimonoid.answer(), Confluence::Yes(Criterion::Terminating(_))));
    assert!(matches!(frobenius.answer(), Confluence::No(_)));
    for (text, report, counts) in [(BIMONOID, bimonoid, (22, 22)), (FROBENIUS, frobenius, (10, 8))]
    {
        assert_eq!((report.pairs().len(), report.joined()), counts);
        check_evidence(theory(text).rules(), &report);
    }
}

#[test]
fn shrinking_rules_are_decided_if_left_connected_and_never_wrongly() {
    for_all(600, |seed: &Seed, reach| {
        let g = &mut seed.generator();
        let left_connected = below(g, 2) == 0;
        let (operations, rules) = shrinking_rules(g, left_connected);
        let report = Analyser::new(&rules).confluence();
        check_evidence(&rules, &report);
        match report.answer() {
            Confluence::Yes(_) => {
                for _ in 0..5 {
                    let graph = host(g, &operations, &rules);
                    let forms = normal_forms(&rules, &graph).map_or(1, |forms| forms.len());
                    assert_eq!(forms, 1, "{rules:?} in {graph}");
                }
            }
            Confluence::No(_) => {}
            Confluence::Unknown(why) => {
                assert!(matches!(why, Undecided::NotLeftConnected(r) if !is_left_connected(r)));
            }
        }
        reach.case(
            "yes, with pairs",
            matches!(report.answer(), Confluence::Yes(_)) && report.joined() > 0,
        );
        reach.case("no", matches!(report.answer(), Confluence::No(_)));
        reach.case("unknown", matches!(report.answer(), Confluence::Unknown(_)));
    });
}

#[test]
fn after_a_yes_about_terms_rewriting_with_sharing_has_one_normal_form() {
    for_all(120, |seed: &Seed, reach| {
        let g = &mut seed.generator();
        let rules = term_rules(g);
        let report = Analyser::new(&rules).confluence();
        check_evidence(&rules, &report);
        let is_yes = matches!(report.answer(), Confluence::Yes(_));
        for _ in (0..8).filter(|_| is_yes) {
            let start = theory(&format!("{SYMBOLS} (rule (f {}) a)", term(g, 3, &["x"])));
            let walk = |_| {
                let mut graph = start.rules()[0].left().tidied();
                for _ in 0..12 {
                    let found = redexes(&rules, &graph);
                    let Some(redex) = g.choose(&found) else { return Some(graph) };
                    graph = after(redex).tidied();
                }
                None
            };
            assert!((0..4).filter_map(walk).all_equal(), "{rules:?}");
        }
        let by_termination = matches!(report.answer(), Confluence::Yes(Criterion::Terminating(_)));
        reach.case("Knuth and Bendix", by_termination);
        reach.case("Huet", is_yes && !by_termination && report.joined() > 0);
        reach.case("no", matches!(report.answer(), Confluence::No(_)));
    });
}

#[test]
fn rules_with_laws_that_are_not_terms_get_no_yes() {
    for_all(40, |seed: &Seed, reach| {
        let g = &mut seed.generator();
        let operations = operations(g, true);
        let rules = ["p", "q"].map(|name| rule(g, name, &operations, 3));
        let report = Analyser::new(&rules).confluence();
        check_evidence(&rules, &report);
        assert!(report.is_complete() || !matches!(report.answer(), Confluence::Yes(_)));
        reach.case("no", !report.is_complete() && matches!(report.answer(), Confluence::No(_)));
    });
}

/// Asserts that `main` has two normal forms, and gives the report.
fn diverging(text: &str) -> ConfluenceReport {
    let theory = theory(text);
    assert!(normal_forms(theory.rules(), &graph(&theory, "main")).unwrap().len() > 1);
    let report = report(text);
    assert!(!matches!(report.answer(), Confluence::Yes(_)), "{report}");
    report
}

#[test]
fn a_step_can_make_a_disjoint_match_non_convex() {
    let report = diverging(
        "op f, g, p, q : 1 -> 1; op h : 2 -> 2;
        rule one(x, y) { (f(x), g(y)) } => { h(x, y) }
        rule two(x, y) { (p(x), q(y)) } => { h(x, y) }
        graph main(a, b) { (q(f(a)), g(p(b))) }",
    );
    let is_of_one_rule = |[a, b]: &[Redex; 2]| a.rule().name() == b.rule().name();
    assert!(report.pairs().iter().all(|pair| is_of_one_rule(pair.redexes())));
}

#[test]
fn a_step_can_delete_the_node_under_an_unused_input() {
    let report = diverging(
        "sort S; op tick : 0 -> 0; op make : () -> S;
        rule stop(x: S) { tick } => { }
        rule drop() { let _ = make; } => { }
        graph main() { let _ = make; tick }",
    );
    assert!(report.pairs().is_empty() && matches!(report.answer(), Confluence::No(_)));
}

#[test]
fn a_rule_overlaps_itself_with_its_edges_exchanged() {
    let report =
        diverging("op k, a, b : 0 -> 1; rule r() { (k, k) } => { (a, b) } graph main() { (k, k) }");
    assert!(report.pairs().iter().any(|pair| pair.overlap().edge_count() == 2));
    assert!(matches!(report.answer(), Confluence::No(_)));
}

#[test]
fn a_shared_left_side_is_not_left_linear() {
    let report = report(
        "pure op a, e : 0 -> 1; pure op h, c : 1 -> 1; pure op d : 2 -> 1;
        rule r1(x) { let y = h(x); d(y, y) } => { e }
        rule r2(x) { c(x) } => { d(h(x), h(c(x))) }
        rule r3() { a } => { c(a) }",
    );
    assert!(report.pairs().is_empty() && !matches!(report.answer(), Confluence::Yes(_)));
}

#[test]
fn a_graph_that_is_normal_only_while_unshared_is_no_witness_about_terms() {
    let report = diverging_only_as_graphs(
        "pure op a, b, t : 0 -> 1; pure op eq : 2 -> 1;
        rule r1() { a } => { eq(b, b) } rule r2() { a } => { t } rule r3(x) { eq(x, x) } => { t }",
    );
    assert!(report.subject() == Subject::Terms && matches!(report.answer(), Confluence::Yes(_)));
}

fn diverging_only_as_graphs(text: &str) -> ConfluenceReport {
    let theory = theory(text);
    assert_eq!(normal_forms(theory.rules(), theory.rules()[0].left()).unwrap().len(), 2);
    report(text)
}

fn answer(rules: &str) -> Confluence {
    let symbols =
        "(format TRS) (fun a 0) (fun b 0) (fun c 0) (fun d 0) (fun f 1) (fun g 2) (fun h 3)";
    let theory = theory(&format!("{symbols} {rules}"));
    let report = Analyser::new(theory.rules()).confluence();
    check_evidence(theory.rules(), &report);
    report.answer().clone()
}

#[test]
fn each_criterion_for_terms_decides_a_system_that_the_others_do_not() {
    let parallel = "(rule (f a) (g b b)) (rule (f x) (g x x)) (rule a b) (rule b a)";
    assert!(matches!(answer(parallel), Confluence::Yes(Criterion::ParallelClosed)));
    let strongly = "(rule (g x y) (g y x)) (rule (g (g x y) z) (g x (g y z)))";
    assert!(matches!(answer(strongly), Confluence::Yes(Criterion::StronglyClosed)));
    let terminating = "(rule (g x x) a) (rule (g b b) (f a)) (rule (f x) x)";
    assert!(matches!(answer(terminating), Confluence::Yes(Criterion::Terminating(_))));
}

#[test]
fn joining_pairs_are_not_enough_without_termination() {
    assert!(matches!(answer("(rule b a) (rule b c) (rule c b) (rule c d)"), Confluence::No(_)));
    // Huet's system has no critical pair, and two normal forms.
    let rules = "(rule (g x x) a) (rule (g x (f x)) b) (rule c (f c))";
    assert!(!matches!(answer(rules), Confluence::Yes(_)));
    // Toyama's rules terminate as graphs, which does not do for Knuth and Bendix.
    let rules =
        "(rule (h a b x) (h x x x)) (rule (g x x) x) (rule c a) (rule c b) (rule a d) (rule b d)";
    assert!(!matches!(answer(rules), Confluence::Yes(Criterion::Terminating(_))));
}

#[test]
fn an_overlap_at_the_root_counts_in_both_orders() {
    // In one of the two orders of the rules, `b => c` alone would close the pair.
    for first in ["(rule a b) (rule a c)", "(rule a c) (rule a b)"] {
        let found = answer(&format!("{first} (rule b c)"));
        assert!(matches!(found, Confluence::Yes(Criterion::StronglyClosed)), "{found:?}");
    }
}

#[test]
fn unknown_names_the_rule_or_the_pair() {
    let why = |text: &str| match report(text).answer() {
        Confluence::Unknown(why) => why.clone(),
        other => panic!("{other:?}"),
    };
    let grows =
        "op a, b, c : 0 -> 1; op f : 1 -> 1; rule p() { a } => { b } rule q() { a } => { c }
        rule more() { b } => { f(b) }";
    assert!(matches!(why(grows), Undecided::NotJoined(pair) if pair.overlap().edge_count() == 1));
    assert!(matches!(why("op f : 1 -> 1; rule r(x) { f(x) } => { f(f(x)) }"), Undecided::Loop(_)));
    assert!(matches!(why("op f : 2 -> 1; rule r(x) { f(0, x) } => { x }"), Undecided::Laws(..)));
    let doubling = "let x = d(x, x); ".repeat(40);
    let large = format!("pure op d : 2 -> 1; rule r(x) {{ d(x, x) }} => {{ {doubling} x }}");
    assert!(matches!(why(&large), Undecided::TooLarge(_)));
}

#[test]
fn rules_that_are_not_plain_can_get_a_no_but_no_yes() {
    let theory = theory("op a, b, c : 0 -> 1; rule p() { a } => { b } rule q() { a } => { c }");
    let [p, q] = [0, 1].map(|rule| theory.rules()[rule].clone());
    let is_a = |labels: &[Symbol]| labels[0].as_str() == "a";
    let guarded = Rule::guarded("p", p.left().clone(), p.right().unwrap().clone(), is_a).unwrap();
    for rule in [p.injective(), guarded] {
        let alone = Analyser::new(std::slice::from_ref(&rule)).confluence();
        assert!(matches!(alone.answer(), Confluence::Unknown(Undecided::NotPlain(_))));
        let both = Analyser::new(&[rule, q.clone()]).confluence();
        assert!(matches!(both.answer(), Confluence::No(_)));
    }
}

#[test]
fn a_limit_gives_unknown_and_says_that_pairs_are_missing() {
    let analyser = Analyser::new(theory(BIMONOID).rules());
    for limited in [analyser.clone().edges(500), analyser.time(Duration::ZERO)] {
        let report = limited.confluence();
        assert!(matches!(report.answer(), Confluence::Unknown(Undecided::Limit)));
        assert!(!report.is_complete() && report.to_string().contains("At least"));
    }
}

#[test]
fn a_measure_of_the_user_is_used() {
    let theory =
        theory("op m : 2 -> 1; rule assoc(a, b, c) { m(m(a, b), c) } => { m(a, m(b, c)) }");
    let meaning = LinearCost::new(&[&[1, 1, 700]], &[900, 0, 0]).unwrap();
    let measure = Measure::new([(theory.operations()[0].clone(), meaning)]).unwrap();
    let report = Analyser::new(theory.rules()).measure(measure).confluence();
    assert!(report.to_string().starts_with("YES") && report.to_string().contains("costs 900 x0"));
}
