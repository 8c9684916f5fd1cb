//! Giving up on a partial match whose other sinks have no room.
//!
//! In a convex match no sink's image reaches another's. So a chain of candidates, each reaching the
//! next, supplies one sink at most, and there must be as many chains as sinks. Backtracking alone
//! would try every way to pick from too few.

use super::index::{Index, Key};
use super::ranks::Ranks;
use super::store::{NONE, Store};

pub(super) struct Lookahead<'a> {
    pub(super) store: &'a Store,
    pub(super) index: &'a mut Index,
    pub(super) ranks: &'a mut Ranks,
    /// The images of sinks that are bound.
    pub(super) bound: &'a [u32],
}

impl Lookahead<'_> {
    /// Whether there may be room for one sink from the candidates under each of `keys`.
    pub(super) fn has_room(&mut self, keys: &mut [Key]) -> bool {
        keys.sort_unstable();
        let mut firsts: Vec<u32> = Vec::new();
        for group in keys.chunk_by(Key::eq) {
            let first = self.index.first(self.store, group[0]);
            firsts.push(first);
            if !self.needs_chains(&mut [first], group.len()) {
                return false;
            }
        }
        firsts.len() == 1 || self.needs_chains(&mut firsts, keys.len())
    }

    /// Covers the entries from `cursors` on with chains, greedily and from below, and says whether
    /// that takes `enough`. What is in line with a bound sink needs none.
    fn needs_chains(&mut self, cursors: &mut [u32], enough: usize) -> bool {
        let Self { store, index, ranks, bound } = self;
        let mut tops: Vec<u32> = Vec::new();
        // The last edge seen above each bound sink. It is near, so asking about it is cheap.
        let mut above: Vec<u32> = bound.to_vec();
        while let Some(cursor) = cursors.iter_mut().filter(|cursor| **cursor != NONE).max() {
            let (position, edge) = (*cursor, index.entries[*cursor as usize].edge);
            *cursor = index.after(store, position);
            let mut below =
                |edges: &[u32]| edges.iter().position(|&e| ranks.reaches(store, edge, e));
            if let Some(chain) = below(&tops) {
                tops[chain] = edge;
            } else if let Some(sink) = below(&above).or_else(|| below(bound)) {
                above[sink] = edge;
                *cursor = index.after_ancestors(store, ranks, position);
            } else if !bound.iter().any(|&sink| ranks.reaches(store, sink, edge)) {
                tops.push(edge);
                if tops.len() == enough {
                    return true;
                }
            }
        }
        false
    }
}
