//! Moving about: tabs, rows, filters and links.

use std::sync::Arc;

use tui_input::Input;

use crate::base::index::StudentIndex;
use crate::jobs::ResultTable;
use crate::report::Link;
use crate::settings::keys::Action;
use crate::tui::app::{App, COMPARE_TAB, Overlay, Pane};
use crate::tui::dialog::{self, Mode};
use crate::tui::lanes::Lane;
use crate::workspace::JobResult;

impl App {
    /// Returns whether the action was a movement.
    pub(super) fn navigate(&mut self, action: Action) -> bool {
        let page = self.page_rows.max(1) as isize;
        match (action, self.tab) {
            (Action::Tab(tab), _) => self.go_to(tab),
            (Action::NextTab, tab) => self.go_to((tab + 1) % 6),
            (Action::PreviousTab, tab) => self.go_to((tab + 5) % 6),
            _ => match (self.pane_mut(), action) {
                (Pane::List(list), Action::Down) => list.step(list.across.max(1) as isize),
                (Pane::List(list), Action::Up) => list.step(-(list.across.max(1) as isize)),
                (Pane::List(list), Action::PageDown) => list.step(page),
                (Pane::List(list), Action::PageUp) => list.step(-page),
                (Pane::List(list), Action::First) => list.step(isize::MIN),
                (Pane::List(list), Action::Last) => list.step(isize::MAX),
                (Pane::List(list), Action::Left | Action::Right) => {
                    let step = if action == Action::Left { -1 } else { 1 };
                    if list.table.view.cards {
                        list.step(step);
                    } else {
                        list.column = list
                            .column
                            .saturating_add_signed(step)
                            .min(list.table.widths.len().saturating_sub(1));
                    }
                }
                (Pane::Page(pane), Action::Down | Action::Up) => pane.step(action == Action::Down),
                (Pane::Page(pane), Action::PageDown) => pane.scroll(page),
                (Pane::Page(pane), Action::PageUp) => pane.scroll(-page),
                (Pane::Page(pane), Action::First | Action::Last) => pane.jump(action == Action::Last),
                (Pane::Page(pane), Action::Left | Action::Right) => pane.step_across(action == Action::Right),
                _ => return false,
            },
        }
        true
    }

    fn go_to(&mut self, tab: usize) {
        self.overlays.clear();
        self.trail.clear();
        // A long message covers part of the pane.
        self.message = self.message.take().filter(|(text, _)| text.len() < 78);
        self.tab = tab;
        // A comparison that was cancelled starts again when its tab is asked for.
        if let (COMPARE_TAB, Pane::Page(page)) = (tab, &self.tabs[tab]) {
            self.compared &= !page.lines.is_empty() || self.lanes.is_busy(Lane::Answer);
        }
    }

    pub(super) fn start_filter(&mut self) {
        if matches!(self.pane(), Pane::Page(_)) {
            let Some(outcome) = self.outcome() else { return };
            self.go_to(outcome.table_position(ResultTable::Students) + 1);
        }
        self.set_filter("");
        self.mode = Mode::Filter(Input::default());
    }

    pub fn set_filter(&mut self, filter: &str) {
        if let Pane::List(list) = self.pane_mut() {
            list.set_filter(filter);
        }
    }

    pub fn filter_key(&mut self, mut input: Input, key: &str) {
        match key {
            "enter" => return,
            "esc" => return self.set_filter(""),
            "down" | "up" => _ = self.navigate(if key == "down" { Action::Down } else { Action::Up }),
            _ if dialog::edit(&mut input, key) => self.set_filter(input.value()),
            _ => {}
        }
        self.mode = Mode::Filter(input);
    }

