//! The settings as the program reads them: checked, and each in a field of its own type.
//!
//! The catalogue says what each setting means and which field it fills.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::correction::Correction;
use super::given::{Checked, GivenValue};
use super::keys::ReboundKeys;
use super::merit_key::MeritKey;
use super::reply::Reply;
use super::requirement::RequirementSetting;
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
    pub merit: MeritSettings,
    pub exchange: ExchangeSettings,
    pub projects: ProjectsSettings,
    pub groups: GroupsSettings,
    pub rounds: RoundsSettings,
    pub export: ExportSettings,
    pub app: AppSettings,
    pub reading: Reading,
    pub keys: ReboundKeys,
    /// The name of every setting that has a value, with that value as TOML.
    pub written: BTreeMap<String, String>,
    /// The names of those that the user has changed for this input. Each should have an effect on it.
    pub given: BTreeSet<String>,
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
        settings.solve.objective = self.solve.objective_in_force();
        settings.app = AppSettings::default();
        settings.keys.clear();
        settings.written.clear();
        settings.given.clear();
        settings
    }
}

/// The section `[app]`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct AppSettings {
    pub mouse: bool,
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

impl SolveSettings {
    /// The objective, where it has an effect.
    pub fn objective_in_force(&self) -> Objective {
        if self.method == Method::Optimal { self.objective } else { Objective::Total }
    }

    /// Whether merit or rankings have a say in who goes where.
    pub fn heeds_standing(&self) -> bool {
        self.method == Method::Stable || self.needing_merit().is_some()
    }

    /// The setting that cannot do without merit, if there is one, as "solve.method is merit".
    pub fn needing_merit(&self) -> Option<&'static str> {
        match (self.method, self.objective) {
            (Method::Merit, _) => Some("solve.method is merit"),
            (Method::Optimal, Objective::MeritPlaced) => Some("solve.objective is merit-placed"),
            _ => None,
        }
    }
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
    /// The most students placed, and of those the best by merit. Then as `Total`.
    MeritPlaced,
}

/// How a placement is made.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Method {
    #[default]
    Optimal,
    /// Each student in turn, in file order.
    FirstCome,
    /// Each student in turn, in the merit order.
    Merit,
    /// Deferred acceptance, in which places keep those who stand best with them.
    Stable,
}

/// The section `[merit]`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct MeritSettings {
    /// If it is empty, the order is the Merit column, highest first.
    pub order: Vec<MeritKey>,
    /// Whether a place admits only the students who are in its ranking.
    pub refuses_unranked: bool,
    /// Whether, of two with equal merit, the one who ranked a place higher stands better there.
    pub ties_by_choice: bool,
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
    /// How many of an agreement's months one semester uses.
    pub semester_months: usize,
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
    /// Whether a place may stay empty instead of meeting its minimum.
    pub places_may_close: bool,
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
    /// The size below which no group should be.
    pub min_size: Option<usize>,
    /// The size of each group. It is empty if sizes are even.
    pub sizes: Vec<usize>,
    /// The column whose value the members of a group share.
    pub within: Option<String>,
    /// Whether leaders and their picks count.
    pub leaders: Option<bool>,
    pub max_picks: usize,
    /// Lists of the IDs of students who share a group.
    pub together: Vec<Vec<String>>,
    /// Lists of the IDs of students of whom no two share a group.
    pub apart: Vec<Vec<String>>,
    /// The penalty for each pair that has shared a group before.
    pub repeat_weight: f64,
    /// Whether that penalty is multiplied by the times that the pair has met.
    pub repeats_rise: bool,
    pub rules: Option<Vec<RuleSetting>>,
    /// Whether the round being planned is a residential week, and not a module.
    pub residential: bool,
    /// Whether only the past rounds of that same kind count.
    pub same_kind_history: bool,
    pub rounds: usize,
    pub start: Start,
    pub improve: Improve,
    /// Multiplies the steps of the search.
    pub effort: f64,
}

/// The section `[rounds]`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct RoundsSettings {
    /// What it counts as if a student who was told a place says nothing.
    pub silence: Reply,
}

