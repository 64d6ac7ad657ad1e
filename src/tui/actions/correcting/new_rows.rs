//! Adding a late applicant, a place, or a row to any other table.

use std::sync::Arc;

use super::corrections::{input_and_edits, open_form};
use crate::base::text::{capitalised, list};
use crate::input::Input;
use crate::report::Proposal;
use crate::tui::actions::editing::proposals;
use crate::tui::dialogs::{Picker, PickerItem, Prompt};
use crate::tui::state::AppState;
use crate::workspace::TableRow;

pub fn pick_table(state: &mut AppState) {
    let Some((input, _)) = input_and_edits(state) else { return };
    if input.file_tables.len() == 1 {
        return ask_for_id(state, input, 0);
    }
    let mut items = Vec::new();
    for (position, table) in input.file_tables.iter().enumerate() {
        let label = match input.places().filter(|places| places.file == table.name) {
            _ if table.name == input.students.file => "Student".into(),
            Some(places) => capitalised(&places.noun),
            None => "Other row".into(),
        };
        items.push(PickerItem::new(position, label, format!("as if in {}", table.name)));
    }
    state.open_dialog(
        Picker::new("Add", items, move |state, &table| ask_for_id(state, Arc::clone(&input), table))
            .without_search(),
    );
}

fn ask_for_id(state: &mut AppState, input: Arc<Input>, table: usize) {
    let own = &input.file_tables[table];
    let title = format!("Add a row to {}", own.name);
    let headers = list(own.id_columns().into_iter().map(|column| format!("\"{}\"", own.headers[column])), 2);
    let intro = format!("What goes under {headers}? The other cells come next. The file is never changed.");
    state.open_dialog(Prompt::new(title, intro, move |state, id| {
        let Some(open) = &state.open_work else { return Ok(()) };
        let (row, change) = TableRow::new_row(&input, table, id, open.edits())?;
        proposals::apply(state, &Proposal::new(format!("Added {id}"), vec![change]))?;
        let id_columns = row.table().id_columns();
        let first_other =
            (0..row.table().headers.len()).find(|column| !id_columns.contains(column)).unwrap_or(0);
        open_form(state, row, first_other);
        Ok(())
    }));
}
