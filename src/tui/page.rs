//! A document being read. Where it has links, the cursor moves between them.

use crate::report::{Doc, Line, Link};

#[derive(Default)]
pub struct Page {
    pub doc: Doc,
    pub lines: Vec<Line>,
    /// `(line, span)` of each link.
    targets: Vec<(usize, usize)>,
    target: usize,
    pub top: usize,
    size: (usize, usize),
}

impl Page {
    pub fn new(doc: Doc) -> Self {
        let mut page = Self { size: (78, 18), ..Self::default() };
        page.show(doc);
        page
    }

    /// Keeps the place in it.
    pub fn show(&mut self, doc: Doc) {
        self.doc = doc;
        self.lay_out();
    }

    pub fn resize(&mut self, width: usize, height: usize) {
        if std::mem::replace(&mut self.size, (width, height)) != (width, height) {
            self.lay_out();
        }
    }

    fn lay_out(&mut self) {
        self.lines = self.doc.lines(self.size.0);
        let links = |(line, spans): (usize, &Line)| {
            Vec::from_iter(
                (0..spans.len()).filter(|&span| spans[span].link != Link::None).map(|span| (line, span)),
            )
        };
        self.targets = self.lines.iter().enumerate().flat_map(links).collect();
        // A page is blank while it is worked out again, and must not lose its place.
        if !self.lines.is_empty() {
            self.target = self.target.min(self.targets.len().saturating_sub(1));
            self.scroll(0);
        }
    }

    fn in_view(&self, line: usize) -> bool {
        (self.top..self.top + self.size.1).contains(&line)
    }

    /// `(line, span)`, if the cursor is in view.
    pub fn selected(&self) -> Option<(usize, usize)> {
        self.targets.get(self.target).copied().filter(|target| self.in_view(target.0))
    }

    pub fn link(&self) -> Link {
        self.selected().map_or(Link::None, |(line, span)| self.lines[line][span].link.clone())
    }

    pub fn lines_below(&self) -> usize {
        self.lines.len().saturating_sub(self.top + self.size.1)
    }

    pub fn scroll(&mut self, lines: isize) {
        self.top = self.top.saturating_add_signed(lines).min(self.lines.len().saturating_sub(self.size.1));
        if self.selected().is_none() {
            let mut visible = (0..self.targets.len()).filter(|&target| self.in_view(self.targets[target].0));
            self.target = if lines < 0 { visible.next_back() } else { visible.next() }.unwrap_or(self.target);
        }
    }

    /// To the nearest link on the next line that has one; it scrolls where none is in view, so no text is skipped.
    pub fn step(&mut self, down: bool) {
        let next = |page: &Self| {
            let (line, span) = page.selected()?;
            let beyond = (0..page.targets.len())
                .filter(|&target| page.targets[target].0 != line && (page.targets[target].0 > line) == down);
            let nearest = beyond.min_by_key(|&target| {
                (page.targets[target].0.abs_diff(line), page.targets[target].1.abs_diff(span))
            });
            nearest.filter(|&target| page.in_view(page.targets[target].0))
        };
        let before = self.target;
        if next(self).is_none() {
            self.scroll(if down { 1 } else { -1 });
        }
        if self.target == before {
            self.target = next(self).unwrap_or(before);
        }
    }

    pub fn step_across(&mut self, right: bool) {
        let next = self.target.saturating_add_signed(if right { 1 } else { -1 });
        if self.targets.get(next).zip(self.selected()).is_some_and(|(next, own)| next.0 == own.0) {
            self.target = next;
        }
    }

    pub fn jump(&mut self, to_end: bool) {
        self.target = if to_end { self.targets.len().saturating_sub(1) } else { 0 };
        self.scroll(if to_end { isize::MAX } else { isize::MIN });
    }
}
