//! Diagrams, COLIMIT and image contexts: why meaning is preserved.
//!
//! Suppose `⟦L⟧ = ⟦R⟧`. Why is `⟦A⟧ = ⟦B⟧`? The double pushout does not say, because it passes
//! through `H`, which has holes and so has no meaning. We need `A` and `B` as *composites*.
//!
//! # Image contexts
//!
//! A convex match cuts `A` into three bands: a top part, `L` with `k` wires beside it, and a bottom
//! part. So `A ≅ A1 ; (L ⊗ id_k) ; A2`, and `(k, A1, A2)` is an
//! [`ImageContext`](dpo::ImageContext).
//!
#![doc = pictures!("context")]
//!
//! Here `g` could as well lie in the top part. Any choice will do.
//!
//! # The same, as a diagram
//!
//! `;` and `⊗` are colimits, so that composite is the colimit of one [`Diagram`](diagram::Diagram)
//! with eight objects. Below, 3 is `A1`, 2 is `L` and 7 is `A2`. The others are bare wires, along
//! which those are glued.
//!
#![doc = pictures!("diagram")]
//!
//! Diagrams are graphs too, so they can be rewritten by a double pushout. The rule for that is
//! plain: take out object 2, and put `R` in its place. The functor
//! [`Colimit`](diagram::Colimit) keeps pushouts, so it turns this double pushout of diagrams into
//! the double pushout of graphs. Hence `B ≅ A1 ; (R ⊗ id_k) ; A2`, with the same context. This is
//! how a [`Step`] is computed.
//!
//! Since `⟦_⟧` is a gs-monoidal functor, the rest is three lines:
//!
//! ```text
//! ⟦A⟧ = ⟦A1⟧ ; (⟦L⟧ ⊗ id) ; ⟦A2⟧
//!     = ⟦A1⟧ ; (⟦R⟧ ⊗ id) ; ⟦A2⟧
//!     = ⟦B⟧
//! ```
//!
//! ```
//! use tgdpo::diagram::Colimit;
//! use tgdpo::prelude::*;
//!
//! let theory = Theory::parse("
//!     op add, sub, mul : 2 -> 1;
//!     op f, g, h : 1 -> 1;
//!     rule cancel(a, b) { (a + b) - b } => { a }
//!     graph main(x, y, z) { h(((f(x) + y) - y) * g(z)) }
//! ")?;
//! let a = theory.graphs()[0].graph();
//! let redex = theory.rules()[0].redexes(a).next().ok_or("no redex")?;
//!
//! for (context, on_top) in [(redex.smallest_context()?, 1), (redex.largest_context()?, 2)] {
//!     assert_eq!(context.top().edge_count(), on_top);
//!     let step = context.step()?;
//!     assert_eq!(step.context().plug(step.left())?, *a);
//!     assert_eq!(step.context().plug(step.right())?, *step.result());
//!
//!     let diagram = step.diagrams().result();
//!     let glued = Colimit::new(Matchings::new()).map_object(diagram)?;
//!     assert_eq!((diagram.objects().len(), glued.edge_count()), (8, 4));
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Where a step copies an edge or removes garbage, it uses a declared law as well. So rewriting
//! keeps the meaning in every semantics that satisfies the rules and the declared laws.
//!
//! Next: [rewriting at scale](super::_8_rewriting_at_scale).

#[cfg(doc)]
use crate::prelude::*;
