//! Without a table of places, the places are those that the choices name.

use std::rc::Rc;

use foldhash::HashMap;

use crate::base::error::{Finding, Result};
use crate::base::grid::Grid;
use crate::base::text::count;
use crate::input::cells::items::split_unknown;
use crate::input::cells::names::Names;
use crate::input::cells::suggestions::slip_of;
use crate::input::cells::values::{id_key, is_digits, is_no_choice, plain_id};
use crate::input::formats::RawSheet;
use crate::input::mapping::{ChoiceLayout, MappedTable, PlaceList, PlaceNaming, PlaceTable, StatedSeats};
use crate::input::read::context::ReadContext;
use crate::input::read::students::StudentRows;
use crate::input::role::{Confidence, Meaning, Role};
use crate::input::sheet::{HeaderRow, Row, RowKey, Table};

/// Each name is compared with every other, so near-equal ones are looked for only among so many.
const MOST_COMPARED: usize = 1000;

/// A place as the choices name it.
struct NamedPlace<'a> {
    name: &'a str,
    times: usize,
    /// The first cell with it, unless a header names it.
    cell: Option<(Row, usize)>,
}

/// A table with a row for each place that is named, as if the user had made one.
pub fn places_of(students: &StudentRows, context: &mut ReadContext) -> Result<PlaceTable> {
    let table = &students.table;
    let places = named_places(students);
    if places.is_empty() {
        return Err(table.finding("nobody has chosen anything, and there is no table of places.").into());
    }
    context.findings.extend(near_equal_names(table, &places));

    let stated = StatedSeats::new(table, &students.mapping.choices);
    context
        .findings
        .extend(stated.row.map(|row| table.at_row(row, "the seats of the places are read from this row.")));
    let mut grid = Grid::default();
    for place in &places {
        let seats = stated.of_place(place.name).map(|seats| seats.to_string());
        grid.push_row([place.name, &seats.unwrap_or_default()]);
    }
    let sheet = RawSheet { name: table.name.clone(), grid, ..RawSheet::default() };
    let own = Rc::new(Table::new(sheet, table.file, HeaderRow::Absent));
    let first_choice = students.mapping.choices.place_columns().into_iter().next();
    let label = first_choice.map_or("", |column| &table.meanings[column].label);
    let is_noun = !label.is_empty() && !matches!(students.mapping.choices, ChoiceLayout::Matrix(..));
    let naming = PlaceNaming {
        key: RowKey::Column(0),
        title: None,
        aliases: Vec::new(),
        noun: if is_noun { label } else { "place" }.into(),
    };
    let roles = [Role::Place, Role::Max].into_iter().take(own.columns.len());
    let meanings = roles.map(|role| Meaning::new(role, Confidence::Exactly)).collect();
    let list = PlaceList::of_rows(&own, naming, (0..places.len() as Row).collect());
    Ok(PlaceTable { columns: MappedTable { table: own, meanings }, list })
}

/// The distinct places, in the order of their names, so that the order of the rows does not count.
fn named_places<'a>(students: &'a StudentRows) -> Vec<NamedPlace<'a>> {
    let table = &students.table;
    let layout = &students.mapping.choices;
    let mut places: HashMap<&str, NamedPlace> = HashMap::default();
    let mut add = |name: &'a str, cell: Option<(Row, usize)>| {
        places.entry(name).or_insert(NamedPlace { name, times: 0, cell }).times += 1;
    };
    let columns = layout.place_columns();
    let rows = students.rows.iter().copied().chain(students.choice_rows.iter().map(|&(_, row)| row));
    match layout {
        ChoiceLayout::Matrix(columns, _) => {
            for column in columns {
                add(&column.place, None);
            }
        }
        _ => {
            for (row, &column) in rows.flat_map(|row| columns.iter().map(move |column| (row, column))) {
                let cell = table.cell(row, column);
                let names =
                    if matches!(layout, ChoiceLayout::List(_)) { split_unknown(cell) } else { vec![cell] };
                for name in names {
                    add(name, Some((row, column)));
                }
            }
        }
    }
    let has_place_zero = counts_from_zero(students);
    let is_place = |place: &NamedPlace| {
        place.cell.is_none() || !is_no_choice(place.name) || (has_place_zero && plain_id(place.name) == "0")
    };
    merge_spellings(places.into_values().filter(is_place).collect())
}

/// 0 usually pads a short list. It is a place if choices follow it, and nobody has it twice.
fn counts_from_zero(students: &StudentRows) -> bool {
    let table = &students.table;
    let columns = students.mapping.choices.place_columns();
    let mut is_followed = false;
    for &row in &students.rows {
        let items: Vec<&str> =
            columns.iter().flat_map(|&column| split_unknown(table.cell(row, column))).collect();
        match items.iter().filter(|item| **item == "0").count() {
            0 => {}
            1 => is_followed |= items.last() != Some(&"0") && items.iter().all(|item| is_digits(item)),
            _ => return false,
        }
    }
    is_followed
}

/// Spellings that differ only in case or spacing are one place, under the commonest of them.
fn merge_spellings(mut spellings: Vec<NamedPlace>) -> Vec<NamedPlace> {
    spellings.sort_by_key(|place| (std::cmp::Reverse(place.times), place.name));
    let mut known: Names = Names::default();
    spellings.retain(|place| known.intern(place.name).1);
    spellings.sort_by_cached_key(|place| (place.name.parse::<u64>().ok(), id_key(place.name).into_owned()));
    spellings
}

fn near_equal_names(table: &Table, places: &[NamedPlace]) -> Vec<Finding> {
    let mut findings = Vec::new();
    if places.len() > MOST_COMPARED {
        return findings;
    }
    for place in places {
        let commoner = places.iter().filter(|other| (other.times, other.name) > (place.times, place.name));
        if let Some(((row, column), meant)) =
            place.cell.zip(slip_of(place.name, commoner.map(|other| other.name)))
        {
            let message = format!(
                "\"{}\", chosen {}, is nearly \"{meant}\". They are read as two places; if they are one, correct it.",
                place.name,
                count(place.times, "time")
            );
            findings.push(table.at(row, column, message));
        }
    }
    findings
}
