//! Checking that a rule refines, in a semantics with an order.

use std::fmt;

use category::{GsMonoidal, MorphismOrder, Verdict};
use itertools::Itertools;
use termgraph::{Interpretation, InterpretationError, Label};

use crate::Rule;

/// How the two sides of a rule are ordered in a semantics. Printing it says in which direction.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Refinement {
    forward: Verdict,
    backward: Verdict,
    declared_laws: Verdict,
}

impl Refinement {
    /// Whether `⟦L⟧ ⊑ ⟦R⟧`: the right side refines the left.
    pub fn forward(&self) -> &Verdict {
        &self.forward
    }

    /// Whether `⟦R⟧ ⊑ ⟦L⟧`: the left side refines the right.
    pub fn backward(&self) -> &Verdict {
        &self.backward
    }

    /// Whether the rule's own operations [obey their declared laws](Interpretation::check_laws), as
    /// equalities. If not, the sides may be ordered and a step still not be: a cost does not obey
    /// the copy law, so a step that copies an edge can make the graph dearer.
    pub fn declared_laws(&self) -> &Verdict {
        &self.declared_laws
    }
}

impl fmt::Display for Refinement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { forward, backward, declared_laws } = self;
        let summary = match (forward, backward) {
            (Verdict::Tested(0), _) | (_, Verdict::Tested(0)) => {
                "the order of the sides is unknown"
            }
            (Verdict::Refuted(_), Verdict::Refuted(_)) => "neither side refines the other",
            (_, Verdict::Refuted(_)) => "the right side refines the left",
            (Verdict::Refuted(_), _) => "the left side refines the right",
            _ => "each side refines the other",
        };
        write!(f, "{summary}\n  L ⊑ R: {forward}\n  R ⊑ L: {backward}")?;
        if let Verdict::Refuted(_) = declared_laws {
            write!(f, "\n  this says nothing about steps, as a declared law is {declared_laws}")?;
        }
        Ok(())
    }
}

impl<L: Label> Rule<L> {
    /// Whether `⟦L⟧ ⊑ ⟦R⟧`, and whether `⟦R⟧ ⊑ ⟦L⟧`.
    ///
    /// If `⟦L⟧ ⊑ ⟦R⟧`, and all labels [obey their declared laws](Interpretation::check_laws), each
    /// step from `A` to `B` has `⟦A⟧ ⊑ ⟦B⟧`, by the image context of Theorem 4.5.
    ///
    /// A computed or guarded rule has no one pair of sides, so it is reported as not tested. Check
    /// its [instances](Self::instance).
    ///
    /// # Errors
    /// If a side has no meaning.
    #[doc(alias("refines", "improves"))]
    pub fn check_refinement<C: GsMonoidal + MorphismOrder>(
        &self,
        semantics: &Interpretation<L, C>,
    ) -> Result<Refinement, InterpretationError<C::Error>> {
        let Some(right) = self.right() else {
            let [forward, backward, declared_laws] = [0; 3].map(Verdict::Tested);
            return Ok(Refinement { forward, backward, declared_laws });
        };
        let mut declared_laws = Verdict::Proved;
        for label in self.left().edges().chain(right.edges()).map(|edge| edge.label()).unique() {
            declared_laws = declared_laws.and(semantics.check_laws(label)?);
        }
        let (left, right) = (semantics.interpret(self.left())?, semantics.interpret(right)?);
        let c = semantics.category();
        let (forward, backward) = (c.refined_by(&left, &right), c.refined_by(&right, &left));
        Ok(Refinement { forward, backward, declared_laws })
    }
}
