//! The fewest repeats that any plan has, over all rounds. If repeats rise, each counts as often as it is charged.

use crate::base::index::TypedIndex;
use crate::solver::partition::model::partition_model::PartitionModel;
use crate::solver::partition::problem::{Bonds, MemberIndex, PartitionProblem};

pub fn least_repeats(model: &PartitionModel) -> usize {
    let least =
        forced_by_hard_rules(model.problem).max(for_lack_of_strangers(model)).max(for_lack_of_groups(model));
    if model.problem.repeats_rise { least.max(if_spread_evenly(model)) } else { least }
}

/// Rising repeats cost least if every pair meets equally often.
fn if_spread_evenly(model: &PartitionModel) -> usize {
    let meetings = model.rounds * pairs_within(model.students, model.groups);
    let pairs = model.students * (model.students - 1) / 2;
    pairs_within(meetings, pairs.max(1))
}

/// The repeats of pairs whom the hard rules put in one group.
fn forced_by_hard_rules(problem: &PartitionProblem) -> usize {
    let bonds = Bonds::of_every_round(problem);

    // A pair from the history pays for its first round together too.
    let mut repeats =
        problem.met.iter().filter(|&&(a, b)| bonds.iter().any(|bonds| bonds.joins(a, b))).count();

    let mut students: Vec<_> = MemberIndex::range(problem.students).collect();
    for (round, of_round) in bonds.iter_enumerated().skip(1) {
        students.sort_by_key(|&student| of_round.of(student));
        for bond in students.chunk_by(|&a, &b| of_round.joins(a, b)) {
            for (position, &a) in bond.iter().enumerate() {
                for &b in &bond[..position] {
                    repeats += usize::from(round.earlier().any(|earlier| bonds[earlier].joins(a, b)));
                }
            }
        }
    }
    repeats
}

/// The meetings beyond the strangers whom there are to meet: student by student, or of all together.
fn for_lack_of_strangers(model: &PartitionModel) -> usize {
    let meetings_each = model.rounds * (model.sizes.smallest - 1);
    let mut all_strangers = 0;
    let mut all_lacking = 0;
    for student in MemberIndex::range(model.students) {
        let strangers = most_strangers(model, student);
        all_strangers += strangers;
        all_lacking += meetings_each.saturating_sub(strangers);
    }

    // Both sums count each pair twice.
    let by_student = all_lacking.div_ceil(2);
    let meetings = model.rounds * pairs_within(model.students, model.groups);
    by_student.max(meetings.saturating_sub(all_strangers / 2))
}

/// The most students whom this one has not met and may share a group with.
fn most_strangers(model: &PartitionModel, student: MemberIndex) -> usize {
    let met = model.terms.repeats.history[student].chunk_by(|a, b| a == b).count();
    let kept_apart = model.apart.others_per_list(student).max().unwrap_or(0);
    model.students - 1 - met.max(kept_apart)
}

/// If a group has more members than there are groups, some of them were together in the round before.
fn for_lack_of_groups(model: &PartitionModel) -> usize {
    let sizes = model.sizes;
    let in_smaller = (model.groups - sizes.larger_groups) * pairs_within(sizes.smallest, model.groups);
    let in_larger = sizes.larger_groups * pairs_within(sizes.largest, model.groups);
    (model.rounds - 1) * (in_smaller + in_larger)
}

/// The fewest pairs that share a part when `members` are split into `parts`.
fn pairs_within(members: usize, parts: usize) -> usize {
    let size = members / parts;
    parts * size * size.saturating_sub(1) / 2 + members % parts * size
}
