//! Agreements, applications and faculties.

use super::*;

const HEADERS: &str = "ID,Partner institution,Abbr. of study field,Total #,Max # BSc,Max # Minor,Max # programme,\
    Nr of agreed spots in 1st sem.,Nr of agreed spots in 2nd sem.,Students assigned,\
    The maximum number of spots/seats for ET,The maximum number of spots/seats for ST";
const APPLICANTS: &str =
    "ID of application,Abbreviation of study field,Study field,Study level,Semester,Agreement-ID 1st choice";

fn tables(agreements: &str, students: &str) -> [String; 2] {
    [format!("{HEADERS}\n{agreements}\n"), format!("{APPLICANTS}\n{students}\n")]
}

fn files([agreements, students]: &[String; 2]) -> [(&str, &str); 2] {
    [("a.csv", agreements), ("s.csv", students)]
}

fn exchange(input: &Input) -> &Exchange {
    let JobTables::Exchange(exchange) = &input.tables else { panic!("read as {:?}", input.job()) };
    exchange
}

#[test]
fn caps_follow_the_table_of_rules() {
    let rows = "U,Uni,B-A,3,,0,1,0,0,,,0\nU,Uni,B-B,3,,0,,,,,,\nV,Vee,B-A,9,2,,,,4,,1,";
    let input = clean(&files(&tables(rows, "1,b-a,Art,Bachelor,Full year,Uni\n2,B-B,Bio,minor,2,U")));
    let read = exchange(&input);
    let [u, v] = &read.agreements.raw[..] else { panic!("not two agreements") };
    assert_eq!(read.levels.raw, ["BSc", "Minor"]);
    assert_eq!((u.total, &u.levels.raw, u.faculties.len()), ([Some(3); 2], &vec![None, Some(0)], 0));
    assert_eq!(u.programmes, Some(vec![(at(0), Some(1)), (at(1), None)]));
    assert_eq!(
        (v.total, &v.levels.raw, &v.faculties.raw),
        ([Some(0), Some(4)], &vec![Some(2), None], &vec![1, 0])
    );
    let applications: Vec<_> =
        read.applications.iter().map(|one| (one.programme.get(), one.level.get(), one.semester)).collect();
    assert_eq!(applications, [(0, 0, Semester::FullYear), (1, 1, Semester::Second)]);
    assert_eq!(lists(&input), "1: 1 U | 2: 1 U");
}

#[test]
fn of_rows_that_disagree_the_lowest_caps_hold() {
    let input = read(&files(&tables("U,Uni,B-A,3,,,,0,0\nU,Uni,B-B,9,2,,,1,5", "1,B-A,Art,BSc,1,U")));
    let agreement = &exchange(&input).agreements.raw[0];
    assert_eq!((agreement.total, agreement.levels.raw[0]), ([Some(1), Some(3)], Some(2)));
    assert_names(findings(&input), &["row 3", "U (Uni)", "disagree"]);
}

#[test]
fn pins_are_read_from_any_row_and_unknown_students_reported() {
    let rows = "500101,Uni,B-A,3,,,,,,\"30, 99\"\n500101,Uni,B-B,3,,,,,,31.0; 30";
    let input = read(&files(&tables(rows, "30,B-A,Art,BSc,1,\"500,101\"\n31,B-A,Art,BSc,1,5.00101E+05")));
    assert_eq!(input.places().unwrap().pins, [(at(0), at(0)), (at(1), at(0))]);
    assert_eq!(lists(&input), "30: 1 500101 | 31: 1 500101");
    assert_eq!(input.findings.len(), 1);
    assert_names(findings(&input), &["99", "Students assigned"]);
}

