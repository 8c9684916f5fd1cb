//! Why a ready-made category fails.

use category::Mismatch;
use termgraph::GraphError;

/// Why a function, matrix or depth cannot be built or used.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SemanticsError {
    /// Two morphisms do not compose.
    #[error(transparent)]
    Mismatch(#[from] Mismatch<usize>),
    /// A list of arguments, results or entries has the wrong length.
    #[error("expected {expected} values, found {found}")]
    #[non_exhaustive]
    Length {
        /// The length that it should have.
        expected: usize,
        /// The length that it has.
        found: usize,
    },
    /// The matrix has no column with this number.
    #[error("the matrix has no column {0}")]
    NoSuchColumn(usize),
    /// A matrix is too large to hold. The sizes are floats because they may fit no integer.
    #[error(
        "a {} × {} matrix with up to {} entries that are not zero is too large to hold",
        size(*rows), size(*columns), size(*entries)
    )]
    #[non_exhaustive]
    MatrixTooLarge {
        /// Its rows.
        rows: f64,
        /// Its columns.
        columns: f64,
        /// The entries that would have to be stored.
        entries: f64,
    },
    /// A morphism would have this many wires, which is over 2²⁶.
    #[error("{0} wires are too many to hold")]
    TooWide(usize),
    /// A function would have too many instructions.
    #[error(transparent)]
    Code(#[from] GraphError),
}

fn size(count: f64) -> String {
    if count < 1e15 { count.to_string() } else { format!("{count:.3e}") }
}

impl SemanticsError {
    pub(crate) fn check_length(expected: usize, found: usize) -> Result<(), Self> {
        if expected == found { Ok(()) } else { Err(Self::Length { expected, found }) }
    }

    pub(crate) fn check_width(wires: usize) -> Result<usize, Self> {
        if wires <= 1 << 26 { Ok(wires) } else { Err(Self::TooWide(wires)) }
    }
}
