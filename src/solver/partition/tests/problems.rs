//! Problems for the tests, and short ways to write and solve them.

use std::time::Duration;

use crate::base::control::Control;
use crate::base::index::TypedIndex;
use crate::solver::partition::problem::{
    GroupIndex, Improve, LeaderPick, MemberIndex, MemberPair, NoPlan, PartitionProblem, PartnerWish,
    PerMember, Plan, RoundIndex, Rule, RuleData, SearchOptions, SolvedPlan, Start,
};
use crate::solver::partition::random::RandomStream;
use crate::solver::partition::solve::find_plan;

/// The ILP is last, so that a test can leave it out.
pub const STARTS: [Start; 5] = [Start::Auto, Start::Random, Start::Greedy, Start::Matching, Start::Ilp];
pub const KINDS_OF_RULE: usize = 13;

/// A problem in which only repeats are penalised.
pub fn plain(students: usize, groups: usize, rounds: usize) -> PartitionProblem {
    PartitionProblem { repeat_weight: 350.0, ..PartitionProblem::new(students, groups, rounds) }
}

pub fn indices<I: TypedIndex>(positions: &[usize]) -> Vec<I> {
    positions.iter().copied().map(I::new).collect()
}

pub fn lists(lists: &[&[usize]]) -> Vec<Vec<MemberIndex>> {
    lists.iter().map(|list| indices(list)).collect()
}

pub fn pair(a: usize, b: usize) -> MemberPair {
    (MemberIndex::new(a), MemberIndex::new(b))
}

pub fn pick(leader: usize, student: usize) -> LeaderPick {
    LeaderPick { leader: MemberIndex::new(leader), student: MemberIndex::new(student) }
}

/// A plan of one round, from each student's group.
pub fn one_round(groups: &[usize]) -> Plan {
    vec![indices(groups).into()].into()
}

/// Fixes a student to a group in the first round.
pub fn fix(problem: &mut PartitionProblem, student: usize, group: usize) {
    problem.fixed[RoundIndex::FIRST][MemberIndex::new(student)] = Some(GroupIndex::new(group));
}

/// Every pair of students, sorted.
pub fn all_pairs(students: usize) -> impl Iterator<Item = MemberPair> {
    (0..students).flat_map(move |a| (a + 1..students).map(move |b| pair(a, b)))
}

/// `kind` counts round through the kinds of rule.
pub fn random_rule(random: &mut RandomStream, students: usize, kind: usize) -> Rule {
    let distinct = random.pick(&[1, 3, 3, students]);
    let values: PerMember<Option<u32>> =
        (0..students).map(|_| (random.below(5) > 0).then(|| random.index(distinct))).collect();
    let has = (0..students).map(|_| random.below(3) == 0).collect();
    let blank = random.pick(&[None, Some(0.7)]);
    let numbers = values.iter().map(|value| value.map(|value| f64::from(value) * 0.1).or(blank)).collect();
    let named = MemberIndex::range(students)
        .map(|student| random_others(random, students, student))
        .collect::<PerMember<_>>();
    let kind = match kind % KINDS_OF_RULE {
        0 => RuleData::Mix(values),
        1 => RuleData::Cluster(values),
        2 => RuleData::Spread { has, tolerance: random.pick(&[0.0, 0.5, 1.0]) },
        3 => RuleData::Cover(has),
        4 => RuleData::NotAlone(has),
        5 => RuleData::Balance(numbers),
        6 => RuleData::Count { has, min: random.below(3), max: random.pick(&[2, 3, usize::MAX]) },
        7 => RuleData::NoneAlone(values),
        8 => RuleData::Share(values),
        9 => RuleData::Similar(numbers),
        10 => {
            let wish = |named: Vec<_>| PartnerWish { needed: named.len().min(random.pick(&[1, 2])), named };
            RuleData::With(named.into_iter().map(wish).collect())
        }
        11 => RuleData::Avoid(named),
        _ => {
            let free = (0..students).map(|_| vec![random.below(16) as u64, random.below(4) as u64]).collect();
            RuleData::Overlap { free, at_least: random.pick(&[1, 3]) }
        }
    };
    Rule { weight: random.pick(&[0.0, 12.34, 47.0, 275.0, 450.0]), kind }
}

