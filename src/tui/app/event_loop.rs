//! The app from start to end: wait for events, handle all that have come, save, and draw.

use std::io::{self, Write};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use super::router::App;
use crate::base::error::{Error, Result};
use crate::base::text::printable;
use crate::edits::Edits;
use crate::settings::{Job, Settings};
use crate::tui::background::AppEvent;
use crate::tui::draw::draw_screen;
use crate::tui::state::{AppState, Timings};
use crate::tui::terminal::Terminal;
use crate::workspace::Source;

/// How often the app looks at its files and its lock.
const DISK_CHECK_INTERVAL: Duration = Duration::from_secs(2);
/// How long a frame waits for quick background work, so that a key gives one frame instead of two.
const LONGEST_FRAME_DELAY: Duration = Duration::from_millis(6);

pub fn run(source: Source, demo: Option<Job>, timings: bool) -> Result<()> {
    let settings = check_command_line(&source)?;
    let (sender, queue) = mpsc::channel();
    let terminal_sender = sender.clone();
    let mut terminal = Terminal::open(move |event| {
        let _ = terminal_sender.send(AppEvent::Terminal(event));
    })?;

    let mut state = AppState::new(source, &settings, sender);
    state.timings = Timings::new(timings);
    let mut app = App::start(state, demo);
    let ended = run_until_done(&mut app, &mut terminal, &queue);
    let unsaved_reason = app.close();
    drop(terminal);

    for line in app.state.timings.lines() {
        print_note(line);
    }
    if let Some(reason) = unsaved_reason {
        print_note(&format!("warning: the latest edits are not saved. {reason}"));
    }
    match app.state.fatal_error.take() {
        Some(error) => Err(error),
        None => ended.map_err(|error| Error::input(format!("The terminal cannot be written to: {error}."))),
    }
}

/// Mistakes in the command itself are reported before the screen is taken, as any command reports them.
fn check_command_line(source: &Source) -> Result<Settings> {
    if let Some(path) = source.paths.iter().find(|path| !path.exists()) {
        return Err(Error::input(format!(
            "There is no file or folder \"{}\". See matchdesk --help.",
            path.display()
        )));
    }
    source.settings(&source.read_settings()?, &Edits::default())
}

/// A failure is ignored, since the terminal may be gone.
fn print_note(line: &str) {
    let _ = writeln!(io::stderr(), "{}", printable(line));
}

fn run_until_done(app: &mut App, terminal: &mut Terminal, queue: &Receiver<AppEvent>) -> io::Result<()> {
    let mut first_undrawn_key: Option<Instant> = None;
    let mut last_disk_check = Instant::now();
    while !app.is_done() {
        prepare_frame(app, queue);
        if app.is_done() {
            break;
        }

        terminal.use_mouse(app.state.is_mouse_on);
        if std::mem::take(&mut app.state.must_redraw) {
            terminal.forget_frame();
        }
        terminal.draw(|buffer| draw_screen(&mut app.state, buffer))?;
        if let Some(text) = app.state.clipboard.take() {
            terminal.copy(&text)?;
        }
        if let Some(pressed) = first_undrawn_key.take() {
            app.state.timings.record("frame", pressed.elapsed());
        }

        for event in wait_for_event(app, queue).into_iter().chain(queue.try_iter()) {
            if matches!(event, AppEvent::Terminal(_)) {
                first_undrawn_key.get_or_insert_with(Instant::now);
            }
            app.handle(event);
        }
        if last_disk_check.elapsed() >= DISK_CHECK_INTERVAL {
            last_disk_check = Instant::now();
            app.check_disk();
        }
    }
    Ok(())
}

/// Gives tasks that have just started a moment to finish.
fn prepare_frame(app: &mut App, queue: &Receiver<AppEvent>) {
    app.before_frame();
    let deadline = Instant::now() + LONGEST_FRAME_DELAY;
    while app.state.tasks.may_finish_soon()
        && let Some(time_left) = deadline.checked_duration_since(Instant::now())
    {
        if let Ok(event) = queue.recv_timeout(time_left) {
            app.handle(event);
        }
        app.before_frame();
    }
}

/// Returns `None` when a pause in typing, or a look at the disk, has given something new to draw.
fn wait_for_event(app: &mut App, queue: &Receiver<AppEvent>) -> Option<AppEvent> {
    if let Some(pause) = app.awaited_pause() {
        let event = queue.recv_timeout(pause.saturating_duration_since(Instant::now())).ok();
        if event.is_none() {
            app.note_pause();
        }
        return event;
    }
    loop {
        if let Ok(event) = queue.recv_timeout(DISK_CHECK_INTERVAL) {
            return Some(event);
        }
        if app.check_disk() {
            return None;
        }
    }
}
