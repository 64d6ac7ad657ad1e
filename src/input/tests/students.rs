//! Who the students are: keys, repeats, rows that are no student, and further tables.

use super::*;

#[test]
fn ids_are_text_but_a_spreadsheets_decimal_goes() {
    let input = clean(&[("s.csv", "Student,Year\n007,1\n7,1\n12.0,1\n1.10,1\n")]);
    assert_eq!(ids(&input), ["007", "7", "12", "1.10"]);
    assert_eq!(["12", "7.0", "07"].map(|id| input.students.ids.find(id)), [Some(at(2)), Some(at(1)), None]);
    assert_names(findings(&read(&[("s.csv", "Student,Year\n1.23457E+11,1\n")])), &["rounded"]);
}

#[test]
fn the_best_key_is_chosen() {
    for (table, wanted) in [
        ("ID,Start time,Completion time,Email,Name\n1,9:00,9:01,a@x.org,Student A\n", "a@x.org"),
        ("ID,Start time,Completion time,Email,Name,Your student number\n1,9:00,9:01,anonymous,,s1\n", "s1"),
        ("ID,Name,Email\n1,Student A,a@x.org\n", "1"),
        ("No.,Name\n1,Student A\n", "Student A"),
        ("Student,Student number\nStudent A,s1\n", "s1"),
        ("Last,First,Gender\nA,Student,F\n", "Student A"),
        ("Name,Role,Task\nAnn,Student,Leader\n", "Ann"),
        ("Students\n\nName\nStudent A\n", "Student A"),
    ] {
        assert_eq!(ids(&clean(&[("s.csv", table)])), [wanted], "{table}");
    }
}

#[test]
fn rows_that_are_no_student_each_get_a_finding() {
    for row in [
        ",x,Robots",
        "Total,2,",
        "Exported on 01.12.2026,,",
        "Student,Note,Choice 1",
        "#REF!,x,Café",
        "2 students,,",
    ] {
        let input =
            read(&[TOPICS, ("s.csv", &format!("Student,Note,Choice 1\ns1,,Café\nsilent,,\n{row}\n"))]);
        assert_eq!(ids(&input), ["s1", "silent"], "{row}");
        assert_eq!(input.findings.iter().map(|finding| finding.row).collect::<Vec<_>>(), [Some(4)], "{row}");
    }
    for (table, row) in [
        ("Year,Student\n1,101\nTotal,101\n", 3),
        ("Student,Age\n(text),(years)\n101,20\n", 2),
        ("100,20\nStudent,Age\n101,20\n", 1),
    ] {
        let input = read(&[("s.csv", table)]);
        assert_eq!((ids(&input), input.findings[0].row), (vec!["101"], Some(row)), "{table}");
    }
}

#[test]
fn names_that_look_like_a_footer_stay() {
    let input = clean(&[("s.csv", "Name\nAnn\nBo\nMary Jane\nPage Lee\n")]);
    assert_eq!(input.students.count(), 4);
    let places = ("p.csv", "Project,Max\nRobots,1\nTotal Quality Management,2\n");
    assert_eq!(projects(&clean(&[places, ("s.csv", "Student,Choice 1\na,Robots\n")])).details.len(), 2);
}

#[test]
fn a_row_that_has_slipped_is_reported() {
    let input = read(&[TOPICS, ("s.csv", "Student,Choice 1\na,Robots\nb,Water, soil\nc,Café\n")]);
    assert_names(findings(&input), &["row 3", "beyond the last header"]);
}

fn sent_twice(first: &str, second: &str) -> String {
    format!("Timestamp;Email;Choice 1\n{first};a@x.org;Robots\n{second};A@x.org;Café\n")
}

#[test]
fn the_later_answer_holds_in_any_usual_timestamp() {
    for (later, earlier) in [
        ("2026-12-02 08:00", "2026-12-01T09:00:00Z"),
        ("1/13/2027 9:00:00", "12/1/2026 10:00:00"),
        ("13/1/2027 9:00", "2/1/2027 10:00"),
        ("01.02.2027 09:00", "02.01.2027 09:00"),
        ("12/1/26 1:05 PM", "12/1/26 12:30 PM"),
        ("2026/12/01 1:00:00 pm GMT+1", "2026/12/01 1:30:00 pm GMT+2"),
        ("Tuesday, 2 February 2027, 9:00 AM", "3 January 2027 10:00"),
        ("Feb 2, 2027", "Jan 3, 2027"),
        ("46358.5", "2026-12-02 11:00"),
    ] {
        let input = read(&[TOPICS, ("s.csv", &sent_twice(later, earlier))]);
        assert_eq!(lists(&input), "a@x.org: 1 Robots", "{later}");
        assert_names(findings(&input), &["row 3", "a@x.org", "in row 2"]);
    }
}

#[test]
fn the_date_order_is_asked_only_when_it_decides() {
    let table = sent_twice("01/02/2027", "02/01/2027");
    let files = [TOPICS, ("s.csv", table.as_str())];
    assert_eq!(asked_setting(&files), "input.date_order");
    assert_eq!(lists(&read_with(&files, "input.date_order = 'day-first'")), "a@x.org: 1 Robots");
    assert_eq!(lists(&read_with(&files, "input.date_order = 'month-first'")), "A@x.org: 1 Café");
    let settled = format!("{table}25/01/2027;b@x.org;Café\n");
    assert_eq!(lists(&read(&[TOPICS, ("s.csv", &settled)])), "a@x.org: 1 Robots | b@x.org: 1 Café");
    assert_names(refusal(&[TOPICS, ("s.csv", &sent_twice("9:00", "9:00"))]), &["rows 2 and 3", "Timestamp"]);
}

#[test]
fn a_repeated_id_is_a_copy_or_an_error_and_a_repeated_name_two_students() {
    let copy = read(&[("s.csv", "Student,Age\ns1,20\ns1,20.0\n")]);
    assert_eq!((ids(&copy), copy.findings.len()), (vec!["s1"], 1));
    assert_names(refusal(&[("s.csv", "Student,Age\ns1,20\ns2,20\ns1,21\n")]), &["s1", "rows 2 and 4"]);
    let namesakes = read(&[("s.csv", "Name\nAnn\nAnn (2)\nAnn\n")]);
    assert_eq!((ids(&namesakes), namesakes.findings.len()), (vec!["Ann", "Ann (2)", "Ann (3)"], 1));
}

#[test]
fn a_further_table_adds_its_columns() {
    let students = ("s.csv", "Email,Choice 1\na@x.org,Robots\nb@x.org,Café\n");
    let input =
        read(&[TOPICS, students, ("m.csv", "Student number;Email;Merit\n2;b@x.org;7,5\n9;z@x.org;6\n")]);
    assert_eq!(input.students.columns, ["Student number", "Merit"]);
    assert_eq!(input.students.merit[0].amounts.raw, [None, Some(7.5)]);
    assert_names(findings(&input), &["m.csv, row 3", "z@x.org"]);
    let bad = ("m.csv", "Email,Merit\na@x.org,1\n\nb@x.org,good\n");
    assert_names(refusal(&[TOPICS, students, bad]), &["m.csv, row 4", "good"]);
}

#[test]
fn more_than_a_million_students_are_refused() {
    let rows: String = (0..=1_000_000).map(|id| format!("{id}\n")).collect();
    assert_names(refusal(&[("s.csv", &format!("Student\n{rows}"))]), &["1,000,000"]);
}
