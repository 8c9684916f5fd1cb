//! Your own semantics.
//!
//! A semantics must say what each of these means: a box, and the wiring around it.
//!
#![doc = pictures!("square")]
//!
//! The wiring is nearly always the same, so you seldom have to write it. Take the first row that
//! fits. The examples are in the folder `examples` of this crate.
//!
//! | your morphisms are | you write | you get | example |
//! | --- | --- | --- | --- |
//! | functions on [new values](#new-values) | the value type | [`Functions`], [`PartialFunctions`] | |
//! | tables of weights | a commutative semiring | [`Matrices`] | `asia` |
//! | functions with [an effect](#an-effect) | `pure` and `bind` | [`Kleisli`] | `writer` |
//! | anything between [numbers of wires](#wiring) | `;`, `⊗` and `wires` | [`Wired`] | `custom_semantics`, `gaussian`, `reverse_mode` |
//! | [anything else](#every-trait-by-hand) | four traits | | |
//!
//! To rewrite something other than term graphs, see [colimits](#colimits).
//!
//! # New values
//!
//! If your morphisms are functions on intervals, dual numbers or abstract values, use
//! [`Functions`] or [`PartialFunctions`] with your value type. The laws then hold already.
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
//! If they are weights, implement num-traits' `Zero` and `One` and use [`Matrices`]. The laws then
//! hold *if* your type is a semiring whose multiplication commutes. The kit cannot know your
//! values, so give it some, and test the semiring's own laws too. [`Matrices`] shows how.
//!
//! # An effect
//!
//! A function may toss a coin, fail, read a setting or run up a cost. Write a type for "some values,
//! and what happened on the side", and implement [`Effect`] for it: `pure` does nothing, and `bind`
//! does one thing after another. [`Kleisli`] is then its category. It takes sample values and a way
//! to compare two computations, and builds random morphisms from those that you give to `drawing`.
//!
#![cfg_attr(feature = "quickcheck", doc = "```")]
#![cfg_attr(not(feature = "quickcheck"), doc = "```ignore")]
#![doc = include_str!("../../examples/writer.rs")]
//! ```
//!
//! The common effects are ready-made:
//!
//! | effect | a computation is | `∇` natural | `!` natural |
//! | --- | --- | --- | --- |
//! | [`Distribution`] | outcomes with probabilities | no | if they sum to 1 |
//! | [`Weighted`] | outcomes with weights in a semiring | no | no |
//! | [`Nondeterministic`] | a set of outcomes | no | if it is not empty |
//! | [`Writer`] | values and a log | if writing twice is writing once | no |
//! | [`Reader`] | a function of an environment | yes | yes |
//!
//! Not every effect is a semantics. State is not, nor is a log whose order matters, nor failure that
//! says which error came first. [The next chapter](super::_4_testing_laws#why-state-is-no-semantics)
//! shows why.
//!
//! # Wiring
//!
//! `id`, `X`, `∇` and `!` all do one thing: each output is one of the inputs. So say once how to
//! build the morphism for a list of input positions, as `wires` in [`Wiring`]. Add `;`, `⊗` and a
//! comparison, and [`Wired`] is a gs-monoidal category. A morphism is a [`Block`]: your own type,
//! with its numbers of inputs and outputs. If your type is a function, make it a [`Closure`].
//!
//! This category records which inputs each output depends on. In it, `a + b ⇒ b + a` is sound, and
//! `(a + b) - b ⇒ a` is not: it loses a dependence.
//!
#![cfg_attr(feature = "quickcheck", doc = "```")]
#![cfg_attr(not(feature = "quickcheck"), doc = "```ignore")]
#![doc = include_str!("../../examples/custom_semantics.rs")]
//! ```
//!
//! # Colimits
//!
//! Double pushouts need colimits, not wires. Implement [`Category`], [`Colimits`],
//! [`InitialObject`] and [`Pushouts`], or [`Coproducts`] and [`Coequalisers`] in place of the last.
//! Wrap the category in [`Cocomplete`], and it has all [`FiniteColimits`], and so diagrams over it
//! and their [COLIMIT](crate::diagram::Colimit). Add [`PushoutComplements`], and [`DoublePushout`]
//! rewrites its objects. If those are made of finite sets, [`FiniteSets`] does most of the work.
//!
//! <details><summary><code>examples/multigraphs.rs</code> rewrites directed multigraphs.</summary>
//!
#![cfg_attr(feature = "quickcheck", doc = "```")]
#![cfg_attr(not(feature = "quickcheck"), doc = "```ignore")]
#![doc = include_str!("../../examples/multigraphs.rs")]
//! ```
//!
//! </details>
//!
//! # Every trait by hand
//!
//! If your objects are not numbers of wires, implement these traits for a type of your own. A
//! category is a value, so it may carry a modulus or a tolerance. [The next
//! chapter](super::_4_testing_laws#a-failure) has an example.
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
//! By default a graph is interpreted by composing morphisms as wide as the wires that are alive.
//! If that is slow, and your category can apply a morphism to some wires and leave the others
//! alone, override [`GsMonoidal::run`].
//!
//! # What a check tells you
//!
//! [`Rule::check`] compares the meanings of the two sides, and gives a [`Verdict`]. It is *proved*
//! only if your `compare` says so.
//!
//! | morphisms can be compared | use | at best |
//! | --- | --- | --- |
//! | with `==` | [`Verdict::exact`] | proved |
//! | at some points | [`Verdict::sampled`], [`Verdict::on_each`] | tested |
//! | up to rounding | [`Verdict::within`], [`Functions::within`] | tested |
//!
//! Rewriting also relies on the laws that labels declare. Check those with
//! [`Interpretation::check_laws`].
//!
//! # Rules that refine
//!
//! A rule may be useful without keeping the meaning: `(a * b) / b ⇒ a` also gives an answer where
//! `b` is 0. A [`MorphismOrder`] says when one morphism may stand in for another, written `f ⊑ g`.
//! If `;` and `⊗` are monotone and `L ⊑ R`, then each step from `A` to `B` has `A ⊑ B`.
//!
//! ```
//! use tgdpo::prelude::*;
//!
//! let theory = Theory::parse("op mul, div : 2 -> 1; rule cancel(a, b) { (a * b) / b } => { a }")?;
//! let integers = Interpretation::new(PartialFunctions::sampled(-2..=2), |_| 1, |op: &Symbol| {
//!     match op.as_str() {
//!         "mul" => Some(PartialFunction::new(|[a, b]: [i64; 2]| Some([a * b]))),
//!         "div" => Some(PartialFunction::new(|[a, b]: [i64; 2]| Some([a.checked_div(b)?]))),
//!         _ => None,
//!     }
//! });
//! assert_eq!(theory.rules()[0].check_refinement(&integers)?.to_string(), "\
//! the right side refines the left
//!   L ⊑ R: tested on 25 inputs
//!   R ⊑ L: refuted at [-2, 0]: the left side is [-2], the right side undefined");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | in | `f ⊑ g` if `g` |
//! | --- | --- |
//! | [`PartialFunctions`] | agrees with `f` wherever that is defined |
//! | [`Matrices`] over [`Boolean`] | relates no pair that `f` does not |
//! | [`InstructionCounts`], [`Depths`] | costs no more |
//! | [`Kleisli`], [`Wired`] | is as [`Kleisli::ordered_by`] or [`Wiring::refined_by`] says |
//!
//! Declared laws must still hold as *equalities*. A cost does not obey the copy law: if `g` is
//! copyable, `f(g(x)) ⇒ h(g(x))` copies `g` wherever its result is shared, and the graph can get
//! dearer although `h` is cheaper than `f`.
//!
//! Next: [testing its laws](super::_4_testing_laws).

#[cfg(doc)]
use crate::{
    category::{Cocomplete, DoublePushout, FiniteSets},
    prelude::*,
    semantics::*,
};
