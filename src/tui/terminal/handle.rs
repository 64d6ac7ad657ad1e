//! The app's handle on the terminal. It draws frames, and restores the terminal however the app ends.

use std::io::{self, IsTerminal, Write};
use std::sync::{Arc, Mutex, PoisonError};
use std::{panic, thread};

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect, Size};

use super::environment::{Capabilities, variable};
use super::event::TerminalEvent;
use super::output::{Frame, clipboard};
use super::unix::{self, Tty};
use crate::base::error::{Error, Result};

/// Serial lines and some containers report a size of zero, and get this one.
const USUAL_SIZE: Size = Size::new(80, 24);
/// A wrongly reported size must not use up the memory.
const LARGEST_SIZE: Size = Size::new(2000, 1000);

/// These ask for reports of the buttons and the wheel, with coordinates in digits, and end them.
const MOUSE_ON: &str = "\x1b[?1000h\x1b[?1006h";
const MOUSE_OFF: &str = "\x1b[?1000l\x1b[?1006l";

/// The screen, from `open` until it is dropped. A process opens it once.
pub struct Terminal {
    tty: Arc<Tty>,
    capabilities: Capabilities,
    last_frame: Option<Frame>,
    is_mouse_on: bool,
    /// The message of a panic on another thread, which could not be printed over the app's screen.
    unreported_panic: Arc<Mutex<Option<String>>>,
}

impl Terminal {
    /// `send` is called from other threads, and must not block.
    pub fn open(send: impl Fn(TerminalEvent) + Send + Sync + 'static) -> Result<Terminal> {
        if !io::stdin().is_terminal() || !io::stdout().is_terminal() {
            return Err(refusal("The app needs a terminal"));
        }
        if variable("TERM").as_deref() == Some("dumb") {
            return Err(refusal("This terminal (TERM=dumb) cannot show the app"));
        }

        let tty = unix::open(Box::new(send))
            .map_err(|error| refusal(&format!("This terminal cannot show the app ({error})")))?;
        let capabilities = Capabilities::from_environment(variable);
        let terminal = Terminal {
            tty,
            capabilities,
            last_frame: None,
            is_mouse_on: false,
            unreported_panic: Arc::default(),
        };
        terminal.install_panic_hook();
        Ok(terminal)
    }

    /// `paint` fills an empty buffer of the terminal's size, and returns where the text cursor goes.
    pub fn draw(&mut self, paint: impl FnOnce(&mut Buffer) -> Option<Position>) -> io::Result<()> {
        let mut buffer = Buffer::empty(usable_area(self.tty.size()));
        let cursor = paint(&mut buffer);
        let frame = Frame::new(buffer, cursor, self.capabilities);

        let last_frame = self.last_frame.take();
        self.tty.write_frame(|is_intact| match last_frame.as_ref().filter(|_| is_intact) {
            Some(last_frame) => frame.bytes_after(Some(last_frame)),
            // The mouse is off after a suspension, so each whole frame sets it.
            None => frame.bytes_after(None) + if self.is_mouse_on { MOUSE_ON } else { MOUSE_OFF },
        })?;
        self.last_frame = Some(frame);
        Ok(())
    }

    /// The next frame is drawn whole, whatever other programs have written over the last.
    pub fn forget_frame(&mut self) {
        self.last_frame = None;
    }

    /// It takes effect with the next frame.
    pub fn use_mouse(&mut self, is_on: bool) {
        if self.is_mouse_on != is_on {
            self.is_mouse_on = is_on;
            self.forget_frame();
        }
    }

    /// Asks the terminal to put the text on the clipboard. It does not say whether it did.
    pub fn copy(&mut self, text: &str) -> io::Result<()> {
        if variable("TMUX").is_some() {
            clipboard::load_into_tmux(text);
        }
        self.tty.write(&clipboard::copy_sequence(text, variable))
    }

    /// A panic on this thread restores the terminal before it is reported. One on another thread is kept
    /// back, since the app goes on.
    fn install_panic_hook(&self) {
        let tty = Arc::clone(&self.tty);
        let unreported = Arc::clone(&self.unreported_panic);
        let owner = thread::current().id();
        let report = panic::take_hook();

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
        if let Some(message) = unreported
            && thread::panicking()
        {
            let _ = writeln!(io::stderr(), "Before that, a worker {message}");
        }
    }
}

fn refusal(reason: &str) -> Error {
    Error::input(format!("{reason}. Use `matchdesk solve` to get the result without it."))
}

fn usable_area(reported: Size) -> Rect {
    let width = if reported.width == 0 { USUAL_SIZE.width } else { reported.width };
    let height = if reported.height == 0 { USUAL_SIZE.height } else { reported.height };
    Rect::new(0, 0, width.min(LARGEST_SIZE.width), height.min(LARGEST_SIZE.height))
}
