//! Each job's whole loop, from opening to the export.

use std::fs;

use calamine::Reader;

use crate::harness::TestFolders;

/// The rows of a workbook's named or first sheet, with commas between the cells.
fn sheet_rows(folders: &TestFolders, file: &str, name: Option<&str>) -> Vec<String> {
    let mut workbook = calamine::open_workbook_auto(folders.path().join(file)).unwrap();
    let name = name.map_or_else(|| workbook.sheet_names()[0].clone(), str::to_owned);
    workbook.worksheet_range(&name).unwrap().rows().map(joined_cells).collect()
}

fn joined_cells(row: &[calamine::Data]) -> String {
    row.iter().map(ToString::to_string).collect::<Vec<_>>().join(",")
}

/// The second and third cells of a row of exported groups.
fn group_and_student(row: &str) -> String {
    row.split(',').skip(1).take(2).collect::<Vec<_>>().join(",")
}

/// The first word of the row that has the cursor.
fn selected_id(screen: &str) -> String {
    let row = screen.split('▸').nth(1).unwrap().trim_start_matches([' ', '=', '*']);
    row.split_whitespace().next().unwrap().into()
}

#[test]
fn an_unmatched_student_is_pinned_exported_and_still_pinned_after_a_restart() {
    let folders = TestFolders::new();
    folders.command(&["demo", "exchange", "--write", "in"]).assert().success();
    let mut app = folders.open(&["in"]);
    app.wait_for("optimal");
    app.send("4jj");
    let student = selected_id(&app.wait_for("row 3"));
    app.send(&format!("/{student}\r"));
    app.wait_for("─ 1 of ");
    app.send("p1");
    app.wait_for("1 edit: press r");
    app.send("r");
    app.wait_for("newly placed");
    app.send("e\x15out.xlsx\r");
    app.wait_for("Exported to out.xlsx");
    app.send("q");
    assert!(app.wait_for_exit().success() && app.is_restored());

    let rows = sheet_rows(&folders, "out.xlsx", None);
    assert!(rows[0].starts_with("Student,University,Agreement ID,Semester,Preference,"), "{}", rows[0]);
    let row: Vec<&str> = rows.iter().find(|row| row.starts_with(&student)).unwrap().split(',').collect();
    let university = row[1];
    let preference = row[4];
    let pinned = row[row.len() - 2];
    assert_eq!(preference, "1");
    assert_eq!(pinned, "yes");

    let mut app = folders.open(&["in"]);
    app.wait_for("Your saved work is back, with 1 edit");
    app.send(&format!("/{student}\r"));
    app.wait_for(&format!("Pinned to {university}, their 1st choice"));
}

#[test]
fn a_project_student_is_pinned_and_exported() {
    let folders = TestFolders::new();
    let mut app = folders.open(&["demo", "projects"]);
    app.wait_for("optimal");
    app.send("/S1\rp1");
    app.wait_for("1 edit: press r");
    app.send("r");
    let screen = app.wait_for("Pinned to ");
    let supervisor = screen.split("Pinned to ").nth(1).unwrap().split(',').next().unwrap();
    app.send("ej\r\x15out.csv\r");
    app.wait_for("Exported");
    let export = fs::read_to_string(folders.path().join("out.csv")).unwrap();
    let row = export.lines().find(|row| row.starts_with("S1,")).unwrap();
    assert!(row.starts_with(&format!("S1,{supervisor},")) && row.ends_with(",yes,"), "{row}");
}

#[test]
fn groups_are_swapped_locked_solved_accepted_and_exported() {
    let folders = TestFolders::new();
    folders
        .write("in/students.csv", "Student,Nationality\na,Peru\nb,Peru\nc,Chile\nd,Chile\ne,Fiji\nf,Fiji\n");
    let mut app = folders.open(&["in", "--set", "groups.count=2"]);
    app.wait_for("penalty 0 · optimal");
    app.send("3m");
    app.wait_for("penalty +900");
    app.send("swap with b\r");
    app.wait_for("(locked)");
    app.send("2L");
    app.wait_for("Locked group 1");
    app.send("r");
    app.wait_for("Re-solved");
    app.send("e\x15first.csv\r");
    app.wait_for("Exported");
    app.send("a");
    app.wait_for("Accept these groups");
    app.send("y");
    app.wait_for("the next round");
    app.send("e\x15second.xlsx\r");
    app.wait_for("Exported to second.xlsx");

    let first = fs::read_to_string(folders.path().join("first.csv")).unwrap();
    assert_eq!(first.matches(",yes,").count(), 4, "one group and one more are locked:\n{first}");
    let history = sheet_rows(&folders, "second.xlsx", Some("History so far"));
    assert!(history.iter().map(|row| group_and_student(row)).eq(first.lines().map(group_and_student)));

    app.send("u");
    app.wait_for("penalty 0 · optimal");
}

