//! Equality up to rounding.

/// A value made of floats, which [`Verdict::within`](crate::Verdict::within) can compare.
#[doc(alias("tolerance", "epsilon", "close"))]
pub trait Approximate {
    /// Whether the two have one shape, and each pair of floats differs by at most `tolerance`.
    /// NaN is close to NaN alone, and an infinity to itself.
    fn is_within(&self, other: &Self, tolerance: f64) -> bool;
}

impl Approximate for f64 {
    fn is_within(&self, other: &Self, tolerance: f64) -> bool {
        if self.is_finite() && other.is_finite() {
            self == other || (self - other).abs() <= tolerance
        } else {
            self == other || (self.is_nan() && other.is_nan())
        }
    }
}

impl Approximate for f32 {
    fn is_within(&self, other: &Self, tolerance: f64) -> bool {
        f64::from(*self).is_within(&f64::from(*other), tolerance)
    }
}

impl<T: Approximate> Approximate for [T] {
    fn is_within(&self, other: &Self, tolerance: f64) -> bool {
        self.len() == other.len() && self.iter().zip(other).all(|(a, b)| a.is_within(b, tolerance))
    }
}

impl<T: Approximate, const N: usize> Approximate for [T; N] {
    fn is_within(&self, other: &Self, tolerance: f64) -> bool {
        self.as_slice().is_within(other, tolerance)
    }
}

impl<T: Approximate> Approximate for Vec<T> {
    fn is_within(&self, other: &Self, tolerance: f64) -> bool {
        self.as_slice().is_within(other, tolerance)
    }
}

impl<T: Approximate> Approximate for Option<T> {
    fn is_within(&self, other: &Self, tolerance: f64) -> bool {
        self.as_slice().is_within(other.as_slice(), tolerance)
    }
}

impl<T: Approximate + ?Sized> Approximate for &T {
    fn is_within(&self, other: &Self, tolerance: f64) -> bool {
        T::is_within(self, other, tolerance)
    }
}

impl<A: Approximate, B: Approximate> Approximate for (A, B) {
    fn is_within(&self, other: &Self, tolerance: f64) -> bool {
        self.0.is_within(&other.0, tolerance) && self.1.is_within(&other.1, tolerance)
    }
}

impl<A: Approximate, B: Approximate, C: Approximate> Approximate for (A, B, C) {
    fn is_within(&self, other: &Self, tolerance: f64) -> bool {
        (&self.0, (&self.1, &self.2)).is_within(&(&other.0, (&other.1, &other.2)), tolerance)
    }
}
