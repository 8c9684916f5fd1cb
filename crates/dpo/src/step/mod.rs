//! The rewrite step as the paper takes it, and sequences of such steps.

pub(crate) mod derivation;
pub(crate) mod double_pushout;
mod factored;
mod normalise;
mod remembered;

pub use derivation::{Derivation, ReplayError};
pub use double_pushout::TermGraphDpo;
pub use factored::Step;
pub use normalise::normalise;
