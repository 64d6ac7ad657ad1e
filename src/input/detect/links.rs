//! Which table holds the places: the one that the students' choices name. So the cells outweigh the headers.

use super::choices::{Chooser, Support};
use super::inventory::{Inventory, KnownTable, given_first, only};
use super::kinds::{TableKind, has_seats};
use super::places::{naming_by_headers, naming_with_key};
use crate::base::error::Result;
use crate::base::index::PlaceIndex;
use crate::input::cells::names::Names;
use crate::input::mapping::{ChoiceLayout, PlaceFinder, PlaceList, PlaceNaming};
use crate::input::role::{Reason, Role};

/// So many other columns of a table are tried as the names of its places.
const MOST_OTHER_KEYS: usize = 4;

/// A table of places, with the tables that may choose from it.
pub struct PlaceLink<'a> {
    pub table: &'a KnownTable,
    pub list: PlaceList,
    pub choosers: Vec<Chooser<'a>>,
}

impl PlaceLink<'_> {
    fn is_strong(&self) -> bool {
        self.choosers.iter().any(Chooser::explains_most_rows)
    }

    fn strength(&self) -> usize {
        self.choosers.iter().map(Chooser::choices_per_hundred).max().unwrap_or(0)
    }
}

/// `None` if no table lists places. `categories` are those that any place has.
pub fn find_places<'a>(
    inventory: &'a Inventory,
    categories: &Names<PlaceIndex>,
) -> Result<Option<PlaceLink<'a>>> {
    let categories = (categories.count() > 0).then(|| PlaceFinder::new(categories));
    let mut likeliest: Vec<PlaceLink> = Vec::new();
    for tables in tables_by_likelihood(inventory) {
        let mut links: Vec<PlaceLink> =
            tables.into_iter().filter_map(|table| link(inventory, table, categories)).collect();
        if links.iter().any(PlaceLink::is_strong) {
            links.retain(PlaceLink::is_strong);
            return only_link(links);
        }
        if likeliest.is_empty() {
            likeliest = links;
        }
    }
    let is_settled = likeliest.iter().any(|link| link.strength() > 0 || link.table.reason == Reason::Given);
    let by_cells = if is_settled { Vec::new() } else { links_by_cells(inventory) };
    only_link(if by_cells.is_empty() { likeliest } else { by_cells })
}

fn only_link(mut links: Vec<PlaceLink>) -> Result<Option<PlaceLink>> {
    only(links.iter().map(|link| link.table).collect(), "the places")?;
    Ok(links.pop())
}

/// The tables whose headers say that they list places, in groups from the likeliest down.
fn tables_by_likelihood<'a>(inventory: &'a Inventory) -> Vec<Vec<&'a KnownTable>> {
    let of_kind = |kind: TableKind| given_first(inventory.of_kind(kind));
    // A workbook's menu of options, or a tally of the demand, names the places too but has no seats.
    let (with_seats, bare): (Vec<_>, Vec<_>) =
        of_kind(TableKind::Places).into_iter().partition(|table| has_seats(table));
    // Of two tables that name supervisors, the one with IDs of its own lists their projects.
    let (with_ids, others) = with_seats
        .into_iter()
        .partition(|table| table.has_any(&[Role::Supervisor]) && table.has_any(&[Role::Id]));
    vec![of_kind(TableKind::Agreements), of_kind(TableKind::Projects), with_ids, others, bare]
}

/// The table's places by the column that its headers suggest, or else by one that the choices do name.
fn link<'a>(
    inventory: &'a Inventory,
    table: &'a KnownTable,
    categories: Option<PlaceFinder>,
) -> Option<PlaceLink<'a>> {
    let link_by = |naming: PlaceNaming| {
        let list = PlaceList::new(&table.table, naming);
        PlaceLink { table, choosers: choosers(inventory, table, list.finder(), categories), list }
    };
    let by_headers = naming_by_headers(table, table.kind).map(link_by);
    let is_final = |link: &PlaceLink| link.is_strong() || table.is_given(link.list.naming.key.first_column());
    if by_headers.as_ref().is_some_and(is_final) {
        return by_headers;
    }
    let counts_seats = |column: usize| matches!(table.role(column), Role::Max | Role::Min);
    let keys =
        table.real_columns().filter(|&at| !table.is_given(at) && !counts_seats(at) && table.could_be_key(at));
    let mut by_cells: Vec<PlaceLink> = Vec::new();
    for key in keys.take(MOST_OTHER_KEYS) {
        let link = link_by(naming_with_key(table, key));
        if link.is_strong() {
            return Some(link);
        }
        by_cells.push(link);
    }
    by_headers.or(by_cells.into_iter().next())
}

