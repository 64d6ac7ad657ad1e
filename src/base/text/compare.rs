//! The forms in which texts are compared, from the strictest to the loosest: `key`, `fold` and `compact`.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::printable::is_unprintable;

const ZERO_WIDTH_SPACE: char = '\u{200b}';

/// What two spellings of one name have in common: case, spacing and Unicode form do not count.
pub fn key(text: &str) -> Cow<'_, str> {
    let is_own_key = text.bytes().all(|byte| byte.is_ascii_graphic() && !byte.is_ascii_uppercase());
    if is_own_key {
        return text.into();
    }

    let lower = if text.is_ascii() {
        text.to_ascii_lowercase()
    } else {
        text.nfkc().collect::<String>().to_lowercase()
    };
    let words: Vec<&str> = lower.split(separates_words).filter(|word| !word.is_empty()).collect();
    words.join(" ").into()
}

fn separates_words(character: char) -> bool {
    character.is_whitespace() || is_unprintable(character) || character == ZERO_WIDTH_SPACE
}

/// The text in lower case and without accents, for searching.
pub fn fold(text: &str) -> String {
    let mut folded = String::new();
    fold_into(text, &mut folded);
    folded
}

/// Appends what [`fold`] gives, for callers that fold many texts into one buffer.
pub fn fold_into(text: &str, out: &mut String) {
    if text.is_ascii() {
        out.extend(text.bytes().map(|byte| char::from(byte.to_ascii_lowercase())));
        return;
    }

    let without_accents = text.nfkd().filter(|&character| !is_combining_mark(character));
    for letter in without_accents.flat_map(char::to_lowercase) {
        // Unicode does not split these letters into a plain letter and an accent.
        match letter {
            'ß' => out.push_str("ss"),
            'æ' => out.push_str("ae"),
            'œ' => out.push_str("oe"),
            'ø' => out.push('o'),
            'ł' => out.push('l'),
            'đ' => out.push('d'),
            'ı' => out.push('i'),
            other => out.push(other),
        }
    }
}

/// The folded letters and digits alone. Headers and keywords are compared in this form.
pub fn compact(text: &str) -> String {
    let mut folded = fold(text);
    folded.retain(char::is_alphanumeric);
    folded
}

/// The folded runs of letters and of digits: "Choice#1st" gives choice, 1, st.
pub fn words(text: &str) -> Vec<String> {
    let folded: Vec<char> = fold(text).chars().collect();
    let runs = folded.chunk_by(|&first, &second| are_in_one_run(first, second));
    runs.filter(|run| run[0].is_alphanumeric()).map(String::from_iter).collect()
}

fn are_in_one_run(first: char, second: char) -> bool {
    first.is_alphabetic() == second.is_alphabetic() && first.is_numeric() == second.is_numeric()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_one_name_share_a_key_but_accents_still_count() {
        assert_eq!(key(" CAFE\u{301}\u{a0} Culture"), key("café culture"));
        assert_ne!(key("cafe"), key("café"));
        assert_eq!(fold("Łódź Universität"), "lodz universitat");
    }
}
