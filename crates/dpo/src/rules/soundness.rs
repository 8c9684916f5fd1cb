//! Checking a rule against a semantics (Theorem 4.5).

use category::{GsMonoidal, MorphismEq, Verdict};
use itertools::Itertools;
use termgraph::{Interpretation, InterpretationError, Label};

use crate::Rule;

impl<L: Label> Rule<L> {
    /// Whether `⟦L⟧ = ⟦R⟧`. If so, and the labels [obey their declared
    /// laws](Interpretation::check_laws), every step keeps the meaning of the graph (Theorem 4.5).
    ///
    /// A computed or guarded rule has no one pair of sides, so it is reported as not tested, which
    /// does not [hold](Verdict::holds). Use [`check_instances`](Self::check_instances).
    ///
    /// # Errors
    /// If a side has no meaning.
    #[doc(alias("sound", "verify"))]
    pub fn check<C: GsMonoidal + MorphismEq>(
        &self,
        semantics: &Interpretation<L, C>,
    ) -> Result<Verdict, InterpretationError<C::Error>> {
        self.right().map_or(Ok(Verdict::Tested(0)), |right| semantics.compare(self.left(), right))
    }

    /// [Checks](Self::check) a computed or guarded rule with each way of putting these `labels` on
    /// the edges of `L`. Other labels are not tried, so the verdict is at best *tested*, on the
    /// number of ways that the rule accepts. There are up to `labels.len()` ways for each edge.
    ///
    /// # Errors
    /// If a side has no meaning.
    pub fn check_instances<C: GsMonoidal + MorphismEq>(
        &self,
        semantics: &Interpretation<L, C>,
        labels: &[L],
    ) -> Result<Verdict, InterpretationError<C::Error>> {
        let choices = self.left().edges().map(|edge| {
            labels
                .iter()
                .filter(|label| self.accepts(edge.label(), label))
                .cloned()
                .collect::<Vec<L>>()
        });
        let mut instances: usize = 0;
        for labels in choices.multi_cartesian_product() {
            // A right side that does not fit is compared too, and refuted by its interface.
            let (Ok(left), Some(right)) = (self.left_for(&labels), self.unchecked_right(&labels))
            else {
                continue;
            };
            match semantics.compare(&left, &right)? {
                refuted @ Verdict::Refuted(_) => {
                    return Ok(refuted.about(format!("the instance for {labels:?}")));
                }
                verdict => instances += usize::from(verdict.holds()),
            }
        }
        Ok(Verdict::Tested(instances))
    }
}
