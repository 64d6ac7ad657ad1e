//! Builds one worksheet from cells given in reading order, within the limits.

use super::RawSheet;
use super::limits::{Budget, Fault, MAX_CELL_CHARS, MAX_COLUMNS, MAX_ROWS, at_cell, is_too_long};
use crate::base::error::Finding;
use crate::base::grid::Grid;

/// Rows times columns. A stray cell in the far corner must not make every later step crawl.
const MAX_RANGE: usize = 1_000_000_000;

/// Inclusive bounds of merged cells.
#[derive(Clone, Copy)]
pub struct Merge {
    pub top: usize,
    pub left: usize,
    pub bottom: usize,
    pub right: usize,
}

#[derive(Default)]
pub struct Canvas {
    grid: Grid,
    open_row_width: usize,
    width: usize,
    merges: Vec<Merge>,
    uncomputed: Formulas,
    /// Those whose result is what a program that computes nothing stores. They count only if all are.
    placeholders: Formulas,
    has_computed: bool,
}

#[derive(Default)]
struct Formulas {
    first: Option<(usize, usize)>,
    count: usize,
}

/// What a workbook has stored for a formula.
#[derive(Clone, Copy)]
pub enum Stored {
    Nothing,
    Placeholder,
    Result,
}

impl Canvas {
    /// `text` is already cleaned.
    pub fn put(&mut self, row: usize, column: usize, text: &str, budget: &mut Budget) -> Result<(), Fault> {
        if text.is_empty() {
            return Ok(());
        }
        check_position(row, column)?;
        if is_too_long(text) {
            return Err(Fault::LongCell { row, column });
        }
        self.width = self.width.max(column + 1);
        if (row + 1).saturating_mul(self.width) > MAX_RANGE {
            return Err(Fault::Range { rows: row + 1, columns: self.width });
        }
        let new_rows = row.checked_sub(self.grid.len()).ok_or(Fault::Damaged)?;
        if new_rows > 0 {
            self.grid.end_rows_until(row);
            self.open_row_width = 0;
        }
        let blanks = column.checked_sub(self.open_row_width).ok_or(Fault::Damaged)?;
        budget.spend(new_rows + blanks + 1, text.len())?;
        self.grid.push_blank_cells(blanks);
        self.grid.push_cell(text);
        self.open_row_width = column + 1;
        Ok(())
    }

    pub fn merge(&mut self, merge: Merge, budget: &mut Budget) -> Result<(), Fault> {
        self.merges.push(merge);
        budget.spend(0, size_of::<Merge>())
    }

    pub fn note_formula(&mut self, row: usize, column: usize, stored: Stored) {
        let formulas = match stored {
            Stored::Nothing => &mut self.uncomputed,
            Stored::Placeholder => &mut self.placeholders,
            Stored::Result => return self.has_computed = true,
        };
        formulas.first.get_or_insert((row, column));
        formulas.count += 1;
    }

    pub fn finish(
        mut self,
        name: &str,
        format: &str,
        hidden: bool,
        budget: &mut Budget,
    ) -> Result<RawSheet, Fault> {
        let formulas = if self.uncomputed.count > 0 || self.has_computed {
            &self.uncomputed
        } else {
            &self.placeholders
        };
        let findings = Vec::from_iter(formulas.first.map(|(row, column)| {
            let message = format!(
                "this formula has no stored result, so it was read as empty or 0 ({} in this sheet). Open the \
                 workbook in a spreadsheet program and save it again.",
                formulas.count
            );
            at_cell(row, column, Finding::new(message))
        }));
        self.end_open_row();
        let merges = self.merges_to_fill(budget)?;
        let grid = if merges.is_empty() { self.grid } else { fill(&self.grid, merges, budget)? };
        Ok(RawSheet { name: name.into(), grid, format: format.into(), hidden, findings, broken: None })
    }

    fn end_open_row(&mut self) {
        if self.open_row_width > 0 {
            self.grid.end_row();
        }
    }

    /// Cut to the cells in use, and without titles, which would pass for a header if repeated.
    fn merges_to_fill(&self, budget: &Budget) -> Result<Vec<Merge>, Fault> {
        let mut merges = Vec::new();
        // Refuses what cannot fit before any of it is built, and bounds overlapping merges.
        let mut forecast = budget.clone();
        for &Merge { top, left, bottom, right } in &self.merges {
            let text = self.grid.cell(top, left);
            if text.is_empty() || bottom < top || right < left {
                continue;
            }
            let is_last = self.grid.width(top) == left + 1;
            if right > left && is_last && self.grid.row(top).take(left).all(str::is_empty) {
                forecast.spend(left, 0)?;
                continue;
            }
            let (bottom, right) = (bottom.min(self.grid.len() - 1), right.min(self.width - 1));
            let area = (bottom - top + 1) * (right - left + 1);
            forecast.spend(area, area.saturating_mul(text.len()))?;
            merges.push(Merge { top, left, bottom, right });
        }
        Ok(merges)
    }
}

fn fill(grid: &Grid, mut merges: Vec<Merge>, budget: &mut Budget) -> Result<Grid, Fault> {
    merges.sort_by_key(|merge| merge.top);
    let mut waiting = merges.into_iter().peekable();
    let (mut filled, mut active, mut cells) = (Canvas::default(), Vec::new(), Vec::new());
    for row in 0..grid.len() {
        active.retain(|merge: &Merge| merge.bottom >= row);
        active.extend(std::iter::from_fn(|| waiting.next_if(|merge| merge.top == row)));
        cells.clear();
        cells.extend(grid.row(row));
        for merge in &active {
            cells.resize(cells.len().max(merge.right + 1), "");
            cells[merge.left..=merge.right].fill(grid.cell(merge.top, merge.left));
        }
        for (column, cell) in cells.iter().enumerate() {
            filled.put(row, column, cell, budget)?;
        }
    }
    filled.end_open_row();
    Ok(filled.grid)
}

pub fn check_position(row: usize, column: usize) -> Result<(), Fault> {
    match (row, column) {
        (MAX_ROWS.., _) => Err(Fault::Rows),
        (_, MAX_COLUMNS..) => Err(Fault::Columns { row }),
        _ => Ok(()),
    }
}

/// Gathers a cell's text, but stops far enough past the limit that `put` will refuse it.
pub fn append(cell: &mut String, text: &str) {
    if cell.len() <= 8 * MAX_CELL_CHARS {
        cell.push_str(text);
    }
}
