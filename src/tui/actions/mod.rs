//! What each key does.

mod answers;
mod browse;
mod columns;
mod detail;
mod files;
mod groups;
mod help;
mod places;
mod scenarios;
mod weights;

use std::rc::Rc;

pub use files::existing_path;
pub use scenarios::entry;

use super::app::App;
use super::dialog::Mode;
use super::lanes::Lane;
use super::solving::Effort;
use crate::base::error::{Error, Result};
use crate::report::Proposal;
use crate::settings::keys::{Action, BINDINGS, Scope};
use crate::workspace::SavedWork;

impl App {
    pub fn applies(&self, scope: Scope) -> bool {
        let has_places = self
            .desk
            .as_ref()
            .and_then(|desk| desk.files.input.as_ref())
            .map(|input| input.places().is_some());
        scope == Scope::All || has_places == Some(scope == Scope::Places)
    }

    pub fn act(&mut self, action: Action) {
        if self.navigate(action) {
            return;
        }
        self.message = None;
        if BINDINGS.iter().any(|binding| binding.action == action && !self.applies(binding.scope)) {
            return self.say(format!(
                "That key does nothing here. {} shows the keys.",
                self.keymap.label(Action::Help)
            ));
        }
        let is_groups = self.applies(Scope::Groups);
        match action {
            Action::Filter => self.start_filter(),
            Action::Sort => self.sort(),
            Action::Follow => self.follow(),
            Action::Detail => self.toggle_detail(),
            Action::Pin if is_groups => self.pin_to_group(),
            Action::Pin => self.pick_place(true),
            Action::Forbid => self.pick_place(false),
            Action::Withdraw => self.withdraw(),
            Action::Weights => self.edit_weights(0),
            Action::Caps => self.edit_caps(),
            Action::Solve => self.solve(Effort::Solve),
            Action::Reload => {
                self.lead = Some("Reloaded".into());
                self.solve(Effort::Reload);
            }
            Action::Undo => self.retrace("Undone", "undo", SavedWork::undo),
            Action::Redo => self.retrace("Redone", "redo", SavedWork::redo),
            Action::Export => self.ask_export(0),
            Action::Copy => self.copy(),
            Action::Try => self.try_better(),
            Action::Seats => self.when_current(Self::seats),
            Action::Alternatives => self.when_current(Self::alternatives),
            Action::CheckFile => self.ask_matching(),
            Action::Publish => self.when_current(Self::publish),
            Action::Changes => self.changes(),
            Action::Scenarios => self.scenarios(),
            Action::Edits => self.list_edits(),
            Action::Columns => self.edit_columns(0),
            Action::Move => self.move_student(),
            Action::Lock => self.lock(),
            Action::Accept => self.when_current(Self::accept),
            Action::Takeover => self.take_over(),
            Action::Help => self.help(),
            Action::Back => self.back(),
            Action::Quit => self.quit(),
            _ => {}
        }
    }

    /// Makes the edits, as one step. The result is stale until the next solve.
    pub fn propose(&mut self, proposal: &Proposal) -> Result<bool> {
        let takeover = self.keymap.label(Action::Takeover);
        let Some(desk) = &mut self.desk else { return Ok(false) };
        desk.check_writable(&takeover)?;
        if !desk.apply(proposal)? {
            self.say("That changes nothing.");
            return Ok(false);
        }
        desk.problem = desk.problem.take().filter(|_| desk.shown.is_none());
        desk.save();
        let auto = desk.settings.solve.auto && desk.is_stale();
        self.say(format!("{}.", proposal.label));
        (self.edited_while_solving, self.detail) = (true, None);
        if auto {
            self.lead = Some(proposal.label.clone());
            self.solve(Effort::Solve);
        }
        Ok(true)
    }

    pub fn propose_or_fail(&mut self, proposal: &Proposal) -> bool {
        self.propose(proposal).unwrap_or_else(|error| {
            self.fail(error);
            false
        })
    }

    /// Makes the edits and shows their result.
    pub fn try_out(&mut self, proposal: &Proposal) {
        if self.propose_or_fail(proposal) {
            self.lead = Some(proposal.label.clone());
            self.solve(Effort::Restore);
        }
    }

    fn retrace(&mut self, done: &str, verb: &str, step: fn(&mut SavedWork) -> Option<String>) {
        let takeover = self.keymap.label(Action::Takeover);
        let Some(desk) = &mut self.desk else { return };
        if let Err(error) = desk.check_writable(&takeover) {
            return self.fail(error);
        }
        let follows = !desk.is_stale()
            || desk.shown.is_none()
            || desk.settings.solve.auto
            || self.lanes.is_busy(Lane::Solve);
        let Some(label) = step(&mut desk.work) else {
            return self.say(format!("There is nothing to {verb}."));
        };
        (desk.unsaved, desk.problem) = (true, desk.problem.take().filter(|_| desk.shown.is_none()));
        let resolved = desk.resolve_settings();
        let reseated = desk.shown.as_ref().is_some_and(|shown| shown.assignments != desk.work.assignments);
        let solve = reseated || (follows && desk.is_stale());
        self.lanes.cancel(Lane::Solve);
        (self.detail, self.after_solve) = (None, None);
        self.say(format!("{done}: {label}."));
        if solve {
            self.lead = Some(format!("{done} ({label})"));
            self.solve(Effort::Restore);
        }
        resolved.unwrap_or_else(|error| self.fail(error));
    }

    fn take_over(&mut self) {
        let Some(holder) = self.desk.as_ref().and_then(|desk| desk.store.as_ref()?.holder()) else {
            return self.say("This copy has the work already.");
        };
        let question = format!(
            "Take the work over from {holder}? You get every edit that it saved, and it can save no more."
        );
        self.mode = Mode::Confirm(
            question,
            Rc::new(|app| {
                let Some(desk) = &mut app.desk else { return };
                let taken =
                    desk.store.as_mut().map_or(Ok(None), |store| store.take_over::<SavedWork>()).and_then(
                        |work| {
                            if let Some(work) = work {
                                desk.work = work;
                            }
                            (desk.holder, desk.unsaved) = (None, true);
                            desk.resolve_settings()
                        },
                    );
                app.lead = Some("Took over".into());
                match taken {
                    Ok(()) => app.solve(Effort::Restore),
                    Err(error) => app.fail(error),
                }
            }),
        );
    }

    fn quit(&mut self) {
        if let Some(desk) = &mut self.desk {
            desk.save();
        }
        if self.desk.as_ref().is_some_and(|desk| desk.save_failure.is_some() && !desk.work.is_untouched()) {
            let question = format!(
                "Your edits are not saved. To keep them, answer no and export them with {}. Quit anyway?",
                self.keymap.label(Action::Edits)
            );
            self.mode = Mode::Confirm(question, Rc::new(|app| app.quitting = true));
        } else {
            self.quitting = true;
        }
    }

    /// An error from reading or solving: a question if the user can answer it here.
    pub fn trouble(&mut self, error: Error) {
        match &error {
            Error::Unclear(_, question) if matches!(self.mode, Mode::Browse) => self.ask(question),
            _ if self.outcome().is_none() => self.message = None,
            _ => self.fail(error),
        }
    }
}
