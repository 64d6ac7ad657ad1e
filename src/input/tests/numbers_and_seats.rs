//! Numbers that could be taken for something else: numbered places, ranks from 0, and seats.

use super::*;

const NUMBERED: (&str, &str) = ("topics.csv", "ID,Title,Max\n1,Robots,2\n2,Ferns,3\n3,Owls,1\n");
const NAMED: (&str, &str) = ("topics.csv", "Project,Max\nRobots,2\nFerns,3\nOwls,1\n");
const CHOICES: (&str, &str) = (
    "students.csv",
    "Student,Choice 1,Choice 2\na,Robots,Ferns\nb,Ferns,Owls\nc,Owls,Robots\nd,Robots,Owls\ne,Ferns,Robots\n",
);

fn seats(input: &Input) -> Vec<(u32, u32)> {
    projects(input).details.iter().map(|place| (place.min, place.max)).collect()
}

#[test]
fn a_list_of_numbered_places_keeps_every_item() {
    for separator in [",", ", ", " ", "/", "-", " - ", ";"] {
        let students = "Student,Choices\na,\"2_1\"\nb,\"1_3\"\nc,\"2_1_3\"\n".replace('_', separator);
        let input = clean(&[NUMBERED, ("students.csv", &students)]);
        assert_eq!(lists(&input), "a: 1 2, 2 1 | b: 1 1, 2 3 | c: 1 2, 2 1, 3 3", "{separator:?}");
    }
}

#[test]
fn a_place_may_have_the_id_0() {
    let topics = ("topics.csv", "ID,Title,Max\n0,Robots,2\n1,Ferns,3\n2,Owls,1\n");
    for students in ["Student,Choice 1,Choice 2\na,0,2\nb,1,0\n", "Student,Choices\na,\"0,2\"\nb,\"1,0\"\n"] {
        assert_eq!(lists(&clean(&[topics, ("students.csv", students)])), "a: 1 0, 2 2 | b: 1 1, 2 0");
    }
}

#[test]
fn rows_of_choices_may_count_from_0() {
    let students = "Student,Project,Rank\na,Owls,1\na,Ferns,0\nb,Robots,0\nb,Owls,1\n";
    let input = read(&[NAMED, ("students.csv", students)]);
    assert_eq!(lists(&input), "a: 1 Ferns, 2 Owls | b: 1 Robots, 2 Owls");
    assert_names(findings(&input), &["count from 0"]);
}

#[test]
fn one_0_in_every_row_of_ranks_gets_a_finding() {
    let with_ranks =
        |students: &str| read_with(&[NAMED, ("students.csv", students)], "[projects]\nmatrix = \"ranks\"");
    assert_names(findings(&with_ranks("Student,Robots,Ferns,Owls\na,0,1,2\nb,2,0,1\n")), &["one 0"]);
    assert_eq!(findings(&with_ranks("Student,Robots,Ferns,Owls\na,0,1,2\nb,0,0,1\n")), "");
}

#[test]
fn a_number_that_repeats_is_offered_as_the_seats() {
    for header in ["Number", "#"] {
        let topics = format!("Project,Supervisor,{header}\nRobots,Lee,2\nFerns,Kim,3\nOwls,Kim,2\n");
        let files = [("topics.csv", topics.as_str()), CHOICES];
        let input = try_answered(&files, &[&question(&files).answers[0]]).unwrap();
        assert_eq!(seats(&input), [(0, 2), (0, 3), (0, 2)]);
    }
}

#[test]
fn years_and_credits_are_no_seats() {
    for header in ["Year", "Credits", "Difficulty", "Level"] {
        let topics = format!("Project,Supervisor,{header}\nRobots,Lee,2\nFerns,Kim,3\nOwls,Kim,2\n");
        assert_eq!(seats(&read(&[("topics.csv", &topics), CHOICES])), [(0, 1); 3]);
    }
}

#[test]
fn a_range_gives_the_fewest_and_the_most_students() {
    let topics = ("topics.csv", "Project,Group size\nRobots,1-3\nFerns,2 to 4\nOwls,1\n");
    assert_eq!(seats(&clean(&[topics, CHOICES])), [(1, 3), (2, 4), (0, 1)]);
}

#[test]
fn a_column_of_zeros_is_offered_last_as_the_seats() {
    let topics = ("topics.csv", "Project,lb,ub\nRobots,0,2\nFerns,0,3\nOwls,0,1\n");
    assert_names(&question(&[topics, CHOICES]).answers[0].label, &["\"ub\""]);
}

#[test]
fn the_student_number_goes_before_the_number_that_canvas_gives() {
    let roster = "name,canvas_user_id,user_id,login_id\nAnn Lee,700,2301,alee\nBo Kim,701,2302,bkim\n";
    assert_eq!(ids(&read(&[("roster.csv", roster)])), ["2301", "2302"]);
}

