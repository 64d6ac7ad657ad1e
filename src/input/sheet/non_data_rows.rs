//! Rows under a header that are no data: totals, footers, units, a repeated header. Each gets a finding.

use super::header_row::{filled_cells, is_filled};
use super::table::Table;
use crate::base::error::Finding;
use crate::base::text::{count, words};
use crate::input::cells::values::{among, any_among, is_digits};
use crate::input::cells::{numbers, time};
use crate::input::read::finding_limit::Notes;

const TOTALS: &str = "total totals subtotal sum count average mean median totaal eindtotaal aantal gemiddelde gesamt \
    gesamtergebnis gesamtsumme insgesamt summe anzahl durchschnitt mittelwert somme totale totaux moyenne capacity";
const FOOTERS: &str = "exported generated printed created downloaded updated page source note notes end report \
    confidential copyright showing last records rows legend stand seite quelle erstellt exportiert bron pagina";

/// What the keys of ordinary rows look like.
struct Shape {
    most_words: usize,
    all_have_digits: bool,
    /// The first rows of the table proper, to hold a doubtful row against.
    body: Vec<u32>,
    /// The first keys. A "Total" that comes again and again closes sections.
    keys: Vec<String>,
}

/// "s1234" and "S9" have the pattern "a9".
fn pattern(id: &str) -> Vec<char> {
    let class = |c: char| {
        if c.is_numeric() {
            '9'
        } else if c.is_alphabetic() {
            'a'
        } else {
            c
        }
    };
    let mut classes: Vec<char> = id.chars().map(class).collect();
    classes.dedup();
    classes
}

impl Table {
    /// Drops the rows that are no data. `keys` are the columns of which one must be filled, and `noun` says
    /// what they hold.
    pub fn drop_other_rows(&mut self, keys: &[usize], noun: &str) {
        let (first, tail) = (self.rows.first().copied(), self.tail(&self.rows));
        let shape = self.shape(keys[0], tail);
        let mut rows = std::mem::take(&mut self.rows);
        let mut findings = Vec::new();
        rows.retain(|&row| {
            let Some(reason) = self.why_not_data(row, keys, &shape, Some(row) == first, row >= tail) else {
                return true;
            };
            findings.note(Finding {
                column: Some(self.header(keys[0]).into()),
                ..self.left_out(row, &reason.replace("{}", noun))
            });
            false
        });
        self.rows = rows;
        self.findings.append(&mut findings);
        self.report_overhang();
        self.report_rows_above();
    }

    fn left_out(&self, row: u32, reason: &str) -> Finding {
        let cells = self.grid.row(row as usize).filter(|cell| !cell.is_empty()).take(3);
        let start: String = cells.collect::<Vec<_>>().join(", ").chars().take(80).collect();
        self.at_row(row, format!("this row is left out, as it {reason}: \"{start}\"."))
    }

    /// Titles need no finding, but rows as wide as the table do: sorting a sheet moves its header down.
    fn report_rows_above(&mut self) {
        let width = filled_cells(&self.grid, self.header_row);
        let block: Vec<usize> =
            (0..self.header_row).rev().take_while(|&row| is_filled(&self.grid, row)).collect();
        let is_data = |row: usize| match filled_cells(&self.grid, row) {
            1 => width == 1 && block.len() > 2,
            cells => cells * 2 > width || cells > 2,
        };
        for row in (0..self.header_row).filter(|&row| is_data(row)).collect::<Vec<_>>() {
            self.findings.push(self.left_out(row as u32, "stands above the header"));
        }
    }

    /// The first row of a short last block that an empty row sets apart.
    fn tail(&self, rows: &[u32]) -> u32 {
        let gap = rows[rows.len().saturating_sub(6)..].windows(2).find(|pair| pair[1] > pair[0] + 1);
        gap.map_or(u32::MAX, |pair| pair[1])
    }

    fn is_lone(&self, row: u32, key: &str) -> bool {
        self.grid.row(row as usize).all(|cell| cell.is_empty() || cell == key)
    }

