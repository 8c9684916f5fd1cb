//! The search for proofs. None of it is trusted: it ends by handing its steps to the checker.

mod budget;
mod choices;
mod digest;
mod frontier;
mod neighbours;
mod pattern;
mod single;
mod sites;
mod unproved;

use std::time::{Duration, Instant};

use itertools::Itertools;
use termgraph::{Label, Symbol, TermGraph};

use crate::{Equation, Proof};
use budget::Budget;
use frontier::{Search, price};
use pattern::Pattern;
pub use unproved::{Obstacle, Unproved};

/// Of each end's graphs, this many are kept for [`Unproved::closest`].
const KEPT: usize = 64;

/// Searches for proofs from some equations, each of which it uses either way.
///
/// It first looks for a single step, which covers each step of the rewrite relation from either
/// graph to the other. Then it searches from both ends at once, small graphs first, with the steps
/// that [`Equation::contexts`] describes. Its limits hold for each link. Unless the time runs out,
/// the same question gets the same answer.
///
/// ```
/// use reasoning::{Equation, Obstacle, Prover};
/// use termgraph::{Symbol, TermGraph};
///
/// let op = |name, arity| TermGraph::generator(Symbol::new(name, (arity, 1)));
/// let id = || TermGraph::identity(1);
/// let prover = Prover::new([
///     Equation::new("left", op("l", 0) * id() >> op("mul", 2), id())?,
///     Equation::new("right", id() * op("r", 0) >> op("mul", 2), id())?,
/// ]);
///
/// // A left unit is a right unit: l = l * r = r.
/// assert_eq!(prover.prove(&op("l", 0), &op("r", 0))?.steps().len(), 2);
///
/// let unproved = prover.steps(100).prove(&op("l", 0), &op("zero", 0)).unwrap_err();
/// assert_eq!(unproved.obstacle(), Obstacle::StepLimit);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
#[doc(alias("search", "tactic"))]
pub struct Prover<L: Label = Symbol> {
    patterns: Vec<Pattern<L>>,
    steps: u64,
    edges: usize,
    time: Option<Duration>,
}

impl<L: Label> Prover<L> {
    /// A prover with these equations. Its default limits end a search in about a second.
    pub fn new(equations: impl IntoIterator<Item = Equation<L>>) -> Self {
        let patterns = equations.into_iter().flat_map(both_ways).sorted_by_key(price).collect();
        Self { patterns, steps: 200_000, edges: 10_000_000, time: None }
    }

    /// Adds an equation, such as a [theorem](Proof::theorem) that it has proved.
    pub fn add(&mut self, equation: Equation<L>) {
        for pattern in both_ways(equation) {
            let place = self.patterns.partition_point(|other| price(other) <= price(&pattern));
            self.patterns.insert(place, pattern);
        }
    }

    /// Tries at most this many steps, 200,000 by default. Matches that fail count for a little.
    /// The look for a single step does not count, so 0 asks for that alone.
    pub fn steps(self, steps: u64) -> Self {
        Self { steps, ..self }
    }

    /// Builds at most this many edges in all its graphs together, ten million by default. That
    /// bounds its memory, at some 50 bytes for each. The look for a single step does not count.
    pub fn edges(self, edges: usize) -> Self {
        Self { edges, ..self }
    }

    /// Stops soon after this much time. Unlike the others, this limit makes a search unrepeatable.
    pub fn time(self, time: Duration) -> Self {
        Self { time: Some(time), ..self }
    }

    /// Its limit on [time](Self::time), if it has one.
    pub fn max_time(&self) -> Option<Duration> {
        self.time
    }

    /// A proof of `left = right`, which has those very graphs as its ends.
    ///
    /// # Errors
    /// If it finds none.
    pub fn prove(
        &self,
        left: &TermGraph<L>,
        right: &TermGraph<L>,
    ) -> Result<Proof<L>, Unproved<L>> {
        let ends = [left, right];
        let at_once = |obstacle: Obstacle| Unproved {
            link: 0,
            obstacle,
            reached: ends.map(|end| vec![end.clone()]),
        };
        if (left.input_sorts(), left.output_sorts()) != (right.input_sorts(), right.output_sorts())
        {
            return Err(at_once(Obstacle::Interfaces));
        }
        if let Ok(proof) = Proof::new(left.clone()).then(Proof::new(right.clone())) {
            return Ok(proof);
        }
        let deadline = self.time.and_then(|time| Instant::now().checked_add(time));
        let tries = self.patterns.iter().flat_map(|it| [(0, it), (1, it)]).collect();
        match single::find(ends, tries, |it| it.freedom() <= 1 || it.is_solid(), deadline) {
            Ok(Some(proof)) => return Ok(proof),
            Err(Obstacle::TimeLimit) => return Err(at_once(Obstacle::TimeLimit)),
            Ok(None) | Err(_) => {}
        }
        let mut search = Search::new(&self.patterns, ends);
        let found = search.run(Budget::new(self.steps, self.edges, deadline));
        found.map_err(|obstacle| Unproved { link: 0, obstacle, reached: search.smallest(KEPT) })
    }

    /// A proof that `first` equals the last of the `waypoints`, by way of the others.
    ///
    /// # Errors
    /// At the first link for which it finds none.
    pub fn prove_chain<'a>(
        &self,
        first: &TermGraph<L>,
        waypoints: impl IntoIterator<Item = &'a TermGraph<L>>,
    ) -> Result<Proof<L>, Unproved<L>>
    where
        L: 'a,
    {
        let mut links = waypoints.into_iter().enumerate();
        links.try_fold(Proof::new(first.clone()), |proof, (link, next)| {
            let more = self.prove(proof.right(), next).map_err(|it| Unproved { link, ..it })?;
            Ok(proof.then(more).unwrap_or_else(|_| unreachable!("a graph equals itself")))
        })
    }
}

fn both_ways<L: Label>(equation: Equation<L>) -> impl Iterator<Item = Pattern<L>> {
    Pattern::all(&equation).into_iter().chain(Pattern::all(&equation.reversed()))
}
