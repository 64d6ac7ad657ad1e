//! The lines around the pane: headline, tabs, banners, status and footer.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::pen::{self, Pen, SELECTED, style};
use crate::base::text::{count, wrap};
use crate::report::{Link, Tone};
use crate::settings::keys::{Action, Scope, label};
use crate::tui::app::{App, Pane};
use crate::tui::dialog::{FieldEditor, Mode};

const MOST_STATUS_LINES: usize = 5;

pub fn headline(app: &App, buffer: &mut Buffer, area: Rect) {
    let mut figures = app.outcome().map_or(Vec::new(), |outcome| {
        let headline = outcome.headline();
        vec![headline.counts.clone(), headline.named_objective(), headline.status.into()]
    });
    let is_stale = app.is_stale();
    if let Some(status) = figures.last_mut().filter(|_| is_stale) {
        *status = "stale".into();
    }
    let mut pen = Pen::at(buffer, pen::inset(area), 0);
    // The objective stays, however narrow the screen.
    if pen::width(&figures.join(" · ")) > pen.room() {
        figures.remove(0);
    }
    let figures = figures.join(" · ");
    let room = pen.room().saturating_sub(pen::width(&figures) + 2);
    pen.cell(
        "matchdesk  ",
        if room >= 11 { 11 } else { 0 },
        false,
        style(Tone::Accent).patch(style(Tone::Strong)),
    );
    if let Some(desk) = app.desk.as_ref().filter(|_| room > 14) {
        let job = desk.files.input.as_ref().map(|input| format!("{} · ", input.job().name()));
        pen.cell(&format!("{}{}", job.unwrap_or_default(), desk.name), room - 11, false, style(Tone::Plain));
    }
    pen.finish(&figures, style(if is_stale { Tone::Warning } else { Tone::Strong }));
}

pub fn tabs(app: &App, buffer: &mut Buffer, area: Rect) {
    let Some(outcome) = app.outcome() else { return };
    let name = |tab: usize| match (&app.tabs[tab], tab) {
        (Pane::List(list), 3) => format!("{} {}", list.table.view.sheet.title, list.table.view.links.len()),
        (Pane::List(_), 4) => format!("Checks {}", outcome.findings().len()),
        (Pane::List(list), _) => list.table.view.sheet.title.clone(),
        (Pane::Page(_), 0) => "Summary".into(),
        (Pane::Page(_), _) => "Compare".into(),
    };
    let key = |tab: usize| app.keymap.label(Action::Tab(tab));
    let needed: usize = (0..6).map(|tab| pen::width(&name(tab)) + pen::width(&key(tab)) + 3).sum();
    let (fits, mut pen) = (needed <= usize::from(area.width) + 6, Pen::at(buffer, area, 0));
    let padding = if needed <= area.width.into() { " " } else { "" };
    for tab in 0..6 {
        let look = if tab == app.tab && app.overlays.is_empty() {
            SELECTED.patch(style(Tone::Strong))
        } else {
            style(Tone::Plain)
        };
        let text = if fits || tab == app.tab { format!("{} {}", key(tab), name(tab)) } else { key(tab) };
        pen.put(&format!(" {text}{padding}"), look);
    }
}

/// What stays true until the user acts on it.
pub fn banners(app: &App, width: usize) -> Vec<String> {
    let Some(desk) = &app.desk else { return Vec::new() };
    let key = |action| app.keymap.label(action);
    let banners = [
        desk.save_failure.as_ref().map(|why| format!("NOT SAVED: {why}")),
        desk.holder.as_ref().map(|holder| {
            format!("Read-only: this work is held by {holder}. {} takes it over.", key(Action::Takeover))
        }),
        desk.files_changed.then(|| {
            format!(
                "The files have changed on disk. {} reloads them, keeping every edit.",
                key(Action::Reload)
            )
        }),
        desk.outcome()
            .filter(|outcome| outcome.request().ignores_hard_rules)
            .map(|_| "Not a valid result: pins, minimums and hard rules are set aside.".into()),
        app.notice.clone(),
    ];
    banners.into_iter().flatten().flat_map(|text| wrap(&text, width)).collect()
}

/// A long message grows upwards over the pane, so that nothing shifts. Returns the text cursor.
pub fn status(app: &App, buffer: &mut Buffer, area: Rect) -> Option<(u16, u16)> {
    if let Mode::Filter(input) = &app.mode {
        return Some(Pen::at(buffer, pen::inset(area), 0).put("/", style(Tone::Accent)).input(input));
    }
    let cancel = |can: bool| {
        if can { format!("  ({} cancels)", app.keymap.label(Action::Back)) } else { String::new() }
    };
    let activity = app.lanes.activity().map(|(text, can)| (text + &cancel(can), Tone::Accent));
    let problem =
        app.desk.as_ref().filter(|desk| desk.shown.is_some()).and_then(|desk| desk.problem.as_ref());
    let standing = problem.map(|problem| {
        (crate::base::text::fit(&problem.to_string(), usize::from(area.width) - 2, false), Tone::Warning)
    });
    let (text, tone) = activity.or(app.message.clone()).or(standing)?;
    let mut lines = wrap(text.trim_end(), usize::from(area.width) - 2);
    lines.truncate(if matches!(app.mode, Mode::Browse) || app.desk.is_none() {
        MOST_STATUS_LINES
    } else {
        1
    });
    let area = Rect { y: area.y + 1 - lines.len() as u16, height: lines.len() as u16, ..area };
    pen::clear(buffer, area);
    pen::paragraph(buffer, pen::inset(area), &lines, tone);
    None
}

