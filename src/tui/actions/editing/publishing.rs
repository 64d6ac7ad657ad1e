//! Publishing: marking the result as told to the students, and choosing what later changes may do to them.

use std::sync::Arc;

use super::proposals;
use crate::edits::{Assignments, Edit, EditValue};
use crate::report::Proposal;
use crate::settings::Method;
use crate::settings::Reply;
use crate::settings::keys::Action;
use crate::settings::weight;
use crate::tui::dialogs::{MenuItem, Picker, Prompt};
use crate::tui::state::AppState;

const FREEZE: &str = "solve.freeze";
const MOVE_COST: &str = "solve.move_cost";
const SILENCE: &str = "rounds.silence";

/// What may move a student who has been told their place.
#[derive(Clone, Copy)]
enum MovePolicy {
    Frozen,
    /// A move must gain more than this.
    Costs(f64),
}

/// Whether publishing makes this edit, or it follows from what was published.
pub fn is_part_of_publishing(edit: &Edit) -> bool {
    edit.is_of_later_round()
        || [Edit::Published, Edit::setting(FREEZE), Edit::setting(MOVE_COST), Edit::setting(SILENCE)]
            .contains(edit)
}

pub fn open_menu(state: &mut AppState) {
    let Some(open) = &state.open_work else { return };
    let Some(current) = &open.current else { return };
    let is_published = open.edits().published().is_some();

    let told = &current.assignments;
    if open.edits().answered_result().is_some() {
        let items = vec![
            publishing_item(
                "Publish this round",
                "whoever has moved can then answer again",
                told,
                |state, told| {
                    publish(state, told, MovePolicy::Frozen);
                },
            ),
            MenuItem::action("Take publishing back", "the answers are kept, but no longer count", take_back),
        ];
        let intro = format!(
            "This marks the result as told, in place of the one before. Write the letters to those whose result \
             has changed first, with {}: afterwards nothing counts as changed.",
            state.keymap.label(Action::Write)
        );
        return state.open_dialog(Picker::menu("Publish", items).with_intro(intro));
    }

    if open.settings.solve.method != Method::Optimal {
        let mut items = vec![publishing_item("Publish", "students can then answer", told, |state, told| {
            publish(state, told, MovePolicy::Costs(0.0))
        })];
        items.extend(is_published.then(|| MenuItem::action("Take publishing back", "", take_back)));
        let intro = "This marks the result as told to the students. Anything that would take a place from one of them asks first.";
        return state.open_dialog(Picker::menu("Publish", items).with_intro(intro));
    }
    let mut items = vec![
        publishing_item(
            "Freeze everyone placed",
            "only a pin or a cap can move them",
            told,
            |state, told| {
                publish(state, told, MovePolicy::Frozen);
            },
        ),
        publishing_item(
            "Give a move a cost…",
            "move someone if it gains more than that",
            told,
            ask_move_cost,
        ),
        publishing_item(
            "Moves are free",
            "the best result, with as few moves as it allows",
            told,
            |state, told| {
                publish(state, told, MovePolicy::Costs(0.0));
            },
        ),
    ];
    if is_published {
        items.push(MenuItem::action("Take publishing back", "", take_back));
    }

    let intro = format!(
        "This marks the result as told to the students{}. What may later changes do to them? {} \
         changes the answer later.",
        if is_published { ", in place of the one published before" } else { "" },
        state.keymap.label(Action::Weights)
    );
    state.open_dialog(Picker::menu("Publish", items).with_intro(intro));
}

/// What gets published is the result that was on screen when the menu opened.
fn publishing_item(
    label: &str,
    note: &str,
    told: &Arc<Assignments>,
    run: fn(&mut AppState, &Arc<Assignments>),
) -> MenuItem {
    let told = Arc::clone(told);
    MenuItem::action(label, note, move |state| run(state, &told))
}

fn ask_move_cost(state: &mut AppState, told: &Arc<Assignments>) {
    let told = Arc::clone(told);
    let intro = "How much must a move gain to be worth it? One step down a list is about 1.";
    let prompt = Prompt::new("The cost of a move", intro, move |state, text| {
        publish(state, &told, MovePolicy::Costs(weight(text)?));
        Ok(())
    });
    state.open_dialog(prompt.with_text("5"));
}

fn publish(state: &mut AppState, told: &Arc<Assignments>, policy: MovePolicy) {
    let (is_frozen, move_cost) = match policy {
        MovePolicy::Frozen => (true, 0.0),
        MovePolicy::Costs(cost) => (false, cost),
    };
    let mut changes = vec![
        (Edit::Published, Some(EditValue::Assignments(Arc::clone(told)))),
        Edit::setting(FREEZE).to(is_frozen.to_string()),
        Edit::setting(MOVE_COST).to(move_cost.to_string()),
    ];
    let mut label = "Published";
    if let Some(open) = state.open_work.as_ref().filter(|open| open.edits().published().is_some()) {
        let silence = open.settings.rounds.silence;
        changes.extend(open.edits().answers_after_publishing(told, silence));
        // Those who are told only now have had no time to answer.
        if silence == Reply::Declined {
            changes.push(Edit::setting(SILENCE).to(Reply::Accepted.name()));
            label = "Published. The silent have left, and new silence counts as accepted";
        }
    }
    proposals::apply_and_solve(state, &Proposal::new(label, changes));
}

fn take_back(state: &mut AppState) {
    proposals::apply_and_solve(state, &Proposal::new("Took publishing back", vec![(Edit::Published, None)]));
}
