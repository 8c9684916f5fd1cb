//! The axioms of each trait, as named [`Law`]s about any category.
//!
//! Each function lists the laws of one trait, with those of the traits that it extends. A law can
//! be [checked](Law::check) on given morphisms here; the module `kit`, behind the `quickcheck`
//! feature, tests it on random ones. [`Law::new`] makes a law of your own.
//!
//! ```
//! use category::{FiniteFunction, FiniteSets, Verdict, laws};
//!
//! let f = FiniteFunction::new([1, 1], 3)?;
//! let law = &laws::category(&FiniteSets)[0];
//! assert_eq!((law.name(), law.equation()), ("left_identity", "id_A ; f = f"));
//! assert_eq!(law.check(&[2, 3], &[f]), Ok(Verdict::Proved));
//! # Ok::<(), category::FiniteSetError>(())
//! ```

mod colimit;
mod functor;
mod law;
mod monoidal;
mod order;
mod run;
mod violation;

pub use colimit::{
    coequalisers, coproducts, finite_colimits, initial_object, pushout_complements, pushouts,
};
pub use functor::{functor, gs_monoidal_functor};
pub use law::Law;
pub use monoidal::{category, gs_monoidal, naturality, strict_monoidal, symmetric};
pub use order::{monoidal_order, order};
pub use violation::{Fault, Violation, refined, same};

type Outcome = Result<crate::Verdict, Fault>;
