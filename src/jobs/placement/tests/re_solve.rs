//! Solving again from a last result.

use std::sync::Arc;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{simulated, solve};
use crate::base::control::Control;
use crate::base::index::{StudentIndex, TypedIndex};
use crate::edits::Edit;
use crate::jobs::Report;
use crate::jobs::request::Request;
use crate::settings::Job;

#[test]
fn the_quick_re_solve_after_a_pin_equals_a_full_one() {
    const STUDENTS: usize = 80;
    let settings =
        ["", "exchange.full_year = 'both'", "solve.objective = 'generous'", "projects.off_list = false"];
    let mut quick_re_solves = 0;

    for seed in 0..16 {
        let job = [Job::Exchange, Job::Projects][seed / 4 % 2];
        let mut random = ChaCha8Rng::seed_from_u64(seed as u64);
        let mut last = solve(&simulated(job, STUDENTS, seed as u64, settings[seed % 4]));
        for _ in 0..8 {
            let student = StudentIndex::new(random.random_range(0..STUDENTS));
            let place = last.choices(student).choose(&mut random).unwrap().place;
            let mut request =
                Request { previous: Some(Arc::new(last.assignments())), ..last.request.clone() };
            request.edits.apply(Edit::pin(last.student_id(student)).to(last.place_id(place)));
            let Some(quick) = last.with_added_pin(&request, &Control::default()) else { continue };

            let quick = quick.unwrap();
            let from_scratch = solve(&Request { previous: None, ..request.clone() });
            assert_eq!(quick.allocation.totals, from_scratch.allocation.totals, "seed {seed}");
            assert_eq!(quick.assignments(), solve(&request).assignments(), "seed {seed}");
            assert!(quick.is_optimal() && quick.place_of(student) == Some(place));
            last = quick;
            quick_re_solves += 1;
        }
    }
    assert!(quick_re_solves > 60, "{quick_re_solves}");
}

#[test]
fn a_re_solve_keeps_any_equally_good_last_result() {
    for job in [Job::Exchange, Job::Projects] {
        let request = simulated(job, 200, 1, "");
        let other = solve(&request.with_settings(&[("solve.seed", "2".into())]).unwrap()).assignments();
        assert_ne!(solve(&request).assignments(), other);

        let from_other = Request { previous: Some(Arc::new(other.clone())), ..request };
        assert_eq!(solve(&from_other).assignments(), other);
    }
}
