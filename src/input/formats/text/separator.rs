//! Finds which character separates the cells of a text table.

use std::collections::BTreeMap;

struct SeparatorCandidate {
    byte: u8,
    /// A tab is seldom anything else than a separator; a comma often is.
    odds: f64,
}

const CANDIDATES: [SeparatorCandidate; 4] = [
    SeparatorCandidate { byte: b'\t', odds: 1.2 },
    SeparatorCandidate { byte: b';', odds: 1.05 },
    SeparatorCandidate { byte: b',', odds: 1.0 },
    SeparatorCandidate { byte: b'|', odds: 0.9 },
];
const SAMPLE_BYTES: usize = 1 << 20;
const SAMPLE_LINES: usize = 1000;

/// How one candidate occurs in one line, outside quotes.
#[derive(Clone, Copy, Default)]
struct Occurrences {
    count: usize,
    /// Those that are followed by a space, or are a decimal comma.
    prose_like: usize,
    /// Those that are followed by some text later in the line.
    inner: usize,
}

/// A line of the sample that has some text.
#[derive(Default)]
struct SampleLine {
    /// In the order of `CANDIDATES`.
    occurrences: [Occurrences; CANDIDATES.len()],
    has_digit: bool,
    follows_blank_line: bool,
}

impl SampleLine {
    fn count(&self, candidate: usize) -> usize {
        self.occurrences[candidate].count
    }

    fn has(&self, candidate: usize) -> bool {
        self.count(candidate) > 0
    }

    fn note_text(&mut self, byte: u8) {
        for occurrences in &mut self.occurrences {
            occurrences.inner = occurrences.count;
        }
        self.has_digit |= byte.is_ascii_digit();
    }
}

/// The separator as the user is told it.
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
    let separator = value.bytes().next()?;
    let can_separate = separator != b'"' && (separator.is_ascii_punctuation() || separator == b'\t');
    if !key.eq_ignore_ascii_case("sep=") || !can_separate {
        return None;
    }

    let line_end = value[1..].trim_start_matches(['"', ' ', char::from(separator)]);
    let rest = ["\r\n", "\n", "\r"].iter().find_map(|end| line_end.strip_prefix(end))?;
    Some((separator, rest))
}

/// `None` is a table of one column.
pub fn detect(text: &str) -> Option<u8> {
    let bytes = text.as_bytes();
    let lines = sample_lines(&bytes[..bytes.len().min(SAMPLE_BYTES)]);
    if lines.is_empty() {
        // The sample may have ended before the table began.
        let mut separators = CANDIDATES.iter().map(|candidate| candidate.byte);
        return separators.find(|&separator| memchr::memchr(separator, bytes).is_some());
    }

    let scores = (0..CANDIDATES.len()).map(|candidate| (candidate, score(&lines, candidate)));
    let (best, _) = scores.filter(|&(_, score)| score > 0.0).max_by(|a, b| a.1.total_cmp(&b.1))?;
    Some(CANDIDATES[best].byte)
}

fn sample_lines(bytes: &[u8]) -> Vec<SampleLine> {
    let mut lines = Vec::new();
    let mut line = SampleLine::default();
    let mut has_text = false;
    let mut at_cell_start = true;
    let mut at = 0;
    while at <= bytes.len() && lines.len() < SAMPLE_LINES {
        let byte = byte_or_line_end(bytes, at);
        if byte == b'\n' || byte == b'\r' && byte_or_line_end(bytes, at + 1) != b'\n' {
            if has_text {
                lines.push(line);
            }
            line = SampleLine { follows_blank_line: !has_text, ..SampleLine::default() };
            has_text = false;
            at_cell_start = true;
        } else if let Some(candidate) = CANDIDATES.iter().position(|candidate| candidate.byte == byte) {
            line.occurrences[candidate].count += 1;
            line.occurrences[candidate].prose_like += usize::from(is_prose_like(bytes, at));
            at_cell_start = true;
        } else if !matches!(byte, b' ' | b'\r' | b'`') {
            if byte == b'"' && at_cell_start {
                at += quoted_length(&bytes[at + 1..]).unwrap_or(0);
            }
            line.note_text(byte);
            has_text = true;
            at_cell_start = false;
        }
        at += 1;
    }
    lines
}

