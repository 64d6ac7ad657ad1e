//! A grid with its header found.

use std::rc::Rc;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::header_row::{HeaderRow, header_texts, is_filled};
use crate::base::error::Finding;
use crate::base::grid::Grid;
use crate::base::question::SettingValue;
use crate::base::text::list;
use crate::input::cells::numbers::NumberCell;
use crate::input::formats::{CellFacts, RawSheet, column_letters};
use crate::input::headers::setting_key;
use crate::settings::{HeaderPosition, TableUse};

/// A row of a grid, from 0.
pub type Row = u32;

/// A column is judged by this many filled cells, from among the first `SAMPLED_ROWS` rows.
const SAMPLED_CELLS: usize = 40;
const SAMPLED_ROWS: usize = 2000;
const LONGEST_QUOTED: usize = 44;

#[derive(Clone)]
pub struct TableColumn {
    /// Unique in its table, and never blank.
    pub header: String,
    /// As the file has it. It is blank if the table has no header.
    pub written: String,
    /// Whether it has neither a header nor a cell.
    pub is_void: bool,
    /// Where it was joined from, if it is not the table's own.
    pub origin: Option<ColumnOrigin>,
}

#[derive(Clone)]
pub struct ColumnOrigin {
    pub table: Rc<Table>,
    pub column: usize,
    /// For each row of the joined grid, the row of `table` that it was joined with.
    pub rows: Rc<Vec<Option<Row>>>,
}

#[derive(Clone)]
pub struct Table {
    pub name: String,
    /// For people, such as "CSV, semicolons".
    pub format: String,
    /// The position of its file among those that were opened.
    pub file: usize,
    pub is_hidden: bool,
    pub grid: Rc<Grid>,
    pub facts: Arc<CellFacts>,
    pub header: HeaderRow,
    pub columns: Vec<TableColumn>,
    /// The filled rows below the header.
    pub rows: Vec<Row>,
    /// What looked wrong while it was made. They count only if the table is used.
    pub findings: Vec<Finding>,
    /// An unclosed quotation mark, after which the rows are lost.
    pub broken: Option<Finding>,
}

impl Table {
    pub fn new(sheet: RawSheet, file: usize, header: HeaderRow) -> Self {
        let grid = sheet.grid;
        let top = header.row().unwrap_or(0);
        let width = (top..grid.len()).map(|row| grid.width(row)).max().unwrap_or(0);
        let texts = header_texts(&grid, header, width);
        let rows: Vec<Row> = (texts.first_data_row..grid.len())
            .filter(|&row| is_filled(&grid, row))
            .map(|row| row as Row)
            .collect();

        let mut table = Self {
            columns: columns(&grid, &rows, texts.headers, header.row().is_some()),
            name: sheet.name,
            format: sheet.format,
            file,
            is_hidden: sheet.hidden,
            grid: Rc::new(grid),
            facts: sheet.facts,
            header,
            rows,
            findings: sheet.findings,
            broken: sheet.broken,
        };
        if let Some(row) = texts.doubtful_row {
            let message = "this row is read as a second row of headers. If it holds data, fill in its ID.";
            table.findings.push(table.at_row(row as Row, message));
        }
        table
    }

    pub fn has_header(&self) -> bool {
        self.header.row().is_some()
    }

    pub fn header_of(&self, column: usize) -> &str {
        &self.columns[column].header
    }

