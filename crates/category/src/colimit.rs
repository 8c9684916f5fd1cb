//! Colimits, each with its legs and its mediating morphism.

use std::fmt;

use crate::{Category, MorphismResult};

/// An object, the *apex*, with a list of morphisms into it, the *legs*.
///
/// It is plain data: [`Colimits::mediate`] checks that the legs fit.
pub struct Cocone<C: Category + ?Sized> {
    apex: C::Object,
    legs: Vec<C::Morphism>,
}

impl<C: Category + ?Sized> Cocone<C> {
    /// The cocone with these legs into `apex`.
    pub fn new(apex: C::Object, legs: impl IntoIterator<Item = C::Morphism>) -> Self {
        Self { apex, legs: legs.into_iter().collect() }
    }

    /// The object that the legs go into.
    pub fn apex(&self) -> &C::Object {
        &self.apex
    }

    /// The legs, in the order that the colimit's trait gives.
    pub fn legs(&self) -> &[C::Morphism] {
        &self.legs
    }
}

impl<C: Category + ?Sized> Clone for Cocone<C> {
    fn clone(&self) -> Self {
        Self { apex: self.apex.clone(), legs: self.legs.clone() }
    }
}

impl<C: Category + ?Sized> fmt::Debug for Cocone<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cocone").field("apex", &self.apex).field("legs", &self.legs).finish()
    }
}

/// The universal property, which every kind of colimit shares.
///
/// # Laws
///
/// For a colimit with legs `l_i`, a cocone with legs `c_i` over the same diagram, and any `u` out
/// of the colimit:
///
/// ```text
/// l_i ; mediate(l, c) = c_i
/// mediate(l, l ; u) = u
/// ```
pub trait Colimits: Category {
    /// The one morphism from the apex of `colimit` to that of `cocone` that respects the legs.
    ///
    /// # Errors
    /// If there is not exactly one: `cocone` does not commute, or `colimit` is no colimit.
    #[doc(alias("universal", "copair"))]
    fn mediate(&self, colimit: &Cocone<Self>, cocone: &Cocone<Self>) -> MorphismResult<Self>;
}

/// An object with exactly one morphism to each object: `mediate(0, A) : 0 → A`.
pub trait InitialObject: Colimits {
    /// The initial object, as a cocone without legs.
    ///
    /// # Errors
    /// If the category cannot hold it.
    fn initial(&self) -> Result<Cocone<Self>, Self::Error>;
}

/// Disjoint unions, with `ι ; [f, g] = f` and `κ ; [f, g] = g`.
pub trait Coproducts: Colimits {
    /// `A + B`, with the legs `ι : A → A + B` and `κ : B → A + B`.
    ///
    /// # Errors
    /// If the category cannot hold it.
    fn coproduct(&self, a: &Self::Object, b: &Self::Object) -> Result<Cocone<Self>, Self::Error>;
}

/// Quotients, with `f ; q = g ; q`.
#[doc(alias = "coequalizer")]
pub trait Coequalisers: Colimits {
    /// The coequaliser of `f, g : A → B`, with the one leg `q : B → Q`.
    ///
    /// # Errors
    /// If `f` and `g` are not parallel.
    fn coequaliser(
        &self,
        f: &Self::Morphism,
        g: &Self::Morphism,
    ) -> Result<Cocone<Self>, Self::Error>;

    /// The pushout of `f` and `g`, as the coequaliser of `f ; ι` and `g ; κ`. A category with
    /// coproducts and coequalisers can implement [`Pushouts::pushout`] by calling this.
    ///
    /// # Errors
    /// If `f` and `g` have different sources.
    ///
    /// # Panics
    /// If the category gives a coproduct or a coequaliser with too few legs.
    fn pushout_by_coequaliser(
        &self,
        f: &Self::Morphism,
        g: &Self::Morphism,
    ) -> Result<Cocone<Self>, Self::Error>
    where
        Self: Coproducts,
    {
        let sum = self.coproduct(&self.target(f), &self.target(g))?;
        let then = |f: &Self::Morphism, g: &Self::Morphism| self.compose(f.clone(), g.clone());
        let glued = self.coequaliser(&then(f, &sum.legs[0])?, &then(g, &sum.legs[1])?)?;
        let legs = [then(&sum.legs[0], &glued.legs[0])?, then(&sum.legs[1], &glued.legs[0])?];
        Ok(Cocone::new(glued.apex, legs))
    }
}