fn byte_or_line_end(bytes: &[u8], at: usize) -> u8 {
    bytes.get(at).copied().unwrap_or(b'\n')
}

/// Whether the candidate at this offset looks like punctuation, as in "7,5" or "Smith, Ann".
fn is_prose_like(bytes: &[u8], at: usize) -> bool {
    let next = byte_or_line_end(bytes, at + 1);
    let is_decimal_comma =
        bytes[at] == b',' && next.is_ascii_digit() && bytes[..at].last().is_some_and(u8::is_ascii_digit);
    let precedes_quoted_cell = bytes.get(at + 2) == Some(&b'"');
    is_decimal_comma || bytes[at] != b'\t' && next == b' ' && !precedes_quoted_cell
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

/// Roughly the number of lines that a candidate splits, where a doubtful line counts for less.
fn score(lines: &[SampleLine], candidate: usize) -> f64 {
    let split_lines: Vec<Occurrences> =
        lines.iter().filter(|line| line.has(candidate)).map(|line| line.occurrences[candidate]).collect();
    let Some(usual_count) = most_frequent_count(&split_lines) else {
        return 0.0;
    };
    if is_within_one_column(lines, candidate, &split_lines) {
        return 0.0;
    }

    let weight: f64 = split_lines.iter().map(|occurrences| line_weight(occurrences, usual_count)).sum();
    let width_bonus = 1.0 + 0.03 * usual_count.min(10) as f64;
    weight * width_bonus * CANDIDATES[candidate].odds * factor_if(misses_header(lines, candidate), 0.3)
}

fn most_frequent_count(split_lines: &[Occurrences]) -> Option<usize> {
    let mut lines_by_count = BTreeMap::new();
    for occurrences in split_lines {
        *lines_by_count.entry(occurrences.count).or_insert(0) += 1;
    }
    lines_by_count.into_iter().max_by_key(|&(_, lines)| lines).map(|(count, _)| count)
}

fn line_weight(occurrences: &Occurrences, usual_count: usize) -> f64 {
    factor_if(occurrences.count != usual_count, 0.7)
        * factor_if(occurrences.prose_like == occurrences.count, 0.7)
        * factor_if(occurrences.inner == 0, 0.5)
}

fn factor_if(applies: bool, factor: f64) -> f64 {
    if applies { factor } else { 1.0 }
}

/// Lists and decimals in cells begin one line below a header that another candidate splits.
fn misses_header(lines: &[SampleLine], candidate: usize) -> bool {
    let Some(above) = start_of_longest_run(lines, candidate).checked_sub(1) else {
        return false;
    };
    (0..CANDIDATES.len()).any(|other| lines[above].has(other) && lines[above + 1].has(other))
}

/// Where the longest run of lines that all hold the candidate begins.
fn start_of_longest_run(lines: &[SampleLine], candidate: usize) -> usize {
    let mut longest = 0..0;
    let mut start = 0;
    for run in lines.chunk_by(|a, b| a.has(candidate) == b.has(candidate)) {
        if run[0].has(candidate) && run.len() > longest.len() {
            longest = start..start + run.len();
        }
        start += run.len();
    }
    longest.start
}

/// A lone heading over "Smith, Ann" or "7,5" is one column, unless a header follows it.
fn is_within_one_column(lines: &[SampleLine], candidate: usize, split_lines: &[Occurrences]) -> bool {
    let Some(first @ 1..) = lines.iter().position(|line| line.has(candidate)) else {
        return false;
    };
    let line = &lines[first];
    let below = &lines[first + 1..];
    let count = line.count(candidate);

    let is_regular = !below.is_empty() && below.iter().take(5).all(|line| line.count(candidate) == count);
    let is_header = is_regular && !line.has_digit && (count > 1 || below.iter().any(|line| line.has_digit));
    let is_prose = split_lines.iter().all(|occurrences| occurrences.prose_like == occurrences.count);
    let is_one_stray_line = split_lines.len() == 1 && !below.is_empty() && first > 1;
    is_one_stray_line || is_prose && !is_header && !line.follows_blank_line
}
