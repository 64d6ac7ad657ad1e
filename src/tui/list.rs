//! A table being browsed: its filter, its order and its cursor.

use std::cmp::Ordering;
use std::sync::Arc;

use memchr::memmem::Finder;
use unicode_width::UnicodeWidthStr;

use crate::base::index::StudentIndex;
use crate::base::text::{fold, fold_into};
use crate::report::{Link, View};

const CELL_END: char = '\u{1f}';
const WIDTH_SAMPLE: usize = 2000;

/// A view made quick to search. It is built beside the keys.
#[derive(Default)]
pub struct Table {
    pub view: View,
    pub widths: Vec<usize>,
    /// Every cell, folded; and where each row ends in it.
    folded: String,
    ends: Vec<usize>,
}

impl Table {
    pub fn new(view: View) -> Arc<Self> {
        let (rows, mut folded, mut ends) = (&view.sheet.rows, String::new(), vec![0]);
        for row in 0..rows.len() {
            for cell in rows.row(row) {
                fold_into(cell, &mut folded);
                folded.push(CELL_END);
            }
            ends.push(folded.len());
        }
        // A cut figure would mislead, so those columns are measured in full.
        let width = |(index, column): (usize, &crate::report::Column)| {
            let step = if column.numeric { 1 } else { rows.len() / WIDTH_SAMPLE + 1 };
            (0..rows.len())
                .step_by(step)
                .map(|row| rows.cell(row, index).width() + usize::from(!column.numeric))
                .max()
                .unwrap_or(0)
                .max(column.name.width() + 1)
        };
        Arc::new(Self {
            widths: view.sheet.columns.iter().enumerate().map(width).collect(),
            view,
            folded,
            ends,
        })
    }

    pub fn cell(&self, row: u32, column: usize) -> &str {
        self.view.sheet.rows.cell(row as usize, column)
    }

    fn folded_row(&self, row: u32) -> &str {
        &self.folded[self.ends[row as usize]..self.ends[row as usize + 1]]
    }

    fn folded_cell(&self, row: u32, column: usize) -> &str {
        let text = self.folded_row(row);
        // Cells are short, so a plain scan is several times quicker than `split`.
        let mut ends = text.bytes().enumerate().filter(|&(_, byte)| byte == CELL_END as u8).map(|(at, _)| at);
        let start = if column == 0 { Some(0) } else { ends.nth(column - 1).map(|end| end + 1) };
        start.zip(ends.next()).map_or(&text[..0], |(start, end)| &text[start..end])
    }

    fn column_named(&self, name: &str) -> Option<usize> {
        let names: Vec<String> = self.view.sheet.columns.iter().map(|column| fold(&column.name)).collect();
        let exact = names.iter().position(|own| own == name);
        exact.or_else(|| names.iter().position(|own| own.starts_with(name))).filter(|_| !name.is_empty())
    }
}

#[derive(Default)]
pub struct List {
    pub table: Arc<Table>,
    pub filter: String,
    /// The place or group whose students alone are shown, its name, and those students.
    pub scope: Option<(Link, String, Vec<StudentIndex>)>,
    /// A column, and whether it descends.
    pub sort: Option<(usize, bool)>,
    sorted: Vec<u32>,
    /// The rows that pass the filter, in order.
    pub rows: Vec<u32>,
    pub cursor: usize,
    pub column: usize,
    /// The first row and the first scrolling column in view, and the cards per line: kept by drawing.
    pub top: usize,
    pub left: usize,
    pub across: usize,
}

impl List {
    pub fn new(table: Arc<Table>) -> Self {
        let mut list = Self::default();
        list.show(table);
        list
    }

    /// Keeps the filter and the order, and the cursor on the same row if that is still there.
    pub fn show(&mut self, table: Arc<Table>) {
        let was = self.row().map(|row| (row, self.table.cell(row, 0).to_owned()));
        self.table = table;
        self.column = self.column.min(self.table.widths.len().saturating_sub(1));
        self.sort = self.sort.filter(|sort| sort.0 < self.table.widths.len());
        self.order();
        let Some((row, name)) = was else { return };
        let named = self.rows.iter().enumerate().filter(|(_, own)| self.table.cell(**own, 0) == name);
        self.cursor =
            named.min_by_key(|(_, own)| own.abs_diff(row)).map_or(self.cursor, |(cursor, _)| cursor);
    }

