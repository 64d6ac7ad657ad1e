//! What a coordinator does in a day, key by key.

use std::fs;

use super::harness::{ScriptedUser, TestFolders};
use crate::settings::Job;

const PLACES: &str = "University,Max\nPorto,1\nGraz,1\nTartu,1\n";
const STUDENTS: &str =
    "Student,Choice 1,Choice 2,Town\nann,Porto,Graz,Köln\nbo,Porto,Tartu,Oslo\ncy,Graz,Porto,Bonn\n";

/// The one best matching is ann at Porto, bo at Tartu and cy at Graz.
fn small_input() -> TestFolders {
    TestFolders::with(&[("places.csv", PLACES), ("students.csv", STUDENTS)])
}

#[test]
fn an_edit_is_stale_until_it_is_solved_and_undo_brings_the_result_back() {
    let folders = small_input();
    let mut user = folders.open();
    user.sees("score 5 · optimal")
        .press("/")
        .enter("bo")
        .press("p 1")
        .sees("out of date")
        .sees("1 edit: press r");
    assert_eq!(user.assignment("bo"), "Tartu");
    user.press("r").sees("score 5 → 4").sees("pinned, moved");
    assert_eq!(user.assignment("bo"), "Porto");
    user.press("u").sees("score 5 · optimal");
    assert_eq!([user.assignment("ann"), user.assignment("bo")], ["Porto", "Tartu"]);
    user.press("ctrl-r").sees("score 4 · optimal");
}

#[test]
fn pins_that_cannot_hold_are_named_and_leave_the_last_result() {
    let folders = small_input();
    let mut user = folders.open();
    user.press("2 p 1 j p 1 r").sees("ann and bo").sees("Porto").sees("score 5 · out of date");
    drop(user);
    folders.open().sees("ann and bo").sees("score 5 · out of date").press("u r").sees("score 5 · optimal");
}

#[test]
fn a_stale_result_is_solved_before_it_is_exported() {
    let folders = small_input();
    let path = folders.path("out.csv");
    folders.open().press("2 j p 1 e").enter_path(&path).sees("Exported");
    assert!(fs::read_to_string(path).unwrap().contains("bo,Porto"));
}

#[test]
fn an_export_asks_before_overwriting_and_never_replaces_an_input() {
    let folders = small_input();
    fs::write(folders.path("out.csv"), "mine").unwrap();
    let mut user = folders.open();
    user.press("e").enter_path(&folders.path("out.csv")).sees("Overwrite").press("n");
    assert_eq!(fs::read_to_string(folders.path("out.csv")).unwrap(), "mine");
    user.press("e").enter_path(&folders.input().join("students.csv")).sees("input").sees_no("Overwrite");
    user.press("y enter");
    assert_eq!(fs::read_to_string(folders.input().join("students.csv")).unwrap(), STUDENTS);
}

#[test]
fn a_filter_ignores_accents_and_can_name_a_column() {
    let folders = small_input();
    let mut user = folders.open();
    user.press("/").enter("KOLN").sees("1 of 3").sees("▸   ann");
    user.press("/").enter("town:bo").sees("1 of 3").sees("▸   cy").press("esc").sees("Students ─ 3");
}

#[test]
fn enter_follows_a_student_to_the_place_and_on_to_its_students() {
    let folders = small_input();
    folders.open().press("2 j enter").sees("▸   Tartu").press("enter").sees("Students at Tartu ─ 1 of 3");
}

#[test]
fn forbids_withdrawals_caps_and_weights_change_the_result() {
    let folders = small_input();
    let mut user = folders.open();
    assert_eq!(user.press("2 x 1 r").assignment("ann"), "Graz");
    user.press("u d r").sees("withdrawn").sees("2 of 2");
    assert_eq!(user.press("u 3 c 2 enter r").sees("score 6").assignment("bo"), "Porto");
    user.press("u w j j j j j 1 enter r").sees("score 2");
}

#[test]
fn the_letter_names_no_other_student() {
    let folders = small_input();
    let letter = folders.open().press("2 j y").copied_text();
    assert!(letter.contains("Porto") && !letter.contains("ann") && !letter.contains("cy"), "{letter}");
}

