//! The roster and the history.

use super::*;

fn roster(input: &Input) -> &Roster {
    let JobTables::Groups(roster) = &input.tables else { panic!("read as {:?}", input.job()) };
    roster
}

#[test]
fn leaders_picks_and_fixed_groups_leave_the_columns() {
    let input = read(&[(
        "s.csv",
        "Student,Name,Sex,Leader,Picked by,Group\n1,Ann A,F,TRUE,,Group 3\n2,Bo B,M,no,ann a,3.0\n3,Cy C,M,,2,Red\n4,Di D,F,0,9,-\n",
    )]);
    let read = roster(&input);
    assert_eq!((&read.leaders, &read.picks), (&vec![at(0)], &vec![(at(0), at(1))]));
    assert_eq!(read.fixed, [(at(0), "3".into()), (at(1), "3".into()), (at(2), "Red".into())]);
    assert_eq!(
        (&input.students.columns, find_column(&input.students, "gender")),
        (&vec!["Name".into(), "Sex".into()], Some(1))
    );
    assert_names(findings(&input), &["3 is picked by 2, who is no leader", "4 is picked by 9"]);
    assert_names(refusal(&[("s.csv", "Student,Leader\n1,maybe\n")]), &["row 2", "maybe"]);
}

#[test]
fn a_history_keeps_those_who_left_and_reports_slips() {
    let history =
        "Round,Group,Student,Kind\n1,1,007,\n1,1,gone,Residential\n1.0,Group 2,B,\n2,1,7,module\n2,,b,\n";
    let input = read(&[("s.csv", "Student\n007\nb\n"), ("h.csv", history)]);
    let group =
        |name: &str, members: &[&str]| (name.to_owned(), members.iter().map(|&id| id.to_owned()).collect());
    let wanted = [
        PastRound {
            name: "1".into(),
            residential: true,
            groups: vec![group("1", &["007", "gone"]), group("2", &["b"])],
            ..PastRound::default()
        },
        PastRound { name: "2".into(), groups: vec![group("1", &["7"])], ..PastRound::default() },
    ];
    assert_eq!(roster(&input).history, wanted);
    assert_eq!(input.findings.len(), 2);
    assert_names(findings(&input), &["Did you mean \"007\"?", "row 6"]);
}

#[test]
fn columns_that_would_count_under_another_name_are_reported() {
    let input = read(&[("s.csv", "Student,Natoinality,Round 1\na,NL,2\n")]);
    assert_names(findings(&input), &["Did you mean \"Nationality\"?", "past groups"]);
}

#[test]
fn a_roster_may_have_words_that_other_tables_have() {
    for table in [
        "Name,University,Supervisor\nAnn,Uni,Lee\n",
        "Student,Module,Group\na,Art,1\n",
        "Name,Total,Dietary preferences\nAnn,3,no\n",
    ] {
        assert_eq!(clean(&[("s.csv", table)]).job(), Job::Groups, "{table}");
    }
}

#[test]
fn a_column_is_read_as_numbers_or_names_its_bad_cell() {
    let input = clean(&[("s.csv", "Student;Grade;Score\na;7,125;1\nb;n/a;high\nc;8,5;\n")]);
    assert_eq!(numbers(&input.students, 0).unwrap(), [Some(7.125), None, Some(8.5)]);
    assert_names(numbers(&input.students, 1).unwrap_err(), &["row 3", "Score", "high"]);
}

#[test]
fn every_layout_of_a_history_gives_the_same_groups() {
    for history in [
        "Course;Team;Student\nA;1;a\nA;1;b\nA;2;c\nB;1;a\nB;1;c\nB;2;b\n",
        "Round;Group;Student\nA;1;a\n;;b\n;2;c\nB;1;a\n;;c\n;2;b\n",
        "Round;Group;Members\nA;1;a, b\nA;2;c\nB;1;a, c\nB;2;b\n",
        "Round;Group;Member 1;Member 2\nA;1;a;b\nA;2;c\nB;1;a;c\nB;2;b\n",
        "Student;Round 1;Round 2\na;1;1\nb;1;2\nc;2;1\n",
    ] {
        let input = read(&[("s.csv", "Student\na\nb\nc\n"), ("h.csv", history)]);
        let teams =
            |round: &PastRound| Vec::from_iter(round.groups.iter().map(|(_, members)| members.concat()));
        assert_eq!(
            Vec::from_iter(roster(&input).history.iter().map(teams)),
            [["ab", "c"], ["ac", "b"]],
            "{history}"
        );
    }
}

#[test]
fn a_forms_question_stands_for_its_attribute() {
    let headers =
        "Preferred gender of roommate,Country,Country of nationality,How many modules have you done?";
    let input = clean(&[("s.csv", &format!("Student,{headers}\na,F,NL,DE,2\n"))]);
    let found = ["Gender", "Nationality", "Modules done"].map(|header| find_column(&input.students, header));
    assert_eq!(found, [None, Some(2), Some(3)]);
}

#[test]
fn a_history_that_loses_past_groups_says_so() {
    let roster = ("roster.csv", "Student,Gender\na,F\nb,M\nc,F\nd,M\n");
    for (rows, words) in [
        ("", "the history has no rows"),
        ("1,A,a\n#DIV/0!,A,b\n1,B,c\n1,B,d\n", "no other row has the round \"#DIV/0!\""),
    ] {
        let history = format!("Round,Group,Student\n{rows}");
        assert_names(findings(&read(&[roster, ("history.csv", &history)])), &[words]);
    }
}
