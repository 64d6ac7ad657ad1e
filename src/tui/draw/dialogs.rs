//! The dialogs, over the pane.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::pen::{self, Pen, SELECTED, style};
use crate::base::text::wrap;
use crate::report::Tone;
use crate::tui::app::App;
use crate::tui::dialog::{FieldEditor, Form, Mode, Picker};

const WIDEST: u16 = 96;
const HELP_LINES: usize = 3;

fn text_width(body: Rect) -> usize {
    usize::from(body.width.min(WIDEST)).saturating_sub(4).max(1)
}

fn paragraph(text: &str, body: Rect) -> Vec<String> {
    if text.is_empty() { Vec::new() } else { wrap(text, text_width(body)) }
}

/// Returns the frame and what is inside it.
fn window(buffer: &mut Buffer, body: Rect, title: &str, rows: usize) -> (Rect, Rect) {
    let (width, height) =
        (text_width(body) as u16 + 4, rows.saturating_add(2).min(body.height.into()) as u16);
    let area = Rect::new(
        body.x + body.width.saturating_sub(width) / 2,
        body.y + (body.height - height) / 2,
        width,
        height,
    )
    .intersection(body);
    pen::dim(buffer, body);
    (area, pen::inset(pen::frame(buffer, area, title, Tone::Accent)))
}

/// Lists turn a whole screen at a time, so they need no memory of where they were.
fn first_row(cursor: usize, count: usize, height: usize) -> usize {
    (cursor / height * height).min(count.saturating_sub(height))
}

/// Returns the text cursor.
pub fn draw(app: &App, buffer: &mut Buffer, body: Rect) -> Option<(u16, u16)> {
    match &app.mode {
        Mode::Browse | Mode::Filter(_) => None,
        Mode::Pick(own) => picker(own, buffer, body),
        Mode::Form(own) => form(own, buffer, body),
        Mode::Confirm(question, _) => {
            let lines = paragraph(&format!("{question} (y/n)"), body);
            let (_, inner) = window(buffer, body, "Are you sure?", lines.len());
            pen::paragraph(buffer, inner, &lines, Tone::Plain);
            None
        }
        Mode::Ask(prompt) => {
            let (intro, error) = (
                paragraph(&prompt.intro, body),
                paragraph(prompt.error.as_deref().unwrap_or_default(), body),
            );
            let (_, inner) = window(buffer, body, &prompt.title, intro.len() + 1 + error.len());
            let row = intro.len().min(usize::from(inner.height).saturating_sub(1));
            pen::paragraph(buffer, inner, &intro[..row], Tone::Plain);
            pen::paragraph(buffer, pen::below(inner, row + 1), &error, Tone::Warning);
            Some(Pen::at(buffer, inner, row).put("> ", style(Tone::Accent)).input(&prompt.input))
        }
    }
}

fn picker(picker: &Picker, buffer: &mut Buffer, body: Rect) -> Option<(u16, u16)> {
    let mut intro = paragraph(&picker.intro, body);
    intro.truncate(usize::from(body.height) / 3);
    let head = intro.len() + usize::from(picker.query.is_some() || !intro.is_empty());
    let (area, inner) = window(buffer, body, &picker.title, head + picker.items.len().max(1));
    pen::paragraph(buffer, inner, &intro, Tone::Plain);
    let height = usize::from(inner.height).saturating_sub(head).max(1);
    let top = first_row(picker.cursor, picker.shown.len(), height);
    let in_view = || {
        picker
            .shown
            .iter()
            .enumerate()
            .skip(top)
            .take(height)
            .map(|(row, &index)| (row, &picker.items[index]))
    };
    let widest = |text: fn(&crate::tui::dialog::Item) -> &str| {
        in_view().map(|(_, item)| pen::width(text(item))).max().unwrap_or(0)
    };
    let room = usize::from(inner.width).saturating_sub(6);
    let labels = widest(|item| &item.label).min(room.saturating_sub(widest(|item| &item.note)).max(room / 2));
    for (row, item) in in_view() {
        let (look, arrow) = if row == picker.cursor { (SELECTED, '▸') } else { (style(Tone::Plain), ' ') };
        let digit =
            item.digit.filter(|_| picker.takes_digits()).map_or(" ".into(), |digit| digit.to_string());
        let mut pen = Pen::at(buffer, inner, head + row - top);
        let width = if item.note.is_empty() { usize::MAX } else { labels };
        pen.put(&format!("{arrow} {digit} "), look).cell(&item.label, width, false, look).put("  ", look);
        pen.cell(&item.note, usize::MAX, false, if row == picker.cursor { look } else { style(Tone::Quiet) });
    }
    if picker.shown.is_empty() {
        Pen::at(buffer, inner, head).put("Nothing matches.", style(Tone::Plain));
    } else if picker.shown.len() > height {
        pen::caption(buffer, area, &format!("{} of {}", picker.cursor + 1, picker.shown.len()));
    }
    let query = picker.query.as_ref()?;
    Some(Pen::at(buffer, inner, intro.len()).put("Search: ", style(Tone::Quiet)).input(query))
}

fn form(form: &Form, buffer: &mut Buffer, body: Rect) -> Option<(u16, u16)> {
    let texts = form.fields.iter().map(|field| &field.help).chain(&form.error);
    let longest = texts.max_by_key(|text| text.len()).map_or(0, |text| paragraph(text, body).len());
    let help_lines = longest.min(usize::from(body.height) / 3).max(HELP_LINES);
    let (area, inner) = window(buffer, body, &form.title, form.fields.len() + 1 + help_lines);
    let height = usize::from(inner.height).saturating_sub(1 + help_lines).max(1);
    let top = first_row(form.cursor, form.fields.len(), height);
    let entries = || form.fields.iter().filter(|field| !matches!(field.control, FieldEditor::Heading));
    let labels = entries()
        .map(|field| pen::width(&field.label))
        .max()
        .unwrap_or(0)
        .min(usize::from(inner.width) / 2 - 4);
    let values =
        entries().map(|field| pen::width(&field.value)).max().unwrap_or(0).min(usize::from(inner.width) / 4);
    let mut cursor = None;
    for (row, field) in form.fields.iter().enumerate().skip(top).take(height) {
        let mut pen = Pen::at(buffer, inner, row - top);
        if matches!(field.control, FieldEditor::Heading) {
            pen.put(&field.label, style(Tone::Strong));
            continue;
        }
        let (look, arrow) = if row == form.cursor { (SELECTED, "▸ ") } else { (style(Tone::Plain), "  ") };
        pen.put(arrow, look).cell(&field.label, labels, false, look).put("  ", look);
        match form.editing.as_ref().filter(|_| row == form.cursor) {
            Some(input) => cursor = Some(pen.input(input)),
            None => {
                let width = if field.value.is_empty() { 0 } else { values.max(pen::width(&field.value)) + 2 };
                pen.cell(&field.value, width, false, look).cell(
                    &field.note,
                    usize::MAX,
                    false,
                    if row == form.cursor { look } else { style(Tone::Quiet) },
                );
            }
        }
    }
    let help = form.fields.get(form.cursor).map_or("", |field| &field.help);
    let (text, tone) = form.error.as_deref().map_or((help, Tone::Accent), |error| (error, Tone::Warning));
    pen::paragraph(buffer, pen::below(inner, height + 1), &paragraph(text, body), tone);
    if form.fields.len() > top + height {
        pen::caption(buffer, area, &format!("↓ {} more", form.fields.len() - top - height));
    }
    cursor
}
