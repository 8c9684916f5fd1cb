//! The questions that can be asked of a set of rules.

use std::fmt;
use std::time::Duration;

use dpo::Rule;
use termgraph::{Label, Symbol};

use super::Budget;
use crate::{ConfluenceReport, Measure, Termination};

/// What an answer is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Subject {
    /// Term graphs, as the [`Engine`](dpo::Engine) rewrites them without sharing.
    Graphs,
    /// Terms: each side is read as the tree that it unfolds to, and the rules as a term rewriting
    /// system. All operations must be pure and have one result, and each left side must have one
    /// output, which depends on every edge and every input of that side.
    Terms,
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Graphs => "graphs",
            Self::Terms => "terms",
        })
    }
}

/// Asks whether rules have a normal form for each graph, and only one.
///
/// Both questions are undecidable, so an answer is yes, no or unknown. A yes or a no holds its
/// evidence. The searches stop by themselves, and without [`time`](Self::time) they give the
/// same answer each time.
///
/// ```
/// use dpo::Rule;
/// use reasoning::{Analyser, Confluence, Subject, Termination};
/// use termgraph::{Symbol, TermGraph};
///
/// let [m, id] = [TermGraph::generator(Symbol::new("m", (2, 1))), TermGraph::identity(1)];
/// let assoc = Rule::new("assoc", m.clone() * id.clone() >> m.clone(), id * m.clone() >> m)?;
///
/// let analyser = Analyser::new(&[assoc]);
/// assert!(matches!(analyser.termination(Subject::Graphs), Termination::Yes(_)));
/// let report = analyser.confluence();
/// assert!(matches!(report.answer(), Confluence::Yes(_)));
/// assert_eq!((report.pairs().len(), report.joined()), (1, 1)); // Mac Lane's pentagon.
/// # Ok::<(), dpo::RuleError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
#[doc(alias = "Analyzer")]
pub struct Analyser<L: Label = Symbol> {
    rules: Vec<Rule<L>>,
    measures: Vec<Measure<L>>,
    edges: usize,
    time: Option<Duration>,
}

impl<L: Label> Analyser<L> {
    /// An analyser of these rules.
    pub fn new(rules: &[Rule<L>]) -> Self {
        Self { rules: rules.to_vec(), measures: Vec::new(), edges: 10_000_000, time: None }
    }

    /// Tries this measure for termination before any search, and after those given earlier. One
    /// that a rule increases is passed over: [`Descent::new`](crate::Descent::new) says why.
    pub fn measure(mut self, measure: Measure<L>) -> Self {
        self.measures.push(measure);
        self
    }

    /// Bounds the edges in all critical pairs and joins together, where each graph counts for 16
    /// more than it has. The default, ten million, holds about 50,000 small pairs in under 1 GB.
    pub fn edges(self, edges: usize) -> Self {
        Self { edges, ..self }
    }

    /// Gives up on a question soon after this much time.
    pub fn time(self, time: Duration) -> Self {
        Self { time: Some(time), ..self }
    }

    /// Whether every sequence of steps ends.
    ///
    /// It searches for weights, then for small linear [measures](Measure), one after another if
    /// need be, and where the rules are terms for a [path order](crate::PathOrder). It searches for
    /// a [loop](crate::Loop) from the sides of the rules and their overlaps.
    ///
    /// If the terms terminate, so do the graphs. The converse is false, since a right side that
    /// uses a variable twice copies a term, but no edge.
    #[doc(alias("terminating", "strongly normalising", "Noetherian"))]
    pub fn termination(&self, subject: Subject) -> Termination<L> {
        crate::termination::decide(&self.rules, subject, &self.measures, &mut self.budget())
    }

    /// Whether any two results of rewriting one graph can be rewritten to the same graph.
    ///
    /// Where the rules are [terms](Subject::Terms), the answer is about terms. A yes then says
    /// that rewriting *with sharing* has at most one normal form, and nothing about rewriting
    /// without. Otherwise it is about graphs, and a yes needs a [`Criterion`](crate::Criterion).
    #[doc(alias("confluent", "Church-Rosser", "Knuth-Bendix"))]
    pub fn confluence(&self) -> ConfluenceReport<L> {
        crate::confluence::decide(&self.rules, &self.measures, self.edges, &mut self.budget())
    }

    fn budget(&self) -> Budget {
        Budget::new(self.time)
    }
}
