//! Going between tabs, following links, and going back.

use ratatui::layout::Position;

use super::detail;
use crate::base::index::StudentIndex;
use crate::jobs::ResultTable;
use crate::report::Link;
use crate::settings::keys::Action;
use crate::tui::actions::correcting::corrections;
use crate::tui::actions::editing::proposals;
use crate::tui::actions::files::start_screen;
use crate::tui::background::TaskKind;
use crate::tui::state::{AppState, Tab};
use crate::tui::widgets::MemberFilter;
use crate::workspace::JobResult;

pub fn go_to_tab(state: &mut AppState, tab: Tab) {
    state.panes.go_to(tab);
    state.status.clear_long_message();

    // A comparison that was cancelled starts again when its tab is asked for.
    if tab == Tab::COMPARE && state.panes.is_comparison_blank() && !state.tasks.is_busy(TaskKind::Answer) {
        state.panes.is_comparison_started = false;
    }
}

/// A click only ever selects, so that a stray one changes nothing.
pub fn click(state: &mut AppState, position: Position) {
    match state.panes.tab_areas.iter().find(|(area, _)| area.contains(position)) {
        Some(&(_, tab)) => go_to_tab(state, tab),
        None => state.panes.visible_mut().click(position),
    }
}

pub fn toggle_mouse(state: &mut AppState) {
    state.is_mouse_on = !state.is_mouse_on;
    state.status.say(if state.is_mouse_on {
        "The mouse selects rows and scrolls."
    } else {
        "The mouse selects text. The setting app.mouse = false keeps it so."
    });
}

/// A link leads to its row. From that row, it leads on: from a student to their place or group, and from a
/// place or group to its students.
pub fn follow_link(state: &mut AppState) {
    let Some(result) = state.result() else { return };
    if let Some(correction) = corrections::suggestion(state) {
        return proposals::apply_and_solve(state, &correction);
    }
    let places_tab = Tab::of_table(&result, ResultTable::PlacesOrGroups);
    match state.panes.visible().selected_link() {
        Link::None => detail::toggle_full_screen(state),
        Link::Try(proposal) => {
            state.panes.close_overlays_except_details();
            proposals::apply_and_solve(state, &proposal);
        }
        Link::Student(student) => follow_student(state, &result, student),
        link if state.panes.visible_tab() == Some(places_tab) => show_members(state, &result, &link),
        link => go_to_row(state, places_tab, &link),
    }
}

fn follow_student(state: &mut AppState, result: &JobResult, student: StudentIndex) {
    let students_tab = Tab::of_table(result, ResultTable::Students);
    let places_tab = Tab::of_table(result, ResultTable::PlacesOrGroups);
    let from = state.panes.visible_tab();
    match result {
        JobResult::Placed(placement) if from == Some(students_tab) => match placement.place_of(student) {
            Some(place) => go_to_row(state, places_tab, &Link::Place(place)),
            None => detail::toggle_full_screen(state),
        },
        JobResult::Placed(_) if from == Some(Tab::SHORTCOMINGS) => detail::toggle_full_screen(state),
        JobResult::Grouped(grouping) if from == Some(students_tab) => {
            if let Some(group) = grouping.group(0, student) {
                go_to_row(state, places_tab, &Link::Group { round: 0, group });
            }
        }
        _ => go_to_row(state, students_tab, &Link::Student(student)),
    }
}

pub fn go_to_row(state: &mut AppState, tab: Tab, link: &Link) {
    if let Some(table) = state.panes.follow_to(tab) {
        table.select_link(link);
    }
}

fn show_members(state: &mut AppState, result: &JobResult, place_or_group: &Link) {
    if let Some(table) = state.panes.follow_to(Tab::of_table(result, ResultTable::Students)) {
        table.show_only(members_of(result, place_or_group));
    }
}

/// The students of a place or group, if the result has it.
pub fn members_of(result: &JobResult, link: &Link) -> Option<MemberFilter> {
    match (result, link) {
        (JobResult::Placed(placement), &Link::Place(place)) => Some(MemberFilter {
            link: link.clone(),
            name: placement.place_name(place).into(),
            students: placement.students_at(place),
        }),
        (JobResult::Grouped(grouping), &Link::Group { round, group })
            if round < grouping.rounds() && group < grouping.group_count() =>
        {
            Some(MemberFilter {
                link: link.clone(),
                name: grouping.name_of(round, group),
                students: grouping.members_of(round, group).to_vec(),
            })
        }
        _ => None,
    }
}

/// Cancels what the user is waiting for, or else undoes one step of browsing.
pub fn go_back(state: &mut AppState) {
    if state.tasks.cancel(TaskKind::Answer) {
        state.status.say("Cancelled.");
        return;
    }
    if state.tasks.cancel(TaskKind::Solve) {
        state.next_result.abandon();
        state.status.say(format!("Cancelled. {} solves again.", state.keymap.label(Action::Solve)));
        return;
    }

    state.status.notice = None;
    if state.result().is_none() && !state.panes.has_overlay() && state.has_start_screen() {
        start_screen::show(state);
    } else {
        state.panes.go_back();
    }
}
