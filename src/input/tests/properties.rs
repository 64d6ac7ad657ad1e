//! Seeded tables that are mangled at random.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;

/// Sets of tables. A row ends at a slash.
const SETS: [&[&str]; 6] = [
    &[
        "Project,Min,Max,Supervisor,Categories/P1,0,1,J1,A/P2,0,2,J2,B/P3,1,2,J2,",
        "Timestamp,Student,Merit,Choice 1,Choice 2,Category 1/1-2-2027,s1,7,P1,P2,A/2-1-2027,s2,8,P2,P3,B/3-1-2027,s3,6,P3,,A",
        "Supervisor,Max/J1,1/J2,3",
    ],
    &["Place,Max/P1,1/P2,2", "Student,P1,P2/s1,1,2/s2,2,1/s3,1,", "Student,Gender/s1,F/s2,M"],
    &["Place,Max/P1,1/P2,2", "Name,Preferences/Ann A,P1;P2/Bo B,P2/Cy C,P1"],
    &["Place,Max/P1,1/P2,2", "Student,Place,Rank/s1,P1,1/s1,P2,2/s2,P2,1"],
    &[
        "ID,Partner institution,Abbr. of study field,Total #,Max # BSc,Students assigned,Max for X/U,Uni,A,2,1,s1,1/U,Uni,B,2,1,,1/V,Vee,A,1,,,",
        "Student,Programme,Study field,Level,Semester,Choice 1,Choice 2/s1,A,Art,BSc,1,U,V/s2,B,Bio,MSc,2,U,0/s3,A,Art,BSc,1,V,",
        "Study field,Faculty/Art,X/Bio,Y",
    ],
    &[
        "Student,Gender,Leader,Picked by,Group/s1,F,yes,,/s2,M,,s1,/s3,F,,,2",
        "Round,Group,Student/1,1,s1/1,1,s2/1,2,s3",
    ],
];
const ODD_CELLS: &str = "||||0|1|-1|2.5|1,000|s1|S1|P1|P9|U|Total|Student|Max|Choice 2|(|[]|é:|1st|Exported on 1.2.2027|\
    99999999999|n/a|;|P1;P1|1:é|1,e+é|東京|Group 0|Rank [P1]|Max #|(BSc)";

fn mangled(table: &str, random: &mut ChaCha8Rng) -> Vec<Vec<String>> {
    let mut rows: Vec<Vec<String>> =
        table.split('/').map(|row| row.split(',').map(str::to_owned).collect()).collect();
    let odd: Vec<&str> = ODD_CELLS.split('|').collect();
    for _ in 0..random.random_range(0..4) {
        let (row, other) = (random.random_range(0..rows.len()), random.random_range(0..rows.len()));
        let (column, cell) =
            (random.random_range(0..=rows[row].len()), odd[random.random_range(0..odd.len())]);
        match random.random_range(0..9) {
            0 => rows.insert(other + 1, rows[row].clone()),
            1 => rows.insert(row + 1, vec![cell.into()]),
            2 => rows[row].truncate(column),
            3 => rows[row].insert(column, cell.into()),
            4 => rows.swap(row, other),
            5 => rows.iter_mut().filter(|row| column < row.len()).for_each(|row| _ = row.remove(column)),
            _ => rows[row].iter_mut().skip(column).take(1).for_each(|old| *old = cell.into()),
        }
    }
    rows
}

fn as_csv(rows: &[Vec<String>]) -> String {
    let line =
        |row: &Vec<String>| row.iter().map(|cell| format!("\"{cell}\"")).collect::<Vec<_>>().join(",") + "\n";
    rows.iter().map(line).collect()
}

/// The rows of a table, as a spreadsheet numbers them, that are neither its header nor accounted for.
fn lost_rows(input: &Input, name: &str, rows: &[Vec<String>]) -> Vec<usize> {
    let note = input.notes.iter().find(|note| note.name == name);
    let (read, ids) = match input.places() {
        _ if input.students.file == name => {
            (&input.students.rows.raw, Vec::from_iter(input.students.ids.iter()))
        }
        Some(places) if places.file == name => (&places.rows.raw, Vec::from_iter(places.ids.iter())),
        _ => {
            let is_used = note.is_some_and(|note| !note.kind.contains(':'));
            assert!(is_used || findings(input).contains(name), "{name} is passed over without a finding");
            return Vec::new();
        }
    };
    let is_header = |row: &Vec<String>| {
        let mut headers = note.iter().flat_map(|note| &note.columns).map(|column| &column.header);
        headers.any(|header| row.contains(header))
    };
    // The further rows of an agreement, or of a student with a row per choice, repeat its ID.
    let has_further_rows = input.job() == Job::Exchange && name != input.students.file
        || note.is_some_and(|note| note.columns.iter().any(|column| column.role == Role::Rank));
    let header = rows.iter().position(is_header).unwrap_or(0);
    let is_lost = |&row: &usize| {
        let cells = &rows[row - 1];
        let has_finding =
            input.findings.iter().any(|one| one.file.as_deref() == Some(name) && one.row == Some(row));
        let is_further =
            has_further_rows && cells.iter().any(|cell| ids.iter().any(|id| id.eq_ignore_ascii_case(cell)));
        !(cells.iter().all(String::is_empty)
            || read.contains(&(row as u32))
            || has_finding
            || is_further
            || is_header(cells))
    };
    (header + 2..=rows.len()).filter(is_lost).collect()
}

#[test]
fn every_row_of_a_mangled_table_is_a_student_a_place_or_a_finding() {
    let mut loaded = 0;
    for seed in 0..1500 {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let tables: Vec<_> =
            SETS[seed as usize % SETS.len()].iter().map(|table| mangled(table, &mut random)).collect();
        let (names, texts) =
            (["a.csv", "b.csv", "c.csv"], tables.iter().map(|rows| as_csv(rows)).collect::<Vec<_>>());
        let files: Vec<(&str, &str)> = names.into_iter().zip(texts.iter().map(String::as_str)).collect();
        let Ok(input) = try_with(&files, "") else { continue };
        loaded += 1;
        for (name, rows) in names.iter().zip(&tables) {
            assert_eq!(lost_rows(&input, name, rows), [0; 0], "seed {seed}, {name}: {files:#?}");
        }
        let count = input.students.count();
        assert_eq!((input.students.ids.count(), input.students.cells.len()), (count, count));
        assert!(
            input
                .students
                .indices()
                .all(|student| input.students.ids.find(input.students.ids.get(student)) == Some(student))
        );
        assert!(input.places().is_none_or(|places| places.choices.lists.len() == count));
    }
    assert!(loaded > 400, "only {loaded} inputs loaded");
}