/// The tables that may hold students. Those that look like something else count only if no other has choices.
pub fn student_tables<'a, T>(inventory: &'a Inventory, read: impl Fn(&'a KnownTable) -> Option<T>) -> Vec<T> {
    use TableKind::*;
    let is_given = |table: &KnownTable| table.kind == Students && table.reason == Reason::Given;
    let is_likely = |table: &KnownTable| matches!(table.kind, Students | Unknown);
    let is_possible = |table: &KnownTable| {
        table.reason != Reason::Given
            && (table.kind == Rankings || (matches!(table.kind, Places | Faculties) && !has_seats(table)))
    };
    let groups: [&dyn Fn(&KnownTable) -> bool; 3] = [&is_given, &is_likely, &is_possible];
    let mut found = groups
        .into_iter()
        .map(|fits| inventory.select(fits).into_iter().filter_map(&read).collect::<Vec<T>>());
    found.find(|found| !found.is_empty()).unwrap_or_default()
}

fn choosers<'a>(
    inventory: &'a Inventory,
    places: &KnownTable,
    finder: PlaceFinder,
    categories: Option<PlaceFinder>,
) -> Vec<Chooser<'a>> {
    student_tables(inventory, |table| {
        if table.name == places.name { None } else { Chooser::among_places(table, finder, categories) }
    })
}

/// The links to tables whose headers do not say that they list places.
fn links_by_cells<'a>(inventory: &'a Inventory) -> Vec<PlaceLink<'a>> {
    let may_list_places = |table: &KnownTable| {
        let is_open = matches!(table.kind, TableKind::Unknown | TableKind::Notes | TableKind::Students)
            && !table.is_sure;
        is_open && !table.has_attributes() && !table.has_any(&[Role::Choice, Role::Email, Role::Timestamp])
    };
    let mut links: Vec<PlaceLink> = Vec::new();
    if inventory.tables.len() > 1 {
        links.extend(
            inventory.select(may_list_places).into_iter().filter_map(|table| link(inventory, table, None)),
        );
    }
    let names_each_once = |link: &PlaceLink| link.list.ids.count() * 2 > link.table.rows.len();
    links.retain(|link| link.is_strong() && names_each_once(link) && shows_choices(link));

    // Projects name their supervisors, and a place's row names nobody: the students make the most choices.
    let strongest = links.iter().map(PlaceLink::strength).max().unwrap_or(0);
    links.retain(|link| link.strength() == strongest);
    let starts_with_key =
        |link: &PlaceLink| link.table.real_columns().next() == Some(link.list.naming.key.first_column());
    if links.iter().any(starts_with_key) {
        links.retain(starts_with_key);
    }
    links
}

/// A roster may refer to other tables too: to a list of programmes, or to more about the same people.
fn shows_choices(link: &PlaceLink) -> bool {
    let places = link.table;
    let key = link.list.naming.key.first_column();
    let has_counts = places.real_columns().any(|column| column != key && places.profile(column).holds_counts);
    link.choosers.iter().any(|chooser| {
        let table = chooser.table;
        let lists_same_people = table.all_of(Role::PERSONAL).into_iter().any(|column| {
            !table.profile(column).holds_numbers
                && table.sample(column).any(|cell| link.list.ids.find(cell).is_some())
        });
        let is_more_than_a_reference =
            has_counts || chooser.support() > Support::Cells || chooser.choices_per_hundred() > 100;
        // A table of rules may name the roster's columns, whose cells are then no marks.
        let names_columns =
            matches!(chooser.layout(), ChoiceLayout::Matrix(..)) && chooser.support() == Support::Cells;
        is_more_than_a_reference && !lists_same_people && !names_columns
    })
}
