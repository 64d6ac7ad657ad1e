//! The guide's page of columns: for each row a name, what it is read as, and its first values.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;

use crate::base::text::wrap;
use crate::report::Tone;
use crate::tui::draw::paint::{self, RowWriter, SELECTED, style};
use crate::tui::state::guide::{GuideRow, RowTarget};

const HELP_ROWS: usize = 2;
/// The help gives way to the rows in a lower box than this.
const LOWEST_WITH_HELP: usize = 9;
const WIDEST_VALUE: usize = 19;
const NARROWEST_LABEL: usize = 20;
const INDENT: &str = "  ";
const GAP: &str = "  ";

/// `cursor` is `None` while the keys go to the step.
pub fn draw(rows: &[GuideRow], cursor: Option<usize>, buffer: &mut Buffer, area: Rect) {
    let cursor = cursor.map(|cursor| cursor.min(rows.len().saturating_sub(1)));
    let border = if cursor.is_some() { Tone::Accent } else { Tone::Quiet };
    let inner = paint::inset(paint::titled_box(buffer, area, "How the files are read", border));

    let mut list_area = paint::below(inner, 1);
    if let Some(row) = cursor.and_then(|cursor| rows.get(cursor))
        && usize::from(inner.height) >= LOWEST_WITH_HELP
    {
        let help_area = paint::below(inner, usize::from(inner.height) - HELP_ROWS - 1);
        list_area.height -= help_area.height;
        RowWriter::at(buffer, help_area, 0).rest(&"─".repeat(inner.width.into()), style(Tone::Quiet));
        paint::paragraph(
            buffer,
            paint::below(help_area, 1),
            &wrap(&row.help, inner.width.into()),
            Tone::Plain,
        );
    }

    let widths = CellWidths::new(rows, inner.width.into());
    RowWriter::at(buffer, inner, 0)
        .cell(
            &format!("{INDENT}Table or column"),
            INDENT.len() + widths.label + GAP.len(),
            style(Tone::Quiet),
        )
        .cell("Read as", widths.value + GAP.len(), style(Tone::Quiet))
        .rest("First values", style(Tone::Quiet));

    let lines = lines_of(rows);
    let height = usize::from(list_area.height).max(1);
    let cursor_line = lines.iter().position(|line| line.is_some() && *line == cursor).unwrap_or(0);
    let top = cursor_line.saturating_sub(height / 2).min(lines.len().saturating_sub(height));
    for (line, position) in lines.iter().skip(top).take(height).enumerate() {
        if let Some(position) = *position {
            let writer = RowWriter::at(buffer, list_area, line);
            draw_row(writer, &rows[position], widths, cursor == Some(position));
        }
    }
    match lines.iter().skip(top + height).flatten().count() {
        0 => {}
        below => paint::caption(buffer, area, &format!("{below} more below")),
    }
}

/// For each line the position of its row, or `None` for a blank line.
fn lines_of(rows: &[GuideRow]) -> Vec<Option<usize>> {
    let mut lines = Vec::new();
    for (position, row) in rows.iter().enumerate() {
        if row.starts_section {
            lines.push(None);
        }
        lines.push(Some(position));
    }
    lines
}

#[derive(Clone, Copy)]
struct CellWidths {
    label: usize,
    value: usize,
}

impl CellWidths {
    /// The labels get a little more than half of what the meanings leave, and the first values the rest.
    fn new(rows: &[GuideRow], width: usize) -> Self {
        let value = WIDEST_VALUE.min(width / 3);
        let room = width.saturating_sub(INDENT.len() + value + 2 * GAP.len());
        let widest = rows.iter().map(|row| paint::width(&row.label) + INDENT.len()).max().unwrap_or(0);
        Self { label: widest.max(NARROWEST_LABEL).min(room * 3 / 5), value }
    }
}

fn draw_row(mut writer: RowWriter, row: &GuideRow, widths: CellWidths, is_selected: bool) {
    let styled = |tone| -> Style { if is_selected { SELECTED } else { style(tone) } };
    let label_tone = match row.target {
        RowTarget::Job | RowTarget::Table(_) => Tone::Strong,
        RowTarget::Header(_) => Tone::Quiet,
        RowTarget::Column(..) | RowTarget::Setting(_) => Tone::Plain,
    };
    let note_tone = if matches!(row.target, RowTarget::Column(..)) { Tone::Plain } else { Tone::Quiet };
    let indent = if row.is_within_table() { INDENT } else { "" };
    let label = cut_in_middle(&row.label, widths.label.saturating_sub(indent.len()));

    writer
        .text(if is_selected { "▸ " } else { INDENT }, styled(Tone::Plain))
        .cell(&format!("{indent}{label}"), widths.label, styled(label_tone))
        .text(GAP, styled(Tone::Plain))
        .cell(&row.value, widths.value, styled(row.value_tone))
        .text(GAP, styled(Tone::Plain))
        .rest(&row.note, styled(note_tone));
}

/// The headers of a form, and the sheets of a workbook, often differ only at their ends.
fn cut_in_middle(text: &str, width: usize) -> String {
    if paint::width(text) <= width {
        return text.into();
    }
    let end_width = width / 2;
    let ends = text.char_indices().rev().map(|(start, _)| &text[start..]);
    let end = ends.take_while(|end| paint::width(end) <= end_width).last().unwrap_or_default();
    let starts = text.char_indices().map(|(end, _)| &text[..end]);
    let start = starts.take_while(|start| paint::width(start) < width - end_width).last().unwrap_or_default();
    format!("{start}…{end}")
}
