//! Every tab of every job, as it looks at 80×24.

use insta::assert_snapshot;
use ratatui::layout::Size;

use super::harness::TestFolders;
use crate::settings::Job;

fn assert_tabs_unchanged(job: Job, count: usize) {
    let folders = TestFolders::demo(job);
    let mut user = folders.open();
    for tab in 1..=count {
        assert_snapshot!(format!("{}_{tab}", job.name()), user.press(&tab.to_string()).screen());
    }
}

#[test]
fn exchange() {
    assert_tabs_unchanged(Job::Exchange, 6);
}

#[test]
fn projects() {
    assert_tabs_unchanged(Job::Projects, 6);
}

#[test]
fn groups() {
    assert_tabs_unchanged(Job::Groups, 5);
}

#[test]
fn the_methods_for_groups() {
    let roster = "Student,Nationality\na,Peru\nb,Peru\nc,Peru\nd,Chile\ne,Chile\nf,Fiji\n";
    let screen = TestFolders::with(&[("students.csv", roster)]).open().press("6").screen();
    // Times differ from run to run, and the chart with them: the names and penalties do not.
    let methods = screen.lines().take(14).map(|line| line.chars().take(32).collect::<String>() + "\n");
    assert_snapshot!(methods.collect::<String>());
}

#[test]
fn dialogs() {
    let folders = TestFolders::demo(Job::Exchange);
    let mut user = folders.open();
    for (name, keys) in [("pin", "4 p"), ("weights", "w"), ("caps", "3 c"), ("seats", "S"), ("help", "?")] {
        assert_snapshot!(name, user.press(keys).screen());
        user.press("esc");
    }
}

#[test]
fn a_wide_screen_has_the_detail_beside_the_table() {
    let folders = TestFolders::demo(Job::Exchange);
    let mut user = folders.open();
    user.screen_size = Size::new(160, 45);
    assert_snapshot!(user.press("4").screen());
}

#[test]
fn wide_characters_keep_the_columns_and_escapes_are_shown_as_text() {
    let folders = TestFolders::with(&[
        ("places.csv", "Supervisor,Max\n山田太郎,1\nNg,1\n"),
        ("students.csv", "Student,Choice 1,Remark\n李雷,山田太郎,\u{1b}[2Jgone\nBo,Ng,fine\n"),
    ]);
    let screen = folders.open().press("2").screen();
    assert!(!screen.contains('\u{1b}'));
    assert_snapshot!(screen);
}
