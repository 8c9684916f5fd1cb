//! Term graphs: terms with sharing and garbage, which form the free gs-monoidal category.
//!
//! This crate builds on the traits of [`category`], and the crate `dpo` rewrites its graphs.
//!
//! | to | use |
//! | --- | --- |
//! | name operations | your own [`Label`] type, or [`Symbol`] |
//! | build a term graph | [`TermGraph::build`], [`Builder`], or `>>` for `;` and `*` for `⊗` |
//! | compare two | `==`, or [`TermGraph::isomorphism`] for the witness |
//! | give it a meaning | [`Interpretation`] |
//! | put graphs in the place of labels | [`Interpretation::substitution`] |
//! | state a law of a category as two graphs | [`graph_law`] |
//! | glue graphs | [`Dhg`], [`Matching`] and the colimits of [`Matchings`] |
//!
//! ```
//! use termgraph::{Symbol, TermGraph};
//!
//! let coin = TermGraph::generator(Symbol::new("flip", (0, 1)));
//! let one_coin_twice = coin.clone() >> TermGraph::duplicator(1);
//! let two_coins = coin.clone() * coin;
//! assert_eq!(one_coin_twice.to_string(), "() { let n0 = flip(); (n0, n0) }");
//! assert_ne!(one_coin_twice, two_coins);
//! ```

#[cfg(feature = "quickcheck")]
mod arbitrary;
#[cfg(feature = "quickcheck")]
mod arbitrary_matchings;
mod builder;
mod colimits;
mod dhg;
mod display;
mod error;
mod expression;
mod free;
mod graph_law;
mod id;
mod incidence;
mod interpretation;
mod isomorphism;
mod label;
mod matching;
mod schedule;
mod sort_names;
#[cfg(feature = "serde")]
mod stored;
mod symbol;
mod term_graph;
mod tidy;

pub use builder::Builder;
pub use colimits::Matchings;
pub use dhg::{Dhg, Edge};
pub use error::{GraphError, MatchingError};
pub use expression::{Expression, Operator};
pub use free::TermGraphs;
pub use graph_law::graph_law;
pub use id::{EdgeId, NodeId};
pub use incidence::Incidence;
pub use interpretation::{Interpretation, InterpretationError};
pub use label::{Interface, Label, Signature};
pub use matching::{Homomorphism, Matching};
#[doc(hidden)]
pub use sort_names::SortNames;
#[cfg(feature = "serde")]
#[doc(hidden)]
pub use stored::StoredVersion;
pub use symbol::{Sort, Symbol};
pub use term_graph::TermGraph;
