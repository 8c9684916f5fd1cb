//! Finite sets. Colimits of hypergraphs and of diagrams are computed here, one component at a time.

use std::sync::Arc;

use crate::{
    Arrow, Category, Cocone, Colimits, Complement, FiniteColimits, Mismatch, MorphismEq,
    MorphismResult, PushoutComplements, Verdict,
};

/// The category whose object `n` is the set `0..n`, with all functions.
///
/// Its colimits take nearly linear time, and number the elements of the apex in the order in which
/// the legs first reach them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[doc(alias = "FinSet")]
pub struct FiniteSets;

/// A function from `0..m` to `0..n`, as a table. Cloning takes constant time.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct FiniteFunction {
    table: Arc<Vec<usize>>,
    target: usize,
}

/// Why a construction on finite sets fails.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FiniteSetError {
    /// A table holds this value, which is outside its target.
    #[error("the value {0} is outside the function's target")]
    OutOfRange(usize),
    /// Two functions do not compose.
    #[error(transparent)]
    Mismatch(#[from] Mismatch<usize>),
    /// The arrow at this position does not fit the objects of its diagram.
    #[error("arrow {0} does not fit the objects of the diagram")]
    Arrow(usize),
    /// No function, or more than one, respects the legs.
    #[error("no unique function leads from the colimit to the cocone")]
    NoMediator,
    /// `Φ` sends two elements to this one, so a complement need not be unique.
    #[error("the complement is not unique: element {0} is the image of two glued elements")]
    NotInjective(usize),
    /// This element of `A` is the image of a deleted element and of another.
    #[error("element {0} is the image of a deleted element and of another")]
    Identification(usize),
    /// A set is too large to list.
    #[error("the set is too large to list")]
    TooLarge,
}

impl FiniteFunction {
    /// The function into `0..target` that sends `i` to the `i`th value.
    ///
    /// # Errors
    /// If a value is not below `target`.
    pub fn new(
        values: impl IntoIterator<Item = usize>,
        target: usize,
    ) -> Result<Self, FiniteSetError> {
        let table: Vec<usize> = values.into_iter().collect();
        match table.iter().find(|&&value| value >= target) {
            Some(&value) => Err(FiniteSetError::OutOfRange(value)),
            None => Ok(Self::from_table(table, target)),
        }
    }

    fn from_table(table: Vec<usize>, target: usize) -> Self {
        Self { table: Arc::new(table), target }
    }

    /// The value at each element of the source, in order.
    pub fn values(&self) -> &[usize] {
        &self.table
    }

    /// The size of the target.
    pub fn target(&self) -> usize {
        self.target
    }

    /// The least value that is taken twice. There is none exactly if the function is injective.
    pub fn collision(&self) -> Option<usize> {
        // Sorting keeps the cost apart from the size of the target, which may be far larger.
        let mut values: Vec<usize> = self.table.to_vec();
        values.sort_unstable();
        values.windows(2).find(|pair| pair[0] == pair[1]).map(|pair| pair[0])
    }

    /// The inverse, if the function is a bijection.
    pub fn inverse(&self) -> Option<Self> {
        let size = Some(self.target).filter(|&size| size == self.table.len())?;
        let mut table: Vec<usize> = vec![UNSET; size];
        self.table.iter().enumerate().for_each(|(x, &y)| table[y] = x);
        Self::new(table, size).ok()
    }
}

/// The first `length` values, with an error in place of a failed allocation.
fn table(length: usize, values: impl Iterator<Item = usize>) -> Result<Vec<usize>, FiniteSetError> {
    let mut table: Vec<usize> = Vec::new();
    table.try_reserve_exact(length).map_err(|_| FiniteSetError::TooLarge)?;
    table.extend(values.take(length));
    Ok(table)
}

/// No table has this many entries, so it is free to mean "none".
const UNSET: usize = usize::MAX;

impl Category for FiniteSets {
    type Object = usize;
    type Morphism = FiniteFunction;
    type Error = FiniteSetError;

    fn source(&self, f: &FiniteFunction) -> usize {
        f.table.len()
    }

    fn target(&self, f: &FiniteFunction) -> usize {
        f.target
    }

    fn identity(&self, &size: &usize) -> MorphismResult<Self> {
        Ok(FiniteFunction::from_table(table(size, 0..size)?, size))
    }

    fn compose(&self, f: FiniteFunction, g: FiniteFunction) -> MorphismResult<Self> {
        Mismatch::check(self, &f, &g)?;
        Ok(FiniteFunction::from_table(f.table.iter().map(|&x| g.table[x]).collect(), g.target))
    }
}

impl MorphismEq for FiniteSets {
    fn compare(&self, f: &FiniteFunction, g: &FiniteFunction) -> Verdict {
        Verdict::exact(f, g)
    }
}

