//! Sparse matrices over a semiring.

use std::fmt::{self, Debug};
use std::ops::{Add, Mul};
use std::sync::Arc;

use num_traits::{One, Zero};

use crate::SemanticsError;

/// The entries of a matrix: any type with num-traits' `0`, `1`, `+` and `*`.
///
/// Multiplication must commute, or `⊗` is no functor.
pub trait Semiring: Zero + One + Clone + Debug {}

impl<T: Zero + One + Clone + Debug> Semiring for T {}

/// The semiring in which `+` is *or* and `*` is *and*. Its matrices are relations.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[doc(alias("relation", "Rel"))]
pub struct Boolean(bool);

impl From<bool> for Boolean {
    fn from(value: bool) -> Self {
        Self(value)
    }
}

impl From<Boolean> for bool {
    fn from(value: Boolean) -> Self {
        value.0
    }
}

impl Debug for Boolean {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl Add for Boolean {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 || other.0)
    }
}

impl Mul for Boolean {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self(self.0 && other.0)
    }
}

impl Zero for Boolean {
    fn zero() -> Self {
        Self(false)
    }

    fn is_zero(&self) -> bool {
        !self.0
    }
}

impl One for Boolean {
    fn one() -> Self {
        Self(true)
    }
}

/// A row, a column, and the entry there.
pub(crate) type Entry<T> = (usize, usize, T);

/// Sorts the entries, adds up those that share a position, and drops the zeros.
pub(crate) fn merge<T: Semiring>(entries: &mut Vec<Entry<T>>) {
    entries.sort_by_key(|&(row, column, _)| (row, column));
    entries.dedup_by(|later, first| {
        let is_same = (later.0, later.1) == (first.0, first.1);
        if is_same {
            first.2 = first.2.clone() + later.2.clone();
        }
        is_same
    });
    entries.retain(|entry| !entry.2.is_zero());
}

/// A morphism of [`Matrices`](crate::Matrices), with a row for each input and a column for each
/// output. In a stochastic matrix each *row* sums to 1.
///
/// Where there are several wires, the first is the most significant: two bits are ordered 00, 01,
/// 10, 11. Only entries that are not zero are stored. Cloning takes constant time.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Matrix<T> {
    pub(crate) rows: usize,
    pub(crate) columns: usize,
    /// Sorted, with no position twice and no zero.
    pub(crate) entries: Arc<Vec<Entry<T>>>,
}

impl<T: Semiring> Matrix<T> {
    /// The matrix with these rows: `Matrix::new([[0.5, 0.5]])` is a fair coin.
    pub fn new<const COLUMNS: usize>(rows: impl IntoIterator<Item = [T; COLUMNS]>) -> Self {
        let (mut count, mut entries) = (0, Vec::new());
        for row in rows {
            entries
                .extend(row.into_iter().enumerate().map(|(column, entry)| (count, column, entry)));
            count += 1;
        }
        Self::from_entries(count, COLUMNS, entries)
    }

    /// As [`new`](Self::new), for rows whose length is known only at run time. Without rows it has
    /// no columns.
    ///
    /// ```
    /// use semantics::Matrix;
    ///
    /// let table = [0.9, 0.1, 0.2, 0.8];
    /// let rows = table.chunks(2).map(<[f64]>::to_vec);
    /// assert_eq!(Matrix::from_rows(rows)?, Matrix::new([[0.9, 0.1], [0.2, 0.8]]));
    /// assert!(Matrix::from_rows([vec![1], vec![0, 1]]).is_err());
    /// # Ok::<(), semantics::SemanticsError>(())
    /// ```
    ///
    /// # Errors
    /// If a row has another length than the first.
    pub fn from_rows(
        rows: impl IntoIterator<Item = impl IntoIterator<Item = T>>,
    ) -> Result<Self, SemanticsError> {
        let (mut count, mut columns, mut entries) = (0, None, Vec::new());
        for row in rows {
            let mut length: usize = 0;
            for entry in row {
                entries.extend((!entry.is_zero()).then_some((count, length, entry)));
                length += 1;
            }
            SemanticsError::check_length(*columns.get_or_insert(length), length)?;
            count += 1;
        }
        Ok(Self::from_entries(count, columns.unwrap_or(0), entries))
    }

