//! Equations between term graphs, and what follows from them.
//!
//! A [`Proof`] is built only by a small checker, which trusts none of the searches. A search that
//! gives up says why, and never calls a claim false.
//!
//! | to | use |
//! | --- | --- |
//! | state an equation, and check it in a semantics | [`Equation`] |
//! | find a proof | [`Prover`] |
//! | build, combine or read one | [`Proof`] |
//! | find the equations that hold in a semantics | [`Discovery`] |
//! | find the cheapest equal graph | [`Optimiser`] |
//! | learn whether normal forms exist and are unique | [`Analyser`], [`critical_pairs`] |
//!
//! ```
//! use reasoning::{Equation, Prover};
//! use termgraph::{Symbol, TermGraph};
//!
//! let [f, g] = ["f", "g"].map(|name| move || TermGraph::generator(Symbol::new(name, (1, 1))));
//! let id = TermGraph::identity(1);
//! let prover = Prover::new([
//!     Equation::new("involution", f() >> f(), id.clone())?,
//!     Equation::new("inverse", f() >> g(), id)?,
//! ]);
//! let proof = prover.prove(&f(), &g())?; // f = f ; f ; g = g
//! assert_eq!(proof.steps().len(), 2);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod analysis;
mod confluence;
mod critical_pairs;
mod discover;
mod equation;
mod optimise;
mod proof;
mod prover;
#[cfg(feature = "serde")]
mod stored;
mod termination;

pub use analysis::{Analyser, Reduction, Subject, Undecided};
pub use confluence::{Confluence, ConfluenceReport, Criterion, Divergence};
pub use critical_pairs::{CriticalPair, critical_pairs};
pub use discover::{Discovered, Discovery, OperationLaws};
pub use equation::Equation;
pub use optimise::{Cost, Ending, OptimiseError, Optimised, Optimiser, Progress};
pub use proof::{Proof, ProofError, ProofStep};
pub use prover::{Obstacle, Prover, Unproved};
#[cfg(feature = "serde")]
pub use stored::StoredProof;
pub use termination::{
    Descent, LinearCost, LinearCosts, Loop, Measure, MeasureError, PathOrder, Termination,
};
