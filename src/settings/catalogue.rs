//! Every setting, once. Validation, the app's form and `config.example.toml` all read this table.

use std::time::Duration;

use toml::Value;

use super::rule::RuleSetting;
use super::{DateOrder, Matrix, Method, Objective, Settings};
use crate::solver::partition::{Improve, Start};

/// An error is what the value should have been.
pub type Checked<T> = Result<T, String>;

pub struct Entry {
    pub name: &'static str,
    /// As TOML. For a setting that is unset by default, an example.
    pub default: &'static str,
    /// What it means to leave it out, if it has no default value.
    pub unset: Option<&'static str>,
    /// The words that it takes, if it is a choice.
    pub words: &'static [&'static str],
    pub help: &'static str,
    pub apply: fn(&mut Settings, Given) -> Checked<()>,
}

#[derive(Clone, Copy)]
pub struct Given<'a> {
    pub value: &'a Value,
    pub words: &'static [&'static str],
}

impl Given<'_> {
    /// `meanings` are in the order of the entry's words.
    pub fn word<T: Copy>(self, meanings: &[T]) -> Checked<T> {
        let text = crate::base::text::compact(
            &self.value.as_str().map_or_else(|| self.value.to_string(), str::to_owned),
        );
        let found =
            self.words.iter().zip(meanings).find(|(word, _)| crate::base::text::compact(word) == text);
        found.map(|(_, &meaning)| meaning).ok_or_else(|| format!("one of {}", self.words.join(", ")))
    }

    fn flag(self) -> Checked<bool> {
        self.word(&[true, false])
    }

    pub fn number(self) -> Option<f64> {
        match self.value {
            Value::Integer(whole) => Some(*whole as f64),
            Value::Float(number) => Some(*number),
            Value::String(text) => text.trim().replace(',', ".").parse().ok(),
            _ => None,
        }
    }

    pub fn weight(self, least: f64, most: f64) -> Checked<f64> {
        let two_decimals = |number: &f64| ((number * 100.0).round() - number * 100.0).abs() < 1e-6;
        // In "1,000" the comma may group thousands.
        let grouped = self
            .value
            .as_str()
            .is_some_and(|text| text.rsplit_once(',').is_some_and(|(_, end)| end.len() > 2));
        let number =
            self.number().filter(|number| (least..=most).contains(number) && !grouped).filter(two_decimals);
        number.ok_or_else(|| format!("a number from {least} to {most}, with at most two decimals"))
    }

    fn whole(self, least: usize, most: usize) -> Checked<usize> {
        let number = self.weight(least as f64, most as f64).ok().filter(|number| number.fract() == 0.0);
        number.map(|number| number as usize).ok_or_else(|| format!("a whole number from {least} to {most}"))
    }

    pub fn text(self) -> Checked<String> {
        match self.value {
            Value::String(text) => Ok(text.trim().to_owned()),
            Value::Array(_) | Value::Table(_) => Err("a text".into()),
            other => Ok(other.to_string()),
        }
    }

    /// A single value counts as a list of one.
    pub fn list<T>(self, item: impl Fn(Given) -> Checked<T>) -> Checked<Vec<T>> {
        let values = self.value.as_array().map_or(std::slice::from_ref(self.value), Vec::as_slice);
        let items = values.iter().map(|value| item(Given { value, ..self }));
        items.collect::<Checked<_>>().map_err(|each| format!("a list in [ ], each item {each}"))
    }

    fn weights(self, most: f64) -> Checked<Option<Vec<f64>>> {
        self.list(|item| item.weight(0.0, most)).map(Some)
    }

    fn student_lists(self) -> Checked<Vec<Vec<String>>> {
        let names = |list: Given| list.list(|name| name.text());
        match self.value.as_array() {
            Some(lists) if lists.iter().all(Value::is_array) => self.list(names),
            Some(_) => Ok(vec![names(self)?]),
            None => Err("lists of students, such as [[\"S1\", \"S2\"]]".into()),
        }
    }
}

const FLAG: &[&str] = &["true", "false"];

macro_rules! entry {
    ($name:literal = $default:literal $(unset $unset:literal)? $(of $words:expr)?, $help:literal,
     $($field:ident).+ = |$given:ident| $value:expr) => {
        Entry {
            name: $name,
            default: $default,
            unset: [$(Some($unset),)? None][0],
            words: [$($words as &[&str],)? &[]][0],
            help: $help,
            apply: |settings, $given| {
                settings.$($field).+ = $value;
                Ok(())
            },
        }
    };
}

