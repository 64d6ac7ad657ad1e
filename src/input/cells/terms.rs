//! The usual spellings of a level of study and of a semester.

use super::values::{is_digits, plain_id};
use crate::base::text::{compact, words};
use crate::input::vocabulary::{among, any_among};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Semester {
    First,
    Second,
    FullYear,
    /// One semester, and the student does not mind which.
    Either,
}

/// The usual name of a level of study.
pub fn level(cell: &str) -> Option<&'static str> {
    let mut word = compact(cell);
    for ending in
        ["students", "student", "degree", "level", "programme", "program", "studium", "ofscience", "ofarts"]
    {
        word.truncate(word.strip_suffix(ending).map_or(word.len(), str::len));
    }
    let is = |list: &str| among(&word, list);
    if is("bsc b ba bs beng bachelor bachelors bachelorbsc bscbachelor undergraduate undergrad ug licence \
           firstcycle 1stcycle grado laureatriennale eqf6")
    {
        Some("BSc")
    } else if is("msc m ma ms meng master masters mastermsc mscmaster graduate postgraduate postgrad pg \
                  secondcycle 2ndcycle pgt laureamagistrale eqf7")
    {
        Some("MSc")
    } else {
        is("phd doctoral doctorate dphil thirdcycle 3rdcycle").then_some("PhD")
    }
}

/// The name of the level that a cap is for. A short one such as "BA" stays as the office writes it.
pub fn level_of_cap(label: &str) -> &str {
    level(label).filter(|usual| usual.eq_ignore_ascii_case(label) || label.len() > 4).unwrap_or(label)
}

/// The level that a longer cell comes down to: "Bachelor of Science (BSc)", "MSc year 1", "B3".
pub fn level_in_words(cell: &str) -> Option<&'static str> {
    const FILLER: &str = "of s science arts engineering degree level year hons honours student first second third \
        st nd rd th cycle taught";
    let words = words(cell);
    let mut levels =
        words.iter().filter(|word| !among(word, FILLER) && !is_digits(word)).map(|word| level(word));
    let first = levels.next().flatten();
    level(cell).or(first.filter(|_| levels.all(|other| other == first)))
}

/// "Psychology (BSc)" is Psychology, at that level.
pub fn field_and_level(field: &str) -> (&str, Option<&'static str>) {
    let parts = field.strip_suffix(')').and_then(|open| open.rsplit_once('('));
    match parts.and_then(|(name, inside)| Some((name.trim_end(), level(inside)?))) {
        Some((name, level)) if !name.is_empty() => (name, Some(level)),
        _ => (field, None),
    }
}

/// A remark in brackets counts only if the rest says nothing: "Semester 1 (Sep-Jan)".
pub fn semester(cell: &str) -> Option<Semester> {
    bare_semester(cell).or_else(|| bare_semester(cell.split_once('(')?.0))
}

fn bare_semester(cell: &str) -> Option<Semester> {
    const FILLER: &str = "semester semesters semestre sem s h half term st nd e er eme and en und et only the of in \
        academic academique all";
    if is_either_semester(cell) {
        return Some(Semester::Either);
    }
    let (mut first, mut second, mut full, mut year) = (false, false, false, false);
    for word in words(plain_id(cell)) {
        match word.as_str() {
            word if among(
                word,
                "1 01 i one first eerste erstes premier primer primo automne fall autumn herbst najaar ws \
                 wise wintersemester",
            ) =>
            {
                first = true;
            }
            word if among(
                word,
                "2 02 ii two second tweede zweites deuxieme segundo secondo printemps spring voorjaar ss \
                 sose sommersemester",
            ) =>
            {
                second = true;
            }
            "firstsemester" => first = true,
            "secondsemester" => second = true,
            // Winter is the first half in Germany, but a "winter term" elsewhere is the second.
            "winter" if compact(cell).contains("wintersem") => first = true,
            "summer" if compact(cell).contains("summersem") => second = true,
            word if among(
                word,
                "full whole entire both annual fy fullyear fullacademicyear yearlong ganzes ganzjahrig \
                beide heel hele volledig complete anual annuel",
            ) =>
            {
                full = true
            }
            word if among(word, "year jaar jahr long studienjahr academiejaar studiejaar annee") => {
                year = true
            }
            word if among(word, FILLER) || is_digits(word) && matches!(word.len(), 2 | 4) => {}
            _ => return None,
        }
    }
    // "2 semesters" and "1 year" are lengths, and "1 semester" does not say which.
    let length = compact(cell);
    match (first, second) {
        _ if among(&length, "2semesters twosemesters 1year oneyear 1academicyear") => {
            Some(Semester::FullYear)
        }
        _ if length == "onesemester" => None,
        (true, true) => Some(Semester::FullYear),
        (true, false) if !full => Some(Semester::First),
        (false, true) if !full => Some(Semester::Second),
        (false, false) if full && !length.ends_with("semester") || year => Some(Semester::FullYear),
        _ => None,
    }
}

/// "Either", "no preference", "1st or 2nd semester".
fn is_either_semester(cell: &str) -> bool {
    const EITHER: &str = "either eithersemester eitherone any anysemester flexible flexibel nopreference egal \
        geenvoorkeur indifferent";
    if among(&compact(cell), EITHER) {
        return true;
    }
    let lower = cell.to_lowercase();
    let alternatives = [" or ", " oder ", " ou "].iter().find_map(|word| lower.split_once(word));
    // A longer text is a remark.
    let Some((one, other)) = alternatives.filter(|_| lower.len() < 60) else { return false };
    let named = [one.trim_start_matches("either "), other].map(bare_semester);
    named.contains(&Some(Semester::First)) && named.contains(&Some(Semester::Second))
}

/// Winter comes first where the other half of the year is called summer. Beside autumn or spring it does not.
pub fn has_two_seasons<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    let seasons: Vec<String> =
        cells.collect::<foldhash::HashSet<_>>().into_iter().take(100).flat_map(words).collect();
    let has = |list: &str| any_among(&seasons, list);
    has("summer sommer") && has("winter") && !has("fall autumn spring")
}

/// `semester`, where `has_two_seasons` holds.
pub fn season(cell: &str) -> Option<Semester> {
    semester(&cell.to_lowercase().replace("winter", "1 ").replace("summer", "2 ").replace("sommer", "2 "))
}
