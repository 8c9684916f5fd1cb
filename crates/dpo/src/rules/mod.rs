//! Rules: what is replaced by what, and when that keeps the meaning.

mod refinement;
mod rule;
mod soundness;
mod span;
#[cfg(feature = "serde")]
mod stored;

pub use refinement::Refinement;
pub use rule::Rule;
pub use span::Span;
