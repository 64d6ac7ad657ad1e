//! Lays out a table. If it is too wide, text is cut and the last columns go, but a figure is never cut.

use super::span::{GAP, StyledLine, StyledText, styled, widest};
use crate::base::text::fit;
use crate::report::doc::DocTable;
use crate::report::{Link, Tone};

/// A column is dropped rather than have the columns of text cut to less than this.
const LEAST_TEXT_WIDTH: usize = 16;
/// What a figure may hold besides digits.
const FIGURE_SIGNS: &str = "+-.%/*<≤≥ ";

struct ColumnLayout {
    width: usize,
    /// Figures are aligned to the right, and text to the left.
    holds_figures: bool,
}

impl ColumnLayout {
    /// The layout in which every cell of the column is whole, if the page is wide enough.
    fn natural(table: &DocTable, column: usize, page_width: usize) -> Self {
        let cells = table.rows.iter().filter_map(|row| Some(&row.get(column)?.text));
        Self {
            width: widest(cells.clone().chain([&table.header[column]])).min(page_width),
            // The first column names the rows, even if the names are numbers.
            holds_figures: column > 0 && cells.into_iter().all(|cell| is_figure(cell)),
        }
    }

    fn least_width(&self) -> usize {
        if self.holds_figures { self.width } else { self.width.min(LEAST_TEXT_WIDTH) }
    }
}

pub fn table_lines(table: &DocTable, width: usize) -> Vec<StyledLine> {
    let columns = fit_columns(table, width);

    let header = table.header.iter().map(|name| (name.as_str(), Link::None));
    let mut lines = vec![row_line(header, &columns, Tone::Quiet)];
    for row in &table.rows {
        let cells = row.iter().map(|cell| (cell.text.as_str(), cell.link.clone()));
        lines.push(row_line(cells, &columns, Tone::Plain));
    }
    lines
}

/// The layouts of as many of the first columns as fit.
fn fit_columns(table: &DocTable, width: usize) -> Vec<ColumnLayout> {
    let mut columns: Vec<_> =
        (0..table.header.len()).map(|column| ColumnLayout::natural(table, column, width)).collect();
    while columns.len() > 1 && overflows(columns.iter().map(ColumnLayout::least_width), width) {
        columns.pop();
    }

    while overflows(columns.iter().map(|column| column.width), width) {
        let text_columns = columns.iter_mut().filter(|column| !column.holds_figures);
        let Some(widest_text) = text_columns.max_by_key(|column| column.width) else { break };
        widest_text.width -= 1;
    }
    columns
}

/// Whether columns of these widths, with a gap between each two, are wider than the page.
fn overflows(widths: impl Iterator<Item = usize>, page_width: usize) -> bool {
    let with_a_gap_each: usize = widths.map(|width| width + GAP.len()).sum();
    with_a_gap_each > page_width + GAP.len()
}

fn row_line<'a>(
    cells: impl Iterator<Item = (&'a str, Link)>,
    columns: &[ColumnLayout],
    tone: Tone,
) -> StyledLine {
    let mut line = StyledLine::new();
    for ((text, link), column) in cells.zip(columns) {
        line.push(styled(if line.is_empty() { "" } else { GAP }, tone));
        line.push(StyledText { text: fit(text, column.width, column.holds_figures), tone, link });
    }
    line
}

fn is_figure(cell: &str) -> bool {
    cell.chars().all(|character| character.is_ascii_digit() || FIGURE_SIGNS.contains(character))
}
