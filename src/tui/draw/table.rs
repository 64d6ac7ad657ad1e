//! A list as rows and columns. The first column stays put while the others scroll.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Modifier;

use super::pen::{self, Pen, SELECTED, style};
use crate::base::text::wrap;
use crate::report::{Link, Tone};
use crate::tui::list::List;

const GUTTER: usize = 3;
/// Less than this of a column of text is not worth showing.
const NARROWEST: usize = 8;

pub fn title(list: &List) -> String {
    let scope = list.scope.as_ref().map(|scope| format!(" at {}", scope.1)).unwrap_or_default();
    let filter = if list.filter.is_empty() { String::new() } else { format!(" ─ /{}", list.filter) };
    let (shown, all) = (list.rows.len(), list.table.view.links.len());
    format!(
        "{}{scope}{filter} ─ {}",
        list.table.view.sheet.title,
        if shown == all { all.to_string() } else { format!("{shown} of {all}") }
    )
}

pub fn when_empty(list: &List, buffer: &mut Buffer, area: Rect) {
    let text = if list.table.view.links.is_empty() {
        &list.table.view.when_empty
    } else {
        "Nothing matches. Esc shows everything again."
    };
    pen::paragraph(
        buffer,
        pen::inset(area),
        &wrap(text, usize::from(area.width).saturating_sub(2).max(1)),
        Tone::Plain,
    );
}

/// `(column, width)` of the columns in view.
fn columns(list: &List, left: usize, width: usize) -> Vec<(usize, usize)> {
    let (table, widest) = (&list.table, (width / 3).clamp(12, 40));
    let (mut shown, mut room) = (Vec::new(), width.saturating_sub(GUTTER + 1));
    for column in (0..table.widths.len()).filter(|&column| column == 0 || column >= left) {
        let (is_figure, is_last) =
            (table.view.sheet.columns[column].numeric, column + 1 == table.widths.len());
        let wanted = if is_figure || (is_last && column > 0) {
            table.widths[column]
        } else {
            table.widths[column].min(widest)
        };
        if wanted > room && (is_figure || room < NARROWEST) {
            break;
        }
        shown.push((column, wanted.min(room)));
        room = room.saturating_sub(wanted + 1);
    }
    shown
}

/// Returns the rows in view.
pub fn draw(list: &mut List, mark: &dyn Fn(&Link) -> char, buffer: &mut Buffer, area: Rect) -> usize {
    let inner = pen::frame(buffer, area, &title(list), Tone::Quiet);
    let (width, height) = (usize::from(inner.width), usize::from(inner.height).saturating_sub(1).max(1));
    if list.rows.is_empty() {
        when_empty(list, buffer, inner);
        return height;
    }
    list.top = pen::scrolled(list.top, list.cursor, list.rows.len(), height);
    list.left = list.left.min(list.column).max(list.column.saturating_sub(width / 2)).max(1);
    let is_whole = |shown: &[(usize, usize)]| {
        shown
            .iter()
            .any(|&(column, width)| column == list.column && width >= list.table.widths[column].min(20))
    };
    list.left = (list.left..list.column)
        .find(|&left| is_whole(&columns(list, left, width)))
        .unwrap_or(list.left.max(list.column));
    let (shown, sheet) = (columns(list, list.left, width), &list.table.view.sheet);

    let mut header = Pen::at(buffer, inner, 0);
    header.cell("", GUTTER, false, style(Tone::Plain));
    for &(column, width) in &shown {
        let arrow =
            list.sort.filter(|sort| sort.0 == column).map_or("", |sort| if sort.1 { "↓" } else { "↑" });
        let look = style(Tone::Strong).add_modifier(if column == list.column {
            Modifier::UNDERLINED
        } else {
            Modifier::empty()
        });
        header
            .cell(
                &format!("{}{arrow}", sheet.columns[column].name),
                width,
                sheet.columns[column].numeric,
                look,
            )
            .put(" ", style(Tone::Plain));
    }
    for (line, &row) in list.rows.iter().skip(list.top).take(height).enumerate() {
        let is_selected = list.top + line == list.cursor;
        let look = if is_selected { SELECTED } else { style(Tone::Plain) };
        let mut pen = Pen::at(buffer, inner, line + 1);
        pen.put(
            &format!(
                "{}{} ",
                if is_selected { '▸' } else { ' ' },
                mark(&list.table.view.links[row as usize])
            ),
            look,
        );
        for &(column, width) in &shown {
            pen.cell(list.table.cell(row, column), width, sheet.columns[column].numeric, look).put(" ", look);
        }
        pen.finish("", look);
    }
    let hidden = sheet.columns.len() - shown.last().map_or(0, |last| last.0 + 1);
    let hidden = if hidden > 0 { format!(" · {hidden} more →") } else { String::new() };
    pen::caption(
        buffer,
        area,
        &format!("{}row {}{hidden}", if list.left > 1 { "← " } else { "" }, list.cursor + 1),
    );
    height
}
