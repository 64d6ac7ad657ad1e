//! Cells that are left blank because they repeat the one above, as merged cells are once saved as CSV.

use super::table::Table;
use crate::base::grid::Grid;
use crate::base::text::{count, list};
use crate::input::cells::values::id_key;

/// Past this the cells stay blank, and their rows get a finding each.
const MOST_COPIED_BYTES: usize = 256 << 20;

impl Table {
    /// Whether a column says each value once, at the top of a run of blank cells.
    pub fn is_written_once(&self, column: usize) -> bool {
        let (filled, cells) = (self.filled(column).count(), self.filled(column));
        self.rows.first().is_some_and(|&row| !self.cell(row, column).is_empty())
            && (self.rows.len() - filled) * 3 >= self.rows.len()
            && cells.clone().zip(cells.skip(1)).all(|(above, cell)| id_key(above) != id_key(cell))
    }

    /// Gives the blank cells of `columns` the value above them, in each row that `continues` the one before.
    pub fn fill_down(&mut self, columns: &[usize], continues: impl Fn(&Self, u32) -> bool) {
        let mut is_continued = vec![false; self.grid.len()];
        let runs = self.rows.windows(2).filter(|pair| pair[1] == pair[0] + 1 && continues(self, pair[1]));
        let rows: Vec<u32> = runs.map(|pair| pair[1]).collect();
        let Some(&first) = rows.first().filter(|_| !columns.is_empty()) else { return };
        rows.iter().for_each(|&row| is_continued[row as usize] = true);
        let (mut grid, mut above) = (Grid::default(), Vec::new());
        let mut budget = MOST_COPIED_BYTES;
        for (row, is_continued) in is_continued.into_iter().enumerate() {
            let mut cells: Vec<&str> = self.grid.row(row).collect();
            for &column in columns.iter().filter(|_| is_continued) {
                cells.resize(cells.len().max(column + 1), "");
                if cells[column].is_empty() {
                    cells[column] = above.get(column).copied().unwrap_or("");
                    let Some(left) = budget.checked_sub(cells[column].len() + 4) else { return };
                    budget = left;
                }
            }
            grid.push_row(&cells);
            above = cells;
        }
        self.grid = grid;
        let headers = list(columns.iter().map(|&column| format!("\"{}\"", self.header(column))), 3);
        let message = format!(
            "blank cells under {headers} are read as the cell above them, in {}.",
            count(rows.len(), "row")
        );
        self.findings.push(self.at(first, columns[0], message));
    }
}
