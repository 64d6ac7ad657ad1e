//! Random keys at random sizes: no panic, only valid results, and undo leads back to the start.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use ratatui::layout::Size;

use super::harness::{ScriptedUser, TestFolders, USUAL_SIZE};
use crate::base::index::StudentIndex;
use crate::edits::Edit;
use crate::jobs::Report;
use crate::jobs::groups::Grouping;
use crate::jobs::placement::Placement;
use crate::settings::Job;
use crate::simulate::simulate;
use crate::tui::state::InputMode;
use crate::workspace::JobResult;

const SETTINGS: &str = "solve.time_limit = 0.05";
const KEYS_PER_RUN: usize = 500;
/// The keys that lead to edits are there more than once.
const KEYS: &str = "1 2 2 2 3 3 4 4 5 6 0 9 tab shift-tab j j j k h l g G down down down up left right pgdn pgup \
    enter enter enter enter enter enter enter enter esc esc esc / s p p p p x x d w w c c r r r R u ctrl-r e y y ? i t S n \
    M P A W v N E o m m L a T space backspace ctrl-u é 山 : . - C C > + # z space ctrl-a ctrl-o ctrl-t ctrl-l O";

/// Runs of keys that each finish an edit, which chance alone rarely does.
const PHRASES: [&str; 16] = [
    "esc 2 j C down down down down down 4 enter esc",
    "esc 2 j > 2 1",
    "esc + enter 7 7 enter esc",
    "esc 2 space space d r",
    "esc 2 space space p enter r",
    "esc 2 # x enter",
    "esc : a l enter",
    "esc P enter",
    "esc 2 j A 3 r",
    "esc 2 j p 1 r",
    "esc 3 j d r",
    "esc 2 j x 2 r",
    "esc 3 j m enter",
    "esc 3 j L",
    "esc a y",
    "esc 3 c 2 enter r",
];

fn check_placement(placement: &Placement) {
    let edits = &placement.request().edits;
    for student in placement.students() {
        let id = placement.student_id(student);
        let place_id = placement.place_of(student).map(|place| placement.place_id(place));
        if let Some(pin) = edits.get(&Edit::pin(id))
            && placement.places().ids.find(pin.text()).is_some()
        {
            assert_eq!(place_id, Some(pin.text()), "the pin of {id}");
        }
        if let Some(place_id) = place_id {
            let forbid = Edit::Forbid { student: id.into(), place: place_id.into() };
            assert!(edits.get(&forbid).is_none(), "{id} is at a forbidden place");
        }
    }
    placement.assert_caps_hold();
}

fn check_grouping(grouping: &Grouping) {
    let students = &grouping.request().input.students;
    let edits = &grouping.request().edits;
    let present: Vec<StudentIndex> = students
        .indices()
        .filter(|&student| edits.get(&Edit::Withdraw { student: students.ids.get(student).into() }).is_none())
        .collect();

    for round in 0..grouping.rounds() {
        let groups: Vec<&[StudentIndex]> =
            (0..grouping.group_count()).map(|group| grouping.members_of(round, group)).collect();
        let largest = groups.iter().map(|group| group.len()).max().unwrap_or(0);
        let smallest = groups.iter().map(|group| group.len()).min().unwrap_or(0);
        assert!(largest - smallest <= 1, "{groups:?}");

        let mut members = groups.concat();
        members.sort_unstable();
        assert_eq!(members, present);
    }
}

fn check(user: &ScriptedUser) {
    let open = user.open_work();
    match &**open.result().unwrap() {
        JobResult::Placed(placement) => check_placement(placement),
        JobResult::Grouped(grouping) => check_grouping(grouping),
    }
    assert_eq!(open.disk_warnings().save_failure, None);
    let message = user.app.state.status.message().map_or("", |message| &message.text);
    assert!(!message.contains("fault in matchdesk"), "{message}");
}

fn is_asked_for_export_path(user: &ScriptedUser) -> bool {
    let state = &user.app.state;
    let InputMode::Dialog(dialog) = &state.mode else { return false };
    dialog.hints(&state.keymap).iter().any(|hint| hint.meaning == "write")
}

fn undo_everything(user: &mut ScriptedUser) {
    user.screen_size = USUAL_SIZE;
    user.wait_for_tasks();
    user.press("esc esc esc esc");
    while !user.press("u").screen().contains("nothing to undo") {
        assert!(user.app.state.is_browsing(), "{}", user.screen());
        check(user);
    }
    assert_eq!(user.open_work().edits().count(), 0);
    if user.open_work().is_stale() {
        user.press("r");
    }
}

/// Returns the most edits that there were at any moment.
fn press_random_keys(job: Job, students: usize, seed: u64) -> usize {
    let folders = TestFolders::simulated(&simulate(job, Some(students), seed).unwrap());
    folders.write("matchdesk.toml", SETTINGS);
    let mut user = folders.open();
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let keys: Vec<&str> = KEYS.split_whitespace().collect();
    let mut phrase = "".split_whitespace();
    let mut first_assignments = user.assignments();
    let mut most_edits = 0;

    for _ in 0..KEYS_PER_RUN {
        if random.random_ratio(1, 12) {
            phrase = PHRASES.choose(&mut random).unwrap().split_whitespace();
        }
        if random.random_ratio(1, 10) {
            user.screen_size = Size::new(random.random_range(1..170), random.random_range(1..50));
        }
        let key = phrase.next().unwrap_or(keys.choose(&mut random).unwrap());
        // An export must not land in the working directory.
        if key == "enter" && is_asked_for_export_path(&user) {
            user.replace_text(
                folders.path(["export.csv", "exported"].choose(&mut random).unwrap()).to_str().unwrap(),
            );
        }

        user.press_without_waiting(key);
        user.screen();
        // Some keys come while tasks are still running.
        if random.random_ratio(4, 5) {
            user.wait_for_tasks();
            user.screen();
        }
        check(&user);

        // With nothing to undo, a further search may still find better groups.
        let work = user.open_work().work();
        if job == Job::Groups && work.step_to_undo().is_none() {
            first_assignments = work.assignments.clone();
        }
        most_edits = most_edits.max(work.edits.count());
    }

    undo_everything(&mut user);
    // The keys may have saved another way to read the files, which no undo takes back.
    if std::fs::read_to_string(folders.input().join("matchdesk.toml")).unwrap() != SETTINGS {
        return most_edits;
    }
    assert_eq!(user.assignments(), first_assignments, "seed {seed}:\n{}", user.screen());
    most_edits
}

fn run_several_seeds(job: Job, students: usize) {
    let runs = std::env::var("MATCHDESK_KEY_RUNS").map_or(4, |runs| runs.parse().unwrap());
    let edits: usize = (1..=runs).map(|seed| press_random_keys(job, students, seed)).sum();
    assert!(edits > 4, "the keys made only {edits} edits");
}

#[test]
fn exchange() {
    run_several_seeds(Job::Exchange, 40);
}

#[test]
fn projects() {
    run_several_seeds(Job::Projects, 16);
}

#[test]
fn groups() {
    run_several_seeds(Job::Groups, 12);
}
