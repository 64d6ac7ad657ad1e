//! What one header means, from its words alone.

use super::roles::{Role, Sure, look_up};
use super::seats::cap;
use crate::base::text::{compact, words};
use crate::input::cells::ranks::{CHOICES, RESERVES, cardinal, choice_words, lettered, ordinal};
use crate::input::cells::values::{among, any_among, is_digits};

const STUDENTS: &str = "student applicant candidate participant pupil learner person member respondent attendee \
    studenten studierende studierender etudiant estudiante alumno leerling deelnemer teilnehmer";
pub const SUPERVISORS: &str = "supervisor advisor adviser lecturer professor tutor mentor teacher instructor staff \
    staffmember facultymember academic promotor begeleider docent betreuer dozent encadrant";
pub const PLACES: &str = "project place topic thesis agreement placement internship lab seminar workshop elective \
    projekt projet proyecto thema onderwerp sujet tema";
/// These name a place, unless the table has a better word for one.
const HOSTS: &str = "university institution partner destination host company organisation organization hospital \
    site centre center projectcenter projectcentre course activity location universiteit universitat universite \
    hochschule kurs";
pub const CATEGORIES: &str = "category categories area areas researcharea researchareas theme themes keyword keywords \
    tags interest interests researchinterests expertise topics categorie kategorie kategorien \
    areasinterest areasexpertise fieldsinterest";
const LISTS: &str = "choices preferences prefs ranking rankings wishes options picks bids shortlist wishlist \
    keuzes voorkeuren wunsche choose select";
const REMARKS: &str = "why motivation motivate reason reasons comment comments remark remarks explain explanation \
    note notes justification describe feedback";
const ID_WORDS: &str = "id number no nr num code ref idnumber nummer identifier";
const FILLER: &str = "what whats is s are your you my please enter provide fill in state type write give the of a \
    which do for";
/// Past this a number in a header is a year or a question's ID.
const MOST_CHOICES: u32 = 1000;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Guess {
    pub role: Role,
    pub sure: Sure,
    /// The rank of a choice; 0 if the header does not give one.
    pub number: u32,
    /// The level or faculty of a cap; otherwise the header's noun, such as "project".
    pub label: String,
}

impl Guess {
    pub fn new(role: Role, sure: Sure) -> Self {
        Self { role, sure, ..Self::default() }
    }

    pub fn labelled(role: Role, sure: Sure, label: &str) -> Self {
        Self { label: label.into(), ..Self::new(role, sure) }
    }
}

pub fn guess(header: &str) -> Guess {
    if header.len() > 1000 || !header.contains(char::is_alphabetic) {
        let is_counter = header == "#";
        return if is_counter { Guess::new(Role::Id, Sure::Barely) } else { Guess::default() };
    }
    let found = known(&compact(header))
        .or_else(|| cap(header))
        .or_else(|| numbered(header))
        .or_else(|| known(&core(header)))
        .or_else(|| corner(header))
        .or_else(|| list(header));
    match found.unwrap_or_default() {
        // "Total #" counts seats, where a bare "Total" may be anything.
        guess if guess.role == Role::Max && header.contains('#') => Guess { sure: Sure::Exactly, ..guess },
        guess => guess,
    }
}

/// A header's own words, without the question around them: "3. What is your name? (required)" gives "name".
pub fn core(header: &str) -> String {
    // A line break may start an explanation, or just wrap "Academic year".
    let explained = header.split_once('\n').filter(|(_, below)| below.split_whitespace().count() > 2);
    let header = explained.map_or(header, |(line, _)| line);
    let mut words = words(header.split(['(', '[', '?']).next().unwrap_or(header));
    if let Some(at) = (1..words.len()).find(|&at| words[at] == "digit") {
        words.drain(at - 1..=at);
    }
    // In "Student A" the letter is a label.
    let label = words.last().filter(|word| *word == "a").map_or("", String::as_str);
    let asked = words.iter().skip_while(|word| is_digits(word) || among(word, "q question"));
    asked.filter(|word| !among(word, FILLER)).map(String::as_str).chain([label]).collect()
}

