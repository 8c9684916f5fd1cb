//! What ends a command with status 2.

use std::io;

use tgdpo::dpo::{ReplayError, StepError};
use tgdpo::formats::{ReadError, WriteError};
use tgdpo::reasoning::{OptimiseError, ProofError};
use tgdpo::semantics::SemanticsError;
use tgdpo::termgraph::{GraphError, InterpretationError};

#[derive(Debug, thiserror::Error)]
pub(crate) enum Failure {
    /// The arguments do not fit the files.
    #[error("{0}")]
    Usage(String),
    #[error(transparent)]
    Read(#[from] ReadError),
    #[error(transparent)]
    Write(#[from] WriteError),
    #[error("cannot write {0}: {1}")]
    Output(String, io::Error),
    #[error(transparent)]
    Graph(#[from] GraphError),
    #[error(transparent)]
    Proof(#[from] ProofError),
    #[error(transparent)]
    Step(#[from] StepError),
    #[error(transparent)]
    Optimise(#[from] OptimiseError),
    #[error("the derivation does not verify, which is a bug in tgr: {0}")]
    Replay(#[from] ReplayError),
    #[error("{0}\n  help: {1}")]
    Meaning(InterpretationError<SemanticsError>, &'static str),
    #[error(transparent)]
    Semantics(#[from] SemanticsError),
    #[error("a number grew beyond {0} bits")]
    NumberTooLarge(u64),
    #[error("{0}")]
    Graphviz(String),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Write(error.into())
    }
}
