//! Prices on the parties, which give a lower bound and lead to good plans.
//!
//! This is a Lagrangian relaxation of "each party takes exactly one column". Each party offers its price to
//! whoever takes it, and each supervisor then chooses alone. The sum of the prices and of those choices is a
//! lower bound, whatever the prices are. A party that nobody takes raises its price, and one that several take
//! lowers it.
//!
//! Prices alone seldom make all agree. So a column that was often chosen of late gets a bonus, which grows until
//! each party is taken exactly once. That is a plan close to the bound. Then the bonus falls, and the next one forms.

use super::levels::{Blend, OpenColumns};
use super::parties::{ColumnIndex, Destination, Parties, RowIndex};
use super::plan::Plan;
use super::supervisor_choice::SupervisorChoices;
use crate::base::index::{IndexVec, TypedIndex};
use crate::base::lottery;
use crate::solver::assignment::problem::UNMATCHED;

/// Prices are whole numbers, in which one unit of cost is this much.
const ONE: i64 = 4096;
/// The price of a party that has one column only. It outweighs every cost.
const FORCING_PRICE: i64 = 1 << 42;
const HIGHEST_BONUS: i64 = FORCING_PRICE >> 8;
/// Prices have settled when they move by no more than this.
const FINEST_MOVE: i64 = ONE / 400;
/// What is left of the bonus after all have agreed, in tenths.
const BONUS_KEPT: i64 = 3;

/// How the supervisors' choices fit together.
#[derive(Clone, Copy, PartialEq)]
pub enum Round {
    /// Each party is taken exactly once.
    Agreed,
    Disputed,
    /// Some supervisor cannot meet their minimums at any prices.
    Impossible,
}

pub struct Pricing<'a> {
    parties: &'a Parties<'a>,
    open: &'a OpenColumns,
    costs: IndexVec<ColumnIndex, i64>,
    prices: IndexVec<RowIndex, i64>,
    choices: SupervisorChoices<'a>,
    /// The cost of each column in the last round, after prices and bonus.
    net_costs: IndexVec<ColumnIndex, i64>,
    /// How often each column was chosen of late, from 0 to `ONE`.
    habits: IndexVec<ColumnIndex, i64>,
    /// What a student's column that is always chosen gets off its cost.
    bonus: i64,
    /// How far a price moves in one round.
    price_move: i64,
    /// How many times faster than usual the moves shrink and the bonus grows. It is above 1 if steps are scarce.
    pace: i64,
    /// The best lower bound so far, times `ONE`.
    bound: i128,
    /// The value of the relaxation in the last round.
    last_value: i128,
    /// The rounds since all last agreed.
    disputed_rounds: i64,
    random: u64,
}

impl<'a> Pricing<'a> {
    pub fn new(parties: &'a Parties<'a>, open: &'a OpenColumns, blend: &Blend) -> Self {
        let costs: IndexVec<ColumnIndex, i64> = blend.costs.iter().map(|cost| cost * ONE).collect();
        let per_student =
            costs.iter().zip(&parties.columns).map(|(cost, column)| cost / i64::from(column.size));
        let starting_price = |row: RowIndex| {
            let is_forced = !parties.is_hub(row) && parties.columns_of(row).len() == 1;
            if is_forced { FORCING_PRICE } else { 0 }
        };
        Self {
            parties,
            open,
            price_move: (per_student.max().unwrap_or(0) / 16).max(ONE / 4),
            prices: RowIndex::range(parties.row_count()).map(starting_price).collect(),
            choices: SupervisorChoices::new(parties, open),
            net_costs: costs.clone(),
            habits: vec![0; costs.len()].into(),
            costs,
            bonus: 0,
            pace: 1,
            bound: 0,
            last_value: 0,
            disputed_rounds: 0,
            random: parties.model.seed,
        }
    }

    pub fn steps(&self) -> u64 {
        self.choices.steps
    }

    /// Hurries, if `rounds` are too few for the usual pace.
    pub fn expect_rounds(&mut self, rounds: u64) {
        self.pace = (2500 / rounds.max(1)).clamp(1, 32) as i64;
    }

    /// No result has a lower blended cost.
    pub fn bound(&self) -> i128 {
        (self.bound + i128::from(ONE) - 1) / i128::from(ONE)
    }

    pub fn has_settled(&self) -> bool {
        self.price_move <= FINEST_MOVE
    }

    /// One round without a bonus, which may raise the bound. Each moves the prices less than the one before.
    pub fn raise_bound(&mut self) -> Round {
        let Some(value) = self.choose() else { return Round::Impossible };
        // Where seats are scarce, all prices must climb a long way together, so moves stay large while they gain.
        let shrinking = if value > self.last_value { 8 * self.pace - 7 } else { 8 * self.pace };
        self.price_move -= self.price_move * shrinking / 512 + i64::from(value <= self.last_value);
        self.last_value = value;
        self.bound = self.bound.max(value);
        self.move_prices(self.price_move.max(1))
    }

