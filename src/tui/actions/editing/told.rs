//! Asking before a student loses the place that they were told.

use super::proposals;
use crate::base::text::{count, list};
use crate::edits::{Assignment, Assignments, Edit, Edits};
use crate::report::Proposal;
use crate::settings::Reply;
use crate::tui::dialogs::Confirmation;
use crate::tui::state::AppState;
use crate::workspace::JobResult;

const MOST_STUDENTS_NAMED: usize = 4;

/// The students who have what they were told, or better, `before` and no longer `after`. Those who have
/// declined in words have given it up themselves.
pub fn losses(result: &JobResult, edits: &Edits, before: &Assignments, after: &Assignments) -> Vec<String> {
    let students = &result.request().input.students;
    let loses = |&(id, told, reply): &(&str, &Assignment, Option<Reply>)| {
        let is_as_good = |given: &Assignment| {
            let is_same = given.place_id() == told.place_id() && (told.semester().is_none() || given == told);
            is_same || students.ids.find(id).is_some_and(|student| result.prefers(student, given, told))
        };
        reply != Some(Reply::Declined)
            && before.get(id).is_some_and(is_as_good)
            && !after.get(id).is_some_and(is_as_good)
    };
    edits.told_places().filter(loses).map(|(id, ..)| id.to_owned()).collect()
}

/// Such as "This takes the published place from 1 student: 1042 Ana Silva (Graz)."
pub fn describe_losses(result: &JobResult, edits: &Edits, ids: &[String]) -> String {
    let students = &result.request().input.students;
    let named = ids.iter().map(|id| {
        let who = students.ids.find(id).map_or_else(|| id.clone(), |student| students.id_and_name(student));
        let told = edits.published().and_then(|published| published.get(id));
        format!("{who} ({})", told.map(|told| result.describe_assignment(told)).unwrap_or_default())
    });
    format!(
        "This takes the published place from {}: {}.",
        count(ids.len(), "student"),
        list(named, MOST_STUDENTS_NAMED)
    )
}

/// Makes the edits, but asks first if they plainly take someone's place. What only a solve shows is asked then.
pub fn apply_after_asking(state: &mut AppState, proposal: Proposal) {
    let Some((ids, question)) = question_about(state, &proposal) else {
        proposals::apply_or_show_error(state, &proposal);
        return;
    };
    state.open_dialog(Confirmation::new(question, move |state| {
        state.next_result.agreed_losses.extend(ids.iter().cloned());
        proposals::apply_or_show_error(state, &proposal);
    }));
}

fn question_about(state: &AppState, proposal: &Proposal) -> Option<(Vec<String>, String)> {
    let open = state.open_work.as_ref().filter(|open| open.edits().published().is_some())?;
    let current = open.current.as_ref()?;
    let ids = losses(
        &current.result,
        open.edits(),
        &current.assignments,
        &as_edited(&current.assignments, proposal),
    );
    let question = format!("{} Go on?", describe_losses(&current.result, open.edits(), &ids));
    (!ids.is_empty()).then_some((ids, question))
}

/// The assignments with what the edits themselves do to them.
fn as_edited(assignments: &Assignments, proposal: &Proposal) -> Assignments {
    let mut edited = assignments.clone();
    for (edit, value) in &proposal.changes {
        let Some(value) = value else { continue };
        let place_of = |student: &str| assignments.get(student).and_then(Assignment::place_id);
        match edit {
            Edit::Withdraw { student } => _ = edited.remove(student),
            Edit::Forbid { student, place } if place_of(student) == Some(place) => _ = edited.remove(student),
            Edit::Close { place } => edited.retain(|_, assignment| assignment.place_id() != Some(place)),
            Edit::Pin { student, .. }
                if !value.text().is_empty() && place_of(student) != Some(value.text()) =>
            {
                edited.insert(student.clone(), Assignment::at(Some(value.text())));
            }
            _ => {}
        }
    }
    edited
}
