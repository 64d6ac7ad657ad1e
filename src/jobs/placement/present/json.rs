//! The JSON of assignments, explanations, extra seats and alternatives. Scripts rely on its field names.

use serde_json::{Map, Value, json};

use super::standing::Voice;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::index::{PlaceIndex, StudentIndex};
use crate::jobs::placement::explain::{Alternatives, Consequence, ExtraSeat, Obstacle, StudentMove};
use crate::jobs::placement::matching::Matching;
use crate::jobs::placement::result::Placement;
use crate::jobs::placement::rules::{CapIndex, ClosedReason};
use crate::report::{AssignmentJson, Figure};
use crate::settings::Reply;

impl Placement {
    /// The assignments of this result, or of an alternative to it.
    pub(super) fn assignments_json(&self, matching: &Matching) -> Vec<AssignmentJson<'_>> {
        self.students()
            .map(|student| {
                let place = matching.place_of(student);
                AssignmentJson {
                    student: self.student_id(student),
                    place: place.map(|place| self.place_id(place).into()),
                    rank: place.and_then(|place| self.rules().rank(student, place)),
                    pinned: self.has_pin(student),
                    answer: self.reply_of(student).map(Reply::name),
                    list: self.input().second_list(student).map(|_| 2),
                    semester: matching.semester_of(student),
                    copy: matching
                        .stay_of(student)
                        .filter(|stay| stay.semester.is_none())
                        .map(|_| matching.copy_of(student).unwrap_or(1)),
                    round: None,
                }
            })
            .collect()
    }

    /// The fields that `--alternatives` adds to the JSON of a result.
    pub fn alternatives_json(&self, alternatives: &Alternatives) -> Map<String, Value> {
        let results = alternatives.results.iter().map(|alternative| {
            json!({
                "objective": Figure(alternative.matching.figures().objective),
                "assignments": self.assignments_json(&alternative.matching),
            })
        });

        let mut fields = Map::new();
        fields.insert("alternatives".into(), results.collect());
        fields.insert("alternatives_complete".into(), alternatives.is_complete.into());
        fields
    }

    pub fn explanation_json(&self, student: StudentIndex, control: &Control) -> Result<Value> {
        let obstacles = self.priced_obstacles(student, control)?;
        let choices: Value = obstacles.iter().map(|obstacle| self.obstacle_json(student, obstacle)).collect();
        let open: Value = self.open_places(student).iter().map(|open| self.place_id(open.place)).collect();
        Ok(json!({
            "student": self.student_id(student),
            "place": self.place_json(self.place_of(student)),
            "choices": choices,
            "open": open,
            "short_list": self.lost_by_short_list(student, &obstacles),
        }))
    }

    fn obstacle_json(&self, student: StudentIndex, obstacle: &Obstacle) -> Value {
        let consequence = obstacle.consequence_of_pin();
        let by_standing = self.standing_sentence(student, obstacle, Voice::AboutStudent);
        let mut json = json!({
            "place": self.place_id(obstacle.choice.place),
            "rank": obstacle.choice.rank,
            "reason": by_standing.unwrap_or_else(|| self.stopped_by(student, obstacle)),
            "reserve": self.reserve_position(student, obstacle.choice.place),
            "blocked_by": self.blockers_json(student, obstacle),
            "price": consequence.map(|known| Figure(known.price)),
            "tie": consequence.is_some_and(|known| known.is_tie),
        });
        self.add_consequence(&mut json, consequence);
        json
    }

    /// The caps that are full. A place that does not accept the student is written as a cap of 0.
    fn blockers_json(&self, student: StudentIndex, obstacle: &Obstacle) -> Value {
        if matches!(
            obstacle.closed,
            Some(ClosedReason::NotAccepted | ClosedReason::Unmet | ClosedReason::Unranked)
        ) {
            let name = self.rules().eligibility.refusing_rule(student, obstacle.choice.place);
            return json!([{"quota": name, "semester": null, "max": 0, "students": [], "ranks": []}]);
        }
        obstacle.full_caps.iter().map(|&cap| self.full_cap_json(cap)).collect()
    }

    fn full_cap_json(&self, cap: CapIndex) -> Value {
        let rules = self.rules();
        let holders = self.holders(cap);
        json!({
            "quota": rules.cap_name(cap),
            "semester": rules.cap(cap).semester,
            "max": rules.cap(cap).max,
            "students": holders.iter().map(|&holder| self.student_id(holder)).collect::<Value>(),
            "ranks": holders.iter().map(|&holder| self.rank_of(holder)).collect::<Value>(),
        })
    }

    pub fn extra_seats_json(&self, seats: &[ExtraSeat]) -> Value {
        seats.iter().map(|seat| self.extra_seat_json(seat)).collect()
    }

    fn extra_seat_json(&self, seat: &ExtraSeat) -> Value {
        let rules = self.rules();
        let raised: Value = seat
            .raised_caps
            .iter()
            .map(|&cap| json!({"quota": rules.cap_name(cap), "max": rules.cap(cap).raised_max()}))
            .collect();
        let mut json = json!({
            "place": self.place_id(seat.place),
            "semester": seat.semester,
            "gain": Figure(-seat.consequence.price),
            "raise": raised,
        });
        self.add_consequence(&mut json, Some(&seat.consequence));
        json
    }

    /// Adds what a change does besides its price. The fields are there even if the change is impossible.
    fn add_consequence(&self, json: &mut Value, consequence: Option<&Consequence>) {
        json["more_placed"] = consequence.map(|known| known.more_placed).into();
        if self.figures().satisfied.is_some() {
            json["more_satisfied"] = consequence.and_then(|known| known.more_satisfied).into();
        }
        let moves = consequence.map(|known| known.moves.as_slice()).unwrap_or_default();
        json["moves"] = moves.iter().map(|moved| self.move_json(moved)).collect();
        json["exact"] = consequence.is_none_or(|known| known.is_exact).into();
    }

    fn move_json(&self, moved: &StudentMove) -> Value {
        json!({
            "student": self.student_id(moved.student),
            "from": self.place_json(moved.from),
            "to": self.place_json(moved.to),
            "semester": moved.semester,
        })
    }

    fn place_json(&self, place: Option<PlaceIndex>) -> Option<&str> {
        place.map(|place| self.place_id(place))
    }
}
