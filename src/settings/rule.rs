//! One rule of the groups job, as the user writes it in `groups.rule`.

use toml::{Table, Value};

use super::entry::{Entry, read_entries, written_entries};
use super::given::{Checked, GivenValue, MAX_WEIGHT};
use crate::base::text::number;

/// The keys that the TOML table of a rule may have.
const RULE_KEYS: [&str; 6] = ["kind", "column", "weight", "value", "at_least", "tolerance"];
const DEFAULT_TOLERANCE: f64 = 1.0;

/// What a rule asks of the groups. [`RuleKind::help`] says it in words.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RuleKind {
    Mix,
    Spread,
    Cover,
    Balance,
    NotAlone,
    Cluster,
}

impl RuleKind {
    pub const ALL: [Self; 6] =
        [Self::Mix, Self::Spread, Self::Cover, Self::Balance, Self::NotAlone, Self::Cluster];

    pub fn name(self) -> &'static str {
        match self {
            Self::Mix => "mix",
            Self::Spread => "spread",
            Self::Cover => "cover",
            Self::Balance => "balance",
            Self::NotAlone => "not-alone",
            Self::Cluster => "cluster",
        }
    }

    pub fn help(self) -> &'static str {
        match self {
            Self::Mix => "no two in a group have the same value",
            Self::Spread => "those with one value are shared out evenly",
            Self::Cover => "every group has someone with a value",
            Self::Balance => "every group has about the same average",
            Self::NotAlone => "nobody is the only one in a group with a value",
            Self::Cluster => "everyone in a group has the same value",
        }
    }

    /// Whether the rule is about some of the students, who are picked out by `value` or `at_least`.
    pub fn needs_value(self) -> bool {
        matches!(self, Self::Spread | Self::Cover | Self::NotAlone)
    }

    fn read(given: GivenValue) -> Checked<Self> {
        given.one_of(&Self::ALL.map(|kind| (kind.name(), kind)))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct RuleSetting {
    pub kind: RuleKind,
    /// The header of the students' column that the rule looks at.
    pub column: String,
    pub weight: f64,
    /// The rule is about the students who have this value in the column.
    pub value: Option<String>,
    /// The rule is about the students who have at least this number in the column.
    pub at_least: Option<f64>,
    /// For `spread`: how far a group's number of such students may be from the average without a penalty.
    pub tolerance: f64,
}

impl RuleSetting {
    pub fn new(kind: RuleKind, column: &str, weight: f64) -> Self {
        Self {
            kind,
            column: column.into(),
            weight,
            value: None,
            at_least: None,
            tolerance: DEFAULT_TOLERANCE,
        }
    }

    /// Reads the value of `groups.rule`.
    pub(super) fn read_list(given: GivenValue) -> Checked<Vec<Self>> {
        read_entries(given, "rule", Self::read)
    }

    fn read(value: &Value) -> Result<Self, String> {
        let entry = Entry::new(value, &RULE_KEYS)?;
        let rule = Self {
            kind: entry.required("kind", RuleKind::read)?,
            column: entry.required("column", GivenValue::text)?,
            weight: entry.required("weight", |given| given.weight(0.0, MAX_WEIGHT))?,
            value: entry.optional("value", GivenValue::text)?,
            at_least: entry.optional("at_least", GivenValue::finite_number)?,
            tolerance: entry
                .optional("tolerance", GivenValue::non_negative_number)?
                .unwrap_or(DEFAULT_TOLERANCE),
        };

        let has_value = rule.value.is_some();
        let has_least = rule.at_least.is_some();
        if rule.kind.needs_value() && has_value == has_least {
            return Err(format!("({}) needs either a value or at_least", rule.kind.name()));
        }
        if !rule.kind.needs_value() && (has_value || has_least) {
            return Err(format!("({}) takes no value", rule.kind.name()));
        }
        Ok(rule)
    }

    /// The value of `groups.rule` that means these rules.
    pub fn written(rules: &[Self]) -> String {
        written_entries(rules.iter().map(Self::to_toml))
    }

    fn to_toml(&self) -> Table {
        let mut table = Table::new();
        table.insert("kind".into(), self.kind.name().into());
        table.insert("column".into(), self.column.as_str().into());
        table.insert("weight".into(), self.weight.into());
        if let Some(value) = &self.value {
            table.insert("value".into(), value.as_str().into());
        }
        if let Some(least) = self.at_least {
            table.insert("at_least".into(), least.into());
        }
        if self.kind == RuleKind::Spread {
            table.insert("tolerance".into(), self.tolerance.into());
        }
        table
    }

    /// What the rule is about: "Gender female", "Modules done at least 3", or just the column.
    pub fn subject(&self) -> String {
        match (&self.value, self.at_least) {
            (Some(value), _) => format!("{} {value}", self.column),
            (None, Some(least)) => format!("{} at least {}", self.column, number(least)),
            (None, None) => self.column.clone(),
        }
    }

    /// The rule in a few words, such as "spread Gender female".
    pub fn label(&self) -> String {
        format!("{} {}", self.kind.name(), self.subject())
    }
}
