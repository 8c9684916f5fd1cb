//! Testing its laws.
//!
//! A graph has a meaning only if the category obeys the gs-monoidal laws. Otherwise the meaning
//! depends on how the graph happens to be cut up. This chapter needs the `quickcheck` feature,
//! which is on by default.
//!
//! The kit needs a way to draw morphisms:
//!
//! | your category | to let the kit draw |
//! | --- | --- |
//! | [`Kleisli`] | give [`drawing`](Kleisli::drawing) a computation for each thing that the effect can do |
//! | [`Wired`] | implement `semantics::GenerateWiring`: one random body |
//! | [`Cocomplete`](crate::category::Cocomplete) | implement `Generate` for the category in it |
//! | by hand | implement `Generate`: a random object, and a random morphism between two |
//!
//! Then one line gives `cargo test` a test for each of the twenty [laws](laws::gs_monoidal):
//!
//! ```text
//! law_tests!(my_category: gs_monoidal(Wired::new(MyWiring)));
//! ```
//!
//! `Kit::check` gives the same as a report. [`laws`] also has the laws of the weaker traits, of
//! [orders](laws::monoidal_order), of functors and of colimits. Runs are repeatable, and
//! `TGDPO_SEED=7 TGDPO_CASES=10_000 cargo test` searches further.
//!
//! # Why state is no semantics
//!
//! A term graph does not say which of two boxes side by side runs first. Interchange is the law that
//! it makes no difference: `(f ⊗ g) ; (h ⊗ k)` runs `f, g, h, k`, and `(f ; h) ⊗ (g ; k)` runs
//! `f, h, g, k`. With state, `g` may read what `h` writes, so the two differ. So do two logs with the
//! same lines in another order.
//!
#![cfg_attr(feature = "quickcheck", doc = "```")]
#![cfg_attr(not(feature = "quickcheck"), doc = "```ignore")]
//! use tgdpo::prelude::*;
//! use tgdpo::semantics::{Effect, Kleisli, Next, Writer};
//!
//! /// For each of two states, the values and the next state.
//! #[derive(Clone, Debug, PartialEq)]
//! struct State([(Vec<usize>, usize); 2]);
//!
//! impl Effect for State {
//!     type Value = usize;
//!     fn pure(values: Vec<usize>) -> Self {
//!         State([(values.clone(), 0), (values, 1)])
//!     }
//!     fn bind(self, next: Next<Self>) -> Self {
//!         State(self.0.map(|(values, state)| next(values).0[state].clone()))
//!     }
//! }
//!
//! let (read, toggle) = (State([(vec![0], 0), (vec![1], 1)]), State([(vec![], 1), (vec![], 0)]));
//! let state = Kleisli::sampled(0..2, Verdict::exact).drawing([read, toggle]);
//! assert!(Kit::new().check(laws::category(&state)).passed());
//! let report = Kit::new().check(laws::strict_monoidal(&state));
//! assert!(report.to_string().contains("FAILED    interchange"));
//!
//! let lines = ["a", "b"].map(|line| Writer::new([], vec![line]));
//! let log = Kleisli::sampled(0..2, Verdict::exact).drawing(lines);
//! let report = Kit::new().check(laws::strict_monoidal(&log));
//! assert!(report.to_string().contains("FAILED    interchange"));
//! ```
//!
//! To model state, make it a wire that each operation with that effect takes and gives back. The
//! graph then says what runs first.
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
//! # What a pass is worth
//!
//! The kit finds only faults that show on what is drawn. A line of its report reads
//! `ok left_identity: id_A ; f = f (100 cases, 12 trivial)`. A case is *trivial* if all its
//! morphisms are identities, or, in a law without morphisms, if it only repeats the first object.
//!
//! - A law that no case reached does not pass.
//! - A law that met only trivial cases passes with a warning. `Costs` gets eight, since it has
//!   one object.
//! - A generator that knows of a gap in what it draws says so, in a warning too.
//!
//! In a generator of your own, include what is rare: no wires and three or more, unused and
//! repeated wires, several sorts, maps that are not injective, and numbers beyond 0 and 1.
//!
//! # Laws of your own
//!
//! Two term graphs are a law. [`graph_law`] draws an object for each sort and a morphism for each
//! operation, and compares the meanings. A failure names the operations.
//!
#![cfg_attr(feature = "quickcheck", doc = "```")]
#![cfg_attr(not(feature = "quickcheck"), doc = "```ignore")]
//! use tgdpo::prelude::*;
//! use tgdpo::semantics::{Kleisli, Nondeterministic};
//! use tgdpo::termgraph::graph_law;
//!
//! let theory = Theory::parse("
//!     op step : 1 -> 1;
//!     graph twice(x) { (step(x), step(x)) }
//!     graph once(x) { let y = step(x); (y, y) }
//! ")?;
//! let [twice, once] = [0, 1].map(|at| theory.graphs()[at].graph());
//!
//! let partial = PartialFunctions::sampled(0..2);
//! assert!(Kit::new().check([graph_law(&partial, "copying", twice, once)]).passed());
//!
//! let choices = Kleisli::sampled(0..2, Verdict::exact).drawing([Nondeterministic::any_of([[0], [1]])]);
//! let report = Kit::new().check([graph_law(&choices, "copying", twice, once)]).to_string();
//! assert!(report.starts_with("FAILED    copying") && report.contains("step = {[0] ↦ "));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! For a law that is no equation between graphs, such as one with a premise, an order or a
//! structure of your own, [`Law::new`](laws::Law::new) takes a closure:
//!
#![cfg_attr(feature = "quickcheck", doc = "```")]
#![cfg_attr(not(feature = "quickcheck"), doc = "```ignore")]
//! use tgdpo::prelude::*;
//!
//! let c = &PartialFunctions::sampled(0..3);
//! // `f` goes from object 0 to object 1.
//! let law = laws::Law::new(c, ("lax_discarding", "f ; !_B ⊑ !_A"), [(0, 1)], |[a, b], [f]| {
//!     laws::refined(c, c.compose(f, c.terminator(b)?)?, c.terminator(a)?)
//! });
//! assert!(Kit::new().check([law]).passed());
//! ```
//!
//! # Properties of graphs and rules
//!
//! If your label type implements quickcheck's `Arbitrary`, so do [`TermGraph`], [`Rule`] and
//! [`Redex`] over it, with shrinking. The attribute `#[quickcheck]` needs two crates of its own:
//!
//! ```toml
//! [dev-dependencies]
//! quickcheck = "1"
//! quickcheck_macros = "1"
//! ```
//!
#![cfg_attr(feature = "quickcheck", doc = "```test_harness")]
#![cfg_attr(not(feature = "quickcheck"), doc = "```ignore")]
//! use quickcheck_macros::quickcheck;
//! use tgdpo::prelude::*;
//!
//! #[derive(Clone, Debug, PartialEq, Eq, Hash)]
//! struct Op(usize);
//!
//! impl Label for Op {
//!     type Sort = ();
//!     fn signature(&self) -> Signature {
//!         Signature::new(self.0, 1)
//!     }
//! }
//!
//! impl Arbitrary for Op {
//!     fn arbitrary(g: &mut Gen) -> Self {
//!         Op(below(g, 3))
//!     }
//! }
//!
//! #[quickcheck]
//! fn edges_add_up(redex: Redex<Op>) -> bool {
//!     redex.step().is_ok_and(|step| {
//!         step.result().edge_count() + step.left().edge_count()
//!             == redex.graph().edge_count() + step.right().edge_count()
//!     })
//! }
//! ```
//!
//! Next: [hypergraphs, matchings and colimits](super::_5_matchings_and_colimits).

#[cfg(doc)]
use crate::{
    prelude::*,
    semantics::{Kleisli, Wired},
    termgraph::graph_law,
};
