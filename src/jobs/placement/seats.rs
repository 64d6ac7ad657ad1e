//! Which seat to ask for: what one more at each place and semester would gain.

use super::Placement;
use super::explain::Consequence;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::index::{PlaceIndex, StudentIndex, TypedIndex};
use crate::base::text::{capitalised, list, number};
use crate::report::{Doc, Proposal, View, sheet};
use crate::solver::assignment::{Change, Effect, NO_CAP};

pub struct Seat {
    pub place: PlaceIndex,
    pub semester: Option<u8>,
    /// The caps that the better result needs one higher.
    pub raise: Vec<u32>,
    pub consequence: Consequence,
    delta: Vec<i128>,
}

impl Placement {
    /// The seats that gain anything, best first.
    pub fn extra_seats(&self, control: &Control) -> Result<Vec<Seat>> {
        if self.is_baseline() {
            return Err(Error::input(
                "A baseline is not the best result, so a seat has no price in it. Set solve.method to optimal.",
            ));
        }
        let (rules, budget, mut seats) = (self.rules(), self.budget(control), Vec::new());
        let places = rules.places().ids.count();
        for place in PlaceIndex::range(places) {
            control.step("trying one more seat", place.get(), places);
            if control.is_cancelled() {
                return Err(Error::Cancelled);
            }
            for caps in rules.base().caps.of_place[place]
                .chunk_by(|&a, &b| rules.cap(a).semester == rules.cap(b).semester)
            {
                let open = caps.iter().filter(|&&cap| (1..NO_CAP).contains(&rules.cap(cap).max));
                let quotas: Vec<u32> = open.filter_map(|&cap| self.market.cap_quota[cap as usize]).collect();
                if quotas.is_empty() {
                    continue;
                }
                let effect = self
                    .allocation
                    .what_if(&Change::Widen(quotas.clone()), &budget)
                    .map_err(|failure| self.error(failure))?;
                let Some(effect) = effect else { continue };
                let (raise, consequence) = (self.exceeded(&quotas, &effect), self.consequence(&effect, None));
                // From an unproven result a new search may do better without using the seat.
                if !consequence.is_better || raise.is_empty() {
                    continue;
                }
                seats.push(Seat {
                    place,
                    semester: rules.cap(caps[0]).semester,
                    raise,
                    consequence,
                    delta: effect.delta,
                });
            }
        }
        seats.sort_by(|a, b| {
            (&a.delta, rules.place_id(a.place), a.semester).cmp(&(
                &b.delta,
                rules.place_id(b.place),
                b.semester,
            ))
        });
        Ok(seats)
    }

    fn exceeded(&self, quotas: &[u32], effect: &Effect) -> Vec<u32> {
        let (model, picks) = (&self.market.model, &self.allocation.picks);
        let inside = |slot: u32, quota: u32| i64::from(model.slots[slot].contains(&quota));
        let after = |quota: u32| {
            let change = effect.moves.iter().map(|&(student, pick)| {
                inside(pick.slot, quota) - inside(picks[student as usize].slot, quota)
            });
            i64::from(self.allocation.loads[quota as usize]) + change.sum::<i64>()
        };
        let over = quotas.iter().filter(|&&quota| after(quota) > i64::from(model.quotas[quota as usize].max));
        over.map(|&quota| self.market.quota_cap[quota as usize]).collect()
    }

    fn raise_text(&self, seat: &Seat) -> String {
        let rules = self.rules();
        list(
            seat.raise
                .iter()
                .map(|&cap| format!("{} to {}", rules.cap_name(rules.cap(cap)), rules.cap(cap).max + 1)),
            9,
        )
    }

    /// Those who would end up higher on their own list or, in projects, with more points.
    fn beneficiaries(&self, seat: &Seat) -> Vec<&str> {
        let rules = self.rules();
        let standing = |student: StudentIndex, place: Option<PlaceIndex>| {
            let worth = rules.worth_at(student, place);
            let cost = if rules.has_satisfaction() { worth.cost } else { 0 };
            (!worth.placed, !worth.satisfied, cost, worth.rank.unwrap_or(u32::MAX))
        };
        let better = seat
            .consequence
            .moves
            .iter()
            .filter(|step| standing(step.student, step.to) < standing(step.student, step.from));
        better.map(|step| rules.student_id(step.student)).collect()
    }

    pub fn extra_seats_view(&self, seats: &[Seat]) -> View {
        let rules = self.rules();
        let noun = capitalised(&rules.places().noun);
        let middle = if rules.has_satisfaction() { "#Satisfied" } else { "#Sem" };
        let columns = [noun.as_str(), middle, "#Gain", "#Placed", "Raise", "Who benefits"];
        let mut view = View::new(
            sheet("Which seat to ask for", &columns, &[]),
            "No single extra seat would improve this result.",
        );
        for seat in seats {
            let (name, consequence) = (rules.place_label(seat.place), &seat.consequence);
            let semester =
                seat.semester.map(|semester| format!(" in semester {semester}")).unwrap_or_default();
            let changes = seat
                .raise
                .iter()
                .map(|&cap| rules.cap(cap))
                .map(|cap| rules.cap_edit(cap).to((cap.max + 1).to_string()));
            let cells = [
                name.clone(),
                seat.semester.map_or_else(
                    || format!("{:+}", consequence.more_satisfied),
                    |semester| semester.to_string(),
                ),
                format!("{}{}", if consequence.exact { "" } else { "≥" }, number(-consequence.price)),
                format!("{:+}", consequence.more_placed),
                self.raise_text(seat),
                list(self.beneficiaries(seat), 4),
            ];
            view.push(
                cells,
                Proposal::new(format!("One more seat at {name}{semester}"), changes.collect()).link(),
            );
            let mut detail = Doc::titled(format!("One more seat at {name}{semester}"));
            detail.text(format!(
                "Ask to raise {}: {}.",
                self.raise_text(seat),
                self.effect_text(consequence)
            ));
            consequence.moves.iter().take(50).for_each(|step| detail.indented(self.move_text(step)));
            view.details.push(detail);
        }
        view
    }
}
