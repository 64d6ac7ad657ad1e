//! Which rows under a header are data. Totals, footers, units and repeated headers are not, and each gets a finding.

use super::header_row::{filled_cells, is_filled};
use super::row_key::RowKey;
use super::table::{Row, Table};
use crate::base::error::Finding;
use crate::base::text::{count, words};
use crate::input::cells::values::{has_digit, is_digits, pattern};
use crate::input::cells::{numbers, time};
use crate::input::findings::Findings;
use crate::input::vocabulary::{FOOTERS, QUALTRICS_ROW, TOOL_ROWS, TOTAL_FILLER, TOTALS, among, any_among};

/// So many of the first rows show what an ordinary row looks like.
const USUAL_ROWS: usize = 200;
/// A block of at most so many rows, set apart at the end, may be a footer.
const LONGEST_FOOTER: usize = 5;
/// These head a row that gives the seats of the places in a matrix.
const SEAT_LABELS: &str = "max maximum min minimum capacity seats places spots slots quota limit";

/// The rows that are data. `noun` says what the key holds.
pub fn data_rows(table: &Table, key: RowKey, noun: &str, findings: &mut Findings) -> Vec<Row> {
    let keys = key.columns();
    if keys.is_empty() {
        return table.rows.clone();
    }
    let usual = UsualRows::new(table, keys[0]);
    let mut rows = Vec::with_capacity(table.rows.len());
    for &row in &table.rows {
        let reason = match keys.iter().find(|&&column| !table.cell(row, column).is_empty()) {
            None => Some(format!("has no {noun}")),
            Some(&column) => usual.why_not_data(row, column, noun),
        };
        match reason {
            None => rows.push(row),
            Some(reason) => {
                let column = Some(table.header_of(keys[0]).into());
                findings.push(Finding { column, ..left_out(table, row, &reason) });
            }
        }
    }
    findings.extend(rows_above_header(table));
    findings.extend(hidden_rows(table, &rows));
    rows
}

/// Whether a cell heads a total, a footer or a row that a tool has added.
pub fn is_label(cell: &str) -> bool {
    is_total(cell) || starts_like_footer(cell) || TOOL_ROWS.contains(&cell)
}

fn left_out(table: &Table, row: Row, reason: &str) -> Finding {
    let cells: Vec<&str> = table.cells_of(row).filter(|cell| !cell.is_empty()).take(3).collect();
    let start: String = cells.join(", ").chars().take(80).collect();
    table.at_row(row, format!("this row is left out, as it {reason}: \"{start}\"."))
}

/// What the ordinary rows of a table look like, to hold a doubtful row against.
struct UsualRows<'a> {
    table: &'a Table,
    /// The first rows that are no total or footer.
    rows: Vec<Row>,
    /// The first row of a short last block that an empty row sets apart.
    footer_start: Option<Row>,
    most_words_in_key: usize,
    all_keys_have_digits: bool,
}

impl<'a> UsualRows<'a> {
    fn new(table: &'a Table, key: usize) -> Self {
        let last_rows = &table.rows[table.rows.len().saturating_sub(LONGEST_FOOTER + 1)..];
        let footer_start = last_rows.windows(2).find(|pair| pair[1] > pair[0] + 1).map(|pair| pair[1]);
        let is_ordinary = |&row: &Row| {
            let id = table.cell(row, key);
            let is_code = has_digit(id) && !id.contains([' ', '=']);
            footer_start.is_none_or(|start| row < start) && !id.is_empty() && (is_code || !is_label(id))
        };
        let rows: Vec<Row> = table.rows.iter().copied().take(USUAL_ROWS).filter(is_ordinary).collect();

        let key_of = |&row: &Row| table.cell(row, key);
        let mut ids: Vec<&str> =
            rows.iter().filter(|&&row| !has_only(table, row, key_of(&row))).map(key_of).collect();
        if ids.is_empty() {
            ids = rows.iter().take(table.rows.len().div_ceil(2)).map(key_of).collect();
        }
        Self {
            table,
            rows,
            footer_start,
            most_words_in_key: ids.iter().map(|id| id.split_whitespace().count()).max().unwrap_or(usize::MAX),
            all_keys_have_digits: ids.iter().all(|id| has_digit(id) || id.contains('@')),
        }
    }

    fn is_first(&self, row: Row) -> bool {
        self.table.rows.first() == Some(&row)
    }

