//! Gate by gate, with one sparse matrix from the inputs to the wires that are alive.
//!
//! It meets only the values that can occur, which is best for chains and for functions.

use super::circuit::{Circuit, Gate};
use super::wires::Wires;
use crate::matrix::{Entry, merge};
use crate::{Matrix, Semiring};

pub(super) struct Sweep<'a, T> {
    circuit: &'a Circuit<'a, T>,
    wires: Wires,
    /// The matrix after the first `done` gates. It is not built before there is work to spend.
    state: Option<Vec<Entry<T>>>,
    done: usize,
    /// The wires of its columns, but for those with one value.
    alive: Vec<usize>,
}

/// What the rest of a sweep would take, if each gate met all its rows equally often.
pub(super) struct Forecast {
    pub(super) work: f64,
    /// The most entries at once. It is infinite if the columns cannot even be numbered.
    pub(super) entries: f64,
}

impl<'a, T: Semiring> Sweep<'a, T> {
    pub(super) fn new(circuit: &'a Circuit<'a, T>, dimensions: Vec<usize>) -> Self {
        let inputs = circuit.inputs.iter().copied();
        let alive = inputs.filter(|&wire| dimensions[wire] > 1 && circuit.needs(wire, 0)).collect();
        Self { circuit, wires: Wires::new(dimensions), state: None, done: 0, alive }
    }

    /// Goes on to the result, unless that would take more than `work` products, or more than
    /// `room` entries at once. It can then be resumed.
    pub(super) fn advance(&mut self, work: f64, room: usize) -> Option<Matrix<T>> {
        let (circuit, wires, mut work) = (self.circuit, &mut self.wires, work as usize);
        let (rows, columns) = wires.count(&circuit.inputs).zip(wires.count(circuit.outputs))?;
        let mut next: Vec<Entry<T>> = Vec::new();
        if self.state.is_none() {
            work = work.checked_sub(rows).filter(|_| rows <= room)?;
            let (mut start, column) = (Vec::new(), wires.projection(&circuit.inputs, &self.alive));
            start.try_reserve_exact(rows).ok()?;
            start.extend((0..rows).map(|row| (row, column.of(row), T::one())));
            self.state = Some(start);
        }
        let state = self.state.as_mut()?;
        let (mut results, mut kept): (Vec<usize>, Vec<usize>) = Default::default();
        while let Some(Gate { matrix, arguments, results: range }) = circuit.gates.get(self.done) {
            results.clear();
            results.extend(range.clone());
            kept.clear();
            kept.extend(
                self.alive.iter().chain(&results).filter(|&&wire| {
                    wires.dimensions[wire] > 1 && circuit.needs(wire, self.done + 1)
                }),
            );
            wires.count(&kept)?;
            let row = wires.projection(&self.alive, arguments);
            let [old, new] = [&self.alive, &results].map(|from| wires.projection(from, &kept));
            next.clear();
            for (input, column, weight) in state.iter() {
                let (base, outcomes) = (old.of(*column), matrix.row(row.of(*column)));
                work = work.checked_sub(outcomes.len())?;
                if next.len() + outcomes.len() > room || next.try_reserve(outcomes.len()).is_err() {
                    return None;
                }
                for (_, outcome, factor) in outcomes {
                    next.push((*input, base + new.of(*outcome), weight.clone() * factor.clone()));
                }
            }
            merge(&mut next);
            std::mem::swap(state, &mut next);
            std::mem::swap(&mut self.alive, &mut kept);
            self.done += 1;
        }
        let output = wires.projection(&self.alive, circuit.outputs);
        state.iter_mut().for_each(|entry| entry.1 = output.of(entry.1));
        Some(Matrix::from_entries(rows, columns, std::mem::take(state)))
    }

    pub(super) fn forecast(&self) -> Forecast {
        let rows = self.wires.size(&self.circuit.inputs);
        let mut entries = self.state.as_ref().map_or(rows, |state| state.len() as f64);
        let mut forecast = Forecast { work: entries, entries };
        let mut alive: Vec<usize> = self.alive.clone();
        for (done, gate) in self.circuit.gates.iter().enumerate().skip(self.done) {
            alive.extend(gate.results.clone().filter(|&wire| self.wires.dimensions[wire] > 1));
            alive.retain(|&wire| self.circuit.needs(wire, done + 1));
            let Some(columns) = self.wires.count(&alive) else {
                return Forecast { work: f64::INFINITY, entries: f64::INFINITY };
            };
            let products = entries * gate.matrix.entries.len() as f64 / gate.matrix.rows as f64;
            forecast.work += products;
            forecast.entries = forecast.entries.max(products);
            entries = products.min(rows * columns as f64);
        }
        forecast
    }
}
