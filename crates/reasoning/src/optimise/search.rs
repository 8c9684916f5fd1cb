//! The search as a whole: a series of *sweeps*.
//!
//! A sweep cuts the graph into windows, anneals each by itself, and puts them together again. What
//! a round does depends only on its window and its seed, so threads cannot change the result.

use std::cmp::Reverse;
use std::ops::{ControlFlow, Range};
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use termgraph::{Label, TermGraph};

use super::cost::Measure;
use super::crew::{Crew, GRACE};
use super::moves::Moves;
use super::partition::Sizes;
use super::plan::Plan;
use super::random::Random;
use super::reached::Reached;
use super::round::{Offer, Round};
use super::{Ending, OptimiseError, Optimised, Optimiser, Progress};
use crate::Proof;

/// The edges of a window, not counting constants.
const WINDOW: Range<usize> = 8..64;

/// Tries for each edge in a sweep. They double from the first to the last, so that the easy gains
/// come first.
const EFFORT: [u64; 2] = [16, 600];

/// A small graph has too few windows for many cores, and few places to be lucky in. So a sweep
/// takes as many copies of it as make up this many edges.
const EDGES_IN_SWEEP: usize = 400;

/// A copy that has not gained in so many sweeps, and is behind, starts again from the best graph.
const SWEEPS_BEHIND: u32 = 50;

/// For a proof, a window may be annealed up to this many times in a row.
const MOST_HEATS: u64 = 16;

type Report<'a> = dyn FnMut(Progress) -> ControlFlow<()> + 'a;

pub(super) struct Search<'a, L: Label> {
    optimiser: &'a Optimiser<L>,
    moves: Moves<L>,
    crew: Crew,
    random: Random,
    /// Each with the sweeps since it last gained.
    copies: Vec<(Reached<L>, u32)>,
    best: Reached<L>,
    effort: u64,
    heats: u64,
    steps: u64,
    /// The steps when `best` was found.
    last_gain: u64,
}

impl<'a, L: Label<Sort: Send + Sync> + Send + Sync> Search<'a, L> {
    pub(super) fn new(optimiser: &'a Optimiser<L>, graph: &TermGraph<L>) -> Self {
        let crew = Crew::new(optimiser.threads, optimiser.time);
        let proof = optimiser.proves.then(|| Proof::new(graph.clone()));
        let [given, start] = [graph.clone(), optimiser.tidied(graph)]
            .map(|it| Reached::new(optimiser, it, proof.clone()));
        let copies = (EDGES_IN_SWEEP / start.graph.edge_count().max(1)).clamp(1, 16);
        Self {
            optimiser,
            moves: Moves::new(&optimiser.equations, &optimiser.rules, &optimiser.cost),
            crew,
            random: Random::new(optimiser.seed),
            copies: vec![(start.clone(), 0); copies],
            best: if start.rank() < given.rank() { start } else { given },
            effort: EFFORT[0],
            heats: 1,
            steps: 0,
            last_gain: 0,
        }
    }

    pub(super) fn run(mut self, report: &mut Report<'_>) -> Result<Optimised<L>, OptimiseError> {
        let ending = loop {
            self.report(report, self.steps);
            match self.ending() {
                Some(ending) => break ending,
                None => self.sweep(report)?,
            }
        };
        let Reached { graph, cost, proof, .. } = self.best;
        let proof = proof.map(|proof| proof.then(Proof::new(graph.clone()))).transpose()?;
        Ok(Optimised { graph, cost, proof, steps: self.steps, ending })
    }

    fn report(&self, report: &mut Report<'_>, steps: u64) {
        if report(Progress { steps, cost: self.best.cost }).is_break() {
            self.crew.end(Ending::Interrupted);
        }
    }

    fn ending(&self) -> Option<Ending> {
        let is_stuck = self.moves.all.is_empty()
            || self.best.rank() == (0, 0)
            || self.steps - self.last_gain >= self.patience().max(1);
        let is_spent = self.optimiser.steps.is_some_and(|most| self.steps >= most);
        let ending = self.crew.ending().or(is_spent.then_some(Ending::StepLimit));
        ending.or(is_stuck.then_some(Ending::NothingBetter))
    }

    /// Where each step takes a pass over a window or the graph, fewer must do.
    fn slowness(&self) -> u64 {
        match self.optimiser.cost.0 {
            Measure::Edges | Measure::Weights(_) => 1,
            Measure::Depth => 8,
            Measure::Function(_) => 32 + self.best.graph.edge_count() as u64 / 2,
        }
    }

    fn patience(&self) -> u64 {
        let edges = self.best.graph.edge_count() as u64 + 4;
        let sweep = edges * EFFORT[1] / self.slowness().min(4);
        let least = ((4000 * edges * edges).min(30_000_000) / self.slowness()).max(3 * sweep);
        // Who sets a limit is ready to wait for it.
        let is_limited = self.optimiser.steps.is_some() || self.optimiser.time.is_some();
        let usual = least.max(self.last_gain / 2).saturating_mul(if is_limited { 32 } else { 1 });
        self.optimiser.patience.unwrap_or(usual)
    }

    fn plan(&mut self, copy: usize) -> Plan<L> {
        let graph = &self.copies[copy].0.graph;
        let edges = WINDOW.start..WINDOW.end.max(4 * self.moves.largest);
        let operations = graph.edges().filter(|edge| !edge.arguments().is_empty()).count();
        let is_whole = operations <= edges.start + self.random.below(edges.len())
            && graph.edge_count() <= 2 * edges.end;
        let sizes = Sizes { edges, may_jump: self.moves.has_pieces && self.random.one_in(8) };
        let is_timed = matches!(self.optimiser.cost.0, Measure::Depth);
        Plan::new(graph, (!is_whole).then_some(&sizes), is_timed, &mut self.random)
    }