/// Gluing along a common part, with `f ; p = g ; q`.
///
/// ```text
/// A ──g──▶ C
/// │f       │q
/// ▼        ▼
/// B ──p──▶ P
/// ```
pub trait Pushouts: Colimits {
    /// The pushout of `f : A → B` and `g : A → C`, with the legs `p` and `q`.
    ///
    /// # Errors
    /// If `f` and `g` have different sources.
    fn pushout(&self, f: &Self::Morphism, g: &Self::Morphism) -> Result<Cocone<Self>, Self::Error>;
}

/// A morphism in a diagram, between the objects at two positions.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Arrow<M> {
    source: usize,
    target: usize,
    morphism: M,
}

impl<M> Arrow<M> {
    /// The arrow `source ──morphism──▶ target`.
    pub fn new(source: usize, morphism: M, target: usize) -> Self {
        Self { source, target, morphism }
    }

    /// The position of the object that it starts at.
    pub fn source(&self) -> usize {
        self.source
    }

    /// The position of the object that it ends at.
    pub fn target(&self) -> usize {
        self.target
    }

    /// The morphism that labels it.
    pub fn morphism(&self) -> &M {
        &self.morphism
    }

    /// Whether both positions exist in `objects`, and hold the ends of the morphism.
    pub fn fits<C>(&self, category: &C, objects: &[C::Object]) -> bool
    where
        C: Category<Morphism = M> + ?Sized,
    {
        objects.get(self.source) == Some(&category.source(&self.morphism))
            && objects.get(self.target) == Some(&category.target(&self.morphism))
    }
}

/// Colimits of all finite diagrams, with `f ; l_j = l_i` for each arrow `f` from `i` to `j`.
///
/// [`InitialObject`], [`Coproducts`], [`Coequalisers`] and [`Pushouts`] follow from it, so a type
/// cannot implement both this and them. For the other direction, wrap it in
/// [`Cocomplete`](crate::Cocomplete).
#[diagnostic::on_unimplemented(
    note = "for all finite colimits from pushouts, or from coproducts and coequalisers, wrap the category in `Cocomplete`"
)]
pub trait FiniteColimits: Colimits {
    /// The colimit, with one leg for each object.
    ///
    /// # Errors
    /// If an arrow does not [fit](Arrow::fits) the objects.
    fn colimit(
        &self,
        objects: &[Self::Object],
        arrows: &[Arrow<Self::Morphism>],
    ) -> Result<Cocone<Self>, Self::Error>;
}

impl<C: FiniteColimits> InitialObject for C {
    fn initial(&self) -> Result<Cocone<C>, C::Error> {
        self.colimit(&[], &[])
    }
}

impl<C: FiniteColimits> Coproducts for C {
    fn coproduct(&self, a: &C::Object, b: &C::Object) -> Result<Cocone<C>, C::Error> {
        self.colimit(&[a.clone(), b.clone()], &[])
    }
}

impl<C: FiniteColimits> Coequalisers for C {
    fn coequaliser(&self, f: &C::Morphism, g: &C::Morphism) -> Result<Cocone<C>, C::Error> {
        let arrows = [Arrow::new(1, f.clone(), 0), Arrow::new(1, g.clone(), 0)];
        let mut colimit = self.colimit(&[self.target(f), self.source(f)], &arrows)?;
        colimit.legs.truncate(1);
        Ok(colimit)
    }
}

impl<C: FiniteColimits> Pushouts for C {
    fn pushout(&self, f: &C::Morphism, g: &C::Morphism) -> Result<Cocone<C>, C::Error> {
        let arrows = [Arrow::new(2, f.clone(), 0), Arrow::new(2, g.clone(), 1)];
        let mut colimit =
            self.colimit(&[self.target(f), self.target(g), self.source(f)], &arrows)?;
        colimit.legs.truncate(2);
        Ok(colimit)
    }
}

/// The morphisms `Χ : G → H` and `Ξ : H → A` that complete a pushout square.
pub type Complement<C> = (<C as Category>::Morphism, <C as Category>::Morphism);

/// Deletion: undoing a pushout.
///
/// ```text
/// L ◀──Φ── G
/// │M       │Χ
/// ▼        ▼
/// A ◀──Ξ── H
/// ```
///
/// # Laws
///
/// ```text
/// Φ ; M = Χ ; Ξ
/// (M, Ξ) is a pushout of Φ and Χ
/// ```
pub trait PushoutComplements: Pushouts {
    /// `(Χ, Ξ)`, for `Φ : G → L` and `M : L → A`.
    ///
    /// # Errors
    /// If the two do not compose, or there is no complement (the gluing condition fails), or `Φ`
    /// is not monic, so that there may be several.
    fn pushout_complement(
        &self,
        phi: &Self::Morphism,
        m: &Self::Morphism,
    ) -> Result<Complement<Self>, Self::Error>;
}
