//! Combinational circuits in the AIGER format, up to version 1.9.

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
