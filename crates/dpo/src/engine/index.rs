//! Parts that have matched and wait for the rest of their left side, and the search among them.
//!
//! A combination of parts is tried when its last member arrives, and not again. Entries are never
//! removed when their edge goes: they are passed over, and swept out once they are many.

use std::hash::Hasher;

use rustc_hash::{FxHashMap, FxHasher};
use termgraph::Label;

use super::pattern::{Anchorage, Binding, Pattern};
use super::plan::Stage;
use super::ranks::Ranks;
use super::store::{NONE, Store};

#[derive(Clone, Copy, Debug)]
struct Entry {
    edge: u32,
    port: u32,
    generation: u32,
    visit: u32,
    /// The next older entry under the same key.
    next: u32,
    /// An older entry, such that all between are known to reach this one's edge.
    skip: u32,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Index {
    /// The newest entry for each table and hash of a key. A collision costs only time.
    heads: FxHashMap<Key, u32>,
    entries: Vec<Entry>,
    /// How often each edge slot has been examined. Only the last time's entries count.
    visits: Vec<u32>,
    size_when_swept: usize,
}

type Key = (u32, u32);

fn hash(stage: &Stage, binding: &Binding) -> Key {
    let mut hasher = FxHasher::default();
    stage.key.iter().for_each(|&node| hasher.write_u32(binding.nodes[node as usize]));
    (stage.table, hasher.finish() as u32)
}

impl Index {
    /// Drops the entries of an edge that is about to be examined.
    pub(super) fn forget(&mut self, store: &Store, edge: u32) {
        if self.entries.len() > 2 * self.size_when_swept + 1024 {
            self.sweep(store);
        }
        self.visits.resize(store.edges.len(), 0);
        self.visits[edge as usize] = self.visits[edge as usize].wrapping_add(1);
    }

    /// Files a part that has just matched at `(edge, port)`.
    pub(super) fn insert(
        &mut self,
        store: &Store,
        tables: &[Stage],
        (edge, port): (u32, u32),
        binding: &Binding,
    ) {
        self.visits.resize(store.edges.len(), 0);
        let (generation, visit) = (store.generation(edge), self.visits[edge as usize]);
        for table in tables {
            let next =
                self.heads.insert(hash(table, binding), self.entries.len() as u32).unwrap_or(NONE);
            self.entries.push(Entry { edge, port, generation, visit, next, skip: next });
        }
    }

    fn counts(&self, store: &Store, entry: &Entry) -> bool {
        entry.generation == store.generation(entry.edge)
            && entry.visit == self.visits[entry.edge as usize]
    }

    /// The first entry from this one on that still counts.
    fn live(&self, store: &Store, mut position: u32) -> u32 {
        while let Some(entry) = self.entries.get(position as usize)
            && !self.counts(store, entry)
        {
            position = entry.next;
        }
        position
    }

    fn first(&mut self, store: &Store, key: Key) -> u32 {
        let Some(&head) = self.heads.get(&key) else { return NONE };
        let first = self.live(store, head);
        if first != head {
            self.heads.insert(key, first);
        }
        first
    }

    fn after(&mut self, store: &Store, position: u32) -> u32 {
        let next = self.live(store, self.entries[position as usize].next);
        self.entries[position as usize].next = next;
        next
    }

    fn sweep(&mut self, store: &Store) {
        // An entry points only to older ones, so one pass finds where each pointer goes now.
        let mut places: Vec<u32> = Vec::with_capacity(self.entries.len());
        let mut kept: Vec<Entry> = Vec::new();
        let place = |places: &[u32], old: u32| places.get(old as usize).copied().unwrap_or(NONE);
        for entry in &self.entries {
            let (next, skip) = (place(&places, entry.next), place(&places, entry.skip));
            let counts = self.counts(store, entry);
            places.push(if counts { kept.len() as u32 } else { next });
            kept.extend(counts.then_some(Entry { next, skip, ..*entry }));
        }
        self.heads.retain(|_, head| {
            *head = place(&places, *head);
            *head != NONE
        });
        // The next sweep walks the whole table, so it must not stay large.
        self.heads.shrink_to(2 * self.heads.len() + 1024);
        (self.size_when_swept, self.entries) = (kept.len(), kept);
    }

    /// Forgets which entries reach which, since a path may have been cut.
    pub(super) fn forget_paths(&mut self) {
        self.entries.iter_mut().for_each(|entry| entry.skip = entry.next);
    }

    #[cfg(test)]
    pub(super) fn size(&self) -> usize {
        self.entries.len() + self.heads.len()
    }
}

/// What one move of a search came to.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Progress {
    /// The binding holds a matching of the whole left side.
    Found,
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

    /// Starts from a part that has matched, with a plan that is not empty.
    pub(super) fn start(
        &mut self,
        store: &Store,
        index: &mut Index,
        plan: &[Stage],
        binding: &Binding,
    ) {
        self.cursors.clear();
        // A disconnected part that is missing would fail every combination of those before it.
        let mut apart = plan.iter().skip(1).filter(|stage| stage.key.is_empty());
        if apart.all(|stage| index.first(store, hash(stage, binding)) != NONE) {
            self.cursors.push((NONE, index.first(store, hash(&plan[0], binding))));
        }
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
            matches!(pattern.parts[part as usize].anchorage, Anchorage::Root(_))
                && self.anchors[part as usize].0 == edge
        };
        let mut earlier = plan[..depth].iter().map(|stage| stage.part).chain([seed]);
        if matches!(part.anchorage, Anchorage::Root(_)) && earlier.any(holds_edge) {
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
        Progress::Searching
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
