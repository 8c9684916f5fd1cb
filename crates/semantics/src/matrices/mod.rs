//! The category of matrices with the Kronecker product.

mod circuit;
#[cfg(feature = "quickcheck")]
mod generate;
mod network;
mod order;
mod plan;
mod run;
mod semiring_laws;
mod sweep;
mod table;
mod wires;

use std::collections::BTreeMap;
use std::hash::Hash;

use category::{
    Category, Fingerprint, GsMonoidal, Mismatch, MorphismEq, MorphismResult, Program,
    StrictMonoidal, Symmetric, Verdict,
};
use num_traits::Signed;

use crate::matrix::Entry;
use crate::{Matrix, SemanticsError, Semiring};

/// Matrices over a commutative semiring, with the Kronecker product for `⊗`.
///
/// The object `n` is a wire with `n` values. `∇` copies a value, and `!` sums over them. Over
/// [`Boolean`](crate::Boolean) the matrices are relations, and over rationals or floats they hold
/// probabilities. The laws of the category hold only if those of the semiring do: test them with
/// [`semiring_laws`](Self::semiring_laws).
///
/// # Inference
///
/// A Bayesian network is a term graph, and interpreting it is exact inference. To condition on an
/// event, give an operation without results the matrix `[[0], [1]]`, and divide the outcome by its
/// sum, as `examples/asia.rs` does. With max for `+`, a graph without outputs gives the weight of
/// its most probable explanation.
///
/// - An edge whose results are unused and whose rows sum to 1 costs nothing.
/// - A chain, or a graph of functions, is swept edge by edge: only values that occur cost time.
/// - Any other graph is contracted as a factor graph, after the values that an observation rules
///   out have left the tables. That is exponential in its treewidth, not in its width.
///
/// A matrix that is too large, as the result or on the way to it, is an error that gives its size.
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
#[doc(alias(
    "Kronecker",
    "stochastic",
    "FinStoch",
    "probability",
    "Bayesian network",
    "inference"
))]
pub struct Matrices<T> {
    tolerance: Option<(T, IsWithin<T>)>,
    is_one: IsOne<T>,
    most_entries: usize,
    #[cfg(feature = "quickcheck")]
    draws: generate::Draws<T>,
}

/// Whether a sum is 1, given the tolerance.
type IsOne<T> = fn(&T, Option<&T>) -> bool;
type IsWithin<T> = fn(&T, &T, &T) -> bool;

const MOST_ENTRIES: usize = 1 << 24;

impl<T: Semiring> Matrices<T> {
    /// Matrices that are compared exactly, so that a comparison is a proof.
    pub fn exact() -> Self
    where
        T: Eq,
    {
        Self::with_tolerance(None, |sum, _| *sum == T::one())
    }

    /// Matrices whose entries count as equal if they differ by at most `tolerance`. A comparison is
    /// then a test on each row, never a proof.
    ///
    /// A row counts as summing to 1 only if the difference is also mere rounding: up to 2·10⁻¹¹
    /// for `f64`, 5·10⁻⁷ for `f32`, and none for exact numbers.
    pub fn within(tolerance: T) -> Self
    where
        T: Signed + PartialOrd,
    {
        let is_within: IsWithin<T> = |a, b, tolerance| (a.clone() - b.clone()).abs() <= *tolerance;
        let is_one: IsOne<T> = |sum, tolerance| {
            let error = (sum.clone() - T::one()).abs();
            error.is_zero() || (Some(&error) <= tolerance && is_rounding(error))
        };
        let matrices = Self::with_tolerance(Some((tolerance, is_within)), is_one);
        #[cfg(feature = "quickcheck")]
        let matrices = matrices.with_signs();
        matrices
    }

    fn with_tolerance(tolerance: Option<(T, IsWithin<T>)>, is_one: IsOne<T>) -> Self {
        Self {
            tolerance,
            is_one,
            most_entries: MOST_ENTRIES,
            #[cfg(feature = "quickcheck")]
            draws: generate::Draws::new(),
        }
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
        let mut vector: Vec<Entry<T>> = Vec::new();
        let fits = shape([rows, columns]).filter(|_| {
            count <= self.most_entries as f64 && vector.try_reserve_exact(count as usize).is_ok()
        });
        let Some([height, width]) = fits else {
            let [rows, columns] = [rows, columns].map(size);
            return Err(SemanticsError::MatrixTooLarge { rows, columns, entries: count });
        };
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

    fn sums_to_one<'a>(&self, row: impl IntoIterator<Item = &'a T>) -> bool
    where
        T: 'a,
    {
        let sum = row.into_iter().fold(T::zero(), |sum, entry| sum + entry.clone());
        (self.is_one)(&sum, self.tolerance.as_ref().map(|(bound, _)| bound))
    }

    /// Whether `f ; ! = !`, up to rounding.
    fn is_stochastic(&self, f: &Matrix<T>) -> bool {
        let rows = || f.entries.chunk_by(|a, b| a.0 == b.0);
        rows().count() == f.rows && rows().all(|row| self.sums_to_one(row.iter().map(|x| &x.2)))
    }
}

/// Whether `2¹⁸ × error²` vanishes beside 1. That asks the type itself how finely it counts, with
/// no constant that it might not hold.
fn is_rounding<T: Signed + PartialOrd + Clone>(error: T) -> bool {
    let double = |x: T, _| (x < T::one()).then(|| x.clone() + x);
    (0..18).try_fold(error.clone(), double).is_some_and(|x| T::one() + x * error == T::one())
}

/// The numbers of rows and columns, unless one is `usize::MAX`, where `tensor_objects` stops.
fn shape(ends: [&[usize]; 2]) -> Option<[usize; 2]> {
    let shape = ends.map(|all| all.iter().fold(1, |a: usize, &b| a.saturating_mul(b)));
    (!shape.contains(&usize::MAX)).then_some(shape)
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

    fn run(&self, program: &Program<Self>) -> MorphismResult<Self> {
        run::run(self, program)
    }
}

impl<T: Semiring + PartialEq> Matrices<T> {
    fn agree(&self, a: &T, b: &T) -> bool {
        a == b
            || self.tolerance.as_ref().is_some_and(|(bound, is_within)| is_within(a, b, bound))
            || Verdict::exact(a, b).holds()
    }
}

/// Within a tolerance only the shape tells, since nearly equal entries hash differently.
impl<T: Semiring + PartialEq + Hash> Fingerprint for Matrices<T> {
    fn fingerprint(&self, f: &Matrix<T>) -> impl Hash {
        (f.rows, f.columns, self.tolerance.is_none().then_some(&f.entries))
    }
}

impl<T: Semiring + PartialEq> MorphismEq for Matrices<T> {
    fn compare(&self, f: &Matrix<T>, g: &Matrix<T>) -> Verdict {
        if (f.rows, f.columns) != (g.rows, g.columns) {
            return Verdict::exact(&(f.rows, f.columns), &(g.rows, g.columns));
        }
        for &(row, column, _) in f.entries.iter().chain(g.entries.iter()) {
            let [a, b] = [f, g].map(|side| side.get(row, column).unwrap_or_else(T::zero));
            if !self.agree(&a, &b) {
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
