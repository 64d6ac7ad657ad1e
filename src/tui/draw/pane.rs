//! The pane in view: a document, cards, or a table with the detail of its selected row.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};

use super::table::RowSigns;
use super::{cards, paint, table};
use crate::base::text::count;
use crate::report::{Doc, Tone};
use crate::settings::keys::{Action, Keymap};
use crate::tui::state::{AppState, DetailSize, OpenWork, OverlayKind};
use crate::tui::widgets::{DocumentPane, Pane};

/// From this width on, the detail stands beside the table instead of below it.
const WIDE_SCREEN: u16 = 120;
const NARROWEST_DETAIL: u16 = 46;
const WIDEST_DETAIL: u16 = 84;
/// A lower detail would be all border.
const LOWEST_DETAIL: u16 = 4;

pub fn draw_visible(state: &mut AppState, buffer: &mut Buffer, area: Rect) {
    let open = state.open_work.as_ref();
    let size = state.panes.detail_size;
    let detail = state.panes.detail_of_row().filter(|_| size != DetailSize::Folded).cloned();
    // Rows with a detail of their own, such as findings, are not students, and have no signs.
    let has_signs = state.panes.visible().as_table().is_some_and(|pane| !pane.table().has_own_details());
    let marked = std::mem::take(&mut state.panes.marked);
    let signs = open.filter(|_| has_signs).map(|open| RowSigns::of(open, &marked)).unwrap_or_default();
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
        (Pane::Table(pane), None) => table::draw(pane, &signs, buffer, area),
        (Pane::Table(pane), Some(detail)) => {
            let [table_area, detail_area] = split_for_detail(area, size);
            draw_detail(&detail, &state.keymap, buffer, detail_area);
            table::draw(pane, &signs, buffer, table_area)
        }
    };
    state.panes.marked = marked;
}

fn split_for_detail(area: Rect, size: DetailSize) -> [Rect; 2] {
    let share = |room: u16| if size == DetailSize::Large { room / 5 * 3 } else { room / 3 };
    if area.width >= WIDE_SCREEN {
        let detail_width = share(area.width).clamp(NARROWEST_DETAIL, WIDEST_DETAIL);
        Layout::horizontal([Constraint::Fill(1), Constraint::Length(detail_width)]).areas(area)
    } else {
        Layout::vertical([Constraint::Fill(1), Constraint::Length(share(area.height).max(LOWEST_DETAIL))])
            .areas(area)
    }
}

fn draw_detail(doc: &Doc, keymap: &Keymap, buffer: &mut Buffer, area: Rect) {
    let inner = paint::inset(paint::titled_box(buffer, area, &doc.title, Tone::Quiet));
    let lines = doc.lines(inner.width.into());
    paint::document_lines(buffer, inner, &lines, None);

    let hidden = lines.len().saturating_sub(inner.height.into());
    if hidden > 0 {
        let [detail_key, fold_key] = [Action::Detail, Action::Fold].map(|action| keymap.label(action));
        paint::caption(
            buffer,
            area,
            &format!("{detail_key} shows all · {fold_key} resizes · {}", count(hidden, "more line")),
        );
    }
}

/// Returns how many lines fit.
pub fn draw_document(document: &mut DocumentPane, buffer: &mut Buffer, area: Rect) -> usize {
    let inner = paint::inset(paint::titled_box(buffer, area, &document.doc().title, Tone::Quiet));
    document.corner = inner.as_position();
    document.resize(inner.width.into(), inner.height.into());
    paint::document_lines(buffer, inner, document.lines_from_top(), document.selected_from_top());

    let hidden = document.lines_below_view();
    if hidden > 0 {
        paint::caption(buffer, area, &format!("↓ {}", count(hidden, "more line")));
    }
    inner.height.into()
}
