//! Which seat to ask for: what one more at each place, in each semester, would gain.

use super::consequence::{Consequence, StudentMove};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::index::{PlaceIndex, StudentIndex, TypedIndex};
use crate::jobs::placement::result::Placement;
use crate::jobs::placement::rules::{CapIndex, Stay};
use crate::solver::assignment::{AssignmentBudget, QuotaIndex, WhatIf, WhatIfEffect};

/// One more seat that would make the result better.
pub struct ExtraSeat {
    pub place: PlaceIndex,
    pub semester: Option<u8>,
    /// The caps that the better result needs one higher.
    pub raised_caps: Vec<CapIndex>,
    pub consequence: Consequence,
    /// How much the sum of each cost level would rise.
    extra_costs: Vec<i128>,
}

impl Placement {
    /// The seats that gain anything, best first.
    pub fn extra_seats(&self, control: &Control) -> Result<Vec<ExtraSeat>> {
        let budget = self.budget(control);
        let place_ids = &self.places().ids;
        let mut seats = Vec::new();
        for place in place_ids.indices() {
            control.step("trying one more seat", place.get(), place_ids.count());
            if control.is_cancelled() {
                return Err(Error::Cancelled);
            }
            for (semester, caps) in self.rules().caps().in_each_semester(place) {
                seats.extend(self.try_extra_seat(Stay { place, semester }, &caps, &budget)?);
            }
        }

        seats.sort_by(|one, other| {
            let by_id = place_ids.get(one.place).cmp(place_ids.get(other.place));
            one.extra_costs.cmp(&other.extra_costs).then(by_id).then(one.semester.cmp(&other.semester))
        });
        Ok(seats)
    }

    /// Raises each of `caps` by one, except that a cap of 0 stays closed. `None` if that gains nothing.
    fn try_extra_seat(
        &self,
        Stay { place, semester }: Stay,
        caps: &[CapIndex],
        budget: &AssignmentBudget,
    ) -> Result<Option<ExtraSeat>> {
        let rules = self.rules();
        let quotas: Vec<QuotaIndex> = caps
            .iter()
            .filter(|&&cap| matches!(rules.cap(cap).limit(), Some(1..)))
            .filter_map(|&cap| self.model.slots.quota_of(cap))
            .collect();
        // A method that goes in turn has to be run again for each seat, so only those are tried that someone lacked.
        let may_stop_someone = |&cap: &CapIndex| self.matching.room(cap) < rules.cap(cap).largest_use();
        let is_needless = self.is_made_in_turn() && !caps.iter().any(may_stop_someone);
        if quotas.is_empty() || is_needless {
            return Ok(None);
        }

        let effect = self.allocation.what_if(&WhatIf::OneMoreSeat(quotas.clone()), budget);
        let Some(effect) = effect.map_err(|failure| self.error(failure))? else { return Ok(None) };
        let consequence = self.consequence(&effect, None);
        let exceeded = quotas.into_iter().filter(|&quota| self.is_exceeded_by(&effect, quota));
        let raised_caps: Vec<CapIndex> = exceeded.map(|quota| self.model.slots.cap_of(quota)).collect();

        let helps_someone = consequence.moves.iter().any(|moved| self.is_gain_for_student(moved));
        let is_gain = if self.is_made_in_turn() { helps_someone } else { consequence.is_better };
        // From an unproven result, a new search may do better without using the seat.
        if !is_gain || raised_caps.is_empty() {
            return Ok(None);
        }
        Ok(Some(ExtraSeat { place, semester, raised_caps, consequence, extra_costs: effect.extra_costs }))
    }

    /// Whether the moves put more students under a quota than it allows at present.
    fn is_exceeded_by(&self, effect: &WhatIfEffect, quota: QuotaIndex) -> bool {
        let numbers = &self.model.numbers;
        let mut load = i64::from(self.allocation.loads[quota]);
        for moved in &effect.moves {
            let slot_before = self.allocation.taken[moved.position].slot;
            load += i64::from(numbers.weight(moved.option.slot, quota));
            load -= i64::from(numbers.weight(slot_before, quota));
        }
        // With fewer copies running than there could be, a copy can be too full while the sum is not.
        let each = numbers.closures.copies_of(quota).each(numbers.quotas[quota].max);
        let running = self
            .rules()
            .cap(self.model.slots.cap_of(quota))
            .single_place()
            .filter(|_| each.max < numbers.quotas[quota].max);
        let seats = running
            .map_or(numbers.quotas[quota].max, |place| each.max.saturating_mul(self.copies_running(place)));
        load > i64::from(seats)
    }

    /// Whether the student would rather have the place that they move to.
    pub(in crate::jobs::placement) fn is_gain_for_student(&self, moved: &StudentMove) -> bool {
        self.dislike(moved.student, moved.to) < self.dislike(moved.student, moved.from)
    }

    /// A key that is lower for an assignment that the student likes better.
    pub(in crate::jobs::placement) fn dislike(
        &self,
        student: StudentIndex,
        place: Option<PlaceIndex>,
    ) -> impl Ord + use<> {
        let valuation = self.rules().valuation(student, place);
        let cost = self.rules().scoring.cost_to_student(&valuation);
        (!valuation.is_placed, !valuation.is_satisfied, cost, valuation.rank_or_worst())
    }
}
