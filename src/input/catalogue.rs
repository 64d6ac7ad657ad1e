//! From the text of a choice to a place or a category.

use super::Names;
use super::header::question_and_item;
use super::sheet::Table;
use super::values::{among, id_key, is_digits, is_no_choice};

/// The most separators that one name in a list may contain.
const MOST_PIECES: usize = 12;

/// What students can choose from.
#[derive(Clone, Copy)]
pub struct Menu<'a> {
    pub names: &'a Names,
    /// The table and each entry's row in it, for answers that quote more than a name.
    pub source: Option<(&'a Table, &'a [u32])>,
}

pub struct Catalogue<'a> {
    pub places: Menu<'a>,
    pub categories: Option<Menu<'a>>,
    pub file: &'a str,
}

impl<'a> Menu<'a> {
    pub fn of(names: &'a Names) -> Self {
        Self { names, source: None }
    }

    /// By ID or name, or as a form shows it: "3. Robotics", "P7 - Robotics", "Robotics (Dr Lee)".
    pub fn find(&self, text: &str) -> Option<u32> {
        self.names.find(text).or_else(|| self.find_decorated(text))
    }

    fn find_decorated(&self, text: &str) -> Option<u32> {
        if text.len() > 1000 {
            return None;
        }
        let bare = without_numbering(text);
        if let Some(found) = bare.filter(|bare| !is_digits(bare)).and_then(|bare| self.names.find(bare)) {
            return Some(found);
        }
        [Some(text), bare].into_iter().flatten().flat_map(halves).find_map(|(left, right)| {
            let by = |name: &str, detail: &str| {
                self.names.find(name).filter(|&found| self.describes(found, detail))
            };
            by(left, right).or_else(|| by(right, left))
        })
    }

    /// Whether the entry's own row has this text.
    fn describes(&self, entry: u32, text: &str) -> bool {
        let wanted = id_key(text);
        self.source.is_some_and(|(table, rows)| {
            table
                .grid
                .row(rows[entry as usize] as usize)
                .any(|cell| !cell.is_empty() && id_key(cell) == wanted)
        })
    }

    /// The place that a column is about: "Robotics", "Rank the topics [Robotics]", "Project 7".
    pub fn in_header(&self, header: &str) -> Option<u32> {
        let after_colon = || self.find(header.split_once([':', '?'])?.1.trim());
        let after_noun = || {
            let (noun, id) = header.split_once([' ', '_'])?;
            among(&noun.to_lowercase(), "project place topic supervisor agreement")
                .then(|| self.names.find(id))?
        };
        let in_item = || self.find(question_and_item(header)?.1);
        let after_dash = || self.find(header.split_once(" - ")?.1);
        let inside = || self.find(header.strip_suffix(')')?.split_once('(')?.1);
        self.find(header)
            .or_else(in_item)
            .or_else(after_dash)
            .or_else(after_colon)
            .or_else(after_noun)
            .or_else(inside)
    }

    /// The items of a list in one cell. A name may itself contain the separator.
    pub fn split<'t>(&self, cell: &'t str) -> Vec<&'t str> {
        split(cell, |text| self.find(text).is_some())
    }

    /// How many of the items in a sample of a column are on the menu, and how many there are.
    pub fn hits(&self, table: &Table, column: usize) -> (usize, usize) {
        let items = table.sample(column).flat_map(|cell| self.split(cell));
        items.fold((0, 0), |(hits, all), item| match self.find(item) {
            Some(_) => (hits + 1, all + 1),
            None => (hits, all + usize::from(!is_no_choice(item))),
        })
    }

    pub fn fills(&self, table: &Table, column: usize) -> bool {
        let (hits, all) = self.hits(table, column);
        hits > 0 && hits * 2 >= all
    }
}

/// "3. Robotics", "3) Robotics", "(3) Robotics", "3 : Robotics", "c. Robotics".
fn without_numbering(text: &str) -> Option<&str> {
    let text = text.strip_prefix(['(', '[', '#']).unwrap_or(text);
    let digits = text.trim_start_matches(|c: char| c.is_ascii_digit());
    let is_numbered = digits.len() < text.len();
    let rest = if is_numbered { digits } else { text.strip_prefix(|c: char| c.is_ascii_alphabetic())? };
    let marks: &[char] = if is_numbered { &['.', ')', ']', ':', '-', '–', '=', ' '] } else { &['.', ')'] };
    rest.starts_with(marks).then(|| rest.trim_start_matches(marks).trim_start())
}

/// Every way to read a text as two parts.
fn halves(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let cuts = text.match_indices([':', '(', '[', '-', '–', '—', '|', ',', '/', ' ']).take(40);
    cuts.map(|(at, mark)| {
        let right = text[at + mark.len()..].trim();
        (
            text[..at].trim(),
            if matches!(mark, "(" | "[") { right.strip_suffix([')', ']']).unwrap_or(right) } else { right },
        )
    })
}

/// Splits at the cell's strongest separator, and joins pieces again where together they are `known`.
pub fn split(cell: &str, known: impl Fn(&str) -> bool) -> Vec<&str> {
    if known(cell) {
        return vec![cell];
    }
    let cell = cell.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(cell);
    let is_known_with =
        |mark: char| cell.split(mark).all(|piece| piece.trim().is_empty() || known(piece.trim()));
    let marks: &[char] = if cell.contains([';', '\n', '\r', '|', '\t']) {
        &[';', '\n', '\r', '|', '\t']
    } else if cell.contains(',') {
        &[',']
    } else if cell.contains('>') {
        &['>']
    } else if is_known_with('/') {
        &['/']
    } else if is_known_with(' ') {
        &[' ']
    } else {
        &[]
    };
    let ends: Vec<usize> = cell.match_indices(marks).map(|(at, _)| at).chain([cell.len()]).collect();
    let (mut items, mut next) = (Vec::new(), 0);
    while next < ends.len() {
        let start = if next == 0 { 0 } else { ends[next - 1] + 1 };
        let piece = |last: usize| cell[start..ends[last]].trim();
        // "12,0" is a known ID, but in a list it is two items.
        let is_whole = |&last: &usize| known(piece(last)) && !is_digits(piece(next));
        let last = (next + 1..ends.len().min(next + MOST_PIECES)).rfind(is_whole).unwrap_or(next);
        let item = piece(last);
        let unquoted = item.trim_matches(['"', '\'']);
        if marks != [',']
            && item.contains(',')
            && !known(item)
            && item.split(',').all(|part| known(part.trim()))
        {
            items.extend(item.split(',').map(str::trim));
        } else if !item.is_empty() {
            items.push(if unquoted.len() < item.len() && !known(item) { unquoted } else { item });
        }
        next = last + 1;
    }
    items
}
