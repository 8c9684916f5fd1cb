//! Isomorphism of term graphs, and a hash that agrees with it.
//!
//! The outputs force the image of every edge that they depend on. Only garbage needs a search.

mod colours;
mod garbage;
mod pairing;
mod partition;
mod search;

use std::hash::{Hash, Hasher};

use crate::{EdgeId, Homomorphism, Label, Matching, NodeId, TermGraph};
use pairing::Pairing;

impl<L: Label> TermGraph<L> {
    /// A bijective homomorphism from `self` to `other`, if there is one.
    ///
    /// It is exact. Without garbage it takes linear time. Garbage makes the problem as hard as
    /// graph isomorphism, and is matched by colour refinement and a search, piece by piece. A
    /// choice costs about as much as it changes, so equal pieces and symmetries are cheap.
    pub fn isomorphism(&self, other: &Self) -> Option<Homomorphism<L>> {
        let sizes = |graph: &Self| {
            (graph.node_count(), graph.edge_count(), graph.inputs().len(), graph.outputs().len())
        };
        if sizes(self) != sizes(other) || self.input_sorts() != other.input_sorts() {
            return None;
        }
        let mut pairing = Pairing::new([self, other]);
        if !(pairing.pair_interfaces() && search::pair_garbage(&mut pairing)) {
            return None;
        }
        let [ours, _] = pairing.sides;
        Matching::unchecked(self, other, ours.nodes, ours.edges).ok().map(Homomorphism)
    }
}

/// By [isomorphism](TermGraph::isomorphism).
impl<L: Label> PartialEq for TermGraph<L> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0 || self.isomorphism(other).is_some()
    }
}

impl<L: Label> Eq for TermGraph<L> {}

/// Isomorphic graphs hash alike. It takes linear time.
impl<L: Label> Hash for TermGraph<L> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        // Number the nodes in the order in which a walk up from the interface meets them.
        let producers = self.producers();
        let mut numbers: Vec<NodeId> = vec![NodeId::NONE; self.node_count()];
        let mut met: Vec<NodeId> = Vec::new();
        let mut meet = |node: NodeId, met: &mut Vec<NodeId>, state: &mut H| {
            if numbers[node.index()] == NodeId::NONE {
                numbers[node.index()] = NodeId::new(met.len());
                met.push(node);
            }
            numbers[node.index()].hash(state);
        };
        (self.input_sorts(), self.outputs().len()).hash(state);
        self.inputs().iter().chain(self.outputs()).for_each(|&node| meet(node, &mut met, state));
        let mut reached: Vec<bool> = vec![false; self.edge_count()];
        let mut next: usize = 0;
        while let Some(&node) = met.get(next) {
            next += 1;
            if let Some(edge) = self.edge(producers[node.index()])
                && !std::mem::replace(&mut reached[edge.id().index()], true)
            {
                edge.label().hash(state);
                edge.nodes().for_each(|node| meet(node, &mut met, state));
            }
        }
        let garbage: Vec<EdgeId> =
            (0..self.edge_count()).filter(|&edge| !reached[edge]).map(EdgeId::new).collect();
        if !garbage.is_empty() {
            let name = |node: NodeId| Some(numbers[node.index()]).filter(|&n| n != NodeId::NONE);
            let colours = colours::colours(self, &garbage, name);
            state.write_u64(colours.into_iter().fold(0, u64::wrapping_add));
        }
    }
}
