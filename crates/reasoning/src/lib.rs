//! Equations between term graphs, and what follows from them.

mod equation;
mod proof;
mod prover;

pub use equation::Equation;
pub use proof::{Proof, ProofError, ProofStep};
pub use prover::{Obstacle, Prover, Unproved};
