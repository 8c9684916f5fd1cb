//! From a node to the edges around it.

use crate::{EdgeId, Label, NodeId, TermGraph};

/// For each node of a term graph, the edge that produces it and the edges that read it.
#[derive(Clone, Debug)]
pub struct Incidence {
    producers: Vec<EdgeId>,
    /// Where each node's users start in `users`, and then their number.
    starts: Vec<u32>,
    users: Vec<EdgeId>,
}

impl Incidence {
    /// Indexes `graph`, in linear time.
    pub fn new<L: Label>(graph: &TermGraph<L>) -> Self {
        let mut starts: Vec<u32> = vec![0; graph.node_count() + 1];
        graph.edges().flat_map(|edge| edge.arguments()).for_each(|node| starts[node.index()] += 1);
        let mut total: u32 = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut users: Vec<EdgeId> = vec![EdgeId::NONE; total as usize];
        for edge in graph.edges().rev() {
            for node in edge.arguments() {
                starts[node.index()] -= 1;
                users[starts[node.index()] as usize] = edge.id();
            }
        }
        Self { producers: graph.producers(), starts, users }
    }

    /// The edge that has `node` as a result. An input has none, nor has a node of no graph.
    pub fn producer(&self, node: NodeId) -> Option<EdgeId> {
        self.producers.get(node.index()).copied().filter(|&edge| edge != EdgeId::NONE)
    }

    /// The edges that have `node` as an argument, in order, once for each time that they read it.
    pub fn users(&self, node: NodeId) -> &[EdgeId] {
        match self.starts.get(node.index()..).and_then(|rest| rest.first_chunk()) {
            Some(&[start, end]) => &self.users[start as usize..end as usize],
            None => &[],
        }
    }
}
