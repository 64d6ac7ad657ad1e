//! Work in place, the mouse, and keys that must do nothing, through a real terminal.

use crate::harness::{RunningApp, TestFolders};

fn office() -> TestFolders {
    let folders = TestFolders::new();
    folders.command(&["demo", "exchange", "--write", "office"]).assert().success();
    folders
}

fn office_app() -> (TestFolders, RunningApp) {
    let folders = office();
    let mut app = folders.open(&["office"]);
    app.wait_for("optimal");
    (folders, app)
}

#[test]
fn a_cell_is_corrected_and_a_student_is_added_and_both_come_back() {
    let folders = office();
    let mut app = folders.open(&["office"]);
    app.wait_for("432 of 500 placed");
    app.send(&format!("2C{}4114\r\x1b", "\x1b[B".repeat(5)));
    app.wait_for("433 of 500 placed");
    app.send("+\r77\rM-COM\rCommunication Science (MSc)\rMSc\r2nd semester\r4114\r\x1b");
    app.wait_for("434 of 501 placed");
    app.send("q");
    app.wait_for_exit();
    folders.open(&["office"]).wait_for("434 of 501 placed");
    let printed = folders.command(&["solve", "office", "--saved"]).output().unwrap().stdout;
    assert!(String::from_utf8(printed).unwrap().contains("434 of 501 placed"));
}

#[test]
fn marked_rows_the_palette_and_a_lone_digit_act() {
    let (_folders, mut app) = office_app();
    app.send("2   d");
    app.wait_for("Withdrew 3 students.");
    app.send(":undo\r");
    app.wait_for("Undone");
    app.send(":1000200\rp1");
    app.wait_for("Pinned 1000200 to");
}

#[test]
fn a_click_selects_the_wheel_scrolls_and_the_mouse_can_be_turned_off() {
    let (_folders, mut app) = office_app();
    app.send("\x1b[<0;15;2M\x1b[<0;15;2m");
    app.wait_for("Students ─ 500");
    app.send("\x1b[<0;10;8M");
    app.wait_for("row 4 ");
    app.send("\x1b[<65;10;8M");
    app.wait_for("row 7 ");
    assert_eq!(app.cells().mouse_protocol_mode(), vt100::MouseProtocolMode::PressRelease);
    app.send("\x14");
    app.wait_for("The mouse selects text.");
    app.wait_for_pause();
    assert_eq!(app.cells().mouse_protocol_mode(), vt100::MouseProtocolMode::None);
}

#[test]
fn keys_with_alt_do_nothing_and_ctrl_l_redraws() {
    let (_folders, mut app) = office_app();
    app.send("2/bram\x1bd\x1b\x7f a");
    app.wait_for("/bram a");
    app.send("\re\x1bb\x1b[?1;2cj");
    assert!(!app.wait_for("▸   All 500").contains("edit"));

    let clearings = |bytes: Vec<u8>| bytes.windows(4).filter(|four| four == b"\x1b[2J").count();
    let before = clearings(app.bytes());
    app.send("\x0ck");
    app.wait_for("▸   The ");
    assert_eq!(clearings(app.bytes()), before + 1);
}