    /// One round with a bonus, on the way to a plan.
    pub fn seek_agreement(&mut self) -> Round {
        self.choices.keeps_teams_whole = true;
        if self.choose().is_none() {
            return Round::Impossible;
        }
        let round = self.move_prices(ONE / 20 + self.bonus / 25);
        if round == Round::Agreed {
            self.bonus = self.bonus * BONUS_KEPT / 10;
            self.disputed_rounds = 0;
        } else {
            // The longer it takes, the more likely the dispute is on a level with a large weight.
            self.disputed_rounds += 1;
            let growth = ONE / 1000 + self.bonus / 800 * (1 + self.disputed_rounds / 1000).min(8);
            self.bonus = (self.bonus + growth * self.pace).min(HIGHEST_BONUS);
        }
        round
    }

    /// Makes these columns a little cheaper than their equals. Any bound from then on is not valid.
    pub fn prefer(&mut self, is_preferred: impl Fn(ColumnIndex) -> bool) {
        for (_, cost) in self.costs.iter_mut_enumerated().filter(|&(column, _)| is_preferred(column)) {
            *cost -= ONE / 8;
        }
    }

    /// The plan of the last round. A team that several took goes to the cheapest, and one that nobody took to
    /// a place that runs, if the teams there leave room.
    pub fn plan(&self) -> Plan {
        let mut plan = Plan { copies: self.choices.copies.clone(), ..Plan::empty(self.parties) };
        let mut has_choice: IndexVec<RowIndex, bool> = vec![false; self.parties.row_count()].into();
        let mut chosen = self.choices.chosen.clone();
        chosen.sort_by_key(|&column| std::cmp::Reverse(self.costs[column]));
        for column in chosen.into_iter().map(|column| self.parties.columns[column]) {
            has_choice[column.row] = true;
            if let Some(slot) = plan.team_slots.get_mut(&column.row) {
                *slot = column.place().unwrap_or(UNMATCHED);
            }
        }

        let teams: Vec<RowIndex> =
            self.parties.teams().map(|(team, _)| team).filter(|&team| !has_choice[team]).collect();
        plan.place_teams(self.parties, &teams, |column| self.costs[column]);
        plan
    }

    /// Lets everyone choose at the present prices, and returns the value of the relaxation.
    fn choose(&mut self) -> Option<i128> {
        let parties = self.parties;
        self.choices.chosen.clear();
        self.choices.steps += 3 * parties.columns.len() as u64;
        let mut value: i128 = 0;
        for row in RowIndex::range(parties.row_count()) {
            // Staying unmatched and entering a hub need no supervisor, so the party chooses the best of them itself.
            let mut own_choice = (0, None);
            for index in parties.columns_of(row).filter(|&index| self.open[index]) {
                let column = &parties.columns[index];
                let bonus = self.bonus * self.habits[index] / ONE * i64::from(column.size);
                let mut cost = self.costs[index] - self.prices[row] - bonus;
                if let Destination::Hub(hub) = column.destination {
                    cost += self.prices[hub];
                }
                self.net_costs[index] = cost;
                if column.place().is_none() && cost < own_choice.0 {
                    own_choice = (cost, Some(index));
                }
            }
            self.choices.chosen.extend(own_choice.1);
            value +=
                i128::from(own_choice.0) + if parties.is_hub(row) { 0 } else { i128::from(self.prices[row]) };
        }

        for supervisor in &parties.supervisors {
            value += i128::from(self.choices.choose(supervisor, &self.net_costs)?);
        }
        Some(value)
    }

    /// Moves the price of each row that is not settled exactly, by about `distance`, and updates the habits.
    fn move_prices(&mut self, distance: i64) -> Round {
        let parties = self.parties;
        let mut lacking: IndexVec<RowIndex, i64> =
            RowIndex::range(parties.row_count()).map(|row| i64::from(!parties.is_hub(row))).collect();
        self.habits.iter_mut().for_each(|habit| *habit -= (*habit + 7) / 8);
        for &index in &self.choices.chosen {
            self.habits[index] += ONE / 8;
            lacking[parties.columns[index].row] -= 1;
            if let Destination::Hub(hub) = parties.columns[index].destination {
                lacking[hub] += 1;
            }
        }

        let mut round = Round::Agreed;
        for (row, &lack) in lacking.iter_enumerated().filter(|&(_, &lack)| lack != 0) {
            // A random factor from a half to one and a half keeps equal parties from moving in step.
            self.random = lottery::mix(self.random);
            let eighths = 4 + (self.random % 9) as i64;
            let size = parties.members.get(row).map_or(1, Vec::len) as i64;
            let price = self.prices[row] + lack.clamp(-2, 2) * (distance * eighths * (size + 1) / 16).max(1);
            self.prices[row] = price.clamp(-FORCING_PRICE, FORCING_PRICE);
            round = Round::Disputed;
        }
        round
    }
}
