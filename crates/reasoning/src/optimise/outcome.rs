//! What a search for a cheaper graph reports.

use std::fmt;

use dpo::RuleError;
use termgraph::{GraphError, Label, Symbol, TermGraph};

use crate::{Proof, ProofError};

/// The cheapest graph that an [`Optimiser`](crate::Optimiser) found.
#[derive(Clone, Debug)]
pub struct Optimised<L: Label = Symbol> {
    pub(super) graph: TermGraph<L>,
    pub(super) cost: u64,
    pub(super) proof: Option<Proof<L>>,
    pub(super) steps: u64,
    pub(super) ending: Ending,
}

impl<L: Label> Optimised<L> {
    /// The graph. It is never dearer than the one that was given.
    pub fn graph(&self) -> &TermGraph<L> {
        &self.graph
    }

    /// What the graph costs.
    pub fn cost(&self) -> u64 {
        self.cost
    }

    /// A proof from the given graph to this one, if it was [asked for](crate::Optimiser::with_proof).
    pub fn proof(&self) -> Option<&Proof<L>> {
        self.proof.as_ref()
    }

    /// The steps that the search tried.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Why the search ended.
    pub fn ending(&self) -> Ending {
        self.ending
    }
}

/// How far an [`Optimiser`](crate::Optimiser) has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Progress {
    pub(super) steps: u64,
    pub(super) cost: u64,
}

impl Progress {
    /// The steps that it has tried.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The cost of the best graph so far.
    pub fn cost(&self) -> u64 {
        self.cost
    }
}

/// Why an [`Optimiser`](crate::Optimiser) ended its search. In each case, a cheaper graph may exist.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ending {
    /// It has long found nothing better, or has nothing to try.
    NothingBetter,
    /// The steps are used up.
    StepLimit,
    /// The time is up.
    TimeLimit,
    /// The contexts of the proof would hold more than ten million edges.
    ProofLimit,
    /// The progress callback asked to stop.
    Interrupted,
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NothingBetter => "found nothing better",
            Self::StepLimit => "stopped at the limit on steps",
            Self::TimeLimit => "stopped at the limit on time",
            Self::ProofLimit => "stopped at the limit on the size of the proof",
            Self::Interrupted => "was interrupted",
        })
    }
}

/// Why an [`Optimiser`](crate::Optimiser) has no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum OptimiseError {
    /// A computed rule gave a right side with the wrong interface.
    #[error(transparent)]
    Rule(#[from] RuleError),
    /// A graph cannot be built: it is too large, or a label has changed its signature.
    #[error(transparent)]
    Graph(#[from] GraphError),
    /// The checker refused a step that the search took. That is a bug in the search.
    #[error("the checker refused a step of the search, which is a bug: {0}")]
    Proof(#[from] ProofError),
}
