//! Equations, theorems and calls of graphs in `.tg`.

use tgdpo::formats::{ReadErrorKind, Source, TgWriter};
use tgdpo::prelude::*;
use tgdpo::reasoning::{Equation, Proof};

use crate::support::{Op, Seed, for_all, graph, renumbered, shuffled, theory};

const OPERATIONS: &str =
    "op add, mul : 2 -> 1; op f : 1 -> 1; op k : 0 -> 1; sort I; op i : I -> I;";

#[test]
fn a_theorem_has_its_links_and_their_lines() {
    let theory = theory(
        "op f : 1 -> 1; op equation, theorem, by : 1 -> 1;\r
        equation by(x) { f(x) } = { x } rule theorem(by) { equation(by) } => { by(by) }
        theorem equation(x, _) { f(f(x)) }
          = { f(x) } by by, theorem
          = { x } theorem next(x) { x } = { x } by equation equation last() { } = { }",
    );
    let [first, next] = theory.theorems() else { panic!("{theory:?}") };
    let links: Vec<_> = first.links().iter().map(|link| (link.line(), link.by())).collect();
    assert_eq!(links, [(4, Some(&["by".to_owned(), "theorem".to_owned()][..])), (5, None)]);
    assert_eq!((first.first().graph().edge_count(), first.last().edge_count()), (2, 0));
    assert_eq!(next.links()[0].by().unwrap(), ["equation"]);
    assert_eq!(theory.parameters("equation"), [Some("x".to_owned()), None]);
    assert_eq!((theory.equations().len(), theory.rules().len()), (2, 1));
    assert!(theory.equation("by").is_some() && theory.theorem("by").is_none());
}

#[test]
fn an_output_demands_its_sort_of_every_block() {
    let theory = theory(&format!(
        "{OPERATIONS} equation e(x, y, z, w) {{ (x, y, z) }} = {{ (y, z, i(z)) }}
        theorem t(x, y, z) {{ x }} = {{ y }} = {{ i(z) }}"
    ));
    let (named, default) = (Sort::new("I"), Sort::default());
    let all = vec![named; 3];
    assert_eq!(theory.equations()[0].left().input_sorts(), [all.clone(), vec![default]].concat());
    assert_eq!(theory.theorems()[0].first().graph().input_sorts(), all);
}

#[test]
fn a_call_stands_for_a_copy() {
    let graphs = "graph swap(x, y) { (y, x) } graph square(x) { x * x } graph two() { k + k }
        graph f(x) { x } graph 1() { k } graph typed(x) { i(x) } graph drop(x) { f(x); () }";
    for (short, long) in [
        ("add(swap(a, square(b)))", "b * b + a"),
        ("let t = -square(two); (t, two())", "let s = k + k; (-(s * s), k + k)"),
        ("let two = a; two", "a"),
        ("let main = a; main", "a"),
        ("f(1)", "let one = 1; f(one)"),
        ("drop(a); typed(b)", "f(a); i(b)"),
    ] {
        let [short, long] = [format!("{short} }} {graphs}"), format!("{long} }}")].map(|rest| {
            theory(&format!("{OPERATIONS} op neg : 1 -> 1; graph main(a, b) {{ {rest}"))
        });
        assert_eq!(graph(&short, "main"), graph(&long, "main"));
    }
    let files =
        [("a.tg", "graph both(x) { main(x, x) }"), ("b.aag", "aag 3 2 0 1 1\n2\n4\n7\n6 2 4\n")];
    let theory = Theory::read(files.map(|(name, text)| Source::new(name, text))).unwrap();
    assert_eq!(theory.graphs()[0].to_block(), "{ not(and(x, x)) }");
}

#[test]
fn calls_in_any_order_are_composition() {
    for_all(200, |(inner, seed): &(TermGraph<Op>, Seed), reach| {
        let text = NamedGraph::new("inner", inner.clone()).to_tg().unwrap();
        let inner = graph(&theory(&text), "inner");
        let list = |letter: char| {
            (0..inner.inputs().len()).map(|at| format!("{letter}{at},")).collect::<String>()
        };
        let (x, y) = (list('x'), list('y'));
        let items = [
            text,
            format!("graph middle({x}) {{ inner({x}) }}"),
            format!("graph outer({x}{y}) {{ (middle({x}), inner({y})) }}"),
        ];
        let order = shuffled(&mut seed.generator(), 3);
        reach.case("the caller first", order[0] == 2);
        reach
            .case("an input passed on", inner.outputs().iter().any(|n| inner.inputs().contains(n)));
        let theory =
            Theory::read(order.iter().map(|&at| Source::new("a.tg", &*items[at]))).unwrap();
        assert_eq!(graph(&theory, "outer"), inner.clone() * inner);
    });
}

#[test]
fn long_chains_of_calls_need_no_stack() {
    let calls: String = (0..50_000).map(|n| format!("graph g{n}(x) {{ g{}(x) }}", n + 1)).collect();
    let open = theory(&format!("{OPERATIONS} {calls} graph g50000(x) {{ f(x) }}"));
    assert_eq!(graph(&open, "g0").edge_count(), 1);
    let error = Theory::parse(&format!("{calls} graph g50000(x) {{ g0(x) }}")).unwrap_err();
    assert!(error.kind() == ReadErrorKind::Cycle && error.message().len() < 200, "{error}");
}

