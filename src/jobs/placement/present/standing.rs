//! Merit, rankings, cut-offs and reserve lists, in words.

use crate::base::index::{PlaceIndex, StudentIndex};
use crate::base::text::{count, ordinal};
use crate::jobs::placement::explain::{LastAdmitted, Obstacle};
use crate::jobs::placement::matching::Claim;
use crate::jobs::placement::result::Placement;
use crate::jobs::placement::rules::{CapUnit, Merit, Standing};

/// Whether a sentence speaks to the student, or about them.
#[derive(Clone, Copy)]
pub enum Voice {
    ToStudent,
    AboutStudent,
}

/// "was ranked 3rd", with the verb given.
fn ranked_text(verb: &str, standing: Standing) -> String {
    match standing.ranked {
        Standing::UNRANKED => format!("{verb} not ranked"),
        rank => format!("{verb} ranked {}", ordinal(rank)),
    }
}

impl Placement {
    pub(super) fn merit(&self) -> Option<&Merit> {
        self.rules().standings.merit.as_ref()
    }

    /// "S4 has" or "you have", and "S4 is" or "you are".
    fn has_and_is(&self, student: StudentIndex, voice: Voice) -> [String; 2] {
        let id = self.input().student_table().name_or_id(student);
        match voice {
            Voice::ToStudent => ["you have".into(), "you are".into()],
            Voice::AboutStudent => [format!("{id} has"), format!("{id} is")],
        }
    }

    /// Such as "3 seats; the last admitted had 8.4, you have 8.1; you are 2nd on the reserve list". `None` unless
    /// standings decided the result, and kept the student from this choice.
    pub(super) fn standing_sentence(
        &self,
        student: StudentIndex,
        obstacle: &Obstacle,
        voice: Voice,
    ) -> Option<String> {
        let place = obstacle.choice.place;
        let reserve = self.reserve_position(student, place).filter(|_| self.goes_by_standing())?;
        let [_, is] = self.has_and_is(student, voice);
        let on_reserve = format!("{is} {} on the reserve list", ordinal(reserve));

        let Some(last) = self.one_to_beat(student, place) else {
            let &cap = obstacle.full_caps.first()?;
            return Some(format!("{}, all given in advance or earlier; {on_reserve}", self.seats_under(cap)));
        };
        let own = self.rules().standings.at(student, place, Some(obstacle.choice.rank));
        Some(format!(
            "{}; {}; {on_reserve}",
            self.seats_under(last.cap),
            self.against_last(student, own, last, voice)
        ))
    }

    /// Sets a student with the standing `own` against the last one admitted, on what decided between them.
    fn against_last(&self, student: StudentIndex, own: Standing, last: LastAdmitted, voice: Voice) -> String {
        let [has, is] = self.has_and_is(student, voice);
        if last.standing > own {
            let is_months = self.rules().cap(last.cap).unit != CapUnit::Students;
            return if is_months { "too few were left for this stay" } else { "none was left at that turn" }
                .into();
        }
        if last.standing.ranked != own.ranked {
            return format!(
                "the last admitted {}, {}",
                ranked_text("was", last.standing),
                ranked_text(&is, own)
            );
        }
        if let Some(merit) = self.merit()
            && let Some(key) = merit.deciding_key(student, last.student)
        {
            let [theirs, own] = [last.student, student].map(|student| merit.named_value(student, key));
            return format!("the last admitted had {theirs}, {has} {own}");
        }

        let decided = if last.standing == own { "the lottery decided" } else { "ranked it higher" };
        match self.merit() {
            Some(merit) => format!("the last admitted also had {}, and {decided}", merit.summary(student)),
            None => format!("the last admitted stood as high, and {decided}"),
        }
    }

    /// Such as "Passed over: S9 has a seat there, and stands lower." `None` if the student is not passed over there.
    pub(super) fn claim_sentence(&self, student: StudentIndex, obstacle: &Obstacle) -> Option<String> {
        Some(match self.claim(student, &obstacle.choice)? {
            Claim::FreeSeat => "Passed over: there is room.".into(),
            Claim::SeatOf(holder) => {
                format!("Passed over: {} holds a seat, and stands lower.", self.student_label(holder))
            }
        })
    }

    /// What a student stands on at a place: "8.4", "ranked 3rd", or both.
    pub(super) fn standing_text(&self, student: StudentIndex, place: PlaceIndex) -> String {
        let ranked = self.rules().standings.rankings().map(|rankings| match rankings.rank(student, place) {
            Some(rank) => format!("ranked {}", ordinal(rank)),
            None => "not ranked".into(),
        });
        let merit = self.merit().map(|merit| merit.summary(student));
        ranked.into_iter().chain(merit).collect::<Vec<_>>().join(", ")
    }

    /// Such as "8.4", or "8.4 / 7.9" for two semesters. A semester that is not full has a dash.
    pub(super) fn cut_off_text(&self, place: PlaceIndex) -> String {
        let cut_offs = self.cut_offs(place);
        if cut_offs.is_empty() {
            return String::new();
        }
        let semesters = self.rules().caps().in_each_semester(place).into_iter().map(|(semester, _)| {
            let cut_off = cut_offs.iter().find(|cut_off| cut_off.semester == semester);
            cut_off.map_or("-".into(), |cut_off| self.standing_text(cut_off.last.student, place))
        });
        semesters.collect::<Vec<_>>().join(" / ")
    }

    /// Such as "Merit 8.4: 12th of 500." `None` without merit.
    pub(super) fn merit_sentence(&self, student: StudentIndex) -> Option<String> {
        let merit = self.merit()?;
        let position = ordinal(merit.position(student));
        Some(format!("Merit: {}, {position} of {}.", merit.summary(student), self.figures().students))
    }

    /// Such as "The merit order is GPA, highest first; then the lottery." `None` without merit.
    pub(super) fn merit_order_sentence(&self) -> Option<String> {
        let keys = self.merit()?.keys().map(|key| format!("{}, {}", key.formula(), key.direction()));
        Some(format!("The merit order is {}; then the lottery.", keys.collect::<Vec<_>>().join("; then ")))
    }

    /// `None` without merit or rankings.
    pub(super) fn passed_over_sentence(&self) -> Option<String> {
        Some(match self.passed_over()?.len() {
            0 => "Nobody is passed over: no one lost a seat to someone who stands lower.".into(),
            amount => format!(
                "Passed over: {}. A place that they would rather have has room, or took someone who stands lower.",
                count(amount, "student")
            ),
        })
    }
}
