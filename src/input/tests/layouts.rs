//! Every layout of choices gives the same lists, and every table of places the same seats.

use super::*;

const WANTED: &str = "a: 1 Robots, 2 Water, soil | b: 1 Café";

#[test]
fn every_layout_gives_the_same_lists_without_a_finding() {
    let tables = [
        "Student,Choice 1,Choice 2\na,Robots,\"Water, soil\"\nb,Café,\n",
        "2nd choice;STUDENT ID;1st_choice\nwater, SOIL;a;robots\nNONE;b;cafe\u{301}\n",
        "Student,FirstChoice,SecondChoice\na,Robots,\"Water, soil\"\nb,<-- No choice -->,Café\n",
        "Student;Erstwunsch;Zweitwunsch\na;Robots;Water, soil\nb;Café;0\n",
        "Student;Preferred project;Second choice\na;Robots;Water, soil\nb;Café;-\n",
        "Student;First choice;Reserve choice\na;Robots;Water, soil\nb;Café;\n",
        "Student;Choice;Choice\na;Robots;Water, soil\nb;Café;\n",
        "Student;1;2\na;Robots;Water, soil\nb;Café;\n",
        "Student;Choices;\n;1st;2nd\na;Robots;Water, soil\nb;Café;\n",
        "Username;Pick your top 2 [Choice 2];Pick your top 2 [Choice 1]\na;Water, soil;Robots\nb;;Café\n",
        "Student;3. What is your first choice?;Why your first choice?;4. And your second choice?\na;Robots;Fun;Water, soil\nb;Café;;\n",
        "Student;First choice;Second choice;First choice;Second choice\na;Robots;Water, soil;;\nb;;;Café;\n",
        "Student;Supervisor 1;Language 1st choice;Supervisor 2\na;Robots;French;Water, soil\nb;Café;Dutch;\n",
        "Student,Preferences\na,\"Robots, Water, soil\"\nb,Café\n",
        "Student,Please rank the projects\na,\"Robots;Water, soil;\"\nb,Café;\n",
        "Student,Ranking\na,\"1. Robots\n2. Water, soil\"\nb,1) Café\n",
        "Student;Café;Robots;Water, soil\na;;1;2\nb;1;;\n",
        ";Robots;Water, soil;Café\na;1.0;2.0;\nb;;;1.0\n",
        "Student;Rank them [Robots];Rank them [Water, soil];Rank them [Café]\na;1st choice;2nd choice;\nb;;;1st choice\n",
        "Student;Q1 - Robots;Q1 - Water, soil;Q1 - Café\na;First;Second;No choice\nb;;;Top choice\n",
        "Student;Project;Rank\na;Water, soil;2\nb;Café;1\na;Robots;1\n",
        "ID;Student;Choice;Topic\n1;a;1st;Robots\n2;a;2nd;Water, soil\n3;b;1st;Café\n",
        "Username;Grade/10.00;Response 1;Response 2;Response 3\na;5.00;Robots;Water, soil;-\nb;-;Café;-;-\n",
        "Username;Question 1;Answer 1;Auto Score 1;Question 2;Answer 2\na;Best?;3. Robots;0;Next?;1 : Water, soil\nb;Best?;2) Café;0;Next?;<Unanswered>\n",
        "Topics 2027\n\n;;Student;;Choice 1;Choice 2\n;;a;;Robots;Water, soil\n;;;;;\n;;b;;Café\n",
    ];
    for table in tables {
        assert_eq!(lists(&clean(&[TOPICS, ("s.csv", table)])), WANTED, "{table}");
    }
}

#[test]
fn the_tenth_choice_comes_after_the_second() {
    let places: String = (1..=11).map(|place| format!("P{place},1\n")).collect();
    let order = [1, 10, 11, 2, 3, 4, 5, 6, 7, 8, 9];
    let row = |form: &str| order.map(|rank| format!(",{form}{rank}")).concat();
    let input = clean(&[
        ("p.csv", &format!("Place,Max\n{places}")),
        ("s.csv", &format!("Student{}\na{}\n", row("Choice "), row("P"))),
    ]);
    let choices = &input.places().unwrap().choices;
    assert!(choices.lists[at(0)].iter().all(|choice| choice.rank.get() == choice.place.get() + 1));
    assert_eq!((choices.full_list, choices.columns[9].as_str()), (11, "Choice 10"));
}

