//! Exports, read back.

use std::io::Read;

use calamine::{Data, Reader, Xlsx};

use crate::support::{TestFolder, assert_has, findings, places, projects_input};

/// One sheet of an exported workbook.
struct ExportedSheet {
    name: String,
    /// A line for each row, with `|` between the cells.
    text: String,
}

fn sheets(folder: &TestFolder, workbook: &str) -> Vec<ExportedSheet> {
    let mut workbook: Xlsx<_> = calamine::open_workbook(folder.path(workbook)).unwrap();
    let sheets = workbook.worksheets().into_iter();
    sheets.map(|(name, cells)| ExportedSheet { name, text: cells.rows().map(row_line).collect() }).collect()
}

fn row_line(row: &[Data]) -> String {
    Vec::from_iter(row.iter().map(ToString::to_string)).join("|") + "\n"
}

/// One of the XML files that a workbook is an archive of.
fn xml_part(folder: &TestFolder, workbook: &str, part: &str) -> String {
    let file = std::fs::File::open(folder.path(workbook)).unwrap();
    let mut archive = zip::ZipArchive::new(file).unwrap();
    let mut xml = String::new();
    archive.by_name(part).unwrap().read_to_string(&mut xml).unwrap();
    xml
}

/// An exchange input with every kind of row that an export has.
fn varied_exchange() -> TestFolder {
    let agreements = "ID,Partner institution,Abbr. of study field,Agreement type,Total #,Students assigned\n\
        10,Porto,PSY,Erasmus,2,\n9,Graz,PSY,Erasmus,1,\n30,Kyoto,PSY,Exchange-I,1,e\n40,Tartu,PSY,Erasmus,1,\n";
    let students = "ID of application,Abbreviation of study field,Study level,Faculty,Semester,Email,Note,\
        Agreement-ID 1st choice,Agreement-ID 2nd choice\n\
        007,PSY,BSc,SOC,1st semester,u@example.org,late,30,\n\
        a,PSY,BSc,SOC,2nd semester,,,10,\nb,PSY,MSc,SOC,1st semester,,,30,10\n\
        c,PSY,BSc,SOC,Full academic year,,,9,\nd,PSY,BSc,BUS,1st semester,,,10,\ne,PSY,BSc,BUS,1st semester,,,9,\n";
    TestFolder::with(&[("agreements.csv", agreements), ("students.csv", students)])
}

#[test]
fn an_exchange_export_is_sorted_by_type_faculty_agreement_and_semester() {
    let folder = varied_exchange();
    folder.solve("--out x.csv");
    let expected = "\
Student,University,Agreement ID,Semester,Preference,Programme,Study level,Faculty,Agreement-type,Email,Note (input),Pinned,Note
d,Porto,10,1,1,PSY,BSc,BUS,Erasmus,,,,
c,Graz,9,Full year,1,PSY,BSc,SOC,Erasmus,,,,
b,Porto,10,1,2,PSY,MSc,SOC,Erasmus,,,,
a,Porto,10,2,1,PSY,BSc,SOC,Erasmus,,,,
e,Kyoto,30,1,,PSY,BSc,BUS,Exchange-I,,,yes,Off their list
007,,,1,,PSY,BSc,SOC,,u@example.org,late,,Unmatched: 1 choice full
";
    assert_eq!(folder.read("x.csv"), expected);
}

#[test]
fn a_workbook_has_the_reasons_the_seats_a_chart_and_what_repeats_the_run() {
    let folder = varied_exchange();
    folder.solve("--out x.xlsx --forbid a=9 --set solve.seed=42");
    let sheets = sheets(&folder, "x.xlsx");
    assert_eq!(
        Vec::from_iter(sheets.iter().map(|sheet| &sheet.name)),
        ["Matching", "Overview", "By university", "Unmatched", "Seats", "Summary", "Checks", "Run"]
    );
    assert_has(&sheets[0].text, &["\n007|"]);
    assert_has(&sheets[3].text, &["007|", "Kyoto: total 1/1 full, held by e (pinned)", "|Tartu (40)\n"]);
    assert_has(&sheets[4].text, &["Porto|10|total|1|2|2|0|b and d"]);
    assert_has(&sheets[5].text, &["1st choice|3", "Unmatched|1", "Status|optimal"]);
    assert_has(
        &sheets[7].text,
        &[env!("CARGO_PKG_VERSION"), "solve.seed|42", "input sha256|students.csv|", "a may not go to Graz"],
    );
    assert_has(
        &xml_part(&folder, "x.xlsx", "xl/worksheets/sheet1.xml"),
        &["state=\"frozen\"", "<autoFilter", "customWidth"],
    );
    assert_has(&xml_part(&folder, "x.xlsx", "xl/charts/chart1.xml"), &["What students got"]);
}

