//! Random morphisms of a Kleisli category.

use std::sync::Arc;

use category::kit::{Gen, Generate, below};

use super::effectful::Trouble;
use super::{Effect, Effectful, Kleisli, Next};
use crate::points::next_random;
use crate::scramble::{Scramble, table, width};

/// A random morphism: some effects in a row, and then values. Each choice depends on the arguments,
/// and on all that the earlier effects yielded.
struct Script<E: Effect> {
    effects: Arc<[E]>,
    scramble: Scramble<E::Value>,
}

impl<E: Effect> Script<E> {
    fn play(self: Arc<Self>, arguments: Vec<E::Value>, mut state: u64, steps: usize) -> E {
        if steps == 0 {
            return E::pure(self.scramble.results(&arguments, state));
        }
        let choice = next_random(&mut state) as usize % (self.effects.len() + 1);
        match self.effects.get(choice).cloned() {
            None => self.play(arguments, state, steps - 1),
            Some(effect) => effect.bind(Next::new(move |values: Vec<_>| {
                let state = self.scramble.absorb(state, &values);
                self.clone().play(arguments.clone(), state, steps - 1)
            })),
        }
    }
}

impl<E: Effect> Kleisli<E> {
    /// One of the effects just as it is, if it fits. Every other morphism has been through `bind`,
    /// which would hide a `bind` that always loses something.
    fn bare(&self, g: &mut Gen, inputs: usize, outputs: usize) -> Option<Effectful<E>> {
        let (effect, trouble) = (g.choose(&self.effects)?.clone(), Trouble::default());
        let f = Effectful::from_slices(inputs, outputs, {
            let effect = effect.clone();
            move |_| effect.clone()
        });
        let checked = f.checked(&effect, &trouble);
        _ = (self.equality)(&checked, &checked);
        trouble.get().is_none().then_some(f)
    }
}

/// Up to three of the effects given to [`Kleisli::drawing`] in a row, and then any sample values or
/// copies of arguments.
impl<E: Effect> Generate for Kleisli<E> {
    fn object(&self, g: &mut Gen) -> usize {
        width(g)
    }

    fn morphism(&self, g: &mut Gen, &a: &usize, &b: &usize) -> Option<Effectful<E>> {
        if self.effects.is_empty() {
            return None;
        }
        let bare = (below(g, 3) == 0).then(|| self.bare(g, a, b)).flatten();
        let mut f = bare.or_else(|| {
            let scramble = Scramble::draw(&self.points, g, [a, b])?;
            let script = Arc::new(Script { effects: self.effects.clone(), scramble });
            let steps = *g.choose(&[1, 1, 1, 2, 2, 3])?;
            Some(Effectful::from_slices(a, b, move |arguments| {
                script.clone().play(arguments.to_vec(), script.scramble.start(arguments), steps)
            }))
        })?;
        let plain = f.clone();
        f.table = Some(table(&self.points, a, move |point| {
            format!("{:?}", plain.run(point.to_vec(), &Trouble::default()))
        }));
        Some(f)
    }

    fn remarks(&self) -> Vec<String> {
        let none = "no morphism was drawn: give `Kleisli::drawing` some computations with effects";
        let none = self.effects.is_empty().then(|| none.to_owned());
        none.into_iter().chain(self.points.remark()).collect()
    }
}
