//! Made-up inputs in the shapes of real ones that leave doubt. Each gets a question or a finding, and its
//! answer or fix gives the right reading.

use super::*;

const SEATS: &str = "1 seat each";

/// Reads the files, answering each question with the first answer whose label has the next of these words.
#[track_caller]
pub fn answering(files: Files, labels: &[&str]) -> Input {
    let mut given: Vec<Answer> = Vec::new();
    for label in labels {
        let Err(Error::Unclear(_, question)) = try_answered(files, &Vec::from_iter(&given)) else {
            panic!("there is no question for {label:?}");
        };
        let answer = question.answers.iter().find(|answer| answer.label.contains(label));
        given.push(answer.unwrap_or_else(|| panic!("no answer has {label:?}: {question:#?}")).clone());
    }
    try_answered(files, &Vec::from_iter(&given)).unwrap_or_else(|error| panic!("after {labels:?}: {error}"))
}

/// Reads the files again with the fix of the finding that has these words.
#[track_caller]
fn fixing(files: Files, words: &str) -> Input {
    let input = read(files);
    let finding = input.findings.iter().find(|finding| finding.to_string().contains(words));
    let fix = finding
        .and_then(|finding| finding.fix.as_ref())
        .unwrap_or_else(|| panic!("no fix in: {}", findings(&input)));
    try_answered(files, &[fix]).unwrap()
}

fn seats(input: &Input) -> Vec<u32> {
    projects(input).details.iter().map(|place| place.max).collect()
}

#[test]
fn without_places_each_layout_asks_only_what_it_must() {
    let wanted = "a: 1 Moss, 2 Owls, 3 Ferns | b: 1 Owls, 2 Ferns, 3 Moss";
    for (table, labels) in [
        ("Name,pref1,pref2,pref3\na,Moss,Owls,Ferns\nb,Owls,Ferns,Moss\n", &[SEATS][..]),
        ("Name,Q01_1,Q02_2,Q03_3\na,Moss,Owls,Ferns\nb,Owls,Ferns,Moss\n", &[SEATS]),
        ("Name,Preferred_Module,Backup1,Backup2\na,Moss,Owls,Ferns\nb,Owls,Ferns,Moss\n", &[SEATS]),
        ("Name,Ranking\na,Moss;Owls;Ferns\nb,1. Owls;2. Ferns;3. Moss\n", &[SEATS]),
        ("Name,Classez [Ferns],Classez [Moss],Classez [Owls]\na,3,1,2\nb,2,3,1\n", &[SEATS]),
        ("Name,Ferns,Moss,Owls\na,3,1,2\nb,2,3,1\n", &[SEATS, "Ranks"]),
        ("Name,Ferns,Moss,Owls\na,1,3,2\nb,2,1,3\n", &[SEATS, "Ratings"]),
        ("Ferns,Moss,Owls\na,3,1,2\nb,2,3,1\n", &[SEATS, "Ranks"]),
        ("Topic,a,b\nFerns,3,2\nMoss,1,3\nOwls,2,1\n", &["a column per student", SEATS, "Ranks"]),
        ("Student,Project,Rank\na,Moss,1\na,Owls,2\na,Ferns,3\nb,Owls,1\nb,Ferns,2\nb,Moss,3\n", &[SEATS]),
        ("a,Moss,Owls,Ferns\nb,Owls,Ferns,Moss\n", &[SEATS]),
    ] {
        let input = answering(&[("s.csv", table)], labels);
        assert_eq!((lists(&input).as_str(), seats(&input)), (wanted, vec![1; 3]), "{table}");
    }
}

#[test]
fn places_that_choices_name_get_even_seats_and_a_finding_for_near_twins() {
    let table = "Student,Choice 1\na,Robotics\nb,robotics\nc,Robotcis\nd,Robotics\ne,Dikes\n";
    let input = read_with(&[("s.csv", table)], "projects.seats = 'even'");
    assert_eq!(
        (Vec::from_iter(input.places().unwrap().ids.iter()), seats(&input)),
        (vec!["Dikes", "Robotcis", "Robotics"], vec![2; 3])
    );
    assert_names(findings(&input), &["row 4", "\"Robotcis\"", "nearly \"Robotics\""]);
}

