//! Exporting: asking what goes to which file, and writing it.

use std::collections::BTreeSet;
use std::env;

use crate::base::error::{Error, Result};
use crate::base::text::count;
use crate::jobs::Part;
use crate::report::{Doc, Link};
use crate::settings::quoted;
use crate::tui::actions::browsing::answers;
use crate::tui::actions::browsing::navigation::members_of;
use crate::tui::actions::editing::settings;
use crate::tui::actions::paths::{fetch_command, typed_path};
use crate::tui::actions::solve;
use crate::tui::background::SolveMode;
use crate::tui::background::{TaskKind, TaskOutput};
use crate::tui::dialogs::{Confirmation, MenuItem, Picker, PickerItem, Prompt};
use crate::tui::state::AppState;
use crate::tui::terminal::variable;
use crate::workspace::{ExportContent, ExportOrder, Exported, Platform, export, split_columns};

/// Something that can be exported.
struct Exportable {
    content: ExportContent,
    description: String,
    suggested_path: String,
    /// Whether the user is asked for a column to split by.
    is_split: bool,
}

impl Exportable {
    fn new(
        content: ExportContent,
        description: impl Into<String>,
        suggested_path: impl Into<String>,
    ) -> Self {
        Self {
            content,
            description: description.into(),
            suggested_path: suggested_path.into(),
            is_split: false,
        }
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
    if result.placement().is_some() {
        all.push(Exportable::new(
            ExportContent::FreeSeats,
            "the free seats, for a second round",
            "free-seats.xlsx",
        ));
    }
    if result.grouping().is_some() {
        let (likely, others): (Vec<_>, Vec<_>) =
            Platform::ALL.into_iter().partition(|platform| platform.knows(&result.request().input.students));
        all.extend(likely.into_iter().map(for_platform));
        if let Some(round) = open.edits().accepted().last() {
            let description = format!("{}, as accepted", round.name);
            all.push(Exportable::new(ExportContent::Accepted, description, round_file_name(&round.name)));
        }
        all.push(Exportable::new(
            ExportContent::History,
            "the history, with the accepted rounds",
            "new-history.csv",
        ));
        all.extend(others.into_iter().map(for_platform));
    }
    all.push(Exportable {
        is_split: true,
        ..Exportable::new(ExportContent::Result, "a file for each value of a column", "parts")
    });
    all.push(Exportable::new(ExportContent::Edits, "your edits, for a colleague to import", "edits.json"));
    all
}

fn for_platform(platform: Platform) -> Exportable {
    let path = format!("groups-for-{}.csv", platform.name().to_lowercase());
    Exportable::new(ExportContent::For(platform), format!("the groups for {}", platform.name()), path)
}

fn round_file_name(round: &str) -> String {
    format!("{}.xlsx", round.to_lowercase().replace(' ', "-"))
}

pub fn ask_for_result(state: &mut AppState) {
    ask_which_students(state, |state, part| ask_for_path(state, 0, part));
}

pub fn ask_for_edits(state: &mut AppState) {
    let position =
        exportables(state).iter().position(|exportable| exportable.content == ExportContent::Edits);
    ask_for_path(state, position.unwrap_or(0), Part::default());
}

/// With marks or under a filter, asks which students are meant. Then it goes on with the answer.
pub fn ask_which_students(state: &mut AppState, next: impl Fn(&mut AppState, Part) + Clone + 'static) {
    let is_filtered = state
        .panes
        .visible()
        .as_table()
        .is_some_and(|pane| !pane.filter().is_empty() || pane.members().is_some());
    if !is_filtered && state.panes.marked.is_empty() {
        return next(state, Part::default());
    }
    // The rows that a filter shows may change with the result.
    solve::when_current(state, move |state| {
        let marked = state.panes.marked.iter().map(|&subject| Link::from(Some(subject)));
        let parts = [
            ("marked", part_of(state, "the marked rows", marked)),
            ("shown", students_in_view(state).filter(|_| is_filtered)),
        ];
        let mut items = Vec::new();
        for (how, (students, part)) in parts.into_iter().filter_map(|(how, part)| Some((how, part?))) {
            let next = next.clone();
            let label = format!("The {} {how}", count(students, "student"));
            items.push(MenuItem::action(label, part.name.clone(), move |state| next(state, part.clone())));
        }
        if items.is_empty() {
            return next(state, Part::default());
        }
        let everyone = state.input().map_or(0, |input| input.students.count());
        items
            .push(MenuItem::action(format!("All {everyone}"), "", move |state| next(state, Part::default())));
        state.open_dialog(Picker::menu("Which students?", items));
    });
}

fn students_in_view(state: &AppState) -> Option<(usize, Part)> {
    let pane = state.panes.visible().as_table()?;
    let names = [pane.members().map_or("", |members| &members.name), pane.filter().trim()];
    let name = names.into_iter().filter(|name| !name.is_empty()).collect::<Vec<_>>().join(", ");
    part_of(state, &name, pane.matching_rows().iter().map(|&row| pane.table().link(row).clone()))
}

/// The students of these rows, or those at their places, and how many they are.
fn part_of(state: &AppState, name: &str, rows: impl Iterator<Item = Link>) -> Option<(usize, Part)> {
    let result = state.result()?;
    let mut students = BTreeSet::new();
    for link in rows {
        match link {
            Link::Student(student) => _ = students.insert(student),
            link => {
                students.extend(members_of(&result, &link).into_iter().flat_map(|members| members.students))
            }
        }
    }
    let amount = Some(students.len()).filter(|&amount| amount > 0)?;
    Some((amount, Part::default().narrowed(name, &result.request().input.students, students)))
}

/// `position` is one in `exportables`.
fn ask_for_path(state: &mut AppState, position: usize, part: Part) {
    let all = exportables(state);
    let Some(chosen) = all.get(position).or(all.last()) else {
        state.status.say("There is no result to export yet.");
        return;
    };
    let next = (position + 1) % all.len();
    let what = match chosen.content {
        ExportContent::Edits => "The path of a .json file.",
        ExportContent::For(_) => "The path of a .csv file.",
        _ if chosen.is_split => "The path of a folder. The column is chosen next.",
        _ if state.is_stale() => "Your last edits are solved first. The path of a .xlsx or .csv file.",
        _ => "The path of a .xlsx or .csv file.",
    };
    let order = ExportOrder {
        part: part.clone(),
        split: chosen.is_split.then(String::new),
        ..ExportOrder::new(chosen.content, &chosen.suggested_path)
    };
    let advice = format!("{what} Tab: {}.", all[next].description);
    let prompt = path_prompt(&format!("Export {}", chosen.description), &advice, order);
    state.open_dialog(
        prompt.on_tab("export something else", move |state| ask_for_path(state, next, part.clone())),
    );
}

/// Asks where to write. The order's own path is suggested.
pub fn path_prompt(title: &str, advice: &str, order: ExportOrder) -> Prompt {
    let mut intro = advice.to_owned();
    if let Ok(folder) = env::current_dir() {
        intro += &format!(" A bare name goes in {}.", folder.display());
    }
    let is_about_students = !matches!(order.content, ExportContent::Edits | ExportContent::FreeSeats);
    let title = if is_about_students && !order.part.is_whole() {
        format!("{title} ({})", order.part.name)
    } else {
        title.into()
    };
    let suggested = order.path.display().to_string();
    Prompt::new(title, intro, move |state, text| submit_path(state, order.clone(), text))
        .with_text(&suggested)
        .with_verb("write")
}

/// A .json file gets the edits, whatever table was asked for.
fn submit_path(state: &mut AppState, mut order: ExportOrder, text: &str) -> Result<()> {
    let result = state.result().ok_or(Error::Cancelled)?;
    order.path = typed_path(text);
    if text.is_empty() {
        return Err(Error::input("Type a name."));
    }
    if order.path.extension().is_some_and(|ending| ending == "json") && !order.is_to_folder() {
        order.content = ExportContent::Edits;
    }
    order.check(&result.request().input)?;
    if order.split.is_some() {
        let items =
            split_columns(&result).into_iter().map(|name| PickerItem::new(name.clone(), name, "")).collect();
        state.open_dialog(Picker::new("A file for each value of", items, move |state, column: &String| {
            ask_to_overwrite(state, ExportOrder { split: Some(column.clone()), ..order.clone() });
        }));
        return Ok(());
    }
    if order.content == ExportContent::For(Platform::Moodle)
        && state.open_work.as_ref().is_some_and(|open| open.settings.export.course.is_none())
    {
        ask_for_course(state, order);
        return Ok(());
    }
    if order.content == ExportContent::Result && order.part.is_whole() {
        state.last_export = Some(text.into());
    }
    ask_to_overwrite(state, order);
    Ok(())
}

fn ask_for_course(state: &mut AppState, order: ExportOrder) {
    let intro = "Moodle needs the course's short name, as its settings show it.";
    state.open_dialog(Prompt::new("Which course?", intro, move |state, text| {
        settings::set(state, "groups.course", &quoted(text))?;
        let order = order.clone();
        // The export reads the course from the result's settings.
        state.next_result.waiting_action = Some(Box::new(move |state| ask_to_overwrite(state, order)));
        solve::start(state, SolveMode::Restore);
        Ok(())
    }));
}

fn ask_to_overwrite(state: &mut AppState, order: ExportOrder) {
    let path = order.path.display();
    let question = if order.is_to_folder() {
        let has_files = order.path.read_dir().is_ok_and(|mut entries| entries.next().is_some());
        has_files.then(|| format!("{path} already has files. Overwrite those of the same names?"))
    } else if order.split.is_some() {
        Some(format!("The files are named like {path}, with a value each. Overwrite any of the same names?"))
    } else {
        order.path.exists().then(|| format!("{path} already exists. Overwrite it?"))
    };
    match question {
        Some(question) => state
            .open_dialog(Confirmation::new(question, move |state| write_when_ready(state, order.clone()))),
        None => write_when_ready(state, order),
    }
}

/// All but the edits need a result that has every edit.
fn write_when_ready(state: &mut AppState, order: ExportOrder) {
    if order.content == ExportContent::Edits {
        start_writing(state, order);
    } else {
        solve::when_current(state, move |state| start_writing(state, order));
    }
}

fn start_writing(state: &mut AppState, order: ExportOrder) {
    let (Some(result), Some(open)) = (state.result(), &state.open_work) else { return };
    if state.tasks.is_busy(TaskKind::Export) {
        let refusal = "Not exported: the last export is still being written. Try again in a moment.";
        state.status.show_error(Error::input(refusal));
        return;
    }
    let edits = open.edits().clone();
    state.tasks.start(TaskKind::Export, "Writing", move |_| {
        Ok(TaskOutput::Exported(export(&result, &edits, &order)?))
    });
}

pub fn report_done(state: &mut AppState, exported: &Exported) {
    if let Some(open) = &mut state.open_work {
        open.note_exports(&exported.files);
    }
    let path = exported.path.display();
    let mut message = match &exported.amount {
        Some(amount) => format!("Wrote {amount} to {path}."),
        None => format!("Exported to {path}."),
    };
    if let Some(command) = fetch_command(&exported.path, variable) {
        message += " The line at the top fetches it, typed on your own computer.";
        state.status.notice = Some(command);
    }
    state.status.say(message);
    if !exported.findings.is_empty() {
        let mut doc = Doc::titled("Written, but look at these");
        exported.findings.iter().for_each(|finding| doc.text(finding.to_string()));
        answers::show_document(state, doc);
    }
}