#[test]
fn a_reload_keeps_edits_by_id_and_shows_those_that_no_longer_apply() {
    let folders = small_input();
    let mut user = folders.open();
    user.press("2 j p 1 j p 1 r");
    folders.write("students.csv", "Student,Choice 1,Choice 2\ndee,Porto,Graz\nbo,Porto,Tartu\n");
    user.app.check_disk();
    user.sees("The files have changed").press("R").sees_no("The files have changed");
    assert_eq!([user.assignment("bo"), user.assignment("dee")], ["Porto", "Graz"]);
    user.press("E").sees("cy is pinned to Graz").sees("no longer applies");
}

#[test]
fn a_reload_that_fails_keeps_the_screen() {
    let folders = small_input();
    let mut user = folders.open();
    folders.write("students.csv", "Student,Choice 1\n\"ann,Porto\nbo,Graz\n");
    user.press("R").sees("students.csv, row 2").sees("score 5");
    folders.write("students.csv", STUDENTS);
    user.press("R").sees_no("students.csv, row 2").sees("score 5 · optimal");
}

#[test]
fn edits_are_carried_over_to_a_folder_that_has_moved() {
    let folders = small_input();
    folders.open().press("2 j p 1 r N enter").enter("plan A");
    fs::rename(folders.input(), folders.path("moved")).unwrap();
    let mut user = folders.open_paths(vec![folders.path("moved")]);
    assert_eq!(user.sees("saved for other files").press("E j j enter enter").assignment("bo"), "Porto");
    user.press("N").sees("plan A");
}

#[test]
fn a_colleague_imports_exported_edits() {
    let mine = small_input();
    let theirs = small_input();
    mine.open().press("2 j p 1 E enter").enter_path(&mine.path("edits.json"));
    assert_eq!(
        theirs.open().press("E j enter").enter_path(&mine.path("edits.json")).assignment("bo"),
        "Porto"
    );
}

#[test]
fn after_publishing_with_a_freeze_nobody_placed_moves_and_only_changes_are_exported() {
    let folders = small_input();
    let mut user = folders.open();
    user.press("P enter 2 d y r");
    assert_eq!(user.assignment("bo"), "Tartu");
    user.press("e tab").enter_path(&folders.path("changes.csv"));
    let changes = fs::read_to_string(folders.path("changes.csv")).unwrap();
    assert!(changes.contains("ann") && !changes.contains("bo"), "{changes}");
}

#[test]
fn a_scenario_is_compared_with_and_returned_to() {
    let folders = small_input();
    let mut user = folders.open();
    user.press("N enter").enter("plain").press("2 j p 1 r N j enter j enter").sees("Who differs").sees("bo");
    user.press("esc N j enter enter").sees("score 5 · optimal");
    assert_eq!(user.open_work().edits().count(), 0);
}

#[test]
fn an_alternative_is_adopted_with_enter() {
    let folders = small_input();
    folders.open().press("n").sees("No. 2").press("j enter").sees("score 3 · optimal");
}

#[test]
fn a_cell_of_the_grid_is_adopted_with_enter() {
    let folders = TestFolders::demo(Job::Projects);
    let mut user = folders.open();
    user.press("6");
    user.move_down_until("▸top 1 choice");
    user.press("enter").sees("48 of 53 satisfied");
}

#[test]
fn tab_leads_from_exporting_the_edits_to_the_result() {
    let folders = small_input();
    let mut user = folders.open();
    user.press("E").move_down_until("▸   Export these edits").press("enter").sees("Export your edits");
    user.press("tab").sees("Export the result");
}

#[test]
fn help_and_footer_follow_a_rebound_key() {
    let folders = small_input();
    folders.write("matchdesk.toml", "[keys]\npin = 'z'");
    folders
        .open()
        .press("2")
        .sees("z pin")
        .press("?")
        .sees("z            Pin")
        .press("esc z")
        .sees("Pin ann");
}

#[test]
fn without_a_path_it_offers_recent_work_files_and_the_demos() {
    let folders = small_input();
    folders.open().press("2 j p 1 r");
    let mut user = folders.open_paths(Vec::new());
    user.sees("projects · 1 edit").sees("Open files").sees("Demo: groups");
    assert_eq!(user.press("enter").assignment("bo"), "Porto");
}

#[test]
fn a_scenario_from_before_publishing_keeps_the_freeze_unless_asked() {
    let folders = small_input();
    let mut user = folders.open();
    user.press("N enter").enter("plain").press("2 j p 1 r P enter N j enter").sees("what is published holds");
    assert_eq!(user.press("enter").assignment("bo"), "Porto");
    assert_eq!(user.press("N j enter j enter").assignment("bo"), "Tartu");
}