#[test]
fn zero_is_a_place_only_where_choices_follow_it() {
    let from_zero = answering(&[("s.txt", "2\nAnn\t2\t0\t1\nBo\t1\t2\t0\n")], &["Choices", SEATS]);
    assert_eq!(lists(&from_zero), "Ann: 1 2, 2 0, 3 1 | Bo: 1 1, 2 2, 3 0");
    let padded = answering(&[("s.csv", "Name,Choice 1,Choice 2\nAnn,2,0\nBo,1,2\n")], &[SEATS]);
    assert_eq!(lists(&padded), "Ann: 1 2 | Bo: 1 1, 2 2");
}

#[test]
fn words_of_a_scale_are_put_in_order_by_the_user() {
    let table = "Name;Robots;Café\na;Conflict;Preferred\nb;Preferred;Available but not preferred\n";
    let files = [TOPICS, ("s.csv", table)];
    assert_eq!(question(&files).answers[0].label, "Preferred > Available but not preferred > Conflict");
    let input = answering(&files, &["Preferred >"]);
    assert_eq!(lists(&input), "a: 1 Café, 3 Robots | b: 1 Robots, 2 Café");
    assert_eq!(input.places().unwrap().choices.ratings, Some(vec![2.0, 1.0, 0.0]));
    assert_eq!(
        lists(&read(&[TOPICS, ("s.csv", "Name;Robots;Café\na;x;\nb;x;x\n")])),
        "a: 1 Robots | b: 1 Robots, 1 Café"
    );
}

#[test]
fn a_legend_or_a_verb_says_which_way_marks_run() {
    let grid = |question: &str| format!("Name;{question} [Robots];{question} [Café]\na;1;2\n");
    assert_eq!(lists(&clean(&[TOPICS, ("s.csv", &grid("Rank (1 = least liked)"))])), "a: 1 Café, 2 Robots");
    assert_eq!(lists(&clean(&[TOPICS, ("s.csv", &grid("Rate (1 = best)"))])), "a: 1 Robots, 2 Café");
    assert_eq!(asked_setting(&[TOPICS, ("s.csv", &grid("Give points"))]), "projects.matrix");
}

#[test]
fn rival_lists_are_a_question_whose_answers_keep_each_whole() {
    let table = "Name;Morning choice 1;Evening choice 1;Morning choice 2;Evening choice 2\na;Robots;Café;Café;Water, soil\n";
    assert_eq!(lists(&answering(&[TOPICS, ("s.csv", table)], &["Evening"])), "a: 1 Café, 2 Water, soil");
    let grids = "Name;Like (1=top) [Robots];Like (1=top) [Café];Skill [Robots];Skill [Café]\na;2;1;1;2\n";
    assert_eq!(lists(&answering(&[TOPICS, ("s.csv", grids)], &["Like"])), "a: 1 Café, 2 Robots");
}

#[test]
fn lists_in_one_order_may_be_ticked_boxes() {
    let rows: String = (0..14).map(|student| format!("s{student},\"Robots, Café\"\n")).collect();
    let files = [TOPICS, ("s.csv", &format!("Student,Options\n{rows}"))];
    assert!(lists(&answering(&files, &["Ticked"])).starts_with("s0: 1 Robots, 1 Café |"));
    assert!(lists(&answering(&files, &["ranking"])).starts_with("s0: 1 Robots, 2 Café |"));
}

#[test]
fn three_tables_without_headers_find_each_other() {
    let files = [
        ("l.txt", "l1 1\nl2 3\n"),
        ("p.txt", "p1 2 l1\np2 3 l1\np3 1 l2\n"),
        ("s.txt", "s1 p1 p3\ns2 p2 p1 p3\ns3 p3 p2\n"),
    ];
    let input = answering(&files, &["\"B\"", "\"B\""]);
    assert_eq!(lists(&input), "s1: 1 p1, 2 p3 | s2: 1 p2, 2 p1, 3 p3 | s3: 1 p3, 2 p2");
    assert_eq!(seats(&input), [2, 3, 1]);
    assert_eq!(Vec::from_iter(projects(&input).supervisors.iter().map(|one| one.max)), [Some(1), Some(3)]);
}

