//! Seats several students at once, one per group, by the Hungarian method.

use pathfinding::kuhn_munkres::kuhn_munkres;
use pathfinding::matrix::Matrix;

use super::state::State;
use super::walk::Walk;

/// The method is cubic and cannot be interrupted, so one matching spans at most this many groups.
pub(super) const MATCHING_GROUPS: usize = 100;

/// A group for each unseated student, of whom there are no more than groups. `None` if the apart
/// rules allow no matching.
pub(super) fn cheapest_matching(
    state: &State,
    round: usize,
    students: &[u32],
    groups: &[u32],
) -> Option<Vec<u32>> {
    const FORBIDDEN: i128 = -(1 << 80);
    let welcome = |student: u32, group: u32| state.welcomes(round, group, student, &[]);
    let gains = Matrix::from_fn(students.len(), groups.len(), |(row, column)| {
        let (student, group) = (students[row], groups[column]);
        if welcome(student, group) { -i128::from(state.join_cost(round, student, group)) } else { FORBIDDEN }
    });
    let matched: Vec<_> = kuhn_munkres(&gains).1.into_iter().map(|column| groups[column]).collect();
    students.iter().zip(&matched).all(|(&student, &group)| welcome(student, group)).then_some(matched)
}

/// Again and again, takes a random free student out of each group and reseats them all at the least cost.
pub(super) fn rematch(walk: &mut Walk, steps: u64) {
    let model = walk.task.model;
    let end = walk.steps + steps;
    let mut order: Vec<_> = (0..model.groups as u32).collect();
    let span = model.groups.min(MATCHING_GROUPS);
    while walk.goes_on(end) {
        let round = walk.dice.below(model.rounds);
        let ties = &model.ties[round];
        let (mut students, mut groups) = (Vec::new(), Vec::new());
        for drawn in 0..span {
            order.swap(drawn, drawn + walk.dice.below(model.groups - drawn));
            let members = walk.state.members(round, order[drawn]).iter().copied();
            let free: Vec<_> =
                members.filter(|&member| ties.is_single(member) && ties.is_movable_head(member)).collect();
            if !free.is_empty() {
                students.push(walk.dice.pick(&free));
                groups.push(order[drawn]);
            }
        }
        walk.steps +=
            (span * (4 + model.largest / 8) + groups.len().pow(2) * (32 + groups.len()) / 48) as u64;
        if groups.len() < 2 {
            continue;
        }
        walk.state.remove_all(round, &students);
        // The method breaks ties by position, so this order lets equal plans take turns.
        walk.dice.shuffle(&mut students);
        let matched =
            cheapest_matching(&walk.state, round, &students, &groups).expect("the old seats are a matching");
        for (student, group) in students.into_iter().zip(matched) {
            walk.state.insert(round, student, group);
        }
        walk.note_cost();
    }
}
