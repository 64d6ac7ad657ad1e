//! One past module of a made-up cohort, whose groups the real solver forms.

use std::time::Duration;

use super::student::CohortStudent;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::index::{StudentIndex, TypedIndex};
use crate::solver::partition::{Improve, Problem, Rule, RuleKind, Search, Start, solve};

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
        let problem = Problem {
            students: present.len(),
            groups: group_count,
            rounds: 1,
            fixed: vec![vec![None; present.len()]],
            leaders: Vec::new(),
            picks: Vec::new(),
            together: Vec::new(),
            apart: Vec::new(),
            rules: rules_for(present),
            met: met.iter().map(|(first, second)| (u32::new(first.get()), u32::new(second.get()))).collect(),
            repeat_weight: REPEAT_WEIGHT,
            greedy_order: u32::range(present.len()).collect(),
        };
        let search = Search {
            start: Start::Random,
            improve: Improve::Descent,
            seed,
            // The search ends on its count of steps. A time limit would make machines differ.
            time_limit: Duration::MAX,
            previous: None,
        };
        let solved = solve(&problem, &search, &Control::default())
            .map_err(|_| Error::input("the past modules could not be simulated. Try another seed."))?;

        let mut groups = vec![Vec::new(); group_count];
        for (student, group) in StudentIndex::range(present.len()).zip(&solved.plan[0]) {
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
        Rule { weight: MIX_WEIGHT, kind: RuleKind::Mix(nationalities) },
        Rule { weight: COVER_WEIGHT, kind: RuleKind::Cover(experienced) },
        Rule { weight: SPREAD_WEIGHT, kind: RuleKind::Spread { has: women, tolerance: 1.0 } },
    ]
}
