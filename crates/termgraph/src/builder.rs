//! Building a term graph one edge at a time.

use crate::dhg::Body;
use crate::{Dhg, GraphError, Label, NodeId, Symbol, TermGraph};

/// A term graph under construction. Each call adds a new edge; to share, use its result twice.
///
/// [`TermGraph::build`] is shorter when the inputs and outputs are known as you write.
///
/// ```
/// use termgraph::{Builder, Sort, Symbol};
///
/// let divmod = Symbol::new("divmod", (2, 2));
/// let mut g = Builder::new();
/// let [x, y] = [g.input(Sort::default()), g.input(Sort::default())];
/// let [quotient, _] = g.apply_many(divmod, [x, y])?;
/// let graph = g.finish([quotient, quotient])?;
/// assert_eq!(graph.to_string(), "(n0, n1) { let (n2, n3) = divmod(n0, n1); (n2, n2) }");
/// # Ok::<(), termgraph::GraphError>(())
/// ```
///
/// A call that fails adds nothing.
#[derive(Clone)]
pub struct Builder<L: Label = Symbol> {
    body: Body<L>,
    inputs: Vec<NodeId>,
}

impl<L: Label> Default for Builder<L> {
    fn default() -> Self {
        Self::new()
    }
}

impl<L: Label> std::fmt::Debug for Builder<L> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let graph = Dhg::from_parts(self.body.clone(), self.inputs.clone(), Vec::new());
        f.debug_tuple("Builder").field(&graph).finish()
    }
}

fn count_mismatch(place: String, expected: usize, found: usize) -> GraphError {
    GraphError::sorts(place, expected.to_string(), found.to_string())
}

pub(crate) fn exactly<const N: usize>(
    nodes: &[NodeId],
    place: impl FnOnce() -> String,
) -> Result<[NodeId; N], GraphError> {
    nodes.try_into().map_err(|_| count_mismatch(place(), nodes.len(), N))
}

impl<L: Label> Builder<L> {
    /// A builder with no nodes.
    pub fn new() -> Self {
        Self { body: Body::new(Vec::new()), inputs: Vec::new() }
    }

    /// Adds an input, after those that there are.
    pub fn input(&mut self, sort: L::Sort) -> NodeId {
        let node = NodeId::new(self.body.sorts.len());
        self.body.sorts.push(sort);
        self.inputs.push(node);
        node
    }

    /// The sort of each node so far, at the [index](NodeId::index) of its id.
    pub fn sorts(&self) -> &[L::Sort] {
        &self.body.sorts
    }

    /// Adds an edge with one result, and gives that result.
    ///
    /// # Errors
    /// If the arguments do not fit the label's signature, or it has not exactly one result.
    pub fn apply(
        &mut self,
        label: L,
        arguments: impl AsRef<[NodeId]>,
    ) -> Result<NodeId, GraphError> {
        self.apply_many(label, arguments).map(|[result]| result)
    }

    /// Adds an edge with `N` results: `let [q, r] = …`, or `let [] = …` for none.
    ///
    /// # Errors
    /// If the arguments do not fit the label's signature, or it has not exactly `N` results.
    pub fn apply_many<const N: usize>(
        &mut self,
        label: L,
        arguments: impl AsRef<[NodeId]>,
    ) -> Result<[NodeId; N], GraphError> {
        let results = self.push(label, arguments.as_ref(), Some(N))?;
        Ok(std::array::from_fn(|position| results[position]))
    }

    /// Adds an edge with any number of results.
    ///
    /// # Errors
    /// If the arguments do not fit the label's signature.
    pub fn add_edge(&mut self, label: L, arguments: &[NodeId]) -> Result<&[NodeId], GraphError> {
        self.push(label, arguments, None)
    }

    #[inline]
    fn push(
        &mut self,
        label: L,
        arguments: &[NodeId],
        wanted: Option<usize>,
    ) -> Result<&[NodeId], GraphError> {
        let (body, signature) = (&mut self.body, label.signature());
        let results = signature.results();
        let place = |part: &str| format!("the {part} of `{}`", label.name());
        body.check_sorts(arguments, signature.arguments(), || place("arguments"))?;
        body.check_size(1 + arguments.len() + results.len())?;
        if let Some(wanted) = wanted.filter(|&wanted| wanted != results.len()) {
            return Err(count_mismatch(place("number of results"), wanted, results.len()));
        }
        let first = body.sorts.len();
        body.sorts.extend_from_slice(results);
        body.push(
            label,
            arguments.iter().copied(),
            (first..first + results.len()).map(NodeId::new),
        );
        Ok(&body.ports[body.ports.len() - results.len()..])
    }

    /// Adds a copy of a whole graph, with `arguments` for its inputs, and gives its outputs.
    /// Its edges keep their order.
    ///
    /// # Errors
    /// If the arguments do not have the sorts of the graph's inputs.
    pub fn inline(
        &mut self,
        graph: &TermGraph<L>,
        arguments: impl AsRef<[NodeId]>,
    ) -> Result<Vec<NodeId>, GraphError> {
        let place = || "the inputs of the inlined graph".to_owned();
        self.body.check_sorts(arguments.as_ref(), &graph.input_sorts(), place)?;
        self.body.inline(graph, arguments.as_ref())
    }

    /// The graph, with these outputs. Nodes keep their ids, and edges are numbered as they came.
    ///
    /// # Errors
    /// If an output is no node of this builder.
    pub fn finish(
        self,
        outputs: impl IntoIterator<Item = NodeId>,
    ) -> Result<TermGraph<L>, GraphError> {
        let outputs: Vec<NodeId> = outputs.into_iter().collect();
        self.body.check_nodes(&outputs)?;
        self.body.check_size(0)?;
        Ok(TermGraph(Dhg::from_parts(self.body, self.inputs, outputs)))
    }
}
