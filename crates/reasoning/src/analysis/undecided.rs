//! Why a question stays open.

use dpo::Rule;
use itertools::Itertools;
use termgraph::{Label, Symbol};

use crate::{CriticalPair, Loop};

const TERMS: &str = "such a rule has only pure operations with one result, and its left side is \
    one term that uses every input";

/// What is in the way of an answer about confluence or termination.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Undecided<L: Label = Symbol> {
    /// This rule is injective, guarded or computed.
    #[error("the rule `{}` is injective, guarded or computed", .0.name())]
    NotPlain(Rule<L>),
    /// The first rule has an operation with a declared law, and the second, which may be the same,
    /// is no rule on [terms](crate::Subject::Terms). So neither theorem of confluence applies.
    #[error(
        "the rule `{}` has a copyable or discardable operation, and `{}` is not a rule on terms: {TERMS}",
        .0[0].name(), .0[1].name()
    )]
    Laws(Box<[Rule<L>; 2]>),
    /// The question is about [terms](crate::Subject::Terms), and this is no rule on terms.
    #[error("`{}` is not a rule on terms: {TERMS}", .0.name())]
    NotTerms(Rule<L>),
    /// This rule leaves an input unused, or has an output that does not depend on them all.
    #[error(
        "the rule `{}` is not left-connected: its left side must use every input, and each output must depend on them all",
        .0.name()
    )]
    NotLeftConnected(Rule<L>),
    /// This rule, or an overlap with it, unfolds to a term of over 4,000 symbols or 250 levels.
    #[error("the rule `{}`, or an overlap with it, is too large as a term", .0.name())]
    TooLarge(Rule<L>),
    /// This critical pair was neither joined nor led to two normal forms.
    #[error(
        "no join was found for a critical pair of `{}` and `{}`",
        .0.redexes()[0].rule().name(), .0.redexes()[1].rule().name()
    )]
    NotJoined(Box<CriticalPair<L>>),
    /// Nothing shows that these rules terminate. If they do, all do.
    #[error("no proof of termination was found for {}", names(.0))]
    NoMeasure(Vec<Rule<L>>),
    /// All critical pairs join, but that is not enough, since the rules have this loop.
    #[error("the critical pairs join, but the rules do not terminate")]
    Loop(Box<Loop<L>>),
    /// A limit on time, size or work was reached.
    #[error("the search reached its limit")]
    Limit,
}

/// The first few names, for a message.
pub(crate) fn names<L: Label>(rules: &[Rule<L>]) -> String {
    const SHOWN: usize = 12;
    let shown = rules.iter().take(SHOWN).map(|rule| format!("`{}`", rule.name())).join(", ");
    match rules.len().saturating_sub(SHOWN) {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}
