//! The category of matrices with the Kronecker product.

use std::collections::BTreeMap;

use category::{
    Category, GsMonoidal, Mismatch, MorphismEq, MorphismResult, Program, StrictMonoidal, Symmetric,
    Verdict,
};
use num_traits::Signed;

use crate::matrix::Entry;
use crate::{Matrix, SemanticsError, Semiring};

/// Matrices over a commutative semiring, with the Kronecker product for `⊗`.
///
/// The object `n` is a wire with `n` values. `∇` copies a value, and `!` sums over them. Over
/// [`Boolean`](crate::Boolean) the matrices are relations, and over rationals or floats they hold
/// probabilities.
///
/// To condition on an event, give an operation without results the matrix `[[0], [1]]`, and divide
/// the outcome by its sum, as `examples/asia.rs` does.
///
/// Interpreting a graph costs the number of edges times the size of the joint table of the wires
/// that are alive at once. A matrix that is too large is an error that gives its size.
///
/// ```
/// use semantics::{Matrices, Matrix};
/// use termgraph::{Interpretation, Symbol, TermGraph};
///
/// let flip = || TermGraph::generator(Symbol::new("flip", (0, 1)));
/// let chance = Interpretation::new(Matrices::within(1e-9), |_| 2, |_| Some(Matrix::new([[0.5, 0.5]])));
/// assert_eq!(chance.interpret(&(flip() * flip()))?, Matrix::new([[0.25; 4]]));
/// let copied = flip() >> TermGraph::duplicator(1);
/// assert_eq!(chance.interpret(&copied)?, Matrix::new([[0.5, 0.0, 0.0, 0.5]]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[doc(alias("Kronecker", "stochastic", "FinStoch", "probability"))]
pub struct Matrices<T> {
    tolerance: Option<(T, IsWithin<T>)>,
    most_entries: usize,
    /// Division, if the kit is to draw stochastic matrices.
    #[cfg(feature = "quickcheck")]
    pub(crate) divide: Option<fn(T, T) -> T>,
}

type IsWithin<T> = fn(&T, &T, &T) -> bool;

const MOST_ENTRIES: usize = 1 << 24;

impl<T: Semiring> Matrices<T> {
    /// Matrices that are compared exactly, so that a comparison is a proof.
    pub fn exact() -> Self
    where
        T: Eq,
    {
        Self::with_tolerance(None)
    }

    /// Matrices whose entries count as equal if they differ by at most `tolerance`. A comparison is
    /// then a test on each row, never a proof.
    pub fn within(tolerance: T) -> Self
    where
        T: Signed + PartialOrd,
    {
        let is_within: IsWithin<T> = |a, b, tolerance| (a.clone() - b.clone()).abs() <= *tolerance;
        Self::with_tolerance(Some((tolerance, is_within)))
    }

    fn with_tolerance(tolerance: Option<(T, IsWithin<T>)>) -> Self {
        Self {
            tolerance,
            most_entries: MOST_ENTRIES,
            #[cfg(feature = "quickcheck")]
            divide: None,
        }
    }

    /// Makes the kit draw only matrices whose rows sum to 1. These form a Markov category.
    #[cfg(feature = "quickcheck")]
    #[must_use]
    pub fn stochastic(self) -> Self
    where
        T: std::ops::Div<Output = T>,
    {
        Self { divide: Some(T::div), ..self }
    }

    /// Sets how many entries a matrix may take to build. The default is 2²⁴.
    #[must_use]
    pub fn with_limit(self, entries: usize) -> Self {
        Self { most_entries: entries, ..self }
    }

    /// The matrix with the product of `rows` as its height, and so on, if it is not too large.
    /// `entries` gets an empty vector to fill with at most `count`.
    fn build(
        &self,
        [rows, columns]: [&[usize]; 2],
        count: f64,
        entries: impl FnOnce(&mut Vec<Entry<T>>),
    ) -> MorphismResult<Self> {
        // `usize::MAX` is where `tensor_objects` stops, so it is no dimension.
        let [height, width] =
            [rows, columns].map(|all| all.iter().fold(1, |a: usize, &b| a.saturating_mul(b)));
        let mut vector: Vec<Entry<T>> = Vec::new();
        let fits = height.max(width) < usize::MAX && count <= self.most_entries as f64;
        if !fits || vector.try_reserve_exact(count as usize).is_err() {
            let [rows, columns] = [rows, columns].map(size);
            return Err(SemanticsError::MatrixTooLarge { rows, columns, entries: count });
        }
        entries(&mut vector);
        Ok(Matrix::from_entries(height, width, vector))
    }

    /// The matrix of the function that sends each row to `column(row)`.
    fn function(
        &self,
        ends: [&[usize]; 2],
        column: impl Fn(usize) -> usize,
    ) -> MorphismResult<Self> {
        let count = size(ends[0]);
        self.build(ends, count, |entries| {
            entries.extend((0..count as usize).map(|row| (row, column(row), T::one())));
        })
    }

