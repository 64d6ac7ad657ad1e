//! Comparing, cleaning and wording text.

use std::borrow::Cow;
use std::fmt::Display;

use sha2::{Digest, Sha256};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

/// Characters that steer a terminal or reorder what it shows.
fn is_steering(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}')
}

/// What two spellings of one name have in common: case, spacing and Unicode form do not count.
pub fn key(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| byte.is_ascii_graphic() && !byte.is_ascii_uppercase()) {
        return text.into();
    }
    let lower = if text.is_ascii() {
        text.to_ascii_lowercase()
    } else {
        text.nfkc().collect::<String>().to_lowercase()
    };
    let words = lower.split(|c: char| c.is_whitespace() || is_steering(c) || c == '\u{200b}');
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ").into()
}

/// Lower case without accents, for searching.
pub fn fold_into(text: &str, out: &mut String) {
    if text.is_ascii() {
        return out.extend(text.bytes().map(|byte| char::from(byte.to_ascii_lowercase())));
    }
    for c in text.nfkd().filter(|&c| !is_combining_mark(c)).flat_map(char::to_lowercase) {
        match c {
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

pub fn fold(text: &str) -> String {
    let mut out = String::new();
    fold_into(text, &mut out);
    out
}

/// The folded runs of letters and of digits: "Choice#1st" gives choice, 1, st.
pub fn words(text: &str) -> Vec<String> {
    let folded: Vec<char> = fold(text).chars().collect();
    let same_kind =
        |a: &char, b: &char| a.is_alphabetic() == b.is_alphabetic() && a.is_numeric() == b.is_numeric();
    folded
        .chunk_by(same_kind)
        .filter(|run| run[0].is_alphanumeric())
        .map(|run| run.iter().collect())
        .collect()
}

/// Letters and digits alone, folded: how headers and keywords are compared.
pub fn compact(text: &str) -> String {
    let mut folded = fold(text);
    folded.retain(char::is_alphanumeric);
    folded
}

/// One line that is safe to send to a terminal.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.chars().any(is_steering) {
        return text.into();
    }
    let shown = |c: char| {
        if c.is_whitespace() {
            ' '
        } else if is_steering(c) {
            '\u{fffd}'
        } else {
            c
        }
    };
    text.chars().map(shown).collect::<String>().into()
}

/// JSON leaves DEL and the C1 controls as they are, and terminals obey them.
pub fn printable_json(json: String) -> String {
    let raw = |c: char| c >= '\u{7f}' && is_steering(c);
    if !json.chars().any(raw) {
        return json;
    }
    json.chars().map(|c| if raw(c) { format!("\\u{:04x}", u32::from(c)) } else { c.into() }).collect()
}

/// Printable, and cut or padded to exactly `width` columns.
pub fn fit(text: &str, width: usize, right: bool) -> String {
    let mut text = printable(text).into_owned();
    if text.width() > width {
        let mut used = 0;
        let fits = |piece: &&str| {
            used += piece.width();
            used < width
        };
        text = text.graphemes(true).take_while(fits).chain((width > 0).then_some("…")).collect();
    }
    let padding = " ".repeat(width.saturating_sub(text.width()));
    if right { padding + &text } else { text + &padding }
}

/// Printable lines of at most `width` columns, broken between words where possible.
pub fn wrap(text: &str, width: usize) -> Vec<String> {
    let (mut lines, mut line, mut used) = (Vec::new(), String::new(), 0);
    for word in printable(text).split_inclusive(' ') {
        let whole = word.trim_end().width() <= width;
        for piece in if whole { vec![word] } else { word.graphemes(true).collect() } {
            if used > 0 && used + piece.trim_end().width() > width {
                lines.push(std::mem::take(&mut line).trim_end().to_owned());
                used = 0;
            }
            line.push_str(piece);
            used += piece.width();
        }
    }
    lines.push(line);
    lines
}

/// The candidate most like `text`, if any is close enough to be a slip.
pub fn nearest<'a>(text: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let (likeness, best) = closest(text, candidates)?;
    (likeness >= 0.6).then_some(best)
}