fn known(header: &str) -> Option<Guess> {
    if let Some((role, sure)) = look_up(header) {
        let noun = if role == Role::PlaceName && sure == Sure::Clearly { "university" } else { "" };
        return Some(Guess::labelled(role, sure, noun));
    }
    if among(header, CATEGORIES) {
        let noun = if header == "topics" { "topic" } else { header };
        return Some(Guess::labelled(Role::Categories, Sure::Likely, noun));
    }
    let kinds = [
        (STUDENTS, Role::Student, Role::Name, Sure::Likely),
        (SUPERVISORS, Role::Supervisor, Role::Supervisor, Sure::Likely),
        (PLACES, Role::Place, Role::PlaceName, Sure::Likely),
        (HOSTS, Role::Place, Role::PlaceName, Sure::Perhaps),
    ];
    for (nouns, role, name_role, sure) in kinds {
        for noun in nouns.split_ascii_whitespace() {
            let Some(rest) = header.strip_prefix(noun).or_else(|| header.strip_suffix(noun)) else {
                continue;
            };
            let (role, sure) = match rest {
                "" => (role, sure),
                "s" if header.starts_with(noun) => (role, Sure::Barely),
                _ if among(rest, ID_WORDS) => (role, Sure::Clearly),
                _ if !among(rest, "name fullname title naam titel") => continue,
                _ if name_role == Role::Name => (name_role, Sure::Clearly),
                _ => (name_role, Sure::Perhaps),
            };
            return Some(Guess::labelled(role, sure, noun));
        }
    }
    let lead = ["main", "primary", "lead", "project", "thesis", "dissertation", "research"]
        .iter()
        .find_map(|word| header.strip_prefix(word));
    match lead {
        Some(noun) if among(noun, SUPERVISORS) => Some(Guess::labelled(Role::Supervisor, Sure::Likely, noun)),
        Some(noun) if among(noun, PLACES) => Some(Guess::labelled(Role::Place, Sure::Likely, noun)),
        Some(noun) if among(noun, CATEGORIES) => Some(Guess::new(Role::Categories, Sure::Likely)),
        _ => None,
    }
}

/// The corner of a matrix: "Student \ Project".
fn corner(header: &str) -> Option<Guess> {
    let (rows, _) = header.split_once(['\\', '/'])?;
    known(&compact(rows)).filter(|guess| matches!(guess.role, Role::Student | Role::Name))
}

/// A form's question, and the row of its grid: "Rank the topics [Robotics]".
pub fn question_and_item(header: &str) -> Option<(&str, &str)> {
    let bracketed = || header.strip_suffix(']')?.split_once('[');
    let (question, item) =
        bracketed().or_else(|| header.rsplit_once(" - ")).or_else(|| header.rsplit_once("->"))?;
    Some((question.trim(), item.trim()))
}

/// "Choice 2", "Agreement-ID 1st choice", "Rank the topics [Top choice]", "Category 1".
fn numbered(header: &str) -> Option<Guess> {
    let all = choice_words(header);
    let has = |list: &str| any_among(&all, list);
    let find =
        |list: &str| all.iter().find(|word| among(word.trim_end_matches('s'), list) || among(word, list));
    let place = find(SUPERVISORS).or_else(|| find(PLACES)).or_else(|| find(HOSTS));
    let is_category = all.iter().any(|word| word != "topics" && among(word, CATEGORIES) || word == "field");
    let in_item = question_and_item(header).and_then(|(_, item)| {
        let item = choice_words(item);
        let is_rank = |word: &String| {
            among(word, CHOICES) || among(word, "top st nd rd th") || cardinal(word).is_some()
        };
        let is_only_rank = (0..item.len()).all(|at| is_rank(&item[at]) || ordinal(&item, at).is_some());
        is_only_rank.then(|| rank_in(&item).or_else(|| item.first()?.parse().ok())).flatten()
    });
    let in_words =
        || rank_in(&all).or_else(|| lettered(&all)).filter(|_| !has("order ranking") && !has(RESERVES));
    let number = in_item.or_else(in_words)?;
    let is_bare = (0..all.len()).all(|at| {
        let word = all[at].as_str();
        let nouns =
            [SUPERVISORS, PLACES, HOSTS, CATEGORIES, ID_WORDS, FILLER, "st nd rd th research field name q"];
        ordinal(&all, at).is_some() || cardinal(word).is_some() || nouns.iter().any(|list| among(word, list))
    });
    let is_bare = is_bare && (place.is_some() || is_category || !has("name id number no nr code"));
    let is_ranked =
        has(CHOICES) || has(LISTS) || is_bare || in_item.is_some() && (place.is_some() || is_category);
    if !is_ranked || is_remark(header) || number > MOST_CHOICES {
        return None;
    }
    let role = if is_category { Role::CategoryChoice } else { Role::Choice };
    let sure = if has(CHOICES) { Sure::Clearly } else { Sure::Likely };
    Some(Guess { number, ..Guess::labelled(role, sure, place.map_or("", |noun| noun.trim_end_matches('s'))) })
}

