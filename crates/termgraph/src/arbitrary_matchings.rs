//! Random hypergraphs and matchings, for the law-testing kit.

use category::kit::{Arbitrary, Gen, Generate, below};
use category::{Category, Coequalisers, Coproducts};

use crate::{Dhg, Edge, Label, Matching, Matchings, NodeId, TermGraph};

/// Two different items with one key, if there are such.
fn twins<T: Copy, K: PartialEq>(g: &mut Gen, items: &[T], key: impl Fn(T) -> K) -> Option<[T; 2]> {
    let pairs = (0..items.len()).flat_map(|a| (0..a).map(move |b| [items[a], items[b]]));
    g.choose(&pairs.filter(|&[a, b]| key(a) == key(b)).collect::<Vec<[T; 2]>>()).copied()
}

/// Two parallel matchings, which pick two edges with one label, or two nodes of one sort.
fn two_alike<L: Label>(g: &mut Gen, graph: &Dhg<L>) -> Option<[Matching<L>; 2]> {
    let [a, b] = if bool::arbitrary(g) {
        let edges = twins(g, &graph.edges().collect::<Vec<_>>(), |edge| edge.label())?;
        let source = TermGraph::generator(edges[0].label().clone());
        edges.map(|edge| Matching::new(&source, graph, edge.nodes(), [edge.id()]))
    } else {
        let sort = |node: NodeId| &graph.sorts()[node.index()];
        let nodes = twins(g, &graph.nodes().collect::<Vec<_>>(), sort)?;
        nodes.map(|node| Matching::picking(graph, &[node]))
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

/// A random term graph of up to `most` edges.
fn small<L: Label + Arbitrary>(g: &mut Gen, most: usize) -> Dhg<L> {
    let mut small = Gen::from_size_and_seed(most, below(g, usize::MAX) as u64);
    TermGraph::arbitrary(&mut small).into()
}

impl<L: Label> Matchings<L> {
    /// `f`, and then some nodes and edges identified, which makes cycles and shared results.
    fn squeeze(&self, g: &mut Gen, mut f: Matching<L>) -> Option<Matching<L>> {
        for _ in 0..below(g, 4) {
            if let Some([ours, theirs]) = two_alike(g, f.target()) {
                let quotient = self.coequaliser(&ours, &theirs).ok()?.legs()[0].clone();
                f = self.compose(f, quotient).ok()?;
            }
        }
        Some(f)
    }
}

impl<L: Label + Arbitrary> Generate for Matchings<L> {
    /// A term graph of up to `g.size()` edges, or two copies of a small one, or a quotient of these.
    fn object(&self, g: &mut Gen) -> Dhg<L> {
        let most = if below(g, 4) == 0 { g.size() } else { g.size().min(3) };
        let mut graph: Dhg<L> = small(g, most);
        // With many labels, two edges seldom have the same one, and only such can be identified.
        if graph.edge_count() <= 2 && below(g, 4) == 0 {
            graph = self.coproduct(&graph, &graph).map_or(graph, |twice| twice.apex().clone());
        }
        let identity = self.identity(&graph).ok().filter(|_| below(g, 4) == 0);
        identity.and_then(|f| self.squeeze(g, f)).map_or(graph, |f| f.target().clone())
    }

    /// It guesses a few times, and so may miss a matching that exists.
    fn morphism(&self, g: &mut Gen, a: &Dhg<L>, b: &Dhg<L>) -> Option<Matching<L>> {
        (0..10).find_map(|_| guess(g, a, b))
    }

    /// It mostly adds a graph, and then identifies some nodes and edges.
    fn morphism_from(&self, g: &mut Gen, a: &Dhg<L>) -> Option<Matching<L>> {
        let f = match below(g, 6) {
            0 => self.identity(a).ok()?,
            _ => self.coproduct(a, &self.object(g)).ok()?.legs()[0].clone(),
        };
        self.squeeze(g, f)
    }
}
