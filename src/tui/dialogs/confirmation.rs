//! A question that is answered with yes or no.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use super::window::DialogWindow;
use crate::report::Tone;
use crate::settings::keys::Keymap;
use crate::tui::draw::paint;
use crate::tui::state::{AfterKey, AppState, Dialog, KeyHint};

pub struct Confirmation {
    question: String,
    on_yes: Box<dyn Fn(&mut AppState)>,
    on_no: Box<dyn Fn(&mut AppState)>,
}

impl Confirmation {
    pub fn new(question: String, on_yes: impl Fn(&mut AppState) + 'static) -> Self {
        Self { question, on_yes: Box::new(on_yes), on_no: Box::new(|_| {}) }
    }

    pub fn on_no(self, run: impl Fn(&mut AppState) + 'static) -> Self {
        Self { on_no: Box::new(run), ..self }
    }
}

impl Dialog for Confirmation {
    fn handle_key(&mut self, state: &mut AppState, key: &str) -> AfterKey {
        match key {
            "y" | "Y" => {
                (self.on_yes)(state);
                AfterKey::Close
            }
            "n" | "N" | "esc" | "q" => {
                (self.on_no)(state);
                AfterKey::Close
            }
            _ => AfterKey::StayOpen,
        }
    }

    fn hints(&self, _: &Keymap) -> Vec<KeyHint> {
        vec![KeyHint::new("y", "yes"), KeyHint::new("n", "no")]
    }

    fn draw(&self, buffer: &mut Buffer, body: Rect) -> Option<Position> {
        let lines = DialogWindow::wrap(&format!("{} (y/n)", self.question), body);
        let window = DialogWindow::draw(buffer, body, "Are you sure?", lines.len());
        paint::paragraph(buffer, window.inner, &lines, Tone::Plain);
        None
    }
}