    fn shape(&self, key: usize, tail: u32) -> Shape {
        let top = || {
            let rows = self.rows.iter().take(200).filter(|&&row| row < tail);
            rows.map(|&row| (row, self.cell(row, key)))
                .filter(|(_, id)| !id.is_empty() && !is_labelled(id) && !is_total(id))
        };
        let mut ids: Vec<&str> =
            top().filter(|&(row, id)| !self.is_lone(row, id)).map(|(_, id)| id).collect();
        if ids.is_empty() {
            ids = top().take(self.rows.len().div_ceil(2)).map(|(_, id)| id).collect();
        }
        Shape {
            most_words: ids.iter().map(|id| id.split_whitespace().count()).max().unwrap_or(usize::MAX),
            all_have_digits: ids.iter().all(|id| id.contains(|c: char| c.is_ascii_digit() || c == '@')),
            keys: self.filled(key).take(200).map(str::to_owned).collect(),
            body: top().map(|(row, _)| row).collect(),
        }
    }

    /// Whether a row has nothing in common with the table: fewer cells, another kind of ID, no usual value.
    fn is_stranger(&self, row: u32, key: usize, shape: &Shape) -> bool {
        let (own, cells) = (pattern(self.cell(row, key)), filled_cells(&self.grid, row as usize));
        let shares = |other: u32| {
            let mut both = self.grid.row(row as usize).zip(self.grid.row(other as usize));
            both.any(|(cell, usual)| !cell.is_empty() && cell == usual)
                || pattern(self.cell(other, key)) == own
        };
        let fuller =
            shape.body.iter().filter(|&&other| filled_cells(&self.grid, other as usize) > cells).count();
        let id = self.cell(row, key);
        // A student who was added later has an ID or an answer that no footer has.
        let is_foreign = |(column, cell): (usize, &str)| match cell {
            "" => true,
            _ if column == key => is_figure(id) || !id.contains(|c: char| c.is_ascii_digit()),
            _ => is_figure(cell) && !shape.body.iter().any(|&other| is_figure(self.cell(other, column))),
        };
        let is_bare =
            fuller * 2 > shape.body.len() && self.grid.row(row as usize).enumerate().all(is_foreign);
        let is_sparse = is_bare || is_labelled(id) || is_date(id);
        shape.all_have_digits
            && shape.body.len() >= 2
            && is_sparse
            && !shape.body.iter().any(|&other| shares(other))
    }

