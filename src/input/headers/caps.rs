//! Headers of columns that count seats.

use crate::base::text::{compact, fold};
use crate::input::cells::ranks::spaced;
use crate::input::cells::terms::{Semester, level, semester};
use crate::input::role::{Confidence, Meaning, Role};
use crate::input::vocabulary::*;

/// "Max # BSc", "Nr of agreed spots in 1st sem.", "Minimum number of students".
pub fn cap_meaning(header: &str) -> Option<Meaning> {
    if let Some(faculty) = faculty_of_mobility_online(header) {
        return Some(Meaning::labelled(Role::MaxFaculty, Confidence::Clearly, &faculty));
    }
    let spaced = with_plain_bounds(&spaced(header));
    let written: Vec<&str> =
        spaced.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let words: Vec<String> = written.iter().map(|word| fold(word)).collect();
    let has = |list: &str| any_among(&words, list);

    // The subject is whom the seats are for, if not for everyone.
    let is_amount = has(AMOUNTS) || (has("number nr no num") && has("of"));
    let is_spelt_out = has(LEAST) || has(MOST) || has(SEATS) || (is_amount && has(PEOPLE));
    let whole = compact(header);
    let mut subject = written;
    if !is_spelt_out {
        let joined = ["maximum", "minimum", "max", "min", "nrofagreedspotsin"];
        subject = vec![joined.iter().find_map(|start| whole.strip_prefix(start))?];
    }
    subject.retain(|word| !is_filler(&fold(word)));
    let label = subject.join(" ");

    if has(LEAST) || (!is_spelt_out && whole.starts_with("min")) {
        return subject.is_empty().then(|| Meaning::new(Role::Min, Confidence::Clearly));
    }
    let Some(role) = role_for_subject(&label) else {
        // An unknown subject may be a level or a faculty. Only the students' cells can tell.
        let is_cap = has(MOST) || has(SEATS) || (is_spelt_out && has("for"));
        if subject.len() > 3 || !is_cap || has(CHOICES) {
            return None;
        }
        subject.retain(|word| !word.eq_ignore_ascii_case("faculty"));
        let role = if has("faculty") { Role::MaxFaculty } else { Role::MaxLevel };
        return Some(Meaning::labelled(role, Confidence::Barely, &subject.join(" ")));
    };

    let role = if role == Role::Max && has(SUPERVISORS) { Role::MaxSupervisor } else { role };
    // A cap on projects gives way to one on students.
    let is_on_projects = has("projects") && !has(PEOPLE);
    let confidence = if has(MOST) && !is_on_projects { Confidence::Clearly } else { Confidence::Likely };
    Some(Meaning::labelled(role, confidence, &label))
}

/// "Lower capacity" is a minimum, although a capacity alone is a maximum.
fn with_plain_bounds(header: &str) -> String {
    let words: Vec<&str> = header.split_whitespace().collect();
    match words[..] {
        [ref subject @ .., bound, last] if among(&fold(last), "capacity quota limit") => {
            match fold(bound).as_str() {
                "lower" => format!("{} min", subject.join(" ")),
                "upper" => format!("{} max", subject.join(" ")),
                _ => header.into(),
            }
        }
        _ => header.into(),
    }
}

fn is_filler(word: &str) -> bool {
    [MOST, LEAST, SEATS, CAP_FILLER, PLACES, SUPERVISORS].iter().any(|list| among(word, list))
}

fn role_for_subject(label: &str) -> Option<Role> {
    let subject = compact(label);
    if subject.is_empty() || among(&subject, "semester sem") {
        return Some(Role::Max);
    }
    if among(&subject, "programme program studyfield studyprogramme field") {
        return Some(Role::MaxProgramme);
    }
    if subject.contains("sem") || among(&subject, "s1 s2 term1 term2 fall autumn spring") {
        let spaced = subject.replace("sem", " sem").replace("semester", "semester ");
        return match semester(label).or_else(|| semester(&spaced))? {
            Semester::First => Some(Role::MaxFirst),
            Semester::Second => Some(Role::MaxSecond),
            Semester::FullYear | Semester::Either => None,
        };
    }
    level(label).map(|_| Role::MaxLevel)
}

/// The faculty as the header spells it.
fn faculty_of_mobility_online(header: &str) -> Option<String> {
    let whole = compact(header);
    let faculty = whole.strip_prefix(FACULTY_CAP).filter(|faculty| !faculty.is_empty())?;
    let mut endings =
        header.char_indices().rev().take(200).map(|(at, _)| header[at..].trim_end_matches([':', '*']));
    Some(endings.find(|ending| compact(ending) == faculty).unwrap_or(faculty).to_owned())
}
