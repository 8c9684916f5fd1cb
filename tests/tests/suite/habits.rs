//! What the reader says to the habits of other notations, and to a `;` too many.

use tgdpo::prelude::*;

use crate::support::{graph, theory};

const OPERATIONS: &str = "sort A, B, C; op add, mul, div, and, or : 2 -> 1; op f, g : 1 -> 1; op k : 0 -> 1; op stop : 1 -> 0;\n";

fn assert_advice(text: &str, advice: &str) {
    let error = Theory::parse(&format!("{OPERATIONS}{text}")).unwrap_err();
    assert!(error.help().is_some_and(|help| help.contains(advice)), "{error}");
    assert!(
        !error.message().contains("given 0 wires") && error.position().unwrap().0 == 2,
        "{error}"
    );
}

#[test]
fn block_comments_are_read() {
    let text =
        "/* { \" \n */ graph /**/ main(x /* , y */) { /*/ } */ f(x) /* // */ / x // /*\n } /***/";
    let [commented, plain] =
        [text, "graph main(x) { f(x) / x }"].map(|text| theory(&format!("{OPERATIONS}{text}")));
    assert_eq!(graph(&commented, "main"), graph(&plain, "main"));
    assert_advice("graph main(x) { /* x }", "`*/`");
    assert_advice("/* /* */ */", "do not nest");
}

#[test]
fn habits_in_a_block_are_told_what_to_write() {
    for (bodies, advice) in [
        (&["2.5", "x * 2.5", "f(2.5)"][..], "`pure op \"2.5\" : 0 -> 1;`"),
        (&["x^2", "x ^ y", "x**2", "x²", "f(x)^2"], "`x * x`"),
        (&["2x", "f(2x)", "2 x", "(x)(y)", "x y"], "`2 * x`"),
        (&["2(x + y)"], "`2 * (x + y)`"),
        (&["x(x + y)"], "`x * (…)`"),
        (&["1e5", "0x10", "1_000"], "decimal digits"),
        (&["f x", "g(f x)", "let z = f x; z"], "`f(x)`"),
        (&["f", "(f, x)"], "as in `f(x)`"),
        (
            &["f ; g", "f(x) ; g", "k ; f", "f >> g", "g ∘ f", "g . f", "x |> f", "f ⨾ g"],
            "`g(f(x))`",
        ),
        (&["f ⊗ g", "f(x) ⊗ g(y)", "f * g", "f @ g"], "`(f(x), g(y))`"),
        (&["z = f(x); z", "f(y); z = f(x); z"], "`let z = …;`"),
        (&["y = f(x); y"], "`let y = …;`"),
        (&["(p, q) = (x, y); p"], "`let (p, q) = …;`"),
        (&["z := f(x); z", "z <- f(x); z", "var z = f(x); z"], "`let y = f(x);`"),
        (&["let z: A = f(x); z"], "takes no sort"),
        (&["let p, q = (x, y); p"], "`let (q, r) = f(x);`"),
        (&["let z = f(x) in z"], "ends in `;`"),
        (&["return x;"], "no `return`"),
        (&["f(x) => g(x)", "f(x) -> g(x)", "x ⇒ y"], "its own braces"),
        (&["f(x) = g(x)", "x == y", "f(x) <=> g(x)"], "`equation name"),
        (&["x & y", "!x", "x ∧ y", "x < y"], "call it by name"),
        (&["a[0]", "x.y"], "double quotes"),
    ] {
        for body in bodies {
            assert_advice(&format!("graph main(x, y) {{ {body} }}"), advice);
            assert_advice(&format!("equation e(x, y) {{ x }} = {{ {body} }}"), advice);
        }
    }
}

#[test]
fn habits_in_an_item_are_told_what_to_write() {
    for (items, advice) in [
        (
            &[
                "op h : A * B -> C;",
                "op h : A × B -> C;",
                "op h : A ⊗ B -> C;",
                "op h : A, B -> C;",
                "op h : (A * B) -> C;",
                "op h : A -> B -> C;",
                "op h : A^2 -> C;",
                "op h : C -> A * B;",
                "op h(A, B) -> C;",
                "gen h : 2 -> 1",
            ][..],
            "`op f : (A, B) -> C;`",
        ),
        (
            &[
                "rule r: f(x) -> g(x)",
                "rule r(x): f(x) => g(x)",
                "rule r(x) { f(x) } -> { g(x) }",
                "rule r = f => g",
            ],
            "`rule name(x, y) { left } => { right }`",
        ),
        (
            &["rule r(x) { f(x) => g(x) }", "rule r(x) { f(x) -> g(x) } graph m() { }"],
            "its own braces",
        ),
        (
            &[
                "rule r(x) { f(x) } <=> { g(x) }",
                "rule r(x) { f(x) } ⇔ { g(x) }",
                "rule r(x) { f(x) } = { g(x) }",
                "axiom a(x) { x } = { x }",
            ],
            "`equation",
        ),
        (&["graph main = f ; g", "def main(x) { x }"], "`graph name(x, y) { body }`"),
        (&["graph main(x) { x };"], "no `;` follows"),
        (&["-- a comment", "op h : 1 -> 1; -- a comment"], "`//`"),
        (&["op 2.5 : 0 -> 1;"], "\"2.5\""),
    ] {
        items.iter().for_each(|item| assert_advice(item, advice));
    }
}

#[test]
fn a_last_semicolon_that_drops_the_results_is_warned_of() {
    for (text, columns) in [
        ("rule bad(x, y) { and(x, y); } => { or(x, y); }", &[27, 44][..]),
        ("graph main(x) { let y = f(x); /* y */ }", &[29]),
        ("theorem t(x) { () } = { x; }", &[26]),
        ("rule meant(x, y) { and(x, y); () } => { or(x, y); () }", &[]),
        ("graph main(x) { f(x); stop(x); } graph other(x) { let _ = f(x); } graph none() { }", &[]),
        ("graph main(x) { f(x); x }", &[]),
    ] {
        let theory = theory(&format!("{OPERATIONS}{text}"));
        let found: Vec<usize> = theory.warnings().iter().map(|w| w.position().unwrap().1).collect();
        assert_eq!(found, columns, "{text}");
    }
    let many: String = (0..1000).map(|n| format!("graph g{n}(x) {{ x; }}")).collect();
    assert_eq!(theory(&many).warnings().len(), 21);
}
