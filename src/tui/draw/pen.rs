//! Styles and strokes. All text passes through `text::fit` here, so none can steer the terminal.
//!
//! Only the terminal's own colours are used, on its own background, and no colour carries meaning alone.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::style::{Color, Modifier, Style};
use ratatui::widgets::{Block, BorderType, Clear, Widget};
use unicode_width::UnicodeWidthStr;

use crate::base::text::{fit, printable};
use crate::report::{Line, Tone};

pub const SELECTED: Style = Style::new().add_modifier(Modifier::REVERSED);

pub fn style(tone: Tone) -> Style {
    match tone {
        Tone::Plain => Style::new(),
        Tone::Strong => Style::new().add_modifier(Modifier::BOLD),
        Tone::Quiet => Style::new().add_modifier(Modifier::DIM),
        Tone::Accent => Style::new().fg(Color::Cyan),
        Tone::Warning => Style::new().fg(Color::Red).add_modifier(Modifier::BOLD),
    }
}

pub fn width(text: &str) -> usize {
    printable(text).width()
}

/// Writes along one row, and never past its end.
pub struct Pen<'a> {
    buffer: &'a mut Buffer,
    pub x: u16,
    y: u16,
    end: u16,
}

impl<'a> Pen<'a> {
    pub fn at(buffer: &'a mut Buffer, area: Rect, row: usize) -> Self {
        let end = if row < area.height.into() { area.right() } else { area.x };
        Self { buffer, x: area.x, y: area.y.saturating_add(row as u16), end }
    }

    pub fn room(&self) -> usize {
        self.end.saturating_sub(self.x).into()
    }

    pub fn cell(&mut self, text: &str, width: usize, right: bool, style: Style) -> &mut Self {
        let width = width.min(self.room());
        if width > 0 {
            self.buffer.set_stringn(self.x, self.y, fit(text, width, right), width, style);
            self.x += width as u16;
        }
        self
    }

    pub fn put(&mut self, text: &str, style: Style) -> &mut Self {
        self.cell(text, width(text), false, style)
    }

    /// Fills the rest of the row, with the text at its end.
    pub fn finish(&mut self, text: &str, style: Style) {
        self.cell(text, usize::MAX, true, style);
    }

    /// A line of text being typed, scrolled to its cursor. Returns where that is.
    pub fn input(&mut self, input: &tui_input::Input) -> (u16, u16) {
        let mut before: String = input.value().chars().take(input.cursor()).collect();
        while !before.is_empty() && width(&before) >= self.room() {
            before.remove(0);
        }
        self.put(&before, style(Tone::Strong));
        let cursor = (self.x, self.y);
        self.cell(
            &input.value().chars().skip(input.cursor()).collect::<String>(),
            usize::MAX,
            false,
            style(Tone::Strong),
        );
        cursor
    }
}

pub fn inset(area: Rect) -> Rect {
    area.inner(Margin::new(1, 0))
}

pub fn clear(buffer: &mut Buffer, area: Rect) {
    // Half of a wide character cannot stay.
    for y in area.top()..area.bottom() {
        if let Some(cell) = area
            .x
            .checked_sub(1)
            .and_then(|x| buffer.cell_mut((x, y)))
            .filter(|cell| cell.symbol().width() > 1)
        {
            cell.reset();
        }
    }
    Clear.render(area, buffer);
}

/// Sets back what a dialog covers, so that only one cursor stands out.
pub fn dim(buffer: &mut Buffer, area: Rect) {
    buffer.set_style(area, Style::reset().add_modifier(Modifier::DIM));
}

/// What is left of the area from this row on.
pub fn below(area: Rect, row: usize) -> Rect {
    let rows = row.min(area.height.into()) as u16;
    Rect { y: area.y + rows, height: area.height - rows, ..area }
}

/// Returns what is inside.
pub fn frame(buffer: &mut Buffer, area: Rect, title: &str, tone: Tone) -> Rect {
    let border = if tone == Tone::Quiet { BorderType::Rounded } else { BorderType::Double };
    clear(buffer, area);
    Block::bordered().border_type(border).border_style(style(tone)).render(area, buffer);
    if !title.is_empty() {
        Pen::at(buffer, inset(area), 0)
            .put(&format!(" {title} "), style(Tone::Strong).remove_modifier(Modifier::DIM));
    }
    area.inner(Margin::new(1, 1))
}

/// At the right of a frame's lower edge.
pub fn caption(buffer: &mut Buffer, area: Rect, text: &str) {
    let mut pen = Pen::at(buffer, inset(area), usize::from(area.height).saturating_sub(1));
    pen.x += pen.room().saturating_sub(width(text) + 2) as u16;
    pen.put(&format!(" {text} "), style(Tone::Plain).remove_modifier(Modifier::DIM));
}

pub fn paragraph(buffer: &mut Buffer, area: Rect, lines: &[String], tone: Tone) {
    for (row, line) in lines.iter().enumerate() {
        Pen::at(buffer, area, row).put(line, style(tone));
    }
}

/// `selected` is a line and a span of it.
pub fn lines(buffer: &mut Buffer, area: Rect, lines: &[Line], selected: Option<(usize, usize)>) {
    for (row, line) in lines.iter().take(area.height.into()).enumerate() {
        let mut pen = Pen::at(buffer, area, row);
        for (index, span) in line.iter().enumerate() {
            pen.put(&span.text, if selected == Some((row, index)) { SELECTED } else { style(span.tone) });
        }
        if selected.is_some_and(|selected| selected.0 == row) {
            Pen::at(buffer, Rect { x: area.x.saturating_sub(1), ..area }, row).put("▸", style(Tone::Strong));
        }
    }
}

/// The first row to show so that the cursor is in view. It turns by half a screen, not by a row:
/// each turn repaints everything, which a slow link feels.
pub fn scrolled(top: usize, cursor: usize, count: usize, height: usize) -> usize {
    let top = if (top..top + height).contains(&cursor) { top } else { cursor.saturating_sub(height / 2) };
    top.min(count.saturating_sub(height))
}
