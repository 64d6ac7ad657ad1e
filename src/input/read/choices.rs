//! The students' lists, from ranked columns, a list in one cell, or a row per choice.

use foldhash::HashMap;

use super::catalogue::Menu;
use super::finding_limit::Notes;
use super::matrix;
use super::students::Cohort;
use super::suggestions::Hints;
use crate::base::control::Control;
use crate::base::error::{Finding, Result, Subject};
use crate::base::index::{PlaceIndex, StudentIndex, TypedIndex};
use crate::input::cells::items::numbering;
use crate::input::cells::values::{is_no_choice, plain_id};
use crate::input::detect::layout::Shape;
use crate::input::sheet::table::Table;
use crate::input::{Choice, Choices, Names, now_and_then};
use crate::settings::Reading;

/// With this many choices and none known, the two tables do not belong together.
const HOPELESS: usize = 10;

/// Collects each student's list, with a finding for each repeated or unknown choice.
pub struct Collector<'a> {
    pub table: &'a Table,
    pub cohort: &'a Cohort,
    menu: Menu<'a>,
    /// What is chosen, and the file that lists them.
    noun: &'a str,
    file: &'a str,
    /// What each text that is no ID or name stands for, so that each is worked out once.
    odd_texts: HashMap<&'a str, Option<u32>>,
    unknown: Names,
    /// Why each of `unknown` is unknown.
    reasons: Vec<String>,
    hints: Hints,
    /// The last student to choose each place.
    chosen_by: Vec<Option<StudentIndex>>,
    pub list: Vec<Choice>,
    pub choices: Choices,
    pub findings: Vec<Finding>,
}

impl<'a> Collector<'a> {
    pub fn new(table: &'a Table, cohort: &'a Cohort, menu: Menu<'a>, noun: &'a str, file: &'a str) -> Self {
        Self {
            table,
            cohort,
            menu,
            noun,
            file,
            odd_texts: HashMap::default(),
            unknown: Names::default(),
            reasons: Vec::new(),
            hints: Hints::default(),
            chosen_by: vec![None; menu.names.count()],
            list: Vec::new(),
            choices: Choices::default(),
            findings: Vec::new(),
        }
    }

    /// `None` is no choice.
    pub fn resolve(&mut self, text: &'a str) -> Option<u32> {
        if text.is_empty() {
            return None;
        }
        if let Some(place) = self.menu.names.find(text) {
            return Some(place);
        }
        if text == "0" {
            return None;
        }
        if let Some(&place) = self.odd_texts.get(text) {
            return place;
        }
        let place = if is_no_choice(text) {
            None
        } else {
            Some(self.menu.find(text).unwrap_or_else(|| self.add_unknown(text)))
        };
        self.odd_texts.insert(text, place);
        place
    }

    pub fn add_unknown(&mut self, text: &str) -> u32 {
        let (index, is_new) = self.unknown.intern(text);
        if is_new {
            let (noun, file, names) = (self.noun, self.file, self.menu.names);
            self.reasons.push(if names.is_shared(text) {
                format!("which is the name of more than one {noun} in {file}. Write its ID instead.")
            } else {
                format!("which is no {noun} in {file}.{}", self.hints.did_you_mean(text, names))
            });
            self.chosen_by.push(None);
        }
        self.menu.names.count() as u32 + index
    }

    /// Why a place is unknown, if it is.
    pub fn reason(&self, place: impl TypedIndex) -> Option<&str> {
        Some(&self.reasons[place.get().checked_sub(self.menu.names.count())?])
    }

    pub fn remark(&mut self, student: StudentIndex, (row, column): (u32, usize), what: &str) {
        let message = format!("{} {what}", self.cohort.ids.get(student));
        self.findings.note(self.table.at(row, column, message).about(Subject::Student(student)));
    }

