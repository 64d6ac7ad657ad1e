//! The rules on what runs and on teams, in the solver's numbers.

use super::lottery_order::LotteryOrder;
use super::slot_numbering::SlotNumbering;
use crate::base::index::TypedIndex;
use crate::jobs::placement::rules::PlacementRules;
use crate::solver::assignment::{ClosureRules, QuotaIndex};

pub fn closure_rules(
    rules: &PlacementRules,
    slots: &SlotNumbering,
    quota_count: usize,
    lottery: &LotteryOrder,
) -> ClosureRules {
    let mut closures = ClosureRules::default();
    for quota in QuotaIndex::range(quota_count) {
        let cap = rules.cap(slots.cap_of(quota));
        closures.copies.extend(cap.has_copy_rule().then_some((quota, cap.copies)));
        closures.most_running.extend(cap.most_running.map(|most| (quota, most)));
    }
    for team in rules.input.teams.all() {
        let mut positions: Vec<_> =
            team.members.iter().filter_map(|&member| lottery.position_of(member)).collect();
        positions.sort_unstable();
        closures.teams.push(positions);
    }
    closures
}
