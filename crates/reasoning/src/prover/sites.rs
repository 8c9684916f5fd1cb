//! The places where a side lies in a graph.
//!
//! This is wider than the rewrite relation. Any copyable edge may stay or be matched twice, and
//! where several wires leave the hole for one node, the node's uses are dealt out among them.

use itertools::Itertools;
use rustc_hash::FxHashSet;
use termgraph::{Edge, EdgeId, Incidence, Label, NodeId, TermGraph};

use super::choices::Choices;
use super::pattern::{Pattern, Via, is_linear};
use crate::proof::{Site, Use};

/// A graph, indexed for matching.
pub(super) struct Host<L: Label> {
    pub(super) graph: TermGraph<L>,
    incidence: Incidence,
    /// Each output with its position, sorted.
    outputs: Vec<(NodeId, usize)>,
}

/// The entries for `node` in a sorted list.
fn entries(list: &[(NodeId, usize)], node: NodeId) -> &[(NodeId, usize)] {
    &list[list.partition_point(|(n, _)| *n < node)..list.partition_point(|(n, _)| *n <= node)]
}

impl<L: Label> Host<L> {
    pub(super) fn new(graph: &TermGraph<L>) -> Self {
        let outputs = graph.outputs().iter().copied().zip(0..).sorted_unstable().collect();
        Self { graph: graph.clone(), incidence: Incidence::new(graph), outputs }
    }

    fn uses(&self, node: NodeId) -> impl Iterator<Item = Use> {
        let users = self.incidence.users(node).iter().dedup().filter_map(|&e| self.graph.edge(e));
        let arguments = users.flat_map(move |edge| {
            let ports = edge.arguments().iter().positions(move |&argument| argument == node);
            ports.map(move |port| Use::Argument(edge.id(), port))
        });
        arguments.chain(entries(&self.outputs, node).iter().map(|&(_, at)| Use::Output(at)))
    }

    /// Follows `choices` to one site of `pattern`, or to a dead end, and advances them. The site
    /// may yet turn out not to be convex.
    pub(super) fn try_site(&self, pattern: &Pattern<L>, choices: &mut Choices) -> Option<Site> {
        let nodes: Vec<Option<NodeId>> = vec![None; pattern.side.node_count()];
        let attempt = Attempt { host: self, pattern, choices, nodes, site: Site::default() };
        let site = attempt.run();
        choices.advance();
        site
    }
}

struct Attempt<'a, L: Label> {
    host: &'a Host<L>,
    pattern: &'a Pattern<L>,
    choices: &'a mut Choices,
    /// The image of each node of the side, so far.
    nodes: Vec<Option<NodeId>>,
    site: Site,
}

