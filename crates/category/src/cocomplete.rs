//! All finite colimits, from a few kinds of them.

use std::fmt;

use crate::{
    Arrow, Category, Cocone, Coequalisers, Colimits, Complement, Coproducts, FiniteColimits,
    InitialObject, MorphismEq, MorphismResult, PushoutComplements, Pushouts, Verdict,
};

/// The category `C` with all finite colimits, built from those that it has.
///
/// | `C` implements [`Colimits`], [`InitialObject`] and | use |
/// | --- | --- |
/// | [`Pushouts`] | [`Cocomplete::from_pushouts`] |
/// | [`Coproducts`] and [`Coequalisers`] | [`Cocomplete::from_coequalisers`] |
///
/// Objects, morphisms, equality, the kit's generator and [`PushoutComplements`] are those of `C`.
/// The [`mediate`](Colimits::mediate) of `C` is asked only about the kinds of colimit that `C`
/// implements. `examples/multigraphs.rs` rewrites graphs this way.
///
/// A colimit is the coequaliser of two morphisms between coproducts: from the sources of all the
/// arrows, to all the objects.
///
/// ```
/// use category::{Arrow, Cocomplete, FiniteColimits, FiniteFunction, FiniteSets};
///
/// // The orbits of a permutation, from pushouts alone.
/// let swap = Arrow::new(0, FiniteFunction::new([1, 0, 2], 3)?, 0);
/// let orbits = Cocomplete::from_pushouts(FiniteSets).colimit(&[3], &[swap])?;
/// assert_eq!(orbits.legs()[0].values(), [0, 0, 1]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Cocomplete<C: Category> {
    base: C,
    coproduct: Binary<C, C::Object>,
    /// A colimit each of whose legs is the quotient.
    coequaliser: Binary<C, C::Morphism>,
    /// How many legs that colimit has.
    quotient_legs: usize,
}

type Binary<C, T> = fn(&C, &T, &T) -> Built<Cocone<C>, C>;
type Built<T, C> = Result<T, ColimitError<<C as Category>::Error>>;

/// Why [`Cocomplete`] fails. `E` is the error of the category in it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ColimitError<E> {
    /// The category fails.
    #[error(transparent)]
    Category(#[from] E),
    /// The arrow at this position does not fit the objects of its diagram.
    #[error("arrow {0} does not fit the objects of the diagram")]
    Arrow(usize),
    /// A cocone has too many or too few legs, or one with the wrong ends.
    #[error("the legs of a cocone do not fit its diagram")]
    Legs,
}

fn legs<C: Category, const N: usize>(cocone: &Cocone<C>) -> Built<&[C::Morphism; N], C> {
    cocone.legs().try_into().map_err(|_| ColimitError::Legs)
}

/// The same apex and legs, in a category with the same objects and morphisms.
fn moved<C: Category, D>(cocone: &Cocone<C>) -> Cocone<D>
where
    D: Category<Object = C::Object, Morphism = C::Morphism>,
{
    Cocone::new(cocone.apex().clone(), cocone.legs().iter().cloned())
}

/// `A + B`, as the pushout of `0 → A` and `0 → B`.
fn coproduct_by_pushout<C: InitialObject + Pushouts>(
    c: &C,
    a: &C::Object,
    b: &C::Object,
) -> Built<Cocone<C>, C> {
    let initial = c.initial()?;
    let [f, g] = [a, b].map(|object| c.mediate(&initial, &Cocone::new(object.clone(), [])));
    Ok(c.pushout(&f?, &g?)?)
}

/// The coequaliser of `f, g : A → B`, as the pushout of `[id, f], [id, g] : B + A → B`.
fn coequaliser_by_pushout<C: InitialObject + Pushouts>(
    c: &C,
    f: &C::Morphism,
    g: &C::Morphism,
) -> Built<Cocone<C>, C> {
    let b = c.target(f);
    let (sum, id) = (coproduct_by_pushout(c, &b, &c.source(f))?, c.identity(&b)?);
    let [f, g] = [f, g].map(|h| c.mediate(&sum, &Cocone::new(b.clone(), [id.clone(), h.clone()])));
    Ok(c.pushout(&f?, &g?)?)
}

