//! The whole of the app's state, and what a dialog must do to be part of it.

use std::mem;
use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::time::Instant;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use super::guide::Guide;
use super::open_work::OpenWork;
use super::panes::Panes;
use super::status::StatusMessages;
use super::timings::Timings;
use crate::base::error::Error;
use crate::input::Input;
use crate::settings::Job;
use crate::settings::Settings;
use crate::settings::keys::{Action, Keymap, Scope};
use crate::tui::background::{AppEvent, BackgroundTasks, TaskKind};
use crate::tui::widgets::TextInput;
use crate::workspace::{JobResult, Source};

pub struct AppState {
    /// What the command line asked for. It applies to whatever is opened.
    pub command_line: Source,
    /// `None` on the start screen.
    pub open_work: Option<OpenWork>,
    pub panes: Panes,
    /// While it is open, it stands in place of the panes. A dialog may lie over it.
    pub guide: Option<Guide>,
    pub mode: InputMode,
    pub status: StatusMessages,
    pub keymap: Keymap,
    pub tasks: BackgroundTasks,
    pub next_result: NextResult,
    /// The path that the result was last exported to, as it was typed.
    pub last_export: Option<String>,
    /// Text to copy after the next frame.
    pub clipboard: Option<String>,
    /// The action that was chosen in the palette. It is performed once that has closed.
    pub chosen_action: Option<Action>,
    pub is_mouse_on: bool,
    /// Whether the next frame is to be drawn whole.
    pub must_redraw: bool,
    pub timings: Timings,
    pub is_quitting: bool,
    /// An error that ends the app, and is printed afterwards.
    pub fatal_error: Option<Error>,
}

impl AppState {
    pub fn new(command_line: Source, settings: &Settings, sender: Sender<AppEvent>) -> Self {
        Self {
            command_line: Source { is_editable: true, ..command_line },
            open_work: None,
            panes: Panes::default(),
            guide: None,
            mode: InputMode::Browse,
            status: StatusMessages::default(),
            keymap: Keymap(settings.keys.clone()),
            tasks: BackgroundTasks::new(sender),
            next_result: NextResult::default(),
            last_export: None,
            clipboard: None,
            chosen_action: None,
            is_mouse_on: settings.app.mouse,
            must_redraw: false,
            timings: Timings::default(),
            is_quitting: false,
            fatal_error: None,
        }
    }

    pub fn input(&self) -> Option<Arc<Input>> {
        self.open_work.as_ref()?.input().cloned()
    }

    pub fn result(&self) -> Option<Arc<JobResult>> {
        self.open_work.as_ref()?.result().cloned()
    }

    pub fn is_stale(&self) -> bool {
        self.open_work.as_ref().is_some_and(OpenWork::is_stale)
    }

    /// Whether the files are being read, or a result is being found.
    pub fn is_solving(&self) -> bool {
        self.tasks.is_busy(TaskKind::Solve)
    }

    /// Whether the app was started without files, and so has a start screen to return to.
    pub fn has_start_screen(&self) -> bool {
        self.command_line.paths.is_empty()
    }

    /// Whether the keys of this scope work in the open job.
    pub fn is_in_scope(&self, scope: Scope) -> bool {
        match scope {
            Scope::All => true,
            Scope::Places => self.input().is_some_and(|input| input.places().is_some()),
            Scope::Projects => self.input().is_some_and(|input| input.job() == Job::Projects),
            Scope::Groups => self.input().is_some_and(|input| input.places().is_none()),
        }
    }

    /// The guide, if it is open, and the work that it is about.
    pub fn open_guide(&self) -> Option<(&OpenWork, &Guide)> {
        self.open_work.as_ref().zip(self.guide.as_ref())
    }

    pub fn is_browsing(&self) -> bool {
        matches!(self.mode, InputMode::Browse)
    }

    /// One dialog is open at a time, so this closes any other.
    pub fn open_dialog(&mut self, dialog: impl Dialog + 'static) {
        self.mode = InputMode::Dialog(Box::new(dialog));
    }

    pub fn refresh_dialog(&mut self) {
        let mut mode = mem::take(&mut self.mode);
        if let InputMode::Dialog(dialog) = &mut mode {
            dialog.refresh(self);
        }
        self.mode = mode;
    }
}

type ResultAction = Box<dyn FnOnce(&mut AppState)>;

/// What is known about the result that is on its way.
#[derive(Default)]
pub struct NextResult {
    /// What led to it, such as "Reloaded". The message that announces it begins with this.
    pub cause: Option<String>,
    /// Whether the files are being read again for it.
    pub is_reload: bool,
    /// Whether edits were made after its solve began.
    pub misses_edits: bool,
    /// What the user asked for that needs a result with every edit.
    pub waiting_action: Option<ResultAction>,
    /// The IDs of the students whose published place the user has agreed to take.
    pub agreed_losses: Vec<String>,
    /// Whether undo or redo leads back to it, so that the user has seen it and need not be asked.
    pub is_seen_before: bool,
}

impl NextResult {
    /// The solve has failed or was cancelled.
    pub fn abandon(&mut self) {
        self.cause = None;
        self.waiting_action = None;
    }
}

/// Where the keys go.
#[derive(Default)]
pub enum InputMode {
    /// To the actions in the table of keys.
    #[default]
    Browse,
    /// Into the filter of the table in view.
    Filter(TextInput),
    Dialog(Box<dyn Dialog>),
}

/// A window, or a whole screen, that takes every key while it is open. It brings its own state, keys and
/// drawing, so a new one needs only this trait and a call of `AppState::open_dialog`.
pub trait Dialog {
    /// The dialog is outside `state` during this call, so it may open another and then close.
    fn handle_key(&mut self, state: &mut AppState, key: &str) -> AfterKey;

    /// Returns false if the dialog never takes text, so that the user is told.
    fn paste(&mut self, _text: &str) -> bool {
        false
    }

    /// Moves the cursor to what was clicked. Returns true if it was there already, which counts as Enter.
    fn click(&mut self, _position: Position) -> bool {
        false
    }

    /// The moment at which the dialog is to get Enter, if no other key has come by then.
    fn awaited_pause(&self) -> Option<Instant> {
        None
    }

    /// Called when a solve has ended, for a dialog that shows part of the state.
    fn refresh(&mut self, _state: &AppState) {}

    /// The keys to name in the footer.
    fn hints(&self, keymap: &Keymap) -> Vec<KeyHint>;

    /// Draws over `body`, the area of the pane. Returns where the text cursor goes.
    fn draw(&self, buffer: &mut Buffer, body: Rect) -> Option<Position>;
}

/// What becomes of a dialog after a key.
pub enum AfterKey {
    StayOpen,
    Close,
    /// The key was not for the dialog, and is handled again.
    CloseAndPassOn,
    CloseAndPerform(Action),
    /// The dialog is refreshed after the action.
    PerformAndStayOpen(Action),
}

/// A key and what it does, as the footer shows them.
pub struct KeyHint {
    pub key: String,
    pub meaning: &'static str,
}

impl KeyHint {
    pub fn new(key: impl Into<String>, meaning: &'static str) -> Self {
        Self { key: key.into(), meaning }
    }
}
