//! What the terminal tells the app.

use ratatui::layout::Position;

#[derive(Clone, Debug, PartialEq)]
pub enum TerminalEvent {
    /// A key, by the name that it has under `[keys]` in the settings.
    Key(String),
    /// Pasted text. Its lines end in `\n`, and its only other control character is the tab.
    Paste(String),
    /// The left button of the mouse was pressed.
    Click(Position),
    /// The wheel was turned down by one notch, or up for -1.
    Scroll(isize),
    /// The terminal was resized, or the process was resumed.
    Redraw,
    /// Ctrl-C, or a signal to end. After a signal the process has two seconds left.
    Quit,
}