impl<C: InitialObject> Cocomplete<C> {
    /// All finite colimits, from an initial object and pushouts.
    pub fn from_pushouts(base: C) -> Self
    where
        C: Pushouts,
    {
        let (coproduct, coequaliser) = (coproduct_by_pushout, coequaliser_by_pushout);
        Self { base, coproduct, coequaliser, quotient_legs: 2 }
    }

    /// All finite colimits, from an initial object, coproducts and coequalisers.
    ///
    /// To add [`PushoutComplements`] to `C`, first give it [`Pushouts`] by
    /// [`Coequalisers::pushout_by_coequaliser`].
    pub fn from_coequalisers(base: C) -> Self
    where
        C: Coproducts + Coequalisers,
    {
        Self {
            base,
            coproduct: |c, a, b| Ok(c.coproduct(a, b)?),
            coequaliser: |c, f, g| Ok(c.coequaliser(f, g)?),
            quotient_legs: 1,
        }
    }

    /// The category in it.
    pub fn base(&self) -> &C {
        &self.base
    }

    /// The coproduct with its injections. Halving keeps the work nearly linear.
    fn sum(&self, objects: &[C::Object]) -> Built<Cocone<C>, C> {
        let c = &self.base;
        let (left, right) = match objects {
            [] => return Ok(c.initial()?),
            [only] => return Ok(Cocone::new(only.clone(), [c.identity(only)?])),
            _ => objects.split_at(objects.len() / 2),
        };
        let halves = [self.sum(left)?, self.sum(right)?];
        let sum = (self.coproduct)(c, halves[0].apex(), halves[1].apex())?;
        let mut injections: Vec<C::Morphism> = Vec::new();
        for (half, outer) in halves.iter().zip(legs::<C, 2>(&sum)?) {
            for inner in half.legs() {
                injections.push(c.compose(inner.clone(), outer.clone())?);
            }
        }
        Ok(Cocone::new(sum.apex().clone(), injections))
    }

    /// `[f_1, …, f_n]` and `[g_1, …, g_n]` out of one coproduct, for pairs with one source.
    fn copair(
        &self,
        pairs: &[[C::Morphism; 2]],
        targets: [&C::Object; 2],
    ) -> Built<[C::Morphism; 2], C> {
        let c = &self.base;
        let (sum, halves): (Cocone<C>, Vec<[C::Morphism; 2]>) = match pairs {
            [] => (c.initial()?, Vec::new()),
            [only] => return Ok(only.clone()),
            _ => {
                let (left, right) = pairs.split_at(pairs.len() / 2);
                let (left, right) = (self.copair(left, targets)?, self.copair(right, targets)?);
                ((self.coproduct)(c, &c.source(&left[0]), &c.source(&right[0]))?, vec![left, right])
            }
        };
        let [f, g] = [0, 1].map(|side| {
            let legs = halves.iter().map(|half| half[side].clone());
            c.mediate(&sum, &Cocone::new(targets[side].clone(), legs))
        });
        Ok([f?, g?])
    }
}

impl<C: Category> Category for Cocomplete<C> {
    type Object = C::Object;
    type Morphism = C::Morphism;
    type Error = ColimitError<C::Error>;

    fn source(&self, f: &C::Morphism) -> C::Object {
        self.base.source(f)
    }

    fn target(&self, f: &C::Morphism) -> C::Object {
        self.base.target(f)
    }

    fn identity(&self, a: &C::Object) -> MorphismResult<Self> {
        Ok(self.base.identity(a)?)
    }

    fn compose(&self, f: C::Morphism, g: C::Morphism) -> MorphismResult<Self> {
        Ok(self.base.compose(f, g)?)
    }
}

