//! Hard rules that are tight, that contradict each other, or that are too large to plan.

use super::problems::*;
use crate::base::control::Control;
use crate::solver::partition::ContradictionKind::{self, *};
use crate::solver::partition::random::RandomStream;
use crate::solver::partition::{
    Improve, MemberIndex, NoPlan, PartitionProblem, SearchOptions, Start, check, find_plan,
};

#[test]
fn every_start_keeps_tight_hard_rules() {
    let mut problem = plain(23, 5, 2);
    problem.together = (0..9).map(|pair| indices(&[2 * pair, 2 * pair + 1])).collect();
    problem.apart = lists(&[&[0, 2, 4, 6, 18], &[1, 8, 10, 19, 20], &[3, 9, 12, 18, 21]]);
    for (seed, &start) in (0..40).zip(STARTS[..4].iter().cycle()) {
        let options = SearchOptions { seed, ..options(start, Improve::None) };
        let solved = find_plan(&problem, &options, &Control::default()).unwrap();
        assert_eq!(check(&problem, &solved.plan), Ok(()));
    }
}

#[test]
fn two_crossing_families_of_full_apart_lists_are_arranged() {
    let mut problem = plain(200, 40, 1);
    let mut shuffled = problem.greedy_order.clone();
    RandomStream::new(1, 0).shuffle(&mut shuffled);
    problem.apart =
        problem.greedy_order.chunks(40).chain(shuffled.chunks(40)).map(<[MemberIndex]>::to_vec).collect();
    assert_eq!(check(&problem, &solve_by_default(&problem).plan), Ok(()));
}

/// Adds hard rules to six students in two groups, and expects a contradiction that names these students.
#[track_caller]
fn assert_contradiction(kind: ContradictionKind, students: &[usize], add_rules: fn(&mut PartitionProblem)) {
    let mut problem = plain(6, 2, 1);
    add_rules(&mut problem);
    let Err(NoPlan::Contradiction(found)) = solve_by(&problem, Start::Auto, Improve::Auto) else {
        panic!("expected {kind:?}")
    };
    assert_eq!((found.kind, found.students), (kind, indices(students)));
}

#[test]
fn contradictions_name_the_students() {
    assert_contradiction(TogetherAndApart, &[0, 3], |problem| {
        problem.picks = vec![pick(0, 3)];
        problem.apart = lists(&[&[3, 0]]);
    });
    assert_contradiction(TwoGroups, &[1, 2], |problem| {
        problem.together = lists(&[&[1, 2]]);
        fix(problem, 1, 0);
        fix(problem, 2, 1);
    });
    assert_contradiction(ApartInOneGroup, &[1, 2], |problem| {
        problem.leaders = indices(&[1, 2]);
        fix(problem, 1, 0);
        fix(problem, 2, 0);
    });
    assert_contradiction(TooManyTogether, &[0, 1, 2, 5], |problem| {
        problem.together = lists(&[&[0, 1, 2], &[2, 5]]);
    });
    assert_contradiction(GroupOverfull, &[2, 3, 4, 5], |problem| {
        for student in 2..6 {
            fix(problem, student, 1);
        }
    });
    assert_contradiction(TooManyApart, &[0, 2, 4], |problem| problem.apart = lists(&[&[0, 2, 4]]));
    assert_contradiction(NoArrangement, &[0, 1, 2], |problem| {
        problem.apart = lists(&[&[0, 1], &[1, 2], &[2, 0]]);
    });
    assert_contradiction(NoArrangement, &[0, 1, 2, 3, 4, 5], |problem| {
        problem.together = lists(&[&[0, 1], &[2, 3], &[4, 5]]);
    });
    assert_eq!(check(&plain(4, 2, 1), &one_round(&[0, 0, 0, 1])).unwrap_err().kind, UnevenSizes);
}

#[test]
fn only_several_rounds_can_be_too_large() {
    assert!(plain(50_000, 2, 2).is_too_large());
    assert!(plain(60_000, 60_000, 100).is_too_large());
    assert!(!plain(50_000, 2, 1).is_too_large());
    assert!(!plain(50_000, 10_000, 12).is_too_large());
    assert!(!PartitionProblem { repeat_weight: 0.0, ..plain(50_000, 2, 2) }.is_too_large());
}
