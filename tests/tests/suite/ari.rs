//! Term rewriting systems in ARI's format.

use tgdpo::formats::{ReadErrorKind, Source};
use tgdpo::prelude::*;
use tgdpo::reasoning::Subject;

use crate::overlapping::{SYMBOLS, term};
use crate::support::{Seed, for_all, theory};

const PLUS: &str = "; Peano's addition (\n(format TRS)\n(fun |0| 0)\n(fun s 1)\n(fun + 2)\n\
    (rule (+ 0 y) y) ; the base\n(rule (+ (s x) |y|) (s (+ x y)))\n";

fn read(bytes: impl Into<Vec<u8>>) -> Result<Theory, tgdpo::formats::ReadError> {
    Theory::read([Source::new("a.ARI", bytes)])
}

fn sides(theory: &Theory) -> Vec<(TermGraph, TermGraph)> {
    theory.rules().iter().map(|rule| (rule.left().clone(), rule.right().unwrap().clone())).collect()
}

#[test]
fn symbols_are_pure_operations_and_rules_are_rules() {
    let expected = theory(
        r#"pure op s : 1 -> 1; pure op "+" : 2 -> 1;
        rule p(y) { "+"(0, y) } => { y } rule q(x, y) { "+"(s(x), y) } => { s("+"(x, y)) }"#,
    );
    let utf16 = format!("\u{feff}{PLUS}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let saved = ["\n", "\r\n", "\r"].map(|end| PLUS.replace('\n', end).into_bytes());
    let others =
        [utf16, [b"; \xe9\n", PLUS.as_bytes()].concat(), PLUS.replace(' ', "\u{a0}").into()];
    for bytes in saved.into_iter().chain(others) {
        let found = read(bytes).unwrap();
        assert_eq!((sides(&found), found.subject()), (sides(&expected), Subject::Terms));
    }
    assert_eq!((theory(PLUS).subject(), expected.subject()), (Subject::Terms, Subject::Graphs));
}

#[test]
fn files_mix_and_number_their_rules_on() {
    let graph = r#"graph main() { "+"(s(0), s(0)) } graph two() { s(s(0)) }"#;
    let more = "(format TRS) (fun s 1) (fun p 1) (rule (p (s x)) x)";
    let files = [("a.ari", PLUS), ("b.tg", graph), ("c.ari", more)];
    let theory = Theory::read(files.map(|(name, text)| Source::new(name, text))).unwrap();
    assert!(theory.rules().iter().map(Rule::name).eq(["rule_1", "rule_2", "rule_3"]));
    let normal = tgdpo::dpo::normalise(theory.graphs()[0].graph(), theory.rules(), 10).unwrap().0;
    assert_eq!(normal, *theory.graphs()[1].graph());
}

#[test]
fn each_fault_has_a_kind_a_place_and_a_reason() {
    use ReadErrorKind::*;
    let whole = [
        ("", Syntax, 1, "expected `(format TRS)` first"),
        ("(VAR x) (RULES f(x) -> x)", Syntax, 2, "older COPS"),
        ("(format CTRS oriented)", Unsupported, 9, "`CTRS`"),
        ("(format TRS :number 2)", Unsupported, 13, "`:number`"),
    ];
    let second_line = [
        ("(rul a b)", Syntax, 2, "did you mean `rule`?"),
        ("(rule a b))", Syntax, 11, "found `)`"),
        ("(rule (f a) a", Syntax, 1, "never closed"),
        ("(rule a)", Syntax, 8, "expected a term"),
        ("(rule a b a)", Syntax, 11, "`)` to end this `rule`"),
        ("(rule () a)", Syntax, 8, "expected a symbol"),
        ("(rule |a b)", Syntax, 7, "not closed"),
        ("(rule a \0)", Syntax, 9, "control character"),
        ("(rule a b :cost 0)", Unsupported, 11, "`:cost`"),
        ("(rule (f a b) a)", Sorts, 8, "`f` takes 1 argument, but gets 2"),
        ("(rule a f)", Sorts, 9, "but gets 0"),
        ("(rule (ff x) x)", Undefined, 8, "did you mean `f`?"),
        ("(rule x a)", Rule, 7, "cannot be the variable `x`"),
        ("(rule (f x) y)", Rule, 13, "`y` is not on the left"),
        ("(fun f 2)", Conflict, 6, "arity 1"),
        ("(fun k -1)", Syntax, 8, "number of its arguments"),
        ("(fun k 99999999999999999999999)", Limit, 8, "too many arguments"),
    ];
    let whole = whole.map(|(text, kind, at, part)| (text.to_owned(), kind, (1, at), part));
    let second = second_line
        .map(|(text, kind, at, part)| (format!("{SYMBOLS}\n{text}"), kind, (2, at), part));
    for (text, kind, position, part) in whole.into_iter().chain(second) {
        let error = read(text).unwrap_err();
        assert_eq!((error.kind(), error.position()), (kind, Some(position)), "{error}");
        assert!(error.to_string().contains(part), "{error}");
    }
    assert_eq!(read(*b"(format TRS) (fun \xe9 0)").unwrap_err().kind(), Encoding);
}

#[test]
fn a_damaged_file_is_read_or_refused() {
    for_all(2000, |seed: &Seed, reach| {
        let g = &mut seed.generator();
        let mut bytes =
            format!("{SYMBOLS} (rule (g x {}) x)", term(g, 3, &["x", "y"])).into_bytes();
        let at = below(g, bytes.len());
        match below(g, 3) {
            0 => bytes.truncate(at),
            1 => _ = bytes.remove(at),
            _ => bytes.insert(at, *g.choose(b"()|; x9\xff\n").unwrap()),
        }
        let found = read(bytes);
        assert!(found.as_ref().err().is_none_or(|error| error.position().is_some()));
        reach.case("read", found.is_ok());
        reach.case("refused", found.is_err());
    });
}
