//! What each choice costs, and what it costs to be left out.

use crate::base::error::{Error, Result};
use crate::base::index::{IndexVec, PlaceIndex};
use crate::base::text::compact;
use crate::input::Exchange;
use crate::settings;

/// Weights have two decimals, and a cost is the product of two.
pub const UNIT: f64 = 10_000.0;

/// All weights are in hundredths.
pub struct Tariff {
    ranks: Vec<i64>,
    factor: i64,
    unmatched: i64,
    place_short_lists: bool,
    full_list: usize,
    /// For each agreement.
    pub has_priority: IndexVec<PlaceIndex, bool>,
}

fn hundredths(weight: f64) -> i64 {
    (weight * 100.0).round() as i64
}

impl Tariff {
    pub fn new(tables: &Exchange, settings: &settings::Exchange) -> Result<Self> {
        let full_list = tables.places.choices.full_list as usize;
        let ranks: Vec<i64> = match &settings.rank_costs {
            Some(costs) if costs.len() < full_list => {
                return Err(Error::input(format!(
                    "exchange.rank_costs has {} costs, but a full list has {full_list} choices. Give a \
                     cost for each.",
                    costs.len()
                )));
            }
            Some(costs) => costs.iter().copied().map(hundredths).collect(),
            None => (1..=full_list as i64).map(|rank| rank * 100).collect(),
        };
        let types: Vec<String> = settings.priority_types.iter().map(|kind| compact(kind)).collect();
        Ok(Self {
            ranks,
            factor: hundredths(settings.priority_factor),
            unmatched: hundredths(settings.unmatched_cost),
            place_short_lists: settings.place_short_lists,
            full_list,
            has_priority: tables
                .agreements
                .iter()
                .map(|agreement| types.contains(&compact(&agreement.kind)))
                .collect(),
        })
    }

    pub fn choice(&self, place: PlaceIndex, rank: u32) -> i64 {
        let cost = self.ranks.get(rank as usize - 1).or(self.ranks.last()).copied().unwrap_or_default();
        cost * if self.has_priority[place] { 100 } else { self.factor }
    }

    /// A short list is charged the next rank, as if it ended in a choice that always has room.
    pub fn unmatched(&self, listed: usize) -> i64 {
        let is_short = listed < self.full_list && !self.place_short_lists;
        self.factor * if is_short { self.ranks[listed] } else { self.unmatched }
    }
}
