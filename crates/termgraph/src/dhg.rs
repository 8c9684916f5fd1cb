//! Directed hypergraphs (Definition 2.1), as flat arrays.

use std::sync::Arc;

use crate::sort_names::describe;
use crate::{EdgeId, GraphError, Interface, Label, NodeId, Symbol};

/// A directed hypergraph with inputs and outputs (Definition 2.1).
///
/// Each edge has a label, and the argument and result nodes that the label's signature demands.
/// The inputs are distinct nodes that no edge produces; the outputs are any nodes. Unlike a
/// [`TermGraph`](crate::TermGraph), it may have cycles, and nodes with no producer or several.
///
/// `==` compares the numbering too. Cloning takes constant time.
#[derive(Clone, PartialEq, Eq, Hash)]
#[doc(alias = "hypergraph")]
pub struct Dhg<L: Label = Symbol> {
    pub(crate) body: Arc<Body<L>>,
    pub(crate) inputs: Arc<Vec<NodeId>>,
    pub(crate) outputs: Arc<Vec<NodeId>>,
}

/// The nodes and edges, which graphs that differ only in their interface share.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Body<L: Label> {
    pub(crate) sorts: Vec<L::Sort>,
    pub(crate) labels: Vec<L>,
    /// Where each edge's arguments end in `ports`, and where its results do.
    pub(crate) bounds: Vec<[u32; 2]>,
    pub(crate) ports: Vec<NodeId>,
}

/// A view of one edge.
#[derive(Debug)]
#[doc(alias = "hyperedge")]
pub struct Edge<'a, L> {
    id: EdgeId,
    label: &'a L,
    arguments: &'a [NodeId],
    results: &'a [NodeId],
}

impl<L> Clone for Edge<'_, L> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<L> Copy for Edge<'_, L> {}

impl<'a, L> Edge<'a, L> {
    /// Its id in the graph.
    pub fn id(&self) -> EdgeId {
        self.id
    }

    /// Its label: the paper's `eLabel`.
    pub fn label(&self) -> &'a L {
        self.label
    }

    /// The nodes that it reads, in order: the paper's `eIn`.
    pub fn arguments(&self) -> &'a [NodeId] {
        self.arguments
    }

    /// The nodes that it produces, in order: the paper's `eOut`.
    pub fn results(&self) -> &'a [NodeId] {
        self.results
    }

    /// Its arguments, then its results.
    pub fn nodes(&self) -> impl Iterator<Item = NodeId> + use<'a, L> {
        self.arguments.iter().chain(self.results).copied()
    }
}

impl<L: Label> Body<L> {
    pub(crate) fn new(sorts: Vec<L::Sort>) -> Self {
        Self { sorts, labels: Vec::new(), bounds: Vec::new(), ports: Vec::new() }
    }