    fn is_in_footer(&self, row: Row) -> bool {
        self.footer_start.is_some_and(|start| row >= start)
    }

    fn filled(&self, row: Row) -> impl Iterator<Item = (usize, &'a str)> {
        self.table.cells_of(row).enumerate().filter(|(_, cell)| !cell.is_empty())
    }

    /// `column` holds the row's key.
    fn why_not_data(&self, row: Row, column: usize, noun: &str) -> Option<String> {
        let key = self.table.cell(row, column);
        let reason = if self.repeats_header(row, column) {
            "repeats the header"
        } else if self.describes_columns(row, key) {
            "describes the columns"
        } else if self.table.cells_of(row).take(4).any(|cell| TOOL_ROWS.contains(&cell)) {
            "was added by the program that wrote the file"
        } else if key == "#N/A" || (key.starts_with('#') && key.ends_with(['!', '?'])) {
            return Some(format!("has a formula's error for its {noun}"));
        } else if self.is_total_labelled_elsewhere(row, column) {
            "looks like a total"
        } else if self.is_in_footer(row) && self.is_unlike_others(row, column) {
            "looks like a note"
        } else if has_digit(key) && !key.contains([' ', ':', '=']) {
            // Most rows leave here: an ID of one word with a digit in it.
            return None;
        } else if self.gives_seats(row, column) {
            "looks like the seats of the places"
        } else if self.is_total(row, column) {
            "looks like a total"
        } else if self.is_labelled_note(row, column) || self.is_lone_sentence(row, key) {
            "looks like a note"
        } else {
            return None;
        };
        Some(reason.into())
    }

    fn repeats_header(&self, row: Row, key: usize) -> bool {
        let is_header = |(column, cell): (usize, &str)| {
            let own = &self.table.columns[column];
            own.origin.is_some() || cell.eq_ignore_ascii_case(&own.written)
        };
        is_header((key, self.table.cell(row, key))) && self.filled(row).all(is_header)
    }

    /// A row of units such as "(years)", or a line drawn with dashes.
    fn describes_columns(&self, row: Row, key: &str) -> bool {
        let is_line = |cell: &str| cell.bytes().all(|byte| matches!(byte, b'-' | b'=' | b'_' | b':' | b'+'));
        let is_unit =
            |cell: &str| (cell.starts_with(['(', '[']) && cell.ends_with([')', ']'])) || is_line(cell);
        let may_be_units = self.is_first(row) || is_line(key);
        key.starts_with(QUALTRICS_ROW) || (may_be_units && self.filled(row).all(|(_, cell)| is_unit(cell)))
    }

    /// A total's label may stand in another column, and the IDs be summed like any other number.
    fn is_total_labelled_elsewhere(&self, row: Row, key: usize) -> bool {
        let Some((column, label)) = self.filled(row).next() else { return false };
        let may_be_total = label.get(..4).is_some_and(|start| start.eq_ignore_ascii_case("tota"));
        column != key && may_be_total && is_total(label) && self.has_only_figures_beside(row, label)
    }

    fn has_only_figures_beside(&self, row: Row, label: &str) -> bool {
        self.filled(row).all(|(_, cell)| cell == label || is_figure(cell))
    }

    fn is_total(&self, row: Row, column: usize) -> bool {
        let key = self.table.cell(row, column);
        if !self.has_only_figures_beside(row, key) || self.is_name_like_a_total(row, column) {
            return false;
        }
        is_total(key) || (self.is_in_footer(row) && among(&key.to_lowercase(), "students places seats"))
    }

    /// A row such as "Max" or "Seats" with a number for each place, at the top or the bottom of a matrix.
    fn gives_seats(&self, row: Row, column: usize) -> bool {
        let rows = &self.table.rows;
        if !rows.iter().take(2).chain(rows.iter().rev().take(2)).any(|&at_edge| at_edge == row) {
            return false;
        }
        let key = self.table.cell(row, column);
        is_seat_label(key)
            && self.filled(row).count() > 2
            && self.has_only_figures_beside(row, key)
            && !self.may_be_called_max(row, column)
    }

