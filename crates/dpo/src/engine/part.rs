//! The parts of a left side, and how one matches.
//!
//! A node has one producer, so the image of an edge determines all that lies above it. A left side
//! is therefore cut into *parts*: one for each *sink*, an edge whose results it does not use, and
//! one for each unused input. A part matches at an edge in at most one way, by walking up, and
//! never looks at a node's other users.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};
use termgraph::{EdgeId, Incidence, Label, NodeId, TermGraph};

use super::store::Store;

/// What an edge of a left side asks of its image.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Test {
    Kind(u32),
    Shape(u32),
}

/// An edge of a left side.
#[derive(Clone, Debug)]
pub(super) struct PatternEdge {
    pub(super) test: Test,
    pub(super) is_root: bool,
    /// Its image can never be copied. For a computed rule the match may still forbid that.
    pub(super) is_fixed: bool,
    pub(super) arguments: Vec<u32>,
    /// Its results that are no outputs.
    pub(super) private: Vec<u32>,
    /// As in `Kind`.
    pub(super) depth: u32,
    pub(super) watch: u32,
}

/// The edge or node of the left side from which a part hangs.
#[derive(Clone, Copy, Debug)]
pub(super) enum Anchorage {
    Sink(u32),
    Wire(u32),
    /// The one part of an empty left side. It matches at the outputs' pseudo-edge.
    Nothing,
}

/// One move of a match. `edge` and `node` are those of the left side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Move {
    /// Binds an argument, and goes on to its producer, the edge `to`.
    Up {
        edge: u32,
        port: u32,
        node: u32,
        to: u32,
        test: Test,
    },
    Argument {
        edge: u32,
        port: u32,
        node: u32,
    },
    SameArgument {
        edge: u32,
        port: u32,
        node: u32,
    },
    Result {
        edge: u32,
        port: u32,
        node: u32,
    },
    SameResult {
        edge: u32,
        port: u32,
        node: u32,
    },
    /// Refuses at once what must dangle, so that it never waits in the index.
    FewUses {
        node: u32,
        most: u32,
    },
}

/// The images of a left side's nodes and edges. It has room for the largest rule.
#[derive(Clone, Debug, Default)]
pub(super) struct Binding {
    pub(super) nodes: Vec<u32>,
    pub(super) edges: Vec<u32>,
}

#[derive(Clone, Debug)]
pub(super) struct Part {
    pub(super) anchorage: Anchorage,
    pub(super) moves: Vec<Move>,
    /// Its nodes and edges, in an order that depends on its form alone.
    pub(super) nodes: Vec<u32>,
    pub(super) edges: Vec<u32>,
    /// Its sink produces an output, so a path can leave the match there.
    pub(super) exports: bool,
}

impl Part {
    pub(super) fn is_sink(&self) -> bool {
        matches!(self.anchorage, Anchorage::Sink(_))
    }

    pub(super) fn bare(anchorage: Anchorage, nodes: Vec<u32>) -> Self {
        Self { anchorage, moves: Vec::new(), nodes, edges: Vec::new(), exports: false }
    }

