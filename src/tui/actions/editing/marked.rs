//! Pins, forbids and withdrawals of all the marked rows, each as one step to undo.

use std::mem::discriminant;

use super::places::EditedStudent;
use super::told;
use crate::base::error::Subject;
use crate::base::index::{PlaceIndex, StudentIndex, TypedIndex};
use crate::base::text::count;
use crate::edits::{Change, Edit};
use crate::jobs::placement::Placement;
use crate::report::Proposal;
use crate::tui::dialogs::{Picker, PickerItem};
use crate::tui::state::AppState;
use crate::workspace::JobResult;

/// The marked rows, if a table of their kind is in view.
pub fn in_view(state: &AppState) -> Vec<Subject> {
    if are_in_view(state) { state.panes.marked.iter().copied().collect() } else { Vec::new() }
}

/// A filter may hide every row of the table, so the kind is told from its first.
pub fn are_in_view(state: &AppState) -> bool {
    let table =
        state.panes.visible().as_table().map(|pane| pane.table()).filter(|table| !table.has_own_details());
    let kind = table.and_then(|table| table.first_link()?.subject());
    kind.zip(state.panes.marked.first())
        .is_some_and(|(kind, marked)| discriminant(&kind) == discriminant(marked))
}

pub fn students(state: &AppState) -> Vec<StudentIndex> {
    let student = |subject| if let Subject::Student(student) = subject { Some(student) } else { None };
    in_view(state).into_iter().filter_map(student).collect()
}

pub fn has_students(state: &AppState) -> bool {
    are_in_view(state) && matches!(state.panes.marked.first(), Some(Subject::Student(_)))
}

/// The marks have served, and must not catch the next action unawares.
pub fn apply(state: &mut AppState, label: String, changes: Vec<Change>) {
    state.panes.marked.clear();
    told::apply_after_asking(state, Proposal::new(label, changes));
}

pub fn pin(state: &mut AppState) {
    let (Some(result), students) = (state.result(), students(state)) else { return };
    let who = count(students.len(), "student");
    let title = format!("Pin {who} to");
    match &*result {
        JobResult::Grouped(grouping) => {
            let groups = (0..grouping.group_count())
                .map(|group| PickerItem::new(Some(group), grouping.name_of(0, group), ""));
            let items = groups.chain([PickerItem::new(None, "Unpin", "")]).collect();
            state.open_dialog(Picker::new(title, items, move |state, &group| {
                let Some(grouping) = result.grouping() else { return };
                let change = |&student| {
                    group
                        .map_or_else(|| grouping.unlock(0, student), |group| grouping.lock(0, student, group))
                };
                let label = group.map_or_else(
                    || format!("Unpinned {who}"),
                    |group| format!("Pinned {who} to group {}", group + 1),
                );
                apply(state, label, students.iter().map(change).collect());
            }));
        }
        JobResult::Placed(placement) => {
            let mut items = vec![
                PickerItem::new(Pinning::WhereTheyAre, "Where they are now", ""),
                PickerItem::new(Pinning::Nowhere, "Unpin", ""),
            ];
            items.extend(place_items(placement, &students, Pinning::To));
            state.open_dialog(Picker::new(title, items, move |state, &pinning| {
                pin_to_place(state, &result, &students, pinning)
            }));
        }
    }
}

#[derive(Clone, Copy)]
enum Pinning {
    To(PlaceIndex),
    WhereTheyAre,
    Nowhere,
}

