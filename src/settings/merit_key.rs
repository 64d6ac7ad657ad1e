//! One key of the merit order, as the user writes it in `merit.order`.

use toml::{Table, Value};

use super::entry::{Entry, read_entries, written_entries};
use super::given::{Checked, GivenValue, MAX_WEIGHT};
use crate::base::text::number;

/// Students are compared by one key after another.
#[derive(Clone, Debug, PartialEq)]
pub struct MeritKey {
    pub measure: Measure,
    pub is_low_best: bool,
}

/// What a key compares. Columns are named by their headers.
#[derive(Clone, Debug, PartialEq)]
pub enum Measure {
    Column(String),
    /// Columns, each with its weight.
    Sum(Vec<(String, f64)>),
}

impl MeritKey {
    pub fn highest(measure: Measure) -> Self {
        Self { measure, is_low_best: false }
    }

    /// Reads the value of `merit.order`.
    pub(super) fn read_list(given: GivenValue) -> Checked<Vec<Self>> {
        read_entries(given, "key", Self::read)
    }

    /// A bare header stands for that column, highest first.
    fn read(value: &Value) -> Result<Self, String> {
        if let Some(header) = value.as_str() {
            return Ok(Self::highest(Measure::Column(header.trim().into())));
        }

        let entry = Entry::new(value, &["column", "sum", "best"])?;
        let measure = match (entry.optional("column", GivenValue::text)?, entry.optional("sum", read_sum)?) {
            (Some(column), None) => Measure::Column(column),
            (None, Some(terms)) => Measure::Sum(terms),
            _ => return Err("needs either a column or a sum".into()),
        };
        let is_low_best = entry.optional("best", |best| best.one_of(&[("high", false), ("low", true)]))?;
        Ok(Self { measure, is_low_best: is_low_best.unwrap_or(false) })
    }

    /// The value of `merit.order` that means these keys.
    pub fn written(keys: &[Self]) -> String {
        written_entries(keys.iter().map(Self::to_toml))
    }

    fn to_toml(&self) -> Table {
        let mut table = Table::new();
        match &self.measure {
            Measure::Column(column) => table.insert("column".into(), column.as_str().into()),
            Measure::Sum(terms) => {
                let weights = terms.iter().map(|(column, weight)| (column.clone(), Value::from(*weight)));
                table.insert("sum".into(), Value::Table(weights.collect()))
            }
        };
        if self.is_low_best {
            table.insert("best".into(), "low".into());
        }
        table
    }

    /// The columns that it looks at, each with its weight.
    pub fn terms(&self) -> Vec<(&str, f64)> {
        match &self.measure {
            Measure::Column(column) => vec![(column, 1.0)],
            Measure::Sum(terms) => terms.iter().map(|(column, weight)| (column.as_str(), *weight)).collect(),
        }
    }

    /// Such as "GPA", or "25 × GPA + 0.5 × Interview".
    pub fn formula(&self) -> String {
        match &self.measure {
            Measure::Column(column) => column.clone(),
            Measure::Sum(terms) => {
                let products = terms.iter().map(|(column, weight)| format!("{} × {column}", number(*weight)));
                products.collect::<Vec<_>>().join(" + ")
            }
        }
    }

    pub fn direction(&self) -> &'static str {
        if self.is_low_best { "lowest first" } else { "highest first" }
    }

    /// Reads the weight of a column in a sum, as a person typed it.
    pub fn weight(text: &str) -> Checked<f64> {
        read_weight(GivenValue(&text.into()))
    }
}

fn read_sum(given: GivenValue) -> Checked<Vec<(String, f64)>> {
    let wanted = "columns with their weights, such as { GPA = 0.5, Exam = 0.5 }";
    let table = given.0.as_table().filter(|table| !table.is_empty()).ok_or(wanted)?;
    let mut terms = Vec::new();
    for (column, weight) in table {
        let weight =
            read_weight(GivenValue(weight)).map_err(|number| format!("columns that each have {number}"))?;
        terms.push((column.trim().to_owned(), weight));
    }
    Ok(terms)
}

/// A weight below 0 takes points off.
fn read_weight(given: GivenValue) -> Checked<f64> {
    match given.finite_number() {
        Ok(weight) if weight.abs() <= MAX_WEIGHT => Ok(weight),
        _ => Err(format!("a number from -{MAX_WEIGHT} to {MAX_WEIGHT}")),
    }
}
