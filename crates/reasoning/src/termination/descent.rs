//! The evidence for a yes, and its checker.

use std::fmt;

use dpo::Rule;
use termgraph::{Label, Symbol};

use crate::analysis::names;
use crate::{Measure, MeasureError, PathOrder, Subject};

/// A checked proof that rules terminate.
///
/// Its first [`Measure`] is refined by every rule: on all inputs, the right side costs no more than
/// the left, and gives no larger outputs. A rule that costs strictly less can then be used only
/// finitely often. The next measure does the same for the other rules, and so on until no rule is
/// left, or those that are left descend in a [`PathOrder`].
///
/// - **Weights**, where every cost is a constant, put no condition on the outputs.
/// - **On graphs**, a copyable edge may stay in a step. So the left side pays only for its roots and
///   the edges that are not copyable, and the right side for every edge. The proof holds with and
///   without sharing.
/// - **On terms**, the sides are measured as trees, and no rule may hold a variable more often on
///   the right than on the left.
///
/// ```
/// use dpo::Rule;
/// use reasoning::{Descent, LinearCost, Measure, Subject};
/// use termgraph::{Symbol, TermGraph};
///
/// let mul = Symbol::new("m", (2, 1));
/// let [m, id] = [TermGraph::generator(mul.clone()), TermGraph::identity(1)];
/// let rules = [Rule::new("assoc", m.clone() * id.clone() >> m.clone(), id * m.clone() >> m)?];
///
/// // m(x, y) gives x + y + 1, and costs x. No weight would do.
/// let measure = Measure::new([(mul.clone(), LinearCost::new(&[&[1, 1, 1]], &[1, 0, 0])?)])?;
/// assert!(Descent::new(&rules, Subject::Graphs, [measure]).is_ok());
/// let weights = Measure::new([(mul, LinearCost::weight(2, 1, 5))])?;
/// assert!(Descent::new(&rules, Subject::Graphs, [weights]).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[doc(alias("termination proof", "certificate"))]
pub struct Descent<L: Label = Symbol> {
    subject: Subject,
    measures: Vec<(Measure<L>, Vec<Rule<L>>)>,
    order: Option<(PathOrder<L>, Vec<Rule<L>>)>,
}

impl<L: Label> Descent<L> {
    /// Checks exactly that these measures, one after another, show `rules` to terminate.
    ///
    /// # Errors
    /// If they do not. The error names the rule.
    pub fn new(
        rules: &[Rule<L>],
        subject: Subject,
        measures: impl IntoIterator<Item = Measure<L>>,
    ) -> Result<Self, MeasureError> {
        Self::with_order(rules, subject, measures, None)
    }

    pub(super) fn with_order(
        rules: &[Rule<L>],
        subject: Subject,
        measures: impl IntoIterator<Item = Measure<L>>,
        order: Option<PathOrder<L>>,
    ) -> Result<Self, MeasureError> {
        let mut open: Vec<Rule<L>> = rules.to_vec();
        let mut descent = Self { subject, measures: Vec::new(), order: None };
        for measure in measures {
            let [lowering, rest] = measure.sift(&open, subject)?;
            descent.measures.push((measure, lowering));
            open = rest;
        }
        match open.iter().find(|rule| !order.as_ref().is_some_and(|order| order.orients(rule))) {
            Some(rule) => Err(MeasureError::NoDecrease(rule.name().to_owned())),
            None => Ok(Self { order: order.map(|order| (order, open)), ..descent }),
        }
    }

    /// What it is about.
    pub fn subject(&self) -> Subject {
        self.subject
    }

    /// Each measure, with the rules that it is the first to be lowered by.
    pub fn measures(&self) -> impl ExactSizeIterator<Item = (&Measure<L>, &[Rule<L>])> {
        self.measures.iter().map(|(measure, rules)| (measure, &rules[..]))
    }

    /// The path order with the rules that are left for it, if any are.
    pub fn path_order(&self) -> Option<(&PathOrder<L>, &[Rule<L>])> {
        self.order.as_ref().map(|(order, rules)| (order, &rules[..]))
    }
}

/// Each measure or order, indented below the rules that it takes care of.
impl<L: Label> fmt::Display for Descent<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let measures =
            self.measures().map(|(measure, rules)| ("measure", measure.to_string(), rules));
        let order =
            self.path_order().map(|(order, rules)| ("path order", order.to_string(), rules));
        let stages: Vec<_> = measures.chain(order).collect();
        for (position, (kind, text, rules)) in stages.iter().enumerate() {
            let start = if position == 0 { "Each" } else { "\nAfter those, each" };
            let others =
                if position + 1 < stages.len() { ", and no later rule goes up" } else { "" };
            write!(f, "{start} step of {} goes down in this {kind}{others}:", names(rules))?;
            text.lines().try_for_each(|line| write!(f, "\n    {line}"))?;
        }
        if stages.is_empty() { f.write_str("There are no rules.") } else { Ok(()) }
    }
}