#[test]
fn the_best_seat_places_an_unmatched_student_until_it_is_undone() {
    let folders = TestFolders::new();
    folders.write(
        "in/agreements.csv",
        "ID,Partner institution,Abbr. of study field,Total #\n1,Porto,CS,1\n2,Graz,CS,1\n",
    );
    folders.write(
        "in/students.csv",
        "ID of application,Abbreviation of study field,Study level,Semester,Agreement-ID 1st choice,\
         Agreement-ID 2nd choice\nann,CS,BSc,1,1,2\nbo,CS,BSc,1,1,2\ncy,CS,BSc,1,1,2\n",
    );
    let mut app = folders.open(&["in"]);
    app.wait_for("2 of 3 placed");
    app.send("4\r");
    let reason = app.wait_for("Only the lottery");
    assert!(reason.contains("total 1/1") && reason.contains("Held by"), "{reason}");
    app.send("S");
    app.wait_for("One more seat at Porto in semester 1");
    app.send("\r");
    app.wait_for("3 of 3 placed");
    app.wait_for("1 newly placed");
    app.send("u");
    app.wait_for("2 of 3 placed · 1 first choice · cost 1003 · optimal");
}

#[test]
fn a_merit_order_and_a_requirement_are_built_on_the_demo_and_exported() {
    let folders = TestFolders::new();
    let mut app = folders.open(&["demo", "exchange"]);
    app.wait_for("optimal");
    app.send("w\rj\r");
    app.wait_for("Set the method to \"By merit\"");
    app.send("j\rj\rMotivation\r0.1\r");
    app.wait_for("Set the weight of Motivation to 0.1");
    app.send("jjjj\rGPA\r\rMin GPA\r");
    app.wait_for("Required that GPA");
    app.send("r");
    app.wait_for("By merit: each student in turn");
    app.send("e\x15out.xlsx\r");
    app.wait_for("Exported to out.xlsx");

    let ranked = sheet_rows(&folders, "out.xlsx", Some("Ranked list"));
    assert!(ranked[0].starts_with("Position,Student,Name,1 × GPA + 0.1 × Motivation,"), "{}", ranked[0]);
    let scores =
        Vec::from_iter(ranked[1..].iter().map(|row| row.split(',').nth(3).unwrap().parse::<f64>().unwrap()));
    assert!(scores.len() == 500 && scores.is_sorted_by(|one, next| one >= next));
    assert!(sheet_rows(&folders, "out.xlsx", Some("Unmatched")).iter().any(|row| row.contains("needs GPA")));
    for name in ["Reserve lists", "Cut-offs"] {
        assert!(sheet_rows(&folders, "out.xlsx", Some(name)).len() > 50, "{name}");
    }
}

#[test]
fn a_project_closes_is_made_to_run_and_two_students_are_joined() {
    let folders = TestFolders::new();
    let mut app = folders.open(&["demo", "projects"]);
    app.wait_for("optimal");
    app.send("wjjjjjjjjjjj");
    app.wait_for("▸ Minimum");
    app.send("\rr");
    app.wait_for("1 supervisor does not run: J31.");
    app.send("3G");
    app.wait_for("Does not run: needed 2 more.");
    app.wait_for("To make it run: score -1.");
    app.send("F");
    app.wait_for("Made J31 run: score 197 → 196");
    app.send("d");
    app.wait_for("Closed J31");
    app.send("r");
    app.wait_for("Re-solved");
    app.send("2JS2\r");
    app.wait_for("Joined S1 and S2");
    app.send("r");
    app.wait_for("Applies together with S2.");
    app.send("p1");
    app.wait_for("Pinned S1 and S2 to J12");
    app.send("re\x15out.xlsx\r");
    app.wait_for("Exported to out.xlsx");

    let rows = sheet_rows(&folders, "out.xlsx", None);
    assert!(rows[1].starts_with("S1,J12,") && rows[2].starts_with("S2,J12,"), "{rows:?}");
    assert!(rows.iter().all(|row| row.split(',').nth(1) != Some("J31")));
}

