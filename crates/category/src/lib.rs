//! Categories as traits, from plain ones up to gs-monoidal ones, with functors and colimits.
//!
//! This is the vocabulary of the other tgdpo crates, and it depends on none of them. A category is
//! a *value*, so it can carry a modulus, a tolerance or a signature. Composition is in diagram
//! order: `c.compose(f, g)` is `f ; g`, first `f` and then `g`.
//!
//! | trait | adds |
//! | --- | --- |
//! | [`Category`] | `id` and `;` |
//! | [`StrictMonoidal`] | the unit `I` and `⊗` |
//! | [`Symmetric`] | the exchange `X` |
//! | [`GsMonoidal`] | the duplicator `∇` and the terminator `!` |
//! | [`MorphismEq`] | a test for `f = g` |
//! | [`MorphismOrder`] | a test for `f ⊑ g` |
//! | [`Fingerprint`] | a value to hash that equal morphisms share |
//! | [`Colimits`] and its subtraits | gluing, with the universal property |
//!
//! [`Cocomplete`] derives all finite colimits from pushouts, or from coequalisers.
//! [`laws`] states the axioms of each trait. With the `quickcheck` feature, the module `kit` tests
//! them on your own category.
//!
//! ```
//! use category::{FiniteFunction, FiniteSets, Pushouts};
//!
//! // Glue a set of two and a set of three along one element.
//! let f = FiniteFunction::new([1], 2)?;
//! let g = FiniteFunction::new([0], 3)?;
//! assert_eq!(*FiniteSets.pushout(&f, &g)?.apex(), 4);
//! # Ok::<(), category::FiniteSetError>(())
//! ```

mod approximate;
mod category;
mod cocomplete;
mod colimit;
mod double_pushout;
mod equality;
mod fingerprint;
mod finite_sets;
mod functor;
#[cfg(feature = "quickcheck")]
pub mod kit;
pub mod laws;
mod monoidal;
mod order;
mod plain_run;
mod program;

pub use approximate::Approximate;
pub use category::{Category, Mismatch, MorphismResult};
pub use cocomplete::{Cocomplete, ColimitError};
pub use colimit::{
    Arrow, Cocone, Coequalisers, Colimits, Complement, Coproducts, FiniteColimits, InitialObject,
    PushoutComplements, Pushouts,
};
pub use double_pushout::DoublePushout;
pub use equality::{Counterexample, MorphismEq, Verdict};
pub use fingerprint::Fingerprint;
pub use finite_sets::{FiniteFunction, FiniteSetError, FiniteSets};
pub use functor::{Functor, GsMonoidalFunctor, PreservesPushouts};
pub use monoidal::{GsMonoidal, StrictMonoidal, Symmetric};
pub use order::MorphismOrder;
pub use program::{Layer, Program, ProgramError};
