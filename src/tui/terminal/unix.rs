//! All that the terminal layer needs from Unix: modes, raw reads and writes, signals and job control.
//!
//! Three threads sleep here until something happens: one for keys, one for the signals that end the
//! process and one for job control. The second never waits for the screen, which a hung link can block.

use std::io::{self, stdin, stdout};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, mpsc};
use std::time::Duration;
use std::{process, thread};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::Errno;
use rustix::process::{Signal, getpgrp, getsid, kill_current_process_group};
use rustix::termios::{OptionalActions, Termios, tcgetattr, tcgetpgrp, tcgetwinsize, tcsetattr, ttyname};
use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGSTOP, SIGTERM, SIGTSTP, SIGWINCH, SIGXFSZ};
use signal_hook::iterator::Signals;
use signal_hook::low_level::raise;

use super::decode::Decoder;
use super::{Event, variable};

/// The alternate screen, bracketed paste and no cursor.
const ENTER: &str = "\x1b[?1049h\x1b[?2004h\x1b[?25l";
const LEAVE: &str = "\x1b[0m\x1b[?2004l\x1b[?1049l\x1b[?25h";
const TIME_TO_QUIT: Duration = Duration::from_secs(2);
const MOMENT: Duration = Duration::from_millis(100);

pub(super) struct Tty {
    send: Box<dyn Fn(Event) + Send + Sync>,
    original: Termios,
    /// Held while writing or changing modes, so that no frame lands on the shell's screen.
    output: Mutex<()>,
    active: AtomicBool,
    closed: AtomicBool,
    /// The screen still shows the last frame.
    intact: AtomicBool,
    /// No frame has been drawn since the last Ctrl-C.
    unanswered: AtomicBool,
    ending: AtomicBool,
}

