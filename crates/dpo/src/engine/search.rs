//! The search for the other parts of a left side, among those that wait in the index.

use rustc_hash::FxHashMap;
use termgraph::Label;

use super::index::{Entry, Index, Key, hash};
use super::lookahead::Lookahead;
use super::part::{Binding, Part};
use super::pattern::Pattern;
use super::plan::Stage;
use super::ranks::Ranks;
use super::store::{NONE, Store};

/// A search looks ahead to this many sinks, and back at as many.
const HORIZON: usize = 24;

/// What one move of a search came to.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Progress {
    /// The binding holds a matching of the whole left side.
    Found,
    /// One more part is bound, and others are still to come.
    Extended,
    Searching,
    Exhausted,
}

/// A backtracking search for the other parts of a left side.
#[derive(Clone, Debug, Default)]
pub(super) struct Search {
    /// The stages of the plan.
    plan: Vec<u32>,
    /// The seed, and then the part of each stage.
    order: Vec<u32>,
    /// For each node of the left side, the position in `order` of the part that binds it.
    binders: Vec<u32>,
    /// Whether to find only one of the matchings that differ by swapping parts.
    skips_swaps: bool,
    /// For each stage that is open: the entry that it holds, and the one to try next.
    cursors: Vec<(u32, u32)>,
    /// How many parts are bound.
    bound: usize,
    /// The edge and port at which each part is anchored.
    pub(super) anchors: Vec<(u32, u32)>,
    candidate: Binding,
}

impl Search {
    pub(super) fn new(parts: usize, binding: &Binding) -> Self {
        let (anchors, binders) = (vec![(NONE, 0); parts], binding.nodes.clone());
        Self { anchors, binders, candidate: binding.clone(), ..Self::default() }
    }

    /// The parts that are bound, the newest last.
    pub(super) fn bound_parts(&self) -> &[u32] {
        &self.order[..self.bound]
    }

    /// Starts from the part `seed`, which has matched, and is not the only one. Says whether there
    /// is anything to try.
    pub(super) fn start<L: Label>(
        &mut self,
        (store, index): (&Store, &mut Index),
        (pattern, seed): (&Pattern<L>, u32),
        binding: &Binding,
        skips_swaps: bool,
    ) -> bool {
        let stage = |stage: &u32| &pattern.plans.stages[*stage as usize];
        self.cursors.clear();
        let mut probes = pattern.plans.seeds[seed as usize].probes.iter();
        if probes.any(|probe| index.first(store, hash(stage(probe), binding)) == NONE) {
            return false;
        }
        pattern.plans.plan(seed, &mut self.plan);
        let first = index.first(store, hash(stage(&self.plan[0]), binding));
        if first == NONE {
            return false;
        }
        self.order.clear();
        self.order.extend([seed].into_iter().chain(self.plan.iter().map(|at| stage(at).part)));
        for (position, &part) in self.order.iter().enumerate().rev() {
            let nodes = pattern.parts[part as usize].nodes.iter();
            nodes.for_each(|&node| self.binders[node as usize] = position as u32);
        }
        (self.bound, self.skips_swaps) = (1, skips_swaps);
        if self.plan.len() == 1 || self.has_enough(store, index, pattern, binding) {
            self.cursors.push((NONE, first));
        }
        !self.cursors.is_empty()
    }

