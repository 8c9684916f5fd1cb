//! The paper's figures, and the failures that our corrections avoid.

use itertools::Itertools;
use tgdpo::dpo::{Reader, Reason, RuleError, Span, StepError, matchings, normalise};
use tgdpo::prelude::*;
use tgdpo::termgraph::{GraphError, Homomorphism, MatchingError};

use crate::support::{graph, is_pushout, theory};

const FIGURE_1: &str = include_str!("../../cases/figure-1.tg");

fn figure_1() -> Redex {
    let theory = theory(FIGURE_1);
    theory.rules()[0].redexes(&graph(&theory, "main")).exactly_one().ok().unwrap()
}

fn labels(graph: &TermGraph) -> Vec<&str> {
    graph.edges().map(|edge| edge.label().as_str()).collect()
}

fn nodes<const N: usize>(indices: [usize; N]) -> [NodeId; N] {
    indices.map(NodeId::new)
}

#[test]
fn figure_1_rewrites() {
    let step = figure_1().step().unwrap();
    assert_eq!(*step.result(), graph(&theory(FIGURE_1), "expected"));
    assert_eq!(step.gluing().to_string(), "(n0, n1) { hole n2; n2 }");
    assert_eq!((step.host().node_count(), step.host().edge_count()), (7, 2));
    assert!(matches!(TermGraph::from_dhg(step.host()), Err(GraphError::NoProducer(_))));
}

/// Why the pushout of `Χ` and `Ψ`, given by their nodes, is no term graph.
fn fault_of_pushout<const N: usize>(
    host: &Dhg,
    chi: [usize; N],
    right: &Dhg,
    psi: [usize; N],
) -> GraphError {
    let [chi, psi] = [(host, chi), (right, psi)]
        .map(|(graph, images)| Matching::picking(graph, &nodes(images)).unwrap());
    TermGraph::from_dhg(Matchings::new().pushout(&chi, &psi).unwrap().apex()).unwrap_err()
}

#[test]
fn figure_3_gives_a_node_two_producers() {
    let [s, t] = ["s", "t"].map(|name| TermGraph::generator(Symbol::new(name, (0, 1))));
    assert!(matches!(fault_of_pushout(&s, [0], &t, [0]), GraphError::TwoProducers(..)));
}

#[test]
fn figure_4_gives_a_node_two_producers() {
    let [s, t] = ["s", "t"].map(|name| TermGraph::generator(Symbol::new(name, (0, 1))));
    let right = s.clone() * t;
    assert!(matches!(
        fault_of_pushout(&Dhg::bottom(0, 1), [0, 0], &right, [0, 1]),
        GraphError::TwoProducers(..)
    ));
    // A rule never gets there: the only way to merge two outputs is to match a root twice.
    let rule = Rule::new("r", s.clone() * s.clone(), right).unwrap();
    assert_eq!(
        *rule.matches(&s).next().unwrap().unwrap_err().reason(),
        Reason::Identified(EdgeId::new(0))
    );
}

fn span_of(rule: &Rule) -> Span {
    Span::new(
        Homomorphism::from_bottom(rule.left()),
        Homomorphism::from_bottom(rule.right().unwrap()),
    )
    .unwrap()
}

#[test]
fn correction_1_a_match_must_be_convex() {
    for (text, length) in [
        (include_str!("../../cases/not-convex.tg"), 2),
        (include_str!("../../cases/unused-input.tg"), 2),
    ] {
        let theory = theory(text);
        let (rule, main) = (theory.rules()[0].clone().injective(), graph(&theory, "main"));
        let is_not_convex = |why: &tgdpo::dpo::Rejection| matches!(why.reason(), Reason::NotConvex { path, .. } if path.len() == length);
        let rejection = rule.matches(&main).filter_map(Result::err).find(is_not_convex).unwrap();
        // It is injective and nothing dangles, so the paper takes the double pushout.
        let outcome = span_of(&rule).apply(&main, rejection.matching());
        assert!(
            matches!(outcome, Err(StepError::NotATermGraph(GraphError::Cycle(_)))),
            "{outcome:?}"
        );
    }
}

#[test]
fn correction_2_an_inner_node_may_go_to_an_input() {
    let step = figure_1().step().unwrap();
    assert_eq!(step.right().node_count(), step.right().inputs().len(), "R has no inner node");
    assert_eq!(step.psi().node(step.gluing().outputs()[0]), Some(step.right().inputs()[0]));
    let swapped = Matching::new(step.gluing(), step.right(), nodes([1, 0, 0]), []).unwrap();
    assert_eq!(Homomorphism::new(swapped), Err(MatchingError::Interface));
}

