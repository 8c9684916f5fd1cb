//! Term graphs: the acyclic hypergraphs in which each inner node has one producer.

use std::ops::Deref;

use crate::dhg::Body;
use crate::{Builder, Dhg, EdgeId, GraphError, Homomorphism, Label, Matching, NodeId, Symbol};

/// An acyclic [`Dhg`] in which each node but the inputs is the result of exactly one edge
/// (Definition 2.1): a tuple of terms, with sharing and garbage.
///
/// It dereferences to its [`Dhg`], whose methods read its nodes and edges. The edges are in
/// dependency order. `==` and `Hash` go by [isomorphism](Self::isomorphism), so numbering does not
/// matter, and sharing and garbage do. Cloning takes constant time.
///
/// Term graphs are the morphisms of [`TermGraphs`](crate::TermGraphs): `f >> g` is `f ; g`, and
/// `f * g` is `f ⊗ g`, which binds more tightly.
#[derive(Clone)]
#[doc(alias("jungle", "string diagram", "DAG", "data-flow graph"))]
pub struct TermGraph<L: Label = Symbol>(pub(crate) Dhg<L>);

impl<L: Label> Deref for TermGraph<L> {
    type Target = Dhg<L>;

    fn deref(&self) -> &Dhg<L> {
        &self.0
    }
}

impl<L: Label> From<TermGraph<L>> for Dhg<L> {
    fn from(graph: TermGraph<L>) -> Self {
        graph.0
    }
}

impl<L: Label> TermGraph<L> {
    /// `graph` as a term graph, and the isomorphism from `graph` to it. Nodes keep their ids, and
    /// so do edges if they are in dependency order already. It takes linear time.
    ///
    /// # Errors
    /// If an inner node has no producer or several, or there is a cycle.
    pub fn from_dhg(graph: &Dhg<L>) -> Result<(Self, Homomorphism<L>), GraphError> {
        let order = dependency_order(graph, &only_producers(graph)?)?;
        let mut sorted = graph.clone();
        let mut places: Vec<EdgeId> = order.clone();
        if !order.is_sorted() {
            let mut body: Body<L> = Body::new(graph.sorts().to_vec());
            for (place, edge) in order.iter().enumerate() {
                places[edge.index()] = EdgeId::new(place);
                body.push_renamed(graph.body.edge(edge.index()), |node| node);
            }
            sorted.body = body.into();
        }
        let isomorphism = Matching::unchecked(graph, &sorted, graph.nodes(), places);
        Ok((Self(sorted), Homomorphism(isomorphism.map_err(|_| GraphError::TooLarge)?)))
    }

    /// The same graph over other sorts and labels, such as your own enum for a graph from a file.
    /// Edges keep their ids.
    ///
    /// ```
    /// # use termgraph::{Label, Signature, Symbol, TermGraph};
    /// #[derive(Clone, Debug, PartialEq, Eq, Hash)]
    /// enum Op { Const(i64), Neg }
    /// # impl Label for Op {
    /// #     type Sort = ();
    /// #     fn signature(&self) -> Signature { Signature::new(usize::from(*self == Op::Neg), 1) }
    /// # }
    ///
    /// let op = |symbol: &Symbol| match symbol.as_str() {
    ///     "neg" => Some(Op::Neg),
    ///     numeral => numeral.parse().ok().map(Op::Const),
    /// };
    /// let seven = TermGraph::generator(Symbol::new("7", (0, 1)));
    /// assert_eq!(seven.relabel(|_| (), op)?, TermGraph::generator(Op::Const(7)));
    /// # Ok::<(), termgraph::GraphError>(())
    /// ```
    ///
    /// # Errors
    /// If `labels` gives `None`, or a label that does not fit the new sorts of its edge's nodes.
    #[doc(alias("map", "convert"))]
    pub fn relabel<M: Label>(
        &self,
        mut sorts: impl FnMut(&L::Sort) -> M::Sort,
        mut labels: impl FnMut(&L) -> Option<M>,
    ) -> Result<TermGraph<M>, GraphError> {
        let mut body: Body<M> = Body::new(self.sorts().iter().map(&mut sorts).collect());
        for edge in self.edges() {
            let label =
                labels(edge.label()).ok_or_else(|| GraphError::NoNewLabel(edge.label().name()))?;
            body.push_checked(label, edge.arguments(), edge.results())?;
        }
        let (inputs, outputs) = (self.0.inputs.clone(), self.0.outputs.clone());
        Ok(TermGraph(Dhg { body: body.into(), inputs, outputs }))
    }