    /// Max is a student if others go by one name too, or if the row ranks the places.
    fn may_be_called_max(&self, row: Row, column: usize) -> bool {
        if !self.table.cell(row, column).eq_ignore_ascii_case("max") {
            return false;
        }
        let is_one_name = |key: &str| key.chars().all(char::is_alphabetic) && !is_seat_label(key);
        let mut figures: Vec<u32> = self.filled(row).filter_map(|(_, cell)| cell.parse().ok()).collect();
        figures.sort_unstable();
        figures.into_iter().zip(1..).all(|(figure, rank)| figure == rank)
            || self.rows.iter().any(|&other| is_one_name(self.table.cell(other, column)))
    }

    /// Once, and among other names, Sum is a student and Total a company.
    fn is_name_like_a_total(&self, row: Row, column: usize) -> bool {
        let key = self.table.cell(row, column);
        if !among(key, "Sum Total Mean Count") || self.all_keys_have_digits {
            return false;
        }
        let next = self.table.cell(row + 1, column);
        let is_followed_by_data = !next.is_empty() && !is_label(next) && !has_only(self.table, row + 1, next);
        let comes_once =
            self.table.filled(column).take(USUAL_ROWS).filter(|other| *other == key).count() == 1;
        !self.is_first(row) && !self.is_in_footer(row) && is_followed_by_data && comes_once
    }

    /// "Exported by" with a name, or "Printed on" with a date.
    fn is_labelled_note(&self, row: Row, column: usize) -> bool {
        let key = self.table.cell(row, column);
        if !starts_like_footer(key) {
            return false;
        }
        let is_dated = self.filled(row).count() == 2 && self.filled(row).any(|(_, cell)| is_date(cell));
        self.is_unlike_others(row, column) || (self.is_in_footer(row) && key.contains(' ') && is_dated)
    }

    /// Whether a row's only cell is too wordy for a key. "Page Lee" is a name, but "Page 1" is not.
    fn is_lone_sentence(&self, row: Row, key: &str) -> bool {
        let length = key.split_whitespace().count();
        if length < 2 || !has_only(self.table, row, key) {
            return false;
        }
        let is_longer = length > self.most_words_in_key;
        let is_marked = key.starts_with(['#', '*', '©']);
        let is_far_longer = length > self.most_words_in_key.saturating_add(4);
        let keys_are_codes = self.most_words_in_key == 1 && self.all_keys_have_digits;
        let is_unlike_a_name = match (starts_like_footer(key), self.is_in_footer(row)) {
            (true, true) => true,
            (true, false) => key.contains(':') || (is_longer && (length > 2 || has_digit(key))),
            (false, true) => is_longer && (key.contains(':') || length > 3 || has_digit(key)),
            (false, false) => is_longer && key.contains(':'),
        };
        is_marked || is_far_longer || is_unlike_a_name || (is_longer && keys_are_codes)
    }

    /// Whether a row has nothing in common with the table: fewer cells, another kind of ID, no usual value.
    fn is_unlike_others(&self, row: Row, key: usize) -> bool {
        let table = self.table;
        let id = table.cell(row, key);
        if !self.all_keys_have_digits || self.rows.len() < 2 {
            return false;
        }
        let shares_something = |&other: &Row| {
            let shares_cell = self.filled(row).any(|(column, cell)| cell == table.cell(other, column));
            shares_cell || pattern(table.cell(other, key)) == pattern(id)
        };
        (starts_like_footer(id) || is_date(id) || self.is_bare(row, key))
            && !self.rows.iter().any(shares_something)
    }

    /// A student who was added later has an ID or an answer, which a bare row has not.
    fn is_bare(&self, row: Row, key: usize) -> bool {
        let cells_in = |row: Row| filled_cells(&self.table.grid, row as usize);
        let fuller_rows = self.rows.iter().filter(|&&other| cells_in(other) > cells_in(row)).count();
        let is_foreign = |(column, cell): (usize, &str)| {
            if column == key {
                return is_figure(cell) || !has_digit(cell);
            }
            is_figure(cell) && !self.rows.iter().any(|&other| is_figure(self.table.cell(other, column)))
        };
        fuller_rows * 2 > self.rows.len() && self.filled(row).all(is_foreign)
    }
}

fn has_only(table: &Table, row: Row, key: &str) -> bool {
    table.cells_of(row).all(|cell| cell.is_empty() || cell == key)
}

