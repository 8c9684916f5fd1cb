//! The axioms of each trait, as named [`Law`]s about any category.
//!
//! Each function lists the laws of one trait, with those of the traits that it extends. A law can
//! be [checked](Law::check) on given morphisms here; the module `kit`, behind the `quickcheck`
//! feature, tests it on random ones.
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
mod monoidal;
mod run;

use std::error::Error;
use std::fmt;

pub use colimit::{
    coequalisers, coproducts, finite_colimits, initial_object, pushout_complements, pushouts,
};
pub use functor::{functor, gs_monoidal_functor};
pub use monoidal::{category, gs_monoidal, naturality, strict_monoidal, symmetric};

use crate::{Category, MorphismEq, Verdict};

/// How a law fails.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Violation {
    /// The two sides differ.
    #[error("left side:  {left}\nright side: {right}\n{difference}")]
    #[non_exhaustive]
    Unequal {
        /// The left side.
        left: String,
        /// The right side.
        right: String,
        /// Where they differ.
        difference: String,
    },
    /// A side could not be built, for this reason.
    #[error("a side cannot be built: {0}")]
    Undefined(String),
    /// The objects and morphisms given are not the ones that the law speaks of.
    #[error("the objects and morphisms do not have the shape that the law needs")]
    Shape,
}

/// A [`Violation`] that any category's error turns into, so that a law can use `?`.
struct Fault(Violation);

impl<E: Error> From<E> for Fault {
    fn from(error: E) -> Self {
        Self(Violation::Undefined(error.to_string()))
    }
}

type Outcome = Result<Verdict, Fault>;

/// Objects that a law builds from its own, such as tensors.
type Derive<C, O> = fn(&C, &[O]) -> Vec<O>;

type Check<'a, C> =
    Box<dyn Fn(&[<C as Category>::Object], &[<C as Category>::Morphism]) -> Outcome + 'a>;

/// An equation that should hold for all objects `A, B, …` and morphisms `f, g, …` of some shape.
pub struct Law<'a, C: Category> {
    pub(crate) category: &'a C,
    name: &'static str,
    equation: &'static str,
    /// How many objects it speaks of.
    pub(crate) objects: usize,
    /// The ends of its morphisms, as positions among the objects and then the derived ones.
    pub(crate) ends: Vec<(usize, usize)>,
    pub(crate) derive: Derive<C, C::Object>,
    check: Check<'a, C>,
}

impl<'a, C: Category> Law<'a, C> {
    fn new<const OBJECTS: usize, const MORPHISMS: usize>(
        category: &'a C,
        (name, equation): (&'static str, &'static str),
        ends: [(usize, usize); MORPHISMS],
        check: impl Fn(&[C::Object; OBJECTS], [C::Morphism; MORPHISMS]) -> Outcome + 'a,
    ) -> Self {
        let check: Check<'a, C> = Box::new(move |objects, morphisms| {
            match (objects.try_into(), <&[C::Morphism; MORPHISMS]>::try_from(morphisms)) {
                (Ok(objects), Ok(morphisms)) => check(objects, morphisms.clone()),
                _ => Err(Fault(Violation::Shape)),
            }
        });
        let (objects, ends) = (OBJECTS, ends.to_vec());
        Self { category, name, equation, objects, ends, derive: |_, _| Vec::new(), check }
    }

    /// Its name, which is also the name of its test.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The equation, with objects `A, B, C, …` and morphisms `f, g, h, k, …`.
    pub fn equation(&self) -> &'static str {
        self.equation
    }

    /// Checks one instance. The verdict is `Tested(0)` if the law says nothing about it.
    ///
    /// # Errors
    /// If the law fails, or the morphisms do not go between the objects as the law needs.
    pub fn check(
        &self,
        objects: &[C::Object],
        morphisms: &[C::Morphism],
    ) -> Result<Verdict, Violation> {
        if (objects.len(), morphisms.len()) != (self.objects, self.ends.len()) {
            return Err(Violation::Shape);
        }
        let all = [objects, &(self.derive)(self.category, objects)].concat();
        let fits = |(f, &(source, target)): (&C::Morphism, &(usize, usize))| {
            self.category.source(f) == all[source] && self.category.target(f) == all[target]
        };
        if !morphisms.iter().zip(&self.ends).all(fits) {
            return Err(Violation::Shape);
        }
        (self.check)(objects, morphisms).map_err(|fault| fault.0)
    }
}

impl<C: Category> fmt::Debug for Law<'_, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.name, self.equation)
    }
}

/// `left = right`.
fn same<C: MorphismEq>(c: &C, left: C::Morphism, right: C::Morphism) -> Outcome {
    let [ours, theirs] = [&left, &right].map(|side| (c.source(side), c.target(side)));
    let difference = if ours == theirs {
        match c.compare(&left, &right) {
            refuted @ Verdict::Refuted(_) => refuted.to_string(),
            verdict => return Ok(verdict),
        }
    } else {
        format!(
            "their ends differ: {:?} → {:?}, and {:?} → {:?}",
            ours.0, ours.1, theirs.0, theirs.1
        )
    };
    let (left, right) = (format!("{left:?}"), format!("{right:?}"));
    Err(Fault(Violation::Unequal { left, right, difference }))
}
