//! A grid with its header found: columns with roles, and the rows below them.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::header_row::{find_header, guesses, headers, is_filled};
use crate::base::error::{Error, Finding, Question, Result};
use crate::base::grid::Grid;
use crate::base::text::{compact, list};
use crate::input::cells::ranks::worded_rank;
use crate::input::cells::values::{is_nothing, is_unlimited};
use crate::input::cells::{numbers, time};
use crate::input::detect::header::{Guess, core, guess};
use crate::input::detect::kinds::Kind;
use crate::input::detect::overrides::Overrides;
use crate::input::detect::roles::{Role, Sure};
use crate::input::formats::{RawSheet, column_letters};
use crate::input::read::suggestions::slip_of;
use crate::input::{ColumnNote, TableNote};

pub struct Column {
    /// Unique in its table, and never blank.
    pub header: String,
    /// As the file has it.
    pub written: String,
    pub guess: Guess,
    /// Neither a header nor a cell.
    pub is_void: bool,
    /// Where it was joined from, if it is not the table's own.
    pub origin: Option<Rc<Origin>>,
}

pub struct Origin {
    pub name: String,
    /// For each row of the grid, the row that it was joined with.
    pub rows: Vec<Option<u32>>,
}

pub struct Table {
    pub name: String,
    pub format: String,
    /// An index into the files that were read.
    pub file: usize,
    pub hidden: bool,
    pub grid: Grid,
    pub header_row: usize,
    pub columns: Vec<Column>,
    /// The rows of the grid that hold data.
    pub rows: Vec<u32>,
    pub kind: Kind,
    /// What it is read as, once it is in use.
    pub used_as: Option<&'static str>,
    pub findings: Vec<Finding>,
    pub broken: Option<Finding>,
}

impl Table {
    pub fn new(sheet: RawSheet, file: usize, overrides: &Overrides) -> Self {
        let RawSheet { name, grid, format, hidden, findings, broken } = sheet;
        let header_row = find_header(&name, &grid, overrides);
        let width = (header_row..grid.len()).map(|row| grid.width(row)).max().unwrap_or(0);
        let (headers, first_row) = headers(&grid, header_row, width);
        let rows: Vec<u32> =
            (first_row..grid.len()).filter(|&row| is_filled(&grid, row)).map(|row| row as u32).collect();
        let mut is_void: Vec<bool> = headers.iter().map(String::is_empty).collect();
        let own = guesses(&Vec::from_iter(headers.iter().map(String::as_str)));
        if is_void.contains(&true) {
            for &row in &rows {
                grid.row(row as usize).zip(&mut is_void).for_each(|(cell, void)| *void &= cell.is_empty());
            }
        }
        let mut uses: HashMap<String, usize> = HashMap::default();
        let columns = own.into_iter().enumerate().map(|(column, own)| {
            let written = headers[column].clone();
            let mut header = written.split_whitespace().collect::<Vec<_>>().join(" ");
            if header.is_empty() {
                header = format!("Column {}", column_letters(column));
            }
            let count = uses.entry(header.to_lowercase()).or_default();
            *count += 1;
            if *count > 1 {
                header = format!("{header} ({count})");
            }
            let guess = told(overrides.of(&name, &header), own, &written);
            Column { header, written, guess, is_void: is_void[column], origin: None }
        });
        let columns = columns.collect();
        let (kind, used_as) = (Kind::Unknown, None);
        let mut table = Self {
            name,
            format,
            file,
            hidden,
            grid,
            header_row,
            columns,
            rows,
            kind,
            used_as,
            findings,
            broken,
        };
        table.recognise_form();
        if first_row > header_row + 1 {
            table.report_second_header(header_row + 1);
        }
        table
    }

    /// A first row of data without an ID looks just like a second row of headers, unless that counts ranks.
    fn report_second_header(&mut self, row: usize) {
        let parts = self
            .grid
            .row(row)
            .zip(&self.columns)
            .filter(|(cell, column)| !cell.is_empty() && *cell != column.written);
        let ranks = parts.map(|(cell, _)| worded_rank(cell).or(cell.parse().ok()));
        if !ranks.zip(1..).all(|(rank, wanted)| rank == Some(wanted)) {
            let message = "this row is read as a second row of headers. If it holds data, fill in its ID.";
            self.findings.push(self.at_row(row as u32, message.into()));
        }
    }

