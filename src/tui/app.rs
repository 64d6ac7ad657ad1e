//! The app's state, and where each message goes.

use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::time::Duration;

use super::desk::Desk;
use super::dialog::{self, Mode};
use super::lanes::{Lane, Lanes, Message};
use super::list::{List, Table};
use super::page::Page;
use super::terminal::Event;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::report::{Doc, Link, Tone};
use crate::settings::Settings;
use crate::settings::keys::{Action, Keymap};
use crate::workspace::store::Store;
use crate::workspace::{JobResult, Source};

pub const COMPARE_TAB: usize = 5;
/// Keys typed while the first result is on its way wait for it, but a held key must not pile up.
const MOST_TYPED_AHEAD: usize = 200;

type Deferred = Box<dyn FnOnce(&mut App)>;

pub enum Pane {
    List(List),
    Page(Page),
}

/// A pane over the tabs. Esc closes it.
pub struct Overlay {
    pub pane: Pane,
    /// The student or place that it is the detail of.
    pub subject: Link,
    /// Whether it says nothing about the result, and so outlives a re-solve.
    pub lasting: bool,
}

pub struct App {
    /// The command line's part in whatever is opened.
    pub source: Source,
    pub desk: Option<Desk>,
    pub tabs: [Pane; 6],
    pub tab: usize,
    /// The tabs that were followed from.
    pub trail: Vec<usize>,
    pub overlays: Vec<Overlay>,
    pub mode: Mode,
    pub detail: Option<(Link, Doc)>,
    /// Whether the Compare tab is filled, or being filled, for the result on screen.
    pub compared: bool,
    pub keymap: Keymap,
    pub lanes: Lanes,
    pub message: Option<(String, Tone)>,
    /// Stays until Esc: what happened to the saved work.
    pub notice: Option<String>,
    /// How the news of the coming result begins.
    pub lead: Option<String>,
    pub after_solve: Option<Deferred>,
    pub reloading: bool,
    pub edited_while_solving: bool,
    typed_ahead: Vec<String>,
    /// The rows that a page key moves: kept by drawing.
    pub page_rows: usize,
    pub last_export: Option<String>,
    pub clipboard: Option<String>,
    pub timings: Option<Vec<(&'static str, Duration)>>,
    pub quitting: bool,
    pub fatal: Option<Error>,
}

fn empty_tabs() -> [Pane; 6] {
    std::array::from_fn(|tab| {
        if tab == 0 || tab == COMPARE_TAB {
            Pane::Page(Page::new(Doc::default()))
        } else {
            Pane::List(List::default())
        }
    })
}

impl App {
    pub fn new(source: Source, settings: &Settings, sender: Sender<Message>) -> Self {
        Self {
            source,
            desk: None,
            tabs: empty_tabs(),
            tab: 0,
            trail: Vec::new(),
            overlays: Vec::new(),
            mode: Mode::Browse,
            detail: None,
            compared: false,
            keymap: Keymap(settings.keys.clone()),
            lanes: Lanes::new(sender),
            message: None,
            notice: None,
            lead: None,
            after_solve: None,
            reloading: false,
            edited_while_solving: false,
            typed_ahead: Vec::new(),
            page_rows: 10,
            last_export: None,
            clipboard: None,
            timings: None,
            quitting: false,
            fatal: None,
        }
    }

    pub fn outcome(&self) -> Option<Arc<JobResult>> {
        self.desk.as_ref()?.outcome().cloned()
    }

    pub fn is_stale(&self) -> bool {
        self.desk.as_ref().is_some_and(Desk::is_stale)
    }

    pub fn pane(&self) -> &Pane {
        self.overlays.last().map_or(&self.tabs[self.tab], |overlay| &overlay.pane)
    }

    pub fn pane_mut(&mut self) -> &mut Pane {
        self.overlays.last_mut().map_or(&mut self.tabs[self.tab], |overlay| &mut overlay.pane)
    }

    /// What the cursor is on.
    pub fn link(&self) -> Link {
        match self.pane() {
            Pane::List(list) => list.link(),
            Pane::Page(page) => page.link(),
        }
    }

    /// What keys such as pin apply to.
    pub fn subject(&self) -> Link {
        self.overlays
            .last()
            .map(|overlay| overlay.subject.clone())
            .filter(|subject| *subject != Link::None)
            .unwrap_or_else(|| self.link())
    }

    pub fn say(&mut self, message: impl Into<String>) {
        self.message = Some((message.into(), Tone::Plain));
    }

    pub fn fail(&mut self, error: Error) {
        self.message = Some((error.to_string(), Tone::Warning));
    }

    pub fn time(&mut self, name: &'static str, time: Duration) {
        if let Some(timings) = &mut self.timings {
            timings.push((name, time));
        }
    }

    pub fn background<T: Send + 'static>(
        &mut self,
        lane: Lane,
        label: &'static str,
        work: impl FnOnce(&Control) -> Result<T> + Send + 'static,
        then: impl FnOnce(&mut App, T) + Send + 'static,
    ) {
        self.lanes.start(
            lane,
            label,
            Box::new(|control| match work(control) {
                Ok(value) => Box::new(|app| then(app, value)),
                Err(error) => Box::new(|app| app.fail(error)),
            }),
        );
    }

    pub fn handle(&mut self, message: Message) {
        match message {
            Message::Terminal(Event::Key(key)) => self.key(key),
            Message::Terminal(Event::Paste(text)) => self.paste(&text),
            Message::Terminal(Event::Redraw) => {}
            Message::Terminal(Event::Quit) => {
                self.quitting = true;
                self.after_solve = None;
            }
            Message::Progress(lane, progress) => self.lanes.progressed(lane, progress),
            Message::Done(lane, finish) => {
                if self.lanes.finished(lane) {
                    finish(self);
                }
                if !self.lanes.is_busy(Lane::Solve) {
                    // Keys that were meant for a result must not answer a question instead.
                    let typed = std::mem::take(&mut self.typed_ahead);
                    if self.outcome().is_some() {
                        typed.into_iter().for_each(|key| self.key(key));
                    }
                }
            }
        }
    }

