//! What a test run found.

use std::fmt::{self, Display};

use super::Kit;
use crate::laws::Violation;

/// The findings on a list of laws. Printing it gives a line for each, and each failure in full.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Report {
    pub(super) findings: Vec<Finding>,
    pub(super) remarks: Vec<String>,
}

impl Report {
    /// Whether there is a law, and every law was reached and held.
    pub fn passed(&self) -> bool {
        !self.findings.is_empty() && self.findings.iter().all(Finding::passed)
    }

    /// One finding for each law, in order.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// Why a pass may mean little: the generator's [remarks](super::Generate::remarks), and each law
    /// that met only [trivial cases](Finding::trivial_cases). They do not stop it from passing.
    pub fn warnings(&self) -> Vec<String> {
        let laws = self.findings.iter().filter_map(Finding::warning);
        self.remarks.iter().cloned().chain(laws).collect()
    }

    fn write_warnings(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.warnings().iter().try_for_each(|warning| writeln!(f, "warning: {warning}"))
    }
}

/// What the kit found out about one law.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub(super) name: &'static str,
    pub(super) equation: String,
    pub(super) outcome: Outcome,
    pub(super) trivial: usize,
    /// What a trivial case of this law is made of.
    pub(super) trivial_means: &'static str,
}

impl Finding {
    /// The name of the law.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// How its cases went.
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    /// Whether the law was reached and held.
    pub fn passed(&self) -> bool {
        matches!(self.outcome, Outcome::Passed(_))
    }

    /// How many of the cases of a law that passed say little.
    ///
    /// A case is trivial if all its morphisms are identities. For a law without morphisms, it is
    /// trivial if it has no object but the first that the law met. For a law of the order, it is
    /// also trivial if a premise `f ⊑ g` holds because `f = g`.
    pub fn trivial_cases(&self) -> usize {
        self.trivial
    }

    fn warning(&self) -> Option<String> {
        (self.outcome == Outcome::Passed(self.trivial))
            .then(|| format!("{} met only {}", self.name, self.trivial_means))
    }
}

/// How the cases of one law went.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// It held in this many cases.
    Passed(usize),
    /// No case put it to the test. This is not a pass.
    Unreached,
    /// It failed.
    Failed(Failure),
}

/// A shrunk counterexample to a law.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure {
    pub(super) given: Vec<Part>,
    pub(super) violation: Violation,
    pub(super) kit: Kit,
}

/// An object or a morphism of a counterexample.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Part {
    pub(super) letter: char,
    pub(super) name: String,
    pub(super) text: String,
}

impl Failure {
    /// The objects and morphisms, each with its letter in the equation.
    pub fn given(&self) -> impl Iterator<Item = (char, &str)> {
        self.given.iter().map(|part| (part.letter, part.text.as_str()))
    }

    /// The same, each with its name: that of its sort or operation, or else its letter.
    pub fn named(&self) -> impl Iterator<Item = (&str, &str)> {
        self.given.iter().map(|part| (part.name.as_str(), part.text.as_str()))
    }

    /// What went wrong with them.
    pub fn violation(&self) -> &Violation {
        &self.violation
    }

    fn write_witness(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.named().try_for_each(|(name, text)| writeln!(f, "  {name} = {text}"))?;
        self.violation.to_string().lines().try_for_each(|line| writeln!(f, "  {line}"))
    }

    /// The settings that repeat the failure.
    pub fn kit(&self) -> Kit {
        self.kit
    }
}

/// Whether `∇` and `!` are natural, with a witness where one is not.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Naturality(pub(super) Report);

/// What a gs-monoidal category looks like on the cases tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Resemblance {
    /// `∇` and `!` both look natural.
    Cartesian,
    /// `!` looks natural, and `∇` is not.
    Markov,
    /// `!` is not natural.
    Neither,
    /// No case was reached, or a side could not be built.
    Unknown,
}

impl Naturality {
    /// The finding on `f ; ∇ = ∇ ; (f ⊗ f)`.
    pub fn duplicator(&self) -> &Finding {
        &self.0.findings[0]
    }

    /// The finding on `f ; ! = !`.
    pub fn terminator(&self) -> &Finding {
        &self.0.findings[1]
    }

    /// What the two findings suggest.
    pub fn resemblance(&self) -> Resemblance {
        let natural = |finding: &Finding| match &finding.outcome {
            Outcome::Passed(_) => Some(true),
            Outcome::Failed(Failure { violation: Violation::Unequal { .. }, .. }) => Some(false),
            _ => None,
        };
        match (natural(self.duplicator()), natural(self.terminator())) {
            (Some(true), Some(true)) => Resemblance::Cartesian,
            (Some(false), Some(true)) => Resemblance::Markov,
            (_, Some(false)) => Resemblance::Neither,
            _ => Resemblance::Unknown,
        }
    }
}

impl Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.findings.iter().try_for_each(|finding| writeln!(f, "{finding}"))?;
        let passed = self.findings.iter().filter(|finding| finding.passed()).count();
        self.write_warnings(f)?;
        write!(f, "{passed} of {} laws hold", self.findings.len())?;
        match self.warnings().len() {
            0 => Ok(()),
            1 => write!(f, ", with 1 warning"),
            count => write!(f, ", with {count} warnings"),
        }
    }
}

impl Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { name, equation, outcome, trivial, .. } = self;
        match outcome {
            Outcome::Passed(cases) => {
                write!(f, "ok        {name}: {equation} ({cases} cases, {trivial} trivial)")
            }
            Outcome::Unreached => write!(f, "UNREACHED {name}: {equation}"),
            Outcome::Failed(failure @ Failure { kit, .. }) => {
                writeln!(f, "FAILED    {name}: {equation}")?;
                failure.write_witness(f)?;
                let (seed, cases) = (kit.seed.unwrap_or_default(), kit.cases.unwrap_or_default());
                write!(f, "  repeat with TGDPO_SEED={seed} TGDPO_CASES={cases}")
            }
        }
    }
}

impl Display for Naturality {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let summary = match self.resemblance() {
            Resemblance::Cartesian => "looks cartesian",
            Resemblance::Markov => "looks Markov, and is not cartesian",
            Resemblance::Neither => "is neither cartesian nor Markov",
            Resemblance::Unknown => "could not be probed",
        };
        for (sign, Finding { equation, outcome, .. }) in
            [('∇', self.duplicator()), ('!', self.terminator())]
        {
            match outcome {
                Outcome::Passed(cases) => {
                    writeln!(f, "{sign} looks natural: {equation} in {cases} cases")?
                }
                Outcome::Unreached => writeln!(f, "{sign} was not tested")?,
                Outcome::Failed(failure) => {
                    writeln!(f, "{sign} is not natural: {equation} fails for")?;
                    failure.write_witness(f)?;
                }
            }
        }
        self.0.write_warnings(f)?;
        write!(f, "the category {summary}")
    }
}
