//! Marks, the palette, lists and forms, and the words on screen.

use ratatui::layout::Size;

use super::harness::TestFolders;
use crate::edits::Edit;
use crate::settings::Job;

#[test]
fn digits_in_a_row_are_an_id_and_one_digit_is_a_choice() {
    let folders = TestFolders::demo(Job::Exchange);
    let mut user = folders.open();
    user.press("2 p");
    "4022".chars().for_each(|digit| user.press_without_waiting(&digit.to_string()));
    assert_eq!(user.sees("Search: 4022").press("enter r").assignment("1000001"), "4022");

    user.press("p");
    ["2", "r"].into_iter().for_each(|key| user.press_without_waiting(key));
    assert_eq!(user.press("k").assignment("1000001"), "4135");
}

#[test]
fn a_filter_looks_in_several_columns() {
    TestFolders::demo(Job::Exchange).open().press("2 /").enter("faculty:SCI level:MSc").sees("15 of 500");
}

#[test]
fn typing_replaces_a_setting_and_an_empty_list_starts_empty() {
    let folders = TestFolders::demo(Job::Groups);
    let mut user = folders.open();
    user.press("w enter 5 enter")
        .sees("mix Nationality to 5.")
        .press("enter left 1 enter")
        .sees("mix Nationality to 15.");
    user.move_down_until("(groups.sizes)").sees_no("[]").press("enter 6 0 enter");
    assert_eq!(user.open_work().settings.groups.sizes, [60]);
}

#[test]
fn a_closed_choice_is_named_when_pinned_and_the_files_pins_are_listed() {
    let folders = TestFolders::demo(Job::Exchange);
    let mut user = folders.open();
    user.press("2 /").enter("1000091").press("p 1").sees("although it is closed to");
    user.press("u E").sees("6 pins from the files").move_down_until("1000316 is pinned").sees("in the file");
    user.press("G enter").sees("Unpinned");
}

#[test]
fn each_action_takes_all_marked_rows_as_one_step() {
    let folders = TestFolders::demo(Job::Exchange);
    let mut user = folders.open();
    user.press("P enter 2 /").enter("faculty:SCI level:MSc");
    let edits_before = user.open_work().edits().count();
    for (keys, label) in [
        ("d y", "Withdrew 15 students"),
        ("x pgdn pgdn pgdn pgdn pgdn pgdn enter", "for 15 students"),
        ("A 3", "15 students have declined"),
        ("p enter", "where they are"),
    ] {
        user.press("ctrl-a").sees("15 marked").press(keys).sees(label).sees_no("marked");
        assert!(user.open_work().edits().count() > 10, "{keys}");
        assert_eq!(user.press("u").open_work().edits().count(), edits_before, "{keys}");
    }
    user.press("esc g space space e").sees("The 2 students marked").press("esc esc").sees_no("marked");
    user.press("3 space space d y").sees("Closed 2 places");

    let folders = TestFolders::demo(Job::Groups);
    let mut user = folders.open();
    user.press("3 G space k space p enter");
    assert_eq!(
        user.open_work().edits().iter().filter(|(edit, _)| matches!(edit, Edit::Pin { .. })).count(),
        2
    );
}

#[test]
fn the_palette_finds_actions_students_and_places() {
    let folders = TestFolders::demo(Job::Exchange);
    let mut user = folders.open();
    user.press(":").enter("brm ashvale").sees("Students ─ 500").sees("Bram Ashvale ·");
    user.press(":").enter("abo akad").sees("Universities ─").sees("╭ Åbo Akademi");
    user.press(":").enter("method").sees("Method, rules and weights");
}

#[test]
fn no_screen_has_a_word_that_only_we_know() {
    for job in [Job::Exchange, Job::Projects] {
        let folders = TestFolders::demo(job);
        let mut user = folders.open();
        user.screen_size = Size::new(160, 200);
        let screens = ["1", "6", "w", "esc 2 d"].map(|keys| user.press(keys).screen()).concat();
        for line in screens.lines() {
            assert!(
                ["stale", "G = ", "nt = ", "nc = ", "nt:"]
                    .iter()
                    .all(|word| !line.contains(&format!(" {word}"))),
                "{line}"
            );
            assert!(!line.contains("next-rank") || line.contains("short list"), "{line}");
            assert!(!line.contains("generous") || line.contains("fewest bad ranks"), "{line}");
        }
    }
}

#[test]
fn the_table_gets_the_room_and_the_detail_folds() {
    let folders = TestFolders::demo(Job::Exchange);
    let mut user = folders.open();
    user.sees("66 of the 68 unmatched want semester 1.")
        .press("2")
        .sees("1000011")
        .press("z")
        .sees_no("1000011 ");
    user.press("z").sees("1000017").sees_no("shows all");
}
