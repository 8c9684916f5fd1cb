//! The inputs on which two functions are compared.

use std::collections::HashSet;
use std::fmt::Debug;
use std::sync::Arc;

use category::Verdict;

#[derive(Clone, Debug)]
pub(crate) struct Points<V> {
    pub(crate) values: Arc<[V]>,
    /// Whether `values` are all that there are.
    is_complete: bool,
    pub(crate) most: usize,
}

/// SplitMix64.
pub(crate) fn next_random(state: &mut u64) -> u64 {
    *state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let x = (*state ^ (*state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let x = (x ^ (x >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    x ^ (x >> 31)
}

impl<V> Points<V> {
    pub(crate) fn new(values: impl IntoIterator<Item = V>, is_complete: bool) -> Self {
        Self { values: values.into_iter().collect(), is_complete, most: 1 << 16 }
    }

    /// Compares the `sides` on every tuple of values, or on `most` distinct ones if there are more.
    pub(crate) fn compare<T: PartialEq + Debug>(
        &self,
        arity: usize,
        sides: impl Fn(&[V]) -> (T, T),
    ) -> Verdict
    where
        V: Clone + Debug,
    {
        let base = self.values.len();
        let total = u32::try_from(arity).ok().and_then(|arity| base.checked_pow(arity));
        let tuple = |digits: Vec<usize>| -> Vec<V> {
            digits.into_iter().map(|d| self.values[d].clone()).collect()
        };
        let Some(total) = total.filter(|&total| total <= self.most) else {
            // Random tuples would miss "all true", which wide gates turn on.
            let mut state: u64 = 0;
            let constant = (0..base).map(|digit| vec![digit; arity]);
            let random = std::iter::repeat_with(|| {
                (0..arity).map(|_| (next_random(&mut state) % base as u64) as usize).collect()
            });
            let mut seen: HashSet<u64> = HashSet::new();
            let distinct = constant.chain(random).filter(|digits: &Vec<usize>| {
                seen.insert(
                    digits.iter().fold(0, |hash, &digit| next_random(&mut (hash ^ digit as u64))),
                )
            });
            return Verdict::sampled(distinct.take(self.most).map(tuple), |point| sides(point));
        };
        let digits = |mut number: usize| {
            let mut digits: Vec<usize> = vec![0; arity];
            for digit in digits.iter_mut().rev() {
                (number, *digit) = (number / base, number % base);
            }
            digits
        };
        match Verdict::sampled((0..total).map(digits).map(tuple), |point| sides(point)) {
            Verdict::Tested(_) if self.is_complete || arity == 0 => Verdict::Proved,
            verdict => verdict,
        }
    }
}
