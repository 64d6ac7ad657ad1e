//! Takes each event to the part of the app that it is for.

use std::mem;
use std::time::Instant;

use ratatui::layout::Position;

use super::dispatch::{perform, receive_output};
use crate::settings::Job;
use crate::settings::keys::Action;
use crate::tui::actions::browsing::{answers, detail, filter, navigation};
use crate::tui::actions::files::start_screen;
use crate::tui::actions::{guide, solve};
use crate::tui::background::{AppEvent, TaskKind, TaskOutput};
use crate::tui::state::{AfterKey, AppState, Dialog, InputMode, OpenWork};
use crate::tui::terminal::TerminalEvent;

/// A key that is held down must not pile up.
const MOST_TYPED_AHEAD: usize = 200;

pub struct App {
    pub state: AppState,
    /// Keys that were typed while the first result was on its way, and wait for it.
    typed_ahead: Vec<String>,
}

impl App {
    /// Opens the demo, or the files of the command line, or else the start screen.
    pub fn start(mut state: AppState, demo: Option<Job>) -> Self {
        match demo {
            Some(job) => start_screen::open_demo(&mut state, job),
            None if state.has_start_screen() => start_screen::show(&mut state),
            None => {
                let source = state.command_line.clone();
                solve::open(&mut state, source);
            }
        }
        Self { state, typed_ahead: Vec::new() }
    }

    pub fn handle(&mut self, event: AppEvent) {
        match event {
            AppEvent::Terminal(TerminalEvent::Key(key)) => self.handle_key(key),
            AppEvent::Terminal(TerminalEvent::Paste(text)) => self.handle_paste(&text),
            AppEvent::Terminal(TerminalEvent::Click(position)) => self.handle_click(position),
            AppEvent::Terminal(TerminalEvent::Scroll(notches)) => self.handle_scroll(notches),
            // Every event is followed by a frame.
            AppEvent::Terminal(TerminalEvent::Redraw) => {}
            AppEvent::Terminal(TerminalEvent::Quit) => {
                self.state.is_quitting = true;
                self.state.next_result.waiting_action = None;
            }
            AppEvent::TaskProgressed(kind, progress) => self.state.tasks.note_progress(kind, progress),
            AppEvent::TaskFinished(kind, output) => self.handle_finished_task(kind, output),
        }
    }

    fn handle_finished_task(&mut self, kind: TaskKind, output: TaskOutput) {
        if self.state.tasks.note_finished(kind) {
            receive_output(&mut self.state, output);
        }
        if self.state.is_solving() {
            return;
        }

        // Keys that were meant for a result are dropped without one, so that they answer no question.
        let typed_ahead = mem::take(&mut self.typed_ahead);
        if self.state.result().is_some() && self.state.guide.is_none() {
            for key in typed_ahead {
                self.handle_key(key);
            }
        }
    }

    fn handle_key(&mut self, key: String) {
        if self.state.is_quitting {
            return;
        }
        let action = self.state.keymap.binding(&key).map(|binding| binding.action);
        // The screen must be redrawn even while a dialog has the keys.
        if action == Some(Action::Redraw) && key.starts_with("ctrl-") {
            return perform(&mut self.state, Action::Redraw);
        }
        if self.must_wait_for_result(action) {
            if self.typed_ahead.len() < MOST_TYPED_AHEAD {
                self.typed_ahead.push(key);
            }
            return;
        }

        let state = &mut self.state;
        match (mem::take(&mut state.mode), action) {
            (InputMode::Browse, _) if state.guide.is_some() => {
                if let Some(action) = guide::handle_key(state, &key, action) {
                    perform(state, action);
                }
            }
            (InputMode::Browse, Some(action)) => perform(state, action),
            (InputMode::Browse, None) => {}
            (InputMode::Filter(input), _) => filter::handle_key(state, input, &key),
            (InputMode::Dialog(mut dialog), _) => {
                let after = dialog.handle_key(state, &key);
                if self.after_dialog(dialog, after) {
                    return self.handle_key(key);
                }
            }
        }
        let state = &mut self.state;

        let has_nothing_to_show = state.open_work.is_none() && state.is_browsing() && !state.is_solving();
        if has_nothing_to_show && !state.is_quitting {
            start_screen::show(state);
        }
    }

