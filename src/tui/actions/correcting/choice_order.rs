//! Moving one of a student's choices to another position in their list.

use std::cmp::Ordering;
use std::sync::Arc;

use super::corrections::input_and_edits;
use crate::base::index::StudentIndex;
use crate::base::text::ordinal;
use crate::input::Input;
use crate::report::{Link, Proposal};
use crate::settings::keys::Action;
use crate::tui::actions::editing::proposals;
use crate::tui::actions::solve;
use crate::tui::dialogs::{Picker, PickerItem};
use crate::tui::state::AppState;
use crate::workspace::{choice_text, moving_choice};

/// The list must be the one that the cells give now, so corrections are solved first.
pub fn pick_choice(state: &mut AppState) {
    if state.open_work.as_ref().is_some_and(|open| open.needs_reading()) {
        solve::when_current(state, list_choices);
    } else {
        list_choices(state);
    }
}

fn list_choices(state: &mut AppState) {
    let (Link::Student(student), Some((input, _))) = (state.panes.subject(), input_and_edits(state)) else {
        return state.status.say("Put the cursor on a student first.");
    };
    let names = choice_names(&input, student);
    if names.len() < 2 {
        let key = state.keymap.label(Action::Correct);
        return state
            .status
            .say(format!("There is no order to change. {key} corrects the cells of their choices."));
    }
    let title = format!("Which choice of {} moves?", input.students.id_and_name(student));
    let picker = Picker::new(title, numbered(names), move |state, &from| {
        pick_position(state, Arc::clone(&input), student, from)
    });
    state.open_dialog(picker.without_search());
}

fn pick_position(state: &mut AppState, input: Arc<Input>, student: StudentIndex, from: usize) {
    let names = choice_names(&input, student);
    let name = names[from].clone();
    let position_text = |(position, other): (usize, &String)| {
        let beside = match position.cmp(&from) {
            Ordering::Less => format!("before {other}"),
            Ordering::Equal => "as now".into(),
            Ordering::Greater => format!("after {other}"),
        };
        format!("{} choice, {beside}", ordinal(position as u64 + 1))
    };
    let items = numbered(names.iter().enumerate().map(position_text).collect());
    let picker = Picker::new(format!("Make {name} their"), items, move |state, &to| {
        let Some(open) = &state.open_work else { return };
        let Some(changes) = moving_choice(&input, student, from, to, open.edits()) else {
            let key = state.keymap.label(Action::Correct);
            return state
                .status
                .say(format!("In this layout the order cannot be changed so. {key} corrects the cells."));
        };
        let label = format!(
            "Made {name} the {} choice of {}",
            ordinal(to as u64 + 1),
            input.students.ids.get(student)
        );
        proposals::apply_and_read_again(state, &Proposal::new(label, changes));
    });
    state.open_dialog(picker.without_search().starting_at(|&position| position == from));
}

fn choice_names(input: &Input, student: StudentIndex) -> Vec<String> {
    let Some(places) = input.places() else { return Vec::new() };
    let name = |choice| {
        let text = choice_text(places, choice);
        places.ids.find(&text).map_or(text, |place| places.names[place].clone())
    };
    places.choices.lists[student].iter().map(name).collect()
}

fn numbered(labels: Vec<String>) -> Vec<PickerItem<usize>> {
    (1..)
        .zip(labels.into_iter().enumerate())
        .map(|(digit, (position, label))| PickerItem::new(position, label, "").with_digit(digit))
        .collect()
}
