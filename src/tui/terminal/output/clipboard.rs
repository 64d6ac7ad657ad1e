//! Copying through the terminal (OSC 52), which also works from the far end of an SSH link.

use std::io::{self, Write};
use std::process::{Command, Stdio};
use std::thread;

use crossterm::Command as _;
use crossterm::clipboard::CopyToClipboard;

/// GNU screen drops a longer string that it is asked to pass on.
const LONGEST_SCREEN_CHUNK: usize = 76;
/// GNU screen gives up on a longer sequence, and prints its rest as text.
const LONGEST_SCREEN_SEQUENCE: usize = 250;

/// The escape sequence that copies the text. Under a multiplexer, a wrapped copy follows for it to pass on
/// to the real terminal.
pub fn copy_sequence(text: &str, variable: impl Fn(&str) -> Option<String>) -> String {
    let plain = plain_copy_sequence(text);
    let term = variable("TERM").unwrap_or_default();
    if variable("TMUX").is_some() || term.starts_with("tmux") {
        format!("{plain}\x1bPtmux;\x1b{plain}\x1b\\")
    } else if variable("STY").is_some() || term.starts_with("screen") {
        // A tmux at the far end of an SSH link may call itself screen too, and takes only the plain sequence.
        let for_tmux = if plain.len() <= LONGEST_SCREEN_SEQUENCE { &plain } else { "" };
        format!("{for_tmux}{}", wrapped_for_screen(&plain))
    } else {
        plain
    }
}

fn plain_copy_sequence(text: &str) -> String {
    let mut sequence = String::new();
    let _ = CopyToClipboard::to_clipboard_from(text).write_ansi(&mut sequence);
    // crossterm ends it with ST, which would also end GNU screen's wrapping. BEL means the same.
    sequence.replace("\x1b\\", "\x07")
}

fn wrapped_for_screen(sequence: &str) -> String {
    let chunks = sequence.as_bytes().chunks(LONGEST_SCREEN_CHUNK);
    chunks.map(|chunk| format!("\x1bP{}\x1b\\", String::from_utf8_lossy(chunk))).collect()
}

/// With its default settings tmux ignores both sequences, but it copies a buffer that it is given.
/// This runs on its own thread, so that a slow tmux cannot hold up the app.
pub fn load_into_tmux(text: &str) {
    let text = text.to_owned();
    let _ = thread::Builder::new().spawn(move || run_tmux_load_buffer(&text));
}

fn run_tmux_load_buffer(text: &str) -> io::Result<()> {
    let mut tmux = Command::new("tmux")
        .args(["load-buffer", "-w", "-"])
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()?;
    if let Some(mut input) = tmux.stdin.take() {
        let _ = input.write_all(text.as_bytes());
    }
    tmux.wait()?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_request_is_wrapped_for_a_multiplexer() {
        let under = |term: &str| copy_sequence("hi", |name| (name == "TERM").then(|| term.into()));
        let plain = "\x1b]52;c;aGk=\x07";
        assert_eq!(under("xterm"), plain);
        assert_eq!(under("tmux-256color"), format!("{plain}\x1bPtmux;\x1b{plain}\x1b\\"));
        assert_eq!(under("screen"), format!("{plain}\x1bP{plain}\x1b\\"));
    }

    #[test]
    fn screen_gets_a_long_text_only_in_short_wrapped_pieces() {
        let sequence =
            copy_sequence(&"a letter ".repeat(200), |name| (name == "STY").then(|| "1.pts".into()));
        assert!(
            sequence.split_terminator("\x1b\\").all(|piece| piece.starts_with("\x1bP") && piece.len() < 80)
        );
    }
}
