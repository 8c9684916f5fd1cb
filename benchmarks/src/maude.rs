//! Maude's side. On our own workloads, its time is the one that it reports for `reduce`, which leaves out parsing.

use std::fs::{self, File};
use std::process::{Command, Stdio};

use crate::measure::{Measure, time_process};
use crate::workloads::{fibonacci, nest};

pub fn is_installed() -> bool {
    Command::new("maude").arg("--version").output().is_ok()
}

fn reduce(declarations: &str, term: &str, expected: &str) -> Measure {
    let (printed, measure) = run(declarations, &[term]);
    assert!(results(&printed).eq([expected]), "Maude's result is wrong");
    let milliseconds = printed
        .split_once("ms real")
        .and_then(|(before, _)| before.rsplit('(').next()?.parse::<f64>().ok());
    Measure { seconds: milliseconds.expect("Maude reports its time") / 1e3, ..measure }
}

pub fn results(printed: &str) -> impl Iterator<Item = &str> {
    printed.lines().filter_map(|line| line.strip_prefix("result T: "))
}

/// What Maude prints for these terms of the sort `T`, and what the whole process took.
pub fn run(declarations: &str, terms: &[&str]) -> (String, Measure) {
    let reductions: String = terms.iter().map(|term| format!("reduce {term} .\n")).collect();
    let folder = tempfile::tempdir().expect("a temporary folder");
    let (script, printed) = (folder.path().join("work.maude"), folder.path().join("printed"));
    let text = format!(
        "set include BOOL off .\nset show command off .\nfmod WORK is sort T . {declarations} endfm\n{reductions}quit .\n"
    );
    fs::write(&script, text).expect("the script is written");
    // Maude recurses on the depth of a term.
    let mut command = Command::new("sh");
    command
        .args(["-c", "ulimit -s unlimited && exec maude -no-banner -no-wrap -no-advise \"$0\""])
        .arg(script);
    let measure =
        time_process(command.stdin(Stdio::null()).stdout(File::create(&printed).expect("a file")));
    (fs::read_to_string(printed).expect("Maude prints text"), measure)
}

/// Maude parses a deep term in quadratic time, so an equation builds it, under a `hold` that keeps
/// it unreduced. The time of building alone is then taken off.
pub fn chain(n: usize) -> Measure {
    let ending_in = |last: &str| {
        format!(
            "protecting NAT . ops y1 t y3 y4 : -> T . ops add sub mul : T T -> T .
            op hold : T -> T [strat (0)] . op chain : Nat T -> T . vars A B : T . var N : Nat .
            eq chain(s N, hold(A)) = chain(N, hold(add(y1, mul(sub(add(A, y3), y3), y4)))) .
            eq chain(0, hold(A)) = {last} . eq sub(add(A, B), B) = A ."
        )
    };
    let term = format!("chain({n}, hold(t))");
    let expected = format!("{}t{}", "add(y1, mul(".repeat(n), ", y4))".repeat(n));
    let (both, building) =
        (reduce(&ending_in("A"), &term, &expected), reduce(&ending_in("t"), &term, "t"));
    Measure { seconds: both.seconds - building.seconds, ..both }
}

pub fn fib(n: usize) -> Measure {
    let declarations = "op z : -> T . ops s fib : T -> T . op plus : T T -> T . vars X Y : T .
        eq plus(z, Y) = Y . eq plus(s(X), Y) = s(plus(X, Y)) .
        eq fib(z) = z . eq fib(s(z)) = s(z) . eq fib(s(s(X))) = plus(fib(s(X)), fib(X)) .";
    reduce(declarations, &format!("fib({})", nest("s", n, "z")), &nest("s", fibonacci(n), "z"))
}
