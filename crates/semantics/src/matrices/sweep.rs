//! Gate by gate, with one sparse matrix from the inputs to the wires that are alive.
//!
//! It meets only the values that can occur, which is best for chains and for functions.

use category::MorphismResult;

use super::Matrices;
use super::circuit::{Circuit, Gate};
use super::wires::Wires;
use crate::{Matrix, SemanticsError, Semiring};

pub(super) struct Sweep<'a, T> {
    category: &'a Matrices<T>,
    circuit: &'a Circuit<'a, T>,
    wires: Wires,
    /// The matrix after the first `done` gates. It is not built before there is work to spend.
    state: Option<Matrix<T>>,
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
    pub(super) fn new(
        category: &'a Matrices<T>,
        circuit: &'a Circuit<'a, T>,
        dimensions: Vec<usize>,
    ) -> Self {
        let inputs = circuit.inputs.iter().copied();
        let alive = inputs.filter(|&wire| dimensions[wire] > 1 && circuit.needs(wire, 0)).collect();
        Self { category, circuit, wires: Wires::new(dimensions), state: None, done: 0, alive }
    }

    /// Goes on until it has the result, or would take more than `work` products, or would hold
    /// more than `entries`.
    pub(super) fn advance(
        &mut self,
        mut work: f64,
        entries: f64,
    ) -> Result<Option<Matrix<T>>, SemanticsError> {
        let mut affords = |count: f64| {
            work -= count;
            work >= 0.0 && count <= entries
        };
        let circuit = self.circuit;
        let mut state = match &self.state {
            Some(state) => state.clone(),
            None if affords(self.wires.size(&circuit.inputs)) => self.start()?,
            None => return Ok(None),
        };
        let (mut results, mut kept): (Vec<usize>, Vec<usize>) = Default::default();
        while let Some(Gate { matrix, arguments, results: range }) = circuit.gates.get(self.done) {
            self.state = Some(state.clone());
            let row = self.wires.projection(&self.alive, arguments);
            let products = state.entries.iter().map(|entry| matrix.row(row.of(entry.1)).len());
            let count = products.fold(0, usize::saturating_add) as f64;
            if !affords(count) {
                return Ok(None);
            }
            results.clear();
            results.extend(range.clone());
            kept.clear();
            kept.extend(self.alive.iter().chain(&results).filter(|&&wire| {
                self.wires.dimensions[wire] > 1 && circuit.needs(wire, self.done + 1)
            }));
            let [old, new] = [&self.alive, &results].map(|from| self.wires.projection(from, &kept));
            let columns: Vec<usize> = self.dimensions(&kept);
            state = self.category.build([&[state.rows], &columns], count, |entries| {
                for (input, column, weight) in state.entries.iter() {
                    let base = old.of(*column);
                    for (_, outcome, factor) in matrix.row(row.of(*column)) {
                        let product = weight.clone() * factor.clone();
                        entries.push((*input, base + new.of(*outcome), product));
                    }
                }
            })?;
            std::mem::swap(&mut self.alive, &mut kept);
            self.done += 1;
        }
        self.state = Some(state.clone());
        let output = self.wires.projection(&self.alive, circuit.outputs);
        let ends: [&[usize]; 2] = [&[state.rows], &self.dimensions(circuit.outputs)];
        let moved = state.entries().map(|(row, column, x)| (row, output.of(column), x.clone()));
        self.category.build(ends, moved.len() as f64, |entries| entries.extend(moved)).map(Some)
    }

    fn start(&mut self) -> MorphismResult<Matrices<T>> {
        let column = self.wires.projection(&self.circuit.inputs, &self.alive);
        let [rows, columns] = [&self.circuit.inputs, &self.alive].map(|all| self.dimensions(all));
        self.category.function([&rows, &columns], |row| column.of(row))
    }

    fn dimensions(&self, wires: &[usize]) -> Vec<usize> {
        wires.iter().map(|&wire| self.wires.dimensions[wire]).collect()
    }

    pub(super) fn forecast(&self) -> Forecast {
        let rows = self.wires.size(&self.circuit.inputs);
        let mut entries = self.state.as_ref().map_or(rows, |state| state.entries.len() as f64);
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