#[test]
fn a_repeat_closes_up_and_a_near_miss_is_never_corrected() {
    let input = read(&[
        TOPICS,
        ("s.csv", "Student,Choice 1,Choice 2,Choice 3,Choice 4\nann,Robtos,Café,café,Robots (advanced)\n"),
    ]);
    assert_eq!(lists(&input), "ann: 1 ?Robtos, 2 Café, 3 ?Robots (advanced)");
    assert_names(&input.findings[0], &["row 2", "Choice 1", "ann", "Robtos", "Did you mean \"Robots\"?"]);
    assert_names(&input.findings[1], &["Choice 3", "more than once"]);
}

#[test]
fn a_choice_names_its_place_by_id_or_title_or_both() {
    let places = ("p.csv", "ID,Title,Supervisor\n0,Dikes,Lee\n12,Robots,Lee\n13,Twin,Kay\n14,Twin,Kay\n");
    let input = read(&[
        places,
        ("s.csv", "Student,Choice 1,Choice 2\na,0,12.0\nb,12 - Robots,Dikes (Lee)\nc,Twin,13 - Dikes\n"),
    ]);
    assert_eq!(lists(&input), "a: 1 0, 2 12 | b: 1 12, 2 0 | c: 1 ?Twin, 2 0");
    assert_names(findings(&input), &["Twin", "more than one project"]);
}

#[test]
fn a_misspelt_header_is_reported() {
    let input = read(&[TOPICS, ("s.csv", "Student,Choice 1,Choice 3,Age,Chocie 2\na,Robots,,20,Café\n")]);
    assert_names(findings(&input), &["Chocie 2", "not read as a choice", "no column for choice 2"]);
    let input = read(&[TOPICS, ("s.csv", "Student,Café,Robtos\na,2,1\n")]);
    assert_eq!(lists(&input), "a: 1 ?Robtos, 2 Café");
    assert_names(findings(&input), &["Did you mean \"Robots\"?"]);
}

#[test]
fn a_matrix_is_told_from_its_cells_or_asked_about() {
    let input = clean(&[TOPICS, ("s.csv", "Student;Robots;Café\na;0,5;1\nb;0;0,5\n")]);
    assert_eq!(lists(&input), "a: 1 Café, 2 Robots | b: 2 Café, 3 Robots");
    assert_eq!(input.places().unwrap().choices.ratings, Some(vec![1.0, 0.5, 0.0]));

    let tied = [TOPICS, ("s.csv", "Student,Robots,Café\na,3,3\nb,1,4\n")];
    assert_eq!(asked_setting(&tied), "projects.matrix");
    assert_eq!(
        lists(&read_with(&tied, "projects.matrix = 'ranks'")),
        "a: 3 Robots, 3 Café | b: 1 Robots, 4 Café"
    );
    assert_eq!(
        lists(&read_with(&tied, "projects.matrix = 'ratings'")),
        "a: 2 Robots, 2 Café | b: 1 Café, 3 Robots"
    );
    assert_names(
        refusal(&[TOPICS, ("s.csv", "Student,Robots,Café\na,#DIV/0!,1\nb,1,2\n")]),
        &["row 2", "Robots", "#DIV/0!"],
    );
}

#[test]
fn numbered_places_do_not_turn_ranked_columns_into_a_matrix() {
    let places = ("p.csv", "Project,Max\n1,1\n2,1\n3,1\n");
    for headers in ["Project 1,Project 2", "Choice [1],Choice [2]"] {
        assert_eq!(
            lists(&clean(&[places, ("s.csv", &format!("Student,{headers}\na,3,1\n"))])),
            "a: 1 3, 2 1"
        );
    }
    assert_eq!(lists(&clean(&[places, ("s.csv", "Student,1,2,3\na,3,1,2\n")])), "a: 1 2, 2 3, 3 1");
    assert_names(question(&[places, ("s.csv", "Student,1,2\na,2,1\n")]).text, &["choices"]);
}

#[test]
fn a_rank_beside_a_list_is_not_a_row_per_choice() {
    let input = clean(&[
        TOPICS,
        ("s.csv", "Student,Last name,Rank,Preferences\na,Lee,2,Robots;Café\nb,Lee,1,Café\n"),
    ]);
    assert_eq!(lists(&input), "a: 1 Robots, 2 Café | b: 1 Café");
}

