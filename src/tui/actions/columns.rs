//! How the files were read, and the questions that only the user can answer about them.

use std::rc::Rc;

use crate::base::error::{Error, Question};
use crate::base::text::count;
use crate::input::{ColumnNote, ROLES};
use crate::settings::{CATALOGUE, quoted};
use crate::tui::app::App;
use crate::tui::dialog::{Field, FieldEditor, Form, Item, Mode, Picker, Prompt};
use crate::tui::solving::Effort;

impl App {
    pub(super) fn ask(&mut self, question: &Question) {
        let Question::Setting { name, prompt, answers } = question.clone() else {
            return self.edit_columns(0);
        };
        let mut items: Vec<Item> = (1..)
            .zip(&answers)
            .map(|(n, (value, meaning))| Item { digit: (n <= 9).then_some(n), ..Item::new(value, meaning) })
            .collect();
        items.extend(CATALOGUE.iter().all(|entry| entry.name != name).then(|| Item::new("Another…", "")));
        let intro = format!("{prompt} Your answer is remembered.");
        let picker =
            Picker::new("A question about the files", items, move |app, index| match answers.get(index) {
                Some((value, _)) => app.answer(&name, value),
                None => {
                    let name = name.clone();
                    app.mode = Mode::Ask(Prompt::new("Another answer", &prompt, "", move |app, text| {
                        if text.is_empty() {
                            return Err(Error::input("Type an answer, or press Esc."));
                        }
                        app.answer(&name, text);
                        Ok(())
                    }));
                }
            });
        self.mode = Mode::Pick(Picker { intro, query: None, ..picker });
    }

    fn answer(&mut self, name: &str, value: &str) {
        match self.set(name, &quoted(value)) {
            Ok(_) => self.solve(Effort::Solve),
            Err(error) => self.fail(error),
        }
    }

    pub(super) fn edit_columns(&mut self, cursor: usize) {
        let fields = |app: &App| {
            let mut fields = Vec::new();
            let Some(desk) = &app.desk else { return fields };
            for note in &desk.notes {
                fields.push(Field::heading(format!(
                    "{}: {} ({})",
                    note.name,
                    note.kind,
                    count(note.rows, "row")
                )));
                for column in &note.columns {
                    let meaning = ROLES.iter().find(|role| role.0 == column.role).map_or("", |role| role.1);
                    let help = desk.problem.as_ref().map_or_else(
                        || format!("{}: read as {meaning}.", column.header),
                        ToString::to_string,
                    );
                    let (own, cursor) = (column.clone(), fields.len());
                    let control = FieldEditor::Button(Rc::new(move |app| app.pick_role(own.clone(), cursor)));
                    fields.push(Field {
                        note: column.sample.join(" | "),
                        ..Field::new(&column.header, column.role, help, control)
                    });
                }
            }
            fields.push(Field::heading("All files"));
            let reading = CATALOGUE
                .iter()
                .filter(|entry| entry.name.starts_with("input.") || entry.name == "projects.matrix");
            fields.extend(reading.map(|entry| app.setting_field(entry, |app| app.solve(Effort::Solve))));
            fields
        };
        if self.desk.is_some() {
            self.mode = Mode::Form(Form::new(
                self,
                "Columns: header, what it is read as, first rows",
                cursor,
                fields,
            ));
        }
    }

    fn pick_role(&mut self, column: ColumnNote, cursor: usize) {
        let items = ROLES.iter().map(|&(name, meaning)| Item::new(name, meaning)).collect();
        let (title, intro) =
            (format!("What is \"{}\"?", column.header), format!("It begins: {}", column.sample.join(" | ")));
        let now = ROLES.iter().position(|role| role.0 == column.role).unwrap_or(0);
        let picker = Picker::new(title, items, move |app, role| {
            app.answer(&column.setting, ROLES[role].0);
            app.edit_columns(cursor);
        });
        self.mode = Mode::Pick(Picker {
            intro,
            cursor: now,
            cancel: Some(Rc::new(move |app| app.edit_columns(cursor))),
            ..picker
        });
    }
}
