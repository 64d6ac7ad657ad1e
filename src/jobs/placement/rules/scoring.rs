//! What an assignment is worth to a student, and in which order the sums of that are minimised.

use std::collections::BTreeSet;

use super::input::PlacementInput;
use crate::base::error::{Error, Result};
use crate::base::index::{PlaceIndex, StudentIndex};
use crate::settings::Objective;

/// Each rank takes a cost level and a solve, and the table of costs grows with their square.
const MOST_RANK_LEVELS: usize = 2000;

/// What one assignment is worth to one student.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Valuation {
    pub is_placed: bool,
    /// Whether the student got something that they asked for, by the job's standard.
    pub is_satisfied: bool,
    pub rank: Option<u32>,
    /// Its part of the objective, in whole units. Lower is better.
    pub cost: i64,
}

impl Valuation {
    /// The rank, with an unranked assignment below every choice.
    pub fn rank_or_worst(&self) -> u32 {
        self.rank.unwrap_or(u32::MAX)
    }
}

/// A sum over all students, which the solver minimises before it looks at the next.
#[derive(Clone, Copy, PartialEq)]
pub enum CostLevel {
    Unmatched,
    Unsatisfied,
    OffList,
    OnRank(u32),
    NotOnRank(u32),
    /// The sum of `Valuation::cost`.
    Objective,
}

impl CostLevel {
    /// What one student adds to this sum.
    pub fn cost_of(self, valuation: &Valuation) -> i64 {
        match self {
            Self::Unmatched => i64::from(!valuation.is_placed),
            Self::Unsatisfied => i64::from(!valuation.is_satisfied),
            Self::OffList => i64::from(valuation.is_placed && valuation.rank.is_none()),
            Self::OnRank(rank) => i64::from(valuation.rank == Some(rank)),
            Self::NotOnRank(rank) => i64::from(valuation.rank != Some(rank)),
            Self::Objective => valuation.cost,
        }
    }
}

/// How a job tells a better result from a worse one.
pub trait Scoring: Send + Sync {
    /// `place` is `None` for an unmatched student, and `rank` for any place off their list.
    fn valuation(&self, student: StudentIndex, place: Option<PlaceIndex>, rank: Option<u32>) -> Valuation;

    /// How many units of cost make one point of the objective. It is negative if more points are better.
    fn units_per_point(&self) -> f64;

    /// The sums to minimise, the most important first. `CostLevel::Objective` is one of them.
    fn cost_levels(&self) -> Result<Vec<CostLevel>>;

    /// Whether the satisfied students are a figure of their own, beside those who are placed.
    fn counts_satisfied(&self) -> bool {
        false
    }

    /// The part of a cost that comes from the student's own wishes beyond the rank.
    fn cost_to_student(&self, _valuation: &Valuation) -> i64 {
        0
    }

    /// Such a student loses a tie for a seat to one who chose something.
    fn chose_nothing(&self, _student: StudentIndex) -> bool {
        false
    }

    /// How many points more it would cost to leave this student unmatched if their list were full.
    fn short_list_discount(&self, _student: StudentIndex) -> f64 {
        0.0
    }
}

/// The cost levels by which `objective` goes rank by rank. There are none for the plain total.
pub fn rank_levels(input: &PlacementInput, objective: Objective) -> Result<Vec<CostLevel>> {
    match objective {
        Objective::Total | Objective::MeritPlaced => Ok(Vec::new()),
        Objective::Greedy => Ok(ranks_in_use(input)?.into_iter().map(CostLevel::NotOnRank).collect()),
        Objective::Generous => {
            // The best rank needs no level, as it takes whoever is left.
            let worst_first = ranks_in_use(input)?.into_iter().skip(1).rev();
            let mut levels = vec![CostLevel::OffList];
            levels.extend(worst_first.map(CostLevel::OnRank));
            Ok(levels)
        }
    }
}

fn ranks_in_use(input: &PlacementInput) -> Result<BTreeSet<u32>> {
    let choices = input.students().flat_map(|student| input.choices(student));
    let ranks: BTreeSet<u32> = choices.map(|choice| choice.rank).collect();
    if ranks.len() > MOST_RANK_LEVELS {
        return Err(Error::input(format!(
            "solve.objective goes rank by rank, and this input has {} different ranks; the most is \
             {MOST_RANK_LEVELS}. Set solve.objective to total, or round the ratings.",
            ranks.len()
        )));
    }
    Ok(ranks)
}
