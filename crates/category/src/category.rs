//! Categories.

use std::error::Error;
use std::fmt::Debug;

/// Objects, and morphisms between them that compose.
///
/// # Laws
///
/// For `f : A → B`, `g : B → C` and `h : C → D`:
///
/// ```text
/// id_A ; f = f = f ; id_B
/// (f ; g) ; h = f ; (g ; h)
/// ```
///
/// Every method that builds a morphism may fail, since even an identity can be too large to hold.
pub trait Category {
    /// What morphisms go between.
    type Object: Clone + PartialEq + Debug;
    /// The arrows. [`MorphismEq`](crate::MorphismEq) compares them.
    type Morphism: Clone + Debug;
    /// Why a morphism could not be built. [`Mismatch`] is enough for most categories.
    type Error: Error + 'static;

    /// The `A` of `f : A → B`.
    #[doc(alias = "domain")]
    fn source(&self, f: &Self::Morphism) -> Self::Object;

    /// The `B` of `f : A → B`.
    #[doc(alias = "codomain")]
    fn target(&self, f: &Self::Morphism) -> Self::Object;

    /// `id_A : A → A`.
    ///
    /// # Errors
    /// If the category cannot hold the result.
    fn identity(&self, a: &Self::Object) -> MorphismResult<Self>;

    /// `f ; g`: first `f`, then `g`. The operands come by value, so that a fold can reuse them.
    ///
    /// # Errors
    /// If the target of `f` is not the source of `g`, or the category cannot hold the result.
    #[doc(alias = "then")]
    fn compose(&self, f: Self::Morphism, g: Self::Morphism) -> MorphismResult<Self>;
}

/// A morphism of `C`, or the reason why there is none.
pub type MorphismResult<C> = Result<<C as Category>::Morphism, <C as Category>::Error>;

/// Two morphisms do not compose: the first ends where the second does not start.
#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[error("cannot compose: the first morphism ends at {end:?}, but the second starts at {start:?}")]
#[non_exhaustive]
pub struct Mismatch<O> {
    /// The target of the first morphism.
    pub end: O,
    /// The source of the second.
    pub start: O,
}

impl<O: PartialEq> Mismatch<O> {
    /// The first line of a [`Category::compose`]: `Mismatch::check(self, &f, &g)?`.
    ///
    /// # Errors
    /// If the target of `f` is not the source of `g`.
    pub fn check<C>(category: &C, f: &C::Morphism, g: &C::Morphism) -> Result<(), Self>
    where
        C: Category<Object = O> + ?Sized,
    {
        let (end, start) = (category.target(f), category.source(g));
        if end == start { Ok(()) } else { Err(Self { end, start }) }
    }
}
