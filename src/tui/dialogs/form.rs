//! A list of values that are changed one at a time. Each change takes effect at once.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use super::cursor::{self, RowsOnScreen};
use super::form_field::{FieldEditor, FormField};
use super::window::DialogWindow;
use crate::base::error::Result;
use crate::report::Tone;
use crate::settings::keys::{Action, Keymap};
use crate::tui::draw::paint::{self, RowWriter, SELECTED, style};
use crate::tui::state::{AfterKey, AppState, Dialog, KeyHint};
use crate::tui::widgets::TextInput;

const FEWEST_HELP_LINES: usize = 3;
/// The arrow before a label, and the gap after it.
const LABEL_OVERHEAD: usize = 4;

type ReadFields = Box<dyn Fn(&AppState) -> Vec<FormField>>;

pub struct FormDialog {
    title: String,
    fields: Vec<FormField>,
    /// The fields are read afresh after every change, so they never show a value that does not hold.
    read_fields: ReadFields,
    cursor: usize,
    /// The new value of the selected field, while it is being typed.
    editing: Option<TextInput>,
    /// Why the last value was refused.
    error: Option<String>,
    rows_on_screen: RowsOnScreen,
    is_for_typing: bool,
}

impl FormDialog {
    /// The cursor starts on the field at position `cursor`, or on the next that is no heading.
    pub fn new(
        state: &AppState,
        title: impl Into<String>,
        cursor: usize,
        read_fields: impl Fn(&AppState) -> Vec<FormField> + 'static,
    ) -> Self {
        let mut form = Self {
            title: title.into(),
            fields: Vec::new(),
            read_fields: Box::new(read_fields),
            cursor,
            editing: None,
            error: None,
            rows_on_screen: RowsOnScreen::default(),
            is_for_typing: false,
        };
        form.refresh(state);
        form
    }

    /// As in a spreadsheet, any character starts a new value and Enter goes on to the next field. So no letter is
    /// a command here, and closing the form solves.
    pub fn for_typing(self) -> Self {
        Self { is_for_typing: true, ..self }
    }

    /// From a heading the cursor goes on in the same direction, or back if no field is there.
    fn move_cursor(&mut self, rows: isize) {
        let target = cursor::moved(self.cursor, rows, self.fields.len());
        let selectable = (0..self.fields.len()).filter(|&field| !self.fields[field].is_heading());
        let nearest = selectable.min_by_key(|&field| {
            let is_backwards = if rows < 0 { field > target } else { field < target };
            (is_backwards, field.abs_diff(target))
        });
        self.cursor = nearest.unwrap_or(0);
    }

    fn after_submit(&mut self, state: &AppState, submitted: Result<()>) {
        self.error = submitted.err().map(|error| error.to_string());
        if self.error.is_none() {
            self.editing = None;
            self.refresh(state);
        }
    }

    fn handle_key_while_editing(&mut self, state: &mut AppState, key: &str) {
        let Some(input) = &mut self.editing else { return };
        match (key, &self.fields[self.cursor].editor) {
            ("esc", _) => {
                self.editing = None;
                self.error = None;
            }
            ("enter", FieldEditor::Text(on_submit)) => {
                let submitted = on_submit(state, input.text().trim());
                self.after_submit(state, submitted);
                if self.is_for_typing && self.editing.is_none() {
                    self.move_cursor(1);
                }
            }
            _ => {
                input.handle_key(key);
            }
        }
    }

