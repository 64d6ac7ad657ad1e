//! Boxes with a title and a caption, and clearing or dimming what lies under them.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::style::{Modifier, Style};
use ratatui::widgets::{Block, BorderType, Clear, Widget};
use unicode_width::UnicodeWidthStr;

use super::areas::inset;
use super::row_writer::{RowWriter, width};
use super::styles::style;
use crate::report::Tone;

pub fn clear(buffer: &mut Buffer, area: Rect) {
    // A wide character that reaches into the area goes too, since half of one cannot stay.
    if let Some(x) = area.x.checked_sub(1) {
        for y in area.top()..area.bottom() {
            if let Some(cell) = buffer.cell_mut((x, y))
                && cell.symbol().width() > 1
            {
                cell.reset();
            }
        }
    }
    Clear.render(area, buffer);
}

/// Dims what a dialog covers, so that only one cursor stands out.
pub fn dim(buffer: &mut Buffer, area: Rect) {
    buffer.set_style(area, Style::reset().add_modifier(Modifier::DIM));
}

/// Draws an empty box, and returns the area inside it. Any tone but the quiet one has a double border.
pub fn titled_box(buffer: &mut Buffer, area: Rect, title: &str, tone: Tone) -> Rect {
    let border = if tone == Tone::Quiet { BorderType::Rounded } else { BorderType::Double };
    clear(buffer, area);
    Block::bordered().border_type(border).border_style(style(tone)).render(area, buffer);
    if !title.is_empty() {
        let title_style = style(Tone::Strong).remove_modifier(Modifier::DIM);
        RowWriter::at(buffer, inset(area), 0).text(&format!(" {title} "), title_style);
    }
    area.inner(Margin::new(1, 1))
}

/// Writes at the right of the area's last row, which for a box is its lower border.
pub fn caption(buffer: &mut Buffer, area: Rect, text: &str) {
    let padded = format!(" {text} ");
    let mut writer = RowWriter::at(buffer, inset(area), usize::from(area.height).saturating_sub(1));
    writer.skip(writer.room().saturating_sub(width(&padded)));
    writer.text(&padded, style(Tone::Plain).remove_modifier(Modifier::DIM));
}
