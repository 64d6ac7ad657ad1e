//! The order in which students choose or apply, under the methods that go student by student.

use super::placement_model::PlacementModel;
use crate::jobs::placement::rules::{Pins, Standing};
use crate::settings::Method;
use crate::solver::assignment::{LotteryPosition, OptionTarget, Priority, StudentOption, Turns};

impl PlacementModel {
    /// `None` for the optimum. A pinned student whose semester is open goes before all others.
    pub fn turns(&self, method: Method, pins: &Pins) -> Option<Turns> {
        let is_unpinned = |position| pins.place_of(self.lottery.student_at(position)).is_none();
        let merit_position =
            |position| self.rules.standings.merit_position(self.lottery.student_at(position));

        let mut order: Vec<LotteryPosition> = self.lottery.positions().flatten().collect();
        match method {
            Method::Optimal => return None,
            Method::FirstCome => order.sort_by_cached_key(|&position| is_unpinned(position)),
            Method::Merit | Method::Stable => {
                order.sort_by_cached_key(|&position| {
                    (is_unpinned(position), merit_position(position), position)
                });
            }
        }
        Some(Turns { order, priorities: (method == Method::Stable).then(|| self.priorities(pins)) })
    }

    fn priorities(&self, pins: &Pins) -> Vec<Option<Priority>> {
        let mut priorities = Vec::with_capacity(self.numbers.options.items().len());
        for position in self.numbers.positions() {
            let is_pinned = pins.place_of(self.lottery.student_at(position)).is_some();
            let options = self.numbers.options[position].iter();
            priorities.extend(options.map(|option| self.priority(position, option, is_pinned)));
        }
        priorities
    }

    /// Students apply only to the places on their list.
    fn priority(
        &self,
        position: LotteryPosition,
        option: &StudentOption,
        is_pinned: bool,
    ) -> Option<Priority> {
        let OptionTarget::Slot(slot) = option.target else { return None };
        let place = self.slots.stay_of(slot)?.place;
        let rank = self.cost_ranks[option.cost];
        let Standing { ranked, merit_position, choice } =
            self.rules.standings.at(self.lottery.student_at(position), place, rank);
        (is_pinned || rank.is_some()).then_some([u32::from(!is_pinned), ranked, merit_position, choice])
    }
}
