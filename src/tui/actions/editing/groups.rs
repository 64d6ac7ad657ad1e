//! Working on groups by hand: pin, move, lock and accept.

use std::sync::Arc;

use super::proposals;
use crate::base::index::StudentIndex;
use crate::base::text::{list, signed};
use crate::jobs::groups::{Grouping, HandMove};
use crate::report::{Link, Proposal};
use crate::settings::keys::Action;
use crate::tui::actions::solve;
use crate::tui::background::SolveMode;
use crate::tui::dialogs::{Confirmation, Picker, PickerItem};
use crate::tui::state::AppState;
use crate::workspace::JobResult;

/// Only the best of a large cohort's moves are listed, since nobody reads further.
const MOST_MOVES: usize = 2000;
/// How many of a group's members the list of groups names.
const MOST_NAMED_MEMBERS: usize = 6;

#[derive(Clone, Copy)]
struct StudentInRound {
    student: StudentIndex,
    round: u32,
}

/// Asks for what the cursor leaves open, which is the student of a group or the round of a student, and
/// then runs the action. `verb` begins the question.
fn with_student_in_round(
    state: &mut AppState,
    verb: &str,
    action: fn(&mut AppState, Arc<JobResult>, StudentInRound),
) {
    let Some(result) = state.result() else { return };
    let Some(grouping) = result.grouping() else { return };
    let (title, candidates): (String, Vec<StudentInRound>) = match state.panes.subject() {
        Link::Student(student) if grouping.group(0, student).is_some() => (
            format!("{verb} in which round?"),
            (0..grouping.rounds()).map(|round| StudentInRound { student, round }).collect(),
        ),
        Link::Group { round, group } => (
            format!("{verb} whom?"),
            grouping
                .members_of(round, group)
                .iter()
                .map(|&student| StudentInRound { student, round })
                .collect(),
        ),
        _ => {
            state.status.say("Put the cursor on a student or a group first.");
            return;
        }
    };
    if let [only] = candidates[..] {
        action(state, result, only);
        return;
    }

    let items = (1..).zip(candidates).map(|(number, who)| candidate_item(grouping, who).with_digit(number));
    let listed = Arc::clone(&result);
    let picker =
        Picker::new(title, items.collect(), move |state, &who| action(state, Arc::clone(&listed), who));
    // A student without a role, such as leader or locked, is the likeliest to be meant.
    state.open_dialog(picker.starting_at(|who| grouping.role(who.round, who.student).is_empty()));
}

fn candidate_item(grouping: &Grouping, who: StudentInRound) -> PickerItem<StudentInRound> {
    let group = grouping.group(who.round, who.student).unwrap_or_default();
    PickerItem::new(who, grouping.member_line(who.round, who.student), grouping.name_of(who.round, group))
}

pub fn pin(state: &mut AppState) {
    with_student_in_round(state, "Pin", pick_group_to_pin);
}

fn pick_group_to_pin(state: &mut AppState, result: Arc<JobResult>, who: StudentInRound) {
    let StudentInRound { student, round } = who;
    let (Some(grouping), Some(open)) = (result.grouping(), &state.open_work) else { return };
    let id = grouping.student_id(student);

    let mut items = Vec::new();
    if grouping.is_locked(open.edits(), round, student) {
        let unpin = Proposal::new(format!("Unpinned {id}"), vec![grouping.unlock(round, student)]);
        items.push(PickerItem::new(unpin, "Unpin", ""));
    }
    let has_digit_for_each = grouping.group_count() <= 9;
    for group in 0..grouping.group_count() {
        let number = group + 1;
        let pin = Proposal::new(
            format!("Pinned {id} to group {number}"),
            vec![grouping.lock(round, student, group)],
        );
        let members = grouping.members_of(round, group).iter().map(|&member| grouping.student_id(member));
        let item = PickerItem::new(pin, grouping.name_of(round, group), list(members, MOST_NAMED_MEMBERS));
        items.push(if has_digit_for_each { item.with_digit(number) } else { item });
    }

    state.open_dialog(Picker::new(format!("Pin {id} to"), items, |state, proposal| {
        proposals::apply_or_show_error(state, proposal);
    }));
}

