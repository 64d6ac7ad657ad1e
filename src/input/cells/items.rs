//! A list in one cell, and what forms and people put around its items.

use std::borrow::Cow;

use super::ranks::worded_rank;
use super::values::{has_digit, is_digits};

/// The most separators that one name in a list may contain.
const MOST_PIECES: usize = 12;
const STRONG_MARKS: &[char] = &[';', '\n', '\r', '|', '\t'];

/// An item without its bullet, its quotation marks, and the tags and escapes of a quiz's export.
pub fn without_markup(item: &str) -> Cow<'_, str> {
    let item = item.trim_start_matches(['•', '·', '*', '-', '–', '#', ' ']).trim_end_matches(['-', '=', ' ']);
    let item = item.trim_matches(['"', '\'']);
    if !item.contains(['<', '\\', '&']) {
        return item.into();
    }
    let mut pieces = item.split('<');
    let first = pieces.next().unwrap_or_default();
    let text: String = [first]
        .into_iter()
        .chain(pieces.map(|piece| piece.split_once('>').map_or(piece, |(_, text)| text)))
        .collect();
    let escapes = [("\\,", ","), ("&nbsp;", " "), ("&#39;", "'"), ("&quot;", "\""), ("&amp;", "&")];
    escapes.iter().fold(text, |text, (escape, plain)| text.replace(escape, plain)).trim().to_owned().into()
}

/// The number, if it is one, and the rest of "3. Robotics", "(3) Robotics", "c. Robotics", "3rd: Robotics" or
/// "Robotics (3)".
pub fn numbering(text: &str) -> Option<(Option<u32>, &str)> {
    let worded = || {
        let (rank, rest) = text.split_once([':', '='])?;
        Some((Some(worded_rank(rank)?), rest.trim_start()))
    };
    let trailing = || {
        let (rest, rank) = text.strip_suffix(')')?.rsplit_once('(')?;
        let rank = if rank.len() <= 2 && is_digits(rank) { rank.parse().ok() } else { worded_rank(rank) };
        Some((Some(rank?), rest.trim_end()))
    };
    let leading = || {
        let text = text.strip_prefix(['(', '[', '#']).unwrap_or(text);
        let after = text.trim_start_matches(|c: char| c.is_ascii_digit());
        let number = &text[..text.len() - after.len()];
        let rest =
            if number.is_empty() { text.strip_prefix(|c: char| c.is_ascii_alphabetic())? } else { after };
        let marks: &[char] =
            if number.is_empty() { &['.', ')'] } else { &['.', ')', ']', ':', '-', '–', '=', ' '] };
        rest.starts_with(marks).then(|| (number.parse().ok(), rest.trim_start_matches(marks).trim_start()))
    };
    leading().or_else(worded).or_else(trailing)
}

/// Whether a text is several whole numbers and nothing else: "5 1 3", "2,1", "1/3", "3-1-4".
pub fn is_list_of_numbers(text: &str) -> bool {
    let is_separator =
        |mark: char| matches!(mark, ',' | ' ' | '/' | '-' | '–') || STRONG_MARKS.contains(&mark);
    let mut parts = text.split(is_separator).filter(|part| !part.is_empty());
    text.starts_with(|first: char| first.is_ascii_digit())
        && parts.clone().all(is_digits)
        && parts.nth(1).is_some()
}

/// Splits at the cell's separator, and joins pieces again where together they are `known`.
pub fn split(cell: &str, known: impl Fn(&str) -> bool) -> Vec<&str> {
    if known(cell) {
        return vec![cell];
    }
    let cell = cell.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(cell);
    let at = |marks: &[char]| {
        pieces(cell, cell.match_indices(marks).map(|(at, mark)| (at, at + mark.len())), &known)
    };
    if cell.contains(STRONG_MARKS) {
        let is_list = |item: &str| !known(item) && item.split(',').all(|part| known(part.trim()));
        let parts =
            |item| if is_list(item) { str::split(item, ',').map(str::trim).collect() } else { vec![item] };
        return at(STRONG_MARKS).into_iter().flat_map(parts).collect();
    }
    let hits = |items: &[&str]| items.iter().filter(|item| known(item)).count();
    let mut best = at(&[',']);
    let mut most = hits(&best);
    if most == best.len() {
        return best;
    }
    // Any other separator has to prove itself, since a misspelt name may hold one.
    let is_numbered = |&at: &usize| {
        numbering(cell[at + 1..].split(' ').next().unwrap_or("")).is_some_and(|(_, rest)| rest.is_empty())
    };
    let before_numbers = cell.match_indices(' ').map(|(at, _)| at).filter(is_numbered).map(|at| (at, at + 1));
    let others = [
        (at(&['>', '→']), true),
        (pieces(cell, before_numbers, &known), true),
        (at(&['/']), false),
        (at(&[' ']), false),
        (at(&['-', '–']), false),
    ];
    for (items, may_miss) in others {
        let found = hits(&items);
        if found > most && (may_miss || found == items.len()) {
            (best, most) = (items, found);
        }
    }
    best
}

/// `cuts` are the start and end of each separator.
fn pieces<'a>(
    cell: &'a str,
    cuts: impl Iterator<Item = (usize, usize)>,
    known: &impl Fn(&str) -> bool,
) -> Vec<&'a str> {
    let cuts: Vec<(usize, usize)> = cuts.chain([(cell.len(), cell.len())]).collect();
    let (mut items, mut next) = (Vec::new(), 0);
    while next < cuts.len() {
        let start = if next == 0 { 0 } else { cuts[next - 1].1 };
        let piece = |last: usize| cell[start..cuts[last].0].trim();
        // "12,0" is a known ID, but in a list it is two items.
        let may_join = !is_digits(piece(next)) && !piece(next).is_empty();
        let is_whole = |&last: &usize| may_join && known(piece(last));
        let last = (next + 1..cuts.len().min(next + MOST_PIECES)).rfind(is_whole).unwrap_or(next);
        let (item, unquoted) = (piece(last), piece(last).trim_matches(['"', '\'']));
        if !item.is_empty() {
            items.push(if unquoted.len() < item.len() && !known(item) { unquoted } else { item });
        }
        next = last + 1;
    }
    items
}

/// The items of a list when no table says which names there are.
pub fn split_unknown(cell: &str) -> Vec<&str> {
    let cell = cell.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(cell);
    let are_codes = cell.split(' ').all(has_digit) && !cell.contains(',');
    let marks: &[char] = match cell {
        _ if cell.contains(STRONG_MARKS) => STRONG_MARKS,
        _ if cell.contains(" > ") => &['>'],
        _ if are_codes => &[' '],
        _ => &[','],
    };
    let items = cell.split(marks).map(|item| item.trim().trim_matches(['"', '\'']));
    let items: Vec<&str> = items.filter(|item| !item.is_empty()).collect();

    // In "1. Owls; 2. Ferns" the numbers are ranks, and no part of the names.
    let unnumbered = items.iter().zip(1..).map(|(&item, rank)| match numbering(item) {
        Some((Some(number), name)) if number == rank && !name.is_empty() => Some(name),
        _ => None,
    });
    unnumbered.collect::<Option<_>>().unwrap_or(items)
}

/// The categories in a cell. A part with a comma stays whole if `is_whole` says so.
pub fn split_categories(cell: &str, is_whole: impl Fn(&str) -> bool + Copy) -> Vec<&str> {
    let parts = cell.split([';', '|', '\n', '\r']).map(str::trim).filter(|part| !part.is_empty());
    parts.flat_map(|part| if part.contains(',') { split(part, is_whole) } else { vec![part] }).collect()
}
