//! An explanation fit to send to the student: it names nobody else.

use super::Placement;
use super::explain::Obstacle;
use super::rules::CapKind;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::index::StudentIndex;
use crate::base::text::{count, list, ordinal, plural, printable};

const MOST_OPEN: usize = 40;

impl Placement {
    pub fn letter(&self, student: StudentIndex, control: &Control) -> Result<String> {
        if !self.is_present(student) {
            return Err(Error::input("This student is withdrawn, so there is nothing to explain."));
        }
        let (rules, obstacles) = (self.rules(), self.obstacles(student, Some(control))?);
        let mut lines = vec![format!("For student {}:", rules.student_id(student)), self.news(student)];
        lines.extend(obstacles.iter().map(|obstacle| {
            let (rank, place) = (ordinal(obstacle.choice.rank), rules.place_label(obstacle.choice.place));
            format!("Your {rank} choice, {place}, {}", self.why_not(student, obstacle))
        }));
        if self.short_list_decided(student, &obstacles) {
            let listed = count(rules.list(student).len(), "choice");
            lines.push(format!("You listed {listed}. With a full list you would have been placed."));
        }
        let open =
            list(self.open_places(student).into_iter().map(|open| rules.place_label(open.0)), MOST_OPEN);
        if self.place_of(student).is_none() && !open.is_empty() {
            lines.push(format!("These {} still have a seat for you: {open}.", plural(&rules.places().noun)));
        }
        Ok(lines.iter().map(|line| printable(line)).collect::<Vec<_>>().join("\n"))
    }

    fn news(&self, student: StudentIndex) -> String {
        let Some(place) = self.place_of(student) else {
            return "We could not give you a place at any of your choices.".into();
        };
        let how = match (self.worth(student).rank, self.rules().matching_category(student, place)) {
            (Some(rank), _) => format!(", your {} choice", ordinal(rank)),
            (None, Some(category)) => format!(", in {category}, one of your top categories"),
            (None, None) => String::new(),
        };
        format!("You have a place at {}{how}.", self.rules().place_label(place))
    }

    fn why_not(&self, student: StudentIndex, obstacle: &Obstacle) -> String {
        let rules = self.rules();
        let is_frozen = obstacle.consequence().is_some_and(|consequence| consequence.unfrozen > 0);
        match (&obstacle.closed, obstacle.full.first().map(|&cap| rules.cap(cap))) {
            (Some(why), _) => format!("is {why}."),
            _ if obstacle.forbidden => "was not available to you.".into(),
            _ if self.is_pinned(student) => {
                "was not considered, because your place was set by the office.".into()
            }
            (_, Some(cap)) => {
                let scope = (cap.kind != CapKind::Total).then(|| format!(" for {}", rules.cap_name(cap)));
                let semester = cap.semester.map(|semester| format!(" in semester {semester}"));
                let which: String = scope.into_iter().chain(semester).collect();
                let how = match obstacle.consequence() {
                    _ if is_frozen => " Places that have been announced are no longer changed.",
                    Some(tie) if tie.is_tie && self.tie_break(&tie.moves).is_none() => {
                        " Your claim was as strong as another's, and a lottery decided."
                    }
                    Some(_) => " Giving you one would have made the result worse for the group as a whole.",
                    None => "",
                };
                format!("has {}{which}, all taken.{how}", count(cap.max as usize, "seat"))
            }
            _ if is_frozen => "has a seat, but places that have been announced are no longer changed.".into(),
            _ => "had a seat, but the rules for the group as a whole favoured another placement.".into(),
        }
    }
}
