//! From the text of a choice to a place or a category.

use crate::input::Names;
use crate::input::cells::items::{numbering, split, undressed};
use crate::input::cells::values::{among, id_key, is_digits, is_no_choice};
use crate::input::detect::header::question_and_item;
use crate::input::sheet::table::Table;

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
        let plain = undressed(text);
        if let Some(found) = (plain != text).then(|| self.names.find(&plain)).flatten() {
            return Some(found);
        }
        let text = plain.as_ref();
        let bare = numbering(text).map(|(_, bare)| bare);
        if let Some(found) = bare.filter(|bare| !is_digits(bare)).and_then(|bare| self.names.find(bare)) {
            return Some(found);
        }
        [Some(text), bare]
            .into_iter()
            .flatten()
            .flat_map(halves)
            .find_map(|(left, right)| {
                let by = |name: &str, detail: &str| {
                    self.names.find(name).filter(|&found| self.describes(found, detail))
                };
                by(left, right).or_else(|| by(right, left))
            })
            .or_else(|| self.find_among_parts(text))
    }

    /// "Portugal - Porto - 500104": one part names the place, and its row has all the others.
    fn find_among_parts(&self, text: &str) -> Option<u32> {
        let parts = text.split(['|', '(', ')', '[', ']', '–']).flat_map(|part| part.split(" - "));
        let parts: Vec<&str> = parts.map(str::trim).filter(|part| !part.is_empty()).take(8).collect();
        let mut named = parts.iter().filter(|_| parts.len() > 2).filter_map(|part| self.names.find(part));
        named.find(|&found| parts.iter().all(|part| self.describes(found, part)))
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
        let after_noun = |text: &str| {
            let (noun, id) = text.split_once([' ', '_'])?;
            among(&noun.to_lowercase(), "project place topic supervisor agreement")
                .then(|| self.names.find(id))?
        };
        let in_item = || {
            let (_, item) = question_and_item(header)?;
            self.find(item).or_else(|| after_noun(item))
        };
        let after_dash = || self.find(header.split_once(" - ")?.1);
        let inside = || self.find(header.strip_suffix(')')?.split_once('(')?.1);
        self.find(header)
            .or_else(in_item)
            .or_else(after_dash)
            .or_else(after_colon)
            .or_else(|| after_noun(header))
            .or_else(inside)
    }

    /// The place that a header starts or ends with: "Topics.Robotics", "Robotics (2 seats)".
    pub fn at_edge_of(&self, header: &str) -> Option<u32> {
        let named = |text: &str| self.names.find(text.trim()).filter(|_| text.contains(char::is_alphabetic));
        let mut ends =
            header.match_indices(['.', '_', '/', ' ', '\n']).take(40).map(|(at, _)| &header[at + 1..]);
        ends.find_map(named).or_else(|| named(header.rsplit_once(['(', '\n'])?.0))
    }

    /// Whether the numbers in a column's lists are ranks. A form may number its options instead, and then each
    /// keeps its number.
    pub fn has_numbered_ranks(&self, table: &Table, column: usize) -> bool {
        let mut numbers = foldhash::HashMap::default();
        let mut items = table.sample(column).flat_map(|cell| self.split(cell));
        items.any(|item| {
            let numbered =
                self.names.find(item).is_none().then(|| numbering(item)?.0.zip(self.find(item))).flatten();
            numbered.is_some_and(|(number, place)| *numbers.entry(place).or_insert(number) != number)
        })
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
