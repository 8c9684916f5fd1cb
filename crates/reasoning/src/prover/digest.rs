//! Hashes that rule a step out before it is built. A collision costs time, and nothing else.

use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;
use termgraph::{Label, TermGraph};

pub(super) fn hash<T: Hash>(value: T) -> u64 {
    // The high bits of this hasher's product are its best, and sums need all bits to be good.
    let raw = FxBuildHasher.hash_one(value);
    (raw ^ (raw >> 32)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// The labels of a graph, as one bit for each.
#[derive(Clone, Copy, Debug)]
pub(super) struct Labels(u64);

impl Labels {
    pub(super) fn of<L: Label>(graph: &TermGraph<L>) -> Self {
        Self(graph.edges().fold(0, |bits, edge| bits | 1 << (hash(edge.label()) >> 58)))
    }

    pub(super) fn may_include(self, other: Self) -> bool {
        other.0 & !self.0 == 0
    }
}

/// A sum over the edges that have no law, which `≈` neither merges nor drops.
pub(super) fn rigid_weight<L: Label>(graph: &TermGraph<L>) -> u64 {
    let labels = graph.edges().map(|edge| edge.label());
    let rigid = labels.filter(|label| !label.is_copyable() && !label.is_discardable());
    rigid.map(hash).fold(0, u64::wrapping_add)
}

/// A hash of the tree that each node and edge unfolds to. Sharing does not change it.
pub(super) struct Terms {
    pub(super) nodes: Vec<u64>,
    pub(super) edges: Vec<u64>,
}

impl Terms {
    pub(super) fn of<L: Label>(graph: &TermGraph<L>) -> Self {
        Self::on(graph, (1..).map(hash::<u64>))
    }

    /// With these terms for the inputs.
    pub(super) fn on<L: Label>(graph: &TermGraph<L>, inputs: impl Iterator<Item = u64>) -> Self {
        let mut nodes: Vec<u64> = vec![0; graph.node_count()];
        graph.inputs().iter().zip(inputs).for_each(|(node, term)| nodes[node.index()] = term);
        let edges = graph.edges().map(|edge| {
            let arguments = edge.arguments().iter().map(|node| nodes[node.index()]);
            let term = arguments.fold(hash(edge.label()), |term, argument| hash((term, argument)));
            edge.results()
                .iter()
                .zip(0_u64..)
                .for_each(|(n, at)| nodes[n.index()] = hash((at, term)));
            term
        });
        Self { edges: edges.collect(), nodes }
    }
}
