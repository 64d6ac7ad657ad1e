//! Work that any release saved opens whole. The files in `fixtures/saved` are never regenerated.

use std::fs;
use std::path::Path;

use crate::harness::{RunningApp, TestFolders};

/// Opens the fixture's input once, so that it has saved work, and puts the fixture in its place.
fn open_fixture(folders: &TestFolders, format: &str, job: &str) -> RunningApp {
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures/saved").join(format);
    for file in fs::read_dir(fixtures.join(job)).unwrap().map(Result::unwrap) {
        folders.write(
            &format!("{job}/{}", file.file_name().display()),
            &fs::read_to_string(file.path()).unwrap(),
        );
    }
    folders.open(&[job]).wait_for("optimal");

    // The fixture names its input by a path under /office. A checksum covers that path, and so it stays.
    let here = folders.path().canonicalize().unwrap();
    let work = fs::read_to_string(fixtures.join(format!("{job}.json"))).unwrap();
    for ending in [".json", ".good"] {
        let file = folders.saved_files(ending).remove(0);
        let moved =
            if format != "format-1" { work.clone() } else { work.replace("/office", here.to_str().unwrap()) };
        fs::write(file, moved).unwrap();
    }
    folders.open(&[job])
}

#[test]
fn format_1_of_an_exchange_has_its_edits_result_history_and_scenario() {
    let folders = TestFolders::new();
    let mut app = open_fixture(&folders, "format-1", "exchange");
    app.wait_for("Your saved work is back, with 9 edits.");
    app.wait_for("4 of 4 placed · published");
    app.wait_for("The choices given cost 18");
    app.send("E");
    let edits = app.wait_for("Published to 4 students");
    for edit in [
        "s1 is pinned to Graz",
        "s2 may not go to Porto",
        "s4 is withdrawn",
        "Oulu is closed",
        "Porto: total, semester 1 is 2",
        "exchange.priority_factor is 2",
        "solve.move_cost is 5",
    ] {
        assert!(edits.contains(edit), "{edit}:\n{edits}");
    }
    assert!(!edits.contains("no longer applies"), "{edits}");
    app.send("qN");
    app.wait_for("5 of 5 placed, cost 6");
    app.send("q\x12");
    app.wait_for("Pinned s3 to Porto");
    app.send("uuuuuuuu");
    app.wait_for("5 of 5 placed · 4 first choices · cost 6 · optimal");
}

#[test]
fn format_1_of_groups_has_its_accepted_round_and_lock() {
    let folders = TestFolders::new();
    let mut app = open_fixture(&folders, "format-1", "groups");
    app.wait_for("penalty 700");
    app.send("2");
    let cards = app.wait_for("s1 and s5 met in Module 1");
    assert!(cards.contains("s1 (locked)"), "{cards}");
    app.send("uu");
    app.wait_for("penalty 0 · optimal");
}

#[test]
fn format_1_is_saved_again_as_format_2_and_its_result_still_belongs_to_its_files() {
    let folders = TestFolders::new();
    let mut app = open_fixture(&folders, "format-1", "groups");
    app.wait_for("penalty 700");
    app.send("u\x12");
    app.wait_for("Redone");
    drop(app);

    let read = |path: &Path| serde_json::from_slice::<serde_json::Value>(&fs::read(path).unwrap()).unwrap();
    let saved = read(&folders.saved_files(".json")[0]);
    let released = read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures/saved/format-1/groups.json"));
    assert_eq!(saved["format"], 2);
    for part in ["edits", "seating", "stamp", "scenarios"] {
        assert_eq!(saved["work"][part], released["work"][part], "{part}");
    }
}

#[test]
fn format_2_has_its_answers_and_second_list_and_a_changed_letter_is_noticed() {
    let folders = TestFolders::new();
    let mut app = open_fixture(&folders, "format-2", "exchange");
    app.wait_for("1 waiting, 1 declined");
    app.send("E");
    app.wait_for("s2 answered: declined");
    app.wait_for("s5 sent a second list: Oulu");
    drop(app);

    let file = folders.saved_files(".json").remove(0);
    fs::write(&file, fs::read_to_string(&file).unwrap().replace("declined", "accepted")).unwrap();
    let mut app = folders.open(&["exchange"]);
    app.wait_for("damaged");
    app.wait_for("1 waiting, 1 declined");
}

#[test]
fn format_2_has_its_correction_added_row_and_notes() {
    let folders = TestFolders::new();
    let mut app = open_fixture(&folders, "format-2", "corrected");
    app.wait_for("5 of 6 placed · 5 first choices · cost 1005");
    app.send("E");
    let edits = app.wait_for("Note on Porto: Asked for a seat");
    for edit in
        ["Agreement-ID 1st choice of s1 is", "s6 is added to students.csv", "Note on s1: Needs a visa"]
    {
        assert!(edits.contains(edit), "{edit}:\n{edits}");
    }
}
