//! Testing its laws.
//!
//! A graph has a meaning only if the category obeys the gs-monoidal laws. Otherwise the meaning
//! depends on how the graph happens to be cut up. This chapter needs the `quickcheck` feature,
//! which is on by default.
//!
//! Implement `Generate`: say how to draw an object, and a morphism between two given objects. Then
//! one line gives `cargo test` a test for each of the twenty [laws](laws::gs_monoidal):
//!
//! ```text
//! law_tests!(my_category: gs_monoidal(MyCategory));
//! ```
//!
//! `Kit::check` gives the same as a report.
//!
//! # A failure
//!
//! It is tempting to count a copy as an instruction. But a copy whose second branch ends is the
//! same graph as a plain wire, so the two must cost the same:
//!
#![doc = pictures!("duplicator", "identity")]
//!
#![cfg_attr(feature = "quickcheck", doc = "```")]
#![cfg_attr(not(feature = "quickcheck"), doc = "```ignore")]
//! use std::convert::Infallible;
//! use tgdpo::prelude::*;
//!
//! /// Costs add up. The field is the cost of a copy.
//! struct Costs(usize);
//!
//! impl Category for Costs {
//!     type Object = ();
//!     type Morphism = usize;
//!     type Error = Infallible;
//!     fn source(&self, _: &usize) {}
//!     fn target(&self, _: &usize) {}
//!     fn identity(&self, _: &()) -> MorphismResult<Self> { Ok(0) }
//!     fn compose(&self, f: usize, g: usize) -> MorphismResult<Self> { Ok(f + g) }
//! }
//! impl StrictMonoidal for Costs {
//!     fn unit(&self) {}
//!     fn tensor_objects(&self, _: &(), _: &()) {}
//!     fn tensor(&self, f: usize, g: usize) -> MorphismResult<Self> { Ok(f + g) }
//! }
//! impl Symmetric for Costs {
//!     fn exchange(&self, _: &(), _: &()) -> MorphismResult<Self> { Ok(0) }
//! }
//! impl GsMonoidal for Costs {
//!     fn duplicator(&self, _: &()) -> MorphismResult<Self> { Ok(self.0) }
//!     fn terminator(&self, _: &()) -> MorphismResult<Self> { Ok(0) }
//! }
//! impl MorphismEq for Costs {
//!     fn compare(&self, f: &usize, g: &usize) -> Verdict { Verdict::exact(f, g) }
//! }
//! impl Generate for Costs {
//!     fn object(&self, _: &mut Gen) {}
//!     fn morphism(&self, g: &mut Gen, _: &(), _: &()) -> Option<usize> { Some(below(g, 10)) }
//! }
//!
//! let kit = Kit::new().seed(0).cases(100);
//! assert!(kit.check(laws::gs_monoidal(&Costs(0))).passed());
//!
//! let report = kit.check(laws::gs_monoidal(&Costs(1)));
//! assert!(report.to_string().contains("\
//! FAILED    duplicator_counit: ∇_A ; (id_A ⊗ !_A) = id_A
//!   A = ()
//!   left side:  1
//!   right side: 0
//!   repeat with TGDPO_SEED=0 TGDPO_CASES=100"));
//!
//! // The probe tries the two laws that need not hold.
//! assert!(kit.probe(&Costs(0)).to_string().ends_with("is neither cartesian nor Markov"));
//! ```
//!
//! A law that no case reached is reported as such, and does not pass. [`laws`] also has the laws of
//! the weaker traits, of functors and of colimits.
//!
//! # Properties of your own
//!
//! If your label type implements quickcheck's `Arbitrary`, so do [`TermGraph`], [`Rule`] and
//! [`Redex`] over it, with shrinking. They work as arguments of `#[quickcheck]` functions too.
//!
#![cfg_attr(feature = "quickcheck", doc = "```")]
#![cfg_attr(not(feature = "quickcheck"), doc = "```ignore")]
//! use tgdpo::prelude::*;
//! use tgdpo::quickcheck::QuickCheck;
//!
//! #[derive(Clone, Debug, PartialEq, Eq, Hash)]
//! struct Op(usize);
//!
//! impl Label for Op {
//!     type Sort = ();
//!     fn signature(&self) -> Signature { Signature::new(self.0, 1) }
//! }
//! impl Arbitrary for Op {
//!     fn arbitrary(g: &mut Gen) -> Self { Op(below(g, 3)) }
//! }
//!
//! fn edges_add_up(redex: Redex<Op>) -> bool {
//!     redex.step().is_ok_and(|step| {
//!         step.result().edge_count() + step.left().edge_count()
//!             == redex.graph().edge_count() + step.right().edge_count()
//!     })
//! }
//! QuickCheck::new().rng(Gen::from_size_and_seed(10, 0)).quickcheck(edges_add_up as fn(_) -> _);
//! ```
//!
//! Next: [hypergraphs, matchings and colimits](super::_5_matchings_and_colimits).

#[cfg(doc)]
use crate::prelude::*;
