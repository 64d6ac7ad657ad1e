//! Scenarios: saving one, returning to it, comparing it with others, and deleting it.

use std::sync::Arc;

use super::proposals;
use super::publishing::is_part_of_publishing;
use crate::base::error::{Error, Result};
use crate::edits::{Change, Edits};
use crate::report::Proposal;
use crate::tui::actions::browsing::answers::{self, NamedAssignments};
use crate::tui::actions::solve;
use crate::tui::dialogs::{Confirmation, MenuItem, Picker, Prompt};
use crate::tui::state::AppState;
use crate::workspace::Scenario;

pub fn open_menu(state: &mut AppState) {
    let Some(open) = state.open_work.as_ref().filter(|open| open.current.is_some()) else { return };
    let mut items = vec![MenuItem::action("Save the present state as…", "", ask_name)];
    for (name, scenario) in &open.work().scenarios {
        let own_name = name.clone();
        items.push(MenuItem::action(name, &scenario.headline, move |state| {
            open_scenario_menu(state, &own_name)
        }));
    }
    state.open_dialog(Picker::menu("Scenarios", items));
}

fn ask_name(state: &mut AppState) {
    state.open_dialog(Prompt::new(
        "Save a scenario",
        "A name for the present edits and result.",
        |state, name| {
            let is_taken =
                state.open_work.as_ref().is_some_and(|open| open.work().scenarios.contains_key(name));
            if name.is_empty() || is_taken {
                return Err(Error::input("Type a name that no other scenario has."));
            }
            let name = name.to_owned();
            solve::when_current(state, move |state| {
                let saved = save(state, &name);
                state.status.show_any_error(saved);
            });
            Ok(())
        },
    ));
}

fn save(state: &mut AppState, name: &str) -> Result<()> {
    proposals::check_writable(state)?;
    let Some(open) = &mut state.open_work else { return Ok(()) };
    let Some(current) = &open.current else { return Ok(()) };
    let scenario = Scenario {
        edits: open.edits().clone(),
        assignments: Arc::clone(&current.assignments),
        headline: current.result.headline().without_status(),
    };
    open.work_mut().scenarios.insert(name.into(), scenario);
    state.status.say(format!("Saved the scenario \"{name}\"."));
    Ok(())
}

fn open_scenario_menu(state: &mut AppState, name: &str) {
    let Some(open) = &state.open_work else { return };
    let scenarios = &open.work().scenarios;
    let (Some(current), Some(scenario)) = (&open.current, scenarios.get(name)) else { return };

    let mut items = returning_items(name, scenario, open.edits());
    let own = NamedAssignments::new(name, &scenario.assignments);
    items.push(comparing_item(own.clone(), NamedAssignments::new("Present", &current.assignments)));
    for (other_name, other) in scenarios {
        if other_name != name {
            items.push(comparing_item(own.clone(), NamedAssignments::new(other_name, &other.assignments)));
        }
    }
    items.push(MenuItem::action("Delete it", "", move |state| ask_to_delete(state, own.name.clone())));

    let menu = Picker::menu(format!("{name}: {}", scenario.headline), items);
    state.open_dialog(menu.on_cancel(open_menu));
}

/// What the students were told is a fact, so returning to a scenario sets it aside only when asked to.
fn returning_items(name: &str, scenario: &Scenario, edits: &Edits) -> Vec<MenuItem> {
    let item = |label: &str, note: &str, changes: Vec<Change>| {
        let assignments = Some(Arc::clone(&scenario.assignments));
        let proposal = Proposal { label: format!("Returned to \"{name}\""), changes, assignments };
        MenuItem::action(label, note, move |state| proposals::apply_and_solve(state, &proposal))
    };

    let changes = edits.changes_to(&scenario.edits);
    let changes_publishing = changes.iter().any(|(edit, _)| is_part_of_publishing(edit));
    if edits.published().is_none() || !changes_publishing {
        return vec![item("Return to it", "undo brings the present state back", changes)];
    }
    let other_changes = changes.iter().filter(|(edit, _)| !is_part_of_publishing(edit)).cloned().collect();
    vec![
        item("Return to its edits", "what is published holds, so its result may differ", other_changes),
        item("Return to it exactly", "sets aside what is published: students may move", changes),
    ]
}

fn comparing_item(own: NamedAssignments, other: NamedAssignments) -> MenuItem {
    let title = format!("Who differs: {} and {}", own.name, other.name);
    MenuItem::action(title.clone(), "", move |state| {
        answers::show_differences(state, title.clone(), own.clone(), other.clone());
    })
}

fn ask_to_delete(state: &mut AppState, name: String) {
    let question = format!("Delete the scenario \"{name}\"? This cannot be undone.");
    state.open_dialog(Confirmation::new(question, move |state| {
        let deleted = delete(state, &name);
        state.status.show_any_error(deleted);
    }));
}

fn delete(state: &mut AppState, name: &str) -> Result<()> {
    proposals::check_writable(state)?;
    let Some(open) = &mut state.open_work else { return Ok(()) };
    open.work_mut().scenarios.remove(name);
    state.status.say(format!("Deleted the scenario \"{name}\"."));
    Ok(())
}
