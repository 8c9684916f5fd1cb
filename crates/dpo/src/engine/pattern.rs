//! Left sides, compiled.
//!
//! A node has one producer, so the image of a root determines all that lies above it. A left side
//! is therefore cut into *parts*: one for each root, and one for each unused input. A part matches
//! at an edge in at most one way, by walking up, and never looks at a node's other users.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};
use termgraph::{EdgeId, Incidence, Label, NodeId, TermGraph};

use super::catalogue::Catalogue;
use super::plan::{Joins, Stage};
use super::store::Store;
use super::template::Template;
use crate::Rule;

/// What an edge of a left side asks of its image.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Test {
    Kind(u32),
    Shape(u32),
}

/// The edge or node of the left side from which a part hangs.
#[derive(Clone, Copy, Debug)]
pub(super) enum Anchorage {
    Root(u32),
    Wire(u32),
    /// The one part of an empty left side. It matches at the outputs' pseudo-edge.
    Nothing,
}

/// One move of a match. `edge` and `node` are those of the left side.
#[derive(Clone, Copy, Debug)]
enum Move {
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
    moves: Vec<Move>,
    pub(super) nodes: Vec<u32>,
    pub(super) edges: Vec<u32>,
    /// The inputs that its root must not reach: those that it does not itself depend on.
    pub(super) foreign_inputs: Vec<u32>,
}

#[derive(Clone, Debug)]
pub(super) struct PatternEdge {
    pub(super) test: Test,
    pub(super) is_root: bool,
    pub(super) arguments: Vec<u32>,
    /// Its results that are no outputs.
    pub(super) private: Vec<u32>,
    /// As in `Kind`.
    pub(super) depth: u32,
    pub(super) watch: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Pattern<L: Label> {
    pub(super) rule: Rule<L>,
    pub(super) edges: Vec<PatternEdge>,
    pub(super) inputs: Vec<u32>,
    pub(super) outputs: Vec<u32>,
    pub(super) parts: Vec<Part>,
    /// For each part, how to find the others once it has matched.
    pub(super) plans: Vec<Vec<Stage>>,
    /// For each part, the tables in which it waits for the others.
    pub(super) tables: Vec<Vec<Stage>>,
    /// Whether the gluing condition can fail, and whether convexity can.
    pub(super) checks_gluing: bool,
    pub(super) checks_convexity: bool,
    /// The right side, unless it is computed.
    pub(super) template: Option<Template>,
}

pub(super) fn numbers(nodes: &[NodeId]) -> Vec<u32> {
    nodes.iter().map(|node| node.index() as u32).collect()
}

impl<L: Label> Pattern<L> {
    pub(super) fn new(
        rule: &Rule<L>,
        catalogue: &mut Catalogue<L>,
        store: &mut Store,
        joins: &mut Joins,
    ) -> Self {
        let (left, (roots, unused)) = (rule.left(), rule.roots());
        let (inputs, outputs) = (numbers(left.inputs()), numbers(left.outputs()));
        let exported: FxHashSet<u32> = outputs.iter().copied().collect();
        let mut edges: Vec<PatternEdge> = Vec::new();
        // The edges that can never be copied. For a computed rule the match decides.
        let mut is_fixed: Vec<bool> = Vec::new();
        for edge in left.edges() {
            let kind = catalogue.kind(store, edge.label());
            let is_root = roots.binary_search(&edge.id()).is_ok();
            let (test, copyable) = match rule.right() {
                Some(_) => (Test::Kind(kind), edge.label().is_copyable()),
                None => (Test::Shape(store.kinds[kind as usize].shape), true),
            };
            let mut private = numbers(edge.results());
            private.retain(|node| !exported.contains(node));
            let arguments = numbers(edge.arguments());
            edges.push(PatternEdge { test, is_root, arguments, private, depth: 0, watch: 0 });
            is_fixed.push(is_root || !copyable);
        }
        let can_dangle = edges.iter().zip(&is_fixed).any(|(edge, &is_fixed)| {
            !edge.private.is_empty() && (is_fixed || rule.right().is_none())
        });
        let ports: usize = edges.iter().map(|edge| edge.arguments.len()).sum();
        for edge in edges.iter_mut().filter(|edge| can_dangle && !edge.private.is_empty()) {
            edge.watch = ports as u32 + 1;
        }

        let incidence = Incidence::new(left);
        let mut parts: Vec<Part> = Vec::new();
        for &root in &roots {
            let mut part = Part::above(root, left, &incidence, &mut edges, &is_fixed);
            // No path leaves the match through a root without outputs.
            let results = left.edge(root).map_or(0, |edge| edge.results().len());
            if results > edges[root.index()].private.len() {
                let own: FxHashSet<&u32> = part.nodes.iter().collect();
                part.foreign_inputs = inputs.iter().filter(|n| !own.contains(n)).copied().collect();
            }
            parts.push(part);
        }
        parts.extend(
            numbers(&unused).into_iter().map(|node| Part::bare(Anchorage::Wire(node), vec![node])),
        );
        if parts.is_empty() {
            parts.push(Part::bare(Anchorage::Nothing, Vec::new()));
        }
        let (plans, tables) = joins.plan(&parts, left.node_count());
        Self {
            rule: rule.clone(),
            checks_gluing: can_dangle || roots.len() > 1,
            checks_convexity: parts.iter().any(|part| !part.foreign_inputs.is_empty()),
            template: rule.right().map(|right| Template::new(left, right, catalogue, store)),
            edges,
            inputs,
            outputs,
            parts,
            plans,
            tables,
        }
    }
}

impl Part {
    pub(super) fn is_root(&self) -> bool {
        matches!(self.anchorage, Anchorage::Root(_))
    }

