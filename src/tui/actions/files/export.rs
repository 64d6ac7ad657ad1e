//! Exporting: asking what goes to which file, and writing it.

use std::env;
use std::path::{Path, PathBuf};

use crate::base::error::{Error, Result};
use crate::tui::actions::paths::typed_path;
use crate::tui::actions::solve;
use crate::tui::background::{TaskKind, TaskOutput};
use crate::tui::dialogs::{Confirmation, Prompt};
use crate::tui::state::AppState;
use crate::workspace::{ExportContent, check_target, export};

/// Something that can be exported.
struct Exportable {
    content: ExportContent,
    description: String,
    suggested_path: String,
}

impl Exportable {
    fn new(
        content: ExportContent,
        description: impl Into<String>,
        suggested_path: impl Into<String>,
    ) -> Self {
        Self { content, description: description.into(), suggested_path: suggested_path.into() }
    }
}

/// In the order that Tab steps through them. Without a result there are none.
fn exportables(state: &AppState) -> Vec<Exportable> {
    let (Some(open), Some(result)) = (&state.open_work, state.result()) else { return Vec::new() };
    let mut all = Vec::new();
    if let Some(grouping) = result.grouping() {
        let round = grouping.round_name();
        all.push(Exportable::new(
            ExportContent::Result,
            format!("the plan for {round}"),
            round_file_name(&round),
        ));
    } else {
        let path = state.last_export.as_deref().unwrap_or("matching.xlsx");
        all.push(Exportable::new(ExportContent::Result, "the result", path));
    }
    if open.edits().published().is_some() {
        all.push(Exportable::new(ExportContent::Changes, "the changes since publishing", "changes.xlsx"));
    }
    if result.grouping().is_some() {
        if let Some(round) = open.edits().accepted().last() {
            let description = format!("{}, as accepted", round.name);
            all.push(Exportable::new(ExportContent::Accepted, description, round_file_name(&round.name)));
        }
        all.push(Exportable::new(
            ExportContent::History,
            "the history, with the accepted rounds",
            "new-history.csv",
        ));
    }
    all.push(Exportable::new(ExportContent::Edits, "your edits, for a colleague to import", "edits.json"));
    all
}

fn round_file_name(round: &str) -> String {
    format!("{}.xlsx", round.to_lowercase().replace(' ', "-"))
}

pub fn ask_for_result(state: &mut AppState) {
    ask_for_path(state, 0);
}

pub fn ask_for_edits(state: &mut AppState) {
    let position =
        exportables(state).iter().position(|exportable| exportable.content == ExportContent::Edits);
    ask_for_path(state, position.unwrap_or(0));
}

/// `position` is one in `exportables`.
fn ask_for_path(state: &mut AppState, position: usize) {
    let all = exportables(state);
    let Some(chosen) = all.get(position).or(all.last()) else {
        state.status.say("There is no result to export yet.");
        return;
    };
    let content = chosen.content;
    let next = (position + 1) % all.len();

    let intro = format!("{} Tab: {}.", path_advice(content, state.is_stale()), all[next].description);
    let title = format!("Export {}", chosen.description);
    let prompt = Prompt::new(title, intro, move |state, text| submit_path(state, content, text))
        .with_text(&chosen.suggested_path)
        .on_tab("export something else", move |state| ask_for_path(state, next));
    state.open_dialog(prompt);
}

fn path_advice(content: ExportContent, is_stale: bool) -> String {
    let advice = match content {
        ExportContent::Edits => "The path of a .json file.",
        _ if is_stale => "The result is stale: it is re-solved first. The path of a .xlsx or .csv file.",
        _ => "The path of a .xlsx or .csv file.",
    };
    match env::current_dir() {
        Ok(folder) => format!("{advice} A bare name goes in {}.", folder.display()),
        Err(_) => advice.into(),
    }
}

/// A .json file gets the edits, whatever was asked for.
fn submit_path(state: &mut AppState, content: ExportContent, text: &str) -> Result<()> {
    let result = state.result().ok_or(Error::Cancelled)?;
    let path = typed_path(text);
    let content =
        if path.extension().is_some_and(|ending| ending == "json") { ExportContent::Edits } else { content };
    check_target(&result.request().input, content, &path)?;
    if content == ExportContent::Result {
        state.last_export = Some(text.into());
    }

    if path.exists() {
        let question = format!("{} already exists. Overwrite it?", path.display());
        state.open_dialog(Confirmation::new(question, move |state| {
            write_when_ready(state, content, path.clone())
        }));
    } else {
        write_when_ready(state, content, path);
    }
    Ok(())
}

/// All but the edits need a result that has every edit.
fn write_when_ready(state: &mut AppState, content: ExportContent, path: PathBuf) {
    if content == ExportContent::Edits {
        start_writing(state, content, path);
    } else {
        solve::when_current(state, move |state| start_writing(state, content, path));
    }
}

fn start_writing(state: &mut AppState, content: ExportContent, path: PathBuf) {
    let (Some(result), Some(open)) = (state.result(), &state.open_work) else { return };
    if state.tasks.is_busy(TaskKind::Export) {
        let refusal = "Not exported: the last export is still being written. Try again in a moment.";
        state.status.show_error(Error::input(refusal));
        return;
    }
    let edits = open.edits().clone();
    state.tasks.start(TaskKind::Export, "Writing", move |_| {
        export(&result, &edits, content, &path)?;
        Ok(TaskOutput::Exported(path))
    });
}

pub fn report_done(state: &mut AppState, path: &Path) {
    state.status.say(format!("Exported to {}.", path.display()));
}
