//! The inverse of a simplex basis, written out. It starts as the identity and a repair touches
//! little of it, so rows and columns are short lists, and an empty list is a line of the identity.

use std::borrow::Cow;

use super::ratio::Ratio;

/// The entries that are not zero, ascending.
pub type Line = Vec<(u32, Ratio)>;

pub struct Inverse {
    rows: Vec<Line>,
    columns: Vec<Line>,
    /// The sum of squares of each row.
    norms: Vec<f32>,
    pub entries: usize,
    pub lost: bool,
}

impl Inverse {
    pub fn identity(size: usize) -> Self {
        Self {
            rows: vec![Line::new(); size],
            columns: vec![Line::new(); size],
            norms: vec![1.0; size],
            entries: 0,
            lost: false,
        }
    }

    pub fn grow(&mut self) {
        self.rows.push(Line::new());
        self.columns.push(Line::new());
        self.norms.push(1.0);
    }

    pub fn row(&self, index: u32) -> Cow<'_, [(u32, Ratio)]> {
        line(&self.rows, index)
    }

    pub fn norm(&self, index: u32) -> f32 {
        self.norms[index as usize]
    }

    /// The inverse times a column of the program.
    pub fn times(&self, column: impl Iterator<Item = (u32, i32)>) -> Line {
        column.fold(Line::new(), |sum, (row, weight)| {
            plus_times(&sum, i64::from(weight).into(), &line(&self.columns, row))
        })
    }

    /// Puts a variable in the basis at `place`. `column` is `self.times` its column.
    pub fn replace(&mut self, place: u32, column: &Line, pivot: Ratio) {
        let row = self.row(place).into_owned();
        // The change has rank one: `factors` times `row`.
        let factor = |index, entry| if index == place { Ratio::ONE - entry } else { -entry } / pivot;
        let factors: Line = column.iter().map(|&(index, entry)| (index, factor(index, entry))).collect();
        for (lines, along, across) in [(&mut self.rows, &factors, &row), (&mut self.columns, &row, &factors)]
        {
            for &(index, factor) in along.iter().filter(|entry| entry.1 != Ratio::ZERO) {
                let changed = plus_times(&line(lines, index), factor, across);
                self.lost |= changed.iter().any(|entry| entry.1.is_lost());
                self.entries = self.entries + changed.len() - lines[index as usize].len();
                lines[index as usize] = changed;
            }
        }
        for (index, _) in factors {
            self.norms[index as usize] =
                self.row(index).iter().map(|entry| entry.1.roughly()).map(|x| x * x).sum();
        }
    }
}

fn line(lines: &[Line], index: u32) -> Cow<'_, [(u32, Ratio)]> {
    match lines[index as usize].as_slice() {
        [] => vec![(index, Ratio::ONE)].into(),
        entries => entries.into(),
    }
}

fn plus_times(base: &[(u32, Ratio)], factor: Ratio, other: &[(u32, Ratio)]) -> Line {
    let mut sum = Line::with_capacity(base.len() + other.len());
    let mut base = base.iter().copied().peekable();
    for &(index, entry) in other {
        while let Some(earlier) = base.next_if(|next| next.0 < index) {
            sum.push(earlier);
        }
        let value = base.next_if(|next| next.0 == index).map_or(Ratio::ZERO, |same| same.1) + factor * entry;
        if value != Ratio::ZERO {
            sum.push((index, value));
        }
    }
    sum.extend(base);
    sum
}
