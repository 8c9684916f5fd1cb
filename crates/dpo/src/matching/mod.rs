//! Matching: where a left side lies in a graph, and whether the rule applies there.

mod matchings;
mod redex;
mod rejection;

pub use matchings::matchings;
pub use redex::Redex;
pub use rejection::{Reader, Reason, Rejection};
