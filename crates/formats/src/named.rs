//! A graph with the names that a file gives it.

use std::sync::Arc;

use termgraph::{Label, Symbol, TermGraph};

/// A term graph with a name, and perhaps names for its inputs and outputs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NamedGraph<L: Label = Symbol> {
    name: String,
    graph: TermGraph<L>,
    inputs: Arc<Vec<Option<String>>>,
    outputs: Arc<Vec<Option<String>>>,
}

impl<L: Label> NamedGraph<L> {
    /// `graph` under this name, with no names for its inputs and outputs.
    pub fn new(name: impl Into<String>, graph: TermGraph<L>) -> Self {
        Self { name: name.into(), graph, inputs: Arc::default(), outputs: Arc::default() }
    }

    /// Names the inputs, from the first on.
    #[must_use]
    pub fn with_input_names(self, names: impl IntoIterator<Item = Option<String>>) -> Self {
        Self {
            inputs: Arc::new(names.into_iter().take(self.graph.inputs().len()).collect()),
            ..self
        }
    }

    /// Names the outputs, from the first on. Only AIGER keeps these.
    #[must_use]
    pub fn with_output_names(self, names: impl IntoIterator<Item = Option<String>>) -> Self {
        Self {
            outputs: Arc::new(names.into_iter().take(self.graph.outputs().len()).collect()),
            ..self
        }
    }

    /// Another graph, such as a rewritten one, with the names of this one's inputs and outputs.
    pub fn with_graph<M: Label>(
        &self,
        name: impl Into<String>,
        graph: TermGraph<M>,
    ) -> NamedGraph<M> {
        NamedGraph {
            name: name.into(),
            graph,
            inputs: self.inputs.clone(),
            outputs: self.outputs.clone(),
        }
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The graph.
    pub fn graph(&self) -> &TermGraph<L> {
        &self.graph
    }

    /// The name of the input at this position, if it has one.
    pub fn input_name(&self, position: usize) -> Option<&str> {
        self.inputs.get(position)?.as_deref()
    }

    /// The name of the output at this position, if it has one.
    pub fn output_name(&self, position: usize) -> Option<&str> {
        self.outputs.get(position)?.as_deref()
    }
}
