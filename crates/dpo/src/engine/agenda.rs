//! The edges at which a rule may have come to apply.
//!
//! An edge that is not here has been examined since anything that its matches depend on changed.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::store::{NONE, PARKED, PENDING, Store};

/// A node with more uses than this is woken once, when nothing else is left to do, however often
/// its producer changes before then.
const CROWD: u32 = 32;

/// Waking goes this far before it starts to remember where it has been.
const SHORT_WALK: usize = 64;

#[derive(Clone, Debug, Default)]
pub(super) struct Agenda {
    /// A stack, so that a step's new edges are examined before the edges below them.
    pending: Vec<u32>,
    crowded: BTreeSet<u32>,
    /// Edges with a match that is not convex.
    parked: Vec<u32>,
    /// Whether a step may have cut a path since the parked edges were last examined.
    pub(super) paths_were_cut: bool,
    walk: Vec<(u32, u32)>,
}

impl Agenda {
    /// Adds an edge, if it can anchor anything.
    #[inline]
    pub(super) fn push(&mut self, store: &mut Store, edge: u32) {
        let (start, end) = store.kind(edge).anchors;
        if start != end && store.mark(edge, PENDING) {
            self.pending.push(edge);
        }
    }

    /// Adds an edge to be examined next, even if it waits further down already.
    #[inline]
    pub(super) fn hasten(&mut self, store: &mut Store, edge: u32) {
        store.unmark(edge, PENDING);
        self.push(store, edge);
        if self.pending.len() > 2 * store.edges.len() {
            let mut seen: FxHashSet<u32> = FxHashSet::default();
            self.pending.reverse();
            self.pending.retain(|&edge| seen.insert(edge));
            self.pending.reverse();
        }
    }

    /// Adds an edge that has changed, and each root that it may stand above.
    #[inline]
    pub(super) fn wake(&mut self, store: &mut Store, edge: u32) {
        let depth = store.kind(edge).depth;
        if depth > 0 {
            (0..store.kind(edge).results)
                .for_each(|port| self.wake_below(store, store.result(edge, port), depth));
        }
        self.push(store, edge);
    }

    /// Adds the roots up to `depth` edges below `node`.
    #[inline]
    pub(super) fn wake_below(&mut self, store: &mut Store, mut node: u32, mut depth: u32) {
        let mut seen: Option<FxHashSet<(u32, u32)>> = None;
        for steps in 0.. {
            if store.uses(node) > CROWD {
                self.crowded.insert(node);
            } else if steps < SHORT_WALK || seen.get_or_insert_default().insert((node, depth)) {
                let mut port = store.first_use(node);
                while port != NONE {
                    let user;
                    (user, port) = store.user(port);
                    self.push(store, user);
                    let further = store.kind(user).depth.min(depth - 1);
                    if further > 0 {
                        self.walk.extend(store.results(user).map(|result| (result, further)));
                    }
                }
            }
            let Some(next) = self.walk.pop() else { return };
            (node, depth) = next;
        }
    }

    pub(super) fn park(&mut self, store: &mut Store, edge: u32) {
        if store.mark(edge, PARKED) {
            self.parked.push(edge);
        }
    }

    /// The next edge to examine, but for the parked ones. Its slot may be free by now.
    #[inline]
    pub(super) fn pop(&mut self, store: &mut Store) -> Option<u32> {
        loop {
            match self.pending.pop() {
                // An edge that was hastened leaves an entry without a mark.
                Some(edge) if store.unmark(edge, PENDING) => return Some(edge),
                Some(_) => {}
                None => self.wake_crowd(store)?,
            }
        }
    }

    fn wake_crowd(&mut self, store: &mut Store) -> Option<()> {
        let node = self.crowded.pop_first()?;
        let mut port = if store.producer(node) == NONE { NONE } else { store.first_use(node) };
        while port != NONE {
            let user;
            (user, port) = store.user(port);
            self.wake(store, user);
        }
        Some(())
    }

    /// The parked edges, if a path may have been cut since they were examined.
    pub(super) fn unpark(&mut self, store: &mut Store) -> Option<Vec<u32>> {
        if self.parked.is_empty() || !std::mem::take(&mut self.paths_were_cut) {
            return None;
        }
        self.parked.iter().for_each(|&edge| _ = store.unmark(edge, PARKED));
        Some(std::mem::take(&mut self.parked))
    }
}
