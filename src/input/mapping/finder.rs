//! From the text of a choice or a header to the place that it names. Categories are found in the same way.

use crate::base::index::{IndexVec, PlaceIndex};
use crate::input::cells::items::{is_list_of_numbers, numbering, split, without_markup};
use crate::input::cells::names::Names;
use crate::input::cells::values::{has_digit, id_key, is_digits};
use crate::input::headers::question_and_item;
use crate::input::sheet::{Row, Table};

/// A longer text is a remark, and taking it apart would be slow.
const LONGEST_NAME: usize = 1000;
const MOST_CUTS: usize = 40;

#[derive(Clone, Copy)]
pub struct PlaceFinder<'a> {
    pub names: &'a Names<PlaceIndex>,
    /// The table and each place's row in it, for answers that quote more than a name.
    rows: Option<(&'a Table, &'a IndexVec<PlaceIndex, Row>)>,
}

impl<'a> PlaceFinder<'a> {
    pub fn new(names: &'a Names<PlaceIndex>) -> Self {
        Self { names, rows: None }
    }

    pub fn with_rows(
        names: &'a Names<PlaceIndex>,
        table: &'a Table,
        rows: &'a IndexVec<PlaceIndex, Row>,
    ) -> Self {
        Self { names, rows: Some((table, rows)) }
    }

    /// By ID or name, or as a form shows it: "3. Robotics", "P7 - Robotics", "Robotics (Dr Lee)".
    pub fn find(&self, text: &str) -> Option<PlaceIndex> {
        if let Some(place) = self.names.find(text) {
            return Some(place);
        }
        // In "2,1" the 2 is another place, even if place 1 happens to have 2 seats.
        if text.len() > LONGEST_NAME || is_list_of_numbers(text) {
            return None;
        }
        let plain = without_markup(text);
        let unnumbered = numbering(&plain).map(|(_, rest)| rest);
        let whole =
            [Some(&*plain).filter(|plain| *plain != text), unnumbered.filter(|rest| !is_digits(rest))];
        let by_whole = whole.into_iter().flatten().find_map(|name| self.names.find(name));
        by_whole
            .or_else(|| self.find_with_detail(&plain))
            .or_else(|| self.find_with_detail(unnumbered?))
            .or_else(|| self.find_among_parts(&plain))
            .or_else(|| self.find_after_noun(&plain))
    }

    /// "Project 1: Robotics" is read as "1: Robotics".
    fn find_after_noun(&self, text: &str) -> Option<PlaceIndex> {
        let rest = without_noun(text)?;
        let (id, name) = rest.split_once([' ', ':'])?;
        if has_digit(id) && name.contains(char::is_alphabetic) { self.find(rest) } else { None }
    }

    /// A name and one other cell of its row, in either order.
    fn find_with_detail(&self, text: &str) -> Option<PlaceIndex> {
        self.rows?;
        let by_name =
            |name: &str, detail: &str| self.names.find(name).filter(|&place| self.row_has(place, detail));
        halves(text).find_map(|(left, right)| by_name(left, right).or_else(|| by_name(right, left)))
    }

    /// "Portugal - Porto - 500104": one part names the place, and its row has all the others.
    fn find_among_parts(&self, text: &str) -> Option<PlaceIndex> {
        let parts = text.split(['|', '(', ')', '[', ']', '–']).flat_map(|part| part.split(" - "));
        let parts: Vec<&str> = parts.map(str::trim).filter(|part| !part.is_empty()).take(8).collect();
        if parts.len() <= 2 {
            return None;
        }
        let mut named = parts.iter().filter_map(|part| self.names.find(part));
        named.find(|&place| parts.iter().all(|part| self.row_has(place, part)))
    }

    fn row_has(&self, place: PlaceIndex, text: &str) -> bool {
        let Some((table, rows)) = self.rows else { return false };
        let wanted = id_key(text);
        table.cells_of(rows[place]).any(|cell| !cell.is_empty() && id_key(cell) == wanted)
    }

    /// The place that a column is about: "Robotics", "Rank the topics [Robotics]", "Project 7".
    pub fn in_header(&self, header: &str) -> Option<PlaceIndex> {
        let item = question_and_item(header).map(|(_, item)| item);
        let after_dash = header.split_once(" - ").map(|(_, rest)| rest);
        let after_colon = header.split_once([':', '?']).map(|(_, rest)| rest.trim());
        let in_brackets =
            header.strip_suffix(')').and_then(|open| open.split_once('(')).map(|(_, inside)| inside);
        let parts = [Some(header), item, after_dash, after_colon, in_brackets];
        parts
            .into_iter()
            .flatten()
            .find_map(|part| self.find(part).or_else(|| self.names.find(without_noun(part)?)))
    }

    /// The place that a header starts or ends with: "Topics.Robotics", "Robotics (2 seats)".
    pub fn at_edge_of(&self, header: &str) -> Option<PlaceIndex> {
        let cuts = header.match_indices(['.', '_', '/', ' ', '-', '\n']).take(MOST_CUTS);
        let endings = cuts.map(|(at, _)| &header[at + 1..]);
        let start = header.rsplit_once(['(', '\n']).map(|(start, _)| start);
        let mut worded = endings.chain(start).filter(|text| text.contains(char::is_alphabetic));
        worded.find_map(|text| self.names.find(text.trim()))
    }

    /// The items of a list in one cell. A name may itself contain the separator.
    pub fn split<'t>(&self, cell: &'t str) -> Vec<&'t str> {
        // "3,0" is a spreadsheet's way to write 3, unless there is a place 0.
        let ends_in_place_zero =
            |text: &str| text.ends_with(",0") && is_list_of_numbers(text) && self.names.find("0").is_some();
        split(cell, |text| self.find(text).is_some() && !ends_in_place_zero(text))
    }
}

/// What follows the noun in "Project 7".
fn without_noun(text: &str) -> Option<&str> {
    let (noun, rest) = text.split_once([' ', '_'])?;
    let mut nouns = "project place topic supervisor agreement".split(' ');
    nouns.any(|known| known.eq_ignore_ascii_case(noun)).then_some(rest)
}

/// Every way to read a text as two parts.
fn halves(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let cuts = text.match_indices([':', '(', '[', '-', '–', '—', '|', ',', '/', ' ']).take(MOST_CUTS);
    cuts.map(|(at, mark)| {
        let mut right = text[at + mark.len()..].trim();
        if matches!(mark, "(" | "[") {
            right = right.strip_suffix([')', ']']).unwrap_or(right);
        }
        (text[..at].trim(), right)
    })
}
