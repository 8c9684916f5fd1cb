//! Term graphs, their semantics in gs-monoidal categories, and rewriting that preserves it.

#[cfg(feature = "quickcheck")]
pub use quickcheck;
pub use {category, diagram, dpo, formats, semantics, termgraph};
pub mod prelude;
