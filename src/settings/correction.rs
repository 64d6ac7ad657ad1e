//! What the user has corrected in a table, or added to it. The files themselves are never written.

use crate::base::text::list;

/// Cells of one row, each with its header.
pub type NamedCells = Vec<(String, String)>;

#[derive(Clone, Debug, PartialEq)]
pub struct Correction {
    /// The name of the file or sheet.
    pub table: String,
    /// The cells that tell the row from all others, as the file has them, its ID first. So the row is found
    /// again after the file was sorted or added to.
    pub row: NamedCells,
    pub change: RowChange,
}

#[derive(Clone, Debug, PartialEq)]
pub enum RowChange {
    Cell {
        column: String,
        was: String,
        now: String,
    },
    /// The row is new, and has these cells.
    Added(NamedCells),
}

impl Correction {
    fn row_id(&self) -> String {
        Vec::from_iter(self.row.iter().map(|(_, text)| text.as_str())).join(" ")
    }

    /// Such as `Choice 2 of S4 is "4067", not "4867"`.
    pub fn describe(&self) -> String {
        let shown = |text: &str| if text.is_empty() { "blank".into() } else { format!("\"{text}\"") };
        match &self.change {
            RowChange::Cell { column, was, now } => {
                format!("{column} of {} is {}, not {}", self.row_id(), shown(now), shown(was))
            }
            RowChange::Added(cells) => {
                let filled = cells
                    .iter()
                    .filter(|cell| !self.row.contains(cell))
                    .map(|(_, text)| text)
                    .filter(|text| !text.is_empty());
                let cells = list(filled, usize::MAX);
                format!(
                    "{} is added to {}{}{cells}",
                    self.row_id(),
                    self.table,
                    if cells.is_empty() { "" } else { ", with " }
                )
            }
        }
    }
}
