//! The form of weights and rules.

use std::rc::Rc;

use crate::base::error::{Error, Result};
use crate::base::text::number;
use crate::edits::Edit;
use crate::report::Proposal;
use crate::settings::{CATALOGUE, Entry, Job, RuleKind, RuleSetting, value_text};
use crate::tui::app::App;
use crate::tui::dialog::{Field, FieldEditor, Form, Item, Mode, Picker, Prompt, Submit};

fn belongs(entry: &Entry, job: Job) -> bool {
    match entry.name {
        "groups.rule" | "projects.matrix" => false,
        "exchange.closed_choices"
        | "solve.objective"
        | "solve.method"
        | "solve.move_cost"
        | "solve.freeze" => job != Job::Groups,
        name => name.starts_with("solve.") || name.starts_with(job.name()),
    }
}

impl App {
    pub(super) fn set(&mut self, name: &str, text: &str) -> Result<bool> {
        let label = if text.is_empty() {
            format!("Reset {name}")
        } else {
            format!("Set {name} to {}", value_text(text))
        };
        self.propose(&Proposal::new(label, vec![Edit::setting(name).to(text)]))
    }

    /// `then` runs after each change.
    pub(super) fn setting_field(&self, entry: &'static Entry, then: fn(&mut App)) -> Field {
        let desk = self.desk.as_ref();
        let value =
            desk.and_then(|desk| desk.settings.written.get(entry.name)).map(|written| value_text(written));
        let is_edited = desk.is_some_and(|desk| {
            desk.work.edits.get(&Edit::setting(entry.name)).is_some_and(|value| !value.text().is_empty())
        });
        let submit: Submit = Rc::new(move |app, text| app.set(entry.name, text).map(|_| then(app)));
        let (control, blank) = match entry.words {
            [] => (FieldEditor::Text(submit), " Blank resets it."),
            words => (FieldEditor::Words(words, submit), ""),
        };
        let note = if value.is_none() {
            entry.unset.unwrap_or_default()
        } else if is_edited {
            "changed"
        } else {
            ""
        };
        let label = entry.name.split_once('.').map_or(entry.name, |(_, key)| key);
        let help = format!("{}. ({}){blank}", entry.help, entry.name);
        Field {
            note: note.into(),
            ..Field::new(
                crate::base::text::capitalised(&label.replace('_', " ")),
                value.unwrap_or_default(),
                help,
                control,
            )
        }
    }

    pub(super) fn edit_weights(&mut self, cursor: usize) {
        let Some(job) =
            self.desk.as_ref().and_then(|desk| desk.files.input.as_ref()).map(|input| input.job())
        else {
            return self.say("The files must be read first.");
        };
        let fields = move |app: &App| {
            let settings = |solving: bool| {
                CATALOGUE
                    .iter()
                    .filter(move |entry| belongs(entry, job) && entry.name.starts_with("solve.") == solving)
            };
            let mut fields = if job == Job::Groups { app.rule_fields() } else { Vec::new() };
            fields.extend(
                settings(false)
                    .filter(|entry| entry.name.starts_with(job.name()))
                    .map(|entry| app.setting_field(entry, |_| ())),
            );
            fields.extend(
                settings(false)
                    .filter(|entry| !entry.name.starts_with(job.name()))
                    .map(|entry| app.setting_field(entry, |_| ())),
            );
            fields.push(Field::heading("Solving"));
            fields.extend(settings(true).map(|entry| app.setting_field(entry, |_| ())));
            fields
        };
        self.mode = Mode::Form(Form::new(self, "Weights and rules", cursor, fields));
    }

    fn rules(&self) -> Vec<RuleSetting> {
        let Some((desk, input)) =
            self.desk.as_ref().and_then(|desk| Some((desk, desk.files.input.as_ref()?)))
        else {
            return Vec::new();
        };
        crate::jobs::groups::rules_in_force(&desk.settings, &input.students)
    }

    fn set_rules(&mut self, label: String, rules: &[RuleSetting]) -> Result<()> {
        self.propose(&Proposal::new(
            label,
            vec![Edit::setting("groups.rule").to(RuleSetting::written(rules))],
        ))
        .map(drop)
    }

