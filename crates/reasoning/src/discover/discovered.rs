//! What a discovery found.

use std::fmt;

use category::{GsMonoidal, MorphismEq, Verdict};
use termgraph::{Interpretation, Label, Symbol, TermGraph};

use super::Outcome;
use crate::Equation;

/// The equations and laws that a [`Discovery`](crate::Discovery) found. It prints a line for each.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Discovered<L: Label = Symbol> {
    pub(super) equations: Vec<Equation<L>>,
    pub(super) verdicts: Vec<Verdict>,
    pub(super) laws: Vec<OperationLaws<L>>,
    pub(super) graphs: usize,
    pub(super) unfinished: Option<usize>,
}

impl<L: Label> Discovered<L> {
    /// The equations, smallest first, named `found_1`, `found_2`, …. No right side has more edges
    /// than its left.
    pub fn equations(&self) -> &[Equation<L>] {
        &self.equations
    }

    /// For each equation, whether it is proved or only tested. None is refuted.
    pub fn verdicts(&self) -> &[Verdict] {
        &self.verdicts
    }

    /// For each operation, whether its meaning is copyable and discardable, declared so or not.
    pub fn laws(&self) -> &[OperationLaws<L>] {
        &self.laws
    }

    /// How many graphs it looked at that differ by more than the declared laws.
    pub fn graphs(&self) -> usize {
        self.graphs
    }

    /// Whether it looked at every graph within its bounds, and did not stop at a limit.
    pub fn is_complete(&self) -> bool {
        self.unfinished.is_none()
    }

    /// If it stopped at a limit, the number of edges that it had got to. It looked at every graph
    /// with fewer.
    pub fn stopped_at(&self) -> Option<usize> {
        self.unfinished
    }
}

/// Whether the meaning of one operation may be copied, and whether it may be discarded.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OperationLaws<L: Label = Symbol> {
    operation: L,
    copyable: Verdict,
    discardable: Verdict,
}

impl<L: Label> OperationLaws<L> {
    pub(super) fn new<C: GsMonoidal + MorphismEq>(
        operation: &L,
        semantics: &Interpretation<L, C>,
    ) -> Outcome<Self, C> {
        let signature = operation.signature();
        let (a, b) = (signature.arguments(), signature.results());
        let f = || TermGraph::generator(operation.clone());
        let (once, twice) =
            (f() >> TermGraph::duplicator(b), TermGraph::duplicator(a) >> (f() * f()));
        let dropped = f() >> TermGraph::terminator(b);
        Ok(Self {
            operation: operation.clone(),
            copyable: semantics.compare(&once, &twice)?,
            discardable: semantics.compare(&dropped, &TermGraph::terminator(a))?,
        })
    }

    /// The operation `f`.
    pub fn operation(&self) -> &L {
        &self.operation
    }

    /// The verdict on `f ; ∇ = ∇ ; (f ⊗ f)`.
    pub fn copyable(&self) -> &Verdict {
        &self.copyable
    }

    /// The verdict on `f ; ! = !`.
    pub fn discardable(&self) -> &Verdict {
        &self.discardable
    }

    /// Whether no law that is declared for it is refuted. If one is, proofs that use the declared
    /// laws say nothing about this semantics, and equations may be missing.
    pub fn fits_declaration(&self) -> bool {
        let fits =
            |is_declared: bool, verdict| !is_declared || !matches!(verdict, &Verdict::Refuted(_));
        fits(self.operation.is_copyable(), &self.copyable)
            && fits(self.operation.is_discardable(), &self.discardable)
    }
}

impl<L: Label> fmt::Display for OperationLaws<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let say = |law: &str, verdict: &Verdict| match verdict {
            Verdict::Refuted(_) => format!("not {law}"),
            verdict if verdict.holds() => format!("{law} ({verdict})"),
            verdict => format!("perhaps {law} ({verdict})"),
        };
        let laws = [say("copyable", &self.copyable), say("discardable", &self.discardable)];
        let clash = if self.fits_declaration() { "" } else { ", against its declaration" };
        write!(f, "{}: {}; {}{clash}", self.operation.name(), laws[0], laws[1])
    }
}

impl<L: Label> fmt::Display for Discovered<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.laws.iter().try_for_each(|laws| writeln!(f, "{laws}"))?;
        for (equation, verdict) in self.equations.iter().zip(&self.verdicts) {
            writeln!(f, "{equation}: {verdict}")?;
        }
        write!(f, "graphs looked at: {}", self.graphs)?;
        self.unfinished.map_or(Ok(()), |edges| write!(f, "; a limit stopped it at size {edges}"))
    }
}
