//! A program without the layers that cannot change its matrix.

use std::ops::Range;
use std::sync::Arc;

use category::Program;
use rustc_hash::FxHashMap;

use super::Matrices;
use crate::matrix::Entry;
use crate::{Matrix, Semiring};

pub(super) struct Circuit<'a, T> {
    pub(super) inputs: Vec<usize>,
    pub(super) outputs: &'a [usize],
    pub(super) gates: Vec<Gate<'a, T>>,
    /// For each wire, the last gate that reads it, counted from 1 at the end: 0 for an output, and
    /// `usize::MAX` if it is never read.
    last_reads: Vec<usize>,
}

pub(super) struct Gate<'a, T> {
    pub(super) matrix: &'a Matrix<T>,
    pub(super) arguments: &'a [usize],
    pub(super) results: Range<usize>,
}

impl<'a, T: Semiring> Circuit<'a, T> {
    /// Leaves out each layer whose results are unused and whose rows sum to one: `f ; ! = !`.
    pub(super) fn new(category: &Matrices<T>, program: &'a Program<Matrices<T>>) -> Self {
        let mut last_reads: Vec<usize> = vec![usize::MAX; program.wires().len()];
        program.outputs().iter().for_each(|&wire| last_reads[wire] = 0);
        let layers = program.layers().map(|layer| Gate {
            matrix: layer.morphism(),
            arguments: layer.arguments(),
            results: layer.results(),
        });
        let mut gates: Vec<Gate<'a, T>> = layers.collect();
        let mut known: FxHashMap<*const Vec<Entry<T>>, bool> = FxHashMap::default();
        let mut later: usize = 0;
        gates.reverse();
        gates.retain(|Gate { matrix, arguments, results }| {
            let is_idle = last_reads[results.clone()].iter().all(|&read| read == usize::MAX)
                && *known
                    .entry(Arc::as_ptr(&matrix.entries))
                    .or_insert_with(|| category.is_stochastic(matrix));
            if !is_idle {
                later += 1;
                arguments.iter().for_each(|&wire| last_reads[wire] = last_reads[wire].min(later));
            }
            !is_idle
        });
        gates.reverse();
        Self { inputs: program.inputs().collect(), outputs: program.outputs(), gates, last_reads }
    }

    /// Whether the wire is an output, or read after the first `done` gates.
    pub(super) fn needs(&self, wire: usize, done: usize) -> bool {
        self.last_reads[wire] <= self.gates.len() - done
    }

    /// The entries of all its gates.
    pub(super) fn entries(&self) -> f64 {
        self.gates.iter().map(|gate| gate.matrix.entries.len() as f64).sum()
    }

    /// The most entries of one gate.
    pub(super) fn largest(&self) -> usize {
        self.gates.iter().map(|gate| gate.matrix.entries.len()).max().unwrap_or(0)
    }
}
