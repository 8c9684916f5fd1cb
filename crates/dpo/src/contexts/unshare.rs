//! Giving a match its own copy of each edge that stays or is matched twice.

use itertools::Itertools;
use termgraph::{Builder, EdgeId, Label, Matching, NodeId, TermGraph};

use crate::{Redex, StepError};

/// The paper's `A` and `M1`: here the match satisfies the plain gluing condition.
#[derive(Clone, Debug)]
pub(crate) struct Unshared<L: Label> {
    pub(crate) graph: TermGraph<L>,
    pub(crate) matching: Matching<L>,
    /// For each edge, the one in the redex's graph that it is, or is a copy of.
    pub(crate) origins: Vec<EdgeId>,
}

/// The images of `nodes`, which all have one.
pub(crate) fn images(map: &[NodeId], nodes: &[NodeId]) -> Vec<NodeId> {
    nodes.iter().map(|node| map[node.index()]).collect()
}

/// Records that `nodes` go to `to`.
pub(crate) fn assign(map: &mut [NodeId], nodes: &[NodeId], to: &[NodeId]) {
    nodes.iter().zip(to).for_each(|(node, &image)| map[node.index()] = image);
}

/// A map that sends each node of `graph` to a node of no graph.
pub(crate) fn unassigned<L: Label>(graph: &TermGraph<L>) -> Vec<NodeId> {
    vec![NodeId::new(usize::MAX); graph.node_count()]
}

impl<L: Label> Redex<L> {
    pub(crate) fn unshare(&self) -> Result<Unshared<L>, StepError> {
        let (left, graph, m) = (self.rule.left(), &self.graph, &self.matching);
        if self.deleted.len() == left.edge_count() {
            let origins = graph.edges().map(|edge| edge.id()).collect();
            return Ok(Unshared { graph: graph.clone(), matching: m.clone(), origins });
        }
        let mut builder: Builder<L> = Builder::new();
        let matched: Vec<NodeId> = m.nodes().collect();
        let (mut nodes, mut own) = (unassigned(graph), unassigned(left));
        let mut is_input: Vec<bool> = vec![false; left.node_count()];
        left.inputs().iter().for_each(|node| is_input[node.index()] = true);
        for input in graph.inputs() {
            nodes[input.index()] = builder.input(graph.sorts()[input.index()].clone());
        }
        let mut copies = m.edges().zip(left.edges()).sorted_by_key(|(image, _)| *image).peekable();
        let mut origins: Vec<EdgeId> = Vec::new();
        let mut own_edges: Vec<EdgeId> = m.edges().collect();
        for edge in graph.edges() {
            let stays = !self.deleted.contains(&edge.id());
            if stays {
                let results =
                    builder.add_edge(edge.label().clone(), &images(&nodes, edge.arguments()))?;
                assign(&mut nodes, edge.results(), results);
                origins.push(edge.id());
            }
            while let Some((_, copy)) = copies.next_if(|(image, _)| *image == edge.id()) {
                for input in copy.arguments().iter().filter(|node| is_input[node.index()]) {
                    own[input.index()] = nodes[matched[input.index()].index()];
                }
                let results =
                    builder.add_edge(edge.label().clone(), &images(&own, copy.arguments()))?;
                assign(&mut own, copy.results(), results);
                if !stays {
                    assign(&mut nodes, edge.results(), results);
                }
                own_edges[copy.id().index()] = EdgeId::new(origins.len());
                origins.push(edge.id());
            }
        }
        assign(&mut own, left.inputs(), &images(&nodes, &images(&matched, left.inputs())));
        let graph = builder.finish(images(&nodes, graph.outputs()))?;
        Ok(Unshared { matching: Matching::new(left, &graph, own, own_edges)?, graph, origins })
    }
}
