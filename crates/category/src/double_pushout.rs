//! The double pushout, in any category that has one.

use std::fmt;

use crate::{Category, Cocone, PreservesPushouts, PushoutComplements};

/// Two pushout squares side by side, named as in the paper's Figure 2.
///
/// ```text
/// L ◀──Φ── G ──Ψ──▶ R
/// │M1      │Χ       │M2
/// ▼        ▼        ▼
/// A ◀──Ξ── H ──Ω──▶ B
/// ```
///
/// The six objects are the ends of the seven morphisms.
#[doc(alias = "DPO")]
pub struct DoublePushout<C: Category> {
    phi: C::Morphism,
    psi: C::Morphism,
    m1: C::Morphism,
    chi: C::Morphism,
    xi: C::Morphism,
    right_square: Cocone<C>,
}

impl<C: PushoutComplements> DoublePushout<C> {
    /// Completes the rule `(Φ, Ψ)` at `M1`: a pushout complement deletes, and a pushout adds.
    ///
    /// # Errors
    /// If the morphisms do not meet as drawn, or there is no unique complement.
    ///
    /// # Panics
    /// If the category breaks the contract of [`Pushouts`](crate::Pushouts), and gives a pushout
    /// that has not two legs.
    pub fn new(
        category: &C,
        phi: C::Morphism,
        psi: C::Morphism,
        m1: C::Morphism,
    ) -> Result<Self, C::Error> {
        let (chi, xi) = category.pushout_complement(&phi, &m1)?;
        let right_square = category.pushout(&chi, &psi)?;
        assert_eq!(right_square.legs().len(), 2, "a pushout has two legs");
        Ok(Self { phi, psi, m1, chi, xi, right_square })
    }
}

impl<C: Category> DoublePushout<C> {
    /// `Φ : G → L`.
    pub fn phi(&self) -> &C::Morphism {
        &self.phi
    }

    /// `Ψ : G → R`.
    pub fn psi(&self) -> &C::Morphism {
        &self.psi
    }

    /// `M1 : L → A`.
    pub fn m1(&self) -> &C::Morphism {
        &self.m1
    }

    /// `Χ : G → H`.
    pub fn chi(&self) -> &C::Morphism {
        &self.chi
    }

    /// `M2 : R → B`.
    pub fn m2(&self) -> &C::Morphism {
        &self.right_square.legs()[1]
    }

    /// `Ξ : H → A`.
    pub fn xi(&self) -> &C::Morphism {
        &self.xi
    }

    /// `Ω : H → B`.
    pub fn omega(&self) -> &C::Morphism {
        &self.right_square.legs()[0]
    }

    /// `B`.
    pub fn result(&self) -> &C::Object {
        self.right_square.apex()
    }

    /// Its image under `functor`: the same step, seen in another category.
    ///
    /// # Errors
    /// If the functor cannot build an image.
    pub fn map<F: PreservesPushouts<Source = C>>(
        &self,
        functor: &F,
    ) -> Result<DoublePushout<F::Target>, F::Error> {
        let image = |f: &C::Morphism| functor.map_morphism(f);
        let (omega, m2) = (image(self.omega())?, image(self.m2())?);
        Ok(DoublePushout {
            phi: image(&self.phi)?,
            psi: image(&self.psi)?,
            m1: image(&self.m1)?,
            chi: image(&self.chi)?,
            xi: image(&self.xi)?,
            right_square: Cocone::new(functor.target().target(&m2), [omega, m2]),
        })
    }
}

impl<C: Category> Clone for DoublePushout<C> {
    fn clone(&self) -> Self {
        let [phi, psi, m1, chi, xi] =
            [&self.phi, &self.psi, &self.m1, &self.chi, &self.xi].map(Clone::clone);
        Self { phi, psi, m1, chi, xi, right_square: self.right_square.clone() }
    }
}

impl<C: Category> fmt::Debug for DoublePushout<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DoublePushout")
            .field("phi", self.phi())
            .field("psi", self.psi())
            .field("m1", self.m1())
            .field("chi", self.chi())
            .field("m2", self.m2())
            .field("xi", self.xi())
            .field("omega", self.omega())
            .finish()
    }
}
