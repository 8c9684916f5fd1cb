//! A factor: a weight for each value of some wires.

use std::ops::Range;

use super::circuit::Gate;
use super::wires::Wires;
use crate::{SemanticsError, Semiring};

pub(super) struct Table<T> {
    /// Distinct, and few enough that their values can be numbered.
    pub(super) wires: Vec<usize>,
    /// In any order, with no position twice and no zero.
    pub(super) entries: Vec<(usize, T)>,
}

/// A table on wires with `size` values is a matrix with one row.
pub(super) fn too_large(size: f64, entries: f64) -> SemanticsError {
    SemanticsError::MatrixTooLarge { rows: 1.0, columns: size, entries }
}

impl<T: Semiring> Table<T> {
    pub(super) fn one() -> Self {
        Self { wires: Vec::new(), entries: vec![(0, T::one())] }
    }

    pub(super) fn of_gate(gate: &Gate<'_, T>, all: &mut Wires) -> Result<Self, SemanticsError> {
        let results: Vec<usize> = gate.results.clone().collect();
        let mut wires: Vec<usize> = [gate.arguments, &results].concat();
        wires.retain(|&wire| all.dimensions[wire] > 1);
        wires.sort_unstable();
        wires.dedup();
        let entries = gate.matrix.entries();
        all.count(&wires).ok_or_else(|| too_large(all.size(&wires), entries.len() as f64))?;
        let [row, column] = [gate.arguments, &results].map(|from| all.projection(from, &wires));
        // A wire that is read twice has one value, so only the rows that agree on it count.
        let back = all.projection(&wires, gate.arguments);
        let entries = entries.filter_map(|(i, j, weight)| {
            let position = row.of(i);
            (back.of(position) == i).then(|| (position + column.of(j), weight.clone()))
        });
        Ok(Self { entries: entries.collect(), wires })
    }

    /// The product of two tables, summed over all wires but `kept`.
    pub(super) fn contract(
        mut tables: [Self; 2],
        kept: Vec<usize>,
        all: &mut Wires,
        limit: usize,
    ) -> Result<Self, SemanticsError> {
        tables.sort_by_key(|table| table.entries.len());
        let [small, large] = tables;
        let shared: Vec<usize> =
            large.wires.iter().copied().filter(|wire| small.wires.contains(wire)).collect();
        let [small_key, large_key] = [&small, &large].map(|t| all.projection(&t.wires, &shared));
        let [small_part, large_part, shared_part] =
            [&small.wires, &large.wires, &shared].map(|from| all.projection(from, &kept));
        let keyed = small.entries.into_iter().map(|(position, weight)| {
            let key = small_key.of(position);
            (key, small_part.of(position) - shared_part.of(key), weight)
        });
        let index = Index::new(keyed.collect(), all.size(&shared), large.entries.len());
        let partners = |position: usize| &index.entries[index.range(large_key.of(position))];

        let products: f64 = large.entries.iter().map(|entry| partners(entry.0).len() as f64).sum();
        let size = all.size(&kept);
        let is_dense = size <= (limit as f64).min(4.0 * products);
        let mut entries: Vec<(usize, T)> = Vec::new();
        let room = if is_dense { size } else { products };
        if room > limit as f64 || entries.try_reserve_exact(room as usize).is_err() {
            return Err(too_large(size, products.min(size)));
        }
        if is_dense {
            entries.extend((0..size as usize).map(|position| (position, T::zero())));
        }
        for (position, weight) in large.entries {
            let base = large_part.of(position);
            for (_, part, factor) in partners(position) {
                let product = weight.clone() * factor.clone();
                if is_dense {
                    let sum = &mut entries[base + part].1;
                    *sum = std::mem::replace(sum, T::zero()) + product;
                } else {
                    entries.push((base + part, product));
                }
            }
        }
        if !is_dense && kept.len() + shared.len() < small.wires.len() + large.wires.len() {
            entries.sort_by_key(|entry| entry.0);
            entries.dedup_by(|later, first| {
                let is_same = later.0 == first.0;
                if is_same {
                    first.1 = first.1.clone() + later.1.clone();
                }
                is_same
            });
        }
        entries.retain(|entry| !entry.1.is_zero());
        entries.shrink_to_fit();
        Ok(Self { wires: kept, entries })
    }
}

/// Entries by the values of the wires that their table shares with another.
struct Index<T> {
    /// The key, the rest of the position in the product, and the weight. Sorted by key.
    entries: Vec<(usize, usize, T)>,
    /// Where each key starts, if there are few enough keys to list them.
    starts: Option<Vec<usize>>,
}

impl<T> Index<T> {
    fn new(mut entries: Vec<(usize, usize, T)>, keys: f64, lookups: usize) -> Self {
        entries.sort_unstable_by_key(|entry| (entry.0, entry.1));
        let starts = (keys <= 2.0 * lookups as f64).then(|| {
            let mut starts: Vec<usize> = vec![0; keys as usize + 1];
            entries.iter().for_each(|entry| starts[entry.0 + 1] += 1);
            (1..starts.len()).for_each(|key| starts[key] += starts[key - 1]);
            starts
        });
        Self { entries, starts }
    }

    #[inline]
    fn range(&self, key: usize) -> Range<usize> {
        let start = |key: usize| match &self.starts {
            Some(starts) => starts[key],
            None => self.entries.partition_point(|entry| entry.0 < key),
        };
        start(key)..start(key + 1)
    }
}
