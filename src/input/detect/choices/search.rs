//! One table held against one list of places: which of its columns name them.

use std::cell::OnceCell;

use super::candidate::{Candidate, Support};
use crate::input::cells::values::is_no_choice;
use crate::input::detect::profile::TableProfile;
use crate::input::mapping::{ChoiceLayout, PlaceFinder};
use crate::input::sheet::Table;

/// A column whose first so many items name no place is not looked at further.
const HOPELESS_ITEMS: usize = 12;

/// How many items in a sample of a column name a place.
#[derive(Clone, Copy, Default)]
pub struct PlaceHits {
    pub found: usize,
    pub items: usize,
    pub most_in_a_cell: usize,
}

impl PlaceHits {
    fn count(table: &Table, column: usize, finder: PlaceFinder) -> Self {
        let mut hits = Self::default();
        for cell in table.sample(column) {
            let items = finder.split(cell);
            let found = items.iter().filter(|item| finder.find(item).is_some()).count();
            let blanks =
                items.iter().filter(|item| finder.names.find(item).is_none() && is_no_choice(item)).count();
            hits.found += found;
            hits.items += items.len() - blanks;
            hits.most_in_a_cell = hits.most_in_a_cell.max(found);
            if hits.found == 0 && hits.items >= HOPELESS_ITEMS {
                break;
            }
        }
        hits
    }

    fn are_most(self) -> bool {
        self.found > 0 && self.found * 2 >= self.items
    }
}

/// Whether at least half of what a column holds are places.
pub fn names_places(table: &Table, column: usize, finder: PlaceFinder) -> bool {
    PlaceHits::count(table, column, finder).are_most()
}

pub struct ChoiceSearch<'a> {
    pub table: &'a TableProfile,
    /// `None` if there is no table of places.
    pub finder: Option<PlaceFinder<'a>>,
    hits: Vec<OnceCell<PlaceHits>>,
}

impl<'a> ChoiceSearch<'a> {
    pub fn new(table: &'a TableProfile, finder: Option<PlaceFinder<'a>>) -> Self {
        Self { table, finder, hits: vec![OnceCell::new(); table.columns.len()] }
    }

    /// Without a table of places, any text may name one.
    pub fn hits(&self, column: usize) -> PlaceHits {
        *self.hits[column].get_or_init(|| match self.finder {
            Some(finder) => PlaceHits::count(self.table, column, finder),
            None => {
                let items = self.table.sample(column).filter(|cell| !is_no_choice(cell)).count();
                PlaceHits { found: items, items, most_in_a_cell: 1 }
            }
        })
    }

    pub fn names_places(&self, column: usize) -> bool {
        self.hits(column).are_most()
    }

    pub fn names_one_place_each(&self, column: usize) -> bool {
        self.names_places(column) && self.hits(column).most_in_a_cell <= 1
    }

    pub fn candidate(&self, layout: ChoiceLayout, support: Support) -> Candidate {
        Candidate::new(self.table, self.finder, layout, support)
    }
}
