//! `tgr prove`, and what `check` and `draw` do with equations and theorems.

use std::fs;

use tgdpo::dpo::Context;
use tgdpo::prelude::*;

use super::{command, finish, graph, tgr};

const SUMS: &str = "op add, sub : 2 -> 1;
    rule cancel(a, b) { (a + b) - b } => { a }
    equation commute(a, b) { a + b } = { b + a }
    theorem turned(a, b) { (b + a) - b } = { (a + b) - b } by commute = { a }\n";

#[test]
fn prove_gives_a_line_for_each_theorem() {
    let more = "theorem narrow(a, b) { (b + a) - b } = { (a + b) - b } =\n{ a } by commute
        theorem after(a, b) { (b + a) - b } = { a } by narrow
        theorem again(a, b) { (b + a) - b } = { a } by turned";
    let (status, out, err) = tgr("prove - --explain", &format!("{SUMS}{more}"));
    let lines: Vec<&str> = out.lines().collect();
    assert_eq!((status, lines.len(), lines[0]), (1, 4, "theorem turned: proved in 2 steps"));
    assert!(lines[1].starts_with("theorem narrow: not proved: <stdin>:6: in link 2, "), "{out}");
    assert!(
        lines[2].contains("not proved") && lines[2].contains("could not use `narrow`"),
        "{out}"
    );
    assert_eq!(lines[3], "theorem again: proved in 1 step");
    for part in
        ["= { (a + b) - b } by commute", "= { a } by cancel", "closest from the right  { a }"]
    {
        assert!(err.contains(part), "{err}");
    }
    assert_eq!(tgr("prove -", SUMS).0, 0);
}

#[test]
fn prove_names_the_limit_that_stopped_it() {
    let open = format!("{SUMS} theorem false(a, b) {{ a }} = {{ b }}");
    for (flag, limit) in [("steps 9", "steps"), ("edges 9", "size"), ("seconds 0", "time")] {
        let (status, out, _) = tgr(&format!("prove - --max-{flag}"), &open);
        assert!(status == 1 && out.ends_with(&format!("the limit on {limit}\n")), "{out}");
    }
}

#[test]
fn the_printed_contexts_are_a_proof() {
    let (status, out, err) = tgr("prove - --context", SUMS);
    assert_eq!((status, err.as_str()), (0, "theorem turned: proved in 2 steps\n"));
    let theory = Theory::parse(SUMS).unwrap();
    let equations = [theory.equations()[0].clone(), (&theory.rules()[0]).try_into().unwrap()];
    let part = |name: String| graph(&out, &format!("turned_{name}"));
    for (k, equation) in (1..).zip(equations) {
        let (top, bottom) = (part(format!("top_{k}")), part(format!("bottom_{k}")));
        let context = Context::new(top.outputs().len() - 2, top, bottom).unwrap();
        let sides = [equation.left(), equation.right()].map(|side| context.plug(side).unwrap());
        let ends = [k - 1, k].map(|k| part(k.to_string()));
        assert!(sides == ends || sides == [ends[1].clone(), ends[0].clone()]);
    }
}

#[test]
fn check_covers_equations_theorems_and_waypoints() {
    let more =
        "theorem false(a, b) { a - b } = { b - a }\ntheorem detour(a, b) { a } = { b } = { a }";
    let (status, out, _) = tgr("check - --in int", &format!("{SUMS}{more}"));
    for part in [
        "equation commute: tested on 256",
        "theorem turned: tested on 256",
        "theorem false: refuted at",
        "theorem detour, waypoint on line 6: refuted at",
    ] {
        assert!(status == 1 && out.contains(part), "{out}");
    }
}

#[test]
fn a_rule_without_outputs_is_checked_with_a_warning() {
    let bad = "op and, or : 2 -> 1; rule bad(x, y) { and(x, y); } => { or(x, y); }";
    let (status, out, err) = tgr("check - --in bool", bad);
    assert_eq!(
        (status, out.as_str(), err.matches("warning: ").count()),
        (0, "rule bad: proved\n", 2)
    );
    assert_eq!(tgr("check - --in bool", &bad.replace("; }", "; () }")).2, "");
}

#[test]
fn draw_shows_a_proof_only_if_there_is_one() {
    let folder = tempfile::tempdir().unwrap();
    let text = format!("{SUMS} theorem false(a, b) {{ a }} = {{ b }} by commute");
    let draw = |flags: &str| {
        finish(command(folder.path(), &format!("draw - {flags}")).env("PATH", ""), &text)
    };
    assert_eq!(draw("--theorem turned -o a.tex").0, 0);
    let picture = fs::read_to_string(folder.path().join("a.tex")).unwrap();
    assert!(picture.matches("{$=$}").count() == 2 && picture.contains("{commute}"), "{picture}");
    assert!(draw("--theorem turned").1.contains("cancel<br/>="));
    assert!(draw("--theorem commute").1.contains("commute<br/>="));
    assert!(draw("--graph sub").1.contains(">sub<"));

    let (status, _, err) = draw("--theorem false -o b.tex");
    assert!(status == 1 && err.contains("not proved") && !folder.path().join("b.tex").exists());
    let (status, _, err) = draw("--theorem missing");
    assert!(status == 2 && err.contains("`turned`, `false`"), "{err}");
}