    /// Builds a graph from a closure, which gets the inputs and gives the outputs.
    ///
    /// ```
    /// use termgraph::{Symbol, TermGraph};
    ///
    /// let [add, sub, mul] = ["add", "sub", "mul"].map(|name| Symbol::new(name, (2, 1)));
    /// // The paper's Figure 1: y1 + ((y2 + y3) - y3) * y4
    /// let figure_1 = TermGraph::build(4, |g, [y1, y2, y3, y4]| {
    ///     let sum = g.apply(add.clone(), [y2, y3])?;
    ///     let difference = g.apply(sub, [sum, y3])?;
    ///     let product = g.apply(mul, [difference, y4])?;
    ///     Ok([g.apply(add, [y1, product])?])
    /// })?;
    /// assert_eq!(figure_1.edge_count(), 4);
    /// # Ok::<(), termgraph::GraphError>(())
    /// ```
    ///
    /// # Errors
    /// If `body` fails, or takes another number of inputs than there are.
    pub fn build<const INPUTS: usize, const OUTPUTS: usize>(
        inputs: impl crate::Interface<L::Sort>,
        body: impl FnOnce(&mut Builder<L>, [NodeId; INPUTS]) -> Result<[NodeId; OUTPUTS], GraphError>,
    ) -> Result<Self, GraphError> {
        let mut builder: Builder<L> = Builder::new();
        let nodes: Vec<NodeId> = inputs.into_sorts().map(|sort| builder.input(sort)).collect();
        let nodes = crate::builder::exactly(&nodes, || "the inputs of the closure".to_owned())?;
        let outputs = body(&mut builder, nodes)?;
        builder.finish(outputs)
    }
}

/// The one producer of each node, or `EdgeId::NONE` for an input.
fn only_producers<L: Label>(graph: &Dhg<L>) -> Result<Vec<EdgeId>, GraphError> {
    let mut producers: Vec<EdgeId> = vec![EdgeId::NONE; graph.node_count()];
    for edge in graph.edges() {
        for &node in edge.results() {
            let other = std::mem::replace(&mut producers[node.index()], edge.id());
            if other != EdgeId::NONE {
                return Err(GraphError::TwoProducers(node, other, edge.id()));
            }
        }
    }
    let mut defined: Vec<bool> = producers.iter().map(|&edge| edge != EdgeId::NONE).collect();
    graph.inputs().iter().for_each(|input| defined[input.index()] = true);
    match defined.iter().position(|&defined| !defined) {
        Some(node) => Err(GraphError::NoProducer(NodeId::new(node))),
        None => Ok(producers),
    }
}

/// The edges, each after its arguments' producers, by a depth-first search with its own stack.
fn dependency_order<L: Label>(
    graph: &Dhg<L>,
    producers: &[EdgeId],
) -> Result<Vec<EdgeId>, GraphError> {
    #[derive(Clone, Copy, PartialEq)]
    enum State {
        New,
        Open,
        Done,
    }
    let mut states: Vec<State> = vec![State::New; graph.edge_count()];
    let mut order: Vec<EdgeId> = Vec::with_capacity(graph.edge_count());
    let mut path: Vec<(EdgeId, std::slice::Iter<'_, NodeId>)> = Vec::new();
    for start in graph.edges() {
        if states[start.id().index()] == State::New {
            states[start.id().index()] = State::Open;
            path.push((start.id(), start.arguments().iter()));
        }
        while let Some((edge, arguments)) = path.last_mut() {
            let Some(argument) = arguments.next() else {
                states[edge.index()] = State::Done;
                order.push(*edge);
                path.pop();
                continue;
            };
            let above = producers[argument.index()];
            match states.get(above.index()) {
                Some(State::New) => {
                    states[above.index()] = State::Open;
                    path.push((above, graph.body.edge(above.index()).arguments().iter()));
                }
                Some(State::Open) => {
                    let cycle =
                        path.iter().map(|(edge, _)| *edge).skip_while(|&edge| edge != above);
                    return Err(GraphError::Cycle(cycle.collect()));
                }
                Some(State::Done) | None => {}
            }
        }
    }
    Ok(order)
}
