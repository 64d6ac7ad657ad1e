//! Merit, requirements and rankings: their layouts, their words, and bad input.

use crate::support::{TestFolder, assert_has, assignments, findings, items};

const UNIVERSITIES: &str = "University,Seats,Min GPA,Language\nGraz,1,,German B2\nPorto,1,7,\nTartu,1,,\n";
const STUDENTS: &str = "Student,GPA,Languages,Choice 1,Choice 2\n\
    ann,8.4,German B1,Graz,Porto\nbo,8.1,German C1,Porto,Tartu\ncy,6.5,English C1,Porto,Tartu\n";
const RULES: &str = "[input]\njob = \"exchange\"\n[solve]\nmethod = \"merit\"\n\
    [merit]\norder = [{ column = \"GPA\" }]\n\
    [[require]]\nstudent = \"GPA\"\nis = \"at-least\"\nplace = \"Min GPA\"\n\
    [[require]]\nstudent = \"Languages\"\nis = \"language\"\nplace = \"Language\"\n";

/// The small exchange, with one text replaced wherever it stands.
fn office_with(old: &str, new: &str) -> TestFolder {
    let files = [("universities.csv", UNIVERSITIES), ("students.csv", STUDENTS), ("matchdesk.toml", RULES)];
    TestFolder::with(&files.map(|(name, text)| (name, text.replace(old, new))))
}

fn office() -> TestFolder {
    office_with("ann", "ann")
}

#[test]
fn why_not_speaks_of_merit_and_requirements() {
    let folder = office();
    assert_eq!(assignments(&folder.solve("")), "ann=Porto bo=Tartu cy=");
    folder.run("explain in --student ann").says(&["needs German B2, has B1"]);
    folder.run("explain in --student cy").says(&["needs GPA 7, has 6.5"]);
    folder.run("explain in --student bo").says(&[
        "1 seat in semester 1; the last admitted had 8.4, bo has 8.1; bo is 1st on the reserve list",
    ]);
    assert_eq!(
        folder.run("explain in --student bo --json").json()["students"][0]["choices"][0]["reserve"],
        1
    );
}

#[test]
fn a_pin_overrides_a_requirement_with_a_finding() {
    let result = office().solve("--pin ann=Graz");
    assert_eq!(assignments(&result), "ann=Graz bo=Porto cy=Tartu");
    assert_has(&findings(&result), &["needs German B2, has B1", "The pin holds"]);
}

#[test]
fn seats_are_ranked_under_merit_and_stable() {
    for method in ["merit", "stable"] {
        let answer = office().run(&format!("seats in --json --set solve.method={method}")).json();
        let places = Vec::from_iter(items(&answer["seats"]).iter().map(|seat| seat["place"].clone()));
        assert_eq!(places, ["Porto", "Tartu"], "{method}");
    }
}

#[test]
fn compare_says_what_each_method_costs() {
    office_with("Porto,1,7", "Porto,1,").run("compare in").says(&[
        "merit (now)",
        "stable",
        "merit-placed",
        "optimum",
        "Going by merit passes nobody over",
    ]);
}

#[test]
fn bad_cells_and_columns_are_named() {
    for (old, new, parts) in [
        ("8.1", "good", ["students.csv, row 3", "GPA", "good"]),
        ("Porto,1,7", "Porto,1,high", ["universities.csv, row 3", "Min GPA", "high"]),
        ("German B2", "German D7", ["universities.csv, row 2", "Language", "D7"]),
        ("German C1", "German D7", ["students.csv, row 3", "Languages", "D7"]),
        ("column = \"GPA\"", "column = \"Grade\"", ["students.csv", "Grade", "merit.order"]),
        ("place = \"Min GPA\"", "place = \"Least\"", ["universities.csv", "Least", "require"]),
    ] {
        office_with(old, new).run("solve in").fails(2, &parts);
    }
}

#[test]
fn a_language_and_its_level_may_be_parted_by_any_space() {
    assert_eq!(
        assignments(&office_with("German B1", "German\u{a0}B2").solve("")),
        "ann=Graz bo=Porto cy=Tartu"
    );
}

#[test]
fn a_blank_grade_stands_last_and_fails_a_requirement() {
    let result = office_with("8.4", "").solve("");
    assert_eq!(assignments(&result), "ann= bo=Porto cy=Tartu");
    assert_has(&findings(&result), &["students.csv:2:GPA"]);
}

#[test]
fn pins_that_fit_in_no_semester_are_refused() {
    let students =
        "Student,Semester,GPA,Languages,Choice 1\na,either,9,,Tartu\nb,any,8,,Tartu\nc,flexible,7,,Tartu\n";
    let folder = office_with(STUDENTS, students);
    for method in ["optimal", "merit", "stable"] {
        let flags = format!("--set solve.method={method} --pin b=Tartu --pin c=Tartu");
        assert_eq!(assignments(&folder.solve(&flags)), "a= b=Tartu c=Tartu");
        folder.run(&format!("solve in {flags} --pin a=Tartu")).fails(3, &["Tartu"]);
    }
}

const WISHES: &str = "Student,Choice 1,Choice 2\nann,Bees,Dams\nbo,Bees,Dams\ncy,Bees,Dams\n";
const STABLE: &str = "--set solve.method=stable --set projects.off_list=false";

fn with_rankings(rankings: &str) -> TestFolder {
    TestFolder::with(&[
        ("projects.csv", "Project,Max\nBees,1\nDams,1\n"),
        ("students.csv", WISHES),
        ("rankings.csv", rankings),
        ("matchdesk.toml", "[tables]\n\"rankings.csv\" = \"rankings\"\n"),
    ])
}

#[test]
fn rankings_come_in_every_layout_of_choices() {
    for rankings in [
        "Project,Student,Rank\nBees,cy,1\nBees,ann,2\nBees,bo,3\nDams,bo,1\nDams,cy,2\nDams,ann,3\n",
        "Project,Choice 1,Choice 2,Choice 3\nBees,cy,ann,bo\nDams,bo,cy,ann\n",
        "Project,Ranking\nBees,cy; ann; bo\nDams,bo; cy; ann\n",
        "Project,ann,bo,cy\nBees,2,3,1\nDams,3,1,2\n",
    ] {
        assert_eq!(assignments(&with_rankings(rankings).solve(STABLE)), "ann= bo=Dams cy=Bees", "{rankings}");
    }

    let folder = TestFolder::with(&[
        ("projects.csv", "Project,Max,Wanted\nBees,1,cy; ann\nDams,1,bo\n"),
        ("students.csv", WISHES),
        ("matchdesk.toml", "[columns]\n\"Wanted\" = \"ranking\"\n"),
    ]);
    assert_eq!(assignments(&folder.solve(STABLE)), "ann= bo=Dams cy=Bees");
}

#[test]
fn the_unranked_stand_last_or_are_refused() {
    let folder = with_rankings("Project,Student,Rank\nBees,cy,1\nBees,ann,2\nDams,cy,1\n");
    assert_eq!(folder.solve(STABLE)["placed"], 2);
    assert_eq!(
        assignments(&folder.solve(&format!("{STABLE} --set merit.unranked=refused"))),
        "ann= bo= cy=Bees"
    );
}

#[test]
fn a_ranking_of_an_unknown_student_is_named() {
    let result = with_rankings("Project,Student,Rank\nBees,cy,1\nBees,zed,2\nDams,bo,1\n").solve(STABLE);
    assert_has(&findings(&result), &["rankings.csv:3:Student", "zed"]);
}
