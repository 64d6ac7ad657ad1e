//! The line below the pane. It shows the first there is of: a filter being typed, a running task, the
//! last message, and why the last solve failed.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use super::paint::{self, RowWriter, style};
use crate::base::control::Progress;
use crate::base::text::{decimal, fit, wrap};
use crate::report::Tone;
use crate::settings::keys::Action;
use crate::tui::background::Activity;
use crate::tui::state::{AppState, InputMode};

const MOST_LINES: usize = 5;
const PROGRESS_BAR_WIDTH: usize = 10;

/// Returns where the text cursor goes.
pub fn draw(state: &AppState, buffer: &mut Buffer, area: Rect) -> Option<Position> {
    if let InputMode::Filter(input) = &state.mode {
        return Some(
            RowWriter::at(buffer, paint::inset(area), 0).text("/", style(Tone::Accent)).input(input),
        );
    }

    if let Some(activity) = state.tasks.activity() {
        let mut text = describe(&activity);
        if activity.is_cancellable {
            text += &format!("  ({} cancels)", state.keymap.label(Action::Back));
        }
        draw_text(state, buffer, area, &text, Tone::Accent);
    } else if let Some(message) = state.status.message() {
        draw_text(state, buffer, area, &message.text, message.tone);
    } else if let Some(open) = &state.open_work
        && open.current.is_some()
        && let Some(problem) = &open.problem
    {
        let one_line = fit(&problem.to_string(), paint::inset(area).width.into(), false);
        draw_text(state, buffer, area, &one_line, Tone::Warning);
    }
    None
}

/// A long text grows upwards over the pane, so that nothing shifts. It leaves a dialog uncovered, except on
/// the start screen.
fn draw_text(state: &AppState, buffer: &mut Buffer, area: Rect, text: &str, tone: Tone) {
    let may_grow = state.is_browsing() || state.open_work.is_none();
    let mut lines = wrap(text.trim_end(), paint::inset(area).width.into());
    lines.truncate(if may_grow { MOST_LINES } else { 1 });

    let height = lines.len() as u16;
    let area = Rect { y: area.y + 1 - height, height, ..area };
    paint::clear(buffer, area);
    paint::paragraph(buffer, paint::inset(area), &lines, tone);
}

fn describe(activity: &Activity) -> String {
    let label = activity.label;
    match activity.progress {
        None => format!("{label}…"),
        Some(Progress::Best(best)) => format!("{label}: down to {}", decimal(best, 2)),
        Some(Progress::Steps { stage, total: 0, .. }) => format!("{label}: {stage}"),
        Some(Progress::Steps { stage, done, total }) => {
            let percent = done * 100 / total;
            format!("{label}: {stage} {} {percent}%", progress_bar(percent))
        }
    }
}

fn progress_bar(percent: u64) -> String {
    let filled = percent.min(100) as usize * PROGRESS_BAR_WIDTH / 100;
    "█".repeat(filled) + &"░".repeat(PROGRESS_BAR_WIDTH - filled)
}
