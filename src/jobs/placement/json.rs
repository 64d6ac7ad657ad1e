//! The JSON of `explain` and `seats`. Its field names are a promise.

use serde_json::{Value, json};

use super::Placement;
use super::explain::{Consequence, Move, Obstacle};
use super::seats::Seat;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::index::{PlaceIndex, StudentIndex};
use crate::report::Figure;

impl Placement {
    fn moves_json(&self, moves: &[Move]) -> Value {
        let rules = self.rules();
        let id = |place: Option<PlaceIndex>| place.map(|place| rules.place_id(place));
        let step = |step: &Move| json!({"student": rules.student_id(step.student), "from": id(step.from), "to": id(step.to)});
        moves.iter().map(step).collect()
    }

    /// Adds what a change does besides its price.
    fn with_consequence(&self, mut json: Value, consequence: Option<&Consequence>) -> Value {
        json["more_placed"] = consequence.map(|known| known.more_placed).into();
        if self.rules().has_satisfaction() {
            json["more_satisfied"] = consequence.map(|known| known.more_satisfied).into();
        }
        json["moves"] = self.moves_json(consequence.map_or(&[], |known| &known.moves));
        json["exact"] = consequence.is_none_or(|known| known.exact).into();
        json
    }

    fn blockers_json(&self, student: StudentIndex, obstacle: &Obstacle) -> Value {
        let (rules, choice) = (self.rules(), &obstacle.choice);
        if rules.is_place(choice) && !rules.accepts(student, choice.place) {
            let quota = rules.refusal(student, choice.place);
            return json!([{"quota": quota, "semester": null, "max": 0, "students": [], "ranks": []}]);
        }
        let blocker = |&index: &u32| {
            let (cap, holders) = (rules.cap(index), self.holders(index));
            json!({
                "quota": rules.cap_name(cap),
                "semester": cap.semester,
                "max": cap.max,
                "students": holders.iter().map(|&holder| rules.student_id(holder)).collect::<Value>(),
                "ranks": holders.iter().map(|&holder| self.worth(holder).rank).collect::<Value>(),
            })
        };
        obstacle.full.iter().map(blocker).collect()
    }

    pub fn explanation_json(&self, student: StudentIndex, control: &Control) -> Result<Value> {
        let (rules, obstacles) = (self.rules(), self.obstacles(student, Some(control))?);
        let choice = |obstacle: &Obstacle| {
            // A pin beside a forbid cannot hold.
            let consequence = obstacle.consequence().filter(|_| !obstacle.forbidden);
            let json = json!({
                "place": rules.place_id(obstacle.choice.place),
                "rank": obstacle.choice.rank,
                "reason": self.stopped_by(obstacle),
                "blocked_by": self.blockers_json(student, obstacle),
                "price": consequence.map(|known| Figure(known.price)),
                "tie": consequence.is_some_and(|known| known.is_tie),
            });
            self.with_consequence(json, consequence)
        };
        let open = self.open_places(student).into_iter().map(|(place, _)| rules.place_id(place));
        Ok(json!({
            "student": rules.student_id(student),
            "place": self.place_of(student).map(|place| rules.place_id(place)),
            "choices": obstacles.iter().map(choice).collect::<Value>(),
            "open": open.collect::<Value>(),
            "short_list": self.short_list_decided(student, &obstacles),
        }))
    }

    pub fn extra_seats_json(&self, seats: &[Seat]) -> Value {
        let rules = self.rules();
        let raised =
            |&cap: &u32| json!({"quota": rules.cap_name(rules.cap(cap)), "max": rules.cap(cap).max + 1});
        let seat = |seat: &Seat| {
            let json = json!({
                "place": rules.place_id(seat.place),
                "semester": seat.semester,
                "gain": Figure(-seat.consequence.price),
                "raise": seat.raise.iter().map(raised).collect::<Value>(),
            });
            self.with_consequence(json, Some(&seat.consequence))
        };
        seats.iter().map(seat).collect()
    }
}
