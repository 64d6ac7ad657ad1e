//! The styles. Only the terminal's own colours are used, on its own background, and no colour carries
//! meaning alone.

use ratatui::style::{Color, Modifier, Style};

use crate::report::Tone;

pub const SELECTED: Style = Style::new().add_modifier(Modifier::REVERSED);
/// For the keys in the footer, and the program's name.
pub const KEY_STYLE: Style = Style::new().fg(Color::Cyan).add_modifier(Modifier::BOLD);

pub fn style(tone: Tone) -> Style {
    match tone {
        Tone::Plain => Style::new(),
        Tone::Strong => Style::new().add_modifier(Modifier::BOLD),
        Tone::Quiet => Style::new().add_modifier(Modifier::DIM),
        Tone::Accent => Style::new().fg(Color::Cyan),
        Tone::Free => Style::new().fg(Color::Green),
        Tone::Full => Style::new().fg(Color::Magenta),
        Tone::Warning => Style::new().fg(Color::Red).add_modifier(Modifier::BOLD),
    }
}
