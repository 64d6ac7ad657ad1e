//! The reserve list of each place: those who rank it above their own place and may take it, by standing.

use crate::base::index::{PlaceIndex, StudentIndex};
use crate::base::lists::Lists;
use crate::jobs::placement::matching::{Matching, wanted_above_own};
use crate::jobs::placement::model::LotteryOrder;
use crate::jobs::placement::rules::Pins;

pub fn reserve_lists(
    matching: &Matching,
    pins: &Pins,
    lottery: &LotteryOrder,
) -> Lists<StudentIndex, PlaceIndex> {
    let rules = matching.rules();
    let mut waiting = Vec::new();
    for student in lottery.students() {
        for choice in wanted_above_own(matching, pins, student) {
            waiting.push((
                choice.place,
                rules.standings.at(student, choice.place, Some(choice.rank)),
                student,
            ));
        }
    }

    // The sort is stable, so the lottery settles equal standings.
    waiting.sort_by_key(|&(place, standing, _)| (place, standing));
    Lists::grouped(
        rules.input.places().ids.count(),
        waiting.iter().map(|&(place, _, student)| (place, student)),
    )
}
