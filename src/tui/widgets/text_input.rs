//! A line of text that is being typed.

use tui_input::{Input, InputRequest};

use crate::base::text::printable;

/// A paste is cut to this many characters.
const LONGEST_PASTE: usize = 2000;

#[derive(Default)]
pub struct TextInput(Input);

impl TextInput {
    /// The cursor starts after the text.
    pub fn new(text: &str) -> Self {
        Self(text.into())
    }

    pub fn text(&self) -> &str {
        self.0.value()
    }

    pub fn before_cursor(&self) -> String {
        self.text().chars().take(self.0.cursor()).collect()
    }

    pub fn after_cursor(&self) -> String {
        self.text().chars().skip(self.0.cursor()).collect()
    }

    /// Returns whether the key has a meaning in a line of text.
    pub fn handle_key(&mut self, key: &str) -> bool {
        let Some(request) = request_for(key) else { return false };
        self.0.handle(request);
        true
    }

    pub fn paste(&mut self, text: &str) {
        for character in printable(text.trim()).chars().take(LONGEST_PASTE) {
            self.0.handle(InputRequest::InsertChar(character));
        }
    }
}

fn request_for(key: &str) -> Option<InputRequest> {
    Some(match key {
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
        _ => InputRequest::InsertChar(key.parse().ok()?),
    })
}
