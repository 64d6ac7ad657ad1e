//! Correcting the data in the app: cells, the order of choices, new rows and notes.

use std::fs;

use super::harness::{ScriptedUser, TestFolders};
use crate::settings::Job;

const PROJECTS: &str = "Project,Seats\nOwls,1\nFerns,1\nMoss,1\n";
const STUDENTS: &str = "Student,Choice 1,Choice 2\nana,Owls,Ferns\nben,Fernz,Moss\n";

fn folders(students: &str) -> TestFolders {
    TestFolders::with(&[("projects.csv", PROJECTS), ("students.csv", students)])
}

fn findings(user: &ScriptedUser) -> String {
    user.app.state.result().unwrap().findings().iter().map(|finding| format!("{finding}\n")).collect()
}

#[test]
fn a_suggestion_is_applied_by_enter_and_is_an_edit_like_any_other() {
    let folders = folders(STUDENTS);
    let mut user = folders.open();
    user.press("5").sees("take the suggestion").press("enter");
    assert_eq!((user.assignment("ben"), findings(&user)), ("Ferns".into(), String::new()));
    user.press("2 j").sees("~ ben").sees("Choice 1 of ben is \"Ferns\", not \"Fernz\"");
    assert_eq!(user.press("u").assignment("ben"), "Moss");
    user.press("ctrl-r");
    drop(user);
    assert_eq!(fs::read_to_string(folders.input().join("students.csv")).unwrap(), STUDENTS);

    // The row is found again after the file was sorted and added to.
    folders
        .write("students.csv", "Student,Choice 2,Choice 1\ncy,Owls,Moss\nben,Moss,Fernz\nana,Ferns,Owls\n");
    let mut user = folders.open();
    assert_eq!(user.assignment("ben"), "Ferns");

    folders.write("students.csv", "Student,Choice 1,Choice 2\nben,Moss,Owls\n");
    assert_eq!(user.press("R").assignment("ben"), "Moss");
    assert!(
        findings(&user).contains("row 2, column \"Choice 1\": the cell has since changed to \"Moss\""),
        "{}",
        findings(&user)
    );
    folders.write("students.csv", "Student,Choice 1,Choice 2\nana,Moss,Owls\n");
    assert!(findings(user.press("R")).contains("no longer has that row"));
}

#[test]
fn only_the_slip_in_a_list_is_replaced() {
    let folders = folders("Student,Choices\nana,Owls; Moss\nben,Owls; Fernz; Moss\ncy,Moss; Owls\n");
    let mut user = folders.open();
    user.press("5").move_down_until("corrects the cell to").sees("\"Owls; Ferns; Moss\"").press("enter");
    assert_eq!(user.assignment("ben"), "Ferns");
}

#[test]
fn choices_are_reordered_in_every_layout() {
    for students in [
        "Student,Choice 1,Choice 2,Choice 3\nana,Owls,Ferns,Moss\n",
        "Student,Choices\nana,\"Owls, Ferns, Moss\"\n",
        "Student,Rank [Moss],Rank [Owls],Rank [Ferns]\nana,3,1,2\n",
        "Student,Rank,Project\nana,2,Ferns\nana,1,Owls\nana,3,Moss\n",
    ] {
        let folders = folders(students);
        let mut user = folders.open();
        assert_eq!(user.press("2 > 3 1").assignment("ana"), "Moss", "{students}");
        user.press(">").sees("1 Moss").sees("2 Owls").sees("3 Ferns").press("1 3");
        assert_eq!(
            (user.assignment("ana"), user.open_work().edits().count() < 2),
            ("Owls".into(), true),
            "{students}"
        );
    }
}

#[test]
fn a_student_and_a_place_are_added_until_the_file_has_them() {
    let folders = folders(STUDENTS);
    let mut user = folders.open();
    user.press("+ j enter").enter("Bees").press("enter").enter("2").press("esc + enter");
    user.enter("ana")
        .sees("ana is in students.csv already")
        .enter("cy")
        .press("enter")
        .enter("Bees")
        .press("esc");
    assert_eq!(user.assignment("cy"), "Bees");
    user.press("2 G C down enter").enter("Moss").press("esc");
    assert_eq!((user.assignment("cy"), user.open_work().edits().count()), ("Moss".into(), 2));

    folders.write("students.csv", &format!("{STUDENTS}cy,Bees,Owls\n"));
    assert_eq!(user.press("R").assignment("cy"), "Bees");
    assert!(findings(&user).contains("the file now has this row itself"));
}

#[test]
fn a_correction_that_cannot_be_read_is_named_and_can_be_undone() {
    let folders = folders(STUDENTS);
    let mut user = folders.open();
    user.press("3 C down enter").enter("many").press("esc").sees("\"many\", not");
    drop(user);
    assert_eq!(folders.open().press("u").assignment("ana"), "Owls");
}

#[test]
fn a_corrected_number_in_a_workbook_replaces_the_stored_one() {
    let folders = TestFolders::with(&[("students.csv", "Student,Choice 1\nana,Owls\nben,Owls\n")]);
    let mut workbook = rust_xlsxwriter::Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet.write_row(0, 0, ["Project", "Seats"]).unwrap().write(1, 0, "Owls").unwrap().write(1, 1, 1).unwrap();
    workbook.save(folders.input().join("projects.xlsx")).unwrap();
    folders.open().press("3 C down 2 enter esc").sees("2 of 2");
}

#[test]
fn notes_change_no_result_and_stay_out_of_letters_nominations_and_parts() {
    let folders = TestFolders::demo(Job::Exchange);
    let mut user = folders.open();
    user.press("2 j #").enter("secret one").sees("Note: secret one").sees_no("press r");
    user.press("p 1 r # enter").enter("secret two").sees("Note on the pin: secret two");
    user.press("3 #").enter("secret three").press("E").move_down_until("Note on the pin");
    user.press("esc 2 C down down down down down down down down down down down down enter")
        .enter("Corrected")
        .press("esc");

    user.press("1 e").enter_path(&folders.path("all.xlsx"));
    user.press("2 space e enter").enter_path(&folders.path("part.xlsx"));
    user.press("esc W j enter").enter_path(&folders.path("letters"));
    user.press("W G enter").enter_path(&folders.path("lists"));
    let text_of = |path: std::path::PathBuf| match calamine::open_workbook_auto(&path) {
        Ok(mut workbook) => format!("{:?}", calamine::Reader::worksheets(&mut workbook)),
        Err(_) => fs::read_to_string(path).unwrap(),
    };
    let all = text_of(folders.path("all.xlsx"));
    assert!(
        ["secret one", "secret two", "secret three", "Corrected\\\", not"]
            .iter()
            .all(|text| all.contains(text))
    );
    let sent = ["letters", "lists"]
        .into_iter()
        .flat_map(|name| fs::read_dir(folders.path(name)).unwrap())
        .map(|entry| entry.unwrap().path());
    assert!(sent.chain([folders.path("part.xlsx")]).all(|path| !text_of(path).contains("secret")));
}

#[test]
fn students_known_by_two_names_are_told_apart_and_letters_type_in_a_row() {
    let folders = folders("Surname,First name,Choice 1\nBerg,Anna,Owls\nEk,Nils,Ferns\n");
    let mut user = folders.open();
    user.press("+ enter").enter("Anna van Dam").press("M o s s enter esc");
    assert_eq!(user.assignment("Anna van Dam"), "Moss");
    user.press("2 G C q u i t e enter esc").sees("Anna quite");
    user.press("g").sees_no("Berg Anna");
}
