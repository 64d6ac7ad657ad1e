//! What the demo has besides choices and caps: names, addresses, grades and languages, and what partners require.
//!
//! Every name is made up, and every address is at a domain that is reserved for examples.

use super::universities::PartnerUniversity;
use crate::base::text::compact;
use crate::simulate::random::{RandomStream, happens};

pub const STUDENT_HEADERS: [&str; 7] =
    ["First name", "Last name", "Email", "GPA", "Motivation", "Times abroad", "Languages"];
pub const AGREEMENT_HEADERS: [&str; 2] = ["Min GPA", "Language"];

const FIRST_NAMES: &str = "Ada Ali Amara Anouk Bram Chen Dara Elif Emil Femke Hana Idris Ines Jonas Kaveh Lena Luca \
    Maya Milan Nadia Noor Omar Priya Rui Sanne Sofía Teun Tomás Yara Zoë";
const LAST_NAMES: &str = "Alderby Ashvale Birchen Brookmere Cindrell Dunmoor Elmsted Fernhout Foxwold Greyling \
    Hazelund Ivyholt Junipero Kestrin Larkmeer Mossberg Nettlin Oakhaven Pinemark Quillon Reedholm Sorrell Thornby \
    Vetchley Willowen";
const LEVELS: [&str; 4] = ["A2", "B1", "B2", "C1"];
/// Each with the countries where it is the language of teaching.
const LANGUAGES: [(&str, &[&str]); 3] = [
    ("German", &["Germany", "Austria"]),
    ("Spanish", &["Spain", "Mexico", "Chile"]),
    ("French", &["France"]),
];
const LEAST_GRADES: [&str; 8] = ["", "", "", "", "", "6.5", "7", "7.5"];

/// A student's cells under `STUDENT_HEADERS`. `number` keeps the addresses of namesakes apart.
pub fn student_cells(number: usize, random: &mut RandomStream) -> [String; 7] {
    let [first, last] =
        [FIRST_NAMES, LAST_NAMES].map(|names| random.pick(&Vec::from_iter(names.split_whitespace())));
    let grade_in_tenths = 60 + random.below(18) + random.below(18);
    let mut languages = format!("English {}", random.pick(&["B2", "C1", "C1", "C2"]));
    if happens(70, random) {
        languages += &format!("; {} {}", random.pick(&LANGUAGES).0, random.pick(&LEVELS));
    }
    [
        first.into(),
        last.into(),
        format!("{}.{}{number}@example.org", compact(first), compact(last)),
        format!("{}.{}", grade_in_tenths / 10, grade_in_tenths % 10),
        (4 + random.below(7)).to_string(),
        usize::from(happens(8, random)).to_string(),
        languages,
    ]
}

/// An agreement's cells under `AGREEMENT_HEADERS`.
pub fn agreement_cells(partner: &PartnerUniversity, random: &mut RandomStream) -> [String; 2] {
    let own_language = LANGUAGES.iter().find(|(_, countries)| countries.contains(&partner.country));
    let language = match own_language {
        Some((language, _)) if happens(50, random) => format!("{language} B1"),
        Some((language, _)) => format!("{language} B1; English C1"),
        None if partner.is_overseas => "English C1".into(),
        None => String::new(),
    };
    [random.pick(&LEAST_GRADES).into(), language]
}
