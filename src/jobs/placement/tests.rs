//! What the command line cannot reach: the re-solves and letters of the app.

use std::sync::Arc;

use super::Placement;
use crate::base::control::Control;
use crate::base::error::Error;
use crate::base::index::{StudentIndex, TypedIndex};
use crate::edits::Edit;
use crate::jobs::Report;
use crate::jobs::request::Request;
use crate::settings::{Job, Layer};
use crate::solver::partition::Dice;
use crate::workspace::{JobResult, SavedWork, write_files};

fn simulated(job: Job, students: usize, seed: u64, settings: &str) -> Request {
    let folder = tempfile::tempdir().unwrap();
    write_files(folder.path(), &crate::simulate::simulate(job, Some(students), seed).unwrap(), false)
        .unwrap();
    let settings = Layer::parse("settings", settings).unwrap().resolve().unwrap();
    let input = crate::input::load(&[folder.path().into()], None, &settings.reading, &Control::default());
    SavedWork::default().request(&Arc::new(input.unwrap()), &Arc::new(settings))
}

fn solve(request: &Request) -> Result<Placement, Error> {
    match JobResult::solve(request, None, None, &Control::default())? {
        JobResult::Placed(placement) => Ok(*placement),
        JobResult::Grouped(_) => panic!("a groups input"),
    }
}

fn after(last: &Placement) -> Request {
    Request { previous: Some(Arc::new(last.assignments())), ..last.request.clone() }
}

#[test]
fn the_quick_re_solve_after_a_pin_equals_a_full_one() {
    let variants =
        ["", "exchange.full_year = 'both'", "solve.objective = 'generous'", "projects.off_list = false"];
    let mut quick_ones = 0;
    for seed in 0..16 {
        let (job, dice) = ([Job::Exchange, Job::Projects][seed / 4 % 2], &mut Dice::new(seed as u64, 0));
        let mut last = solve(&simulated(job, 80, seed as u64, variants[seed % 4])).unwrap();
        for _ in 0..8 {
            let (student, mut request) = (StudentIndex::new(dice.below(80)), after(&last));
            let place = dice.pick(last.rules().list(student)).place;
            request.edits.apply(Edit::pin(last.rules().student_id(student)).to(last.rules().place_id(place)));
            let Some(quick) = last.with_added_pin(&request, &Control::default()) else { continue };
            let (quick, cold) =
                (quick.unwrap(), solve(&Request { previous: None, ..request.clone() }).unwrap());
            assert_eq!(quick.allocation.totals, cold.allocation.totals, "seed {seed}");
            assert_eq!(quick.assignments(), solve(&request).unwrap().assignments(), "seed {seed}");
            assert!(quick.is_optimal() && quick.place_of(student) == Some(place));
            (last, quick_ones) = (quick, quick_ones + 1);
        }
    }
    assert!(quick_ones > 60, "{quick_ones}");
}

#[test]
fn a_re_solve_keeps_any_equally_good_last_result() {
    for job in [Job::Exchange, Job::Projects] {
        let request = simulated(job, 200, 1, "");
        let other =
            solve(&request.with_settings(&[("solve.seed", "2".into())]).unwrap()).unwrap().assignments();
        assert_ne!(solve(&request).unwrap().assignments(), other);
        assert_eq!(
            solve(&Request { previous: Some(Arc::new(other.clone())), ..request }).unwrap().assignments(),
            other
        );
    }
}

#[test]
fn a_letter_names_no_other_student() {
    let result = solve(&simulated(Job::Exchange, 120, 1, "")).unwrap();
    let id = |student: StudentIndex| result.rules().student_id(student);
    assert!(result.figures.placed < 120);
    for student in result.students() {
        let letter = result.letter(student, &Control::default()).unwrap();
        assert!(result.students().all(|other| letter.contains(id(other)) == (other == student)), "{letter}");
    }
}
