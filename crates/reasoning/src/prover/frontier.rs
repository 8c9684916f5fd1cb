//! The search from both ends.
//!
//! Each end grows best first. A graph is promising if it is small, and took few steps and few
//! guesses to reach. A side's sites are tried in batches that double, each at a higher price, so
//! that a side with a million sites cannot starve the others.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;
use std::hash::{Hash, Hasher};

use itertools::Itertools;
use rustc_hash::FxHashMap;
use termgraph::{Label, TermGraph};

use super::Obstacle;
use super::budget::Budget;
use super::choices::Choices;
use super::digest::{Labels, hash};
use super::pattern::{Pattern, forms};
use super::sites::Host;
use crate::Proof;
use crate::proof::Site;

/// The prices of a step, of an edge in the graph, of an input that lands anywhere, and of a batch.
const STEP: i64 = 2;
const EDGE: i64 = 2;
const GUESS: i64 = 2;
const BATCH: i64 = 1;

/// The tries in the first batch.
const FIRST_BATCH: u64 = 16;

/// How much dearer than the graph itself a step by `pattern` is likely to make it.
pub(super) fn price<L: Label>(pattern: &Pattern<L>) -> i64 {
    let growth = pattern.equation.right().edge_count() as i64 - pattern.side.edge_count() as i64;
    EDGE * growth + GUESS * pattern.freedom() as i64
}

/// A graph that one end has reached.
struct State<L: Label> {
    graph: TermGraph<L>,
    labels: Labels,
    /// The price of the way here.
    cost: i64,
    /// The state before, and the pattern and site of the step from it.
    origin: Option<(usize, usize, Site)>,
}

/// A batch of one pattern's sites in one state.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Task {
    price: i64,
    state: usize,
    pattern: usize,
    batch: u32,
    choices: Choices,
}

/// A graph with its hash, which takes linear time to compute.
#[derive(PartialEq, Eq)]
struct Hashed<L: Label>(u64, TermGraph<L>);

impl<L: Label> Hash for Hashed<L> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0);
    }
}

struct End<L: Label> {
    states: Vec<State<L>>,
    tasks: BinaryHeap<Reverse<Task>>,
    /// The last state that was indexed, as the next task is often for it too.
    host: Option<(usize, Host<L>)>,
    spent: u64,
}

pub(super) struct Search<'a, L: Label> {
    /// In the order of their [`price`].
    patterns: &'a [Pattern<L>],
    ends: [End<L>; 2],
    /// For each graph, its state at each end.
    seen: FxHashMap<Hashed<L>, [Option<usize>; 2]>,
}

impl<'a, L: Label> Search<'a, L> {
    /// The two graphs are not equal by the laws.
    pub(super) fn new(patterns: &'a [Pattern<L>], graphs: [&TermGraph<L>; 2]) -> Self {
        let end = |_| End { states: Vec::new(), tasks: BinaryHeap::new(), host: None, spent: 0 };
        let mut search = Self { patterns, ends: graphs.map(end), seen: FxHashMap::default() };
        for (end, graph) in graphs.into_iter().enumerate() {
            forms(graph).into_iter().for_each(|form| _ = search.reach(end, form, 0, None));
        }
        search
    }

    pub(super) fn run(&mut self, mut budget: Budget) -> Result<Proof<L>, Obstacle> {
        loop {
            let busy = (0..2).filter(|&end| !self.ends[end].tasks.is_empty());
            let end = busy.min_by_key(|&end| self.ends[end].spent).ok_or(Obstacle::Exhausted)?;
            let before = budget.spent();
            if let Some(Reverse(task)) = self.ends[end].tasks.pop()
                && let Some(proof) = self.perform(end, task, &mut budget)?
            {
                return Ok(proof);
            }
            self.ends[end].spent += budget.spent() - before;
        }
    }

    /// For each end, its own graph and the `count` smallest that it has reached.
    pub(super) fn smallest(&self, count: usize) -> [Vec<TermGraph<L>>; 2] {
        self.ends.each_ref().map(|end| {
            let sizes = end.states.iter().map(|state| state.graph.edge_count()).zip(0..);
            let chosen = std::iter::once(0).chain(sizes.k_smallest(count).map(|(_, at)| at));
            chosen.map(|at: usize| end.states[at].graph.clone()).collect()
        })
    }

