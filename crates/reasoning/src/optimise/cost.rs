//! What makes one graph cheaper than another.

use std::fmt;
use std::sync::Arc;

use termgraph::{Label, Symbol, TermGraph};

/// What an [`Optimiser`](crate::Optimiser) makes small. Cloning takes constant time.
///
/// | cost | a step of the search takes time in proportion to |
/// | --- | --- |
/// | [`edges`](Self::edges), [`weights`](Self::weights) | the equation |
/// | [`depth`](Self::depth) | a window of some dozens of edges |
/// | [`function`](Self::function) | the whole graph |
///
/// ```
/// use reasoning::Cost;
/// use termgraph::{Symbol, TermGraph};
///
/// let [f, g] = ["f", "g"].map(|name| TermGraph::generator(Symbol::new(name, (1, 1))));
/// let graph = (f.clone() >> g) * f;
/// assert_eq!(Cost::edges().of(&graph), 3);
/// assert_eq!(Cost::depth().of(&graph), 2);
/// assert_eq!(Cost::weights(|op: &Symbol| if op.as_str() == "f" { 5 } else { 0 }).of(&graph), 10);
/// ```
#[derive(Clone)]
#[doc(alias("objective", "cost function"))]
pub struct Cost<L: Label = Symbol>(pub(super) Measure<L>);

type Weight<L> = dyn Fn(&L) -> u32 + Send + Sync;
type Function<L> = dyn Fn(&TermGraph<L>) -> u64 + Send + Sync;

#[derive(Clone)]
pub(super) enum Measure<L: Label> {
    Edges,
    Weights(Arc<Weight<L>>),
    Depth,
    Function(Arc<Function<L>>),
}

impl<L: Label> Cost<L> {
    /// The number of edges.
    pub fn edges() -> Self {
        Self(Measure::Edges)
    }

    /// The sum of a weight for each edge. `weight` must give the same answer each time.
    pub fn weights(weight: impl Fn(&L) -> u32 + Send + Sync + 'static) -> Self {
        Self(Measure::Weights(Arc::new(weight)))
    }

    /// The most edges on any path.
    pub fn depth() -> Self {
        Self(Measure::Depth)
    }

    /// Any function of the whole graph. It must give isomorphic graphs the same cost.
    pub fn function(cost: impl Fn(&TermGraph<L>) -> u64 + Send + Sync + 'static) -> Self {
        Self(Measure::Function(Arc::new(cost)))
    }

    /// What `graph` costs.
    pub fn of(&self, graph: &TermGraph<L>) -> u64 {
        match &self.0 {
            Measure::Edges => graph.edge_count() as u64,
            Measure::Weights(weight) => graph.edges().map(|e| u64::from(weight(e.label()))).sum(),
            Measure::Depth => Timing::of(graph).depth.into(),
            Measure::Function(cost) => cost(graph),
        }
    }

    /// A cost that is no sum counts each edge once, to break ties.
    pub(super) fn weight(&self, label: &L) -> u32 {
        match &self.0 {
            Measure::Weights(weight) => weight(label),
            _ => 1,
        }
    }
}

impl<L: Label> fmt::Debug for Cost<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.0 {
            Measure::Edges => "Cost::edges()",
            Measure::Weights(_) => "Cost::weights(..)",
            Measure::Depth => "Cost::depth()",
            Measure::Function(_) => "Cost::function(..)",
        })
    }
}

/// The longest paths of a graph, counted in edges.
pub(super) struct Timing {
    pub(super) depth: u32,
    /// For each node, the longest path that ends in it.
    pub(super) above: Vec<u32>,
    /// For each edge, the longest path that starts with it.
    pub(super) below: Vec<u32>,
}

impl Timing {
    pub(super) fn of<L: Label>(graph: &TermGraph<L>) -> Self {
        let mut above: Vec<u32> = vec![0; graph.node_count()];
        for edge in graph.edges() {
            let level = edge.arguments().iter().map(|node| above[node.index()]).max().unwrap_or(0);
            edge.results().iter().for_each(|node| above[node.index()] = level + 1);
        }
        let mut after: Vec<u32> = vec![0; graph.node_count()];
        let mut below: Vec<u32> = vec![0; graph.edge_count()];
        for edge in graph.edges().rev() {
            let length = 1 + edge.results().iter().map(|n| after[n.index()]).max().unwrap_or(0);
            below[edge.id().index()] = length;
            edge.arguments().iter().for_each(|n| after[n.index()] = after[n.index()].max(length));
        }
        Self { depth: below.iter().copied().max().unwrap_or(0), above, below }
    }
}
