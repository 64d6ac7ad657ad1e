//! The words and columns that a job supplies for its results. None of them can change who goes where.

use std::borrow::Cow;

use super::matching::{Figures, Matching};
use super::rules::{Cap, CapIndex, PlacementInput};
use crate::base::index::{PlaceIndex, StudentIndex};
use crate::edits::{Edit, EditedCap};
use crate::report::Doc;

pub trait Wording: Send + Sync {
    fn phrases(&self) -> Phrases;

    /// The start of the headline, such as "438 of 500 placed".
    fn headline_counts(&self, figures: &Figures) -> String;

    /// The job's own part of the summary, which follows the chart of ranks.
    fn summary(&self, matching: &Matching) -> Doc;

    /// What students with this value of one of `summary_facts` do or are, such as "are in faculty SCI".
    fn having_fact(&self, fact: &str, value: &str) -> String {
        format!("have {fact} {value}")
    }

    /// The facts about students that each get a table of ranks. Their headers are in lower case.
    fn summary_facts(&self) -> Vec<JobColumn<'_, StudentIndex>> {
        Vec::new()
    }

    /// Completes "You have a place ...", such as "at Graz in semester 2".
    fn stay_for_student(&self, matching: &Matching, student: StudentIndex, place: PlaceIndex) -> String;

    /// Who takes in the students of a place: a name, and what tells it from another of that name.
    fn partner_of(&self, place: PlaceIndex) -> (&str, &str);

    /// What a partner is told about a placed student, besides who they are.
    fn partner_columns<'a>(&'a self, matching: &'a Matching) -> Vec<JobColumn<'a, StudentIndex>>;

    /// The job's own facts about a student.
    fn student_columns(&self) -> Vec<JobColumn<'_, StudentIndex>>;

    /// The job's own facts about a place.
    fn place_columns(&self) -> Vec<JobColumn<'_, PlaceIndex>>;

    /// The columns that say how many of a place's seats are used.
    fn load_columns<'a>(&'a self, matching: &'a Matching) -> Vec<JobColumn<'a, PlaceIndex>>;

    /// The job's own column in the exported sheet of caps.
    fn cap_column(&self) -> JobColumn<'_, Cap>;

    /// The job's own column in the ranking of extra seats.
    fn extra_seat_column(&self) -> JobColumn<'_, SeatGain>;

    /// The first columns of an exported result.
    fn export_columns<'a>(&'a self, matching: &'a Matching) -> Vec<JobColumn<'a, StudentIndex>>;

    /// The students, in the order of an exported result.
    fn export_order(&self, matching: &Matching) -> Vec<StudentIndex>;

    /// The ID of the place or person that a cap belongs to, and what an edit calls the cap's maximum.
    fn edited_maximum(&self, cap: CapIndex) -> (&str, EditedCap);

    /// Every cap that a place has or could be given, in the order of the form that edits them.
    fn cap_fields(&self, place: PlaceIndex) -> Vec<CapField>;

    /// The student's best top category that the place has.
    fn matching_category(&self, _student: StudentIndex, _place: PlaceIndex) -> Option<&str> {
        None
    }
}

/// The fixed texts in which jobs differ.
#[derive(Clone, Copy)]
pub struct Phrases {
    /// Such as "cost".
    pub objective_name: &'static str,
    /// A sentence that says what that is.
    pub objective_meaning: &'static str,
    pub missed_out: MissedOutTable,
    /// Why a choice that is not closed has no price.
    pub cannot_be_given: &'static str,
    /// What an audit calls the students who are off their lists, if that deserves a remark.
    pub off_list_remark: Option<&'static str>,
    /// A further way to meet minimums that cannot be met, such as "set this to that".
    pub remedy_for_minimums: Option<&'static str>,
}

/// The table of the students who are not satisfied.
#[derive(Clone, Copy)]
pub struct MissedOutTable {
    pub title: &'static str,
    pub when_empty: &'static str,
    /// Whether it has a column for the place that they got instead.
    pub shows_place: bool,
}

/// What the ranking of extra seats knows about one of them.
#[derive(Clone, Copy)]
pub struct SeatGain {
    pub semester: Option<u8>,
    pub more_satisfied: Option<i64>,
}

/// A cap as the user edits it.
pub struct CapField {
    pub label: String,
    pub edit: Edit,
    /// `None` is no cap.
    pub in_file: Option<u32>,
    /// Whether the user may leave it blank, for no cap.
    pub may_be_blank: bool,
}

/// A column that a job adds to a table whose rows are of type `Row`.
pub struct JobColumn<'a, Row> {
    /// As `report::sheet` takes it: a leading `#` marks a column of numbers.
    header: String,
    cell: Box<dyn Fn(Row) -> Cow<'a, str> + 'a>,
}

impl<'a, Row> JobColumn<'a, Row> {
    pub fn text<Text: Into<Cow<'a, str>>>(header: &str, cell: impl Fn(Row) -> Text + 'a) -> Self {
        Self { header: header.into(), cell: Box::new(move |row| cell(row).into()) }
    }

    /// A column that is aligned, sorted and exported as numbers.
    pub fn numeric<Text: Into<Cow<'a, str>>>(header: &str, cell: impl Fn(Row) -> Text + 'a) -> Self {
        Self::text(&format!("#{header}"), cell)
    }

    pub fn header(&self) -> &str {
        &self.header
    }

    pub fn cell(&self, row: Row) -> Cow<'a, str> {
        (self.cell)(row)
    }
}

/// The name of each student's team, if there are any teams.
pub fn team_column(input: &PlacementInput) -> Option<JobColumn<'_, StudentIndex>> {
    let name = |student| input.teams.of(student).map_or("", |team| &team.name);
    (!input.teams.all().is_empty()).then(|| JobColumn::text("Applies as", name))
}