    /// Returns `None` if the key means nothing to the selected field.
    fn handle_key_on_field(&mut self, state: &mut AppState, key: &str) -> Option<AfterKey> {
        let field = &self.fields[self.cursor];
        match &field.editor {
            FieldEditor::Button(on_press) if matches!(key, "enter" | "space") => {
                on_press(state);
                return Some(AfterKey::Close);
            }
            FieldEditor::Text(_) => self.editing = Some(input_started_by(key, &field.value)?),
            FieldEditor::OneOf(words, on_submit) => {
                let submitted = on_submit(state, word_chosen_by(key, words, &field.value)?);
                self.after_submit(state, submitted);
            }
            FieldEditor::TickBox(on_toggle) if matches!(key, "enter" | "space") => {
                let toggled = on_toggle(state, "");
                self.after_submit(state, toggled);
            }
            FieldEditor::Button(_) | FieldEditor::TickBox(_) | FieldEditor::Heading => return None,
        }
        Some(AfterKey::StayOpen)
    }

    /// The help gets room for its longest text, so that the window keeps its size as the cursor moves.
    fn help_height(&self, body: Rect) -> usize {
        let texts = self.fields.iter().map(|field| &field.help).chain(&self.error);
        let longest = texts.max_by_key(|text| text.len());
        let lines = longest.map_or(0, |text| DialogWindow::wrap(text, body).len());
        lines.min(usize::from(body.height) / 3).max(FEWEST_HELP_LINES)
    }

    fn widest(&self, text_of: fn(&FormField) -> &str) -> usize {
        let fields = self.fields.iter().filter(|field| !field.is_heading());
        fields.map(|field| paint::width(text_of(field))).max().unwrap_or(0)
    }

    /// Returns where the text cursor goes.
    fn draw_fields(&self, buffer: &mut Buffer, area: Rect, top: usize, height: usize) -> Option<Position> {
        let has_values = self.widest(|field| &field.value) + self.widest(|field| &field.note) > 0;
        let room = usize::from(if has_values { area.width / 2 } else { area.width });
        let label_width = self.widest(|field| &field.label).min(room - LABEL_OVERHEAD);
        let value_width = self.widest(|field| &field.value).min(usize::from(area.width) / 4);

        let mut text_cursor = None;
        for (row, field) in self.fields.iter().skip(top).take(height).enumerate() {
            let mut writer = RowWriter::at(buffer, area, row);
            if field.is_heading() {
                writer.text(&field.label, style(Tone::Strong));
                continue;
            }

            let is_selected = top + row == self.cursor;
            let row_style = if is_selected { SELECTED } else { style(Tone::Plain) };
            writer.text(if is_selected { "▸ " } else { "  " }, row_style);
            writer.cell(&field.label, label_width, row_style).text("  ", row_style);
            if is_selected && let Some(input) = &self.editing {
                text_cursor = Some(writer.input(input));
                continue;
            }

            if !field.value.is_empty() {
                writer.cell(&field.value, value_width.max(paint::width(&field.value)) + 2, row_style);
            }
            writer.rest(&field.note, if is_selected { SELECTED } else { style(Tone::Quiet) });
        }
        text_cursor
    }
}

/// Enter selects the present value, a deleting key starts from nothing, and a digit starts a new number.
fn input_started_by(key: &str, value: &str) -> Option<TextInput> {
    match key {
        "enter" => Some(TextInput::selected(value)),
        "backspace" | "delete" | "ctrl-u" => Some(TextInput::default()),
        _ if key.parse::<u8>().is_ok() => Some(TextInput::new(key)),
        _ => None,
    }
}

