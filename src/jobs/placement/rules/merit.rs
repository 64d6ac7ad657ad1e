//! The merit order: each student's value on each key, and their position.

use std::cmp::Ordering;
use std::sync::Arc;

use super::input::PlacementInput;
use crate::base::index::{IndexVec, StudentIndex, TypedIndex};
use crate::base::text::number;
use crate::input::{Input, MeritColumn};
use crate::jobs::request::Request;
use crate::settings::{Measure, MeritKey};

/// Sums are rounded to this many parts of 1, so that those which are equal on paper are equal here.
const PARTS_OF_A_SUM: f64 = 1e9;

struct KeyValues {
    key: MeritKey,
    /// `None` if one of the student's cells is blank.
    values: IndexVec<StudentIndex, Option<f64>>,
}

impl KeyValues {
    fn new(key: MeritKey, files: &Input) -> Option<Self> {
        let mut values: IndexVec<StudentIndex, _> = vec![Some(0.0); files.students.count()].into();
        for (name, weight) in key.terms() {
            for (value, &amount) in values.iter_mut().zip(&column_named(files, name)?.amounts) {
                *value = value.zip(amount).map(|(sum, amount)| sum + weight * amount);
            }
        }
        if matches!(key.measure, Measure::Sum(_)) {
            for value in values.iter_mut().flatten() {
                // Adding zero turns -0 into 0.
                *value = (*value * PARTS_OF_A_SUM).round() / PARTS_OF_A_SUM + 0.0;
            }
        }
        Some(Self { key, values })
    }

    /// The better student is less. A blank stands last.
    fn compare(&self, one: StudentIndex, other: StudentIndex) -> Ordering {
        match (self.values[one], self.values[other]) {
            (Some(one), Some(other)) if self.key.is_low_best => one.total_cmp(&other),
            (Some(one), Some(other)) => other.total_cmp(&one),
            (one, other) => other.is_some().cmp(&one.is_some()),
        }
    }
}

fn column_named<'a>(files: &'a Input, name: &str) -> Option<&'a MeritColumn> {
    files.students.merit.iter().find(|column| column.name == name)
}

pub struct Merit {
    files: Arc<Input>,
    /// Never empty.
    keys: Vec<KeyValues>,
    /// From 1, among those who take part. Equals share one, and the next is left out: 1, 2, 2, 4.
    positions: IndexVec<StudentIndex, u32>,
    /// The first in the order, if anyone takes part.
    best: Option<StudentIndex>,
}

impl Merit {
    /// `None` if there is neither an order nor a Merit column.
    pub fn new(request: &Request, input: &PlacementInput) -> Option<Self> {
        let files = &request.input;
        let mut order = request.settings.merit.order.clone();
        if order.is_empty() {
            order.push(MeritKey::highest(Measure::Column(files.students.merit.first()?.name.clone())));
        }
        let keys = order.into_iter().map(|key| KeyValues::new(key, files)).collect::<Option<_>>()?;
        let mut merit = Self { files: Arc::clone(files), keys, positions: IndexVec::new(), best: None };

        let mut students: Vec<StudentIndex> = input.students().collect();
        students.sort_by(|&one, &other| merit.compare(one, other));
        let mut positions: IndexVec<StudentIndex, u32> = vec![0; files.students.count()].into();
        let mut position = 1;
        for equals in students.chunk_by(|&one, &next| merit.compare(one, next).is_eq()) {
            for &student in equals {
                positions[student] = position;
            }
            position += equals.len() as u32;
        }
        merit.positions = positions;
        merit.best = students.first().copied();
        Some(merit)
    }

    fn compare(&self, one: StudentIndex, other: StudentIndex) -> Ordering {
        let mut by_key = self.keys.iter().map(|key| key.compare(one, other));
        by_key.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    }

    /// From 1. It is 0 for a withdrawn student.
    pub fn position(&self, student: StudentIndex) -> u32 {
        self.positions[student]
    }

    pub fn keys(&self) -> impl Iterator<Item = &MeritKey> {
        self.keys.iter().map(|values| &values.key)
    }

    /// The first key on which two students differ.
    pub fn deciding_key(&self, one: StudentIndex, other: StudentIndex) -> Option<usize> {
        self.keys.iter().position(|key| key.compare(one, other).is_ne())
    }

    /// The key that is shown as a student's score: the first sum, or else the first on which high is best.
    fn score_key(&self) -> usize {
        let sum = self.keys().position(|key| matches!(key.measure, Measure::Sum(_)));
        sum.or_else(|| self.keys().position(|key| !key.is_low_best)).unwrap_or(0)
    }

    /// A student's value on one key: the cell as it is written, or the sum. It is empty for a blank.
    pub fn value_text(&self, student: StudentIndex, key: usize) -> String {
        let KeyValues { key, values } = &self.keys[key];
        if let Measure::Column(name) = &key.measure
            && let Some(column) = column_named(&self.files, name)
            && !column.is_tick_box
        {
            return column.texts.cell(student.get(), 0).into();
        }
        values[student].map(number).unwrap_or_default()
    }

    pub fn score(&self, student: StudentIndex) -> String {
        self.value_text(student, self.score_key())
    }

    /// A value as it reads in a sentence: "8.4" for the score, and "Times abroad 1" for any other key.
    pub fn named_value(&self, student: StudentIndex, key: usize) -> String {
        let value = self.value_text(student, key);
        let is_score = key == self.score_key();
        match (is_score, value.is_empty()) {
            (true, true) => "no score".into(),
            (true, false) => value,
            (false, true) => format!("no {}", self.keys[key].key.formula()),
            (false, false) => format!("{} {value}", self.keys[key].key.formula()),
        }
    }

    /// The score, with each key before it on which the student is behind the best: "8.4 (Times abroad 1)".
    pub fn summary(&self, student: StudentIndex) -> String {
        let score_key = self.score_key();
        let is_behind =
            |&key: &usize| self.best.is_some_and(|best| self.keys[key].compare(student, best).is_ne());
        let earlier: Vec<String> =
            (0..score_key).filter(is_behind).map(|key| self.named_value(student, key)).collect();
        let score = self.named_value(student, score_key);
        if earlier.is_empty() { score } else { format!("{score} ({})", earlier.join(", ")) }
    }
}
