//! The fingerprints of the ready-made categories, but for those that have them beside their fields.

use std::fmt::Debug;
use std::hash::Hash;

use category::Fingerprint;

use crate::code::{self, Code};
use crate::points::Points;
use crate::{
    Depth, Depths, Function, Functions, InstructionCounts, PartialFunction, PartialFunctions,
    Product,
};

/// The results at some of the points on which functions are compared. Within a tolerance, equal
/// functions agree only on where they are defined.
fn results<V: Clone + Debug + Hash>(points: &Points<V>, f: &Code<V>) -> impl Hash + use<V> {
    let is_exact = points.tolerance.is_none();
    let answers = points.few(f.inputs().len()).map(|point| code::call(f, &point).ok().flatten());
    answers.map(|answer| (answer.is_some(), answer.filter(|_| is_exact))).collect::<Vec<_>>()
}

impl<V: Clone + PartialEq + Debug + Hash> Fingerprint for Functions<V> {
    fn fingerprint(&self, f: &Function<V>) -> impl Hash {
        results(&self.0, &f.0)
    }
}

impl<V: Clone + PartialEq + Debug + Hash> Fingerprint for PartialFunctions<V> {
    fn fingerprint(&self, f: &PartialFunction<V>) -> impl Hash {
        results(&self.0, &f.0)
    }
}

impl Fingerprint for InstructionCounts {
    fn fingerprint(&self, f: &u64) -> impl Hash {
        f
    }
}

impl Fingerprint for Depths {
    fn fingerprint(&self, f: &Depth) -> impl Hash {
        f
    }
}

impl<C: Fingerprint, D: Fingerprint> Fingerprint for Product<C, D> {
    fn fingerprint(&self, f: &Self::Morphism) -> impl Hash {
        let (first, second) = self.factors();
        (first.fingerprint(&f.0), second.fingerprint(&f.1))
    }
}