#[test]
fn ranks_without_a_header_follow_the_order_of_the_places() {
    let files = [("p.csv", "School 1,1\nSchool 2,3\n"), ("s.csv", "Name 1,1,2\nName 2,2,1\n")];
    let input = answering(&files, &["rank or rating", "\"B\""]);
    assert_eq!(lists(&input), "Name 1: 1 School 1, 2 School 2 | Name 2: 1 School 2, 2 School 1");
}

#[test]
fn the_cells_say_which_column_names_the_places_and_which_table_has_their_seats() {
    let students = ("s.csv", "Student,Choice 1\na,RB\nb,CF\n");
    let input = clean(&[("p.csv", "Project,Kürzel,Max\nRobots,RB,2\nCafé,CF,3\n"), students]);
    assert_eq!((lists(&input).as_str(), seats(&input)), ("a: 1 RB | b: 1 CF", vec![2, 3]));
    let input = clean(&[
        ("p.csv", "Project,Supervisor\nRB,Lee\nCF,Kay\n"),
        ("c.csv", "Project,Capacity\nCF,3\nRB,2\n"),
        students,
    ]);
    assert_eq!(seats(&input), [2, 3]);
}

#[test]
fn a_list_may_run_on_beyond_its_one_header() {
    let input =
        clean(&[TOPICS, ("s.csv", "Student;Preferences\na;Robots;Café;Water, soil\nb;Café;Robots\n")]);
    assert_eq!(lists(&input), "a: 1 Robots, 2 Café, 3 Water, soil | b: 1 Café, 2 Robots");
}

#[test]
fn most_students_without_a_valid_choice_is_a_question() {
    let rows: String = (0..5).map(|student| format!("s{student},Other {student}\n")).collect();
    let files = [TOPICS, ("s.csv", &format!("Student,Choice 1\na,Robots\n{rows}"))];
    assert_names(refusal(&files), &["most students have no valid choice"]);
    assert_eq!(answering(&files, &["Choices, best first"]).students.count(), 6);
    assert_eq!(answering(&files, &["Leave topics.csv out", SEATS]).places().unwrap().ids.count(), 6);
}

#[test]
fn a_student_without_an_id_is_not_lost() {
    assert_eq!(
        ids(&clean(&[("s.csv", "Student number,Email,Age\n1,a@x.org,20\n,b@x.org,21\n")])),
        ["a@x.org", "b@x.org"]
    );
    let files = [("s.csv", "Student number,Name,Age\n1,Ann A,20\n,Bo B,21\n")];
    assert_eq!(ids(&answering(&files, &["\"Name\""])), ["Ann A", "Bo B"]);
    assert_eq!(ids(&answering(&files, &["leave out"])), ["1"]);
    let anonymous = read(&[TOPICS, ("s.csv", "Faculty,Choice 1\nArts,Robots\nArts,Café\nLaw,Café\n")]);
    assert_eq!(ids(&anonymous), ["Row 2", "Row 3", "Row 4"]);
}

#[test]
fn rows_with_one_id_are_settled_as_the_user_says() {
    let files = [TOPICS, ("s.csv", "Student,Choice 1\ns1,Robots\ns1,Café\n")];
    assert_eq!(lists(&answering(&files, &["last"])), "s1: 1 Café");
    assert_eq!(lists(&answering(&files, &["first"])), "s1: 1 Robots");
    assert_eq!(lists(&answering(&files, &["of its own"])), "s1: 1 Robots | s1 (2): 1 Café");
    let named = [TOPICS, ("s.csv", "Name,Choice 1\nAnn,Robots\nAnn,Café\n")];
    assert_eq!(lists(&fixing(&named, "two students")), "Ann: 1 Café");
}

