//! The side of egg and open-hypergraphs.

use std::time::Duration;

use egg::{EGraph, Id, Runner, SimpleScheduler, StopReason, define_language, rewrite};
use open_hypergraphs::category::Arrow;
use open_hypergraphs::lax::OpenHypergraph;
use open_hypergraphs::strict::vec::OpenHypergraph as Strict;

use crate::measure::{Measure, time};

define_language! {
    enum Arithmetic {
        "+" = Add([Id; 2]),
        "-" = Sub([Id; 2]),
        "*" = Mul([Id; 2]),
        Variable(egg::Symbol),
    }
}

/// Saturation only: building the e-graph and extracting a term are not timed.
pub fn egg_chain(n: usize) -> Measure {
    use Arithmetic::{Add, Mul, Sub, Variable};
    let mut graph: EGraph<Arithmetic, ()> = EGraph::default();
    let [y1, start, y3, y4] = ["y1", "t", "y3", "y4"].map(|name| graph.add(Variable(name.into())));
    let root = (0..n).fold(start, |t, _| {
        let sum = graph.add(Add([t, y3]));
        let difference = graph.add(Sub([sum, y3]));
        let product = graph.add(Mul([difference, y4]));
        graph.add(Add([y1, product]))
    });
    graph.rebuild();
    let runner =
        Runner::<Arithmetic, ()>::default().with_egraph(graph).with_scheduler(SimpleScheduler);
    let runner = runner.with_node_limit(usize::MAX).with_time_limit(Duration::MAX);
    let (runner, measure) = time(|| runner.run(&[rewrite!("cancel"; "(- (+ ?a ?b) ?b)" => "?a")]));

    assert!(matches!(runner.stop_reason, Some(StopReason::Saturated)));
    let graph = &runner.egraph;
    let expected =
        (0..n).try_fold(start, |t, _| graph.lookup(Add([y1, graph.lookup(Mul([t, y4]))?])));
    assert_eq!(expected, Some(graph.find(root)));
    measure
}

fn line(edges: usize) -> Strict<(), char> {
    let mut graph: OpenHypergraph<(), char> = OpenHypergraph::empty();
    let input = graph.new_node(());
    let output = (0..edges).fold(input, |node, _| {
        let next = graph.new_node(());
        graph.new_edge('f', (vec![node], vec![next]));
        next
    });
    (graph.sources, graph.targets) = (vec![input], vec![output]);
    graph.to_strict()
}

/// One path of `edges` edges leads from the input to the output, and there is nothing else.
fn check_line(graph: Strict<(), char>, edges: usize) {
    let graph = OpenHypergraph::from_strict(graph);
    let mut next = vec![None; graph.hypergraph.nodes.len()];
    graph
        .hypergraph
        .adjacency
        .iter()
        .for_each(|edge| next[edge.sources[0].0] = Some(edge.targets[0]));
    assert_eq!((graph.hypergraph.edges.len(), next.len()), (edges, edges + 1));
    assert_eq!(
        (0..edges).try_fold(graph.sources[0], |node, _| next[node.0]),
        Some(graph.targets[0])
    );
}

pub fn hypergraphs_compose_two(edges: usize) -> Measure {
    let (first, second) = (line(edges), line(edges));
    let (result, measure) = time(|| first.compose(&second).expect("they compose"));
    check_line(result, 2 * edges);
    measure
}

pub fn hypergraphs_compose_many(boxes: usize) -> Measure {
    let one = line(1);
    let (result, measure) =
        time(|| (0..boxes).fold(line(0), |graph, _| graph.compose(&one).expect("they compose")));
    check_line(result, boxes);
    measure
}
