//! The copyable edges by label and arguments, for keeping the graph shared.
//!
//! An edge's hash is a sum over its ports, so moving one port costs the same however wide it is.

use super::store::{NONE, Store};

/// In `Link::next`: the edge is not in the table.
const UNFILED: u32 = NONE - 1;

#[derive(Clone, Copy, Debug)]
struct Link {
    hash: u32,
    /// The next edge in the same bucket.
    next: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Twins {
    /// Their number is a power of two, and at least twice that of the edge slots.
    buckets: Vec<u32>,
    links: Vec<Link>,
    /// Edges that are new or have new arguments, and so may have a twin.
    pub(super) unfiled: Vec<u32>,
    /// The last step's merges: each edge that went, with the twin that stayed.
    pub(super) merged: Vec<(u32, u32)>,
    /// No rule can dangle or fail to be convex, so nothing needs to see a twin come and go.
    pub(super) looks_ahead: bool,
}

#[inline(always)]
fn mix(port: u32, node: u32) -> u32 {
    let word = (u64::from(port) << 32 | u64::from(node)) ^ 0x243f_6a88_85a3_08d3;
    let product = u128::from(word) * 0x9e37_79b9_7f4a_7c15;
    ((product >> 64) as u64 ^ product as u64) as u32
}

#[inline(always)]
pub(super) fn hash(kind: u32, arguments: impl Iterator<Item = u32>) -> u32 {
    let start = kind.wrapping_mul(0x9e37_79b9);
    (0..).zip(arguments).fold(start, |sum, (port, node)| sum.wrapping_add(mix(port, node)))
}

impl Twins {
    /// The table of a graph that is shared already.
    pub(super) fn new(store: &Store, looks_ahead: bool) -> Self {
        let (links, unfiled, merged) = Default::default();
        let mut twins = Self { buckets: vec![NONE], links, unfiled, merged, looks_ahead };
        twins.grow(store.edges.len());
        for edge in (0..store.edges.len() as u32).filter(|&edge| store.kind(edge).copyable) {
            twins.file(edge, hash(store.edges[edge as usize].kind, store.arguments(edge)));
        }
        twins
    }

    #[inline(always)]
    fn bucket(&self, hash: u32) -> usize {
        hash as usize & (self.buckets.len() - 1)
    }

    #[cold]
    fn grow(&mut self, slots: usize) {
        self.links.resize(slots, Link { hash: 0, next: UNFILED });
        if self.buckets.len() < 2 * slots {
            self.buckets = vec![NONE; (2 * slots).next_power_of_two()];
            for edge in 0..slots {
                let Link { hash, next } = self.links[edge];
                if next != UNFILED {
                    self.file(edge as u32, hash);
                }
            }
        }
    }

    /// The edge in the table that has this kind and these arguments, whose hash is `hash`.
    #[inline(always)]
    pub(super) fn find(
        &self,
        store: &Store,
        (kind, hash): (u32, u32),
        argument: impl Fn(u32) -> u32,
    ) -> Option<u32> {
        let mut edge = self.buckets[self.bucket(hash)];
        loop {
            let link = self.links.get(edge as usize)?;
            if link.hash == hash
                && store.edges[edge as usize].kind == kind
                && (0..).zip(store.arguments(edge)).all(|(port, node)| node == argument(port))
            {
                return Some(edge);
            }
            edge = link.next;
        }
    }

    /// Puts an edge that has no twin into the table.
    #[inline(always)]
    pub(super) fn file(&mut self, edge: u32, hash: u32) {
        if self.links.len() <= edge as usize {
            self.grow(edge as usize + 1);
        }
        let bucket = self.bucket(hash);
        let next = std::mem::replace(&mut self.buckets[bucket], edge);
        self.links[edge as usize] = Link { hash, next };
    }

    /// Notes a new edge, which may have a twin.
    #[inline]
    pub(super) fn note(&mut self, edge: u32, hash: u32) {
        if self.links.len() <= edge as usize {
            self.grow(edge as usize + 1);
        }
        self.links[edge as usize] = Link { hash, next: UNFILED };
        self.unfiled.push(edge);
    }

    /// Takes an edge out of the table, if it is there.
    #[inline(always)]
    pub(super) fn remove(&mut self, edge: u32) {
        let Some(link) = self.links.get_mut(edge as usize) else { return };
        let (hash, next) = (link.hash, std::mem::replace(&mut link.next, UNFILED));
        if next == UNFILED {
            return;
        }
        let bucket = self.bucket(hash);
        let mut pointer = &mut self.buckets[bucket];
        while *pointer != edge {
            let before = *pointer as usize;
            pointer = &mut self.links[before].next;
        }
        *pointer = next;
    }

    /// Notes that a port of a copyable edge has moved from one node to another.
    #[inline]
    pub(super) fn rewire(&mut self, edge: u32, port: u32, [from, to]: [u32; 2]) {
        self.remove(edge);
        let hash = self.links[edge as usize].hash;
        self.note(edge, hash.wrapping_sub(mix(port, from)).wrapping_add(mix(port, to)));
    }

    /// Files the unfiled edges until one has a twin, and gives the two.
    #[inline]
    pub(super) fn next_pair(&mut self, store: &Store) -> Option<(u32, u32)> {
        loop {
            let edge = self.unfiled.pop()?;
            let Link { hash, next } = self.links[edge as usize];
            if next != UNFILED || !store.is_live(edge) {
                continue;
            }
            let kind = store.edges[edge as usize].kind;
            let Some(twin) = self.find(store, (kind, hash), |port| store.argument(edge, port))
            else {
                self.file(edge, hash);
                continue;
            };
            // Its slot is free until the next step, so it can say where the edge has gone.
            self.links[edge as usize].hash = twin;
            self.merged.push((edge, twin));
            return Some((edge, twin));
        }
    }

    /// The edge that one of this step's new edges has become. Ask before garbage is removed.
    #[inline]
    pub(super) fn survivor(&self, store: &Store, mut edge: u32) -> u32 {
        while !store.is_live(edge) {
            edge = self.links[edge as usize].hash;
        }
        edge
    }
}