impl<L: Label> Attempt<'_, L> {
    fn run(mut self) -> Option<Site> {
        let (graph, side) = (&self.host.graph, &self.pattern.side);
        let mut matched: FxHashSet<EdgeId> = FxHashSet::default();
        for &(edge, via) in &self.pattern.plan {
            let image = self.match_edge(side.edge(edge)?, via, &matched)?;
            matched.insert(image);
        }
        for &(input, matters) in &self.pattern.loose {
            self.nodes[input.index()] = Some(self.place_input(input, matters)?);
        }
        // All nodes have an image by now, but the spectators.
        let image = |node: &NodeId| self.nodes[node.index()];
        self.site.inputs = side.inputs().iter().filter_map(image).collect();
        let outputs =
            side.outputs().iter().zip(0..).filter_map(|(node, at)| Some((image(node)?, at)));
        let outputs: Vec<(NodeId, usize)> = outputs.sorted_unstable().collect();

        // Readers come after their producers, so going backwards finds their fate known.
        let feeding = self.site.inputs.iter().copied().sorted_unstable().collect_vec();
        for edge in matched.iter().sorted_unstable().rev().filter_map(|&edge| graph.edge(edge)) {
            let (may_stay, mut stays) = (edge.label().is_copyable(), false);
            for &node in edge.results() {
                stays |= self.deal(node, entries(&outputs, node), may_stay)?;
                stays |= feeding.binary_search(&node).is_ok();
            }
            match (stays, may_stay) {
                (true, true) => {}
                (true, false) => return None,
                (false, _) => self.site.deleted.push(edge.id()),
            }
        }
        for wires in outputs.chunk_by(|a, b| a.0 == b.0) {
            let producer = self.host.incidence.producer(wires[0].0);
            if !producer.is_some_and(|edge| matched.contains(&edge)) {
                self.deal(wires[0].0, wires, true)?;
            }
        }
        if !self.pattern.spectators.is_empty() {
            let Self { host, pattern, choices, nodes, site } = &mut self;
            choices.once(|choices| seat_spectators(&host.graph, pattern, choices, nodes, site))?;
            self.site.inputs = side.inputs().iter().filter_map(|n| self.nodes[n.index()]).collect();
        }
        Some(self.site)
    }

    fn match_edge(
        &mut self,
        edge: Edge<'_, L>,
        via: Via,
        matched: &FxHashSet<EdgeId>,
    ) -> Option<EdgeId> {
        let (graph, incidence, nodes) = (&self.host.graph, &self.host.incidence, &self.nodes);
        let fits = |image: EdgeId| {
            graph.edge(image).is_some_and(|image| {
                let agrees = |(ours, theirs): (NodeId, NodeId)| {
                    nodes[ours.index()].is_none_or(|known| known == theirs)
                };
                image.label() == edge.label()
                    && edge.nodes().zip(image.nodes()).all(agrees)
                    && (!matched.contains(&image.id()) || edge.label().is_copyable())
            })
        };
        let image = match via {
            Via::Anywhere => {
                // From the bottom, where a rule such as associativity needs the fewest steps.
                let edge = |at: usize| EdgeId::new(graph.edge_count() - 1 - at);
                edge(self.choices.pick(graph.edge_count(), |at| fits(edge(at)))?)
            }
            Via::ProducerOf(node) => {
                incidence.producer(nodes[node.index()]?).filter(|&e| fits(e))?
            }
            Via::UserOf(node) => {
                let users = incidence.users(nodes[node.index()]?);
                let is_new = |at: usize| at == 0 || users[at - 1] != users[at];
                users[self.choices.pick(users.len(), |at| is_new(at) && fits(users[at]))?]
            }
        };
        let mut pairs = edge.nodes().zip(graph.edge(image)?.nodes());
        pairs.all(|(ours, to)| *self.nodes[ours.index()].get_or_insert(to) == to).then_some(image)
    }

    /// An image for an input that no edge reads.
    fn place_input(&mut self, input: NodeId, matters: bool) -> Option<NodeId> {
        let (graph, sort) = (&self.host.graph, &self.pattern.side.sorts()[input.index()]);
        let fits = |node: usize| graph.sorts()[node] == *sort;
        // An input of the graph lies above every hole, so it is as good as any other node.
        let safe = graph.inputs().iter().take_while(|_| !matters).find(|node| fits(node.index()));
        safe.copied().or_else(|| self.choices.pick(graph.node_count(), fits).map(NodeId::new))
    }

    /// Deals the remaining uses of `node` out among the `wires` that leave the hole for it and, if
    /// it `may_stay`, the node itself. One of these takes the bulk, and each other at most one use.
    /// Gives whether the node itself is still read.
    fn deal(&mut self, node: NodeId, wires: &[(NodeId, usize)], may_stay: bool) -> Option<bool> {
        let (pattern, deleted) = (self.pattern, &self.site.deleted);
        let is_deleted = |edge: EdgeId| deleted.binary_search_by(|other| edge.cmp(other)).is_ok();
        let remains = |it: &Use| !matches!(*it, Use::Argument(edge, _) if is_deleted(edge));
        let mut uses = self.host.uses(node).filter(remains);
        if wires.is_empty() {
            return Some(uses.next().is_some());
        }
        let mut uses: Vec<Use> = uses.collect();
        if uses.is_empty() {
            // A bare wire here would be a copy that nothing reads.
            let copies = wires.iter().any(|&(_, wire)| pattern.is_bare[wire])
                && self.host.uses(node).next().is_some();
            return (pattern.may_idle || !copies).then_some(false);
        }
        let may_stay = may_stay && (pattern.may_idle || uses.len() > wires.len());
        let takers = wires.len() + usize::from(may_stay);
        let position = |taker: usize| wires.get(taker).map(|&(_, wire)| pattern.positions[wire]);
        let bulk = self.choices.pick(takers, |_| true)?;
        let (mut stays, mut first) = (position(bulk).is_none(), bulk);
        for taker in (0..takers).filter(|&taker| taker != bulk) {
            let may_idle = pattern.may_idle || position(taker).is_none();
            let options = if uses.len() > 1 { uses.len() + 1 } else { 1 };
            if let Some(at) = self.choices.pick(options, |at| at > 0 || may_idle)?.checked_sub(1) {
                self.site.exceptions.insert(uses.swap_remove(at), position(taker));
                stays |= position(taker).is_none();
                first = first.min(taker);
            }
        }
        self.site.outputs.extend(position(bulk).map(|position| (node, position)));
        // A bulk of one use is also dealt with the first taker as the bulk.
        (uses.len() > 1 || first == bulk).then_some(stays)
    }
}

/// Leads a wire through the hole for each spectator. If all is linear, that must be a wire which
/// runs beside the match, so that the step holds without copying and discarding too.
fn seat_spectators<L: Label>(
    graph: &TermGraph<L>,
    pattern: &Pattern<L>,
    choices: &mut Choices,
    nodes: &mut [Option<NodeId>],
    site: &mut Site,
) -> Option<()> {
    let may_copy = pattern.may_idle || !is_linear(graph);
    for &(input, wire) in &pattern.spectators {
        let input = pattern.side.inputs()[input];
        let fits =
            |node: NodeId| graph.sorts()[node.index()] == pattern.side.sorts()[input.index()];
        let beside = site.uses_beside(graph)?;
        let node = if may_copy {
            let above = graph.inputs().iter().chain(&site.inputs).copied();
            above.chain(beside.iter().map(|&(_, node)| node)).find(|&node| fits(node))?
        } else {
            let (it, node) = beside[choices.pick(beside.len(), |at| fits(beside[at].1))?];
            site.exceptions.insert(it, Some(pattern.positions[wire]));
            node
        };
        nodes[input.index()] = Some(node);
        site.inputs.push(node);
    }
    Some(())
}