    fn rule_fields(&self) -> Vec<Field> {
        let mut fields = Vec::new();
        for (index, rule) in self.rules().into_iter().enumerate() {
            let submit = move |is_tolerance: bool| -> Submit {
                Rc::new(move |app, text| {
                    let mut rules = app.rules();
                    let Some(rule) = rules.get_mut(index) else { return Ok(()) };
                    let name = rule.label();
                    if text.is_empty() && !is_tolerance {
                        rules.remove(index);
                        return app.set_rules(format!("Removed the rule {name}"), &rules);
                    }
                    *if is_tolerance { &mut rule.tolerance } else { &mut rule.weight } =
                        crate::settings::weight(text)?;
                    app.set_rules(
                        format!(
                            "Set the {} of {name} to {text}",
                            if is_tolerance { "tolerance" } else { "weight" }
                        ),
                        &rules,
                    )
                })
            };
            let help = format!("The weight of this rule: {}. Blank removes the rule.", rule.kind.help());
            fields.push(Field::new(
                rule.label(),
                number(rule.weight),
                help,
                FieldEditor::Text(submit(false)),
            ));
            if rule.kind == RuleKind::Spread {
                let help = "How far a group may be from the average without a penalty.";
                fields.push(Field::new(
                    "  tolerance",
                    number(rule.tolerance),
                    help,
                    FieldEditor::Text(submit(true)),
                ));
            }
        }
        fields.push(Field::new(
            "Add a rule…",
            "",
            "A penalty on any column of the students.",
            FieldEditor::Button(Rc::new(Self::add_rule)),
        ));
        fields.push(Field::heading("Groups"));
        fields
    }

    fn add_rule(&mut self) {
        let Some(input) = self.desk.as_ref().and_then(|desk| desk.files.input.clone()) else { return };
        if input.students.columns.is_empty() {
            return self.say("The students have no column that a rule could look at.");
        }
        let kinds = RuleKind::ALL.iter().map(|kind| Item::new(kind.name(), kind.help())).collect();
        self.mode = Mode::Pick(Picker::new("What kind of rule?", kinds, move |app, kind| {
            let (students, input) = (&input.students, input.clone());
            let sample = |column: usize| {
                Vec::from_iter((0..students.count().min(3)).map(|row| students.cells.cell(row, column)))
                    .join(", ")
            };
            let columns = students
                .columns
                .iter()
                .enumerate()
                .map(|(column, name)| Item::new(name, sample(column)))
                .collect();
            app.mode = Mode::Pick(Picker::new("On which column?", columns, move |app, column| {
                app.ask_rule_value(RuleSetting::new(
                    RuleKind::ALL[kind],
                    &input.students.columns[column],
                    100.0,
                ));
            }));
        }));
    }

    fn ask_rule_value(&mut self, rule: RuleSetting) {
        let add = |app: &mut App, rule: RuleSetting| {
            let (label, mut rules) = (format!("Added the rule {}", rule.label()), app.rules());
            let cursor = rules.len() + rules.iter().filter(|rule| rule.kind == RuleKind::Spread).count();
            rules.push(rule);
            app.set_rules(label, &rules).map(|()| app.edit_weights(cursor))
        };
        if !rule.kind.needs_value() {
            return add(self, rule).unwrap_or_else(|error| self.fail(error));
        }
        let intro = format!(
            "Which {} does the rule look for? For a number and above, write it as: at least 3",
            rule.column
        );
        self.mode = Mode::Ask(Prompt::new("Value", intro, "", move |app, text| {
            let at_least = text.to_lowercase().strip_prefix("at least").map(|least| {
                least.trim().replace(',', ".").parse::<f64>().ok().filter(|least| least.is_finite())
            });
            match (text, at_least) {
                ("", _) | (_, Some(None)) => Err(Error::input("Type a value, or \"at least\" and a number.")),
                (_, Some(at_least)) => add(app, RuleSetting { at_least, ..rule.clone() }),
                (value, None) => add(app, RuleSetting { value: Some(value.into()), ..rule.clone() }),
            }
        }));
    }
}
