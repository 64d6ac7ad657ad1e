//! Makes the user's corrections in the tables, before anything else is read from them.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use super::formats::RawSheet;
use super::sheet::{Row, Table};
use crate::base::error::Finding;
use crate::base::grid::Grid;
use crate::settings::{Correction, NamedCells, RowChange};

/// A correction that was made, and where.
pub struct MadeCorrection {
    pub correction: Correction,
    /// As a spreadsheet shows it. An added row comes after those of the file.
    pub row: usize,
    /// The cells that the row is known by, which may have been corrected too.
    pub key: NamedCells,
}

#[derive(Default)]
pub struct CorrectionOutcome {
    pub made: Vec<MadeCorrection>,
    /// One for each correction that no longer fits its file.
    pub findings: Vec<Finding>,
}

pub fn correct(tables: &mut [Rc<Table>], corrections: &[Correction]) -> CorrectionOutcome {
    let mut outcome = CorrectionOutcome::default();
    let mut by_table = BTreeMap::<_, Vec<_>>::new();
    corrections.iter().for_each(|correction| by_table.entry(&correction.table).or_default().push(correction));
    for (name, own) in by_table {
        match tables.iter_mut().find(|table| table.name == *name) {
            Some(table) => *table = Rc::new(corrected(table, &own, &mut outcome)),
            None => {
                let missing = |correction| {
                    Finding::in_file(name, not_made(correction, "there is no such table any more"))
                };
                outcome.findings.extend(own.into_iter().map(missing));
            }
        }
    }
    outcome
}

fn not_made(correction: &Correction, why: &str) -> String {
    format!(
        "{why}, so your edit does not apply: {}. Make it again, or remove it from your edits.",
        correction.describe()
    )
}

fn corrected(table: &Table, corrections: &[&Correction], outcome: &mut CorrectionOutcome) -> Table {
    let mut new_texts = BTreeMap::new();
    let mut new_rows = Vec::new();
    let mut made = Vec::new();
    for &correction in corrections {
        let found = match &correction.change {
            RowChange::Cell { column, was, now } => {
                cells_to_replace(table, correction, column, was).map(|(rows, column)| {
                    new_texts.extend(rows.iter().map(|&row| ((row as usize, column), now.as_str())));
                    rows[0] as usize
                })
            }
            RowChange::Added(cells) => row_to_add(table, correction, cells).map(|cells| {
                new_rows.push(cells);
                table.grid.len() + new_rows.len() - 1
            }),
        };
        match found {
            Ok(row) => made.push((correction, row)),
            Err(finding) => outcome.findings.push(*finding),
        }
    }

    let mut grid = Grid::default();
    for row in 0..table.grid.len() {
        let last_new =
            new_texts.range((row, 0)..(row + 1, 0)).next_back().map_or(0, |(&(_, column), _)| column + 1);
        let text =
            |column| new_texts.get(&(row, column)).copied().unwrap_or_else(|| table.grid.cell(row, column));
        grid.push_row((0..table.grid.width(row).max(last_new)).map(text));
    }
    new_rows.into_iter().for_each(|cells| grid.push_row(cells));
    let mut facts = Arc::clone(&table.facts);
    new_texts.keys().for_each(|&(row, column)| Arc::make_mut(&mut facts).forget_number(row, column));

    for (correction, row) in made {
        let corrected = |(header, _): &(String, String)| {
            Some((header.clone(), grid.cell(row, column_named(table, header)?).into()))
        };
        let key = correction.row.iter().filter_map(corrected).collect();
        outcome.made.push(MadeCorrection { correction: correction.clone(), row: row + 1, key });
    }
    let Table { name, format, is_hidden, findings, broken, .. } = table.clone();
    let sheet = RawSheet { name, grid, format, hidden: is_hidden, findings: Vec::new(), broken, facts };
    Table { findings, ..Table::new(sheet, table.file, table.header) }
}

fn column_named(table: &Table, header: &str) -> Option<usize> {
    table.columns.iter().position(|column| column.header == header)
}

fn rows_with(table: &Table, key: &NamedCells) -> Vec<Row> {
    let cells: Option<Vec<_>> =
        key.iter().map(|(header, text)| Some((column_named(table, header)?, text))).collect();
    let Some(cells) = cells.filter(|cells| !cells.is_empty()) else { return Vec::new() };
    table
        .rows
        .iter()
        .copied()
        .filter(|&row| cells.iter().all(|&(column, text)| table.cell(row, column) == text))
        .collect()
}

/// The rows, of which there is at least one, and the column. What the file has changed since wins.
fn cells_to_replace(
    table: &Table,
    correction: &Correction,
    header: &str,
    was: &str,
) -> Result<(Vec<Row>, usize), Box<Finding>> {
    let rows = rows_with(table, &correction.row);
    let Some(column) = column_named(table, header).filter(|_| !rows.is_empty()) else {
        return Err(table.finding(not_made(correction, "the file no longer has that row and column")).into());
    };
    match rows.iter().find(|&&row| table.cell(row, column) != was) {
        Some(&row) => {
            let why = format!("the cell has since changed to \"{}\" in the file", table.cell(row, column));
            Err(table.at(row, column, not_made(correction, &why)).into())
        }
        None => Ok((rows, column)),
    }
}

/// The cells in the order of the table's columns.
fn row_to_add<'a>(
    table: &Table,
    correction: &Correction,
    cells: &'a NamedCells,
) -> Result<Vec<&'a str>, Box<Finding>> {
    if let Some(&row) = rows_with(table, &correction.row).first() {
        return Err(table.at_row(row, not_made(correction, "the file now has this row itself")).into());
    }
    let mut row = vec![""; table.columns.len()];
    for (header, text) in cells.iter().filter(|(_, text)| !text.is_empty()) {
        let lacking = || {
            table.finding(not_made(correction, &format!("the file no longer has the column \"{header}\"")))
        };
        row[column_named(table, header).ok_or_else(lacking)?] = text;
    }
    Ok(row)
}
