//! Collects each student's list, with a finding for each repeated or unknown choice.

use foldhash::HashMap;

use crate::base::index::{IndexVec, PlaceIndex, StudentIndex, TypedIndex};
use crate::base::lists::Lists;
use crate::input::cells::names::Names;
use crate::input::cells::suggestions::Suggestions;
use crate::input::cells::values::{is_no_choice, plain_id};
use crate::input::data::Choice;
use crate::input::findings::Findings;
use crate::input::mapping::PlaceFinder;
use crate::input::read::context::ReadContext;
use crate::input::read::students::StudentRows;
use crate::input::sheet::Row;

/// What students choose from: places or categories.
#[derive(Clone, Copy)]
pub struct Choosable<'a> {
    pub finder: PlaceFinder<'a>,
    /// What one of them is called, and the table that lists them.
    pub noun: &'a str,
    pub table: &'a str,
    /// Whether the choices themselves say which there are.
    pub is_from_choices: bool,
}

/// Where a choice is written, and how.
#[derive(Clone, Copy)]
pub struct ChoiceCell<'a> {
    pub row: Row,
    pub column: usize,
    pub text: &'a str,
}

pub struct ChoiceCollector<'a> {
    pub students: &'a StudentRows<'a>,
    pub among: Choosable<'a>,
    /// What each text that is no ID or name stands for, so that each is worked out once.
    odd_texts: HashMap<&'a str, Option<PlaceIndex>>,
    unknown: Names,
    /// Why each of `unknown` is unknown.
    reasons: Vec<String>,
    suggestions: Suggestions,
    /// The last student to choose each place.
    chosen_by: IndexVec<PlaceIndex, Option<StudentIndex>>,
    /// The list that is being read.
    pub list: Vec<Choice>,
    lists: Lists<Choice, StudentIndex>,
    pub findings: Findings,
}

impl<'a> ChoiceCollector<'a> {
    pub fn new(students: &'a StudentRows<'a>, among: Choosable<'a>) -> Self {
        Self {
            students,
            among,
            odd_texts: HashMap::default(),
            unknown: Names::default(),
            reasons: Vec::new(),
            suggestions: Suggestions::default(),
            chosen_by: vec![None; among.finder.names.count()].into(),
            list: Vec::new(),
            lists: Lists::default(),
            findings: Findings::default(),
        }
    }

    /// `None` is no choice. An unknown place gets an index after the known ones.
    pub fn place_of(&mut self, text: &'a str) -> Option<PlaceIndex> {
        if text.is_empty() {
            return None;
        }
        if let Some(place) = self.among.finder.names.find(text) {
            return Some(place);
        }
        if text == "0" {
            return None;
        }
        if let Some(&place) = self.odd_texts.get(text) {
            return place;
        }
        let place = (!is_no_choice(text))
            .then(|| self.among.finder.find(text).unwrap_or_else(|| self.add_unknown(text)));
        self.odd_texts.insert(text, place);
        place
    }

    pub fn add_unknown(&mut self, text: &str) -> PlaceIndex {
        let Choosable { finder, noun, table, .. } = self.among;
        let (index, is_new) = self.unknown.intern(text);
        if is_new {
            self.reasons.push(if finder.names.is_shared(text) {
                format!("which is the name of more than one {noun} in {table}. Write its ID instead.")
            } else {
                format!("which is no {noun} in {table}.{}", self.suggestions.did_you_mean(text, finder.names))
            });
            self.chosen_by.push(None);
        }
        PlaceIndex::new(finder.names.count() + index.get())
    }

    /// Why a place is unknown, if it is.
    pub fn why_unknown(&self, place: PlaceIndex) -> Option<&str> {
        Some(&self.reasons[place.get().checked_sub(self.among.finder.names.count())?])
    }

    /// A finding that starts with the student's ID.
    pub fn remark(&mut self, student: StudentIndex, cell: ChoiceCell, what: &str) {
        self.findings.push(self.students.finding(student, cell.row, cell.column, what));
    }

    /// Whether the student has not chosen this place before. A repeat gets a finding.
    pub fn is_first_time(&mut self, student: StudentIndex, cell: ChoiceCell, place: PlaceIndex) -> bool {
        let is_repeat = self.chosen_by[place].replace(student) == Some(student);
        if is_repeat {
            self.remark(
                student,
                cell,
                &format!("chose \"{}\" more than once. The repeat is dropped.", plain_id(cell.text)),
            );
        }
        !is_repeat
    }

    /// Adds a choice to the open list, unless it is there already. Returns whether it was added.
    pub fn add(&mut self, student: StudentIndex, cell: ChoiceCell, choice: Choice) -> bool {
        if !self.is_first_time(student, cell, choice.place) {
            return false;
        }
        if let Some(reason) = self.why_unknown(choice.place) {
            self.remark(student, cell, &format!("chose \"{}\", {reason}", plain_id(cell.text)));
        }
        self.list.push(choice);
        true
    }

    pub fn end_list(&mut self) {
        self.lists.push(self.list.drain(..));
    }

    /// The lists, and the texts of the unknown places.
    pub fn finish(self, context: &mut ReadContext) -> (Lists<Choice, StudentIndex>, Vec<String>) {
        context.findings.extend(self.findings);
        (self.lists, self.unknown.iter().map(str::to_owned).collect())
    }
}
