//! The conditions under which a rule applies at a matching.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use termgraph::{EdgeId, Incidence, Label, Matching, NodeId, Symbol, TermGraph};

use super::matchings::Search;
use crate::{Reader, Reason, Rejection, Rule};

/// A matching at which a rule applies.
///
/// A *root* of `L` is an edge that produces an output of `L`, or whose results `L` does not use.
/// A matched edge *stays* if a result of it that is not the image of an output of `L` is still
/// needed: by the graph's outputs, by an unmatched edge, by an edge that stays, or as the image of
/// an input of `L`. The other matched edges are *deleted*. The rule applies if:
///
/// - **Gluing.** Each edge that stays, or is matched twice, is declared copyable and is not the
///   image of a root. With no declared laws, this is the dangling and identification condition.
/// - **Convexity.** No input of `L` lands on a node that a deleted edge produces or reaches.
///
/// A [step](Self::step) gives the match its own copy of each edge that stays or is matched twice,
/// and then takes the double pushout.
#[derive(Clone, Debug)]
#[doc(alias = "match")]
pub struct Redex<L: Label = Symbol> {
    pub(crate) rule: Rule<L>,
    pub(crate) right: TermGraph<L>,
    pub(crate) graph: TermGraph<L>,
    pub(crate) matching: Matching<L>,
    pub(crate) deleted: BTreeSet<EdgeId>,
}

impl<L: Label> Redex<L> {
    /// Checks that `rule` applies at `matching`. It takes linear time.
    ///
    /// # Errors
    /// If it does not. The rejection says why.
    pub fn new(
        rule: &Rule<L>,
        graph: &TermGraph<L>,
        matching: Matching<L>,
    ) -> Result<Self, Rejection<L>> {
        let labels: Vec<L> = matching.source().edges().map(|edge| edge.label().clone()).collect();
        let is_ours = rule.accepts_all(&labels)
            && rule.left_for(&labels).is_ok_and(|left| *left == *matching.source())
            && **graph == *matching.target();
        if !is_ours {
            return Err(Rejection { matching: matching.into(), reason: Reason::Foreign });
        }
        Judge::new(rule, graph).judge(matching, &labels)
    }

    /// The rule; for a computed one, its instance at this match.
    pub fn rule(&self) -> &Rule<L> {
        &self.rule
    }

    /// The graph that it lies in.
    pub fn graph(&self) -> &TermGraph<L> {
        &self.graph
    }

    /// The matching from the rule's left side into the graph.
    pub fn matching(&self) -> &Matching<L> {
        &self.matching
    }
}

impl<L: Label> Rule<L> {
    /// Every matching of `L` into `graph`, lazily: a redex, or the reason why it is none.
    ///
    /// Setting out takes linear time. `graph` is taken as it is, with its garbage.
    pub fn matches(
        &self,
        graph: &TermGraph<L>,
    ) -> impl Iterator<Item = Result<Redex<L>, Rejection<L>>> + use<L> {
        let (rule, judge) = (self.clone(), Judge::new(self, graph));
        let accepts = move |ours: &L, theirs: &L| rule.accepts(ours, theirs);
        Search::new(self.left(), graph, judge.incidence.clone(), accepts).filter_map(
            move |(nodes, edges)| {
                let images = edges.iter().filter_map(|&edge| judge.graph.edge(edge));
                let labels: Vec<L> = images.map(|edge| edge.label().clone()).collect();
                let left = judge.rule.left_for(&labels).ok()?;
                Some(judge.judge(Matching::new(&left, &judge.graph, nodes, edges).ok()?, &labels))
            },
        )
    }

    /// The [`matches`](Self::matches) at which the rule applies.
    pub fn redexes(&self, graph: &TermGraph<L>) -> impl Iterator<Item = Redex<L>> + use<L> {
        self.matches(graph).flatten()
    }
}

/// What checking one rule in one graph needs, computed once for all matchings.
struct Judge<L: Label> {
    rule: Rule<L>,
    roots: Vec<EdgeId>,
    graph: TermGraph<L>,
    incidence: Arc<Incidence>,
    outputs: FxHashSet<NodeId>,
}

