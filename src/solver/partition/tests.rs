use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::ContradictionKind::*;
use super::model::Model;
use super::solve::solve_on;
use super::state::State;
use super::*;
use crate::base::control::{Control, Progress};

const STARTS: [Start; 5] = [Start::Auto, Start::Random, Start::Greedy, Start::Matching, Start::Ilp];
const CLASSIC: [Improve; 5] =
    [Improve::Descent, Improve::Tabu, Improve::TabuWorst, Improve::Annealing, Improve::Matching];

fn plain(students: usize, groups: usize, rounds: usize) -> Problem {
    Problem {
        students,
        groups,
        rounds,
        fixed: vec![vec![None; students]; rounds],
        leaders: Vec::new(),
        picks: Vec::new(),
        together: Vec::new(),
        apart: Vec::new(),
        rules: Vec::new(),
        met: Vec::new(),
        repeat_weight: 350.0,
        greedy_order: (0..students as u32).collect(),
    }
}

/// `kind` counts through the six kinds of rule.
fn random_rule(dice: &mut Dice, students: usize, kind: usize) -> Rule {
    let distinct = dice.pick(&[1, 3, 3, students]);
    let values: Vec<_> =
        (0..students).map(|_| (dice.below(5) > 0).then(|| dice.below(distinct) as u32)).collect();
    let has = (0..students).map(|_| dice.below(3) == 0).collect();
    let kind = match kind % 6 {
        0 => RuleKind::Mix(values),
        1 => RuleKind::Cluster(values),
        2 => RuleKind::Spread { has, tolerance: dice.pick(&[0.0, 0.5, 1.0]) },
        3 => RuleKind::Cover(has),
        4 => RuleKind::NotAlone(has),
        _ => {
            RuleKind::Balance(values.iter().map(|value| value.map(|value| f64::from(value) * 0.1)).collect())
        }
    };
    Rule { weight: dice.pick(&[0.0, 12.34, 47.0, 275.0, 450.0]), kind }
}

/// Its hard rules may contradict each other.
fn random_problem(dice: &mut Dice, students: usize, groups: usize, rounds: usize) -> Problem {
    let mut problem = plain(students, groups, rounds);
    let some = |dice: &mut Dice, count: usize| {
        let mut all: Vec<_> = (0..students as u32).collect();
        dice.shuffle(&mut all);
        all.truncate(count);
        all
    };
    let first_kind = dice.below(6);
    problem.rules =
        (0..1 + dice.below(6)).map(|kind| random_rule(dice, students, first_kind + kind)).collect();
    let pairs = (0..students as u32).flat_map(|a| (a + 1..students as u32).map(move |b| (a, b)));
    let rarity = dice.pick(&[2, 4, students]);
    problem.met = pairs.filter(|_| dice.below(rarity) == 0).collect();
    let leaders = dice.below(groups + 1);
    problem.leaders = some(dice, leaders);
    problem.picks =
        problem.leaders.iter().copied().zip(some(dice, 1)).filter(|_| dice.below(3) == 0).collect();
    problem.together = (0..dice.below(2 + students / 8)).map(|_| some(dice, 2)).collect();
    problem.apart = (0..dice.below(3)).map(|_| some(dice, groups.min(3))).collect();
    for _ in 0..dice.below(3) {
        problem.fixed[dice.below(rounds)][dice.below(students)] = Some(dice.below(groups) as u32);
    }
    problem
}

fn tiny_problem(seed: u64) -> Problem {
    let mut dice = Dice::new(seed, 0);
    let (students, groups, rounds) = dice.pick(&[
        (1, 1, 1),
        (3, 1, 2),
        (3, 3, 2),
        (4, 2, 3),
        (5, 2, 2),
        (6, 3, 1),
        (7, 3, 1),
        (8, 2, 1),
        (5, 4, 1),
    ]);
    random_problem(&mut dice, students, groups, rounds)
}

fn search(start: Start, improve: Improve) -> Search {
    Search { start, improve, seed: 1, time_limit: Duration::from_secs(600), previous: None }
}

fn run(problem: &Problem, start: Start, improve: Improve) -> Result<Solved, Failure> {
    solve(problem, &search(start, improve), &Control::default())
}

fn auto(problem: &Problem) -> Solved {
    run(problem, Start::Auto, Improve::Auto).unwrap()
}

