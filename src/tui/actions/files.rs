//! Exports, and edits that come from elsewhere.

use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use super::scenarios::entry;
use crate::base::error::{Error, Result};
use crate::base::text::{ago, count};
use crate::edits::{Assignments, Edits};
use crate::report::Proposal;
use crate::settings::keys::Action;
use crate::tui::app::App;
use crate::tui::dialog::{Mode, Picker, Prompt};
use crate::tui::lanes::Lane;
use crate::workspace::export;
use crate::workspace::store::{self, Listed};
use crate::workspace::{Content, SavedWork, check_target, import_edits};

/// As a shell would read it: `~` is the home folder, and quotes from a drag and drop go.
pub fn typed_path(text: &str) -> PathBuf {
    let text = ['"', '\'']
        .into_iter()
        .find_map(|quote| text.strip_prefix(quote)?.strip_suffix(quote))
        .unwrap_or(text);
    let rest = text.strip_prefix("~/").or((text == "~").then_some(""));
    rest.zip(std::env::home_dir()).map_or_else(|| text.into(), |(rest, home)| home.join(rest))
}

pub fn existing_path(text: &str) -> Result<PathBuf> {
    Some(typed_path(text))
        .filter(|path| path.exists())
        .ok_or_else(|| Error::input(format!("There is no file or folder \"{text}\".")))
}

impl App {
    /// What can be exported, its name in words, and a name for its file.
    fn exports(&self) -> Vec<(Content, String, String)> {
        let (Some(desk), Some(outcome)) = (&self.desk, self.outcome()) else { return Vec::new() };
        let file = |round: &str| format!("{}.xlsx", round.to_lowercase().replace(' ', "-"));
        let (what, name) = match outcome.grouping().map(|result| result.round_name()) {
            Some(round) => (format!("the plan for {round}"), file(&round)),
            None => ("the result".into(), self.last_export.clone().unwrap_or_else(|| "matching.xlsx".into())),
        };
        let (edits, mut kinds) = (&desk.work.edits, vec![(Content::Result, what, name)]);
        let mut offer = |content, what: &str, name: &str| kinds.push((content, what.into(), name.into()));
        if edits.published().is_some() {
            offer(Content::Changes, "the changes since publishing", "changes.xlsx");
        }
        if let Some(round) = edits.accepted().last().filter(|_| outcome.grouping().is_some()) {
            offer(Content::Accepted, &format!("{}, as accepted", round.name), &file(&round.name));
        }
        if outcome.grouping().is_some() {
            offer(Content::History, "the history, with the accepted rounds", "new-history.csv");
        }
        offer(Content::Edits, "your edits, for a colleague to import", "edits.json");
        kinds
    }

    pub(super) fn ask_export(&mut self, kind: usize) {
        let kinds = self.exports();
        let Some((content, what, name)) = kinds.get(kind).or(kinds.last()).cloned() else {
            return self.say("There is no result to export yet.");
        };
        let folder = std::env::current_dir()
            .map(|folder| format!(" A bare name goes in {}.", folder.display()))
            .unwrap_or_default();
        let intro = match content {
            Content::Edits => format!("The path of a .json file.{folder}"),
            _ if self.is_stale() => format!(
                "The result is stale: it is re-solved first. The path of a .xlsx or .csv file.{folder}"
            ),
            _ => format!("The path of a .xlsx or .csv file.{folder}"),
        };
        let next = (kind + 1) % kinds.len();
        let intro = format!("{intro} Tab: {}.", kinds[next].1);
        let prompt = Prompt::new(&format!("Export {what}"), intro, &name, move |app, text| {
            let (path, outcome) = (typed_path(text), app.outcome().ok_or(Error::Cancelled)?);
            let content = if path.extension().is_some_and(|ending| ending == "json") {
                Content::Edits
            } else {
                content
            };
            check_target(&outcome.request().input, content, &path)?;
            if content == Content::Result {
                app.last_export = Some(text.into());
            }
            if path.exists() {
                app.mode = Mode::Confirm(
                    format!("{} already exists. Overwrite it?", path.display()),
                    Rc::new(move |app| app.export(content, path.clone())),
                );
            } else {
                app.export(content, path);
            }
            Ok(())
        });
        self.mode = Mode::Ask(Prompt {
            tab: Some(("export something else", Rc::new(move |app| app.ask_export(next)))),
            ..prompt
        });
    }

    fn export(&mut self, content: Content, path: PathBuf) {
        let write = move |app: &mut App| {
            let (Some(outcome), Some(edits)) =
                (app.outcome(), app.desk.as_ref().map(|desk| desk.work.edits.clone()))
            else {
                return;
            };
            if app.lanes.is_busy(Lane::Export) {
                return app.fail(Error::input(
                    "Not exported: the last export is still being written. Try again in a moment.",
                ));
            }
            let done = format!("Exported to {}.", path.display());
            app.background(
                Lane::Export,
                "Writing",
                move |_| export(&outcome, &edits, content, &path),
                |app, ()| app.say(done),
            );
        };
        if content == Content::Edits { write(self) } else { self.when_current(write) }
    }

