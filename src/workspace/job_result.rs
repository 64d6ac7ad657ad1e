//! The result of any job. This is the one place that knows all three jobs, and passes each question on.

use std::ops::Deref;
use std::path::Path;
use std::time::Duration;

use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::input::{JobTables, ReadMatching, read_matching};
use crate::jobs::Report;
use crate::jobs::groups::{self, Grouping};
use crate::jobs::placement::Placement;
use crate::jobs::request::Request;
use crate::jobs::{exchange, projects};
use crate::report::{Doc, DocAndJson};

/// The word that `compare --with` takes instead of a file, for the matching in which all have their first choice.
const FIRST_CHOICES: &str = "first-choices";
/// The price of short lists goes before the heading with this number in the summary, counted from 0.
const HEADING_AFTER_SHORT_LIST_PRICE: usize = 1;

/// A checked result. What all jobs can answer is in [`Report`], to which this dereferences.
pub enum JobResult {
    Placed(Box<Placement>),
    Grouped(Box<Grouping>),
}

impl Deref for JobResult {
    type Target = dyn Report;

    fn deref(&self) -> &Self::Target {
        match self {
            Self::Placed(placement) => &**placement,
            Self::Grouped(grouping) => &**grouping,
        }
    }
}

impl JobResult {
    /// Solves a request.
    ///
    /// `keep` matters only to groups. If it is given, the previous result is for this very request and is kept
    /// without a search, and `keep` says whether it was proven optimal. `last` can only save time: it never
    /// changes the result.
    pub fn solve(
        request: &Request,
        keep: Option<bool>,
        last: Option<&Self>,
        control: &Control,
    ) -> Result<Self> {
        if let Some(Self::Placed(last)) = last
            && let Some(repaired) = last.with_added_pin(request, control)
        {
            return Ok(Self::Placed(Box::new(repaired?)));
        }

        Ok(match &request.input.tables {
            JobTables::Exchange(tables) => Self::Placed(Box::new(exchange::solve(tables, request, control)?)),
            JobTables::Projects(tables) => Self::Placed(Box::new(projects::solve(tables, request, control)?)),
            JobTables::Groups(roster) => {
                Self::Grouped(Box::new(Grouping::solve(roster, request, keep, control)?))
            }
        })
    }

    pub fn placement(&self) -> Option<&Placement> {
        if let Self::Placed(placement) = self { Some(placement) } else { None }
    }

    pub fn grouping(&self) -> Option<&Grouping> {
        if let Self::Grouped(grouping) = self { Some(grouping) } else { None }
    }

    /// The placement, or an error that says that `what` is only for exchange and projects.
    pub fn needs_places(&self, what: &str) -> Result<&Placement> {
        self.placement().ok_or_else(|| Self::not_for_groups(what))
    }

    pub fn not_for_groups(what: &str) -> Error {
        Error::input(format!("{what} is for exchange and projects, and this input is for groups."))
    }

    /// How long the solver took.
    pub fn solving(&self) -> Duration {
        match self {
            Self::Placed(placement) => placement.solving,
            Self::Grouped(grouping) => grouping.solving,
        }
    }

    /// Sets the result beside those of other settings and methods.
    pub fn compare(&self, control: &Control) -> Result<DocAndJson> {
        match (self, &self.request().input.tables) {
            (Self::Grouped(grouping), _) => groups::compare(grouping, control),
            (Self::Placed(placement), JobTables::Exchange(tables)) => {
                exchange::compare(tables, placement, control)
            }
            (Self::Placed(placement), JobTables::Projects(tables)) => {
                projects::compare(tables, placement, control)
            }
            (Self::Placed(_), JobTables::Groups(_)) => Err(Error::input("There is nothing to compare.")),
        }
    }

    /// Checks a matching or groups made elsewhere. `path` is a file, or the word `first-choices`.
    pub fn audit(&self, path: &Path) -> Result<DocAndJson> {
        if path == Path::new(FIRST_CHOICES) {
            let placement = self.needs_places(FIRST_CHOICES)?;
            let (file, rows) = placement.first_choices();
            return placement.audit(FIRST_CHOICES, &file, &rows);
        }

        let request = self.request();
        let ReadMatching { file, rows, .. } = read_matching(path, &request.input, &request.settings.reading)?;
        match (self, &request.input.tables) {
            (Self::Grouped(grouping), JobTables::Groups(roster)) => grouping.audit(roster, &file, &rows),
            _ => self.needs_places("This check")?.audit(&file, &file, &rows),
        }
    }

    /// The summary, with the parts that take further solves.
    pub fn full_summary(&self, control: &Control) -> Result<Doc> {
        let mut summary = self.summary();
        if let (Self::Placed(placement), JobTables::Exchange(tables)) = (self, &self.request().input.tables) {
            let price = exchange::short_list_price(tables, placement, control)?;
            summary.insert_before_heading(HEADING_AFTER_SHORT_LIST_PRICE, price);
        }
        Ok(summary)
    }
}