#[test]
fn a_choice_may_have_a_noun_before_its_number_and_title() {
    let students = "Student,Choice 1,Choice 2\na,Project 3: Owls,Project 1: Robots\nb,Topic 2 - Ferns,\n";
    assert_eq!(lists(&clean(&[NUMBERED, ("students.csv", students)])), "a: 1 3, 2 1 | b: 1 2");
}

#[test]
fn a_row_of_seats_in_a_matrix_is_no_student() {
    let with_last_row = |row: &str| {
        let students = format!("Student,Robots,Ferns,Owls\nAnn Lee,1,2,3\nBo Kim,2,1,3\n{row}\n");
        read(&[NAMED, ("students.csv", &students)])
    };
    for row in ["Max,2,3,2", "Capacity,2,3,1", "Seats,2,3,1"] {
        let input = with_last_row(row);
        assert_eq!(ids(&input), ["Ann Lee", "Bo Kim"]);
        assert_names(findings(&input), &["looks like the seats"]);
    }
    assert_eq!(ids(&with_last_row("Max,2,3,1")), ["Ann Lee", "Bo Kim", "Max"]);
}

#[test]
fn a_colon_after_each_name_separates_it_from_the_choices() {
    let students = "# wishes\nAnn Lee: Owls, Ferns\nBo Kim: Ferns, Robots\nCy Orr: Robots, Owls\n";
    assert_eq!(
        lists(&read_first_answers(&[NAMED, ("students.txt", students)])),
        "Ann Lee: 1 Owls, 2 Ferns | Bo Kim: 1 Ferns, 2 Robots | Cy Orr: 1 Robots, 2 Owls"
    );
}

#[test]
fn a_text_with_spaces_may_have_comments_and_full_names() {
    let topics = ("topics.csv", "Project,Max\nP1,2\nP2,2\nP3,2\n");
    for [a, b, c] in [["s1", "s2", "s3"], ["Ann Lee", "Bo Kim", "Cy van Orr"]] {
        let students = format!("# student choices\n{a} P3 P2\n{b} P2 P1\n{c} P1 P3\n");
        assert_eq!(
            lists(&read_first_answers(&[topics, ("students.txt", &students)])),
            format!("{a}: 1 P3, 2 P2 | {b}: 1 P2, 2 P1 | {c}: 1 P1, 2 P3")
        );
    }
}

/// Reads the files, with the likeliest answer if there is a question.
fn read_first_answers(files: Files) -> Input {
    try_with(files, "").unwrap_or_else(|_| try_answered(files, &[&question(files).answers[0]]).unwrap())
}

#[test]
fn a_refusal_among_ranks_is_no_wish() {
    let students = "Student,Robots,Ferns,Owls\na,1st,Do not want,2nd\nb,2nd,1st,Never\n";
    assert_eq!(
        lists(&clean(&[NAMED, ("students.csv", students)])),
        "a: 1 Robots, 2 Owls | b: 1 Ferns, 2 Robots"
    );
}

#[test]
fn a_supervisor_may_be_written_once_for_a_block_of_projects() {
    let topics = ("topics.csv", "Supervisor,Project,Max\nLee,Robots,2\n,Ferns,2\nKim,Owls,2\n");
    let input = read(&[topics, CHOICES]);
    let supervisors: Vec<_> = projects(&input).details.iter().map(|place| place.supervisor).collect();
    assert_eq!(supervisors, [Some(at(0)), Some(at(0)), Some(at(1))]);
    assert_names(findings(&input), &["read as the cell above"]);
}

#[test]
fn totals_marks_and_lists_of_groups_get_no_finding() {
    clean(&[NAMED, ("students.csv", "Student,Robots,Ferns,Owls,Total\na,1,2,3,6\nb,2,1,3,6\n")]);
    clean(&[("topics.csv", "Project,Max,Max mark\nRobots,2,100\nFerns,2,100\nOwls,2,100\n"), CHOICES]);
    clean(&[("roster.csv", "Name,Groups\nAnn Lee,\"Tut 1, Lab 2\"\nBo Kim,\"Tut 2, Lab 2\"\n")]);
}

#[test]
fn the_fix_for_an_unused_column_of_places_suits_the_column() {
    let findings_with = |header: &str, cell: &str| {
        let students =
            format!("Student,Choice 1,Choice 2,{header}\na,Robots,Ferns,{cell}\nb,Ferns,Robots,{cell}\n");
        findings(&read(&[NAMED, ("students.csv", &students)]))
    };
    assert_names(findings_with("Kein Wunsch", "Owls"), &["veto"]);
    assert_names(findings_with("Final project", "Owls"), &["pins nobody"]);
    assert_names(findings_with("Heard about", "Owls;Ferns"), &["the choices are elsewhere"]);
}