#[test]
fn a_season_runs_from_publishing_to_nominations() {
    let folders = TestFolders::new();
    folders.command(&["demo", "exchange", "--write", "office"]).assert().success();
    let ssh = [("SSH_CONNECTION", "192.0.2.1 50000 192.0.2.7 2222"), ("USER", "ana")];
    let mut app = folders.open_with(&["office"], 100, 30, &ssh);
    app.wait_for("optimal");
    app.send("P\r");
    app.wait_for("published: 0 accepted, 0 waiting, 0 declined, 432 silent");
    app.wait_for("Published. The result is the same.");
    app.send("W\r");
    app.wait_for("Dear Bram Ashvale,");
    app.send("Wj\r\r");
    app.wait_for("Wrote 500 letters to letters.");
    app.wait_for("scp -r -P 2222 ana@192.0.2.7:");

    // Withdrawing someone who was told asks first, and so does a result that takes a place.
    app.send("2jd");
    app.wait_for("This takes the published place from 1 student: 1000002");
    app.send("nA3r");
    app.wait_for("1 declined, 431 silent");
    app.wait_for("Re-solved");
    folders.write("office/answers.csv", "Student,Answer\n1000003,yes\n1000006,waiting\n1000004,declined\n");
    app.send("1A\roffice/answers.csv\r");
    app.wait_for("Imported 3 answers. The files were read again:");
    app.wait_for("1 accepted, 1 waiting, 2 declined, 428 silent");

    app.send("e\t\t\x15office/free.csv\r");
    app.wait_for("Exported to office/free.csv");
    assert!(fs::read_to_string(folders.path().join("office/free.csv")).unwrap().contains("Aalto University"));
    folders.write("second.csv", "Student,Choice 1,Choice 2\n1000001,4114,\n");
    app.send("Aj\rsecond.csv\r");
    assert!(!app.wait_for("Imported 1 second list:").contains("changed on disk"));
    app.send("Wjj\r\r");
    app.wait_for("Wrote 1 letter to changed-letters.");
    let letter = fs::read_to_string(folders.path().join("changed-letters/1000001.eml")).unwrap();
    assert!(letter.contains("Subject: Your exchange place: Aalto University"), "{letter}");
    assert!(!folders.path().join("changed-letters/1000003.eml").exists());

    app.send("P\r");
    app.wait_for("Published. The result is the same.");
    app.send("Wjjjj\r\r");
    app.wait_for("lists to nominations.");
    let nominated = sheet_rows(&folders, "nominations/Aalto University.xlsx", None);
    assert!(nominated.iter().any(|row| row.starts_with("Bram Ashvale,bram.")), "{nominated:?}");

    app.send("2/faculty:SCI level:MSc\re");
    app.wait_for("students shown");
    app.send("\r\x15part.xlsx\r");
    app.wait_for("Exported to part.xlsx");
    assert!(sheet_rows(&folders, "part.xlsx", None)[1..].iter().all(|row| row.contains(",MSc,SCI,")));
    drop(app);
    folders.open(&["office"]).wait_for("2 declined");
}

#[test]
fn a_canvas_roster_gets_the_ticked_rules_and_goes_back_to_canvas() {
    let folders = TestFolders::new();
    let mut roster = String::from("name,canvas_user_id,user_id,login_id,sections,group_name,Major,GPA\n");
    for number in 0..20 {
        let (section, major) = (number % 2 + 1, ["Art", "Law"][number / 10]);
        roster += &format!(
            "Kim Lee{number},{},S{number},kim{number},Section {section},Old 1,{major},2.{number}\n",
            500 + number
        );
    }
    folders.write("roster.csv", &roster);
    let mut app = folders.open(&["roster.csv"]);
    app.wait_for("No rule is in force, so these groups are random.");
    app.send("O j j ");
    let ticked = app.wait_for("[x] Balance GPA");
    assert!(
        ticked.contains("[x] Keep groups within sections") && ticked.contains("[x] Share Major evenly"),
        "{ticked}"
    );
    app.send("r");
    app.wait_for("Beside a random split");
    app.send("e\t\r");
    app.wait_for("Exported to groups-for-canvas.csv");

    let exported = fs::read_to_string(folders.path().join("groups-for-canvas.csv")).unwrap();
    let mut rows = exported.lines().map(|line| line.split_once(',').unwrap());
    assert_eq!(rows.next(), Some(("canvas_user_id", "group_name")));
    let is_in_own_section = |&(id, group): &(&str, &str)| {
        [["Group 1", "Group 2"], ["Group 3", "Group 4"]][id.parse::<usize>().unwrap() % 2].contains(&group)
    };
    assert_eq!(rows.filter(is_in_own_section).count(), 20);
}
