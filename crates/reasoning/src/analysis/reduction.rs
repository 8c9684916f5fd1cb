//! Sequences of steps, checked through the double pushout.

use std::fmt;

use dpo::{Redex, StepError};
use termgraph::{Label, Symbol, TermGraph};

use crate::{Proof, ProofError, Subject};

/// A sequence of rewrite steps, each of which has been redone as a double pushout.
///
/// On [graphs](Subject::Graphs), each redex lies in a graph that is isomorphic to the result of the
/// step before. On [terms](Subject::Terms) it lies in a graph for the same term, which may share
/// more or less.
#[derive(Clone, Debug)]
#[doc(alias("derivation", "rewrite sequence"))]
pub struct Reduction<L: Label = Symbol> {
    start: TermGraph<L>,
    steps: Vec<Redex<L>>,
    end: TermGraph<L>,
}

impl Subject {
    /// Whether two graphs stand for the same thing.
    pub(crate) fn identifies<L: Label>(self, one: &TermGraph<L>, other: &TermGraph<L>) -> bool {
        match self {
            Self::Graphs => one == other,
            Self::Terms => one.is_equal_by_laws(other),
        }
    }
}

impl<L: Label> Reduction<L> {
    /// The checker: `None` unless the steps follow one another from `start`.
    pub(crate) fn new(subject: Subject, start: TermGraph<L>, steps: Vec<Redex<L>>) -> Option<Self> {
        let after = |redex: &Redex<L>| -> Result<TermGraph<L>, StepError> {
            let step = redex.direct_step()?;
            Ok(match subject {
                Subject::Graphs => step.result().without_garbage(L::is_discardable),
                Subject::Terms => step.result().tidied(),
            })
        };
        // Rewriting never sees garbage, so a redex in it proves nothing.
        start.garbage(L::is_discardable).is_empty().then_some(())?;
        let mut end = start.clone();
        for redex in &steps {
            subject.identifies(&end, redex.graph()).then_some(())?;
            end = after(redex).ok()?;
        }
        Some(Self { start, steps, end })
    }

    /// The graph before the first step.
    pub fn start(&self) -> &TermGraph<L> {
        &self.start
    }

    /// The redex of each step.
    pub fn steps(&self) -> &[Redex<L>] {
        &self.steps
    }

    /// The graph after the last step.
    pub fn end(&self) -> &TermGraph<L> {
        &self.end
    }

    /// The proof that its start equals its end.
    ///
    /// # Errors
    /// If a graph is too large to cut into a context.
    pub fn proof(&self) -> Result<Proof<L>, ProofError> {
        let mut proof = Proof::new(self.start.clone());
        self.steps.iter().try_for_each(|redex| proof.rewrite(redex))?;
        proof.then(Proof::new(self.end.clone()))
    }
}

/// One graph on each line, with the rule that leads to it.
impl<L: Label> fmt::Display for Reduction<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "   {}", self.start)?;
        let results = self.steps.iter().skip(1).map(Redex::graph).chain([&self.end]);
        self.steps
            .iter()
            .zip(results)
            .try_for_each(|(redex, graph)| write!(f, "\n=> {graph}  by {}", redex.rule().name()))
    }
}

#[cfg(test)]
mod tests {
    use dpo::Rule;

    use super::*;

    #[test]
    fn steps_that_do_not_follow_are_refused() {
        let [f, g] = ["f", "g"].map(|name| TermGraph::generator(Symbol::new(name, (1, 1))));
        let rule = Rule::new("r", f.clone(), g.clone()).unwrap();
        let redex = rule.redexes(&f).next().unwrap();
        let check = |start: &TermGraph, steps| {
            Reduction::new(Subject::Graphs, start.clone(), vec![redex.clone(); steps])
        };
        assert_eq!(*check(&f, 1).unwrap().end(), g);
        assert!(check(&g, 1).is_none() && check(&f, 2).is_none());
    }
}
