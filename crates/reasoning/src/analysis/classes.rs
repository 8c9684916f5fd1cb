//! The conditions that the theorems put on rules.

use dpo::Rule;
use termgraph::{Label, TermGraph};

use crate::Undecided;

/// A kind of rule set that has critical pairs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Class {
    WithoutLaws,
    Terms,
}

impl Class {
    pub(crate) fn of<L: Label>(rules: &[Rule<L>]) -> Result<Self, Undecided<L>> {
        if let Some(rule) = rules.iter().find(|rule| !is_plain(rule)) {
            return Err(Undecided::NotPlain(rule.clone()));
        }
        let Some(with_laws) = rules.iter().find(|rule| sides(rule).any(has_laws)) else {
            return Ok(Self::WithoutLaws);
        };
        match rules.iter().find(|rule| !is_term_rule(rule)) {
            Some(other) => Err(Undecided::Laws(Box::new([with_laws.clone(), other.clone()]))),
            None => Ok(Self::Terms),
        }
    }
}

fn sides<L: Label>(rule: &Rule<L>) -> impl Iterator<Item = &TermGraph<L>> {
    std::iter::once(rule.left()).chain(rule.right())
}

pub(crate) fn is_plain<L: Label>(rule: &Rule<L>) -> bool {
    rule.right().is_some() && !rule.is_injective()
}

pub(crate) fn has_laws<L: Label>(graph: &TermGraph<L>) -> bool {
    graph.edges().any(|edge| edge.label().is_copyable() || edge.label().is_discardable())
}

fn uses_every_input<L: Label>(graph: &TermGraph<L>) -> bool {
    let mut is_used: Vec<bool> = vec![false; graph.node_count()];
    graph.edges().flat_map(|edge| edge.arguments()).for_each(|node| is_used[node.index()] = true);
    graph.inputs().iter().all(|node| is_used[node.index()])
}

/// Whether the left side uses every input, and each of its outputs depends on them all.
pub(crate) fn is_left_connected<L: Label>(rule: &Rule<L>) -> bool {
    let left = rule.left();
    // One bit for each input, so that a pass follows 128 of them.
    let reach_every_output = |inputs: &[termgraph::NodeId]| {
        let mut above: Vec<u128> = vec![0; left.node_count()];
        inputs.iter().enumerate().for_each(|(bit, node)| above[node.index()] = 1 << bit);
        for edge in left.edges() {
            let bits = edge.arguments().iter().fold(0, |bits, node| bits | above[node.index()]);
            edge.results().iter().for_each(|node| above[node.index()] = bits);
        }
        left.outputs().iter().all(|node| above[node.index()].count_ones() as usize == inputs.len())
    };
    uses_every_input(left) && left.inputs().chunks(128).all(reach_every_output)
}

/// Whether it is a rule on [terms](crate::Subject::Terms).
pub(crate) fn is_term_rule<L: Label>(rule: &Rule<L>) -> bool {
    let left = rule.left();
    let is_function = |edge: termgraph::Edge<'_, L>| {
        edge.label().is_copyable() && edge.label().is_discardable() && edge.results().len() == 1
    };
    is_plain(rule)
        && sides(rule).all(|side| side.edges().all(is_function))
        && left.outputs().len() == 1
        && left.garbage(|_| true).is_empty()
        && uses_every_input(left)
}
