//! Effects, and their Kleisli categories.

mod effectful;
#[cfg(feature = "quickcheck")]
mod generate;
mod kleisli;
mod reader;
mod weighted;
mod writer;

use std::fmt::Debug;

pub use effectful::Effectful;
pub use kleisli::Kleisli;
pub use reader::Reader;
pub use weighted::{Distribution, Nondeterministic, Weighted};
pub use writer::{Monoid, Writer};

use crate::Closure;

/// A computation that yields a tuple of values, and does something on the side: a monad.
///
/// [`Kleisli`] makes a category of it. That category is gs-monoidal if the monad laws hold and the
/// effect is *commutative*: two computations that do not read each other's values may run in either
/// order. With state, or a log whose order matters, the law `interchange` fails.
///
/// ```
/// use category::Verdict;
/// use semantics::{Effect, Kleisli, Next};
///
/// /// Values, and what they cost.
/// #[derive(Clone, Debug, PartialEq)]
/// struct Cost(Vec<u8>, u32);
///
/// impl Effect for Cost {
///     type Value = u8;
///     fn pure(values: Vec<u8>) -> Self {
///         Cost(values, 0)
///     }
///     fn bind(self, next: Next<Self>) -> Self {
///         let Cost(values, cost) = next(self.0);
///         Cost(values, self.1 + cost)
///     }
/// }
///
/// // The kit draws morphisms that do this, any number of times.
/// let costs = Kleisli::sampled(0..3, Verdict::exact).drawing([Cost(vec![], 1)]);
/// ```
///
/// # Laws
///
/// ```text
/// pure(x).bind(f) = f(x)        m.bind(pure) = m
/// m.bind(f).bind(g) = m.bind(|x| f(x).bind(g))
/// ```
#[doc(alias = "monad")]
pub trait Effect: Clone + Debug + Send + Sync + 'static {
    /// What one wire carries. For several sorts, make it an enum.
    type Value: Clone + PartialEq + Debug + Send + Sync + 'static;

    /// The computation that yields these values, and does nothing else.
    #[doc(alias("return", "unit"))]
    fn pure(values: Vec<Self::Value>) -> Self;

    /// This computation, and then the one that `next` gives for the values that it yields.
    #[must_use]
    #[doc(alias("and_then", "flat_map"))]
    fn bind(self, next: Next<Self>) -> Self;
}

/// The rest of a computation. Call it as `next(values)`, any number of times, now or later. Where a
/// function is wanted, as in `map`, pass `|values| next(values)`.
pub type Next<E> = Closure<Vec<<E as Effect>::Value>, E>;
