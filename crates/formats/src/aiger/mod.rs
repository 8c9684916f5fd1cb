//! Combinational circuits in the AIGER format, up to version 1.9.
//!
//! The reader is not `flussab-aiger` (0.1), because that refuses files which must stay readable:
//! lines that end in CRLF, and names or comments that are not UTF-8. Its `parse` also reserves what
//! the header claims, so a file of 30 bytes can ask for gigabytes. Around its item-by-item interface
//! we would still need the limits, the sorting of the gates, and the places of errors, which are
//! most of this module.

mod circuit;
mod read;
mod write;

pub(crate) use read::read;
use termgraph::{Signature, Symbol};
pub use write::{Aiger, write_aiger};

/// The names and arities of the operations of a circuit.
const GATES: [(&str, usize); 3] = [("and", 2), ("not", 1), ("false", 0)];

pub(crate) fn gates() -> [Symbol; 3] {
    GATES.map(|(name, arity)| Symbol::new(name, Signature::new(arity, 1).pure()))
}
