//! The last line: the keys that are most useful now, and how many edits wait for a solve.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::guide;
use super::paint::{self, KEY_STYLE, RowWriter, style};
use crate::base::text::{count, suggestion_in};
use crate::edits::Edit;
use crate::jobs::Report;
use crate::report::{Link, Proposal, Tone};
use crate::settings::keys::{Action, Scope};
use crate::tui::state::{AppState, InputMode, KeyHint, Tab};
use crate::workspace::bears_on_reading;

const GAP: &str = "  ";

/// An action, and the footer's word for it.
type ActionHint = (Action, &'static str);

/// The help key and the count of edits always show. Of the other hints, any that does not fit is left out.
pub fn draw(state: &AppState, buffer: &mut Buffer, area: Rect) {
    let is_in_guide = state.guide.is_some();
    let reminder = solve_reminder(state).filter(|_| !is_in_guide);
    let help =
        (state.is_browsing() && !is_in_guide).then(|| KeyHint::new(state.keymap.label(Action::Help), "help"));
    let mut writer = RowWriter::at(buffer, paint::inset(area), 0);

    // The last thing on the line needs no gap after it.
    let reserved =
        reminder.as_ref().map_or(0, |text| text.len() + GAP.len()) + help.as_ref().map_or(0, hint_width);
    let mut room = (writer.room() + GAP.len()).saturating_sub(reserved);
    for hint in hints(state) {
        if hint_width(&hint) <= room {
            room -= hint_width(&hint);
            write_hint(&mut writer, &hint);
        }
    }
    if let Some(help) = &help {
        write_hint(&mut writer, help);
    }
    writer.rest_at_right(&reminder.unwrap_or_default(), style(Tone::Warning));
}

fn hint_width(hint: &KeyHint) -> usize {
    paint::width(&hint.key) + " ".len() + hint.meaning.len() + GAP.len()
}

fn write_hint(writer: &mut RowWriter, hint: &KeyHint) {
    writer.text(&hint.key, KEY_STYLE);
    writer.text(&format!(" {}", hint.meaning), style(Tone::Plain));
    writer.cell("", GAP.len(), style(Tone::Plain));
}

fn solve_reminder(state: &AppState) -> Option<String> {
    let open = state.open_work.as_ref().filter(|open| open.current.is_some() && open.is_stale())?;
    let edits = count(open.pending_edits().len().max(1), "edit");
    Some(format!("{edits}: press {}", state.keymap.label(Action::Solve)))
}

fn hints(state: &AppState) -> Vec<KeyHint> {
    if let Some((open, guide)) = state.open_guide()
        && state.is_browsing()
    {
        return guide::hints(state, open, guide);
    }
    match &state.mode {
        InputMode::Browse => browsing_hints(state)
            .into_iter()
            .map(|(action, meaning)| KeyHint::new(state.keymap.label(action), meaning))
            .collect(),
        InputMode::Filter(_) => vec![
            KeyHint::new("Enter", "keep"),
            KeyHint::new("Esc", "clear"),
            KeyHint::new("column:text", "looks in one column"),
        ],
        InputMode::Dialog(dialog) => dialog.hints(&state.keymap),
    }
}

fn browsing_hints(state: &AppState) -> Vec<ActionHint> {
    let mut hints = Vec::new();
    if state.result().is_some() {
        hints.extend(hints_for_selection(state));
        if state.panes.has_overlay() {
            hints.extend([(Action::Back, "back"), (Action::Down, "down"), (Action::Up, "up")]);
        } else {
            hints.extend(hints_for_tab(state));
        }
    }
    hints.push((Action::Quit, "quit"));
    // The first hint for a key is the one that applies.
    let is_first = |&(position, (action, _)): &(usize, &ActionHint)| {
        hints[..position].iter().all(|(earlier, _)| earlier != action)
    };
    hints.iter().enumerate().filter(is_first).map(|(_, &hint)| hint).collect()
}

fn hints_for_selection(state: &AppState) -> Vec<ActionHint> {
    const PIN: ActionHint = (Action::Pin, "pin");
    const FORBID: ActionHint = (Action::Forbid, "forbid");
    const COPY_LETTER: ActionHint = (Action::Copy, "copy for the student");

    let panes = &state.panes;
    match (panes.visible().selected_link(), panes.subject()) {
        _ if !panes.marked.is_empty() && !panes.has_overlay() => {
            let on_marked = [
                PIN,
                FORBID,
                (Action::Withdraw, "withdraw"),
                (Action::Answer, "answer"),
                (Action::Export, "export"),
            ];
            let applies = |&(action, _): &ActionHint| {
                !state.is_in_scope(Scope::Groups) || !matches!(action, Action::Forbid | Action::Answer)
            };
            on_marked
                .into_iter()
                .filter(applies)
                .chain([(Action::Back, "unmark"), (Action::Mark, "mark")])
                .collect()
        }
        (Link::Try(fix), _) if panes.visible_tab() == Some(Tab::CHECKS) => {
            vec![(Action::Follow, fix_hint(&fix)), (Action::Detail, "more")]
        }
        _ if panes.visible_tab() == Some(Tab::CHECKS) => {
            let message =
                panes.visible().as_table().and_then(|pane| Some(pane.table().cell(pane.selected_row()?, 1)));
            let following =
                if message.and_then(suggestion_in).is_some() { "take the suggestion" } else { "go there" };
            vec![(Action::Follow, following), (Action::Correct, "correct"), (Action::Detail, "more")]
        }
        (Link::Try(_), Link::Student(_)) => vec![(Action::Follow, "pin this"), COPY_LETTER],
        (Link::Try(_), _) => vec![(Action::Follow, if panes.has_overlay() { "try it" } else { "adopt" })],
        (_, Link::Student(_) | Link::Group { .. }) if state.is_in_scope(Scope::Groups) => {
            vec![(Action::Move, "move"), (Action::Lock, "lock"), (Action::Accept, "accept")]
        }
        (_, Link::Student(_)) if panes.visible().is_table() && state.is_in_scope(Scope::Projects) => {
            vec![PIN, FORBID, (Action::Join, "join"), (Action::Detail, "why")]
        }
        (_, Link::Student(_)) if panes.visible().is_table() => vec![PIN, FORBID, (Action::Detail, "why")],
        (_, Link::Student(_)) => vec![PIN, FORBID, COPY_LETTER],
        (_, Link::Place(_)) if state.is_in_scope(Scope::Projects) => {
            vec![
                (Action::Caps, "caps"),
                (Action::Withdraw, "close"),
                (Action::Run, "must run"),
                (Action::Follow, "students"),
            ]
        }
        (_, Link::Place(_)) => vec![(Action::Caps, "caps"), (Action::Follow, "students")],
        _ if panes.has_overlay() => Vec::new(),
        _ => vec![(Action::NextTab, "next tab")],
    }
}

fn fix_hint(fix: &Proposal) -> &'static str {
    let mut edits = fix.changes.iter().map(|(edit, _)| edit);
    let reads_again = edits.any(|edit| matches!(edit, Edit::Setting { name } if bears_on_reading(name)));
    if reads_again { "fix it and read again" } else { "fix it" }
}

