//! The Kleisli category of an effect.

use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use category::{
    Category, Fingerprint, GsMonoidal, Mismatch, MorphismEq, MorphismOrder, MorphismResult,
    Program, StrictMonoidal, Symmetric, Verdict,
};

use super::effectful::{Trouble, fits};
use super::{Effect, Effectful, Next};
use crate::SemanticsError;
use crate::code::Strands;
use crate::orders::if_parallel;
use crate::points::Points;

type Relation<E> = Arc<dyn Fn(&E, &E) -> Verdict + Send + Sync>;
type Digest<E> = Arc<dyn Fn(&E, &mut DefaultHasher) + Send + Sync>;

/// Functions with an [`Effect`]. The object `n` is the set of `n`-tuples of values.
///
/// `f ⊗ g` runs `f` and then `g`. Two morphisms are compared by the computations that they give on
/// tuples of sample values. Interpreting a graph binds twice for each edge, over the tuple of
/// wires that are alive, so an effect that merges equal tuples does not blow up on a long chain.
///
/// ```
/// use category::Verdict;
/// use semantics::{Effectful, Kleisli, Nondeterministic};
/// use termgraph::{Interpretation, Symbol, TermGraph};
///
/// let pick = || TermGraph::generator(Symbol::new("pick", (0, 1)));
/// let choices = Interpretation::new(Kleisli::exhaustive([0, 1], Verdict::exact), |_| 1, |_| {
///     Some(Effectful::new(1, |[]| Nondeterministic::any_of([[0], [1]])))
/// });
/// let copied = choices.interpret(&(pick() >> TermGraph::duplicator(1)))?;
/// assert_eq!(copied.call(&[])?, Nondeterministic::any_of([[0, 0], [1, 1]]));
/// assert_eq!(choices.interpret(&(pick() * pick()))?.call(&[])?.outcomes().count(), 4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Kleisli<E: Effect> {
    pub(super) points: Points<E::Value>,
    pub(super) equality: Relation<E>,
    order: Relation<E>,
    digest: Option<Digest<E>>,
    pub(super) effects: Arc<[E]>,
}

impl<E: Effect> Kleisli<E> {
    /// Morphisms are compared on tuples of these values, and computations by `compare`, which is
    /// often [`Verdict::exact`]. A comparison is never a proof, except without inputs.
    pub fn sampled(
        values: impl IntoIterator<Item = E::Value>,
        compare: impl Fn(&E, &E) -> Verdict + Send + Sync + 'static,
    ) -> Self {
        Self::new(Points::new(values, false), Arc::new(compare))
    }

    /// As [`sampled`](Self::sampled), where these are *all* the values. A comparison is a proof if
    /// it can try every tuple, and `compare` proves each case.
    pub fn exhaustive(
        values: impl IntoIterator<Item = E::Value>,
        compare: impl Fn(&E, &E) -> Verdict + Send + Sync + 'static,
    ) -> Self {
        Self::new(Points::new(values, true), Arc::new(compare))
    }

    fn new(mut points: Points<E::Value>, equality: Relation<E>) -> Self {
        points.most = 256;
        Self { points, order: equality.clone(), equality, digest: None, effects: Arc::new([]) }
    }

    /// Gives the kit the computations to build random morphisms from: one or more for each thing
    /// that the effect can do. Each may yield any number of values, on which the rest of the
    /// morphism then depends. Without any, the kit reaches no law about morphisms.
    #[must_use]
    pub fn drawing(self, effects: impl IntoIterator<Item = E>) -> Self {
        Self { effects: effects.into_iter().collect(), ..self }
    }

    /// Sets the [order](MorphismOrder): `f ⊑ g` if `refined_by(f(x), g(x))` for each `x`. The
    /// default is equality.
    #[must_use]
    pub fn ordered_by(
        self,
        refined_by: impl Fn(&E, &E) -> Verdict + Send + Sync + 'static,
    ) -> Self {
        Self { order: Arc::new(refined_by), ..self }
    }

