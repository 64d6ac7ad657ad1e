//! A cost on all cost levels at once.

use std::ops::{Add, Sub};

/// The cost levels that a repair adds to the model's: the number of moves, and their lots.
pub const MOVE_LEVELS: usize = 2;

/// The model's cost levels, then zeros, then the `MOVE_LEVELS`. Vectors compare level by level.
/// The length is a parameter because short arrays are much quicker.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct CostVector<const N: usize>([i64; N]);

impl<const N: usize> CostVector<N> {
    pub const ZERO: Self = Self([0; N]);

    /// These values on the first levels, and zeros on the rest.
    pub fn padded(values: impl Iterator<Item = i64>) -> Self {
        let mut levels = [0; N];
        for (level, value) in levels.iter_mut().zip(values) {
            *level = value;
        }
        Self(levels)
    }

    /// The same cost, for an option that moves its student.
    pub fn with_move(mut self, lot: i64) -> Self {
        self.0[N - 2] = 1;
        self.0[N - 1] = lot;
        self
    }

    pub fn levels(self) -> [i64; N] {
        self.0
    }
}

impl<const N: usize> Add for CostVector<N> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(std::array::from_fn(|level| self.0[level] + other.0[level]))
    }
}

impl<const N: usize> Sub for CostVector<N> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(std::array::from_fn(|level| self.0[level] - other.0[level]))
    }
}
