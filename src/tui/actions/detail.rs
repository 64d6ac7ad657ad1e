//! The detail of what the cursor is on: shown beside the table or on its own, and copied.

use crate::base::text::printable;
use crate::report::{Doc, Link, Tone};
use crate::settings::keys::Action;
use crate::tui::app::{App, Overlay, Pane};
use crate::tui::lanes::Lane;
use crate::tui::page::Page;

impl App {
    pub(super) fn toggle_detail(&mut self) {
        if matches!(self.pane(), Pane::Page(_)) {
            self.overlays.pop_if(|overlay| overlay.subject != Link::None);
            return;
        }
        self.prepare_detail();
        let Some(doc) = self.detail_doc().cloned() else { return };
        let subject = if self.has_own_detail() { Link::None } else { self.link() };
        self.overlays.push(Overlay { pane: Pane::Page(Page::new(doc)), subject, lasting: false });
    }

    fn has_own_detail(&self) -> bool {
        matches!(self.pane(), Pane::List(list) if !list.table.view.details.is_empty())
    }

    pub fn detail_doc(&self) -> Option<&Doc> {
        let Pane::List(list) = self.pane() else { return None };
        list.table.view.details.get(list.row()? as usize).or(self
            .detail
            .as_ref()
            .map(|detail| &detail.1)
            .filter(|_| !self.has_own_detail()))
    }

    /// What can be said at once is shown at once; prices follow.
    pub fn prepare_detail(&mut self) {
        let (Some(outcome), link) = (self.outcome(), self.subject()) else { return };
        let is_wanted = match self.pane() {
            Pane::List(_) => !self.has_own_detail(),
            Pane::Page(_) => self.overlays.last().is_some_and(|overlay| overlay.subject != Link::None),
        };
        if !is_wanted || self.detail.as_ref().is_some_and(|detail| detail.0 == link) {
            return;
        }
        self.lanes.cancel(Lane::Detail);
        self.set_detail(&link, outcome.detail(&link, None).unwrap_or_default());
        if let (Link::Student(student), Some(placement)) = (&link, outcome.placement())
            && placement.rank_of(*student) != Some(1)
        {
            let asked = link.clone();
            self.background(
                Lane::Detail,
                "",
                move |control| outcome.detail(&asked, Some(control)),
                move |app, doc| {
                    if app.detail.as_ref().is_some_and(|detail| detail.0 == link) {
                        app.set_detail(&link, doc);
                    }
                },
            );
        }
    }

    fn set_detail(&mut self, link: &Link, doc: Doc) {
        let mut whole = Doc::titled(&doc.title);
        if let (Some(desk), &Link::Student(student)) = (&self.desk, link)
            && let Some(shown) = &desk.shown
        {
            let input = &shown.outcome.request().input;
            for edit in desk
                .pending()
                .iter()
                .filter(|edit| edit.student().and_then(|id| input.students.ids.find(id)) == Some(student))
            {
                let text = desk
                    .work
                    .edits
                    .get(edit)
                    .map_or("an edit is lifted".into(), |value| edit.describe(value, Some(input)));
                whole.line(format!("Not solved yet: {text}."), Tone::Strong, 0, Link::None);
            }
            if shown.ties.as_ref().is_some_and(|ties| ties.get(student) == Some(&true)) {
                whole.aside("= An equally good matching has them elsewhere.");
            }
        }
        whole.append(doc);
        for overlay in
            self.overlays.iter_mut().filter(|overlay| overlay.subject == *link && *link != Link::None)
        {
            if let Pane::Page(page) = &mut overlay.pane {
                page.show(whole.clone());
            }
        }
        self.detail = Some((link.clone(), whole));
    }

    pub(super) fn copy(&mut self) {
        if let (Link::Student(student), Some(outcome)) =
            (self.subject(), self.outcome().filter(|outcome| outcome.placement().is_some()))
        {
            if self.is_stale() {
                return self.say(format!(
                    "The result is stale, so its explanation may be wrong. Press {} first.",
                    self.keymap.label(Action::Solve)
                ));
            }
            let letter = move |control: &_| outcome.needs_places("An explanation")?.letter(student, control);
            return self.background(Lane::Answer, "Explaining", letter, |app, letter| {
                app.clipboard = Some(letter);
                app.say("Copied an explanation for the student. It names nobody else.");
            });
        }
        let (text, what) = match self.pane() {
            Pane::Page(page) => (page.doc.plain(100), "page"),
            Pane::List(list) => {
                let Some(row) = list.row() else { return };
                let cells = list
                    .table
                    .view
                    .sheet
                    .rows
                    .row(row as usize)
                    .map(|cell| crate::input::formats::as_text(&printable(cell)));
                (cells.collect::<Vec<_>>().join("\t"), "row")
            }
        };
        self.clipboard = Some(text);
        self.say(format!("Copied the {what}."));
    }
}
