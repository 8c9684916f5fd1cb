//! Why a rule is refused, or a step cannot be taken.

use diagram::DiagramError;
use termgraph::{EdgeId, GraphError, MatchingError, NodeId};

/// Why a rule or a span is refused. Positions count from 0, and from 1 in the messages.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RuleError {
    /// The two sides have different inputs or outputs.
    #[error("the left side is {left}, but the right side is {right}")]
    #[non_exhaustive]
    Interfaces {
        /// The interface of the left side.
        left: String,
        /// The interface of the right side.
        right: String,
    },
    /// The output of the left side at this position is one of its inputs.
    #[error(
        "output {} of the left side is one of its inputs, so it is not determined which readers \
         of that node the rule would redirect (the pushout complement is not unique)", .0 + 1
    )]
    OutputIsInput(usize),
    /// The outputs of the left side at these positions are one node.
    #[error(
        "outputs {} and {} of the left side are the same node, so it is not determined which \
         readers get which (the pushout complement is not unique)", .0 + 1, .1 + 1
    )]
    RepeatedOutput(usize, usize),
    /// The legs of a span start at different graphs.
    #[error("the legs of the span start at different graphs")]
    NotASpan,
    /// The left leg of a span is not injective.
    #[error("the left leg is not injective, so the pushout complement is not unique")]
    NotInjective,
    /// A side cannot be relabelled, or that of a span is no term graph.
    #[error("a side cannot be built: {0}")]
    Side(#[from] GraphError),
    /// The rule is computed or guarded, so it cannot be relabelled.
    #[error("the rule computes its right side")]
    Computed,
}

/// Why a step, or a context for one, cannot be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StepError {
    /// The parts of a context do not fit each other, or the graph between them.
    #[error("the parts of the context do not fit: {0}")]
    Context(GraphError),
    /// The internal interface is wider than the top part's outputs or the bottom part's inputs.
    #[error("the internal interface is wider than a part of the context")]
    InternalInterface,
    /// Plugging the left side into the context does not give the graph with that match.
    #[error("the context is no image context: with the left side, it is not the matched graph")]
    NotAnImageContext,
    /// This edge cannot lie in the top part: it is deleted, below the match, or not in the graph.
    #[error("{0} cannot lie in the top part")]
    NotAbove(EdgeId),
    /// This input or output of the graph would be deleted.
    #[error("{0} would be deleted, but is an input or output of the graph")]
    DanglingInterface(NodeId),
    /// The pushout is no term graph. Only a [`Span`](crate::Span) can cause this.
    #[error("the result is no term graph: {0}")]
    NotATermGraph(GraphError),
    /// An earlier step has outdated the occurrence, or it is from another engine.
    #[error("the redex is outdated")]
    Outdated,
    /// The rule with this name computed a right side that does not fit.
    #[error("rule `{0}` computed a right side that does not fit: {1}")]
    Computed(String, RuleError),
    /// A graph would be too large.
    #[error(transparent)]
    Graph(#[from] GraphError),
    /// A square of matchings cannot be completed, as when the gluing condition fails.
    #[error(transparent)]
    Matching(#[from] MatchingError),
    /// A square of diagrams cannot be completed.
    #[error(transparent)]
    Diagram(#[from] DiagramError),
}
