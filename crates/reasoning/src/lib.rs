//! Equations between term graphs, and what follows from them.

mod analysis;
mod confluence;
mod critical_pairs;
mod discover;
mod equation;
mod proof;
mod prover;
#[cfg(feature = "serde")]
mod stored;
mod termination;

pub use analysis::{Analyser, Reduction, Subject, Undecided};
pub use confluence::{Confluence, ConfluenceReport, Criterion, Divergence};
pub use critical_pairs::{CriticalPair, critical_pairs};
pub use discover::{Discovered, Discovery, OperationLaws};
pub use equation::Equation;
pub use proof::{Proof, ProofError, ProofStep};
pub use prover::{Obstacle, Prover, Unproved};
#[cfg(feature = "serde")]
pub use stored::StoredProof;
pub use termination::{
    Descent, LinearCost, LinearCosts, Loop, Measure, MeasureError, PathOrder, Termination,
};