    /// In any language, a form's export starts with when each answer came, and from which address.
    fn recognise_form(&mut self) {
        let first_columns = 0..self.columns.len().min(12);
        let holds = |table: &Self, column: usize, fits: fn(&str) -> bool| {
            let mut cells = table.sample(column).take(5).peekable();
            table.role(column) == Role::Other
                && !table.is_told(column)
                && cells.peek().is_some()
                && cells.all(fits)
        };
        for column in first_columns.clone() {
            if holds(self, column, time::is_moment) {
                self.columns[column].guess = Guess::new(Role::Timestamp, Sure::Barely);
            }
        }
        let follows_stamp = |&column: &usize| self.role(column - 1) == Role::Timestamp;
        let mut addresses = first_columns.skip(1).filter(follows_stamp);
        if let Some(column) = addresses.find(|&column| holds(self, column, |cell| cell.contains('@'))) {
            self.columns[column].guess = Guess::new(Role::Student, Sure::Perhaps);
        }
    }

    #[inline]
    pub fn cell(&self, row: u32, column: usize) -> &str {
        self.grid.cell(row as usize, column)
    }

    /// Blank if there is no such column.
    pub fn cell_in(&self, row: u32, column: Option<usize>) -> &str {
        column.map_or("", |column| self.cell(row, column))
    }

    /// The cells of a column that are not blank.
    pub fn filled(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.rows.iter().map(move |&row| self.cell(row, column)).filter(|cell| !cell.is_empty())
    }

    /// Enough filled cells to judge a column by.
    pub fn sample(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        let cells = self.rows.iter().take(2000).map(move |&row| self.cell(row, column));
        cells.filter(|cell| !cell.is_empty()).take(40)
    }

    pub fn is_distinct(&self, column: usize) -> bool {
        let mut seen = HashSet::default();
        self.filled(column).all(|cell| seen.insert(cell))
    }

    pub fn role(&self, column: usize) -> Role {
        self.columns[column].guess.role
    }

    pub fn sure(&self, column: usize) -> Sure {
        self.columns[column].guess.sure
    }

    pub fn header(&self, column: usize) -> &str {
        &self.columns[column].header
    }

    pub fn set_role(&mut self, column: usize, role: Role) {
        self.columns[column].guess.role = role;
    }

