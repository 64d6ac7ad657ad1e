//! How a table holds the students' choices.

use crate::settings::Matrix;

#[derive(Clone, Debug, PartialEq)]
pub enum ChoiceLayout {
    /// The columns of each rank, best first. A form with branches has several for one rank.
    Ranked(Vec<Vec<usize>>),
    /// All choices in one cell.
    List(usize),
    /// A column per place. A form with branches may have several for one place.
    Matrix(Vec<MatrixColumn>, MarkOrder),
    /// A row per student and choice. Without a column of ranks or ratings, a student's first row is the best.
    RowPerChoice { place: usize, marks: Option<(usize, Matrix)> },
}

#[derive(Clone, Debug, PartialEq)]
pub struct MatrixColumn {
    pub column: usize,
    /// The ID of its place, or what the header calls a place that is not known.
    pub place: String,
}

/// What the headers say about the marks in a matrix. A mark is a rank or a rating.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MarkOrder {
    Known(Matrix),
    /// They are ranks if every row counts 1, 2, 3.
    LikelyRanks,
    /// Even rows that count 1, 2, 3 may be points.
    Unclear,
}

impl ChoiceLayout {
    pub const NONE: Self = Self::Ranked(Vec::new());

    /// One column for each rank.
    pub fn ranked(columns: &[usize]) -> Self {
        Self::Ranked(columns.iter().map(|&column| vec![column]).collect())
    }

    /// The columns that name places, in their cells or in their header.
    pub fn place_columns(&self) -> Vec<usize> {
        match self {
            Self::Ranked(ranks) => ranks.concat(),
            Self::List(column) | Self::RowPerChoice { place: column, .. } => vec![*column],
            Self::Matrix(columns, _) => columns.iter().map(|column| column.column).collect(),
        }
    }

    /// Every column that the layout takes.
    pub fn columns(&self) -> Vec<usize> {
        match self {
            Self::RowPerChoice { place, marks: Some((marks, _)) } => vec![*place, *marks],
            _ => self.place_columns(),
        }
    }
}
