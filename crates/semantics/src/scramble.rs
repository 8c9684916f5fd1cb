//! Random functions on a user's values, of which we know only some samples.

use std::fmt::Debug;
use std::sync::Arc;

use category::kit::{Gen, below};

use crate::Closure;
use crate::points::{Points, next_random};

/// How many rows of a function's table a counterexample shows.
const ROWS: usize = 9;

/// A number of wires, up to `g.size()`. Most are below three, since the time to compare two
/// functions can be exponential in it.
pub(crate) fn width(g: &mut Gen) -> usize {
    let bound = if below(g, 3) == 0 { g.size() + 1 } else { 3 };
    below(g, bound)
}

/// A function that hashes some of its arguments. Each result is a sample value, or an argument.
pub(crate) struct Scramble<V> {
    values: Arc<[V]>,
    seed: u64,
    is_read: Vec<bool>,
    /// For each result, the argument that it copies, if any.
    copies: Vec<Option<usize>>,
}

impl<V: Clone + PartialEq + Debug> Scramble<V> {
    pub(crate) fn draw(
        points: &Points<V>,
        g: &mut Gen,
        [inputs, outputs]: [usize; 2],
    ) -> Option<Self> {
        let (values, seed) = (points.values.clone(), below(g, usize::MAX) as u64);
        // By chance alone, no function on many values would ignore or pass on an argument.
        let copies_in_4: usize = *g.choose(&[0, 0, 2, 4, 4])?;
        let is_sparse = copies_in_4 > 0;
        let is_read = (0..inputs).map(|_| !is_sparse || below(g, 2) == 0).collect();
        let mut copy = |_| (inputs > 0 && below(g, 4) < copies_in_4).then(|| below(g, inputs));
        let copies = (0..outputs).map(&mut copy).collect();
        (outputs == 0 || !values.is_empty()).then_some(Self { values, seed, is_read, copies })
    }

    /// The hash of the arguments that it reads.
    pub(crate) fn start(&self, arguments: &[V]) -> u64 {
        let read = arguments.iter().zip(&self.is_read).filter(|(_, is_read)| **is_read);
        self.absorb(self.seed, read.map(|(argument, _)| argument))
    }

    /// The hash of `state` and some more values.
    pub(crate) fn absorb<'a>(&self, state: u64, values: impl IntoIterator<Item = &'a V>) -> u64
    where
        V: 'a,
    {
        let mix = |state: u64, number: u64| next_random(&mut (state ^ number));
        values.into_iter().fold(state, |state, value| {
            match self.values.iter().position(|sample| sample == value) {
                Some(position) => mix(state, position as u64),
                None => format!("{value:?}").bytes().map(u64::from).fold(state, mix),
            }
        })
    }

    pub(crate) fn results(&self, arguments: &[V], mut state: u64) -> Vec<V> {
        let result = |copy: &Option<usize>| match *copy {
            Some(position) => &arguments[position],
            None => &self.values[(next_random(&mut state) % self.values.len() as u64) as usize],
        };
        self.copies.iter().map(result).cloned().collect()
    }
}

/// The first rows of a function's table, written when they are asked for.
pub(crate) fn table<V: Clone + Debug + Send + Sync + 'static>(
    points: &Points<V>,
    inputs: usize,
    value: impl Fn(&[V]) -> String + Send + Sync + 'static,
) -> Closure<(), String> {
    let points = points.clone();
    Closure::new(move |()| {
        let total = points.count(inputs).unwrap_or(usize::MAX);
        let rows = (0..total.min(ROWS)).map(|number| points.tuple(inputs, number));
        let rows = rows.map(|point| format!("{point:?} ↦ {}", value(&point)));
        let rows: Vec<String> = rows.chain((total > ROWS).then(|| "…".to_owned())).collect();
        format!("{{{}}}", rows.join(", "))
    })
}

impl<V> Points<V> {
    /// What a report should say about too few samples.
    pub(crate) fn remark(&self) -> Option<String> {
        let text = "with fewer than two sample values, no test can tell one wire from another";
        (self.values.len() < 2).then(|| text.to_owned())
    }
}
