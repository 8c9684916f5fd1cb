//! Random objects and morphisms of each category, for the law-testing kit.

use std::fmt::Debug;
use std::sync::Arc;

use category::Category;
use category::kit::{Arbitrary, Gen, Generate, below};

use crate::code::{self, Code};
use crate::points::{Points, next_random};
use crate::scramble::{Scramble, table, width};
use crate::{
    Block, Depth, Depths, Function, Functions, InstructionCounts, PartialFunction,
    PartialFunctions, Product, Wired, Wiring,
};

/// The function that `f` computes, which prints as a table.
fn shown<V: Clone + Debug + Send + Sync + 'static>(
    points: &Points<V>,
    [inputs, outputs]: [usize; 2],
    f: impl Fn(&[V]) -> Option<Vec<V>> + Send + Sync + 'static,
) -> Code<V> {
    let f = Arc::new(f);
    let same = f.clone();
    let table = table(points, inputs, move |point| {
        same(point).map_or("undefined".to_owned(), |values| format!("{values:?}"))
    });
    code::tabled(inputs, outputs, Some(table), move |arguments, results| {
        f(arguments).map(|values| results.extend(values)).is_some()
    })
}

/// Any function into the sample values. Over half of them ignore or pass on some arguments.
impl<V: Clone + PartialEq + Debug + Send + Sync + 'static> Generate for Functions<V> {
    fn object(&self, g: &mut Gen) -> usize {
        width(g)
    }

    fn morphism(&self, g: &mut Gen, &a: &usize, &b: &usize) -> Option<Function<V>> {
        let f = Scramble::draw(&self.0, g, [a, b])?;
        Some(Function(shown(&self.0, [a, b], move |point| Some(f.results(point, f.start(point))))))
    }

    fn remarks(&self) -> Vec<String> {
        self.0.remark().into_iter().collect()
    }
}

/// As for [`Functions`], but defined anywhere from everywhere to nowhere. A function shrinks to
/// one that is less defined.
impl<V: Clone + PartialEq + Debug + Send + Sync + 'static> Generate for PartialFunctions<V> {
    fn object(&self, g: &mut Gen) -> usize {
        width(g)
    }

    fn morphism(&self, g: &mut Gen, &a: &usize, &b: &usize) -> Option<PartialFunction<V>> {
        let f = Scramble::draw(&self.0, g, [a, b])?;
        let gaps: u64 = *g.choose(&[0, 0, 0, 1, 1, 1, 2, 2, 4, 8])?;
        Some(PartialFunction(shown(&self.0, [a, b], move |point| {
            let mut state = f.start(point);
            (next_random(&mut state) % 8 >= gaps).then(|| f.results(point, state))
        })))
    }

    fn shrink(&self, f: &PartialFunction<V>) -> Vec<PartialFunction<V>> {
        let ends = [self.source(f), self.target(f)];
        let without = |(position, value): (usize, &V)| {
            let (f, value) = (f.clone(), value.clone());
            PartialFunction(shown(&self.0, ends, move |point| {
                f.call(point).ok()?.filter(|_| point[position] != value)
            }))
        };
        let values = |position| self.0.values.iter().take(3).map(move |value| (position, value));
        let nowhere = PartialFunction(shown(&self.0, ends, |_| None));
        (0..ends[0]).flat_map(values).map(without).chain([nowhere]).collect()
    }

    fn remarks(&self) -> Vec<String> {
        self.0.remark().into_iter().collect()
    }
}

/// How to draw the morphisms of a [`Wiring`], so that the kit can test [`Wired`].
///
/// The kit chooses the numbers of wires, up to `g.size()`, and adds random wirings of its own.
pub trait GenerateWiring: Wiring {
    /// The body of a random morphism with these ends, or `None` if there is none.
    fn body(&self, g: &mut Gen, inputs: usize, outputs: usize) -> Option<Self::Body>;
}

impl<W: GenerateWiring> Generate for Wired<W> {
    fn object(&self, g: &mut Gen) -> usize {
        width(g)
    }

    fn morphism(&self, g: &mut Gen, &a: &usize, &b: &usize) -> Option<Block<W::Body>> {
        let drawn = Block::new(a, b, self.wiring().body(g, a, b)?);
        if a > 0 && below(g, 8) == 0 {
            return self.wires(a, (0..b).map(|_| below(g, a))).ok();
        }
        Some(drawn)
    }
}

/// Mostly below `small`, and now and then beyond 32 bits.
fn cost(g: &mut Gen, small: usize) -> u64 {
    let shift = if below(g, 4) == 0 { below(g, 41) } else { 0 };
    ((below(g, small) as u64) << shift) + below(g, 1 << shift.min(16)) as u64
}

impl Generate for InstructionCounts {
    fn object(&self, _: &mut Gen) {}

    fn morphism(&self, g: &mut Gen, (): &(), (): &()) -> Option<u64> {
        Some(cost(g, 10))
    }
}

impl Generate for Depths {
    fn object(&self, g: &mut Gen) -> usize {
        below(g, g.size() + 1)
    }

    fn morphism(&self, g: &mut Gen, &a: &usize, &b: &usize) -> Option<Depth> {
        let mut paths = |_| {
            let sources = [None].into_iter().chain((0..a).map(Some));
            let sources: Vec<Option<usize>> = sources.filter(|_| bool::arbitrary(g)).collect();
            sources.into_iter().map(|source| (source, cost(g, 5))).collect()
        };
        Some(Depth { inputs: a, outputs: (0..b).map(&mut paths).collect() })
    }

    /// It drops a path, or halves one.
    fn shrink(&self, f: &Depth) -> Vec<Depth> {
        let mut simpler: Vec<Depth> = Vec::new();
        for (output, paths) in f.outputs.iter().enumerate() {
            for path in 0..paths.len() {
                let (mut without, mut shorter) = (f.clone(), f.clone());
                without.outputs[output].remove(path);
                shorter.outputs[output][path].1 /= 2;
                simpler.extend([without, shorter].into_iter().filter(|other| other != f));
            }
        }
        simpler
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

    fn morphism_from(&self, g: &mut Gen, a: &Self::Object) -> Option<Self::Morphism> {
        let (first, second) = self.factors();
        first.morphism_from(g, &a.0).zip(second.morphism_from(g, &a.1))
    }

    fn shrink(&self, f: &Self::Morphism) -> Vec<Self::Morphism> {
        let (first, second) = self.factors();
        let firsts = first.shrink(&f.0).into_iter().map(|half| (half, f.1.clone()));
        firsts.chain(second.shrink(&f.1).into_iter().map(|half| (f.0.clone(), half))).collect()
    }

    fn remarks(&self) -> Vec<String> {
        [self.factors().0.remarks(), self.factors().1.remarks()].concat()
    }
}
