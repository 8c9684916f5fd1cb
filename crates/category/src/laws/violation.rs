//! Comparing the two sides of a law, and saying how they differ.

use std::error::Error;

use crate::{Category, Counterexample, MorphismEq, MorphismOrder, Verdict};

/// How a law fails.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Violation {
    /// The two sides differ, or are not in the order that the law claims.
    #[error(
        "left side:  {left}\nright side: {right}{}{difference}",
        if difference.is_empty() { "" } else { "\n" }
    )]
    #[non_exhaustive]
    Unequal {
        /// The left side.
        left: String,
        /// The right side.
        right: String,
        /// Where they differ. It is empty if the sides show all that there is to say.
        difference: String,
    },
    /// A side could not be built, for this reason.
    #[error("a side cannot be built: {0}")]
    Undefined(String),
    /// The objects and morphisms given are not the ones that the law speaks of.
    #[error("the objects and morphisms do not have the shape that the law needs")]
    Shape,
}

impl Violation {
    /// The violation whose sides are the two values of the counterexample.
    pub(super) fn of(found: &Counterexample) -> Self {
        Self::between(found.left().to_owned(), found.right().to_owned(), found)
    }

    fn between(left: String, right: String, found: &Counterexample) -> Self {
        let (ours, theirs) = (found.left(), found.right());
        let is_shown = match found.input() {
            None => left != right && left.contains(ours) && right.contains(theirs),
            Some(_) => false,
        } || (left == ours && right == theirs);
        let parts = [
            found.claim().map(|claim| format!("for {claim}")),
            found.input().map(|input| format!("at {input}")),
            (!is_shown).then(|| format!("they give {ours} and {theirs}")),
        ];
        let difference = parts.into_iter().flatten().collect::<Vec<String>>().join(" ");
        Self::Unequal { left, right, difference }
    }
}

/// Why the check of a [`Law`](super::Law) stops. Any error turns into one, so a check can use `?`.
#[derive(Clone, Debug)]
pub struct Fault(pub(super) Violation);

impl Fault {
    /// Adds a line to what it says about two sides that differ.
    pub(super) fn noting(mut self, note: &str) -> Self {
        if let Violation::Unequal { difference, .. } = &mut self.0 {
            *difference = format!("{difference}\n{note}").trim_start().to_owned();
        }
        self
    }
}

impl<E: Error> From<E> for Fault {
    fn from(error: E) -> Self {
        Self(Violation::Undefined(error.to_string()))
    }
}

/// The claim `left = right`, as the answer of a [`Law`](super::Law).
///
/// # Errors
/// If the two differ, or their ends do.
pub fn same<C: MorphismEq>(c: &C, left: C::Morphism, right: C::Morphism) -> Result<Verdict, Fault> {
    related(c, [left, right], C::compare)
}

/// The claim `left ⊑ right`, as the answer of a [`Law`](super::Law).
///
/// # Errors
/// If `right` does not refine `left`, or their ends differ.
pub fn refined<C: MorphismOrder>(
    c: &C,
    left: C::Morphism,
    right: C::Morphism,
) -> Result<Verdict, Fault> {
    related(c, [left, right], C::refined_by)
}

fn related<C: Category>(
    c: &C,
    sides: [C::Morphism; 2],
    relation: fn(&C, &C::Morphism, &C::Morphism) -> Verdict,
) -> Result<Verdict, Fault> {
    let [ours, theirs] = sides.each_ref().map(|side| (c.source(side), c.target(side)));
    let texts = || sides.each_ref().map(|side| format!("{side:?}"));
    if ours != theirs {
        let ([left, right], (a, b), (x, y)) = (texts(), ours, theirs);
        let difference = format!("their ends differ: {a:?} → {b:?}, and {x:?} → {y:?}");
        return Err(Fault(Violation::Unequal { left, right, difference }));
    }
    match relation(c, &sides[0], &sides[1]) {
        Verdict::Refuted(counterexample) => {
            let [left, right] = texts();
            Err(Fault(Violation::between(left, right, &counterexample)))
        }
        verdict => Ok(verdict),
    }
}
