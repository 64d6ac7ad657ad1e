//! The app leaves the terminal as it found it, and stays usable over a slow link.

use std::thread::sleep;
use std::time::Duration;

use crate::harness::{RunningApp, Signal, TestFolders};

fn open_students_tab(folders: &TestFolders, env: &[(&str, &str)]) -> RunningApp {
    let mut app = folders.open_with(&["demo"], 80, 24, env);
    app.wait_for("What students got");
    app.send("\x1b[6~");
    app.wait_for("The price of the short-list rule");
    app.send("2");
    app.wait_for("Price");
    app.wait_for_pause();
    app
}

#[test]
fn it_is_restored_after_quit_ctrl_c_and_sigterm() {
    let ends: [fn(&mut RunningApp); 3] =
        [|app| app.send("q"), |app| app.send("\x03"), |app| app.signal(Signal::TERM)];
    for end in ends {
        let folders = TestFolders::new();
        let mut app = open_students_tab(&folders, &[]);
        assert!(!app.is_restored());
        end(&mut app);
        app.wait_for_exit();
        assert!(app.is_restored());
    }
}

#[test]
fn it_suspends_and_resumes() {
    let folders = TestFolders::new();
    let mut shell = folders.open_from_shell("demo projects");
    shell.wait_for("optimal");
    shell.send("2p1");
    shell.wait_for("1 edit");
    shell.send("\x1a");
    shell.wait_for("Stopped");
    assert!(shell.is_restored());
    shell.send("fg\r");
    shell.wait_for("1 edit");
    shell.send("r");
    shell.wait_for("Re-solved");
    shell.send("q");
    shell.wait_until_gone("Re-solved");
}

#[test]
fn without_a_terminal_it_says_to_use_solve() {
    let output = TestFolders::new().command(&["demo"]).assert().code(2);
    assert!(String::from_utf8_lossy(&output.get_output().stderr).contains("matchdesk solve"));
}

#[test]
fn an_idle_app_writes_nothing() {
    let folders = TestFolders::new();
    let mut app = open_students_tab(&folders, &[]);
    let before = app.bytes().len();
    // Longer than the app waits between checks of its files.
    sleep(Duration::from_millis(2500));
    assert_eq!(app.bytes().len(), before);
}

#[test]
fn moving_one_row_sends_under_two_kilobytes() {
    let folders = TestFolders::new();
    let mut app = open_students_tab(&folders, &[]);
    for tab in ["2", "3", "4", "5"] {
        app.send(tab);
        app.wait_for_pause();
        for row in 2..=4 {
            let before = app.bytes().len();
            app.send("j");
            app.wait_for(&format!("─ row {row} "));
            app.wait_for_pause();
            let sent = app.bytes().len() - before;
            assert!(sent < 2000, "tab {tab}, row {row}: {sent} bytes");
        }
    }
}

#[test]
fn a_held_key_builds_no_backlog() {
    let folders = TestFolders::new();
    let mut app = open_students_tab(&folders, &[]);
    let before = app.bytes().len();
    app.send(&"j".repeat(400));
    app.wait_for("row 401");
    let sent = app.bytes().len() - before;
    assert!(sent < 400 * 200, "{sent} bytes: nearly every key was drawn");
}

#[test]
fn a_paste_is_text_and_never_keys() {
    let folders = TestFolders::new();
    let mut app = open_students_tab(&folders, &[]);
    app.send("\x1b[200~d\rp1q\x1b[201~");
    assert!(!app.wait_for("Pasted text is not run").contains("edit"));
    app.send("/\x1b[200~1000042\n\x1b[201~");
    app.wait_for("─ 1 of 500");
}

#[test]
fn an_arrow_key_that_arrives_in_pieces_is_no_command() {
    let folders = TestFolders::new();
    let mut app = open_students_tab(&folders, &[]);
    // As letters, the ends of Down and F4 would do nothing and rank the seats.
    for piece in ["\x1b", "[", "B", "\x1bO", "S"] {
        app.send(piece);
        sleep(Duration::from_millis(20));
    }
    app.wait_for("row 2");
    assert!(app.wait_for_pause().contains("Students ─ 500"));
}

#[test]
fn it_shrinks_to_one_cell_and_comes_back() {
    let folders = TestFolders::new();
    let mut app = open_students_tab(&folders, &[]);
    app.resize(30, 5);
    app.wait_for("too small");
    app.resize(1, 1);
    app.send("j");
    app.wait_for_pause();
    app.resize(160, 45);
    app.wait_for("row 2");
}

#[test]
fn it_is_ascii_where_the_locale_is_not_utf8() {
    let folders = TestFolders::new();
    let mut app = open_students_tab(&folders, &[("LANG", "C")]);
    assert!(app.screen().contains("Tecnologico"));
    assert!(app.bytes().is_ascii());
}

/// The codes of a sequence that sets a style, given what follows its `Esc [`.
fn style_codes(sequence: &str) -> Option<Vec<u32>> {
    let (codes, _) = sequence.split_once('m')?;
    codes.split(';').map(|code| code.parse().ok()).collect()
}

/// Every code that the app sends to set a colour other than the default.
fn colour_codes(env: &[(&str, &str)]) -> Vec<u32> {
    let output = String::from_utf8(open_students_tab(&TestFolders::new(), env).bytes()).unwrap();
    let codes = output.split("\x1b[").filter_map(style_codes).flatten();
    codes.filter(|&code| code >= 30 && code != 39).collect()
}

#[test]
fn it_uses_the_sixteen_colours_and_none_under_no_color() {
    let usual = colour_codes(&[]);
    assert!(!usual.is_empty() && usual.iter().all(|code| (30..=37).contains(code)), "{usual:?}");
    assert_eq!(colour_codes(&[("NO_COLOR", "1")]), Vec::<u32>::new());
}

#[test]
fn y_copies_through_the_terminal() {
    let folders = TestFolders::new();
    let mut app = open_students_tab(&folders, &[]);
    app.send("y");
    app.wait_for("Copied");
    app.wait_for_pause();
    assert!(String::from_utf8_lossy(&app.bytes()).contains("\x1b]52;c;"));
}
