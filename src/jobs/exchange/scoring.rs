//! What each choice costs, and what it costs to leave a student unmatched.
//!
//! Choice k costs `rank_costs[k]` at an agreement of a priority type, and G times that at any other, where G
//! is the priority factor. An unmatched student costs G times `unmatched_cost`. If their list is short, they
//! may cost G times the next rank instead, so that a short list cannot force a place.

use std::sync::Arc;

use crate::base::error::{Error, Result};
use crate::base::index::{IndexVec, PlaceIndex, StudentIndex};
use crate::base::text::compact;
use crate::input::Exchange;
use crate::jobs::placement::{CostLevel, PlacementInput, Scoring, Valuation, rank_levels};
use crate::settings::{Objective, Settings};

/// Weights have two decimals, so they are held in hundredths.
const WEIGHT_OF_ONE: i64 = 100;
/// A cost is the product of two weights.
const UNITS_PER_POINT: f64 = (WEIGHT_OF_ONE * WEIGHT_OF_ONE) as f64;

/// All weights are in hundredths.
pub struct ExchangeScoring {
    input: Arc<PlacementInput>,
    objective: Objective,
    /// At least one for each choice of a full list.
    rank_costs: Vec<i64>,
    priority_factor: i64,
    unmatched_cost: i64,
    /// Whether leaving a student unmatched costs the same however short their list is.
    places_short_lists: bool,
    full_list: usize,
    has_priority: IndexVec<PlaceIndex, bool>,
}

impl ExchangeScoring {
    pub fn new(tables: &Exchange, input: &Arc<PlacementInput>, settings: &Settings) -> Result<Self> {
        let weights = &settings.exchange;
        let full_list = tables.places.choices.full_list as usize;
        let last_choices = input.students().filter_map(|student| input.second_list(student)?.last());
        let longest_second_list = last_choices.map(|choice| choice.rank as usize).max().unwrap_or(0);
        let priority_types: Vec<String> = weights.priority_types.iter().map(|name| compact(name)).collect();
        let agreements = tables.agreements.iter();
        Ok(Self {
            input: Arc::clone(input),
            objective: settings.solve.objective,
            rank_costs: rank_costs(weights.rank_costs.as_deref(), full_list.max(longest_second_list))?,
            priority_factor: hundredths(weights.priority_factor),
            unmatched_cost: hundredths(weights.unmatched_cost),
            places_short_lists: weights.place_short_lists,
            full_list,
            has_priority: agreements
                .map(|agreement| priority_types.contains(&compact(&agreement.kind)))
                .collect(),
        })
    }

    /// Whether a choice is a known agreement of a priority type.
    pub fn has_priority(&self, place: PlaceIndex) -> bool {
        self.has_priority.get(place) == Some(&true)
    }

    fn cost_of_choice(&self, place: PlaceIndex, rank: u32) -> i64 {
        let rank_cost = self.rank_costs.get(rank as usize - 1).or(self.rank_costs.last());
        let factor = if self.has_priority[place] { WEIGHT_OF_ONE } else { self.priority_factor };
        factor * rank_cost.copied().unwrap_or_default()
    }

    /// A short list is charged its next rank, as if it ended in a choice that always has room.
    fn cost_of_unmatched(&self, list_length: usize) -> i64 {
        let is_charged_next_rank = list_length < self.full_list && !self.places_short_lists;
        let cost = if is_charged_next_rank { self.rank_costs[list_length] } else { self.unmatched_cost };
        self.priority_factor * cost
    }
}

impl Scoring for ExchangeScoring {
    fn valuation(&self, student: StudentIndex, place: Option<PlaceIndex>, rank: Option<u32>) -> Valuation {
        let cost = match (place, rank) {
            (Some(place), Some(rank)) => self.cost_of_choice(place, rank),
            (Some(_), None) => 0,
            (None, _) => self.cost_of_unmatched(self.input.choices(student).len()),
        };
        Valuation { is_placed: place.is_some(), is_satisfied: place.is_some(), rank, cost }
    }

    fn units_per_point(&self) -> f64 {
        UNITS_PER_POINT
    }

    fn cost_levels(&self) -> Result<Vec<CostLevel>> {
        if matches!(self.objective, Objective::Total | Objective::MeritPlaced) {
            return Ok(vec![CostLevel::Objective, CostLevel::Unmatched]);
        }
        let mut levels = vec![CostLevel::Unmatched];
        levels.extend(rank_levels(&self.input, self.objective)?);
        levels.push(CostLevel::Objective);
        Ok(levels)
    }

    fn short_list_discount(&self, student: StudentIndex) -> f64 {
        let own_cost = self.cost_of_unmatched(self.input.choices(student).len());
        (self.cost_of_unmatched(self.full_list) - own_cost) as f64 / UNITS_PER_POINT
    }
}

fn hundredths(weight: f64) -> i64 {
    (weight * WEIGHT_OF_ONE as f64).round() as i64
}

/// The user's costs, or else 1, 2, 3 and so on.
fn rank_costs(own_costs: Option<&[f64]>, full_list: usize) -> Result<Vec<i64>> {
    match own_costs {
        None => Ok((1..).take(full_list).map(|rank| rank * WEIGHT_OF_ONE).collect()),
        Some(costs) if costs.len() >= full_list => Ok(costs.iter().copied().map(hundredths).collect()),
        Some(costs) => Err(Error::input(format!(
            "exchange.rank_costs has {} costs, but a full list has {full_list} choices. Give a cost for each.",
            costs.len()
        ))),
    }
}
