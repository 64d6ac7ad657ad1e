//! The terminal itself: its modes, its keys and its signals.
//!
//! Keys are decoded and frames are written here rather than by crossterm and ratatui's backend. Their
//! reader turns a split escape sequence into letters and spins on a hang-up; their writer sends bytes for
//! an unchanged frame, and named colours as 256-colour codes.

mod ascii;
mod clipboard;
mod decode;
mod frame;
#[cfg(test)]
mod tests;
mod unix;

use std::io::{self, IsTerminal};
use std::sync::{Arc, Mutex, PoisonError};
use std::{env, panic, thread};

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use crate::base::error::{Error, Result};
use frame::{Abilities, Frame};
use unix::Tty;

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    /// Named as under `[keys]`.
    Key(String),
    /// Lines end in `\n`; the only other control character is the tab.
    Paste(String),
    /// The terminal was resized, or the process was resumed.
    Redraw,
    /// Ctrl-C, or a signal to end. After a signal the process has two seconds left.
    Quit,
}

/// The screen, from `open` until it is dropped. A process opens it once.
pub struct Terminal {
    tty: Arc<Tty>,
    abilities: Abilities,
    shown: Option<Frame>,
    unreported_panic: Arc<Mutex<Option<String>>>,
}

impl Terminal {
    /// `send` is called from other threads, and must not block.
    pub fn open(send: impl Fn(Event) + Send + Sync + 'static) -> Result<Terminal> {
        let refuse =
            |why: &str| Error::input(format!("{why}. Use `matchdesk solve` to get the result without it."));
        if !io::stdin().is_terminal() || !io::stdout().is_terminal() {
            return Err(refuse("The app needs a terminal"));
        }
        if variable("TERM").as_deref() == Some("dumb") {
            return Err(refuse("This terminal (TERM=dumb) cannot show the app"));
        }
        let tty = Tty::open(Box::new(send))
            .map_err(|error| refuse(&format!("This terminal cannot show the app ({error})")))?;
        let abilities = Abilities::from_environment(variable);
        let terminal = Terminal { tty, abilities, shown: None, unreported_panic: Arc::default() };
        terminal.handle_panics();
        Ok(terminal)
    }

    /// `paint` fills an empty buffer of the terminal's size, and gives the text cursor's column and row.
    pub fn draw(&mut self, paint: impl FnOnce(&mut Buffer) -> Option<(u16, u16)>) -> io::Result<()> {
        let (columns, rows) = frame::usable_size(self.tty.size());
        let mut buffer = Buffer::empty(Rect::new(0, 0, columns, rows));
        let cursor = paint(&mut buffer);
        let frame = Frame::new(buffer, cursor, self.abilities);
        let shown = self.shown.take();
        self.tty.show(|is_intact| frame.bytes_after(shown.as_ref().filter(|_| is_intact)))?;
        self.shown = Some(frame);
        Ok(())
    }

    /// Asks the terminal to put the text on the clipboard. It does not say whether it did.
    pub fn copy(&mut self, text: &str) -> io::Result<()> {
        if variable("TMUX").is_some() {
            clipboard::hand_to_tmux(text);
        }
        self.tty.write(&clipboard::request(text, variable))
    }

    fn handle_panics(&self) {
        let (tty, unreported) = (self.tty.clone(), self.unreported_panic.clone());
        let (owner, report) = (thread::current().id(), panic::take_hook());
        panic::set_hook(Box::new(move |panic| {
            if thread::current().id() == owner {
                tty.close();
            }
            if tty.is_closed() {
                report(panic);
            } else {
                *unreported.lock().unwrap_or_else(PoisonError::into_inner) = Some(panic.to_string());
            }
        }));
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.tty.close();
        // A worker's panic that is passed on to this thread would otherwise lose its message.
        let unreported = self.unreported_panic.lock().unwrap_or_else(PoisonError::into_inner).take();
        if let Some(message) = unreported.filter(|_| thread::panicking()) {
            let _ =
                io::Write::write_fmt(&mut io::stderr(), format_args!("Before that, a worker {message}\n"));
        }
    }
}

/// An empty variable counts as unset, for the locale and for `NO_COLOR` alike.
fn variable(name: &str) -> Option<String> {
    env::var_os(name).filter(|value| !value.is_empty()).map(|value| value.to_string_lossy().into())
}
