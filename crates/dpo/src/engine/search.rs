//! The search for the other parts of a left side, among those that wait in the index.

use rustc_hash::FxHashMap;
use termgraph::Label;

use super::index::{Entry, Index, hash};
use super::pattern::{Binding, Pattern};
use super::ranks::Ranks;
use super::store::{NONE, Store};

/// What one move of a search came to.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Progress {
    /// The binding holds a matching of the whole left side.
    Found,
    /// One more part is bound, at this stage of the plan, and others are still to come.
    Extended(usize),
    Searching,
    Exhausted,
}

/// A backtracking search for the other parts of a left side.
#[derive(Clone, Debug, Default)]
pub(super) struct Search {
    /// For each stage that is open: the entry that it holds, and the one to try next.
    cursors: Vec<(u32, u32)>,
    /// The edge and port at which each part is anchored.
    pub(super) anchors: Vec<(u32, u32)>,
    candidate: Binding,
}

impl Search {
    pub(super) fn new(parts: usize, binding: &Binding) -> Self {
        Self { cursors: Vec::new(), anchors: vec![(NONE, 0); parts], candidate: binding.clone() }
    }

    /// Starts from the part `seed`, which has matched, and is not the only one.
    pub(super) fn start<L: Label>(
        &mut self,
        store: &Store,
        index: &mut Index,
        (pattern, seed): (&Pattern<L>, u32),
        binding: &Binding,
    ) {
        let plan = &pattern.plans[seed as usize];
        self.cursors.clear();
        if plan.len() == 1 || self.has_enough(store, index, (pattern, seed), binding) {
            self.cursors.push((NONE, index.first(store, hash(&plan[0], binding))));
        }
    }

    /// Whether no group of roots has fewer candidates than members, as far as the seed shows.
    /// Backtracking would try every permutation of the candidates to find that out.
    fn has_enough<L: Label>(
        &self,
        store: &Store,
        index: &mut Index,
        (pattern, seed): (&Pattern<L>, u32),
        binding: &Binding,
    ) -> bool {
        let (plan, first) = (&pattern.plans[seed as usize], &pattern.parts[seed as usize]);
        let taken = if first.is_root() { self.anchors[seed as usize].0 } else { NONE };
        let mut demand: FxHashMap<Vec<u32>, usize> = FxHashMap::default();
        let mut known = plan.iter().filter(|stage| {
            pattern.parts[stage.part as usize].is_root()
                && stage.key.iter().all(|node| first.nodes.binary_search(node).is_ok())
        });
        known.all(|stage| {
            let (mut edges, mut position) = (Vec::new(), index.first(store, hash(stage, binding)));
            while position != NONE && edges.len() < plan.len() {
                edges.extend(
                    Some(index.entries[position as usize].edge).filter(|&edge| edge != taken),
                );
                position = index.after(store, position);
            }
            let supply = edges.len();
            *demand.entry(edges).and_modify(|roots| *roots += 1).or_insert(1) <= supply
        })
    }

    /// Tries one entry.
    pub(super) fn advance<L: Label>(
        &mut self,
        store: &Store,
        index: &mut Index,
        (pattern, seed): (&Pattern<L>, u32),
        binding: &mut Binding,
    ) -> Progress {
        let Some((_, position)) = self.cursors.pop() else { return Progress::Exhausted };
        let Some(&Entry { edge, port, .. }) = index.entries.get(position as usize) else {
            return Progress::Searching;
        };
        let (plan, depth) = (&pattern.plans[seed as usize], self.cursors.len());
        self.cursors.push((position, index.after(store, position)));
        let stage = &plan[depth];
        let part = &pattern.parts[stage.part as usize];

        // No two roots may have one image.
        let holds_edge = |part: u32| {
            pattern.parts[part as usize].is_root() && self.anchors[part as usize].0 == edge
        };
        let mut earlier = plan[..depth].iter().map(|stage| stage.part).chain([seed]);
        if part.is_root() && earlier.any(holds_edge) {
            return Progress::Searching;
        }
        if !part.matches(store, edge, port, &mut self.candidate) {
            // If it comes to match again, its edge is examined and filed again.
            index.entries[position as usize].generation = NONE;
            return Progress::Searching;
        }
        let theirs = &self.candidate;
        if stage.key.iter().any(|&node| binding.nodes[node as usize] != theirs.nodes[node as usize])
        {
            return Progress::Searching;
        }
        part.nodes
            .iter()
            .for_each(|&node| binding.nodes[node as usize] = theirs.nodes[node as usize]);
        part.edges
            .iter()
            .for_each(|&edge| binding.edges[edge as usize] = theirs.edges[edge as usize]);
        self.anchors[stage.part as usize] = (edge, port);
        let Some(next) = plan.get(depth + 1) else { return Progress::Found };
        self.cursors.push((NONE, index.first(store, hash(next, binding))));
        Progress::Extended(depth)
    }

    /// Gives up the part that has just extended the search.
    pub(super) fn retract(&mut self) {
        self.cursors.pop();
    }

    /// The last part found reaches an input of the others. So does each entry that reaches it, and
    /// this passes over those. It makes a long chain of candidates cost one try, not one each.
    pub(super) fn skip_ancestors(&mut self, store: &Store, index: &mut Index, ranks: &mut Ranks) {
        let Some((held, next)) = self.cursors.last_mut() else { return };
        let Entry { edge, skip, .. } = index.entries[*held as usize];
        *next = index.live(store, skip);
        while let Some(entry) = index.entries.get(*next as usize)
            && ranks.reaches(store, entry.edge, edge)
        {
            *next = index.live(store, entry.skip);
        }
        index.entries[*held as usize].skip = *next;
    }
}