    /// Adds a choice to the open list, unless it is there already.
    pub fn add(&mut self, student: StudentIndex, cell: (u32, usize), text: &str, choice: Choice) -> bool {
        let text = plain_id(text);
        if self.chosen_by[choice.place.get()].replace(student) == Some(student) {
            self.remark(student, cell, &format!("chose \"{text}\" more than once. The repeat is dropped."));
            return false;
        }
        if let Some(reason) = self.reason(choice.place) {
            self.remark(student, cell, &format!("chose \"{text}\", {reason}"));
        }
        self.list.push(choice);
        true
    }

    fn add_next(&mut self, student: StudentIndex, cell: (u32, usize), text: &'a str, column: usize) {
        if let Some(place) = self.resolve(text) {
            self.add(
                student,
                cell,
                text,
                Choice {
                    place: PlaceIndex::new(place.get()),
                    rank: self.list.len() as u32 + 1,
                    column: column as u16,
                },
            );
        }
    }

    pub fn end_list(&mut self) {
        self.choices.lists.push(self.list.drain(..));
    }

    /// Of a rank's columns, the one to read in this row.
    fn answered(&mut self, row: u32, columns: &[usize]) -> Result<usize> {
        let table = self.table;
        let (mut best, mut known) = (columns[0], None);
        for &column in columns.iter().filter(|_| columns.len() > 1) {
            let text = table.cell(row, column);
            match (self.menu.find(text), known) {
                (Some(place), None) => (best, known) = (column, Some(place)),
                (Some(place), Some(other)) if place != other => {
                    return Err(table.either_column(best, column, "this choice"));
                }
                (None, None) if is_no_choice(table.cell(row, best)) => best = column,
                _ => {}
            }
        }
        Ok(best)
    }

    pub fn read(
        mut self,
        shape: &Shape,
        reading: &Reading,
        control: &Control,
    ) -> Result<(Choices, Vec<Finding>)> {
        let (table, columns) = (self.table, shape.columns());
        self.choices.columns = columns.iter().map(|&column| table.header(column).into()).collect();
        match shape {
            Shape::Matrix(columns) => matrix::read(&mut self, columns, reading, control)?,
            &Shape::Long { place, value } => matrix::read_long(&mut self, place, value, control)?,
            Shape::Ranked(ranks) => {
                for (student, &row) in StudentIndex::range(table.rows.len()).zip(&table.rows) {
                    now_and_then(control, "reading choices", student.get(), table.rows.len())?;
                    let mut before = 0;
                    for rank in ranks {
                        let column = self.answered(row, rank)?;
                        let index = before + rank.iter().position(|&other| other == column).unwrap_or(0);
                        self.add_next(student, (row, column), table.cell(row, column), index);
                        before += rank.len();
                    }
                    self.end_list();
                }
                self.choices.full_list = ranks.len() as u32;
            }
            &Shape::List(column) => {
                let is_numbered = self.menu.has_numbered_ranks(table, column);
                for (student, &row) in StudentIndex::range(table.rows.len()).zip(&table.rows) {
                    now_and_then(control, "reading choices", student.get(), table.rows.len())?;
                    let mut items = self.menu.split(table.cell(row, column));
                    let rank = |item: &&str| numbering(item)?.0;
                    if is_numbered && items.iter().all(|item| rank(item).is_some()) {
                        items.sort_by_key(rank);
                    }
                    for text in items {
                        self.add_next(student, (row, column), text, 0);
                    }
                    self.end_list();
                }
            }
        }
        let all = self.choices.lists.items();
        self.choices.full_list = all.iter().map(|choice| choice.rank).fold(self.choices.full_list, u32::max);
        let is_hopeless =
            all.len() >= HOPELESS && all.iter().all(|choice| self.reason(choice.place).is_some());
        if is_hopeless && self.noun != "category" {
            return Err(table.unclear(format!(
                "no choice names any {} in {}: \"{}\" was chosen, but there they are called like \"{}\". Check that \
                 the files belong together, or name the column with these IDs under [columns] in the settings: \
                 place = \"its header\".",
                self.noun,
                self.file,
                self.unknown.get(0),
                self.menu.names.iter().next().unwrap_or_default()
            )));
        }
        self.choices.unknown = self.unknown.iter().map(str::to_owned).collect();
        Ok((self.choices, self.findings))
    }
}
