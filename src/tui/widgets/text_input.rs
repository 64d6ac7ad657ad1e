//! A line of text that is being typed.

use tui_input::{Input, InputRequest};

use crate::base::text::printable;

/// A paste is cut to this many characters.
const LONGEST_PASTE: usize = 2000;

#[derive(Default)]
pub struct TextInput {
    line: Input,
    /// Whether the text is as it was at first, so that typing replaces it.
    is_selected: bool,
}

impl TextInput {
    /// The cursor starts after the text.
    pub fn new(text: &str) -> Self {
        Self { line: text.into(), is_selected: false }
    }

    /// A text that typing replaces. Any other key keeps it, to be edited.
    pub fn selected(text: &str) -> Self {
        Self { line: text.into(), is_selected: !text.is_empty() }
    }

    pub fn is_selected(&self) -> bool {
        self.is_selected
    }

    fn handle(&mut self, request: InputRequest) {
        if std::mem::take(&mut self.is_selected) && matches!(request, InputRequest::InsertChar(_)) {
            self.line.reset();
        }
        self.line.handle(request);
    }

    pub fn text(&self) -> &str {
        self.line.value()
    }

    pub fn before_cursor(&self) -> String {
        self.text().chars().take(self.line.cursor()).collect()
    }

    pub fn after_cursor(&self) -> String {
        self.text().chars().skip(self.line.cursor()).collect()
    }

    /// Returns whether the key has a meaning in a line of text.
    pub fn handle_key(&mut self, key: &str) -> bool {
        let Some(request) = request_for(key) else { return false };
        self.handle(request);
        true
    }

    pub fn paste(&mut self, text: &str) {
        for character in printable(text.trim()).chars().take(LONGEST_PASTE) {
            self.handle(InputRequest::InsertChar(character));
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
