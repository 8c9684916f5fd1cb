//! The files in `tests/released` were printed by the first release. Never print them again.

use tgdpo::formats::Source;
use tgdpo::prelude::*;

use crate::support::{graph, theory};

fn read(name: &str) -> Theory {
    let path = format!("{}/released/{name}", env!("CARGO_MANIFEST_DIR"));
    let theory = Theory::read([Source::open(path).unwrap()]).unwrap();
    assert!(theory.warnings().is_empty(), "{:?}", theory.warnings());
    theory
}

#[test]
fn names_that_became_keywords_and_comments_are_still_names() {
    let [int, two, spaced] = ["Int", "2", "a b"].map(Sort::new);
    let unary = |name: &str| Symbol::new(name, ([int.clone()], [int.clone()]));
    let split = Signature::new([int.clone(), Sort::default()], [two.clone(), spaced]).copyable();
    let expected =
        TermGraph::build([int.clone(), Sort::default(), Sort::default()], |g, [x, _, e]| {
            let x = ["by", "equation", "theorem"]
                .into_iter()
                .try_fold(x, |x, f| g.apply(unary(f), [x]))?;
            let coin = g.apply(Symbol::new("/*", Signature::new(0, 1).discardable()), [])?;
            let [p, q] = g.apply_many(Symbol::new("let", split), [x, coin])?;
            let [] = g.apply_many(Symbol::new("*/\"\\", ([two], 0)), [p])?;
            Ok([q, q, g.apply(Symbol::new("7", Signature::new(0, 1).pure()), [])?, e])
        });
    let theory = read("names.tg");
    assert_eq!(graph(&theory, "by"), expected.unwrap());
    assert_eq!([0, 1, 2].map(|at| theory.graphs()[0].input_name(at).unwrap()), ["by", "v1", "é'"]);
}

#[test]
fn a_graph_with_the_name_of_an_operation_calls_that() {
    let expected = TermGraph::generator(Symbol::new("f", (1, 1))) >> TermGraph::terminator(1);
    assert_eq!(graph(&read("no-outputs.tg"), "f"), expected);
}

#[test]
fn a_step_still_fits_its_context() {
    let steps = read("steps.tg");
    let expected = theory("op add, mul : 2 -> 1; graph g(a, b, c, d) { a + b * d }");
    let middle = TermGraph::identity(1) * TermGraph::terminator(1) * TermGraph::identity(2);
    assert_eq!(graph(&steps, "step_1"), graph(&expected, "g"));
    assert_eq!(
        graph(&steps, "top_1") >> middle >> graph(&steps, "bottom_1"),
        graph(&expected, "g")
    );
}

#[test]
fn circuits_keep_their_gates_and_names() {
    for name in ["half-adder.aag", "half-adder.aig"] {
        let circuit = read(name).graphs()[0].clone();
        let expected = theory(
            "pure op and : 2 -> 1; pure op not : 1 -> 1; pure op false : 0 -> 1;
            graph g(a, b) { let c = and(b, a); (and(not(and(not(b), not(a))), not(c)), c, not(false)) }",
        );
        // The release put the sum's gates in another order, and the binary form sorts arguments.
        let sorted = theory(
            "pure op and : 2 -> 1; pure op not : 1 -> 1; pure op false : 0 -> 1;
            graph g(a, b) { let c = and(b, a); (and(not(c), not(and(not(b), not(a)))), c, not(false)) }",
        );
        assert_eq!(
            *circuit.graph(),
            graph(if name.ends_with("aag") { &expected } else { &sorted }, "g")
        );
        assert_eq!((circuit.input_name(0), circuit.output_name(1)), (Some("a[0]"), Some("carry")));
    }
}
