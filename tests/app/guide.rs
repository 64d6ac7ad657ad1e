//! From files that the reader does not understand to an export, without editing a file.

use std::fs;

use crate::harness::TestFolders;

const OFFERS: &str = "Was,Wieviel,Raum\nBees,1,12\nComets,2,14\nDams,1,9\n";
/// The one best matching has k1 at Comets, which is their second choice, and everyone else at their first.
const ANSWERS: &str = "Student,Lieblings,Sonst\nk1,Bees,Comets\nk2,Bees,Dams\nk3,Comets,Bees\nk4,Dams,Bees\n";

fn students_and_places(export: &str) -> Vec<String> {
    export.lines().skip(1).map(|row| row.split(',').take(2).collect::<Vec<_>>().join(" ")).collect()
}

#[test]
fn unknown_headers_lead_to_an_export_and_to_settings_for_next_year() {
    let folders = TestFolders::new();
    let read = |name: &str| fs::read_to_string(folders.path().join(name)).unwrap();
    folders.write("in/angebot.csv", OFFERS);
    folders.write("in/antworten.csv", ANSWERS);
    folders.command(&["solve", "in"]).assert().code(2);

    let mut app = folders.open(&["in"]);
    app.wait_for("Where are the students' choices");
    app.send("1");
    app.wait_for("How many seats");
    app.send("\tjjjj");
    app.wait_for("▸   Wieviel");
    app.send("\rseats\r");
    app.wait_for("All read");
    app.send("\t");
    app.wait_for("1st Bees · 2nd Comets");
    app.wait_for("4 students, 3 places, 4 seats");
    app.send("3");
    app.wait_for("Saved the answers as in/matchdesk.toml");
    app.send("1e\x15out.csv\r");
    app.wait_for("Exported to out.csv");
    app.send("q");
    assert!(app.wait_for_exit().success());

    assert_eq!(students_and_places(&read("out.csv")), ["k1 Comets", "k2 Bees", "k3 Comets", "k4 Dams"]);
    assert_eq!([read("in/angebot.csv"), read("in/antworten.csv")], [OFFERS, ANSWERS]);
    let settings = read("in/matchdesk.toml");
    for line in ["[columns]", "\"angebot.csv: Wieviel\" = \"max\"", "\"antworten.csv: Sonst\" = \"choice 2\""]
    {
        assert!(settings.lines().any(|written| written == line), "{settings}");
    }

    // Without `--saved`, a command knows nothing of the app's work.
    folders.command(&["solve", "in", "--out", "again.csv"]).assert().success();
    assert_eq!(read("again.csv"), read("out.csv"));
}
