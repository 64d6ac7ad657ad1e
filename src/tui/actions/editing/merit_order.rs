//! Building the merit order from the students' columns.

use super::proposals;
use super::rule_columns::student_columns;
use crate::base::error::{Error, Result};
use crate::base::text::{list, number};
use crate::edits::Edit;
use crate::input::Role;
use crate::report::Proposal;
use crate::settings::{Measure, MeritKey};
use crate::tui::dialogs::{FormField, MenuItem, Picker};
use crate::tui::state::AppState;

/// Returns to the form.
type Back = fn(&mut AppState);

const MOST_COLUMNS_NAMED: usize = 3;

/// Those of the setting, or else the Merit column.
pub fn keys_in_force(state: &AppState) -> Vec<MeritKey> {
    let (Some(open), Some(input)) = (&state.open_work, state.input()) else { return Vec::new() };
    if !open.settings.merit.order.is_empty() {
        return open.settings.merit.order.clone();
    }
    let mut columns = input.notes.iter().filter(|table| table.is_used).flat_map(|table| &table.columns);
    let merit = columns.find(|column| column.role == Role::Merit);
    Vec::from_iter(merit.map(|column| MeritKey::highest(Measure::Column(column.header.clone()))))
}

/// All the keys together are one setting.
fn change_keys(state: &mut AppState, label: String, change: impl FnOnce(&mut Vec<MeritKey>)) -> Result<()> {
    let mut keys = keys_in_force(state);
    change(&mut keys);
    keys.retain(|key| !key.terms().is_empty());
    proposals::apply(
        state,
        &Proposal::new(label, vec![Edit::setting("merit.order").to(MeritKey::written(&keys))]),
    )?;
    Ok(())
}

/// As `change_keys`, for a change that is made in a list and not in the form.
fn change_and_return(
    state: &mut AppState,
    label: String,
    back: Back,
    change: impl FnOnce(&mut Vec<MeritKey>),
) {
    let changed = change_keys(state, label, change);
    state.status.show_any_error(changed);
    back(state);
}

pub fn fields(state: &AppState, back: Back) -> Vec<FormField> {
    let mut fields = Vec::new();
    for (position, key) in keys_in_force(state).into_iter().enumerate() {
        let help =
            format!("{}, {}. Enter turns it round, moves it or removes it.", key.formula(), key.direction());
        let label = format!("{}. {}", position + 1, key_name(&key));
        let for_menu = key.clone();
        let open_menu = move |state: &mut AppState| open_key_menu(state, position, &for_menu, back);
        fields.push(FormField::button(label, key.direction(), open_menu).with_help(help));

        if let Measure::Sum(terms) = key.measure {
            fields.extend(terms.into_iter().map(|(column, weight)| weight_field(position, column, weight)));
        }
    }
    let help =
        "A column, or a weighted sum of columns. A later one counts only where the earlier ones are equal.";
    fields.push(
        FormField::button("Add to the order…", "", move |state| pick_new_key(state, back)).with_help(help),
    );
    fields
}

fn key_name(key: &MeritKey) -> String {
    match &key.measure {
        Measure::Column(column) => column.clone(),
        Measure::Sum(terms) => {
            format!("Sum of {}", list(terms.iter().map(|(column, _)| column), MOST_COLUMNS_NAMED))
        }
    }
}

fn weight_field(position: usize, column: String, weight: f64) -> FormField {
    let help =
        format!("The weight of {column} in the sum. Yes counts 1 and no 0. Blank takes it out of the sum.");
    let label = format!("     {column} ×");
    FormField::text(label, number(weight), move |state, text| set_weight(state, position, &column, text))
        .with_help(help)
}

/// An empty text takes the column out of the sum.
fn set_weight(state: &mut AppState, position: usize, column: &str, text: &str) -> Result<()> {
    if text.is_empty() {
        let label = format!("Took {column} out of the sum");
        return change_keys(state, label, |keys| {
            change_sum(keys, position, |terms| terms.retain(|term| term.0 != column))
        });
    }

    let weight =
        MeritKey::weight(text).map_err(|wanted| Error::input(format!("\"{text}\" must be {wanted}.")))?;
    let set = |terms: &mut Vec<(String, f64)>| {
        terms.retain(|term| term.0 != column);
        terms.push((column.into(), weight));
    };
    change_keys(state, format!("Set the weight of {column} to {text}"), |keys| {
        change_sum(keys, position, set)
    })
}

/// Changes the terms of a key, which becomes a sum if it was one column.
fn change_sum(keys: &mut [MeritKey], position: usize, change: impl FnOnce(&mut Vec<(String, f64)>)) {
    let Some(key) = keys.get_mut(position) else { return };
    let mut terms = key.terms().into_iter().map(|(column, weight)| (column.to_owned(), weight)).collect();
    change(&mut terms);
    key.measure = Measure::Sum(terms);
}

fn open_key_menu(state: &mut AppState, position: usize, key: &MeritKey, back: Back) {
    let name = key_name(key);
    let action = |label: &str, note: &str, done: String, change: fn(&mut Vec<MeritKey>, usize)| {
        MenuItem::action(label, note, move |state| {
            let change_at = |keys: &mut Vec<MeritKey>| {
                if position < keys.len() {
                    change(keys, position);
                }
            };
            change_and_return(state, done.clone(), back, change_at);
        })
    };

    let reversed = if key.is_low_best { "Highest first" } else { "Lowest first" };
    let mut items = vec![
        action(reversed, "turns it round", format!("Turned {name} round"), |keys, at| {
            keys[at].is_low_best ^= true
        }),
        MenuItem::action("Add a column", "to a weighted sum with this", move |state| {
            pick_term(state, position, back)
        }),
    ];
    if position > 0 {
        let moved = format!("Moved {name} up");
        items.push(action("Move up", "so that it counts earlier", moved, |keys, at| keys.swap(at - 1, at)));
    }
    items.push(action("Remove", "", format!("Removed {name} from the order"), |keys, at| {
        drop(keys.remove(at))
    }));
    state.open_dialog(Picker::menu(name, items).on_cancel(back));
}

pub fn pick_new_key(state: &mut AppState, back: Back) {
    pick_column(state, "Compare students by which column?", back, move |state, column| {
        let key = MeritKey::highest(Measure::Column(column.into()));
        change_and_return(state, format!("Added {column} to the order"), back, |keys| keys.push(key));
    });
}

fn pick_term(state: &mut AppState, position: usize, back: Back) {
    pick_column(state, "Add which column to the sum?", back, move |state, column| {
        let added = set_weight(state, position, column, "1");
        state.status.show_any_error(added);
        back(state);
    });
}

fn pick_column(
    state: &mut AppState,
    title: &str,
    back: Back,
    picked: impl Fn(&mut AppState, &str) + 'static,
) {
    let columns = state.input().map(|input| student_columns(&input)).unwrap_or_default();
    if columns.is_empty() {
        state.status.say("The students have no column that could say what merit is.");
        return;
    }
    state.open_dialog(
        Picker::new(title, columns, move |state, column: &String| picked(state, column)).on_cancel(back),
    );
}