    /// Sets the [`Fingerprint`]: `key` must hash alike for computations that compare as equal. The
    /// default tells none apart, so a search for equations compares all pairs.
    #[must_use]
    pub fn fingerprinted_by<K: Hash>(self, key: impl Fn(&E) -> K + Send + Sync + 'static) -> Self {
        Self { digest: Some(Arc::new(move |effect, hasher| key(effect).hash(hasher))), ..self }
    }

    /// Sets how many tuples a comparison tries at most. The default is 256.
    #[must_use]
    pub fn with_limit(mut self, tuples: usize) -> Self {
        self.points.most = tuples;
        self
    }

    fn wires(inputs: usize, outputs: impl Iterator<Item = usize>) -> MorphismResult<Self> {
        SemanticsError::check_width(inputs)?;
        let outputs: Vec<usize> = outputs.collect();
        Ok(Effectful::from_slices(inputs, outputs.len(), move |values| {
            E::pure(pick(values, &outputs))
        }))
    }

    fn relate(&self, f: &Effectful<E>, g: &Effectful<E>, relation: &Relation<E>) -> Verdict {
        let at = |point: &[E::Value]| {
            let troubles = [Trouble::default(), Trouble::default()];
            let ours = f.run(point.to_vec(), &troubles[0]);
            let theirs = g.run(point.to_vec(), &troubles[1]);
            let verdict = relation(&ours, &theirs);
            // Comparing is the one way to make an effect run that waits to be asked.
            _ = relation(&f.checked(&ours, &troubles[0]), &g.checked(&theirs, &troubles[1]));
            if troubles.iter().all(|trouble| trouble.get().is_none()) {
                return verdict;
            }
            let [ours, theirs] =
                [(ours, &troubles[0]), (theirs, &troubles[1])].map(|(side, trouble)| {
                    trouble.get().map_or(format!("{side:?}"), |error| format!("an error ({error})"))
                });
            Verdict::exactly_if(false, &format_args!("{ours}"), &format_args!("{theirs}"))
        };
        if_parallel(self, f, g, || self.points.judge(f.inputs, at))
    }
}

fn pick<V: Clone>(values: &[V], positions: &[usize]) -> Vec<V> {
    positions.iter().map(|&position| values[position].clone()).collect()
}

impl<E: Effect> Category for Kleisli<E> {
    type Object = usize;
    type Morphism = Effectful<E>;
    type Error = SemanticsError;

    fn source(&self, f: &Effectful<E>) -> usize {
        f.inputs
    }

    fn target(&self, f: &Effectful<E>) -> usize {
        f.outputs
    }

    fn identity(&self, &a: &usize) -> MorphismResult<Self> {
        Self::wires(a, 0..a)
    }

    fn compose(&self, f: Effectful<E>, g: Effectful<E>) -> MorphismResult<Self> {
        Mismatch::check(self, &f, &g)?;
        let ends = [f.inputs, g.outputs];
        Ok(f.followed_by(g, 0, ends))
    }
}

impl<E: Effect> StrictMonoidal for Kleisli<E> {
    fn unit(&self) -> usize {
        0
    }

    fn tensor_objects(&self, a: &usize, b: &usize) -> usize {
        a.saturating_add(*b)
    }

    fn tensor(&self, f: Effectful<E>, g: Effectful<E>) -> MorphismResult<Self> {
        let inputs = SemanticsError::check_width(f.inputs.saturating_add(g.inputs))?;
        let outputs = SemanticsError::check_width(f.outputs.saturating_add(g.outputs))?;
        let offset = f.outputs;
        Ok(f.followed_by(g, offset, [inputs, outputs]))
    }
}

impl<E: Effect> Symmetric for Kleisli<E> {
    fn exchange(&self, &a: &usize, &b: &usize) -> MorphismResult<Self> {
        let both = a.saturating_add(b);
        Self::wires(both, (a..both).chain(0..a))
    }
}

