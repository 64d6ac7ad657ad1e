//! Tests of the made-up inputs, which read the files back as plain tables.

use std::collections::{BTreeMap, BTreeSet};

use sha2::{Digest, Sha256};

use super::generate::MAX_STUDENTS;
use super::{MadeUpFile, demo, simulate};
use crate::settings::Job;

const JOBS: [Job; 3] = [Job::Exchange, Job::Projects, Job::Groups];

/// The cells of one row, by their headers.
type CellsByHeader = BTreeMap<String, String>;
/// The rows of each agreement, by its ID.
type RowsByAgreement<'a> = BTreeMap<&'a str, Vec<&'a CellsByHeader>>;

fn rows(files: &[MadeUpFile], name: &str) -> Vec<CellsByHeader> {
    let (_, bytes) = files.iter().find(|(file_name, _)| file_name == name).unwrap();
    let grid = crate::input::formats::read(name, bytes.clone(), None).unwrap().remove(0).grid;

    let mut rows = Vec::new();
    for row in 1..grid.len() {
        let headers = grid.row(0).enumerate();
        rows.push(headers.map(|(column, header)| (header.into(), grid.cell(row, column).into())).collect());
    }
    rows
}

/// How often each value stands in a column.
fn counts<'a>(rows: &'a [CellsByHeader], column: &str) -> BTreeMap<&'a str, usize> {
    let mut counts = BTreeMap::new();
    for row in rows {
        *counts.entry(row[column].as_str()).or_default() += 1;
    }
    counts
}

/// What the checks would find in an exchange input, sorted.
fn flaws(files: &[MadeUpFile]) -> Vec<&'static str> {
    let agreement_rows = rows(files, "agreements.csv");
    let mut agreements = RowsByAgreement::new();
    for row in &agreement_rows {
        agreements.entry(&row["ID"]).or_default().push(row);
    }

    let mut found = Vec::new();
    for rows in agreements.values() {
        if rows.iter().any(|row| row["Total #"] != rows[0]["Total #"]) {
            found.push("rows disagree");
        }
    }
    for student in rows(files, "students.csv") {
        found.extend(flaws_of_list(&student, &agreements));
    }
    found.sort_unstable();
    found
}

fn flaws_of_list(student: &CellsByHeader, agreements: &RowsByAgreement) -> Vec<&'static str> {
    let cells = student.iter().filter(|(header, id)| header.starts_with("Agreement-ID") && *id != "0");
    let listed: Vec<&str> = cells.map(|(_, id)| id.as_str()).collect();
    let choices = BTreeSet::from_iter(listed.iter().copied());
    let known = choices.iter().filter_map(|id| agreements.get(id));

    let mut found = Vec::new();
    if choices.len() < listed.len() {
        found.push("repeated");
    }
    if choices.len() < 3 {
        found.push("short");
    }
    if known.filter(|rows| rows[0]["Agreement type"] == "Exchange-I").count() > 3 {
        found.push("priority");
    }
    found.extend(choices.iter().filter_map(|id| flaw_of_choice(student, id, agreements)));
    found
}

fn flaw_of_choice(student: &CellsByHeader, id: &str, agreements: &RowsByAgreement) -> Option<&'static str> {
    let Some(rows) = agreements.get(id) else { return Some("unknown") };
    if !rows.iter().any(|row| row["Study field"] == student["Study field"]) {
        return Some("other programme");
    }

    let first = &rows[0]["Nr of agreed spots in 1st sem."];
    let second = &rows[0]["Nr of agreed spots in 2nd sem."];
    let (own, other) = if student["Semester"].starts_with('2') { (second, first) } else { (first, second) };
    (own == "0" && other != "0").then_some("other semester")
}

/// The first four bytes of the SHA-256 of a small simulation.
fn digest(job: Job, seed: u64) -> u32 {
    let files = simulate(job, Some(30), seed).unwrap();
    let bytes: Vec<u8> = files.into_iter().flat_map(|(_, bytes)| bytes).collect();
    u32::from_be_bytes(Sha256::digest(bytes)[..4].try_into().unwrap())
}

#[test]
fn a_seed_gives_the_same_bytes_on_every_machine() {
    assert_eq!(JOBS.map(|job| digest(job, 7)), [1_895_407_460, 315_995_415, 3_824_644_362]);
    assert!(JOBS.iter().all(|&job| digest(job, 7) != digest(job, 8)));
}

#[test]
fn any_number_of_students_within_the_limit_is_made() {
    for job in JOBS {
        for students in (1..=12).chain([23]) {
            let files = simulate(job, Some(students), students as u64).unwrap();
            assert_eq!(rows(&files, "students.csv").len(), students);
        }
        assert!(simulate(job, Some(0), 1).is_err() && simulate(job, Some(MAX_STUDENTS + 1), 1).is_err());
    }
}

#[test]
fn only_the_exchange_demo_has_flaws() {
    for (seed, students) in (0..).zip([1, 20, 500, 500, 2000]) {
        assert_eq!(flaws(&simulate(Job::Exchange, Some(students), seed).unwrap()), [""; 0]);
    }
    let expected = ["other programme", "other semester", "repeated", "rows disagree", "short", "unknown"];
    assert_eq!(flaws(&demo(Job::Exchange).unwrap()), expected);
}

#[test]
fn the_exchange_demo_has_every_kind_of_cap_and_some_pins() {
    let agreements = rows(&demo(Job::Exchange).unwrap(), "agreements.csv");
    assert!((100..120).contains(&counts(&agreements, "Partner institution").len()));
    for column in agreements[0].keys() {
        assert!(counts(&agreements, column).len() > 1, "{column}");
    }
}

#[test]
fn the_projects_demo_has_a_seat_for_each_student_and_two_seminars() {
    let files = demo(Job::Projects).unwrap();
    let supervisors = rows(&files, "supervisors.csv");
    let students = rows(&files, "students.csv");
    let seats: usize = supervisors.iter().map(|row| row["Max"].parse::<usize>().unwrap()).sum();
    assert_eq!((supervisors.len(), seats, students.len()), (29 + 2, 53 + 8, 53));
    assert_eq!(counts(&students, "Category 2").len(), 5);
    assert!(!students.iter().flat_map(CellsByHeader::values).any(|cell| cell == "J8"), "J8 has no seat");
}

#[test]
fn the_groups_demo_has_played_five_modules_with_four_intakes() {
    let files = demo(Job::Groups).unwrap();
    let students = rows(&files, "students.csv");
    let history = rows(&files, "history.csv");
    assert_eq!(counts(&students, "Modules done"), [("1", 15), ("2", 15), ("4", 15), ("5", 15)].into());
    assert_eq!(Vec::from_iter(counts(&history, "Round").into_values()), [15, 30, 30, 45, 60]);
    let nationalities = counts(&students, "Nationality");
    assert!((21..=25).contains(&nationalities.len()) && nationalities.values().all(|&alike| alike <= 7));
    assert!((12..=18).contains(&counts(&students, "Gender")["F"]));
    assert_eq!((counts(&students, "Leader")["yes"], counts(&students, "Picked by")[""]), (4, 57));
}