    fn bare(anchorage: Anchorage, nodes: Vec<u32>) -> Self {
        Self { anchorage, moves: Vec::new(), nodes, edges: Vec::new(), foreign_inputs: Vec::new() }
    }

    /// Compiles all that `root` depends on, breadth first, and notes each edge's depth.
    fn above<L: Label>(
        root: EdgeId,
        left: &TermGraph<L>,
        incidence: &Incidence,
        edges: &mut [PatternEdge],
        is_fixed: &[bool],
    ) -> Self {
        let mut part = Self::bare(Anchorage::Root(root.index() as u32), Vec::new());
        let mut bound: FxHashSet<NodeId> = FxHashSet::default();
        let mut depths: FxHashMap<EdgeId, u32> = FxHashMap::from_iter([(root, 0)]);
        let mut queue: VecDeque<EdgeId> = VecDeque::from([root]);
        // Most matches fail on a label, so the moves that lead to no label wait until the end.
        let mut last: Vec<Move> = Vec::new();
        while let Some(ours) = queue.pop_front().and_then(|id| left.edge(id)) {
            let (edge, depth) = (ours.id().index() as u32, depths[&ours.id()]);
            part.edges.push(edge);
            edges[edge as usize].depth = edges[edge as usize].depth.max(depth);
            for (port, &id) in (0..).zip(ours.results()) {
                let node = id.index() as u32;
                if bound.insert(id) {
                    last.push(Move::Result { edge, port, node });
                } else if ours.results().len() > 1 {
                    last.push(Move::SameResult { edge, port, node });
                }
            }
            for (port, &id) in (0..).zip(ours.arguments()) {
                let node = id.index() as u32;
                let above = incidence.producer(id).filter(|above| !depths.contains_key(above));
                if !bound.insert(id) {
                    last.push(Move::SameArgument { edge, port, node });
                } else if let Some(above) = above {
                    let (to, test) = (above.index() as u32, edges[above.index()].test);
                    part.moves.push(Move::Up { edge, port, node, to, test });
                    depths.insert(above, depth + 1);
                    queue.push_back(above);
                } else {
                    last.push(Move::Argument { edge, port, node });
                }
            }
            for &node in edges[edge as usize].private.iter().filter(|_| is_fixed[edge as usize]) {
                let most = incidence.users(NodeId::new(node as usize)).len() as u32;
                last.push(Move::FewUses { node, most });
            }
        }
        part.moves.extend(last);
        part.nodes = bound.into_iter().map(|node| node.index() as u32).collect();
        part.nodes.sort_unstable();
        part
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
            Anchorage::Root(edge) => edges[edge as usize] = anchor,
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