fn browsing_hints(app: &App) -> Vec<(Action, &'static str)> {
    use Action::*;
    let (is_groups, is_list) = (app.applies(Scope::Groups), matches!(app.pane(), Pane::List(_)));
    let mut hints = match (app.link(), app.subject()) {
        _ if app.outcome().is_none() => return vec![(Quit, "quit")],
        (Link::Try(_), Link::Student(_)) => vec![(Follow, "pin this"), (Copy, "copy for the student")],
        (Link::Try(_), _) => vec![(Follow, if app.overlays.is_empty() { "adopt" } else { "try it" })],
        (_, Link::Student(_) | Link::Group { .. }) if is_groups => {
            vec![(Move, "move"), (Lock, "lock"), (Accept, "accept")]
        }
        (_, Link::Student(_)) if is_list => vec![(Pin, "pin"), (Forbid, "forbid"), (Detail, "why")],
        (_, Link::Student(_)) => vec![(Pin, "pin"), (Forbid, "forbid"), (Copy, "copy for the student")],
        (_, Link::Place(_)) => vec![(Caps, "caps"), (Follow, "students")],
        _ if app.overlays.is_empty() => vec![(NextTab, "next tab")],
        _ => Vec::new(),
    };
    if app.overlays.is_empty() {
        hints.extend(
            [(Weights, "weights"), (Solve, "re-solve")]
                .into_iter()
                .chain(is_list.then_some((Filter, "filter")))
                .chain([(Export, "export")]),
        );
        hints.extend(
            [(Seats, "seats"), (Undo, "undo")]
                .into_iter()
                .skip(usize::from(is_groups))
                .chain(is_list.then_some((Sort, "sort"))),
        );
        hints.extend(
            (is_list && !is_groups && matches!(app.subject(), Link::Student(_)))
                .then_some([(Try, "try better"), (Withdraw, "withdraw"), (Copy, "copy")])
                .into_iter()
                .flatten(),
        );
    } else {
        hints.extend([(Back, "back"), (Down, "down"), (Up, "up")]);
    }
    hints.push((Quit, "quit"));
    hints
}

fn hints(app: &App) -> Vec<(String, &'static str)> {
    let fixed = |hints: &[(&str, &'static str)]| {
        hints.iter().map(|&(key, what)| (key.to_owned(), what)).collect::<Vec<_>>()
    };
    match &app.mode {
        Mode::Browse => {
            browsing_hints(app).into_iter().map(|(action, what)| (app.keymap.label(action), what)).collect()
        }
        Mode::Filter(_) => {
            fixed(&[("Enter", "keep"), ("Esc", "clear"), ("column:text", "looks in one column")])
        }
        Mode::Confirm(..) => fixed(&[("y", "yes"), ("n", "no")]),
        Mode::Ask(prompt) => {
            let tab = prompt.tab.as_ref().map(|tab| ("Tab".to_owned(), tab.0));
            fixed(&[("Enter", "go ahead"), ("Ctrl-U", "clear"), ("Esc", "cancel")])
                .into_iter()
                .chain(tab)
                .collect()
        }
        Mode::Pick(picker) => {
            let mut hints = fixed(&[("↑↓", "move"), ("Enter", "choose")]);
            hints.extend(picker.takes_digits().then(|| ("digit".into(), "takes that one")));
            hints.extend(
                picker.query.is_some().then(|| {
                    (if picker.takes_digits() { "letters or /" } else { "type to" }.into(), "search")
                }),
            );
            hints.extend(picker.extras.iter().map(|extra| (label(extra.0), extra.1)));
            hints.extend(picker.extras.iter().all(|extra| extra.0 != "q").then(|| ("Esc".into(), "cancel")));
            hints
        }
        Mode::Form(form) if form.editing.is_some() => {
            fixed(&[("Enter", "set"), ("Ctrl-U", "clear"), ("Esc", "cancel")])
        }
        Mode::Form(form) => {
            let is_words = form
                .fields
                .get(form.cursor)
                .is_some_and(|field| matches!(field.control, FieldEditor::Words(..)));
            let mut hints = fixed(&[
                ("↑↓", "move"),
                ("Enter", if is_words { "next value" } else { "change" }),
                ("Esc", "close"),
            ]);
            hints.push((app.keymap.label(Action::Solve), "re-solve"));
            hints
        }
    }
}

pub fn footer(app: &App, buffer: &mut Buffer, area: Rect) {
    let stale = app.desk.as_ref().filter(|desk| desk.shown.is_some() && desk.is_stale()).map(|desk| {
        format!("{}: press {}", count(desk.pending().len().max(1), "edit"), app.keymap.label(Action::Solve))
    });
    let help = matches!(app.mode, Mode::Browse).then(|| (app.keymap.label(Action::Help), "help"));
    let size = |(key, what): &(String, &str)| pen::width(key) + what.len() + 3;
    let mut pen = Pen::at(buffer, pen::inset(area), 0);
    let mut room = (pen.room() + 2)
        .saturating_sub(stale.as_ref().map_or(0, |stale| stale.len() + 2) + help.as_ref().map_or(0, size));
    let fitting =
        hints(app).into_iter().filter(|hint| room.checked_sub(size(hint)).map(|left| room = left).is_some());
    for (key, what) in fitting.chain(help) {
        pen.put(&key, style(Tone::Accent).patch(style(Tone::Strong)))
            .put(&format!(" {what}"), style(Tone::Plain));
        pen.cell("", 2, false, style(Tone::Plain));
    }
    pen.finish(&stale.unwrap_or_default(), style(Tone::Warning));
}