/// "Why your first choice?" and a quiz's "Points - First choice"; but not "First choice (see the notes)".
fn is_remark(header: &str) -> bool {
    let words = words(header.split(['(', '\n']).next().unwrap_or(header));
    // In "First choice, and note that it may be full" the choice comes before the advice.
    let is_advice = |at: usize| at > 0 && among(&words[at - 1], "and please");
    words.first().is_some_and(|word| among(word, "points score"))
        || words.last().is_some_and(|word| among(word, "points score")) && header.ends_with(']')
        || (0..words.len()).any(|at| among(&words[at], REMARKS) && !is_advice(at))
}

/// The one rank that these words give.
fn rank_in(words: &[String]) -> Option<u32> {
    let is_noun = |word: &String| {
        [CHOICES, SUPERVISORS, PLACES, HOSTS, CATEGORIES, "field"].iter().any(|list| among(word, list))
    };
    // A "second-year project" is nobody's second choice.
    let counts_time = |at: usize| {
        let next = words[at + 1..].iter().find(|word| !among(word, "st nd rd th"));
        next.is_some_and(|next| among(next, "year semester term round"))
    };
    let mut ordinals = (0..words.len()).filter_map(|at| ordinal(words, at).filter(|_| !counts_time(at)));
    if let Some(rank) = ordinals.next() {
        // "From first to fifth" asks for a list, but "Second choice (not your first)" does not.
        let has = |list: &str| any_among(words, list);
        let is_range = (ordinals.next().is_some() || has("last")) && has("to through");
        return (!is_range).then_some(rank);
    }
    let after_noun = (1..words.len()).find_map(|at| {
        let before = words[..at].iter().rfind(|word| !among(word, ID_WORDS) && !among(word, "name n"))?;
        let counts = words.get(at + 1).is_some_and(|next| next.ends_with('s') && next != "is");
        cardinal(&words[at]).filter(|_| is_noun(before) && !counts)
    });
    after_noun.or_else(|| match words {
        [number, noun] | [number, _, noun]
            if among(noun, CHOICES) && is_digits(number) && (words.len() == 2 || among(&words[1], "a o")) =>
        {
            number.parse().ok()
        }
        _ => words.windows(2).any(|pair| pair[0] == "top" && among(&pair[1], CHOICES)).then_some(1),
    })
}

/// "Preferences", "Please rank the projects". Only the cells can confirm it.
fn list(header: &str) -> Option<Guess> {
    let words = choice_words(header);
    let has = |list: &str| any_among(&words, list);
    if !(has(CHOICES) || has(LISTS)) || is_remark(header) {
        return None;
    }
    let is_category = words.iter().any(|word| word != "topics" && among(word, CATEGORIES));
    let role = if is_category { Role::Categories } else { Role::ChoiceList };
    Some(Guess::new(role, if words.len() == 1 { Sure::Likely } else { Sure::Perhaps }))
}

pub fn is_supervisor(noun: &str) -> bool {
    among(noun, SUPERVISORS)
}
