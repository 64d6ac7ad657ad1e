//! Rounds without repeats, by algebra, where local search would not find them.
//!
//! Lay the students out in a grid with one column per group. In round `t`, the student at `(row, column)`
//! joins group `column + t × row`, computed in a finite field. Two students of different rows then meet
//! in only one of the `groups` rounds. The rows themselves, split the same way, give further rounds.

use super::finite_field::FiniteRing;
use crate::base::index::TypedIndex;
use crate::solver::partition::model::PartitionModel;
use crate::solver::partition::problem::{GroupIndex, MemberIndex, PerGroup, PerMember, Plan, RoundIndex};

/// A plan to start from. It ignores the hard rules, and leaves rounds blank once it runs out.
pub fn repeat_free_plan(model: &PartitionModel) -> Plan {
    let student_in_cell = lay_out_students(model);
    let mut plan = Plan::from(vec![vec![GroupIndex::NONE; model.students].into(); model.rounds]);
    for (group_of, of_cells) in
        plan.iter_mut().zip(rounds_of_cells(model.students, model.groups, model.rounds))
    {
        for (&student, group) in student_in_cell.iter().zip(of_cells) {
            group_of[student] = GroupIndex::new(group);
        }
    }
    plan
}

/// The student in each cell of the grid, row by row. The first round's groups are the columns, so those
/// who are fixed in it go in their group's column. The first row keeps its groups, so it has the leaders.
fn lay_out_students(model: &PartitionModel) -> Vec<MemberIndex> {
    let fixed = &model.units[RoundIndex::FIRST].fixed;
    let mut cells = vec![None; model.students];
    let mut next_cell: PerGroup<usize> = (0..model.groups).collect();
    let mut is_handled = PerMember::from(vec![false; model.students]);
    let mut others = Vec::new();
    for student in model.problem.leaders.iter().copied().chain(MemberIndex::range(model.students)) {
        if is_handled[student] {
            continue;
        }
        is_handled[student] = true;
        match fixed[student] {
            Some(group) if next_cell[group] < model.students => {
                cells[next_cell[group]] = Some(student);
                next_cell[group] += model.groups;
            }
            _ => others.push(student),
        }
    }

    let mut others = others.into_iter();
    cells.into_iter().filter_map(|cell| cell.or_else(|| others.next())).collect()
}

/// Up to `wanted` rounds without a repeat, each with the group of every cell.
fn rounds_of_cells(cells: usize, groups: usize, wanted: usize) -> Vec<Vec<usize>> {
    let rows = cells.div_ceil(groups);
    let ring = FiniteRing::new(groups);
    let mut rounds = Vec::new();
    for round in 0..usable_rounds(&ring, groups, rows).min(wanted) {
        let group = |cell: usize| ring.add(cell % groups, ring.multiply(round, cell / groups % groups));
        rounds.push((0..cells).map(group).collect());
    }

    let rows_split_evenly = rows > 1 && cells == rows * groups && groups.is_multiple_of(rows);
    if rounds.len() < wanted && rows_split_evenly {
        let groups_per_row = groups / rows;
        for within_row in rounds_of_cells(groups, groups_per_row, wanted - rounds.len()) {
            let group = |cell: usize| cell / groups * groups_per_row + within_row[cell % groups];
            rounds.push((0..cells).map(group).collect());
        }
    }
    rounds
}

/// How many rounds the formula gives before a pair meets again.
fn usable_rounds(ring: &FiniteRing, groups: usize, rows: usize) -> usize {
    if rows > groups {
        return 1;
    }
    if ring.is_extension_field() {
        return groups;
    }
    // Modulo `groups`, rows that are `gap` apart meet again after `groups / gcd(gap, groups)` rounds.
    (1..rows).filter(|&gap| groups.is_multiple_of(gap)).map(|gap| groups / gap).fold(groups, usize::min)
}
