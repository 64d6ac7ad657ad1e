//! How the guide's two pages share the screen, their names above it and their keys below.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::columns;
use super::step::StepLines;
use crate::report::Tone;
use crate::settings::keys::Action;
use crate::tui::draw::paint::{self, RowWriter, SELECTED, style};
use crate::tui::state::guide::{GuideStep, StepKind, guide_rows, next_step};
use crate::tui::state::{AppState, Guide, GuidePage, KeyHint, OpenWork};

/// With fewer rows than these, the columns are not worth showing below the step.
const FEWEST_ROWS_TO_GLANCE_AT: u16 = 7;
/// With fewer rows than these, the columns take the whole screen while the cursor is in them.
const FEWEST_ROWS_TO_WORK_IN: u16 = 20;

fn step_name(kind: StepKind) -> &'static str {
    match kind {
        StepKind::Question => "Question",
        StepKind::Problem => "Problem",
        StepKind::Confirmation => "Confirm",
    }
}

pub fn draw_page_names(state: &AppState, open: &OpenWork, guide: &Guide, buffer: &mut Buffer, area: Rect) {
    let mut writer = RowWriter::at(buffer, area, 0);
    writer.text(" Your files: ", style(Tone::Plain));
    for (page, name) in
        [(GuidePage::Step, step_name(next_step(state, open).kind)), (GuidePage::Columns, "Columns")]
    {
        let name_style =
            if page == guide.page { SELECTED.patch(style(Tone::Strong)) } else { style(Tone::Plain) };
        writer.text(&format!(" {name} "), name_style).skip(1);
    }
}

pub fn draw_pages(state: &AppState, open: &OpenWork, guide: &Guide, buffer: &mut Buffer, area: Rect) {
    let step = next_step(state, open);
    let lines = StepLines::new(&step, area.width);
    let rows = guide_rows(open);
    let rest = paint::below(area, lines.height());
    let step_area = Rect { height: area.height - rest.height, ..area };

    match guide.page {
        GuidePage::Step => {
            lines.draw(buffer, step_area, Some(guide.option_cursor));
            if rest.height >= FEWEST_ROWS_TO_GLANCE_AT && !open.reading.survey.tables.is_empty() {
                columns::draw(&rows, None, buffer, rest);
            }
            if state.is_solving() {
                paint::dim(buffer, area);
            }
        }
        GuidePage::Columns if rest.height >= FEWEST_ROWS_TO_WORK_IN => {
            lines.draw(buffer, step_area, None);
            columns::draw(&rows, Some(guide.row_cursor), buffer, rest);
        }
        GuidePage::Columns => {
            draw_gist(&step, buffer, paint::inset(area));
            columns::draw(&rows, Some(guide.row_cursor), buffer, paint::below(area, 1));
        }
    }
}

/// The step in one line, so that the user sees what each correction has led to.
fn draw_gist(step: &GuideStep, buffer: &mut Buffer, area: Rect) {
    let (lead, tone) = match step.kind {
        StepKind::Question => ("Still open: ", Tone::Warning),
        StepKind::Problem => ("Not read: ", Tone::Warning),
        StepKind::Confirmation => ("All read. ", Tone::Accent),
    };
    RowWriter::at(buffer, area, 0).text(lead, style(tone)).rest(&step.headline, style(Tone::Plain));
}

pub fn hints(state: &AppState, open: &OpenWork, guide: &Guide) -> Vec<KeyHint> {
    let hint = |action, meaning| KeyHint::new(state.keymap.label(action), meaning);
    let mut hints = vec![KeyHint::new("↑↓", "move")];
    match guide.page {
        GuidePage::Step => {
            hints.push(KeyHint::new(format!("{} or digit", state.keymap.label(Action::Follow)), "choose"));
            hints.push(hint(Action::NextTab, "columns"));
        }
        GuidePage::Columns => {
            let onward = match next_step(state, open).kind {
                StepKind::Question => "to the question",
                StepKind::Problem => "to the problem",
                StepKind::Confirmation => "confirm",
            };
            hints.extend([hint(Action::Follow, "change"), hint(Action::NextTab, onward)]);
        }
    }
    if open.work().step_to_undo().is_some() {
        hints.push(hint(Action::Undo, "undo"));
    }
    if guide.page == GuidePage::Columns || open.current.is_some() || state.has_start_screen() {
        hints.push(hint(Action::Back, "back"));
    }
    hints.extend([hint(Action::Quit, "quit"), hint(Action::Reload, "read again")]);
    hints
}
