//! One past module of a made-up cohort, whose groups the real solver forms.

use std::time::Duration;

use super::student::CohortStudent;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::index::{StudentIndex, TypedIndex};
use crate::solver::partition::{
    Improve, MemberIndex, PartitionProblem, RoundIndex, Rule, RuleData, SearchOptions, Start, find_plan,
};

const MIX_WEIGHT: f64 = 450.0;
const COVER_WEIGHT: f64 = 275.0;
const SPREAD_WEIGHT: f64 = 47.0;
const REPEAT_WEIGHT: f64 = 350.0;
/// Every group should have a student who has done this many modules.
const MODULES_FOR_EXPERIENCE: usize = 3;

/// Two students who have shared a group, the earlier in the input first.
pub type PairMet = (StudentIndex, StudentIndex);

pub struct PastModule {
    /// The members of each group, in the order of the input.
    pub groups: Vec<Vec<StudentIndex>>,
}

impl PastModule {
    /// Divides the students who are `present`, who are the first ones of the cohort.
    pub fn form(present: &[CohortStudent], group_count: usize, met: &[PairMet], seed: u64) -> Result<Self> {
        let member = |student: StudentIndex| MemberIndex::new(student.get());
        let problem = PartitionProblem {
            rules: rules_for(present).into(),
            met: met.iter().map(|&(first, second)| (member(first), member(second))).collect(),
            repeat_weight: REPEAT_WEIGHT,
            ..PartitionProblem::new(present.len(), group_count, 1)
        };
        let options = SearchOptions {
            start: Start::Random,
            improve: Improve::Descent,
            seed,
            // The search ends on its count of steps. A time limit would make machines differ.
            time_limit: Duration::MAX,
            effort: 1.0,
            previous: None,
        };
        let solved = find_plan(&problem, &options, &Control::default())
            .map_err(|_| Error::input("the past modules could not be simulated. Try another seed."))?;

        let mut groups = vec![Vec::new(); group_count];
        for (student, group) in StudentIndex::range(present.len()).zip(&solved.plan[RoundIndex::FIRST]) {
            groups[group.get()].push(student);
        }
        Ok(Self { groups })
    }
}

/// Every pair that has shared a group in these modules, sorted and each once.
pub fn pairs_met(modules: &[PastModule]) -> Vec<PairMet> {
    let mut pairs = Vec::new();
    for members in modules.iter().flat_map(|module| &module.groups) {
        for (position, &first) in members.iter().enumerate() {
            pairs.extend(members[position + 1..].iter().map(|&second| (first, second)));
        }
    }
    pairs.sort_unstable();
    pairs.dedup();
    pairs
}

fn rules_for(students: &[CohortStudent]) -> Vec<Rule> {
    let nationalities = students.iter().map(|student| Some(student.nationality as u32)).collect();
    let experienced = students.iter().map(|student| student.modules_done >= MODULES_FOR_EXPERIENCE).collect();
    let women = students.iter().map(|student| student.is_woman).collect();
    vec![
        Rule { weight: MIX_WEIGHT, kind: RuleData::Mix(nationalities) },
        Rule { weight: COVER_WEIGHT, kind: RuleData::Cover(experienced) },
        Rule { weight: SPREAD_WEIGHT, kind: RuleData::Spread { has: women, tolerance: 1.0 } },
    ]
}
