//! What the kit says, and laws that a user states.

use std::process::Command;

use num_rational::Rational64;
use tgdpo::category::kit::{Failure, Outcome, Report};
use tgdpo::category::laws::{Law, Violation, same};
use tgdpo::category::{FiniteFunction, FiniteSets};
use tgdpo::prelude::*;
use tgdpo::semantics::{Depths, InstructionCounts, Product};
use tgdpo::termgraph::graph_law;

use crate::support::{graph, theory};

fn failure(report: &Report) -> &Failure {
    let failed = report.findings().iter().find_map(|finding| match finding.outcome() {
        Outcome::Failed(failure) => Some(failure),
        _ => None,
    });
    failed.unwrap_or_else(|| panic!("{report}"))
}

#[test]
fn a_law_that_met_only_trivial_cases_passes_with_a_warning() {
    let kit = Kit::new().cases(100);
    // With one value, every function from a tuple to a tuple of its length is the identity.
    let poor = Functions::exhaustive([()]);
    let law = Law::new(&poor, ("commutes", "f ; g = g ; f"), [(0, 0); 2], |[_], [f, g]| {
        same(&poor, poor.compose(f.clone(), g.clone())?, poor.compose(g, f)?)
    });
    let report = kit.check([law]);
    assert!(report.passed() && report.findings()[0].trivial_cases() == 100);
    assert!(report.warnings()[0].contains("fewer than two sample values"), "{report}");
    assert_eq!(report.warnings()[1], "commutes met only identities");
    assert!(report.to_string().contains("(100 cases, 100 trivial)"), "{report}");
    assert!(report.to_string().ends_with("1 of 1 laws hold, with 2 warnings"), "{report}");
    assert!(kit.probe(&Product::new(poor, Depths)).to_string().contains("warning: with fewer"));

    let report = kit.check(laws::gs_monoidal(&InstructionCounts));
    assert!(report.passed() && report.warnings().len() == 8, "{report}");
    assert!(report.warnings().contains(&"duplicator_counit met only one object".to_owned()));

    let report = kit.check(laws::gs_monoidal(&Depths));
    assert!(report.warnings().is_empty() && report.to_string().ends_with("20 of 20 laws hold"));
    assert!((1..50).contains(&report.findings()[0].trivial_cases()), "{report}");
}

#[test]
#[ignore = "the next test runs it in an environment of its own"]
fn print_a_report() {
    let report = Kit::new().check(laws::category(&FiniteSets));
    println!("{report}\npassed: {}", report.passed());
}

#[test]
fn a_variable_is_read_or_refused_and_never_ignored() {
    let run = |name: &str, value: &str| {
        let output = Command::new(std::env::current_exe().unwrap())
            .args(["--ignored", "--exact", "--nocapture", "reports::print_a_report"])
            .env_remove("TGDPO_CASES")
            .env(name, value)
            .output();
        String::from_utf8(output.unwrap().stdout).unwrap()
    };
    assert!(run("TGDPO_CASES", "10_000").contains("(10000 cases"));
    assert!(run("TGDPO_CASES", " ").contains("(100 cases"));
    for (name, value) in [("TGDPO_CASES", "1e4"), ("TGDPO_CASES", "-1"), ("TGDPO_SEED", "x")] {
        let text = run(name, value);
        assert!(text.contains(&format!("{name}={value} is not a whole number")), "{text}");
        assert!(text.contains("passed: false"), "{text}");
    }
}

#[test]
fn a_law_of_your_own_is_shrunk_and_prints_each_side_once() {
    let c = &FiniteSets;
    let law = Law::new(c, ("idempotence", "f ; f = f"), [(0, 0)], |[_], [f]| {
        same(c, c.compose(f.clone(), f.clone())?, f)
    });
    let report = Kit::new().check([law]);
    let [identity, swap] =
        [[0, 1], [1, 0]].map(|f| format!("{:?}", FiniteFunction::new(f, 2).unwrap()));
    assert_eq!(failure(&report).given().collect::<Vec<_>>(), [('A', "2"), ('f', &swap)]);
    assert_eq!(
        failure(&report).violation().to_string(),
        format!("left side:  {identity}\nright side: {swap}")
    );
}

