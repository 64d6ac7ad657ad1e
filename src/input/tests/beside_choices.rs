//! Columns that stand beside the choices, or only look like them.

use super::doubts::answering;
use super::*;

const PLACES: (&str, &str) = ("projects.csv", "Project,Max\nMoss,1\nOwls,1\nFerns,1\nBees,1\n");
const ROWS: &str = "a,Moss,Owls,Ferns\nb,Owls,Ferns,Moss\n";
const LISTS: &str = "a: 1 Moss, 2 Owls, 3 Ferns | b: 1 Owls, 2 Ferns, 3 Moss";

fn lists_of(table: &str, labels: &[&str]) -> String {
    lists(&answering(&[PLACES, ("forms.csv", table)], labels))
}

#[test]
fn a_choice_without_a_number_is_never_dropped() {
    for (header, labels) in [
        ("Project,Project 2,Project 3", &[][..]),
        ("Thesis topic,Second choice,Third choice", &[]),
        ("Preference,Preference.1,Preference.2", &["best first"]),
        ("Top choice,Middle choice,Last choice", &["best first"]),
        ("Frist choice,Second choice,Thrid choice", &["best first"]),
    ] {
        assert_eq!(lists_of(&format!("Student,{header}\n{ROWS}"), labels), LISTS, "{header}");
    }
}

#[test]
fn a_place_that_is_not_wanted_is_no_choice() {
    let two_choices = "a: 1 Moss, 2 Owls | b: 1 Owls, 2 Ferns";
    for (header, labels, wanted) in [
        ("Choice 1,Choice 2,Worst choice", &[][..], two_choices),
        ("Answer 1,Answer 2,Which project do you NOT want?", &[], two_choices),
        ("Choice 1,Choice 2,Least preferred project", &["must not get"], two_choices),
        ("Choice 1,Choice 2,Least preferred project", &["last choice"], LISTS),
    ] {
        assert_eq!(lists_of(&format!("Student,{header}\n{ROWS}"), labels), wanted, "{header}");
    }
}

#[test]
fn an_order_that_may_run_backwards_is_not_read_forwards() {
    for (table, labels) in [
        (
            "Student,Low priority,Medium priority,High priority\na,Ferns,Owls,Moss\nb,Moss,Ferns,Owls\n",
            &["best first"][..],
        ),
        (
            "Student,P [Moss],P [Owls],P [Ferns]\na,3 - love it,2,1 - hate it\nb,1 - hate it,3 - love it,2\n",
            &[],
        ),
        (
            "Student,Rank (3 = gut) [Moss],Rank (3 = gut) [Owls],Rank (3 = gut) [Ferns]\na,3,2,1\nb,1,3,2\n",
            &["Ratings"],
        ),
    ] {
        assert_eq!(lists_of(table, labels), LISTS, "{table}");
    }
}

#[test]
fn a_place_is_found_within_a_header() {
    for form in ["How would you rank X?", "rank_X_here", "Rank [1. X - Dr Wright]"] {
        let headers = ["Moss", "Owls", "Ferns"].map(|place| form.replace('X', place)).join(",");
        assert_eq!(lists_of(&format!("Student,{headers}\na,1,2,3\nb,3,1,2\n"), &[]), LISTS, "{form}");
    }
}

#[test]
fn a_table_that_lies_on_its_side_can_be_turned() {
    for table in [
        "Project,a,b\nMoss,1,3\nOwls,2,1\nFerns,3,2\n",
        "Student,a,b\nChoice 1,Moss,Owls\nChoice 2,Owls,Ferns\nChoice 3,Ferns,Moss\n",
    ] {
        assert_eq!(lists_of(table, &["a column per student"]), LISTS, "{table}");
    }
}

#[test]
fn what_a_roster_tells_about_students_raises_no_question() {
    for table in [
        "Name,Monday,Tuesday,Friday\na,1,0,1\nb,0,1,1\n",
        "Name,Python,Java,SQL\na,1,5,5\nb,3,1,4\n",
        "Name,Language 1,Language 2\na,Dutch,English\nb,English,Greek\n",
        "Name,Lab 1 team,Lab 2 team,Lab 3 team\na,Red,Blue,Gold\nb,Blue,Gold,Red\n",
        "Name,Ada,Bo,Cy\nAda,,2,2\nBo,1,,1\nCy,2,0,\n",
    ] {
        assert_eq!(read(&[("data.csv", table)]).job(), Job::Groups, "{table}");
    }
}

#[test]
fn choices_without_places_are_not_taken_for_a_roster() {
    for table in [
        "Student,Choice\na,Moss\nb,Owls\n",
        "Student,Which project would you like?\na,Moss\nb,Owls\n",
        "Student,Topics\na,\"Moss, Owls\"\nb,\"Owls, Ferns\"\n",
        "Student,Mon 9:00,Tue 9:00,Wed 9:00\na,Preferred,Conflict,Conflict\nb,Conflict,Preferred,Preferred\n",
        "Username,Moss,Moss - Text,Owls,Owls - Text\na,1,Rating 1,2,Rating 2\nb,2,Rating 2,1,Rating 1\n",
    ] {
        assert_eq!(asked_setting(&[("data.csv", table)]), "projects.seats", "{table}");
    }
}

#[test]
fn other_numbers_do_not_rival_numbered_choices() {
    let places = ("projects.csv", "ID,Max\n1,1\n2,1\n3,1\n4,1\n5,1\n");
    let forms = ("forms.csv", "Student,Q1,Q2,Q3,Q4,First choice\na,1,2,3,4,5\nb,2,3,4,5,1\n");
    assert_eq!(lists(&read(&[places, forms, ("costs.csv", "1,2,3,4\n2,3,4,5\n")])), "a: 1 5 | b: 1 1");
}

#[test]
fn every_word_of_a_scale_may_be_a_wish() {
    let table = "Student,Moss,Owls,Ferns,Bees\na,High,Medium,Low,\nb,Low,High,Medium,\n";
    assert_eq!(lists_of(table, &["Low > (blank)"]), LISTS);
}

#[test]
fn seats_that_stand_among_the_choices_are_read() {
    for (table, labels) in [
        ("Student,Ferns (max 3),Moss (max 2),Owls (max 1)\na,1,2,3\nb,3,1,2\n", &["Ranks"][..]),
        ("Student,Ferns,Moss,Owls\nCapacity,3,2,1\na,1,2,3\nb,3,1,2\nc,2,1,3\n", &["Ranks"]),
        (
            "Student,Choice 1,Choice 2\na,Moss (2 places),Owls (1 place)\nb,Ferns (3 places),Moss (2 places)\n",
            &[],
        ),
    ] {
        let input = answering(&[("data.csv", table)], labels);
        let seats: Vec<u32> = projects(&input).details.iter().map(|place| place.max).collect();
        assert_eq!(seats, [3, 2, 1], "{table}");
    }
}

#[test]
fn places_that_rank_students_keep_their_seats() {
    let places = ("projects.csv", "Project,Capacity,Pref 1,Pref 2\nMoss,1,a,b\nOwls,1,b,a\nFerns,1,a,b\n");
    let input = read(&[places, ("forms.csv", &format!("Student,Choice 1,Choice 2,Choice 3\n{ROWS}"))]);
    assert_eq!(lists(&input), LISTS);
    assert_names(findings(&input), &["Pref 1", "not used"]);
}
