//! Random matrices for the law-testing kit.

use std::any::type_name;
use std::ops::{Div, Neg};

use category::kit::{Arbitrary, Gen, Generate, below};

use super::Matrices;
use crate::{Boolean, Matrix, Semiring};

/// What the kit is to draw.
#[derive(Clone, Debug)]
pub(super) struct Draws<T> {
    entries: Entries<T>,
    /// Division, if the matrices are to be stochastic.
    divide: Option<fn(T, T) -> T>,
}

#[derive(Clone, Debug)]
enum Entries<T> {
    /// Small sums of 1, which every semiring has, with their negatives if it is known to have them.
    SumsOfOne(Option<fn(T) -> T>),
    Samples(Vec<T>),
    Arbitrary(fn(&mut Gen) -> T),
}

impl<T> Draws<T> {
    pub(super) fn new() -> Self {
        Self { entries: Entries::SumsOfOne(None), divide: None }
    }
}

/// How often a row is drawn again if dividing it by its sum does not make it sum to 1.
const REDRAWS: usize = 4;

impl<T: Semiring> Matrices<T> {
    /// Makes the kit draw its entries from these, besides 0 and 1.
    ///
    /// Otherwise it knows only 0 and small sums of 1. Those commute in every semiring, so they say
    /// little about yours, and its report warns of that.
    #[must_use]
    pub fn with_entries(mut self, samples: impl IntoIterator<Item = T>) -> Self {
        let samples: Vec<T> = samples.into_iter().collect();
        if !samples.is_empty() {
            self.draws.entries = Entries::Samples(samples);
        }
        self
    }

    /// As [`with_entries`](Self::with_entries), with entries from [`Arbitrary`]. For the built-in
    /// numbers prefer a list: their arbitrary values overflow, or are not numbers at all.
    #[must_use]
    pub fn with_arbitrary_entries(mut self) -> Self
    where
        T: Arbitrary,
    {
        self.draws.entries = Entries::Arbitrary(T::arbitrary);
        self
    }

    /// Makes the kit draw only matrices whose rows sum to 1. These form a Markov category.
    ///
    /// It divides each row by its sum. Where that does not give 1, as with integers, the row is a
    /// single 1.
    #[must_use]
    pub fn stochastic(mut self) -> Self
    where
        T: Div<Output = T>,
    {
        self.draws.divide = Some(T::div);
        self
    }

    pub(super) fn with_signs(mut self) -> Self
    where
        T: Neg<Output = T>,
    {
        self.draws.entries = Entries::SumsOfOne(Some(T::neg));
        self
    }

    fn entry(&self, g: &mut Gen) -> T {
        match (&self.draws.entries, below(g, 6)) {
            (Entries::SumsOfOne(negate), die) => {
                // In a single byte, the products that the laws take of more than 2 would overflow.
                let more = if die == 5 && size_of::<T>() > 1 { below(g, 3) } else { 0 };
                let sum = (0..die / 2 + more).fold(T::zero(), |sum, _| sum + T::one());
                match negate {
                    Some(negate) if self.draws.divide.is_none() && below(g, 4) == 0 => negate(sum),
                    _ => sum,
                }
            }
            (_, 0) => T::zero(),
            (_, 1) => T::one(),
            (Entries::Samples(samples), _) => samples[below(g, samples.len())].clone(),
            (Entries::Arbitrary(draw), _) => draw(g),
        }
    }

    fn row(&self, g: &mut Gen, length: usize) -> Option<Vec<T>> {
        let mut row: Vec<T> = (0..length).map(|_| self.entry(g)).collect();
        let Some(divide) = self.draws.divide else { return Some(row) };
        let sum = row.iter().fold(T::zero(), |sum, entry| sum + entry.clone());
        if sum.is_zero() {
            return None;
        }
        row.iter_mut().for_each(|entry| *entry = divide(entry.clone(), sum.clone()));
        self.sums_to_one(&row).then_some(row)
    }
}

/// Dimensions go from 0 to 5. One matrix in eight is that of a function, which entries drawn one by
/// one would seldom make. For the entries see [`with_entries`](Matrices::with_entries).
impl<T: Semiring + PartialEq> Generate for Matrices<T> {
    fn object(&self, g: &mut Gen) -> usize {
        *g.choose(&[0, 0, 1, 1, 1, 2, 2, 2, 2, 2, 2, 3, 3, 3, 3, 4, 5]).unwrap_or(&1)
    }

    fn morphism(&self, g: &mut Gen, &a: &usize, &b: &usize) -> Option<Matrix<T>> {
        let draws = if b > 0 && below(g, 8) == 0 { 0 } else { REDRAWS };
        let mut row = |_| {
            (0..draws).find_map(|_| self.row(g, b)).or_else(|| {
                let one = below(g, b);
                (b > 0)
                    .then(|| (0..b).map(|j| if j == one { T::one() } else { T::zero() }).collect())
            })
        };
        let rows: Vec<Vec<T>> = (0..a).map(&mut row).collect::<Option<_>>()?;
        Matrix::from_fn(a, b, |i, j| rows[i][j].clone()).ok()
    }

    fn remarks(&self) -> Vec<String> {
        let mut remarks: Vec<String> = Vec::new();
        let is_all = type_name::<T>() == type_name::<Boolean>();
        if matches!(self.draws.entries, Entries::SumsOfOne(_)) && !is_all {
            remarks.push(
                "the entries were made from 0 and 1 alone, and such entries commute in every \
                 semiring: give your own with `with_entries` or `with_arbitrary_entries`"
                    .to_owned(),
            );
        }
        let two = T::one() + T::one();
        let half = self.draws.divide.filter(|_| !two.is_zero()).map(|divide| divide(T::one(), two));
        if half.is_some_and(|half| !self.sums_to_one([&half, &half])) {
            remarks.push(
                "the entries have no half, so the stochastic matrices drawn may all be functions"
                    .to_owned(),
            );
        }
        remarks
    }
}