#[test]
fn calls_that_would_expand_past_a_limit_are_refused() {
    for (first, body, things) in
        [("f(x)", "@(@(x))", "too many edges"), ("x", "(@(x), @(x))", "too many")]
    {
        let doubling =
            |n: usize| format!("graph g{}(x) {{ {} }}", n + 1, body.replace('@', &format!("g{n}")));
        let graphs: String = (0..80).rev().map(doubling).collect();
        let error =
            Theory::parse(&format!("{OPERATIONS} {graphs} graph g0(x) {{ {first} }}")).unwrap_err();
        assert!(
            error.kind() == ReadErrorKind::Limit && error.message().contains(things),
            "{error}"
        );
    }
}

#[test]
fn faulty_statements_say_where_and_what() {
    use ReadErrorKind::*;
    for (text, kind, column, words) in [
        ("graph g(x) { g(x) }", Cycle, 14, "`g` -> `g`"),
        ("graph a() { b } graph b() { c } graph c() { b }", Cycle, 45, "cycle: `b` -> `c` -> `b`"),
        ("graph a(x) { b(x, x) } graph b(x) { x }", Sorts, 14, "`b` takes 1 wire"),
        ("graph a(x) { twise(x) } graph twice(x) { x }", Undefined, 14, "mean `twice`?"),
        ("graph a(x) { x - x } graph sub(x, y) { x }", Undefined, 16, "operations only"),
        ("equation e(x) { x } = { (x, x) }", Sorts, 25, "the right side is 1 -> 2"),
        ("equation e(x) { x } = { x } = { x }", Syntax, 29, "expected `sort`"),
        ("equation e(x) { x } => { x }", Syntax, 21, "`equation name(x, y) { left } = { right }`"),
        ("theorem t(x) { x }", Syntax, 19, "expected `=`"),
        ("theorem t(x) { x } = { x } = { (x, x) }", Sorts, 32, "1 wire, but this one gives 2"),
        ("theorem t(x) { x } = { x } by", Syntax, 30, "expected the name of a rule"),
        ("theorem t(x) { x } = { x } by a, = { x }", Syntax, 34, "expected the name of a rule"),
        ("theorem t() { } = { } by unti equation unit() { } = { }", Undefined, 26, "mean `unit`?"),
        ("theorem t() { } = { } by t", Undefined, 26, "not proved yet"),
        ("theorem t() { } = { } by u theorem u() { } = { }", Undefined, 26, "not proved yet"),
        ("rule t() { k } => { k } equation t() { k } = { k }", Conflict, 34, "different rule"),
        (
            "theorem t() { k } = { k } theorem t() { k } = { f(k) }",
            Conflict,
            35,
            "different theorem",
        ),
    ] {
        let error = Theory::parse(&format!("{OPERATIONS}\n{text}")).unwrap_err();
        assert_eq!((error.kind(), error.position()), (kind, Some((2, column))), "{error}");
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn printed_equations_and_theorems_read_back() {
    const NAMES: [&str; 12] =
        ["add", "sub", "mul", "div", "neg", "a", "b", "v1", "v3", "x1", "let", "0"];
    for_all(500, |(original, seed): &(TermGraph<Op>, Seed), reach| {
        let g = &mut seed.generator();
        let order = shuffled(g, NAMES.len());
        let rename = |op: &Op| {
            let (old, at) =
                (op.signature(), crate::support::OPS.iter().position(|other| other == op)?);
            Some(Symbol::new(NAMES[order[at]], (old.arguments().len(), old.results().len())))
        };
        let left = original.relabel(|_| Sort::default(), rename).unwrap();
        let equation = Equation::new("by", left.clone(), renumbered(&left, g)).unwrap();
        let inputs = left.inputs().iter().map(|_| g.choose(&NAMES).filter(|name| **name != "b"));
        let names = NamedGraph::new("t", left.clone());
        let names = names.with_input_names(
            inputs.map(|name| name.map(|name| name.to_string())).collect::<Vec<_>>(),
        );
        let proof = Proof::new(left.clone()).then(Proof::new(renumbered(&left, g))).unwrap();
        let mut text = Vec::new();
        let mut writer = TgWriter::new(&mut text);
        writer.equation(&equation).and_then(|()| writer.theorem(&names, &proof)).unwrap();
        assert!(writer.equation(&equation).is_err());
        let text = String::from_utf8(text).unwrap();
        reach.graph(original);
        reach.case("an operator", text.contains(" * ") || text.contains(" - "));

        let again = theory(&text);
        assert_eq!(again.equations(), [equation], "{text}");
        assert_eq!(
            [again.theorems()[0].first().graph(), again.theorems()[0].last()],
            [&left; 2],
            "{text}"
        );
        assert!(again.warnings().is_empty(), "{text}");
    });
}

#[test]
fn a_block_is_printed_as_it_was_written() {
    let operations =
        "op add, sub, mul, div : 2 -> 1; op neg : 1 -> 1; op two : 1 -> 2; op k : 0 -> 1;";
    for block in [
        "{ (a - b) - (a - b * -a) }",
        "{ (a / (b * k), -(-a), -(a + b) * 2) }",
        "{ let (v2, _) = two(a); two(v2); () }",
    ] {
        assert_eq!(
            theory(&format!("{operations} graph g(a, b) {block}")).graphs()[0].to_block(),
            block
        );
    }
    let deep = theory(&format!("{operations} graph g(a) {{ {}a }}", "-".repeat(100_000)));
    let again = theory(&format!("{operations} graph g(a) {}", deep.graphs()[0].to_block()));
    assert_eq!(graph(&again, "g"), graph(&deep, "g"));
}
