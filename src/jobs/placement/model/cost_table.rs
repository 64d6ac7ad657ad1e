//! The distinct cost vectors of a model.
//!
//! A vector starts with whether the student leaves a frozen place, if there is a freeze. If merit decides who
//! goes, two levels say that. The job's own cost levels follow. Last comes a tie-break against the students who chose nothing, if there are any.

use foldhash::HashMap;

use crate::base::error::Result;
use crate::base::index::IndexVec;
use crate::jobs::placement::rules::{CostLevel, PlacementRules, Valuation};
use crate::jobs::request::Request;
use crate::settings::Objective;
use crate::solver::assignment::CostIndex;

/// All that the cost of an option depends on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct CostFacts {
    pub valuation: Valuation,
    pub leaves_published_place: bool,
    pub chose_nothing: bool,
    /// What leaving this student unmatched loses in merit, where that counts. Otherwise it is 0.
    pub lost_merit: u32,
}

/// Where the sums that have a meaning of their own stand in a cost vector.
#[derive(Clone, Copy)]
pub struct CostLayout {
    /// The number of students who leave a frozen place, if there is a freeze.
    pub unfrozen: Option<usize>,
    /// The merit of those left unmatched, if merit decides who goes. The number of them is the level before.
    pub lost_merit: Option<usize>,
    pub objective: usize,
    /// How many cost levels there are. The tie-break is not one of them.
    pub level_count: usize,
}

pub struct CostTable {
    pub layout: CostLayout,
    job_levels: Vec<CostLevel>,
    /// What leaving a published place adds to the objective, in units of cost.
    move_cost: i64,
    has_tie_break: bool,
    indexes: HashMap<CostFacts, CostIndex>,
    vectors: IndexVec<CostIndex, Vec<i64>>,
    ranks: IndexVec<CostIndex, Option<u32>>,
}

impl CostTable {
    pub fn new(rules: &PlacementRules, request: &Request) -> Result<Self> {
        let settings = &request.settings.solve;
        let is_frozen = settings.freeze && request.edits.published().is_some() && !request.is_later_round();
        let job_levels = rules.scoring.cost_levels()?;

        let goes_by_merit = settings.objective_in_force() == Objective::MeritPlaced;
        let lost_merit = goes_by_merit.then_some(usize::from(is_frozen) + 1);
        let first_of_job = lost_merit.map_or(usize::from(is_frozen), |level| level + 1);
        let objective = job_levels.iter().position(|&level| level == CostLevel::Objective);
        let layout = CostLayout {
            unfrozen: is_frozen.then_some(0),
            lost_merit,
            objective: first_of_job + objective.unwrap_or_default(),
            level_count: first_of_job + job_levels.len(),
        };

        Ok(Self {
            layout,
            job_levels,
            move_cost: (settings.move_cost * rules.scoring.units_per_point().abs()).round() as i64,
            has_tie_break: rules.input.students().any(|student| rules.scoring.chose_nothing(student)),
            indexes: HashMap::default(),
            vectors: IndexVec::new(),
            ranks: IndexVec::new(),
        })
    }

    pub fn find_or_add(&mut self, facts: CostFacts) -> CostIndex {
        if let Some(&known) = self.indexes.get(&facts) {
            return known;
        }
        let vector = self.vector_for(facts);
        let index = self.vectors.push_and_get_key(vector);
        self.ranks.push(facts.valuation.rank);
        self.indexes.insert(facts, index);
        index
    }

    fn vector_for(&self, facts: CostFacts) -> Vec<i64> {
        let moves = i64::from(facts.leaves_published_place);
        let mut vector = Vec::with_capacity(self.layout.level_count + 1);
        if self.layout.unfrozen.is_some() {
            vector.push(moves);
        }
        if self.layout.lost_merit.is_some() {
            vector.extend([CostLevel::Unmatched.cost_of(&facts.valuation), facts.lost_merit.into()]);
        }

        vector.extend(self.job_levels.iter().map(|level| level.cost_of(&facts.valuation)));
        vector[self.layout.objective] += moves * self.move_cost;

        if self.has_tie_break {
            vector.push(i64::from(!facts.valuation.is_placed && !facts.chose_nothing));
        }
        vector
    }

    /// The vectors, and the rank that each stands for.
    pub fn finish(self) -> (IndexVec<CostIndex, Vec<i64>>, IndexVec<CostIndex, Option<u32>>) {
        (self.vectors, self.ranks)
    }
}
