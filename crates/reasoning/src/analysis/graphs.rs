//! Rewriting small graphs in every possible way.

use std::hash::BuildHasher;

use dpo::{Reason, Redex, Rule};
use rustc_hash::FxBuildHasher;
use termgraph::{Builder, Edge, Label, NodeId, TermGraph};

use super::{Budget, System, has_laws, is_plain};
use crate::Subject;

/// Rules, as a [`System`] on graphs.
pub(crate) struct Graphs<L: Label> {
    /// Each rule, with the [`features`] that a graph needs for it to match.
    rules: Vec<(Rule<L>, u128)>,
    /// Whether a reduction can be repeated in any context.
    ignores_context: bool,
}

/// A bit for each label, and for each way in which one edge reads another. Matchings keep them.
fn features<L: Label>(graph: &TermGraph<L>) -> u128 {
    let mut sources: Vec<Option<(u64, usize)>> = vec![None; graph.node_count()];
    let mut bits: u128 = 0;
    for edge in graph.edges() {
        let label = FxBuildHasher.hash_one(edge.label());
        let links = edge.arguments().iter().enumerate().filter_map(|(port, node)| {
            Some(FxBuildHasher.hash_one((sources[node.index()]?, label, port)))
        });
        bits = links.chain([label]).fold(bits, |bits, hash| bits | 1 << (hash % 127));
        for (port, node) in edge.results().iter().enumerate() {
            sources[node.index()] = Some((label, port));
        }
    }
    bits
}

impl<L: Label> Graphs<L> {
    pub(crate) fn new(rules: &[Rule<L>]) -> Self {
        let needs = |rule: &Rule<L>| rule.right().map_or(0, |_| features(rule.left()));
        let is_lawless = |rule: &Rule<L>| {
            is_plain(rule) && !has_laws(rule.left()) && !rule.right().is_some_and(has_laws)
        };
        Self {
            rules: rules.iter().map(|rule| (rule.clone(), needs(rule))).collect(),
            ignores_context: rules.iter().all(is_lawless),
        }
    }

    fn rules_for(&self, graph: &TermGraph<L>) -> impl Iterator<Item = &Rule<L>> + use<'_, L> {
        let present = features(graph);
        self.rules.iter().filter(move |(_, needs)| needs & !present == 0).map(|(rule, _)| rule)
    }
}

impl<L: Label> System<L> for Graphs<L> {
    type State = TermGraph<L>;

    const SUBJECT: Subject = Subject::Graphs;

    fn successors(
        &mut self,
        graph: &TermGraph<L>,
        most: usize,
        budget: &mut Budget,
    ) -> Option<Vec<TermGraph<L>>> {
        let work = 1 + (graph.edge_count() + graph.node_count()) / 16;
        let mut successors: Vec<TermGraph<L>> = Vec::new();
        for rule in self.rules_for(graph) {
            budget.spend(work)?;
            for found in rule.matches(graph) {
                budget.spend(if found.is_ok() { work } else { 1 })?;
                match found {
                    Ok(redex) => successors.push(successor(&redex)?),
                    Err(rejection) if matches!(rejection.reason(), Reason::Computed(_)) => {
                        return None;
                    }
                    Err(_) => {}
                }
                if successors.len() == most {
                    return Some(successors);
                }
            }
        }
        Some(successors)
    }

    fn size(&self, graph: &TermGraph<L>) -> usize {
        graph.edge_count()
    }

    fn graph(&self, _: &TermGraph<L>, graph: &TermGraph<L>) -> Option<TermGraph<L>> {
        Some(graph.clone())
    }

    fn redex(
        &mut self,
        _: &TermGraph<L>,
        from: &TermGraph<L>,
        to: &TermGraph<L>,
    ) -> Option<Redex<L>> {
        let mut redexes = self.rules_for(from).flat_map(|rule| rule.redexes(from));
        redexes.find(|redex| successor(redex).as_ref() == Some(to))
    }

