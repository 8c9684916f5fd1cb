//! Why a rule does not apply at a matching.

use std::fmt;

use itertools::Itertools;
use termgraph::{EdgeId, Label, Matching, NodeId, Symbol};

use crate::RuleError;

/// A matching at which a rule does not apply, and the reason.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{reason}")]
pub struct Rejection<L: Label = Symbol> {
    // Boxed to keep `Result<Redex, Rejection>` small.
    pub(crate) matching: Box<Matching<L>>,
    pub(crate) reason: Reason,
}

impl<L: Label> Rejection<L> {
    /// The matching, from the rule's left side into the graph.
    pub fn matching(&self) -> &Matching<L> {
        &self.matching
    }

    /// What is wrong with it.
    pub fn reason(&self) -> &Reason {
        &self.reason
    }
}

/// What is wrong with a matching. The nodes and edges are those of the graph, not of the rule.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// It does not go from this rule's left side into this graph.
    Foreign,
    /// The rule is [`injective`](crate::Rule::injective), and two nodes land on this one.
    NotInjective(NodeId),
    /// Two edges of the left side land on this one, and it cannot be copied: it is not declared
    /// copyable, it is the image of a root, or the rule is injective.
    Identified(EdgeId),
    /// The step would delete a node that is still needed, and its producer cannot be copied.
    #[non_exhaustive]
    Dangling {
        /// The node.
        node: NodeId,
        /// What needs it.
        reader: Reader,
    },
    /// An input of the left side lands on a node that a deleted edge produces or reaches.
    #[non_exhaustive]
    NotConvex {
        /// The edges from the deleted one down to the producer of `input`.
        path: Vec<EdgeId>,
        /// The image of the input.
        input: NodeId,
    },
    /// The rule's guard or computed right side declines these labels.
    Declined,
    /// The rule computed a right side that does not fit.
    Computed(RuleError),
}

/// What still needs a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reader {
    /// An edge that is not deleted.
    Edge(EdgeId),
    /// The outputs of the graph.
    Output,
    /// The rule itself: an input of the left side lands on it.
    RuleInput,
}

impl Reason {
    /// The reason in words, with your own names for the graph's nodes and edges.
    pub fn describe(
        &self,
        node: impl Fn(NodeId) -> String,
        edge: impl Fn(EdgeId) -> String,
    ) -> String {
        match self {
            Self::Foreign => "it is no matching of this rule into this graph".to_owned(),
            Self::NotInjective(at) => format!("not injective: two nodes land on {}", node(*at)),
            Self::Identified(at) => format!("{} is matched twice, and cannot be copied", edge(*at)),
            Self::Dangling { node: at, reader } => {
                let need = match reader {
                    Reader::Edge(reader) => format!("{} reads it", edge(*reader)),
                    Reader::Output => "it is an output".to_owned(),
                    Reader::RuleInput => "an input of the rule lands on it".to_owned(),
                };
                format!("dangling: {} would be deleted, but {need}", node(*at))
            }
            Self::NotConvex { path, input } => format!(
                "not convex: an input of the rule lands on {}, which depends on the match by the \
                 path {}",
                node(*input),
                path.iter().map(|&at| edge(at)).format(" → ")
            ),
            Self::Declined => "the rule declines these labels".to_owned(),
            Self::Computed(error) => format!("the computed right side does not fit: {error}"),
        }
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.describe(|node| node.to_string(), |edge| edge.to_string()))
    }
}
