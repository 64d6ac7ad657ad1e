//! The next best matchings, and who could be elsewhere in an equally good one.

use std::sync::Arc;

use serde_json::{Map, Value, json};

use super::Placement;
use super::explain::Move;
use super::result::Figures;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::index::{IndexVec, StudentIndex};
use crate::base::text::{count, number};
use crate::report::{Doc, Figure, Link, Proposal, View, sheet};
use crate::solver::assignment::{self, Pick};

pub struct Alternatives {
    results: Vec<Vec<Pick>>,
    /// False if the time limit ended the search early.
    pub complete: bool,
}

impl Placement {
    /// Best first, starting with this result.
    pub fn alternatives(&self, wanted: usize, control: &Control) -> Result<Alternatives> {
        if self.is_baseline() {
            return Err(Error::input("A baseline has no alternatives. Set solve.method to optimal."));
        }
        let found = assignment::alternatives(&self.allocation, wanted, &self.budget(control))
            .map_err(|failure| self.error(failure))?;
        Ok(Alternatives { results: found.results, complete: found.complete })
    }

    /// For each student, whether some equally good matching places them elsewhere. `None` if that is not known.
    pub fn tied_students(&self, control: &Control) -> Result<Option<IndexVec<StudentIndex, bool>>> {
        if !self.allocation.is_optimal() {
            return Ok(None);
        }
        let tied = assignment::tied_students(&self.allocation, &self.budget(control))
            .map_err(|failure| self.error(failure))?;
        Ok(tied.map(|tied| {
            self.market.position.iter().map(|position| position.is_some_and(|p| tied[p as usize])).collect()
        }))
    }

    pub fn alternatives_json(&self, found: &Alternatives) -> Map<String, Value> {
        let one = |picks: &Vec<Pick>| {
            let objective = Figure(self.objective_of(&self.market.model.totals(picks)));
            json!({"objective": objective, "assignments": self.assignments_json(picks)})
        };
        let entries = [
            ("alternatives", found.results.iter().map(one).collect()),
            ("alternatives_complete", found.complete.into()),
        ];
        entries.into_iter().map(|(name, value)| (name.to_owned(), value)).collect()
    }

    pub fn alternatives_view(&self, found: &Alternatives) -> View {
        let rules = self.rules();
        let title = if found.complete { "Alternatives" } else { "Alternatives found within the time limit" };
        let objective = format!("#{}", crate::base::text::capitalised(rules.objective_name()));
        let mut view = View::new(sheet(title, &["Matching", &objective, "#Placed", "Differs in"], &[]), "");
        for (index, picks) in found.results.iter().enumerate() {
            let steps = self.students().map(|student| Move {
                student,
                from: self.place_of(student),
                to: self.place_in(picks, student),
            });
            let moves: Vec<Move> = steps.filter(|step| step.from != step.to).collect();
            let figures = Figures::of(
                rules,
                self.students().map(|student| rules.worth_at(student, self.place_in(picks, student))),
            );
            let totals = self.market.model.totals(picks);
            let name = format!("No. {}", index + 1);
            let mut detail = Doc::titled(&name);
            detail.text(match (moves.is_empty(), totals == self.allocation.totals) {
                (true, _) => "This is the present result.",
                (false, true) => "As good as the present result:",
                (false, false) => "Worse than the present result; adopting it pins those who move:",
            });
            moves.iter().take(100).for_each(|step| detail.indented(self.move_text(step)));
            let link = if moves.is_empty() {
                Link::None
            } else {
                self.adoption(&name, &moves, totals == self.allocation.totals)
            };
            let differs =
                if moves.is_empty() { "(the present result)".into() } else { count(moves.len(), "student") };
            view.push([name, number(self.objective_of(&totals)), figures.placed.to_string(), differs], link);
            view.details.push(detail);
        }
        view
    }

    /// An equally good matching needs no pins: a re-solve stays as close to it as it can.
    fn adoption(&self, name: &str, moves: &[Move], equally_good: bool) -> Link {
        let rules = self.rules();
        let mut assignments = crate::jobs::Report::assignments(self);
        let mut changes = Vec::new();
        for step in moves {
            let student = rules.student_id(step.student);
            assignments.insert(
                student.into(),
                crate::edits::Assignment::at(step.to.map(|place| rules.place_id(place))),
            );
            match (step.to, step.from) {
                _ if equally_good => {}
                (Some(place), _) => changes.extend(self.pin_proposal(step.student, place).changes),
                (None, Some(place)) => changes.push(
                    crate::edits::Edit::Forbid {
                        student: student.into(),
                        place: rules.place_id(place).into(),
                    }
                    .to(""),
                ),
                (None, None) => {}
            }
        }
        Proposal {
            label: format!("Adopted matching {name}"),
            changes,
            assignments: Some(Arc::new(assignments)),
        }
        .link()
    }
}
