//! Proofs. Only `checker.rs` has to be trusted: the other files go through its public methods.

mod checker;
mod derived;
mod error;
mod site;

pub use checker::{Proof, ProofStep};
pub use error::ProofError;
pub(crate) use site::{Site, Use};
