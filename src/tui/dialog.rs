//! The four dialogs, and what keys do in each. One is open at a time.

use std::rc::Rc;

use tui_input::{Input, InputRequest};

use super::app::App;
use crate::base::error::Result;
use crate::base::text::{fold, printable};

const PAGE: isize = 10;

pub type Run = Rc<dyn Fn(&mut App)>;
pub type RunOn = Rc<dyn Fn(&mut App, usize)>;
/// An error keeps the text open for another try.
pub type Submit = Rc<dyn Fn(&mut App, &str) -> Result<()>>;

type Build = Rc<dyn Fn(&App) -> Vec<Field>>;

#[derive(Default)]
pub enum Mode {
    #[default]
    Browse,
    Filter(Input),
    Pick(Picker),
    Ask(Prompt),
    Confirm(String, Run),
    Form(Form),
}

/// A key or a paste, for a line of text. Returns whether it was used.
pub fn edit(input: &mut Input, key: &str) -> bool {
    let request = match key {
        "space" => InputRequest::InsertChar(' '),
        "backspace" => InputRequest::DeletePrevChar,
        "delete" => InputRequest::DeleteNextChar,
        "left" => InputRequest::GoToPrevChar,
        "right" => InputRequest::GoToNextChar,
        "home" | "ctrl-a" => InputRequest::GoToStart,
        "end" | "ctrl-e" => InputRequest::GoToEnd,
        "ctrl-u" => InputRequest::DeleteLine,
        "ctrl-w" => InputRequest::DeletePrevWord,
        "ctrl-k" => InputRequest::DeleteTillEnd,
        _ => match key.parse() {
            Ok(character) => InputRequest::InsertChar(character),
            Err(_) => return false,
        },
    };
    input.handle(request);
    true
}

pub fn paste(input: &mut Input, text: &str) {
    const LONGEST: usize = 2000;
    for character in printable(text.trim()).chars().take(LONGEST) {
        input.handle(InputRequest::InsertChar(character));
    }
}

/// How far a key moves a cursor. Letters move only where they are not typed.
fn movement(key: &str, letters: bool) -> Option<isize> {
    match key {
        "down" => Some(1),
        "up" => Some(-1),
        "pgdn" => Some(PAGE),
        "pgup" => Some(-PAGE),
        "j" | "tab" if letters => Some(1),
        "k" | "shift-tab" if letters => Some(-1),
        "G" | "end" if letters => Some(isize::MAX),
        "g" | "home" if letters => Some(isize::MIN),
        _ => None,
    }
}

#[derive(Default)]
pub struct Item {
    pub digit: Option<u32>,
    pub label: String,
    pub note: String,
}

impl Item {
    pub fn new(label: impl Into<String>, note: impl Into<String>) -> Self {
        Self { digit: None, label: label.into(), note: note.into() }
    }
}

pub struct Picker {
    pub title: String,
    pub intro: String,
    pub items: Vec<Item>,
    pub shown: Vec<usize>,
    pub cursor: usize,
    /// `None` in a menu, where letters are keys.
    pub query: Option<Input>,
    /// After `/`, digits are part of the search too.
    pub searching: bool,
    pub choose: RunOn,
    /// Further keys: `(key, hint, what it does to the item)`.
    pub extras: Vec<(&'static str, &'static str, RunOn)>,
    /// Where Esc goes, if not just back.
    pub cancel: Option<Run>,
}

impl Picker {
    pub fn new(
        title: impl Into<String>,
        items: Vec<Item>,
        choose: impl Fn(&mut App, usize) + 'static,
    ) -> Self {
        let (title, shown, query) = (title.into(), (0..items.len()).collect(), Some(Input::default()));
        Self {
            title,
            intro: String::new(),
            items,
            shown,
            cursor: 0,
            query,
            searching: false,
            choose: Rc::new(choose),
            extras: Vec::new(),
            cancel: None,
        }
    }

    /// A few things to do, each with its own action.
    pub fn menu(title: impl Into<String>, entries: Vec<(Item, Run)>) -> Self {
        let (items, actions): (Vec<Item>, Vec<Run>) = entries.into_iter().unzip();
        Self { query: None, ..Self::new(title, items, move |app, index| actions[index](app)) }
    }

    pub fn search(&mut self) {
        let query = fold(self.query.as_ref().map_or("", Input::value).trim());
        let matches = |item: &Item| {
            let text = fold(&format!("{} {}", item.label, item.note));
            query.split_whitespace().all(|word| text.contains(word))
        };
        self.shown = (0..self.items.len()).filter(|&index| matches(&self.items[index])).collect();
        self.cursor =
            self.shown.iter().position(|&index| fold(&self.items[index].label) == query).unwrap_or(0);
    }

    pub fn takes_digits(&self) -> bool {
        !self.searching
            && self.query.as_ref().is_none_or(|query| query.value().is_empty())
            && self.items.iter().any(|item| item.digit.is_some())
    }

    pub fn key(mut self, app: &mut App, key: &str) {
        let (selected, digit) =
            (self.shown.get(self.cursor).copied(), key.parse::<u32>().ok().filter(|_| self.takes_digits()));
        let chosen = if key == "enter" {
            selected
        } else {
            digit.and_then(|digit| self.items.iter().position(|item| item.digit == Some(digit)))
        };
        if let Some(index) = chosen {
            return (self.choose)(app, index);
        } else if let Some((extra, index)) = self.extras.iter().find(|extra| extra.0 == key).zip(selected) {
            return extra.2(app, index);
        } else if key == "esc" || (key == "q" && self.query.is_none()) {
            if let Some(cancel) = self.cancel {
                cancel(app);
            }
            return;
        } else if let Some(rows) = movement(key, self.query.is_none()) {
            self.cursor = self.cursor.saturating_add_signed(rows).min(self.shown.len().saturating_sub(1));
        } else if key == "/" && self.query.as_ref().is_some_and(|query| query.value().is_empty()) {
            self.searching = true;
        } else if self.query.as_mut().is_some_and(|query| edit(query, key)) {
            self.search();
        }
        app.mode = Mode::Pick(self);
    }
}

