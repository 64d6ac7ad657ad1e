//! Single cells and headers.

use super::*;
use crate::input::cells::numbers;
use crate::input::cells::terms::{level, semester};
use crate::input::headers::meaning_of;

#[test]
fn semesters_and_levels_have_many_spellings() {
    let all = |cells: &'static str| cells.split('|');
    for (wanted, cells) in [
        (
            Some(Semester::First),
            "1st semester|1|1.0|S1|Sem. 1|first|Autumn 2026|Semester 1 (2026/27)|Wintersemester|Premier semestre|Semester 1 (Sep-Jan)",
        ),
        (Some(Semester::Second), "2nd Semester|2|semester two|II|Spring|2e semester"),
        (
            Some(Semester::FullYear),
            "Full academic year|full-year|Year|both semesters|1+2|1st and 2nd semester|2 semesters|Ganzes Jahr|Année complète",
        ),
        (Some(Semester::Either), "either|Any|flexible|1 or 2|Either autumn or spring|No preference"),
        (None, "3|Winter|one semester|full semester|1 or 3|2027|?"),
    ] {
        all(cells).for_each(|cell| assert_eq!(semester(cell), wanted, "{cell}"));
    }
    all("BSc|B.Sc.|bachelor's degree|Undergraduate")
        .for_each(|cell| assert_eq!(level(cell), Some("BSc"), "{cell}"));
    all("msc|Master of Science|MA").for_each(|cell| assert_eq!(level(cell), Some("MSc"), "{cell}"));
    assert_eq!(level("Pre-master"), None);
}

#[test]
fn counts_are_whole_and_unambiguous() {
    for (cell, wanted) in
        [("12", 12), ("12,0", 12), ("１２", 12), ("1\u{a0}200", 1200), ("1,200.00", 1200), ("1.2E+01", 12)]
    {
        assert_eq!(numbers::count(cell), Ok(wanted), "{cell}");
    }
    for cell in ["1,200", "1 2", "2-3", "inf", "NaN", "50%", "1e30", "2²", "1,2,3"] {
        assert!(numbers::count(cell).is_err(), "{cell}");
    }
}

#[test]
fn spellings_of_a_value_share_a_key() {
    assert_eq!(["F", "Woman", " FEMALE"].map(|cell| value_key("Sex", cell)), ["female"; 3]);
    assert_eq!(["3", "3.0", "3,00"].map(|cell| value_key("Year", cell)), ["3"; 3]);
    assert_eq!(["F", "007", " "].map(|cell| value_key("Grade", cell)), ["f", "007", ""]);
}

#[test]
fn headers_match_whatever_their_spacing_and_punctuation() {
    for (header, role, number) in [
        ("AGREEMENTID2NDCHOICE", Role::Choice, 2),
        ("agreement_id_3rd_choice", Role::Choice, 3),
        ("Choice #12", Role::Choice, 12),
        ("Second choice (see the notes)", Role::Choice, 2),
        ("Research area 1", Role::CategoryChoice, 1),
        ("Rank your top 3 projects", Role::ChoiceList, 0),
        ("Rank the projects from first to last", Role::ChoiceList, 0),
        ("Points - First choice", Role::Other, 0),
        ("First language", Role::Other, 0),
        ("Name (first)", Role::Name, 0),
        ("1. What is your student ID number? (7 digits)", Role::Student, 0),
        ("maxbsc", Role::MaxLevel, 0),
        ("nrofagreedspotsin2ndsem", Role::MaxSecond, 0),
        ("MAX_PROGRAMME", Role::MaxProgramme, 0),
        ("Comments on spot distribution", Role::Other, 0),
    ] {
        assert_eq!(
            (meaning_of(header).role, meaning_of(header).rank.unwrap_or(0)),
            (role, number),
            "{header}"
        );
    }
}