fn brute_force(problem: &Problem) -> Option<f64> {
    let plan = |mut code: usize| -> Plan {
        let mut digit = || (code % problem.groups, code /= problem.groups).0 as u32;
        (0..problem.rounds).map(|_| (0..problem.students).map(|_| digit()).collect()).collect()
    };
    let plans = (0..problem.groups.pow((problem.students * problem.rounds) as u32)).map(plan);
    plans
        .filter(|plan| check(problem, plan).is_ok())
        .map(|plan| penalty(problem, &plan))
        .min_by(f64::total_cmp)
}

#[track_caller]
fn assert_close(a: f64, b: f64, seed: u64) {
    assert!((a - b).abs() < 1e-4, "{a} is not {b}, with seed {seed}");
}

#[test]
fn deltas_equal_a_recount_for_every_kind_of_rule() {
    // The large shapes use lists where the small ones use tables.
    let shapes = [(14, 3, 1), (17, 5, 3), (90, 40, 1)].repeat(14).into_iter().chain([(1030, 200, 2); 2]);
    let mut applied = 0;
    for (seed, (students, groups, rounds)) in (0..).zip(shapes) {
        let mut dice = Dice::new(seed, 0);
        let mut problem = random_problem(&mut dice, students, groups, rounds);
        problem.rules = (0..6).map(|kind| random_rule(&mut dice, students, kind)).collect();
        problem.leaders.truncate(3);
        problem.met.truncate(5000);
        let Ok(start) = run(&problem, Start::Random, Improve::None) else { continue };
        let model = Model::new(&problem).unwrap();
        let mut state = State::of_plan(&model, &numbering::number_as_model(&model, &start.plan));
        let mut before = start.penalty;
        for _ in 0..40 {
            let (round, student) = dice.pick(&model.movable);
            let change = match dice.below(3) {
                0 => state.price_move(round, student, dice.below(groups) as u32),
                _ => state.price_swap(round, student, dice.pick(&model.ties[round].movable)),
            };
            let Some(change) = change else { continue };
            state.apply(&change);
            let after = penalty(&problem, &state.plan);
            assert_close(model.penalty_of(change.delta), after - before, seed);
            assert_eq!(check(&problem, &state.plan), Ok(()));
            before = after;
            applied += 1;
        }
        assert_close(
            conflicts(&problem, &state.plan).iter().map(|conflict| conflict.penalty).sum(),
            before,
            seed,
        );
    }
    assert!(applied > 400);
}

#[test]
fn auto_and_the_ilp_find_the_brute_force_optimum_and_the_bound_never_passes_it() {
    for seed in 0..250 {
        let problem = tiny_problem(seed);
        let Some(optimum) = brute_force(&problem) else {
            let failure = run(&problem, Start::Auto, Improve::Auto);
            assert!(
                matches!(failure, Err(Failure::Contradiction(found)) if found.kind != NoneFound),
                "seed {seed}"
            );
            continue;
        };
        assert!(lower_bound(&problem) <= optimum + 1e-6, "seed {seed}");
        for solved in [auto(&problem), run(&problem, Start::Ilp, Improve::None).unwrap()] {
            assert_close(solved.penalty, optimum, seed);
            assert!(solved.proven && !solved.ilp_gave_up && !solved.cut_short, "seed {seed}");
        }
    }
}

#[test]
fn no_method_breaks_a_hard_rule_or_worsens_its_start() {
    for seed in 0..60 {
        let (problem, start) = match seed % 6 {
            0 => (random_problem(&mut Dice::new(seed, 0), 11, 3, 1), STARTS[seed as usize / 6 % 4]),
            _ => (tiny_problem(seed), STARTS[seed as usize % 5]),
        };
        let Ok(first) = run(&problem, start, Improve::None) else { continue };
        for improve in CLASSIC.into_iter().chain([Improve::Auto]) {
            let solved = run(&problem, start, improve).unwrap();
            assert_eq!(check(&problem, &solved.plan), Ok(()));
            assert!(solved.penalty <= first.penalty + 1e-6, "seed {seed}, {improve:?}");
        }
    }
}

#[test]
fn every_start_keeps_tight_hard_rules() {
    let mut problem = plain(23, 5, 2);
    problem.together = (0..9).map(|pair| vec![2 * pair, 2 * pair + 1]).collect();
    problem.apart = vec![vec![0, 2, 4, 6, 18], vec![1, 8, 10, 19, 20], vec![3, 9, 12, 18, 21]];
    for (seed, &start) in (0..40).zip(STARTS[..4].iter().cycle()) {
        let solved = solve(&problem, &Search { seed, ..search(start, Improve::None) }, &Control::default());
        assert_eq!(check(&problem, &solved.unwrap().plan), Ok(()));
    }
}

