//! The JSON of `solve`. Its field names are a promise.

use serde::{Serialize, Serializer};

use crate::base::error::Finding;

/// A number without needless decimals: 5, not 5.0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Figure(pub f64);

impl Serialize for Figure {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let rounded = if self.0.abs() < 1e9 { (self.0 * 1e6).round() / 1e6 } else { self.0 };
        if rounded.fract() == 0.0 && rounded.abs() < 9e15 {
            out.serialize_i64(rounded as i64)
        } else {
            out.serialize_f64(rounded)
        }
    }
}

#[derive(Serialize)]
pub struct AssignmentJson<'a> {
    pub student: &'a str,
    pub place: Option<std::borrow::Cow<'a, str>>,
    pub rank: Option<u32>,
    pub pinned: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub round: Option<u32>,
}

#[derive(Serialize)]
pub struct SolveJson<'a> {
    pub job: &'static str,
    pub status: &'static str,
    pub objective: Figure,
    pub bound: Option<Figure>,
    pub students: usize,
    pub placed: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub satisfied: Option<usize>,
    pub ranks: Vec<usize>,
    pub assignments: Vec<AssignmentJson<'a>>,
    pub findings: &'a [Finding],
    /// What only some runs have, such as `alternatives`.
    #[serde(flatten)]
    pub more: serde_json::Map<String, serde_json::Value>,
}
