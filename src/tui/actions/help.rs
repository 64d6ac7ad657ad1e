//! The page of keys, from the same table that dispatches them.

use crate::base::text::capitalised;
use crate::report::{Doc, Link};
use crate::settings::keys::{Action, BINDINGS, label};
use crate::tui::app::{App, Overlay, Pane};
use crate::tui::page::Page;

impl App {
    pub(super) fn help(&mut self) {
        if self.overlays.pop_if(|overlay| overlay.lasting).is_some() {
            return;
        }
        let mut doc = Doc::titled("Help: keys");
        let keys = |binding| self.keymap.keys(binding).into_iter().map(label).collect::<Vec<_>>().join(" ");
        let (tabs, others): (Vec<_>, Vec<_>) = BINDINGS
            .iter()
            .filter(|binding| self.applies(binding.scope))
            .partition(|binding| matches!(binding.action, Action::Tab(_)));
        let tabs = (tabs.into_iter().map(keys).collect::<Vec<_>>().join(" "), "Go to a tab".to_owned());
        doc.pairs(others.into_iter().map(|binding| (keys(binding), capitalised(binding.help))).chain([tabs]));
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
        self.overlays.push(Overlay { pane: Pane::Page(Page::new(doc)), subject: Link::None, lasting: true });
    }
}