    /// Keeps the dialog open or not. Returns whether the key that closed it is still to be handled.
    fn after_dialog(&mut self, mut dialog: Box<dyn Dialog>, after: AfterKey) -> bool {
        let state = &mut self.state;
        match after {
            AfterKey::StayOpen => state.mode = InputMode::Dialog(dialog),
            AfterKey::Close => {}
            // A question that has just come up must not be answered by a key that was meant for the table.
            AfterKey::CloseAndPassOn => return state.is_browsing(),
            AfterKey::CloseAndPerform(action) => perform(state, action),
            AfterKey::PerformAndStayOpen(action) => {
                perform(state, action);
                dialog.refresh(state);
                state.mode = InputMode::Dialog(dialog);
            }
        }
        if let Some(action) = state.chosen_action.take() {
            perform(state, action);
        }
        false
    }

    /// When a dialog wants to hear that no further key has come.
    pub fn awaited_pause(&self) -> Option<Instant> {
        let InputMode::Dialog(dialog) = &self.state.mode else { return None };
        dialog.awaited_pause()
    }

    pub fn note_pause(&mut self) {
        if self.awaited_pause().is_some() {
            self.handle_key("enter".into());
        }
    }

    fn handle_click(&mut self, position: Position) {
        match &mut self.state.mode {
            InputMode::Dialog(dialog) => {
                if dialog.click(position) {
                    self.handle_key("enter".into());
                }
            }
            _ if self.state.guide.is_some() => {}
            InputMode::Browse | InputMode::Filter(_) => {
                self.state.mode = InputMode::Browse;
                navigation::click(&mut self.state, position);
            }
        }
    }

    fn handle_scroll(&mut self, notches: isize) {
        if matches!(self.state.mode, InputMode::Dialog(_)) || self.state.guide.is_some() {
            self.handle_key(if notches < 0 { "up" } else { "down" }.into());
        } else {
            self.state.panes.visible_mut().scroll(notches);
        }
    }

    /// Before the first result only quitting and cancelling act at once, and only as the first key.
    fn must_wait_for_result(&self, action: Option<Action>) -> bool {
        let is_opening = self.state.result().is_none() && self.state.is_solving() && self.state.is_browsing();
        let gives_up = matches!(action, Some(Action::Quit | Action::Back)) && self.typed_ahead.is_empty();
        is_opening && !gives_up && self.state.guide.is_none()
    }

    /// Pasted text only ever goes into a line of text.
    fn handle_paste(&mut self, text: &str) {
        let state = &mut self.state;
        let is_taken = match &mut state.mode {
            InputMode::Browse => false,
            InputMode::Filter(input) => {
                input.paste(text);
                state.panes.set_filter(input.text());
                true
            }
            InputMode::Dialog(dialog) => dialog.paste(text),
        };
        if !is_taken && state.guide.is_some() {
            state.status.say("Pasted text is not run as keys.");
        } else if !is_taken {
            let key = state.keymap.label(Action::Filter);
            state.status.say(format!("Pasted text is not run as keys. Press {key} first to search for it."));
        }
    }

    /// Saves, and starts to work out what the frame is about to show.
    pub fn before_frame(&mut self) {
        // A failed save is tried again only by `check_disk`, so that it cannot slow every key.
        if let Some(open) = &mut self.state.open_work
            && open.disk_warnings().save_failure.is_none()
        {
            open.save();
        }
        detail::prepare(&mut self.state);
        answers::prepare_comparison(&mut self.state);
    }

    /// Returns whether there is something new to draw.
    pub fn check_disk(&mut self) -> bool {
        self.state.open_work.as_mut().is_some_and(OpenWork::check_disk)
    }

    /// After quitting, an export that was asked for is finished first.
    pub fn is_done(&self) -> bool {
        let state = &self.state;
        let is_action_waiting = state.next_result.waiting_action.is_some() && state.is_solving();
        let is_exporting = state.tasks.is_busy(TaskKind::Export) || is_action_waiting;
        state.fatal_error.is_some() || (state.is_quitting && !is_exporting)
    }

    /// Saves and closes the work. Returns why the latest edits are not saved, if they are not.
    pub fn close(&mut self) -> Option<String> {
        let mut open = self.state.open_work.take()?;
        open.save();
        open.why_edits_are_unsaved().map(str::to_owned)
    }
}