    fn key(&mut self, key: String) {
        if self.quitting {
            return;
        }
        let action = self.keymap.binding(&key).map(|binding| binding.action);
        let is_opening =
            self.outcome().is_none() && self.lanes.is_busy(Lane::Solve) && matches!(self.mode, Mode::Browse);
        if is_opening && !(matches!(action, Some(Action::Quit | Action::Back)) && self.typed_ahead.is_empty())
        {
            self.typed_ahead.push(key);
            return self.typed_ahead.truncate(MOST_TYPED_AHEAD);
        }
        match std::mem::take(&mut self.mode) {
            Mode::Browse => {
                if let Some(action) = action {
                    self.act(action);
                }
            }
            Mode::Filter(input) => self.filter_key(input, &key),
            Mode::Pick(picker) => picker.key(self, &key),
            Mode::Ask(prompt) => prompt.key(self, &key),
            Mode::Form(form) => form.key(self, &key),
            Mode::Confirm(question, run) => match key.as_str() {
                "y" | "Y" => run(self),
                "n" | "N" | "esc" | "q" => {}
                _ => self.mode = Mode::Confirm(question, run),
            },
        }
        if self.desk.is_none()
            && !self.quitting
            && matches!(self.mode, Mode::Browse)
            && !self.lanes.is_busy(Lane::Solve)
        {
            self.home();
        }
    }

    /// Pasted text only ever goes into a line of text.
    fn paste(&mut self, text: &str) {
        match &mut self.mode {
            Mode::Filter(input) => {
                dialog::paste(input, text);
                let filter = input.value().to_owned();
                self.set_filter(&filter);
            }
            Mode::Ask(prompt) => dialog::paste(&mut prompt.input, text),
            Mode::Pick(picker) => {
                if let Some(query) = &mut picker.query {
                    dialog::paste(query, text);
                }
                picker.search();
            }
            Mode::Form(form) => {
                if let Some(input) = &mut form.editing {
                    dialog::paste(input, text);
                }
            }
            Mode::Browse | Mode::Confirm(..) => self.say(format!(
                "Pasted text is not run as keys. Press {} first to search for it.",
                self.keymap.label(Action::Filter)
            )),
        }
    }

    /// Before every frame.
    pub fn prepare(&mut self) {
        // A failed save is tried again by `watch`, so that it cannot slow every key.
        if let Some(desk) = &mut self.desk
            && desk.save_failure.is_none()
        {
            desk.save();
        }
        self.prepare_detail();
        if self.tab == COMPARE_TAB
            && !self.compared
            && self.overlays.is_empty()
            && !self.lanes.is_busy(Lane::Solve)
        {
            self.compare();
        }
    }

    /// Looks at the lock and the files, and tries a failed save again. Returns whether a banner changed.
    pub fn watch(&mut self) -> bool {
        let Some(desk) = &mut self.desk else { return false };
        let banners = |desk: &Desk| (desk.holder.clone(), desk.files_changed, desk.save_failure.clone());
        let before = banners(desk);
        desk.holder = desk.store.as_ref().and_then(Store::holder);
        desk.files_changed = desk.source.file_stamps() != desk.files.stamps;
        desk.save();
        banners(desk) != before
    }

    /// An export that was asked for is finished first.
    pub fn is_done(&self) -> bool {
        let is_exporting = self.lanes.is_busy(Lane::Export)
            || (self.after_solve.is_some() && self.lanes.is_busy(Lane::Solve));
        self.fatal.is_some() || (self.quitting && !is_exporting)
    }

    /// Returns why the latest edits are not saved, if they are not.
    pub fn close(&mut self) -> Option<String> {
        let mut desk = self.desk.take()?;
        desk.save();
        desk.save_failure.take().filter(|_| !desk.work.is_untouched())
    }

    pub fn show_tables(&mut self, tables: Vec<Arc<Table>>, summary: Doc) {
        let scopes: Vec<_> = self
            .tabs
            .iter()
            .map(|pane| {
                if let Pane::List(list) = pane {
                    list.scope.as_ref().and_then(|scope| self.scope(&scope.0))
                } else {
                    None
                }
            })
            .collect();
        let mut tables = tables.into_iter();
        for (pane, scope) in self.tabs.iter_mut().zip(scopes) {
            if let Pane::List(list) = pane {
                list.scope = scope;
                list.show(tables.next().unwrap_or_default());
            }
        }
        for (tab, doc) in [(0, summary), (COMPARE_TAB, Doc::titled("Compare"))] {
            if let Pane::Page(page) = &mut self.tabs[tab] {
                page.show(doc);
            }
        }
        self.overlays.retain(|overlay| overlay.lasting || overlay.subject != Link::None);
        (self.detail, self.compared) = (None, false);
        self.lanes.cancel(Lane::Detail);
        self.lanes.cancel(Lane::Answer);
        self.refresh_form();
    }

    /// After a reload, a student's or place's position may be another's.
    pub fn forget_positions(&mut self) {
        self.overlays.retain(|overlay| overlay.lasting);
        for pane in &mut self.tabs {
            if let Pane::List(list) = pane {
                list.scope = None;
            }
        }
    }

    pub fn refresh_form(&mut self) {
        let mut mode = std::mem::take(&mut self.mode);
        if let Mode::Form(form) = &mut mode {
            form.refresh(self);
        }
        self.mode = mode;
    }
}
