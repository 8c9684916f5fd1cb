//! Rewriting term graphs by double pushouts, so that a sound rule is sound in every graph.
//!
//! The graphs come from [`termgraph`], and each step is taken among the [`diagram`]s over them.
//!
//! | to | use |
//! | --- | --- |
//! | state a rule, and check it in a semantics | [`Rule`] |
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
mod context;
mod derivation;
mod double_pushout;
mod engine;
mod error;
mod image_context;
mod matchings;
mod normalise;
mod redex;
mod rejection;
mod rule;
mod soundness;
mod span;
mod step;
mod unshare;

pub use context::Context;
pub use derivation::{Derivation, ReplayError};
pub use double_pushout::TermGraphDpo;
pub use engine::{Engine, Limits, Occurrence, Stop};
pub use error::{RuleError, StepError};
pub use image_context::ImageContext;
pub use matchings::matchings;
pub use normalise::normalise;
pub use redex::Redex;
pub use rejection::{Reader, Reason, Rejection};
pub use rule::Rule;
pub use span::Span;
pub use step::Step;
