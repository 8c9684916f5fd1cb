//! Random objects and morphisms of each category, for the law-testing kit.

use std::fmt::Debug;

use category::kit::{Arbitrary, Gen, Generate, below};

use crate::points::{Points, next_random};
use crate::{
    Depth, Depths, Function, Functions, InstructionCounts, PartialFunction, PartialFunctions,
    Product,
};

/// A function into the sample values, which scrambles the positions of its arguments among them.
fn scramble<V: Clone + PartialEq + Send + Sync + 'static>(
    points: &Points<V>,
    g: &mut Gen,
    [inputs, outputs]: [usize; 2],
    is_partial: bool,
) -> Option<PartialFunction<V>> {
    let (values, seed) = (points.values.clone(), below(g, usize::MAX) as u64);
    let exists = outputs == 0 || !values.is_empty();
    let f = PartialFunction::from_slices(inputs, outputs, move |arguments: &[V]| {
        let mut state = arguments.iter().fold(seed, |state, argument| {
            next_random(
                &mut (state ^ values.iter().take_while(|value| *value != argument).count() as u64),
            )
        });
        let is_defined = !is_partial || !next_random(&mut state).is_multiple_of(5);
        let value = |_| values[(next_random(&mut state) % values.len() as u64) as usize].clone();
        is_defined.then(|| (0..outputs).map(value).collect())
    });
    f.ok().filter(|_| exists)
}

impl<V: Clone + PartialEq + Debug + Send + Sync + 'static> Generate for Functions<V> {
    fn object(&self, g: &mut Gen) -> usize {
        below(g, 3)
    }

    fn morphism(&self, g: &mut Gen, &a: &usize, &b: &usize) -> Option<Function<V>> {
        scramble(&self.0, g, [a, b], false).map(|f| Function(f.0))
    }
}

impl<V: Clone + PartialEq + Debug + Send + Sync + 'static> Generate for PartialFunctions<V> {
    fn object(&self, g: &mut Gen) -> usize {
        below(g, 3)
    }

    fn morphism(&self, g: &mut Gen, &a: &usize, &b: &usize) -> Option<PartialFunction<V>> {
        scramble(&self.0, g, [a, b], true)
    }
}

impl Generate for InstructionCounts {
    fn object(&self, _: &mut Gen) {}

    fn morphism(&self, g: &mut Gen, (): &(), (): &()) -> Option<u64> {
        Some(below(g, 10) as u64)
    }
}

impl Generate for Depths {
    fn object(&self, g: &mut Gen) -> usize {
        below(g, 4)
    }

    fn morphism(&self, g: &mut Gen, &a: &usize, &b: &usize) -> Option<Depth> {
        let mut paths = |_| {
            let sources = [None].into_iter().chain((0..a).map(Some));
            let sources: Vec<Option<usize>> = sources.filter(|_| bool::arbitrary(g)).collect();
            sources.into_iter().map(|source| (source, below(g, 5) as u64)).collect()
        };
        Some(Depth { inputs: a, outputs: (0..b).map(&mut paths).collect() })
    }
}

impl<C: Generate, D: Generate> Generate for Product<C, D> {
    fn object(&self, g: &mut Gen) -> Self::Object {
        (self.factors().0.object(g), self.factors().1.object(g))
    }

    fn morphism(&self, g: &mut Gen, a: &Self::Object, b: &Self::Object) -> Option<Self::Morphism> {
        let (first, second) = self.factors();
        first.morphism(g, &a.0, &b.0).zip(second.morphism(g, &a.1, &b.1))
    }
}
