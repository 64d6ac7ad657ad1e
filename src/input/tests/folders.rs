//! Which files count, the `[columns]` settings, and matchings made elsewhere.

use super::*;

const STUDENTS: (&str, &str) = ("s.csv", "Student,Choice 1\na,Robots\nb,Café\n");
const EXPORT: (&str, &str) =
    ("out.csv", "Student,Project,Preference,Student number,Pinned,Note\na,Café,1,9,,\nb,,,8,,no seat\n");

#[test]
fn clutter_is_passed_over_silently_and_doubtful_files_with_a_finding() {
    let clutter =
        [("notes.txt", "Ask \"Lee\nabout it"), ("~$s.xlsx", "x"), (".s.csv", STUDENTS.1), ("a.json", "{}")];
    let input = clean(&[&[TOPICS, STUDENTS, EXPORT], &clutter[..]].concat());
    assert_eq!(input.files.len(), 2);
    assert_eq!(input.files[0].sha256.len(), 64);
    let input = read(&[TOPICS, STUDENTS, ("rooms.csv", "Room,Floor\nA,1\n"), ("caps.xlsx", "%PDF-1.4")]);
    assert_names(findings(&input), &["rooms.csv: passed over", "caps.xlsx: passed over", "PDF"]);
}

#[test]
fn missing_and_doubled_tables_are_errors_that_name_the_cause() {
    assert_names(refusal(&[STUDENTS]), &["places is missing"]);
    assert_names(refusal(&[STUDENTS, ("p.xlsx", "%PDF-1.4")]), &["p.xlsx", "PDF"]);
    assert_names(refusal(&[TOPICS, EXPORT]), &["students is missing", "out.csv", "earlier export"]);
    assert_names(refusal(&[TOPICS, STUDENTS, ("old.csv", STUDENTS.1)]), &["old.csv", "s.csv"]);
    assert_names(refusal(&[TOPICS, STUDENTS, ("old.csv", TOPICS.1)]), &["old.csv", "topics.csv"]);
    assert_names(
        refusal(&[("a.csv", "Student,Gender\na,F\n"), ("b.csv", "Student,Gender\nb,F\n")]),
        &["a.csv", "b.csv"],
    );
    assert_names(refusal(&[TOPICS, ("s.csv", "Student,Choice 1\n")]), &["s.csv", "no rows"]);
    assert_names(
        refusal(&[TOPICS, ("s.csv", "Student,Choice 1\na,\"Robots\nb,Café\n")]),
        &["s.csv, row 2", "quot"],
    );
}

#[test]
fn the_job_can_be_told_and_the_order_of_paths_does_not_count() {
    let folder = folder(&[TOPICS, STUDENTS]);
    let (places, students) = (folder.path().join(TOPICS.0), folder.path().join(STUDENTS.0));
    let load = |paths: &[PathBuf], job| load(paths, job, &Reading::default(), &Control::default()).unwrap();
    assert_eq!(load(std::slice::from_ref(&students), Some(Job::Groups)).students.columns, ["Choice 1"]);
    let all = [places.clone(), students.clone(), folder.path().into()];
    assert_eq!(load(&all, None).files, load(&[students, places], None).files);
    assert_eq!(candidates(&all).len(), 2);
}

#[test]
fn columns_can_be_named_either_way_round() {
    let files = [("p.csv", "Wat,Hoeveel\nX,1\nY,2\n"), ("s.csv", "Wie,Daarna,Liefst\na,X,Y\n")];
    assert_names(question(&files).text, &["choices in s.csv"]);
    for settings in [
        "place = 'Wat'\nmax = 'hoeveel'\nstudent = 'Wie'\nchoice = ['Liefst', 'Daarna']",
        "Wat = 'place'\n'p.csv: Hoeveel' = 'max'\nWie = 'student'\nLiefst = 'choice 1'\nDaarna = 'choice 2'",
        "Project = 'Wat'\nCapacity = 'Hoeveel'\nStudent = 'Wie'\n'Choice 1' = 'Liefst'\n'Choice 2' = 'Daarna'",
    ] {
        let input = read_with(&files, &format!("[columns]\n{settings}"));
        assert_eq!((lists(&input), findings(&input)), ("a: 1 Y, 2 X".into(), String::new()), "{settings}");
    }
    assert_names(try_with(&files, "columns.Wie = 'studnet'").err().unwrap(), &["Did you mean \"student\"?"]);
    assert_names(findings(&read_with(&[TOPICS, STUDENTS], "columns.merit = 'Cijfer'")), &["Cijfer"]);
}

#[test]
fn a_notes_setting_corrects_its_column_alone() {
    let folder = folder(&[
        TOPICS,
        ("s.csv", "Student,\"The \"\"best\"\" choice\",\"The \"\"best\"\" choice\"\na,Robots,Café\n"),
    ]);
    let paths = [folder.path().into()];
    let notes = survey(&paths, None, &Reading::default()).tables;
    assert_eq!((notes[0].kind.as_str(), notes[0].columns[2].role), ("students", Role::Choice));
    let mut layer = Layer::default();
    layer.set(&notes[0].columns[1].setting, "other").unwrap();
    let input = load(&paths, None, &layer.resolve().unwrap().reading, &Control::default()).unwrap();
    assert_eq!((lists(&input), findings(&input)), ("a: 1 Café".into(), String::new()));
}

