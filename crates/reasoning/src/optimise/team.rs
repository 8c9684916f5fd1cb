//! Copies of the graph that are searched in the same way.
//!
//! The *main* team anneals gently, and keeps every gain. That suits most problems, but it cannot
//! climb a high ridge, or undo a rule that led into a dead end. So once it stalls, *scouts* get a
//! share of the steps: each takes one copy, in a [`Mood`] of its own.

use termgraph::Label;

use super::random::{Random, mix};
use super::reached::Reached;

/// Tries for each edge in a sweep. They double from the first to the last, so that the easy gains
/// come first.
pub(super) const EFFORT: [u64; 2] = [16, 600];

/// A copy that has not gained in so many sweeps, and is behind, starts again from the best graph.
const SWEEPS_BEHIND: u32 = 50;

/// A team has stalled after so many sweeps at full effort without a gain.
const SWEEPS_STALLED: u32 = 3;

/// For a proof, a window may be annealed up to this many times in a row.
const MOST_HEATS: u64 = 16;

/// How a scout's rounds differ from the usual ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Mood {
    /// A round starts at `2ⁿ` times the usual temperature.
    pub(super) fever: u32,
    /// Of four rules that tempt, so many are shunned. The seed says which.
    shunned: u64,
    seed: u64,
}

impl Mood {
    /// It is at most hot enough to add `largest` edges in one step.
    pub(super) fn random(largest: usize, shuns: bool, random: &mut Random) -> Self {
        let fever = random.below(3 + largest.max(1).ilog2() as usize) as u32;
        let shunned = if shuns { random.below(4) as u64 } else { 0 };
        Self { fever, shunned, seed: random.bits() }
    }

    #[inline(always)]
    pub(super) fn shuns(&self, number: u32) -> bool {
        self.shunned > 0 && mix(self.seed, number.into()) % 4 < self.shunned
    }
}

pub(super) struct Team<L: Label> {
    /// Each with the sweeps since it last gained.
    pub(super) copies: Vec<(Reached<L>, u32)>,
    pub(super) mood: Mood,
    pub(super) effort: u64,
    pub(super) heats: u64,
    /// The sweeps at full effort since the best of its copies got better.
    idle: u32,
    record: (u64, usize),
}

impl<L: Label> Team<L> {
    pub(super) fn new(start: &Reached<L>, copies: usize, mood: Mood, effort: u64) -> Self {
        let (copies, record) = (vec![(start.clone(), 0); copies], start.rank());
        Self { copies, mood, effort, heats: 1, idle: 0, record }
    }

    pub(super) fn has_stalled(&self) -> bool {
        self.idle >= SWEEPS_STALLED
    }

    /// Goes on in the usual way. Says whether it had a mood to give up.
    pub(super) fn calm_down(&mut self) -> bool {
        self.idle = 0;
        std::mem::take(&mut self.mood) != Mood::default()
    }

    /// Sets the effort for the next sweep, which may be at `most`.
    pub(super) fn adapt(&mut self, most: u64, proves: bool, random: &mut Random) {
        let Some((leader, _)) = self.copies.iter().min_by_key(|it| it.0.rank()).cloned() else {
            return;
        };
        let has_gained = leader.rank() < self.record;
        self.record = leader.rank();
        self.idle =
            if has_gained { 0 } else { self.idle.saturating_add((self.effort == most).into()) };
        // Short rounds make short proofs, so there they grow only once they gain no more.
        if !(proves && has_gained) {
            if proves && self.effort == most && random.one_in(4) {
                self.heats = MOST_HEATS.min(2 * self.heats);
            }
            self.effort = most.min(2 * self.effort);
        }
        for (reached, age) in &mut self.copies {
            if *age > SWEEPS_BEHIND && reached.rank() > leader.rank() {
                (*reached, *age) = (leader.clone(), 0);
            }
        }
    }
}
