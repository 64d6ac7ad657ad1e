//! The form of one row of a table, in which any cell is corrected, and the ways to it.

use std::sync::Arc;

use crate::base::error::{Finding, Result};
use crate::base::index::TypedIndex;
use crate::base::text::{count, fold, list};
use crate::edits::Edits;
use crate::input::{Input, Role};
use crate::report::Proposal;
use crate::tui::actions::editing::proposals;
use crate::tui::dialogs::{FormDialog, FormField, Picker, PickerItem};
use crate::tui::state::{AppState, Tab};
use crate::workspace::{TableRow, suggested_cell};

const MOST_ROWS_FOUND: usize = 100;
const EXAMPLES: usize = 4;
/// The examples for a column come from this many rows.
const ROWS_FOR_EXAMPLES: usize = 60;

/// The finding under the cursor, if the Checks tab is in view.
fn selected_finding(state: &AppState) -> Option<Finding> {
    let pane = state.panes.visible().as_table().filter(|_| state.panes.visible_tab() == Some(Tab::CHECKS))?;
    state.result()?.findings().get(pane.selected_row()?.get()).cloned()
}

/// The input that the rows on screen are of, and the present edits.
pub fn input_and_edits(state: &AppState) -> Option<(Arc<Input>, &Edits)> {
    Some((Arc::clone(&state.result()?.request().input), state.open_work.as_ref()?.edits()))
}

/// The correction that the finding under the cursor suggests.
pub fn suggestion(state: &AppState) -> Option<Proposal> {
    let (input, edits) = input_and_edits(state)?;
    let (row, column, text) =
        suggested_cell(&input, &selected_finding(state).filter(|finding| finding.fix.is_none())?, edits)?;
    Some(proposal(&row, column, &text, edits))
}

fn proposal(row: &TableRow, column: usize, text: &str, edits: &Edits) -> Proposal {
    let label = format!("Set {} of {} to \"{text}\"", row.table().headers[column], row.id_in_file());
    Proposal::new(label, row.corrections(&[(column, text.into())], edits))
}

/// Opens the row of the finding, student or place under the cursor. Without one, it asks for a row.
pub fn correct_selected(state: &mut AppState) {
    let Some((input, edits)) = input_and_edits(state) else { return };
    if let Some(Finding { file: Some(file), row: Some(number), column, .. }) = selected_finding(state)
        && let Some(row) = TableRow::at(&input, &file, number)
    {
        let column = column.and_then(|header| row.table().column(&header));
        return open_form(state, row, column.unwrap_or(0));
    }
    let mut rows = state
        .panes
        .subject()
        .subject()
        .map(|subject| TableRow::about(&input, subject, edits))
        .unwrap_or_default();
    match rows.len() {
        0 => pick_any_row(state),
        1 => open_form(state, rows.remove(0), 0),
        _ => {
            let items = row_items(rows, edits);
            state
                .open_dialog(Picker::new("Which row?", items, |state, row| open_form(state, row.clone(), 0)));
        }
    }
}

/// Each shows the cells in which the rows differ.
fn row_items(rows: Vec<TableRow>, edits: &Edits) -> Vec<PickerItem<TableRow>> {
    let cells_of =
        |row: &TableRow| Vec::from_iter((0..row.table().headers.len()).map(|column| row.cell(column, edits)));
    let all: Vec<Vec<String>> = rows.iter().map(cells_of).collect();
    let is_common = |column: usize, cell: &String| {
        all.len() > 1 && all.iter().all(|other| other.get(column) == Some(cell))
    };
    let item = |(row, cells): (TableRow, &Vec<String>)| {
        let telling =
            cells.iter().enumerate().filter(|&(column, cell)| !cell.is_empty() && !is_common(column, cell));
        let (location, note) =
            (row.location(), Vec::from_iter(telling.map(|(_, cell)| cell.as_str())).join(" · "));
        PickerItem::new(row, location, note)
    };
    rows.into_iter().zip(&all).map(item).collect()
}

pub fn pick_any_row(state: &mut AppState) {
    let Some((input, edits)) = input_and_edits(state) else { return };
    let edits = edits.clone();
    let tables = input.file_tables.iter().enumerate();
    let items = tables
        .map(|(position, table)| PickerItem::new(position, &table.name, count(table.rows.len(), "row")))
        .collect();
    state.open_dialog(Picker::new("Correct a cell in", items, move |state, &table| {
        let (input, edits) = (Arc::clone(&input), edits.clone());
        let find = move |query: &str| {
            let query = fold(query);
            let has_word = |row: &TableRow, word: &str| {
                (0..row.table().headers.len()).any(|column| {
                    row.cell_in_file(column).map_or_else(|| fold(&row.id_in_file()), fold).contains(word)
                })
            };
            let found = TableRow::all_of(&input, table, &edits)
                .filter(|row| query.split_whitespace().all(|word| has_word(row, word)));
            row_items(found.take(MOST_ROWS_FOUND).collect(), &edits)
        };
        state.open_dialog(Picker::finding("Which row?", find, |state, row| open_form(state, row.clone(), 0)));
    }));
}

/// The cursor starts on this column of the table.
pub fn open_form(state: &mut AppState, row: TableRow, column: usize) {
    let cursor = row.table().headers[..column].iter().filter(|header| !header.is_empty()).count();
    let title = format!("{} · {}", row.id_in_file(), row.location());
    let form = FormDialog::new(state, title, cursor, move |state| fields(state, &row)).for_typing();
    state.open_dialog(form);
}

fn fields(state: &AppState, row: &TableRow) -> Vec<FormField> {
    let Some(open) = &state.open_work else { return Vec::new() };
    let mut fields = Vec::new();
    for (column, header) in row.table().headers.iter().enumerate().filter(|(_, header)| !header.is_empty()) {
        let text = row.cell(column, open.edits());
        let note = match row.cell_in_file(column) {
            Some(in_file) if in_file != text => format!("the file has \"{in_file}\""),
            _ => place_name(open.input(), row.table().roles[column], &text),
        };
        let own_row = row.clone();
        let field = FormField::text(header, text, move |state, text| set_cell(state, &own_row, column, text));
        let help = format!("{} The file is never changed.", examples(row, column));
        fields.push(field.with_note(note).with_help(help.trim_start()));
    }
    fields
}

/// The name behind the ID in a cell of a choice.
fn place_name(input: Option<&Arc<Input>>, role: Role, text: &str) -> String {
    let places = input.and_then(|input| input.places()).filter(|_| role == Role::Choice);
    places
        .and_then(|places| Some(places.names[places.ids.find(text)?].clone()))
        .filter(|name| name != text)
        .unwrap_or_default()
}

fn examples(row: &TableRow, column: usize) -> String {
    let table = row.table();
    let mut found = Vec::new();
    for cell in table.rows.iter().take(ROWS_FOR_EXAMPLES).map(|&other| table.grid.cell(other, column)) {
        if found.len() < EXAMPLES && !cell.is_empty() && !found.contains(&cell) {
            found.push(cell);
        }
    }
    if found.is_empty() {
        String::new()
    } else {
        format!("Others have {}.", list(found.iter().map(|cell| format!("\"{cell}\"")), EXAMPLES))
    }
}

fn set_cell(state: &mut AppState, row: &TableRow, column: usize, text: &str) -> Result<()> {
    let Some(open) = &state.open_work else { return Ok(()) };
    let proposal = proposal(row, column, text, open.edits());
    proposals::apply(state, &proposal).map(drop)
}
