//! The app. It holds no rule of the domain: keys become proposals, and reports become screens.
//!
//! One thread owns all state. Terminal events and finished background work reach it through one
//! queue; it empties the queue, saves, and only then draws. So whatever is on screen is on disk.

mod actions;
mod app;
mod desk;
mod dialog;
mod draw;
mod home;
mod lanes;
mod list;
mod page;
mod solving;
mod terminal;
#[cfg(test)]
mod tests;

use std::io::Write;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use app::App;
use lanes::Message;

use crate::base::error::{Error, Result};
use crate::base::text::printable;
use crate::settings::Job;
use crate::tui::terminal::Terminal;
use crate::workspace::Source;

/// How often an idle app looks at its files and its lock.
const WATCH_INTERVAL: Duration = Duration::from_secs(2);
/// Quick background work is waited for, so that a key gives one frame instead of two.
const GRACE: Duration = Duration::from_millis(6);

pub fn run(source: Source, demo: Option<Job>, timings: bool) -> Result<()> {
    // Mistakes in the command itself are reported as any command reports them.
    let files = source.read_settings().and_then(|files| source.settings(&files, &Default::default()));
    if let Some(path) = source.paths.iter().find(|path| !path.exists()) {
        return Err(Error::input(format!(
            "There is no file or folder \"{}\". See matchdesk --help.",
            path.display()
        )));
    }
    let settings = files?;
    let (sender, queue) = mpsc::channel();
    let events = sender.clone();
    let mut terminal = Terminal::open(move |event| drop(events.send(Message::Terminal(event))))?;
    let mut app = App::new(source, &settings, sender);
    app.timings = timings.then(Vec::new);
    app.start(demo);
    let drawn = serve(&mut app, &mut terminal, &queue);
    let unsaved = app.close();
    drop(terminal);
    let notes = app
        .timings
        .take()
        .into_iter()
        .flatten()
        .map(|(name, time)| format!("{name} {:.6}", time.as_secs_f64()));
    for line in notes.chain(unsaved.map(|why| format!("warning: the latest edits are not saved. {why}"))) {
        // The terminal may be gone.
        let _ = writeln!(std::io::stderr(), "{}", printable(&line));
    }
    app.fatal.take().map_or(drawn, Err)
}

/// Waits for a message, or until a look around gives something new to draw.
fn idle(app: &mut App, queue: &Receiver<Message>) -> Option<Message> {
    loop {
        let message = queue.recv_timeout(WATCH_INTERVAL).ok();
        if message.is_some() || app.watch() {
            return message;
        }
    }
}

fn serve(app: &mut App, terminal: &mut Terminal, queue: &Receiver<Message>) -> Result<()> {
    let lost = |error: std::io::Error| Error::input(format!("The terminal cannot be written to: {error}."));
    let (mut pressed, mut watched) = (None::<Instant>, Instant::now());
    while !app.is_done() {
        app.prepare();
        let patience = Instant::now() + GRACE;
        while let Some(left) =
            patience.checked_duration_since(Instant::now()).filter(|_| app.lanes.may_finish_soon())
        {
            if let Ok(message) = queue.recv_timeout(left) {
                app.handle(message);
            }
            app.prepare();
        }
        if app.is_done() {
            break;
        }
        terminal.draw(|buffer| draw::screen(app, buffer)).map_err(lost)?;
        if let Some(text) = app.clipboard.take() {
            terminal.copy(&text).map_err(lost)?;
        }
        if let Some(since) = pressed.take() {
            app.time("frame", since.elapsed());
        }
        for message in idle(app, queue).into_iter().chain(queue.try_iter()) {
            if matches!(message, Message::Terminal(_)) {
                pressed.get_or_insert_with(Instant::now);
            }
            app.handle(message);
        }
        if watched.elapsed() >= WATCH_INTERVAL {
            watched = Instant::now();
            app.watch();
        }
    }
    Ok(())
}
