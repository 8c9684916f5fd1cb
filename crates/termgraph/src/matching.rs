//! Matchings and homomorphisms (Definition 3.1).

use std::ops::Deref;

use category::FiniteFunction;

use crate::{Dhg, EdgeId, Label, MatchingError, NodeId, Symbol, TermGraph};

/// A map of nodes and edges that keeps labels, sorts and incidence (Definition 3.1).
///
/// It ignores inputs and outputs, and need not be injective. Cloning takes constant time.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Matching<L: Label = Symbol> {
    pub(crate) source: Dhg<L>,
    pub(crate) target: Dhg<L>,
    pub(crate) nodes: FiniteFunction,
    pub(crate) edges: FiniteFunction,
}

impl<L: Label> Matching<L> {
    /// The matching with these images of the nodes and edges of `source`, in order.
    ///
    /// # Errors
    /// If they are not a matching. The error names the node or edge at fault.
    pub fn new(
        source: &Dhg<L>,
        target: &Dhg<L>,
        nodes: impl IntoIterator<Item = NodeId>,
        edges: impl IntoIterator<Item = EdgeId>,
    ) -> Result<Self, MatchingError> {
        let matching = Self::unchecked(source, target, nodes, edges)?;
        let (nodes, edges) = (matching.nodes.values(), matching.edges.values());
        if (nodes.len(), edges.len()) != (source.node_count(), source.edge_count()) {
            return Err(MatchingError::NotAMap);
        }
        for (edge, &image) in source.edges().zip(edges) {
            let image = target.body.edge(image);
            if edge.label() != image.label() {
                return Err(MatchingError::Label(edge.id()));
            }
            // Equal labels have equally many nodes.
            let keeps = |ours: &[NodeId], theirs: &[NodeId]| {
                ours.iter().zip(theirs).all(|(x, y)| nodes[x.index()] == y.index())
            };
            if !(keeps(edge.arguments(), image.arguments())
                && keeps(edge.results(), image.results()))
            {
                return Err(MatchingError::Incidence(edge.id()));
            }
        }
        match source.sorts().iter().zip(nodes).position(|(sort, &n)| *sort != target.sorts()[n]) {
            Some(node) => Err(MatchingError::Sort(NodeId::new(node))),
            None => Ok(matching),
        }
    }

    /// Checks only that the images exist.
    pub(crate) fn unchecked(
        source: &Dhg<L>,
        target: &Dhg<L>,
        nodes: impl IntoIterator<Item = NodeId>,
        edges: impl IntoIterator<Item = EdgeId>,
    ) -> Result<Self, MatchingError> {
        // One more than fits is enough to refuse, and an endless iterator then ends.
        let nodes = nodes.into_iter().take(source.node_count() + 1).map(NodeId::index);
        let edges = edges.into_iter().take(source.edge_count() + 1).map(EdgeId::index);
        Ok(Self {
            source: source.clone(),
            target: target.clone(),
            nodes: FiniteFunction::new(nodes, target.node_count()).map_err(MatchingError::of)?,
            edges: FiniteFunction::new(edges, target.edge_count()).map_err(MatchingError::of)?,
        })
    }

    /// The matching from `id_n` that picks these `n` nodes of `graph`.
    ///
    /// The paper's `input` is `picking(graph, graph.inputs())`, and likewise `output`.
    ///
    /// # Errors
    /// If a node does not exist.
    pub fn picking(graph: &Dhg<L>, nodes: &[NodeId]) -> Result<Self, MatchingError> {
        graph.body.check_nodes(nodes)?;
        let sorts: Vec<L::Sort> = graph.sorts_of(nodes).cloned().collect();
        Self::unchecked(&TermGraph::identity(sorts), graph, nodes.iter().copied(), [])
    }

