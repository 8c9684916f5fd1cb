//! The laws of a commutative semiring, on the entries of matrices.

use category::Verdict;
use category::laws::Law;

use super::Matrices;
use crate::Semiring;

/// The two sides of a law, at three entries.
type Sides<T> = fn([T; 3]) -> [T; 2];

impl<T: Semiring + PartialEq> Matrices<T> {
    /// The laws of a commutative semiring, on which those of the category rest. Each is tested on
    /// the entries `f`, `g` and `h` that three matrices have at one position.
    ///
    /// ```
    /// # #[cfg(feature = "quickcheck")] {
    /// use category::kit::Kit;
    /// use semantics::Matrices;
    ///
    /// let floats = |tolerance| Matrices::within(tolerance).with_entries([0.1, 0.7, -3.0]);
    /// assert!(Kit::new().check(floats(1e-9).semiring_laws()).passed());
    /// let report = Kit::new().check(floats(0.0).semiring_laws());
    /// assert!(report.to_string().contains("FAILED    add_associativity"));
    /// # }
    /// ```
    pub fn semiring_laws(&self) -> Vec<Law<'_, Self>> {
        let laws: [(&str, &str, Sides<T>); 8] = [
            ("add_zero", "0 + f = f", |[f, ..]| [T::zero() + f.clone(), f]),
            ("add_commutativity", "f + g = g + f", |[f, g, _]| [f.clone() + g.clone(), g + f]),
            ("add_associativity", "(f + g) + h = f + (g + h)", |[f, g, h]| {
                [(f.clone() + g.clone()) + h.clone(), f + (g + h)]
            }),
            ("mul_zero", "0 * f = 0", |[f, ..]| [T::zero() * f, T::zero()]),
            ("mul_one", "1 * f = f", |[f, ..]| [T::one() * f.clone(), f]),
            ("mul_commutativity", "f * g = g * f", |[f, g, _]| [f.clone() * g.clone(), g * f]),
            ("mul_associativity", "(f * g) * h = f * (g * h)", |[f, g, h]| {
                [(f.clone() * g.clone()) * h.clone(), f * (g * h)]
            }),
            ("distributivity", "f * (g + h) = f * g + f * h", |[f, g, h]| {
                [f.clone() * (g.clone() + h.clone()), f.clone() * g + f * h]
            }),
        ];
        let law = |(name, equation, sides): (&'static str, &'static str, Sides<T>)| {
            Law::new(self, (name, equation), [(0, 1); 3], move |&[rows, columns], matrices| {
                let positions = (0..rows).flat_map(|i| (0..columns).map(move |j| (i, j)));
                let entries = positions
                    .map(|(i, j)| matrices.each_ref().map(|f| f.get(i, j).unwrap_or_else(T::zero)));
                Ok(Verdict::on_each(entries, |entries| {
                    let [left, right] = sides(entries.clone());
                    Verdict::exactly_if(self.agree(&left, &right), &left, &right)
                }))
            })
        };
        laws.into_iter().map(law).collect()
    }
}
