//! A further table about the same students or places adds its columns to theirs.

use std::rc::Rc;

use foldhash::HashSet;

use super::data_rows::data_rows;
use super::row_key::RowKey;
use super::table::{ColumnOrigin, Row, Table, TableColumn};
use crate::base::grid::Grid;
use crate::base::text::compact;
use crate::input::cells::names::Names;
use crate::input::cells::suggestions::Suggestions;
use crate::input::findings::Findings;
use crate::input::headers::meaning_of;

/// `table` with the columns of `other`, by the first of `other_keys` that any of `keys` matches.
/// `None` if the tables have no row in common.
pub fn join(table: &Table, keys: &[RowKey], other: &Rc<Table>, other_keys: &[RowKey]) -> Option<Table> {
    let mut known: Names = Names::default();
    for &key in keys {
        for &row in &table.rows {
            known.intern(&key.text(table, row));
        }
    }
    let is_known = |text: &str| !text.is_empty() && known.find(text).is_some();
    let other_key =
        *other_keys.iter().find(|key| other.rows.iter().any(|&row| is_known(&key.text(other, row))))?;

    let mut findings = Findings::default();
    let suggestions = Suggestions::default();
    let mut other_ids: Names = Names::default();
    let mut other_rows: Vec<Row> = Vec::new();
    for row in data_rows(other, other_key, "ID", &mut findings) {
        let id = other_key.text(other, row);
        let message = if !is_known(&id) {
            let hint = suggestions.did_you_mean(&id, &known);
            format!("{id} is not in {}, so this row is left out.{hint}", table.name)
        } else if let Some(first) = other_ids.find(&id) {
            format!(
                "{id} is also in row {}, which holds. This row is left out.",
                other_rows[first as usize] + 1
            )
        } else {
            other_ids.push(&id);
            other_rows.push(row);
            continue;
        };
        findings.push(other.at(row, other_key.first_column(), message));
    }

    let mut partners = vec![None; table.grid.len()];
    for &row in &table.rows {
        let partner = keys.iter().find_map(|key| other_ids.find(&key.text(table, row)));
        partners[row as usize] = partner.map(|partner| other_rows[partner as usize]);
    }
    let mut joined = with_columns(table, other, other_key, Rc::new(partners));
    joined.findings.extend(other.findings.iter().cloned().chain(findings));
    Some(joined)
}

fn with_columns(
    table: &Table,
    other: &Rc<Table>,
    other_key: RowKey,
    partners: Rc<Vec<Option<Row>>>,
) -> Table {
    let own_headers: HashSet<String> = table.columns.iter().map(|column| compact(&column.header)).collect();
    let clashes = |column: usize| own_headers.contains(&compact(other.header_of(column)));
    let only_repeats_a_key = |column: usize| {
        other_key == RowKey::Column(column)
            || (clashes(column) && meaning_of(other.header_of(column)).role.is_key())
    };
    let added: Vec<usize> = other.real_columns().filter(|&column| !only_repeats_a_key(column)).collect();

    let mut grid = Grid::default();
    for (row, partner) in partners.iter().enumerate() {
        for cell in table.grid.row(row) {
            grid.push_cell(cell);
        }
        if let Some(partner) = *partner {
            grid.push_blank_cells(table.columns.len().saturating_sub(table.grid.width(row)));
            for &column in &added {
                grid.push_cell(other.cell(partner, column));
            }
        }
        grid.end_row();
    }

    let mut joined = Table { grid: Rc::new(grid), ..table.clone() };
    for column in added {
        let header = other.header_of(column);
        joined.columns.push(TableColumn {
            header: if clashes(column) { format!("{header} ({})", other.name) } else { header.into() },
            origin: Some(ColumnOrigin { table: Rc::clone(other), column, rows: Rc::clone(&partners) }),
            ..other.columns[column].clone()
        });
    }
    joined
}