impl<C: MorphismEq> MorphismEq for Cocomplete<C> {
    fn compare(&self, f: &C::Morphism, g: &C::Morphism) -> Verdict {
        self.base.compare(f, g)
    }
}

impl<C: InitialObject> Colimits for Cocomplete<C> {
    /// Together, the legs of a colimit are a quotient of a coproduct. This mediates out of that.
    fn mediate(&self, colimit: &Cocone<Self>, cocone: &Cocone<Self>) -> MorphismResult<Self> {
        let (c, apexes) = (&self.base, [colimit.apex(), cocone.apex()]);
        let pairs = colimit.legs().iter().zip(cocone.legs());
        let pairs: Vec<[C::Morphism; 2]> = pairs.map(|(l, k)| [l.clone(), k.clone()]).collect();
        let fits = |[l, k]: &[C::Morphism; 2]| {
            c.source(l) == c.source(k) && [&c.target(l), &c.target(k)] == apexes
        };
        if colimit.legs().len() != cocone.legs().len() || !pairs.iter().all(fits) {
            return Err(ColimitError::Legs);
        }
        let [quotient, wanted] = self
            .copair(&pairs, apexes)?
            .map(|leg| Cocone::new(c.target(&leg), vec![leg; self.quotient_legs]));
        Ok(c.mediate(&quotient, &wanted)?)
    }
}

impl<C: InitialObject> FiniteColimits for Cocomplete<C> {
    fn colimit(
        &self,
        objects: &[C::Object],
        arrows: &[Arrow<C::Morphism>],
    ) -> Built<Cocone<Self>, C> {
        let c = &self.base;
        if let Some(position) = arrows.iter().position(|arrow| !arrow.fits(c, objects)) {
            return Err(ColimitError::Arrow(position));
        }
        let sum = self.sum(objects)?;
        if arrows.is_empty() {
            return Ok(moved(&sum));
        }
        let mut pairs: Vec<[C::Morphism; 2]> = Vec::new();
        for arrow in arrows {
            let [from, to] = [arrow.source(), arrow.target()].map(|end| sum.legs()[end].clone());
            pairs.push([from, c.compose(arrow.morphism().clone(), to)?]);
        }
        let [stay, follow] = self.copair(&pairs, [sum.apex(); 2])?;
        let glued = (self.coequaliser)(c, &stay, &follow)?;
        let quotient = glued.legs().first().ok_or(ColimitError::Legs)?;
        let legs = sum.legs().iter().map(|leg| c.compose(leg.clone(), quotient.clone()));
        Ok(Cocone::new(glued.apex().clone(), legs.collect::<Result<Vec<_>, _>>()?))
    }
}

impl<C: InitialObject + PushoutComplements> PushoutComplements for Cocomplete<C> {
    fn pushout_complement(&self, phi: &C::Morphism, m: &C::Morphism) -> Built<Complement<C>, C> {
        Ok(self.base.pushout_complement(phi, m)?)
    }
}

impl<C: Category + fmt::Debug> fmt::Debug for Cocomplete<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Cocomplete").field(&self.base).finish()
    }
}

#[cfg(feature = "quickcheck")]
mod generate {
    use super::Cocomplete;
    use crate::kit::{Gen, Generate};

    impl<C: Generate> Generate for Cocomplete<C> {
        fn object(&self, g: &mut Gen) -> C::Object {
            self.base.object(g)
        }

        fn morphism(&self, g: &mut Gen, a: &C::Object, b: &C::Object) -> Option<C::Morphism> {
            self.base.morphism(g, a, b)
        }

        fn morphism_from(&self, g: &mut Gen, a: &C::Object) -> Option<C::Morphism> {
            self.base.morphism_from(g, a)
        }

        fn shrink(&self, f: &C::Morphism) -> Vec<C::Morphism> {
            self.base.shrink(f)
        }

        fn remarks(&self) -> Vec<String> {
            self.base.remarks()
        }
    }
}
