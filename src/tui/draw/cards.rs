//! A list as cards: a title, a figure, the reasons for it, and then a line per member.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::pen::{self, Pen, style};
use super::table;
use crate::base::text::wrap;
use crate::report::Tone;
use crate::tui::list::List;

const NARROWEST: u16 = 38;
const REASON_LINES: usize = 2;
const HEAD_CELLS: usize = 3;

/// Returns the cards in view.
pub fn draw(list: &mut List, buffer: &mut Buffer, area: Rect) -> usize {
    let top = pen::inset(area);
    Pen::at(buffer, top, 0).put(&table::title(list), style(Tone::Strong));
    let area = pen::below(area, 1);
    if list.rows.is_empty() {
        table::when_empty(list, buffer, area);
        return 1;
    }
    let rows = &list.table.view.sheet.rows;
    let members = (0..rows.len()).map(|row| rows.width(row)).max().unwrap_or(0).saturating_sub(HEAD_CELLS);
    let (across, height) =
        ((area.width / NARROWEST).max(1), ((members + REASON_LINES + 2) as u16).min(area.height).max(1));
    let (width, down) = (area.width / across, usize::from(area.height / height).max(1));
    list.across = across.into();
    if list.rows.len() > down * list.across {
        let position = format!("{} of {}", list.cursor + 1, list.rows.len());
        pen::caption(buffer, Rect { height: 1, ..top }, &position);
    }
    list.top =
        pen::scrolled(list.top, list.cursor / list.across, list.rows.len().div_ceil(list.across), down);
    for (index, &row) in list.rows.iter().enumerate().skip(list.top * list.across).take(down * list.across) {
        let (x, y) = ((index % list.across) as u16, (index / list.across - list.top) as u16);
        let card = Rect::new(area.x + x * width, area.y + y * height, width, height).intersection(area);
        let (cell, is_selected) = (|column| list.table.cell(row, column), index == list.cursor);
        let title = format!("{}{} · penalty {}", if is_selected { "▸ " } else { "" }, cell(0), cell(1));
        let inner = pen::inset(pen::frame(
            buffer,
            card,
            &title,
            if is_selected { Tone::Accent } else { Tone::Quiet },
        ));
        let team: Vec<String> = rows.row(row as usize).skip(HEAD_CELLS).map(str::to_owned).collect();
        pen::paragraph(buffer, inner, &team, Tone::Plain);
        let (mut reasons, room) = (
            wrap(cell(2), usize::from(inner.width).max(1)),
            usize::from(inner.height).saturating_sub(team.len()),
        );
        if reasons.len() > room && room > 0 {
            let rest = reasons.split_off(room - 1).join(" ");
            reasons.push(rest);
        }
        pen::paragraph(buffer, pen::below(inner, team.len()), &reasons, Tone::Warning);
    }
    down * list.across
}
