//! Random hypergraphs and matchings, for the law-testing kit.

use category::kit::{Arbitrary, Gen, Generate, below};
use category::{Category, Coequalisers, Coproducts};

use crate::{Dhg, Edge, EdgeId, Label, Matching, Matchings, NodeId, TermGraph};

/// Two parallel matchings, which pick a random edge or node, and the first one like it.
fn two_alike<L: Label>(g: &mut Gen, graph: &Dhg<L>) -> Option<[Matching<L>; 2]> {
    let [a, b] = if bool::arbitrary(g) {
        let ours = graph.edge(EdgeId::new(below(g, graph.edge_count())))?;
        let theirs = graph.edges().find(|edge| edge.label() == ours.label())?;
        let source = TermGraph::generator(ours.label().clone());
        [ours, theirs].map(|edge| Matching::new(&source, graph, edge.nodes(), [edge.id()]))
    } else {
        let ours = below(g, graph.node_count());
        let theirs = graph.sorts().iter().position(|sort| *sort == graph.sorts()[ours])?;
        [ours, theirs].map(|node| Matching::picking(graph, &[NodeId::new(node)]))
    };
    Some([a.ok()?, b.ok()?])
}

/// Chooses an image for each edge and node in turn, and never goes back.
fn guess<L: Label>(g: &mut Gen, a: &Dhg<L>, b: &Dhg<L>) -> Option<Matching<L>> {
    let (mut nodes, mut edges) = (vec![NodeId::NONE; a.node_count()], Vec::new());
    for ours in a.edges() {
        let fits = |theirs: &Edge<'_, L>| {
            let mut pairs = ours.nodes().zip(theirs.nodes());
            ours.label() == theirs.label()
                && pairs.all(|(x, y)| [NodeId::NONE, y].contains(&nodes[x.index()]))
        };
        let theirs = *g.choose(&b.edges().filter(fits).collect::<Vec<_>>())?;
        ours.nodes().zip(theirs.nodes()).for_each(|(x, y)| nodes[x.index()] = y);
        edges.push(theirs.id());
    }
    for (image, sort) in
        nodes.iter_mut().zip(a.sorts()).filter(|(image, _)| **image == NodeId::NONE)
    {
        *image = *g.choose(
            &b.nodes().filter(|node| b.sorts()[node.index()] == *sort).collect::<Vec<_>>(),
        )?;
    }
    Matching::new(a, b, nodes, edges).ok()
}

impl<L: Label + Arbitrary> Generate for Matchings<L> {
    fn object(&self, g: &mut Gen) -> Dhg<L> {
        let mut small = Gen::from_size_and_seed(g.size().min(3), below(g, usize::MAX) as u64);
        TermGraph::arbitrary(&mut small).into()
    }

    /// It guesses a few times, and so may miss a matching that exists.
    fn morphism(&self, g: &mut Gen, a: &Dhg<L>, b: &Dhg<L>) -> Option<Matching<L>> {
        (0..10).find_map(|_| guess(g, a, b))
    }

    /// It adds a graph and identifies some nodes and edges, which makes cycles and shared results.
    fn morphism_from(&self, g: &mut Gen, a: &Dhg<L>) -> Option<Matching<L>> {
        let mut f = self.coproduct(a, &self.object(g)).ok()?.legs()[0].clone();
        for _ in 0..below(g, 4) {
            if let Some([ours, theirs]) = two_alike(g, f.target()) {
                f = self
                    .compose(f, self.coequaliser(&ours, &theirs).ok()?.legs()[0].clone())
                    .ok()?;
            }
        }
        Some(f)
    }
}
