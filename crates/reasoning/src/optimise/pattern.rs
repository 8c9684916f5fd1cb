//! A left side as a short program that matches it at one edge, and a right side as one that builds it.

use std::collections::VecDeque;

use termgraph::{Edge, EdgeId, Incidence, Label, NodeId, TermGraph};

use super::alphabet::{Alphabet, Kind, NONE};

/// A port of an edge of a side. Edges are numbered in the order in which they are matched or built.
#[derive(Clone, Copy, Debug)]
pub(super) struct At {
    pub(super) edge: u32,
    pub(super) offset: u32,
}

/// How the next edge is reached from those that have matched.
#[derive(Clone, Copy, Debug)]
pub(super) enum Way {
    /// It produces the node at this port.
    Up(At),
    /// It is one of those that read the node at this port.
    Down(At),
    /// Nothing joins it to them.
    Anywhere,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Hop {
    pub(super) way: Way,
    /// The port that is reached, and how far it is from its head.
    pub(super) kind: Kind,
    pub(super) offset: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Input {
    /// An edge of the side reads it here.
    Read(At),
    /// No edge reads it, so it may land on any node of this sort.
    Loose(u32),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Output {
    /// The result of an edge, for the first time.
    Result(At),
    /// The result of an edge, once more.
    Again(At),
    /// The input at this position.
    Bare(usize),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Pattern {
    /// The head of the edge where matching starts. A side of bare wires has none.
    pub(super) anchor: Option<Kind>,
    pub(super) hops: Vec<Hop>,
    /// Ports that must hold one node, beyond what the hops ensure.
    pub(super) equal: Vec<[At; 2]>,
    /// For each edge of the side in its own order, its number here.
    pub(super) numbers: Vec<u32>,
    pub(super) is_root: Vec<bool>,
    /// The results that are no outputs, and how often the side reads each.
    pub(super) private: Vec<(At, usize)>,
    pub(super) inputs: Vec<Input>,
    pub(super) outputs: Vec<Output>,
    /// The inputs that a path from an output could reach.
    pub(super) watched: Vec<usize>,
    /// Its outputs are distinct results, and it reads every input.
    pub(super) is_tight: bool,
    /// Whether an edge of it might stay, or be matched twice.
    pub(super) may_copy: bool,
    /// An edge matches any label with its numbers of arguments and results.
    pub(super) is_wild: bool,
    pub(super) is_injective: bool,
}

fn ports<'a, L>(edge: Edge<'a, L>) -> impl Iterator<Item = (u32, NodeId)> + use<'a, L> {
    (1..).zip(edge.nodes())
}

impl Pattern {
    pub(super) fn new<L: Label>(side: &TermGraph<L>, alphabet: &mut Alphabet<L>) -> Self {
        let incidence = Incidence::new(side);
        let mut pattern = Self { numbers: vec![NONE; side.edge_count()], ..Self::default() };
        let places = pattern.walk(side, &incidence, alphabet);

        let mut positions: Vec<Option<usize>> = vec![None; side.node_count()];
        for (position, input) in side.inputs().iter().enumerate() {
            positions[input.index()] = Some(position);
            let loose = Input::Loose(alphabet.sort(&side.sorts()[input.index()]));
            pattern.inputs.push(places[input.index()].map_or(loose, Input::Read));
        }
        let mut is_output: Vec<bool> = vec![false; side.node_count()];
        for output in side.outputs() {
            let is_again = std::mem::replace(&mut is_output[output.index()], true);
            let result = if is_again { Output::Again } else { Output::Result };
            let bare = positions[output.index()].map(Output::Bare);
            pattern.outputs.extend(bare.or(places[output.index()].map(result)));
        }
        pattern.is_root = vec![false; side.edge_count()];
        for edge in side.edges() {
            let number = pattern.numbers[edge.id().index()];
            let results = || ports(edge).skip(edge.arguments().len());
            pattern.is_root[number as usize] = results().any(|(_, node)| is_output[node.index()])
                || results().all(|(_, node)| incidence.users(node).is_empty());
            let private = results().filter(|(_, node)| !is_output[node.index()]);
            pattern.private.extend(
                private.map(|(offset, n)| (At { edge: number, offset }, incidence.users(n).len())),
            );
            pattern.may_copy |= edge.label().is_copyable();
        }
        pattern.is_tight = pattern.outputs.iter().all(|output| matches!(output, Output::Result(_)))
            && pattern.inputs.iter().all(|input| matches!(input, Input::Read(_)));
        let reaching = if pattern.is_tight { inputs_above_all_outputs(side) } else { 0 };
        pattern.watched =
            (0..side.inputs().len()).filter(|&at| at >= 64 || reaching >> at & 1 == 0).collect();
        pattern
    }

    /// Orders the edges, going up where it can, since that leaves no choice. Gives a port for each
    /// node that an edge touches.
    fn walk<L: Label>(
        &mut self,
        side: &TermGraph<L>,
        incidence: &Incidence,
        alphabet: &mut Alphabet<L>,
    ) -> Vec<Option<At>> {
        let mut places: Vec<Option<At>> = vec![None; side.node_count()];
        // A start with a producer in the side lets the index tell sides apart by two labels.
        let (linked, alone): (Vec<Edge<'_, L>>, Vec<Edge<'_, L>>) = side
            .edges()
            .partition(|edge| edge.arguments().iter().any(|&n| incidence.producer(n).is_some()));
        let starts = linked.iter().rev().chain(&alone);
        let mut waiting: VecDeque<(EdgeId, Way, Option<NodeId>)> = VecDeque::new();
        let mut number: u32 = 0;
        for start in starts {
            waiting.push_back((start.id(), Way::Anywhere, None));
            while let Some((id, way, through)) = waiting.pop_front() {
                let Some(edge) = side.edge(id).filter(|_| self.numbers[id.index()] == NONE) else {
                    continue;
                };
                self.numbers[id.index()] = number;
                let head = alphabet.head(edge.label());
                let offset =
                    ports(edge).find(|port| Some(port.1) == through).map_or(0, |port| port.0);
                match number {
                    0 => self.anchor = Some(head),
                    _ => self.hops.push(Hop { way, kind: head + offset, offset }),
                }
                for (here, node) in ports(edge) {
                    let at = At { edge: number, offset: here };
                    match places[node.index()] {
                        Some(_) if here == offset => {}
                        Some(first) => self.equal.push([first, at]),
                        None => {
                            places[node.index()] = Some(at);
                            let users = incidence.users(node).iter();
                            waiting.extend(users.map(|&user| (user, Way::Down(at), Some(node))));
                            if let Some(producer) = incidence.producer(node) {
                                waiting.push_front((producer, Way::Up(at), Some(node)));
                            }
                        }
                    }
                }
                number += 1;
            }
        }
        places
    }

    /// The kinds of an argument of the anchor and of the result that it reads, if the side has both.
    pub(super) fn link(&self) -> Option<(Kind, Kind)> {
        match (self.anchor?, self.hops.first()?) {
            (anchor, &Hop { way: Way::Up(at), kind, .. }) => Some((anchor + at.offset, kind)),
            _ => None,
        }
    }
}

/// As bits, those of the first 64 inputs on which every output depends. No output can reach them.
fn inputs_above_all_outputs<L: Label>(side: &TermGraph<L>) -> u64 {
    let mut above: Vec<u64> = vec![0; side.node_count()];
    (0..64).zip(side.inputs()).for_each(|(bit, input)| above[input.index()] = 1 << bit);
    for edge in side.edges() {
        let bits = edge.arguments().iter().fold(0, |bits, node| bits | above[node.index()]);
        edge.results().iter().for_each(|node| above[node.index()] = bits);
    }
    side.outputs().iter().fold(u64::MAX, |bits, node| bits & above[node.index()])
}

/// A right side. Its wires are numbered: the inputs, and then the results of each edge.
#[derive(Clone, Debug, Default)]
pub(super) struct Template {
    pub(super) heads: Vec<Kind>,
    /// The arguments of all edges, one after the other.
    pub(super) arguments: Vec<u32>,
    pub(super) outputs: Vec<u32>,
}

impl Template {
    pub(super) fn new<L: Label>(side: &TermGraph<L>, alphabet: &mut Alphabet<L>) -> Self {
        let mut wires: Vec<u32> = vec![NONE; side.node_count()];
        let nodes = side.inputs().iter().chain(side.edges().flat_map(|edge| edge.results()));
        (0..).zip(nodes).for_each(|(wire, node)| wires[node.index()] = wire);
        let arguments = side.edges().flat_map(|edge| edge.arguments());
        Self {
            heads: side.edges().map(|edge| alphabet.head(edge.label())).collect(),
            arguments: arguments.map(|node| wires[node.index()]).collect(),
            outputs: side.outputs().iter().map(|node| wires[node.index()]).collect(),
        }
    }
}
