//! The orders of the ready-made categories. In each, `f ⊑ g` says that `g` may stand in for `f`.

use std::fmt::Debug;

use category::{Category, MorphismEq, MorphismOrder, Verdict};

use crate::{
    Boolean, Depth, Depths, Function, Functions, InstructionCounts, Matrices, Matrix,
    PartialFunction, PartialFunctions, Product,
};

/// The verdict, unless the ends of the two morphisms already refute it.
pub(crate) fn if_parallel<C: Category>(
    c: &C,
    f: &C::Morphism,
    g: &C::Morphism,
    verdict: impl FnOnce() -> Verdict,
) -> Verdict {
    let [ours, theirs] = [f, g].map(|side| (c.source(side), c.target(side)));
    if ours == theirs { verdict() } else { Verdict::exact(&ours, &theirs) }
}

/// Only an equal function refines a total one. This is of use in a [`Product`] with a cost.
impl<V: Clone + PartialEq + Debug> MorphismOrder for Functions<V> {
    fn refined_by(&self, f: &Function<V>, g: &Function<V>) -> Verdict {
        self.compare(f, g)
    }
}

/// `f ⊑ g` if `g` agrees with `f` wherever `f` is defined.
impl<V: Clone + PartialEq + Debug> MorphismOrder for PartialFunctions<V> {
    fn refined_by(&self, f: &PartialFunction<V>, g: &PartialFunction<V>) -> Verdict {
        if_parallel(self, f, g, || {
            self.0.judge(self.source(f), |point| match (f.call(point), g.call(point)) {
                (Ok(None), Ok(_)) => Verdict::Proved,
                (ours, theirs) => self.0.compare_answers(ours, theirs),
            })
        })
    }
}

/// `f ⊑ g` if `g` loses choices: `f` relates each pair that `g` relates.
impl MorphismOrder for Matrices<Boolean> {
    fn refined_by(&self, f: &Matrix<Boolean>, g: &Matrix<Boolean>) -> Verdict {
        let is_new = |&(row, column): &(usize, usize)| f.get(row, column) != Some(true.into());
        if_parallel(self, f, g, || {
            match g.entries().map(|(row, column, _)| (row, column)).find(is_new) {
                Some((row, column)) => {
                    Verdict::refuted_at(&format_args!("row {row}, column {column}"), &false, &true)
                }
                None => Verdict::Proved,
            }
        })
    }
}

/// `f ⊑ g` if `g` costs no more than `f`.
impl MorphismOrder for InstructionCounts {
    fn refined_by(&self, f: &u64, g: &u64) -> Verdict {
        Verdict::exactly_if(g <= f, f, g)
    }
}

/// `f ⊑ g` if each path of `g` is one of `f` too, and no longer than there.
impl MorphismOrder for Depths {
    fn refined_by(&self, f: &Depth, g: &Depth) -> Verdict {
        let is_faster = f.outputs.iter().zip(&g.outputs).all(|(ours, theirs)| {
            theirs.iter().all(|&(from, length)| {
                ours.binary_search_by_key(&from, |path| path.0).is_ok_and(|at| length <= ours[at].1)
            })
        });
        if_parallel(self, f, g, || Verdict::exactly_if(is_faster, f, g))
    }
}

/// `f ⊑ g` if it is so in both halves.
impl<C: MorphismOrder, D: MorphismOrder> MorphismOrder for Product<C, D> {
    fn refined_by(&self, f: &Self::Morphism, g: &Self::Morphism) -> Verdict {
        let (first, second) = self.factors();
        first.refined_by(&f.0, &g.0).and(second.refined_by(&f.1, &g.1))
    }
}