    #[inline(always)]
    pub(crate) fn edge(&self, index: usize) -> Edge<'_, L> {
        let start = index.checked_sub(1).map_or(0, |previous| self.bounds[previous][1] as usize);
        let [middle, end] = self.bounds[index].map(|bound| bound as usize);
        let (arguments, results) = self.ports[start..end].split_at(middle - start);
        Edge { id: EdgeId::new(index), label: &self.labels[index], arguments, results }
    }

    /// Adds an edge whose sorts the caller has checked. `check_size` must follow, or be needless.
    #[inline]
    pub(crate) fn push(
        &mut self,
        label: L,
        arguments: impl IntoIterator<Item = NodeId>,
        results: impl IntoIterator<Item = NodeId>,
    ) {
        // An edge has so few nodes that `extend` costs more than it saves.
        arguments.into_iter().for_each(|node| self.ports.push(node));
        let middle = self.ports.len() as u32;
        results.into_iter().for_each(|node| self.ports.push(node));
        self.bounds.push([middle, self.ports.len() as u32]);
        self.labels.push(label);
    }

    /// Adds an edge, if its nodes fit the signature of its label.
    pub(crate) fn push_checked(
        &mut self,
        label: L,
        arguments: &[NodeId],
        results: &[NodeId],
    ) -> Result<(), GraphError> {
        let signature = label.signature();
        let place = |part: &str| format!("the {part} of `{}`", label.name());
        self.check_sorts(arguments, signature.arguments(), || place("arguments"))?;
        self.check_sorts(results, signature.results(), || place("results"))?;
        self.push(label, arguments.iter().copied(), results.iter().copied());
        Ok(())
    }

    /// Adds the inner nodes and the edges of `graph`, with `arguments` in place of its inputs, and
    /// gives the images of its outputs. The caller has checked the sorts.
    pub(crate) fn inline(
        &mut self,
        graph: &Dhg<L>,
        arguments: &[NodeId],
    ) -> Result<Vec<NodeId>, GraphError> {
        let other = &graph.body;
        self.check_size(other.sorts.len().max(other.labels.len()).max(other.ports.len()))?;
        let mut images: Vec<NodeId> = vec![NodeId::NONE; other.sorts.len()];
        graph.inputs.iter().zip(arguments).for_each(|(input, &to)| images[input.index()] = to);
        self.sorts.reserve(other.sorts.len());
        for (image, sort) in images.iter_mut().zip(&other.sorts) {
            if *image == NodeId::NONE {
                *image = NodeId::new(self.sorts.len());
                self.sorts.push(sort.clone());
            }
        }
        let offset = self.ports.len() as u32;
        self.bounds.extend(other.bounds.iter().map(|bounds| bounds.map(|bound| bound + offset)));
        self.ports.extend(other.ports.iter().map(|node| images[node.index()]));
        self.labels.extend_from_slice(&other.labels);
        Ok(graph.outputs.iter().map(|node| images[node.index()]).collect())
    }

    /// Adds a copy of `edge`, with its nodes renamed.
    #[inline]
    pub(crate) fn push_renamed(&mut self, edge: Edge<'_, L>, rename: impl Fn(NodeId) -> NodeId) {
        let [arguments, results] =
            [edge.arguments, edge.results].map(|nodes| nodes.iter().map(|&node| rename(node)));
        self.push(edge.label.clone(), arguments, results);
    }

    /// Whether ids still fit if each array grows by `more`.
    #[inline]
    pub(crate) fn check_size(&self, more: usize) -> Result<(), GraphError> {
        let largest = self.sorts.len().max(self.labels.len()).max(self.ports.len());
        if largest + more < u32::MAX as usize { Ok(()) } else { Err(GraphError::TooLarge) }
    }

    #[inline]
    pub(crate) fn check_nodes(&self, nodes: &[NodeId]) -> Result<(), GraphError> {
        match nodes.iter().find(|node| node.index() >= self.sorts.len()) {
            Some(&node) => Err(GraphError::UnknownNode(node)),
            None => Ok(()),
        }
    }

    #[inline]
    pub(crate) fn check_sorts(
        &self,
        nodes: &[NodeId],
        expected: &[L::Sort],
        place: impl FnOnce() -> String,
    ) -> Result<(), GraphError> {
        self.check_nodes(nodes)?;
        let found = || nodes.iter().map(|node| &self.sorts[node.index()]);
        if found().eq(expected) {
            return Ok(());
        }
        Err(GraphError::sorts(place(), describe::<L>(expected), describe::<L>(found())))
    }
}

impl<L: Label> Dhg<L> {
    pub(crate) fn from_parts(body: Body<L>, inputs: Vec<NodeId>, outputs: Vec<NodeId>) -> Self {
        Self { body: Arc::new(body), inputs: Arc::new(inputs), outputs: Arc::new(outputs) }
    }

    /// The graph with these nodes and `(label, arguments, results)` edges, and no inputs or
    /// outputs. [`with_interface`](Self::with_interface) adds those.
    ///
    /// # Errors
    /// If an edge names a node that does not exist, or does not fit its label's signature.
    pub fn new(
        nodes: impl Interface<L::Sort>,
        edges: impl IntoIterator<Item = (L, Vec<NodeId>, Vec<NodeId>)>,
    ) -> Result<Self, GraphError> {
        let mut body: Body<L> = Body::new(nodes.into_sorts().collect());
        for (label, arguments, results) in edges {
            body.push_checked(label, &arguments, &results)?;
        }
        body.check_size(0)?;
        Ok(Self::from_parts(body, Vec::new(), Vec::new()))
    }