    fn why_not_data(
        &self,
        row: u32,
        keys: &[usize],
        shape: &Shape,
        is_first: bool,
        in_tail: bool,
    ) -> Option<&'static str> {
        let Some(&column) = keys.iter().find(|&&column| !self.cell(row, column).is_empty()) else {
            return Some("has no {}");
        };
        let key = self.cell(row, column);
        let filled = || self.grid.row(row as usize).enumerate().filter(|(_, cell)| !cell.is_empty());
        if key.eq_ignore_ascii_case(&self.columns[column].written)
            && filled().all(|(column, cell)| cell.eq_ignore_ascii_case(&self.columns[column].written))
        {
            return Some("repeats the header");
        }
        let is_rule = |cell: &str| cell.bytes().all(|byte| matches!(byte, b'-' | b'=' | b'_' | b':' | b'+'));
        let is_unit =
            |cell: &str| cell.starts_with(['(', '[']) && cell.ends_with([')', ']']) || is_rule(cell);
        if key.starts_with("{\"ImportId\"")
            || (is_first || is_rule(key)) && filled().all(|(_, cell)| is_unit(cell))
        {
            return Some("describes the columns");
        }
        if key.starts_with('#') && key.ends_with(['!', '?']) || key == "#N/A" {
            return Some("has a formula's error for its {}");
        }
        // A total's label may stand in another column, and the IDs be summed like any other number.
        let is_label = |cell: &str| {
            cell.get(..4).is_some_and(|start| start.eq_ignore_ascii_case("tota")) && is_total(cell)
        };
        if let Some((_, label)) = filled().next().filter(|&(at, cell)| at != column && is_label(cell))
            && filled().all(|(_, cell)| cell == label || is_figure(cell))
        {
            return Some("looks like a total");
        }
        if in_tail && self.is_stranger(row, column, shape) {
            return Some("looks like a note");
        }
        // Most rows leave here: an ID of one word with a digit in it.
        let has_digit = key.bytes().any(|byte| byte.is_ascii_digit());
        if has_digit && !key.contains([' ', ':', '=']) {
            return None;
        }
        let only_figures = || filled().all(|(_, cell)| cell == key || is_figure(cell));
        // Among other names, Sum is a student and Total a company.
        let is_name = || {
            let next = self.cell(row + 1, column);
            !shape.all_have_digits
                && !is_first
                && !in_tail
                && among(key, "Sum Total Mean Count")
                && !next.is_empty()
                && !is_total(next)
                && !is_labelled(next)
                && !self.is_lone(row + 1, next)
                && shape.keys.iter().filter(|&other| other == key).count() == 1
        };
        if only_figures()
            && !is_name()
            && (is_total(key) || in_tail && among(&key.to_lowercase(), "students places seats"))
        {
            return Some("looks like a total");
        }
        let has_date = || filled().count() == 2 && filled().any(|(_, cell)| is_date(cell));
        if is_labelled(key)
            && (self.is_stranger(row, column, shape) || in_tail && key.contains(' ') && has_date())
        {
            return Some("looks like a note");
        }
        let is_prose = || {
            let length = key.split_whitespace().count();
            let is_longer = length > shape.most_words;
            // "Page Lee" is a name, but "Page 1" is not.
            is_labelled(key)
                && length > 1
                && (in_tail || is_longer && (length > 2 || has_digit) || key.contains(':'))
                || key.starts_with(['#', '*', '©']) && length > 1
                || is_longer && (in_tail && (length > 3 || has_digit) || key.contains(':'))
                || is_longer && shape.most_words == 1 && shape.all_have_digits
                || length > shape.most_words.saturating_add(4)
        };
        (self.is_lone(row, key) && is_prose()).then_some("looks like a note")
    }

    /// Cells to the right of the last header are most often a row that has slipped.
    fn report_overhang(&mut self) {
        let width =
            self.columns.iter().rposition(|column| !column.written.is_empty()).map_or(0, |last| last + 1);
        if width == self.columns.len() {
            return;
        }
        let overhang = |&row: &u32| {
            let column =
                (width..self.grid.width(row as usize)).find(|&column| !self.cell(row, column).is_empty());
            column.filter(|&column| !self.is_told(column)).map(|column| (row, column))
        };
        let mut rows = self.rows.iter().filter_map(overhang);
        if let Some((row, column)) = rows.next() {
            let more = match rows.count() {
                0 => String::new(),
                more => format!(", like cells in {} below", count(more, "row")),
            };
            let message = format!(
                "\"{}\" stands beyond the last header{more}. Check that the row has not slipped, as it does \
                 when a cell with a comma has no quotation marks.",
                self.cell(row, column)
            );
            self.findings.push(self.at(row, column, message));
        }
    }
}

/// Whether a text starts as footers do.
fn is_labelled(text: &str) -> bool {
    let first = text.split(|c: char| !c.is_alphanumeric()).next().unwrap_or(text);
    FOOTERS.split_ascii_whitespace().any(|word| word.eq_ignore_ascii_case(first)) || text.starts_with("n=")
}

fn is_date(cell: &str) -> bool {
    numbers::parse(cell).is_none()
        && !time::possible_orders([cell].into_iter())
            .iter()
            .all(|&order| time::seconds(cell, order).is_none())
}

fn is_figure(cell: &str) -> bool {
    cell.starts_with(['=', '-']) || cell.split(' ').next().and_then(numbers::parse).is_some()
}

/// "Total", "Grand total:", "Total 25 students"; but not "Total Quality Management".
fn is_total(key: &str) -> bool {
    const AROUND: &str = "grand all of number students seats places spots rows records applications n in general \
        overall rank rating score responses projects choices der datensatze studenten platze plaatsen";
    let words = words(key);
    let is_asked =
        words.len() > 1 && among(&words[0], "number all") && words.iter().all(|word| among(word, AROUND));
    let is_count =
        words.len() == 2 && is_digits(&words[0]) && among(&words[1], "students rows records applications");
    is_count
        || is_asked
        || any_among(&words, TOTALS)
            && words.iter().all(|word| among(word, TOTALS) || among(word, AROUND) || is_digits(word))
}
