//! The settings as the program reads them: checked, and each in a field of its own type.
//!
//! The catalogue says what each setting means and which field it fills.

use std::collections::BTreeMap;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::keys::ReboundKeys;
use super::rule::RuleSetting;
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

/// Every setting. Get one from `Layer::resolve`: the defaults stand in the catalogue, not in `Default`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Settings {
    pub solve: SolveSettings,
    pub exchange: ExchangeSettings,
    pub projects: ProjectsSettings,
    pub groups: GroupsSettings,
    pub reading: Reading,
    pub keys: ReboundKeys,
    /// The name of every setting that has a value, with that value as TOML.
    pub written: BTreeMap<String, String>,
}

impl Settings {
    /// Whether the two give the same result, however they were written.
    pub fn solves_like(&self, other: &Self) -> bool {
        self.affecting_the_result() == other.affecting_the_result()
    }

    /// A copy in which all that cannot change a result is blank.
    fn affecting_the_result(&self) -> Self {
        let mut settings = self.clone();
        settings.solve.auto = false;
        settings.keys.clear();
        settings.written.clear();
        settings
    }
}

/// The section `[solve]`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SolveSettings {
    pub objective: Objective,
    pub method: Method,
    pub seed: u64,
    pub time_limit: Duration,
    /// Whether the app solves again after every edit.
    pub auto: bool,
    /// What it costs to move a student from the place in the published result.
    pub move_cost: f64,
    /// Whether students keep their published places wherever the caps and pins allow it.
    pub freeze: bool,
}

/// What a placement optimises.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Objective {
    /// The best sum over all students.
    #[default]
    Total,
    /// The fewest students at the worst rank, then at the next worst, and so on.
    Generous,
    /// The most students at the first rank, then at the second, and so on.
    Greedy,
}

/// How a placement is made: optimally, or by one of the baselines.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Method {
    #[default]
    Optimal,
    FirstCome,
    Merit,
}

/// The section `[exchange]`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ExchangeSettings {
    /// What each choice costs, first to last. Unset, a choice costs its rank.
    pub rank_costs: Option<Vec<f64>>,
    /// An agreement without priority costs this many times what one with priority does.
    pub priority_factor: f64,
    /// The agreement types that have priority.
    pub priority_types: Vec<String>,
    pub unmatched_cost: f64,
    /// Whether leaving a student with a short list unmatched costs as much as with a full list.
    pub place_short_lists: bool,
    /// Whether a full-year student takes a seat in both semesters, and not only in the first.
    pub full_year_in_both: bool,
    /// Whether the later choices move up when a choice is closed.
    pub drop_closed: bool,
    pub min_choices: usize,
    pub max_priority_choices: usize,
}

/// The section `[projects]`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ProjectsSettings {
    /// How many of a student's choices earn points. Unset, all of them do.
    pub top_choices: Option<usize>,
    /// How many of a student's categories earn points.
    pub top_categories: usize,
    pub choice_points: Option<Vec<f64>>,
    pub category_points: Option<Vec<f64>>,
    /// Whether the number of satisfied students counts before the score.
    pub satisfy_first: bool,
    /// Whether a student may be given a place that they did not ask for.
    pub off_list: bool,
    /// Whether `top_choices` and `top_categories` are raised until `min_satisfied` students are satisfied.
    pub widen: bool,
    /// Unset, it is all students.
    pub min_satisfied: Option<usize>,
}

/// The section `[groups]`. What is unset here is worked out from the input and the kind of round.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct GroupsSettings {
    /// The size of the largest group.
    pub size: Option<usize>,
    /// The number of groups.
    pub count: Option<usize>,
    /// Whether leaders and their picks count.
    pub leaders: Option<bool>,
    pub max_picks: usize,
    /// Lists of the IDs of students who share a group.
    pub together: Vec<Vec<String>>,
    /// Lists of the IDs of students of whom no two share a group.
    pub apart: Vec<Vec<String>>,
    /// The penalty for each pair that has shared a group before.
    pub repeat_weight: f64,
    pub rules: Option<Vec<RuleSetting>>,
    /// Whether the round being planned is a residential week, and not a module.
    pub residential: bool,
    /// Whether only the past rounds of that same kind count.
    pub same_kind_history: bool,
    pub rounds: usize,
    pub start: Start,
    pub improve: Improve,
}

/// The settings that change how files are read. What is unset here is told from the files.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Reading {
    /// The code page of text files that are not Unicode.
    pub encoding: Option<String>,
    pub date_order: Option<DateOrder>,
    pub matrix: Option<Matrix>,
    /// The faculty of each study field.
    pub faculties: BTreeMap<String, String>,
    /// The user's corrections of roles: a role with its headers, or a header with its role.
    pub columns: BTreeMap<String, Vec<String>>,
}

/// How to read a date such as 01/02/2027.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

/// What the cells hold in a table with a column for each place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Matrix {
    /// 1 is best.
    Ranks,
    /// The highest is best.
    Ratings,
}
