//! The penalty of a plan, counted from scratch in plain arithmetic, with no code from the deltas.

use std::collections::BTreeMap;

use super::problem::standard_scores;
use super::ties::bonds;
use super::{Conflict, Plan, Problem, RuleKind};

/// A group mean this close to the cohort's, in standard deviations, differs by rounding only.
const ROUNDING: f64 = 1e-10;

/// Every penalised item of a plan, by round, then group.
pub fn conflicts(problem: &Problem, plan: &Plan) -> Vec<Conflict> {
    let bonds: Vec<_> = (0..plan.len()).map(|round| bonds(problem, round)).collect();
    let mut found = rule_conflicts(problem, plan, &bonds);
    each_repeat(problem, plan, |round, a, b| {
        let bonded = |round: usize| bonds[round][a as usize] == bonds[round][b as usize];
        found.push(Conflict {
            round,
            group: plan[round][a as usize],
            rule: None,
            students: vec![a, b],
            penalty: problem.repeat_weight,
            unavoidable: bonded(round)
                && ((0..round).any(bonded) || problem.met.binary_search(&(a, b)).is_ok()),
        });
    });
    found.sort_by_key(|conflict| (conflict.round, conflict.group));
    found
}

/// The sum of `conflicts`. It does not list the repeats, which can be quadratic in number.
pub fn penalty(problem: &Problem, plan: &Plan) -> f64 {
    let bonds: Vec<_> = (0..plan.len()).map(|round| bonds(problem, round)).collect();
    let mut repeats = 0_u64;
    each_repeat(problem, plan, |_, _, _| repeats += 1);
    let rules = rule_conflicts(problem, plan, &bonds);
    rules.iter().fold(repeats as f64 * problem.repeat_weight, |sum, conflict| sum + conflict.penalty)
}

fn members_by_group(problem: &Problem, group_of: &[u32]) -> Vec<Vec<u32>> {
    let mut members = vec![Vec::new(); problem.groups];
    for (student, &group) in (0..).zip(group_of) {
        members[group as usize].push(student);
    }
    members
}

fn each_repeat(problem: &Problem, plan: &Plan, mut visit: impl FnMut(usize, u32, u32)) {
    if problem.repeat_weight == 0.0 {
        return;
    }
    let shared = |round: usize, a: u32, b: u32| plan[round][a as usize] == plan[round][b as usize];
    for (round, group_of) in plan.iter().enumerate() {
        let planned_before = |a, b| (0..round).any(|earlier| shared(earlier, a, b));
        for &(a, b) in &problem.met {
            if shared(round, a, b) && !planned_before(a, b) {
                visit(round, a, b);
            }
        }
        if round == 0 {
            continue;
        }
        for members in members_by_group(problem, group_of) {
            for (index, &a) in members.iter().enumerate() {
                for &b in members[index + 1..].iter().filter(|&&b| planned_before(a, b)) {
                    visit(round, a, b);
                }
            }
        }
    }
}

/// One group, and how much of it the hard rules decide.
struct Team<'a> {
    members: &'a [u32],
    bond_of: &'a [u32],
    /// Nobody can leave and nobody can join.
    closed: bool,
}

struct Item {
    students: Vec<u32>,
    amount: f64,
    forced: bool,
}

