//! A table of groups as cards. A row's cells are its name, its penalty, the reasons for that, and then one
//! for each member.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::paint::{self, RowWriter, style};
use super::table;
use crate::base::text::wrap;
use crate::report::Tone;
use crate::tui::widgets::{SearchableTable, TablePane, TableRowIndex};

const NAME_CELL: usize = 0;
const PENALTY_CELL: usize = 1;
const REASONS_CELL: usize = 2;
const FIRST_MEMBER_CELL: usize = 3;

const NARROWEST_CARD: u16 = 38;
const REASON_LINES: usize = 2;
const BORDER_LINES: usize = 2;

/// How the cards divide an area.
struct CardLayout {
    area: Rect,
    card_width: u16,
    card_height: u16,
    cards_per_line: usize,
    lines: usize,
}

impl CardLayout {
    fn new(table: &SearchableTable, area: Rect) -> Self {
        let most_members = table.most_cells().saturating_sub(FIRST_MEMBER_CELL);
        let card_height = ((most_members + REASON_LINES + BORDER_LINES) as u16).min(area.height).max(1);
        let cards_per_line = (area.width / NARROWEST_CARD).max(1);
        Self {
            area,
            card_width: area.width / cards_per_line,
            card_height,
            cards_per_line: cards_per_line.into(),
            lines: usize::from(area.height / card_height).max(1),
        }
    }

    fn capacity(&self) -> usize {
        self.lines * self.cards_per_line
    }

    /// `position` counts the cards in view, line by line.
    fn card_area(&self, position: usize) -> Rect {
        let x = self.area.x + (position % self.cards_per_line) as u16 * self.card_width;
        let y = self.area.y + (position / self.cards_per_line) as u16 * self.card_height;
        Rect::new(x, y, self.card_width, self.card_height).intersection(self.area)
    }
}

/// Returns how many cards fit.
pub fn draw(pane: &mut TablePane, buffer: &mut Buffer, area: Rect) -> usize {
    let title_area = paint::inset(area);
    RowWriter::at(buffer, title_area, 0).text(&table::title(pane), style(Tone::Strong));
    let cards_area = paint::below(area, 1);
    let card_count = pane.matching_rows().len();
    if card_count == 0 {
        table::draw_empty(pane, buffer, cards_area);
        return 1;
    }

    let layout = CardLayout::new(pane.table(), cards_area);
    if card_count > layout.capacity() {
        paint::caption(buffer, paint::top_row(title_area), &format!("{} of {card_count}", pane.cursor() + 1));
    }

    let per_line = layout.cards_per_line;
    let cursor_line = pane.cursor() / per_line;
    pane.viewport.cards_per_line = per_line;
    pane.viewport.top =
        paint::scrolled_top(pane.viewport.top, cursor_line, card_count.div_ceil(per_line), layout.lines);

    let first = pane.viewport.top * per_line;
    for (position, &row) in pane.matching_rows().iter().skip(first).take(layout.capacity()).enumerate() {
        draw_card(pane.table(), row, first + position == pane.cursor(), buffer, layout.card_area(position));
    }
    let in_view = (first..card_count).take(layout.capacity());
    pane.viewport.row_areas =
        in_view.map(|position| (layout.card_area(position - first), position)).collect();
    layout.capacity()
}

fn draw_card(
    table: &SearchableTable,
    row: TableRowIndex,
    is_selected: bool,
    buffer: &mut Buffer,
    area: Rect,
) {
    let arrow = if is_selected { "▸ " } else { "" };
    let title = format!("{arrow}{} · penalty {}", table.cell(row, NAME_CELL), table.cell(row, PENALTY_CELL));
    let tone = if is_selected { Tone::Accent } else { Tone::Quiet };
    let inner = paint::inset(paint::titled_box(buffer, area, &title, tone));

    let members: Vec<String> = table.cells(row).skip(FIRST_MEMBER_CELL).map(str::to_owned).collect();
    paint::paragraph(buffer, inner, &members, Tone::Plain);

    // What does not fit joins the last line, so that it ends in a sign of being cut.
    let reasons_area = paint::below(inner, members.len());
    let room = usize::from(reasons_area.height);
    let mut reasons = wrap(table.cell(row, REASONS_CELL), usize::from(inner.width).max(1));
    if reasons.len() > room && room > 0 {
        let rest = reasons.split_off(room - 1).join(" ");
        reasons.push(rest);
    }
    paint::paragraph(buffer, reasons_area, &reasons, Tone::Warning);
}
