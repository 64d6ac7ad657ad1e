//! The places that one table lists, with every name by which a student may choose them.

use std::rc::Rc;

use super::finder::PlaceFinder;
use crate::base::error::Finding;
use crate::base::index::{IndexVec, PlaceIndex};
use crate::input::cells::names::Names;
use crate::input::findings::Findings;
use crate::input::sheet::{Row, RowKey, Table, data_rows};

/// Which columns name a place.
#[derive(Clone)]
pub struct PlaceNaming {
    pub key: RowKey,
    /// What to show.
    pub title: Option<usize>,
    /// Further columns by which a place can be chosen, the title among them.
    pub aliases: Vec<usize>,
    /// The file's own word for a place, in lower case.
    pub noun: String,
}

pub struct PlaceList {
    pub table: Rc<Table>,
    pub naming: PlaceNaming,
    pub ids: Names<PlaceIndex>,
    pub names: IndexVec<PlaceIndex, String>,
    pub first_rows: IndexVec<PlaceIndex, Row>,
    /// Every row of data with its place. Rows with one ID are one place.
    pub rows: Vec<(Row, PlaceIndex)>,
    /// About the rows that are no place.
    pub findings: Vec<Finding>,
}

impl PlaceList {
    pub fn new(table: &Rc<Table>, naming: PlaceNaming) -> Self {
        let mut findings = Findings::default();
        let rows = data_rows(table, naming.key, "ID", &mut findings);
        Self { findings: Vec::from_iter(findings), ..Self::of_rows(table, naming, rows) }
    }

    /// The places in these rows, all of which are data.
    pub fn of_rows(table: &Rc<Table>, naming: PlaceNaming, data: Vec<Row>) -> Self {
        let mut ids = Names::default();
        let mut names = IndexVec::new();
        let mut first_rows = IndexVec::new();
        let mut rows = Vec::new();
        for row in data {
            let (place, is_new) = ids.intern(&naming.key.text(table, row));
            rows.push((row, place));
            if !is_new {
                continue;
            }
            let title = Some(table.cell_in(row, naming.title)).filter(|title| !title.is_empty());
            names.push(title.unwrap_or(ids.get(place)).to_owned());
            first_rows.push(row);
            // A number cell that is shown as P07 may be chosen as 7.
            if let Some(number) = table.number_cell(row, naming.key.first_column()).stored {
                ids.add_alias(&number.to_string(), place);
            }
            for &column in &naming.aliases {
                ids.add_alias(table.cell(row, column), place);
            }
        }
        Self { table: Rc::clone(table), naming, ids, names, first_rows, rows, findings: Vec::new() }
    }

    pub fn finder(&self) -> PlaceFinder<'_> {
        PlaceFinder::with_rows(&self.ids, &self.table, &self.first_rows)
    }
}
