//! Equality of morphisms, and how sure a comparison is.

use std::fmt::{self, Debug, Display};

use crate::{Approximate, Category};

/// A test for equality of morphisms.
///
/// It is apart from [`PartialEq`] because it may need the category's data, and may be unsure:
/// functions are compared on sample points, and floats within a tolerance.
///
/// # Laws
///
/// ```text
/// f = f
/// f = g  ⇒  g = f
/// ```
pub trait MorphismEq: Category {
    /// Compares two morphisms. [`Verdict::exact`], [`Verdict::sampled`] and [`Verdict::within`]
    /// cover most categories.
    fn compare(&self, f: &Self::Morphism, g: &Self::Morphism) -> Verdict;

    /// Whether `f` and `g` have the same ends, and the comparison [holds](Verdict::holds).
    fn equal(&self, f: &Self::Morphism, g: &Self::Morphism) -> bool {
        self.source(f) == self.source(g)
            && self.target(f) == self.target(g)
            && self.compare(f, g).holds()
    }
}

/// Whether an equation holds, and on what evidence.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[must_use]
#[non_exhaustive]
pub enum Verdict {
    /// It holds: the comparison was exact, or tried every input.
    Proved,
    /// It held on this many inputs, which proves nothing about the others.
    Tested(usize),
    /// It fails.
    Refuted(Counterexample),
}

/// Where two morphisms differ, as text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Counterexample {
    claim: Option<String>,
    input: Option<String>,
    left: String,
    right: String,
}

impl Verdict {
    /// Proved if `left == right`, and refuted otherwise. Values with a NaN in them, which `==`
    /// holds different even from themselves, are equal if they print alike.
    pub fn exact<T: PartialEq + Debug + ?Sized>(left: &T, right: &T) -> Self {
        #[expect(clippy::eq_op, reason = "this is how a generic value shows that it holds a NaN")]
        let is_same_nan = || {
            left != left && right != right && {
                let text = format!("{left:?}");
                text.contains("NaN") && text == format!("{right:?}")
            }
        };
        Self::exactly_if(left == right || is_same_nan(), &left, &right)
    }

    /// Proved if a claim about the two sides `holds`, such as `left <= right`, and else refuted.
    pub fn exactly_if(holds: bool, left: &dyn Debug, right: &dyn Debug) -> Self {
        if holds {
            return Self::Proved;
        }
        let (left, right) = (format!("{left:?}"), format!("{right:?}"));
        Self::Refuted(Counterexample { claim: None, input: None, left, right })
    }

    /// Tested, never proved, if the floats in the two sides differ by at most `tolerance`.
    ///
    /// ```
    /// use category::Verdict;
    ///
    /// assert_eq!(Verdict::within(1e-9, &[0.1 + 0.2, 1.0], &[0.3, 1.0]), Verdict::Tested(1));
    /// assert!(!Verdict::within(1e-9, &0.3, &0.31).holds());
    /// ```
    pub fn within<T: Approximate + Debug + ?Sized>(tolerance: f64, left: &T, right: &T) -> Self {
        Self::exactly_if(left.is_within(right, tolerance), &left, &right).and(Self::Tested(1))
    }

    /// Refuted at the first input where the two `sides` differ, and otherwise tested, never proved.
    ///
    /// ```
    /// use category::Verdict;
    ///
    /// assert_eq!(Verdict::sampled(0..10, |x| (x + x, 2 * x)), Verdict::Tested(10));
    /// let verdict = Verdict::sampled(0..10, |x| (x + x, x * x));
    /// assert_eq!(verdict.to_string(), "refuted at 1: the left side is 2, the right side 1");
    /// ```
    pub fn sampled<I: Debug, T: PartialEq + Debug>(
        inputs: impl IntoIterator<Item = I>,
        mut sides: impl FnMut(&I) -> (T, T),
    ) -> Self {
        Self::on_each(inputs, |input| {
            let (left, right) = sides(input);
            Self::exact(&left, &right)
        })
    }

    /// Refuted at the first input whose `verdict` is, and otherwise tested on those where it holds.
    ///
    /// ```
    /// use category::Verdict;
    ///
    /// let root_of_square = |x: &f64| Verdict::within(1e-9, &(x * x).sqrt(), x);
    /// assert_eq!(Verdict::on_each([0.1, 2.5], root_of_square), Verdict::Tested(2));
    /// let verdict = Verdict::on_each([0.1, -2.0], root_of_square);
    /// assert_eq!(verdict.to_string(), "refuted at -2.0: the left side is 2.0, the right side -2.0");
    /// ```
    pub fn on_each<I: Debug>(
        inputs: impl IntoIterator<Item = I>,
        mut verdict: impl FnMut(&I) -> Self,
    ) -> Self {
        let mut count: usize = 0;
        for input in inputs {
            match verdict(&input) {
                Self::Refuted(mut found) => {
                    let inner = found.input.map(|inner| format!(", {inner}")).unwrap_or_default();
                    found.input = Some(format!("{input:?}{inner}"));
                    return Self::Refuted(found);
                }
                verdict => count += usize::from(verdict.holds()),
            }
        }
        Self::Tested(count)
    }

    /// Refuted, since the two sides have these values at `input`.
    pub fn refuted_at(input: &dyn Debug, left: &dyn Debug, right: &dyn Debug) -> Self {
        let (left, right) = (format!("{left:?}"), format!("{right:?}"));
        Self::Refuted(Counterexample {
            claim: None,
            input: Some(format!("{input:?}")),
            left,
            right,
        })
    }

    /// The same verdict. If it is a refutation, it now says which of several claims fails.
    pub fn about(mut self, claim: impl Into<String>) -> Self {
        if let Self::Refuted(counterexample) = &mut self {
            counterexample.claim = Some(claim.into());
        }
        self
    }

    /// Whether it is proved, or tested on at least one input.
    pub fn holds(&self) -> bool {
        matches!(self, Self::Proved | Self::Tested(1..))
    }

    /// The verdict on two equations together: the weaker one.
    pub fn and(self, other: Self) -> Self {
        match (self, other) {
            (refuted @ Self::Refuted(_), _) | (_, refuted @ Self::Refuted(_)) => refuted,
            (Self::Tested(a), Self::Tested(b)) => Self::Tested(a.min(b)),
            (Self::Proved, weaker) | (weaker, Self::Proved) => weaker,
        }
    }
}

impl Counterexample {
    /// Which claim fails, if the verdict is [about](Verdict::about) several.
    pub fn claim(&self) -> Option<&str> {
        self.claim.as_deref()
    }

    /// The input at which the sides differ, unless they were compared as wholes.
    pub fn input(&self) -> Option<&str> {
        self.input.as_deref()
    }

    /// The value of the left side.
    pub fn left(&self) -> &str {
        &self.left
    }

    /// The value of the right side.
    pub fn right(&self) -> &str {
        &self.right
    }
}

impl Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Proved => write!(f, "proved"),
            Self::Tested(0) => write!(f, "not tested"),
            Self::Tested(1) => write!(f, "tested on 1 input"),
            Self::Tested(count) => write!(f, "tested on {count} inputs"),
            Self::Refuted(Counterexample { claim, input, left, right }) => {
                let claim = claim.as_ref().map(|claim| format!(" ({claim})")).unwrap_or_default();
                let place = input.as_ref().map(|input| format!(" at {input}")).unwrap_or_default();
                write!(f, "refuted{place}{claim}: the left side is {left}, the right side {right}")
            }
        }
    }
}