/// Up to three others, ascending.
fn random_others(random: &mut RandomStream, students: usize, student: MemberIndex) -> Vec<MemberIndex> {
    let mut others: Vec<MemberIndex> = (0..random.below(4)).map(|_| random.index(students)).collect();
    others.retain(|&other| other != student);
    others.sort_unstable();
    others.dedup();
    others
}

/// Sizes of at least 1 that add up to the students.
fn random_sizes(random: &mut RandomStream, students: usize, groups: usize) -> Vec<usize> {
    let mut sizes = vec![1; groups];
    for _ in groups..students {
        sizes[random.below(groups)] += 1;
    }
    sizes
}

fn random_students(random: &mut RandomStream, students: usize, count: usize) -> Vec<MemberIndex> {
    let mut all: Vec<_> = MemberIndex::range(students).collect();
    random.shuffle(&mut all);
    all.truncate(count);
    all
}

/// Its hard rules may contradict each other.
pub fn random_problem(
    random: &mut RandomStream,
    students: usize,
    groups: usize,
    rounds: usize,
) -> PartitionProblem {
    let mut problem = plain(students, groups, rounds);
    let first_kind = random.below(KINDS_OF_RULE);
    for kind in 0..=random.below(6) {
        problem.rules.push(random_rule(random, students, first_kind + kind));
    }
    let rarity = random.pick(&[2, 4, students]);
    problem.met = all_pairs(students).filter(|_| random.below(rarity) == 0).collect();

    if random.below(3) == 0 {
        problem.repeats_rise = true;
        problem.met = problem.met.iter().flat_map(|&pair| vec![pair; 1 + random.below(3)]).collect();
    }
    if random.below(4) == 0 {
        problem.listed_sizes = random_sizes(random, students, groups);
    }
    let leaders = random.below(groups + 1);
    problem.leaders = random_students(random, students, leaders);
    let picked = random_students(random, students, 1)[0];
    if let Some(&leader) = problem.leaders.first()
        && random.below(3) == 0
    {
        problem.picks.push(LeaderPick { leader, student: picked });
    }

    for _ in 0..random.below(2 + students / 8) {
        problem.together.push(random_students(random, students, 2));
    }
    for _ in 0..random.below(3) {
        problem.apart.push(random_students(random, students, groups.min(3)));
    }
    for _ in 0..random.below(3) {
        let group = random.index(groups);
        let round: RoundIndex = random.index(rounds);
        let student: MemberIndex = random.index(students);
        problem.fixed[round][student] = Some(group);
    }
    problem
}

/// A random problem that is small enough for brute force.
pub fn tiny_problem(seed: u64) -> PartitionProblem {
    const SHAPES: [(usize, usize, usize); 9] =
        [(1, 1, 1), (3, 1, 2), (3, 3, 2), (4, 2, 3), (5, 2, 2), (6, 3, 1), (7, 3, 1), (8, 2, 1), (5, 4, 1)];
    let mut random = RandomStream::new(seed, 0);
    let (students, groups, rounds) = random.pick(&SHAPES);
    random_problem(&mut random, students, groups, rounds)
}

pub fn options(start: Start, improve: Improve) -> SearchOptions {
    SearchOptions {
        start,
        improve,
        seed: 1,
        time_limit: Duration::from_secs(600),
        effort: 1.0,
        previous: None,
    }
}

pub fn solve_by(problem: &PartitionProblem, start: Start, improve: Improve) -> Result<SolvedPlan, NoPlan> {
    find_plan(problem, &options(start, improve), &Control::default())
}

pub fn solve_by_default(problem: &PartitionProblem) -> SolvedPlan {
    solve_by(problem, Start::Auto, Improve::Auto).unwrap()
}

#[track_caller]
pub fn assert_close(a: f64, b: f64, seed: u64) {
    assert!((a - b).abs() < 1e-4, "{a} is not {b}, with seed {seed}");
}
