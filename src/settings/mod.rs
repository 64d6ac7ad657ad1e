//! Settings: their types, their layers, and the one table that describes them.

mod catalogue;
pub mod keys;
mod layer;
mod rule;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::time::Duration;

pub use catalogue::{CATALOGUE, Entry};
pub use layer::{Layer, quoted, value_text, weight};
pub use rule::{RuleKind, RuleSetting};
use serde::{Deserialize, Serialize};

use crate::solver::partition::{Improve, Start};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Job {
    Exchange,
    Projects,
    Groups,
}

impl Job {
    pub fn name(self) -> &'static str {
        match self {
            Self::Exchange => "exchange",
            Self::Projects => "projects",
            Self::Groups => "groups",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Objective {
    #[default]
    Total,
    Generous,
    Greedy,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Method {
    #[default]
    Optimal,
    FirstCome,
    Merit,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Matrix {
    Ranks,
    Ratings,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

/// Built from `Layer::resolve` alone: the defaults stand in the catalogue, not in `Default`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Settings {
    pub solve: Solve,
    pub exchange: Exchange,
    pub projects: Projects,
    pub groups: Groups,
    pub reading: Reading,
    /// Action name → the keys that replace its own.
    pub keys: BTreeMap<String, Vec<String>>,
    /// Every setting that has a value, as TOML.
    pub written: BTreeMap<String, String>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Solve {
    pub objective: Objective,
    pub method: Method,
    pub seed: u64,
    pub time_limit: Duration,
    pub auto: bool,
    pub move_cost: f64,
    pub freeze: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Exchange {
    pub rank_costs: Option<Vec<f64>>,
    pub priority_factor: f64,
    pub priority_types: Vec<String>,
    pub unmatched_cost: f64,
    pub place_short_lists: bool,
    pub full_year_in_both: bool,
    pub drop_closed: bool,
    pub min_choices: usize,
    pub max_priority_choices: usize,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Projects {
    pub top_choices: Option<usize>,
    pub top_categories: usize,
    pub choice_points: Option<Vec<f64>>,
    pub category_points: Option<Vec<f64>>,
    pub satisfy_first: bool,
    pub off_list: bool,
    pub widen: bool,
    pub min_satisfied: Option<usize>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Groups {
    pub size: Option<usize>,
    pub count: Option<usize>,
    pub leaders: Option<bool>,
    pub max_picks: usize,
    pub together: Vec<Vec<String>>,
    pub apart: Vec<Vec<String>>,
    pub repeat_weight: f64,
    pub rules: Option<Vec<RuleSetting>>,
    pub residential: bool,
    pub same_kind_history: bool,
    pub rounds: usize,
    pub start: Start,
    pub improve: Improve,
}

/// The settings that change how files are read.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Reading {
    pub encoding: Option<String>,
    pub date_order: Option<DateOrder>,
    pub matrix: Option<Matrix>,
    /// Study field → faculty.
    pub faculties: BTreeMap<String, String>,
    /// Role → headers, or header → role.
    pub columns: BTreeMap<String, Vec<String>>,
}
