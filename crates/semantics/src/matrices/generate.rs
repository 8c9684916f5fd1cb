//! Random matrices for the law-testing kit.

use category::kit::{Arbitrary, Gen, Generate, below};

use super::Matrices;
use crate::{Matrix, Semiring};

/// What the kit is to draw.
#[derive(Clone, Debug)]
pub(super) struct Draws<T> {
    entries: Entries<T>,
    /// Division, if the matrices are to be stochastic.
    divide: Option<fn(T, T) -> T>,
}

#[derive(Clone, Debug)]
enum Entries<T> {
    /// 0, 1 and 1 + 1, which every semiring has.
    SumsOfOne,
    Samples(Vec<T>),
    Arbitrary(fn(&mut Gen) -> T),
}

impl<T> Draws<T> {
    pub(super) fn new() -> Self {
        Self { entries: Entries::SumsOfOne, divide: None }
    }
}

/// How often a row is drawn again if dividing it by its sum does not make it sum to 1.
const REDRAWS: usize = 4;

impl<T: Semiring> Matrices<T> {
    /// Makes the kit draw its entries from these, besides 0 and 1.
    ///
    /// Otherwise it knows only 0, 1 and 1 + 1. Those commute in every semiring, so they say little
    /// about yours.
    #[must_use]
    pub fn with_entries(mut self, samples: impl IntoIterator<Item = T>) -> Self {
        let samples: Vec<T> = samples.into_iter().collect();
        self.draws.entries =
            if samples.is_empty() { Entries::SumsOfOne } else { Entries::Samples(samples) };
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
        T: std::ops::Div<Output = T>,
    {
        self.draws.divide = Some(T::div);
        self
    }

    fn entry(&self, g: &mut Gen) -> T {
        match (&self.draws.entries, below(g, 6)) {
            (Entries::SumsOfOne, die) => (0..die / 2).fold(T::zero(), |sum, _| sum + T::one()),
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

/// Dimensions go from 0 to 4. One matrix in eight is that of a function, which entries drawn one by
/// one would seldom make. For the entries see [`with_entries`](Matrices::with_entries).
impl<T: Semiring + PartialEq> Generate for Matrices<T> {
    fn object(&self, g: &mut Gen) -> usize {
        *g.choose(&[0, 1, 1, 2, 2, 2, 2, 3, 3, 3, 4]).unwrap_or(&1)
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
}
