//! The guide to reading the files: how it looks at 80×24, and the ways through it.

use std::fs;

use insta::assert_snapshot;
use ratatui::layout::Size;

use super::harness::{ScriptedUser, TestFolders};

const OFFERS: &str = "Was,Wieviel,Raum\nBees,1,12\nComets,2,14\nDams,1,9\n";
const ANSWERS: &str = "Student,Name,Lieblings,Sonst\n\
    k1,Ann Lee,Bees,Comets\nk2,Bo Ek,Bees,Dams\nk3,Cy Oz,Comets,Bees\nk4,Di Wu,Dams,Comets\n";
const PLACES: &str = "Project,Max\nOwls,1\nFerns,1\nMoss,1\n";
const CHOICES: &str = "Student,Choice 1,Choice 2\nann,Owls,Ferns\nbo,Owls,Moss\ncy,Ferns,Owls\n";

/// They raise two questions: where the choices are, and where the seats.
fn unknown_headers() -> TestFolders {
    TestFolders::with(&[("angebot.csv", OFFERS), ("antworten.csv", ANSWERS)])
}

fn known_headers() -> TestFolders {
    TestFolders::with(&[("places.csv", PLACES), ("students.csv", CHOICES)])
}

/// Gives the likeliest answer to each question.
fn answer_all(user: &mut ScriptedUser) -> &mut ScriptedUser {
    user.sees("Where are the students' choices").press("1").sees("How many seats").press("1");
    user.sees("Is this what your files say?")
}

#[test]
fn each_page_at_the_usual_size() {
    let folders = unknown_headers();
    let mut user = folders.open();
    assert_snapshot!("question", user.screen());
    assert_snapshot!("columns", user.press("1 tab").move_down_until("▸   Wieviel").screen());
    assert_snapshot!("meanings", user.press("enter s e a t s").screen());
    assert_snapshot!("confirmation", user.press("enter tab").screen());
}

#[test]
fn a_large_screen_has_both_pages() {
    let folders = unknown_headers();
    let mut user = folders.open();
    user.screen_size = Size::new(160, 45);
    user.sees("A question about the files").sees("Lieblings").sees("Ann Lee | Bo Ek");
    user.press("tab").sees("A question about the files").sees("▸ The job");
}

#[test]
fn answers_are_undone_one_by_one_and_remembered() {
    let folders = unknown_headers();
    let mut user = folders.open();
    answer_all(&mut user)
        .sees("4 students, 3 places, 4 seats")
        .sees("k1 Ann Lee")
        .sees("1st Bees · 2nd Comets");
    user.press("u").sees("How many seats").press("u").sees("Where are the students' choices");
    user.press("ctrl-r ctrl-r enter").sees("1 Summary").sees("4 of 4 satisfied");
    drop(user);
    folders.open().sees_no("Your files:").sees("4 of 4 satisfied");
}

#[test]
fn the_columns_settle_a_question_too() {
    let folders = unknown_headers();
    let mut user = folders.open();
    user.press("tab").sees("Still open").press("esc").sees("A question about the files").press("tab");
    user.move_down_until("▸   Wieviel").press("enter").enter("seats");
    user.move_down_until("▸   Lieblings").press("enter").enter("2nd choice");
    user.move_down_until("▸   Sonst").press("enter").enter("1st choice").sees("All read");
    user.press("esc").sees("1st Comets · 2nd Bees").press("2").sees("▸   Sonst");
}

#[test]
fn a_typed_answer_is_checked_in_plain_words() {
    let folders = TestFolders::with(&[("students.csv", CHOICES)]);
    let mut user = folders.open();
    user.move_down_until("▸ 7 Type another answer").press("enter");
    user.enter("many").sees("The answer must be").sees_no("projects.seats");
    user.enter("12").sees("3 students, 3 places, 36 seats");
}

#[test]
fn files_without_a_question_open_at_the_result_and_the_job_can_be_switched() {
    let folders = known_headers();
    let mut user = folders.open();
    user.sees("1 Summary").press("o").sees("All read").press("esc").sees("1 Summary");
    user.press("o enter 3")
        .sees("groups · input")
        .press("esc")
        .sees("Groups: 3 students")
        .sees("Choice 1: Owls");
    user.press("1").sees("2 Groups").press("u").sees("projects · input");
}

