//! The one place that knows all three jobs.

use std::ops::Deref;
use std::path::Path;
use std::time::Duration;

use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::input::JobTables;
use crate::jobs::Report;
use crate::jobs::groups::{self, Grouping};
use crate::jobs::placement::Placement;
use crate::jobs::request::Request;
use crate::jobs::{exchange, projects};
use crate::report::{Doc, DocAndJson};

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
    /// `keep` is as in `Grouping::solve`. `last` is only a shortcut: it never changes the result.
    pub fn solve(
        request: &Request,
        keep: Option<bool>,
        last: Option<&Self>,
        control: &Control,
    ) -> Result<Self> {
        let placed = |placement: Placement| Self::Placed(Box::new(placement));
        if let Some(repinned) =
            last.and_then(Self::placement).and_then(|last| last.with_added_pin(request, control))
        {
            return repinned.map(placed);
        }
        match &request.input.tables {
            JobTables::Exchange(tables) => exchange::solve(tables, request, control).map(placed),
            JobTables::Projects(tables) => projects::solve(tables, request, control).map(placed),
            JobTables::Groups(roster) => Grouping::solve(roster, request, keep, control)
                .map(|grouping| Self::Grouped(Box::new(grouping))),
        }
    }

    pub fn placement(&self) -> Option<&Placement> {
        if let Self::Placed(placement) = self { Some(placement) } else { None }
    }

    pub fn grouping(&self) -> Option<&Grouping> {
        if let Self::Grouped(grouping) = self { Some(grouping) } else { None }
    }

    /// The placement, for `what` only exchange and projects have.
    pub fn needs_places(&self, what: &str) -> Result<&Placement> {
        self.placement().ok_or_else(|| Self::not_for_groups(what))
    }

    pub fn not_for_groups(what: &str) -> Error {
        Error::input(format!("{what} is for exchange and projects, and this input is for groups."))
    }

    pub fn solving(&self) -> Duration {
        match self {
            Self::Placed(placement) => placement.solving,
            Self::Grouped(grouping) => grouping.solving,
        }
    }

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

    /// Checks a matching made elsewhere: a file, or the word `first-choices`.
    pub fn audit(&self, path: &Path) -> Result<DocAndJson> {
        let request = self.request();
        if path == Path::new("first-choices") {
            let placement = self.needs_places("first-choices")?;
            let (file, rows) = placement.first_choices();
            return placement.audit("first-choices", &file, &rows);
        }
        let (file, rows) = crate::input::read_matching(path, &request.input, &request.settings.reading)?;
        match (self, &request.input.tables) {
            (Self::Grouped(grouping), JobTables::Groups(roster)) => grouping.audit(roster, &file, &rows),
            _ => self.needs_places("This check")?.audit(&file, &file, &rows),
        }
    }

    /// The summary, with the parts that take further solves.
    pub fn full_summary(&self, control: &Control) -> Result<Doc> {
        let mut summary = self.summary();
        if let (Self::Placed(placement), JobTables::Exchange(tables)) = (self, &self.request().input.tables) {
            summary.insert_before_heading(1, exchange::short_list_price(tables, placement, control)?);
        }
        Ok(summary)
    }
}
