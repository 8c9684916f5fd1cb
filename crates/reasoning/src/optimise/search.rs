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
use super::team::{EFFORT, Mood, Team};
use super::{Ending, OptimiseError, Optimised, Optimiser, Progress};
use crate::Proof;

/// The edges of a window, not counting constants.
const WINDOW: Range<usize> = 8..64;

/// A small graph has too few windows for many cores, and few places to be lucky in. So a sweep
/// takes as many copies of it as make up this many edges.
const EDGES_IN_SWEEP: usize = 400;

/// While the main team is stalled, it gets this many steps for each that the scouts get.
const MAIN_SHARE: u64 = 4;

type Report<'a> = dyn FnMut(Progress) -> ControlFlow<()> + 'a;

pub(super) struct Search<'a, L: Label> {
    optimiser: &'a Optimiser<L>,
    moves: Moves<L>,
    crew: Crew,
    random: Random,
    start: Reached<L>,
    best: Reached<L>,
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
        Self {
            optimiser,
            moves: Moves::new(&optimiser.equations, &optimiser.rules, &optimiser.cost),
            crew,
            random: Random::new(optimiser.seed),
            best: if start.rank() < given.rank() { start.clone() } else { given },
            start,
            steps: 0,
            last_gain: 0,
        }
    }

    pub(super) fn run(mut self, report: &mut Report<'_>) -> Result<Optimised<L>, OptimiseError> {
        let copies = (EDGES_IN_SWEEP / self.start.graph.edge_count().max(1)).clamp(1, 16);
        let mut main = Team::new(&self.start, copies, Mood::default(), EFFORT[0]);
        let mut scout: Option<Team<L>> = None;
        // The scouts' turn comes when the steps pass this.
        let mut due: u64 = 0;
        let ending = loop {
            self.report(report, self.steps);
            if let Some(ending) = self.ending() {
                break ending;
            }
            let before = self.steps;
            if !main.has_stalled() || before < due {
                self.sweep(&mut main, report)?;
                due = if main.has_stalled() { due } else { self.steps };
                continue;
            }
            let mut team = scout.take().unwrap_or_else(|| self.scout());
            self.sweep(&mut team, report)?;
            due += (1 + MAIN_SHARE) * (self.steps - before);
            if self.last_gain > before {
                main = Team::new(&self.best, copies, Mood::default(), EFFORT[0]);
            }
            scout = (!team.has_stalled() || team.calm_down()).then_some(team);
        };
        let Reached { graph, cost, proof, .. } = self.best;
        let proof = proof.map(|proof| proof.then(Proof::new(graph.clone()))).transpose()?;
        Ok(Optimised { graph, cost, proof, steps: self.steps, ending })
    }

    /// Where no step is one-way, all that the start can reach, the best graph can reach too.
    fn scout(&mut self) -> Team<L> {
        let restarts = self.moves.all.iter().any(|it| it.is_one_way) && !self.random.one_in(3);
        let mood = Mood::random(self.moves.largest, restarts, &mut self.random);
        Team::new(if restarts { &self.start } else { &self.best }, 1, mood, self.most_effort())
    }

    fn most_effort(&self) -> u64 {
        EFFORT[1] / self.slowness().min(4)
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
        let sweep = edges * self.most_effort();
        let least = (edges.saturating_mul(20_000 * edges).clamp(3_000_000, 30_000_000)
            / self.slowness())
        .max(3 * sweep);
        // Who sets a limit is ready to wait for it.
        let is_limited = self.optimiser.steps.is_some() || self.optimiser.time.is_some();
        let usual = least.max(self.last_gain / 2).saturating_mul(if is_limited { 32 } else { 1 });
        self.optimiser.patience.unwrap_or(usual)
    }

    fn plan(&mut self, graph: &TermGraph<L>) -> Plan<L> {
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
        team: &Team<L>,
        plans: &'p [Plan<L>],
        mut random: Random,
    ) -> Vec<(usize, Round<'p, L>)> {
        let (optimiser, moves, mood) = (self.optimiser, &self.moves, team.mood);
        let mut rounds: Vec<(usize, Round<'p, L>)> = Vec::new();
        for (copy, plan) in plans.iter().enumerate() {
            for window in 0..plan.window_count() {
                let edges = plan.edges(window).filter(|edge| !edge.arguments().is_empty()).count();
                // What is left between the windows has little room to move, and is soon settled.
                let has_room = plan.is_whole() || edges >= WINDOW.start;
                let (effort, heats) =
                    if has_room { (team.effort, team.heats) } else { (EFFORT[0], 1) };
                let (tries, seed) = (effort * edges.max(1) as u64, random.bits());
                rounds.push((
                    copy,
                    Round { optimiser, moves, plan, window, tries, heats, mood, seed },
                ));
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

    fn sweep(&mut self, team: &mut Team<L>, report: &mut Report<'_>) -> Result<(), OptimiseError> {
        let plans: Vec<Plan<L>> =
            team.copies.iter().map(|(copy, _)| self.plan(&copy.graph)).collect();
        let random = Random::new(self.random.bits());
        let rounds = self.rounds(team, &plans, random);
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
            true => vec![self.prove_the_best(team, offers, &mut report)?],
            false => offers
                .into_iter()
                .map(|all| all.into_iter().map(|it| it.1).collect())
                .enumerate()
                .collect(),
        };
        self.steps = steps.into_inner();
        for (copy, offers) in offers {
            let (reached, age) = &mut team.copies[copy];
            let before = reached.rank();
            reached.accept(self.optimiser, &plans[copy], offers, &self.crew)?;
            *age = if reached.rank() < before { 0 } else { age.saturating_add(1) };
            if reached.rank() < self.best.rank() {
                (self.best, self.last_gain) = (reached.clone(), self.steps);
            }
            if self.optimiser.proves {
                team.copies = vec![team.copies[copy].clone(); team.copies.len()];
            }
        }
        team.adapt(self.most_effort(), self.optimiser.proves, &mut self.random);
        Ok(())
    }

    /// A short proof takes far longer than the round that it comes from. So the copies stay
    /// together, and only the offers of the one that gained most are proved.
    fn prove_the_best(
        &self,
        team: &Team<L>,
        offers: Vec<Vec<(&Round<'_, L>, Offer<L>)>>,
        report: &mut dyn FnMut(),
    ) -> Result<(usize, Vec<Offer<L>>), OptimiseError> {
        let gain = |offers: &[(&Round<'_, L>, Offer<L>)]| {
            offers.iter().map(|it| u128::from(it.1.gain) << 32 | 1).sum::<u128>()
        };
        let best = offers.into_iter().enumerate().max_by_key(|(_, offers)| gain(offers));
        let (copy, mut offers) = best.unwrap_or_default();
        offers.truncate(team.copies[copy].0.room() + 1);
        let prove = |(round, offer): &(&Round<'_, L>, Offer<L>), must_stop: &dyn Fn() -> bool| {
            round.prove(offer, must_stop)
        };
        let proved = self.crew.run(&offers, true, GRACE, prove, report)?;
        Ok((copy, proved.into_iter().map(|(_, offer)| offer).collect()))
    }
}
