//! Why the checker refuses.

use dpo::{ReplayError, RuleError, StepError};

/// Why a [`Proof`](crate::Proof) cannot be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ProofError {
    /// With the equation of this name in it, the context is not the graph that the proof has reached.
    #[error("with `{0}` in it, the context is not the graph that the proof has reached")]
    WrongStep(String),
    /// One proof does not end where the next one starts.
    #[error("one proof does not end where the next one starts, even by the declared laws")]
    Gap,
    /// A stored proof uses an equation of this name that is not one of those given.
    #[error("the proof uses an equation `{0}` that is not one of those given")]
    UnknownEquation(String),
    /// A stored proof declares other laws for the operation of this name than the equations do.
    #[error("the proof declares other laws for `{0}` than the given equations do")]
    OtherLaws(String),
    /// A graph does not fit the hole of a context, or a context cannot be built.
    #[error(transparent)]
    Context(#[from] StepError),
    /// A rule gives no equation.
    #[error(transparent)]
    Rule(#[from] RuleError),
    /// A derivation does not replay.
    #[error(transparent)]
    Replay(#[from] ReplayError),
}
