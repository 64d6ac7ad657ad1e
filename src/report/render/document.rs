//! Lays out a whole `Doc`, part by part, and the prose in it.

use super::charts::{bar_lines, time_chart_lines};
use super::span::{GAP, StyledLine, StyledText, styled, widest};
use super::table::table_lines;
use crate::base::text::{fit, wrap};
use crate::report::doc::{DocPart, LabelledValue, Paragraph};
use crate::report::{Doc, Link, Tone};

/// The layouts need this many columns, and overflow a narrower window.
const LEAST_WIDTH: usize = 12;
/// The width of prose that goes to a file or a pipe.
const FILE_WIDTH: usize = 100;
/// This is wider than any table, and far enough from the largest number for sums of widths.
const UNLIMITED_WIDTH: usize = u32::MAX as usize / 2;

impl Doc {
    /// The lines to show in a window of `width` columns.
    pub fn lines(&self, width: usize) -> Vec<StyledLine> {
        let width = width.max(LEAST_WIDTH);
        self.lay_out(width, width)
    }

    /// The text of [`Doc::lines`], without tones and links.
    pub fn plain(&self, width: usize) -> String {
        plain_text(&self.lines(width))
    }

    /// The text for a file or a pipe, in which no cell of a table is cut.
    pub fn unabridged(&self) -> String {
        plain_text(&self.lay_out(FILE_WIDTH, UNLIMITED_WIDTH))
    }

    fn lay_out(&self, width: usize, table_width: usize) -> Vec<StyledLine> {
        let mut lines = Vec::new();
        for part in &self.parts {
            if matches!(part, DocPart::Heading(_)) && !lines.is_empty() {
                lines.push(StyledLine::new());
            }
            lines.extend(match part {
                DocPart::Heading(text) => heading_lines(text, width),
                DocPart::Paragraph(paragraph) => paragraph_lines(paragraph, width),
                DocPart::LabelledValues(pairs) => labelled_value_lines(pairs, width),
                DocPart::Table(table) => table_lines(table, table_width),
                DocPart::Bars { bars, left_out, whole } => bar_lines(bars, *left_out, *whole, width),
                DocPart::TimeChart(series) => time_chart_lines(series, width),
            });
        }
        lines
    }
}

fn plain_text(lines: &[StyledLine]) -> String {
    let mut text = String::new();
    for line in lines {
        let line: String = line.iter().map(|piece| piece.text.as_str()).collect();
        text.push_str(line.trim_end());
        text.push('\n');
    }
    text
}

fn heading_lines(heading: &str, width: usize) -> Vec<StyledLine> {
    wrap(heading, width).into_iter().map(|text| vec![styled(text, Tone::Strong)]).collect()
}

/// Only the first line has the link, so that the cursor stops once at the paragraph.
fn paragraph_lines(paragraph: &Paragraph, width: usize) -> Vec<StyledLine> {
    let mut lines = Vec::new();
    for text in wrap(&paragraph.text, width - paragraph.indent) {
        let link = if lines.is_empty() { paragraph.link.clone() } else { Link::None };
        let indent = styled(" ".repeat(paragraph.indent), Tone::Plain);
        lines.push(vec![indent, StyledText { text, tone: paragraph.tone, link }]);
    }
    lines
}

/// The labels take at most half of the width, and each value wraps in the rest.
fn labelled_value_lines(pairs: &[LabelledValue], width: usize) -> Vec<StyledLine> {
    let label_width = widest(pairs.iter().map(|pair| &pair.label)).min(width / 2 - GAP.len());
    let value_width = width - label_width - GAP.len();

    let mut lines = Vec::new();
    for pair in pairs {
        let mut label = pair.label.as_str();
        for text in wrap(&pair.value, value_width) {
            lines.push(vec![
                styled(fit(label, label_width, false) + GAP, Tone::Quiet),
                styled(text, Tone::Plain),
            ]);
            label = "";
        }
    }
    lines
}