    /// The columns that have a header or a cell.
    pub fn real_columns(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.columns.len()).filter(|&column| !self.columns[column].is_void)
    }

    pub fn all(&self, role: Role) -> Vec<usize> {
        (0..self.columns.len()).filter(|&column| self.role(column) == role).collect()
    }

    /// The surest column with this role; the first of several.
    pub fn find(&self, role: Role) -> Option<usize> {
        self.all(role).into_iter().rev().max_by_key(|&column| self.sure(column))
    }

    pub fn has(&self, role: Role, at_least: Sure) -> bool {
        self.columns.iter().any(|column| column.guess.role == role && column.guess.sure >= at_least)
    }

    /// The one column with this role. Others lose the role, and two that are as sure but differ are an error.
    pub fn only(&mut self, role: Role) -> Result<Option<usize>> {
        let mut rivals = self.all(role);
        let is_empty = |column: usize| self.filled(column).next().is_none();
        let Some(&best) = rivals.iter().rev().max_by_key(|&&column| (self.sure(column), !is_empty(column)))
        else {
            return Ok(None);
        };
        rivals.retain(|&column| column != best);
        for &rival in rivals.iter().filter(|&&rival| self.sure(rival) == self.sure(best) && !is_empty(rival))
        {
            if self.rows.iter().any(|&row| self.cell(row, rival) != self.cell(row, best)) {
                return Err(self.either_column(best, rival, role.meaning()));
            }
        }
        rivals.into_iter().for_each(|rival| self.set_role(rival, Role::Other));
        Ok(Some(best))
    }

    pub fn require(&mut self, role: Role, usual_header: &str) -> Result<usize> {
        self.only(role)?.ok_or_else(|| self.missing(role, usual_header))
    }

    /// Takes every role but these away.
    pub fn keep_roles(&mut self, roles: &[Role]) {
        for column in self.columns.iter_mut().filter(|column| !roles.contains(&column.guess.role)) {
            column.guess.role = Role::Other;
        }
    }

    /// A misspelt header of an optional column would otherwise go unnoticed.
    pub fn report_slips(&mut self, usual_headers: &[&str]) {
        let has = |header: &str| {
            let (usual, own) = (guess(header), core(header));
            let is_it = |column: &Column| match usual.role {
                Role::Other => core(&column.written) == own,
                role => column.guess.role == role,
            };
            self.columns.iter().take(2000).any(is_it)
        };
        let absent: Vec<&str> = usual_headers.iter().copied().filter(|header| !has(header)).collect();
        for column in self.all(Role::Other).into_iter().take(200) {
            if !self.is_told(column)
                && let Some(meant) = slip_of(self.header(column), absent.iter().copied())
                && compact(meant) != compact(self.header(column))
            {
                let message = format!("this column is kept, but has no role. Did you mean \"{meant}\"?");
                self.findings.push(self.at_header(column, message));
            }
        }
    }

    pub fn at_row(&self, row: u32, message: String) -> Finding {
        Finding { row: Some(row as usize + 1), ..Finding::in_file(&self.name, message) }
    }

    pub fn at(&self, row: u32, column: usize, message: String) -> Finding {
        let finding = Finding { column: Some(self.header(column).into()), ..self.at_row(row, message) };
        let Some(origin) = &self.columns[column].origin else { return finding };
        let row = origin.rows[row as usize].map(|row| row as usize + 1);
        Finding { file: Some(origin.name.clone()), row, ..finding }
    }

    pub fn at_header(&self, column: usize, message: String) -> Finding {
        self.at(self.header_row as u32, column, message)
    }

    pub fn unclear(&self, message: String) -> Error {
        Error::asking(self.at_row(self.header_row as u32, message), Question::Columns)
    }

    pub fn headers_in_words(&self) -> String {
        list(self.real_columns().map(|column| format!("\"{}\"", self.header(column))), 12)
    }

    pub fn missing(&self, role: Role, usual_header: &str) -> Error {
        self.unclear(format!(
            "no column holds {}. The columns are {}. Call it \"{usual_header}\", or name it under [columns] in \
             the settings: {} = \"its header\".",
            role.meaning(),
            self.headers_in_words(),
            role.name()
        ))
    }

    pub fn either_column(&self, one: usize, other: usize, meaning: &str) -> Error {
        let (one, other) = (self.header(one), self.header(other));
        self.unclear(format!(
            "both \"{one}\" and \"{other}\" could hold {meaning}. Rename one, or say under [columns] in the \
             settings which to leave aside: \"{other}\" = \"other\"."
        ))
    }

    /// A number of seats. `None` is a blank cell, no such column, or a word for no limit.
    pub fn count(&self, row: u32, column: Option<usize>) -> Result<Option<u32>> {
        let Some(column) = column.filter(|&column| !matches!(self.cell(row, column), "" | "NULL")) else {
            return Ok(None);
        };
        match numbers::count(self.cell(row, column)) {
            Ok(count) => Ok(Some(count)),
            Err(_) if is_unlimited(self.cell(row, column)) => Ok(None),
            Err(_) if is_nothing(self.cell(row, column)) => {
                let message = format!(
                    "\"{}\" could mean no seats or no limit. Write 0, a number, or \"unlimited\".",
                    self.cell(row, column)
                );
                Err(self.at(row, column, message).into())
            }
            Err(message) => Err(self.at(row, column, message).into()),
        }
    }

    /// Whether the user has said what this column is, so that no guess may change it.
    pub fn is_told(&self, column: usize) -> bool {
        self.sure(column) == Sure::Told
    }

    /// Whether some cells of a column are filled, and most of those hold a number of seats.
    pub fn holds_counts(&self, column: usize) -> bool {
        self.sample(column).filter(|cell| numbers::count(cell).is_ok()).count() * 2
            > self.sample(column).count()
    }

    /// These columns of these rows, and their headers.
    pub fn extract(&self, rows: &[u32], columns: &[usize]) -> (Vec<String>, Grid) {
        let mut cells = Grid::default();
        for &row in rows {
            cells.push_row(columns.iter().map(|&column| self.cell(row, column)));
        }
        (columns.iter().map(|&column| self.header(column).into()).collect(), cells)
    }

    pub fn note(&self) -> TableNote {
        let column_note = |column: usize| ColumnNote {
            header: self.header(column).into(),
            role: self.role(column).name(),
            setting: format!("columns.{}: {}", self.name, self.header(column)).replace('"', ""),
            sample: self.rows.iter().take(5).map(|&row| self.cell(row, column).into()).collect(),
        };
        TableNote {
            name: self.name.clone(),
            format: self.format.clone(),
            kind: self.used_as.unwrap_or(self.kind.unused()).into(),
            rows: self.rows.len(),
            columns: self
                .real_columns()
                .filter(|&at| self.columns[at].origin.is_none())
                .map(column_note)
                .collect(),
        }
    }
}

/// The user's role, with what the header itself adds: a choice's number, a cap's level, a place's noun.
fn told(given: Option<&Guess>, own: Guess, written: &str) -> Guess {
    let Some(mut given) = given.cloned() else { return own };
    if given.number == 0 {
        given.number = own.number;
    }
    if given.label.is_empty() {
        let names_it = matches!(given.role, Role::MaxLevel | Role::MaxFaculty) && own.label.is_empty();
        given.label = if names_it { written.into() } else { own.label };
    }
    given
}
