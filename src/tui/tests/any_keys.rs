//! Random keys at random sizes: no panic, only valid results, and undo leads back to the start.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Office, User};
use crate::base::index::StudentIndex;
use crate::edits::Edit;
use crate::jobs::Report;
use crate::jobs::groups::Grouping;
use crate::jobs::placement::Placement;
use crate::settings::Job;
use crate::simulate::simulate;
use crate::tui::dialog::Mode;
use crate::workspace::JobResult;

const KEYS_PER_RUN: usize = 500;
/// The keys that lead to edits are there more than once.
const KEYS: &str = "1 2 2 2 3 3 4 4 5 6 0 9 tab shift-tab j j j k h l g G down down down up left right pgdn pgup \
    enter enter enter enter enter enter enter enter esc esc esc / s p p p p x x d w w c c r r r R u ctrl-r e y y ? i t S n \
    M P v N E o m m L a T space backspace ctrl-u é 山 : . -";

/// Chance alone rarely finishes an edit.
const PHRASES: [&str; 7] = [
    "esc 2 j p 1 r",
    "esc 3 j d r",
    "esc 2 j x 2 r",
    "esc 3 j m enter",
    "esc 3 j L",
    "esc a y",
    "esc 3 c 2 enter r",
];

fn check_placement(result: &Placement) {
    let edits = &result.request().edits;
    for student in result.students() {
        let (id, place) = (result.student_id(student), result.place_of(student));
        if let Some(pin) = edits.get(&Edit::pin(id)).filter(|pin| !pin.text().is_empty()) {
            assert_eq!(place.map(|place| result.place_id(place)), Some(pin.text()), "the pin of {id}");
        }
        let Some(place) = place else { continue };
        let forbid = Edit::Forbid { student: id.into(), place: result.place_id(place).into() };
        assert!(edits.get(&forbid).is_none(), "{id} is at a forbidden place");
    }
    result.assert_caps_hold();
}

fn check_grouping(result: &Grouping) {
    let (students, edits) = (&result.request().input.students, &result.request().edits);
    let stays = |&student: &StudentIndex| {
        edits.get(&Edit::Withdraw { student: students.ids.get(student).into() }).is_none()
    };
    for round in 0..result.rounds() {
        let teams: Vec<&[StudentIndex]> =
            (0..result.group_count()).map(|group| result.team(round, group)).collect();
        let sizes = || teams.iter().map(|team| team.len());
        assert!(sizes().max().unwrap_or(0) - sizes().min().unwrap_or(0) <= 1, "{teams:?}");
        let mut seated = teams.concat();
        seated.sort_unstable();
        assert_eq!(seated, Vec::from_iter(students.indices().filter(stays)));
    }
}

fn check(user: &User) {
    let desk = user.desk();
    match &**desk.outcome().unwrap() {
        JobResult::Placed(result) => check_placement(result),
        JobResult::Grouped(result) => check_grouping(result),
    }
    assert_eq!(desk.save_failure, None);
    let message = user.app.message.as_ref().map_or("", |message| &message.0);
    assert!(!message.contains("fault in matchdesk"), "{message}");
}

fn play(job: Job, students: usize, seed: u64) -> usize {
    let office = Office::made_up(&simulate(job, Some(students), seed).unwrap());
    office.write("matchdesk.toml", "solve.time_limit = 0.05");
    let (mut user, mut random) = (office.open(), ChaCha8Rng::seed_from_u64(seed));
    let mut start = user.desk().shown.as_ref().unwrap().assignments.clone();
    let (keys, mut most_edits): (Vec<&str>, usize) = (KEYS.split_whitespace().collect(), 0);
    let mut phrase = "".split_whitespace();
    for _ in 0..KEYS_PER_RUN {
        if random.random_ratio(1, 12) {
            phrase = PHRASES.choose(&mut random).unwrap().split_whitespace();
        }
        if random.random_ratio(1, 10) {
            user.size = (random.random_range(1..170), random.random_range(1..50));
        }
        let key = phrase.next().unwrap_or(keys.choose(&mut random).unwrap());
        if matches!(&user.app.mode, Mode::Ask(prompt) if key == "enter" && prompt.title.starts_with("Export"))
        {
            user.write(office.path("export.csv").to_str().unwrap());
        }
        user.hit(key);
        user.screen();
        // Some keys come while work is still running.
        if random.random_ratio(4, 5) {
            user.wait();
            user.screen();
        }
        check(&user);
        // With nothing to undo, a further search may still find better groups.
        if job == Job::Groups && !user.desk().work.can_undo() {
            start = user.desk().work.assignments.clone();
        }
        most_edits = most_edits.max(user.desk().work.edits.count());
    }
    user.size = (80, 24);
    user.wait();
    user.press("esc esc esc esc");
    while !user.press("u").screen().contains("nothing to undo") {
        check(&user);
    }
    assert_eq!(user.desk().work.edits.count(), 0);
    if user.desk().is_stale() {
        user.press("r");
    }
    assert_eq!(user.desk().shown.as_ref().unwrap().assignments, start, "seed {seed}");
    most_edits
}

fn play_several(job: Job, students: usize) {
    let runs = std::env::var("MATCHDESK_KEY_RUNS").map_or(4, |runs| runs.parse().unwrap());
    let edits: usize = (1..=runs).map(|seed| play(job, students, seed)).sum();
    assert!(edits > 4, "the keys made only {edits} edits");
}

#[test]
fn exchange() {
    play_several(Job::Exchange, 40);
}

#[test]
fn projects() {
    play_several(Job::Projects, 16);
}

#[test]
fn groups() {
    play_several(Job::Groups, 12);
}
