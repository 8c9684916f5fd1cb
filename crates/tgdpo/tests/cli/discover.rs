//! `tgr discover`.

use tgdpo::prelude::*;

use super::tgr;

const LOGIC: &str = "pure op and, or : 2 -> 1; pure op not : 1 -> 1;";

#[test]
fn the_laws_of_logic_follow_from_a_short_list() {
    let (status, found, err) = tgr("discover - --in bool --edges 3 --inputs 3", LOGIC);
    let count = Theory::parse(&found).unwrap().equations().len();
    assert!(status == 0 && count <= 60, "{found}");
    assert!(err.contains(&format!("{count} proved, 0 only tested")), "{err}");
    assert!(found.contains("// proved\nequation found_1(a, b) { and(a, b) } = { and(b, a) }"));
    assert!(found.contains("// not: copyable (proved); discardable (proved)"), "{found}");
    assert_eq!(tgr("check - --in bool", &found).0, 0);
    for [f, g] in [["and", "or"], ["or", "and"]] {
        for theorem in [
            format!("de_morgan(a, b) {{ not({f}(a, b)) }} = {{ {g}(not(a), not(b)) }}"),
            format!("spread(a, b, c) {{ {f}(a, {g}(b, c)) }} = {{ {g}({f}(a, b), {f}(a, c)) }}"),
            format!("absorb(a, b) {{ {f}(a, {g}(a, b)) }} = {{ a }}"),
        ] {
            assert_eq!(tgr("prove -", &format!("{found} theorem {theorem}")).0, 0, "{theorem}");
        }
    }
}

#[test]
fn integers_are_only_tested_and_a_false_law_is_a_negative_answer() {
    let (status, found, err) = tgr("discover - --in int --edges 1", "pure op add, div : 2 -> 1;");
    assert!(found.contains("// tested on 256 inputs\nequation found_1(a, b) { a + b }"), "{found}");
    assert!(status == 1 && err.contains("not discardable, against its declaration"), "{err}");
}

#[test]
fn linear_equations_and_more_outputs_are_asked_for() {
    let gates = "op and : 2 -> 1;";
    let found = |flags: &str| tgr(&format!("discover - --in bool --edges 2{flags}"), gates).1;
    assert!(found("").contains("and(a, a)") && !found(" --linear").contains("and(a, a)"));
    let widest = |text: String| {
        let theory = Theory::parse(&text).unwrap();
        theory.equations().iter().map(|equation| equation.left().outputs().len()).max()
    };
    assert_eq!([widest(found("")), widest(found(" --outputs 2"))], [Some(1), Some(2)]);
}

#[test]
fn a_limit_prints_what_was_found_and_bad_input_is_refused() {
    let (status, found, err) = tgr("discover - --in bool --edges 99 --max-graphs 100", LOGIC);
    assert!(status == 1 && found.contains("found_4") && err.contains("of 2 edges"), "{err}");
    assert_eq!(tgr("discover - --in bool --max-seconds 0", LOGIC).0, 1);
    for (input, message) in [("", "no operation"), ("op f : 1 -> 1;", "`f` has no meaning")] {
        let (status, found, err) = tgr("discover - --in bool", input);
        assert!(status == 2 && found.is_empty() && err.contains(message), "{err}");
    }
}
