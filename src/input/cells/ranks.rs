//! Ranks in words, in headers and in cells.

use super::values::is_digits;
use crate::base::text::{fold, words};
use crate::input::vocabulary::{CHOICES, JOINED_CHOICES, ORDINALS, among, any_among};

/// The words of a text, with "FirstChoice" and "Erstwunsch" taken apart.
pub fn choice_words(text: &str) -> Vec<String> {
    let mut folded = fold(&spaced(text));
    for noun in JOINED_CHOICES.split_ascii_whitespace() {
        if folded.contains(noun) && !folded.contains(&format!("{noun}s")) {
            folded = folded.replace(noun, &format!(" {noun} "));
        }
    }
    words(&folded.replace("agreementid", "agreement id"))
}

/// "MaxStudents" as two words, but not "PhD".
pub fn spaced(header: &str) -> String {
    let (mut spaced, mut small_letters) = (String::new(), 0);
    for letter in header.chars() {
        if small_letters >= 2 && letter.is_uppercase() {
            spaced.push(' ');
        }
        small_letters = if letter.is_lowercase() { small_letters + 1 } else { 0 };
        spaced.push(letter);
    }
    spaced
}

/// "Option B" and "Choice II".
pub fn lettered(words: &[String]) -> Option<u32> {
    let [noun, label] = words else { return None };
    let in_list = |list: &str| list.split(' ').position(|known| known == label);
    let index = in_list("i ii iii iv v vi vii viii ix x").or_else(|| in_list("a b c d e f g h"))?;
    among(noun, CHOICES).then_some(index as u32 + 1)
}

/// "third", or "3" followed by "rd", at `words[at]`.
pub fn ordinal(words: &[String], at: usize) -> Option<u32> {
    if words.get(at + 1).is_some_and(|ending| among(ending, "st nd rd th e ste de er ere eme"))
        && let Ok(number) = words[at].parse()
    {
        return Some(number);
    }
    ORDINALS.iter().position(|spellings| among(&words[at], spellings)).map(|index| index as u32 + 1)
}

/// "3" or "three".
pub fn cardinal(word: &str) -> Option<u32> {
    let named = "one two three four five six seven eight nine ten".split(' ').position(|known| known == word);
    word.parse().ok().or(named.map(|index| index as u32 + 1))
}

/// A rank in words: "1st choice", "Second", "Choice 3", "Top choice".
pub fn worded_rank(cell: &str) -> Option<u32> {
    let words = choice_words(cell);
    let has_noun = any_among(&words, CHOICES) || cell.strip_prefix('#').is_some_and(is_digits);
    let mut ranks = (0..words.len()).filter_map(|at| {
        let plain = || if words[at] == "top" { Some(1) } else { cardinal(&words[at]) };
        ordinal(&words, at).or_else(|| has_noun.then(plain).flatten())
    });
    let rank = ranks.next()?;
    (words.len() <= 6 && ranks.all(|other| other == rank)).then_some(rank)
}