#[test]
fn a_law_may_answer_with_any_verdict() {
    let small = |verdict: fn(usize) -> Verdict| {
        Kit::new()
            .check([Law::new(&FiniteSets, ("small", "A < 3"), [], move |&[a], []| Ok(verdict(a)))])
    };
    let report = small(|a| Verdict::exactly_if(a < 3, &a, &3));
    assert_eq!(failure(&report).violation().to_string(), "left side:  3\nright side: 3");
    assert_eq!(*small(|_| Verdict::Tested(0)).findings()[0].outcome(), Outcome::Unreached);
    let astray = Law::new(&FiniteSets, ("astray", ""), [(0, 1)], |[_], [_]| Ok(Verdict::Proved));
    assert_eq!(*failure(&Kit::new().check([astray])).violation(), Violation::Shape);
}

#[test]
fn two_graphs_are_a_law() {
    let theory = theory(
        "sort X, Y; op coin : (X) -> (Y); pure op sure : (X) -> (Y); op join : 3 -> 0;
         graph twice(x: X) { (coin(x), coin(x)) } graph once(x: X) { let y = coin(x); (y, y) }
         graph sure_twice(x: X) { (sure(x), sure(x)) } graph sure_once(x: X) { let y = sure(x); (y, y) }
         graph abc(a, b, c) { join(a, b, c); () } graph acb(a, b, c) { join(a, c, b); () }",
    );
    fn check<C: Generate + GsMonoidal>(c: &C, theory: &Theory, [left, right]: [&str; 2]) -> Report {
        Kit::new().check([graph_law(c, "mine", &graph(theory, left), &graph(theory, right))])
    }
    let (functions, chance) =
        (Functions::sampled(0..3), Matrices::<Rational64>::exact().stochastic());
    assert!(check(&functions, &theory, ["twice", "once"]).passed());
    assert!(check(&chance, &theory, ["sure_twice", "sure_once"]).passed());
    let report = check(&chance, &theory, ["twice", "once"]);
    assert!(failure(&report).named().map(|part| part.0).eq(["X", "Y", "coin"]), "{report}");
    assert!(failure(&report).given().map(|part| part.0).eq(['A', 'B', 'f']));
    assert!(
        report.to_string().contains("FAILED    mine: (")
            && report.to_string().contains("  coin = ")
    );

    assert!(check(&functions, &theory, ["abc", "acb"]).passed());
    let report = check(&PartialFunctions::sampled(0..2), &theory, ["abc", "acb"]);
    assert!(report.to_string().contains("wire = 1\n  join = {[0, 0, 0] ↦ "), "{report}");
    let report = check(&InstructionCounts, &theory, ["once", "abc"]);
    assert!(failure(&report).violation().to_string().contains("differ in the sorts"));
}

#[test]
fn a_nan_is_equal_to_itself_and_to_no_number() {
    let c = Functions::sampled([-1.0, 4.0]);
    let root = Function::new(|[x]: [f64; 1]| [x.sqrt()]);
    assert_eq!(c.compare(&root, &root), Verdict::Tested(2));
    let other = Function::new(|[x]: [f64; 1]| [x.abs().sqrt()]);
    let refuted = "refuted at [-1.0]: the left side is [NaN], the right side [1.0]";
    assert_eq!(c.compare(&root, &other).to_string(), refuted);
    assert_eq!(c.clone().within(1e9).compare(&root, &other).to_string(), refuted);
    assert!(
        Kit::new()
            .cases(20)
            .check(laws::gs_monoidal(&Functions::sampled([f64::NAN, 1.0])))
            .passed()
    );

    assert!(Verdict::exact(&(f64::NAN, 1), &(f64::NAN, 1)).holds());
    assert!(!Verdict::exact(&(f64::NAN, 1), &(f64::NAN, 2)).holds());
    assert!(Verdict::sampled([-1.0_f64], |x| (x.sqrt(), x.ln())).holds());
    let faulty = Function::from_slices(1, 1, |_: &[f64]| vec![]).unwrap();
    assert!(!c.compare(&faulty, &faulty).holds());
}

#[test]
fn a_verdict_within_a_tolerance_is_never_a_proof() {
    let [sum, third] = [0.1 + 0.2, 0.3].map(|value| Function::new(move |[]| [value]));
    let c = Functions::<f64>::exhaustive([]);
    assert!(!c.compare(&sum, &third).holds());
    assert_eq!(c.within(1e-9).compare(&sum, &third), Verdict::Tested(1));
    assert!(Verdict::within(0.0, &[f64::INFINITY, f64::NAN], &[f64::INFINITY, f64::NAN]).holds());
    assert!(!Verdict::within(f64::INFINITY, &f64::INFINITY, &1.0).holds());
    assert!(!Verdict::within(1.0, &vec![vec![0.0], vec![]], &vec![vec![], vec![0.0]]).holds());
}
