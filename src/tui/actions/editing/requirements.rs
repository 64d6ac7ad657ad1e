//! Building requirements from the columns of the students and the places.

use super::proposals;
use super::rule_columns::{place_columns, student_columns};
use crate::base::error::{Error, Result};
use crate::edits::Edit;
use crate::report::Proposal;
use crate::settings::{Comparison, Demand, RequirementSetting};
use crate::tui::dialogs::{FormField, MenuItem, Picker, PickerItem, Prompt};
use crate::tui::state::AppState;

/// Returns to the form.
type Back = fn(&mut AppState);

fn in_force(state: &AppState) -> Vec<RequirementSetting> {
    state.open_work.as_ref().map(|open| open.settings.reading.requirements.clone()).unwrap_or_default()
}

/// All the requirements together are one setting.
fn set(state: &mut AppState, label: String, requirements: &[RequirementSetting]) -> Result<()> {
    let change = Edit::setting("require").to(RequirementSetting::written(requirements));
    proposals::apply(state, &Proposal::new(label, vec![change]))?;
    Ok(())
}

pub fn fields(state: &AppState, back: Back) -> Vec<FormField> {
    let mut fields = Vec::new();
    for requirement in in_force(state) {
        let help = format!("{}. A choice that fails this is closed. Enter removes it.", requirement.label());
        let label = format!("{} {}", requirement.student_column, requirement.comparison.words());
        let (Demand::Column(demand) | Demand::Value(demand)) = requirement.demand.clone();
        fields.push(
            FormField::button(label, demand, move |state| offer_to_remove(state, &requirement, back))
                .with_help(help),
        );
    }
    let help =
        "Such as a least grade or a language. A student who does not meet it cannot be given the place.";
    fields.push(
        FormField::button("Add a requirement…", "", move |state| pick_student_column(state, back))
            .with_help(help),
    );
    fields
}

fn offer_to_remove(state: &mut AppState, requirement: &RequirementSetting, back: Back) {
    let unwanted = requirement.clone();
    let remove = MenuItem::action("Remove", "", move |state| {
        let mut requirements = in_force(state);
        requirements.retain(|kept| *kept != unwanted);
        let removed =
            set(state, format!("Removed the requirement on {}", unwanted.student_column), &requirements);
        state.status.show_any_error(removed);
        back(state);
    });
    let items = vec![remove, MenuItem::action("Keep", "", back)];
    state.open_dialog(Picker::menu(requirement.label(), items).on_cancel(back));
}

/// The first of three questions: the students' column, the comparison, and what it is compared with.
fn pick_student_column(state: &mut AppState, back: Back) {
    let columns = state.input().map(|input| student_columns(&input)).unwrap_or_default();
    if columns.is_empty() {
        state.status.say("The students have no column that a requirement could look at.");
        return;
    }
    let next = move |state: &mut AppState, column: &String| pick_comparison(state, column.clone(), back);
    state.open_dialog(Picker::new("A requirement on which column?", columns, next).on_cancel(back));
}

fn pick_comparison(state: &mut AppState, column: String, back: Back) {
    let items =
        Comparison::ALL.map(|comparison| PickerItem::new(comparison, comparison.words(), comparison.help()));
    let title = format!("The student's {column}…");
    let next = move |state: &mut AppState, &comparison: &Comparison| {
        pick_demand(state, column.clone(), comparison, back)
    };
    state.open_dialog(Picker::new(title, items.into(), next).without_search().on_cancel(back));
}

fn pick_demand(state: &mut AppState, column: String, comparison: Comparison, back: Back) {
    let start = format!("{column} {}", comparison.words());
    let with_demand = move |demand| RequirementSetting { student_column: column.clone(), comparison, demand };

    let mut items = state.input().map(|input| place_columns(&input)).unwrap_or_default();
    // No column has a blank header, so that can stand for a value.
    items.push(PickerItem::new(String::new(), "One value…", "the same for every place"));
    let title = format!("{start} which column of the places?");
    let next = move |state: &mut AppState, header: &String| {
        if !header.is_empty() {
            let added = add(state, with_demand(Demand::Column(header.clone())), back);
            state.status.show_any_error(added);
            return;
        }
        let with_demand = with_demand.clone();
        state.open_dialog(Prompt::new("Value", format!("At every place, {start}:"), move |state, text| {
            match text {
                "" => Err(Error::input("Type a value, such as 7.5 or English B2.")),
                _ => add(state, with_demand(Demand::Value(text.into())), back),
            }
        }));
    };
    state.open_dialog(Picker::new(title, items, next).on_cancel(back));
}

fn add(state: &mut AppState, requirement: RequirementSetting, back: Back) -> Result<()> {
    let mut requirements = in_force(state);
    let label = format!("Required that {}", requirement.label());
    requirements.push(requirement);
    set(state, label, &requirements)?;
    back(state);
    Ok(())
}
