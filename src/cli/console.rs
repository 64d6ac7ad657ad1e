//! Standard output and error: results on one, findings and progress on the other.

use std::io::{ErrorKind, IsTerminal, Write};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use serde::Serialize;

use crate::base::control::{Control, Progress};
use crate::base::error::{Error, Result};
use crate::base::text::{number, printable, printable_json};
use crate::report::Doc;

/// Work that ends sooner shows no bar.
const PATIENCE: Duration = Duration::from_millis(300);

/// A reader that has seen enough and closed the pipe is no failure.
pub fn print(bytes: impl AsRef<[u8]>) -> Result<()> {
    let mut out = std::io::stdout().lock();
    match out.write_all(bytes.as_ref()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Error::input(format!("The output cannot be written: {error}.")))
        }
        _ => Ok(()),
    }
}

pub fn complain(line: &str) {
    // There is nowhere left to report a failure to write here.
    let _ = std::io::stderr().write_all(format!("{}\n", printable(line)).as_bytes());
}

pub fn print_json(value: &impl Serialize) -> Result<()> {
    let json = serde_json::to_string(value).map_err(|error| Error::input(error.to_string()))?;
    print(printable_json(json) + "\n")
}

pub fn print_doc(doc: &Doc) -> Result<()> {
    let size = std::io::stdout().is_terminal().then(|| crossterm::terminal::size().ok()).flatten();
    print(match size {
        Some((columns @ 1.., _)) => doc.plain(columns.into()),
        _ => doc.unabridged(),
    })
}

/// A progress bar on a terminal's standard error.
pub struct Bar {
    bar: ProgressBar,
    pub control: Control,
}

impl Bar {
    pub fn new() -> Self {
        let bar = ProgressBar::hidden();
        if !std::io::stderr().is_terminal() {
            return Self { bar, control: Control::default() };
        }
        if let Ok(style) = ProgressStyle::with_template("{msg:28} [{bar:30}] {percent:>3}% {elapsed}") {
            bar.set_style(style.progress_chars("=> "));
        }
        let (shown, started, appear) = (bar.clone(), Instant::now(), std::sync::Once::new());
        let control = Control::watched_by(move |progress| {
            match progress {
                Progress::Steps { stage, done, total } => {
                    shown.set_message(stage);
                    shown.set_length(total.max(1));
                    shown.set_position(if total == 0 { 0 } else { done });
                }
                Progress::Best(best) => shown.set_message(format!("best so far {}", number(best))),
            }
            if started.elapsed() > PATIENCE {
                appear.call_once(|| {
                    shown.set_draw_target(ProgressDrawTarget::stderr());
                    shown.enable_steady_tick(Duration::from_millis(250));
                });
            }
        });
        Self { bar, control }
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