    /// `⊥(i,j)`: no edges, `i` inputs, and `j` outputs that are distinct and not inputs.
    ///
    /// It is initial among the graphs with that interface and their
    /// [`Homomorphism`](crate::Homomorphism)s.
    #[doc(alias = "⊥")]
    pub fn bottom(inputs: impl Interface<L::Sort>, outputs: impl Interface<L::Sort>) -> Self {
        let mut sorts: Vec<L::Sort> = inputs.into_sorts().collect();
        let split = sorts.len();
        sorts.extend(outputs.into_sorts());
        let [inputs, outputs] =
            [0..split, split..sorts.len()].map(|range| range.map(NodeId::new).collect());
        Self::from_parts(Body::new(sorts), inputs, outputs)
    }

    /// The same nodes and edges, with other inputs and outputs. It takes linear time.
    ///
    /// # Errors
    /// If a node does not exist, or an input is repeated or is the result of an edge.
    pub fn with_interface(
        &self,
        inputs: impl IntoIterator<Item = NodeId>,
        outputs: impl IntoIterator<Item = NodeId>,
    ) -> Result<Self, GraphError> {
        let inputs: Vec<NodeId> = inputs.into_iter().collect();
        let outputs: Vec<NodeId> = outputs.into_iter().collect();
        self.body.check_nodes(&inputs)?;
        self.body.check_nodes(&outputs)?;
        let mut is_input: Vec<bool> = vec![false; self.node_count()];
        for &input in &inputs {
            if std::mem::replace(&mut is_input[input.index()], true) {
                return Err(GraphError::RepeatedInput(input));
            }
        }
        for edge in self.edges() {
            if let Some(&node) = edge.results.iter().find(|node| is_input[node.index()]) {
                return Err(GraphError::ProducedInput(node, edge.id));
            }
        }
        Ok(Self { body: self.body.clone(), inputs: Arc::new(inputs), outputs: Arc::new(outputs) })
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.body.sorts.len()
    }

    /// The number of edges.
    pub fn edge_count(&self) -> usize {
        self.body.labels.len()
    }

    /// The nodes.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = NodeId> + DoubleEndedIterator + use<L> {
        (0..self.node_count()).map(NodeId::new)
    }

    /// The sort of each node, at the [index](NodeId::index) of its id.
    pub fn sorts(&self) -> &[L::Sort] {
        &self.body.sorts
    }

    /// The edges. In a term graph, each comes after those whose results it reads.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = Edge<'_, L>> + DoubleEndedIterator {
        (0..self.edge_count()).map(|index| self.body.edge(index))
    }

    /// The edge with this id, if there is one.
    #[inline]
    pub fn edge(&self, id: EdgeId) -> Option<Edge<'_, L>> {
        (id.index() < self.edge_count()).then(|| self.body.edge(id.index()))
    }

    /// The input nodes, in order.
    pub fn inputs(&self) -> &[NodeId] {
        &self.inputs
    }

    /// The output nodes, in order: the paper's `gOut`.
    pub fn outputs(&self) -> &[NodeId] {
        &self.outputs
    }

    /// The sorts of the inputs: its source, as a morphism.
    pub fn input_sorts(&self) -> Vec<L::Sort> {
        self.sorts_of(&self.inputs).cloned().collect()
    }

    /// The sorts of the outputs: its target, as a morphism.
    pub fn output_sorts(&self) -> Vec<L::Sort> {
        self.sorts_of(&self.outputs).cloned().collect()
    }

    pub(crate) fn sorts_of(&self, nodes: &[NodeId]) -> impl Iterator<Item = &L::Sort> {
        nodes.iter().map(|node| &self.body.sorts[node.index()])
    }

    /// An edge that produces each node, or `EdgeId::NONE`.
    pub(crate) fn producers(&self) -> Vec<EdgeId> {
        let mut producers: Vec<EdgeId> = vec![EdgeId::NONE; self.node_count()];
        for edge in self.edges() {
            edge.results.iter().for_each(|node| producers[node.index()] = edge.id);
        }
        producers
    }
}