    /// The matching with the same images in another graph, such as one that extends its target.
    ///
    /// The left operand of `*` and of `>>` keeps its ids, and so does a [`Builder`](crate::Builder)
    /// as it grows. Where the ids differ, compose with a matching in [`Matchings`](crate::Matchings).
    ///
    /// ```
    /// use termgraph::{Matching, Symbol, TermGraph};
    ///
    /// let [f, g] = ["f", "g"].map(|name| TermGraph::generator(Symbol::new(name, (1, 1))));
    /// let whole = Matching::new(&f, &f, f.nodes(), f.edges().map(|edge| edge.id()))?;
    /// assert_eq!(whole.with_target(&(f.clone() >> g.clone()))?.target().edge_count(), 2);
    /// assert!(whole.with_target(&(g >> f)).is_err());
    /// # Ok::<(), termgraph::MatchingError>(())
    /// ```
    ///
    /// # Errors
    /// If these images are no matching there.
    #[doc(alias("extend", "embed", "retarget"))]
    pub fn with_target(&self, target: &Dhg<L>) -> Result<Self, MatchingError> {
        Self::new(&self.source, target, self.nodes(), self.edges())
    }

    /// The graph that it maps from.
    pub fn source(&self) -> &Dhg<L> {
        &self.source
    }

    /// The graph that it maps to.
    pub fn target(&self) -> &Dhg<L> {
        &self.target
    }

    /// The image of a node, if the source has it.
    pub fn node(&self, node: NodeId) -> Option<NodeId> {
        self.nodes.values().get(node.index()).map(|&image| NodeId::new(image))
    }

    /// The image of an edge, if the source has it.
    pub fn edge(&self, edge: EdgeId) -> Option<EdgeId> {
        self.edges.values().get(edge.index()).map(|&image| EdgeId::new(image))
    }

    /// The image of each node of the source, in order.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = NodeId> {
        self.nodes.values().iter().map(|&image| NodeId::new(image))
    }

    /// The image of each edge of the source, in order.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = EdgeId> {
        self.edges.values().iter().map(|&image| EdgeId::new(image))
    }

    /// The images of the inputs of the source.
    pub fn inputs(&self) -> impl ExactSizeIterator<Item = NodeId> {
        self.source.inputs().iter().map(|&node| self.image(node))
    }

    /// The images of the outputs of the source.
    pub fn outputs(&self) -> impl ExactSizeIterator<Item = NodeId> {
        self.source.outputs().iter().map(|&node| self.image(node))
    }

    /// Whether no two nodes, and no two edges, have the same image.
    pub fn is_injective(&self) -> bool {
        self.nodes.collision().is_none() && self.edges.collision().is_none()
    }

    /// The matching back, if this one is a bijection on nodes and on edges.
    pub fn inverse(&self) -> Option<Self> {
        let (source, target) = (self.target.clone(), self.source.clone());
        Some(Self { source, target, nodes: self.nodes.inverse()?, edges: self.edges.inverse()? })
    }

    pub(crate) fn image(&self, node: NodeId) -> NodeId {
        NodeId::new(self.nodes.values()[node.index()])
    }
}

/// A [`Matching`] that sends inputs to the same inputs, and outputs to the same outputs
/// (Definition 3.1).
///
/// Unlike in the paper, an inner node may go to an input. Otherwise nothing would map `⊥(2,1)` to
/// the right side of Figure 1, which is a bare input.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Homomorphism<L: Label = Symbol>(pub(crate) Matching<L>);

impl<L: Label> Homomorphism<L> {
    /// `matching`, checked.
    ///
    /// # Errors
    /// If it does not keep the inputs and outputs.
    pub fn new(matching: Matching<L>) -> Result<Self, MatchingError> {
        let keeps = matching.inputs().eq(matching.target.inputs().iter().copied())
            && matching.outputs().eq(matching.target.outputs().iter().copied());
        if keeps { Ok(Self(matching)) } else { Err(MatchingError::Interface) }
    }

    /// The one homomorphism from [`⊥(i,j)`](Dhg::bottom) to `graph`.
    #[expect(clippy::missing_panics_doc, reason = "a graph has the nodes of its own interface")]
    pub fn from_bottom(graph: &Dhg<L>) -> Self {
        let bottom = Dhg::bottom(graph.input_sorts(), graph.output_sorts());
        let nodes = graph.inputs().iter().chain(graph.outputs()).copied();
        Self(Matching::unchecked(&bottom, graph, nodes, []).expect("the interface exists"))
    }
}

impl<L: Label> Deref for Homomorphism<L> {
    type Target = Matching<L>;

    fn deref(&self) -> &Matching<L> {
        &self.0
    }
}

impl<L: Label> From<Homomorphism<L>> for Matching<L> {
    fn from(homomorphism: Homomorphism<L>) -> Self {
        homomorphism.0
    }
}
