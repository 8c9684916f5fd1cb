//! The search for the cheapest equal graph. `docs/architecture.md` says how its files fit together.

mod alphabet;
mod anneal;
mod cost;
mod crew;
mod judge;
mod moves;
mod outcome;
mod partition;
mod pattern;
mod plan;
mod random;
mod reached;
mod round;
mod search;
mod shorten;
mod team;
mod walk;
mod window;

use std::ops::ControlFlow;
use std::time::Duration;

pub use cost::Cost;
use dpo::Rule;
pub use outcome::{Ending, OptimiseError, Optimised, Progress};
use termgraph::{Label, Symbol, TermGraph};

use crate::Equation;

/// Searches for the cheapest graph that equals a given one.
///
/// It uses equations either way, and [rules](Self::rules) from left to right. It anneals many small
/// windows of the graph at once, on all cores: it takes steps at random, uphill too, and keeps a
/// window that ends no worse than it began. Once that stalls, it also tries higher temperatures, and
/// starts again without some of the rules, in case one led into a dead end. So it finds a good
/// graph, and does not show that there is no better one.
///
/// ```
/// use reasoning::{Cost, Equation, Optimiser};
/// use termgraph::{Symbol, TermGraph};
///
/// let [h, x, z] = ["h", "x", "z"].map(|name| move || TermGraph::generator(Symbol::new(name, (1, 1))));
/// let equations = [
///     Equation::new("hh", h() >> h(), TermGraph::identity(1))?,
///     Equation::new("hx", h() >> x(), z() >> h())?,
/// ];
/// let best = Optimiser::new(equations, Cost::edges()).with_proof().run(&(h() >> x() >> h()))?;
/// assert_eq!(*best.graph(), z());
/// assert_eq!(best.proof().map(|proof| proof.steps().len()), Some(2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// Unless it stops for time or is interrupted, the result depends only on what it is given and on
/// the [seed](Self::seed), and not on the machine or its cores.
#[derive(Clone, Debug)]
#[must_use]
#[doc(alias(
    "optimizer",
    "optimize",
    "superoptimiser",
    "simulated annealing",
    "equality saturation"
))]
pub struct Optimiser<L: Label = Symbol> {
    equations: Vec<Equation<L>>,
    rules: Vec<Rule<L>>,
    cost: Cost<L>,
    shares: bool,
    proves: bool,
    seed: u64,
    steps: Option<u64>,
    time: Option<Duration>,
    patience: Option<u64>,
    threads: Option<usize>,
}

impl<L: Label> Optimiser<L> {
    /// An optimiser with no limit but its [patience](Self::patience).
    pub fn new(equations: impl IntoIterator<Item = Equation<L>>, cost: Cost<L>) -> Self {
        Self {
            equations: equations.into_iter().collect(),
            rules: Vec::new(),
            cost,
            shares: false,
            proves: false,
            seed: 0,
            steps: None,
            time: None,
            patience: None,
            threads: None,
        }
    }

    /// Adds rules, which may be computed or guarded. One without inputs that makes the graph
    /// smaller, such as `1 + 2 => 3`, is applied as soon as a step makes a place for it.
    pub fn rules(mut self, rules: impl IntoIterator<Item = Rule<L>>) -> Self {
        self.rules.extend(rules);
        self
    }

    /// Keeps the graph [shared](TermGraph::shared). Unused edges that are declared discardable are
    /// removed in any case.
    pub fn with_sharing(self) -> Self {
        Self { shares: true, ..self }
    }

    /// Asks for a [proof](Optimised::proof).
    ///
    /// To keep it short, the search then keeps a window only if it got better, and not if it merely
    /// changed. So on a hard problem it may end at a dearer graph. Each step of a proof holds a
    /// context as large as the graph, so time and memory grow as their product: beyond some
    /// thousands of edges, most of the time goes into the proof.
    pub fn with_proof(self) -> Self {
        Self { proves: true, ..self }
    }

    /// Sets the seed of its random choices. The default is 0.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Tries at most this many steps. A step counts even if nothing matches, or it is undone.
    pub fn steps(self, steps: u64) -> Self {
        Self { steps: Some(steps), ..self }
    }

    /// Stops soon after this much time.
    pub fn time(self, time: Duration) -> Self {
        Self { time: Some(time), ..self }
    }

    /// Stops once it has tried about this many steps without finding a better graph.
    ///
    /// The default grows with the graph and with the steps that the last gain took. It comes to a
    /// second or two for a thousand edges, and to 32 times that if there is a limit on steps or time.
    pub fn patience(self, steps: u64) -> Self {
        Self { patience: Some(steps), ..self }
    }

    /// Uses at most this many threads, and at least the calling one. The default is one for each core.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    fn tidied(&self, graph: &TermGraph<L>) -> TermGraph<L> {
        if self.shares { graph.tidied() } else { graph.without_garbage(L::is_discardable) }
    }
}

impl<L: Label<Sort: Send + Sync> + Send + Sync> Optimiser<L> {
    /// The cheapest graph that it finds. Of two that cost the same, it prefers fewer edges.
    ///
    /// # Errors
    /// If a computed rule gives a right side with the wrong interface.
    pub fn run(&self, graph: &TermGraph<L>) -> Result<Optimised<L>, OptimiseError> {
        self.run_with_progress(graph, |_| ControlFlow::Continue(()))
    }

    /// [`run`](Self::run), which calls `progress` many times a second on the calling thread. If
    /// that breaks, the search ends with the best graph so far.
    ///
    /// # Errors
    /// As [`run`](Self::run).
    pub fn run_with_progress(
        &self,
        graph: &TermGraph<L>,
        mut progress: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<Optimised<L>, OptimiseError> {
        search::Search::new(self, graph).run(&mut progress)
    }
}