#[test]
fn a_reading_that_is_cancelled_is_not_confirmed() {
    let folders = known_headers();
    let mut user = folders.open();
    user.press("o enter").press_without_waiting("3");
    user.press("esc tab").sees("Reading was cancelled").press("1").sees("Groups: 3 students");
}

#[test]
fn a_table_is_left_out_and_taken_back() {
    let folders = known_headers();
    let mut user = folders.open();
    user.press("o").move_down_until("▸ places.csv").press("enter 8").sees("Left out").sees("Still open");
    user.press("enter G enter").sees("All read").sees_no("Left out");
    assert_eq!(user.open_work().edits().count(), 0);
}

#[test]
fn the_header_is_moved_and_a_failed_reading_is_undone_outside_the_guide() {
    let folders = known_headers();
    let mut user = folders.open();
    user.press("o").move_down_until("▸   (headers)").press("enter 3").sees("In row 3");
    user.press("esc esc")
        .sees("out of date")
        .press("u")
        .sees("optimal")
        .press("o")
        .sees("All read")
        .sees_no("In row 3");
}

#[test]
fn an_empty_folder_is_called_empty_and_read_again_once_it_is_filled() {
    let folders = TestFolders::with(&[]);
    fs::create_dir(folders.input()).unwrap();
    let mut user = folders.open();
    assert_snapshot!("empty_folder", user.press("esc").screen());
    folders.write("places.csv", PLACES);
    folders.write("students.csv", CHOICES);
    user.press("enter").sees("3 students, 3 projects, 3 seats");
}

#[test]
fn a_damaged_file_is_named_first_and_can_be_left_out() {
    let folders = TestFolders::with(&[("places.xlsx", "PK\u{3}\u{4}cut off"), ("students.csv", CHOICES)]);
    let mut user = folders.open();
    user.sees("The files cannot be read yet").sees("In places.xlsx: the file is damaged");
    user.sees("3 Go on without places.xlsx").press("3").sees("How many seats");
}

#[test]
fn a_bad_cell_is_named_and_the_last_result_stays_in_reach() {
    let folders = known_headers();
    let mut user = folders.open();
    folders.write("places.csv", "Project,Min,Max\nOwls,4,1\nFerns,0,1\nMoss,0,1\n");
    user.press("R").sees("The files cannot be read yet").sees("In places.csv, row 2");
    user.press("esc").sees("1 Summary");
}

#[test]
fn universities_raise_the_question_of_places_not_chosen() {
    let students = "Student,Choice 1\nann,Porto\nbo,Porto\n";
    let folders =
        TestFolders::with(&[("places.csv", "University,Max\nPorto,1\nGraz,1\n"), ("students.csv", students)]);
    let mut user = folders.open();
    user.sees("1 student sent where").press("o").sees("May a student be sent").sees_no("1 student sent");
    user.press("2")
        .sees("Is this what your files say?")
        .press("u")
        .sees("May a student be sent")
        .press("1 1");
    assert!([user.assignment("ann"), user.assignment("bo")].contains(&String::new()));
}

#[test]
fn saved_answers_join_the_settings_file_and_serve_without_the_saved_work() {
    let folders = unknown_headers();
    let own = "# Agreed in May\n[solve]\nseed = 7 # drawn by the dean\n";
    folders.write("matchdesk.toml", own);
    let mut user = folders.open();
    answer_all(&mut user).press("3").sees("Saved the answers");
    assert!(!user.app.check_disk());
    let assignments = user.assignments();
    drop(user);

    assert!(fs::read_to_string(folders.input().join("matchdesk.toml")).unwrap().starts_with(own));
    fs::remove_dir_all(folders.path("config")).unwrap();
    assert_eq!(folders.open().sees("1 Summary").assignments(), assignments);
}

#[test]
fn answers_that_cannot_be_saved_are_still_remembered() {
    let folders = unknown_headers();
    fs::create_dir(folders.input().join("matchdesk.toml")).unwrap();
    answer_all(&mut folders.open()).press("3").sees("Not saved as");
    folders.open().sees("4 of 4 satisfied");
}

#[test]
fn enter_applies_the_fix_of_a_finding() {
    let folders = known_headers();
    folders.write("rooms.csv", "Floor,Door\n1,12\n2,14\n");
    let mut user = folders.open();
    user.press("5").sees("Checks 1").sees("Enter fix it and read again");
    user.press("enter").sees("Checks 0").sees("The files were read again").press("u").sees("Checks 1");
}
