//! Cells that are left blank because they repeat the one above, as merged cells are once saved as CSV.

use std::rc::Rc;

use super::table::{Row, Table};
use crate::base::grid::Grid;
use crate::base::text::count;
use crate::input::cells::values::id_key;

/// Past this the cells stay blank, and their rows get a finding each.
const MOST_COPIED_BYTES: usize = 256 << 20;

/// Whether a column says each value once, at the top of a run of blank cells.
pub fn is_written_once(table: &Table, column: usize) -> bool {
    let cells = table.filled(column);
    let blanks = table.rows.len() - cells.clone().count();
    let starts_filled = table.rows.first().is_some_and(|&row| !table.cell(row, column).is_empty());
    starts_filled
        && blanks * 3 >= table.rows.len()
        && cells.clone().zip(cells.skip(1)).all(|(above, cell)| id_key(above) != id_key(cell))
}

/// The table with the blank cells of `columns` filled from above, in each row that `continues` the one before.
pub fn fill_down(table: &Rc<Table>, columns: &[usize], continues: impl Fn(Row) -> bool) -> Rc<Table> {
    let is_continued = |pair: &&[Row]| pair[1] == pair[0] + 1 && continues(pair[1]);
    let rows: Vec<Row> = table.rows.windows(2).filter(is_continued).map(|pair| pair[1]).collect();
    let (Some(&first_row), Some(&first_column)) = (rows.first(), columns.first()) else {
        return Rc::clone(table);
    };
    let Some(grid) = filled_grid(&table.grid, &rows, columns) else {
        return Rc::clone(table);
    };

    let headers = table.quoted(columns.iter().copied(), 3);
    let message = format!(
        "blank cells under {headers} are read as the cell above them, in {}.",
        count(rows.len(), "row")
    );
    let mut filled = Table { grid: Rc::new(grid), ..Table::clone(table) };
    filled.findings.push(table.at(first_row, first_column, message));
    Rc::new(filled)
}

fn filled_grid(grid: &Grid, rows: &[Row], columns: &[usize]) -> Option<Grid> {
    let mut filled = Grid::default();
    let mut above: Vec<&str> = Vec::new();
    let mut bytes_left = MOST_COPIED_BYTES;
    for row in 0..grid.len() {
        let mut cells: Vec<&str> = grid.row(row).collect();
        if rows.binary_search(&(row as Row)).is_ok() {
            for &column in columns.iter().filter(|&&column| grid.cell(row, column).is_empty()) {
                cells.resize(cells.len().max(column + 1), "");
                cells[column] = above.get(column).copied().unwrap_or("");
                bytes_left = bytes_left.checked_sub(cells[column].len() + size_of::<u32>())?;
            }
        }
        filled.push_row(&cells);
        above = cells;
    }
    Some(filled)
}
