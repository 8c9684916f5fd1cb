//! The search for a measure: each coefficient is a few unknown bits, which a SAT solver finds.

use std::collections::BTreeMap;

use batsat::Lit;
use itertools::Itertools;
use rustc_hash::FxHashMap;
use termgraph::{Label, TermGraph};

use super::circuit::{Circuit, Number};
use super::measure::{Sides, arity};
use crate::analysis::Budget;
use crate::{LinearCost, Measure};

/// How many bits each kind of coefficient has.
#[derive(Clone, Copy)]
struct Shape {
    factor: usize,
    /// The constant of a result, and that of a cost.
    offset: usize,
    weight: usize,
}

/// Small weights, small linear maps, large weights, and larger maps.
const SHAPES: [Shape; 4] = [
    Shape { factor: 0, offset: 0, weight: 3 },
    Shape { factor: 1, offset: 1, weight: 2 },
    Shape { factor: 0, offset: 0, weight: 10 },
    Shape { factor: 2, offset: 3, weight: 3 },
];

/// The conflicts that the solver gets to find a measure, and to improve one.
const CONFLICTS: [u64; 2] = [10_000, 200];

/// The factor of each input, and under `None` the constant.
type Form = BTreeMap<Option<usize>, Number>;

/// The rows of an operation: one for each result, and then that of the cost.
type Rows = Vec<Vec<Number>>;

struct Search<'a, L> {
    circuit: Circuit,
    shape: Shape,
    labels: Vec<&'a L>,
    rows: FxHashMap<&'a L, Rows>,
}

/// A measure that no rule increases, and that as many as it can find lower.
pub(super) fn find<L: Label>(rules: &[Sides<L>], budget: &mut Budget) -> Option<Measure<L>> {
    SHAPES.into_iter().find_map(|shape| {
        let (labels, rows) = Default::default();
        Search { circuit: Circuit::new(budget), shape, labels, rows }.run(rules, budget)
    })
}

impl<'a, L: Label> Search<'a, L> {
    fn run(mut self, rules: &'a [Sides<L>], budget: &mut Budget) -> Option<Measure<L>> {
        let lowers = rules.iter().map(|rule| self.refine(rule, budget));
        let lowers: Vec<Lit> = lowers.collect::<Option<_>>()?;
        let circuit = &mut self.circuit;
        circuit.require(&lowers);
        circuit.solve(&[], CONFLICTS[0], budget).then_some(())?;
        circuit.solve(&lowers, CONFLICTS[1], budget);

        // Then as many rules as can be, and after that small coefficients, which read better.
        let numbers = || self.labels.iter().flat_map(|label| self.rows[label].iter().flatten());
        let zeros = numbers().flat_map(|number| number.iter().enumerate());
        let zeros = zeros.sorted_by_key(|(place, _)| usize::MAX - place).map(|(_, &bit)| !bit);
        budget.within(budget.work() / 16, |budget| {
            for wish in lowers.iter().copied().chain(zeros) {
                if circuit.holds(wish) || circuit.solve(&[wish], CONFLICTS[1], budget) {
                    circuit.require(&[wish]);
                }
            }
        });
        let meanings = self.labels.iter().map(|&label| {
            let values = |row: &Vec<Number>| row.iter().map(|n| circuit.value(n)).collect_vec();
            let rows = self.rows[label].iter().map(values).collect_vec();
            let (cost, results) = rows.split_last()?;
            let results = results.iter().map(Vec::as_slice).collect_vec();
            Some((label.clone(), LinearCost::new(&results, cost).ok()?))
        });
        Measure::new(meanings.collect::<Option<Vec<_>>>()?).ok()
    }

    /// Demands that the rule does not increase the measure, and gives whether it lowers it.
    fn refine(&mut self, rule: &'a Sides<L>, budget: &mut Budget) -> Option<Lit> {
        let left = self.interpret(&rule.left, rule.counts.iter().copied(), budget)?;
        let right = self.interpret(&rule.right, std::iter::repeat(true), budget)?;
        let coefficient =
            |form: &Form, key: &Option<usize>| form.get(key).cloned().unwrap_or_default();
        for (before, after) in left.iter().zip(&right) {
            for (key, number) in after {
                let grows = self.circuit.exceeds(number, &coefficient(before, key));
                self.circuit.require(&[!grows]);
            }
        }
        let [before, after] = [left.last()?, right.last()?].map(|cost| coefficient(cost, &None));
        Some(self.circuit.exceeds(&before, &after))
    }

    /// The form of each output of `graph`, and then that of its cost.
    fn interpret(
        &mut self,
        graph: &'a TermGraph<L>,
        counts: impl Iterator<Item = bool>,
        budget: &mut Budget,
    ) -> Option<Vec<Form>> {
        let mut values: Vec<Form> = vec![Form::new(); graph.node_count()];
        // Weights look at no wire, so there the inputs are 0 too.
        for (position, node) in graph.inputs().iter().enumerate().filter(|_| self.shape.factor > 0)
        {
            values[node.index()].insert(Some(position), vec![self.circuit.constant(true)]);
        }
        let mut costs: Vec<Form> = Vec::new();
        for (edge, counts) in graph.edges().zip(counts) {
            let rows = self.rows_of(edge.label())?;
            let arguments = edge.arguments().iter().map(|node| &values[node.index()]).collect_vec();
            let forms = rows.iter().map(|row| self.apply(row, &arguments, budget));
            let mut forms: Vec<Form> = forms.collect::<Option<_>>()?;
            costs.extend(forms.pop().filter(|_| counts));
            edge.results().iter().zip(forms).for_each(|(node, form)| values[node.index()] = form);
        }
        // A balanced sum has narrow numbers.
        let cost = costs.into_iter().map(Some).tree_reduce(|sum, more| {
            self.circuit.has_room(budget)?;
            let mut sum = sum?;
            more?.iter().for_each(|(&key, number)| self.add(&mut sum, key, number));
            Some(sum)
        });
        let outputs = graph.outputs().iter().map(|node| values[node.index()].clone());
        Some(outputs.chain([cost.unwrap_or(Some(Form::new()))?]).collect())
    }

    fn rows_of(&mut self, label: &'a L) -> Option<Rows> {
        let ((arguments, results), Shape { factor, offset, weight }) = (arity(label), self.shape);
        ((arguments + 1).checked_mul(results + 1)? <= 10_000).then_some(())?;
        let rows = self.rows.entry(label).or_insert_with(|| {
            self.labels.push(label);
            let row = |constant: usize| {
                let bits = std::iter::repeat_n(factor, arguments).chain([constant]);
                bits.map(|bits| self.circuit.unknown(bits)).collect()
            };
            std::iter::repeat_n(offset, results).chain([weight]).map(row).collect()
        });
        Some(rows.clone())
    }

    fn apply(&mut self, row: &[Number], arguments: &[&Form], budget: &mut Budget) -> Option<Form> {
        self.circuit.has_room(budget)?;
        let mut form = Form::from([(None, row.last()?.clone())]);
        for (factor, argument) in row.iter().zip(arguments).filter(|(bits, _)| !bits.is_empty()) {
            for (&key, number) in *argument {
                self.circuit.has_room(budget)?;
                let product = self.circuit.multiply(factor, number);
                self.add(&mut form, key, &product);
            }
        }
        Some(form)
    }

    fn add(&mut self, form: &mut Form, key: Option<usize>, number: &[Lit]) {
        let sum = form.entry(key).or_default();
        *sum = self.circuit.add(sum, number);
    }
}
