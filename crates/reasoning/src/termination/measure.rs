//! Measures, and what a rule does to one.

use std::fmt;

use category::{Category, MorphismOrder};
use dpo::Rule;
use itertools::Itertools;
use rustc_hash::FxHashMap;
use termgraph::{Interpretation, InterpretationError, Label, Signature, Symbol, TermGraph};

use crate::analysis::Terms;
use crate::{LinearCost, LinearCosts, MeasureError, Subject};

/// A meaning in [`LinearCosts`] for each operation, and so a cost for each graph: the sum over its
/// edges. An operation that is not listed gives 0 and is free.
///
/// [`Descent::new`](crate::Descent::new) checks that rules lower it.
#[derive(Clone, Debug)]
#[doc(alias("weights", "ranking function", "polynomial interpretation"))]
pub struct Measure<L: Label = Symbol> {
    /// In the order in which they were given.
    labels: Vec<L>,
    meanings: FxHashMap<L, LinearCost>,
}

impl<L: Label> Measure<L> {
    /// The measure with these meanings. Of two for one operation, the last counts.
    ///
    /// # Errors
    /// If a meaning does not have as many arguments and results as its operation.
    pub fn new(meanings: impl IntoIterator<Item = (L, LinearCost)>) -> Result<Self, MeasureError> {
        let mut measure = Self { labels: Vec::new(), meanings: FxHashMap::default() };
        for (label, meaning) in meanings {
            if arity(&label) != (LinearCosts.source(&meaning), LinearCosts.target(&meaning)) {
                return Err(MeasureError::Signature(label.name()));
            }
            if measure.meanings.insert(label.clone(), meaning).is_none() {
                measure.labels.push(label);
            }
        }
        Ok(measure)
    }

    /// Each operation of these rules costs 1.
    pub(super) fn counting_edges(rules: &[Rule<L>]) -> Self {
        let sides = rules.iter().flat_map(|rule| [rule.left()].into_iter().chain(rule.right()));
        let labels = sides.flat_map(|side| side.edges()).map(|edge| edge.label());
        let labels: Vec<L> = labels.unique().cloned().collect();
        let meanings = labels.iter().map(|label| (label.clone(), weight(label, 1))).collect();
        Self { labels, meanings }
    }

    /// The operations that are listed, with their meanings.
    pub fn meanings(&self) -> impl ExactSizeIterator<Item = (&L, &LinearCost)> {
        self.labels.iter().map(|label| (label, &self.meanings[label]))
    }

    /// What `graph` gives and costs.
    ///
    /// # Errors
    /// If a coefficient overflows.
    pub fn interpret(&self, graph: &TermGraph<L>) -> Result<LinearCost, MeasureError> {
        self.interpret_counting(graph, std::iter::repeat(true))
    }

    /// The same, where only some edges cost anything.
    fn interpret_counting(
        &self,
        graph: &TermGraph<L>,
        mut counts: impl Iterator<Item = bool>,
    ) -> Result<LinearCost, MeasureError> {
        let priced = |label: &L| {
            let meaning = self.meanings.get(label).cloned().unwrap_or_else(|| weight(label, 0));
            Some(Priced(if counts.next()? { meaning } else { meaning.free() }))
        };
        // Each meaning fits its label, so only the arithmetic can fail.
        let graph = graph.relabel(|_| (), priced).map_err(|_| MeasureError::Overflow)?;
        let semantics =
            Interpretation::new(LinearCosts, |_| 1, |edge: &Priced| Some(edge.0.clone()));
        semantics.interpret(&graph).map_err(|error| match error {
            InterpretationError::Category(error) => error,
            _ => MeasureError::Overflow,
        })
    }

