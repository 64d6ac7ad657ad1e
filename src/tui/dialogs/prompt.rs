//! A question that is answered with a line of text.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use super::window::DialogWindow;
use crate::base::error::Result;
use crate::report::Tone;
use crate::settings::keys::Keymap;
use crate::tui::draw::paint::{self, RowWriter, style};
use crate::tui::state::{AfterKey, AppState, Dialog, KeyHint};
use crate::tui::widgets::TextInput;

/// Takes a typed text, without spaces at its ends. An error is shown, and keeps the text open for another try.
pub type OnSubmit = Box<dyn Fn(&mut AppState, &str) -> Result<()>>;

/// What the Tab key does in place of answering.
struct TabShortcut {
    hint: &'static str,
    run: Box<dyn Fn(&mut AppState)>,
}

pub struct Prompt {
    title: String,
    intro: String,
    input: TextInput,
    error: Option<String>,
    on_submit: OnSubmit,
    tab: Option<TabShortcut>,
    /// What the footer says that Enter does.
    verb: &'static str,
}

impl Prompt {
    pub fn new(
        title: impl Into<String>,
        intro: impl Into<String>,
        on_submit: impl Fn(&mut AppState, &str) -> Result<()> + 'static,
    ) -> Self {
        Self {
            title: title.into(),
            intro: intro.into(),
            input: TextInput::default(),
            error: None,
            on_submit: Box::new(on_submit),
            tab: None,
            verb: "go ahead",
        }
    }

    /// The answer that is there at first. Typing replaces it.
    pub fn with_text(self, text: &str) -> Self {
        Self { input: TextInput::selected(text), ..self }
    }

    /// A text to add to, which typing does not replace.
    pub fn continuing(self, text: &str) -> Self {
        Self { input: TextInput::new(text), ..self }
    }

    pub fn with_verb(self, verb: &'static str) -> Self {
        Self { verb, ..self }
    }

    pub fn on_tab(self, hint: &'static str, run: impl Fn(&mut AppState) + 'static) -> Self {
        Self { tab: Some(TabShortcut { hint, run: Box::new(run) }), ..self }
    }
}

impl Dialog for Prompt {
    fn handle_key(&mut self, state: &mut AppState, key: &str) -> AfterKey {
        match (key, &self.tab) {
            ("esc", _) => AfterKey::Close,
            ("tab", Some(tab)) => {
                (tab.run)(state);
                AfterKey::Close
            }
            ("enter", _) => match (self.on_submit)(state, self.input.text().trim()) {
                Ok(()) => AfterKey::Close,
                Err(error) => {
                    self.error = Some(error.to_string());
                    AfterKey::StayOpen
                }
            },
            _ => {
                self.input.handle_key(key);
                AfterKey::StayOpen
            }
        }
    }

    fn paste(&mut self, text: &str) -> bool {
        self.input.paste(text);
        true
    }

    fn hints(&self, _: &Keymap) -> Vec<KeyHint> {
        let mut hints = vec![
            KeyHint::new("Enter", self.verb),
            KeyHint::new("Ctrl-U", "clear"),
            KeyHint::new("Esc", "cancel"),
        ];
        if let Some(tab) = &self.tab {
            hints.push(KeyHint::new("Tab", tab.hint));
        }
        hints
    }

    fn draw(&self, buffer: &mut Buffer, body: Rect) -> Option<Position> {
        let intro = DialogWindow::wrap(&self.intro, body);
        let error = DialogWindow::wrap(self.error.as_deref().unwrap_or_default(), body);
        let inner = DialogWindow::draw(buffer, body, &self.title, intro.len() + 1 + error.len()).inner;

        // On a low screen the intro is cut, so that the line of text stays in view.
        let input_row = intro.len().min(usize::from(inner.height).saturating_sub(1));
        paint::paragraph(buffer, inner, &intro[..input_row], Tone::Plain);
        paint::paragraph(buffer, paint::below(inner, input_row + 1), &error, Tone::Warning);
        Some(RowWriter::at(buffer, inner, input_row).text("> ", style(Tone::Accent)).input(&self.input))
    }
}