#[test]
fn a_survey_shows_tables_that_do_not_load() {
    let notes = survey(&[folder(&[STUDENTS]).path().into()], None, &Reading::default()).tables;
    assert_eq!(
        (notes[0].rows, notes[0].columns[1].sample.clone()),
        (2, vec!["Robots".into(), "Café".into()])
    );
}

#[test]
fn reading_stops_when_it_is_cancelled() {
    let control = Control::default();
    control.cancel();
    let read = load(&[folder(&[TOPICS, STUDENTS]).path().into()], None, &Reading::default(), &control);
    assert_eq!(read.err(), Some(Error::Cancelled));
}

#[test]
fn a_matching_is_read_from_an_export_or_any_table() {
    let input = clean(&[TOPICS, STUDENTS]);
    for table in [EXPORT.1, "By hand\nWhere;Student\ncafé;A\nunmatched;b\n"] {
        let folder = folder(&[("m.csv", table)]);
        let rows = read_matching(&folder.path().join("m.csv"), &input, &Reading::default()).unwrap().rows;
        let pairs: Vec<_> = rows.iter().map(|row| (row.student.as_str(), row.place.as_str())).collect();
        assert_eq!(pairs, [("a", "Café"), ("b", "")], "{table}");
    }
}

#[test]
fn an_exported_workbook_is_passed_over_unless_it_is_named_for_its_history() {
    use crate::report::to_xlsx;
    use crate::report::{Sheet, SheetColumn};
    let sheets = [
        ("Groups", "Round,Group,Student,Pinned,Note/2,1,a"),
        ("Earlier", "Round,Group,Student/1,1,a"),
        ("With this plan", "Round,Group,Student/1,1,a/2,1,a"),
    ]
    .map(|(title, table)| {
        let mut rows = table.split('/').map(|row| row.split(','));
        let columns =
            rows.next().unwrap().map(|name| SheetColumn { name: name.into(), numeric: false }).collect();
        let mut sheet = Sheet { title: title.into(), columns, ..Sheet::default() };
        rows.for_each(|row| sheet.rows.push_row(row));
        sheet
    });
    let folder = folder(&[("s.csv", "Student\na\nb\n")]);
    let export = folder.path().join("out.xlsx");
    std::fs::write(&export, to_xlsx(&sheets.each_ref()).unwrap()).unwrap();
    let rounds = |paths: &[PathBuf]| {
        let input = load(paths, None, &Reading::default(), &Control::default()).unwrap();
        let JobTables::Groups(roster) = &input.tables else { panic!("read as {:?}", input.job()) };
        (roster.history.len(), input.findings.len())
    };
    assert_eq!((rounds(&[folder.path().into()]), rounds(&[folder.path().into(), export])), ((0, 0), (2, 0)));
}

#[test]
fn an_error_names_a_formula_without_a_result_in_its_table() {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    let sheet = workbook.add_worksheet().write_row(0, 0, ["Project", "Max"]).unwrap();
    sheet.write_string(1, 0, "Robots").unwrap().write_formula(1, 1, "1+1").unwrap();
    sheet.write_string(2, 0, "Café").unwrap();
    let folder = folder(&[STUDENTS]);
    workbook.save(folder.path().join("p.xlsx")).unwrap();
    let error = load(&[folder.path().into()], None, &Reading::default(), &Control::default()).err().unwrap();
    assert_names(error, &["no Max", "row 2", "no stored result"]);
}

#[test]
fn supervisors_whose_caps_cannot_hold_are_named() {
    let projects = ("projects.csv", "Project,Supervisor,Max\nMoss,Dr Ash,1\nOwls,Dr Elm,1\n");
    let students = ("students.csv", "Student,Choice 1\na,Moss\n");
    let with = |supervisors| [projects, students, ("supervisors.csv", supervisors)];

    assert_names(refusal(&with("Supervisor,Max\n")), &["supervisors.csv", "no rows"]);
    let by_initials = ("projects.csv", "Project,Supervisor,Max\nMoss,AA,1\nOwls,BE,1\n");
    let input = read(&[
        by_initials,
        students,
        ("staff.csv", "Name,Initials,Max projects\nDr Ash,AA,3\nDr Elm,BE,4\n"),
    ]);
    assert_eq!(
        Vec::from_iter(super::projects(&input).supervisors.iter().map(|one| one.max)),
        [Some(3), Some(4)]
    );

    let renamed = read(&with("Supervisor,Max\nDr Ash,1\nProf Willow,1\n"));
    assert_names(findings(&renamed), &["\"Dr Elm\" is not among the supervisors", "Prof Willow"]);
}