    /// The sinks that are still to be found and whose keys are bound, each with its stage.
    fn foreseeable<'a, L: Label>(
        &'a self,
        pattern: &'a Pattern<L>,
        stages: usize,
    ) -> impl Iterator<Item = (&'a Part, &'a Stage)> {
        let is_bound = |&node: &u32| (self.binders[node as usize] as usize) < self.bound;
        let stages = self.plan[self.bound - 1..].iter().take(stages);
        stages
            .map(|&stage| &pattern.plans.stages[stage as usize])
            .map(|stage| (&pattern.parts[stage.part as usize], stage))
            .filter(move |(part, stage)| part.is_sink() && stage.key.iter().all(is_bound))
    }

    /// Whether no group of sinks has fewer candidates than members, as far as the seed shows.
    /// Backtracking would try every permutation of the candidates to find that out.
    fn has_enough<L: Label>(
        &self,
        store: &Store,
        index: &mut Index,
        pattern: &Pattern<L>,
        binding: &Binding,
    ) -> bool {
        let seed = self.order[0] as usize;
        let taken = if pattern.parts[seed].is_sink() { self.anchors[seed].0 } else { NONE };
        let mut keys: Vec<Key> = Vec::new();
        for (_, stage) in self.foreseeable(pattern, usize::MAX) {
            let key = hash(stage, binding);
            if keys.last() != Some(&key) && index.first(store, key) == NONE {
                return false;
            }
            keys.push(key);
        }
        keys.sort_unstable();
        let mut demands: FxHashMap<Vec<u32>, usize> = FxHashMap::default();
        keys.chunk_by(Key::eq).all(|group| {
            let (mut edges, mut position) = (Vec::new(), index.first(store, group[0]));
            while position != NONE && edges.len() < keys.len() {
                let edge = index.entries[position as usize].edge;
                edges.extend((edge != taken).then_some(edge));
                position = index.after(store, position);
            }
            let (supply, demand) = (edges.len(), demands.entry(edges).or_default());
            *demand += group.len();
            *demand <= supply
        })
    }

    /// Whether the sinks that are still to be found may have images that keep the match convex.
    pub(super) fn has_room<L: Label>(
        &self,
        (store, index): (&Store, &mut Index),
        ranks: &mut Ranks,
        pattern: &Pattern<L>,
        binding: &Binding,
    ) -> bool {
        if self.order.len() - self.bound < 2 {
            return true;
        }
        let open = self.foreseeable(pattern, HORIZON).filter(|(part, _)| part.exports);
        let mut keys: Vec<Key> = open.map(|(_, stage)| hash(stage, binding)).collect();
        let parts = self.bound_parts().iter().rev().take(HORIZON).map(|&part| part as usize);
        let sinks = parts.filter(|&part| pattern.parts[part].exports);
        let bound: Vec<u32> = sinks.map(|part| self.anchors[part].0).collect();
        keys.is_empty() || Lookahead { store, index, ranks, bound: &bound }.has_room(&mut keys)
    }

    /// Tries one entry.
    pub(super) fn advance<L: Label>(
        &mut self,
        (store, index): (&Store, &mut Index),
        pattern: &Pattern<L>,
        binding: &mut Binding,
    ) -> Progress {
        let Some((_, position)) = self.cursors.pop() else { return Progress::Exhausted };
        let Some(&Entry { edge, port, .. }) = index.entries.get(position as usize) else {
            return Progress::Searching;
        };
        let (depth, after) = (self.cursors.len(), index.after(store, position));
        self.cursors.push((position, after));
        let stage = &pattern.plans.stages[self.plan[depth] as usize];
        let part = &pattern.parts[stage.part as usize];

        // No two sinks may have one image.
        let holds_edge = |&part: &u32| {
            self.anchors[part as usize].0 == edge && pattern.parts[part as usize].is_sink()
        };
        if part.is_sink() && self.order[..=depth].iter().any(holds_edge) {
            return Progress::Searching;
        }
        if !part.matches(store, edge, port, &mut self.candidate) {
            // If it comes to match again, its edge is examined and filed again.
            index.entries[position as usize].generation = NONE;
            return Progress::Searching;
        }
        for &node in &part.nodes {
            let (ours, theirs) = (&mut binding.nodes[node as usize], &self.candidate.nodes);
            if self.binders[node as usize] as usize > depth {
                *ours = theirs[node as usize];
            } else if *ours != theirs[node as usize] {
                return Progress::Searching;
            }
        }
        for &edge in &part.edges {
            binding.edges[edge as usize] = self.candidate.edges[edge as usize];
        }
        (self.anchors[stage.part as usize], self.bound) = ((edge, port), depth + 2);
        let Some(&next) = self.plan.get(depth + 1) else { return Progress::Found };
        let next = &pattern.plans.stages[next as usize];
        let [ours, theirs] = [stage, next].map(|at| pattern.plans.seeds[at.part as usize].leader);
        // Parts that can be swapped take their entries in order.
        let first = match self.skips_swaps && (ours, stage.table) == (theirs, next.table) {
            true if part.is_sink() => after,
            true => position,
            false => index.first(store, hash(next, binding)),
        };
        self.cursors.push((NONE, first));
        Progress::Extended
    }

    /// Gives up the newest part, which is not the last.
    pub(super) fn retract(&mut self) {
        self.cursors.pop();
    }

    /// The newest part reaches another. So does each entry that reaches it, and this passes over
    /// those. It makes a long chain of candidates cost one try, not one each.
    pub(super) fn skip_ancestors(&mut self, store: &Store, index: &mut Index, ranks: &mut Ranks) {
        if let Some((held, next)) = self.cursors.last_mut() {
            *next = index.after_ancestors(store, ranks, *held);
        }
    }
}