#[test]
fn a_faculty_is_looked_up_or_asked_for() {
    let tables =
        tables("U,Uni,B-A,3,,,,,,,1,1", "1,B-A,Art (BSc),BSc,1,U\n2,B-B,Bio,BSc,1,U\n3,B-C,Chem,BSc,1,0");
    let all = [&files(&tables)[..], &[("f.csv", "Study field,Faculty\nart (MSc),st\n")]].concat();
    assert_names(refusal(&all), &["\"Bio\"", "Study field", "Faculty"]);
    assert_eq!((asked_setting(&all).as_str(), question(&all).answers.len()), ("exchange.faculties.Bio", 2));
    let input = read_with(&all, "exchange.faculties.Bio = 'ET'");
    assert_eq!(
        exchange(&input).applications.iter().map(|one| one.faculty.map(TypedIndex::get)).collect::<Vec<_>>(),
        [Some(1), Some(0), None]
    );
}

#[test]
fn what_the_caps_depend_on_is_never_guessed() {
    let with = |student: &str| tables("U,Uni,B-A,3", student);
    assert_names(refusal(&files(&with("1,B-A,Art,BSc,Easter,U"))), &["row 2", "Semester", "Easter"]);
    assert_names(refusal(&files(&with("1,B-A,Art,,1,U"))), &["row 2", "Study level"]);
    assert_names(findings(&read(&files(&with("1,B-A,Art,Bachlor,1,U")))), &["Bachlor", "Did you mean"]);
    clean(&files(&with("1,B-A,Art,PhD,1,U")));
    assert_names(findings(&read(&files(&tables("U,Uni,B-A,", "1,B-A,Art,BSc,1,U")))), &["no total"]);
    let [agreements, students] = with("1,B-A,Art,BSc,1,U");
    assert_eq!(
        asked_setting(&files(&[agreements, students.replace("Semester", "When")])),
        "columns.s.csv: When"
    );
}

#[test]
fn another_offices_words_are_an_exchange_too() {
    let input = clean(&[
        (
            "a.csv",
            "University,Programme,Seats,Max bachelor,Seats semester 1,Seats semester 2\nUni,Art,3,1,2,\n",
        ),
        ("s.csv", "Student,Programme,Level,Term,First choice\n1,art,BA,Fall 2027,uni\n"),
    ]);
    let read = exchange(&input);
    assert_eq!(
        (read.agreements.raw[0].total, read.agreements.raw[0].levels.raw[0]),
        ([Some(2), Some(0)], Some(1))
    );
    assert_eq!((read.applications.raw[0].level.get(), read.applications.raw[0].programme.get()), (0, 0));
}

#[test]
fn caps_under_bare_names_and_cells_written_once_still_hold() {
    let input = read(&[
        (
            "a.csv",
            "ID;Partner institution;\"Academic\nyear\";Abbr. of study field;Total #;BSc;Semester 1;Semester 2;ET\n\
             U;Uni;2027;B-A;3;1;2;-;1\n;;;B-B\n",
        ),
        (
            "s.csv",
            "Student,Programme,Level,Semester,Choice 1\n1,B-A,Bachelor year 3,Winter,U\n2,B-B,B2,Summer,U\n",
        ),
        ("f.csv", "ID,Programme,Faculty\nf1,B-A,ET\nf2,B-B,ET\n"),
    ]);
    let read = exchange(&input);
    let only = &read.agreements.raw[0];
    assert_eq!(
        (only.total, &only.levels.raw, &only.faculties.raw),
        ([Some(2), Some(0)], &vec![Some(1)], &vec![1])
    );
    assert_eq!(only.programmes.as_ref().map(Vec::len), Some(2));
    let applications = Vec::from_iter(read.applications.iter().map(|one| (one.level.get(), one.semester)));
    assert_eq!(applications, [(0, Semester::First), (0, Semester::Second)]);
    assert_names(findings(&input), &["\"BSc\": this column is read as a number of seats", "the cell above"]);
}

#[test]
fn a_level_without_a_cap_and_a_dash_for_a_cap_are_never_passed_over() {
    assert_names(findings(&read(&files(&tables("U,Uni,B-A,3", "1,B-A,Art,Diplom,1,U")))), &["Diplom", "BSc"]);
    assert_names(
        refusal(&files(&tables("U,Uni,B-A,3,-", "1,B-A,Art,BSc,1,U"))),
        &["Max # BSc", "no seats or no limit"],
    );
}
