//! The inverse of a simplex basis, written out. It starts as the identity and a repair touches
//! little of it, so its rows and columns are sparse, and those of the identity are not stored.

use std::borrow::Cow;

use super::ratio::Ratio;
use super::small_ratio::SmallRatio;
use crate::base::index::{IndexVec, TypedIndex, index_type};
use crate::solver::assignment::crossing::program::{Coefficient, EquationIndex};

index_type!(
    /// A position in the basis, which holds one basic variable. There are as many as equations.
    pub BasisIndex
);

/// The basis index of a variable that is not in the basis.
pub const NON_BASIC: BasisIndex = BasisIndex(u32::MAX);

#[derive(Clone, Copy)]
pub struct SparseEntry<I> {
    pub index: I,
    pub value: Ratio,
}

/// The entries of a vector that are not zero. In this file, they are ascending.
pub type SparseVector<I> = Vec<SparseEntry<I>>;

/// An entry of the inverse, in half the memory of a `SparseEntry`.
#[derive(Clone, Copy)]
struct StoredEntry {
    index: u32,
    value: SmallRatio,
}

/// The rows, or the columns, of a matrix. An empty one stands for that of the identity.
#[derive(Default)]
struct StoredVectors {
    vectors: Vec<Vec<StoredEntry>>,
    entry_count: usize,
    has_overflowed: bool,
    /// Working space, so that a change seldom allocates.
    sum: Vec<StoredEntry>,
}

impl StoredVectors {
    fn get(&self, index: usize) -> Cow<'_, [StoredEntry]> {
        match &self.vectors[index][..] {
            [] => Cow::Owned(vec![StoredEntry { index: index as u32, value: SmallRatio::ONE }]),
            stored => Cow::Borrowed(stored),
        }
    }

    /// Adds `factor × other` to one vector.
    fn add_multiple(&mut self, index: usize, factor: SmallRatio, other: &[StoredEntry]) {
        let mut sum = std::mem::take(&mut self.sum);
        self.has_overflowed |= add_multiple(&self.get(index), factor, other, &mut sum).is_none();
        let vector = &mut self.vectors[index];
        self.entry_count = self.entry_count + sum.len() - vector.len();
        if sum.len() > vector.capacity() || 4 * sum.len() < vector.capacity() {
            *vector = Vec::with_capacity(sum.len() + sum.len() / 2);
        }
        vector.clear();
        vector.extend_from_slice(&sum);
        self.sum = sum;
    }
}

/// The matrix is kept twice, by rows and by columns.
pub struct BasisInverse {
    rows: StoredVectors,
    columns: StoredVectors,
    /// The sum of squares of each row.
    squared_norms: IndexVec<BasisIndex, f32>,
}

impl BasisInverse {
    pub fn identity(size: usize) -> Self {
        let identity = || StoredVectors { vectors: vec![Vec::new(); size], ..StoredVectors::default() };
        Self { rows: identity(), columns: identity(), squared_norms: vec![1.0; size].into() }
    }

    /// How many entries the rows and columns hold together.
    pub fn entry_count(&self) -> usize {
        self.rows.entry_count + self.columns.entry_count
    }

    pub fn has_overflowed(&self) -> bool {
        self.rows.has_overflowed || self.columns.has_overflowed
    }

    /// Adds a row and a column of the identity.
    pub fn grow(&mut self) {
        self.rows.vectors.push(Vec::new());
        self.columns.vectors.push(Vec::new());
        self.squared_norms.push(1.0);
    }

    pub fn row(&self, index: BasisIndex) -> SparseVector<EquationIndex> {
        widened(&self.rows.get(index.get()))
    }

    pub fn squared_norm(&self, index: BasisIndex) -> f32 {
        self.squared_norms[index]
    }

    /// The inverse times a column of the program.
    pub fn times(
        &mut self,
        column: impl Iterator<Item = Coefficient<EquationIndex>>,
    ) -> SparseVector<BasisIndex> {
        let (mut product, mut sum) = (Vec::new(), Vec::new());
        for Coefficient { index, weight } in column {
            let added = add_multiple(&product, weight.into(), &self.columns.get(index.get()), &mut sum);
            self.columns.has_overflowed |= added.is_none();
            std::mem::swap(&mut product, &mut sum);
        }
        widened(&product)
    }

    /// Puts another variable in the basis at `replaced`. `column` is the inverse `times` its column, and
    /// `pivot` is the entry of that at `replaced`.
    pub fn replace(&mut self, replaced: BasisIndex, column: &SparseVector<BasisIndex>, pivot: Ratio) {
        // The difference is a matrix of rank one: the column `factors` times `row`.
        let row = self.rows.get(replaced.get()).into_owned();
        let mut factors = Vec::with_capacity(column.len());
        for &SparseEntry { index, value } in column {
            let difference = if index == replaced { Ratio::ONE - value } else { -value };
            match SmallRatio::of(difference / pivot) {
                Some(value) => factors
                    .extend((!value.is_zero()).then_some(StoredEntry { index: index.get() as u32, value })),
                None => self.rows.has_overflowed = true,
            }
        }

        for factor in &factors {
            self.rows.add_multiple(factor.index.get(), factor.value, &row);
            let squares = self.rows.sum.iter().map(|entry| entry.value.to_f32()).map(|x| x * x);
            self.squared_norms[BasisIndex(factor.index)] = squares.sum();
        }
        for entry in &row {
            self.columns.add_multiple(entry.index.get(), entry.value, &factors);
        }
    }
}

fn widened<I: TypedIndex>(stored: &[StoredEntry]) -> SparseVector<I> {
    stored
        .iter()
        .map(|entry| SparseEntry { index: I::new(entry.index.get()), value: entry.value.into() })
        .collect()
}

/// Makes `sum` into `base + factor × other`. Returns `None` after an overflow.
fn add_multiple(
    mut base: &[StoredEntry],
    factor: SmallRatio,
    other: &[StoredEntry],
    sum: &mut Vec<StoredEntry>,
) -> Option<()> {
    sum.clear();
    sum.reserve(base.len() + other.len());
    for &StoredEntry { index, value } in other {
        while let [earlier, rest @ ..] = base
            && earlier.index < index
        {
            sum.push(*earlier);
            base = rest;
        }
        let mut value = factor.times(value)?;
        if let [same, rest @ ..] = base
            && same.index == index
        {
            value = value.plus(same.value)?;
            base = rest;
        }
        if !value.is_zero() {
            sum.push(StoredEntry { index, value });
        }
    }
    sum.extend_from_slice(base);
    Some(())
}
