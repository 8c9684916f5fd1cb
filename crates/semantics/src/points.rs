//! The inputs on which two functions are compared.

use std::collections::HashSet;
use std::fmt::Debug;
use std::sync::Arc;

use category::Verdict;

use crate::SemanticsError;

#[derive(Clone, Debug)]
pub(crate) struct Points<V> {
    pub(crate) values: Arc<[V]>,
    /// Whether `values` are all that there are.
    is_complete: bool,
    pub(crate) most: usize,
    pub(crate) tolerance: Option<(f64, IsWithin<V>)>,
}

type IsWithin<V> = fn(&V, &V, f64) -> bool;

/// What a partial function gives at one point.
type Answer<V> = Result<Option<Vec<V>>, SemanticsError>;

/// SplitMix64.
pub(crate) fn next_random(state: &mut u64) -> u64 {
    *state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let x = (*state ^ (*state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let x = (x ^ (x >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    x ^ (x >> 31)
}

impl<V> Points<V> {
    pub(crate) fn new(values: impl IntoIterator<Item = V>, is_complete: bool) -> Self {
        Self { values: values.into_iter().collect(), is_complete, most: 1 << 16, tolerance: None }
    }

    /// How many tuples there are, if that fits.
    pub(crate) fn count(&self, arity: usize) -> Option<usize> {
        self.values.len().checked_pow(u32::try_from(arity).ok()?)
    }
}

impl<V: Clone + Debug> Points<V> {
    /// The tuple with this number, below their count.
    pub(crate) fn tuple(&self, arity: usize, mut number: usize) -> Vec<V> {
        let mut next = |_| {
            let digit = number % self.values.len();
            number /= self.values.len();
            self.values[digit].clone()
        };
        let mut tuple: Vec<V> = (0..arity).map(&mut next).collect();
        tuple.reverse();
        tuple
    }

    /// Whether two functions agree at one point. An error agrees with nothing, so that two faulty
    /// closures prove no rule.
    pub(crate) fn compare_answers(&self, ours: Answer<V>, theirs: Answer<V>) -> Verdict
    where
        V: PartialEq,
    {
        let agree = |(a, b): (&V, &V)| match self.tolerance {
            Some((tolerance, is_within)) => is_within(a, b, tolerance),
            None => a == b || Verdict::exact(a, b).holds(),
        };
        let holds = match (&ours, &theirs) {
            (Ok(Some(ours)), Ok(Some(theirs))) => ours.iter().zip(theirs).all(agree),
            (ours, theirs) => matches!((ours, theirs), (Ok(None), Ok(None))),
        };
        if holds {
            return if self.tolerance.is_some() { Verdict::Tested(1) } else { Verdict::Proved };
        }
        let [ours, theirs] = [ours, theirs].map(|answer| match answer {
            Ok(Some(values)) => format!("{values:?}"),
            Ok(None) => "undefined".to_owned(),
            Err(error) => format!("an error ({error})"),
        });
        Verdict::exactly_if(false, &format_args!("{ours}"), &format_args!("{theirs}"))
    }

    /// Every tuple of values, or `most` distinct ones if there are more.
    fn tuples(&self, arity: usize, most: usize) -> impl Iterator<Item = Vec<V>> {
        let base = self.values.len();
        let total = self.count(arity).filter(|&total| total <= most);
        // Random tuples would miss "all true", which wide gates turn on.
        let mut state: u64 = 0;
        let constant = (0..base).map(move |digit| vec![digit; arity]);
        let random = std::iter::repeat_with(move || {
            (0..arity).map(|_| (next_random(&mut state) % base as u64) as usize).collect()
        });
        let mut seen: HashSet<u64> = HashSet::new();
        let distinct = constant.chain(random).filter(move |digits: &Vec<usize>| {
            seen.insert(
                digits.iter().fold(0, |hash, &digit| next_random(&mut (hash ^ digit as u64))),
            )
        });
        let some = distinct.take(if total.is_some() { 0 } else { most });
        let some = some.map(|digits| digits.into_iter().map(|d| self.values[d].clone()).collect());
        (0..total.unwrap_or(0)).map(move |number| self.tuple(arity, number)).chain(some)
    }

    /// Some of the tuples that [`judge`](Self::judge) tries, for a fingerprint.
    pub(crate) fn few(&self, arity: usize) -> impl Iterator<Item = Vec<V>> {
        self.tuples(arity, self.most.min(64 + self.values.len()))
    }

    /// The verdict on all the tuples that it may try.
    pub(crate) fn judge(&self, arity: usize, verdict: impl Fn(&[V]) -> Verdict) -> Verdict {
        let tries_all = self.count(arity).is_some_and(|total| total <= self.most);
        let mut is_proof = tries_all && (self.is_complete || arity == 0);
        let all = Verdict::on_each(self.tuples(arity, self.most), |point| {
            let verdict = verdict(point);
            is_proof &= verdict == Verdict::Proved;
            verdict
        });
        if is_proof { Verdict::Proved } else { all }
    }
}
