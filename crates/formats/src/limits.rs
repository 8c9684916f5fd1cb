//! How much one theory may hold. `docs/notation.md` states these figures.

use std::ops::Range;

use crate::error::{Fault, ReadErrorKind};

/// Just under 2³⁰, so that a buffer that doubles never needs 2 GB.
pub(crate) const FILE_BYTES: usize = 1_000_000_000;
pub(crate) const EDGES: usize = 12_000_000;
pub(crate) const NODES: usize = 16_000_000;
pub(crate) const PORTS: usize = 48_000_000;
pub(crate) const NESTING: usize = 4_000_000;
/// Sorts and operations, with the numerals that are used.
pub(crate) const DECLARED: usize = 1_200_000;
/// Graphs, rules, equations, and the links of theorems.
pub(crate) const DEFINED: usize = 500_000;
/// Parameters, or names in one declaration or `let`.
pub(crate) const LIST: usize = 4_000_000;
/// Wires that a number may stand for, beyond one for each byte of the file. A short file can name
/// billions, in an arity or in the inputs of a binary circuit.
pub(crate) const CLAIMED_WIRES: usize = 1 << 20;

/// Refuses `count` things if that is over `most`.
pub(crate) fn check(
    count: usize,
    most: usize,
    things: &str,
    span: Range<usize>,
) -> Result<(), Fault> {
    if count <= most {
        return Ok(());
    }
    Err(Fault::new(ReadErrorKind::Limit, span, format!("too many {things}: the limit is {most}")))
}

/// The size of all graphs so far.
#[derive(Clone, Copy, Default)]
pub(crate) struct Size {
    edges: usize,
    nodes: usize,
    ports: usize,
}

impl Size {
    #[inline]
    pub(crate) fn new(edges: usize, nodes: usize, ports: usize) -> Self {
        Self { edges, nodes, ports }
    }

    #[inline]
    pub(crate) fn with_ports(self, more: usize) -> Self {
        Self { ports: self.ports + more, ..self }
    }

    #[inline]
    pub(crate) fn add(&mut self, more: Self, span: Range<usize>) -> Result<(), Fault> {
        self.grow(more.edges, more.nodes, more.ports, span)
    }

    #[inline]
    pub(crate) fn grow(
        &mut self,
        edges: usize,
        nodes: usize,
        ports: usize,
        span: Range<usize>,
    ) -> Result<(), Fault> {
        self.edges = self.edges.saturating_add(edges);
        self.nodes = self.nodes.saturating_add(nodes);
        self.ports = self.ports.saturating_add(ports);
        check(self.edges, EDGES, "edges", span.clone())?;
        check(self.nodes, NODES, "nodes", span.clone())?;
        check(self.ports, PORTS, "arguments, results and outputs", span)
    }
}