    fn perform(
        &mut self,
        end: usize,
        mut task: Task,
        budget: &mut Budget,
    ) -> Result<Option<Proof<L>>, Obstacle> {
        if task.batch == 0 {
            self.schedule(end, task.state, task.pattern + 1);
        }
        let (pattern, state) = (&self.patterns[task.pattern], &self.ends[end].states[task.state]);
        let (graph, right) = (state.graph.clone(), pattern.equation.right());
        let cost =
            state.cost + STEP + GUESS * pattern.freedom() as i64 + BATCH * i64::from(task.batch);
        budget.look_at(&graph)?;
        let indexed = self.ends[end].host.take().filter(|(state, _)| *state == task.state);
        let host = indexed.map_or_else(|| Host::new(&graph), |(_, host)| host);

        for _ in 0..FIRST_BATCH << task.batch.min(32) {
            if task.choices.is_done() {
                break;
            }
            budget.look_at(pattern.extent(&graph))?;
            let Some(site) = host.try_site(pattern, &mut task.choices) else { continue };
            budget.step(&graph, right)?;
            let Some(next) = site.replace(&graph, right) else { continue };
            let lean = next.without_garbage(L::is_discardable);
            let shared = lean.shared();
            let unshared = (lean.edge_count() > shared.edge_count()).then_some(lean);
            for form in std::iter::once(shared).chain(unshared) {
                let met = self.reach(end, form, cost, Some((task.state, task.pattern, &site)));
                if let Some(proof) = met.and_then(|states| self.proof_through(states)) {
                    return Ok(Some(proof));
                }
            }
        }
        self.ends[end].host = Some((task.state, host));
        if !task.choices.is_done() {
            let rest = Task { price: task.price + BATCH, batch: task.batch + 1, ..task };
            self.ends[end].tasks.push(Reverse(rest));
        }
        Ok(None)
    }

    /// Notes that `end` has reached `graph`. If the other has too, gives the state of each.
    fn reach(
        &mut self,
        end: usize,
        graph: TermGraph<L>,
        cost: i64,
        origin: Option<(usize, usize, &Site)>,
    ) -> Option<[usize; 2]> {
        let known = match self.seen.entry(Hashed(hash(&graph), graph.clone())) {
            Entry::Occupied(known) if known.get()[end].is_some() => return None,
            entry => entry.or_default(),
        };
        let state = self.ends[end].states.len();
        known[end] = Some(state);
        let [left, right] = *known;
        let origin = origin.map(|(state, pattern, site)| (state, pattern, site.clone()));
        self.ends[end].states.push(State { labels: Labels::of(&graph), graph, cost, origin });
        self.schedule(end, state, 0);
        Some([left?, right?])
    }

    /// Adds a task for the next pattern, from `first` on, that may lie in this state.
    fn schedule(&mut self, end: usize, state: usize, first: usize) {
        let State { graph, labels, cost, .. } = &self.ends[end].states[state];
        let mut rest = self.patterns.iter().enumerate().skip(first);
        if let Some((at, pattern)) = rest.find(|(_, pattern)| labels.may_include(pattern.labels)) {
            let price = cost + EDGE * graph.edge_count() as i64 + price(pattern);
            let task = Task { price, state, pattern: at, batch: 0, choices: Choices::default() };
            self.ends[end].tasks.push(Reverse(task));
        }
    }

    /// Hands the ways from both ends to the checker.
    fn proof_through(&self, states: [usize; 2]) -> Option<Proof<L>> {
        let [left, right] = [0, 1].map(|end| {
            let reached = &self.ends[end].states;
            let way = std::iter::successors(reached[states[end]].origin.as_ref(), |origin| {
                reached[origin.0].origin.as_ref()
            });
            let mut proof = Proof::new(reached[0].graph.clone());
            for (state, pattern, site) in way.collect_vec().into_iter().rev() {
                let equation = &self.patterns[*pattern].equation;
                let context = site.context(&reached[*state].graph, equation.left())?;
                proof.apply(equation, context).ok()?;
            }
            Some(proof)
        });
        let proof = left.zip(right).and_then(|(left, right)| left.then(right.reversed()).ok());
        debug_assert!(proof.is_some(), "the checker refused a step that the search took");
        proof
    }
}
