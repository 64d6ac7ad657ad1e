//! Finds groups for several students at once, one per group, by the Hungarian method.

use pathfinding::kuhn_munkres::kuhn_munkres;
use pathfinding::matrix::Matrix;

use crate::solver::partition::model::PlanState;
use crate::solver::partition::problem::{GroupIndex, MemberIndex, RoundIndex};

/// The method is cubic and cannot be interrupted, so one matching spans at most this many groups.
pub const MOST_MATCHED_GROUPS: usize = 100;

/// The gain of a group that a student may not join. No sum of costs makes up for it.
const FORBIDDEN: i128 = -(1 << 80);

/// A different group for each student, at the least total cost. The students have no group yet, and are
/// no more than the groups. `None` if the apart lists allow no matching.
pub fn cheapest_matching(
    state: &PlanState,
    round: RoundIndex,
    students: &[MemberIndex],
    groups: &[GroupIndex],
) -> Option<Vec<GroupIndex>> {
    let gains = Matrix::from_fn(students.len(), groups.len(), |(row, column)| {
        let student = students[row];
        let group = groups[column];
        if state.apart_allows(round, group, student, &[]) {
            -i128::from(state.join_cost(round, student, group))
        } else {
            FORBIDDEN
        }
    });
    let (_, columns) = kuhn_munkres(&gains);
    let matched: Vec<GroupIndex> = columns.into_iter().map(|column| groups[column]).collect();

    let is_allowed = students
        .iter()
        .zip(&matched)
        .all(|(&student, &group)| state.apart_allows(round, group, student, &[]));
    is_allowed.then_some(matched)
}
