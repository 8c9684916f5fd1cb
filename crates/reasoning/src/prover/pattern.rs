//! A side of an equation, prepared for matching.

use std::collections::VecDeque;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use termgraph::{EdgeId, Incidence, Label, NodeId, TermGraph};

use super::digest;
use crate::Equation;

/// A side with more outputs is not also tried with one output at a time.
const MOST_PROJECTIONS: usize = 8;

/// One form of the left side of an equation.
#[derive(Clone, Debug)]
pub(super) struct Pattern<L: Label> {
    pub(super) equation: Equation<L>,
    /// It has the inputs of the left side, and the outputs at `positions`.
    pub(super) side: TermGraph<L>,
    pub(super) positions: Vec<usize>,
    /// For each of these outputs, whether it is an input.
    pub(super) is_bare: Vec<bool>,
    /// The edges in the order in which to match them, and where to look for each.
    pub(super) plan: Vec<(EdgeId, Via)>,
    /// The inputs that no edge reads, each with whether its image makes a difference.
    pub(super) loose: Vec<(NodeId, bool)>,
    /// The wires that pass straight through both sides, as the positions of their input and of
    /// their output in `side`. It makes no difference where they lie. They are not `loose`.
    pub(super) spectators: Vec<(usize, usize)>,
    /// Whether an output may take none of its node's uses. That would discard a wire.
    pub(super) may_idle: bool,
    pub(super) labels: digest::Labels,
    /// What a step adds to the [rigid weight](digest::rigid_weight) of a graph.
    pub(super) weight_change: u64,
}

/// Where the image of an edge is found, given the images of the edges before it.
#[derive(Clone, Copy, Debug)]
pub(super) enum Via {
    Anywhere,
    ProducerOf(NodeId),
    UserOf(NodeId),
}

/// The graph as written, without its garbage, and tidied, as far as these differ. Sharing makes
/// some matches and spoils others, so each is worth a try.
pub(super) fn forms<L: Label>(graph: &TermGraph<L>) -> Vec<TermGraph<L>> {
    let lean = graph.without_garbage(L::is_discardable);
    let mut forms: Vec<TermGraph<L>> = vec![graph.clone(), lean.clone(), lean.shared()];
    forms.dedup_by_key(|form| form.edge_count());
    forms
}

/// How often each node is read, by edges and as an output.
fn use_counts<L: Label>(graph: &TermGraph<L>) -> Vec<usize> {
    let mut counts: Vec<usize> = vec![0; graph.node_count()];
    let uses = graph.edges().flat_map(|edge| edge.arguments()).chain(graph.outputs());
    uses.for_each(|node| counts[node.index()] += 1);
    counts
}

/// Whether it neither copies nor discards a wire.
pub(super) fn is_linear<L: Label>(graph: &TermGraph<L>) -> bool {
    use_counts(graph).iter().all(|&count| count == 1)
}

impl<L: Label> Pattern<L> {
    /// The [`forms`] of the left side. Where the laws allow the other outputs' edges to be missing
    /// from a graph, also what is left of it for each single output.
    pub(super) fn all(equation: &Equation<L>) -> Vec<Self> {
        let (left, outputs) = (equation.left(), equation.left().outputs().len());
        let whole = forms(left).into_iter().map(|side| (side, (0..outputs).collect()));
        let tidy = left.tidied();
        let projections = (0..outputs).filter(|_| outputs <= MOST_PROJECTIONS).filter_map(|at| {
            let one = tidy.with_interface(tidy.inputs().to_vec(), [tidy.outputs()[at]]).ok()?;
            let side = TermGraph::from_dhg(&one).ok()?.0.tidied();
            (side.edge_count() < tidy.edge_count()).then(|| (side, vec![at]))
        });
        whole.chain(projections).map(|(side, at)| Self::new(equation, side, at)).collect()
    }

    fn new(equation: &Equation<L>, side: TermGraph<L>, positions: Vec<usize>) -> Self {
        let (incidence, right) = (Incidence::new(&side), equation.right().tidied());
        let (ours, theirs) = (use_counts(&side), use_counts(&right));
        let input_at: FxHashMap<NodeId, usize> = side.inputs().iter().copied().zip(0..).collect();
        let spectators = side.outputs().iter().enumerate().filter_map(|(wire, node)| {
            let (&input, other) = (input_at.get(node)?, right.outputs()[positions[wire]]);
            let is_read_once = ours[node.index()] == 1 && theirs[other.index()] == 1;
            (is_read_once && right.inputs()[input] == other).then_some((input, wire))
        });
        let spectators: Vec<(usize, usize)> = spectators.sorted_unstable().collect();
        let watches =
            |input: NodeId| spectators.binary_search_by_key(&input_at[&input], |it| it.0).is_ok();
        let loose = (side.inputs().iter().zip(right.inputs()))
            .filter(|&(&input, _)| incidence.users(input).is_empty() && !watches(input))
            .map(|(&input, other)| (input, ours[input.index()] + theirs[other.index()] > 0));
        Self {
            equation: equation.clone(),
            is_bare: side.outputs().iter().map(|&n| incidence.producer(n).is_none()).collect(),
            plan: plan(&side, &incidence),
            loose: loose.collect(),
            spectators,
            may_idle: positions.len() > 1 && !(is_linear(&side) && is_linear(equation.right())),
            labels: digest::Labels::of(&side),
            weight_change: digest::rigid_weight(&right).wrapping_sub(digest::rigid_weight(&side)),
            side,
            positions,
        }
    }

    /// The number of inputs that may land on any node, and matter.
    pub(super) fn freedom(&self) -> usize {
        self.loose.iter().filter(|(_, matters)| *matters).count()
    }

    /// What one try at a site in `host` passes over.
    pub(super) fn extent<'a>(&'a self, host: &'a TermGraph<L>) -> &'a TermGraph<L> {
        if self.spectators.is_empty() { &self.side } else { host }
    }

    /// Whether it could be the left side of a rule.
    pub(super) fn is_solid(&self) -> bool {
        !self.is_bare.contains(&true) && self.side.outputs().iter().all_unique()
    }
}

/// Piece by piece, from the bottom. Going up leaves no choice, so it comes first.
fn plan<L: Label>(side: &TermGraph<L>, incidence: &Incidence) -> Vec<(EdgeId, Via)> {
    let mut plan: Vec<(EdgeId, Via)> = Vec::new();
    let mut is_planned: Vec<bool> = vec![false; side.edge_count()];
    let mut is_known: Vec<bool> = vec![false; side.node_count()];
    let mut next: VecDeque<(EdgeId, Via)> = VecDeque::new();
    for start in side.edges().rev() {
        next.push_back((start.id(), Via::Anywhere));
        while let Some((edge, via)) = next.pop_front() {
            if std::mem::replace(&mut is_planned[edge.index()], true) {
                continue;
            }
            plan.push((edge, via));
            for node in side.edge(edge).into_iter().flat_map(|edge| edge.nodes()) {
                if !std::mem::replace(&mut is_known[node.index()], true) {
                    if let Some(above) = incidence.producer(node) {
                        next.push_front((above, Via::ProducerOf(node)));
                    }
                    next.extend(incidence.users(node).iter().map(|&e| (e, Via::UserOf(node))));
                }
            }
        }
    }
    plan
}
