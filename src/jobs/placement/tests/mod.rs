//! What the command line cannot reach: the app's re-solves and letters, and the independent check.

mod check;
mod off_list;
mod re_solve;
mod tied_ranks;

use std::sync::Arc;

use super::{CapIndex, Placement};
use crate::base::control::Control;
use crate::base::index::IndexVec;
use crate::edits::Edits;
use crate::input::JobTables;
use crate::jobs::request::Request;
use crate::jobs::{exchange, projects};
use crate::settings::{Job, Layer};

/// A request for these files, by name and contents. `settings` is the text of a settings file.
fn request_for(files: &[(impl AsRef<str>, impl AsRef<[u8]>)], settings: &str) -> Request {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        std::fs::write(folder.path().join(name.as_ref()), bytes).unwrap();
    }

    let settings = Layer::parse("settings", settings).unwrap().resolve().unwrap();
    let input = crate::input::load(&[folder.path().into()], None, &settings.reading, &Control::default());
    Request {
        input: Arc::new(input.unwrap()),
        settings: Arc::new(settings),
        edits: Edits::default(),
        previous: None,
        ignores_hard_rules: false,
    }
}

fn simulated(job: Job, students: usize, seed: u64, settings: &str) -> Request {
    request_for(&crate::simulate::simulate(job, Some(students), seed).unwrap(), settings)
}

fn solve(request: &Request) -> Placement {
    let control = Control::default();
    match &request.input.tables {
        JobTables::Exchange(tables) => exchange::solve(tables, request, &control).unwrap(),
        JobTables::Projects(tables) => projects::solve(tables, request, &control).unwrap(),
        JobTables::Groups(_) => panic!("a groups input"),
    }
}

impl Placement {
    /// Counts the students under every cap afresh, and panics if one is broken.
    pub fn assert_caps_hold(&self) {
        let rules = self.rules();
        let mut loads: IndexVec<CapIndex, u32> = vec![0; rules.caps().all.len()].into();
        for student in self.students() {
            for cap in self.matching.caps_of(student) {
                loads[cap] += rules.cap(cap).step();
            }
        }
        for (bounds, load) in rules.caps().all.iter().zip(loads) {
            assert!(
                load <= bounds.max && (load >= bounds.min || self.is_made_in_turn()),
                "{load} against {bounds:?}"
            );
        }
    }
}

#[test]
fn a_letter_names_no_other_student() {
    let result = solve(&simulated(Job::Exchange, 120, 1, ""));
    assert!(result.figures().placed < 120);
    for student in result.students() {
        let letter = result.explanation_for_student(student, &Control::default()).unwrap();
        for other in result.students() {
            assert_eq!(letter.contains(result.student_id(other)), other == student, "{letter}");
        }
    }
}