    /// Compiles all that `sink` depends on, breadth first, and notes each edge's depth. It leaves
    /// the edges that are `taken` to other parts.
    pub(super) fn above<L: Label>(
        sink: EdgeId,
        (left, incidence): (&TermGraph<L>, &Incidence),
        edges: &mut [PatternEdge],
        taken: &[bool],
    ) -> Self {
        let mut part = Self::bare(Anchorage::Sink(sink.index() as u32), Vec::new());
        let results = left.edge(sink).map_or(0, |edge| edge.results().len());
        part.exports = results > edges[sink.index()].private.len();
        let mut bound: FxHashSet<u32> = FxHashSet::default();
        let mut bind = |node: u32| {
            let is_new = bound.insert(node);
            part.nodes.extend(is_new.then_some(node));
            is_new
        };
        let mut depths: FxHashMap<EdgeId, u32> = FxHashMap::from_iter([(sink, 0)]);
        let mut queue: VecDeque<EdgeId> = VecDeque::from([sink]);
        // Most matches fail on a label, so the moves that lead to no label wait until the end.
        let mut last: Vec<Move> = Vec::new();
        while let Some(ours) = queue.pop_front().and_then(|id| left.edge(id)) {
            let (edge, depth) = (ours.id().index() as u32, depths[&ours.id()]);
            part.edges.push(edge);
            edges[edge as usize].depth = edges[edge as usize].depth.max(depth);
            for (port, id) in (0..).zip(ours.results()) {
                let node = id.index() as u32;
                if bind(node) {
                    last.push(Move::Result { edge, port, node });
                } else if ours.results().len() > 1 {
                    last.push(Move::SameResult { edge, port, node });
                }
            }
            for (port, &id) in (0..).zip(ours.arguments()) {
                let node = id.index() as u32;
                let is_free = |above: &EdgeId| !taken[above.index()] && !depths.contains_key(above);
                if !bind(node) {
                    last.push(Move::SameArgument { edge, port, node });
                } else if let Some(above) = incidence.producer(id).filter(is_free) {
                    let (to, test) = (above.index() as u32, edges[above.index()].test);
                    part.moves.push(Move::Up { edge, port, node, to, test });
                    depths.insert(above, depth + 1);
                    queue.push_back(above);
                } else {
                    last.push(Move::Argument { edge, port, node });
                }
            }
            let ours = &edges[edge as usize];
            for &node in ours.private.iter().filter(|_| ours.is_fixed) {
                let most = incidence.users(NodeId::new(node as usize)).len() as u32;
                last.push(Move::FewUses { node, most });
            }
        }
        part.moves.extend(last);
        part
    }

    /// Its moves with its own numbering. Parts with equal forms and sinks match at the same edges.
    pub(super) fn form(&self) -> Vec<Move> {
        let [edges, nodes] = [&self.edges, &self.nodes]
            .map(|ids| ids.iter().copied().zip(0..).collect::<FxHashMap<u32, u32>>());
        let rename = |mut next: Move| {
            if let Move::Up { to, .. } = &mut next {
                *to = edges[to];
            }
            match &mut next {
                Move::Up { edge, node, .. }
                | Move::Argument { edge, node, .. }
                | Move::SameArgument { edge, node, .. }
                | Move::Result { edge, node, .. }
                | Move::SameResult { edge, node, .. } => {
                    (*edge, *node) = (edges[edge], nodes[node])
                }
                Move::FewUses { node, .. } => *node = nodes[node],
            }
            next
        };
        self.moves.iter().copied().map(rename).collect()
    }

    /// Whether the part matches at `anchor`, whose kind can anchor it. It binds as it goes.
    #[inline(always)]
    pub(super) fn matches(
        &self,
        store: &Store,
        anchor: u32,
        port: u32,
        binding: &mut Binding,
    ) -> bool {
        let (nodes, edges) = (&mut binding.nodes[..], &mut binding.edges[..]);
        match self.anchorage {
            Anchorage::Sink(edge) => edges[edge as usize] = anchor,
            Anchorage::Wire(node) => nodes[node as usize] = store.result(anchor, port),
            Anchorage::Nothing => {}
        }
        // A plain loop, because the compiler does not inline `all` here, which costs a tenth of a step.
        for next in &self.moves {
            let holds = match *next {
                Move::Up { edge, port, node, to, test } => {
                    let argument = store.argument(edges[edge as usize], port);
                    let above = store.producer(argument);
                    (nodes[node as usize], edges[to as usize]) = (argument, above);
                    match test {
                        Test::Kind(kind) => store.edges[above as usize].kind == kind,
                        Test::Shape(shape) => store.kind(above).shape == shape,
                    }
                }
                Move::Argument { edge, port, node } => {
                    nodes[node as usize] = store.argument(edges[edge as usize], port);
                    true
                }
                Move::Result { edge, port, node } => {
                    nodes[node as usize] = store.result(edges[edge as usize], port);
                    true
                }
                Move::SameArgument { edge, port, node } => {
                    nodes[node as usize] == store.argument(edges[edge as usize], port)
                }
                Move::SameResult { edge, port, node } => {
                    nodes[node as usize] == store.result(edges[edge as usize], port)
                }
                Move::FewUses { node, most } => store.uses(nodes[node as usize]) <= most,
            };
            if !holds {
                return false;
            }
        }
        true
    }
}