fn seats(input: &Input) -> Vec<(u32, u32, Option<usize>)> {
    projects(input)
        .details
        .iter()
        .map(|seats| (seats.min, seats.max, seats.supervisor.map(TypedIndex::get)))
        .collect()
}

#[test]
fn other_offices_words_give_the_same_seats() {
    let students = ("s.csv", "Student,Choice 1\na,X\n");
    for (headers, noun) in [
        ("Supervisor,Min,Max", "supervisor"),
        ("University,Minimum,Places", "university"),
        ("Topic name,Min. students,Max. number of students", "topic"),
        ("Advisor,Lower quota,Supervisor capacity", "advisor"),
        ("Name,min,Available spots", "place"),
        ("Topics,At least,Seats", "topic"),
    ] {
        let input = clean(&[students, ("p.csv", &format!("{headers}\nX,1,2.0\nY,,0\n"))]);
        assert_eq!(seats(&input), [(1, 2, None), (0, 0, None)], "{headers}");
        assert_eq!(input.places().unwrap().noun, noun);
    }
}

#[test]
fn projects_have_one_seat_and_their_supervisors_caps_and_categories() {
    let input = read(&[
        ("a.csv", "Project,Supervisor,Categories\nP1,Smith,\nP2,Smith,\"Air, Sea\"\nP3,Smtih,\nP4,Jones,\n"),
        ("b.csv", "Name,Max,Categories\nSmith,1,\"Water, soil; Air\"\n"),
        ("c.csv", "Student,Choice 1,Category 1,Category 2\na,P1,\"water, soil\",Fire\n"),
    ]);
    let read = projects(&input);
    assert_eq!(seats(&input), [(0, 1, Some(0)), (0, 1, Some(0)), (0, 1, Some(1)), (0, 1, Some(2))]);
    assert_eq!(read.supervisors.iter().map(|one| one.max).collect::<Vec<_>>(), [Some(1), None, None]);
    assert_eq!(read.categories.raw, ["Water, soil", "Air", "Sea", "Fire"]);
    assert_eq!(
        (&read.details.raw[0].categories[..], &read.details.raw[1].categories[..]),
        (&[at(0), at(1)][..], &[at(1), at(2)][..])
    );
    assert_eq!(read.category_choices[at(0)], [at(0), at(3)]);
    assert_eq!(input.findings.len(), 2);
    assert_names(findings(&input), &["Did you mean \"Smith\"?", "Fire"]);
}

#[test]
fn a_supervisors_cap_in_the_table_of_projects_is_shared() {
    let input = clean(&[
        ("p.csv", "Project,Supervisor,Supervisor capacity\nP1,J,3\nP2,J,3\n"),
        ("s.csv", "Student,Choice 1\na,P1\n"),
    ]);
    assert_eq!(seats(&input), [(0, 1, Some(0)); 2]);
    assert_eq!(projects(&input).supervisors.raw[0].max, Some(3));
}

#[test]
fn bad_seats_are_errors_that_name_the_cell() {
    for (row, cause) in [
        ("X,0,2 or 3", "2 or 3"),
        ("X,0,-1", "-1"),
        ("X,0,1.5", "1.5"),
        ("X,0,1.000", "1 or 1000"),
        ("X,0,", "no Max"),
        ("X,3,2", "Min of 3"),
        ("W,0,2", "also in row 2"),
    ] {
        let places = format!("Supervisor,Min,Max\nW,0,1\n{row}\n");
        assert_names(
            refusal(&[("p.csv", &places), ("s.csv", "Student,Choice 1\na,W\n")]),
            &["p.csv, row 3", cause],
        );
    }
}

#[test]
fn the_manuals_examples_all_say_the_same() {
    let manual = include_str!("../../../docs/input.md");
    let tables: Vec<&str> =
        manual.split("```csv").skip(1).filter_map(|rest| rest.split("```").next()).collect();
    assert!(tables.len() > 6);
    for table in &tables[1..] {
        let read = lists(&clean(&[("p.csv", tables[0]), ("s.csv", table)])).replace("@example.org", "");
        assert_eq!(read, "s1: 1 Robotics, 2 Tides | s2: 1 Dikes", "{table}");
    }
    for role in Role::ALL {
        assert!(manual.contains(&format!("`{}`", role.name())), "{role:?}");
    }
}
