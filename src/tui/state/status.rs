//! What the app has to tell the user.

use crate::base::error::{Error, Result};
use crate::report::Tone;

/// A message of this many bytes needs more than one line of an 80-column screen.
const LONG_MESSAGE: usize = 78;

#[derive(Clone)]
pub struct StatusMessage {
    pub text: String,
    pub tone: Tone,
}

#[derive(Default)]
pub struct StatusMessages {
    /// Shown in the status line until the next action.
    message: Option<StatusMessage>,
    /// What happened to the saved work. It is shown as a banner until Esc.
    pub notice: Option<String>,
}

impl StatusMessages {
    pub fn message(&self) -> Option<&StatusMessage> {
        self.message.as_ref()
    }

    pub fn say(&mut self, text: impl Into<String>) {
        self.message = Some(StatusMessage { text: text.into(), tone: Tone::Plain });
    }

    pub fn show_error(&mut self, error: Error) {
        self.message = Some(StatusMessage { text: error.to_string(), tone: Tone::Warning });
    }

    pub fn show_any_error(&mut self, result: Result<()>) {
        if let Err(error) = result {
            self.show_error(error);
        }
    }

    pub fn clear_message(&mut self) {
        self.message = None;
    }

    /// Clears a message that covers part of the pane.
    pub fn clear_long_message(&mut self) {
        self.message.take_if(|message| message.text.len() >= LONG_MESSAGE);
    }
}
