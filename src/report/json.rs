//! What the commands print as JSON. Other programs rely on the names of the fields, so those never change.

use std::borrow::Cow;

use serde::{Serialize, Serializer};

use super::doc::Doc;
use crate::base::error::Finding;

/// A figure is rounded to millionths, which hides the errors of floating point.
const PARTS_OF_ONE: f64 = 1e6;
/// A larger figure is not rounded, because a float has no room for its millionths.
const LARGEST_ROUNDED: f64 = 1e9;
/// Up to about this size a float holds every whole number.
const LARGEST_WHOLE: f64 = 9e15;

/// What a command has to say, for people and for programs.
pub struct DocAndJson {
    pub doc: Doc,
    pub json: serde_json::Value,
}

/// The word for a result that is, or is not, proven best.
pub fn status(proven: bool) -> &'static str {
    if proven { "optimal" } else { "feasible" }
}

/// A number without needless decimals: 5, not 5.0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Figure(pub f64);

impl Serialize for Figure {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let Self(exact) = *self;
        let rounded =
            if exact.abs() < LARGEST_ROUNDED { (exact * PARTS_OF_ONE).round() / PARTS_OF_ONE } else { exact };
        if rounded.fract() == 0.0 && rounded.abs() < LARGEST_WHOLE {
            out.serialize_i64(rounded as i64)
        } else {
            out.serialize_f64(rounded)
        }
    }
}

/// Where one student goes. In groups there is one of these for each student and round.
#[derive(Serialize)]
pub struct AssignmentJson<'a> {
    pub student: &'a str,
    /// The place's ID or the group's number. It is null for an unmatched student.
    pub place: Option<Cow<'a, str>>,
    pub rank: Option<u32>,
    pub pinned: bool,
    /// In exchange, the semester in which the stay starts.
    pub semester: Option<u8>,
    /// In projects, the copy of the place, from 1.
    pub copy: Option<u32>,
    /// What the student said to the published result.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub answer: Option<&'static str>,
    /// It is 2 if the rank is one on a second list.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub list: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub round: Option<u32>,
}

/// What `solve --json` prints.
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
    /// It is null without merit or rankings.
    pub passed_over: Option<usize>,
    /// The places without students. Groups have none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub not_run: Option<Vec<&'a str>>,
    /// The number of students at each rank, from the first.
    pub ranks: Vec<usize>,
    /// The same for those who sent a second list. They are not in `ranks`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub second_ranks: Vec<usize>,
    pub assignments: Vec<AssignmentJson<'a>>,
    pub findings: &'a [Finding],
    /// What only some runs have, such as `alternatives`.
    #[serde(flatten)]
    pub more: serde_json::Map<String, serde_json::Value>,
}