#[test]
fn the_number_of_threads_does_not_change_the_result() {
    // The first ends at the bound, in a race between runs; the second when the runs agree.
    let mut crowded = plain(22, 5, 1);
    crowded.met =
        (0..22).flat_map(|a| (a + 1..22).map(move |b| (a, b))).filter(|(a, b)| a % 3 == b % 3).collect();
    for problem in [plain(15, 5, 7), crowded] {
        let on = |threads| {
            solve_on(threads, &problem, &search(Start::Auto, Improve::Auto), &Control::default()).unwrap()
        };
        let (one, several) = (on(1), on(5));
        assert_eq!((one.plan, one.improvements), (several.plan, several.improvements));
    }
}

#[test]
fn plans_without_repeats_are_found() {
    for (groups, size, rounds) in [(5, 3, 7), (4, 4, 5), (8, 4, 9), (7, 7, 8), (9, 3, 13), (6, 4, 4)] {
        let solved = auto(&plain(groups * size, groups, rounds));
        assert_eq!((solved.penalty, solved.proven), (0.0, true), "{groups} groups of {size}");
    }
}

#[test]
fn contradictions_name_the_students() {
    let expect = |edit: fn(&mut Problem), kind, students: &[u32]| {
        let mut problem = plain(6, 2, 1);
        edit(&mut problem);
        let Err(Failure::Contradiction(found)) = run(&problem, Start::Auto, Improve::Auto) else {
            panic!("{kind:?}")
        };
        assert_eq!((found.kind, &found.students[..]), (kind, students));
    };
    expect(|p| (p.picks, p.apart) = (vec![(0, 3)], vec![vec![3, 0]]), TogetherAndApart, &[0, 3]);
    expect(
        |p| (p.together, p.fixed[0][1], p.fixed[0][2]) = (vec![vec![1, 2]], Some(0), Some(1)),
        TwoGroups,
        &[1, 2],
    );
    expect(
        |p| (p.leaders, p.fixed[0][1], p.fixed[0][2]) = (vec![1, 2], Some(0), Some(0)),
        ApartInOneGroup,
        &[1, 2],
    );
    expect(|p| p.together = vec![vec![0, 1, 2], vec![2, 5]], TooManyTogether, &[0, 1, 2, 5]);
    expect(|p| p.fixed[0][2..].fill(Some(1)), GroupOverfull, &[2, 3, 4, 5]);
    expect(|p| p.apart = vec![vec![0, 2, 4]], TooManyApart, &[0, 2, 4]);
    expect(|p| p.apart = vec![vec![0, 1], vec![1, 2], vec![2, 0]], NoArrangement, &[0, 1, 2]);
    expect(|p| p.together = vec![vec![0, 1], vec![2, 3], vec![4, 5]], NoArrangement, &[0, 1, 2, 3, 4, 5]);
    assert_eq!(check(&plain(4, 2, 1), &vec![vec![0, 0, 0, 1]]).unwrap_err().kind, UnevenSizes);
}

#[test]
fn conflicts_say_what_the_fixed_members_force() {
    let mut problem = plain(6, 2, 1);
    problem.picks = vec![(0, 1)];
    problem.met = vec![(0, 1), (3, 4)];
    problem.rules = vec![Rule { weight: 450.0, kind: RuleKind::Mix([0, 0, 1, 2, 1, 1].map(Some).to_vec()) }];
    let found = conflicts(&problem, &vec![vec![0, 0, 0, 1, 1, 1]]);
    let found: Vec<_> =
        found.iter().map(|found| (found.rule, &found.students[..], found.unavoidable)).collect();
    assert_eq!(
        found,
        [
            (Some(0), &[0, 1][..], true),
            (None, &[0, 1], true),
            (Some(0), &[4, 5], false),
            (None, &[3, 4], false)
        ]
    );
    assert_eq!(lower_bound(&problem), 1250.0);
}

#[test]
fn a_large_cohort_gets_a_head_count_bound() {
    let mut problem = plain(5000, 1000, 1);
    problem.rules =
        vec![Rule { weight: 275.0, kind: RuleKind::Cover((0..5000).map(|student| student < 900).collect()) }];
    let solved = auto(&problem);
    assert_eq!((lower_bound(&problem), solved.penalty, solved.proven), (27_500.0, 27_500.0, true));
}

