//! One rule of the groups job, as the user writes it in `groups.rule`.

use toml::{Table, Value};

use super::entry::{Entry, read_entries, written_entries};
use super::given::{Checked, GivenValue, MAX_WEIGHT};
use crate::base::text::number;

/// The keys that the TOML table of a rule may have.
const RULE_KEYS: [&str; 11] = [
    "kind",
    "column",
    "columns",
    "weight",
    "value",
    "values",
    "at_least",
    "tolerance",
    "min",
    "max",
    "cells",
];
const DEFAULT_TOLERANCE: f64 = 1.0;
/// The limit on the numbers of students or of time slots that a rule names.
const MOST_COUNTED: usize = 10_000;

/// What a rule asks of the groups. [`RuleKind::help`] says it in words.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RuleKind {
    Share,
    Mix,
    Spread,
    Cover,
    Count,
    Balance,
    Similar,
    NotAlone,
    Cluster,
    With,
    Avoid,
    Overlap,
}

impl RuleKind {
    pub const ALL: [Self; 12] = [
        Self::Mix,
        Self::Spread,
        Self::Cover,
        Self::Balance,
        Self::NotAlone,
        Self::Cluster,
        Self::Share,
        Self::Count,
        Self::Similar,
        Self::With,
        Self::Avoid,
        Self::Overlap,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Share => "share",
            Self::Mix => "mix",
            Self::Spread => "spread",
            Self::Cover => "cover",
            Self::Count => "count",
            Self::Balance => "balance",
            Self::Similar => "similar",
            Self::NotAlone => "not-alone",
            Self::Cluster => "cluster",
            Self::With => "with",
            Self::Avoid => "avoid",
            Self::Overlap => "overlap",
        }
    }

    pub fn help(self) -> &'static str {
        match self {
            Self::Share => "every group has its fair share of each value",
            Self::Mix => "no two in a group have the same value",
            Self::Spread => "those with one value are shared out evenly",
            Self::Cover => "every group has someone with a value",
            Self::Count => "every group has so many with a value",
            Self::Balance => "every group has about the same average",
            Self::Similar => "the numbers in a group are close together",
            Self::NotAlone => "nobody is the only one in a group with a value",
            Self::Cluster => "everyone in a group has the same value",
            Self::With => "students are with someone whom they name",
            Self::Avoid => "students are not with those whom they name",
            Self::Overlap => "every group has a time when all can meet",
        }
    }

    /// Whether the rule can be about some of the students, who are picked out by `values` or `at_least`.
    pub fn takes_values(self) -> bool {
        matches!(self, Self::Spread | Self::Cover | Self::Count | Self::NotAlone)
    }

    /// Whether its cells hold lists, of students or of times. Such a rule may have several columns.
    pub fn reads_lists(self) -> bool {
        matches!(self, Self::With | Self::Avoid | Self::Overlap)
    }

    /// Whether `at_least` says how many partners or time slots are wanted.
    pub fn wants_a_number(self) -> bool {
        matches!(self, Self::With | Self::Overlap)
    }

    fn read(given: GivenValue) -> Checked<Self> {
        given.one_of(&Self::ALL.map(|kind| (kind.name(), kind)))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct RuleSetting {
    pub kind: RuleKind,
    /// The headers of the students' columns that the rule looks at. There is at least one.
    pub columns: Vec<String>,
    pub weight: f64,
    /// The rule is about the students who have one of these values in the column.
    pub values: Vec<String>,
    /// The rule is about the students who have at least this number in the column. For `with` and `overlap`,
    /// it is how many partners or time slots are wanted.
    pub at_least: Option<f64>,
    /// For `spread`: how far a group's number of such students may be from the average without a penalty.
    pub tolerance: f64,
    /// For `count`: the fewest and the most such students in a group.
    pub min: Option<usize>,
    pub max: Option<usize>,
    /// For `overlap`: whether the cells list when a student is busy, and not when they are free.
    pub lists_busy_times: bool,
}

impl RuleSetting {
    pub fn new(kind: RuleKind, column: &str, weight: f64) -> Self {
        Self {
            kind,
            columns: vec![column.into()],
            weight,
            values: Vec::new(),
            at_least: None,
            tolerance: DEFAULT_TOLERANCE,
            min: None,
            max: None,
            lists_busy_times: false,
        }
    }

    /// Reads the value of `groups.rule`.
    pub(super) fn read_list(given: GivenValue) -> Checked<Vec<Self>> {
        read_entries(given, "rule", Self::read)
    }

    fn read(value: &Value) -> Result<Self, String> {
        let entry = Entry::new(value, &RULE_KEYS)?;
        let counted = |given: GivenValue| given.whole_number(0, MOST_COUNTED);
        let kind = entry.required("kind", RuleKind::read)?;
        let columns = one_or_several(entry, "column", "columns")?;
        if columns.is_empty() {
            return Err("has no \"column\"".into());
        }
        let rule = Self {
            kind,
            columns,
            weight: entry.required("weight", |given| given.weight(0.0, MAX_WEIGHT))?,
            values: one_or_several(entry, "value", "values")?,
            at_least: if kind.wants_a_number() {
                entry
                    .optional("at_least", |given| given.whole_number(1, MOST_COUNTED))?
                    .map(|least| least as f64)
            } else {
                entry.optional("at_least", GivenValue::finite_number)?
            },
            tolerance: entry
                .optional("tolerance", GivenValue::non_negative_number)?
                .unwrap_or(DEFAULT_TOLERANCE),
            min: entry.optional("min", counted)?,
            max: entry.optional("max", counted)?,
            lists_busy_times: entry
                .optional("cells", |given| given.one_of(&[("free", false), ("busy", true)]))?
                .unwrap_or(false),
        };
        match rule.flaw() {
            Some(flaw) => Err(format!("({}) {flaw}", kind.name())),
            None => Ok(rule),
        }
    }

    /// What is wrong with the keys of this kind of rule, if anything.
    fn flaw(&self) -> Option<&'static str> {
        let kind = self.kind;
        let ways_to_pick = usize::from(!self.values.is_empty())
            + usize::from(self.at_least.is_some() && !kind.wants_a_number());
        let has_limit = self.min.is_some() || self.max.is_some();
        let flaws = [
            (!kind.takes_values() && ways_to_pick > 0, "takes no value"),
            (
                ways_to_pick > 1 || (ways_to_pick == 0 && kind.takes_values() && kind != RuleKind::NotAlone),
                "needs either a value or at_least",
            ),
            (self.columns.len() > 1 && !kind.reads_lists(), "takes one column"),
            (has_limit && kind != RuleKind::Count, "takes no min or max"),
            (!has_limit && kind == RuleKind::Count, "needs a min, a max or both"),
            (self.min.zip(self.max).is_some_and(|(min, max)| min > max), "has a min above its max"),
            (self.lists_busy_times && kind != RuleKind::Overlap, "takes no \"cells\""),
        ];
        flaws.into_iter().find_map(|(is_flawed, flaw)| is_flawed.then_some(flaw))
    }

    /// The value of `groups.rule` that means these rules.
    pub fn written(rules: &[Self]) -> String {
        written_entries(rules.iter().map(Self::to_toml))
    }

    fn to_toml(&self) -> Table {
        let mut table = Table::new();
        table.insert("kind".into(), self.kind.name().into());
        for (one, several, texts) in [("column", "columns", &self.columns), ("value", "values", &self.values)]
        {
            match &texts[..] {
                [] => None,
                [text] => table.insert(one.into(), text.as_str().into()),
                _ => table.insert(several.into(), texts.clone().into()),
            };
        }
        table.insert("weight".into(), self.weight.into());
        if let Some(least) = self.at_least {
            table.insert("at_least".into(), least.into());
        }
        if self.kind == RuleKind::Spread {
            table.insert("tolerance".into(), self.tolerance.into());
        }
        for (key, limit) in [("min", self.min), ("max", self.max)] {
            table.extend(limit.map(|limit| (key.into(), Value::Integer(limit as i64))));
        }
        if self.lists_busy_times {
            table.insert("cells".into(), "busy".into());
        }
        table
    }

    /// How many partners or time slots are wanted.
    pub fn wanted(&self) -> usize {
        self.at_least.map_or(1, |least| least as usize)
    }

    /// Whether the rule picks some of the students out, by a value or by a least number.
    pub fn picks_students(&self) -> bool {
        self.kind.takes_values() && (!self.values.is_empty() || self.at_least.is_some())
    }

    /// The one column, or the first of several and how many more there are.
    pub fn column_text(&self) -> String {
        match &self.columns[..] {
            [first, others @ ..] if !others.is_empty() => format!("{first} and {} more", others.len()),
            columns => columns.concat(),
        }
    }

    /// What the rule is about: "Gender female", "Modules done at least 3", or just the column.
    pub fn subject(&self) -> String {
        let column = self.column_text();
        match self.at_least {
            _ if !self.picks_students() => column,
            Some(least) => format!("{column} at least {}", number(least)),
            None => format!("{column} {}", self.values.join(" or ")),
        }
    }

    /// What `count` asks for, such as "1 to 2" or "at most 2".
    pub fn limits_text(&self) -> String {
        match (self.min, self.max) {
            (Some(min), Some(max)) if min == max => min.to_string(),
            (Some(min), Some(max)) => format!("{min} to {max}"),
            (Some(min), None) => format!("at least {min}"),
            (None, max) => format!("at most {}", max.unwrap_or(0)),
        }
    }

    /// The rule in a few words, such as "spread Gender female".
    pub fn label(&self) -> String {
        format!("{} {}", self.kind.name(), self.subject())
    }
}

/// The texts under a key for one and a key for several.
fn one_or_several(entry: Entry, one: &str, several: &str) -> Result<Vec<String>, String> {
    let mut texts = Vec::from_iter(entry.optional(one, GivenValue::text)?);
    texts.extend(entry.optional(several, GivenValue::texts)?.unwrap_or_default());
    Ok(texts)
}
