//! What forms, quizzes, spreadsheets and other offices make of the same answers.

use super::*;

const WANTED: &str = "s1: 1 Robots, 2 Water, soil | s2: 1 Café";
const ANSWERS: &str = "Student;Choice 1;Choice 2\ns1;Robots;Water, soil\ns2;Café;\n";

#[track_caller]
fn assert_wanted(table: &str) -> Input {
    let input = read(&[TOPICS, ("s.csv", table)]);
    assert_eq!(lists(&input), WANTED, "{table}");
    input
}

#[test]
fn ranked_headers_count_by_their_words_in_any_order() {
    for headers in [
        ["Matr.-Nr.", "Prio 1", "Prio 2"],
        ["N° étudiant", "Choix n°1", "Choix n°2"],
        ["Alumno", "1ª opción", "2ª opción"],
        ["Student", "Option A", "Option B"],
        ["Student", "Choice I", "Choice II"],
        ["Student", "Choice 0", "Choice 1"],
        ["Student", "Preferred project", "Alternative 1"],
        ["Student", "Most preferred", "Least preferred"],
        ["Enter your 7-digit student number", "First choice", "Backup choice 1"],
        ["Student", "Second-year project: choice 1", "Second-year project: choice 2"],
    ] {
        let [id, first, second] = headers;
        for table in [
            format!("{id};{first};{second}\ns1;Robots;Water, soil\ns2;Café;No 2nd choice\n"),
            format!("Remarks;{second};{first};{id}\n;Water, soil;Robots;s1\n;Bitte wählen;Café;s2\n"),
        ] {
            assert_eq!(findings(&assert_wanted(&table)), "", "{table}");
        }
    }
}

#[test]
fn a_list_in_a_cell_may_be_written_in_many_ways() {
    for (long, short) in [
        ("Robots > Water, soil", "Café"),
        ("Robots -> Water, soil", "Café"),
        ("Robots / Water, soil", "Café"),
        ("['Robots', 'Water, soil']", "['Café']"),
        ("1) Robots 2) Water, soil", "1) Café"),
        ("• Robots\n• Water, soil", "• Café"),
        ("1st: Robots; 2nd: Water, soil", "Café (1)"),
        ("Robots,Water\\, soil", "<p>Café</p>"),
        // A form numbers its options, and the order is still the student's.
        ("3. Robots;2. Water, soil;", "1. Café;"),
    ] {
        assert_wanted(&format!("Student,Ranking\ns1,\"{long}\"\ns2,\"{short}\"\n"));
    }
    let input = clean(&[TOPICS, ("s.csv", "Student,Ranking\na,2. Café;1. Robots\nb,1. Café\n")]);
    assert_eq!(lists(&input), "a: 1 Robots, 2 Café | b: 1 Café");
}

#[test]
fn a_grid_may_name_its_places_and_ranks_in_many_ways() {
    for (header, first, second) in [
        ("Topics.{}", "Prio 1", "Prio 2"),
        ("{} (2 seats)", "Erstwunsch", "Zweitwunsch"),
        ("rank_{}", "1", "2"),
    ] {
        let headers = ["Café", "Robots", "Water, soil"].map(|place| header.replace("{}", place)).join(";");
        assert_wanted(&format!(
            "Student;{headers}\nCapacity;1;1;2\ns1;Not interested;{first};{second}\ns2;{first};;\nAverage rank;1;1;1,5\n"
        ));
    }
    let places = ("p.csv", "Project,Max\n1,1\n2,1\n3,1\n");
    let grid = "Student,Rank [Project 1],Rank [Project 2],Rank [Project 3]\na,3,1,2\n";
    assert_eq!(lists(&clean(&[places, ("s.csv", grid)])), "a: 1 2, 2 3, 3 1");
    let unclear = [places, ("s.csv", "Student,Project 1,Project 2,Project 3\na,3,1,2\n")];
    let readings = question(&unclear).answers;
    let read_as = |answer: &Answer| lists(&try_answered(&unclear, &[answer]).unwrap());
    assert_eq!([read_as(&readings[0]), read_as(&readings[1])], ["a: 1 3, 2 1, 3 2", "a: 1 2, 2 3, 3 1"]);
}

#[test]
fn a_row_per_choice_may_leave_out_the_student_or_be_sent_again() {
    let input = assert_wanted("Student;Project;Rank\ns1;Robots;1\n;Water, soil;2\ns2;Café;1\n");
    assert_names(findings(&input), &["row 3", "the cell above"]);
    assert_wanted("Student;Question;Answer\ns1;Choice 2;Water, soil\ns1;Choice 1;Robots\ns2;Choice 1;Café\n");
    let input = assert_wanted(
        "Date;Student;Project;Rank\n2.1.27;s1;Robots;1\n2.1.27;s1;Water, soil;2\n1.1.27;s1;Café;1\n1.1.27;s2;Café;1\n",
    );
    assert_names(findings(&input), &["row 4", "later list"]);
}

