//! Reading and printing `.tg`.

use tgdpo::formats::{ReadErrorKind, Source, WriteError};
use tgdpo::prelude::*;

use crate::support::{Kind, OPS, Op, Seed, for_all, graph, renumbered, shuffled, theory};

fn printed(bytes: impl Into<Vec<u8>>) -> String {
    let theory =
        Theory::read([Source::new("FILE.TG", bytes)]).unwrap_or_else(|error| panic!("{error}"));
    theory.graphs()[0].to_tg().unwrap()
}

#[test]
fn whatever_we_print_reads_back() {
    const NAMES: [&str; 30] = [
        "let", "op", "graph", "rule", "sort", "pure", "_", "", " ", "0", "12", "v1", "v_2", "v",
        "x₁", "α", "x'", "'x", "x′", "é", "e\u{301}", "\u{212b}", "a[0]", "\"", "\\", "a\r\nb",
        "//", "}", "→", "\u{feff}",
    ];
    for_all(500, |(original, seed): &(TermGraph<Op>, Seed), reach| {
        let g = &mut seed.generator();
        let [ops, sorts] = [(); 2].map(|()| shuffled(g, NAMES.len()));
        let is_default = bool::arbitrary(g);
        let sort = |&kind: &Kind| {
            if is_default && kind == Kind::A {
                Sort::default()
            } else {
                Sort::new(NAMES[sorts[kind as usize]])
            }
        };
        let graph = renumbered(original, g).relabel(sort, |op| {
            let (old, name) =
                (op.signature(), NAMES[ops[OPS.iter().position(|other| other == op).unwrap()]]);
            let [from, to]: [Vec<Sort>; 2] =
                [old.arguments(), old.results()].map(|all| all.iter().map(sort).collect());
            let new = Signature::new(from, to);
            let new = if old.is_copyable() { new.copyable() } else { new };
            Some(Symbol::new(name, if old.is_discardable() { new.discardable() } else { new }))
        });
        let graph = graph.unwrap();
        let inputs: Vec<&str> = graph.inputs().iter().map(|_| *g.choose(&NAMES).unwrap()).collect();
        let named = NamedGraph::new(*g.choose(&NAMES).unwrap(), graph)
            .with_input_names(inputs.iter().map(|&name| Some(name.to_owned())));
        reach.graph(original);
        reach.case("an input name twice", !itertools::Itertools::all_unique(&mut inputs.iter()));

        let again = theory(&named.to_tg().unwrap()).graphs()[0].clone();
        assert_eq!((again.name(), again.graph()), (named.name(), named.graph()));
        for (position, name) in
            inputs.iter().enumerate().filter(|(at, name)| !inputs[..*at].contains(name))
        {
            assert_eq!(again.input_name(position), Some(*name));
        }
    });
}

#[test]
fn two_labels_with_one_name_are_not_printed() {
    let [one, two] = [1, 2].map(|arity| TermGraph::generator(Symbol::new("f", (arity, 1))));
    assert!(
        matches!(NamedGraph::new("main", one * two).to_tg(), Err(WriteError::SameName(name)) if name == "f")
    );
    assert!(
        NamedGraph::new("main", TermGraph::generator(Op::Mix))
            .to_tg()
            .unwrap()
            .contains("op Mix : (A, B) -> (B, A);")
    );
}

#[test]
fn ordinary_files_read_as_clean_ones() {
    let clean = "// café\nop sub, mul : 2 -> 1;\nrule r(x) { x - x } => { 0 }\ngraph main(é, x₁, α') { é * x₁ - α' }\n";
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let marked = format!("\u{feff}{clean}");
    let variants: [Vec<u8>; 14] = [
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(clean, u16::to_le_bytes),
        clean.replace('\n', "\r\n").into(),
        clean.replace('\n', "\r").into(),
        clean.replace('\n', "\n\n").into(),
        clean.replace(' ', "\t").into(),
        clean.replace(' ', "\u{a0}").into(),
        clean.trim_end().into(),
        [b"# caf\xe9 \"{\n", clean.as_bytes()].concat(),
        clean.replace("{ é", "{ e\u{301}").into(),
        clean.replace("{ é", "{ \"e\u{301}\"").into(),
        clean
            .replace("->", "→")
            .replace("=>", "⇒")
            .replace('*', "×")
            .replace('-', "−")
            .replace('\'', "′")
            .into(),
    ];
    for (number, variant) in variants.into_iter().enumerate() {
        assert_eq!(printed(variant), printed(clean), "variant {number}");
    }
}

#[test]
fn expressions_mean_what_the_manual_says() {
    let declarations =
        "op add, sub, mul, div : 2 -> 1; op neg : 1 -> 1; op two : 1 -> 2; op k : 0 -> 1;";
    for (short, long) in [
        ("a - b - c * -a / b", "sub(sub(a, b), div(mul(c, neg(a)), b))"),
        ("-a * b", "mul(neg(a), b)"),
        ("add(two(a))", "let (p, q,) = two(a,); p + q"),
        ("((a, ()), (b, (c)))", "(a, b, c,)"),
        ("two(a); k", "let (_, _) = two(a); k()"),
        ("let k = a; let a = k(); (k, a)", "(a, k)"),
        ("", "let () = (); ()"),
    ] {
        let theory = theory(&format!(
            "graph short(a, b, c) {{ {short} }} graph long(a, b, c) {{ {long} }} {declarations}"
        ));
        assert_eq!(graph(&theory, "short"), graph(&theory, "long"), "{short}");
    }
}

