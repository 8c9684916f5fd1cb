//! The search for an isomorphism of the garbage.
//!
//! Where refinement leaves a choice, one edge is paired by trial. The unpaired edges fall into
//! connected *pieces*, and isomorphism of pieces is an equivalence, so a piece may keep the first
//! partner that fits. The search therefore goes on next to its latest pair, and a choice is final
//! once no pair since then has an unpaired neighbour.

use super::colours::mix;
use super::garbage::{Garbage, Vertex};
use super::pairing::Pairing;
use super::partition::{Mark, Partition};
use crate::{EdgeId, Label};

/// A vertex that is paired by trial.
struct Choice {
    pivot: Vertex,
    tried: usize,
    /// The partition, and the height of the frontier, before the trial.
    mark: Mark,
    height: usize,
    /// The partition's work at the start of the trial.
    work: usize,
}

struct Search<'a> {
    garbage: &'a Garbage,
    partition: Partition<'a>,
    choices: Vec<Choice>,
    /// Paired vertices, each with the number of its arcs that are known to lead to paired ones.
    frontier: Vec<(Vertex, usize)>,
    /// The work of failed trials since the pieces were last measured.
    wasted: usize,
}

/// Extends `pairing` to all edges, if that can be done.
pub(super) fn pair_garbage<L: Label>(pairing: &mut Pairing<'_, L>) -> bool {
    if !pairing.sides[0].edges.contains(&EdgeId::NONE) {
        return true;
    }
    let garbage = &Garbage::new(pairing);
    let mut partition = Partition::new(garbage);
    if !partition.refine(garbage.kinds.iter().copied().zip(0..).collect()) {
        return false;
    }
    let ours = 0..(garbage.edges.len() / 2) as Vertex;
    let mut rarest_first: Vec<Vertex> = ours.clone().collect();
    rarest_first.sort_by_key(|&vertex| partition.candidates(vertex).len());
    let mut search =
        Search { garbage, partition, choices: Vec::new(), frontier: Vec::new(), wasted: 0 };
    rarest_first.into_iter().all(|vertex| search.pair_piece(vertex))
        && ours.into_iter().all(|vertex| {
            let pair = [vertex, search.partition.candidates(vertex)[0]];
            pairing.pair(pair.map(|vertex| garbage.edges[vertex as usize]))
        })
}

impl Search<'_> {
    /// Pairs `start` for good, if it can be paired.
    fn pair_piece(&mut self, start: Vertex) -> bool {
        while let Some(pivot) = self.next_pivot().or(self.partition.is_open(start).then_some(start))
        {
            let (mark, work) = (self.partition.mark(), self.partition.work);
            self.choices.push(Choice { pivot, tried: 0, mark, height: self.frontier.len(), work });
            if !self.next_trial() {
                return false;
            }
        }
        true
    }

    /// An open neighbour of the latest pair that has one.
    fn next_pivot(&mut self) -> Option<Vertex> {
        if self.choices.is_empty() {
            // No choice is waiting for these to be finished.
            self.partition.paired.clear();
        }
        self.frontier.extend(self.partition.paired.drain(..).map(|vertex| (vertex, 0)));
        loop {
            let (vertex, done) = self.frontier.last_mut()?;
            match self.garbage.arcs(*vertex).get(*done) {
                Some(&(_, other)) if self.partition.is_open(other) => return Some(other),
                Some(_) => *done += 1,
                None => {
                    self.frontier.pop();
                    while self.choices.pop_if(|c| c.height >= self.frontier.len()).is_some() {}
                }
            }
        }
    }

    /// Takes back the latest trials until one can be replaced by another that refines.
    fn next_trial(&mut self) -> bool {
        let partition = &mut self.partition;
        while let Some(choice) = self.choices.last_mut() {
            partition.undo(choice.mark);
            self.frontier.truncate(choice.height);
            self.wasted += partition.work - std::mem::replace(&mut choice.work, partition.work);
            if choice.tried == partition.candidates(choice.pivot).len() {
                self.choices.pop();
            } else if self.wasted > self.garbage.size() {
                // Refinement cannot tell rings of different lengths apart. Measuring the pieces
                // can, and now costs no more than was just wasted.
                self.wasted = 0;
                let holds = partition.refine(self.garbage.piece_sizes(|v| partition.is_open(v)));
                if !holds || partition.mark() != choice.mark {
                    self.choices.pop();
                    if holds {
                        return true;
                    }
                }
            } else {
                // From a scattered start, or the misfits would gather in front of every choice.
                let candidates = partition.candidates(choice.pivot);
                let first = mix(choice.pivot.into(), 0) % candidates.len() as u64;
                let partner = candidates[(first as usize + choice.tried) % candidates.len()];
                choice.tried += 1;
                if partition.refine(vec![(0, choice.pivot), (0, partner)]) {
                    return true;
                }
            }
        }
        false
    }
}