    /// The matrix whose entry at each row and column is `entry(row, column)`.
    ///
    /// # Errors
    /// If it has over 2²⁸ positions.
    pub fn from_fn(
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> T,
    ) -> Result<Self, SemanticsError> {
        let (height, width) = (rows as f64, columns as f64);
        if height * width > f64::from(1 << 28) {
            return Err(SemanticsError::MatrixTooLarge {
                rows: height,
                columns: width,
                entries: height * width,
            });
        }
        let positions =
            (0..rows * columns).map(|position| (position / columns, position % columns));
        let entries = positions.map(|(row, column)| (row, column, entry(row, column)));
        Ok(Self::from_entries(rows, columns, entries.filter(|entry| !entry.2.is_zero()).collect()))
    }

    /// The matrix of a function: in each row a 1, at the column that `values` has for that row.
    /// `from_values([0, 0, 0, 1], 2)` is *and*.
    ///
    /// # Errors
    /// If a value is not below `columns`.
    #[doc(alias = "deterministic")]
    pub fn from_values(
        values: impl IntoIterator<Item = usize>,
        columns: usize,
    ) -> Result<Self, SemanticsError> {
        let entries: Vec<Entry<T>> =
            values.into_iter().enumerate().map(|(row, column)| (row, column, T::one())).collect();
        match entries.iter().find(|entry| entry.1 >= columns) {
            Some(entry) => Err(SemanticsError::NoSuchColumn(entry.1)),
            None => Ok(Self::from_entries(entries.len(), columns, entries)),
        }
    }

    /// Adds up the entries that share a position.
    pub(crate) fn from_entries(rows: usize, columns: usize, mut entries: Vec<Entry<T>>) -> Self {
        merge(&mut entries);
        Self { rows, columns, entries: entries.into() }
    }

    /// The number of rows: the dimension of its source.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns: the dimension of its target.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The entry at this position, if the matrix has the position.
    pub fn get(&self, row: usize, column: usize) -> Option<T> {
        let found = self.entries.binary_search_by_key(&(row, column), |entry| (entry.0, entry.1));
        let entry = found.map_or_else(|_| T::zero(), |position| self.entries[position].2.clone());
        (row < self.rows && column < self.columns).then_some(entry)
    }

    /// The row, column and value of each entry that is not zero, row by row.
    pub fn entries(&self) -> impl ExactSizeIterator<Item = (usize, usize, &T)> {
        self.entries.iter().map(|(row, column, entry)| (*row, *column, entry))
    }

    pub(crate) fn row(&self, row: usize) -> &[Entry<T>] {
        // The matrix of a function has each row's one entry at the row's number.
        let is_ours = |place: usize| self.entries.get(place).is_some_and(|entry| entry.0 == row);
        if is_ours(row) && !is_ours(row + 1) && !is_ours(row.wrapping_sub(1)) {
            return &self.entries[row..=row];
        }
        let rest = &self.entries[self.entries.partition_point(|entry| entry.0 < row)..];
        &rest[..rest.partition_point(|entry| entry.0 == row)]
    }
}

/// Its rows if it is small, and otherwise its size.
impl<T: Semiring> Debug for Matrix<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !(1..=256).contains(&self.rows.saturating_mul(self.columns)) {
            return write!(f, "Matrix({} × {})", self.rows, self.columns);
        }
        let row =
            |row| (0..self.columns).filter_map(|column| self.get(row, column)).collect::<Vec<T>>();
        f.debug_list().entries((0..self.rows).map(row)).finish()
    }
}
