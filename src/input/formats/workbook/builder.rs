//! Gathers what a reader finds on one worksheet, and makes a `RawSheet` of it.

use std::ops::Range;
use std::sync::Arc;

use super::cells::SheetCells;
use super::merged;
use crate::base::error::Finding;
use crate::input::formats::cell::finding_at;
use crate::input::formats::limits::ContentSize;
use crate::input::formats::raw_sheet::{CellFacts, MergedRange, MergedRanges, RawSheet};
use crate::input::formats::refusal::FileRefusal;

#[derive(Default)]
pub struct SheetBuilder {
    pub cells: SheetCells,
    pub hidden_rows: HiddenRuns,
    pub hidden_columns: HiddenRuns,
    merged_ranges: Vec<MergedRange>,
    formulas_without_result: FormulaTally,
    formulas_with_placeholder: FormulaTally,
    has_computed_formula: bool,
}

/// What a workbook has stored for a formula.
#[derive(Clone, Copy)]
pub enum FormulaResult {
    Missing,
    /// What a program that computes nothing stores, such as 0. It may also be a true result.
    Placeholder,
    Computed,
}

#[derive(Default)]
struct FormulaTally {
    /// The row and column of the first.
    first: Option<(usize, usize)>,
    count: usize,
}

impl SheetBuilder {
    pub fn merge(&mut self, range: MergedRange, size: &mut ContentSize) -> Result<(), FileRefusal> {
        if range.top <= range.bottom && range.left <= range.right {
            self.merged_ranges.push(range);
        }
        size.add_bytes(size_of::<MergedRange>())
    }

    pub fn note_formula(&mut self, row: usize, column: usize, result: FormulaResult) {
        let tally = match result {
            FormulaResult::Missing => &mut self.formulas_without_result,
            FormulaResult::Placeholder => &mut self.formulas_with_placeholder,
            FormulaResult::Computed => {
                self.has_computed_formula = true;
                return;
            }
        };
        tally.first.get_or_insert((row, column));
        tally.count += 1;
    }

    pub fn finish(
        mut self,
        name: &str,
        format: &str,
        hidden: bool,
        size: &mut ContentSize,
    ) -> Result<RawSheet, FileRefusal> {
        let findings = Vec::from_iter(self.formula_finding());
        self.cells.end_last_row();
        let cells = merged::fill(self.cells, &self.merged_ranges, size)?;

        let mut hidden_rows = self.hidden_rows.before(cells.grid.len());
        hidden_rows.retain(|&row| cells.grid.width(row) > 0);
        hidden_rows.shrink_to_fit();
        let mut hidden_columns = self.hidden_columns.before(cells.width());
        hidden_columns.retain(|&column| cells.is_column_used[column]);
        hidden_columns.shrink_to_fit();

        let merged = MergedRanges::new(self.merged_ranges);
        let facts = Arc::new(CellFacts { numbers: cells.numbers, hidden_rows, hidden_columns, merged });
        let grid = cells.grid;
        Ok(RawSheet { name: name.into(), grid, format: format.into(), hidden, findings, broken: None, facts })
    }

    /// Placeholders count only if no formula has anything else.
    fn formula_finding(&self) -> Option<Finding> {
        let all_are_placeholders = self.formulas_without_result.count == 0 && !self.has_computed_formula;
        let tally = if all_are_placeholders {
            &self.formulas_with_placeholder
        } else {
            &self.formulas_without_result
        };
        let (row, column) = tally.first?;
        let message = format!(
            "this formula has no stored result, so it was read as empty or 0 ({} in this sheet). Open the \
             workbook in a spreadsheet program and save it again.",
            tally.count
        );
        Some(finding_at(row, column, message))
    }
}

/// Runs of hidden rows, or of hidden columns. They may come in any order, overlap, and reach far past
/// the cells in use.
#[derive(Default)]
pub struct HiddenRuns(Vec<Range<usize>>);

impl HiddenRuns {
    pub fn add(&mut self, run: Range<usize>, size: &mut ContentSize) -> Result<(), FileRefusal> {
        self.0.push(run);
        size.add_bytes(size_of::<Range<usize>>())
    }

    /// Each hidden row or column before `end`, once and ascending.
    fn before(mut self, end: usize) -> Vec<usize> {
        self.0.sort_by_key(|run| run.start);
        let mut hidden: Vec<usize> = Vec::new();
        for run in self.0 {
            let first_new = hidden.last().map_or(0, |last| last + 1);
            hidden.extend(run.start.max(first_new)..run.end.min(end));
        }
        hidden
    }
}
