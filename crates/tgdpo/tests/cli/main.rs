//! The command `tgr`, as a user runs it.

mod analysis;
mod discover;
#[cfg(unix)]
mod files;
mod optimise;
mod sharing;
mod theorems;

use std::fs;
use std::io::{Read, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use tgdpo::prelude::*;

const FIGURE_1: &str = "op add, sub, mul : 2 -> 1; rule cancel(x1, x2) { (x1 + x2) - x2 } => { x1 }
    graph main(y1, y2, y3, y4) { y1 + ((y2 + y3) - y3) * y4 }";
const GROW: &str = "op f : 1 -> 1; rule grow(x) { f(x) } => { f(f(x)) } graph only(x) { f(x) }";

fn command(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tgr"));
    command.args(arguments.split(' ')).current_dir(folder);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// The status, standard output and standard error.
fn finish(command: &mut Command, input: &str) -> (i32, String, String) {
    let mut child = command.spawn().unwrap();
    // A command that refuses its arguments never reads its input.
    _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(!err.contains('\x1b'), "colour or progress off a terminal: {err}");
    (output.status.code().unwrap(), out, err)
}

fn tgr(arguments: &str, input: &str) -> (i32, String, String) {
    finish(&mut command(Path::new("."), arguments), input)
}

fn graph(text: &str, name: &str) -> TermGraph {
    Theory::parse(text).unwrap().graph(name).unwrap().graph().clone()
}

#[test]
fn rewrite_explains_and_verifies_figure_1() {
    let (status, out, err) = tgr("rewrite - --explain --verify", FIGURE_1);
    assert_eq!(
        (status, graph(&out, "main")),
        (0, graph("op add, mul : 2 -> 1; graph g(a, b, c, d) { a + b * d }", "g"))
    );
    assert!(out.contains("graph main(y1, y2, y3, y4)") && !out.contains("rule"));
    for part in [
        "rule     cancel: (x1, x2) { v2 = add(x1, x2); v3 = sub(v2, x2); v3 } => (x1, x2) { x1 }",
        "x1 ↦ y2; x2 ↦ y3",
        "top ",
        "bottom ",
        "result ",
        "1 cancel",
        "verified",
    ] {
        assert!(err.contains(part), "{err}");
    }
}

#[test]
fn a_limit_gives_status_1_and_the_graph_so_far() {
    for (flag, edges) in [("--max-steps 4", 5), ("--max-edges 9", 10)] {
        let (status, out, err) = tgr(&format!("rewrite - {flag}"), GROW);
        assert_eq!((status, graph(&out, "only").edge_count()), (1, edges));
        assert!(err.contains(&flag[..11]), "{err}");
    }
    assert_eq!(tgr("rewrite - --max-seconds 0", GROW).0, 1);
    assert_eq!(
        tgr("rewrite - --max-steps 40 --verify", GROW).1,
        tgr("rewrite - --max-steps 40", GROW).1
    );
}

#[test]
fn steps_gives_contexts_and_reasons() {
    let theory = "op add, sub : 2 -> 1; rule cancel(a, b) { (a + b) - b } => { a }
        graph main(x, y) { let s = x + y; ((x + x) - x, s - y, s) }";
    let (status, out, err) = tgr("steps - --context --rejected", theory);
    let middle = TermGraph::identity(1) * TermGraph::terminator(1) * TermGraph::identity(2);
    assert_eq!(
        (status, graph(&out, "top_1") >> middle >> graph(&out, "bottom_1")),
        (0, graph(&out, "step_1"))
    );
    assert!(
        out.contains("// rule cancel\ngraph step_1") && err.contains("it is an output"),
        "{out}{err}"
    );
    assert!(!tgr("steps - --injective", theory).1.contains("step_1"));
}

#[test]
fn equal_ignores_names_order_and_laws() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.tg"), "pure op f : 1 -> 1; graph a(x, y) { (f(x), f(y)) }")
        .unwrap();
    for (body, status) in [("let q = f(v); (f(u), q)", 0), ("(f(v), f(u))", 1)] {
        let other = format!("op f : 1 -> 1; graph b(u, v) {{ {body} }}");
        assert_eq!(finish(&mut command(folder.path(), "equal a.tg -"), &other).0, status);
    }
}

#[test]
fn eval_is_unbounded_and_never_crashes() {
    let theory = "op mul, div : 2 -> 1; graph main(x, y) { (x * x, x / y) }";
    assert_eq!(
        tgr("eval - --in int --at -10000000000,3", theory).1,
        "100000000000000000000, -3333333333\n"
    );
    assert_eq!(
        tgr("eval - --in int --at 1,0", theory),
        (0, "undefined\n".to_owned(), String::new())
    );
    assert_eq!(tgr("eval - --in bool --at 1,true", "aag 3 2 0 1 1\n2\n4\n7\n6 2 4\n").1, "false\n");
    let squares = format!("op mul : 2 -> 1; graph main(x) {{ {} x }}", "let x = x * x;".repeat(60));
    assert!(tgr("eval - --in int --at 2", &squares).2.contains("grew beyond"));
}

#[test]
fn check_never_calls_a_sample_a_proof() {
    assert_eq!(tgr("check - --in int", FIGURE_1).1, "rule cancel: tested on 256 inputs\n");
    let logic = "pure op not : 1 -> 1; rule twice(a) { not(not(a)) } => { a }";
    assert_eq!(tgr("check - --in bool", logic).1, "rule twice: proved\npure op not: proved\n");
    let (status, out, _) =
        tgr("check - --in int", "pure op div : 2 -> 1; rule one(a) { a / a } => { 1 }");
    assert!(
        status == 1
            && out.contains("rule one: refuted at [0]")
            && out.contains("pure op div: refuted"),
        "{out}"
    );
}

#[test]
fn bad_input_gives_status_2_and_says_why() {
    for (arguments, input, words) in [
        ("rewrite missing.tg", "", "missing.tg"),
        ("rewrite -", "graph main(x) { y }", "<stdin>:1:17"),
        ("rewrite -", "", "there is no graph"),
        ("rewrite -", "graph a() { } graph b() { }", "one of `a`, `b`"),
        ("rewrite - -o x.png", FIGURE_1, "the formats are .tg, .aig, .aag"),
        ("rewrite - --max-seconds NaN", FIGURE_1, "a number of seconds"),
        ("eval - --in bool --at 1,1,1,1", FIGURE_1, "`add` has no meaning"),
        ("eval - --in int --at 1", FIGURE_1, "4 inputs, but --at gives 1 value"),
        ("check - --in bool", FIGURE_1, "`add` has no meaning"),
        ("rewrite - -o missing/a.tg", GROW, "there is no folder missing"),
        ("draw - --step 2", FIGURE_1, "has 1 step"),
    ] {
        let (status, out, err) = tgr(arguments, input);
        assert!(status == 2 && out.is_empty() && err.contains(words), "{arguments}: {err}");
    }
}

#[test]
fn draw_needs_graphviz_only_for_layout() {
    let folder = tempfile::tempdir().unwrap();
    let without_graphviz =
        |arguments, input| finish(command(folder.path(), arguments).env("PATH", ""), input);
    assert!(without_graphviz("draw - --step 1", FIGURE_1).1.contains("cluster_h"));
    assert!(
        without_graphviz("draw - -o a.svg", FIGURE_1).2.contains("install the package `graphviz`")
    );
    let large = format!("op f : 1 -> 1; graph main(x) {{ {} }}", "f(x);".repeat(2000));
    assert!(without_graphviz("draw - -o a.svg", &large).2.contains("too large to lay out"));
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[test]
fn a_file_is_replaced_only_by_a_complete_one() {
    let folder = tempfile::tempdir().unwrap();
    let (file, circuit) = (folder.path().join("a.tg"), folder.path().join("a.AAG"));
    fs::write(&file, FIGURE_1).unwrap();
    fs::write(&circuit, "precious").unwrap();
    let (status, _, err) = finish(&mut command(folder.path(), "rewrite a.tg -o a.AAG"), "");
    assert!(status == 2 && err.contains("`add`, `mul`"), "{err}");
    assert_eq!(fs::read_to_string(&circuit).unwrap(), "precious");
    assert_eq!(finish(&mut command(folder.path(), "rewrite a.tg -o a.tg"), "").0, 0);
    assert_eq!(graph(&fs::read_to_string(&file).unwrap(), "main").edge_count(), 2);
    assert_eq!(folder.path().read_dir().unwrap().count(), 2);
}

/// A limit on file size makes a write fail halfway, as a full disk does.
#[cfg(unix)]
#[test]
fn a_full_disk_loses_nothing() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.tg"), GROW).unwrap();
    let script = "trap '' XFSZ; ulimit -f 8; exec \"$0\" rewrite a.tg --max-steps 9000 -o a.tg";
    let output = Command::new("sh")
        .args(["-c", script, env!("CARGO_BIN_EXE_tgr")])
        .current_dir(&folder)
        .output()
        .unwrap();
    assert!(
        output.status.code() == Some(2) && output.stderr.starts_with(b"error: cannot write a.tg"),
        "{output:?}"
    );
    assert_eq!(fs::read_to_string(folder.path().join("a.tg")).unwrap(), GROW);
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut child = command(Path::new("."), "rewrite -").spawn().unwrap();
    let long = format!("op f : 1 -> 1; graph main(x) {{ {} }}", "f(x);".repeat(100_000));
    child.stdin.take().unwrap().write_all(long.as_bytes()).unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(
        output.status.success() && !String::from_utf8_lossy(&output.stderr).contains("error"),
        "{output:?}"
    );
}