    pub(super) fn sort(&mut self) {
        let keys = [Action::Left, Action::Right].map(|action| self.keymap.label(action)).join(" and ");
        let Pane::List(list) = self.pane_mut() else { return self.say("Only a table can be sorted.") };
        if list.table.view.cards {
            // Cards have no columns to choose from: worst first is what one wants.
            (list.column, list.sort) = (1, Some((1, list.sort.is_some())));
        }
        list.cycle_sort();
        let name = list.table.view.sheet.columns.get(list.column).map_or("", |column| &column.name);
        let hint =
            if list.table.view.cards { String::new() } else { format!(" {keys} choose another column.") };
        let message = match list.sort {
            Some((_, descending)) => {
                format!("Sorted by {name}, {} first.{hint}", if descending { "highest" } else { "lowest" })
            }
            None => "Back in the first order.".into(),
        };
        self.say(message);
    }

    /// The students of a place or group.
    pub fn scope(&self, link: &Link) -> Option<(Link, String, Vec<StudentIndex>)> {
        match (&*self.outcome()?, link) {
            (JobResult::Placed(result), &Link::Place(place)) => {
                Some((link.clone(), result.place_name(place).into(), result.students_at(place)))
            }
            (JobResult::Grouped(result), &Link::Group { round, group })
                if round < result.rounds() && group < result.group_count() =>
            {
                Some((link.clone(), result.team_name(round, group), result.team(round, group).to_vec()))
            }
            _ => None,
        }
    }

    pub(super) fn follow(&mut self) {
        let (Some(outcome), link) = (self.outcome(), self.link()) else { return };
        let (students, places) = (
            outcome.table_position(ResultTable::Students) + 1,
            outcome.table_position(ResultTable::PlacesOrGroups) + 1,
        );
        let from = Some(self.tab).filter(|_| self.overlays.is_empty());
        let (tab, target, scope) = match (&link, &*outcome) {
            (Link::Try(proposal), _) => {
                self.overlays.retain(|overlay| overlay.subject != Link::None);
                return self.try_out(&Arc::clone(proposal));
            }
            (Link::None, _) => return self.toggle_detail(),
            (&Link::Student(student), JobResult::Placed(result))
                if from == Some(students) || from == Some(3) =>
            {
                match result.place_of(student) {
                    Some(place) if from == Some(students) => (places, Link::Place(place), None),
                    _ => return self.toggle_detail(),
                }
            }
            (&Link::Student(student), JobResult::Grouped(result)) if from == Some(students) => {
                match result.group(0, student) {
                    Some(group) => (places, Link::Group { round: 0, group }, None),
                    None => return,
                }
            }
            (Link::Student(_), _) => (students, link.clone(), None),
            _ if from == Some(places) => (students, Link::None, self.scope(&link)),
            _ => (places, link.clone(), None),
        };
        self.overlays.clear();
        self.trail.push(std::mem::replace(&mut self.tab, tab));
        let Pane::List(list) = &mut self.tabs[tab] else { return };
        if scope.is_some() {
            list.scope = scope;
            list.set_filter("");
        } else {
            list.select(&target);
        }
    }

    pub(super) fn back(&mut self) {
        if self.lanes.cancel(Lane::Answer) {
            return self.say("Cancelled.");
        }
        if self.lanes.cancel(Lane::Solve) {
            (self.after_solve, self.lead) = (None, None);
            return self.say(format!("Cancelled. {} solves again.", self.keymap.label(Action::Solve)));
        }
        self.notice = None;
        if self.outcome().is_none() && self.overlays.is_empty() && self.source.paths.is_empty() {
            return self.home();
        }
        match self.pane_mut() {
            Pane::List(list) if !list.filter.is_empty() => return list.set_filter(""),
            Pane::List(list) if list.scope.is_some() => {
                list.scope = None;
                list.set_filter("");
            }
            _ => {}
        }
        if self.overlays.pop().is_none() {
            self.tab = self.trail.pop().unwrap_or(self.tab);
        }
    }

    pub fn overlay(&mut self, pane: Pane) {
        self.overlays = vec![Overlay { pane, subject: Link::None, lasting: false }];
    }
}
