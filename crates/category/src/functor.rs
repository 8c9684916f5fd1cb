//! Maps between categories.

use std::error::Error;

use crate::{Category, GsMonoidal, Pushouts};

/// A map `F` of objects and morphisms that keeps identities and composition.
///
/// # Laws
///
/// ```text
/// F(f) : F(A) → F(B)   for f : A → B
/// F(id_A) = id_F(A)
/// F(f ; g) = F(f) ; F(g)
/// ```
pub trait Functor {
    /// The category that it maps from.
    type Source: Category;
    /// The category that it maps to.
    type Target: Category;
    /// Why an image could not be built.
    type Error: Error + 'static;

    /// The category that it maps from.
    fn source(&self) -> &Self::Source;

    /// The category that it maps to.
    fn target(&self) -> &Self::Target;

    /// `F(A)`.
    ///
    /// # Errors
    /// If the image cannot be built.
    fn map_object(
        &self,
        a: &<Self::Source as Category>::Object,
    ) -> Result<<Self::Target as Category>::Object, Self::Error>;

    /// `F(f)`.
    ///
    /// # Errors
    /// If the image cannot be built.
    fn map_morphism(
        &self,
        f: &<Self::Source as Category>::Morphism,
    ) -> Result<<Self::Target as Category>::Morphism, Self::Error>;
}

/// A functor that keeps the gs-monoidal structure strictly. A semantics is such a functor.
///
/// # Laws
///
/// ```text
/// F(I) = I                 F(A ⊗ B) = F(A) ⊗ F(B)
/// F(f ⊗ g) = F(f) ⊗ F(g)   F(X_(A,B)) = X_(F(A),F(B))
/// F(∇_A) = ∇_F(A)          F(!_A) = !_F(A)
/// ```
pub trait GsMonoidalFunctor: Functor<Source: GsMonoidal, Target: GsMonoidal> {}

/// A functor that takes pushouts to pushouts, and so [maps](crate::DoublePushout::map) a rewrite
/// step to a rewrite step. Left adjoints do, such as the COLIMIT functor. Most others do not.
///
/// # Laws
///
/// ```text
/// (F(p), F(q)) is a pushout of F(f) and F(g)   for a pushout (p, q) of f and g
/// ```
pub trait PreservesPushouts: Functor<Source: Pushouts, Target: Pushouts> {}
