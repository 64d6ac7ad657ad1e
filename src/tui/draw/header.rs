//! The lines above the pane: the headline, the tabs and the banners.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::paint::{self, KEY_STYLE, RowWriter, SELECTED, style};
use crate::base::text::{count, wrap};
use crate::report::Tone;
use crate::settings::keys::Action;
use crate::tui::state::{AppState, OpenWork, Tab};
use crate::tui::widgets::Pane;
use crate::workspace::JobResult;

/// Less than this of the input's name is not worth showing.
const NARROWEST_INPUT_NAME: usize = 8;
/// The room that the input's name must still have if the figures say which direction is better.
const ROOM_FOR_NAME: usize = 34;
/// The least space after the figures.
const FIGURES_GAP: usize = 2;

/// The figures come first in importance. The input's name gets what room is left.
pub fn draw_headline(state: &AppState, buffer: &mut Buffer, area: Rect) {
    let mut writer = RowWriter::at(buffer, paint::inset(area), 0);
    let is_stale = state.is_stale();
    let answers = state
        .open_work
        .as_ref()
        .and_then(|open| open.edits().answer_counts())
        .map(|counts| format!("published: {counts}"));
    let figures =
        state.result().map(|result| figures(&result, answers, is_stale, writer.room())).unwrap_or_default();

    writer.text(&figures, style(if is_stale { Tone::Warning } else { Tone::Strong }));
    writer.skip(if figures.is_empty() { 0 } else { FIGURES_GAP });

    let name = state.open_work.as_ref().map(job_and_name).unwrap_or_default();
    let with_program = if name.is_empty() { "matchdesk".into() } else { format!("matchdesk · {name}") };
    if figures.is_empty() {
        writer.text(&with_program, KEY_STYLE);
    } else if paint::width(&with_program) <= writer.room() {
        writer.rest_at_right(&with_program, style(Tone::Plain));
    } else if let Some(open) = state.open_work.as_ref().filter(|_| writer.room() >= NARROWEST_INPUT_NAME) {
        writer.rest_at_right(
            if paint::width(&name) <= writer.room() { &name } else { &open.name },
            style(Tone::Plain),
        );
    }
}

/// The longest that fits. The objective gives way first, and the answers to a published result last.
fn figures(result: &JobResult, answers: Option<String>, is_stale: bool, room: usize) -> String {
    let headline = result.headline();
    let status = match headline.status {
        _ if is_stale => "out of date",
        "feasible" => "not proven best",
        status => status,
    };
    let counts = &headline.counts;
    let people = headline
        .first_choices
        .map_or_else(|| counts.clone(), |first| format!("{counts} · {}", count(first, "first choice")));
    let objective = headline.named_objective();
    let explained = format!("{people} · {objective} ({}) · {status}", headline.direction());
    let full = format!("{people} · {objective} · {status}");
    let fits = |text: &String| paint::width(text) <= room;
    // On a narrow screen, the input's name is worth more than this remark, which the summary makes too.
    let explained = if paint::width(&explained) + ROOM_FOR_NAME <= room { explained } else { full.clone() };
    let longest_first = match answers {
        Some(answers) if is_stale => {
            let answers = format!("{status} · {answers}");
            vec![format!("{people} · {answers}"), format!("{counts} · {answers}"), answers]
        }
        Some(answers) => [explained, full, format!("{people} · {status}"), counts.clone()]
            .map(|start| format!("{start} · {answers}"))
            .into_iter()
            .chain([answers])
            .collect(),
        None => vec![explained, full, format!("{people} · {status}"), format!("{counts} · {status}")],
    };
    longest_first.into_iter().find(fits).unwrap_or_else(|| status.into())
}

fn job_and_name(open: &OpenWork) -> String {
    match open.input() {
        Some(input) => format!("{} · {}", input.job().name(), open.name),
        None => open.name.clone(),
    }
}

/// On a narrow screen the tabs lose their padding first, and then all but the current one lose their names.
pub fn draw_tabs(state: &mut AppState, buffer: &mut Buffer, area: Rect) {
    let Some(result) = state.result() else { return };
    let unpadded_width: usize = Tab::all().map(|tab| paint::width(&named_tab(state, &result, tab))).sum();
    let do_names_fit = unpadded_width <= area.width.into();
    let padding = if unpadded_width + Tab::COUNT <= area.width.into() { " " } else { "" };

    let mut writer = RowWriter::at(buffer, area, 0);
    state.panes.tab_areas.clear();
    for tab in Tab::all() {
        let has_name = do_names_fit || tab == state.panes.current_tab();
        let text = if has_name { named_tab(state, &result, tab) } else { bare_tab(state, tab) };
        let is_visible = state.panes.visible_tab() == Some(tab);
        let tab_style = if is_visible { SELECTED.patch(style(Tone::Strong)) } else { style(Tone::Plain) };
        let drawn = writer.clickable(|writer| _ = writer.text(&(text + padding), tab_style));
        state.panes.tab_areas.push((drawn, tab));
    }
}

fn bare_tab(state: &AppState, tab: Tab) -> String {
    format!(" {}", state.keymap.label(Action::Tab(tab.position())))
}

fn named_tab(state: &AppState, result: &JobResult, tab: Tab) -> String {
    let name = match (state.panes.tab(tab), tab) {
        (Pane::Document(_), Tab::SUMMARY) => "Summary".into(),
        (Pane::Document(_), _) => "Compare".into(),
        (Pane::Table(pane), Tab::SHORTCOMINGS) => {
            format!("{} {}", pane.table().title(), pane.table().row_count())
        }
        (Pane::Table(_), Tab::CHECKS) => format!("Checks {}", result.findings().len()),
        (Pane::Table(pane), _) => pane.table().title().into(),
    };
    format!("{} {name}", bare_tab(state, tab))
}

/// The warnings that stay true until the user acts on them, wrapped to this width.
pub fn banner_lines(state: &AppState, width: usize) -> Vec<String> {
    let Some(open) = &state.open_work else { return Vec::new() };
    let disk = open.disk_warnings();

    let mut banners = Vec::new();
    if let Some(reason) = &disk.save_failure {
        banners.push(format!("NOT SAVED: {reason}"));
    }
    if let Some(holder) = &disk.holder {
        let key = state.keymap.label(Action::Takeover);
        banners.push(format!("Read-only: this work is held by {holder}. {key} takes it over."));
    }
    if disk.files_changed {
        let key = state.keymap.label(Action::Reload);
        banners.push(format!("The files have changed on disk. {key} reloads them, keeping every edit."));
    }
    if open.result().is_some_and(|result| result.request().ignores_hard_rules) {
        banners.push("Not a valid result: pins, minimums and hard rules are set aside.".into());
    }
    if let Some(notice) = &state.status.notice {
        banners.push(notice.clone());
    }
    banners.iter().flat_map(|banner| wrap(banner, width)).collect()
}
