//! Diagrams over any category, their rigid homomorphisms, and the COLIMIT functor.
//!
//! A [`Diagram`] is a graph labelled with objects and morphisms. Diagrams form a category,
//! [`Diagrams`], with pushouts and pushout complements, and [`Colimit`] maps it to the base
//! category, keeping pushouts. The crate `dpo` rewrites term graphs in this way. This crate knows
//! no term graph, only the traits of [`category`].
//!
//! ```
//! use category::{Arrow, FiniteFunction, FiniteSets, Functor};
//! use diagram::{Colimit, Diagram, RigidHomomorphism};
//!
//! // Two sets side by side, and the same two with an arrow that glues the first into the second.
//! let f = FiniteFunction::new([2, 2], 3)?;
//! let apart = Diagram::new(FiniteSets, [2, 3], [])?;
//! let glued = Diagram::new(FiniteSets, [2, 3], [Arrow::new(0, f, 1)])?;
//! let inclusion = RigidHomomorphism::new(&apart, &glued, [0, 1], [])?;
//!
//! let quotient = Colimit::new(FiniteSets).map_morphism(&inclusion)?;
//! assert_eq!(quotient.values(), [0, 0, 1, 2, 0]);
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
