//! Rewriting term graphs by double pushouts, so that a sound rule is sound in every graph.
//!
//! The graphs come from [`termgraph`], and each step is taken among the [`diagram`]s over them.
//!
//! | to | use |
//! | --- | --- |
//! | state a rule, and check it in a semantics | [`Rule`], [`Refinement`] |
//! | see where it applies, and why not | [`Rule::matches`], [`Redex`], [`Rejection`] |
//! | take one step as the paper does | [`ImageContext`], [`Step`] |
//! | take millions of steps | [`Engine`] |
//! | confirm those through the diagrams | [`Derivation`] |
//! | keep more than the interface | [`Span`] |
//!
//! ```
//! use dpo::Rule;
//! use termgraph::{Symbol, TermGraph};
//!
//! let [neg, f] = ["neg", "f"].map(|name| TermGraph::generator(Symbol::new(name, (1, 1))));
//! let rule = Rule::new("twice", neg.clone() >> neg.clone(), TermGraph::identity(1))?;
//! let graph = f.clone() >> neg.clone() >> neg >> f.clone();
//!
//! let step = rule.redexes(&graph).next().ok_or("no redex")?.step()?;
//! assert_eq!(*step.result(), f.clone() >> f.clone());
//! assert_eq!((step.context().top(), step.context().bottom()), (&f, &f));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[cfg(feature = "quickcheck")]
mod arbitrary;
mod contexts;
mod engine;
mod error;
mod matching;
mod rules;
mod step;

pub use contexts::{Context, ImageContext};
pub use engine::{Engine, Limits, Occurrence, Stop};
pub use error::{RuleError, StepError};
pub use matching::{Reader, Reason, Redex, Rejection, matchings};
pub use rules::{Refinement, Rule, Span};
pub use step::{Derivation, ReplayError, Step, TermGraphDpo, normalise};
