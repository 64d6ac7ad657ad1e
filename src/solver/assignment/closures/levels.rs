//! The cost levels in small whole numbers, and blends of them that a single set of prices can serve.

use super::parties::{ColumnIndex, Parties, RowIndex};
use crate::base::arithmetic::gcd;
use crate::base::index::{IndexVec, TypedIndex};

/// No column costs more than this in a blend, so that sums of prices stay far within 64 bits.
const HIGHEST_BLENDED_COST: i64 = 1 << 28;
/// In a blend, one step on a level outweighs this many students who fare as badly as can be on the later ones.
const STUDENTS_OUTWEIGHED: i64 = 2;

/// Which columns may be taken.
pub type OpenColumns = IndexVec<ColumnIndex, bool>;

/// One cost level, less what every party must pay, and in units of the largest common divisor.
pub struct Level {
    pub costs: IndexVec<ColumnIndex, i64>,
    /// The least that any result can cost.
    pub floor: i128,
    unit: i64,
}

impl Level {
    pub fn new(parties: &Parties, level: usize, open: &OpenColumns) -> Self {
        let mut costs: IndexVec<ColumnIndex, i64> = vec![0; parties.columns.len()].into();
        let (mut floor, mut unit) = (0, 0);
        for row in RowIndex::range(parties.members.len()) {
            let columns = parties.columns_of(row).filter(|&column| open[column]);
            let cost_of = |column: ColumnIndex| parties.costs[parties.columns[column].cost][level];
            let least = columns.clone().map(cost_of).min().unwrap_or(0);
            floor += i128::from(least);
            for column in columns {
                costs[column] = cost_of(column) - least;
                unit = gcd(costs[column], unit);
            }
        }
        let unit = unit.max(1);
        costs.iter_mut().for_each(|cost| *cost /= unit);
        Self { costs, floor, unit }
    }

    /// A total of the model, in this level's units.
    pub fn scaled(&self, total: i128) -> i128 {
        (total - self.floor).div_euclid(self.unit.into())
    }

    pub fn unscaled(&self, total: i128) -> i128 {
        self.floor + total * i128::from(self.unit)
    }
}

/// A weighted sum of levels.
pub struct Blend {
    pub costs: IndexVec<ColumnIndex, i64>,
    /// One for each level. The last has 1, unless there were too many to weigh; then the latest have 0.
    pub weights: Vec<i64>,
}

impl Blend {
    /// `emphasis` multiplies how much each level outweighs the later ones.
    pub fn new(parties: &Parties, levels: &[&Level], emphasis: i64) -> Self {
        let fitting =
            (1..=levels.len()).rev().find_map(|count| Self::of_all(parties, &levels[..count], emphasis));
        let mut blend =
            fitting.unwrap_or(Self { costs: vec![0; parties.columns.len()].into(), weights: Vec::new() });
        blend.weights.resize(levels.len(), 0);
        blend
    }

    /// `None` if the costs would grow too high.
    fn of_all(parties: &Parties, levels: &[&Level], emphasis: i64) -> Option<Self> {
        let mut costs: IndexVec<ColumnIndex, i64> = vec![0; parties.columns.len()].into();
        let mut weights = vec![0; levels.len()];
        for (index, level) in levels.iter().enumerate().rev() {
            let per_student =
                costs.iter().zip(&parties.columns).map(|(cost, column)| cost / i64::from(column.size));
            let repeats_next = levels.get(index + 1).is_some_and(|next| next.costs == level.costs);
            weights[index] = if repeats_next {
                0
            } else {
                per_student.max().unwrap_or(0) * STUDENTS_OUTWEIGHED * emphasis + 1
            };
            for (cost, own) in costs.iter_mut().zip(&level.costs) {
                *cost = own
                    .checked_mul(weights[index])?
                    .checked_add(*cost)
                    .filter(|&sum| sum <= HIGHEST_BLENDED_COST)?;
            }
        }
        Some(Self { costs, weights })
    }

    /// The blended cost of a result with these scaled totals.
    pub fn total(&self, totals: impl Iterator<Item = i128>) -> i128 {
        self.weights.iter().zip(totals).map(|(&weight, total)| i128::from(weight) * total).sum()
    }
}