impl<E: Effect> GsMonoidal for Kleisli<E> {
    fn duplicator(&self, &a: &usize) -> MorphismResult<Self> {
        Self::wires(a, (0..a).chain(0..a))
    }

    fn terminator(&self, &a: &usize) -> MorphismResult<Self> {
        Self::wires(a, 0..0)
    }

    fn run(&self, program: &Program<Self>) -> MorphismResult<Self> {
        let strands = Strands::new(program)?;
        // The strands in the tuple, and the place there of each strand that is alive.
        let mut alive: Vec<usize> = strands.of(program.inputs()).collect();
        let mut places: Vec<Option<usize>> = alive.iter().copied().map(Some).collect();
        let places_of = |places: &[Option<usize>], wires: &[usize]| -> Vec<usize> {
            strands.of_each(wires).filter_map(|strand| places[strand]).collect()
        };
        let mut whole = self.identity(&alive.len())?;
        for layer in program.layers() {
            let (before, arguments) = (alive.len(), places_of(&places, layer.arguments()));
            for strand in strands.of(layer.results()) {
                places.push(Some(alive.len()));
                alive.push(strand);
            }
            let wires = layer.arguments().iter().copied().chain(layer.results());
            let ending: Vec<usize> = wires.filter(|&wire| !layer.keeps(wire)).collect();
            let mut dropped: Vec<usize> = Vec::new();
            for strand in strands.of_each(&ending) {
                let Some(place) = places[strand].take() else { continue };
                alive.swap_remove(place);
                if let Some(&moved) = alive.get(place) {
                    places[moved] = Some(place);
                }
                dropped.push(place);
            }
            let step = apply(layer.morphism().clone(), arguments, dropped, [before, alive.len()]);
            whole = self.compose(whole, step)?;
        }
        let outputs = places_of(&places, program.outputs());
        self.compose(whole, Self::wires(alive.len(), outputs.into_iter())?)
    }
}

/// Appends the results of `f` on the `arguments` to the tuple, and takes out the `dropped` places.
fn apply<E: Effect>(
    f: Effectful<E>,
    arguments: Vec<usize>,
    dropped: Vec<usize>,
    [before, after]: [usize; 2],
) -> Effectful<E> {
    let dropped: Arc<[usize]> = dropped.into();
    Effectful::stage(before, after, move |values, trouble| {
        let computation = f.run(pick(&values, &arguments), trouble);
        let (outputs, dropped, trouble) = (f.outputs, dropped.clone(), trouble.clone());
        computation.bind(Next::new(move |results: Vec<_>| {
            let mut values = [&values[..], &results].concat();
            if fits(&results, outputs, &trouble) {
                dropped.iter().for_each(|&place| _ = values.swap_remove(place));
            }
            E::pure(values)
        }))
    })
}

impl<E: Effect> MorphismEq for Kleisli<E> {
    fn compare(&self, f: &Effectful<E>, g: &Effectful<E>) -> Verdict {
        self.relate(f, g, &self.equality)
    }
}

impl<E: Effect> Fingerprint for Kleisli<E> {
    fn fingerprint(&self, f: &Effectful<E>) -> impl Hash {
        let mut hasher = DefaultHasher::new();
        if let Some(digest) = &self.digest {
            for point in self.points.few(f.inputs) {
                digest(&f.run(point, &Trouble::default()), &mut hasher);
            }
        }
        hasher.finish()
    }
}

impl<E: Effect> MorphismOrder for Kleisli<E> {
    fn refined_by(&self, f: &Effectful<E>, g: &Effectful<E>) -> Verdict {
        self.relate(f, g, &self.order)
    }
}

impl<E: Effect> fmt::Debug for Kleisli<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Kleisli")
            .field("values", &self.points.values)
            .field("effects", &self.effects)
            .finish_non_exhaustive()
    }
}
