//! The solver with plain numbers for students and groups, as the simulated cohorts call it.

use super::problem::{
    GroupIndex, LeaderPick, MemberIndex, NoPlan, PartitionProblem, RoundPlan, Rule, RuleData, SearchOptions,
};
use super::random::RandomStream;
use super::solve::find_plan;
use crate::base::control::Control;
use crate::base::index::TypedIndex;

pub type Dice = RandomStream;
pub type RuleKind = RuleData;
pub type Search = SearchOptions;

/// A `PartitionProblem`, field for field.
pub struct Problem {
    pub students: usize,
    pub groups: usize,
    pub rounds: usize,
    pub fixed: Vec<Vec<Option<u32>>>,
    pub leaders: Vec<u32>,
    pub picks: Vec<(u32, u32)>,
    pub together: Vec<Vec<u32>>,
    pub apart: Vec<Vec<u32>>,
    pub rules: Vec<Rule>,
    pub met: Vec<(u32, u32)>,
    pub repeat_weight: f64,
    pub greedy_order: Vec<u32>,
}

pub struct UntypedPlan {
    /// For each round, each student's group.
    pub plan: Vec<Vec<u32>>,
}

pub fn solve(problem: &Problem, options: &Search, control: &Control) -> Result<UntypedPlan, NoPlan> {
    let solved = find_plan(&typed(problem), options, control)?;
    let numbers = |round: &RoundPlan| round.iter().map(|group| u32::new(group.get())).collect();
    Ok(UntypedPlan { plan: solved.plan.iter().map(numbers).collect() })
}

fn typed(problem: &Problem) -> PartitionProblem {
    let member = |student: u32| MemberIndex::new(student.get());
    let members = |list: &Vec<u32>| list.iter().copied().map(member).collect();
    let group = |fixed: &Option<u32>| fixed.map(|group| GroupIndex::new(group.get()));
    let pick = |&(leader, student)| LeaderPick { leader: member(leader), student: member(student) };
    PartitionProblem {
        students: problem.students,
        groups: problem.groups,
        rounds: problem.rounds,
        fixed: problem.fixed.iter().map(|round| round.iter().map(group).collect()).collect(),
        leaders: members(&problem.leaders),
        picks: problem.picks.iter().map(pick).collect(),
        together: problem.together.iter().map(members).collect(),
        apart: problem.apart.iter().map(members).collect(),
        rules: problem.rules.iter().cloned().collect(),
        met: problem.met.iter().map(|&(a, b)| (member(a), member(b))).collect(),
        repeat_weight: problem.repeat_weight,
        greedy_order: members(&problem.greedy_order),
    }
}