    pub(super) fn list_edits(&mut self) {
        let Some(desk) = &self.desk else { return };
        let mut entries = vec![
            entry("Export these edits…", "to a file, for a colleague", |app| {
                app.ask_export(usize::MAX - 1)
            }),
            entry("Import edits…", "from such a file", |app| {
                app.mode = Mode::Ask(Prompt::new(
                    "Import edits",
                    "The path of a .json file of edits. They are added to yours.",
                    "edits.json",
                    |app, text| app.take_edits("Imported", &import_edits(&existing_path(text)?)?, None),
                ));
            }),
            entry("Carry edits over…", "from saved work on other or moved files", Self::pick_other_work),
        ];
        let input = desk.files.input.as_deref();
        for (edit, value) in desk.work.edits.iter() {
            let text = edit.describe(value, input);
            let note = if input.is_some_and(|input| edit.missing(value, input).is_some()) {
                "no longer applies; Enter removes"
            } else {
                "Enter removes"
            };
            let removal = Proposal::new(format!("Removed: {text}"), vec![(edit.clone(), None)]);
            entries.push(entry(text, note, move |app| _ = app.propose_or_fail(&removal)));
        }
        self.mode = Mode::Pick(Picker::menu(format!("Your edits: {}", desk.work.edits.count()), entries));
    }

    fn take_edits(&mut self, verb: &str, edits: &Edits, assignments: Option<Arc<Assignments>>) -> Result<()> {
        let input = self.desk.as_ref().and_then(|desk| desk.files.input.clone());
        let idle = edits
            .iter()
            .filter(|(edit, value)| input.as_ref().is_some_and(|input| edit.missing(value, input).is_some()))
            .count();
        let idle = if idle > 0 { format!(" ({idle} not applicable to these files)") } else { String::new() };
        let label = format!("{verb} {}{idle}", count(edits.count(), "edit"));
        let changes = Edits::default().changes_to(edits);
        if self.propose(&Proposal { label: label.clone(), changes, assignments })? {
            self.lead = Some(label);
            self.solve(crate::tui::solving::Effort::Solve);
        }
        Ok(())
    }

    /// The last result comes too, so that as few as possible move, and so do the scenarios.
    fn carry_over(&mut self, other: SavedWork) -> Result<()> {
        let assignments = Some(other.assignments).filter(|assignments| !assignments.is_empty());
        self.take_edits("Carried over", &other.edits, assignments)?;
        if let Some(desk) = &mut self.desk {
            let own = std::mem::replace(&mut desk.work.scenarios, other.scenarios);
            desk.work.scenarios.extend(own);
            desk.unsaved = true;
        }
        Ok(())
    }

    /// Saved work of the same job, on other files, that has edits.
    fn other_work(&self) -> Vec<Listed> {
        let Some((desk, config)) =
            self.desk.as_ref().and_then(|desk| Some((desk, desk.source.config_dir.as_ref()?)))
        else {
            return Vec::new();
        };
        let (input, own) =
            (desk.files.input.as_deref(), desk.source.work_id(config, desk.files.input.as_deref()));
        let fits = |work: &Listed| {
            work.id != own
                && work.about.edits > 0
                && work.problem.is_none()
                && input.is_none_or(|input| input.job().name() == work.about.job)
        };
        store::list(config).into_iter().filter(fits).collect()
    }

    pub fn carry_over_hint(&self) -> Option<String> {
        let config = self.source.config_dir.as_ref()?;
        let is_demo = |paths: &[PathBuf]| {
            paths.iter().any(|path| config.canonicalize().is_ok_and(|config| path.starts_with(config)))
        };
        let is_new = self
            .desk
            .as_ref()
            .is_some_and(|desk| desk.work.assignments.is_empty() && !is_demo(&desk.source.canonical_paths()));
        (is_new && self.other_work().iter().any(|work| !is_demo(&work.about.paths))).then(|| {
            format!(
                "Edits are saved for other files. If these replace them, {} carries the edits over",
                self.keymap.label(Action::Edits)
            )
        })
    }

    fn pick_other_work(&mut self) {
        let Some(config) = self.source.config_dir.clone() else { return };
        let offer = |work: Listed| {
            let (config, note) =
                (config.clone(), format!("{}, {}", count(work.about.edits, "edit"), ago(work.saved_at)));
            entry(crate::tui::home::work_name(&work, &config), note, move |app| {
                let taken = store::read::<SavedWork>(&config, &work.id)
                    .and_then(|other| app.carry_over(other.unwrap_or_default()));
                taken.unwrap_or_else(|error| app.fail(error));
            })
        };
        let entries: Vec<_> = self.other_work().into_iter().map(offer).collect();
        if entries.is_empty() {
            return self.say("No other saved work of this job has edits.");
        }
        self.mode = Mode::Pick(Picker::menu("Carry edits over from", entries));
    }
}