#[test]
fn the_later_answer_holds_in_any_form_or_quiz() {
    for (headers, later, earlier) in [
        ("Sent;Student", "2026-12-01 13:00;s1", "2026-12-01 09:00;s1"),
        ("Date de soumission;Student", "1 déc. 2026 à 13h05;s1", "1 déc. 2026 à 9h30;s1"),
        ("Date;Time;Student", "2026-12-01;13:00;s1", "2026-12-01;9:00;s1"),
        ("Timestamp;Student", "20270101;s1", "20261130235900;s1"),
        ("Attempt;Student", "2;s1", "1;s1"),
        (
            "ID;Heure de début;Heure de fin;Adresse de messagerie",
            "2;2026-12-02 10:00;2026-12-02 10:05;s1",
            "1;2026-12-01 10:00;2026-12-01 10:05;s1",
        ),
    ] {
        let other = later.replace("s1", "s2");
        let rows = format!("{later};Robots;Water, soil\n{other};Café;\n{earlier};Café;Robots\n");
        assert_names(findings(&assert_wanted(&format!("{headers};Choice 1;Choice 2\n{rows}"))), &["row 4"]);
    }
    assert_wanted(
        "Username;Completed;Question 1;Response 1;Question 2;Response 2\n\
         s1;1 May 2027 9:05 AM;\"Best: Café; Robots\";Robots;\"Next: Café; Robots\";Water, soil\n\
         s2;1 May 2027 9:06 AM;\"Best: Café; Robots\";Café;\"Next: Café; Robots\";-\n\
         s2;-;\"Best: Café; Robots\";-;\"Next: Café; Robots\";-\n",
    );
    assert_names(
        refusal(&[TOPICS, ("s.csv", "Email,Choice 1\na@x.org,Robots\nA@x.org,Café\n")]),
        &["rows 2 and 3"],
    );
    let mistyped = "Date,Student number,Name,Choice 1\n2027-01-01,7,Ann A,Café\n2027-01-02,7,Bo B,Café\n";
    assert_names(findings(&read(&[TOPICS, ("s.csv", mistyped)])), &["names differ"]);
}

#[test]
fn footers_go_with_a_finding_and_late_students_stay() {
    for footer in [
        "Gesamtergebnis;2;1",
        "Number of students;2",
        "Exported by;admin",
        "END",
        "n=2",
        "\n2026-12-01",
        "\nLegend",
    ] {
        let input = assert_wanted(&format!("{ANSWERS}{footer}\n"));
        assert_names(findings(&input), &["left out"]);
    }
    let late = read(&[
        TOPICS,
        ("s.csv", "Student;Choice 1;Choice 2\n1;Robots;Café\n2;Robots;Café\n\nJo Lee;Café\nx7\n"),
    ]);
    assert_eq!(ids(&late), ["1", "2", "Jo Lee", "x7"]);
    assert_eq!(ids(&clean(&[("s.csv", "Name;Age\nAnn;20\nSum;21\nBo;23\n")])), ["Ann", "Sum", "Bo"]);
}

#[test]
fn what_a_spreadsheet_does_to_a_file_is_undone() {
    assert_wanted("Student,Choice 1,Choice 2\n=\"s1\",Robots,\"Water, soil\"\n=\"s2\",Café,\n");
    assert_wanted("\"Student,Choice 1,Choice 2\"\n\"s1,Robots,\"\"Water, soil\"\"\"\n\"s2,Café,\"\n");
    assert_eq!(ids(&clean(&[("s.csv", "Student,Age\n1.01E+02,1\n１２,1\n")])), ["101", "12"]);
}

#[test]
fn tables_may_share_a_sheet() {
    let below = format!("Project;Max\nRobots;1\nWater, soil;2\nCafé;1\n\nAnswers\n{ANSWERS}");
    let beside = "Student;Choice 1;Choice 2;;Project;Max\ns1;Robots;Water, soil;;Robots;1\ns2;Café;;;Water, soil;2\n;;;;Café;1\n";
    for (sheet, rows) in [(below.as_str(), [8, 9]), (beside, [2, 3])] {
        let input = clean(&[("all.csv", sheet)]);
        assert_eq!((lists(&input).as_str(), &input.students.rows.raw[..]), (WANTED, &rows[..]));
    }
    let input = read(&[TOPICS, ("s.csv", ANSWERS), ("menu.csv", "Projects\nRobots\nCafé\n")]);
    assert_names(findings(&input), &["menu.csv: passed over"]);
}

#[test]
fn places_may_be_called_anything_beside_their_seats() {
    for headers in
        ["Thema;Anzahl Plätze", "Sujet;Nombre de places", "Track;Max. Teilnehmerzahl", "School;Places"]
    {
        let input = clean(&[
            ("p.csv", &format!("{headers}\nX;1\nY;2 students\n")),
            ("s.csv", "Student,Choice 1\na,X\n"),
        ]);
        assert_eq!(
            Vec::from_iter(projects(&input).details.iter().map(|seats| seats.max)),
            [1, 2],
            "{headers}"
        );
    }
    assert_eq!(clean(&[("s.csv", "Name;Gender;Projects;Table\nAnn;F;1;4\n")]).students.columns.len(), 3);
}

#[test]
fn a_file_past_its_limit_is_refused_unread() {
    let folder = folder(&[("big.csv", &format!("Student\n{}", "1,A,2\n".repeat(20_000)))]);
    let path = folder.path().join("big.csv");
    std::fs::File::options().write(true).open(&path).unwrap().set_len((512 << 20) + 1).unwrap();
    assert_names(load(&[path], None, &Reading::default(), &Control::default()).err().unwrap(), &["512 MB"]);
}

#[test]
fn findings_of_one_kind_are_bounded() {
    let input = read_with(
        &[("s.csv", &format!("Student,Age\n{}", "s1,20\n".repeat(100_010)))],
        "columns.student = 'Student'",
    );
    assert_eq!(input.findings.len(), 100_001);
    assert_names(&input.findings[100_000], &["not listed"]);
}
