//! Levels of a language, alone or with the language's name.

use super::values::is_nothing;
use crate::base::text::compact;
use crate::input::vocabulary::among;

/// From the lowest to the highest.
const LEVELS: [&str; 7] = [
    "a1",
    "a2",
    "b1",
    "b2",
    "c1",
    "c2",
    "native nativespeaker nativelanguage mothertongue muttersprache moedertaal",
];

pub const LEVELS_IN_WORDS: &str = "A1, A2, B1, B2, C1, C2 or native";

/// A language, without case and accents, and a level in it.
#[derive(Clone, Debug, PartialEq)]
pub struct LanguageSkill {
    pub language: String,
    /// From 1, for A1.
    pub level: u8,
    /// As the cell has it.
    pub text: String,
}

impl LanguageSkill {
    /// Such as "B2".
    pub fn level_name(&self) -> &'static str {
        ["A1", "A2", "B1", "B2", "C1", "C2"].get(usize::from(self.level) - 1).unwrap_or(&"native")
    }
}

/// From 1, for A1. "B2+" and "B2.1" are B2.
pub fn language_level(text: &str) -> Option<u8> {
    let level = compact(text.strip_suffix(".1").or(text.strip_suffix(".2")).unwrap_or(text));
    (1..).zip(LEVELS).find(|(_, spellings)| among(&level, spellings)).map(|(level, _)| level)
}

/// The items of "German B2; English (C1)". The error says what is wrong.
pub fn language_skills(cell: &str) -> Result<Vec<LanguageSkill>, String> {
    // A comma may also stand between a language and its level.
    let marks: &[char] = if cell.contains([';', '\n']) { &[';', '\n'] } else { &[',', '/', '|'] };
    let items = cell.split(marks).flat_map(|item| item.split(" or ")).map(str::trim);
    items.filter(|item| !is_nothing(item)).map(language_skill).collect()
}

fn language_skill(item: &str) -> Result<LanguageSkill, String> {
    let spelt = item.to_lowercase().replace("mother tongue", "native");
    let mut levels = Vec::new();
    let mut language = String::new();
    for word in spelt.split(|letter: char| letter.is_whitespace() || ":()-–,=/".contains(letter)) {
        match language_level(word) {
            Some(level) => levels.push(level),
            None if among(word, "level speaker cefr min min. minimum at least") => {}
            None => language += &compact(word),
        }
    }

    match levels[..] {
        [level] if !language.is_empty() => Ok(LanguageSkill { language, level, text: item.into() }),
        _ => Err(format!(
            "\"{item}\" is not one language with one level. Write it as \"German B2; English C1\", with a level \
             of {LEVELS_IN_WORDS}."
        )),
    }
}