    fn recurs(
        &mut self,
        earlier: &TermGraph<L>,
        later: &TermGraph<L>,
        budget: &mut Budget,
    ) -> bool {
        let mut is_inside = || {
            (earlier.edge_count() <= later.edge_count()).then_some(())?;
            budget.spend(1 + later.edge_count() / 8)?;
            let itself = Rule::new("", earlier.clone(), earlier.clone()).ok()?;
            itself.matches(later).take_while(|_| budget.spend(1).is_some()).find_map(Result::ok)
        };
        earlier == later || self.ignores_context && is_inside().is_some()
    }
}

/// Where rewriting goes on after `redex`. It is much quicker than a double pushout, so searches
/// use it, and leave that to the checker.
pub(crate) fn successor<L: Label>(redex: &Redex<L>) -> Option<TermGraph<L>> {
    let (graph, matching) = (redex.graph(), redex.matching());
    let mut is_deleted: Vec<bool> = vec![false; graph.edge_count()];
    matching.edges().for_each(|edge| is_deleted[edge.index()] = true);
    let mut is_replaced: Vec<bool> = vec![false; graph.node_count()];
    matching.outputs().for_each(|node| is_replaced[node.index()] = true);
    let mut is_needed: Vec<bool> = vec![false; graph.node_count()];
    for node in graph.outputs().iter().copied().chain(matching.inputs()) {
        is_needed[node.index()] = true;
    }
    for edge in graph.edges().rev() {
        let keeps = |node: &NodeId| is_needed[node.index()] && !is_replaced[node.index()];
        is_deleted[edge.id().index()] &= !edge.results().iter().any(keeps);
        if !is_deleted[edge.id().index()] {
            edge.arguments().iter().for_each(|node| is_needed[node.index()] = true);
        }
    }

    let mut copy = Replica::new(graph.node_count());
    graph.inputs().iter().for_each(|node| copy.input(node.index(), &graph.sorts()[node.index()]));
    // By convexity, the edges that can be copied at once give all inputs of the right side.
    let kept = graph.edges().filter(|edge| !is_deleted[edge.id().index()]);
    let below: Vec<Edge<'_, L>> =
        kept.filter(|&edge| copy.edge(edge, NodeId::index).is_none()).collect();
    let arguments = matching.inputs().map(|node| copy.images[node.index()]);
    let arguments: Vec<NodeId> = arguments.collect::<Option<_>>()?;
    let results = copy.builder.inline(redex.rule().right()?, arguments).ok()?;
    matching.outputs().zip(results).for_each(|(old, new)| copy.images[old.index()] = Some(new));
    below.into_iter().try_for_each(|edge| copy.edge(edge, NodeId::index))?;
    Some(copy.finish(graph.outputs())?.without_garbage(L::is_discardable))
}

/// A graph that is put together from the edges of others, whose nodes go by numbers.
pub(crate) struct Replica<L: Label> {
    pub(crate) builder: Builder<L>,
    pub(crate) images: Vec<Option<NodeId>>,
    arguments: Vec<NodeId>,
}

impl<L: Label> Replica<L> {
    pub(crate) fn new(numbers: usize) -> Self {
        Self { builder: Builder::new(), images: vec![None; numbers], arguments: Vec::new() }
    }

    /// Makes the node with this number an input, unless it has an image.
    pub(crate) fn input(&mut self, number: usize, sort: &L::Sort) {
        self.images[number].get_or_insert_with(|| self.builder.input(sort.clone()));
    }

    /// The graph with the images of these nodes for its outputs.
    pub(crate) fn finish(self, outputs: &[NodeId]) -> Option<TermGraph<L>> {
        let outputs = outputs.iter().map(|node| self.images[node.index()]);
        self.builder.finish(outputs.collect::<Option<Vec<NodeId>>>()?).ok()
    }

    /// Copies `edge`, if all its arguments have images.
    pub(crate) fn edge(
        &mut self,
        edge: Edge<'_, L>,
        number: impl Fn(NodeId) -> usize,
    ) -> Option<()> {
        self.arguments.clear();
        for &node in edge.arguments() {
            self.arguments.push(self.images[number(node)]?);
        }
        let results = self.builder.add_edge(edge.label().clone(), &self.arguments).ok()?;
        for (&old, &new) in edge.results().iter().zip(results) {
            self.images[number(old)] = Some(new);
        }
        Some(())
    }
}
