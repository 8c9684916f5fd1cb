//! The answer to whether rules are confluent.

use std::fmt;

use termgraph::{Label, Symbol};

use crate::{CriticalPair, Descent, Divergence, Reduction, Subject, Undecided};

/// Whether rules are confluent.
#[derive(Clone, Debug)]
pub enum Confluence<L: Label = Symbol> {
    /// They are, by this theorem. The report has the [join](ConfluenceReport::joins) of each pair.
    Yes(Criterion<L>),
    /// They are not.
    No(Divergence<L>),
    /// Neither was shown.
    Unknown(Undecided<L>),
}

/// A theorem by which rules are confluent.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Criterion<L: Label = Symbol> {
    /// They terminate, and all critical pairs join.
    ///
    /// For terms this is Knuth and Bendix's theorem. For graphs it follows Bonchi, Gadducci,
    /// Kissinger, Sobociński and Zanasi, "String Diagram Rewrite Theory III". There the rules must
    /// be plain, without laws, and *left-connected*: a left side uses every input, and each of its
    /// outputs depends on them all. Otherwise a step can spoil a match that it shares no edge with.
    Terminating(Descent<L>),
    /// Huet's theorem for terms: no left side holds a variable twice, and in each critical pair the
    /// result of the inner step becomes that of the outer step by rewriting disjoint redexes,
    /// possibly none. An overlap at the root counts in both orders.
    #[doc(alias = "orthogonal")]
    ParallelClosed,
    /// Huet's other theorem for terms: no side holds a variable twice, and in each critical pair,
    /// each result has a reduct that is at most one step from the other result.
    StronglyClosed,
}

/// What [`Analyser::confluence`](crate::Analyser::confluence) found: the answer, the critical pairs,
/// and how they join. The last two are of use even if the answer is unknown.
#[derive(Clone, Debug)]
#[must_use]
pub struct ConfluenceReport<L: Label = Symbol> {
    pub(super) subject: Subject,
    pub(super) answer: Confluence<L>,
    pub(super) pairs: Vec<CriticalPair<L>>,
    pub(super) joins: Vec<Option<[Reduction<L>; 2]>>,
    pub(super) is_complete: bool,
}

impl<L: Label> ConfluenceReport<L> {
    pub(super) fn of_large_terms(obstacle: Undecided<L>) -> Self {
        let (subject, answer) = (Subject::Terms, Confluence::Unknown(obstacle));
        Self { subject, answer, pairs: Vec::new(), joins: Vec::new(), is_complete: false }
    }

    /// Yes, no or unknown.
    pub fn answer(&self) -> &Confluence<L> {
        &self.answer
    }

    /// What the answer is about.
    pub fn subject(&self) -> Subject {
        self.subject
    }

    /// The critical pairs, in the order of [`critical_pairs`](crate::critical_pairs).
    pub fn pairs(&self) -> &[CriticalPair<L>] {
        &self.pairs
    }

    /// Whether those are all. They are not if a limit was reached, or if the rules are neither
    /// without laws nor terms: then they are just some overlaps.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// For each pair, reductions from its two results to one graph, if such were found.
    pub fn joins(&self) -> &[Option<[Reduction<L>; 2]>] {
        &self.joins
    }

    /// The number of pairs for which a join was found.
    pub fn joined(&self) -> usize {
        self.joins.iter().flatten().count()
    }
}

/// `YES`, `NO` or `MAYBE`, then why, the count of pairs, and any proof of termination. The graphs
/// of the evidence print by themselves.
impl<L: Label> fmt::Display for ConfluenceReport<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let subject = self.subject;
        match &self.answer {
            Confluence::Yes(criterion) => {
                let reason = match (criterion, subject) {
                    (Criterion::Terminating(_), Subject::Graphs) => {
                        "they are left-connected and terminate, and all critical pairs join"
                    }
                    (Criterion::Terminating(_), Subject::Terms) => {
                        "they terminate, and all critical pairs join (Knuth and Bendix)"
                    }
                    (Criterion::ParallelClosed, _) => {
                        "they are left-linear, and all critical pairs close in one parallel step (Huet)"
                    }
                    (Criterion::StronglyClosed, _) => {
                        "they are linear, and all critical pairs are strongly closed (Huet)"
                    }
                };
                writeln!(f, "YES\nThe rules are confluent on {subject}: {reason}.")?;
                if subject == Subject::Terms {
                    writeln!(f, "So rewriting with sharing has at most one normal form.")?;
                }
            }
            Confluence::No(_) => {
                let one: &str = if subject == Subject::Terms { "term" } else { "graph" };
                writeln!(
                    f,
                    "NO\nThe rules are not confluent on {subject}: a {one} has two normal forms."
                )?;
            }
            Confluence::Unknown(obstacle) => {
                writeln!(f, "MAYBE\nConfluence on {subject} is unknown: {obstacle}.")?;
            }
        }
        let (count, joined) = (self.pairs.len(), self.joined());
        let bound = if self.is_complete { "" } else { "At least " };
        let [pairs, join] = [(count, ["pairs", "pair"]), (joined, ["join", "joins"])]
            .map(|(number, words)| words[usize::from(number == 1)]);
        write!(f, "{bound}{count} critical {pairs}, of which {joined} {join}.")?;
        match &self.answer {
            Confluence::Yes(Criterion::Terminating(descent)) => write!(f, "\n\n{descent}"),
            _ => Ok(()),
        }
    }
}
