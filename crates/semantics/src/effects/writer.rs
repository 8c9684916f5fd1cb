//! Writing to a log.

use std::collections::BTreeSet;
use std::fmt::Debug;

use super::{Effect, Next};

/// What a [`Writer`] logs. `combine` must be associative, with the [`Default`] as its unit.
///
/// Numbers add, sets unite, and strings and vectors append. Appending does not commute.
pub trait Monoid: Default {
    /// `self`, and then `later`.
    #[must_use]
    fn combine(self, later: Self) -> Self;
}

macro_rules! monoids {
    ($($doc:literal $($number:ty)+: $add:expr;)+) => {$($(
        #[doc = $doc]
        impl Monoid for $number {
            fn combine(self, later: Self) -> Self {
                $add(self, later)
            }
        }
    )+)+};
}

monoids! {
    "Sums stop at the largest value." u8 u16 u32 u64 usize: Self::saturating_add;
    "Sums wrap around." i8 i16 i32 i64 isize: Self::wrapping_add;
    "Sums are rounded." f32 f64: std::ops::Add::add;
}

impl Monoid for String {
    fn combine(self, later: Self) -> Self {
        self + &later
    }
}

impl<T> Monoid for Vec<T> {
    fn combine(mut self, later: Self) -> Self {
        self.extend(later);
        self
    }
}

impl<T: Ord> Monoid for BTreeSet<T> {
    fn combine(mut self, later: Self) -> Self {
        self.extend(later);
        self
    }
}

/// Values with a log, such as a cost. Its category is gs-monoidal only if the log commutes.
///
/// ```
/// use category::Verdict;
/// use semantics::{Effectful, Kleisli, Writer};
///
/// let add = Effectful::new(1, |[a, b]: [i64; 2]| Writer::new([a + b], 1_u32));
/// assert_eq!(add.call(&[2, 3])?, Writer::new([5], 1));
/// let costs = Kleisli::sampled(0..3, Verdict::exact).drawing([Writer::new([], 1_u32)]);
/// # Ok::<(), semantics::SemanticsError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Writer<V, W>(Vec<V>, W);

impl<V, W> Writer<V, W> {
    /// Yields these values, and writes `log`.
    pub fn new(values: impl Into<Vec<V>>, log: W) -> Self {
        Self(values.into(), log)
    }

    /// What it yields.
    pub fn values(&self) -> &[V] {
        &self.0
    }

    /// What it writes.
    pub fn log(&self) -> &W {
        &self.1
    }
}

impl<V, W> Effect for Writer<V, W>
where
    V: Clone + PartialEq + Debug + Send + Sync + 'static,
    W: Monoid + Clone + Debug + Send + Sync + 'static,
{
    type Value = V;

    fn pure(values: Vec<V>) -> Self {
        Self(values, W::default())
    }

    fn bind(self, next: Next<Self>) -> Self {
        let Self(values, later) = next(self.0);
        Self(values, self.1.combine(later))
    }
}

/// The values must be equal, and the logs close.
impl<V: PartialEq, W: category::Approximate> category::Approximate for Writer<V, W> {
    fn is_within(&self, other: &Self, tolerance: f64) -> bool {
        self.0 == other.0 && self.1.is_within(&other.1, tolerance)
    }
}