impl<L: Label> Judge<L> {
    fn new(rule: &Rule<L>, graph: &TermGraph<L>) -> Self {
        let (incidence, outputs) = (Incidence::new(graph).into(), graph.outputs().iter().copied());
        let (rule, roots, graph) = (rule.clone(), rule.roots().0, graph.clone());
        Self { rule, roots, incidence, outputs: outputs.collect(), graph }
    }

    fn judge(&self, matching: Matching<L>, labels: &[L]) -> Result<Redex<L>, Rejection<L>> {
        let parts = || {
            self.injectivity(&matching)?;
            let deleted = self.gluing(&matching)?;
            self.convexity(&matching, &deleted)?;
            let rule = self.rule.instance(labels).map_err(Reason::Computed)?;
            let right = rule.as_ref().and_then(Rule::right).cloned();
            Ok((rule.zip(right).ok_or(Reason::Declined)?, deleted))
        };
        match parts() {
            Ok(((rule, right), deleted)) => {
                Ok(Redex { rule, right, graph: self.graph.clone(), matching, deleted })
            }
            Err(reason) => Err(Rejection { matching: matching.into(), reason }),
        }
    }

    fn injectivity(&self, m: &Matching<L>) -> Result<(), Reason> {
        if !self.rule.is_injective() {
            return Ok(());
        }
        let node = m.nodes().duplicates().next().map(Reason::NotInjective);
        node.or_else(|| m.edges().duplicates().next().map(Reason::Identified)).map_or(Ok(()), Err)
    }

    /// The deleted edges, if the gluing condition holds.
    fn gluing(&self, m: &Matching<L>) -> Result<BTreeSet<EdgeId>, Reason> {
        let roots: FxHashSet<EdgeId> = self.roots.iter().filter_map(|&root| m.edge(root)).collect();
        let (inputs, exported): (FxHashSet<NodeId>, FxHashSet<NodeId>) =
            (m.inputs().collect(), m.outputs().collect());
        let mut hits: BTreeMap<EdgeId, usize> = BTreeMap::new();
        m.edges().for_each(|edge| *hits.entry(edge).or_default() += 1);

        // Readers come after their producers, so going backwards finds their fate known.
        let mut deleted: BTreeSet<EdgeId> = BTreeSet::new();
        for edge in hits.keys().rev().filter_map(|&edge| self.graph.edge(edge)) {
            let reader = |node: NodeId| {
                let mut users = self.incidence.users(node).iter();
                let user =
                    users.find(|user| !deleted.contains(user)).map(|&user| Reader::Edge(user));
                user.or(self.outputs.contains(&node).then_some(Reader::Output))
                    .or(inputs.contains(&node).then_some(Reader::RuleInput))
                    .map(|reader| Reason::Dangling { node, reader })
            };
            let need =
                edge.results().iter().filter(|n| !exported.contains(n)).find_map(|&n| reader(n));
            let can_be_copied = edge.label().is_copyable() && !roots.contains(&edge.id());
            match need {
                _ if hits[&edge.id()] > 1 && !can_be_copied => {
                    return Err(Reason::Identified(edge.id()));
                }
                Some(dangling) if !can_be_copied => return Err(dangling),
                Some(_) => {}
                None => _ = deleted.insert(edge.id()),
            }
        }
        Ok(deleted)
    }

    /// Searches up from each input for a deleted edge.
    fn convexity(&self, m: &Matching<L>, deleted: &BTreeSet<EdgeId>) -> Result<(), Reason> {
        let Some(&first) = deleted.first() else { return Ok(()) };
        // For each edge that was met, the one below it from which the search came.
        let mut below: FxHashMap<EdgeId, Option<EdgeId>> = FxHashMap::default();
        for input in m.inputs() {
            let mut stack: Vec<(NodeId, Option<EdgeId>)> = vec![(input, None)];
            while let Some((node, from)) = stack.pop() {
                let above = self.incidence.producer(node);
                let above = above.filter(|edge| *edge >= first && !below.contains_key(edge));
                let Some(edge) = above.and_then(|edge| self.graph.edge(edge)) else { continue };
                below.insert(edge.id(), from);
                if deleted.contains(&edge.id()) {
                    let path = std::iter::successors(Some(edge.id()), |edge| below[edge]).collect();
                    return Err(Reason::NotConvex { path, input });
                }
                stack.extend(edge.arguments().iter().map(|&node| (node, Some(edge.id()))));
            }
        }
        Ok(())
    }
}
