//! A job's table, prepared for searching and drawing. Preparing a large one is slow, so it is done in the
//! background.

use std::sync::Arc;

use unicode_width::UnicodeWidthStr;

use crate::base::grid::Grid;
use crate::base::index::{TypedIndex, index_type};
use crate::base::text::{fold, fold_into};
use crate::report::{Doc, Link, Sheet, SheetColumn, Tone, View};

/// Ends each cell in the folded text. It is a control character, which no filter can hold.
const CELL_END: char = '\u{1f}';
/// The headers of the columns that say, beside the first, what a row is about.
const IDENTITY_HEADERS: [&str; 9] =
    ["id", "name", "title", "full name", "first name", "last name", "given name", "family name", "surname"];
/// A column of text is measured on about this many rows.
const WIDTH_SAMPLE: usize = 2000;

index_type!(
    /// A row, by its position before any sorting or filtering.
    pub TableRowIndex
);

#[derive(Default)]
pub struct SearchableTable {
    view: View,
    column_widths: Vec<usize>,
    /// Every cell, row by row, without case and accents.
    folded: String,
    /// Where each row starts in `folded`, and then where the last one ends.
    row_starts: Vec<usize>,
    identity_columns: Vec<usize>,
    /// A cell for each row, with its ID and name folded.
    identities: Grid,
}

impl SearchableTable {
    pub fn new(view: View) -> Arc<Self> {
        let sheet = &view.sheet;
        let mut folded = String::new();
        let mut row_starts = vec![0];
        for row in 0..sheet.rows.len() {
            for cell in sheet.rows.row(row) {
                fold_into(cell, &mut folded);
                folded.push(CELL_END);
            }
            row_starts.push(folded.len());
        }

        let column_widths = (0..sheet.columns.len()).map(|column| measure_column(sheet, column)).collect();
        let is_identity = |&column: &usize| {
            column == 0 || IDENTITY_HEADERS.contains(&fold(&sheet.columns[column].name).as_str())
        };
        let identity_columns = (0..sheet.columns.len()).filter(is_identity).collect();
        let mut table =
            Self { view, column_widths, folded, row_starts, identity_columns, identities: Grid::default() };
        for row in TableRowIndex::range(table.row_count()) {
            table.identities.push_row([fold(&table.identity_as_written(row))]);
        }
        Arc::new(table)
    }

    /// The row's ID and name, without case and accents.
    pub fn identity(&self, row: TableRowIndex) -> &str {
        self.identities.cell(row.get(), 0)
    }

    pub fn identity_as_written(&self, row: TableRowIndex) -> String {
        let mut text = self.cell(row, 0).to_owned();
        for cell in self.identity_columns.iter().map(|&column| self.cell(row, column)) {
            if !text.contains(cell) {
                text.extend([" ", cell]);
            }
        }
        text
    }

    /// The colour of a cell that stands out, if this one does.
    pub fn tone(&self, row: TableRowIndex, column: usize) -> Option<Tone> {
        let found =
            self.view.tones.binary_search_by_key(&(row.get(), column), |&(row, column, _)| (row, column));
        found.ok().map(|position| self.view.tones[position].2)
    }

    pub fn title(&self) -> &str {
        &self.view.sheet.title
    }

    /// What to show in place of a table without rows.
    pub fn text_when_empty(&self) -> &str {
        &self.view.when_empty
    }

    /// Whether each row is drawn as a card.
    pub fn has_cards(&self) -> bool {
        self.view.cards
    }

    pub fn columns(&self) -> &[SheetColumn] {
        &self.view.sheet.columns
    }

    pub fn column_width(&self, column: usize) -> usize {
        self.column_widths[column]
    }

    pub fn row_count(&self) -> usize {
        self.view.links.len()
    }

    /// The number of cells in the longest row.
    pub fn most_cells(&self) -> usize {
        let rows = &self.view.sheet.rows;
        (0..rows.len()).map(|row| rows.width(row)).max().unwrap_or(0)
    }

    pub fn cells(&self, row: TableRowIndex) -> impl Iterator<Item = &str> {
        self.view.sheet.rows.row(row.get())
    }

    pub fn cell(&self, row: TableRowIndex, column: usize) -> &str {
        self.view.sheet.rows.cell(row.get(), column)
    }

    pub fn link(&self, row: TableRowIndex) -> &Link {
        &self.view.links[row.get()]
    }

    pub fn first_link(&self) -> Option<&Link> {
        self.view.links.first()
    }

    /// Whether the rows bring their details with them, as findings do. The detail of a student or a
    /// place is worked out when the cursor reaches it.
    pub fn has_own_details(&self) -> bool {
        !self.view.details.is_empty()
    }

    pub fn own_detail(&self, row: TableRowIndex) -> Option<&Doc> {
        self.view.details.get(row.get())
    }

    pub(super) fn folded_row(&self, row: TableRowIndex) -> &str {
        &self.folded[self.row_starts[row.get()]..self.row_starts[row.get() + 1]]
    }

    pub(super) fn folded_cell(&self, row: TableRowIndex, column: usize) -> &str {
        let text = self.folded_row(row);
        let mut start = 0;
        let mut cells_passed = 0;
        // Cells are short, so a plain scan is several times quicker than `split`.
        for (position, byte) in text.bytes().enumerate() {
            if byte == CELL_END as u8 {
                if cells_passed == column {
                    return &text[start..position];
                }
                cells_passed += 1;
                start = position + 1;
            }
        }
        ""
    }

    pub(super) fn first_cell_is(&self, row: TableRowIndex, folded_text: &str) -> bool {
        self.folded_row(row).strip_prefix(folded_text).is_some_and(|rest| rest.starts_with(CELL_END))
    }
}

/// The header leaves room for the arrow of a sorted column, and a cell of text for a space after it.
fn measure_column(sheet: &Sheet, column: usize) -> usize {
    let header = &sheet.columns[column];
    // A cut figure would mislead, so every figure is measured.
    let stride = if header.numeric { 1 } else { sheet.rows.len() / WIDTH_SAMPLE + 1 };
    let padding = usize::from(!header.numeric);

    let sample = (0..sheet.rows.len()).step_by(stride);
    let widest = sample.map(|row| sheet.rows.cell(row, column).width() + padding).max().unwrap_or(0);
    widest.max(header.name.width() + 1)
}
