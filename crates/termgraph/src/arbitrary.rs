//! Random term graphs over the user's labels, and smaller versions of a given one.

use category::kit::{Arbitrary, Gen, Generate, below};

use crate::{Builder, EdgeId, Label, NodeId, TermGraph, TermGraphs};

/// How many labels to draw in search of one that produces a given sort.
const DRAWS: usize = 40;

/// Grows a graph at random.
struct Grower<'a, L: Label> {
    g: &'a mut Gen,
    builder: Builder<L>,
    /// Whether a node that is lacking may be added as an input.
    open: bool,
}

impl<L: Label + Arbitrary> Grower<'_, L> {
    /// A node of this sort. Recent ones are likelier, which makes the graphs deep.
    fn node(&mut self, sort: &L::Sort) -> Option<NodeId> {
        let sorts = self.builder.sorts();
        let nodes: Vec<usize> = (0..sorts.len()).filter(|&node| sorts[node] == *sort).collect();
        if self.open && (nodes.is_empty() || below(self.g, 5) == 0) {
            return Some(self.builder.input(sort.clone()));
        }
        let skipped = if bool::arbitrary(self.g) { nodes.len().saturating_sub(2) } else { 0 };
        self.g.choose(&nodes[skipped..]).map(|&node| NodeId::new(node))
    }

    fn edge(&mut self) -> Option<()> {
        let label = L::arbitrary(self.g);
        let signature = label.signature();
        let arguments: Option<Vec<NodeId>> =
            signature.arguments().iter().map(|sort| self.node(sort)).collect();
        self.builder.add_edge(label, &arguments?).ok().map(drop)
    }

    fn edges(&mut self) {
        // Quickcheck's default size of 100 would make most semantics too slow.
        let most = self.g.size().min(8 + self.g.size() / 10);
        (0..below(self.g, most + 1)).for_each(|_| _ = self.edge());
    }

    fn output(&mut self, sort: &L::Sort) -> Option<NodeId> {
        (0..DRAWS).find_map(|_| {
            self.node(sort).or_else(|| {
                // Only a label that leads somewhere new is worth an edge.
                let before = self.builder.clone();
                self.edge()?;
                let (old, new) = self.builder.sorts().split_at(before.sorts().len());
                if new.iter().all(|sort| old.contains(sort)) {
                    self.builder = before;
                }
                None
            })
        })
    }
}

fn sorts<L: Label + Arbitrary>(g: &mut Gen, most: usize) -> Vec<L::Sort> {
    let sort = |g: &mut Gen| {
        let signature = L::arbitrary(g).signature();
        g.choose(&[signature.arguments(), signature.results()].concat()).cloned()
    };
    (0..below(g, most + 1)).filter_map(|_| sort(g)).collect()
}

/// `usual` seven times in eight, and otherwise `wide`.
fn mostly(g: &mut Gen, usual: usize, wide: usize) -> usize {
    if below(g, 8) == 0 { wide } else { usual }
}

/// Graphs with sharing, garbage, unused inputs, repeated outputs and empty interfaces, over the
/// labels that `L` draws. They have up to `8 + size / 10` edges and six outputs. Shrinking drops an
/// edge, an output or an unused input.
impl<L: Label + Arbitrary> Arbitrary for TermGraph<L> {
    fn arbitrary(g: &mut Gen) -> Self {
        let mut builder: Builder<L> = Builder::new();
        let early = mostly(g, 1, 2);
        sorts::<L>(g, early).into_iter().for_each(|sort| _ = builder.input(sort));
        let mut grower = Grower { g, builder, open: true };
        grower.edges();
        let Grower { g, mut builder, .. } = grower;
        let (late, outputs) = (mostly(g, 0, 1), mostly(g, 3, 6));
        sorts::<L>(g, late).into_iter().for_each(|sort| _ = builder.input(sort));
        let count = builder.sorts().len();
        let output = |g: &mut Gen| NodeId::new(count - 1 - below(g, count).min(below(g, count)));
        let outputs: Vec<NodeId> =
            (0..below(g, outputs + 1).min(outputs * count)).map(|_| output(g)).collect();
        builder.finish(outputs).expect("the outputs exist")
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let edges = self.edges().rev().map(|edge| self.without(Some(edge.id()), None, true));
        let inputs = self.inputs().iter().map(|&input| self.without(None, Some(input), false));
        let outputs = (0..self.outputs().len()).map(|position| {
            let mut graph = self.clone();
            std::sync::Arc::make_mut(&mut graph.0.outputs).remove(position);
            graph
        });
        Box::new(edges.chain(inputs).flatten().chain(outputs).collect::<Vec<Self>>().into_iter())
    }
}

impl<L: Label> TermGraph<L> {
    /// The graph without one edge or input. A node that is then lacking is replaced by an earlier
    /// one of its sort, or else, if `open`, by a new input.
    fn without(&self, edge: Option<EdgeId>, input: Option<NodeId>, open: bool) -> Option<Self> {
        let mut builder: Builder<L> = Builder::new();
        let mut images: Vec<Option<NodeId>> = vec![None; self.node_count()];
        for &node in self.inputs().iter().filter(|&&node| Some(node) != input) {
            images[node.index()] = Some(builder.input(self.sorts()[node.index()].clone()));
        }
        let find = |builder: &mut Builder<L>, images: &mut [Option<NodeId>], nodes: &[NodeId]| {
            let image = |node: &NodeId| {
                let sort = &self.sorts()[node.index()];
                let earlier = || builder.sorts().iter().rposition(|other| other == sort);
                let found = images[node.index()].or_else(|| earlier().map(NodeId::new));
                images[node.index()] = found.or_else(|| open.then(|| builder.input(sort.clone())));
                images[node.index()]
            };
            nodes.iter().map(image).collect::<Option<Vec<NodeId>>>()
        };
        for kept in self.edges().filter(|kept| Some(kept.id()) != edge) {
            let arguments = find(&mut builder, &mut images, kept.arguments())?;
            let results = builder.add_edge(kept.label().clone(), &arguments).ok()?;
            kept.results()
                .iter()
                .zip(results)
                .for_each(|(old, &new)| images[old.index()] = Some(new));
        }
        let outputs = find(&mut builder, &mut images, self.outputs())?;
        builder.finish(outputs).ok()
    }
}

/// Up to `g.size()` wires, of the sorts in the signatures of the labels that `L` draws.
impl<L: Label + Arbitrary> Generate for TermGraphs<L> {
    fn object(&self, g: &mut Gen) -> Vec<L::Sort> {
        sorts::<L>(g, g.size())
    }

    fn morphism(&self, g: &mut Gen, a: &Vec<L::Sort>, b: &Vec<L::Sort>) -> Option<TermGraph<L>> {
        let mut grower = Grower { g, builder: Builder::new(), open: false };
        a.iter().for_each(|sort| _ = grower.builder.input(sort.clone()));
        grower.edges();
        let outputs: Option<Vec<NodeId>> = b.iter().map(|sort| grower.output(sort)).collect();
        grower.builder.finish(outputs?).ok()
    }

    fn shrink(&self, f: &TermGraph<L>) -> Vec<TermGraph<L>> {
        f.edges().rev().filter_map(|edge| f.without(Some(edge.id()), None, false)).collect()
    }
}
