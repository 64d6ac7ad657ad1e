//! A document that is being read. Where it has links, the cursor moves between them.

use ratatui::layout::Position;
use unicode_width::UnicodeWidthStr;

use crate::report::{Doc, Link, StyledLine};

/// The size that a document is laid out for until it is first drawn.
const FIRST_WIDTH: usize = 78;
const FIRST_HEIGHT: usize = 18;

/// Where a piece of text is: on which line, and as which of that line's spans.
#[derive(Clone, Copy, PartialEq)]
pub struct SpanPosition {
    pub line: usize,
    pub span: usize,
}

#[derive(Default)]
pub struct DocumentPane {
    doc: Doc,
    lines: Vec<StyledLine>,
    /// Where the links are, in reading order.
    links: Vec<SpanPosition>,
    /// A position in `links`.
    cursor: usize,
    /// The first line in view.
    top: usize,
    width: usize,
    height: usize,
    /// Where the first line in view was drawn.
    pub corner: Position,
}

impl DocumentPane {
    pub fn new(doc: Doc) -> Self {
        let mut pane = Self { width: FIRST_WIDTH, height: FIRST_HEIGHT, ..Self::default() };
        pane.replace_doc(doc);
        pane
    }

    pub fn doc(&self) -> &Doc {
        &self.doc
    }

    pub fn is_blank(&self) -> bool {
        self.lines.is_empty()
    }

    /// Keeps the reader's position.
    pub fn replace_doc(&mut self, doc: Doc) {
        self.doc = doc;
        self.lay_out();
    }

    pub fn resize(&mut self, width: usize, height: usize) {
        if self.width != width || self.height != height {
            self.width = width;
            self.height = height;
            self.lay_out();
        }
    }

    fn lay_out(&mut self) {
        self.lines = self.doc.lines(self.width);
        self.links.clear();
        for (line, spans) in self.lines.iter().enumerate() {
            for (span, content) in spans.iter().enumerate() {
                if content.link != Link::None {
                    self.links.push(SpanPosition { line, span });
                }
            }
        }

        // A pane is blank while its document is worked out again, and must not lose its position.
        if !self.is_blank() {
            self.cursor = self.cursor.min(self.links.len().saturating_sub(1));
            self.scroll(0);
        }
    }

    /// The lines from the first in view to the end.
    pub fn lines_from_top(&self) -> &[StyledLine] {
        self.lines.get(self.top..).unwrap_or_default()
    }

    pub fn lines_below_view(&self) -> usize {
        self.lines.len().saturating_sub(self.top + self.height)
    }

    fn is_in_view(&self, position: SpanPosition) -> bool {
        (self.top..self.top + self.height).contains(&position.line)
    }

    /// A link counts as selected only while it is in view.
    fn selected(&self) -> Option<SpanPosition> {
        self.links.get(self.cursor).copied().filter(|&position| self.is_in_view(position))
    }

    /// The selected link's position in `lines_from_top`.
    pub fn selected_from_top(&self) -> Option<SpanPosition> {
        self.selected().map(|position| SpanPosition { line: position.line - self.top, ..position })
    }

    pub fn selected_link(&self) -> Link {
        self.selected().map_or(Link::None, |position| self.lines[position.line][position.span].link.clone())
    }

    /// A cursor that leaves the view goes to the nearest link that is in it.
    pub fn scroll(&mut self, lines: isize) {
        let last_top = self.lines.len().saturating_sub(self.height);
        self.top = self.top.saturating_add_signed(lines).min(last_top);
        if self.selected().is_some() {
            return;
        }

        let mut in_view = (0..self.links.len()).filter(|&link| self.is_in_view(self.links[link]));
        let nearest = if lines < 0 { in_view.next_back() } else { in_view.next() };
        self.cursor = nearest.unwrap_or(self.cursor);
    }

    /// Goes to the next line that has a link, downwards for a `step` of 1 and upwards for -1. Where no
    /// such line is in view it scrolls instead, so that no text is skipped.
    pub fn move_vertically(&mut self, step: isize) {
        let before = self.cursor;
        if self.next_link_in_view(step).is_none() {
            self.scroll(step);
        }
        if self.cursor == before {
            self.cursor = self.next_link_in_view(step).unwrap_or(before);
        }
    }

    fn next_link_in_view(&self, step: isize) -> Option<usize> {
        let from = self.selected()?;
        let beyond = self.links.iter().enumerate().filter(|(_, to)| to.line.cmp(&from.line) == step.cmp(&0));
        let (link, &position) =
            beyond.min_by_key(|(_, to)| (to.line.abs_diff(from.line), to.span.abs_diff(from.span)))?;
        self.is_in_view(position).then_some(link)
    }

    /// Selects the link that was clicked, if one was.
    pub fn click(&mut self, position: Position) {
        let Some((x, y)) = position.x.checked_sub(self.corner.x).zip(position.y.checked_sub(self.corner.y))
        else {
            return;
        };
        let is_clicked = |&link: &SpanPosition| {
            let end: usize = self.lines[link.line][..=link.span].iter().map(|span| span.text.width()).sum();
            link.line == self.top + usize::from(y) && self.is_in_view(link) && usize::from(x) < end
        };
        self.cursor = self.links.iter().position(is_clicked).unwrap_or(self.cursor);
    }

    /// Stays on the same line.
    pub fn move_sideways(&mut self, steps: isize) {
        let next = self.cursor.saturating_add_signed(steps);
        if let Some(from) = self.selected()
            && self.links.get(next).is_some_and(|to| to.line == from.line)
        {
            self.cursor = next;
        }
    }

    pub fn go_to_start(&mut self) {
        self.cursor = 0;
        self.scroll(isize::MIN);
    }

    pub fn go_to_end(&mut self) {
        self.cursor = self.links.len().saturating_sub(1);
        self.scroll(isize::MAX);
    }
}
