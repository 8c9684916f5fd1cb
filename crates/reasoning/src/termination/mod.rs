//! Termination: whether every sequence of steps ends.

mod circuit;
mod descent;
mod error;
#[cfg(feature = "quickcheck")]
mod generate;
mod linear;
mod loops;
mod measure;
mod path_order;
mod search;

use std::fmt;

use dpo::Rule;
use termgraph::{Label, Symbol};

pub use descent::Descent;
pub use error::MeasureError;
pub use linear::{LinearCost, LinearCosts};
pub use loops::Loop;
pub use measure::Measure;
pub use path_order::PathOrder;

use crate::analysis::{Budget, Terms};
use crate::{Subject, Undecided};
use measure::Sides;

/// Whether rules terminate.
#[derive(Clone, Debug)]
#[must_use]
pub enum Termination<L: Label = Symbol> {
    /// They do.
    Yes(Descent<L>),
    /// They do not.
    No(Loop<L>),
    /// Neither was shown.
    Unknown(Undecided<L>),
}

/// `YES`, `NO` or `MAYBE`, and then why. A [`Loop`] prints by itself.
impl<L: Label> fmt::Display for Termination<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Yes(descent) => {
                write!(f, "YES\nThe rules terminate on {}.\n\n{descent}", descent.subject())
            }
            Self::No(found) => {
                write!(
                    f,
                    "NO\nThe rules do not terminate on {}: they have a loop.",
                    found.subject()
                )
            }
            Self::Unknown(obstacle) => write!(f, "MAYBE\nTermination is unknown: {obstacle}."),
        }
    }
}

/// The work for a first look for a loop, for the search for a measure, and for a longer look.
const WORK: [u64; 3] = [10_000, 2_000_000, 300_000];

pub(crate) fn decide<L: Label>(
    rules: &[Rule<L>],
    subject: Subject,
    given: &[Measure<L>],
    budget: &mut Budget,
) -> Termination<L> {
    if subject == Subject::Terms
        && let Err(obstacle) = Terms::new(rules)
    {
        return Termination::Unknown(obstacle);
    }
    let mut attempt = Attempt { subject, open: rules.to_vec(), measures: Vec::new() };
    given.iter().for_each(|measure| _ = attempt.take(measure.clone(), 1));
    attempt.take(Measure::counting_edges(&attempt.open), attempt.open.len());

    if let Some(found) = budget.within(WORK[0], |part| loops::find(&attempt.open, subject, part)) {
        return Termination::No(found);
    }
    let order = budget.in_half_the_time(|half| half.within(WORK[1], |part| attempt.search(part)));
    if let Ok(descent) = Descent::with_order(rules, subject, attempt.measures, order) {
        return Termination::Yes(descent);
    }
    match budget.within(WORK[2], |part| loops::find(&attempt.open, subject, part)) {
        Some(found) => Termination::No(found),
        None => Termination::Unknown(match attempt.open.iter().find(|r| r.right().is_none()) {
            Some(computed) => Undecided::NotPlain(computed.clone()),
            None => Undecided::NoMeasure(attempt.open),
        }),
    }
}

/// The measures so far, and the rules that lower none of them.
struct Attempt<L: Label> {
    subject: Subject,
    open: Vec<Rule<L>>,
    measures: Vec<Measure<L>>,
}

impl<L: Label> Attempt<L> {
    /// Adds `measure`, if no open rule increases it and at least `wanted` lower it.
    fn take(&mut self, measure: Measure<L>, wanted: usize) -> Option<()> {
        let [lowering, rest] = measure.sift(&self.open, self.subject).ok()?;
        (lowering.len() >= wanted.max(1)).then(|| {
            self.measures.push(measure);
            self.open = rest;
        })
    }

    /// Adds measures until no rule is open, or a path order takes care of those that are.
    fn search(&mut self, budget: &mut Budget) -> Option<PathOrder<L>> {
        while !self.open.is_empty() {
            if let Some(order) = PathOrder::find(&self.open, budget) {
                return Some(order);
            }
            let sides = self.open.iter().map(|rule| Sides::new(rule, self.subject).ok());
            let sides: Vec<Sides<L>> = sides.collect::<Option<_>>()?;
            self.take(search::find(&sides, budget)?, 1)?;
        }
        None
    }
}
