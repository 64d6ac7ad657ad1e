//! A table as rows and columns. The first column stays put while the others scroll.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Modifier;

use super::paint::{self, RowWriter, SELECTED, style};
use crate::base::text::wrap;
use crate::report::{Link, Tone};
use crate::tui::state::OpenWork;
use crate::tui::widgets::{SearchableTable, TablePane};

/// The arrow, the mark and a space before each row.
const GUTTER: usize = 3;
/// Less than this of a column of text is not worth showing.
const NARROWEST_TEXT: usize = 8;
/// The table scrolls until the selected column shows whole, or at least this much of it.
const READABLE_WIDTH: usize = 20;

/// Decides the mark beside each row: `*` for an edit that is not solved yet, and `=` for a tie.
#[derive(Default)]
pub struct RowMarks<'a> {
    open: Option<&'a OpenWork>,
    edited: Vec<Link>,
}

impl<'a> RowMarks<'a> {
    pub fn of(open: &'a OpenWork) -> Self {
        let Some(result) = open.result() else { return Self::default() };
        let pending = open.pending_edits();
        let subjects = pending.iter().filter_map(|edit| edit.subject(&result.request().input));
        Self { open: Some(open), edited: subjects.map(|subject| Link::from(Some(subject))).collect() }
    }

    fn mark(&self, link: &Link) -> char {
        match (link, self.open) {
            _ if self.edited.contains(link) => '*',
            (&Link::Student(student), Some(open)) if open.is_tied(student) => '=',
            _ => ' ',
        }
    }
}

/// A column that is in view, and how much of it.
struct ColumnInView {
    column: usize,
    width: usize,
}

/// Returns how many rows fit.
pub fn draw(pane: &mut TablePane, marks: &RowMarks, buffer: &mut Buffer, area: Rect) -> usize {
    let inner = paint::titled_box(buffer, area, &title(pane), Tone::Quiet);
    let rows_area = paint::below(inner, 1);
    let height = usize::from(rows_area.height).max(1);
    let row_count = pane.matching_rows().len();
    if row_count == 0 {
        draw_empty(pane, buffer, inner);
        return height;
    }

    pane.viewport.top = paint::scrolled_top(pane.viewport.top, pane.cursor(), row_count, height);
    pane.viewport.left = scrolled_left(pane, inner.width.into());
    let columns = columns_in_view(pane.table(), pane.viewport.left, inner.width.into());

    draw_header(pane, &columns, RowWriter::at(buffer, inner, 0));
    for position in (pane.viewport.top..row_count).take(height) {
        let writer = RowWriter::at(buffer, rows_area, position - pane.viewport.top);
        draw_row(pane, position, marks, &columns, writer);
    }
    paint::caption(buffer, area, &caption(pane, &columns));
    height
}

/// The table's name, its filters, and how many rows pass them.
pub fn title(pane: &TablePane) -> String {
    let mut title = pane.table().title().to_owned();
    if let Some(members) = pane.members() {
        title += &format!(" at {}", members.name);
    }
    if !pane.filter().is_empty() {
        title += &format!(" ─ /{}", pane.filter());
    }

    let matching = pane.matching_rows().len();
    let all = pane.table().row_count();
    if matching == all { format!("{title} ─ {all}") } else { format!("{title} ─ {matching} of {all}") }
}

/// Says why there are no rows.
pub fn draw_empty(pane: &TablePane, buffer: &mut Buffer, area: Rect) {
    let text = match pane.table().row_count() {
        0 => pane.table().text_when_empty(),
        _ => "Nothing matches. Esc shows everything again.",
    };
    let area = paint::inset(area);
    paint::paragraph(buffer, area, &wrap(text, usize::from(area.width).max(1)), Tone::Plain);
}

/// The first scrolling column to show so that the selected column can be read.
fn scrolled_left(pane: &TablePane, width: usize) -> usize {
    let selected = pane.selected_column();
    // A column takes at least two cells, so no start further to the left could show the selected one.
    let furthest_left = selected.saturating_sub(width / 2);
    let start = pane.viewport.left.min(selected).max(furthest_left).max(1);

    for left in start..selected {
        let needed = pane.table().column_width(selected).min(READABLE_WIDTH);
        let columns = columns_in_view(pane.table(), left, width);
        if columns.iter().any(|shown| shown.column == selected && shown.width >= needed) {
            return left;
        }
    }
    start.max(selected)
}

/// The first column, and as many from `left` on as fit. A figure is never cut.
fn columns_in_view(table: &SearchableTable, left: usize, width: usize) -> Vec<ColumnInView> {
    let column_count = table.columns().len();
    let widest_text = (width / 3).clamp(12, 40);
    let mut room = width.saturating_sub(GUTTER + 1);

    let mut columns = Vec::new();
    for column in (0..column_count).filter(|&column| column == 0 || column >= left) {
        let is_figure = table.columns()[column].numeric;
        let is_last_of_several = column > 0 && column + 1 == column_count;
        let full_width = table.column_width(column);
        let wanted = if is_figure || is_last_of_several { full_width } else { full_width.min(widest_text) };
        if wanted > room && (is_figure || room < NARROWEST_TEXT) {
            break;
        }
        columns.push(ColumnInView { column, width: wanted.min(room) });
        room = room.saturating_sub(wanted + 1);
    }
    columns
}

fn draw_header(pane: &TablePane, columns: &[ColumnInView], mut writer: RowWriter) {
    writer.cell("", GUTTER, style(Tone::Plain));
    for &ColumnInView { column, width } in columns {
        let header = &pane.table().columns()[column];
        let arrow = match pane.order() {
            Some(order) if order.column == column && order.is_descending => "↓",
            Some(order) if order.column == column => "↑",
            _ => "",
        };
        let mut header_style = style(Tone::Strong);
        if column == pane.selected_column() {
            header_style = header_style.add_modifier(Modifier::UNDERLINED);
        }
        writer.aligned_cell(&format!("{}{arrow}", header.name), width, header.numeric, header_style);
        writer.text(" ", style(Tone::Plain));
    }
}

/// `position` counts the rows that pass the filters.
fn draw_row(
    pane: &TablePane,
    position: usize,
    marks: &RowMarks,
    columns: &[ColumnInView],
    mut writer: RowWriter,
) {
    let table = pane.table();
    let row = pane.matching_rows()[position];
    let is_selected = position == pane.cursor();
    let row_style = if is_selected { SELECTED } else { style(Tone::Plain) };
    let arrow = if is_selected { '▸' } else { ' ' };

    writer.text(&format!("{arrow}{} ", marks.mark(table.link(row))), row_style);
    for &ColumnInView { column, width } in columns {
        writer.aligned_cell(table.cell(row, column), width, table.columns()[column].numeric, row_style);
        writer.text(" ", row_style);
    }
    writer.rest("", row_style);
}

/// The cursor's row, and whether there are more columns to either side.
fn caption(pane: &TablePane, columns: &[ColumnInView]) -> String {
    let left_arrow = if pane.viewport.left > 1 { "← " } else { "" };
    let mut caption = format!("{left_arrow}row {}", pane.cursor() + 1);

    let hidden = pane.table().columns().len() - columns.last().map_or(0, |last| last.column + 1);
    if hidden > 0 {
        caption += &format!(" · {hidden} more →");
    }
    caption
}
