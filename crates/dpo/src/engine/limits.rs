//! When a run stops.

use std::fmt;
use std::time::Duration;

/// Bounds on one [run](crate::Engine::run).
///
/// The defaults, 10⁸ steps and 12 million edges, end rules that never would within a minute
/// and 2 GB.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Limits {
    pub(super) steps: u64,
    pub(super) edges: usize,
    pub(super) time: Option<Duration>,
}

/// Slots are numbered with 32 bits, and an edge may have four ports before it counts for more.
pub(super) const MOST_EDGES: usize = 1 << 29;

const DEFAULT_EDGES: usize = 12_000_000;

impl Default for Limits {
    fn default() -> Self {
        Self { steps: 100_000_000, edges: DEFAULT_EDGES, time: None }
    }
}

impl Limits {
    /// Takes at most this many steps.
    pub fn steps(self, steps: u64) -> Self {
        Self { steps, ..self }
    }

    /// Stops once the graph has more than this many edges, up to 2²⁹. So that wide edges cannot
    /// exhaust memory, it also stops at four times as many ports and nodes, or 48 million if that
    /// is more.
    pub fn edges(self, edges: usize) -> Self {
        Self { edges: edges.min(MOST_EDGES), ..self }
    }

    /// Stops soon after this much time. Unlike the others, this limit makes a run unrepeatable.
    pub fn time(self, time: Duration) -> Self {
        Self { time: Some(time), ..self }
    }

    /// The limit on [steps](Self::steps).
    pub fn max_steps(&self) -> u64 {
        self.steps
    }

    /// The limit on [edges](Self::edges).
    pub fn max_edges(&self) -> usize {
        self.edges
    }

    /// The limit on [time](Self::time), if there is one.
    pub fn max_time(&self) -> Option<Duration> {
        self.time
    }

    /// The most ports and nodes, which are what a wide edge costs.
    pub(super) fn max_wiring(&self) -> usize {
        4 * self.edges.max(DEFAULT_EDGES)
    }
}

/// Why rewriting stopped. The graph so far is kept in every case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stop {
    /// No rule applies.
    NormalForm,
    /// A rule still applies, but the steps are used up.
    StepLimit,
    /// A rule still applies, but the graph is too large.
    EdgeLimit,
    /// The time is up.
    TimeLimit,
    /// The progress callback asked to stop.
    Interrupted,
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NormalForm => "reached a normal form",
            Self::StepLimit => "stopped at the limit on steps",
            Self::EdgeLimit => "stopped at the limit on size",
            Self::TimeLimit => "stopped at the limit on time",
            Self::Interrupted => "was interrupted",
        })
    }
}
