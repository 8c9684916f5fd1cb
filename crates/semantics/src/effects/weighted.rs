//! Weights, probabilities and nondeterminism.

use std::collections::BTreeMap;
use std::fmt::{self, Debug};

use category::Approximate;

use super::{Effect, Next};
use crate::{Boolean, Semiring};

/// Finitely many outcomes, each with a weight in a commutative [`Semiring`].
///
/// Weights multiply along a run, and add up over runs with one outcome. Unlike
/// [`Matrices`](crate::Matrices), this needs no list of a wire's values.
///
/// ```
/// use category::Verdict;
/// use semantics::{Distribution, Effect, Kleisli, Next};
///
/// let coin = Distribution::new([([0], 0.5), ([1], 0.5)]);
/// let second = coin.clone();
/// let sum = coin.clone().bind(Next::new(move |a: Vec<u8>| {
///     second.clone().bind(Next::new(move |b: Vec<u8>| Distribution::pure(vec![a[0] + b[0]])))
/// }));
/// assert_eq!(sum.weight(&[1]), 0.5);
/// let chance = Kleisli::sampled(0..2, |p, q| Verdict::within(1e-9, p, q)).drawing([coin]);
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Weighted<V, W>(BTreeMap<Vec<V>, W>);

/// A finite probability distribution. If the weights sum to less than 1, the rest is failure.
#[doc(alias = "probability")]
pub type Distribution<V, P = f64> = Weighted<V, P>;

/// A finite set of possible outcomes, which may be empty.
#[doc(alias("powerset", "choice"))]
pub type Nondeterministic<V> = Weighted<V, Boolean>;

impl<V: Ord, W: Semiring> Weighted<V, W> {
    /// These tuples with these weights. The weights of equal tuples add up.
    pub fn new(outcomes: impl IntoIterator<Item = (impl Into<Vec<V>>, W)>) -> Self {
        let mut sums: BTreeMap<Vec<V>, W> = BTreeMap::new();
        for (values, weight) in outcomes {
            let sum = sums.entry(values.into()).or_insert_with(W::zero);
            *sum = sum.clone() + weight;
        }
        sums.retain(|_, weight| !weight.is_zero());
        Self(sums)
    }

    /// These tuples, each with the weight 1.
    pub fn any_of(outcomes: impl IntoIterator<Item = impl Into<Vec<V>>>) -> Self {
        Self::new(outcomes.into_iter().map(|values| (values, W::one())))
    }

    /// No outcome at all.
    pub fn failure() -> Self {
        Self(BTreeMap::new())
    }

    /// The weight of this tuple.
    pub fn weight(&self, values: &[V]) -> W {
        self.0.get(values).cloned().unwrap_or_else(W::zero)
    }

    /// The tuples whose weight is not 0, in order, each with its weight.
    pub fn outcomes(&self) -> impl Iterator<Item = (&[V], &W)> {
        self.0.iter().map(|(values, weight)| (values.as_slice(), weight))
    }
}

impl<V, W> Effect for Weighted<V, W>
where
    V: Clone + Ord + Debug + Send + Sync + 'static,
    W: Semiring + Send + Sync + 'static,
{
    type Value = V;

    fn pure(values: Vec<V>) -> Self {
        Self::any_of([values])
    }

    fn bind(self, next: Next<Self>) -> Self {
        Self::new(self.0.into_iter().flat_map(|(values, first)| {
            next(values).0.into_iter().map(move |(values, then)| (values, first.clone() * then))
        }))
    }
}

impl<V: Ord, W: Semiring + Approximate> Approximate for Weighted<V, W> {
    fn is_within(&self, other: &Self, tolerance: f64) -> bool {
        let mut outcomes = self.0.keys().chain(other.0.keys());
        outcomes.all(|values| self.weight(values).is_within(&other.weight(values), tolerance))
    }
}

impl<V: Debug, W: Debug> Debug for Weighted<V, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
