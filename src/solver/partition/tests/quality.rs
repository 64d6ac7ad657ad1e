//! How good the plans and the bounds are.

use super::problems::*;
use crate::base::control::Control;
use crate::base::index::TypedIndex;
use crate::solver::partition::random::RandomStream;
use crate::solver::partition::{
    ContradictionKind, GroupIndex, Improve, NoPlan, PartitionProblem, Plan, Rule, RuleData, Start, check,
    lower_bound, penalty,
};
use crate::solver::partition::{SearchOptions, find_plan};

const IMPROVEMENTS: [Improve; 6] = [
    Improve::Descent,
    Improve::Tabu,
    Improve::TabuWorst,
    Improve::Annealing,
    Improve::Matching,
    Improve::Auto,
];

/// The plan whose groups are the digits of `number`, in base `groups`.
fn numbered_plan(problem: &PartitionProblem, mut number: usize) -> Plan {
    let mut plan = Plan::from(vec![vec![GroupIndex::NONE; problem.students].into(); problem.rounds]);
    for group in plan.iter_mut().flatten() {
        *group = GroupIndex::new(number % problem.groups);
        number /= problem.groups;
    }
    plan
}

/// The least penalty, or `None` if no plan keeps the hard rules.
fn brute_force(problem: &PartitionProblem) -> Option<f64> {
    let plans = problem.groups.pow((problem.students * problem.rounds) as u32);
    (0..plans)
        .map(|number| numbered_plan(problem, number))
        .filter(|plan| check(problem, plan).is_ok())
        .map(|plan| penalty(problem, &plan))
        .min_by(f64::total_cmp)
}

#[test]
fn auto_and_the_ilp_find_the_brute_force_optimum_and_the_bound_never_passes_it() {
    for seed in 0..300 {
        let problem = tiny_problem(seed);
        let Some(optimum) = brute_force(&problem) else {
            let failure = solve_by(&problem, Start::Auto, Improve::Auto);
            assert!(
                matches!(failure, Err(NoPlan::Contradiction(found)) if found.kind != ContradictionKind::NoneFound),
                "seed {seed}"
            );
            continue;
        };
        assert!(lower_bound(&problem) <= optimum + 1e-6, "seed {seed}");
        let fits_ilp = problem.rules.iter().all(|rule| rule.kind.fits_integer_program());
        let by_ilp = fits_ilp.then(|| solve_by(&problem, Start::Ilp, Improve::None).unwrap());
        for solved in by_ilp.into_iter().chain([solve_by_default(&problem)]) {
            assert_close(solved.penalty, optimum, seed);
            assert!(solved.proven && !solved.ilp_gave_up && !solved.cut_short, "seed {seed}");
        }
    }
}

#[test]
fn no_method_breaks_a_hard_rule_or_worsens_its_start() {
    for (seed, case) in (0..).zip(0..60) {
        let (problem, start) = match case % 6 {
            0 => (random_problem(&mut RandomStream::new(seed, 0), 11, 3, 1), STARTS[case / 6 % 4]),
            _ => (tiny_problem(seed), STARTS[case % 5]),
        };
        let Ok(first) = solve_by(&problem, start, Improve::None) else { continue };
        for improve in IMPROVEMENTS {
            let solved = solve_by(&problem, start, improve).unwrap();
            assert_eq!(check(&problem, &solved.plan), Ok(()));
            assert!(solved.penalty <= first.penalty + 1e-6, "seed {seed}, {improve:?}");
        }
    }
}

#[test]
fn plans_without_repeats_are_found() {
    for (groups, size, rounds) in [(5, 3, 7), (4, 4, 5), (8, 4, 9), (7, 7, 8), (9, 3, 13), (6, 4, 4)] {
        let solved = solve_by_default(&plain(groups * size, groups, rounds));
        assert_eq!((solved.penalty, solved.proven), (0.0, true), "{groups} groups of {size}");
    }
}

#[test]
fn a_large_cohort_gets_a_bound_by_counting() {
    let mut problem = plain(5000, 1000, 1);
    let has = (0..5000).map(|student| student < 900).collect();
    problem.rules.push(Rule { weight: 275.0, kind: RuleData::Cover(has) });
    let solved = solve_by_default(&problem);
    assert_eq!((lower_bound(&problem), solved.penalty, solved.proven), (27_500.0, 27_500.0, true));
}

#[test]
fn symmetry_finds_the_rounds_that_local_search_misses() {
    for (groups, size, rounds) in [(8, 3, 11), (6, 4, 7), (7, 4, 9), (10, 4, 13), (19, 4, 25)] {
        let brief = SearchOptions { effort: 0.001, ..options(Start::Auto, Improve::Auto) };
        let solved = find_plan(&plain(groups * size, groups, rounds), &brief, &Control::default()).unwrap();
        assert_eq!(solved.penalty, 0.0, "{groups} groups of {size}");
    }
}
