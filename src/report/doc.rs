//! Prose, small tables and charts, before they are laid out for a width.

use super::Link;

const MOST_BARS: usize = 40;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Tone {
    #[default]
    Plain,
    Strong,
    Quiet,
    Accent,
    Warning,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Bar {
    pub label: String,
    pub value: f64,
    pub note: String,
    pub tone: Tone,
}

/// A value over time: `(seconds, value)`, each holding until the next.
#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    pub mark: char,
    pub points: Vec<(f64, f64)>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Block {
    Heading(String),
    Text {
        text: String,
        tone: Tone,
        indent: usize,
        link: Link,
    },
    /// Labels, and values that wrap beside them.
    Pairs(Vec<(String, String)>),
    Table {
        header: Vec<String>,
        rows: Vec<Vec<(String, Link)>>,
    },
    Bars {
        bars: Vec<Bar>,
        left_out: usize,
    },
    Chart(Vec<Series>),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Doc {
    pub title: String,
    pub(super) blocks: Vec<Block>,
}

impl Doc {
    pub fn titled(title: impl Into<String>) -> Self {
        Self { title: title.into(), blocks: Vec::new() }
    }

    pub fn heading(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Heading(text.into()));
    }

    pub fn line(&mut self, text: impl Into<String>, tone: Tone, indent: usize, link: Link) {
        self.blocks.push(Block::Text { text: text.into(), tone, indent, link });
    }

    pub fn text(&mut self, text: impl Into<String>) {
        self.line(text, Tone::Plain, 0, Link::None);
    }

    pub fn indented(&mut self, text: impl Into<String>) {
        self.line(text, Tone::Plain, 2, Link::None);
    }

    pub fn aside(&mut self, text: impl Into<String>) {
        self.line(text, Tone::Quiet, 0, Link::None);
    }

    pub fn warning(&mut self, text: impl Into<String>) {
        self.line(text, Tone::Warning, 0, Link::None);
    }

    /// Pairs with a blank value are left out.
    pub fn pairs(&mut self, pairs: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>) {
        let pairs = pairs.into_iter().map(|(label, value)| (label.into(), value.into()));
        self.blocks.push(Block::Pairs(pairs.filter(|(_, value)| !value.is_empty()).collect()));
    }

    pub fn table(
        &mut self,
        header: impl IntoIterator<Item = impl Into<String>>,
        rows: impl IntoIterator<Item = Vec<String>>,
    ) {
        self.linked_rows(header, rows.into_iter().map(|row| (row, Link::None)));
    }

    /// Each row's link sits on its first cell.
    pub fn linked_rows(
        &mut self,
        header: impl IntoIterator<Item = impl Into<String>>,
        rows: impl IntoIterator<Item = (Vec<String>, Link)>,
    ) {
        let cells = |(row, mut link): (Vec<String>, Link)| {
            row.into_iter().map(|cell| (cell, std::mem::take(&mut link))).collect()
        };
        self.linked_cells(header, rows.into_iter().map(cells).collect());
    }

    pub fn linked_cells(
        &mut self,
        header: impl IntoIterator<Item = impl Into<String>>,
        rows: Vec<Vec<(String, Link)>>,
    ) {
        self.blocks.push(Block::Table { header: header.into_iter().map(Into::into).collect(), rows });
    }

    pub fn bars(&mut self, bars: impl IntoIterator<Item = Bar>) {
        self.blocks.push(Block::Bars { bars: bars.into_iter().collect(), left_out: 0 });
        self.keep_bars(MOST_BARS);
    }

    /// Cuts every chart of bars to its first `most`.
    pub fn keep_bars(&mut self, most: usize) {
        for block in &mut self.blocks {
            if let Block::Bars { bars, left_out } = block {
                *left_out += bars.len().saturating_sub(most);
                bars.truncate(most);
            }
        }
    }

    pub fn chart(&mut self, series: Vec<Series>) {
        self.blocks.push(Block::Chart(series));
    }

    pub fn append(&mut self, other: Self) {
        self.blocks.extend(other.blocks);
    }

    /// Puts `other` before the heading number `heading`, counted from 0, or at the end.
    pub fn insert_before_heading(&mut self, heading: usize, other: Self) {
        let headings =
            (0..self.blocks.len()).filter(|&block| matches!(self.blocks[block], Block::Heading(_)));
        let at = headings.into_iter().nth(heading).unwrap_or(self.blocks.len());
        self.blocks.splice(at..at, other.blocks);
    }
}
