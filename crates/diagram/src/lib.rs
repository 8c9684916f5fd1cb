//! Diagrams over any category, their rigid homomorphisms, and the COLIMIT functor.
//!
//! A [`Diagram`] is a graph labelled with objects and morphisms. Diagrams form a category,
//! [`Diagrams`], with pushouts and pushout complements, and [`Colimit`] maps it to the base
//! category, keeping pushouts. So [`DoublePushout::map`](category::DoublePushout::map) turns a
//! rewrite step on diagrams into one on what they glue together. The crate `dpo` rewrites term
//! graphs in this way. This crate knows no term graph, only the traits of [`category`].
//!
//! ```
//! use category::{Arrow, DoublePushout, FiniteFunction, FiniteSets, Functor};
//! use diagram::{Colimit, Diagram, Diagrams, RigidHomomorphism};
//!
//! // Two sets side by side, and the same two with an arrow that glues the first into the second.
//! let f = FiniteFunction::new([2, 2], 3)?;
//! let apart = Diagram::new(FiniteSets, [2, 3], [])?;
//! let glued = Diagram::new(FiniteSets, [2, 3], [Arrow::new(0, f, 1)])?;
//! let inclusion = RigidHomomorphism::new(&apart, &glued, [0, 1], [])?;
//!
//! let quotient = Colimit::new(FiniteSets).map_morphism(&inclusion)?;
//! assert_eq!(quotient.values(), [0, 0, 1, 2, 0]);
//!
//! // A step that deletes the arrow again, and its image: three elements become five.
//! let [keep, m1] = [&apart, &glued].map(|d| RigidHomomorphism::new(d, d, [0, 1], 0..d.arrows().len()));
//! let step = DoublePushout::new(&Diagrams::new(FiniteSets), inclusion, keep?, m1?)?;
//! assert_eq!(*step.map(&Colimit::new(FiniteSets))?.result(), 5);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod colimit;
mod diagram;
mod diagrams;
#[cfg(feature = "quickcheck")]
mod generate;

pub use colimit::Colimit;
pub use diagram::{Diagram, DiagramError, RigidHomomorphism};
pub use diagrams::Diagrams;
