//! Guesses the code page of a text that is not Unicode.

use std::collections::HashSet;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, MACINTOSH, WINDOWS_1252};

const SAMPLE_WORDS: usize = 8192;
const MAX_WORD_BYTES: usize = 200;
/// With fewer accented words than this, statistics cannot tell the Latin code pages apart.
const ENOUGH_WORDS: usize = 30;

pub fn guess(bytes: &[u8]) -> &'static Encoding {
    let words = accented_words(bytes);
    if words.len() < ENOUGH_WORDS && words.iter().all(|word| looks_western(word)) {
        return WINDOWS_1252;
    }
    if words.iter().filter(|word| looks_macintosh(word)).count() * 3 > words.len() {
        return MACINTOSH;
    }

    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&words.join(&b' '), false);
    detector.feed(b" ", true);
    detector.guess(None, Utf8Detection::Deny)
}

/// Each word that is not ASCII, once, so that a name on every row does not outweigh the rest.
fn accented_words(bytes: &[u8]) -> Vec<&[u8]> {
    let mut seen = HashSet::new();
    bytes
        .split(|byte| *byte < b'@')
        .filter(|word| !word.is_ascii())
        .take(SAMPLE_WORDS)
        .map(|word| &word[..word.len().min(MAX_WORD_BYTES)])
        .filter(|word| seen.insert(*word))
        .collect()
}

fn looks_western(word: &[u8]) -> bool {
    let has_run_of_accents = word.windows(3).any(|run| run.iter().all(|&byte| byte >= 0xC0));
    let looks_czech = word.windows(2).any(|pair| matches!(pair, [0xEC, b'a'..=b'z'] | [0xF8, 0xE1 | 0xED]));
    let looks_asian = matches!(word, [0x80..=0xFF, 0x80..=0xFF])
        || word.windows(2).any(|pair| matches!(pair, [0x80..=0x90 | 0x94..=0x9F, 0x80..=0xFF]));
    word.iter().all(|&byte| is_common_in_the_west(byte))
        && !has_run_of_accents
        && !looks_czech
        && !looks_asian
}

/// Leaves out the bytes that are rare in the West but common in Czech, Polish and Turkish.
fn is_common_in_the_west(byte: u8) -> bool {
    match byte {
        0xD0 | 0xDD | 0xDE | 0xF0 | 0xFD | 0xFE => false,
        0..=0x80 | 0x85 | 0x91..=0x97 | 0xA0 | 0xA7 | 0xAB | 0xB0 | 0xB4 | 0xBA | 0xBB | 0xC0.. => true,
        _ => false,
    }
}

/// Old Excel for Mac keeps its small accented letters where Windows has capitals and signs.
fn looks_macintosh(word: &[u8]) -> bool {
    let is_mostly_ascii = word.iter().filter(|byte| !byte.is_ascii()).count() * 2 < word.len();
    let is_accent_after_letter =
        |pair: &[u8]| pair[0].is_ascii_alphabetic() && matches!(pair[1], 0x87..=0x8A | 0x8D..=0x90 | 0x9F);
    is_mostly_ascii && word.windows(2).any(is_accent_after_letter)
}
