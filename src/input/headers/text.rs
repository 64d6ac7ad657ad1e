//! The parts of a header's text.

use crate::base::text::words;
use crate::input::cells::values::is_digits;
use crate::input::vocabulary::{QUESTION_FILLER, among};

/// A header's own words, without the question around them: "3. What is your name? (required)" gives "name".
pub fn core(header: &str) -> String {
    // A line break may start an explanation, or just wrap "Academic year".
    let explained = header.split_once('\n').filter(|(_, below)| below.split_whitespace().count() > 2);
    let header = explained.map_or(header, |(line, _)| line);
    let mut words = words(header.split(['(', '[', '?']).next().unwrap_or(header));

    // "7-digit" describes the answer.
    if let Some(at) = (1..words.len()).find(|&at| words[at] == "digit") {
        words.drain(at - 1..=at);
    }

    // In "Student A" the letter is a label, not an article.
    let label = words.last().filter(|word| *word == "a").map_or("", String::as_str);
    let asked = words.iter().skip_while(|word| is_digits(word) || among(word, "q question"));
    asked.filter(|word| !among(word, QUESTION_FILLER)).map(String::as_str).chain([label]).collect()
}

/// A form's question, and the row of its grid: "Rank the topics [Robotics]".
pub fn question_and_item(header: &str) -> Option<(&str, &str)> {
    let bracketed = header.strip_suffix(']').and_then(|open| open.split_once('['));
    let (question, item) =
        bracketed.or_else(|| header.rsplit_once(" - ")).or_else(|| header.rsplit_once("->"))?;
    Some((question.trim(), item.trim()))
}
