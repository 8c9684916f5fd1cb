//! Going through the critical pairs, for a join of each or two normal forms of one.

use dpo::Rule;
use termgraph::Label;

use crate::analysis::{Budget, OVERHEAD, Reach, System, descend};
use crate::{
    Confluence, ConfluenceReport, Criterion, CriticalPair, Divergence, Reduction, Undecided,
};

/// The work that one search may take in each round, and that the whole round may.
const ROUNDS: [(u64, u64); 3] = [(200, 300_000), (2_000, 200_000), (20_000, 200_000)];

/// The work for trying to normalise the pairs, before the rules are known to terminate.
const FIRST_TRIES: u64 = 1_000_000;

/// An overlap and its two results as the search sees them, and the same as a pair.
type Listed<T, L> = (T, [T; 2], CriticalPair<L>);

pub(super) struct Survey<'a, L: Label, S: System<L>> {
    pub(super) system: S,
    pub(super) rules: &'a [Rule<L>],
    /// The overlap and the two results of each pair.
    pub(super) peaks: Vec<(S::State, [S::State; 2])>,
    /// Why the pairs may not be all that there are.
    pub(super) gap: Option<Undecided<L>>,
    pairs: Vec<CriticalPair<L>>,
    joins: Vec<Option<[Reduction<L>; 2]>>,
    divergence: Option<Divergence<L>>,
    room: usize,
}

impl<'a, L: Label, S: System<L>> Survey<'a, L, S> {
    pub(super) fn new(system: S, rules: &'a [Rule<L>], room: usize) -> Self {
        let (peaks, gap, pairs, joins, divergence) = Default::default();
        Self { system, rules, peaks, gap, pairs, joins, divergence, room }
    }

    /// Takes the pairs from `next`, which gives `Some(None)` for a dead end. Each gets a first try
    /// as it comes, so that a no does not wait for the end of a long list.
    pub(super) fn list(
        &mut self,
        budget: &mut Budget,
        mut next: impl FnMut(&mut S) -> Option<Option<Result<Listed<S::State, L>, Undecided<L>>>>,
    ) {
        let mut tries = FIRST_TRIES;
        let work =
            1 + self.rules.iter().map(|rule| rule.left().edge_count()).max().unwrap_or(0) / 2;
        while let Some(found) = next(&mut self.system) {
            let size = found.iter().flatten().map(|(.., pair)| pair.overlap().edge_count());
            let size: usize = size.map(|edges| edges + OVERHEAD).sum();
            if budget.spend(work).is_none() || !self.make_room(3 * size) {
                self.gap.get_or_insert(Undecided::Limit);
                return;
            }
            match found {
                Some(Ok((overlap, results, pair))) => {
                    self.peaks.push((overlap, results));
                    self.pairs.push(pair);
                    self.joins.push(None);
                    let before = budget.work();
                    budget.within(tries, |part| {
                        self.normalise(self.pairs.len() - 1, 100 * size, part)
                    });
                    tries = tries.saturating_sub(before - budget.work());
                }
                Some(Err(obstacle)) => _ = self.gap.get_or_insert(obstacle),
                None => {}
            }
        }
    }

    fn make_room(&mut self, size: usize) -> bool {
        self.room.checked_sub(size).map(|left| self.room = left).is_some()
    }

    pub(super) fn has_diverged(&self) -> bool {
        self.divergence.is_some()
    }

    /// The first pair without a join.
    pub(super) fn unjoined(&self) -> Option<Undecided<L>> {
        let open = self.joins.iter().position(Option::is_none)?;
        Some(Undecided::NotJoined(Box::new(self.pairs[open].clone())))
    }

    /// Keeps these paths as the join of a pair, if they check as one.
    pub(super) fn join(&mut self, pair: usize, paths: [&[S::State]; 2]) -> Option<()> {
        let steps = paths.iter().flat_map(|path| path.iter().skip(1));
        let size: usize = steps.map(|state| self.system.size(state) + OVERHEAD).sum();
        self.make_room(size).then_some(())?;
        let [first, second] = paths.map(|path| self.system.reduction(&self.peaks[pair].0, path));
        let (join, results) = ([first?, second?], self.pairs[pair].results());
        let is_join = S::SUBJECT.identifies(join[0].end(), join[1].end())
            && join
                .iter()
                .zip(results)
                .all(|(way, start)| S::SUBJECT.identifies(way.start(), start));
        is_join.then(|| self.joins[pair] = Some(join))
    }