fn pin_to_place(state: &mut AppState, result: &JobResult, students: &[StudentIndex], pinning: Pinning) {
    let (Some(placement), Some(open)) = (result.placement(), &state.open_work) else { return };
    let mut changes = Vec::new();
    let mut pinned = 0;
    for &student in students {
        let place = match pinning {
            Pinning::To(place) => Some(place),
            Pinning::WhereTheyAre => placement.place_of(student),
            Pinning::Nowhere => {
                changes.extend(EditedStudent { placement, edits: open.edits(), student }.unpinning());
                None
            }
        };
        pinned += usize::from(place.is_some());
        changes.extend(place.into_iter().flat_map(|place| placement.pin_proposal(student, place).changes));
    }
    let label = match pinning {
        Pinning::To(place) => {
            let closed = students.iter().filter(|&&student| placement.is_closed_to(student, place)).count();
            let warning = if closed > 0 {
                format!(", although it is closed to {closed} of them")
            } else {
                String::new()
            };
            format!("Pinned {} to {}{warning}", count(pinned, "student"), placement.place_name(place))
        }
        Pinning::WhereTheyAre => format!("Pinned {} where they are", count(pinned, "student")),
        Pinning::Nowhere => format!("Unpinned {}", count(students.len(), "student")),
    };
    apply(state, label, changes);
}

/// A place that is forbidden to them all is allowed again.
pub fn forbid(state: &mut AppState) {
    let (Some(result), students) = (state.result(), students(state)) else { return };
    let Some(placement) = result.placement() else { return };
    let who = count(students.len(), "student");
    let items = place_items(placement, &students, |place| place);
    state.open_dialog(Picker::new(
        format!("Forbid for {who}, or allow again"),
        items,
        move |state, &place| {
            let (Some(placement), Some(open)) = (result.placement(), &state.open_work) else { return };
            let edited =
                students.iter().map(|&student| EditedStudent { placement, edits: open.edits(), student });
            let are_all_forbidden = edited.clone().all(|one| one.is_forbidden(place));
            let changing = edited.filter(|one| one.is_forbidden(place) == are_all_forbidden);
            let changes = changing.flat_map(|one| one.forbid_proposal(place).changes).collect();
            let name = placement.place_name(place);
            let label = if are_all_forbidden {
                format!("Allowed {name} for {who} again")
            } else {
                format!("Forbade {name} for {who}")
            };
            apply(state, label, changes);
        },
    ));
}

/// Every place, those that most of these students chose first.
fn place_items<T>(
    placement: &Placement,
    students: &[StudentIndex],
    value_of: impl Fn(PlaceIndex) -> T,
) -> Vec<PickerItem<T>> {
    let places = placement.places();
    let mut chosen_by: Vec<(usize, PlaceIndex)> = places.ids.indices().map(|place| (0, place)).collect();
    for choice in students
        .iter()
        .flat_map(|&student| placement.choices(student))
        .filter(|choice| places.is_known(choice.place))
    {
        chosen_by[choice.place.get()].0 += 1;
    }
    chosen_by.sort_by_key(|&(students, _)| std::cmp::Reverse(students));
    let item = |(students, place)| {
        let id = Some(placement.place_id(place)).filter(|&id| id != placement.place_name(place));
        let note =
            format!("{}chosen by {students} of them", id.map(|id| format!("{id}  ")).unwrap_or_default());
        PickerItem::new(value_of(place), placement.place_name(place), note)
    };
    chosen_by.into_iter().map(item).collect()
}

/// Withdraws the students or closes the places. If all are so already, it takes that back.
pub fn toggle_withdrawal(state: &mut AppState) {
    let (Some(result), Some(open)) = (state.result(), &state.open_work) else { return };
    let input = &result.request().input;
    let edit = |subject| match subject {
        Subject::Student(student) => Some(Edit::Withdraw { student: input.students.ids.get(student).into() }),
        Subject::Place(place) => Some(Edit::Close { place: input.places()?.ids.get(place).into() }),
    };
    let edits: Vec<Edit> = in_view(state).into_iter().filter_map(edit).collect();
    let are_all_set = edits.iter().all(|edit| open.edits().get(edit).is_some());
    let (verbs, noun) = if has_students(state) {
        (["Withdrew", "Restored"], "student")
    } else {
        (["Closed", "Reopened"], "place")
    };
    let label = format!("{} {}", verbs[usize::from(are_all_set)], count(edits.len(), noun));
    apply(
        state,
        label,
        edits.into_iter().map(|edit| if are_all_set { (edit, None) } else { edit.to("") }).collect(),
    );
}
