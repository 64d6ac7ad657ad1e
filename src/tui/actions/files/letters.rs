//! The menu of what goes out: letters to students, with a preview, and nominations to partners.

use std::path::PathBuf;

use super::export;
use crate::base::error::Result;
use crate::base::text::count;
use crate::edits::Edit;
use crate::jobs::Part;
use crate::report::Proposal;
use crate::tui::actions::editing::proposals;
use crate::tui::actions::paths::existing_path;
use crate::tui::background::{TaskKind, TaskOutput};
use crate::tui::dialogs::{MenuItem, Picker, Prompt};
use crate::tui::state::AppState;
use crate::tui::widgets::SearchableTable;
use crate::workspace::{ExportContent, ExportOrder, changed_since_publishing, letters_view};

const TEMPLATE: &str = "export.template";

pub fn open_menu(state: &mut AppState) {
    let Some(result) = state.result() else { return };
    let mut items = vec![
        MenuItem::action("Read the letters", "each as it will be written", preview),
        MenuItem::action("Write the letters…", "drafts, or a table for a mail merge", |state| {
            export::ask_which_students(state, |state, part| ask_for_path(state, part, "letters"));
        }),
    ];
    if let Ok(changed) = changed_since_publishing(&result, &Part::default()) {
        let students =
            result.request().input.students.indices().filter(|&student| changed.has(student)).count();
        let note = format!("{} since publishing", count(students, "changed result"));
        items.push(MenuItem::action("Write only the changed…", note, move |state| match students {
            0 => state.status.say("Nobody's result has changed since publishing."),
            _ => ask_for_path(state, changed.clone(), "changed-letters"),
        }));
    }
    let text = template(state)
        .map_or_else(|| "now the built-in text".into(), |path| format!("now {}", path.display()));
    items.push(MenuItem::action("Use your own text…", text, ask_for_template));
    if result.placement().is_some() {
        items.push(MenuItem::action(
            "Write nominations…",
            "a workbook for each partner or supervisor",
            |state| {
                export::ask_which_students(state, ask_for_nominations_folder);
            },
        ));
    }
    let intro = "These are written as files. Nothing is ever sent.";
    state.open_dialog(Picker::menu("Letters", items).with_intro(intro));
}

fn template(state: &AppState) -> Option<PathBuf> {
    let open = state.open_work.as_ref()?;
    open.source.template_path(&open.settings)
}

fn preview(state: &mut AppState) {
    let (Some(result), template) = (state.result(), template(state)) else { return };
    state.tasks.start(TaskKind::Answer, "Writing the letters", move |_| {
        Ok(TaskOutput::Table(SearchableTable::new(letters_view(&result, template.as_deref())?)))
    });
}

fn ask_for_path(state: &mut AppState, part: Part, suggested: &str) {
    let order = ExportOrder {
        part,
        template: template(state),
        ..ExportOrder::new(ExportContent::Letters, suggested)
    };
    let advice =
        "A folder, for a draft each that a mail program opens. Or a .csv or .xlsx file, for a mail merge.";
    state.open_dialog(export::path_prompt("Write the letters", advice, order));
}

fn ask_for_nominations_folder(state: &mut AppState, part: Part) {
    let order = ExportOrder { part, ..ExportOrder::new(ExportContent::Nominations, "nominations") };
    let advice = "A folder. Each list has name, address, programme, level and semester, and no grades.";
    state.open_dialog(export::path_prompt("Write nominations", advice, order));
}

fn ask_for_template(state: &mut AppState) {
    let intro = "The path of a text file, or nothing for the built-in text. It may start with \"Subject: ...\". Fields \
                 are {Name}, {Place}, {Reasons} or any column. A line [placed], [reserve] or [unplaced] starts the \
                 text for those students.";
    let present = template(state).map(|path| path.display().to_string()).unwrap_or_default();
    state.open_dialog(Prompt::new("Your own text", intro, use_template).with_text(&present));
}

/// The text is tried at once, so that a wrong field shows while its path is still on screen.
fn use_template(state: &mut AppState, text: &str) -> Result<()> {
    let Some(result) = state.result() else { return Ok(()) };
    let proposal = if text.is_empty() {
        Proposal::new("Letters have the built-in text", vec![Edit::setting(TEMPLATE).to("")])
    } else {
        let path = existing_path(text)?;
        let path = path.canonicalize().unwrap_or(path);
        letters_view(&result, Some(&path))?;
        let quoted = toml::Value::from(path.to_string_lossy().into_owned()).to_string();
        Proposal::new(format!("Letters have the text of {text}"), vec![Edit::setting(TEMPLATE).to(quoted)])
    };
    proposals::apply_and_solve(state, &proposal);
    Ok(())
}
