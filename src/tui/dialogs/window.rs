//! The box in the middle of the pane that a dialog is drawn in.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use crate::base::text::wrap;
use crate::report::Tone;
use crate::tui::draw::paint;

const WIDEST: u16 = 96;
/// A border and a space on each side.
const SIDE_COLUMNS: u16 = 4;
const BORDER_ROWS: usize = 2;

pub struct DialogWindow {
    pub outer: Rect,
    pub inner: Rect,
}

impl DialogWindow {
    /// Dims `body`, and draws over it an empty window with room for this many rows, or as many as fit.
    pub fn draw(buffer: &mut Buffer, body: Rect, title: &str, rows: usize) -> Self {
        let width = text_width(body) + SIDE_COLUMNS;
        let height = rows.saturating_add(BORDER_ROWS).min(body.height.into()) as u16;
        let x = body.x + body.width.saturating_sub(width) / 2;
        let y = body.y + (body.height - height) / 2;
        let outer = Rect::new(x, y, width, height).intersection(body);

        paint::dim(buffer, body);
        let inner = paint::inset(paint::titled_box(buffer, outer, title, Tone::Accent));
        Self { outer, inner }
    }

    /// The text as lines that fit a window over `body`. An empty text has none.
    pub fn wrap(text: &str, body: Rect) -> Vec<String> {
        if text.is_empty() { Vec::new() } else { wrap(text, text_width(body).into()) }
    }
}

fn text_width(body: Rect) -> u16 {
    body.width.min(WIDEST).saturating_sub(SIDE_COLUMNS).max(1)
}
