//! A circuit as a factor graph: the product of a table for each gate, summed over the inner wires.

use category::MorphismResult;

use super::circuit::Circuit;
use super::plan::Plan;
use super::table::{Table, too_large};
use super::wires::Wires;
use super::{MOST_ENTRIES, Matrices};
use crate::{SemanticsError, Semiring};

/// How often values are ruled out down the circuit and up again.
const ROUNDS: usize = 3;

pub(super) struct Network<T> {
    pub(super) tables: Vec<Table<T>>,
    /// Each wire has only the values that may still have a weight, numbered afresh.
    pub(super) wires: Wires,
    /// Those values, in order, unless they are all that it had.
    values: Vec<Option<Vec<usize>>>,
    /// Whether each wire is an input or an output.
    pub(super) is_open: Vec<bool>,
}

impl<T: Semiring> Network<T> {
    pub(super) fn new(
        circuit: &Circuit<'_, T>,
        dimensions: Vec<usize>,
        limit: usize,
    ) -> Result<Self, SemanticsError> {
        let mut wires = Wires::new(dimensions);
        let mut is_read: Vec<bool> = vec![false; wires.dimensions.len()];
        circuit.gates.iter().flat_map(|gate| gate.arguments).for_each(|&w| is_read[w] = true);
        let bare: Vec<usize> = circuit.inputs.iter().copied().filter(|&w| !is_read[w]).collect();
        let entries = circuit.entries() + wires.size(&bare);
        if entries > 4.0 * limit.max(MOST_ENTRIES) as f64 {
            return Err(too_large(entries, entries));
        }
        let ones = |wire: usize| (0..wires.dimensions[wire]).map(|n| (n, T::one())).collect();
        let mut tables: Vec<Table<T>> =
            bare.into_iter().map(|wire| Table { wires: vec![wire], entries: ones(wire) }).collect();
        for gate in &circuit.gates {
            tables.push(Table::of_gate(gate, &mut wires)?);
        }
        let mut is_open: Vec<bool> = vec![false; is_read.len()];
        circuit.inputs.iter().chain(circuit.outputs).for_each(|&wire| is_open[wire] = true);
        let mut network = Self { tables, wires, values: vec![None; is_open.len()], is_open };
        network.rule_out_values();
        network.renumber();
        Ok(network)
    }

    /// A value that one table gives no weight is taken out of all. So an observed wire is left
    /// with one value, and no longer ties its tables together.
    fn rule_out_values(&mut self) {
        let count = self.tables.len();
        // The turn at which each wire last lost a value, and at which each table was last seen.
        let mut changed: Vec<usize> = vec![1; self.values.len()];
        let mut seen: Vec<usize> = vec![0; count];
        let turns = (0..ROUNDS).flat_map(|_| (0..count).rev().chain(0..count));
        for (number, turn) in turns.zip(1..) {
            let Table { wires, entries } = &mut self.tables[number];
            if wires.iter().all(|&wire| changed[wire] <= seen[number]) {
                continue;
            }
            seen[number] = turn;
            for &wire in wires.iter() {
                if let Some(values) = &self.values[wire] {
                    let digit = self.wires.projection(wires, &[wire]);
                    entries.retain(|entry| values.binary_search(&digit.of(entry.0)).is_ok());
                }
            }
            if entries.is_empty() {
                // The whole product is zero.
                self.tables = vec![Table { wires: Vec::new(), entries: Vec::new() }];
                return;
            }
            for &wire in wires.iter() {
                let digit = self.wires.projection(wires, &[wire]);
                let mut left: Vec<usize> = entries.iter().map(|entry| digit.of(entry.0)).collect();
                left.sort_unstable();
                left.dedup();
                let values = &mut self.values[wire];
                if left.len() < values.as_ref().map_or(self.wires.dimensions[wire], Vec::len) {
                    left.shrink_to_fit();
                    (*values, changed[wire]) = (Some(left), turn);
                }
            }
        }
    }

    fn renumber(&mut self) {
        let (values, old) = (&self.values, &self.wires.dimensions);
        let new: Vec<usize> = values
            .iter()
            .zip(old)
            .map(|(left, &all)| left.as_ref().map_or(all, Vec::len))
            .collect();
        for Table { wires, entries } in &mut self.tables {
            if wires.iter().any(|&wire| values[wire].is_some()) {
                entries.retain_mut(|(position, _)| {
                    let (mut rest, mut stride) = (std::mem::take(position), 1);
                    wires.iter().rev().all(|&wire| {
                        let digit = rest % old[wire];
                        let place = values[wire].as_ref().map(|left| left.binary_search(&digit));
                        *position += stride * place.map_or(digit, |place| place.unwrap_or(0));
                        (rest, stride) = (rest / old[wire], stride * new[wire]);
                        !matches!(place, Some(Err(_)))
                    })
                });
            }
            wires.retain(|&wire| new[wire] > 1);
        }
        self.wires.dimensions = new;
    }

    /// Carries out `plan`. The wires of the result have these `dimensions`.
    pub(super) fn contract(
        mut self,
        plan: Plan,
        category: &Matrices<T>,
        circuit: &Circuit<'_, T>,
        dimensions: &[usize],
    ) -> MorphismResult<Matrices<T>> {
        let mut tables: Vec<Option<Table<T>>> = self.tables.into_iter().map(Some).collect();
        for (operands, kept) in plan.steps {
            let operands =
                operands.map(|n| n.and_then(|n| tables[n].take()).unwrap_or_else(Table::one));
            let product = Table::contract(operands, kept, &mut self.wires, category.most_entries)?;
            tables.push(Some(product));
        }
        let Table { wires, entries } = tables.pop().flatten().unwrap_or_else(Table::one);
        let ends = [&circuit.inputs[..], circuit.outputs];
        let digits = ends.map(|end| -> Vec<_> {
            end.iter().map(|&wire| (wire, self.wires.projection(&wires, &[wire]))).collect()
        });
        let number = |end: usize, position: usize| {
            digits[end].iter().fold(0, |number, (wire, digit)| {
                let digit = digit.of(position);
                let value = self.values[*wire].as_ref().map_or(digit, |left| left[digit]);
                number * dimensions[*wire] + value
            })
        };
        let [rows, columns] =
            ends.map(|end| end.iter().map(|&w| dimensions[w]).collect::<Vec<_>>());
        category.build([&rows, &columns], entries.len() as f64, |all| {
            all.extend(entries.into_iter().map(|(at, x)| (number(0, at), number(1, at), x)));
        })
    }
}
