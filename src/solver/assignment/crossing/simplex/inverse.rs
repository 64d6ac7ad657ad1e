//! The inverse of a simplex basis, written out. It starts as the identity and a repair touches
//! little of it, so its rows and columns are sparse, and those of the identity are not stored.

use std::borrow::Cow;

use super::ratio::Ratio;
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

/// The matrix is kept twice, by rows and by columns. An empty vector stands for that of the identity.
pub struct BasisInverse {
    rows: IndexVec<BasisIndex, SparseVector<EquationIndex>>,
    columns: IndexVec<EquationIndex, SparseVector<BasisIndex>>,
    /// The sum of squares of each row.
    squared_norms: IndexVec<BasisIndex, f32>,
    /// How many entries the rows and columns hold together.
    pub entry_count: usize,
    pub has_overflowed: bool,
}

impl BasisInverse {
    pub fn identity(size: usize) -> Self {
        Self {
            rows: vec![SparseVector::new(); size].into(),
            columns: vec![SparseVector::new(); size].into(),
            squared_norms: vec![1.0; size].into(),
            entry_count: 0,
            has_overflowed: false,
        }
    }

    /// Adds a row and a column of the identity.
    pub fn grow(&mut self) {
        self.rows.push(SparseVector::new());
        self.columns.push(SparseVector::new());
        self.squared_norms.push(1.0);
    }

    pub fn row(&self, index: BasisIndex) -> Cow<'_, [SparseEntry<EquationIndex>]> {
        or_identity(&self.rows[index], index)
    }

    pub fn squared_norm(&self, index: BasisIndex) -> f32 {
        self.squared_norms[index]
    }

    /// The inverse times a column of the program.
    pub fn times(
        &self,
        column: impl Iterator<Item = Coefficient<EquationIndex>>,
    ) -> SparseVector<BasisIndex> {
        let mut product = SparseVector::new();
        for Coefficient { index, weight } in column {
            product = add_multiple(&product, weight.into(), &or_identity(&self.columns[index], index));
        }
        product
    }

    /// Puts another variable in the basis at `replaced`. `column` is the inverse `times` its column, and
    /// `pivot` is the entry of that at `replaced`.
    pub fn replace(&mut self, replaced: BasisIndex, column: &SparseVector<BasisIndex>, pivot: Ratio) {
        // The difference is a matrix of rank one: the column `factors` times `row`.
        let row = self.row(replaced).into_owned();
        let mut factors = SparseVector::with_capacity(column.len());
        for &SparseEntry { index, value } in column {
            let difference = if index == replaced { Ratio::ONE - value } else { -value };
            factors.push(SparseEntry { index, value: difference / pivot });
        }

        for factor in factors.iter().filter(|factor| factor.value != Ratio::ZERO) {
            let changed = add_multiple(&self.row(factor.index), factor.value, &row);
            self.account_for(&changed, self.rows[factor.index].len());
            self.rows[factor.index] = changed;
        }
        for &SparseEntry { index, value } in &row {
            let changed = add_multiple(&or_identity(&self.columns[index], index), value, &factors);
            self.account_for(&changed, self.columns[index].len());
            self.columns[index] = changed;
        }
        for SparseEntry { index, .. } in factors {
            self.squared_norms[index] =
                self.row(index).iter().map(|entry| entry.value.to_f32()).map(|x| x * x).sum();
        }
    }

    /// Notes the size and any overflow of a row or column that replaces one of `old_length`.
    fn account_for<I>(&mut self, changed: &[SparseEntry<I>], old_length: usize) {
        self.has_overflowed |= changed.iter().any(|entry| entry.value.has_overflowed());
        self.entry_count = self.entry_count + changed.len() - old_length;
    }
}

/// A stored row or column, or if that is empty, the one of the identity at `own_index`.
fn or_identity<I: TypedIndex>(
    stored: &[SparseEntry<I>],
    own_index: impl TypedIndex,
) -> Cow<'_, [SparseEntry<I>]> {
    if stored.is_empty() {
        Cow::Owned(vec![SparseEntry { index: I::new(own_index.get()), value: Ratio::ONE }])
    } else {
        Cow::Borrowed(stored)
    }
}

/// `base + factor × other`.
fn add_multiple<I: Copy + Ord>(
    base: &[SparseEntry<I>],
    factor: Ratio,
    other: &[SparseEntry<I>],
) -> SparseVector<I> {
    let mut sum = SparseVector::with_capacity(base.len() + other.len());
    let mut base = base.iter().copied().peekable();
    for &SparseEntry { index, value } in other {
        while let Some(earlier) = base.next_if(|next| next.index < index) {
            sum.push(earlier);
        }
        let before = base.next_if(|next| next.index == index).map_or(Ratio::ZERO, |same| same.value);
        let value = before + factor * value;
        if value != Ratio::ZERO {
            sum.push(SparseEntry { index, value });
        }
    }
    sum.extend(base);
    sum
}
