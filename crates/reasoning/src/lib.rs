//! Equations between term graphs, and what follows from them.

mod equation;
mod proof;

pub use equation::Equation;
pub use proof::{Proof, ProofError, ProofStep};