impl Colimits for FiniteSets {
    fn mediate(&self, colimit: &Cocone<Self>, cocone: &Cocone<Self>) -> MorphismResult<Self> {
        let (&from, &to) = (colimit.apex(), cocone.apex());
        let reached: usize = colimit.legs().iter().map(|leg| leg.table.len()).sum();
        if colimit.legs().len() != cocone.legs().len() || reached < from {
            return Err(FiniteSetError::NoMediator);
        }
        let mut values: Vec<usize> = vec![UNSET; from];
        for (ours, theirs) in colimit.legs().iter().zip(cocone.legs()) {
            if (ours.target, theirs.target, ours.table.len()) != (from, to, theirs.table.len()) {
                return Err(FiniteSetError::NoMediator);
            }
            for (&x, &y) in ours.table.iter().zip(theirs.table.iter()) {
                if values[x] != UNSET && values[x] != y {
                    return Err(FiniteSetError::NoMediator);
                }
                values[x] = y;
            }
        }
        FiniteFunction::new(values, to).map_err(|_| FiniteSetError::NoMediator)
    }
}

/// The least element of the class of `x`, in a forest where no parent exceeds its child.
fn find(parents: &mut [usize], mut x: usize) -> usize {
    while parents[x] != x {
        parents[x] = parents[parents[x]];
        x = parents[x];
    }
    x
}

impl FiniteColimits for FiniteSets {
    fn colimit(
        &self,
        objects: &[usize],
        arrows: &[Arrow<FiniteFunction>],
    ) -> Result<Cocone<Self>, FiniteSetError> {
        if let Some(position) = arrows.iter().position(|arrow| !arrow.fits(self, objects)) {
            return Err(FiniteSetError::Arrow(position));
        }
        let mut offsets: Vec<usize> = vec![0];
        let mut total: usize = 0;
        for &size in objects {
            total = total.checked_add(size).ok_or(FiniteSetError::TooLarge)?;
            offsets.push(total);
        }
        let mut classes: Vec<usize> = table(total, 0..total)?;
        for arrow in arrows {
            for (x, &y) in arrow.morphism().table.iter().enumerate() {
                let x = find(&mut classes, offsets[arrow.source()] + x);
                let y = find(&mut classes, offsets[arrow.target()] + y);
                classes[x.max(y)] = x.min(y);
            }
        }
        // Parents come first, so one pass turns each parent into the number of its class.
        let mut apex: usize = 0;
        for x in 0..total {
            if classes[x] == x {
                classes[x] = apex;
                apex += 1;
            } else {
                classes[x] = classes[classes[x]];
            }
        }
        let leg = |at: &[usize]| FiniteFunction::from_table(classes[at[0]..at[1]].to_vec(), apex);
        Ok(Cocone::new(apex, offsets.windows(2).map(leg)))
    }
}

impl PushoutComplements for FiniteSets {
    fn pushout_complement(
        &self,
        phi: &FiniteFunction,
        m: &FiniteFunction,
    ) -> Result<Complement<Self>, FiniteSetError> {
        Mismatch::check(self, phi, m)?;
        if let Some(element) = phi.collision() {
            return Err(FiniteSetError::NotInjective(element));
        }
        let mut glued: Vec<bool> = vec![false; phi.target];
        phi.table.iter().for_each(|&x| glued[x] = true);
        let mut positions: Vec<usize> = table(m.target, std::iter::repeat(0))?;
        for (_, &image) in m.table.iter().enumerate().filter(|&(x, _)| !glued[x]) {
            if std::mem::replace(&mut positions[image], UNSET) == UNSET {
                return Err(FiniteSetError::Identification(image));
            }
        }
        if let Some(&x) = phi.table.iter().find(|&&x| positions[m.table[x]] == UNSET) {
            return Err(FiniteSetError::Identification(m.table[x]));
        }
        let kept: Vec<usize> = (0..m.target).filter(|&a| positions[a] != UNSET).collect();
        kept.iter().enumerate().for_each(|(position, &a)| positions[a] = position);
        let chi = phi.table.iter().map(|&x| positions[m.table[x]]).collect();
        Ok((
            FiniteFunction::from_table(chi, kept.len()),
            FiniteFunction::from_table(kept, m.target),
        ))
    }
}

#[cfg(feature = "quickcheck")]
mod generate {
    use super::{FiniteFunction, FiniteSets};
    use crate::kit::{Gen, Generate, below};

    /// Any function between sets of up to `g.size()` elements.
    impl Generate for FiniteSets {
        fn object(&self, g: &mut Gen) -> usize {
            below(g, g.size() + 1)
        }

        fn morphism(&self, g: &mut Gen, &a: &usize, &b: &usize) -> Option<FiniteFunction> {
            // By chance alone, a function on more than a few elements is hardly ever injective.
            if a <= b && below(g, 3) == 0 {
                let mut free: Vec<usize> = (0..b).collect();
                let values = (0..a).map(|taken| free.swap_remove(below(g, b - taken)));
                return FiniteFunction::new(values, b).ok();
            }
            FiniteFunction::new((0..a).map(|_| below(g, b)), b).ok()
        }
    }
}