impl Tty {
    pub fn open(send: Box<dyn Fn(Event) + Send + Sync>) -> io::Result<Arc<Tty>> {
        let tty = Arc::new(Tty {
            send,
            original: tcgetattr(stdin())?,
            output: Mutex::default(),
            active: false.into(),
            closed: false.into(),
            intact: false.into(),
            unanswered: false.into(),
            ending: false.into(),
        });
        let endings = Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM])?;
        // With SIGXFSZ caught, a file size limit fails the save instead of killing the process.
        let others = Signals::new([SIGTSTP, SIGCONT, SIGWINCH, SIGXFSZ])?;
        let start = || {
            tty.spawn(move |tty| tty.watch_endings(endings))?;
            tty.enter()?;
            tty.spawn(move |tty| tty.watch_job_control(others))?;
            tty.spawn(Tty::read_keys)
        };
        start().inspect_err(|_| tty.close())?;
        Ok(tty)
    }

    fn spawn(self: &Arc<Self>, run: impl FnOnce(&Arc<Tty>) + Send + 'static) -> io::Result<()> {
        let tty = self.clone();
        thread::Builder::new().name("terminal".into()).spawn(move || run(&tty)).map(drop)
    }

    pub fn size(&self) -> (u16, u16) {
        tcgetwinsize(stdout()).map_or((0, 0), |size| (size.ws_col, size.ws_row))
    }

    /// Writes a frame. `bytes` is told whether the screen still shows the last one.
    pub fn show(&self, bytes: impl FnOnce(bool) -> String) -> io::Result<()> {
        self.unanswered.store(false, SeqCst);
        let is_intact = self.intact.swap(true, SeqCst);
        let bytes = bytes(is_intact);
        let _output = self.lock();
        // After a resume in between, the changes alone would be nonsense; a full frame follows.
        let applies = !is_intact || self.intact.load(SeqCst);
        if applies && self.active.load(SeqCst) { write_all(&bytes) } else { Ok(()) }
    }

    pub fn write(&self, bytes: &str) -> io::Result<()> {
        let _output = self.lock();
        write_all(bytes)
    }

    pub fn close(&self) {
        self.closed.store(true, SeqCst);
        self.leave();
    }

    pub fn is_closed(&self) -> bool {
        self.closed.load(SeqCst)
    }

    fn lock(&self) -> MutexGuard<'_, ()> {
        self.output.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn enter(&self) -> io::Result<()> {
        let _output = self.lock();
        if self.is_closed() {
            return Ok(());
        }
        // Set even when active: after a SIGSTOP, which cannot be caught, the shell puts its own modes back.
        let mut raw = self.original.clone();
        raw.make_raw();
        tcsetattr(stdin(), OptionalActions::Now, &raw)?;
        self.intact.store(false, SeqCst);
        self.active.store(true, SeqCst);
        write_all(ENTER)
    }

    /// Errors are ignored: they mean that there is no terminal left to restore.
    fn leave(&self) {
        let _output = self.lock();
        if self.active.swap(false, SeqCst) {
            self.restore_modes();
            let _ = write_all(LEAVE);
        }
    }

    fn restore_modes(&self) {
        // From the background this would stop the process, and the modes are the shell's by then.
        if !is_in_background() {
            let _ = tcsetattr(stdin(), OptionalActions::Now, &self.original);
        }
    }

    /// Ends the process whatever its other threads are doing, restoring as much as the link lets through.
    fn exit(self: &Arc<Self>, signal: i32) -> ! {
        let (done, restored) = mpsc::channel();
        let _ = self.spawn(move |tty| {
            tty.close();
            let _ = done.send(());
        });
        if restored.recv_timeout(MOMENT * 3).is_err() {
            self.restore_modes();
        }
        process::exit(128 + signal)
    }

    fn exit_soon(self: &Arc<Self>, signal: i32) {
        if !self.ending.swap(true, SeqCst) {
            let _ = self.spawn(move |tty| {
                thread::sleep(TIME_TO_QUIT);
                tty.exit(signal)
            });
        }
    }

    fn watch_endings(self: &Arc<Self>, mut signals: Signals) {
        for signal in &mut signals {
            if signal == SIGHUP {
                self.exit(signal);
            }
            self.exit_soon(signal);
            (self.send)(Event::Quit);
        }
    }

    fn watch_job_control(&self, mut signals: Signals) {
        for signal in &mut signals {
            match signal {
                SIGTSTP => {
                    self.leave();
                    let _ = raise(SIGSTOP);
                }
                // `bg` leaves nothing to do but wait for `fg`. But `kill %1` also continues a job,
                // so that it can end.
                SIGCONT if is_in_background() => {
                    self.active.store(false, SeqCst);
                    thread::sleep(MOMENT);
                    if is_in_background() && !self.ending.load(SeqCst) && !self.is_closed() {
                        let _ = raise(SIGSTOP);
                    } else if !is_in_background() {
                        self.resume();
                    }
                }
                SIGCONT => self.resume(),
                SIGWINCH => {
                    self.intact.store(false, SeqCst);
                    (self.send)(Event::Redraw);
                }
                _ => {}
            }
        }
    }

    fn resume(&self) {
        if self.enter().is_ok() {
            (self.send)(Event::Redraw);
        }
    }

    fn suspend(&self) {
        if is_ssh_command() {
            return;
        }
        self.leave();
        // The whole job stops, as with any Ctrl-Z, or a script that started us would keep the shell waiting.
        if tcgetpgrp(stdin()) != Ok(getpgrp()) || kill_current_process_group(Signal::TSTP).is_err() {
            let _ = raise(SIGTSTP);
        }
    }

    fn read_keys(self: &Arc<Self>) {
        let (input, mut decoder, mut bytes) = (stdin(), Decoder::default(), [0; 4096]);
        loop {
            let patience = decoder.patience().and_then(|time| Timespec::try_from(time).ok());
            let mut watched = [PollFd::new(&input, PollFlags::IN)];
            let events = match poll(&mut watched, patience.as_ref()) {
                _ if self.is_closed() => return,
                Ok(0) => decoder.time_out(),
                Err(Errno::INTR | Errno::AGAIN) => continue,
                // What is typed now is for the shell.
                Ok(_) if !self.active.load(SeqCst) && !watched[0].revents().contains(PollFlags::HUP) => {
                    thread::sleep(MOMENT / 10);
                    continue;
                }
                _ => match rustix::io::read(&input, &mut bytes) {
                    Err(Errno::INTR | Errno::AGAIN) => continue,
                    Ok(0) | Err(_) => self.exit(SIGHUP),
                    Ok(length) => decoder.feed(&bytes[..length]),
                },
            };
            events.into_iter().for_each(|event| self.deliver(event));
        }
    }

    fn deliver(self: &Arc<Self>, event: Event) {
        // Raw mode sends no SIGINT, so a second Ctrl-C is the way out of an app that is stuck.
        if event == Event::Quit && self.unanswered.swap(true, SeqCst) {
            self.exit_soon(SIGINT);
        }
        match event {
            Event::Key(key) if key == "ctrl-z" => self.suspend(),
            event => (self.send)(event),
        }
    }
}

fn is_in_background() -> bool {
    tcgetpgrp(stdin()).is_ok_and(|foreground| foreground != getpgrp())
}

/// Under `ssh -t host matchdesk` there is no shell that could resume a stopped process.
fn is_ssh_command() -> bool {
    let name = ttyname(stdin(), Vec::new()).map(|name| name.to_string_lossy().into_owned());
    getsid(None) == Ok(getpgrp()) && name.is_ok_and(|name| Some(name) == variable("SSH_TTY"))
}

/// Past the standard library's line buffer, so that a frame is one write.
fn write_all(text: &str) -> io::Result<()> {
    let (output, mut rest) = (stdout(), text.as_bytes());
    while !rest.is_empty() {
        match rustix::io::write(&output, rest) {
            Ok(0) => return Err(io::ErrorKind::WriteZero.into()),
            Ok(written) => rest = &rest[written..],
            Err(Errno::INTR) => {}
            // An earlier program can leave the terminal non-blocking.
            Err(Errno::AGAIN) => _ = poll(&mut [PollFd::new(&output, PollFlags::OUT)], None),
            Err(error) => return Err(error.into()),
        }
    }
    Ok(())
}