/// Titles need no finding, but rows as wide as the table do: sorting a sheet moves its header down.
fn rows_above_header(table: &Table) -> Vec<Finding> {
    let header = table.header.row().unwrap_or(0);
    let grid = &table.grid;
    if grid.cell(header + 1, 0).starts_with(QUALTRICS_ROW) {
        return Vec::new();
    }
    let width = filled_cells(grid, header);
    let rows_touching = (0..header).rev().take_while(|&row| is_filled(grid, row)).count();
    let is_data = |&row: &usize| match filled_cells(grid, row) {
        1 => width == 1 && rows_touching > 2,
        cells => cells * 2 > width || cells > 2,
    };
    (0..header).filter(is_data).map(|row| left_out(table, row as Row, "stands above the header")).collect()
}

/// Cells to the right of the last header are most often a row that has slipped, unless their column `is_used`.
pub fn slipped_row(table: &Table, rows: &[Row], is_used: impl Fn(usize) -> bool) -> Option<Finding> {
    let own_columns = table.columns.iter().take_while(|column| column.origin.is_none()).count();
    let last_header = table.columns[..own_columns].iter().rposition(|column| !column.written.is_empty())?;
    let beyond: Vec<usize> = (last_header + 1..own_columns).filter(|&column| !is_used(column)).collect();
    if beyond.is_empty() {
        return None;
    }
    let first_beyond = |&row: &Row| {
        let width = table.grid.width(row as usize);
        Some((
            row,
            *beyond.iter().take_while(|&&at| at < width).find(|&&at| !table.cell(row, at).is_empty())?,
        ))
    };
    let mut slipped = rows.iter().filter_map(first_beyond);
    let (row, column) = slipped.next()?;
    let more = match slipped.count() {
        0 => String::new(),
        more => format!(", like cells in {} below", count(more, "row")),
    };
    let message = format!(
        "\"{}\" stands beyond the last header{more}. Check that the row has not slipped, as it does when a cell \
         with a comma has no quotation marks.",
        table.cell(row, column)
    );
    Some(table.at(row, column, message))
}

/// Whoever looks at the sheet does not see these rows, and may not mean them to count.
fn hidden_rows(table: &Table, rows: &[Row]) -> Option<Finding> {
    let mut hidden =
        table.facts.hidden_rows().iter().map(|&row| row as Row).filter(|row| rows.binary_search(row).is_ok());
    let first = hidden.next()?;
    let which = match hidden.count() {
        0 => "this row is hidden in the sheet, and is".into(),
        more => format!("this row and {more} more are hidden in the sheet, and are"),
    };
    Some(table.at_row(first, format!("{which} read like any other. Delete what should not count.")))
}

fn starts_like_footer(text: &str) -> bool {
    let first = text.split(|c: char| !c.is_alphanumeric()).next().unwrap_or(text);
    FOOTERS.split_ascii_whitespace().any(|word| word.eq_ignore_ascii_case(first)) || text.starts_with("n=")
}

/// The row of a matrix that has the most students of each place.
pub fn seat_row(table: &Table) -> Option<Row> {
    let key = table.real_columns().next()?;
    let usual = UsualRows::new(table, key);
    let mut at_edges = table.rows.iter().take(2).chain(table.rows.iter().rev().take(2)).copied();
    at_edges
        .find(|&row| usual.gives_seats(row, key) && !any_among(&words(table.cell(row, key)), "min minimum"))
}

/// "Max", "Seats" or "Max. number of students".
fn is_seat_label(key: &str) -> bool {
    let words = words(key);
    any_among(&words, SEAT_LABELS)
        && words.iter().all(|word| among(word, SEAT_LABELS) || among(word, TOTAL_FILLER))
}

fn is_date(cell: &str) -> bool {
    let orders = time::possible_orders([cell].into_iter());
    numbers::parse(cell).is_none() && orders.iter().any(|&order| time::seconds(cell, order).is_some())
}

fn is_figure(cell: &str) -> bool {
    cell.starts_with(['=', '-']) || cell.split(' ').next().and_then(numbers::parse).is_some()
}

/// "Total", "Grand total:", "25 students", "Number of students"; but not "Total Quality Management".
fn is_total(key: &str) -> bool {
    let words = words(key);
    let is_plain = |word: &String| among(word, TOTALS) || among(word, TOTAL_FILLER) || is_digits(word);
    match words.as_slice() {
        [number, noun] if is_digits(number) && among(noun, "students rows records applications") => true,
        [first, _, ..] if among(first, "number all") => words.iter().all(is_plain),
        _ => any_among(&words, TOTALS) && words.iter().all(is_plain),
    }
}