    /// The columns that have a header or a cell.
    pub fn real_columns(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.columns.len()).filter(|&column| !self.columns[column].is_void)
    }

    #[inline]
    pub fn cell(&self, row: Row, column: usize) -> &str {
        self.grid.cell(row as usize, column)
    }

    /// Blank if there is no such column.
    pub fn cell_in(&self, row: Row, column: Option<usize>) -> &str {
        column.map_or("", |column| self.cell(row, column))
    }

    pub fn cells_of(&self, row: Row) -> impl Iterator<Item = &str> + Clone {
        self.grid.row(row as usize)
    }

    /// A cell's text, with the number that a workbook has stored for it.
    pub fn number_cell(&self, row: Row, column: usize) -> NumberCell<'_> {
        let stored = match &self.columns[column].origin {
            Some(origin) => {
                origin.rows[row as usize].and_then(|row| origin.table.number_cell(row, origin.column).stored)
            }
            None => self.facts.number(row as usize, column),
        };
        NumberCell { text: self.cell(row, column), stored }
    }

    /// Whether no workbook has stored a number for any of its cells.
    pub fn is_all_text(&self) -> bool {
        let mut joined = self.columns.iter().filter_map(|column| column.origin.as_ref());
        !self.facts.has_numbers() && joined.all(|origin| !origin.table.facts.has_numbers())
    }

    /// The cells of a column that are not blank.
    pub fn filled(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.rows.iter().map(move |&row| self.cell(row, column)).filter(|cell| !cell.is_empty())
    }

    /// Enough filled cells to judge a column by.
    pub fn sample(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        let cells = self.rows.iter().take(SAMPLED_ROWS).map(move |&row| self.cell(row, column));
        cells.filter(|cell| !cell.is_empty()).take(SAMPLED_CELLS)
    }

    /// At most about `count` rows, evenly spread, since a sorted table has its blanks at one end.
    pub fn spread_rows(&self, count: usize) -> impl Iterator<Item = Row> + Clone {
        self.rows.iter().copied().step_by(self.rows.len().div_ceil(count).max(1))
    }

    pub fn has_no_repeats(&self, column: usize) -> bool {
        let mut seen = HashSet::default();
        self.filled(column).all(|cell| seen.insert(cell))
    }

    /// These columns of these rows, and their headers.
    pub fn extract(&self, rows: &[Row], columns: &[usize]) -> (Vec<String>, Grid) {
        let mut cells = Grid::default();
        for &row in rows {
            cells.push_row(columns.iter().map(|&column| self.cell(row, column)));
        }
        (columns.iter().map(|&column| self.header_of(column).into()).collect(), cells)
    }

    /// Headers in words: `"A", "B" and 3 more`.
    pub fn quoted(&self, columns: impl IntoIterator<Item = usize>, most: usize) -> String {
        list(columns.into_iter().map(|column| format!("\"{}\"", self.short_header(column))), most)
    }

    /// A header that is a whole question is cut in the middle, since a grid's headers differ at their ends.
    pub fn short_header(&self, column: usize) -> String {
        let letters: Vec<char> = self.header_of(column).chars().collect();
        if letters.len() <= LONGEST_QUOTED {
            return self.header_of(column).into();
        }
        let half = LONGEST_QUOTED / 2;
        letters[..half - 1].iter().chain(&['…']).chain(&letters[letters.len() - half..]).collect()
    }

    /// A finding about the whole table.
    pub fn finding(&self, message: impl Into<String>) -> Finding {
        Finding::in_file(&self.name, message)
    }

    pub fn at_row(&self, row: Row, message: impl Into<String>) -> Finding {
        Finding { row: Some(row as usize + 1), ..self.finding(message) }
    }

    /// A finding about a cell, in the file that the cell came from.
    pub fn at(&self, row: Row, column: usize, message: impl Into<String>) -> Finding {
        match &self.columns[column].origin {
            None => Finding { column: Some(self.header_of(column).into()), ..self.at_row(row, message) },
            Some(origin) => Finding {
                row: origin.rows[row as usize].map(|row| row as usize + 1),
                ..origin.table.at_header(origin.column, message)
            },
        }
    }

    pub fn at_header(&self, column: usize, message: impl Into<String>) -> Finding {
        match &self.columns[column].origin {
            Some(origin) => origin.table.at_header(origin.column, message),
            None => Finding {
                row: self.header.row().map(|row| row + 1),
                column: Some(self.header_of(column).into()),
                ..self.finding(message)
            },
        }
    }

    /// The name of the setting that gives this column, and no other, its role.
    pub fn column_setting(&self, column: usize) -> String {
        match &self.columns[column].origin {
            Some(origin) => origin.table.column_setting(origin.column),
            None => setting_key(&format!("columns.{}: {}", self.name, self.header_of(column))),
        }
    }

    /// The setting that gives a column a role, by the role's name or as "choice 2".
    pub fn set_column(&self, column: usize, role: &str) -> SettingValue {
        SettingValue::new(self.column_setting(column), role)
    }

    /// The setting that says what this table is.
    pub fn set_use(&self, table_use: TableUse) -> SettingValue {
        SettingValue::new(setting_key(&format!("tables.{}", self.name)), table_use.name())
    }

    /// The setting that says which row holds the headers.
    pub fn set_header_row(&self, position: HeaderPosition) -> SettingValue {
        let value = match position {
            HeaderPosition::Row(row) => row.to_string(),
            HeaderPosition::None => "none".into(),
            HeaderPosition::Left => "left".into(),
        };
        SettingValue::new(setting_key(&format!("header_rows.{}", self.name)), value)
    }
}

fn columns(grid: &Grid, rows: &[Row], headers: Vec<String>, has_header: bool) -> Vec<TableColumn> {
    let mut is_void: Vec<bool> = headers.iter().map(String::is_empty).collect();
    for &row in rows {
        if !is_void.contains(&true) {
            break;
        }
        for (cell, is_void) in grid.row(row as usize).zip(&mut is_void) {
            *is_void &= cell.is_empty();
        }
    }

    let mut uses: HashMap<String, usize> = HashMap::default();
    let mut columns = Vec::new();
    for (column, written) in headers.into_iter().enumerate() {
        let mut header = match written.is_empty() {
            false => written.split_whitespace().collect::<Vec<_>>().join(" "),
            true if has_header => format!("Column {}", column_letters(column)),
            true => column_letters(column),
        };
        let uses = uses.entry(header.to_lowercase()).or_default();
        *uses += 1;
        if *uses > 1 {
            header = format!("{header} ({uses})");
        }
        columns.push(TableColumn { header, written, is_void: is_void[column], origin: None });
    }
    columns
}
