//! Why a graph or a matching cannot be built.

use category::FiniteSetError;

use crate::{EdgeId, NodeId};

/// Why a graph cannot be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GraphError {
    /// The graph has no such node.
    #[error("the graph has no node {0}")]
    UnknownNode(NodeId),
    /// Wires do not have the number or the sorts that their place demands.
    #[error("{place}: expected {expected}, found {found}")]
    #[non_exhaustive]
    Sorts {
        /// Where, such as "the arguments of `add`".
        place: String,
        /// The sorts that the place demands.
        expected: String,
        /// The sorts that it got.
        found: String,
    },
    /// A node is listed as an input twice.
    #[error("{0} is listed as an input twice")]
    RepeatedInput(NodeId),
    /// An input is the result of an edge.
    #[error("{0} is an input, and also a result of {1}")]
    ProducedInput(NodeId, EdgeId),
    /// A node is the result of two edges, or twice of one, so the graph is no term graph.
    #[error("{0} is a result of both {1} and {2}")]
    TwoProducers(NodeId, EdgeId, EdgeId),
    /// An inner node is the result of no edge, so the graph is no term graph.
    #[error("{0} is neither an input nor the result of an edge")]
    NoProducer(NodeId),
    /// Each of these edges reads a result of the next, and the last one of the first.
    #[error("the edges {0:?} form a cycle")]
    Cycle(Vec<EdgeId>),
    /// [`relabel`](crate::TermGraph::relabel) was given no new label for the one with this name.
    #[error("there is no new label for `{0}`")]
    NoNewLabel(String),
    /// There would be more than 2³² − 2 nodes, edges or ports.
    #[error("the graph would have more than 2³² − 2 nodes, edges or ports")]
    TooLarge,
}

impl GraphError {
    pub(crate) fn sorts(place: impl Into<String>, expected: String, found: String) -> Self {
        Self::Sorts { place: place.into(), expected, found }
    }
}

/// Why a matching, a homomorphism or a colimit of matchings cannot be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MatchingError {
    /// The maps do not give one image in the target for each node and edge of the source.
    #[error("the maps do not go from the source graph to the target graph")]
    NotAMap,
    /// This node of the source and its image have different sorts.
    #[error("{0} and its image have different sorts")]
    Sort(NodeId),
    /// This edge of the source and its image have different labels.
    #[error("{0} and its image have different labels")]
    Label(EdgeId),
    /// The nodes of this edge of the source do not go to the nodes of its image.
    #[error("the nodes of {0} do not go to the nodes of its image")]
    Incidence(EdgeId),
    /// The inputs or outputs do not go to the same inputs and outputs.
    #[error("the matching does not keep the inputs and outputs")]
    Interface,
    /// Matchings do not meet in the graphs that the construction needs.
    #[error("the matchings do not meet in the same graph")]
    Mismatch,
    /// No matching, or more than one, leads from the colimit to the cocone.
    #[error("no unique matching leads from the colimit to the cocone")]
    NoMediator,
    /// `Φ` is not injective, so a pushout complement need not be unique.
    #[error("the left leg of the span is not injective, so the complement is not unique")]
    NotInjective,
    /// This node of `A` is the image of a deleted node and of another.
    #[error("{0} is the image of a deleted node and of another")]
    IdentifiedNode(NodeId),
    /// This edge of `A` is the image of a deleted edge and of another.
    #[error("{0} is the image of a deleted edge and of another")]
    IdentifiedEdge(EdgeId),
    /// This node of `A` would be deleted, but this edge, which is kept, touches it.
    #[error("{0} would be deleted, but {1} still touches it")]
    Dangling(NodeId, EdgeId),
    /// The graph that results cannot be built.
    #[error(transparent)]
    Graph(#[from] GraphError),
}

impl MatchingError {
    /// The same failure in terms of graphs, given how to name an element of the set.
    pub(crate) fn from_set(error: FiniteSetError, identified: impl FnOnce(usize) -> Self) -> Self {
        match error {
            FiniteSetError::Identification(element) => identified(element),
            FiniteSetError::NotInjective(_) => Self::NotInjective,
            FiniteSetError::NoMediator => Self::NoMediator,
            FiniteSetError::OutOfRange(_) => Self::NotAMap,
            FiniteSetError::TooLarge => Self::Graph(GraphError::TooLarge),
            _ => Self::Mismatch,
        }
    }

    /// The same, where no elements can have been identified.
    pub(crate) fn of(error: FiniteSetError) -> Self {
        Self::from_set(error, |_| Self::Mismatch)
    }
}
