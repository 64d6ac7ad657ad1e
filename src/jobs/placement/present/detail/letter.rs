//! What a student is told: in a letter, and in more detail when they ask. Neither names anybody else, except
//! those with whom they applied.

use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::index::StudentIndex;
use crate::base::text::{list, ordinal, plural, printable};
use crate::jobs::placement::explain::{Consequence, Obstacle, OpenPlacesByProfile};
use crate::jobs::placement::present::standing::Voice;
use crate::jobs::placement::result::Placement;
use crate::jobs::placement::rules::ClosedReason;
use crate::jobs::{Outcome, PersonalResult};
use crate::settings::Reply;

const MOST_REASONS: usize = 12;
const MOST_OPEN_PLACES: usize = 40;

impl Placement {
    /// It takes no further solves, and has no figure of another student, such as the last grade admitted.
    pub(in crate::jobs::placement) fn personal_result(
        &self,
        student: StudentIndex,
        open_places: &mut OpenPlacesByProfile,
    ) -> PersonalResult {
        let input = self.input();
        let mut told =
            PersonalResult { result: vec![self.opening_sentence(student)], ..PersonalResult::default() };
        // Reserve lists are a promise only where standing decides who goes.
        let has_reserve_lists = self.request.settings.solve.heeds_standing();
        let obstacles = if self.is_pinned(student) { Vec::new() } else { self.obstacles(student) };
        for obstacle in
            obstacles.iter().filter(|obstacle| input.is_wanted(&obstacle.choice)).take(MOST_REASONS)
        {
            let why = self.why_impossible(student, obstacle).unwrap_or_else(|| {
                if obstacle.full_caps.is_empty() {
                    "could not be given this time."
                } else {
                    "had more applicants than seats."
                }
                .into()
            });
            let mut reason = self.about_choice(obstacle, &why);
            if let Some(position) =
                self.reserve_position(student, obstacle.choice.place).filter(|_| has_reserve_lists)
            {
                reason += &format!(" You are {} on its reserve list.", ordinal(position));
                told.reserve_positions
                    .push(format!("{}: {position}", input.place_name(obstacle.choice.place)));
            }
            told.reasons.push(reason);
        }
        let must_say_so =
            self.place_of(student).is_some() && self.request.settings.rounds.silence != Reply::Waiting;
        if must_say_so && !told.reserve_positions.is_empty() {
            told.reasons.push("To keep your turn on a reserve list, tell us that you want to wait.".into());
        }

        let teammates = self.party_of(student).into_iter().filter(|&member| member != student);
        told.teammates = teammates.map(|member| input.student_table().name_or_id(member)).collect();
        if let Some(place) = self.place_of(student) {
            told.place = self.place_name(place).into();
            if !told.teammates.is_empty() {
                told.result.push(format!("You share it with {}.", list(&told.teammates, MOST_OPEN_PLACES)));
            }
        } else {
            told.outcome =
                if told.reserve_positions.is_empty() { Outcome::Unplaced } else { Outcome::Reserve };
            let open =
                open_places.of(self, student).iter().filter(|&&open| self.could_move_to(student, open));
            told.open_places = open.map(|open| self.place_name(open.place).into()).collect();
            told.open_places.sort();
            told.open_places.dedup();
        }
        told
    }

    /// Such as "Your 1st choice, Graz, is full."
    fn about_choice(&self, obstacle: &Obstacle, why: &str) -> String {
        format!(
            "Your {} choice, {}, {why}",
            ordinal(obstacle.choice.rank),
            self.place_name(obstacle.choice.place)
        )
    }

    /// For a student who asks why.
    pub fn explanation_for_student(&self, student: StudentIndex, control: &Control) -> Result<String> {
        let input = self.input();
        if !input.is_taking_part(student) {
            return Err(Error::input("This student is withdrawn, so there is nothing to explain."));
        }

        let obstacles = self.priced_obstacles(student, control)?;
        let mut lines =
            vec![format!("For student {}:", self.student_id(student)), self.opening_sentence(student)];
        for obstacle in &obstacles {
            lines.push(self.about_choice(obstacle, &self.why_not_given(student, obstacle)));
        }
        if self.place_of(student).is_none() {
            lines.extend(self.open_places_sentence(student));
        }

        let printable_lines: Vec<_> = lines.iter().map(|line| printable(line)).collect();
        Ok(printable_lines.join("\n"))
    }

    fn opening_sentence(&self, student: StudentIndex) -> String {
        let Some(place) = self.place_of(student) else {
            return "We are sorry that we could not give you a place this time.".into();
        };

        let how = if let Some(rank) = self.rank_of(student) {
            format!(", your {} choice{}", ordinal(rank), self.on_which_list(student))
        } else if let Some(category) = self.wording.matching_category(student, place) {
            format!(", in {category}, one of your top categories")
        } else {
            String::new()
        };
        let stay = self.wording.stay_for_student(&self.matching, student, place);
        format!("You have a place {stay}{}{how}.", self.copy_text(student))
    }

    /// Completes "Your 1st choice, Graz, ...", unless it is other students who stand in the way.
    fn why_impossible(&self, student: StudentIndex, obstacle: &Obstacle) -> Option<String> {
        let (eligibility, place) = (&self.rules().eligibility, obstacle.choice.place);
        Some(match obstacle.closed {
            Some(ClosedReason::Unmet) => {
                format!("{}.", eligibility.unmet_text(student, place, "and you have"))
            }
            Some(reason) => format!("is {}.", eligibility.describe(student, place, reason)),
            None if obstacle.is_forbidden => "was not available to you.".into(),
            None if self.has_pin(student) => {
                "was not considered, because your place was set by the office.".into()
            }
            None if self.is_pinned(student) => {
                "is no longer considered, because your place is confirmed.".into()
            }
            None => Self::closure_text_for_student(obstacle.closure?),
        })
    }

    /// Completes "Your 1st choice, Graz, ...".
    fn why_not_given(&self, student: StudentIndex, obstacle: &Obstacle) -> String {
        if let Some(why) = self.why_impossible(student, obstacle) {
            return why;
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
