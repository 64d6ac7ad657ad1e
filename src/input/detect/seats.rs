//! Headers of columns that count seats.

use super::header::{Guess, PLACES, SUPERVISORS};
use super::roles::{Role, Sure};
use crate::base::text::{compact, fold};
use crate::input::Semester;
use crate::input::cells::ranks::{CHOICES, spaced};
use crate::input::cells::terms::{level, semester};
use crate::input::cells::values::{among, any_among};

/// "Max # BSc", "Nr of agreed spots in 1st sem.", "Minimum number of students".
pub fn cap(header: &str) -> Option<Guess> {
    const MOST: &str = "max maximum capacity cap quota limit maximaal maximal maximale";
    const LEAST: &str = "min minimum minimaal minimal minimale";
    const SEATS: &str = "spots seats places slots spaces positions platze plaatsen plekken plazas";
    const PLAIN: &str = "the number nr no num n of agreed available total students student per in for this each \
        group team size load supervision supervisees offered allowed aantal studenten projects participants interns people \
        persons enrolment enrollment how many can you take supervise free open anzahl freie gesamt teilnehmer \
        teilnehmerzahl studierende nombre de d effectif etudiants disponibles totaal beschikbare";
    const MOBILITY_ONLINE: &str = "themaximumnumberofspotsseatsfor";

    let spaced = spaced(header);
    let tokens: Vec<&str> = spaced.split(|c: char| !c.is_alphanumeric()).filter(|t| !t.is_empty()).collect();
    let folded: Vec<String> = tokens.iter().map(|token| fold(token)).collect();
    let has = |list: &str| any_among(&folded, list);
    let whole = compact(header);
    if let Some(faculty) = whole.strip_prefix(MOBILITY_ONLINE).filter(|rest| !rest.is_empty()) {
        let starts =
            header.char_indices().rev().take(200).map(|(at, _)| header[at..].trim_end_matches([':', '*']));
        let written = starts.into_iter().find(|end| compact(end) == faculty).unwrap_or(faculty);
        return Some(Guess::labelled(Role::MaxFaculty, Sure::Clearly, written));
    }
    let is_least = has(LEAST);
    let is_number = has("number nr no num") && has("of") || has("total many aantal anzahl nombre");
    let counts_students = is_number && has("students interns participants studenten teilnehmer etudiants");
    let joined = ["maximum", "max", "nrofagreedspotsin"].iter().find_map(|start| whole.strip_prefix(start));
    let is_plain =
        |word: &str| [MOST, SEATS, PLAIN, PLACES, SUPERVISORS, LEAST].iter().any(|list| among(word, list));
    let is_spelt_out = is_least || counts_students || has(MOST) || has(SEATS);
    let rest: Vec<&str> = match joined {
        _ if is_spelt_out => {
            tokens.iter().zip(&folded).filter(|(_, w)| !is_plain(w)).map(|(t, _)| *t).collect()
        }
        Some(rest) => vec![rest],
        None => return None,
    };
    let label = rest.join(" ");
    let role = match compact(&label).as_str() {
        "" | "students" if is_least => Role::Min,
        _ if is_least => return None,
        "" | "students" => Role::Max,
        rest if among(rest, "programme program studyfield studyprogramme field") => Role::MaxProgramme,
        rest if rest.contains("sem") || among(rest, "s1 s2 term1 term2 fall autumn spring") => {
            match semester(&label)
                .or_else(|| semester(&rest.replace("sem", " sem").replace("semester", "semester ")))
            {
                Some(Semester::First) => Role::MaxFirst,
                Some(Semester::Second) => Role::MaxSecond,
                None if among(rest, "semester sem") => Role::Max,
                _ => return None,
            }
        }
        _ if level(&label).is_some() => Role::MaxLevel,
        _ if rest.len() <= 3 && (has(MOST) || is_spelt_out && has("for") || has(SEATS)) && !has(CHOICES) => {
            let name = rest.iter().filter(|word| !word.eq_ignore_ascii_case("faculty")).copied();
            let role = if has("faculty") { Role::MaxFaculty } else { Role::MaxLevel };
            return Some(Guess::labelled(role, Sure::Barely, &name.collect::<Vec<_>>().join(" ")));
        }
        _ => return None,
    };
    let is_shared = role == Role::Max && has(SUPERVISORS);
    let role = if is_shared { Role::MaxSupervisor } else { role };
    let sure = if has(MOST) || is_least { Sure::Clearly } else { Sure::Likely };
    Some(Guess::labelled(role, sure, &label))
}