    /// Keeps these paths from `peak` as the answer, if they check as one.
    fn diverge(&mut self, peak: &S::State, paths: [Vec<S::State>; 2]) {
        if self.divergence.is_none() {
            let [first, second] = paths.map(|path| {
                let start = std::iter::once(peak.clone()).filter(|peak| path.first() != Some(peak));
                self.system.reduction(peak, &start.chain(path.clone()).collect::<Vec<S::State>>())
            });
            let ways = first.zip(second);
            self.divergence =
                ways.and_then(|ways| Divergence::new(self.rules, S::SUBJECT, ways.into()));
        }
    }

    /// Takes both results of a pair to a normal form, which is a join or a divergence.
    fn normalise(&mut self, pair: usize, room: usize, budget: &mut Budget) -> Option<()> {
        let (overlap, [first, second]) = self.peaks[pair].clone();
        if first == second {
            return self.join(pair, [&[first], &[second]]);
        }
        let first = descend(&mut self.system, &first, room.min(self.room), budget)?;
        let second = descend(&mut self.system, &second, room.min(self.room), budget)?;
        let common =
            first.iter().rev().zip(second.iter().rev()).take_while(|(a, b)| a == b).count();
        if common == 0 {
            self.diverge(&overlap, [first, second]);
            return None;
        }
        self.join(pair, [&first, &second].map(|path| &path[..=path.len() - common]))
    }

    /// If the rules terminate, this decides each pair that is still open.
    pub(super) fn normalise_all(&mut self, budget: &mut Budget) {
        for pair in 0..self.pairs.len() {
            if self.joins[pair].is_none() && !self.has_diverged() && !budget.is_spent() {
                self.normalise(pair, usize::MAX, budget);
            }
        }
    }

    /// Searches from both results of a pair until they meet.
    fn meet(&mut self, pair: usize, budget: &mut Budget) {
        let mut reaches = self.peaks[pair].1.each_ref().map(Reach::new);
        let mut is_open = [true; 2];
        for side in [0, 1].into_iter().cycle() {
            let found = reaches[side].expand(&mut self.system, budget);
            is_open[side] = found.is_some();
            let mut seen =
                found.into_iter().flat_map(|(state, next)| [state].into_iter().chain(next));
            if let Some(common) = seen.find(|state| reaches[1 - side].contains(state)) {
                let [first, second] = reaches.each_ref().map(|reach| reach.path(&common));
                self.join(pair, [&first, &second]);
                return;
            } else if is_open == [false; 2] {
                break;
            }
        }
        let ends = reaches.each_ref().map(|reach| Some(reach.path(reach.normal_forms().first()?)));
        if let [Some(first), Some(second)] = ends {
            self.diverge(&self.peaks[pair].0.clone(), [first, second]);
        }
    }

    /// Searches for two normal forms of `start`.
    fn explore(&mut self, start: &S::State, budget: &mut Budget) {
        let mut reach = Reach::new(start);
        while reach.expand(&mut self.system, budget).is_some() {
            if let [first, second, ..] = reach.normal_forms() {
                return self.diverge(start, [reach.path(first), reach.path(second)]);
            }
        }
    }

    /// The report. Short of a yes, it first searches on from the pairs and from `starts`.
    pub(super) fn conclude(
        mut self,
        outcome: Result<Criterion<L>, Undecided<L>>,
        starts: &[S::State],
        budget: &mut Budget,
    ) -> ConfluenceReport<L> {
        let overlaps = self.peaks.iter().map(|(overlap, _)| overlap);
        let starts: Vec<S::State> = overlaps.chain(starts).cloned().collect();
        for (each, all) in ROUNDS.into_iter().filter(|_| outcome.is_err()) {
            budget.within(all, |round| {
                for pair in 0..self.pairs.len() {
                    if self.joins[pair].is_none() && !round.is_spent() {
                        round.within(each, |part| self.meet(pair, part));
                    }
                }
            });
            budget.within(all, |round| {
                for start in &starts {
                    if !self.has_diverged() && !round.is_spent() {
                        round.within(each, |part| self.explore(start, part));
                    }
                }
            });
            if self.has_diverged() {
                break;
            }
        }
        let answer = match (self.divergence.take(), outcome) {
            (Some(divergence), _) => Confluence::No(divergence),
            (None, Ok(criterion)) => Confluence::Yes(criterion),
            // The rules terminate, so only a limit can have kept a pair open.
            (None, Err(Undecided::NotJoined(_))) => Confluence::Unknown(Undecided::Limit),
            (None, Err(obstacle @ (Undecided::Loop(_) | Undecided::NoMeasure(_)))) => {
                Confluence::Unknown(self.unjoined().unwrap_or(obstacle))
            }
            (None, Err(obstacle)) => Confluence::Unknown(obstacle),
        };
        let (pairs, joins, is_complete) = (self.pairs, self.joins, self.gap.is_none());
        ConfluenceReport { subject: S::SUBJECT, answer, pairs, joins, is_complete }
    }
}