pub fn closest<'a>(text: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<(f64, &'a str)> {
    let clipped = |text: &str| fold(text.trim_start_matches('0')).chars().take(80).collect::<String>();
    let wanted = clipped(text);
    let likeness = |candidate: &str| {
        let candidate = clipped(candidate);
        let part = wanted.len() >= 4 && candidate.contains(&wanted);
        strsim::normalized_damerau_levenshtein(&wanted, &candidate).max(if part { 0.7 } else { 0.0 })
    };
    let scored = candidates.into_iter().map(|candidate| (likeness(candidate), candidate));
    scored.max_by(|a, b| a.0.total_cmp(&b.0).then_with(|| b.1.cmp(a.1)))
}

pub fn did_you_mean(suggestion: Option<&str>) -> String {
    suggestion.map_or_else(String::new, |name| format!(" Did you mean \"{name}\"?"))
}

/// At most `decimals` decimals, and none that are needless.
pub fn decimal(value: f64, decimals: usize) -> String {
    let text = format!("{value:.decimals$}");
    let text = if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { &text };
    if text == "-0" { "0".into() } else { text.into() }
}

pub fn number(value: f64) -> String {
    decimal(value, 4)
}

pub fn signed(value: f64) -> String {
    let text = decimal(value, 2);
    if text == "0" || value < 0.0 { text } else { format!("+{text}") }
}

pub fn ordinal(rank: impl Into<u64>) -> String {
    let rank = rank.into();
    let ending = match (rank % 100, rank % 10) {
        (11..=13, _) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
        _ => "th",
    };
    format!("{rank}{ending}")
}

pub fn plural(noun: &str) -> String {
    match noun.strip_suffix('y').filter(|stem| !stem.ends_with(['a', 'e', 'o', 'u'])) {
        Some(stem) => format!("{stem}ies"),
        None => format!("{noun}s"),
    }
}

/// "1 seat", "2 seats".
pub fn count(amount: usize, noun: &str) -> String {
    format!("{amount} {}", if amount == 1 { noun.to_owned() } else { plural(noun) })
}

/// The first `length` bytes of the SHA-256, in hexadecimal.
pub fn checksum(bytes: &[u8], length: usize) -> String {
    Sha256::digest(bytes).iter().take(length).map(|byte| format!("{byte:02x}")).collect()
}

/// "just now", "5 minutes ago", "3 days ago".
pub fn ago(time: std::time::SystemTime) -> String {
    match time.elapsed().unwrap_or_default().as_secs() as usize {
        ..60 => "just now".into(),
        seconds @ ..3600 => count(seconds / 60, "minute") + " ago",
        seconds @ ..86_400 => count(seconds / 3600, "hour") + " ago",
        seconds => count(seconds / 86_400, "day") + " ago",
    }
}

pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().map_or_else(String::new, |first| first.to_uppercase().chain(letters).collect())
}

/// "a, b and c", or "a, b and 5 more" past `most`.
pub fn list(items: impl IntoIterator<Item = impl Display>, most: usize) -> String {
    let mut items = items.into_iter();
    let mut shown: Vec<String> = items.by_ref().take(most).map(|item| item.to_string()).collect();
    shown.extend(Some(items.count()).filter(|&rest| rest > 0).map(|rest| format!("{rest} more")));
    match shown.pop() {
        Some(last) if !shown.is_empty() => format!("{} and {last}", shown.join(", ")),
        last => last.unwrap_or_default(),
    }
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

    #[test]
    fn wide_characters_keep_columns_aligned() {
        assert_eq!(fit("東京大学", 6, false), "東京… ");
        assert_eq!(fit("東京", 6, true), "  東京");
        assert_eq!(wrap("東京大学 is far", 6), ["東京大", "学 is", "far"]);
    }

    #[test]
    fn escape_sequences_are_defused() {
        assert_eq!(printable("a\x1b[2J\n\u{9b}b"), "a\u{fffd}[2J \u{fffd}b");
        assert_eq!(printable_json("\"\u{9b}\"".into()), "\"\\u009b\"");
    }
}
