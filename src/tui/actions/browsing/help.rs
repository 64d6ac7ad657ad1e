//! The page of keys. It is made from the same table that dispatches them.

use crate::base::text::capitalised;
use crate::report::Doc;
use crate::settings::keys::{self, Action, BINDINGS};
use crate::tui::state::{AppState, OverlayKind};

pub fn toggle(state: &mut AppState) {
    if state.panes.top_overlay() == Some(&OverlayKind::Help) {
        state.panes.close_top_overlay();
    } else {
        let doc = help_doc(state);
        state.panes.push_overlay(OverlayKind::Help, doc);
    }
}

fn help_doc(state: &AppState) -> Doc {
    let mut doc = Doc::titled("Help: keys");
    doc.pairs(keys_and_meanings(state));
    doc.heading("Marks beside a student");
    doc.pairs([
        ("*", "Has an edit that is not solved yet"),
        ("=", "Is elsewhere in some equally good matching"),
    ]);
    doc.heading("Your work");
    doc.text(
        "Every edit is saved at once, and comes back when you open the same files. The files \
         themselves are never changed.",
    );
    doc
}

/// The keys of the tabs share the last line.
fn keys_and_meanings(state: &AppState) -> Vec<(String, String)> {
    let mut lines = Vec::new();
    let mut tab_keys = Vec::new();
    for binding in BINDINGS.iter().filter(|binding| state.is_in_scope(binding.scope)) {
        let labels: Vec<String> = state.keymap.keys(binding).into_iter().map(keys::label).collect();
        match binding.action {
            Action::Tab(_) => tab_keys.push(labels.join(" ")),
            _ => lines.push((labels.join(" "), capitalised(binding.help))),
        }
    }
    lines.push((tab_keys.join(" "), "Go to a tab".into()));
    lines
}