#[test]
fn parameters_take_the_sorts_that_their_uses_demand() {
    let theory = theory(
        "sort I; op f : I -> I; op k : () -> I; rule r(x, y, z) { k } => { f(y); x } graph main(a, b) { f(b) }",
    );
    let (named, default) = (Sort::new("I"), Sort::default());
    assert_eq!(
        theory.rules()[0].left().input_sorts(),
        [named.clone(), named.clone(), default.clone()]
    );
    assert_eq!(graph(&theory, "main").input_sorts(), [default, named]);
}

#[test]
fn items_may_be_spread_over_files_and_repeated() {
    let (rules, main) = (
        "rule r(x) { f(x) } => { x } op f : S -> S;",
        "graph main(x) { f(x) } sort S; op f : (S) -> S;",
    );
    let theory =
        Theory::read([rules, main, rules, main].map(|text| Source::new("a.tg", text))).unwrap();
    assert_eq!((theory.operations().len(), theory.rules().len(), theory.graphs().len()), (1, 1, 1));
}

#[test]
fn errors_say_where_and_what() {
    use ReadErrorKind::*;
    let declarations = "sort Int; op twice : Int -> Int; op f : 1 -> 1; op k : 0 -> 2;\r\n";
    for (text, kind, column, words) in [
        ("graph g(é) { twcie(é) }", Undefined, 14, "did you mean `twice`?"),
        ("graph g(value) { valu }", Undefined, 18, "did you mean `value`?"),
        ("graph g(x: int) { x }", Undefined, 12, "did you mean `Int`?"),
        ("grahp g() { }", Syntax, 1, "did you mean `graph`?"),
        ("graph g(x) { x + x }", Undefined, 16, "`op add : 2 -> 1;`"),
        ("graph g(x) { f(x, x) }", Sorts, 14, "`f` takes 1 wire `(_)`, but is given 2 wires"),
        (
            "graph g(x) { twice(f(x)) }",
            Sorts,
            14,
            "takes 1 wire `(Int)`, but is given 1 wire `(_)`",
        ),
        ("graph g() { let a = k; }", Sorts, 17, "1 name, but its expression gives 2 wires"),
        ("graph g(x) { f(x) f(x) }", Syntax, 19, "expected `;`, `}` or an operator, found `f`"),
        ("graph g(x) { f(x }", Syntax, 18, "expected `,`, `)` or an operator"),
        ("graph g(x) { f(x)", Syntax, 12, "never closed"),
        ("graph g(x, x) { }", Conflict, 12, "already a parameter"),
        ("graph g(_) { _ }", Undefined, 14, "no variable or operation `_`"),
        ("graph g() { } graph g(x) { }", Conflict, 21, "already a different graph"),
        ("pure op f : 1 -> 1;", Conflict, 9, "differs from the earlier `op f : 1 -> 1`"),
        ("op g : 1 -> 1", Syntax, 14, "expected `;`, found the end of the file"),
        ("op a[0] : 1 -> 1;", Syntax, 5, "double quotes"),
        ("rule r(x) { (f(x), x) } => { (x, x) }", Rule, 13, "leave that output out"),
        ("rule r(x) { let y = f(x); (y, y) } => { (x, x) }", Rule, 27, "give the node once"),
        (
            "rule r(x) { f(x) } => { k }",
            Rule,
            25,
            "the left side is 1 -> 1, but the right side is 1 -> 2",
        ),
        ("op wide : 4000000000 -> 1;", Limit, 11, "too many wires"),
        ("op wide : 1 -> 99999999999999999999999;", Limit, 16, "too many wires"),
    ] {
        let error = Theory::parse(&format!("{declarations}{text}")).unwrap_err();
        assert_eq!((error.kind(), error.position()), (kind, Some((2, column))), "{error}");
        assert!(error.to_string().contains(words) && error.to_string().contains(text), "{error}");
    }
    let latin_1 = Theory::read([Source::new("a.tg", &b"op caf\xe9 : 1 -> 1;"[..])]).unwrap_err();
    assert_eq!(
        (latin_1.kind(), latin_1.file(), latin_1.position()),
        (Encoding, "a.tg", Some((1, 7)))
    );
}

#[test]
fn what_is_past_a_limit_is_refused_in_a_short_message() {
    let nested = format!("graph g(x) {{ {} }}", "(".repeat(4_000_001));
    let edges = format!("graph g(x) {{ {}x }}", "-".repeat(12_000_001));
    let nodes = format!("op k : 0 -> 1000000; graph g() {{ {} }}", "k;".repeat(17));
    let graphs = "graph g() { }".repeat(500_001);
    for text in [nested, edges, nodes, graphs] {
        let error = Theory::parse(&text).unwrap_err();
        assert!(error.kind() == ReadErrorKind::Limit && error.to_string().len() < 500, "{error}");
    }
}
