//! Term graphs as the free gs-monoidal category.

use quickcheck_macros::quickcheck;
use tgdpo::category::kit::Resemblance;
use tgdpo::prelude::*;
use tgdpo::termgraph::{GraphError, Incidence, MatchingError};

use crate::support::{Kind, Op, Seed, Seeded, for_all};

law_tests!(definition_2_2: gs_monoidal(TermGraphs::<Op>::new()));

#[test]
fn neither_duplicator_nor_terminator_is_natural() {
    let probe = Kit::new().probe(&TermGraphs::<Op>::new());
    assert_eq!(probe.resemblance(), Resemblance::Neither);
    assert!(!probe.duplicator().passed() && probe.to_string().contains("f = "), "{probe}");
}

fn itself() -> Interpretation<Op, TermGraphs<Op>> {
    Interpretation::new(
        TermGraphs::new(),
        |&sort| vec![sort],
        |op: &Op| Some(TermGraph::generator(op.clone())),
    )
}

#[test]
fn decomposing_and_recomposing_gives_the_same_graph() {
    for_all(400, |graph: &TermGraph<Op>, reach| {
        reach.graph(graph);
        assert_eq!(graph.decompose().recompose(), *graph);
        assert_eq!(graph.decompose().interpret(&itself()).as_ref(), Ok(graph));
        assert_eq!(itself().interpret(graph).as_ref(), Ok(graph));
    });
}

#[test]
fn composition_and_tensor_are_colimits_of_matchings() {
    for_all(300, |(f, seed): &(TermGraph<Op>, Seed), reach| {
        let Some(g) = TermGraphs::new().morphism_from(&mut seed.generator(), &f.output_sorts())
        else {
            return;
        };
        reach.graph(f);
        let c = Matchings::new();
        let as_term_graph =
            |glued: Result<Dhg<Op>, GraphError>| TermGraph::from_dhg(&glued.unwrap()).unwrap().0;
        let (output, input) =
            (Matching::picking(f, f.outputs()), Matching::picking(&g, g.inputs()));
        let pushout = c.pushout(&output.unwrap(), &input.unwrap()).unwrap();
        let [p, q] = pushout.legs() else { panic!("two legs") };
        assert_eq!(
            as_term_graph(pushout.apex().with_interface(p.inputs(), q.outputs())),
            f.clone() >> g.clone()
        );
        let sum = c.coproduct(f, &g).unwrap();
        let [p, q] = sum.legs() else { panic!("two legs") };
        let beside =
            sum.apex().with_interface(p.inputs().chain(q.inputs()), p.outputs().chain(q.outputs()));
        assert_eq!(as_term_graph(beside), f.clone() * g);
    });
}

#[test]
fn garbage_removal_and_sharing_finish_their_job() {
    for_all(400, |graph: &TermGraph<Op>, reach| {
        let (swept, shared) =
            (graph.without_garbage(Op::is_discardable), graph.with_sharing(Op::is_copyable));
        reach.case("garbage removed", swept != *graph);
        reach.case("garbage kept", !swept.garbage(|_| true).is_empty());
        reach.case("edges merged", shared != *graph);
        assert!(swept.garbage(Op::is_discardable).is_empty());
        let copyable = shared.edges().filter(|edge| edge.label().is_copyable());
        assert!(itertools::Itertools::all_unique(
            &mut copyable.map(|edge| (edge.label(), edge.arguments()))
        ));
        // As tuples of terms, all three are the same.
        let terms = |graph: &TermGraph<Op>| graph.without_garbage(|_| true).with_sharing(|_| true);
        assert_eq!([terms(&swept), terms(&shared)], [terms(graph), terms(graph)]);
    });
}

#[quickcheck]
fn shrinking_makes_graphs_and_redexes_smaller(
    graph: Seeded<TermGraph<Op>>,
    redex: Seeded<Redex<Op>>,
) -> bool {
    let size =
        |graph: &TermGraph<Op>| (graph.edge_count(), graph.inputs().len() + graph.outputs().len());
    let both = |redex: &Redex<Op>| {
        (size(redex.graph()), size(redex.rule().left()), redex.rule().right().map(size))
    };
    (graph.0.edge_count() == 0 || graph.0.shrink().next().is_some())
        && graph.0.shrink().all(|smaller| size(&smaller) < size(&graph.0))
        && redex.0.shrink().all(|smaller| both(&smaller) < both(&redex.0))
}

#[test]
fn ids_from_another_graph_are_errors() {
    let graph = TermGraph::generator(Op::Pure);
    let (node, edge) = (NodeId::new(usize::MAX), EdgeId::new(7));
    assert!(graph.edge(edge).is_none());
    assert_eq!(graph.with_interface([node], []), Err(GraphError::UnknownNode(node)));
    assert_eq!(Builder::new().apply(Op::Pure, [node]), Err(GraphError::UnknownNode(node)));
    assert_eq!(Builder::<Op>::new().finish([node]), Err(GraphError::UnknownNode(node)));
    assert_eq!(Matching::new(&graph, &graph, graph.nodes(), [edge]), Err(MatchingError::NotAMap));
    assert!(Matching::picking(&graph, &[node]).is_err());
    let incidence = Incidence::new(&graph);
    assert_eq!(
        (incidence.producer(node), incidence.users(node), incidence.users(NodeId::new(2))),
        (None, &[][..], &[][..])
    );
}

#[test]
fn a_wrong_sort_or_count_gives_both_sides() {
    let error = TermGraph::generator(Op::Test).compose(TermGraph::generator(Op::Join)).unwrap_err();
    assert!(error.to_string().ends_with("expected (A, A), found (B)"), "{error}");
    let error = TermGraph::build([Kind::A], |g, [x]| Ok([g.apply(Op::Split, [x])?])).unwrap_err();
    assert_eq!(error.to_string(), "the number of results of `Split`: expected 1, found 2");
}

#[test]
fn a_hypergraph_that_is_no_term_graph_says_why() {
    let [n0, n1] = [0, 1].map(NodeId::new);
    let [e0, e1] = [0, 1].map(EdgeId::new);
    let why = |edges: &[[NodeId; 2]]| {
        let dhg = Dhg::new(
            [Kind::A; 2],
            edges.iter().map(|&[from, to]| (Op::Pure, vec![from], vec![to])),
        );
        TermGraph::from_dhg(&dhg.unwrap()).unwrap_err()
    };
    assert_eq!(why(&[[n0, n1]]), GraphError::NoProducer(n0));
    assert_eq!(why(&[[n0, n1], [n0, n1]]), GraphError::TwoProducers(n1, e0, e1));
    assert_eq!(why(&[[n0, n1], [n1, n0]]), GraphError::Cycle(vec![e0, e1]));
}

#[test]
fn public_types_can_cross_threads() {
    fn check<T: Send + Sync + Clone + std::fmt::Debug>() {}
    check::<(
        TermGraph,
        Matching,
        Builder,
        Rule,
        Redex,
        Step,
        Engine,
        Theory,
        Function<u8>,
        Matrix<f64>,
    )>();
    check::<(
        Interpretation<Symbol, Functions<u8>>,
        tgdpo::dpo::Derivation,
        tgdpo::dpo::Rejection,
        tgdpo::dpo::Span,
    )>();
    check::<(tgdpo::dpo::StepError, tgdpo::formats::ReadError, tgdpo::category::kit::Report)>();
}
