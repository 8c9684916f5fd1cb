//! The benchmark theories, at any size.

const CANCEL: &str = "op add, sub, mul : 2 -> 1;\nrule cancel(a, b) { (a + b) - b } => { a }\n";
const TWICE: &str = "op f, neg : 1 -> 1;\nrule twice(a) { -(-a) } => { a }\n";
const MERGE: &str = "op f : 1 -> 1;\nop add : 2 -> 1;\n\
    rule merge(x) { (f(x), f(x)) } => { let y = f(x); (y, y) }\n";
const PACK: &str = "op f : 1 -> 1;\nop f2 : 2 -> 2;\n\
    rule pack(a, b) { (f(a), f(b)) } => { f2(a, b) }\n";
const PEANO: &str = "pure op z : 0 -> 1;\npure op s, fib : 1 -> 1;\npure op plus : 2 -> 1;\n\
    rule plus_z(y) { plus(z, y) } => { y }\n\
    rule plus_s(x, y) { plus(s(x), y) } => { s(plus(x, y)) }\n\
    rule fib_0() { fib(z) } => { z }\n\
    rule fib_1() { fib(s(z)) } => { s(z) }\n\
    rule fib_n(x) { fib(s(s(x))) } => { plus(fib(s(x)), fib(x)) }\n";

/// A graph `main` in which each of `lines` stands `n` times in a row.
fn graph(parameters: &str, lines: &[&str], n: usize, result: &str) -> String {
    let body: String = lines.iter().map(|line| format!("    {line}\n").repeat(n)).collect();
    format!("graph main({parameters}) {{\n{body}    {result}\n}}\n")
}

pub fn nest(operation: &str, n: usize, innermost: &str) -> String {
    format!("{}{innermost}{}", format!("{operation}(").repeat(n), ")".repeat(n))
}

pub fn fibonacci(n: usize) -> usize {
    (0..n).fold((0, 1), |(a, b), _| (b, a + b)).0
}

/// The workload's rules, its graph, and the normal form of that.
fn parts(name: &str, n: usize) -> (&'static str, String, String) {
    let both = |rules, parameters, before: &[&str], after: &[&str], result| {
        (rules, graph(parameters, before, n, result), graph(parameters, after, n, result))
    };
    match name {
        "chain" => both(
            CANCEL,
            "y1, t, y3, y4",
            &["let t = y1 + ((t + y3) - y3) * y4;"],
            &["let t = y1 + t * y4;"],
            "t",
        ),
        "cascade" => both(CANCEL, "t, y", &["let t = t + y;", "let t = t - y;"], &[], "t"),
        "negs" => both(TWICE, "t", &["let t = f(neg(neg(t)));"], &["let t = f(t);"], "t"),
        "lanes" => both(
            PACK,
            "p, q",
            &["let p = f(p);", "let q = f(q);"],
            &["let (p, q) = f2(p, q);"],
            "(p, q)",
        ),
        // One lane has no redex at all, but quadratically many matchings.
        "lane" => both(PACK, "p", &["let p = f(p);"], &["let p = f(p);"], "p"),
        "hub" => {
            let shared =
                graph("x, t", &["let t = t + y;"], n, "t").replacen('{', "{ let y = f(x);", 1);
            (MERGE, graph("x, t", &["let t = t + f(x);"], n, "t"), shared)
        }
        "nested" => (
            TWICE,
            graph("t", &[], 0, &nest("neg", n, "t")),
            graph("t", &[], 0, &nest("neg", n % 2, "t")),
        ),
        "fib" => {
            let call = format!("fib({})", nest("s", n, "z"));
            (PEANO, graph("", &[], 0, &call), graph("", &[], 0, &nest("s", fibonacci(n), "z")))
        }
        _ => panic!("there is no workload `{name}`"),
    }
}

pub fn theory(name: &str, n: usize) -> String {
    let (rules, graph, _) = parts(name, n);
    rules.to_owned() + &graph
}

/// The normal forms. The two lanes may be packed either way round.
pub fn expected(name: &str, n: usize) -> impl Iterator<Item = String> {
    let (rules, _, graph) = parts(name, n);
    let mirrored =
        (name == "lanes").then(|| graph.replace("(p, q) = f2(p, q)", "(q, p) = f2(q, p)"));
    [graph].into_iter().chain(mirrored).map(move |graph| rules.to_owned() + &graph)
}
