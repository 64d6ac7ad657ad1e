//! The role that a header suggests.

use std::sync::LazyLock;

use foldhash::HashMap;

use super::caps::cap_meaning;
use super::choices::{list_meaning, ranked_meaning};
use super::text::core;
use crate::base::text::{compact, words};
use crate::input::role::{Confidence, Meaning, Role};
use crate::input::vocabulary::*;

/// A longer text is an explanation, and working through it would be slow.
const LONGEST_HEADER: usize = 1000;

pub fn meaning_of(header: &str) -> Meaning {
    if header == "#" {
        return Meaning::new(Role::Id, Confidence::Barely);
    }
    if header.len() > LONGEST_HEADER || !header.contains(char::is_alphabetic) {
        return Meaning::default();
    }
    let mut meaning = known_header(&compact(header))
        .or_else(|| veto(header))
        .or_else(|| cap_meaning(header))
        .or_else(|| ranked_meaning(header))
        .or_else(|| known_header(&core(header)))
        .or_else(|| matrix_corner(header))
        .or_else(|| list_meaning(header))
        .unwrap_or_default();

    // "Total #" counts seats, where a bare "Total" may be anything.
    if meaning.role == Role::Max && header.contains('#') {
        meaning.confidence = Confidence::Exactly;
    }
    meaning
}

/// What each header of a row means, beside the others.
pub fn meanings_of_row(headers: &[&str]) -> Vec<Meaning> {
    let has = |word: &str| headers.iter().any(|header| header.eq_ignore_ascii_case(word));
    // "First" is a choice beside "Second", but a name beside "Last".
    let has_short_names = has("first") && has("last") && !has("second");
    let mut meanings = Vec::new();
    for header in headers {
        let is_short_name = has_short_names && among(&header.to_lowercase(), "first last");
        meanings.push(if is_short_name { meaning_of(&format!("{header} name")) } else { meaning_of(header) });
    }

    // Some files count their choices from 0.
    for role in [Role::Choice, Role::CategoryChoice] {
        if meanings.iter().any(|meaning| meaning.role == role && meaning.rank == Some(0)) {
            for meaning in meanings.iter_mut().filter(|meaning| meaning.role == role) {
                meaning.rank = meaning.rank.map(|rank| rank + 1);
            }
        }
    }
    meanings
}

/// `header` has no case, spacing or punctuation.
fn known_header(header: &str) -> Option<Meaning> {
    static INDEX: LazyLock<HashMap<&str, (Role, Confidence)>> = LazyLock::new(|| {
        let mut index = HashMap::default();
        for &(role, confidence, headers) in HEADERS {
            index.extend(headers.split_ascii_whitespace().map(|header| (header, (role, confidence))));
        }
        index
    });

    if let Some(&(role, confidence)) = INDEX.get(header) {
        let is_university = role == Role::PlaceName && confidence == Confidence::Clearly;
        return Some(Meaning::labelled(role, confidence, if is_university { "university" } else { "" }));
    }
    if among(header, CATEGORIES) {
        let noun = if header == "topics" { "topic" } else { header };
        return Some(Meaning::labelled(Role::Categories, Confidence::Likely, noun));
    }
    noun_header(header).or_else(|| qualified_noun(header))
}

/// A noun, alone or with "ID" or "name" on either side: "Project", "Student number", "Name of lab".
fn noun_header(header: &str) -> Option<Meaning> {
    let families = [
        (STUDENTS, Role::Student, Confidence::Likely, (Role::Name, Confidence::Clearly)),
        (SUPERVISORS, Role::Supervisor, Confidence::Likely, (Role::Supervisor, Confidence::Perhaps)),
        (PLACES, Role::Place, Confidence::Likely, (Role::PlaceName, Confidence::Perhaps)),
        (HOSTS, Role::Place, Confidence::Perhaps, (Role::PlaceName, Confidence::Perhaps)),
    ];
    for (nouns, role, when_alone, with_name) in families {
        for noun in nouns.split_ascii_whitespace() {
            let (role, confidence) = match header.strip_prefix(noun).or_else(|| header.strip_suffix(noun)) {
                Some("") => (role, when_alone),
                Some("s") if header.starts_with(noun) => (role, Confidence::Barely),
                Some(rest) if among(rest, ID_WORDS) => (role, Confidence::Clearly),
                Some(rest) if among(rest, NAME_WORDS) => with_name,
                _ => continue,
            };
            return Some(Meaning::labelled(role, confidence, noun));
        }
    }
    None
}

/// "Main supervisor", "Thesis topic", "Research areas".
fn qualified_noun(header: &str) -> Option<Meaning> {
    let noun = QUALIFIERS.split_ascii_whitespace().find_map(|word| header.strip_prefix(word))?;
    let families = [(SUPERVISORS, Role::Supervisor), (PLACES, Role::Place), (CATEGORIES, Role::Categories)];
    let (_, role) = families.into_iter().find(|(nouns, _)| among(noun, nouns))?;
    Some(Meaning::labelled(role, Confidence::Likely, if role == Role::Categories { "" } else { noun }))
}

/// "Excluded topic", "Veto 2".
fn veto(header: &str) -> Option<Meaning> {
    let words = words(header);
    let is_veto = words.len() <= 3 && any_among(&words, VETOES);
    is_veto.then(|| Meaning::new(Role::Veto, Confidence::Likely))
}

/// "Student \ Project".
fn matrix_corner(header: &str) -> Option<Meaning> {
    let (rows, _) = header.split_once(['\\', '/'])?;
    known_header(&compact(rows)).filter(|meaning| matches!(meaning.role, Role::Student | Role::Name))
}

/// All headers for the same attribute as this one, the usual one first.
pub fn synonyms_of_attribute(compact_header: &str) -> Option<impl Iterator<Item = &'static str> + use<>> {
    let synonyms = ATTRIBUTES.iter().find(|headers| among(compact_header, headers))?;
    Some(synonyms.split_ascii_whitespace())
}

/// The usual header of the attribute that a longer one asks for: "How many modules have you done?".
pub fn attribute_in_words(header: &str) -> Option<&'static str> {
    let words = words(header);
    let has = |list: &str| any_among(&words, list);
    if has(ABOUT_OTHERS) {
        None
    } else if has("gender sex") {
        Some("gender")
    } else if has("nationality citizenship") {
        Some("nationality")
    } else if has("modules") && has("done completed finished taken passed attended") {
        Some("modulesdone")
    } else {
        None
    }
}
