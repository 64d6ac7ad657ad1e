//! Several lines of text at once.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::row_writer::RowWriter;
use super::styles::{SELECTED, style};
use crate::report::{StyledLine, Tone};
use crate::tui::widgets::SpanPosition;

pub fn paragraph(buffer: &mut Buffer, area: Rect, lines: &[String], tone: Tone) {
    for (row, line) in lines.iter().enumerate() {
        RowWriter::at(buffer, area, row).text(line, style(tone));
    }
}

/// The line of the selected span gets an arrow in the column before the area.
pub fn document_lines(buffer: &mut Buffer, area: Rect, lines: &[StyledLine], selected: Option<SpanPosition>) {
    for (line, spans) in lines.iter().take(area.height.into()).enumerate() {
        let mut writer = RowWriter::at(buffer, area, line);
        for (span, content) in spans.iter().enumerate() {
            let is_selected = selected == Some(SpanPosition { line, span });
            writer.text(&content.text, if is_selected { SELECTED } else { style(content.tone) });
        }

        if selected.is_some_and(|selected| selected.line == line) {
            let margin = Rect { x: area.x.saturating_sub(1), ..area };
            RowWriter::at(buffer, margin, line).text("▸", style(Tone::Strong));
        }
    }
}
