//! Results to come back to or compare with: the published one, and named scenarios.

use std::rc::Rc;
use std::sync::Arc;

use crate::base::error::Error;
use crate::edits::{Assignments, Change, Edit, EditValue};
use crate::report::Proposal;
use crate::settings::keys::Action;
use crate::tui::app::{App, Pane};
use crate::tui::dialog::{Item, Mode, Picker, Prompt, Run};
use crate::tui::list::{List, Table};
use crate::workspace::{Changes, Scenario};

pub fn entry(
    label: impl Into<String>,
    note: impl Into<String>,
    run: impl Fn(&mut App) + 'static,
) -> (Item, Run) {
    (Item::new(label, note), Rc::new(run))
}

fn is_publishing(edit: &Edit) -> bool {
    [Edit::Published, Edit::setting("solve.freeze"), Edit::setting("solve.move_cost")].contains(edit)
}

impl App {
    fn assignments(&self) -> Option<Arc<Assignments>> {
        Some(Arc::clone(&self.desk.as_ref()?.shown.as_ref()?.assignments))
    }

    pub(super) fn publish(&mut self) {
        let (Some(assignments), Some(desk)) = (self.assignments(), &self.desk) else { return };
        let is_published = desk.work.edits.published().is_some();
        let publish = move |app: &mut App, freeze: bool, move_cost: &str| {
            let told = (Edit::Published, Some(EditValue::Assignments(Arc::clone(&assignments))));
            let changes = vec![
                told,
                Edit::setting("solve.freeze").to(freeze.to_string()),
                Edit::setting("solve.move_cost").to(move_cost),
            ];
            app.try_out(&Proposal::new("Published", changes));
        };
        let (frozen, priced, free) = (publish.clone(), publish.clone(), publish);
        let mut entries = vec![
            entry("Freeze everyone placed", "only a pin or a cap can move them", move |app| {
                frozen(app, true, "0")
            }),
            entry("Give a move a cost…", "move someone if it gains more than that", move |app| {
                let (priced, intro) = (
                    priced.clone(),
                    "How much must a move gain to be worth it? One step down a list is about 1.",
                );
                app.mode = Mode::Ask(Prompt::new("The cost of a move", intro, "5", move |app, text| {
                    crate::settings::weight(text).map(|cost| priced(app, false, &cost.to_string()))
                }));
            }),
            entry("Moves are free", "the best result, with as few moves as it allows", move |app| {
                free(app, false, "0")
            }),
        ];
        entries.extend(is_published.then(|| {
            entry("Take publishing back", "", |app| {
                app.try_out(&Proposal::new("Took publishing back", vec![(Edit::Published, None)]))
            })
        }));
        let intro = format!(
            "This marks the result as told to the students{}. What may later changes do to them? {} \
             changes the answer later.",
            if is_published { ", in place of the one published before" } else { "" },
            self.keymap.label(Action::Weights)
        );
        self.mode = Mode::Pick(Picker { intro, ..Picker::menu("Publish", entries) });
    }

    pub(super) fn changes(&mut self) {
        let Some((desk, shown)) = self.desk.as_ref().and_then(|desk| Some((desk, desk.shown.as_ref()?)))
        else {
            return;
        };
        match desk.work.edits.published() {
            Some(published) => self.differences(
                "Changes since publishing".into(),
                [("Published".into(), Arc::clone(published)), ("Now".into(), Arc::clone(&shown.assignments))],
            ),
            None => {
                let view =
                    shown.changes.view(&**shown.outcome, "Changes in the last re-solve", ["Before", "Now"]);
                self.overlay(Pane::List(List::new(Table::new(view))));
            }
        }
    }

    fn differences(&mut self, title: String, [before, after]: [(String, Arc<Assignments>); 2]) {
        self.list_page("Comparing", move |outcome, _| {
            Ok(Changes::between(&before.1, &after.1).view(&**outcome, &title, [&before.0, &after.0]))
        });
    }