pub fn move_student(state: &mut AppState) {
    with_student_in_round(state, "Move", pick_move);
}

fn pick_move(state: &mut AppState, result: Arc<JobResult>, who: StudentInRound) {
    let StudentInRound { student, round } = who;
    let Some(grouping) = result.grouping() else { return };
    let moves = grouping.hand_moves(round, student);
    if moves.is_empty() {
        state.status.say(why_no_move(grouping, who, &state.keymap.label(Action::Pin)));
        return;
    }

    let title = format!("Move {}", grouping.member_line(round, student));
    let items =
        moves.into_iter().take(MOST_MOVES).map(|hand_move| move_item(grouping, round, hand_move)).collect();
    let picker = Picker::new(title, items, move |state, hand_move| {
        if let Some(grouping) = result.grouping() {
            proposals::apply_and_solve(state, &grouping.make_move(round, student, hand_move));
        }
    });
    state.open_dialog(picker.with_intro("Best first. Those who move are locked in their new groups."));
}

fn why_no_move(grouping: &Grouping, who: StudentInRound, pin_key: &str) -> String {
    let id = grouping.student_id(who.student);
    let role = grouping.role(who.round, who.student);
    let name = if role.is_empty() { id.to_owned() } else { format!("{id} ({role})") };
    format!(
        "No move or swap of {name} keeps the hard rules. {pin_key} pins them, and lets the others make room."
    )
}

fn move_item(grouping: &Grouping, round: u32, hand_move: HandMove) -> PickerItem<HandMove> {
    let number = hand_move.group + 1;
    let label = match hand_move.partner {
        Some(partner) => format!("To group {number}, swap with {}", grouping.member_line(round, partner)),
        None => format!("To group {number}, which has room"),
    };
    let note = format!("penalty {}", signed(hand_move.delta));
    PickerItem::new(hand_move, label, note)
}

/// Locks or unlocks the whole group under the cursor, or else one student.
pub fn toggle_lock(state: &mut AppState) {
    let Some(result) = state.result() else { return };
    let Some(grouping) = result.grouping() else { return };
    if let Link::Group { round, group } = state.panes.subject() {
        let name = grouping.name_of(round, group).to_lowercase();
        toggle_locks(state, &result, &name, round, grouping.members_of(round, group));
    } else {
        with_student_in_round(state, "Lock", |state, result, who| {
            let id = result.request().input.students.ids.get(who.student);
            toggle_locks(state, &result, id, who.round, &[who.student]);
        });
    }
}

/// Locks them all, unless they all are locked. `name` is what the message calls them.
fn toggle_locks(state: &mut AppState, result: &JobResult, name: &str, round: u32, students: &[StudentIndex]) {
    let (Some(grouping), Some(open)) = (result.grouping(), &state.open_work) else { return };
    let is_locking = students.iter().any(|&student| !grouping.is_locked(open.edits(), round, student));
    let was_stale = open.is_stale();

    let changes = students.iter().map(|&student| match grouping.group(round, student) {
        Some(group) if is_locking => grouping.lock(round, student, group),
        _ => grouping.unlock(round, student),
    });
    let verb = if is_locking { "Locked" } else { "Unlocked" };
    let proposal = Proposal::new(format!("{verb} {name}"), changes.collect());
    if !proposals::apply_or_show_error(state, &proposal) || was_stale {
        return;
    }

    // A lock leaves the plan as it is, so a current result stays current. Only unlocking can allow a
    // better one.
    if let Some(open) = &mut state.open_work {
        open.adopt_assignments(is_locking && result.is_optimal());
    }
    solve::start_after(state, proposal.label, SolveMode::Restore);
}

pub fn accept_round(state: &mut AppState) {
    let (Some(result), Some(open)) = (state.result(), &state.open_work) else { return };
    let Some(grouping) = result.grouping() else { return };
    let proposal = grouping.accept_round(open.edits());
    let question = format!(
        "Accept these groups as {}? They join the history, and the next round starts. {} undoes it.",
        proposal.label.trim_start_matches("Accepted "),
        state.keymap.label(Action::Undo)
    );
    state.open_dialog(Confirmation::new(question, move |state| proposals::apply_and_solve(state, &proposal)));
}
