//! The pages that take further solving: compare, seats, alternatives and a matching made by hand.

use crate::base::control::Control;
use crate::base::error::Result;
use crate::report::View;
use crate::settings::keys::Scope;
use crate::tui::app::{App, COMPARE_TAB, Pane};
use crate::tui::dialog::{Mode, Prompt};
use crate::tui::lanes::Lane;
use crate::tui::list::{List, Table};
use crate::tui::page::Page;
use crate::workspace::JobResult;

const ALTERNATIVES: usize = 10;

impl App {
    pub fn compare(&mut self) {
        let Some(outcome) = self.outcome() else { return };
        self.compared = true;
        self.background(
            Lane::Answer,
            "Comparing",
            move |control| outcome.compare(control),
            |app, answer| {
                if let Pane::Page(page) = &mut app.tabs[COMPARE_TAB] {
                    page.show(answer.doc);
                }
            },
        );
    }

    pub(super) fn list_page(
        &mut self,
        label: &'static str,
        view: impl FnOnce(&JobResult, &Control) -> Result<View> + Send + 'static,
    ) {
        let Some(outcome) = self.outcome() else { return };
        self.background(
            Lane::Answer,
            label,
            move |control| view(&outcome, control).map(Table::new),
            |app, table| {
                // A filter being typed belongs to the table that is about to be covered.
                if matches!(app.mode, Mode::Filter(_)) {
                    app.mode = Mode::Browse;
                }
                app.overlay(Pane::List(List::new(table)));
            },
        );
    }

    pub(super) fn seats(&mut self) {
        self.list_page("Ranking the seats", |outcome, control| {
            let result = outcome.needs_places("The seat ranking")?;
            Ok(result.extra_seats_view(&result.extra_seats(control)?))
        });
    }

    pub(super) fn alternatives(&mut self) {
        self.list_page("Finding alternatives", |outcome, control| {
            let result = outcome.needs_places("A list of alternatives")?;
            Ok(result.alternatives_view(&result.alternatives(ALTERNATIVES, control)?))
        });
    }

    pub(super) fn ask_matching(&mut self) {
        let (table, default) = match self.applies(Scope::Groups) {
            true => ("student and group.", ""),
            false => (
                "student and place. Or leave first-choices, to check everyone's first choice.",
                "first-choices",
            ),
        };
        let intro = format!("The path of an export, or of any table of {table}");
        self.mode = Mode::Ask(Prompt::new("Check a result made by hand", intro, default, |app, text| {
            let path = if text == "first-choices" { text.into() } else { super::files::existing_path(text)? };
            app.when_current(move |app| {
                let Some(outcome) = app.outcome() else { return };
                app.background(
                    Lane::Answer,
                    "Checking",
                    move |_| outcome.audit(&path),
                    |app, answer| app.overlay(Pane::Page(Page::new(answer.doc))),
                );
            });
            Ok(())
        }));
    }
}
