//! Gs-monoidal categories, and why term graphs are the free one.
//!
//! A term graph is a morphism from its inputs to its outputs. Two graphs compose in sequence,
//! `f ; g`, by joining the outputs of `f` to the inputs of `g`. They compose side by side, `f ⊗ g`.
//! Four graphs have no edge at all, and only route wires:
//!
#![doc = pictures!("identity", "exchange", "duplicator", "no_garbage")]
//!
//! From left to right they are the identity `id`, the exchange `X`, the duplicator `∇` and the
//! terminator `!`. A category with these operations is [gs-monoidal](GsMonoidal) if they obey the
//! laws that wires obey. For example, to fork a wire and end one branch is to do nothing:
//!
//! ```
//! use tgdpo::prelude::*;
//!
//! // `>>` is `;`, and `*` is `⊗`.
//! let id: TermGraph = TermGraph::identity(1);
//! assert_eq!(TermGraph::duplicator(1) >> id.clone() * TermGraph::terminator(1), id);
//! ```
//!
//! # Two laws are missing
//!
//! In a cartesian category, `∇` and `!` are natural:
//!
//! ```text
//! f ; ∇ = ∇ ; (f ⊗ f)        f ; ! = !
//! ```
//!
//! A gs-monoidal category need obey neither. The first would say that **s**haring makes no
//! difference, and the second that **g**arbage makes none. Dropping them admits semantics with
//! effects. One coin, copied, is not two coins:
//!
#![doc = pictures!("one_coin", "two_coins")]
//!
//! | `f` | sharing is harmless | garbage is harmless | declare it |
//! | --- | --- | --- | --- |
//! | addition | yes | yes | [`pure`](Signature::pure) |
//! | a coin flip | no | yes | [`discardable`](Signature::discardable) |
//! | division, which can fail | yes | no | [`copyable`](Signature::copyable) |
//! | an observation, or a cost | no | no | |
//!
//! # Why "free"
//!
//! Every term graph can be written with `;`, `⊗`, the four wirings and its own labels:
//!
#![doc = pictures!("square")]
//!
//! ```
//! use tgdpo::prelude::*;
//!
//! let theory = Theory::parse("op add, mul : 2 -> 1; graph square(x, y) { let s = x + y; s * s }")?;
//! let square = theory.graphs()[0].graph();
//! assert_eq!(square.decompose().to_string(), "add ; ∇[1] ; mul");
//! assert_eq!(square.decompose().recompose(), *square);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A graph has many such expressions. But two expressions give the same graph exactly when the
//! gs-monoidal laws make them equal, as Corradini and Gadducci proved. So choose any gs-monoidal
//! category, an object for each sort and a morphism for each label. Every expression for a graph
//! then has the same value, which is the graph's meaning. An [`Interpretation`] is that functor.
//!
//! ```
//! use tgdpo::prelude::*;
//! use tgdpo::semantics::InstructionCounts;
//! # let theory = Theory::parse("op add, mul : 2 -> 1; graph square(x, y) { let s = x + y; s * s }")?;
//! # let square = theory.graphs()[0].graph();
//!
//! // A category, an object for each sort, and a morphism for each label.
//! let value = Interpretation::new(Functions::sampled(-3..=3), |_| 1, |op: &Symbol| match op.as_str() {
//!     "add" => Some(Function::new(|[a, b]: [i32; 2]| [a + b])),
//!     "mul" => Some(Function::new(|[a, b]: [i32; 2]| [a * b])),
//!     _ => None,
//! });
//! assert_eq!(value.interpret(square)?.call(&[3, 4])?, [49]);
//!
//! let cost = Interpretation::new(InstructionCounts, |_| (), |_| Some(1));
//! assert_eq!(cost.interpret(square)?, 2);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`semantics`] has more categories.
//!
//! Next: [your own semantics](super::_3_your_own_semantics).

#[cfg(doc)]
use crate::prelude::*;