    /// The rules that strictly lower it, and those that at least do not increase it.
    pub(super) fn sift(
        &self,
        rules: &[Rule<L>],
        subject: Subject,
    ) -> Result<[Vec<Rule<L>>; 2], MeasureError> {
        let [mut lowering, mut rest] = [Vec::new(), Vec::new()];
        // If no cost looks at an argument, a larger output makes no edge below it dearer.
        let is_weights = self.meanings().all(|(_, meaning)| meaning.has_constant_cost());
        let visible = |side: LinearCost| if is_weights { side.discarded() } else { side };
        for rule in rules {
            let sides = Sides::new(rule, subject)?;
            let left = visible(self.interpret_counting(&sides.left, sides.counts.into_iter())?);
            let right = visible(self.interpret(&sides.right)?);
            if !LinearCosts.refined_by(&left, &right).holds() {
                let (rule, left, right) = (rule.name().into(), left.to_string(), right.to_string());
                return Err(MeasureError::Increases { rule, left, right });
            }
            let is_strict = right.least_cost() < left.least_cost();
            if is_strict { &mut lowering } else { &mut rest }.push(rule.clone());
        }
        Ok([lowering, rest])
    }
}

pub(super) fn arity<L: Label>(label: &L) -> (usize, usize) {
    let signature = label.signature();
    (signature.arguments().len(), signature.results().len())
}

fn weight<L: Label>(label: &L, weight: u64) -> LinearCost {
    let (arguments, results) = arity(label);
    LinearCost::weight(arguments, results, weight)
}

/// A line for each operation that gives or costs anything.
impl<L: Label> fmt::Display for Measure<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = self.meanings().filter(|(label, meaning)| **meaning != weight(*label, 0));
        let lines = shown.map(|(label, meaning)| {
            let arguments = (0..arity(label).0).map(|x| format!("x{x}")).join(", ");
            format!("{}({arguments}) {meaning}", label.name())
        });
        write!(f, "{}", lines.format("\n"))
    }
}

/// An edge that is its own meaning. Two edges with one label may differ in whether they count.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Priced(LinearCost);

impl Label for Priced {
    type Sort = ();

    fn signature(&self) -> Signature {
        Signature::new(LinearCosts.source(&self.0), LinearCosts.target(&self.0))
    }
}

/// What a measure compares of a rule.
pub(super) struct Sides<L: Label> {
    pub(super) left: TermGraph<L>,
    /// For each edge on the left, whether every step deletes it.
    pub(super) counts: Vec<bool>,
    pub(super) right: TermGraph<L>,
}

impl<L: Label> Sides<L> {
    pub(super) fn new(rule: &Rule<L>, subject: Subject) -> Result<Self, MeasureError> {
        let name = || rule.name().to_owned();
        let right = rule.right().ok_or_else(|| MeasureError::Computed(name()))?;
        match subject {
            Subject::Graphs => Ok(Self::of_graphs(rule.left(), right)),
            Subject::Terms => {
                let terms = Terms::new(std::slice::from_ref(rule));
                let terms = terms.map_err(|_| MeasureError::NotTerms(name()))?;
                let [before, after] =
                    terms.sides[0].map(|side| terms.bank.variables(side).counts());
                if after.iter().any(|(variable, count)| before.get(variable) < Some(count)) {
                    return Err(MeasureError::Copies(name()));
                }
                let trees = terms.unfolded(0).ok_or_else(|| MeasureError::NotTerms(name()))?;
                let (left, right) = (trees.left().clone(), trees.right().unwrap_or(right).clone());
                Ok(Self { counts: vec![true; left.edge_count()], left, right })
            }
        }
    }

    /// A copyable edge may stay in a step, or be the image of two, unless it is a root.
    fn of_graphs(left: &TermGraph<L>, right: &TermGraph<L>) -> Self {
        let [mut is_read, mut is_output] = [(); 2].map(|()| vec![false; left.node_count()]);
        left.edges().flat_map(|edge| edge.arguments()).for_each(|n| is_read[n.index()] = true);
        left.outputs().iter().for_each(|node| is_output[node.index()] = true);
        let counts = left.edges().map(|edge| {
            let any = |marks: &[bool]| edge.results().iter().any(|node| marks[node.index()]);
            !edge.label().is_copyable() || any(&is_output) || !any(&is_read)
        });
        Self { counts: counts.collect(), left: left.clone(), right: right.clone() }
    }
}
