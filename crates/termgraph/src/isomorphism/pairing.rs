//! A partial isomorphism, closed under what it forces.

use crate::{EdgeId, Label, NodeId, TermGraph};

/// One graph's half of a pairing: the partner of each node and edge, or `NONE`.
pub(super) struct Side<'a, L: Label> {
    pub(super) graph: &'a TermGraph<L>,
    producers: Vec<EdgeId>,
    pub(super) nodes: Vec<NodeId>,
    pub(super) edges: Vec<EdgeId>,
}

pub(super) struct Pairing<'a, L: Label> {
    pub(super) sides: [Side<'a, L>; 2],
    /// Pairs of nodes whose producers must be paired.
    forced: Vec<[NodeId; 2]>,
}

impl<'a, L: Label> Pairing<'a, L> {
    pub(super) fn new(graphs: [&'a TermGraph<L>; 2]) -> Self {
        let sides = graphs.map(|graph| Side {
            graph,
            producers: graph.producers(),
            nodes: vec![NodeId::NONE; graph.node_count()],
            edges: vec![EdgeId::NONE; graph.edge_count()],
        });
        Self { sides, forced: Vec::new() }
    }

    pub(super) fn pair_interfaces(&mut self) -> bool {
        let [a, b] = [self.sides[0].graph, self.sides[1].graph];
        a.inputs().iter().zip(b.inputs()).for_each(|(&x, &y)| self.set_nodes([x, y]));
        self.forced.extend(a.outputs().iter().zip(b.outputs()).map(|(&x, &y)| [x, y]));
        self.propagate()
    }

    /// Pairs two edges, and all that they depend on.
    pub(super) fn pair(&mut self, edges: [EdgeId; 2]) -> bool {
        self.sides[0].edges[edges[0].index()] == edges[1]
            || self.set_edges(edges) && self.propagate()
    }

    fn set_nodes(&mut self, [x, y]: [NodeId; 2]) {
        self.sides[0].nodes[x.index()] = y;
        self.sides[1].nodes[y.index()] = x;
    }

    fn set_edges(&mut self, [e, f]: [EdgeId; 2]) -> bool {
        let [a, b] = &mut self.sides;
        let (Some(ours), Some(theirs)) = (a.graph.edge(e), b.graph.edge(f)) else { return false };
        let is_free = a.edges[e.index()] == EdgeId::NONE && b.edges[f.index()] == EdgeId::NONE;
        if !is_free || ours.label() != theirs.label() {
            return false;
        }
        (a.edges[e.index()], b.edges[f.index()]) = (f, e);
        ours.results().iter().zip(theirs.results()).for_each(|(&x, &y)| self.set_nodes([x, y]));
        self.forced.extend(ours.arguments().iter().zip(theirs.arguments()).map(|(&x, &y)| [x, y]));
        true
    }

    fn propagate(&mut self) -> bool {
        while let Some([x, y]) = self.forced.pop() {
            let [a, b] = &self.sides;
            if a.nodes[x.index()] == NodeId::NONE {
                self.set_edges([a.producers[x.index()], b.producers[y.index()]]);
            }
            if self.sides[0].nodes[x.index()] != y {
                return false;
            }
        }
        true
    }
}
