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
//! [`Kit::seed`] gives another. `TGDPO_CASES` sets the number of cases for each law. Both are
//! whole numbers, such as `10_000`. If one is not, no law is tested, and the report says why.
//!
//! A pass is only as good as the cases drawn. So a report counts the [trivial
//! ones](Finding::trivial_cases), and [warns](Report::warnings) where a law met no other.

mod case;
mod macros;
mod report;
mod settings;

#[doc(hidden)]
pub use macros::__conclude;
pub use quickcheck::{Arbitrary, Gen};
pub use report::{Failure, Finding, Naturality, Outcome, Report, Resemblance};

use crate::laws::{self, Law, Violation};
use crate::{GsMonoidal, MorphismEq};
use case::Case;

/// How many cases to draw in search of one that meets the premise of a law.
const ATTEMPTS: usize = 20;

/// How to draw random objects and morphisms. The kit builds composable tuples from them.
///
/// The kit finds only faults that show on what you draw, so leave nothing out: no wires and three
/// or more, unused and repeated ones, several sorts, numbers beyond 0 and 1. But keep most objects
/// small, since a law tensors up to four of them. `g.size()` runs from 1 to 6, over and over.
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

    /// What this generator leaves out, if that could hide a fault. A report shows each remark among
    /// its [warnings](Report::warnings), and still passes.
    fn remarks(&self) -> Vec<String> {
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
    /// The error is the name of a variable that holds no number.
    seed: Result<u64, &'static str>,
    cases: Result<usize, &'static str>,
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
        let seed = settings::variable("TGDPO_SEED").map(|seed| seed.unwrap_or(0));
        let cases = settings::variable("TGDPO_CASES").map(|cases| cases.unwrap_or(100));
        Self { seed, cases, size: 6 }
    }

    /// Sets the seed.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed: Ok(seed), ..self }
    }

    /// Sets the number of cases for each law.
    pub fn cases(self, cases: usize) -> Self {
        Self { cases: Ok(cases), ..self }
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
        let mut report = Report { findings: Vec::new(), remarks: Vec::new() };
        let unreadable = [self.seed.err(), self.cases.err()].into_iter().flatten();
        report.remarks.extend(unreadable.map(settings::complaint));
        for law in laws {
            report.findings.push(self.check_law(&law));
            for remark in law.category.remarks() {
                if !report.remarks.contains(&remark) {
                    report.remarks.push(remark);
                }
            }
        }
        report
    }

    /// Tests whether `∇` and `!` are natural.
    pub fn probe<C: Generate + GsMonoidal>(&self, category: &C) -> Naturality {
        Naturality(self.check(laws::naturality(category)))
    }

    fn check_law<C: Generate>(&self, law: &Law<'_, C>) -> Finding {
        let finding = |outcome, trivial| Finding {
            name: law.name(),
            equation: law.statement.clone(),
            outcome,
            trivial,
            trivial_means: match (law.ends.len(), law.distinct) {
                (0, _) => "one object",
                (_, 0) => "identities",
                _ => "premises between equal morphisms",
            },
        };
        let failed = |given, violation| {
            finding(Outcome::Failed(Failure { given, violation, kit: *self }), 0)
        };
        let (Ok(seed), Ok(cases)) = (self.seed, self.cases) else {
            return finding(Outcome::Unreached, 0);
        };
        if !law.is_well_formed {
            return failed(Vec::new(), Violation::Shape);
        }
        let mut seeds = Gen::from_size_and_seed(1, seed);
        let (mut reached, mut trivial, mut first): (usize, usize, Option<C::Object>) = (0, 0, None);
        for number in 0..cases {
            let seed = below(&mut seeds, usize::MAX) as u64;
            let mut g = Gen::from_size_and_seed(1 + number % self.size, seed);
            for _ in 0..ATTEMPTS {
                let case = match case::guarded(|| Ok(Case::draw(law, &mut g))) {
                    Ok(Some(case)) => case,
                    Ok(None) => break,
                    Err(violation) => return failed(Vec::new(), violation),
                };
                match case.check(law) {
                    Ok(verdict) if verdict.holds() => {
                        reached += 1;
                        trivial += usize::from(case.is_trivial(law, &mut first));
                        break;
                    }
                    Ok(_) => {}
                    Err(violation) => {
                        let (given, violation) = case.shrink(law, violation, &mut g);
                        return failed(given, violation);
                    }
                }
            }
        }
        finding(if reached == 0 { Outcome::Unreached } else { Outcome::Passed(reached) }, trivial)
    }
}
