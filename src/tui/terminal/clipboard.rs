//! Copying through the terminal (OSC 52), which also works from the far end of an SSH link.

use std::io::Write;
use std::process::{Command, Stdio};
use std::thread;

use crossterm::Command as _;
use crossterm::clipboard::CopyToClipboard;

/// screen drops a longer string that it is asked to pass on.
const SCREEN_CHUNK: usize = 76;

/// The plain request, then a wrapped one for a multiplexer to pass on to the real terminal.
pub(super) fn request(text: &str, variable: impl Fn(&str) -> Option<String>) -> String {
    let mut plain = String::new();
    let _ = CopyToClipboard::to_clipboard_from(text).write_ansi(&mut plain);
    // crossterm ends it with ST, which would also end screen's wrapping. BEL means the same.
    let plain = plain.replace("\x1b\\", "\x07");
    let term = variable("TERM").unwrap_or_default();
    if variable("TMUX").is_some() || term.starts_with("tmux") {
        format!("{plain}\x1bPtmux;\x1b{plain}\x1b\\")
    } else if variable("STY").is_some() || term.starts_with("screen") {
        let wrap = |chunk| format!("\x1bP{}\x1b\\", String::from_utf8_lossy(chunk));
        plain.clone() + &plain.as_bytes().chunks(SCREEN_CHUNK).map(wrap).collect::<String>()
    } else {
        plain
    }
}

/// With its default settings tmux ignores both requests, but makes one itself for a buffer it is given.
pub(super) fn hand_to_tmux(text: &str) {
    let text = text.to_owned();
    let _ = thread::Builder::new().spawn(move || {
        let mut command = Command::new("tmux");
        command
            .args(["load-buffer", "-w", "-"])
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        if let Ok(mut tmux) = command.spawn() {
            let _ = tmux.stdin.take().map(|mut input| input.write_all(text.as_bytes()));
            let _ = tmux.wait();
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_request_is_wrapped_for_a_multiplexer() {
        let under = |term: &str| request("hi", |name| (name == "TERM").then(|| term.into()));
        let plain = "\x1b]52;c;aGk=\x07";
        assert_eq!(under("xterm"), plain);
        assert_eq!(under("tmux-256color"), format!("{plain}\x1bPtmux;\x1b{plain}\x1b\\"));
        assert_eq!(under("screen"), format!("{plain}\x1bP{plain}\x1b\\"));
    }
}
