//! A quick way to tell most morphisms apart.

use std::hash::Hash;

use crate::MorphismEq;

/// A value to hash that equal morphisms share, so that a search need not compare all pairs.
///
/// It is to [`MorphismEq`] what [`Hash`] is to [`Eq`]. Morphisms with the same fingerprint are
/// still compared, so a poor one costs time, and one that breaks the law hides equations. Neither
/// makes an answer false.
///
/// # Laws
///
/// ```text
/// f = g  ⇒  fingerprint(f) and fingerprint(g) hash alike
/// ```
#[doc(alias("hash", "characteristic vector"))]
pub trait Fingerprint: MorphismEq {
    /// Just `f` where morphisms are compared by `==`. For functions, their values at a few of the
    /// points on which they are compared.
    fn fingerprint(&self, f: &Self::Morphism) -> impl Hash;
}