    pub fn row(&self) -> Option<u32> {
        self.rows.get(self.cursor).copied()
    }

    pub fn link(&self) -> Link {
        self.row().map_or(Link::None, |row| self.table.view.links[row as usize].clone())
    }

    pub fn step(&mut self, rows: isize) {
        self.cursor = self.cursor.saturating_add_signed(rows).min(self.rows.len().saturating_sub(1));
    }

    /// Shows the row with this link, lifting whatever hides it.
    pub fn select(&mut self, link: &Link) {
        let find =
            |list: &Self| list.rows.iter().position(|&row| list.table.view.links[row as usize] == *link);
        if find(self).is_none() {
            self.scope = None;
            self.set_filter("");
        }
        self.cursor = find(self).unwrap_or(self.cursor);
    }

    /// Ascending, descending, and back to the order of the file.
    pub fn cycle_sort(&mut self) {
        self.sort = match self.sort {
            Some((column, false)) if column == self.column => Some((column, true)),
            Some((column, true)) if column == self.column => None,
            _ => Some((self.column, false)),
        };
        self.order();
        self.cursor = 0;
    }

    fn order(&mut self) {
        self.sorted = (0..self.table.view.links.len() as u32).collect();
        if let Some((column, descending)) = self.sort {
            let keys: Vec<SortKey> =
                self.sorted.iter().map(|&row| SortKey::of(self.table.folded_cell(row, column))).collect();
            self.sorted.sort_by(|&a, &b| {
                let (a, b) = (&keys[a as usize], &keys[b as usize]);
                a.is_blank().cmp(&b.is_blank()).then(if descending { b.compare(a) } else { a.compare(b) })
            });
        }
        self.refilter();
    }

    /// A row whose first cell is exactly the text gets the cursor: "30" finds student 30 before 130.
    pub fn set_filter(&mut self, filter: &str) {
        let was = self.row();
        self.filter = filter.into();
        self.refilter();
        let wanted = fold(filter.trim());
        let is_exact = |row: u32| {
            self.table.folded_row(row).strip_prefix(&wanted).is_some_and(|rest| rest.starts_with(CELL_END))
        };
        let found = self
            .rows
            .iter()
            .position(|&row| if wanted.is_empty() { Some(row) == was } else { is_exact(row) });
        self.cursor = found.unwrap_or(0);
    }

    fn refilter(&mut self) {
        let (table, filter) = (&*self.table, fold(&self.filter));
        let in_column = filter
            .split_once(':')
            .and_then(|(name, text)| Some((table.column_named(name.trim())?, text.trim())));
        let words: Vec<Finder> = match in_column {
            Some((_, text)) => vec![Finder::new(text)],
            None => filter.split_whitespace().map(Finder::new).collect(),
        };
        let in_scope = |row: u32| match (&self.scope, &table.view.links[row as usize]) {
            (Some((.., students)), Link::Student(student)) => students.binary_search(student).is_ok(),
            _ => true,
        };
        let passes = |&row: &u32| {
            let has_words = |text: &str| words.iter().all(|word| word.find(text.as_bytes()).is_some());
            in_scope(row)
                && has_words(table.folded_row(row))
                && in_column.is_none_or(|(column, _)| has_words(table.folded_cell(row, column)))
        };
        self.rows = self.sorted.iter().copied().filter(passes).collect();
        self.step(0);
    }
}

/// Orders "J2" before "J10", and "9/9" before "10/12".
struct SortKey<'a> {
    stem: &'a str,
    number: f64,
    text: &'a str,
}

impl<'a> SortKey<'a> {
    fn of(text: &'a str) -> Self {
        if let Some(number) = text.parse::<f64>().ok().filter(|number| number.is_finite()) {
            return Self { stem: "", number, text };
        }
        let (stem, rest) = text.split_at(text.find(|c: char| c.is_ascii_digit()).unwrap_or(text.len()));
        Self {
            stem,
            number: rest
                .split(|c: char| !c.is_ascii_digit())
                .next()
                .and_then(|digits| digits.parse().ok())
                .unwrap_or(0.0),
            text,
        }
    }

    fn is_blank(&self) -> bool {
        self.text.is_empty()
    }

    fn compare(&self, other: &Self) -> Ordering {
        self.stem.cmp(other.stem).then(self.number.total_cmp(&other.number)).then(self.text.cmp(other.text))
    }
}