#[test]
fn correction_3_the_recipe_for_the_top_part_fails() {
    let redex = figure_1();
    let product = redex.graph().edges().find(|edge| edge.label().as_str() == "mul").unwrap();
    assert!(
        product.arguments().contains(&redex.graph().inputs()[3]),
        "y4 reaches it without touching L"
    );
    assert_eq!(
        redex.context_with_top([product.id()]).unwrap_err(),
        StepError::NotAbove(product.id())
    );

    let theory = theory(
        "op f : 1 -> 1; op g : 2 -> 1; rule r(x) { f(x) } => { x } graph main() { g(f(1), 2) }",
    );
    let redex = theory.rules()[0].redexes(&graph(&theory, "main")).next().unwrap();
    assert_eq!(
        labels(redex.smallest_context().unwrap().top()),
        ["1"],
        "no input reaches a constant"
    );
    assert_eq!(labels(redex.largest_context().unwrap().top()), ["1", "2"]);
}

#[test]
fn correction_4_solid_is_not_injective() {
    let f = TermGraph::generator(Symbol::new("f", (1, 1)));
    let solid = f.clone() >> TermGraph::duplicator(1);
    assert_eq!(
        Rule::new("r", solid.clone(), solid.clone()).unwrap_err(),
        RuleError::RepeatedOutput(0, 1)
    );
    assert_eq!(
        Rule::new("r", TermGraph::identity(1), f.clone()).unwrap_err(),
        RuleError::OutputIsInput(0)
    );

    // In f ; f's upper edge, the reader may hang on either output: two different complements.
    let (phi, a) = (Homomorphism::from_bottom(&solid), f.clone() >> f.clone());
    let m = matchings(&solid, &a).next().unwrap();
    for reader in [1, 2] {
        let label = f.edges().next().unwrap().label().clone();
        let host = Dhg::new(4, [(label, vec![NodeId::new(reader)], vec![NodeId::new(3)])]).unwrap();
        let chi = Matching::new(phi.source(), &host, nodes([0, 1, 2]), []).unwrap();
        let xi = Matching::new(&host, &a, nodes([0, 1, 1, 2]), [EdgeId::new(1)]).unwrap();
        assert!(is_pushout([&phi, &chi, &m, &xi]));
    }
    // Plugging it into a context stays possible.
    let context = tgdpo::dpo::Context::new(0, f.clone(), TermGraph::identity(2)).unwrap();
    assert_eq!(context.plug(&solid), Ok(f >> solid));
}

#[test]
fn a_general_span_can_change_a_kept_value() {
    let theory = theory(
        "op neg : 1 -> 1; rule twice(x) { -(-x) } => { x }
         graph main(x) { let n = -x; (n, -n) } graph wrong(x) { (x, x) }",
    );
    let (rule, main) = (&theory.rules()[0], graph(&theory, "main"));
    let gluing = Dhg::new(3, []).unwrap().with_interface(nodes([0]), nodes([2])).unwrap();
    let leg = |side, images| {
        Homomorphism::new(Matching::new(&gluing, side, nodes(images), []).unwrap()).unwrap()
    };
    let span =
        Span::new(leg(rule.left(), [0, 1, 2]), leg(rule.right().unwrap(), [0, 0, 0])).unwrap();
    let m = matchings(span.left(), &main).next().unwrap();
    assert_eq!(*span.apply(&main, &m).unwrap().result(), graph(&theory, "wrong"));

    // With ⊥ for the gluing graph, the middle node dangles instead.
    assert_eq!(
        span_of(rule).apply(&main, &m).unwrap_err(),
        StepError::DanglingInterface(NodeId::new(1))
    );
    let rejection = Redex::new(rule, &main, m).unwrap_err();
    assert!(
        matches!(rejection.reason(), Reason::Dangling { node, reader: Reader::Output, .. } if node.index() == 1)
    );
    assert_eq!(
        Span::new(leg(rule.right().unwrap(), [0, 0, 0]), leg(rule.left(), [0, 1, 2])).unwrap_err(),
        RuleError::NotInjective
    );
}

#[test]
fn the_plain_loop_stops_at_its_limit() {
    let theory =
        theory("op f : 1 -> 1; rule grow(x) { f(x) } => { f(f(x)) } graph main(x) { f(x) }");
    let (result, stop) = normalise(&graph(&theory, "main"), theory.rules(), 5).unwrap();
    assert_eq!((result.edge_count(), stop), (6, Stop::StepLimit));
}