/// The word after or before the present one, going round at the ends.
fn word_chosen_by(key: &str, words: &[&'static str], value: &str) -> Option<&'static str> {
    let step = match key {
        "enter" | "space" | "right" | "l" => 1,
        "left" | "h" => words.len() - 1,
        _ => return None,
    };
    let present = words.iter().position(|word| *word == value);
    Some(words[present.map_or(0, |present| (present + step) % words.len())])
}

impl Dialog for FormDialog {
    fn handle_key(&mut self, state: &mut AppState, key: &str) -> AfterKey {
        if self.fields.is_empty() {
            return AfterKey::Close;
        }
        if self.editing.is_some() {
            self.handle_key_while_editing(state, key);
            return AfterKey::StayOpen;
        }
        if self.is_for_typing && key.chars().count() == 1 {
            self.editing = Some(TextInput::new(key));
            return AfterKey::StayOpen;
        }
        if self.is_for_typing
            && key == "esc"
            && state.open_work.as_ref().is_some_and(|open| open.needs_reading())
        {
            return AfterKey::CloseAndPerform(Action::Solve);
        }
        if matches!(key, "esc" | "q") {
            return AfterKey::Close;
        }
        if let Some(after_key) = self.handle_key_on_field(state, key) {
            return after_key;
        }
        if let Some(rows) = cursor::rows_moved(key) {
            self.error = None;
            self.move_cursor(rows);
            return AfterKey::StayOpen;
        }

        match state.keymap.binding(key).map(|binding| binding.action) {
            Some(action @ (Action::Solve | Action::Reload)) => AfterKey::CloseAndPerform(action),
            Some(action @ (Action::Undo | Action::Redo)) => AfterKey::PerformAndStayOpen(action),
            _ => AfterKey::StayOpen,
        }
    }

    fn paste(&mut self, text: &str) -> bool {
        if let Some(input) = &mut self.editing {
            input.paste(text);
        }
        true
    }

    fn click(&mut self, position: Position) -> bool {
        let is_field = |&row: &usize| {
            self.editing.is_none() && self.fields.get(row).is_some_and(|field| !field.is_heading())
        };
        let Some(row) = self.rows_on_screen.row_at(position).filter(is_field) else { return false };
        std::mem::replace(&mut self.cursor, row) == row
    }

    fn refresh(&mut self, state: &AppState) {
        self.fields = (self.read_fields)(state);
        self.move_cursor(0);
    }

    fn hints(&self, keymap: &Keymap) -> Vec<KeyHint> {
        if self.editing.is_some() {
            return vec![
                KeyHint::new("Enter", "set"),
                KeyHint::new("Ctrl-U", "clear"),
                KeyHint::new("Esc", "cancel"),
            ];
        }
        if self.is_for_typing {
            let hints =
                [("↑↓", "move"), ("type to", "replace"), ("Enter", "edit"), ("Esc", "done, and solve")];
            return hints.into_iter().map(|(key, meaning)| KeyHint::new(key, meaning)).collect();
        }
        let changing = match self.fields.get(self.cursor).map(|field| &field.editor) {
            Some(FieldEditor::OneOf(..)) => KeyHint::new("Enter", "next value"),
            Some(FieldEditor::TickBox(_)) => KeyHint::new("Space", "tick"),
            _ => KeyHint::new("Enter", "change"),
        };
        vec![
            KeyHint::new("↑↓", "move"),
            changing,
            KeyHint::new("Esc", "close"),
            KeyHint::new(keymap.label(Action::Solve), "re-solve"),
        ]
    }

    fn draw(&self, buffer: &mut Buffer, body: Rect) -> Option<Position> {
        // A blank line stands between the fields and the help.
        let rows_below_fields = 1 + self.help_height(body);
        let window = DialogWindow::draw(buffer, body, &self.title, self.fields.len() + rows_below_fields);
        let height = usize::from(window.inner.height).saturating_sub(rows_below_fields).max(1);
        let top = cursor::first_row_in_view(self.cursor, self.fields.len(), height);
        self.rows_on_screen.note(window.inner, top, height);
        let text_cursor = self.draw_fields(buffer, window.inner, top, height);

        let help_area = paint::below(window.inner, height + 1);
        if let Some(error) = &self.error {
            paint::paragraph(buffer, help_area, &DialogWindow::wrap(error, body), Tone::Warning);
        } else if let Some(field) = self.fields.get(self.cursor) {
            paint::paragraph(buffer, help_area, &DialogWindow::wrap(&field.help, body), Tone::Accent);
        }

        let fields_below = self.fields.len().saturating_sub(top + height);
        if fields_below > 0 {
            paint::caption(buffer, window.outer, &format!("↓ {fields_below} more"));
        }
        text_cursor
    }
}