fn hints_for_tab(state: &AppState) -> Vec<ActionHint> {
    let is_table = state.panes.visible().is_table();
    let has_places = !state.is_in_scope(Scope::Groups);
    let is_on_student = matches!(state.panes.subject(), Link::Student(_));

    let is_published = state.open_work.as_ref().is_some_and(|open| open.edits().published().is_some());
    let mut hints = vec![
        (Action::Palette, "find"),
        (Action::Weights, if has_places { "method" } else { "rules" }),
        (Action::Solve, "re-solve"),
    ];
    if is_table {
        hints.splice(
            0..0,
            [
                (Action::Filter, "filter"),
                (Action::Palette, "find"),
                (Action::Correct, "correct"),
                (Action::Export, "export"),
            ],
        );
    }
    if let Some(grouping) = state.result().as_ref().and_then(|result| result.grouping()).filter(|_| !is_table)
    {
        hints.insert(0, (Action::Suggest, "suggested rules"));
        if !grouping.is_optimal() {
            hints.push((Action::SearchOn, "keep searching"));
        }
    }
    if is_published {
        hints.splice(0..0, [(Action::Answer, "answers"), (Action::Write, "letters")]);
    }
    hints.push((Action::Export, "export"));
    if !is_published && !is_table {
        hints.push(if has_places { (Action::Publish, "publish") } else { (Action::Write, "letters") });
    }
    if has_places {
        hints.push((Action::Seats, "seats"));
    }
    hints.push((Action::Undo, "undo"));
    if is_table {
        hints.push((Action::Sort, "sort"));
        hints.extend([(Action::Mark, "mark"), (Action::Note, "note"), (Action::Add, "add")]);
    }
    if is_table && has_places && is_on_student {
        hints.extend([(Action::Try, "try better"), (Action::Withdraw, "withdraw"), (Action::Copy, "copy")]);
    }
    hints
}
