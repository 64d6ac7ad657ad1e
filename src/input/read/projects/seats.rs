//! The rows of a table of places or supervisors: their seats and their categories.

use crate::base::error::{Error, Result};
use crate::base::index::{IndexVec, PlaceIndex};
use crate::base::question::{Answer, Question};
use crate::input::cells::numbers::count_range;
use crate::input::cells::values::{id_key, is_nothing, is_unlimited};
use crate::input::findings::Findings;
use crate::input::mapping::{PlaceTable, seats_answers};
use crate::input::read::context::ReadContext;
use crate::input::read::places::{is_switched_off, seats_in, table_findings};
use crate::input::role::Role;
use crate::settings::DefaultSeats;

#[derive(Clone, Copy)]
pub enum WrittenMax {
    Blank,
    Unlimited,
    Seats(u32),
}

pub struct PlaceRow {
    pub min: u32,
    pub max: WrittenMax,
    pub copies: u32,
    /// In the row of a supervisor.
    pub max_projects: Option<u32>,
    /// As the cells have them. How a comma is read depends on what students chose.
    pub categories: Vec<String>,
}

pub fn read_rows(places: &PlaceTable, context: &mut ReadContext) -> Result<IndexVec<PlaceIndex, PlaceRow>> {
    context.findings.extend(table_findings(places));
    context.findings.extend(copied_rows(places)?);
    let table = &places.columns;
    let [min_column, max_column, active] = [Role::Min, Role::Max, Role::Active].map(|role| table.find(role));
    let category_columns = table.all(Role::Categories);

    let mut rows = IndexVec::new();
    for (place, &row) in places.list.first_rows.iter_enumerated() {
        let cells =
            category_columns.iter().map(|&column| table.cell(row, column)).filter(|cell| !is_nothing(cell));
        let categories = cells.map(str::to_owned).collect();
        let copies = seats_in(table, row, table.find(Role::Copies))?.unwrap_or(1);
        let max_projects = seats_in(table, row, table.find(Role::MaxProjects))?;
        if is_switched_off(table, row, active)? || copies == 0 {
            rows.push(PlaceRow { min: 0, max: WrittenMax::Seats(0), copies: 1, max_projects, categories });
            continue;
        }
        let range = count_range(table.cell_in(row, max_column));
        let min = if is_nothing(table.cell_in(row, min_column)) {
            range.map_or(0, |(fewest, _)| fewest)
        } else {
            seats_in(table, row, min_column)?.unwrap_or(0)
        };
        let most = match range {
            Some((_, most)) => Some(most),
            None => seats_in(table, row, max_column)?,
        };
        let max = match most {
            Some(max) if max < min => return Err(min_above_max(places, place, min, max)),
            Some(max) => WrittenMax::Seats(max),
            None if is_unlimited(table.cell_in(row, max_column)) => WrittenMax::Unlimited,
            None => WrittenMax::Blank,
        };
        rows.push(PlaceRow { min, max, copies, max_projects, categories });
    }
    Ok(rows)
}

/// A second row with the same ID and data is left out. With other data, it is an error.
fn copied_rows(places: &PlaceTable) -> Result<Findings> {
    let PlaceTable { columns: table, list } = places;
    let mut findings = Findings::default();
    for &(row, place) in list.rows.iter().filter(|&&(row, place)| list.first_rows[place] != row) {
        let first = list.first_rows[place];
        let finding = |what: &str| {
            let message = format!("{} is also in row {}, with {what}", list.ids.get(place), first + 1);
            table.at(row, list.naming.key.first_column(), message)
        };
        if table
            .real_columns()
            .any(|column| id_key(table.cell(row, column)) != id_key(table.cell(first, column)))
        {
            return Err(finding("other data. Keep one row, or give each its own ID.").into());
        }
        findings.push(finding("the same data. This row is left out."));
    }
    Ok(findings)
}

fn min_above_max(places: &PlaceTable, place: PlaceIndex, min: u32, max: u32) -> Error {
    let message = format!(
        "{} has a Min of {min}, above its Max of {max}. Correct one of them.",
        places.list.ids.get(place)
    );
    places
        .columns
        .at(places.list.first_rows[place], places.columns.find(Role::Min).unwrap_or(0), message)
        .into()
}

/// The seats of a place without a Max. Unless the user says otherwise, a project of a supervisor has one.
pub fn fallback(
    setting: Option<DefaultSeats>,
    are_projects: bool,
    students: usize,
    places: usize,
) -> Option<u32> {
    match setting {
        Some(DefaultSeats::Each(seats)) => Some(seats),
        Some(DefaultSeats::Even) => Some(students.div_ceil(places.max(1)) as u32),
        None => are_projects.then_some(1),
    }
}

/// The fewest and the most students that a place takes.
pub fn bounds(
    places: &PlaceTable,
    place: PlaceIndex,
    row: &PlaceRow,
    fallback: Option<u32>,
    students: usize,
) -> Result<(u32, u32)> {
    let max = match row.max {
        WrittenMax::Seats(max) => max,
        WrittenMax::Unlimited => row.min.max(students as u32),
        WrittenMax::Blank => fallback.ok_or_else(|| ask_for_blank_max(places, place))?,
    };
    if max < row.min {
        return Err(min_above_max(places, place, row.min, max));
    }
    Ok((row.min, max))
}

fn ask_for_blank_max(places: &PlaceTable, place: PlaceIndex) -> Error {
    let table = &places.columns;
    let message = format!("{} has no Max.", places.list.ids.get(place));
    let cause = table.at(places.list.first_rows[place], table.find(Role::Max).unwrap_or(0), message);
    let mut answers = vec![Answer::setting("None: it is closed", "projects.seats", "0")];
    answers.extend(seats_answers());
    Error::asking(
        cause,
        Question::new("How many seats has a place without a Max?", answers).or_typed("projects.seats"),
    )
}
