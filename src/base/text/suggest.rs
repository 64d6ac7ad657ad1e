//! Finds the name that the user probably meant.

use super::compare::fold;

/// The least likeness, on a scale from 0 to 1, at which a difference passes for a typing mistake.
const LIKENESS_OF_A_MISTAKE: f64 = 0.6;
/// The likeness of a candidate that contains the text, if the text is long enough for that to mean something.
const LIKENESS_OF_A_PART: f64 = 0.7;
const SHORTEST_PART: usize = 4;
/// Comparing takes time in proportion to the product of the lengths, so only the starts are compared.
const COMPARED_CHARACTERS: usize = 80;

/// The candidate most like `text`, if it is so alike that `text` may be a typing mistake for it.
pub fn nearest<'a>(text: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let (likeness, best) = closest(text, candidates)?;
    (likeness >= LIKENESS_OF_A_MISTAKE).then_some(best)
}

/// The candidate most like `text`, however little, with its likeness. Of equals, the first in the alphabet wins.
pub fn closest<'a>(text: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<(f64, &'a str)> {
    let wanted = compared_form(text);
    let scored = candidates.into_iter().map(|name| (likeness(&wanted, &compared_form(name)), name));
    scored.max_by(|(likeness, name), (other_likeness, other_name)| {
        likeness.total_cmp(other_likeness).then_with(|| other_name.cmp(name))
    })
}

/// A sentence to append to a message, with a space before it. It is empty if there is no suggestion.
pub fn did_you_mean(suggestion: Option<&str>) -> String {
    suggestion.map_or_else(String::new, |name| format!(" Did you mean \"{name}\"?"))
}

/// The suggestion that `did_you_mean` has put at the end of a message.
pub fn suggestion_in(message: &str) -> Option<&str> {
    let (_, name) = message.strip_suffix("\"?")?.rsplit_once(" Did you mean \"")?;
    Some(name)
}

/// Leading zeros do not count, because spreadsheets drop them from IDs.
fn compared_form(text: &str) -> String {
    fold(text.trim_start_matches('0')).chars().take(COMPARED_CHARACTERS).collect()
}

fn likeness(wanted: &str, candidate: &str) -> f64 {
    let by_edits = strsim::normalized_damerau_levenshtein(wanted, candidate);
    let is_part = wanted.len() >= SHORTEST_PART && candidate.contains(wanted);
    if is_part { by_edits.max(LIKENESS_OF_A_PART) } else { by_edits }
}
