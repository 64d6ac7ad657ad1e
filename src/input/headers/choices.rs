//! Headers of columns that hold choices.

use super::text::question_and_item;
use crate::base::text::words;
use crate::input::cells::ranks::{cardinal, choice_words, lettered, ordinal};
use crate::input::cells::values::is_digits;
use crate::input::role::{Confidence, Meaning, Role};
use crate::input::vocabulary::*;

/// Past this, a number in a header is a year or a question's ID.
const MOST_CHOICES: u32 = 1000;
const ORDINAL_ENDINGS: &str = "st nd rd th";

/// "Choice 2", "Agreement-ID 1st choice", "Rank the topics [Top choice]", "Category 1".
pub fn ranked_meaning(header: &str) -> Option<Meaning> {
    let words = choice_words(header);
    let rank_of_item = question_and_item(header).and_then(|(_, item)| bare_rank(item));
    let rank = rank_of_item.or_else(|| rank_of_header(&words))?;

    let noun = place_noun(&words);
    let is_category = names_category(&words) || any_among(&words, "field");
    let has_subject = noun.is_some() || is_category;
    // "Project 2" is a choice, but "Name 2" is not.
    let is_numbered_noun =
        has_only_nouns(&words) && (has_subject || !any_among(&words, "name id number no nr code"));
    let says_choice = any_among(&words, CHOICES);
    let is_choice = says_choice
        || any_among(&words, LISTS)
        || is_numbered_noun
        || (rank_of_item.is_some() && has_subject);
    if !is_choice || is_remark(header) || rank > MOST_CHOICES {
        return None;
    }

    let role = if is_category { Role::CategoryChoice } else { Role::Choice };
    let confidence = if says_choice { Confidence::Clearly } else { Confidence::Likely };
    Some(Meaning { rank: Some(rank), ..Meaning::labelled(role, confidence, noun.unwrap_or_default()) })
}

/// "Preferences", "Please rank the projects". Only the cells can confirm it.
pub fn list_meaning(header: &str) -> Option<Meaning> {
    let words = choice_words(header);
    if !(any_among(&words, CHOICES) || any_among(&words, LISTS)) || is_remark(header) {
        return None;
    }
    let role = if names_category(&words) { Role::Categories } else { Role::ChoiceList };
    Some(Meaning::new(role, if words.len() == 1 { Confidence::Likely } else { Confidence::Perhaps }))
}

/// What is chosen, in the singular.
fn place_noun(words: &[String]) -> Option<&str> {
    let singulars = words.iter().flat_map(|word| [word.as_str(), word.trim_end_matches('s')]);
    [SUPERVISORS, PLACES, HOSTS]
        .into_iter()
        .find_map(|nouns| singulars.clone().find(|word| among(word, nouns)))
}

/// "Topics" heads a place's categories, but what students choose under that word are places.
fn names_category(words: &[String]) -> bool {
    words.iter().any(|word| word != "topics" && among(word, CATEGORIES))
}

fn is_number(words: &[String], at: usize) -> bool {
    ordinal(words, at).is_some() || cardinal(&words[at]).is_some() || among(&words[at], ORDINAL_ENDINGS)
}

fn has_only_nouns(words: &[String]) -> bool {
    let nouns = [SUPERVISORS, PLACES, HOSTS, CATEGORIES, ID_WORDS, QUESTION_FILLER, "research field name q"];
    (0..words.len()).all(|at| is_number(words, at) || nouns.iter().any(|list| among(&words[at], list)))
}

/// The rank of a grid's row that says nothing else: "Choice 2", "Top choice", "3".
fn bare_rank(item: &str) -> Option<u32> {
    let words = choice_words(item);
    let is_about_rank = |at: usize| is_number(&words, at) || among(&words[at], CHOICES) || words[at] == "top";
    if !(0..words.len()).all(is_about_rank) {
        return None;
    }
    rank_in(&words).or_else(|| words.first()?.parse().ok())
}

fn rank_of_header(words: &[String]) -> Option<u32> {
    if any_among(words, "order ranking") || any_among(words, RESERVES) {
        return None;
    }
    rank_in(words).or_else(|| lettered(words))
}

/// The one rank that these words give.
fn rank_in(words: &[String]) -> Option<u32> {
    let mut ordinals =
        (0..words.len()).filter(|&at| !counts_time(words, at)).filter_map(|at| ordinal(words, at));
    let Some(rank) = ordinals.next() else {
        return number_after_noun(words).or_else(|| number_before_noun(words));
    };
    // "From first to fifth" asks for a list, but "Second choice (not your first)" does not.
    let has_other_end = ordinals.next().is_some() || any_among(words, "last");
    let is_range = has_other_end && any_among(words, "to through");
    (!is_range).then_some(rank)
}

/// A "second-year project" is nobody's second choice.
fn counts_time(words: &[String], at: usize) -> bool {
    let next = words[at + 1..].iter().find(|word| !among(word, ORDINAL_ENDINGS));
    next.is_some_and(|next| among(next, "year semester term round"))
}

/// "Choice no. 2", but not "Pick 3 projects".
fn number_after_noun(words: &[String]) -> Option<u32> {
    let nouns = [CHOICES, SUPERVISORS, PLACES, HOSTS, CATEGORIES, "field"];
    (1..words.len()).find_map(|at| {
        let number = cardinal(&words[at])?;
        let before = words[..at].iter().rfind(|word| !among(word, ID_WORDS) && !among(word, "name n"))?;
        let is_amount = words.get(at + 1).is_some_and(|next| next.ends_with('s') && next != "is");
        (nouns.iter().any(|list| among(before, list)) && !is_amount).then_some(number)
    })
}

/// "2. Wunsch", "1ª opción", "Top choice".
fn number_before_noun(words: &[String]) -> Option<u32> {
    match words {
        [number, noun] if is_digits(number) && among(noun, CHOICES) => number.parse().ok(),
        [number, ending, noun] if is_digits(number) && among(ending, "a o") && among(noun, CHOICES) => {
            number.parse().ok()
        }
        _ => words.windows(2).any(|pair| pair[0] == "top" && among(&pair[1], CHOICES)).then_some(1),
    }
}

/// "Why your first choice?" and a quiz's "Points - First choice"; but not "First choice (see the notes)".
fn is_remark(header: &str) -> bool {
    let words = words(header.split(['(', '\n']).next().unwrap_or(header));
    let is_points = |word: &String| among(word, "points score");
    if words.first().is_some_and(is_points) || (words.last().is_some_and(is_points) && header.ends_with(']'))
    {
        return true;
    }
    // In "First choice, and note that it may be full" the choice comes before the advice.
    let is_advice = |at: usize| at > 0 && among(&words[at - 1], "and please");
    (0..words.len()).any(|at| among(&words[at], REMARKS) && !is_advice(at))
}
