//! Graphs as text, for people. The crate `formats` writes the text that is read back.

use std::fmt::{self, Debug, Display};

use itertools::Itertools;

use crate::{Dhg, Label, NodeId, TermGraph};

struct Tuple<'a>(&'a [NodeId]);

impl Display for Tuple<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            [node] => write!(f, "{node}"),
            nodes => write!(f, "({})", nodes.iter().format(", ")),
        }
    }
}

/// The inputs, a `let` for each edge, and the outputs; with `{:#}`, each on its own line.
///
/// A node that nothing produces is declared as a `hole`.
impl<L: Label> Display for Dhg<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (gap, end) = if f.alternate() { ("\n    ", "\n") } else { (" ", " ") };
        let declare = |node: &NodeId| match L::sort_name(&self.sorts()[node.index()]) {
            Some(sort) => format!("{node}: {sort}"),
            None => node.to_string(),
        };
        write!(f, "({}) {{", self.inputs().iter().map(declare).format(", "))?;
        let mut is_hole: Vec<bool> = vec![true; self.node_count()];
        let produced = self.edges().flat_map(|edge| edge.results());
        self.inputs().iter().chain(produced).for_each(|node| is_hole[node.index()] = false);
        for node in self.nodes().filter(|node| is_hole[node.index()]) {
            write!(f, "{gap}hole {};", declare(&node))?;
        }
        for edge in self.edges() {
            f.write_str(gap)?;
            if !edge.results().is_empty() {
                write!(f, "let {} = ", Tuple(edge.results()))?;
            }
            write!(f, "{}({});", edge.label().name(), edge.arguments().iter().format(", "))?;
        }
        write!(f, "{gap}{}{end}}}", Tuple(self.outputs()))
    }
}

impl<L: Label> Debug for Dhg<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

/// As its [`Dhg`].
impl<L: Label> Display for TermGraph<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.0, f)
    }
}

impl<L: Label> Debug for TermGraph<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.0, f)
    }
}
