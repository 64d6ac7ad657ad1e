//! A table as rows and columns. The first column stays put while the others scroll.

use std::collections::{BTreeMap, BTreeSet};

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Modifier;

use super::paint::{self, RowWriter, SELECTED, style};
use crate::base::error::Subject;
use crate::base::text::wrap;
use crate::report::{Link, Tone};
use crate::tui::state::OpenWork;
use crate::tui::widgets::{SearchableTable, TablePane};

/// The arrow, the mark, the sign and a space before each row.
const GUTTER: usize = 4;
/// Less than this of a column of text is not worth showing.
const NARROWEST_TEXT: usize = 8;
/// The table scrolls until the selected column shows whole, or at least this much of it.
const READABLE_WIDTH: usize = 20;

/// Decides the signs beside each row. The help says what they mean.
#[derive(Default)]
pub struct RowSigns<'a> {
    open: Option<&'a OpenWork>,
    marked: Option<&'a BTreeSet<Subject>>,
    /// Of several signs for one row, the most urgent is last.
    by_subject: BTreeMap<Subject, char>,
}

impl<'a> RowSigns<'a> {
    pub fn of(open: &'a OpenWork, marked: &'a BTreeSet<Subject>) -> Self {
        let Some(result) = open.result() else { return Self::default() };
        let input = &result.request().input;
        let noted = open.edits().notes().map(|(edit, _)| (edit.subject(input), '#'));
        let corrected = input.corrected.iter().map(|correction| (correction.about, '~'));
        let pending = open.pending_edits().into_iter().map(|edit| (edit.subject(input), '*'));
        let mut by_subject = BTreeMap::new();
        by_subject.extend(
            noted.chain(corrected).chain(pending).filter_map(|(subject, sign)| Some((subject?, sign))),
        );
        Self { open: Some(open), marked: Some(marked), by_subject }
    }

    fn is_marked(&self, link: &Link) -> bool {
        self.marked.zip(link.subject()).is_some_and(|(marked, subject)| marked.contains(&subject))
    }

    fn sign(&self, link: &Link) -> char {
        let is_tied =
            matches!((link, self.open), (&Link::Student(student), Some(open)) if open.is_tied(student));
        let own = link.subject().and_then(|subject| self.by_subject.get(&subject));
        own.copied().unwrap_or(if is_tied { '=' } else { ' ' })
    }
}

/// A column that is in view, and how much of it.
struct ColumnInView {
    column: usize,
    width: usize,
}

/// Returns how many rows fit.
pub fn draw(pane: &mut TablePane, signs: &RowSigns, buffer: &mut Buffer, area: Rect) -> usize {
    let mut title = title(pane);
    if let Some(marked) = signs.marked.filter(|marked| !marked.is_empty()) {
        title += &format!(" ─ {} marked", marked.len());
    }
    pane.viewport.row_areas.clear();
    let inner = paint::titled_box(buffer, area, &title, Tone::Quiet);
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

    pane.viewport.header_areas = draw_header(pane, &columns, RowWriter::at(buffer, inner, 0));
    for position in (pane.viewport.top..row_count).take(height) {
        let line = position - pane.viewport.top;
        pane.viewport.row_areas.push((paint::top_row(paint::below(rows_area, line)), position));
        let writer = RowWriter::at(buffer, rows_area, line);
        draw_row(pane, position, signs, &columns, writer);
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

/// Returns where each header is.
fn draw_header(pane: &TablePane, columns: &[ColumnInView], mut writer: RowWriter) -> Vec<(Rect, usize)> {
    let mut areas = Vec::new();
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
        let text = format!("{}{arrow}", header.name);
        areas.push((
            writer.clickable(|writer| _ = writer.aligned_cell(&text, width, header.numeric, header_style)),
            column,
        ));
        writer.text(" ", style(Tone::Plain));
    }
    areas
}

/// `position` counts the rows that pass the filters.
fn draw_row(
    pane: &TablePane,
    position: usize,
    signs: &RowSigns,
    columns: &[ColumnInView],
    mut writer: RowWriter,
) {
    let table = pane.table();
    let row = pane.matching_rows()[position];
    let is_selected = position == pane.cursor();
    let is_marked = signs.is_marked(table.link(row));
    let unselected = style(if is_marked { Tone::Strong } else { Tone::Plain });
    let row_style = if is_selected { SELECTED.patch(unselected) } else { unselected };
    let arrow = if is_selected { '▸' } else { ' ' };
    let mark = if is_marked { '●' } else { ' ' };
    writer.text(&format!("{arrow}{mark}{} ", signs.sign(table.link(row))), row_style);
    for &ColumnInView { column, width } in columns {
        let cell_style = table
            .tone(row, column)
            .filter(|_| !is_selected)
            .map_or(row_style, |tone| row_style.patch(style(tone)));
        writer.aligned_cell(table.cell(row, column), width, table.columns()[column].numeric, cell_style);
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
