//! The screen. Only what is in view is built.

mod bars;
mod cards;
mod dialogs;
mod pen;
mod table;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};

use super::app::{App, Pane};
use super::desk::Desk;
use super::dialog::Mode;
use super::lanes::Lane;
use super::page::Page;
use crate::base::text::{count, wrap};
use crate::report::{Doc, Link, Tone};
use crate::settings::keys::Action;

const SMALLEST: (u16, u16) = (40, 12);
/// From this width on, the detail stands beside the table instead of below it.
const WIDE: u16 = 120;

/// Returns where the text cursor goes.
pub fn screen(app: &mut App, buffer: &mut Buffer) -> Option<(u16, u16)> {
    let area = buffer.area;
    if area.width < SMALLEST.0 || area.height < SMALLEST.1 {
        let notice = format!("Terminal too small: matchdesk needs {}x{}.", SMALLEST.0, SMALLEST.1);
        pen::paragraph(buffer, area, &wrap(&notice, area.width.into()), Tone::Plain);
        return None;
    }
    let banners = bars::banners(app, usize::from(area.width) - 2);
    let heights = [1, 1, banners.len().min(4) as u16].map(Constraint::Length).into_iter().chain([
        Constraint::Fill(1),
        Constraint::Length(1),
        Constraint::Length(1),
    ]);
    let [top, tabs, banner, body, status, footer] = Layout::vertical(heights).areas(area);
    bars::headline(app, buffer, top);
    bars::tabs(app, buffer, tabs);
    pen::paragraph(buffer, pen::inset(banner), &banners, Tone::Warning);
    if app.outcome().is_some() || !app.overlays.is_empty() {
        pane(app, buffer, body);
    } else {
        page(&mut Page::new(without_result(app)), buffer, body);
    }
    bars::footer(app, buffer, footer);
    let in_dialog = dialogs::draw(app, buffer, body);
    bars::status(app, buffer, status).or(in_dialog)
}

fn without_result(app: &App) -> Doc {
    let mut doc = Doc::default();
    let key = |action| app.keymap.label(action);
    match app.desk.as_ref().and_then(|desk| desk.problem.as_ref()).filter(|_| !app.lanes.is_busy(Lane::Solve))
    {
        Some(problem) => {
            doc.title = "No result yet".into();
            doc.warning(problem.to_string());
            doc.heading("What you can do");
            doc.pairs([
                (key(Action::Reload), "Read the files again, after mending them"),
                (key(Action::Columns), "See how each column was read, and correct it"),
                (key(Action::Undo), "Undo your last answer or edit"),
                (key(Action::Back), if app.source.paths.is_empty() { "Open other files" } else { "" }),
                (key(Action::Quit), "Quit"),
            ]);
        }
        None if app.desk.is_none() && !matches!(app.mode, Mode::Browse) => {
            doc.text("Decide which student goes where: exchange places, projects and groups.");
        }
        None => {}
    }
    doc
}

fn pane(app: &mut App, buffer: &mut Buffer, area: Rect) {
    let detail = app.detail_doc().cloned();
    let more = app.keymap.label(Action::Detail);
    let is_about_result = app.overlays.last().is_none_or(|overlay| !overlay.lasting);
    let (desk, pane) =
        (&app.desk, app.overlays.last_mut().map_or(&mut app.tabs[app.tab], |overlay| &mut overlay.pane));
    app.page_rows = match pane {
        Pane::Page(own) => {
            let rows = page(own, buffer, area);
            if is_about_result && desk.as_ref().is_some_and(Desk::is_stale) {
                pen::caption(buffer, Rect { height: 1, ..area }, "as it was before your latest edits");
            }
            rows
        }
        Pane::List(list) if list.table.view.cards => cards::draw(list, buffer, area),
        Pane::List(list) => {
            let [rows, beside] = match area.width >= WIDE {
                true => {
                    Layout::horizontal([Constraint::Fill(1), Constraint::Length((area.width / 2).min(84))])
                        .areas(area)
                }
                false => {
                    Layout::vertical([Constraint::Fill(1), Constraint::Length(area.height / 2)]).areas(area)
                }
            };
            let Some(doc) = detail else { return app.page_rows = table::draw(list, &|_| ' ', buffer, area) };
            let inner = pen::inset(pen::frame(buffer, beside, &doc.title, Tone::Quiet));
            let lines = doc.lines(inner.width.into());
            pen::lines(buffer, inner, &lines, None);
            if let Some(below) = lines.len().checked_sub(inner.height.into()).filter(|&below| below > 0) {
                pen::caption(buffer, beside, &format!("{more} shows all · {}", count(below, "more line")));
            }
            // Rows with a detail of their own, such as findings, are not students.
            let desk = desk.as_ref().filter(|_| list.table.view.details.is_empty());
            table::draw(list, &marks(desk), buffer, rows)
        }
    };
}

/// The mark beside a row: an edit that is not solved yet, or a tie.
fn marks(desk: Option<&Desk>) -> impl Fn(&Link) -> char {
    let shown = desk.and_then(|desk| desk.shown.as_ref());
    let pending = desk.map(Desk::pending).unwrap_or_default();
    let edited: Vec<Link> = pending
        .iter()
        .filter_map(|edit| edit.subject(&shown?.outcome.request().input))
        .map(|subject| Some(subject).into())
        .collect();
    move |link| match link {
        _ if edited.contains(link) => '*',
        &Link::Student(student)
            if shown.and_then(|shown| shown.ties.as_ref()?.get(student)) == Some(&true) =>
        {
            '='
        }
        _ => ' ',
    }
}

/// Returns the rows in view.
fn page(page: &mut Page, buffer: &mut Buffer, area: Rect) -> usize {
    let inner = pen::inset(pen::frame(buffer, area, &page.doc.title, Tone::Quiet));
    page.resize(inner.width.into(), inner.height.into());
    let selected = page.selected().map(|(line, span)| (line - page.top, span));
    pen::lines(buffer, inner, page.lines.get(page.top..).unwrap_or_default(), selected);
    if page.lines_below() > 0 {
        pen::caption(buffer, area, &format!("↓ {}", count(page.lines_below(), "more line")));
    }
    inner.height.into()
}
