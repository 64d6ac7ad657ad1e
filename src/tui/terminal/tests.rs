//! A panic leaves the terminal as it was found. No input makes the app panic, so the test program runs
//! itself in a pseudo-terminal and panics there.

use std::io::Read;

use portable_pty::{CommandBuilder, PtySize, native_pty_system};

use super::Terminal;

/// Set in the copy of the test program that is to panic.
const PANIC_VARIABLE: &str = "MATCHDESK_TEST_PANICS";

#[test]
fn a_panic_restores_the_terminal_before_it_is_reported() {
    if std::env::var_os(PANIC_VARIABLE).is_some() {
        let mut terminal = Terminal::open(drop).unwrap();
        terminal.draw(|_| None).unwrap();
        panic!("on purpose");
    }

    let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
    command.args(["--nocapture", "a_panic_restores_the_terminal"]);
    command.env(PANIC_VARIABLE, "1");
    command.env("TERM", "xterm");
    let pty = native_pty_system().openpty(PtySize { rows: 200, ..PtySize::default() }).unwrap();
    let original_modes = pty.master.get_termios().unwrap().local_flags;
    let mut child = pty.slave.spawn_command(command).unwrap();
    drop(pty.slave);

    let mut output = Vec::new();
    // Reading ends with an error once the child has gone.
    let _ = pty.master.try_clone_reader().unwrap().read_to_end(&mut output);
    assert!(!child.wait().unwrap().success());

    let mut emulator = vt100::Parser::new(200.try_into().unwrap(), 80.try_into().unwrap(), 0);
    emulator.process(&output);
    assert!(String::from_utf8_lossy(&output).contains("\x1b[?1049h"), "the screen was never taken");
    assert!(emulator.screen().contents().contains("on purpose"));
    assert!(!emulator.screen().alternate_screen() && !emulator.screen().hide_cursor());
    assert_eq!(pty.master.get_termios().unwrap().local_flags, original_modes);
}
