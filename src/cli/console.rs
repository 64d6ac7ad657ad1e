//! Printing. Results go to standard output, and errors, findings and timings to standard error.

use std::io::{ErrorKind, IsTerminal, Write};

use serde::Serialize;

use crate::base::error::{Error, Result};
use crate::base::text::{printable, printable_json};
use crate::report::Doc;

/// Prints the bytes as they are. A reader that has seen enough and closed the pipe is no failure.
pub fn print(bytes: impl AsRef<[u8]>) -> Result<()> {
    let mut out = std::io::stdout().lock();
    match out.write_all(bytes.as_ref()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Error::input(format!("The output cannot be written: {error}.")))
        }
        _ => Ok(()),
    }
}

pub fn print_to_stderr(line: &str) {
    // There is nowhere left to report a failure to write here.
    let _ = std::io::stderr().write_all(format!("{}\n", printable(line)).as_bytes());
}

pub fn print_json(value: &impl Serialize) -> Result<()> {
    let json = serde_json::to_string(value).map_err(|error| Error::input(error.to_string()))?;
    print(printable_json(json) + "\n")
}

/// A terminal gets the document at its own width, and a file or a pipe gets it uncut.
pub fn print_doc(doc: &Doc) -> Result<()> {
    match terminal_width() {
        Some(width) => print(doc.plain(width)),
        None => print(doc.unabridged()),
    }
}

fn terminal_width() -> Option<usize> {
    if !std::io::stdout().is_terminal() {
        return None;
    }
    let (columns, _rows) = crossterm::terminal::size().ok()?;
    (columns > 0).then_some(columns.into())
}
