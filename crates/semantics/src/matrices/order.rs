//! Greedy orders in which to sum out the wires of a factor graph.
//!
//! The crates for this, such as `omeco`, cost tensors as dense and plan to the end. Here the tables
//! are sparse, and an order is taken lazily, so that a hopeless one is given up early.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::network::Network;
use crate::points::next_random;

/// Which wire goes next.
#[derive(Clone, Copy)]
pub(super) enum Heuristic {
    /// The one that ties the fewest values together that were not tied before. A seed other than 0
    /// blurs the scores, to give another order.
    LeastFill(u64),
    /// The one whose neighbours have the fewest values together.
    SmallestTable,
    /// The first in the program, which suits grids.
    Earliest,
}

/// Counting fill is quadratic in the neighbours, and with more than this there is little hope.
const MOST_NEIGHBOURS: usize = 32;
/// The parts of a bit in which sizes are added up. They are integers so that order is no matter.
const PARTS: f64 = 1024.0;

type Score = (u64, u64);

pub(super) struct Order<'a> {
    heuristic: Heuristic,
    dimensions: &'a [usize],
    is_open: &'a [bool],
    /// Two wires are neighbours if a table has both.
    neighbours: Vec<FxHashSet<usize>>,
    /// The logarithm of the number of values that each wire's neighbours have together.
    sizes: Vec<u64>,
    /// The score of each wire that is still to go. The queue may hold older ones too.
    scores: Vec<Option<Score>>,
    queue: BinaryHeap<Reverse<(Score, usize)>>,
    /// How many pairs of wires it has looked at.
    pub(super) work: usize,
}

impl<'a> Order<'a> {
    pub(super) fn new<T>(network: &'a Network<T>, heuristic: Heuristic) -> Self {
        let count = network.is_open.len();
        let mut order = Self {
            heuristic,
            dimensions: &network.wires.dimensions,
            is_open: &network.is_open,
            neighbours: vec![FxHashSet::default(); count],
            sizes: vec![0; count],
            scores: vec![None; count],
            queue: BinaryHeap::new(),
            work: count,
        };
        for table in &network.tables {
            order.tie(&table.wires, &mut Vec::new());
        }
        for &wire in network.tables.iter().flat_map(|table| &table.wires) {
            order.scores[wire] = (!network.is_open[wire]).then_some((u64::MAX, u64::MAX));
        }
        (0..count).for_each(|wire| order.rescore(wire));
        order
    }

    fn size(&self, wire: usize) -> u64 {
        ((self.dimensions[wire] as f64).log2() * PARTS) as u64
    }

    /// Makes all these wires neighbours, and lists the pairs that were not.
    fn tie(&mut self, wires: &[usize], new: &mut Vec<[usize; 2]>) {
        self.work += wires.len() * wires.len();
        for (place, &a) in wires.iter().enumerate() {
            for &b in &wires[..place] {
                if self.neighbours[a].insert(b) && self.neighbours[b].insert(a) {
                    self.sizes[a] += self.size(b);
                    self.sizes[b] += self.size(a);
                    new.push([a, b]);
                }
            }
        }
    }

    fn fill(&mut self, wire: usize) -> u64 {
        if self.neighbours[wire].len() > MOST_NEIGHBOURS {
            return u64::MAX;
        }
        let around: Vec<usize> = self.neighbours[wire].iter().copied().collect();
        self.work += around.len() * around.len();
        let pairs =
            around.iter().enumerate().flat_map(|(n, a)| around[..n].iter().map(move |b| (a, b)));
        let new = pairs.filter(|&(&a, b)| !self.neighbours[a].contains(b));
        let values =
            new.map(|(&a, &b)| self.dimensions[a].saturating_mul(self.dimensions[b]) as u64);
        values.fold(0, u64::saturating_add)
    }

    fn rescore(&mut self, wire: usize) {
        let Some(old) = self.scores[wire] else { return };
        let first: u64 = match self.heuristic {
            Heuristic::LeastFill(0) => self.fill(wire),
            Heuristic::LeastFill(seed) => {
                let blur = next_random(&mut (seed << 32 ^ wire as u64)) % 64;
                self.fill(wire).saturating_mul(64 + blur)
            }
            Heuristic::SmallestTable => 0,
            Heuristic::Earliest => wire as u64,
        };
        let score: Score = (first, self.sizes[wire]);
        if score != old {
            self.scores[wire] = Some(score);
            self.queue.push(Reverse((score, wire)));
        }
    }

    /// Takes out wires that were summed out together, which ties their other neighbours.
    pub(super) fn remove(&mut self, wires: &[usize]) {
        let mut around: Vec<usize> = Vec::new();
        for &wire in wires {
            self.scores[wire] = None;
            for other in std::mem::take(&mut self.neighbours[wire]) {
                self.sizes[other] -= self.size(wire);
                let theirs = &mut self.neighbours[other];
                theirs.remove(&wire);
                if theirs.capacity() > 8 * theirs.len() + 64 {
                    theirs.shrink_to_fit();
                }
                around.push(other);
            }
        }
        around.retain(|&other| self.scores[other].is_some() || self.is_open[other]);
        around.sort_unstable();
        around.dedup();
        let mut new: Vec<[usize; 2]> = Vec::new();
        self.tie(&around, &mut new);
        if matches!(self.heuristic, Heuristic::LeastFill(_)) {
            // A wire next to both ends of a new tie has less to fill.
            for pair in new {
                let mut ends = pair.map(|end| &self.neighbours[end]);
                ends.sort_by_key(|end| end.len());
                self.work += ends[0].len();
                around.extend(ends[0].iter().filter(|other| ends[1].contains(other)));
            }
            around.sort_unstable();
            around.dedup();
        }
        around.into_iter().for_each(|other| self.rescore(other));
    }

    /// The best wire that is still to go.
    pub(super) fn pick(&mut self) -> Option<usize> {
        loop {
            let Reverse((score, wire)) = self.queue.pop()?;
            if self.scores[wire].take_if(|latest| *latest == score).is_some() {
                return Some(wire);
            }
        }
    }
}
