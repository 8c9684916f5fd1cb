//! Ready-made gs-monoidal categories to give term graphs a meaning in.
//!
//! Each is written with the public API of [`category`] and [`termgraph`] alone, so each also serves
//! as a model for your own.
//!
//! | category | an object is | a morphism is | `∇` natural | `!` natural |
//! | --- | --- | --- | --- | --- |
//! | [`Functions`] | a number of wires | a total function | yes | yes |
//! | [`PartialFunctions`] | a number of wires | a partial function | yes | no |
//! | [`Matrices`] | a dimension | a relation, or probabilities | no | on stochastic matrices |
//! | [`InstructionCounts`] | `()` | a count | no | no |
//! | [`Depths`] | a number of wires | the longest paths | yes | yes |
//! | [`Product`] | a pair | a pair | if in both | if in both |
//! | [`Kleisli`] | a number of wires | a function with an [`Effect`] | by the effect | by the effect |
//! | [`Wired`] | a number of wires | what your [`Wiring`] says | by the wiring | by the wiring |
//!
//! The last two are the short ways to a semantics of your own. The effects [`Weighted`],
//! [`Distribution`], [`Nondeterministic`], [`Writer`] and [`Reader`] are ready-made.
//!
//! ```
//! use semantics::{Function, Functions};
//! use termgraph::{Interpretation, Symbol, TermGraph};
//!
//! let square = TermGraph::duplicator(1) >> TermGraph::generator(Symbol::new("mul", (2, 1)));
//! let integers = Interpretation::new(Functions::sampled(-3..=3), |_| 1, |label: &Symbol| {
//!     (label.as_str() == "mul").then(|| Function::new(|[a, b]: [i64; 2]| [a * b]))
//! });
//! assert_eq!(integers.interpret(&square)?.call(&[7])?, [49]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod closure;
mod code;
mod counts;
mod depths;
mod effects;
mod error;
mod fingerprints;
mod functions;
#[cfg(feature = "quickcheck")]
mod generate;
mod matrices;
mod matrix;
mod orders;
mod points;
mod product;
#[cfg(feature = "quickcheck")]
mod scramble;
mod wired;

pub use closure::Closure;
pub use counts::InstructionCounts;
pub use depths::{Depth, Depths};
pub use effects::{
    Distribution, Effect, Effectful, Kleisli, Monoid, Next, Nondeterministic, Reader, Weighted,
    Writer,
};
pub use error::SemanticsError;
pub use functions::{Function, Functions, PartialFunction, PartialFunctions};
#[cfg(feature = "quickcheck")]
pub use generate::GenerateWiring;
pub use matrices::Matrices;
pub use matrix::{Boolean, Matrix, Semiring};
pub use product::{Product, ProductError};
pub use wired::{Block, Wired, Wiring};
