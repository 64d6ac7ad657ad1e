//! What only the user can tell. An answer is a list of settings, so it can be given on the command line,
//! picked in the app, and saved. The field names of the JSON are a promise.

use std::fmt;

use serde::{Serialize, Serializer};

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Question {
    pub text: String,
    /// The likeliest is first. Each leads to a result or to another question.
    pub answers: Vec<Answer>,
    /// A setting whose value may be typed instead.
    #[serde(skip)]
    pub open_setting: Option<String>,
}

impl Question {
    pub fn new(text: impl Into<String>, answers: Vec<Answer>) -> Self {
        Self { text: text.into(), answers, open_setting: None }
    }

    pub fn or_typed(self, setting: impl Into<String>) -> Self {
        Self { open_setting: Some(setting.into()), ..self }
    }
}

/// An answer to a question, or the fix of a finding.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Answer {
    pub label: String,
    pub set: Vec<SettingValue>,
}

impl Answer {
    pub fn new(label: impl Into<String>, set: impl IntoIterator<Item = SettingValue>) -> Self {
        Self { label: label.into(), set: set.into_iter().collect() }
    }

    /// An answer of one setting.
    pub fn setting(label: impl Into<String>, name: impl Into<String>, value: impl Into<String>) -> Self {
        Self::new(label, [SettingValue::new(name, value)])
    }
}

/// A setting as `--set` takes it.
#[derive(Clone, Debug, PartialEq)]
pub struct SettingValue {
    pub name: String,
    pub value: String,
}

impl SettingValue {
    pub fn new(name: impl Into<String>, value: impl Into<String>) -> Self {
        Self { name: name.into(), value: value.into() }
    }
}

impl fmt::Display for SettingValue {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}={}", self.name, self.value)
    }
}

impl Serialize for SettingValue {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_str(self)
    }
}
