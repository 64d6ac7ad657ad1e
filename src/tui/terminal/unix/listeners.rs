//! The three threads that sleep until something happens: one for keys, one for the signals that end the
//! process, and one for job control. The second never waits for the screen, which a hung link can block.

use std::io::{self, stdin};
use std::sync::Arc;
use std::thread;
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::Errno;
use rustix::process::{Signal, getpgrp, getsid, kill_current_process_group};
use rustix::termios::{tcgetpgrp, ttyname};
use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGSTOP, SIGTERM, SIGTSTP, SIGWINCH, SIGXFSZ};
use signal_hook::iterator::Signals;
use signal_hook::low_level::raise;

use super::tty::{EventSender, Tty, is_in_background};
use crate::tui::terminal::decoder::KeyDecoder;
use crate::tui::terminal::environment::variable;
use crate::tui::terminal::event::TerminalEvent;

/// How long a process that is continued in the background waits to learn why.
const BACKGROUND_WAIT: Duration = Duration::from_millis(100);
/// How long the key reader leaves the input to the shell before it looks again.
const INACTIVE_WAIT: Duration = Duration::from_millis(10);

/// Takes over the screen and starts listening.
pub fn open(sender: EventSender) -> io::Result<Arc<Tty>> {
    let tty = Arc::new(Tty::new(sender)?);
    start(&tty).inspect_err(|_| tty.close())?;
    Ok(tty)
}

fn start(tty: &Arc<Tty>) -> io::Result<()> {
    let ending_signals = Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM])?;
    // With SIGXFSZ caught, a file size limit fails the save instead of killing the process.
    let other_signals = Signals::new([SIGTSTP, SIGCONT, SIGWINCH, SIGXFSZ])?;

    tty.spawn(move |tty| listen_for_ending_signals(tty, ending_signals))?;
    tty.enter_screen()?;
    tty.spawn(move |tty| listen_for_job_control(tty, other_signals))?;
    tty.spawn(listen_for_keys)
}

fn listen_for_ending_signals(tty: &Arc<Tty>, mut signals: Signals) {
    for signal in &mut signals {
        if signal == SIGHUP {
            tty.exit_now(signal);
        }
        tty.exit_soon(signal);
        tty.send(TerminalEvent::Quit);
    }
}

fn listen_for_job_control(tty: &Tty, mut signals: Signals) {
    for signal in &mut signals {
        match signal {
            SIGTSTP => {
                tty.leave_screen();
                let _ = raise(SIGSTOP);
            }
            SIGCONT if is_in_background() => continue_in_background(tty),
            SIGCONT => resume(tty),
            SIGWINCH => tty.request_full_redraw(),
            _ => {}
        }
    }
}

/// After `bg` there is nothing to do but stop again and wait for `fg`. But `kill %1` also continues a
/// job, so that it can end.
fn continue_in_background(tty: &Tty) {
    tty.mark_inactive();
    thread::sleep(BACKGROUND_WAIT);
    if !is_in_background() {
        resume(tty);
    } else if !tty.is_exiting() && !tty.is_closed() {
        let _ = raise(SIGSTOP);
    }
}

fn resume(tty: &Tty) {
    if tty.enter_screen().is_ok() {
        tty.send(TerminalEvent::Redraw);
    }
}

fn listen_for_keys(tty: &Arc<Tty>) {
    let input = stdin();
    let mut decoder = KeyDecoder::default();
    let mut bytes = [0; 4096];
    loop {
        let timeout = decoder.timeout().and_then(|time| Timespec::try_from(time).ok());
        let mut polled = [PollFd::new(&input, PollFlags::IN)];
        let ready = poll(&mut polled, timeout.as_ref());
        if tty.is_closed() {
            return;
        }

        let has_hung_up = polled[0].revents().contains(PollFlags::HUP);
        let events = match ready {
            Ok(0) => decoder.on_silence(),
            Err(Errno::INTR | Errno::AGAIN) => continue,
            // What is typed now is for the shell.
            Ok(_) if !tty.is_active() && !has_hung_up => {
                thread::sleep(INACTIVE_WAIT);
                continue;
            }
            _ => match rustix::io::read(&input, &mut bytes) {
                Err(Errno::INTR | Errno::AGAIN) => continue,
                Ok(0) | Err(_) => tty.exit_now(SIGHUP),
                Ok(length) => decoder.feed(&bytes[..length]),
            },
        };
        for event in events {
            deliver(tty, event);
        }
    }
}

fn deliver(tty: &Arc<Tty>, event: TerminalEvent) {
    match &event {
        TerminalEvent::Key(key) if key == "ctrl-z" => suspend(tty),
        TerminalEvent::Quit => {
            tty.note_ctrl_c();
            tty.send(event);
        }
        _ => tty.send(event),
    }
}

fn suspend(tty: &Tty) {
    if is_ssh_command() {
        return;
    }
    tty.leave_screen();

    // The whole job stops, as with any Ctrl-Z, or a script that started the app would keep the shell waiting.
    let is_foreground_job = tcgetpgrp(stdin()) == Ok(getpgrp());
    if !is_foreground_job || kill_current_process_group(Signal::TSTP).is_err() {
        let _ = raise(SIGTSTP);
    }
}

/// Under `ssh -t host matchdesk` there is no shell that could resume a stopped process.
fn is_ssh_command() -> bool {
    let Ok(device) = ttyname(stdin(), Vec::new()) else { return false };
    let is_session_leader = getsid(None) == Ok(getpgrp());
    is_session_leader && variable("SSH_TTY").is_some_and(|ssh_device| ssh_device == device.to_string_lossy())
}
