//! One row of a form.

use super::prompt::OnSubmit;
use crate::base::error::Result;
use crate::tui::state::AppState;

/// How a field is changed.
pub(super) enum FieldEditor {
    /// The cursor passes over a heading.
    Heading,
    Text(OnSubmit),
    /// The keys step through these words.
    OneOf(&'static [&'static str], OnSubmit),
    /// Space or Enter ticks it or clears it.
    TickBox(OnSubmit),
    /// Enter closes the form and runs this.
    Button(Box<dyn Fn(&mut AppState)>),
}

pub struct FormField {
    pub(super) label: String,
    pub(super) value: String,
    /// Shown beside the value, such as "changed".
    pub(super) note: String,
    /// Shown below the fields while the cursor is here.
    pub(super) help: String,
    pub(super) editor: FieldEditor,
}

impl FormField {
    fn new(label: impl Into<String>, value: impl Into<String>, editor: FieldEditor) -> Self {
        Self { label: label.into(), value: value.into(), note: String::new(), help: String::new(), editor }
    }

    pub fn heading(label: impl Into<String>) -> Self {
        Self::new(label, "", FieldEditor::Heading)
    }

    pub fn text(
        label: impl Into<String>,
        value: impl Into<String>,
        on_submit: impl Fn(&mut AppState, &str) -> Result<()> + 'static,
    ) -> Self {
        Self::new(label, value, FieldEditor::Text(Box::new(on_submit)))
    }

    pub fn one_of(
        label: impl Into<String>,
        value: impl Into<String>,
        words: &'static [&'static str],
        on_submit: impl Fn(&mut AppState, &str) -> Result<()> + 'static,
    ) -> Self {
        Self::new(label, value, FieldEditor::OneOf(words, Box::new(on_submit)))
    }

    pub fn tick_box(
        label: &str,
        is_ticked: bool,
        on_toggle: impl Fn(&mut AppState, &str) -> Result<()> + 'static,
    ) -> Self {
        let mark = if is_ticked { 'x' } else { ' ' };
        Self::new(format!("[{mark}] {label}"), "", FieldEditor::TickBox(Box::new(on_toggle)))
    }

    pub fn button(
        label: impl Into<String>,
        value: impl Into<String>,
        on_press: impl Fn(&mut AppState) + 'static,
    ) -> Self {
        Self::new(label, value, FieldEditor::Button(Box::new(on_press)))
    }

    pub fn with_note(self, note: impl Into<String>) -> Self {
        Self { note: note.into(), ..self }
    }

    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: help.into(), ..self }
    }

    pub(super) fn is_heading(&self) -> bool {
        matches!(self.editor, FieldEditor::Heading)
    }
}
