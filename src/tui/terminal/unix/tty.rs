//! The terminal device, which several threads share: its modes, writing to it, and leaving it in order.

use std::io::{self, stdin, stdout};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, mpsc};
use std::time::Duration;
use std::{process, thread};

use ratatui::layout::Size;
use rustix::event::{PollFd, PollFlags, poll};
use rustix::io::Errno;
use rustix::process::getpgrp;
use rustix::termios::{OptionalActions, Termios, tcgetattr, tcgetpgrp, tcgetwinsize, tcsetattr};
use signal_hook::consts::SIGINT;

use crate::tui::terminal::event::TerminalEvent;

/// Turns on the alternate screen and bracketed paste, and hides the cursor.
const ENTER_SCREEN: &str = "\x1b[?1049h\x1b[?2004h\x1b[?25l";
const LEAVE_SCREEN: &str = "\x1b[0m\x1b[?1000l\x1b[?1006l\x1b[?2004l\x1b[?1049l\x1b[?25h";
/// How long the app has to quit by itself before the process is ended.
const TIME_TO_QUIT: Duration = Duration::from_secs(2);
/// How long an ending process waits for the screen to be restored, which a hung link can block.
const TIME_TO_RESTORE: Duration = Duration::from_millis(300);
/// By convention, a process that a signal ends exits with this plus the signal's number.
const SIGNAL_EXIT_BASE: i32 = 128;

pub type EventSender = Box<dyn Fn(TerminalEvent) + Send + Sync>;

pub struct Tty {
    sender: EventSender,
    original_modes: Termios,
    /// Held while writing or changing modes, so that no frame lands on the shell's screen.
    output: Mutex<()>,
    /// Whether the app has the screen and the keys. The shell has them while the app is suspended.
    is_active: AtomicBool,
    /// Whether the screen has been left for good.
    is_closed: AtomicBool,
    /// Whether the screen still shows the last frame.
    is_intact: AtomicBool,
    /// Whether a Ctrl-C has come since the last frame.
    has_unanswered_ctrl_c: AtomicBool,
    /// Whether `TIME_TO_QUIT` is running.
    is_exiting: AtomicBool,
}

impl Tty {
    /// Notes the terminal's modes, and changes nothing yet.
    pub(super) fn new(sender: EventSender) -> io::Result<Self> {
        Ok(Self {
            sender,
            original_modes: tcgetattr(stdin())?,
            output: Mutex::default(),
            is_active: AtomicBool::new(false),
            is_closed: AtomicBool::new(false),
            is_intact: AtomicBool::new(false),
            has_unanswered_ctrl_c: AtomicBool::new(false),
            is_exiting: AtomicBool::new(false),
        })
    }

    /// Zero if the terminal does not say.
    pub fn size(&self) -> Size {
        tcgetwinsize(stdout()).map_or(Size::ZERO, |size| Size::new(size.ws_col, size.ws_row))
    }

    /// `frame_bytes` is told whether the screen still shows the last frame.
    pub fn write_frame(&self, frame_bytes: impl FnOnce(bool) -> String) -> io::Result<()> {
        self.has_unanswered_ctrl_c.store(false, SeqCst);
        let was_intact = self.is_intact.swap(true, SeqCst);
        let bytes = frame_bytes(was_intact);

        let _output = self.lock_output();
        // After a resume in between, the differences alone would be nonsense. A full frame follows.
        let is_outdated = was_intact && !self.is_intact.load(SeqCst);
        if is_outdated || !self.is_active() {
            return Ok(());
        }
        write_unbuffered(&bytes)
    }

    pub fn write(&self, bytes: &str) -> io::Result<()> {
        let _output = self.lock_output();
        write_unbuffered(bytes)
    }

    /// Gives the terminal back for good.
    pub fn close(&self) {
        self.is_closed.store(true, SeqCst);
        self.leave_screen();
    }

    pub fn is_closed(&self) -> bool {
        self.is_closed.load(SeqCst)
    }

    pub(super) fn is_active(&self) -> bool {
        self.is_active.load(SeqCst)
    }