/// The section `[export]`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ExportSettings {
    /// What a workbook is headed with.
    pub title: Option<String>,
    /// The further columns that partners and supervisors get.
    pub partner_columns: Vec<String>,
    /// The header of the students' own addresses.
    pub email_column: Option<String>,
    /// The path of the office's own text for letters.
    pub template: Option<String>,
    /// The short name of the course in Moodle. Users know it as `groups.course`.
    pub course: Option<String>,
}

/// The settings that change how files are read. What is unset here is told from the files.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Reading {
    /// The code page of text files that are not Unicode.
    pub encoding: Option<String>,
    pub date_order: Option<DateOrder>,
    pub job: Option<Job>,
    pub matrix: Option<Matrix>,
    /// The words that stand for ratings, best first. The last one is no wish.
    pub scale: Option<Vec<String>>,
    /// Whether a list in a cell is ticked boxes, and no ranking.
    pub ticked: Option<bool>,
    /// The seats of a place for which the files give none.
    pub seats: Option<DefaultSeats>,
    pub repeated_ids: Option<RepeatedIds>,
    /// Whether an agreement's total is for the year, and not for each semester.
    pub total_is_per_year: bool,
    /// The headers that `merit.order` names. Its weights are not here, so that changing one reads nothing again.
    pub merit_columns: BTreeSet<String>,
    pub requirements: Vec<RequirementSetting>,
    /// What each table is, by the name of its file or sheet.
    pub tables: BTreeMap<String, TableUse>,
    /// Where each table has its header.
    pub header_rows: BTreeMap<String, HeaderPosition>,
    /// The faculty of each study field.
    pub faculties: BTreeMap<String, String>,
    /// The user's corrections of roles: a role with its headers, or a header with its role.
    pub columns: BTreeMap<String, Vec<String>>,
    /// The keys of `columns`, `tables` and `header_rows` that serve all inputs, and so need not fit this one.
    pub standing: BTreeSet<String>,
    /// The files that are no part of the input even if they lie in its folder, as canonical paths.
    pub left_out: Vec<PathBuf>,
    pub corrections: Vec<Correction>,
    /// Whether the input keeps its tables as the files have them, for their cells to be corrected.
    pub keeps_tables: bool,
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

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DefaultSeats {
    Each(u32),
    /// Just enough for all students, with the same number at every place.
    Even,
}

impl DefaultSeats {
    pub(super) fn read(given: GivenValue) -> Checked<Self> {
        if given.text()?.eq_ignore_ascii_case("even") {
            return Ok(Self::Even);
        }
        let seats = given.whole_number(0, 1_000_000).map_err(|wanted| format!("even, or {wanted}"))?;
        Ok(Self::Each(seats as u32))
    }
}

/// What to do with rows that have one ID but differ, where no timestamp says which is later.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RepeatedIds {
    First,
    Last,
    /// Each row is a student of its own.
    Separate,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum HeaderPosition {
    /// From 1.
    Row(usize),
    None,
    /// Down the first column: the table's rows and columns are swapped before it is read.
    Left,
}

impl HeaderPosition {
    pub(super) fn read(given: GivenValue) -> Checked<Self> {
        let by_word = given.one_of(&[("none", Self::None), ("left", Self::Left)]);
        by_word
            .or_else(|_| given.whole_number(1, 1_000_000).map(Self::Row))
            .map_err(|wanted| format!("none, left, or {wanted}"))
    }
}

/// What the user says that a table is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TableUse {
    Students,
    Places,
    Projects,
    Agreements,
    Faculties,
    History,
    Rankings,
    Skip,
}

impl TableUse {
    /// Each use with the word that `[tables]` takes for it.
    pub const WORDS: [(&str, Self); 8] = [
        ("students", Self::Students),
        ("places", Self::Places),
        ("projects", Self::Projects),
        ("agreements", Self::Agreements),
        ("faculties", Self::Faculties),
        ("history", Self::History),
        ("rankings", Self::Rankings),
        ("skip", Self::Skip),
    ];

    pub fn name(self) -> &'static str {
        Self::WORDS.iter().find(|(_, known)| *known == self).map_or("", |(word, _)| word)
    }
}
