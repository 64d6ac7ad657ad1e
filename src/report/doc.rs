//! Prose, small tables and charts, before they are laid out for a width.

use super::link::Link;

/// A longer chart of bars is cut, and says how many it left out.
const MOST_BARS: usize = 40;

/// How much a text stands out. The front end chooses the colours.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Tone {
    #[default]
    Plain,
    Strong,
    Quiet,
    Accent,
    Warning,
    /// A place with seats left, and one without.
    Free,
    Full,
}

/// One row of a chart of bars.
#[derive(Clone, Debug, PartialEq)]
pub struct Bar {
    pub label: String,
    pub value: f64,
    /// What stands between the label and the bar, usually the value in words.
    pub note: String,
    pub tone: Tone,
}

/// A value over time, as one curve of a chart.
#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    /// The character that its points are drawn with.
    pub mark: char,
    /// Each point is a time in seconds and a value, which holds until the next point.
    pub points: Vec<(f64, f64)>,
}

/// A short text and the value beside it.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct LabelledValue {
    pub label: String,
    pub value: String,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct LinkedCell {
    pub text: String,
    pub link: Link,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Paragraph {
    pub text: String,
    pub tone: Tone,
    /// The number of spaces before each of its lines.
    pub indent: usize,
    pub link: Link,
}

/// A table small enough to stand in prose.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct DocTable {
    pub header: Vec<String>,
    pub rows: Vec<Vec<LinkedCell>>,
}

/// The parts that a `Doc` is made of, one below another.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum DocPart {
    Heading(String),
    Paragraph(Paragraph),
    LabelledValues(Vec<LabelledValue>),
    Table(DocTable),
    /// `whole` is the value of a full bar. Without one, the largest is.
    Bars {
        bars: Vec<Bar>,
        left_out: usize,
        whole: Option<f64>,
    },
    TimeChart(Vec<Series>),
}

/// A document to show or print. Each method adds a part at its end.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Doc {
    pub title: String,
    pub(super) parts: Vec<DocPart>,
}

impl Doc {
    pub fn titled(title: impl Into<String>) -> Self {
        Self { title: title.into(), parts: Vec::new() }
    }

    pub fn heading(&mut self, text: impl Into<String>) {
        self.parts.push(DocPart::Heading(text.into()));
    }

    /// Adds a paragraph.
    pub fn line(&mut self, text: impl Into<String>, tone: Tone, indent: usize, link: Link) {
        self.parts.push(DocPart::Paragraph(Paragraph { text: text.into(), tone, indent, link }));
    }

    pub fn text(&mut self, text: impl Into<String>) {
        self.line(text, Tone::Plain, 0, Link::None);
    }

    pub fn indented(&mut self, text: impl Into<String>) {
        self.line(text, Tone::Plain, 2, Link::None);
    }

    /// Adds a paragraph of lesser importance.
    pub fn aside(&mut self, text: impl Into<String>) {
        self.line(text, Tone::Quiet, 0, Link::None);
    }

    pub fn warning(&mut self, text: impl Into<String>) {
        self.line(text, Tone::Warning, 0, Link::None);
    }

    /// Adds labels, each with a value that wraps beside it. Pairs with a blank value are left out.
    pub fn pairs(&mut self, pairs: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>) {
        let pairs = pairs
            .into_iter()
            .map(|(label, value)| LabelledValue { label: label.into(), value: value.into() });
        self.parts.push(DocPart::LabelledValues(pairs.filter(|pair| !pair.value.is_empty()).collect()));
    }

    pub fn table(
        &mut self,
        header: impl IntoIterator<Item = impl Into<String>>,
        rows: impl IntoIterator<Item = Vec<String>>,
    ) {
        self.linked_rows(header, rows.into_iter().map(|row| (row, Link::None)));
    }

    /// Adds a table with a link for each row, which sits on the row's first cell.
    pub fn linked_rows(
        &mut self,
        header: impl IntoIterator<Item = impl Into<String>>,
        rows: impl IntoIterator<Item = (Vec<String>, Link)>,
    ) {
        self.push_table(
            header,
            rows.into_iter().map(|(row, link)| linked_on_first_cell(row, link)).collect(),
        );
    }

    /// Adds a table with a link for each cell.
    pub fn linked_cells(
        &mut self,
        header: impl IntoIterator<Item = impl Into<String>>,
        rows: Vec<Vec<(String, Link)>>,
    ) {
        let rows = rows
            .into_iter()
            .map(|row| row.into_iter().map(|(text, link)| LinkedCell { text, link }).collect());
        self.push_table(header, rows.collect());
    }

    fn push_table(
        &mut self,
        header: impl IntoIterator<Item = impl Into<String>>,
        rows: Vec<Vec<LinkedCell>>,
    ) {
        let header = header.into_iter().map(Into::into).collect();
        self.parts.push(DocPart::Table(DocTable { header, rows }));
    }

    pub fn bars(&mut self, bars: impl IntoIterator<Item = Bar>) {
        self.bars_out_of(None, bars);
    }

    /// Bars whose notes are shares of a whole, so that half of it is half as long as a bar can be.
    pub fn bars_out_of(&mut self, whole: Option<f64>, bars: impl IntoIterator<Item = Bar>) {
        self.parts.push(DocPart::Bars { bars: bars.into_iter().collect(), left_out: 0, whole });
        self.keep_bars(MOST_BARS);
    }

    /// Cuts every chart of bars to its first `most`.
    pub fn keep_bars(&mut self, most: usize) {
        for part in &mut self.parts {
            if let DocPart::Bars { bars, left_out, .. } = part {
                *left_out += bars.len().saturating_sub(most);
                bars.truncate(most);
            }
        }
    }

    /// Adds a chart of values over time.
    pub fn chart(&mut self, series: Vec<Series>) {
        self.parts.push(DocPart::TimeChart(series));
    }

    pub fn append(&mut self, other: Self) {
        self.parts.extend(other.parts);
    }

    /// Puts `other` before the heading number `heading`, counted from 0, or at the end.
    pub fn insert_before_heading(&mut self, heading: usize, other: Self) {
        let mut headings =
            (0..self.parts.len()).filter(|&part| matches!(self.parts[part], DocPart::Heading(_)));
        let position = headings.nth(heading).unwrap_or(self.parts.len());
        self.parts.splice(position..position, other.parts);
    }
}

fn linked_on_first_cell(row: Vec<String>, link: Link) -> Vec<LinkedCell> {
    let mut cells: Vec<_> = row.into_iter().map(|text| LinkedCell { text, link: Link::None }).collect();
    if let Some(first) = cells.first_mut() {
        first.link = link;
    }
    cells
}
