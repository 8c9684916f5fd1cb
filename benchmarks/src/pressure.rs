//! Small inputs whose shapes invite a blow-up in time or memory, through `tgr`.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};

use crate::measure::{Measure, time_process};

/// `pattern` with each number below `n` for its `#`.
fn each(pattern: &str, n: usize, separator: &str) -> String {
    (0..n).map(|i| pattern.replace('#', &i.to_string())).collect::<Vec<String>>().join(separator)
}

/// The command, its files, and the steps that it must take if it rewrites.
fn case(name: &str, n: usize) -> (&'static str, Vec<String>, Option<usize>) {
    let rewrite = |text: String, steps: usize| ("rewrite", vec![text], Some(steps));
    match name {
        // There is one chain too few, so no match is convex.
        "roots-3" | "roots-4" => {
            let roots = if name == "roots-3" { 3 } else { 4 };
            let (all, lanes) = (each("x#", roots, ","), each("x#", roots - 1, ","));
            let (left, layer) = (each("f(x#)", roots, ","), each("let x# = f(x#);", roots - 1, ""));
            let text = format!(
                "op f : 1 -> 1; op all : {roots} -> {roots}; rule pack({all}) {{ ({left}) }} => {{ all({all}) }}
                 graph main({lanes}) {{ {} ({lanes}) }}",
                layer.repeat(n)
            );
            rewrite(text, 0)
        }
        "wide" => {
            let (results, uses) = (each("y#", n, ","), each("f(y#)", n, ","));
            let text = format!(
                "pure op wide : 1 -> {n}; pure op f : 1 -> 1; rule zero(a) {{ f(a) }} => {{ 0 }}
                 graph main(x) {{ let ({results}) = wide(x); ({uses}) }}"
            );
            rewrite(text, n)
        }
        "outputs" => {
            let side = format!(
                "{{ {} ({}) }}",
                each("let x = f(x); let y# = x;", n, ""),
                each("y#", n, ",")
            );
            let rule = format!("rule scan(x) {side} => {{ scan(x) }}");
            rewrite(format!("op f : 1 -> 1; op scan : 1 -> {n}; {rule} graph main(x) {side}"), 1)
        }
        "rules" => {
            let rules = each("op g# : 1 -> 1; rule r#(x) { f(g#(x)) } => { h(x) }", n, "\n");
            let body = each("let x = f(g#(x));", n, "").repeat(5);
            rewrite(format!("op f, h : 1 -> 1; {rules} graph main(x) {{ {body} x }}"), 5 * n)
        }
        "factorial" => {
            let body = "let k = k + 1; let p = p * k;".repeat(n - 1);
            let text = format!("op add, mul : 2 -> 1; graph main(k, p) {{ {body} p }}");
            ("eval --in int --at 1,1", vec![text], None)
        }
        "garbage" => {
            let rung = "let (a, b, c, d) = (f(x), f(x), a, b); h(c, a); h(c, b); h(d, a); h(d, b);";
            let file = |first: &str, last: &str| {
                let start =
                    "op f : 1 -> 1; op h : 2 -> 0; graph main(x) { let (a, b) = (f(x), f(x));";
                format!("{start} {first} {} {last} x }}", rung.repeat(n))
            };
            ("equal", vec![file("h(x, x);", ""), file("", "h(x, x);")], None)
        }
        _ => panic!("there is no shape `{name}`"),
    }
}

pub fn run(tgr: &Path, name: &str, n: usize) -> Measure {
    let ((words, files, steps), folder) = (case(name, n), tempfile::tempdir().expect("a folder"));
    let (mut command, summary) = (Command::new(tgr), folder.path().join("summary"));
    command.args(words.split(' ')).stdout(Stdio::null());
    for (number, text) in files.iter().enumerate() {
        let path = folder.path().join(format!("{number}.tg"));
        fs::write(&path, text).expect("the input is written");
        command.arg(path);
    }
    let measure = time_process(command.stderr(File::create(&summary).expect("a file")));
    let summary = fs::read_to_string(summary).expect("it is text");
    assert!(
        steps.is_none_or(|steps| summary.contains(&format!("after {steps} step"))),
        "{summary}"
    );
    measure
}
