//! The evidence for a no: two normal forms of one graph.

use std::fmt;

use dpo::{Reason, Rule};
use termgraph::{Label, Symbol, TermGraph};

use crate::{Proof, ProofError, Reduction, Subject};

/// A graph with two different normal forms, and how it reaches each.
///
/// For [terms](Subject::Terms), both are normal forms as terms, and differ as terms.
#[derive(Clone, Debug)]
#[doc(alias("witness", "counterexample"))]
pub struct Divergence<L: Label = Symbol> {
    reductions: Box<[Reduction<L>; 2]>,
}

impl<L: Label> Divergence<L> {
    /// The checker: `None` unless these lead from one graph to two normal forms.
    pub(super) fn new(
        rules: &[Rule<L>],
        subject: Subject,
        reductions: [Reduction<L>; 2],
    ) -> Option<Self> {
        // The end of a reduction of terms is shared, so it has every redex that its term has.
        let is_normal = |graph: &TermGraph<L>| {
            let mut matches = rules.iter().flat_map(|rule| rule.matches(graph));
            matches.all(|found| found.is_err_and(|no| !matches!(no.reason(), Reason::Computed(_))))
        };
        let [first, second] = &reductions;
        let holds = subject.identifies(first.start(), second.start())
            && !subject.identifies(first.end(), second.end())
            && reductions.iter().all(|way| !way.steps().is_empty() && is_normal(way.end()));
        holds.then(|| Self { reductions: Box::new(reductions) })
    }

    /// The graph that has both.
    pub fn peak(&self) -> &TermGraph<L> {
        self.reductions[0].start()
    }

    /// The two normal forms.
    pub fn normal_forms(&self) -> [&TermGraph<L>; 2] {
        self.reductions.each_ref().map(Reduction::end)
    }

    /// The steps from the peak to each.
    pub fn reductions(&self) -> &[Reduction<L>; 2] {
        &self.reductions
    }

    /// The proof that the two normal forms are equal, back to the peak and down again. Its
    /// [theorem](Proof::theorem) is an equation to add to the rules, in one direction or the other.
    ///
    /// # Errors
    /// If a graph is too large to cut into a context.
    #[doc(alias("equation", "completion"))]
    pub fn proof(&self) -> Result<Proof<L>, ProofError> {
        self.reductions[0].proof()?.reversed().then(self.reductions[1].proof()?)
    }
}

/// The two reductions, one below the other.
impl<L: Label> fmt::Display for Divergence<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\nbut also\n{}", self.reductions[0], self.reductions[1])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_two_different_normal_forms_of_one_graph_pass() {
        let edge = |name: &str| TermGraph::generator(Symbol::new(name, (0, 1)));
        let rules = [("a", "b"), ("a", "c"), ("c", "d"), ("e", "d")]
            .map(|(from, to)| Rule::new(to, edge(from), edge(to)).unwrap());
        let along = |path: &[usize]| {
            let steps = path.iter().flat_map(|&rule| rules[rule].redexes(rules[rule].left()));
            Reduction::new(Subject::Graphs, rules[path[0]].left().clone(), steps.collect()).unwrap()
        };
        let passes = |one: &[usize], other: &[usize]| {
            Divergence::new(&rules, Subject::Graphs, [along(one), along(other)]).is_some()
        };
        assert!(passes(&[0], &[1, 2]));
        assert!(!passes(&[0], &[1]) && !passes(&[0], &[0]) && !passes(&[0], &[3]));
    }
}