#[test]
fn projects_and_groups_have_their_own_columns() {
    let folder = TestFolder::with(&[
        ("projects.csv", "Project,Supervisor\nP1,Ada\n"),
        ("students.csv", "Student,Choice 1,Major\na,,Law\nb,P1,Art\n"),
    ]);
    folder.solve("--out x.csv");
    let header = "Student,Project,Supervisor,Preference,Satisfied,Score,Major,Pinned,Note";
    assert_eq!(
        folder.read("x.csv"),
        format!("{header}\nb,P1,Ada,1,yes,1,Art,,\na,,,,no,0,Law,,Unmatched: chose nothing\n")
    );

    let folder = TestFolder::with(&[("students.csv", "Student,Major\na,Law\nb,Art\n")]);
    folder.solve("--out x.csv --set groups.size=1 --pin a=2");
    assert_eq!(
        folder.read("x.csv"),
        "Round,Group,Student,Major,Pinned,Note\n1,1,b,Art,,\n1,2,a,Law,yes,locked\n"
    );
    folder.solve("--out x.xlsx");
    let history = sheets(&folder, "x.xlsx").into_iter().find(|sheet| sheet.name == "History after this plan");
    assert_eq!(history.unwrap().text, "Round|Group|Student|Kind\nModule 1|1|a|module\nModule 1|1|b|module\n");
}

#[test]
fn a_column_of_plain_numbers_sorts_as_numbers_and_any_other_stays_text() {
    let folder =
        TestFolder::with(&[("students.csv", "Student,Grade,Room,Remark\n12,7.5,007,=1+1\n13,-2,12,3\n")]);
    folder.solve("--out x.xlsx");
    let mut workbook: Xlsx<_> = calamine::open_workbook(folder.path("x.xlsx")).unwrap();
    let cells = workbook.worksheet_range("Groups").unwrap();
    let text = |text: &str| Data::String(text.into());
    assert_eq!(cells[1][2..6], [text("12"), Data::Float(7.5), text("007"), text("=1+1")]);
}

#[test]
fn exports_beside_the_input_change_nothing() {
    for job in ["exchange", "projects", "groups"] {
        let folder = TestFolder::demo(job);
        let before = folder.solve("--out in/result.xlsx");
        folder.solve("--out in/result.csv");
        let after = folder.solve("--out in/result.xlsx");
        assert_eq!((places(&before), findings(&before)), (places(&after), findings(&after)), "{job}");
    }
}

#[test]
fn an_input_is_never_overwritten_and_a_bad_path_is_explained() {
    let folder = projects_input("J1,0,1,\n", "a,J1,,,\n");
    let before = folder.read("in/students.csv");
    folder.run("solve in --out in/../in/students.csv").fails(2, &["never overwritten"]);
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(folder.path("in/students.csv"), folder.path("link.csv")).unwrap();
        folder.run("solve in --out link.csv").fails(2, &["never overwritten"]);
    }
    assert_eq!(folder.read("in/students.csv"), before);

    folder.run("solve in --out nowhere/x.csv").fails(2, &["nowhere/x.csv", "folder does not exist"]);
    folder.run("solve in --out in").fails(2, &["this is a folder"]);
    folder.run("solve in --out x.pdf").fails(2, &[".xlsx or .csv"]);
    folder.run("solve in --out x.csv --changes").fails(2, &["Nothing has been published"]);
}

#[test]
fn a_failed_run_leaves_the_last_export_and_no_stray_file() {
    let folder = projects_input("J1,0,1,\n", "a,J1,,,\nb,J1,,,\n");
    folder.write("out/x.csv", "last week");
    folder.run("solve in --out out/x.csv --pin a=J1 --pin b=J1").fails(3, &[]);
    assert_eq!(folder.read("out/x.csv"), "last week");

    folder.solve("--out out/x.csv");
    assert!(folder.read("out/x.csv").starts_with("Student,Supervisor,Preference"));
    assert_eq!(folder.path("out").read_dir().unwrap().count(), 1);
}

#[test]
fn after_publishing_a_move_has_its_cost_and_the_changes_can_be_exported() {
    let folder = projects_input("J1,0,1,\nJ2,0,1,\n", "a,J1,J2,,\nb,J2,J1,,\n");
    folder.write(
        "edits.json",
        r#"{"matchdesk_edits": 1, "edits": [[{"kind": "published"}, {"a": "J2", "b": "J1"}]]}"#,
    );
    for (flags, objective) in [
        ("", 4.0),
        ("--set solve.move_cost=0.25", 3.5),
        ("--set solve.move_cost=2", 2.0),
        ("--set solve.freeze=true", 2.0),
    ] {
        assert_eq!(folder.solve(&format!("--edits edits.json {flags}"))["objective"], objective, "{flags}");
    }

    folder.solve("--edits edits.json --out x.csv --changes");
    assert_eq!(folder.read("x.csv"), "Student,Published,Now,Note,Pinned\na,J2,J1,moved,\nb,J1,J2,moved,\n");
    folder.run("solve in --edits in/students.csv").fails(2, &["not a file of edits"]);
}
