//! Pieces of English sentences: plurals, lists and times.

use std::fmt::Display;
use std::time::SystemTime;

const MINUTE: usize = 60;
const HOUR: usize = 60 * MINUTE;
const DAY: usize = 24 * HOUR;

/// The plural of a regular noun: "seats", "faculties", "days".
pub fn plural(noun: &str) -> String {
    match noun.strip_suffix('y') {
        Some(stem) if !stem.ends_with(['a', 'e', 'o', 'u']) => format!("{stem}ies"),
        _ => format!("{noun}s"),
    }
}

/// "1 seat", "2 seats".
pub fn count(amount: usize, noun: &str) -> String {
    if amount == 1 { format!("1 {noun}") } else { format!("{amount} {}", plural(noun)) }
}

/// "just now", "5 minutes ago", "3 days ago".
pub fn ago(time: SystemTime) -> String {
    let seconds = time.elapsed().unwrap_or_default().as_secs() as usize;
    match seconds {
        ..MINUTE => "just now".into(),
        MINUTE..HOUR => count(seconds / MINUTE, "minute") + " ago",
        HOUR..DAY => count(seconds / HOUR, "hour") + " ago",
        DAY.. => count(seconds / DAY, "day") + " ago",
    }
}

/// The text with its first letter in upper case.
pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    match letters.next() {
        Some(first) => first.to_uppercase().chain(letters).collect(),
        None => String::new(),
    }
}

/// "a, b and c", or "a, b and 5 more" if there are more items than `most`.
pub fn list(items: impl IntoIterator<Item = impl Display>, most: usize) -> String {
    let mut items = items.into_iter();
    let mut shown: Vec<String> = items.by_ref().take(most).map(|item| item.to_string()).collect();
    let left_out = items.count();
    if left_out > 0 {
        shown.push(format!("{left_out} more"));
    }

    let last = shown.pop().unwrap_or_default();
    if shown.is_empty() { last } else { format!("{} and {last}", shown.join(", ")) }
}
