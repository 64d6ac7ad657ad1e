//! Whatever happens, the next start has every edit that was shown.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::time::Duration;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::harness::{RunningApp, Signal, TestFolders};

/// An input in the folder `in`, where student `sN` would like `pN`, and gets it.
fn input_with_students(students: usize) -> TestFolders {
    let folders = TestFolders::new();
    let mut places = String::from("Supervisor,Max\n");
    let mut choices = String::from("Student,Choice 1\n");
    for number in 1..=students {
        places += &format!("p{number},1\n");
        choices += &format!("s{number},p{number}\n");
    }
    folders.write("in/places.csv", &places);
    folders.write("in/students.csv", &choices);
    folders
}

fn open_and_pin_one(folders: &TestFolders) -> RunningApp {
    let mut app = folders.open(&["in"]);
    app.wait_for("optimal");
    app.send("2p1");
    app.wait_for("Pinned s1 to p1");
    app
}

fn saved_pins(folders: &TestFolders) -> usize {
    let output = folders.command(&["solve", "in", "--saved", "--json"]).assert().success();
    let result: serde_json::Value = serde_json::from_slice(&output.get_output().stdout).unwrap();
    result["assignments"].as_array().unwrap().iter().filter(|assignment| assignment["pinned"] == true).count()
}

#[test]
fn kills_at_random_moments_lose_no_edit_that_was_shown() {
    const STUDENTS: usize = 60;
    let kills = std::env::var("MATCHDESK_KILLS").map_or(5, |kills| kills.parse().unwrap());
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..kills {
        let folders = input_with_students(STUDENTS);
        let mut app = open_and_pin_one(&folders);
        for _ in 0..random.random_range(1..STUDENTS) {
            app.send(if random.random_ratio(1, 4) { "jp1r" } else { "jp1" });
            std::thread::sleep(Duration::from_micros(random.random_range(0..12_000)));
        }
        app.signal(Signal::KILL);
        app.wait_for_exit();
        let shown = app.frames().iter().filter_map(|frame| last_pinned(frame)).max().unwrap();
        let saved = saved_pins(&folders);
        assert!(saved >= shown, "{shown} pins were shown, and {saved} saved");
        let screen = folders.open(&["in"]).wait_for("Your saved work is back");
        assert!(!screen.contains("damaged") && !screen.contains("Read-only"), "{screen}");
    }
}

/// The number of the last student whom this screen shows as pinned, or about to be.
fn last_pinned(screen: &str) -> Option<usize> {
    let rows = screen.lines().filter(|line| line.contains("pinned") || line.contains("* s"));
    let number = |word: &str| word.strip_prefix('s')?.parse().ok();
    rows.filter_map(|line| line.split_whitespace().find_map(number)).max()
}

#[test]
fn a_hang_up_ends_the_process_and_keeps_the_edits() {
    let folders = input_with_students(3);
    let mut app = open_and_pin_one(&folders);
    app.send("jp");
    app.wait_for("Pin s2 to");
    app.hang_up();
    app.wait_for_exit();
    let mut again = folders.open(&["in"]);
    assert!(!again.wait_for("back, with 1 edit").contains("Read-only"));
    again.send("u");
    again.wait_for("Undone");
    assert_eq!(saved_pins(&folders), 0);
}

#[test]
fn a_second_copy_can_look_and_can_take_over_from_one_that_hangs() {
    let folders = input_with_students(3);
    let mut first = open_and_pin_one(&folders);
    first.signal(Signal::STOP);
    let mut second = folders.open(&["in"]);
    second.wait_for("Read-only");
    second.wait_for(&first.pid().to_string());
    second.send("2jp1");
    second.wait_for("Not changed");
    second.send("Ty");
    second.wait_for("Took over");
    second.send("p1");
    second.wait_for("Pinned s2 to p2");
    first.signal(Signal::CONT);
    first.send("u");
    first.wait_for("Not changed");
    assert_eq!(saved_pins(&folders), 2);
}

#[test]
fn a_failed_save_is_shown_until_it_succeeds() {
    let folders = input_with_students(3);
    let obstacle = folders.config().join("work");
    fs::write(&obstacle, "").unwrap();
    let mut app = open_and_pin_one(&folders);
    app.wait_for("NOT SAVED");
    app.send("q");
    app.wait_for("Your edits are not saved");
    app.send("n");
    fs::remove_file(obstacle).unwrap();
    app.wait_until_gone("NOT SAVED");
    assert_eq!(saved_pins(&folders), 1);
}

#[test]
fn a_damaged_file_is_set_aside_and_its_good_copy_used() {
    let folders = input_with_students(3);
    drop(open_and_pin_one(&folders));
    fs::write(&folders.saved_files(".json")[0], "{\"format\":1,\"ab").unwrap();
    let mut app = folders.open(&["in"]);
    assert!(app.wait_for("back, with 1 edit").contains("was damaged"));
    assert_eq!(fs::read_to_string(&folders.saved_files(".damaged-1")[0]).unwrap(), "{\"format\":1,\"ab");
}

#[test]
fn a_newer_format_is_refused_and_left_untouched() {
    let folders = input_with_students(3);
    drop(open_and_pin_one(&folders));
    let file = &folders.saved_files(".json")[0];
    let newer = fs::read_to_string(file).unwrap().replacen("\"format\":2", "\"format\":999", 1);
    fs::write(file, &newer).unwrap();
    let mut app = folders.open(&["in"]);
    assert_eq!(app.wait_for_exit().code(), Some(2));
    assert!(app.screen().replace('\n', "").contains("newer version"));
    assert_eq!(fs::read_to_string(file).unwrap(), newer);
}

#[test]
fn saved_work_is_private_and_can_be_listed_and_deleted() {
    let folders = input_with_students(3);
    drop(open_and_pin_one(&folders));
    for path in folders.saved_files("").into_iter().chain([folders.config().join("work")]) {
        assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o077, 0, "{path:?}");
    }
    let id = folders.saved_files(".json")[0].file_stem().unwrap().to_string_lossy().into_owned();
    let listed = folders.command(&["saved"]).assert().success();
    assert!(String::from_utf8_lossy(&listed.get_output().stdout).contains(&id));
    folders.command(&["saved", "--delete", &id]).assert().success();
    assert_eq!(folders.saved_files(""), Vec::<PathBuf>::new());
}
