//! The order in which students choose or apply, under the methods that go student by student.

use super::placement_model::PlacementModel;
use crate::base::index::{IndexVec, StudentIndex};
use crate::jobs::placement::rules::{Pins, Standing};
use crate::settings::Method;
use crate::solver::assignment::{LotteryPosition, OptionTarget, Priority, StudentOption, Turns};

impl PlacementModel {
    /// `None` for the optimum. A pinned student whose semester is open goes before all others.
    pub fn turns(&self, method: Method, is_later_round: bool, pins: &Pins) -> Option<Turns> {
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
        // In a later round a seat may come free after a student's turn, so every method defers acceptance.
        let defers = method == Method::Stable || is_later_round;
        Some(Turns { priorities: defers.then(|| self.priorities(method, &order, pins)), order })
    }

    fn priorities(&self, method: Method, order: &[LotteryPosition], pins: &Pins) -> Vec<Option<Priority>> {
        let mut turn_of: IndexVec<LotteryPosition, u32> = vec![0; order.len()].into();
        for (turn, &position) in (0..).zip(order) {
            turn_of[position] = turn;
        }
        let mut priorities = Vec::with_capacity(self.numbers.options.items().len());
        for position in self.numbers.positions() {
            let student = self.lottery.student_at(position);
            let is_pinned = pins.place_of(student).is_some();
            let turn = (method != Method::Stable).then_some(turn_of[position]);
            let options = self.numbers.options[position].iter();
            priorities.extend(options.map(|option| self.priority(student, option, is_pinned, turn)));
        }
        priorities
    }

    /// Students apply only to the places on their list, and to one that they hold. A `turn` decides in place of
    /// the student's standing.
    fn priority(
        &self,
        student: StudentIndex,
        option: &StudentOption,
        is_pinned: bool,
        turn: Option<u32>,
    ) -> Option<Priority> {
        let OptionTarget::Slot(slot) = option.target else { return None };
        let place = self.slots.stay_of(slot)?.place;
        let rank = self.cost_ranks[option.cost];
        let eligibility = &self.rules.eligibility;
        let holds = eligibility.offers.of(student).is_some_and(|offer| offer.stay.place == place);
        let claim = match (holds, is_pinned) {
            (true, _) if eligibility.stays(student, place).count() == 1 => Claim::HoldsThisStay,
            (_, true) => Claim::Pinned,
            (true, false) => Claim::HoldsInEitherSemester,
            (false, false) => rank.map(|_| Claim::Applies)?,
        };
        let Standing { ranked, merit_position, choice } = self.rules.standings.at(student, place, rank);
        Some(match turn {
            Some(turn) => [claim as u32, turn, 0, 0],
            None => [claim as u32, ranked, merit_position, choice],
        })
    }
}

/// What goes before any standing, the strongest first. Whoever could use another semester gives way to one who cannot.
#[derive(Clone, Copy)]
enum Claim {
    HoldsThisStay,
    Pinned,
    HoldsInEitherSemester,
    Applies,
}
