//! Random rules and redexes over the user's labels.

use category::kit::{Arbitrary, Gen, Generate, below};
use itertools::Itertools;
use termgraph::{Builder, Label, NodeId, TermGraph, TermGraphs};

use crate::contexts::image_context::paste;
use crate::{Redex, Rule};

/// `graph` with these outputs, but for those that a left side must not have.
fn as_left_side<L: Label>(graph: &TermGraph<L>, outputs: Vec<NodeId>) -> Option<TermGraph<L>> {
    let outputs = outputs.into_iter().filter(|node| !graph.inputs().contains(node)).unique();
    let graph = graph.with_interface(graph.inputs().to_vec(), outputs).ok()?;
    Some(TermGraph::from_dhg(&graph).ok()?.0)
}

/// Random rules, which are seldom sound. A left side has up to four edges, or now and then six, and
/// may be disconnected or leave inputs unused. Some rules are [injective](Rule::injective).
/// Shrinking drops an edge from either side.
impl<L: Label + Arbitrary> Arbitrary for Rule<L> {
    fn arbitrary(g: &mut Gen) -> Self {
        let most = if below(g, 8) == 0 { 6 } else { 4 };
        let mut small = Gen::from_size_and_seed(g.size().min(most), below(g, usize::MAX) as u64);
        // A left side without edges matches everywhere, so it should be rare.
        let mut draws = (0..2).map(|_| TermGraph::<L>::arbitrary(&mut small));
        let graph = draws.find(|graph| graph.edge_count() > 0);
        let graph = graph.unwrap_or_else(|| TermGraph::arbitrary(&mut small));
        let read: Vec<&NodeId> = graph.edges().flat_map(|edge| edge.arguments()).collect();
        let outputs = graph.nodes().filter(|node| (below(g, 8) == 0) == read.contains(&node));
        let mut outputs: Vec<NodeId> = outputs.collect();
        (1..outputs.len()).for_each(|last| outputs.swap(last, below(g, last + 1)));
        let left = as_left_side(&graph, outputs).expect("the outputs are its nodes");
        let right =
            TermGraphs::new().morphism(&mut small, &left.input_sorts(), &left.output_sorts());
        let right = right.unwrap_or_else(|| left.clone());
        let rule = Self::new("random", left, right).expect("the sides have one interface");
        if below(g, 8) == 0 { rule.injective() } else { rule }
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let (c, left) = (TermGraphs::new(), self.left());
        let Some(right) = self.right() else { return Box::new(std::iter::empty()) };
        let lefts = c.shrink(left).into_iter().map(|left| (left, right.clone()));
        let rights = c.shrink(right).into_iter().map(|right| (left.clone(), right));
        let rules = rights.chain(lefts).filter_map(|(l, r)| Self::new(self.name(), l, r).ok());
        let rules = rules.map(|rule| if self.is_injective() { rule.injective() } else { rule });
        Box::new(rules.collect::<Vec<Self>>().into_iter())
    }
}

impl<L: Label + Arbitrary> Rule<L> {
    /// A random redex of this rule: its left side in a random context, with the copyable edges of
    /// some graphs shared. It is `None` only if a computed rule declines its own left side.
    pub fn arbitrary_redex(&self, g: &mut Gen) -> Option<Redex<L>> {
        let mut graph = self.in_random_context(g)?;
        if bool::arbitrary(g) {
            graph = graph.with_sharing(L::is_copyable);
        }
        let redexes: Vec<Redex<L>> = self.redexes(&graph).take(20).collect();
        g.choose(&redexes).cloned().or_else(|| self.redexes(self.left()).next())
    }

    fn in_random_context(&self, g: &mut Gen) -> Option<TermGraph<L>> {
        let mut builder: Builder<L> = Builder::new();
        let mut pool: Vec<NodeId> = Vec::new();
        for part in [TermGraph::arbitrary(g), self.left().clone(), TermGraph::arbitrary(g)] {
            let mut arguments: Vec<NodeId> = Vec::new();
            for sort in part.input_sorts() {
                let fitting = pool.iter().filter(|node| builder.sorts()[node.index()] == sort);
                let chosen = g.choose(&fitting.collect_vec()).map(|node| **node);
                let chosen = chosen.filter(|_| below(g, 4) > 0);
                arguments.push(chosen.unwrap_or_else(|| builder.input(sort)));
            }
            // The inner results of copyable edges may be read too, which makes those edges stay.
            let nodes = paste(&mut builder, &part, &arguments).ok()?;
            let inner = part
                .edges()
                .filter(|edge| edge.label().is_copyable())
                .flat_map(|edge| edge.results());
            pool.extend(inner.chain(part.outputs()).map(|node| nodes[node.index()]));
            pool.extend(arguments);
        }
        builder.finish(pool.into_iter().filter(|_| below(g, 3) == 0)).ok()
    }
}

/// A [random redex](Rule::arbitrary_redex) of a random rule. Shrinking makes the graph or the rule
/// smaller, and takes the first redex that is left.
impl<L: Label + Arbitrary> Arbitrary for Redex<L> {
    fn arbitrary(g: &mut Gen) -> Self {
        Rule::arbitrary(g).arbitrary_redex(g).expect("a plain rule applies to its own left side")
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let (rule, graph) = (self.rule.clone(), self.graph.clone());
        let in_smaller = self.graph.shrink().filter_map(move |graph| rule.redexes(&graph).next());
        Box::new(in_smaller.chain(self.rule.shrink().filter_map(move |r| r.redexes(&graph).next())))
    }
}
