//! Your own semantics.
//!
//! A semantics must say what each of these means: a box, and the wiring around it.
//!
#![doc = pictures!("square")]
//!
//! # The short way: new values
//!
//! If your morphisms are functions on some values, such as intervals, dual numbers or abstract
//! values, use [`Functions`] or [`PartialFunctions`] with your value type. If they are weights,
//! implement num-traits' `Zero` and `One` and use [`Matrices`]. The laws then hold already.
//!
//! ```
//! use tgdpo::prelude::*;
//!
//! /// A value with its derivative.
//! #[derive(Clone, Copy, Debug, PartialEq)]
//! struct Dual(i32, i32);
//!
//! // Rules are checked on tuples of these.
//! let samples = Functions::sampled([Dual(0, 0), Dual(2, 1), Dual(-3, 5)]);
//! let derivative = Interpretation::new(samples, |_| 1, |op: &Symbol| match op.as_str() {
//!     "add" => Some(Function::new(|[Dual(a, da), Dual(b, db)]| [Dual(a + b, da + db)])),
//!     "mul" => Some(Function::new(|[Dual(a, da), Dual(b, db)]| [Dual(a * b, a * db + da * b)])),
//!     _ => None,
//! });
//! let theory = Theory::parse("op add, mul : 2 -> 1; graph square(x, y) { let s = x + y; s * s }")?;
//! let square = derivative.interpret(theory.graphs()[0].graph())?;
//! assert_eq!(square.call(&[Dual(3, 1), Dual(4, 0)])?, [Dual(49, 14)]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # The general way: a new category
//!
//! A category is a value of your own type, often a unit struct. It may carry a modulus or a
//! tolerance. It implements these traits:
//!
//! | trait | methods |
//! | --- | --- |
//! | [`Category`] | `source`, `target`, `identity`, `compose` |
//! | [`StrictMonoidal`] | `unit`, `tensor_objects`, `tensor` |
//! | [`Symmetric`] | `exchange` |
//! | [`GsMonoidal`] | `duplicator`, `terminator` |
//! | [`MorphismEq`], to check rules | `compare` |
//! | `Generate`, to test the laws | `object`, `morphism` |
//!
//! *Strict* means that `(A ⊗ B) ⊗ C` and `A ⊗ (B ⊗ C)` are equal, not just isomorphic. So let
//! objects be numbers or lists, not nested pairs.
//!
//! This is `examples/custom_semantics.rs`. Its category records which inputs each output depends
//! on. In it, `a + b ⇒ b + a` is sound, and `(a + b) - b ⇒ a` is not: it loses a dependence.
//!
#![cfg_attr(feature = "quickcheck", doc = "```")]
#![cfg_attr(not(feature = "quickcheck"), doc = "```ignore")]
#![doc = include_str!("../../examples/custom_semantics.rs")]
//! ```
//!
//! # What a check tells you
//!
//! [`Rule::check`] compares the meanings of the two sides, and gives a [`Verdict`]. It is *proved*
//! only if your `compare` says so. If morphisms can be compared only at some points, use
//! [`Verdict::sampled`], and the verdict will be *tested*.
//!
//! Rewriting also relies on the laws that labels declare. Check those with
//! [`Interpretation::check_laws`].
//!
//! # If it is slow
//!
//! By default a graph is interpreted by composing morphisms as wide as the wires that are alive.
//! If your category can apply a morphism to some wires and leave the others alone, override
//! [`GsMonoidal::run`].
//!
//! Next: [testing its laws](super::_4_testing_laws).

#[cfg(doc)]
use crate::prelude::*;
