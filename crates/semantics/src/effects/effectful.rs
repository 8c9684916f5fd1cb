//! The morphisms of a Kleisli category.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::{Effect, Next};
use crate::{Closure, Function, SemanticsError};

/// How deep compositions may nest. Beyond it they are flattened, to spare the stack. Below it they
/// keep the brackets that they were given, so that the kit can see a `bind` that is not associative.
const DEEPEST: usize = 16;

/// The first error of a call. An effect has no room for one, so it is kept on the side.
pub(super) type Trouble = Arc<OnceLock<SemanticsError>>;

type Body<E> = dyn Fn(Vec<<E as Effect>::Value>, &Trouble) -> E + Send + Sync;

/// A function from a tuple of values to a computation of one: a morphism of
/// [`Kleisli`](super::Kleisli).
///
/// A [`Function`] converts to one without effect. Cloning takes constant time.
#[derive(Clone)]
#[doc(alias = "Kleisli arrow")]
pub struct Effectful<E: Effect> {
    pub(super) inputs: usize,
    pub(super) outputs: usize,
    depth: usize,
    /// What it does, in order. There is at least one.
    stages: Arc<Vec<Stage<E>>>,
    /// Its values as text, if the kit drew it.
    pub(super) table: Option<Closure<(), String>>,
}

/// A function that is applied to the wires from `offset` on.
#[derive(Clone)]
struct Stage<E: Effect> {
    offset: usize,
    inputs: usize,
    outputs: usize,
    body: Arc<Body<E>>,
}

/// Whether there are as many values as `expected`. If not, that is the trouble.
pub(super) fn fits<V>(values: &[V], expected: usize, trouble: &Trouble) -> bool {
    SemanticsError::check_length(expected, values.len()).map_err(|e| trouble.set(e)).is_ok()
}

impl<E: Effect> Stage<E> {
    fn run(&self, values: Vec<E::Value>, width: usize, trouble: &Trouble) -> E {
        if !fits(&values, width, trouble) {
            return E::pure(values);
        }
        if self.inputs == width {
            return (self.body)(values, trouble);
        }
        let (start, end) = (self.offset, self.offset + self.inputs);
        (self.body)(values[start..end].to_vec(), trouble).bind(Next::new(move |results: Vec<_>| {
            E::pure([&values[..start], &results, &values[end..]].concat())
        }))
    }
}

impl<E: Effect> Effectful<E> {
    /// The morphism that a closure on an array computes. Each computation that it gives must yield
    /// `outputs` values: `Effectful::new(1, |[a, b]| Writer::new([a + b], 1))`.
    pub fn new<const INPUTS: usize>(
        outputs: usize,
        f: impl Fn([E::Value; INPUTS]) -> E + Send + Sync + 'static,
    ) -> Self {
        Self::from_slices(INPUTS, outputs, move |values| {
            f(std::array::from_fn(|position| values[position].clone()))
        })
    }

    /// As [`new`](Self::new), for a number of inputs that is known only at run time.
    pub fn from_slices(
        inputs: usize,
        outputs: usize,
        f: impl Fn(&[E::Value]) -> E + Send + Sync + 'static,
    ) -> Self {
        Self::stage(inputs, outputs, move |values, _| f(&values))
    }

    pub(super) fn stage(
        inputs: usize,
        outputs: usize,
        body: impl Fn(Vec<E::Value>, &Trouble) -> E + Send + Sync + 'static,
    ) -> Self {
        let stages = Arc::new(vec![Stage { offset: 0, inputs, outputs, body: Arc::new(body) }]);
        Self { inputs, outputs, depth: 0, stages, table: None }
    }

    /// The computation for these arguments.
    ///
    /// # Errors
    /// If the number of arguments is wrong, or that of the values that a closure yields. An effect
    /// that runs only later, such as a [`Reader`](super::Reader), shows the second fault only when
    /// morphisms are compared.
    #[doc(alias("apply", "evaluate"))]
    pub fn call(&self, arguments: &[E::Value]) -> Result<E, SemanticsError> {
        let trouble = Trouble::default();
        let computation = self.run(arguments.to_vec(), &trouble);
        drop(self.checked(&computation, &trouble));
        trouble.get().map_or(Ok(computation), |error| Err(error.clone()))
    }

    /// A copy of the computation that also counts what it yields. The original stays as it is,
    /// since one more `bind` could hide a fault in `bind`.
    pub(super) fn checked(&self, computation: &E, trouble: &Trouble) -> E {
        let (outputs, trouble) = (self.outputs, trouble.clone());
        computation.clone().bind(Next::new(move |values: Vec<_>| {
            fits(&values, outputs, &trouble);
            E::pure(values)
        }))
    }

    pub(super) fn run(&self, arguments: Vec<E::Value>, trouble: &Trouble) -> E {
        let (first, mut width) = (&self.stages[0], self.inputs);
        let mut computation = first.run(arguments, width, trouble);
        for pair in self.stages.windows(2) {
            width = (width - pair[0].inputs).saturating_add(pair[0].outputs);
            let (stage, trouble) = (pair[1].clone(), trouble.clone());
            computation =
                computation.bind(Next::new(move |values| stage.run(values, width, &trouble)));
        }
        computation
    }

    /// This morphism, and then `next` on the wires from `offset` on. The result has these ends.
    pub(super) fn followed_by(mut self, next: Self, offset: usize, ends: [usize; 2]) -> Self {
        let stages = Arc::make_mut(&mut self.stages);
        let mut depth = next.depth;
        if depth < DEEPEST && next.stages.len() > 1 {
            let (inputs, outputs) = (next.inputs, next.outputs);
            let body: Arc<Body<E>> = Arc::new(move |values, trouble| next.run(values, trouble));
            stages.push(Stage { offset, inputs, outputs, body });
            depth += 1;
        } else {
            let moved = |stage: &Stage<E>| Stage { offset: offset + stage.offset, ..stage.clone() };
            stages.extend(next.stages.iter().map(moved));
        }
        let [inputs, outputs] = ends;
        Self { inputs, outputs, depth: depth.max(self.depth), stages: self.stages, table: None }
    }
}

impl<E: Effect> From<Function<E::Value>> for Effectful<E> {
    fn from(f: Function<E::Value>) -> Self {
        Self::stage(f.0.inputs().len(), f.0.outputs().len(), move |values, trouble| {
            E::pure(f.call(&values).map_err(|error| trouble.set(error)).unwrap_or_default())
        })
    }
}

impl<E: Effect> fmt::Debug for Effectful<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.table {
            Some(table) => f.write_str(&table(())),
            None => write!(f, "Effectful({} → {})", self.inputs, self.outputs),
        }
    }
}