    pub(super) fn is_exiting(&self) -> bool {
        self.is_exiting.load(SeqCst)
    }

    pub(super) fn send(&self, event: TerminalEvent) {
        (self.sender)(event);
    }

    /// Notes that the shell has the terminal, without writing to it.
    pub(super) fn mark_inactive(&self) {
        self.is_active.store(false, SeqCst);
    }

    /// Asks the app for a frame, which will be written in full.
    pub(super) fn request_full_redraw(&self) {
        self.is_intact.store(false, SeqCst);
        self.send(TerminalEvent::Redraw);
    }

    pub(super) fn enter_screen(&self) -> io::Result<()> {
        let _output = self.lock_output();
        if self.is_closed() {
            return Ok(());
        }

        // The modes are set even when active: after a SIGSTOP, which cannot be caught, the shell puts its
        // own back.
        let mut raw_modes = self.original_modes.clone();
        raw_modes.make_raw();
        tcsetattr(stdin(), OptionalActions::Now, &raw_modes)?;
        self.is_intact.store(false, SeqCst);
        self.is_active.store(true, SeqCst);
        write_unbuffered(ENTER_SCREEN)
    }

    /// Errors are ignored, since they mean that there is no terminal left to restore.
    pub(super) fn leave_screen(&self) {
        let _output = self.lock_output();
        if self.is_active.swap(false, SeqCst) {
            self.restore_modes();
            let _ = write_unbuffered(LEAVE_SCREEN);
        }
    }

    fn restore_modes(&self) {
        // From the background this would stop the process, and the modes are the shell's by then.
        if !is_in_background() {
            let _ = tcsetattr(stdin(), OptionalActions::Now, &self.original_modes);
        }
    }

    fn lock_output(&self) -> MutexGuard<'_, ()> {
        self.output.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn spawn(self: &Arc<Self>, run: impl FnOnce(&Arc<Tty>) + Send + 'static) -> io::Result<()> {
        let tty = Arc::clone(self);
        thread::Builder::new().name("terminal".into()).spawn(move || run(&tty))?;
        Ok(())
    }

    /// Raw mode sends no SIGINT, so a second Ctrl-C is the way out of an app that is stuck.
    pub(super) fn note_ctrl_c(self: &Arc<Self>) {
        if self.has_unanswered_ctrl_c.swap(true, SeqCst) {
            self.exit_soon(SIGINT);
        }
    }

    /// Ends the process, unless the app quits by itself in time.
    pub(super) fn exit_soon(self: &Arc<Self>, signal: i32) {
        if self.is_exiting.swap(true, SeqCst) {
            return;
        }
        let _ = self.spawn(move |tty| {
            thread::sleep(TIME_TO_QUIT);
            tty.exit_now(signal)
        });
    }

    /// Ends the process whatever its other threads are doing, restoring as much as the link lets through.
    pub(super) fn exit_now(self: &Arc<Self>, signal: i32) -> ! {
        let (report_closed, closed) = mpsc::channel();
        let _ = self.spawn(move |tty| {
            tty.close();
            let _ = report_closed.send(());
        });
        if closed.recv_timeout(TIME_TO_RESTORE).is_err() {
            self.restore_modes();
        }
        process::exit(SIGNAL_EXIT_BASE + signal)
    }
}

pub(super) fn is_in_background() -> bool {
    tcgetpgrp(stdin()).is_ok_and(|foreground| foreground != getpgrp())
}

/// Bypasses the standard library's line buffer, so that a frame is one write.
fn write_unbuffered(text: &str) -> io::Result<()> {
    let output = stdout();
    let mut rest = text.as_bytes();
    while !rest.is_empty() {
        match rustix::io::write(&output, rest) {
            Ok(0) => return Err(io::ErrorKind::WriteZero.into()),
            Ok(written) => rest = &rest[written..],
            Err(Errno::INTR) => {}
            // An earlier program can leave the terminal non-blocking.
            Err(Errno::AGAIN) => {
                let _ = poll(&mut [PollFd::new(&output, PollFlags::OUT)], None);
            }
            Err(error) => return Err(error.into()),
        }
    }
    Ok(())
}
