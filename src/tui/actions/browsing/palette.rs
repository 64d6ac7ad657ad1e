//! The palette, which finds any action, student or place by fuzzy search.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::sync::Arc;

use nucleo_matcher::pattern::{AtomKind, CaseMatching, Normalization, Pattern};
use nucleo_matcher::{Matcher, Utf32Str};

use super::navigation;
use crate::base::index::TypedIndex;
use crate::base::text::{capitalised, fold};
use crate::jobs::ResultTable;
use crate::report::Link;
use crate::settings::keys::{Action, BINDINGS, Binding};
use crate::tui::dialogs::{Picker, PickerItem};
use crate::tui::state::{AppState, Tab};
use crate::tui::widgets::{SearchableTable, TableRowIndex};

const MOST_FOUND: usize = 60;

enum Target {
    Action(Action),
    Row(Tab, Link),
}

/// All that can be found.
struct Catalogue {
    /// Each with its key.
    actions: Vec<(&'static Binding, String)>,
    tables: Vec<(Tab, Arc<SearchableTable>)>,
    matcher: RefCell<Matcher>,
}

/// Something that the search fits. Of equally good ones, an action comes first, and then file order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Found {
    Action(usize),
    Row { table: usize, row: usize },
}

pub fn open(state: &mut AppState) {
    let Some(result) = state.result() else { return };
    let only_moves = |action| {
        matches!(
            action,
            Action::Palette | Action::Tab(_) | Action::Down | Action::Up | Action::Left | Action::Right
        )
    };
    let bindings =
        BINDINGS.iter().filter(|binding| state.is_in_scope(binding.scope) && !only_moves(binding.action));
    let tabs =
        [ResultTable::PlacesOrGroups, ResultTable::Students].map(|table| Tab::of_table(&result, table));
    let catalogue = Catalogue {
        actions: bindings.map(|binding| (binding, state.keymap.label(binding.action))).collect(),
        tables: tabs
            .into_iter()
            .filter_map(|tab| Some((tab, state.panes.tab(tab).as_table()?.shared_table())))
            .collect(),
        matcher: RefCell::default(),
    };
    let go = |state: &mut AppState, target: &Target| match target {
        Target::Action(action) => state.chosen_action = Some(*action),
        Target::Row(tab, link) => navigation::go_to_row(state, *tab, link),
    };
    state.open_dialog(Picker::finding(
        "Find an action, student or place",
        move |query| catalogue.find(query),
        go,
    ));
}

impl Catalogue {
    fn find(&self, query: &str) -> Vec<PickerItem<Target>> {
        let query = fold(query);
        let pattern = Pattern::new(&query, CaseMatching::Ignore, Normalization::Never, AtomKind::Fuzzy);
        let (mut matcher, mut characters) = (self.matcher.borrow_mut(), Vec::new());
        let mut found = Vec::new();
        let mut consider = |text: &str, what: Found| {
            found.extend(
                pattern
                    .score(Utf32Str::new(text, &mut characters), &mut matcher)
                    .map(|score| (Reverse(score), what)),
            );
        };

        for (position, (binding, _)) in self.actions.iter().enumerate() {
            consider(
                &format!("{} {} {}", binding.name, fold(binding.help), other_words(binding.action)),
                Found::Action(position),
            );
        }
        for (position, (_, table)) in self.tables.iter().enumerate().filter(|_| !query.is_empty()) {
            for row in TableRowIndex::range(table.row_count()) {
                consider(table.identity(row), Found::Row { table: position, row: row.get() });
            }
        }
        if found.len() > MOST_FOUND {
            found.select_nth_unstable(MOST_FOUND);
            found.truncate(MOST_FOUND);
        }
        found.sort_unstable();
        found.into_iter().map(|(_, what)| self.item(what)).collect()
    }

    fn item(&self, found: Found) -> PickerItem<Target> {
        match found {
            Found::Action(position) => {
                let (binding, key) = &self.actions[position];
                PickerItem::new(Target::Action(binding.action), capitalised(binding.help), key)
            }
            Found::Row { table, row } => {
                let ((tab, table), row) = (&self.tables[table], TableRowIndex::new(row));
                PickerItem::new(
                    Target::Row(*tab, table.link(row).clone()),
                    table.identity_as_written(row),
                    table.title(),
                )
            }
        }
    }
}

/// What people may call an action, beside the words of its help.
fn other_words(action: Action) -> &'static str {
    match action {
        Action::Write => "send email e-mail mail merge notify",
        Action::Withdraw => "drop out remove delete cancel",
        Action::Pin => "assign put fix",
        Action::Forbid => "exclude block veto",
        Action::Correct => "edit change typo mend",
        Action::Add => "new student insert",
        Action::Export => "save excel spreadsheet csv canvas moodle blackboard",
        Action::Weights => "settings options merit grade stable",
        Action::Caps => "seats capacity quota",
        Action::Detail => "explain unmatched",
        Action::Note => "comment remark",
        Action::Quit => "exit",
        _ => "",
    }
}