#[test]
fn the_fix_for_a_misspelt_choice_keeps_the_others_in_their_ranks() {
    let table = "Student;Choice 1;Choice 3;Age;Chocie 2\na;Robots;Water, soil;20;Café\n";
    let input = fixing(&[TOPICS, ("s.csv", table)], "not read as a choice");
    assert_eq!(
        (lists(&input).as_str(), findings(&input).as_str()),
        ("a: 1 Robots, 2 Café, 3 Water, soil", "")
    );
}

#[test]
fn unused_columns_that_may_matter_are_named() {
    let places = ("p.csv", "Project,Max,Min GPA,Max copies,Taken by\nRobots,1,3.0,2,a\nCafé,1,2.5,1,\n");
    let students = ("s.csv", "Student,Choice 1,Entry score,Partner,Avoid\na,Robots,7,b,Café\nb,Café,8,a,\n");
    let files = [places, students];
    let wanted = [
        "a requirement",
        "a number of copies",
        "their place already",
        "a merit score",
        "go together",
        "not read as a veto",
    ];
    assert_names(findings(&read(&files)), &wanted);
    assert_eq!(fixing(&files, "their place already").places().unwrap().pins.len(), 1);
    assert_eq!(fixing(&files, "veto").places().unwrap().vetoes.len(), 1);
    assert!(fixing(&files, "merit score").students.merit.len() == 1);
}

#[test]
fn a_role_or_a_table_that_the_user_names_in_vain_is_a_finding() {
    let files = [TOPICS, ("s.csv", "Student,Choice 1,Boss\na,Robots,yes\n")];
    let input = read_with(&files, "columns.Boss = 'leader'\ntables.'topcis.csv' = 'skip'");
    assert_names(findings(&input), &["\"leader\" has no effect", "Did you mean \"topics.csv\"?"]);
}

#[test]
fn rosters_with_numbers_lists_and_old_teams_are_still_rosters() {
    for table in [
        "Name,Quiz 1,Quiz 2,Quiz 3\nAnn,1,2,3\nBo,9,7,8\nCy,4,4,4\n",
        "Name,Gender,Python,Java,SQL\nAnn,F,1,1,3\nBo,M,4,2,2\n",
        "Name,Major,Minor,Hobby,Town,Year\nAnn,Art,Law,Go,Ely,1\nBo,Law,Art,Ski,Rye,2\n",
        "Name,Who do you want to work with?,And who not?\nAnn,Bo,Cy\nBo,Cy,Ann\nCy,Ann,Bo\n",
    ] {
        let rules = ("rules.csv", "attribute,type,weight\nGender,mix,1\nPython,cluster,2\n");
        assert_eq!(read(&[("s.csv", table), rules]).job(), Job::Groups, "{table}");
    }
    let files = [("s.csv", "Name,Team\nAnn,1\nBo,2\n")];
    let fixed = |input: Input| match input.tables {
        JobTables::Groups(roster) => roster.fixed.len(),
        _ => panic!("no roster"),
    };
    assert_eq!((fixed(read(&files)), fixed(fixing(&files, "past groups"))), (0, 2));
}

#[test]
fn a_first_row_that_may_be_a_student_is_asked_about() {
    let files = [("s.csv", "Ann\nBo\n")];
    assert_eq!(ids(&answering(&files, &["no header"])), ["Ann", "Bo"]);
    assert_eq!(ids(&answering(&files, &["the header"])), ["Bo"]);
}

#[test]
fn an_empty_folder_and_a_damaged_file_are_named_first() {
    assert!(refusal(&[]).to_string().starts_with("the folder is empty"));
    let files = [("p.xlsx", "%PDF-1.4"), ("s.csv", "Student,Choice 1\na,X\n")];
    assert!(refusal(&files).to_string().starts_with("p.xlsx: this is a PDF"));
    assert_eq!(lists(&answering(&files, &["without p.xlsx", SEATS])), "a: 1 X");
}
