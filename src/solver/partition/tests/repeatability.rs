//! What must stay the same from one solve to the next, and what the time limit and a cancel do.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::problems::*;
use crate::base::control::{Control, Progress};
use crate::base::index::TypedIndex;
use crate::solver::partition::solve::find_plan_on;
use crate::solver::partition::{
    GroupIndex, Improve, MemberIndex, NoPlan, PartitionProblem, RoundIndex, SearchOptions, Start, find_plan,
};

#[test]
fn the_number_of_threads_does_not_change_the_result() {
    // The first ends when one of the parallel runs meets the bound; the second when the runs agree.
    let mut crowded = plain(22, 5, 1);
    crowded.met = all_pairs(22).filter(|(a, b)| a.get() % 3 == b.get() % 3).collect();
    let options = options(Start::Auto, Improve::Auto);
    for problem in [plain(15, 5, 7), crowded] {
        let one = find_plan_on(1, &problem, &options, &Control::default()).unwrap();
        let several = find_plan_on(5, &problem, &options, &Control::default()).unwrap();
        assert_eq!((one.plan, one.improvements), (several.plan, several.improvements));
    }
}

#[test]
fn the_previous_plan_stays_unless_it_is_beaten_or_broken() {
    let previous = one_round(&[1, 0, 1, 0, 1, 0]);
    let options = SearchOptions { previous: Some(previous.clone()), ..options(Start::Auto, Improve::Auto) };
    let solve_again = |problem: &PartitionProblem| find_plan(problem, &options, &Control::default()).unwrap();

    let mut problem = plain(6, 2, 1);
    problem.leaders = indices(&[0, 5]);
    assert_eq!(solve_again(&problem).plan, previous);

    problem.met = vec![pair(0, 2)];
    assert_eq!(solve_again(&problem).penalty, 0.0);

    fix(&mut problem, 2, 0);
    assert_eq!(solve_again(&problem).plan[RoundIndex::FIRST][MemberIndex::new(2)], GroupIndex::new(0));
}

#[test]
fn leaders_keep_their_numbers_in_every_round() {
    let mut problem = plain(12, 4, 3);
    problem.leaders = indices(&[7, 2, 9, 4]);
    for group_of in solve_by_default(&problem).plan {
        let groups: Vec<_> = problem.leaders.iter().map(|&leader| group_of[leader].get()).collect();
        assert_eq!(groups, [0, 1, 2, 3]);
    }
}

#[test]
fn no_time_still_gives_a_plan_and_a_cancel_gives_none() {
    let problem = plain(36, 6, 7);
    let reports = Arc::new(Mutex::new(Vec::new()));
    let heard = Arc::clone(&reports);
    let control = Control::watched_by(move |progress| heard.lock().unwrap().push(progress));
    for start in STARTS {
        let no_time = SearchOptions { time_limit: Duration::ZERO, ..options(start, Improve::Auto) };
        let solved = find_plan(&problem, &no_time, &control).unwrap();
        assert!(solved.cut_short && !solved.proven);
        assert_eq!(reports.lock().unwrap().last(), Some(&Progress::Best(solved.penalty)));
    }

    control.cancel();
    assert_eq!(find_plan(&problem, &options(Start::Auto, Improve::Auto), &control), Err(NoPlan::Cancelled));
}