    pub(super) fn scenarios(&mut self) {
        let Some(desk) = self.desk.as_ref().filter(|desk| desk.shown.is_some()) else { return };
        let save = entry("Save the present state as…", "", |app| {
            app.mode = Mode::Ask(Prompt::new(
                "Save a scenario",
                "A name for the present edits and result.",
                "",
                |app, name| {
                    if name.is_empty()
                        || app.desk.as_ref().is_some_and(|desk| desk.work.scenarios.contains_key(name))
                    {
                        return Err(Error::input("Type a name that no other scenario has."));
                    }
                    let name = name.to_owned();
                    app.when_current(move |app| app.store_scenario(&name, true));
                    Ok(())
                },
            ));
        });
        let saved = desk.work.scenarios.iter().map(|(name, scenario)| {
            let own = name.clone();
            entry(name, &scenario.headline, move |app| app.scenario(&own))
        });
        self.mode = Mode::Pick(Picker::menu("Scenarios", [save].into_iter().chain(saved).collect()));
    }

    /// Saves the present state under this name, or deletes the name.
    fn store_scenario(&mut self, name: &str, keep: bool) {
        let (takeover, Some(desk)) = (self.keymap.label(Action::Takeover), &mut self.desk) else { return };
        if let Err(error) = desk.check_writable(&takeover) {
            return self.fail(error);
        }
        match desk.shown.as_ref().filter(|_| keep) {
            Some(shown) => {
                let (edits, assignments, headline) = (
                    desk.work.edits.clone(),
                    Arc::clone(&shown.assignments),
                    shown.outcome.headline().without_status(),
                );
                desk.work.scenarios.insert(name.into(), Scenario { edits, assignments, headline })
            }
            None => desk.work.scenarios.remove(name),
        };
        desk.unsaved = true;
        self.say(format!("{} the scenario \"{name}\".", if keep { "Saved" } else { "Deleted" }));
    }

    fn scenario(&mut self, name: &str) {
        let (Some(present), Some(desk)) = (self.assignments(), &self.desk) else { return };
        let Some(scenario) = desk.work.scenarios.get(name) else { return };
        let changes = desk.work.edits.changes_to(&scenario.edits);
        let way_back = |title: &str, note: &str, changes: Vec<Change>| {
            let (label, assignments) =
                (format!("Returned to \"{name}\""), Some(Arc::clone(&scenario.assignments)));
            let back = Proposal { label, changes, assignments };
            entry(title, note, move |app| app.try_out(&back))
        };
        // What the students were told is a fact, and is only set aside when asked for.
        let others: Vec<Change> =
            changes.iter().filter(|change| !is_publishing(&change.0)).cloned().collect();
        let mut entries = if desk.work.edits.published().is_some() && others.len() < changes.len() {
            vec![
                way_back("Return to its edits", "what is published holds, so its result may differ", others),
                way_back("Return to it exactly", "sets aside what is published: students may move", changes),
            ]
        } else {
            vec![way_back("Return to it", "undo brings the present state back", changes)]
        };
        let others = desk
            .work
            .scenarios
            .iter()
            .filter(|(other, _)| *other != name)
            .map(|(other, scenario)| (other.clone(), Arc::clone(&scenario.assignments)));
        for other in [("Present".to_owned(), present)].into_iter().chain(others) {
            let sides = [(name.to_owned(), Arc::clone(&scenario.assignments)), other];
            let title = format!("Who differs: {} and {}", sides[0].0, sides[1].0);
            entries.push(entry(title.clone(), "", move |app| app.differences(title.clone(), sides.clone())));
        }
        let own = name.to_owned();
        entries.push(entry("Delete it", "", move |app| {
            let own = own.clone();
            app.mode = Mode::Confirm(
                format!("Delete the scenario \"{own}\"? This cannot be undone."),
                Rc::new(move |app| app.store_scenario(&own, false)),
            );
        }));
        self.mode = Mode::Pick(Picker {
            cancel: Some(Rc::new(Self::scenarios)),
            ..Picker::menu(format!("{name}: {}", scenario.headline), entries)
        });
    }
}
