//! What the front ends may ask of a result, whichever job made it.

use std::fmt;

use super::part::Part;
use super::personal_result::PersonalResult;
use super::request::Request;
use crate::base::control::Control;
use crate::base::error::{Finding, Result};
use crate::base::index::{IndexSlice, StudentIndex};
use crate::edits::{Assignment, Assignments};
use crate::report::{Doc, Link, Sheet, SolveJson, View, status};

/// A result in one line, such as "438 of 500 placed, cost 1099, optimal".
#[derive(Clone, Debug, PartialEq)]
pub struct Headline {
    /// Such as "438 of 500 placed".
    pub counts: String,
    /// How many students have their first choice, where they have choices.
    pub first_choices: Option<usize>,
    /// "cost", "score" or "penalty".
    pub objective_name: &'static str,
    /// The objective, rounded for display.
    pub objective: String,
    /// Such as "optimal" or "by merit".
    pub status: &'static str,
}

impl Headline {
    /// Such as "cost 1099".
    pub fn named_objective(&self) -> String {
        format!("{} {}", self.objective_name, self.objective)
    }

    /// Which way the objective should go.
    pub fn direction(&self) -> &'static str {
        if self.objective_name == "score" { "higher is better" } else { "lower is better" }
    }

    /// Such as "438 of 500 placed, cost 1099".
    pub fn without_status(&self) -> String {
        format!("{}, {}", self.counts, self.named_objective())
    }
}

impl fmt::Display for Headline {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}, {}", self.without_status(), self.status)
    }
}

/// The three tables that every result has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ResultTable {
    Students,
    PlacesOrGroups,
    /// The students who missed out, or the conflicts in the groups.
    Shortcomings,
}

/// A checked result of any job.
pub trait Report: Send + Sync {
    /// What this is the result of.
    fn request(&self) -> &Request;

    fn findings(&self) -> &[Finding];

    fn headline(&self) -> Headline;

    /// Whether it is proven best.
    fn is_optimal(&self) -> bool;

    /// "optimal" or "feasible".
    fn status(&self) -> &'static str {
        status(self.is_optimal())
    }

    /// What `solve --json` prints.
    fn json(&self) -> SolveJson<'_>;

    /// Who goes where, by IDs.
    fn assignments(&self) -> Assignments;

    /// An assignment of this or an earlier result, in words.
    fn describe_assignment(&self, assignment: &Assignment) -> String;

    /// Whether the student would rather have `one` than `other`. In groups, nobody has asked for either.
    fn prefers(&self, _student: StudentIndex, _one: &Assignment, _other: &Assignment) -> bool {
        false
    }

    /// The result at a glance.
    fn summary(&self) -> Doc;

    /// A list of who goes where, and nothing else.
    fn who_goes_where(&self) -> Doc;

    /// One table to browse. `moved` says which students to mark as moved.
    fn view(&self, table: ResultTable, moved: &IndexSlice<StudentIndex, bool>) -> View;

    /// The tables, in the order in which to show them.
    fn table_order(&self) -> [ResultTable; 3];

    /// Where a table stands in `table_order`, from 0.
    fn table_position(&self, table: ResultTable) -> usize {
        self.table_order().iter().position(|&other| other == table).unwrap_or_default()
    }

    /// A page about a student, place or group. With a `control` it may also solve, to work out prices.
    fn detail(&self, link: &Link, control: Option<&Control>) -> Result<Doc>;

    /// The first sheet of an export, and the only one of a CSV file.
    fn result_sheet(&self) -> Sheet;

    /// The job's further sheets of an exported workbook. A sheet with a column "Student" may have everyone's rows.
    /// Elsewhere, nobody outside the part is named.
    fn other_sheets(&self, part: &Part) -> Vec<Sheet>;

    /// What a workbook opens on, without its title.
    fn overview(&self, part: &Part) -> Doc;

    /// What each of these students, who take part, may be told.
    fn personal_results(&self, students: &[StudentIndex]) -> Vec<PersonalResult>;
}
