//! What the front ends may ask of a result, whichever job made it.

use super::request::Request;
use crate::base::control::Control;
use crate::base::error::{Finding, Result};
use crate::edits::Seating;
use crate::report::{Doc, Link, Sheet, SolveJson, View, status};

pub trait Report: Send + Sync {
    fn request(&self) -> &Request;
    fn findings(&self) -> &[Finding];
    /// Such as "438 of 500 placed", "cost 1099" and "optimal".
    fn headline(&self) -> [String; 3];
    fn is_optimal(&self) -> bool;
    fn status(&self) -> &'static str {
        status(self.is_optimal())
    }
    fn json(&self) -> SolveJson<'_>;
    fn seating(&self) -> Seating;
    /// A value of a `Seating`, in words.
    fn seat_name(&self, seat: &str) -> String;
    fn summary(&self) -> Doc;
    /// Who goes where, and nothing else.
    fn roll(&self) -> Doc;
    /// One of the job's three tables, from 0. `moved` marks students.
    fn view(&self, table: usize, moved: &[bool]) -> View;
    /// Which of them has every student.
    fn students_tab(&self) -> usize;
    /// With a `control` it may also solve, to say what things would cost.
    fn detail(&self, link: &Link, control: Option<&Control>) -> Result<Doc>;
    /// The first sheet is the result itself; a CSV file has no others.
    fn result_sheet(&self) -> Sheet;
    fn other_sheets(&self) -> Vec<Sheet>;
}
