//! What a search may spend.

use std::time::Instant;

use termgraph::{Label, TermGraph};

use super::Obstacle;

/// This many tries at a match cost as much as one step.
const TRIES_PER_STEP: u64 = 16;

/// A graph costs as much memory as this many edges, before it has any.
const OVERHEAD: usize = 16;

/// Reading the clock costs about as much as a try.
const TRIES_PER_LOOK: u64 = 64;

#[derive(Clone, Copy, Debug)]
pub(super) struct Budget {
    /// In tries.
    spent: u64,
    most: u64,
    next_look: u64,
    edges_left: usize,
    deadline: Option<Instant>,
}

impl Budget {
    pub(super) fn new(steps: u64, edges: usize, deadline: Option<Instant>) -> Self {
        let most = steps.saturating_mul(TRIES_PER_STEP);
        Self { spent: 0, most, next_look: 0, edges_left: edges, deadline }
    }

    pub(super) fn spent(&self) -> u64 {
        self.spent
    }

    /// Pays for one pass over `graph`: a try at matching it, or an index of it.
    pub(super) fn look_at<L: Label>(&mut self, graph: &TermGraph<L>) -> Result<(), Obstacle> {
        self.spend(1 + size(graph) as u64 / 16)
    }

    /// Pays for a step from `graph` that puts `side` in.
    pub(super) fn step<L: Label>(
        &mut self,
        graph: &TermGraph<L>,
        side: &TermGraph<L>,
    ) -> Result<(), Obstacle> {
        let edges = size(graph) + size(side) + OVERHEAD;
        self.edges_left = self.edges_left.checked_sub(edges).ok_or(Obstacle::EdgeLimit)?;
        // A step in a large graph takes long enough to look at the clock after each.
        self.next_look = self.next_look.saturating_sub(edges as u64);
        self.spend(TRIES_PER_STEP)
    }

    fn spend(&mut self, tries: u64) -> Result<(), Obstacle> {
        self.spent += tries;
        if self.spent >= self.next_look {
            self.next_look = self.spent + TRIES_PER_LOOK;
            if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
                return Err(Obstacle::TimeLimit);
            }
        }
        if self.spent > self.most { Err(Obstacle::StepLimit) } else { Ok(()) }
    }
}

/// The edges, or what wide edges and interfaces amount to.
fn size<L: Label>(graph: &TermGraph<L>) -> usize {
    let ports: usize = graph.edges().map(|edge| edge.arguments().len()).sum();
    graph.edge_count().max((ports + graph.node_count() + graph.outputs().len()) / 4)
}
