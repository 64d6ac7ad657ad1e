//! Finds which character separates the cells of a text table.

use std::collections::BTreeMap;

/// Each with its odds: a tab is seldom anything else, a comma often is.
const CANDIDATES: [(u8, f64); 4] = [(b'\t', 1.2), (b';', 1.05), (b',', 1.0), (b'|', 0.9)];
const SAMPLE_BYTES: usize = 1 << 20;
const SAMPLE_LINES: usize = 1000;

/// How one candidate occurs in one line, outside quotes.
#[derive(Clone, Copy, Default)]
struct Usage {
    count: usize,
    /// Followed by a space, or a decimal comma.
    prose_like: usize,
    /// Followed by some text later in the line.
    inner: usize,
}

#[derive(Default)]
struct Line {
    usage: [Usage; CANDIDATES.len()],
    has_digit: bool,
    after_blank: bool,
}

pub fn name(separator: Option<u8>) -> String {
    match separator {
        None => "one column".into(),
        Some(b',') => "commas".into(),
        Some(b';') => "semicolons".into(),
        Some(b'\t') => "tabs".into(),
        Some(b'|') => "pipes".into(),
        Some(other) => format!("separated by \"{}\"", char::from(other)),
    }
}

/// The separator that Excel's `sep=` line declares, and the text after that line.
pub fn declared(text: &str) -> Option<(u8, &str)> {
    let line = text.strip_prefix('"').unwrap_or(text);
    let (key, value) = line.split_at_checked(4)?;
    let separator =
        value.bytes().next().filter(|&byte| byte != b'"' && (byte.is_ascii_punctuation() || byte == b'\t'));
    let separator = separator.filter(|_| key.eq_ignore_ascii_case("sep="))?;
    let rest = value[1..].trim_start_matches(['"', ' ', char::from(separator)]);
    Some((separator, ["\r\n", "\n", "\r"].iter().find_map(|end| rest.strip_prefix(end))?))
}

/// `None` is a table of one column.
pub fn detect(text: &str) -> Option<u8> {
    let lines = survey(&text.as_bytes()[..text.len().min(SAMPLE_BYTES)]);
    let scores = (0..CANDIDATES.len()).map(|candidate| (candidate, score(&lines, candidate)));
    let best = scores.filter(|&(_, score)| score > 0.0).max_by(|a, b| a.1.total_cmp(&b.1));
    match best {
        Some((candidate, _)) => Some(CANDIDATES[candidate].0),
        // The sample may have ended before the table began.
        None if lines.is_empty() => {
            CANDIDATES.iter().map(|c| c.0).find(|&c| memchr::memchr(c, text.as_bytes()).is_some())
        }
        None => None,
    }
}

fn survey(bytes: &[u8]) -> Vec<Line> {
    let mut lines = Vec::new();
    let (mut line, mut has_text, mut at_cell_start) = (Line::default(), false, true);
    let mut at = 0;
    while at <= bytes.len() && lines.len() < SAMPLE_LINES {
        let byte = bytes.get(at).copied().unwrap_or(b'\n');
        let next = bytes.get(at + 1).copied().unwrap_or(b'\n');
        if byte == b'\n' || byte == b'\r' && next != b'\n' {
            let ended = std::mem::replace(&mut line, Line { after_blank: !has_text, ..Line::default() });
            lines.extend(has_text.then_some(ended));
            (has_text, at_cell_start) = (false, true);
        } else if let Some(candidate) = CANDIDATES.iter().position(|candidate| candidate.0 == byte) {
            let decimal =
                byte == b',' && next.is_ascii_digit() && bytes[..at].last().is_some_and(u8::is_ascii_digit);
            let before_quote = bytes.get(at + 2) == Some(&b'"');
            line.usage[candidate].count += 1;
            line.usage[candidate].prose_like +=
                usize::from(decimal || byte != b'\t' && next == b' ' && !before_quote);
            at_cell_start = true;
        } else if !matches!(byte, b' ' | b'\r' | b'`') {
            if byte == b'"' && at_cell_start {
                at += quoted_length(&bytes[at + 1..]).unwrap_or(0);
            }
            line.usage.iter_mut().for_each(|usage| usage.inner = usage.count);
            line.has_digit |= byte.is_ascii_digit();
            (has_text, at_cell_start) = (true, false);
        }
        at += 1;
    }
    lines
}

/// The length through the closing quote, if a cell can end there.
fn quoted_length(bytes: &[u8]) -> Option<usize> {
    let mut at = 0;
    loop {
        at += memchr::memchr(b'"', &bytes[at..])? + 1;
        match bytes.get(at) {
            Some(b'"') => at += 1,
            None | Some(b',' | b';' | b'\t' | b'|' | b' ' | b'\r' | b'\n') => return Some(at),
            Some(_) => return None,
        }
    }
}

fn score(lines: &[Line], candidate: usize) -> f64 {
    let used: Vec<Usage> =
        lines.iter().map(|line| line.usage[candidate]).filter(|usage| usage.count > 0).collect();
    let mut frequency = BTreeMap::new();
    used.iter().for_each(|usage| *frequency.entry(usage.count).or_insert(0) += 1);
    let Some((&usual, _)) = frequency.iter().max_by_key(|(_, lines)| **lines) else { return 0.0 };
    if is_within_one_column(lines, candidate, &used) {
        return 0.0;
    }
    let unless = |doubtful: bool, weight: f64| if doubtful { weight } else { 1.0 };
    let weight = |usage: &Usage| {
        unless(usage.count != usual, 0.7)
            * unless(usage.prose_like == usage.count, 0.7)
            * unless(usage.inner == 0, 0.5)
    };
    let width_bonus = 1.0 + 0.03 * usual.min(10) as f64;
    used.iter().map(weight).sum::<f64>()
        * width_bonus
        * CANDIDATES[candidate].1
        * unless(misses_header(lines, candidate), 0.3)
}

/// Lists and decimals in cells begin one line below a header that another candidate splits.
fn misses_header(lines: &[Line], candidate: usize) -> bool {
    let splits = |line: &Line, candidate: usize| line.usage[candidate].count > 0;
    let mut start = 0;
    let mut longest = (0, 0);
    for run in lines.chunk_by(|a, b| splits(a, candidate) == splits(b, candidate)) {
        if splits(&run[0], candidate) && run.len() > longest.1 {
            longest = (start, run.len());
        }
        start += run.len();
    }
    let Some([above, first, ..]) = longest.0.checked_sub(1).and_then(|above| lines.get(above..)) else {
        return false;
    };
    (0..CANDIDATES.len()).any(|other| splits(above, other) && splits(first, other))
}

/// A lone heading over "Smith, Ann" or "7,5" is one column, unless a header follows it.
fn is_within_one_column(lines: &[Line], candidate: usize, used: &[Usage]) -> bool {
    let Some(first) =
        lines.iter().position(|line| line.usage[candidate].count > 0).filter(|&first| first > 0)
    else {
        return false;
    };
    let (line, below) = (&lines[first], &lines[first + 1..]);
    let count = line.usage[candidate].count;
    let regular = !below.is_empty() && below.iter().take(5).all(|line| line.usage[candidate].count == count);
    let is_header = regular && !line.has_digit && (count > 1 || below.iter().any(|line| line.has_digit));
    let is_prose = used.iter().all(|usage| usage.prose_like == usage.count);
    is_prose && !is_header && !line.after_blank || used.len() == 1 && !below.is_empty() && first > 1
}
