//! Tests the [`laws`] of your own category on random cases.
//!
//! Implement [`Generate`]. Then [`law_tests!`](crate::law_tests) gives a `#[test]` for each law,
//! [`Kit::check`] gives the same as a [`Report`], and [`Kit::probe`] says whether a gs-monoidal
//! category looks cartesian or Markov.
//!
//! ```
//! use category::kit::Kit;
//! use category::{FiniteSets, laws};
//!
//! let report = Kit::new().check(laws::finite_colimits(&FiniteSets));
//! assert!(report.passed(), "{report}");
//! ```
//!
//! Runs are repeatable: the seed is 0 unless the environment variable `TGDPO_SEED` or
//! [`Kit::seed`] gives another. `TGDPO_CASES` sets the number of cases for each law.

mod case;
mod macros;
mod report;

pub use quickcheck::{Arbitrary, Gen};
pub use report::{Failure, Finding, Naturality, Outcome, Report, Resemblance};

use crate::laws::{self, Law};
use crate::{GsMonoidal, MorphismEq};
use case::Case;

/// How to draw random objects and morphisms. The kit builds composable tuples from them.
///
/// Keep objects small: a law tensors up to four of them. `g.size()` grows from 1 during a run.
pub trait Generate: MorphismEq {
    /// A random object.
    fn object(&self, g: &mut Gen) -> Self::Object;

    /// A random morphism from `a` to `b`, or `None` if there is none.
    fn morphism(&self, g: &mut Gen, a: &Self::Object, b: &Self::Object) -> Option<Self::Morphism>;

    /// A random morphism from `a` to anywhere. Override it if two random objects are seldom
    /// connected, as with graph matchings.
    fn morphism_from(&self, g: &mut Gen, a: &Self::Object) -> Option<Self::Morphism> {
        let b = self.object(g);
        self.morphism(g, a, &b)
    }

    /// Simpler morphisms with the same ends. Without it, a counterexample still shrinks: the kit
    /// draws its parts again, and keeps those that fail and print shorter.
    fn shrink(&self, f: &Self::Morphism) -> Vec<Self::Morphism> {
        let _ = f;
        Vec::new()
    }
}

/// A random number in `0..bound`, or 0 if that is empty.
pub fn below(g: &mut Gen, bound: usize) -> usize {
    // Quickcheck favours the extremes of an integer type. Those of `u64` would skew the remainder.
    let bits = (0..4).fold(0_u64, |bits, _| bits.rotate_left(17) ^ u64::arbitrary(g));
    (bits % (bound as u64).max(1)) as usize
}

/// The settings of a test run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Kit {
    seed: u64,
    cases: usize,
    size: usize,
}

impl Default for Kit {
    fn default() -> Self {
        Self::new()
    }
}

impl Kit {
    /// 100 cases of size up to 6, from seed 0, unless the environment says otherwise.
    pub fn new() -> Self {
        let variable = |name: &str| std::env::var(name).ok()?.trim().parse::<u64>().ok();
        let cases = variable("TGDPO_CASES").map_or(100, |cases| cases as usize);
        Self { seed: variable("TGDPO_SEED").unwrap_or(0), cases, size: 6 }
    }

    /// Sets the seed.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the number of cases for each law.
    pub fn cases(self, cases: usize) -> Self {
        Self { cases, ..self }
    }

    /// Sets the largest `g.size()`.
    pub fn size(self, size: usize) -> Self {
        Self { size: size.max(1), ..self }
    }

    /// Tests each law. A panic in the category counts as a failure of the law that met it.
    pub fn check<'a, C: Generate + 'a>(
        &self,
        laws: impl IntoIterator<Item = Law<'a, C>>,
    ) -> Report {
        Report { findings: laws.into_iter().map(|law| self.check_law(&law)).collect() }
    }

    /// Tests whether `∇` and `!` are natural.
    pub fn probe<C: Generate + GsMonoidal>(&self, category: &C) -> Naturality {
        let [duplicator, terminator] = laws::naturality(category).map(|law| self.check_law(&law));
        Naturality { duplicator, terminator }
    }

    fn check_law<C: Generate>(&self, law: &Law<'_, C>) -> Finding {
        let finding = |outcome| Finding { name: law.name(), equation: law.equation(), outcome };
        let mut seeds = Gen::from_size_and_seed(1, self.seed);
        let mut reached: usize = 0;
        for number in 0..self.cases {
            let seed = below(&mut seeds, usize::MAX) as u64;
            let mut g = Gen::from_size_and_seed(1 + number % self.size, seed);
            let (given, violation) = match case::guarded(|| Ok(Case::draw(law, &mut g))) {
                Err(violation) => (Vec::new(), violation),
                Ok(None) => continue,
                Ok(Some(case)) => match case.check(law) {
                    Ok(verdict) => {
                        reached += usize::from(verdict.holds());
                        continue;
                    }
                    Err(violation) => case.shrink(law, violation, &mut g),
                },
            };
            return finding(Outcome::Failed(Failure { given, violation, kit: *self }));
        }
        finding(if reached == 0 { Outcome::Unreached } else { Outcome::Passed(reached) })
    }
}
