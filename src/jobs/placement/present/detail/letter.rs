//! An explanation that is fit to send to the student: it names nobody else.

use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::index::StudentIndex;
use crate::base::text::{count, list, ordinal, plural, printable};
use crate::jobs::placement::explain::{Consequence, Obstacle};
use crate::jobs::placement::present::fragments::in_semester;
use crate::jobs::placement::present::standing::Voice;
use crate::jobs::placement::result::Placement;
use crate::jobs::placement::rules::ClosedReason;

const MOST_OPEN_PLACES: usize = 40;

impl Placement {
    pub fn letter(&self, student: StudentIndex, control: &Control) -> Result<String> {
        let input = self.input();
        if !input.is_taking_part(student) {
            return Err(Error::input("This student is withdrawn, so there is nothing to explain."));
        }

        let obstacles = self.priced_obstacles(student, control)?;
        let mut lines =
            vec![format!("For student {}:", self.student_id(student)), self.opening_sentence(student)];
        for obstacle in &obstacles {
            let rank = ordinal(obstacle.choice.rank);
            let place = input.place_label(obstacle.choice.place);
            lines.push(format!("Your {rank} choice, {place}, {}", self.why_not_given(student, obstacle)));
        }

        if self.lost_by_short_list(student, &obstacles) {
            let listed = count(self.choices(student).len(), "choice");
            lines.push(format!("You listed {listed}. With a full list you would have been placed."));
        }
        if self.place_of(student).is_none() {
            lines.extend(self.open_places_sentence(student));
        }

        let printable_lines: Vec<_> = lines.iter().map(|line| printable(line)).collect();
        Ok(printable_lines.join("\n"))
    }

    fn opening_sentence(&self, student: StudentIndex) -> String {
        let Some(place) = self.place_of(student) else {
            return "We could not give you a place at any of your choices.".into();
        };

        let how = if let Some(rank) = self.rank_of(student) {
            format!(", your {} choice", ordinal(rank))
        } else if let Some(category) = self.wording.matching_category(student, place) {
            format!(", in {category}, one of your top categories")
        } else {
            String::new()
        };
        let when = in_semester(self.matching.chosen_semester(student)) + &self.copy_text(student);
        format!("You have a place at {}{when}{how}.", self.input().place_label(place))
    }

    /// Completes "Your 1st choice, Graz, ...".
    fn why_not_given(&self, student: StudentIndex, obstacle: &Obstacle) -> String {
        if obstacle.closed == Some(ClosedReason::Unmet) {
            return format!(
                "{}.",
                self.rules().eligibility.unmet_text(student, obstacle.choice.place, "and you have")
            );
        }
        if let Some(reason) = obstacle.closed {
            return format!(
                "is {}.",
                self.rules().eligibility.describe(student, obstacle.choice.place, reason)
            );
        }
        if obstacle.is_forbidden {
            return "was not available to you.".into();
        }
        if self.is_pinned(student) {
            return "was not considered, because your place was set by the office.".into();
        }
        if let Some(closure) = obstacle.closure {
            return Self::closure_text_for_student(closure);
        }
        if let Some(sentence) = self.standing_sentence(student, obstacle, Voice::ToStudent) {
            return format!("has {sentence}.");
        }
        if let Some(&cap) = obstacle.full_caps.first() {
            let why =
                obstacle.consequence().map_or("", |consequence| self.why_others_keep_seats(consequence));
            return format!("has {}, all taken.{why}", self.seats_under(cap));
        }
        if obstacle.consequence().is_some_and(|consequence| consequence.more_unfrozen > 0) {
            return "has a seat, but places that have been announced are no longer changed.".into();
        }
        "had a seat, but the rules for the group as a whole favoured another placement.".into()
    }

    /// A sentence to append, with its leading space.
    fn why_others_keep_seats(&self, consequence: &Consequence) -> &'static str {
        if consequence.more_unfrozen > 0 {
            " Places that have been announced are no longer changed."
        } else if consequence.more_placed == 0 && consequence.more_lost_merit > 0 {
            " Giving you one would have left a student of higher merit without a place."
        } else if consequence.is_tie && self.spoiled_tie_break(&consequence.moves).is_none() {
            " Your claim was as strong as another's, and a lottery decided."
        } else {
            " Giving you one would have made the result worse for the group as a whole."
        }
    }

    fn open_places_sentence(&self, student: StudentIndex) -> Option<String> {
        let places = self.open_places(student);
        if places.is_empty() {
            return None;
        }
        let names = list(places.iter().map(|open| self.input().place_label(open.place)), MOST_OPEN_PLACES);
        Some(format!("These {} still have a seat for you: {names}.", plural(&self.places().noun)))
    }
}
