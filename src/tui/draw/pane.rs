//! The pane in view: a document, cards, or a table with the detail of its selected row.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};

use super::table::RowMarks;
use super::{cards, paint, table};
use crate::base::text::count;
use crate::report::{Doc, Tone};
use crate::settings::keys::Action;
use crate::tui::state::{AppState, OpenWork, OverlayKind};
use crate::tui::widgets::{DocumentPane, Pane};

/// From this width on, the detail stands beside the table instead of below it.
const WIDE_SCREEN: u16 = 120;
const WIDEST_DETAIL: u16 = 84;

pub fn draw_visible(state: &mut AppState, buffer: &mut Buffer, area: Rect) {
    let open = state.open_work.as_ref();
    let detail = state.panes.detail_of_row().cloned();
    let is_about_result = state.panes.top_overlay() != Some(&OverlayKind::Help);

    state.panes.rows_per_page = match (state.panes.visible_mut(), detail) {
        (Pane::Document(document), _) => {
            let rows = draw_document(document, buffer, area);
            if is_about_result && open.is_some_and(OpenWork::is_stale) {
                paint::caption(buffer, paint::top_row(area), "as it was before your latest edits");
            }
            rows
        }
        (Pane::Table(pane), _) if pane.table().has_cards() => cards::draw(pane, buffer, area),
        (Pane::Table(pane), None) => table::draw(pane, &RowMarks::default(), buffer, area),
        (Pane::Table(pane), Some(detail)) => {
            let [table_area, detail_area] = split_for_detail(area);
            draw_detail(&detail, &state.keymap.label(Action::Detail), buffer, detail_area);
            // Rows with a detail of their own, such as findings, are not students, and have no marks.
            let marks = match open {
                Some(open) if !pane.table().has_own_details() => RowMarks::of(open),
                _ => RowMarks::default(),
            };
            table::draw(pane, &marks, buffer, table_area)
        }
    };
}

fn split_for_detail(area: Rect) -> [Rect; 2] {
    if area.width >= WIDE_SCREEN {
        let detail_width = (area.width / 2).min(WIDEST_DETAIL);
        Layout::horizontal([Constraint::Fill(1), Constraint::Length(detail_width)]).areas(area)
    } else {
        Layout::vertical([Constraint::Fill(1), Constraint::Length(area.height / 2)]).areas(area)
    }
}

/// `detail_key` is the key that shows the detail on the whole screen.
fn draw_detail(doc: &Doc, detail_key: &str, buffer: &mut Buffer, area: Rect) {
    let inner = paint::inset(paint::titled_box(buffer, area, &doc.title, Tone::Quiet));
    let lines = doc.lines(inner.width.into());
    paint::document_lines(buffer, inner, &lines, None);

    let hidden = lines.len().saturating_sub(inner.height.into());
    if hidden > 0 {
        paint::caption(buffer, area, &format!("{detail_key} shows all · {}", count(hidden, "more line")));
    }
}

/// Returns how many lines fit.
pub fn draw_document(document: &mut DocumentPane, buffer: &mut Buffer, area: Rect) -> usize {
    let inner = paint::inset(paint::titled_box(buffer, area, &document.doc().title, Tone::Quiet));
    document.resize(inner.width.into(), inner.height.into());
    paint::document_lines(buffer, inner, document.lines_from_top(), document.selected_from_top());

    let hidden = document.lines_below_view();
    if hidden > 0 {
        paint::caption(buffer, area, &format!("↓ {}", count(hidden, "more line")));
    }
    inner.height.into()
}
