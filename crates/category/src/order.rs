//! Refinement: an order on morphisms.

use crate::{MorphismEq, Verdict};

/// A preorder `⊑` on the morphisms between any two objects.
///
/// Read `f ⊑ g` as "`g` may stand in for `f`": it is more defined, leaves fewer choices, or costs
/// less. Since `;` and `⊗` are monotone, a rule with `L ⊑ R` refines every graph that it rewrites.
///
/// # Laws
///
/// ```text
/// f ⊑ f
/// f ⊑ g, g ⊑ h  ⇒  f ⊑ h
/// f ⊑ g  ⇒  f ; h ⊑ g ; h      f ⊑ g  ⇒  h ; f ⊑ h ; g
/// f ⊑ g  ⇒  f ⊗ h ⊑ g ⊗ h      f ⊑ g  ⇒  h ⊗ f ⊑ h ⊗ g
/// ```
#[doc(alias("refinement", "preorder", "poset-enriched"))]
pub trait MorphismOrder: MorphismEq {
    /// Whether `f ⊑ g`. [`Verdict::exactly_if`] and [`Verdict::on_each`] cover most categories.
    fn refined_by(&self, f: &Self::Morphism, g: &Self::Morphism) -> Verdict;
}
