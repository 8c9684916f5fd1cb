//! Why a measure proves nothing.

use category::Mismatch;

/// Why a [`Measure`](crate::Measure) cannot be built, or does not show that rules terminate.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MeasureError {
    /// The rows of coefficients differ in length, or are empty.
    #[error("each row needs a factor for each argument, and then a constant")]
    Rows,
    /// The map for the operation with this name has the wrong number of arguments or results.
    #[error("the map for `{0}` does not fit its signature")]
    Signature(String),
    /// Two maps do not compose.
    #[error(transparent)]
    Mismatch(#[from] Mismatch<usize>),
    /// A coefficient does not fit into 64 bits.
    #[error("a coefficient does not fit into 64 bits")]
    Overflow,
    /// The rule with this name is computed or guarded.
    #[error("the rule `{0}` is computed or guarded, so it has no one right side to measure")]
    Computed(String),
    /// The question is about terms, and the rule with this name is no rule on terms, or too large.
    #[error("`{0}` is not a rule on terms, or is too large as one")]
    NotTerms(String),
    /// The question is about terms, and the rule with this name copies one, whose cost is unknown.
    #[error("the rule `{0}` holds a variable more often on the right, and so copies a term")]
    Copies(String),
    /// On some inputs, a rule costs more on the right, or gives a larger output.
    #[error(
        "the rule `{rule}` can increase the measure: its left side {left}; its right side {right}"
    )]
    #[non_exhaustive]
    Increases {
        /// The name of the rule.
        rule: String,
        /// What its left side gives and costs.
        left: String,
        /// What its right side gives and costs.
        right: String,
    },
    /// The rule with this name does not cost strictly less on the right in any of the measures.
    #[error("the rule `{0}` does not always cost less on the right")]
    NoDecrease(String),
}