#[test]
fn a_scenario_brings_its_own_publication_back() {
    let folders = small_input();
    let mut user = folders.open();
    user.press("P enter 2 d y r N enter").enter("late").press("u u N j enter enter y 1").sees("frozen");
    assert_eq!(user.assignment("bo"), "Tartu");
}

#[test]
fn a_freeze_is_given_as_the_reason_when_it_is_the_reason() {
    let folders = small_input();
    let mut user = folders.open();
    let letter = user.press("P enter 2 d y r j y").sees("moves 1 frozen").copied_text();
    assert!(letter.contains("announced") && !letter.contains("worse"), "{letter}");
}

#[test]
fn an_accepted_round_is_exported_and_its_history_can_replace_the_file() {
    let folders = TestFolders::demo(Job::Groups);
    let mut user = folders.open();
    let accepted = folders.path("accepted.csv");
    let members = user.assignments();
    user.press("a y e").sees("the plan for Module 7").press("tab").enter_path(&accepted);
    let accepted = fs::read_to_string(accepted).unwrap();
    assert!(
        members.iter().all(|(student, group)| accepted.contains(&format!("Module 6,{group},{student},")))
    );

    user.press("2 e tab tab").enter_path(&folders.input().join("more.csv")).sees("beside the input");
    let cards = user.enter_path(&folders.path("new.csv")).screen();
    fs::rename(folders.path("new.csv"), folders.input().join("history.csv")).unwrap();
    assert!(user.press("R").screen().lines().take(20).eq(cards.lines().take(20)));
}

#[test]
fn students_who_belong_together_are_typed_as_a_plain_list() {
    let folders = TestFolders::demo(Job::Groups);
    let mut user = folders.open();
    user.press("w");
    user.move_down_until("▸ Together");
    user.press("enter").enter("S5, S6").press("r");
    assert_eq!(user.assignment("S5"), user.assignment("S6"));
}

#[test]
fn a_result_made_by_hand_is_checked_in_every_job() {
    let folders = small_input();
    folders.open().press("M enter").sees("1 broken cap").sees("ann and bo");
    let cohort =
        TestFolders::with(&[("students.csv", "Student,Nationality\na,Peru\nb,Peru\nc,Fiji\nd,Fiji\n")]);
    cohort.write("matchdesk.toml", "groups.size = 2");
    fs::write(cohort.path("hand.csv"), "Student,Group\na,1\nb,1\nc,2\nd,2\n").unwrap();
    cohort.open().press("M").enter_path(&cohort.path("hand.csv")).sees("900");
}

#[test]
fn a_students_detail_has_their_requests_and_when_their_group_can_meet() {
    let roster = "Student,Section,With,Free [Monday]\nAda,A,Bo; Eli,9AM;1PM\nBo,A,,9AM\nEli,B,,\nFay,B,,\n";
    let rules = "groups.within = 'Section'\ngroups.rule = [{ kind = 'with', column = 'With', weight = 9 },\n\
        { kind = 'overlap', column = 'Free [Monday]', weight = 9 }]";
    let folders = TestFolders::with(&[("students.csv", roster), ("matchdesk.toml", rules)]);
    let mut user = folders.open();
    user.press("3 i")
        .sees("With Bo: met.")
        .sees("With Eli: not met, as they are in Section B.")
        .sees("Can meet: Monday 9AM.");
    user.press("esc K").sees("nothing to search for");
}

#[test]
fn searching_on_doubles_the_effort_and_never_loses_ground() {
    let roster: String = (0..30).map(|number| format!("s{number},{}\n", number * number % 97)).collect();
    let rules = "groups.improve = 'descent'\ngroups.effort = 0.01\ngroups.rule = [{ kind = 'balance', column = 'Mark', weight = 9 }]";
    let folders =
        TestFolders::with(&[("students.csv", &format!("Student,Mark\n{roster}")), ("matchdesk.toml", rules)]);
    let mut user = folders.open();
    let penalty = |user: &ScriptedUser| user.app.state.result().unwrap().json().objective.0;
    let before = penalty(&user);
    user.press("K").sees("Searched on, with an effort of 2");
    assert!(penalty(&user) <= before);
}
