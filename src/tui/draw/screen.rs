//! The whole screen, from top to bottom: headline, tabs, banners, pane, status line and footer.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Position, Rect};

use super::{footer, guide, header, paint, pane, status_line};
use crate::base::text::wrap;
use crate::report::{Doc, Tone};
use crate::settings::keys::Action;
use crate::tui::state::{AppState, InputMode};
use crate::tui::widgets::DocumentPane;

const SMALLEST_WIDTH: u16 = 40;
const SMALLEST_HEIGHT: u16 = 12;
const MOST_BANNER_LINES: usize = 4;

/// Returns where the text cursor goes. Of the state, it changes only how far the panes are scrolled.
pub fn draw_screen(state: &mut AppState, buffer: &mut Buffer) -> Option<Position> {
    let area = buffer.area;
    if area.width < SMALLEST_WIDTH || area.height < SMALLEST_HEIGHT {
        let notice = format!("Terminal too small: matchdesk needs {SMALLEST_WIDTH}x{SMALLEST_HEIGHT}.");
        paint::paragraph(buffer, area, &wrap(&notice, area.width.into()), Tone::Plain);
        return None;
    }

    let banners = header::banner_lines(state, paint::inset(area).width.into());
    let [headline_row, tabs_row, banner_rows, body, status_row, footer_row] = Layout::vertical([
        Constraint::Length(1),
        Constraint::Length(1),
        Constraint::Length(banners.len().min(MOST_BANNER_LINES) as u16),
        Constraint::Fill(1),
        Constraint::Length(1),
        Constraint::Length(1),
    ])
    .areas(area);

    header::draw_headline(state, buffer, headline_row);
    paint::paragraph(buffer, paint::inset(banner_rows), &banners, Tone::Warning);
    if let Some((open, guide)) = state.open_guide() {
        guide::draw_page_names(state, open, guide, buffer, tabs_row);
        guide::draw_pages(state, open, guide, buffer, body);
    } else {
        header::draw_tabs(state, buffer, tabs_row);
        draw_body(state, buffer, body);
    }
    footer::draw(state, buffer, footer_row);

    let dialog_cursor = match &state.mode {
        InputMode::Dialog(dialog) => dialog.draw(buffer, body),
        InputMode::Browse | InputMode::Filter(_) => None,
    };
    // The status line comes last, because a long message covers part of the body.
    status_line::draw(state, buffer, status_row).or(dialog_cursor)
}

fn draw_body(state: &mut AppState, buffer: &mut Buffer, area: Rect) {
    if state.result().is_some() || state.panes.has_overlay() {
        pane::draw_visible(state, buffer, area);
    } else {
        pane::draw_document(&mut DocumentPane::new(doc_without_result(state)), buffer, area);
    }
}

fn doc_without_result(state: &AppState) -> Doc {
    let mut doc = Doc::default();
    let Some(open) = &state.open_work else {
        if !state.is_browsing() {
            doc.text("Decide which student goes where: exchange places, projects and groups.");
        }
        return doc;
    };

    if let Some(problem) = &open.problem
        && !state.is_solving()
    {
        let keymap = &state.keymap;
        doc.title = "No result yet".into();
        doc.warning(problem.to_string());
        doc.heading("What you can do");
        doc.pairs([
            (keymap.label(Action::Reload), "Read the files again, after mending them"),
            (keymap.label(Action::Columns), "See how each column was read, and correct it"),
            (keymap.label(Action::Undo), "Undo your last answer or edit"),
            (keymap.label(Action::Back), if state.has_start_screen() { "Open other files" } else { "" }),
            (keymap.label(Action::Quit), "Quit"),
        ]);
    }
    doc
}