pub struct Prompt {
    pub title: String,
    pub intro: String,
    pub input: Input,
    pub error: Option<String>,
    pub submit: Submit,
    /// What Tab does, and its hint.
    pub tab: Option<(&'static str, Run)>,
}

impl Prompt {
    pub fn new(
        title: &str,
        intro: impl Into<String>,
        text: &str,
        submit: impl Fn(&mut App, &str) -> Result<()> + 'static,
    ) -> Self {
        Self {
            title: title.into(),
            intro: intro.into(),
            input: text.into(),
            error: None,
            submit: Rc::new(submit),
            tab: None,
        }
    }

    pub fn key(mut self, app: &mut App, key: &str) {
        match (key, &self.tab) {
            ("esc", _) => return,
            ("tab", Some((_, next))) => return next(app),
            ("enter", _) => match (self.submit)(app, self.input.value().trim()) {
                Ok(()) => return,
                Err(error) => self.error = Some(error.to_string()),
            },
            _ => _ = edit(&mut self.input, key),
        }
        app.mode = Mode::Ask(self);
    }
}

pub enum FieldEditor {
    Heading,
    Text(Submit),
    /// Enter steps through these words.
    Words(&'static [&'static str], Submit),
    Button(Run),
}

pub struct Field {
    pub label: String,
    pub value: String,
    /// Beside the value, such as "changed".
    pub note: String,
    pub help: String,
    pub control: FieldEditor,
}

impl Field {
    pub fn new(
        label: impl Into<String>,
        value: impl Into<String>,
        help: impl Into<String>,
        control: FieldEditor,
    ) -> Self {
        Self { label: label.into(), value: value.into(), note: String::new(), help: help.into(), control }
    }

    pub fn heading(label: impl Into<String>) -> Self {
        Self::new(label, "", "", FieldEditor::Heading)
    }
}

pub struct Form {
    pub title: String,
    pub fields: Vec<Field>,
    pub cursor: usize,
    pub editing: Option<Input>,
    pub error: Option<String>,
    /// The fields are read afresh after every change, so they never show a value that does not hold.
    build: Build,
}

impl Form {
    pub fn new(
        app: &App,
        title: impl Into<String>,
        cursor: usize,
        build: impl Fn(&App) -> Vec<Field> + 'static,
    ) -> Self {
        let mut form = Self {
            title: title.into(),
            fields: Vec::new(),
            cursor,
            editing: None,
            error: None,
            build: Rc::new(build),
        };
        form.refresh(app);
        form
    }

    pub fn refresh(&mut self, app: &App) {
        self.fields = (self.build)(app);
        self.step(0);
    }

    fn step(&mut self, rows: isize) {
        let target = self.cursor.saturating_add_signed(rows).min(self.fields.len().saturating_sub(1));
        let fields = (0..self.fields.len())
            .filter(|&field| !matches!(self.fields[field].control, FieldEditor::Heading));
        self.cursor = fields
            .min_by_key(|&field| {
                (if rows < 0 { field > target } else { field < target }, field.abs_diff(target))
            })
            .unwrap_or(0);
    }

    fn submit(&mut self, app: &mut App, submit: &Submit, text: &str) {
        self.error = submit(app, text.trim()).err().map(|error| error.to_string());
        if self.error.is_none() {
            self.editing = None;
            self.refresh(app);
        }
    }

    pub fn key(mut self, app: &mut App, key: &str) {
        use crate::settings::keys::Action;
        let Some(field) = self.fields.get(self.cursor) else { return };
        let action = app.keymap.binding(key).map(|binding| binding.action);
        match (&mut self.editing, &field.control, key) {
            (Some(_), _, "esc") => (self.editing, self.error) = (None, None),
            (Some(input), FieldEditor::Text(submit), "enter") => {
                let (submit, text) = (Rc::clone(submit), input.value().to_owned());
                self.submit(app, &submit, &text);
            }
            (Some(input), ..) => _ = edit(input, key),
            (None, _, "esc" | "q") => return,
            (None, FieldEditor::Button(run), "enter" | "space") => return run(app),
            (None, FieldEditor::Text(_), "enter") => self.editing = Some(field.value.as_str().into()),
            (None, FieldEditor::Text(_), "backspace" | "delete" | "ctrl-u") => {
                self.editing = Some(Input::default())
            }
            (None, FieldEditor::Text(_), digit) if digit.parse::<u8>().is_ok() => {
                self.editing = Some(digit.into())
            }
            (None, FieldEditor::Words(words, submit), "enter" | "space" | "right" | "l" | "left" | "h") => {
                let step = if matches!(key, "left" | "h") { words.len() - 1 } else { 1 };
                let next = words
                    .iter()
                    .position(|word| *word == field.value)
                    .map_or(0, |now| (now + step) % words.len());
                let (submit, word) = (Rc::clone(submit), words[next]);
                self.submit(app, &submit, word);
            }
            _ => match (movement(key, true), action) {
                (Some(rows), _) => {
                    self.error = None;
                    self.step(rows);
                }
                (None, Some(action @ (Action::Solve | Action::Reload))) => return app.act(action),
                (None, Some(action @ (Action::Undo | Action::Redo))) => {
                    app.act(action);
                    self.refresh(app);
                }
                _ => {}
            },
        }
        app.mode = Mode::Form(self);
    }
}
