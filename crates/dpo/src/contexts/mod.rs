//! Contexts: the graph around a match, as `A ≅ A1 ; (L ⊗ id) ; A2`.

mod context;
pub(crate) mod image_context;
pub(crate) mod unshare;

pub use context::Context;
pub use image_context::ImageContext;