impl Team<'_> {
    fn holders(&self, has: &[bool]) -> Vec<u32> {
        self.members.iter().copied().filter(|&student| has[student as usize]).collect()
    }

    fn by_value(&self, values: &[Option<u32>]) -> BTreeMap<u32, Vec<u32>> {
        let mut by_value = BTreeMap::<_, Vec<_>>::new();
        for &student in self.members {
            if let Some(value) = values[student as usize] {
                by_value.entry(value).or_default().push(student);
            }
        }
        by_value
    }

    fn as_a_whole(&self, amount: f64) -> Item {
        Item { students: self.members.to_vec(), amount, forced: self.closed }
    }

    fn mix(&self, values: &[Option<u32>]) -> Vec<Item> {
        let item = |students: Vec<u32>| Item {
            amount: (students.len() - 1) as f64,
            forced: one_bond(self.bond_of, &students),
            students,
        };
        self.by_value(values).into_values().map(item).collect()
    }

    fn cluster(&self, values: &[Option<u32>]) -> Item {
        let distinct = self.by_value(values).len();
        let bond_and_value =
            |&student: &u32| Some((self.bond_of[student as usize], values[student as usize]?));
        let mut bonded: Vec<_> = self.members.iter().filter_map(bond_and_value).collect();
        bonded.sort_unstable();
        bonded.dedup();
        let forced = bonded.chunk_by(|a, b| a.0 == b.0).any(|bond| bond.len() == distinct);
        Item { forced, ..self.as_a_whole(distinct.saturating_sub(1) as f64) }
    }

    fn spread(&self, has: &[bool], tolerance: f64, total: usize, groups: usize) -> Item {
        let students = self.holders(has);
        let distance = (students.len() * groups).abs_diff(total) as f64 / groups as f64;
        let forced = self.closed || (students.len() * groups > total && one_bond(self.bond_of, &students));
        Item { students, amount: if distance > tolerance { distance } else { 0.0 }, forced }
    }

    fn not_alone(&self, has: &[bool]) -> Item {
        let students = self.holders(has);
        Item { amount: f64::from(students.len() == 1), students, forced: self.closed }
    }

    fn balance(&self, scores: &[Option<f64>]) -> Item {
        let known: Vec<_> = self.members.iter().filter_map(|&student| scores[student as usize]).collect();
        let distance = known.iter().sum::<f64>().abs() / known.len().max(1) as f64;
        self.as_a_whole(if distance > ROUNDING { distance } else { 0.0 })
    }
}

fn one_bond(bond_of: &[u32], students: &[u32]) -> bool {
    students.windows(2).all(|two| bond_of[two[0] as usize] == bond_of[two[1] as usize])
}

fn teams<'a>(problem: &Problem, round: usize, members: &'a [Vec<u32>], bond_of: &'a [u32]) -> Vec<Team<'a>> {
    let largest = problem.students.div_ceil(problem.groups);
    let full = |members: &[u32]| members.len() == largest && one_bond(bond_of, members);
    let anchored = |members: &[u32]| {
        one_bond(bond_of, members)
            && members.iter().any(|&student| problem.fixed[round][student as usize].is_some())
    };
    let sizes_decided =
        members.iter().all(|members| members.len() < largest || full(members) || anchored(members));
    let team = |members: &'a Vec<u32>| Team {
        members,
        bond_of,
        closed: full(members) || (sizes_decided && one_bond(bond_of, members)),
    };
    members.iter().map(team).collect()
}

fn rule_conflicts(problem: &Problem, plan: &Plan, bonds: &[Vec<u32>]) -> Vec<Conflict> {
    let mut found = Vec::new();
    for (round, group_of) in plan.iter().enumerate() {
        let members = members_by_group(problem, group_of);
        let teams = teams(problem, round, &members, &bonds[round]);
        for (index, rule) in problem.rules.iter().enumerate().filter(|(_, rule)| rule.weight > 0.0) {
            let items: Vec<Vec<Item>> = match &rule.kind {
                RuleKind::Mix(values) => teams.iter().map(|team| team.mix(values)).collect(),
                RuleKind::Cluster(values) => teams.iter().map(|team| vec![team.cluster(values)]).collect(),
                RuleKind::Spread { has, tolerance } => {
                    let total = has.iter().filter(|&&has| has).count();
                    teams
                        .iter()
                        .map(|team| vec![team.spread(has, *tolerance, total, problem.groups)])
                        .collect()
                }
                RuleKind::Cover(has) => teams
                    .iter()
                    .map(|team| vec![team.as_a_whole(team.holders(has).is_empty().into())])
                    .collect(),
                RuleKind::NotAlone(has) => teams.iter().map(|team| vec![team.not_alone(has)]).collect(),
                RuleKind::Balance(values) => {
                    let scores = standard_scores(values);
                    teams.iter().map(|team| vec![team.balance(&scores)]).collect()
                }
            };
            for (group, items) in (0..).zip(items) {
                found.extend(items.into_iter().filter(|item| item.amount > 0.0).map(|item| Conflict {
                    round,
                    group,
                    rule: Some(index),
                    students: item.students,
                    penalty: rule.weight * item.amount,
                    unavoidable: item.forced,
                }));
            }
        }
    }
    found
}
