//! Again and again, takes one random student out of each group and puts them all back at the least cost.

use super::local_search::LocalSearch;
use crate::base::index::TypedIndex;
use crate::solver::partition::problem::{GroupIndex, MemberIndex, RoundIndex};
use crate::solver::partition::search::matching::{MOST_MATCHED_GROUPS, cheapest_matching};

pub fn rematch(search: &mut LocalSearch, steps: u64) {
    let model = search.context.model;
    let end = search.steps + steps;
    let mut all_groups: Vec<_> = GroupIndex::range(model.groups).collect();
    let groups_to_draw = model.groups.min(MOST_MATCHED_GROUPS);
    while search.goes_on(end) {
        let round = search.random.index(model.rounds);
        let mut students = Vec::new();
        let mut groups = Vec::new();
        for drawn in 0..groups_to_draw {
            all_groups.swap(drawn, drawn + search.random.below(model.groups - drawn));
            if let Some(student) = draw_single_student(search, round, all_groups[drawn]) {
                students.push(student);
                groups.push(all_groups[drawn]);
            }
        }

        let drawing_steps = groups_to_draw * (4 + model.sizes.largest / 8);
        let matching_steps = groups.len().pow(2) * (32 + groups.len()) / 48;
        search.steps += (drawing_steps + matching_steps) as u64;
        if groups.len() >= 2 {
            match_again(search, round, students, &groups);
        }
    }
}

/// A random member of the group who is movable and a unit on their own.
fn draw_single_student(
    search: &mut LocalSearch,
    round: RoundIndex,
    group: GroupIndex,
) -> Option<MemberIndex> {
    let units = &search.context.model.units[round];
    let members = search.state.members(round, group).iter().copied();
    let singles: Vec<_> =
        members.filter(|&member| units.is_single(member) && units.is_movable_head(member)).collect();
    if singles.is_empty() { None } else { Some(search.random.pick(&singles)) }
}

fn match_again(
    search: &mut LocalSearch,
    round: RoundIndex,
    mut students: Vec<MemberIndex>,
    groups: &[GroupIndex],
) {
    search.state.remove_all(round, &students);
    // The matching breaks ties by position, so a random order lets equal plans take turns.
    search.random.shuffle(&mut students);
    let matched =
        cheapest_matching(&search.state, round, &students, groups).expect("the old groups are a matching");
    for (student, group) in students.into_iter().zip(matched) {
        search.state.insert(round, student, group);
    }
    search.note_cost();
}