    /// `state ; …`: reads `arguments` among the `wires` of the state's columns, applies `f` to
    /// them, and keeps the wires `kept` among those and the `results`.
    fn apply(
        &self,
        state: &Matrix<T>,
        dimensions: &[usize],
        f: &Matrix<T>,
        [wires, arguments, results, kept]: [&[usize]; 4],
        values: &mut [usize],
    ) -> MorphismResult<Self> {
        let decode = |values: &mut [usize], wires: &[usize], mut number: usize| {
            for &wire in wires.iter().rev() {
                (number, values[wire]) = (number / dimensions[wire], number % dimensions[wire]);
            }
        };
        let encode = |values: &[usize], wires: &[usize]| {
            wires.iter().fold(0, |number, &wire| number * dimensions[wire] + values[wire])
        };
        let mut count: f64 = 0.0;
        for &(_, column, _) in state.entries.iter() {
            decode(values, wires, column);
            count += f.row(encode(values, arguments)).len() as f64;
        }
        let columns: Vec<usize> = kept.iter().map(|&wire| dimensions[wire]).collect();
        self.build([&[state.rows], &columns], count, |entries| {
            for (row, column, weight) in state.entries.iter() {
                decode(values, wires, *column);
                for (_, outcome, factor) in f.row(encode(values, arguments)) {
                    decode(values, results, *outcome);
                    entries.push((*row, encode(values, kept), weight.clone() * factor.clone()));
                }
            }
        })
    }
}

fn size(dimensions: &[usize]) -> f64 {
    if dimensions.contains(&0) { 0.0 } else { dimensions.iter().map(|&n| n as f64).product() }
}

impl<T: Semiring> Category for Matrices<T> {
    type Object = usize;
    type Morphism = Matrix<T>;
    type Error = SemanticsError;

    fn source(&self, f: &Matrix<T>) -> usize {
        f.rows
    }

    fn target(&self, f: &Matrix<T>) -> usize {
        f.columns
    }

    fn identity(&self, &a: &usize) -> MorphismResult<Self> {
        self.function([&[a], &[a]], |value| value)
    }

    fn compose(&self, f: Matrix<T>, g: Matrix<T>) -> MorphismResult<Self> {
        Mismatch::check(self, &f, &g)?;
        let products: f64 = f.entries.iter().map(|entry| g.row(entry.1).len() as f64).sum();
        self.build([&[f.rows], &[g.columns]], products.min(size(&[f.rows, g.columns])), |entries| {
            // Row by row, so that only the sums are held, and not every product.
            for row in f.entries.chunk_by(|a, b| a.0 == b.0) {
                let mut sums: BTreeMap<usize, T> = BTreeMap::new();
                for (_, middle, a) in row {
                    for (_, column, b) in g.row(*middle) {
                        let sum = sums.entry(*column).or_insert_with(T::zero);
                        *sum = sum.clone() + a.clone() * b.clone();
                    }
                }
                entries.extend(sums.into_iter().map(|(column, sum)| (row[0].0, column, sum)));
            }
        })
    }
}

impl<T: Semiring> StrictMonoidal for Matrices<T> {
    fn unit(&self) -> usize {
        1
    }

    fn tensor_objects(&self, a: &usize, b: &usize) -> usize {
        a.saturating_mul(*b)
    }

    fn tensor(&self, f: Matrix<T>, g: Matrix<T>) -> MorphismResult<Self> {
        let count = size(&[f.entries.len(), g.entries.len()]);
        self.build([&[f.rows, g.rows], &[f.columns, g.columns]], count, |entries| {
            for (i, j, a) in f.entries.iter() {
                let block = g.entries.iter();
                entries.extend(
                    block.map(|(k, l, b)| {
                        (i * g.rows + k, j * g.columns + l, a.clone() * b.clone())
                    }),
                );
            }
        })
    }
}

impl<T: Semiring> Symmetric for Matrices<T> {
    fn exchange(&self, &a: &usize, &b: &usize) -> MorphismResult<Self> {
        self.function([&[a, b], &[b, a]], |pair| pair % b * a + pair / b)
    }
}

impl<T: Semiring> GsMonoidal for Matrices<T> {
    fn duplicator(&self, &a: &usize) -> MorphismResult<Self> {
        self.function([&[a], &[a, a]], |value| value * a + value)
    }

    fn terminator(&self, &a: &usize) -> MorphismResult<Self> {
        self.function([&[a], &[]], |_| 0)
    }

    /// Variable elimination: holds the matrix from the inputs to the wires that are alive.
    fn run(&self, program: &Program<Self>) -> MorphismResult<Self> {
        let dimensions: Vec<usize> = program.wires().copied().collect();
        let mut values: Vec<usize> = vec![0; dimensions.len()];
        let mut alive: Vec<usize> = program.inputs().collect();
        let mut state = self.function([&dimensions[program.inputs()]; 2], |value| value)?;
        for layer in program.layers() {
            let results: Vec<usize> = layer.results().collect();
            let kept: Vec<usize> =
                alive.iter().chain(&results).copied().filter(|&w| layer.keeps(w)).collect();
            let wires = [&alive, layer.arguments(), &results, &kept];
            state = self.apply(&state, &dimensions, layer.morphism(), wires, &mut values)?;
            alive = kept;
        }
        let wires: [&[usize]; 4] = [&alive, &[], &[], program.outputs()];
        self.apply(&state, &dimensions, &self.identity(&1)?, wires, &mut values)
    }
}

impl<T: Semiring + PartialEq> MorphismEq for Matrices<T> {
    fn compare(&self, f: &Matrix<T>, g: &Matrix<T>) -> Verdict {
        if (f.rows, f.columns) != (g.rows, g.columns) {
            return Verdict::exact(&(f.rows, f.columns), &(g.rows, g.columns));
        }
        for &(row, column, _) in f.entries.iter().chain(g.entries.iter()) {
            let [a, b] = [f, g].map(|side| side.get(row, column).unwrap_or_else(T::zero));
            if a != b
                && !self
                    .tolerance
                    .as_ref()
                    .is_some_and(|(bound, is_within)| is_within(&a, &b, bound))
            {
                return Verdict::refuted_at(&format_args!("row {row}, column {column}"), &a, &b);
            }
        }
        if self.tolerance.is_some() && f.rows > 0 {
            Verdict::Tested(f.rows)
        } else {
            Verdict::Proved
        }
    }
}
