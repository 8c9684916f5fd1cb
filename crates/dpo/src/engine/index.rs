//! Parts that have matched and wait for the rest of their left side.
//!
//! A combination of parts is tried when its last member arrives, and not again. Entries are never
//! removed when their edge goes: they are passed over, and swept out once they are many.

use std::hash::Hasher;

use rustc_hash::{FxHashMap, FxHasher};

use super::part::Binding;
use super::plan::{Plans, Stage};
use super::ranks::Ranks;
use super::store::{NONE, Store};

#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub(super) edge: u32,
    pub(super) port: u32,
    pub(super) generation: u32,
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
    pub(super) entries: Vec<Entry>,
    /// How often each edge slot has been examined. Only the last time's entries count.
    visits: Vec<u32>,
    size_when_swept: usize,
}

pub(super) type Key = (u32, u32);

pub(super) fn hash(stage: &Stage, binding: &Binding) -> Key {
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
        (plans, part): (&Plans, u32),
        (edge, port): (u32, u32),
        binding: &Binding,
    ) {
        self.visits.resize(store.edges.len(), 0);
        let (generation, visit) = (store.generation(edge), self.visits[edge as usize]);
        for &stage in &plans.seeds[part as usize].tables {
            let head =
                self.heads.entry(hash(&plans.stages[stage as usize], binding)).or_insert(NONE);
            // Parts with the same form share their tables.
            let newest = self.entries.get(*head as usize);
            let newest =
                newest.map(|entry| (entry.edge, entry.port, entry.generation, entry.visit));
            if newest == Some((edge, port, generation, visit)) {
                continue;
            }
            let next = std::mem::replace(head, self.entries.len() as u32);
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

    pub(super) fn first(&mut self, store: &Store, key: Key) -> u32 {
        let Some(&head) = self.heads.get(&key) else { return NONE };
        let first = self.live(store, head);
        if first != head {
            self.heads.insert(key, first);
        }
        first
    }

    pub(super) fn after(&mut self, store: &Store, position: u32) -> u32 {
        let next = self.live(store, self.entries[position as usize].next);
        self.entries[position as usize].next = next;
        next
    }

    /// The first entry after this one that does not reach its edge.
    pub(super) fn after_ancestors(
        &mut self,
        store: &Store,
        ranks: &mut Ranks,
        position: u32,
    ) -> u32 {
        let Entry { edge, skip, .. } = self.entries[position as usize];
        let mut next = self.live(store, skip);
        while let Some(entry) = self.entries.get(next as usize)
            && ranks.reaches(store, entry.edge, edge)
        {
            next = self.live(store, entry.skip);
        }
        self.entries[position as usize].skip = next;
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
