use std::collections::{BTreeMap, BTreeSet};

use sha2::{Digest, Sha256};

use super::*;

const JOBS: [Job; 3] = [Job::Exchange, Job::Projects, Job::Groups];

type Row = BTreeMap<String, String>;

fn rows(files: &[MadeUpFile], name: &str) -> Vec<Row> {
    let (_, bytes) = files.iter().find(|file| file.0 == name).unwrap();
    let grid = crate::input::formats::read(name, bytes.clone(), None).unwrap().remove(0).grid;
    let cell = |row, (column, name): (usize, &str)| (name.to_string(), grid.cell(row, column).to_string());
    (1..grid.len()).map(|row| grid.row(0).enumerate().map(|named| cell(row, named)).collect()).collect()
}

fn counts<'a>(rows: &'a [Row], column: &str) -> BTreeMap<&'a str, usize> {
    let mut counts = BTreeMap::new();
    rows.iter().for_each(|row| *counts.entry(row[column].as_str()).or_default() += 1);
    counts
}

/// What the checks would find in an exchange input, sorted.
fn flaws(files: &[MadeUpFile]) -> Vec<&'static str> {
    let (offers, mut found) = (rows(files, "agreements.csv"), Vec::new());
    let mut agreements = BTreeMap::<&str, Vec<&Row>>::new();
    offers.iter().for_each(|row| agreements.entry(&row["ID"]).or_default().push(row));
    let disagree = |rows: &&Vec<&Row>| rows.iter().any(|row| row["Total #"] != rows[0]["Total #"]);
    found.extend(agreements.values().filter(disagree).map(|_| "rows disagree"));
    for student in rows(files, "students.csv") {
        let cells = student.iter().filter(|(name, id)| name.starts_with("Agreement-ID") && *id != "0");
        let choices: BTreeSet<_> = cells.clone().map(|(_, id)| id.as_str()).collect();
        found.extend((choices.len() < cells.count()).then_some("repeated"));
        found.extend((choices.len() < 3).then_some("short"));
        let has_priority =
            |id: &&&str| agreements.get(**id).is_some_and(|rows| rows[0]["Agreement type"] == "Exchange-I");
        found.extend((choices.iter().filter(has_priority).count() > 3).then_some("priority"));
        let flaw = |id: &str| {
            let Some(rows) = agreements.get(id) else { return Some("unknown") };
            let seats = ["1st", "2nd"].map(|nth| &rows[0][&format!("Nr of agreed spots in {nth} sem.")]);
            let own = seats[usize::from(student["Semester"].starts_with('2'))];
            if !rows.iter().any(|row| row["Study field"] == student["Study field"]) {
                Some("other programme")
            } else {
                (own == "0" && seats != ["0", "0"]).then_some("other semester")
            }
        };
        found.extend(choices.into_iter().filter_map(flaw));
    }
    found.sort_unstable();
    found
}

#[test]
fn a_seed_gives_the_same_bytes_on_every_machine() {
    let digest = |job, seed| {
        let bytes: Vec<u8> =
            simulate(job, Some(30), seed).unwrap().into_iter().flat_map(|file| file.1).collect();
        Sha256::digest(bytes)[..4].iter().fold(0, |word, &byte| word << 8 | u32::from(byte))
    };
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
fn the_projects_demo_has_a_seat_for_each_student() {
    let files = demo(Job::Projects).unwrap();
    let (supervisors, students) = (rows(&files, "supervisors.csv"), rows(&files, "students.csv"));
    let seats: usize = supervisors.iter().map(|row| row["Max"].parse::<usize>().unwrap()).sum();
    assert_eq!((supervisors.len(), seats, students.len()), (29, 53, 53));
    assert_eq!(counts(&students, "Category 2").len(), 5);
    assert!(!students.iter().flat_map(Row::values).any(|cell| cell == "J8"), "J8 has no seat");
}

#[test]
fn the_groups_demo_has_played_five_modules_with_four_intakes() {
    let files = demo(Job::Groups).unwrap();
    let (students, history) = (rows(&files, "students.csv"), rows(&files, "history.csv"));
    assert_eq!(counts(&students, "Modules done"), [("1", 15), ("2", 15), ("4", 15), ("5", 15)].into());
    assert_eq!(Vec::from_iter(counts(&history, "Round").into_values()), [15, 30, 30, 45, 60]);
    let nationalities = counts(&students, "Nationality");
    assert!((21..=25).contains(&nationalities.len()) && nationalities.values().all(|&alike| alike <= 7));
    assert!((12..=18).contains(&counts(&students, "Gender")["F"]));
    assert_eq!((counts(&students, "Leader")["yes"], counts(&students, "Picked by")[""]), (4, 57));
}
