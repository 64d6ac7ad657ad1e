//! How the files were read, and the questions about them that only the user can answer.

use crate::base::error::{Error, Question, Result};
use crate::base::text::count;
use crate::input::{ColumnNote, ROLES};
use crate::settings::{CATALOGUE, quoted};
use crate::tui::actions::editing::settings;
use crate::tui::actions::solve;
use crate::tui::background::SolveMode;
use crate::tui::dialogs::{FormDialog, FormField, Picker, PickerItem, Prompt};
use crate::tui::state::AppState;

/// Asks what reading the files has left unclear.
pub fn ask(state: &mut AppState, question: &Question) {
    let Question::Setting { name, prompt, answers } = question.clone() else {
        open_form(state);
        return;
    };
    let mut items = Vec::new();
    for (number, (value, meaning)) in (1..).zip(&answers) {
        items.push(PickerItem::new(Some(value.clone()), value, meaning).with_digit(number));
    }
    // A setting in the catalogue has a fixed set of values. Any other takes free text.
    if CATALOGUE.iter().all(|setting| setting.name != name) {
        items.push(PickerItem::new(None, "Another…", ""));
    }

    let intro = format!("{prompt} Your answer is remembered.");
    let picker = Picker::new("A question about the files", items, move |state, value| match value {
        Some(value) => answer(state, &name, value),
        None => ask_for_other_answer(state, name.to_string(), &prompt),
    });
    state.open_dialog(picker.with_intro(intro).without_search());
}

fn ask_for_other_answer(state: &mut AppState, setting: String, prompt: &str) {
    state.open_dialog(Prompt::new("Another answer", prompt, move |state, text| {
        if text.is_empty() {
            return Err(Error::input("Type an answer, or press Esc."));
        }
        answer(state, &setting, text);
        Ok(())
    }));
}

fn answer(state: &mut AppState, setting: &str, value: &str) {
    let set = set_and_solve(state, setting, &quoted(value));
    state.status.show_any_error(set);
}

fn set_and_solve(state: &mut AppState, setting: &str, text: &str) -> Result<()> {
    settings::set(state, setting, text)?;
    solve::start(state, SolveMode::Search);
    Ok(())
}

pub fn open_form(state: &mut AppState) {
    open_form_at(state, 0);
}

fn open_form_at(state: &mut AppState, cursor: usize) {
    if state.open_work.is_some() {
        let form =
            FormDialog::new(state, "Columns: header, what it is read as, first rows", cursor, form_fields);
        state.open_dialog(form);
    }
}

fn form_fields(state: &AppState) -> Vec<FormField> {
    let mut fields = Vec::new();
    let Some(open) = &state.open_work else { return fields };
    for table in &open.notes {
        fields.push(FormField::heading(format!(
            "{}: {} ({})",
            table.name,
            table.kind,
            count(table.rows, "row")
        )));
        for column in &table.columns {
            fields.push(column_field(column, open.problem.as_ref(), fields.len()));
        }
    }

    fields.push(FormField::heading("All files"));
    for setting in CATALOGUE.iter() {
        if setting.name.starts_with("input.") || setting.name == "projects.matrix" {
            fields.push(settings::form_field(state, setting, set_and_solve));
        }
    }
    fields
}

/// `position` is the field's own in the form, for the cursor to return to.
fn column_field(column: &ColumnNote, problem: Option<&Error>, position: usize) -> FormField {
    let meaning = ROLES.iter().find(|(role, _)| *role == column.role).map_or("", |(_, meaning)| meaning);
    let help = problem.map_or_else(|| format!("{}: read as {meaning}.", column.header), Error::to_string);
    let own_column = column.clone();
    FormField::button(&column.header, column.role, move |state| pick_role(state, &own_column, position))
        .with_note(column.sample.join(" | "))
        .with_help(help)
}

fn pick_role(state: &mut AppState, column: &ColumnNote, form_cursor: usize) {
    let items = ROLES.iter().map(|&(role, meaning)| PickerItem::new(role, role, meaning)).collect();
    let setting = column.setting.clone();
    let picker = Picker::new(format!("What is \"{}\"?", column.header), items, move |state, role| {
        answer(state, &setting, role);
        open_form_at(state, form_cursor);
    })
    .with_intro(format!("It begins: {}", column.sample.join(" | ")))
    .starting_at(|&role| role == column.role)
    .on_cancel(move |state| open_form_at(state, form_cursor));
    state.open_dialog(picker);
}