    /// The rounds of a sweep, within the limit on steps, each with the number of its copy.
    fn rounds<'p>(
        &'p self,
        plans: &'p [Plan<L>],
        mut random: Random,
    ) -> Vec<(usize, Round<'p, L>)> {
        let (optimiser, moves) = (self.optimiser, &self.moves);
        let mut rounds: Vec<(usize, Round<'p, L>)> = Vec::new();
        for (copy, plan) in plans.iter().enumerate() {
            for window in 0..plan.window_count() {
                let edges = plan.edges(window).filter(|edge| !edge.arguments().is_empty()).count();
                // What is left between the windows has little room to move, and is soon settled.
                let has_room = plan.is_whole() || edges >= WINDOW.start;
                let (effort, heats) =
                    if has_room { (self.effort, self.heats) } else { (EFFORT[0], 1) };
                let (tries, seed) = (effort * edges.max(1) as u64, random.bits());
                rounds.push((copy, Round { optimiser, moves, plan, window, tries, heats, seed }));
            }
        }
        // The longest go first, so that the threads finish together.
        rounds.sort_by_key(|(_, round)| Reverse(round.tries));
        let mut left = optimiser.steps.map_or(u64::MAX, |most| most - self.steps);
        rounds.retain_mut(|(_, round)| {
            round.tries = round.tries.min(left);
            round.heats = round.heats.min(left / round.tries.max(1));
            left -= round.tries * round.heats;
            round.tries > 0
        });
        rounds
    }

    fn sweep(&mut self, report: &mut Report<'_>) -> Result<(), OptimiseError> {
        let plans: Vec<Plan<L>> = (0..self.copies.len()).map(|copy| self.plan(copy)).collect();
        let random = Random::new(self.random.bits());
        let rounds = self.rounds(&plans, random);
        let tries: u64 = rounds.iter().map(|(_, round)| round.tries).sum();
        let steps = AtomicU64::new(self.steps);
        let run = |(_, round): &(usize, Round<'_, L>), must_stop: &dyn Fn() -> bool| {
            let (tries, offer) = round.run(must_stop)?;
            steps.fetch_add(tries, Ordering::Relaxed);
            Ok(offer)
        };
        let mut report = || self.report(report, steps.load(Ordering::Relaxed));
        let is_worth_threads = tries * self.slowness() > 10_000;
        let mut offers: Vec<Vec<(&Round<'_, L>, Offer<L>)>> =
            plans.iter().map(|_| Vec::new()).collect();
        for (number, offer) in
            self.crew.run(&rounds, is_worth_threads, Duration::ZERO, run, &mut report)?
        {
            offers[rounds[number].0].push((&rounds[number].1, offer));
        }

        let offers: Vec<(usize, Vec<Offer<L>>)> = match self.optimiser.proves {
            true => vec![self.prove_the_best(offers, &mut report)?],
            false => offers
                .into_iter()
                .map(|all| all.into_iter().map(|it| it.1).collect())
                .enumerate()
                .collect(),
        };
        self.steps = steps.into_inner();
        for (copy, offers) in offers {
            let (reached, age) = &mut self.copies[copy];
            let before = reached.rank();
            reached.accept(self.optimiser, &plans[copy], offers, &self.crew)?;
            *age = if reached.rank() < before { 0 } else { age.saturating_add(1) };
            if reached.rank() < self.best.rank() {
                (self.best, self.last_gain) = (reached.clone(), self.steps);
            }
            if self.optimiser.proves {
                self.copies = vec![self.copies[copy].clone(); self.copies.len()];
            }
        }
        self.adapt();
        Ok(())
    }

    /// A short proof takes far longer than the round that it comes from. So the copies stay
    /// together, and only the offers of the one that gained most are proved.
    fn prove_the_best(
        &self,
        offers: Vec<Vec<(&Round<'_, L>, Offer<L>)>>,
        report: &mut dyn FnMut(),
    ) -> Result<(usize, Vec<Offer<L>>), OptimiseError> {
        let gain = |offers: &[(&Round<'_, L>, Offer<L>)]| {
            offers.iter().map(|it| u128::from(it.1.gain) << 32 | 1).sum::<u128>()
        };
        let best = offers.into_iter().enumerate().max_by_key(|(_, offers)| gain(offers));
        let (copy, mut offers) = best.unwrap_or_default();
        offers.truncate(self.copies[copy].0.room() + 1);
        let prove = |(round, offer): &(&Round<'_, L>, Offer<L>), must_stop: &dyn Fn() -> bool| {
            round.prove(offer, must_stop)
        };
        let proved = self.crew.run(&offers, true, GRACE, prove, report)?;
        Ok((copy, proved.into_iter().map(|(_, offer)| offer).collect()))
    }

    fn adapt(&mut self) {
        let (most, has_gained) = (EFFORT[1] / self.slowness().min(4), self.last_gain == self.steps);
        // Short rounds make short proofs, so there they grow only once they gain no more.
        if !(self.optimiser.proves && has_gained) {
            if self.optimiser.proves && self.effort == most && self.random.one_in(4) {
                self.heats = MOST_HEATS.min(2 * self.heats);
            }
            self.effort = most.min(2 * self.effort);
        }
        for (reached, age) in &mut self.copies {
            if *age > SWEEPS_BEHIND && reached.rank() > self.best.rank() {
                (*reached, *age) = (self.best.clone(), 0);
            }
        }
    }
}