#[test]
fn the_previous_plan_stays_unless_it_is_beaten_or_broken() {
    let mut problem = plain(6, 2, 1);
    problem.leaders = vec![0, 5];
    let previous = vec![vec![1, 0, 1, 0, 1, 0]];
    let again = |problem: &Problem| {
        let search = Search { previous: Some(previous.clone()), ..search(Start::Auto, Improve::Auto) };
        solve(problem, &search, &Control::default()).unwrap()
    };
    assert_eq!(again(&problem).plan, previous);
    problem.met = vec![(0, 2)];
    assert_eq!(again(&problem).penalty, 0.0);
    problem.fixed[0][2] = Some(0);
    assert_eq!(again(&problem).plan[0][2], 0);
}

#[test]
fn leaders_keep_their_numbers_in_every_round() {
    let mut problem = plain(12, 4, 3);
    problem.leaders = vec![7, 2, 9, 4];
    for round in auto(&problem).plan {
        assert_eq!([round[7], round[2], round[9], round[4]], [0, 1, 2, 3]);
    }
}

#[test]
fn no_time_still_gives_a_plan_and_a_cancel_gives_none() {
    let problem = plain(36, 6, 7);
    let reports = Arc::new(Mutex::new(Vec::new()));
    let heard = Arc::clone(&reports);
    let control = Control::watched_by(move |progress| heard.lock().unwrap().push(progress));
    for start in STARTS {
        let solved =
            solve(&problem, &Search { time_limit: Duration::ZERO, ..search(start, Improve::Auto) }, &control)
                .unwrap();
        assert!(solved.cut_short && !solved.proven);
        assert_eq!(reports.lock().unwrap().last(), Some(&Progress::Best(solved.penalty)));
    }
    control.cancel();
    assert_eq!(solve(&problem, &search(Start::Auto, Improve::Auto), &control), Err(Failure::Cancelled));
}

#[test]
fn two_crossing_families_of_full_apart_lists_are_arranged() {
    let mut problem = plain(200, 40, 1);
    let mut shuffled = problem.greedy_order.clone();
    Dice::new(1, 0).shuffle(&mut shuffled);
    problem.apart = problem.greedy_order.chunks(40).chain(shuffled.chunks(40)).map(<[u32]>::to_vec).collect();
    assert_eq!(check(&problem, &auto(&problem).plan), Ok(()));
}

#[test]
fn steps_by_hand_are_complete_and_agree_with_a_recount_and_the_check() {
    let shapes = [(7, 3, 1), (14, 3, 1), (17, 5, 3), (9, 3, 2), (4, 1, 2)].repeat(30);
    let mut verdicts = [0; 2];
    for (seed, (students, groups, rounds)) in (0..).zip(shapes) {
        let mut dice = Dice::new(seed, 0);
        let problem = random_problem(&mut dice, students, groups, rounds);
        let dealt = vec![(0..groups as u32).cycle().take(students).collect(); rounds];
        let mut plan = run(&problem, Start::Random, Improve::None).map_or(dealt, |solved| solved.plan);
        let (round, student) = (dice.below(rounds), dice.below(students));
        if seed % 4 == 0 {
            // This may break a hard rule, which a step can then mend.
            plan[dice.below(rounds)].swap(student, dice.below(students));
        }
        let found = steps(&problem, &plan, round, student as u32);
        let home = plan[round][student];
        let size = |group| plan[round].iter().filter(|&&other| other == group).count();
        let moves = (0..groups as u32).filter(|&group| size(group) < size(home)).count();
        assert_eq!(found.len(), students - size(home) + moves);
        assert!(found.is_sorted_by_key(|step| step.delta));
        for step in found {
            let mut after = plan.clone();
            after[round][student] = step.group;
            step.partner.into_iter().for_each(|partner| after[round][partner as usize] = home);
            assert_close(step.delta, penalty(&problem, &after) - penalty(&problem, &plan), seed);
            assert_eq!(step.allowed, check(&problem, &after).is_ok(), "seed {seed}");
            verdicts[usize::from(step.allowed)] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 100), "{verdicts:?}");
    assert_eq!(steps(&plain(4, 2, 1), &vec![vec![0, 0, 0, 1]], 0, 0), []);
    assert_eq!(steps(&plain(4, 2, 1), &vec![vec![0, 0, 1, 1]], 1, 0), []);
}

#[test]
fn only_several_rounds_can_be_too_large() {
    assert!(too_large(&plain(50_000, 2, 2)) && too_large(&plain(60_000, 60_000, 100)));
    assert!(!too_large(&plain(50_000, 2, 1)) && !too_large(&plain(50_000, 10_000, 12)));
    assert!(!too_large(&Problem { repeat_weight: 0.0, ..plain(50_000, 2, 2) }));
}