pub const CATALOGUE: &[Entry] = &[
    entry!(
        "exchange.priority_factor" = "1",
        "G: other agreements cost this many times what a priority one does",
        exchange.priority_factor = |v| v.weight(0.01, 1e3)?
    ),
    entry!("exchange.rank_costs" = "[1, 2, 3, 4, 5, 6]" unset "1, 2, 3, ...", "What each choice costs, first to last",
        exchange.rank_costs = |v| v.weights(1e6)?),
    entry!(
        "exchange.unmatched_cost" = "1000",
        "What it costs to leave a student with a full list unmatched",
        exchange.unmatched_cost = |v| v.weight(0.0, 1e6)?
    ),
    entry!("exchange.short_lists" = "\"next-rank\"" of &["next-rank", "place"],
        "next-rank: a short list cannot force a place. place: it counts as a full list",
        exchange.place_short_lists = |v| v.word(&[false, true])?),
    entry!("exchange.full_year" = "\"first\"" of &["first", "both"], "The semesters in which a full-year student takes a seat",
        exchange.full_year_in_both = |v| v.word(&[false, true])?),
    entry!("exchange.closed_choices" = "\"count\"" of &["count", "drop"],
        "Whether a choice that the student cannot get keeps its rank in their list",
        exchange.drop_closed = |v| v.word(&[false, true])?),
    entry!(
        "exchange.priority_types" = "[\"Exchange-I\"]",
        "The agreement types that have priority",
        exchange.priority_types = |v| v.list(|item| item.text())?
    ),
    entry!(
        "exchange.min_choices" = "3",
        "A shorter list gets a finding",
        exchange.min_choices = |v| v.whole(0, 20_000)?
    ),
    entry!(
        "exchange.max_priority_choices" = "3",
        "A list with more priority choices gets a finding",
        exchange.max_priority_choices = |v| v.whole(0, 20_000)?
    ),
    entry!("projects.top_choices" = "4" unset "the longest list", "nt: how many of a student's choices earn points",
        projects.top_choices = |v| Some(v.whole(0, 20_000)?)),
    entry!(
        "projects.top_categories" = "2",
        "nc: how many of a student's categories earn points",
        projects.top_categories = |v| v.whole(0, 1_000)?
    ),
    entry!("projects.choice_points" = "[4, 3, 2, 1]" unset "nt, nt - 1, ...", "Points for each choice, first to last",
        projects.choice_points = |v| v.weights(1e5)?),
    entry!("projects.category_points" = "[2, 1]" unset "nc, nc - 1, ...", "Points for each category, first to last",
        projects.category_points = |v| v.weights(1e4)?),
    entry!("projects.satisfy_first" = "true" of FLAG, "Satisfy as many students as possible before raising the score",
        projects.satisfy_first = |v| v.flag()?),
    entry!("projects.off_list" = "true" of FLAG, "Place a student even where they asked for nothing",
        projects.off_list = |v| v.flag()?),
    entry!("projects.widen" = "false" of FLAG, "Raise nt and nc until enough students are satisfied",
        projects.widen = |v| v.flag()?),
    entry!("projects.min_satisfied" = "50" unset "all", "How many satisfied students are enough when widening",
        projects.min_satisfied = |v| if v.text()? == "all" { None } else { Some(v.whole(0, 1_000_000)?) }),
    entry!("projects.matrix" = "\"ranks\"" unset "told from the cells" of &["ranks", "ratings"],
        "What a table with a column per place holds: ranks (1 is best) or ratings (high is best)",
        reading.matrix = |v| Some(v.word(&[Matrix::Ranks, Matrix::Ratings])?)),
    entry!("groups.size" = "5" unset "5, or 6 in a residential week", "The largest group",
        groups.size = |v| Some(v.whole(1, 1_000_000)?)),
    entry!("groups.count" = "12" unset "from the size and the leaders", "The number of groups",
        groups.count = |v| Some(v.whole(1, 1_000_000)?)),
    entry!(
        "groups.repeat_weight" = "350",
        "The penalty for each pair that has shared a group before",
        groups.repeat_weight = |v| v.weight(0.0, 1e6)?
    ),
    entry!("groups.kind" = "\"module\"" of &["module", "residential"], "The kind of round being planned",
        groups.residential = |v| v.word(&[false, true])?),
    entry!("groups.history" = "\"all\"" of &["all", "same-kind"], "Which past rounds count",
        groups.same_kind_history = |v| v.word(&[false, true])?),
    entry!("groups.rounds" = "1", "How many rounds to plan together", groups.rounds = |v| v.whole(1, 100)?),
    entry!("groups.leaders" = "true" unset "in modules only" of FLAG, "Whether leaders and their picks count",
        groups.leaders = |v| Some(v.flag()?)),
    entry!(
        "groups.max_picks" = "2",
        "A leader with more picks gets a finding",
        groups.max_picks = |v| v.whole(0, 1_000_000)?
    ),
    entry!(
        "groups.together" = "[]",
        "Lists of students who share a group, such as [[\"S1\", \"S2\"]]; in the app, S1, S2 will do",
        groups.together = |v| v.student_lists()?
    ),
    entry!(
        "groups.apart" = "[]",
        "Lists of students of whom no two share a group",
        groups.apart = |v| v.student_lists()?
    ),
    entry!("groups.start" = "\"auto\"" of &["auto", "random", "greedy", "matching", "ilp"], "How the first grouping is made",
        groups.start = |v| v.word(&[Start::Auto, Start::Random, Start::Greedy, Start::Matching, Start::Ilp])?),
    entry!("groups.improve" = "\"auto\"" of &["auto", "none", "descent", "tabu", "tabu-worst", "annealing", "matching"],
        "How it is then improved",
        groups.improve = |v| v.word(&[Improve::Auto, Improve::None, Improve::Descent, Improve::Tabu, Improve::TabuWorst,
            Improve::Annealing, Improve::Matching])?),
    entry!("groups.rule" = "[{ kind = \"mix\", column = \"Nationality\", weight = 450 }]"
        unset "mix Nationality, cover Modules done, spread Gender", "The penalties; also written as [[groups.rule]] tables",
        groups.rules = |v| Some(RuleSetting::list(v)?)),
    entry!("solve.objective" = "\"total\"" of &["total", "generous", "greedy"],
        "total: best in sum. generous: fewest bad ranks. greedy: most first choices",
        solve.objective = |v| v.word(&[Objective::Total, Objective::Generous, Objective::Greedy])?),
    entry!("solve.method" = "\"optimal\"" of &["optimal", "first-come", "merit"], "The optimum, or a baseline to compare it with",
        solve.method = |v| v.word(&[Method::Optimal, Method::FirstCome, Method::Merit])?),
    entry!(
        "solve.move_cost" = "0",
        "After publishing: what it costs to move a student who was given a place",
        solve.move_cost = |v| v.weight(0.0, 1e5)?
    ),
    entry!("solve.freeze" = "false" of FLAG, "After publishing: move nobody who was given a place, unless a cap or pin forces it",
        solve.freeze = |v| v.flag()?),
    entry!(
        "solve.seed" = "1",
        "The lottery that settles ties",
        solve.seed = |v| match v.value.as_integer() {
            Some(seed @ 0..) => seed as u64,
            _ => v.whole(0, 1 << 40).map_err(|_| "a whole number, 0 or more")? as u64,
        }
    ),
    entry!(
        "solve.time_limit" = "10",
        "Seconds after which a search stops and gives its best result",
        solve.time_limit = |v| Duration::from_secs_f64(
            v.number()
                .filter(|seconds| (0.0..=86_400.0).contains(seconds))
                .ok_or("seconds, from 0 to 86400")?
        )
    ),
    entry!("solve.auto" = "false" of FLAG, "In the app, re-solve after every edit", solve.auto = |v| v.flag()?),
    entry!("input.encoding" = "\"windows-1252\"" unset "told from the bytes", "The code page of text files that are not Unicode",
        reading.encoding = |v| Some(v.text().ok().filter(|label| crate::input::formats::is_encoding(label))
            .ok_or("the name of a code page, such as windows-1252")?)),
    entry!("input.date_order" = "\"day-first\"" unset "told from the dates" of &["day-first", "month-first"],
        "How to read a timestamp such as 01/02/2027",
        reading.date_order = |v| Some(v.word(&[DateOrder::DayFirst, DateOrder::MonthFirst])?)),
];
