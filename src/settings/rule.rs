//! One penalty of the groups job, as the user writes it.

use toml::{Table, Value};

use super::catalogue::{Checked, Given};
use crate::base::text::{did_you_mean, nearest, number};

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
    const NAMES: [&str; 6] = ["mix", "spread", "cover", "balance", "not-alone", "cluster"];

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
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

    pub fn needs_value(self) -> bool {
        matches!(self, Self::Spread | Self::Cover | Self::NotAlone)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct RuleSetting {
    pub kind: RuleKind,
    pub column: String,
    pub weight: f64,
    pub value: Option<String>,
    pub at_least: Option<f64>,
    pub tolerance: f64,
}

impl RuleSetting {
    pub fn new(kind: RuleKind, column: &str, weight: f64) -> Self {
        Self { kind, column: column.into(), weight, value: None, at_least: None, tolerance: 1.0 }
    }

    pub(super) fn list(given: Given) -> Checked<Vec<Self>> {
        let rules = given.value.as_array().map_or(std::slice::from_ref(given.value), Vec::as_slice);
        let parsed = (1..)
            .zip(rules)
            .map(|(n, rule)| Self::parse(rule).map_err(|why| format!("a list of rules; rule {n} {why}")));
        parsed.collect()
    }

    fn parse(rule: &Value) -> Checked<Self> {
        const FIELDS: [&str; 6] = ["kind", "column", "weight", "value", "at_least", "tolerance"];
        let table = rule.as_table().ok_or("is not a table with kind, column and weight")?;
        if let Some(unknown) = table.keys().find(|name| !FIELDS.contains(&name.as_str())) {
            return Err(format!(
                "has an unknown key \"{unknown}\".{}",
                did_you_mean(nearest(unknown, FIELDS))
            ));
        }
        fn field<T>(table: &Table, name: &str, read: impl Fn(Given) -> Checked<T>) -> Checked<Option<T>> {
            let value = table.get(name).map(|value| read(Given { value, words: &RuleKind::NAMES }));
            value.transpose().map_err(|wanted| format!("needs a {name} that is {wanted}"))
        }
        let finite =
            |given: Given| given.number().filter(|number| number.is_finite()).ok_or("a number".to_owned());
        let distance = |given: Given| {
            finite(given).ok().filter(|&number| number >= 0.0).ok_or("a number, 0 or more".to_owned())
        };
        let rule = Self {
            kind: field(table, "kind", |given| given.word(&RuleKind::ALL))?.ok_or("has no kind")?,
            column: field(table, "column", |given| given.text())?.ok_or("has no column")?,
            weight: field(table, "weight", |given| given.weight(0.0, 1e6))?.ok_or("has no weight")?,
            value: field(table, "value", |given| given.text())?,
            at_least: field(table, "at_least", finite)?,
            tolerance: field(table, "tolerance", distance)?.unwrap_or(1.0),
        };
        match (
            rule.kind.needs_value(),
            usize::from(rule.value.is_some()) + usize::from(rule.at_least.is_some()),
        ) {
            (true, 1) | (false, 0) => Ok(rule),
            (true, _) => Err(format!("({}) needs either a value or at_least", rule.kind.name())),
            (false, _) => Err(format!("({}) takes no value", rule.kind.name())),
        }
    }

    /// The value of `groups.rule` that means these rules.
    pub fn written(rules: &[Self]) -> String {
        let table = |rule: &Self| {
            let fields = [
                Some(("kind", Value::from(rule.kind.name()))),
                Some(("column", Value::from(rule.column.as_str()))),
                Some(("weight", Value::from(rule.weight))),
                rule.value.as_deref().map(|value| ("value", Value::from(value))),
                rule.at_least.map(|least| ("at_least", Value::from(least))),
                (rule.kind == RuleKind::Spread).then(|| ("tolerance", Value::from(rule.tolerance))),
            ];
            Value::Table(fields.into_iter().flatten().map(|(name, value)| (name.to_owned(), value)).collect())
        };
        Value::Array(rules.iter().map(table).collect()).to_string()
    }

    /// "Gender female", "Modules done at least 3", or just the column.
    pub fn subject(&self) -> String {
        let wanted = self.value.clone().or(self.at_least.map(|least| format!("at least {}", number(least))));
        wanted.map_or_else(|| self.column.clone(), |wanted| format!("{} {wanted}", self.column))
    }

    pub fn label(&self) -> String {
        format!("{} {}", self.kind.name(), self.subject())
    }
}
