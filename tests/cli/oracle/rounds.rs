//! What a later round promises under every method, against every seating of small inputs.

use serde_json::Value;

use super::files::folder_with;
use super::office::{self, Office, Seat, Seating, order};
use super::random::{Random, seeds};
use crate::support::items;

const METHODS: [&str; 7] = [
    "",
    "--set solve.method=merit",
    "--set solve.method=stable",
    "--set solve.method=first-come",
    "--set solve.objective=merit-placed",
    "--set solve.objective=generous",
    "--set solve.objective=greedy",
];

fn seating_in<'a>(office: &'a Office, result: &Value) -> Seating<'a> {
    let seat_of = |applicant: &'a office::Applicant| {
        let given = items(&result["assignments"]).iter().find(|given| given["student"] == *applicant.id)?;
        let place = given["place"].as_str()?;
        let mut seats = applicant.seats.iter();
        Some(seats.find(|seat| seat.place == place && seat.semester == given["semester"].as_u64()).unwrap())
    };
    office.applicants.iter().map(seat_of).collect()
}

fn keeps_answer(answer: &str, told: Option<&Seat>, given: Option<&Seat>) -> bool {
    let stays = told.map(|seat| (seat.place, seat.semester)) == given.map(|seat| (seat.place, seat.semester));
    match answer {
        "declined" => given.is_none(),
        "waiting" if told.is_some() => stays || order(given) < order(told),
        _ => stays || told.is_none(),
    }
}

#[test]
fn nobody_who_accepted_moves_and_nobody_who_waits_ends_up_worse() {
    let mut moved_up = 0;
    for seed in seeds(60) {
        let random = &mut Random::new(seed);
        let mut office =
            if seed % 2 == 0 { office::exchange(random, true) } else { office::projects(random, true) };
        if office.applicants.iter().any(|applicant| applicant.pin.is_some()) {
            office = office::exchange(random, false);
        }
        if office.applicants.iter().any(|applicant| applicant.pin.is_some()) {
            continue;
        }
        let folder = folder_with(&office.files);
        let told = seating_in(&office, &folder.solve(&format!("--out told.csv {}", random.pick(&METHODS))));

        let silence = random.pick(&["accepted", "waiting", "declined"]);
        let mut file = String::from("Student,Answer\n");
        let mut answers = Vec::new();
        for (applicant, seat) in office.applicants.iter().zip(&told) {
            let written = match (answers.is_empty(), seat) {
                (true, _) => "declined",
                (_, Some(_)) => random.pick(&["accepted", "waiting", "waiting", "declined", ""]),
                (_, None) => "",
            };
            file += &format!("{},{written}\n", applicant.id);
            answers.push(if written.is_empty() && seat.is_some() { silence } else { written });
        }
        folder.write("answers.csv", &file);
        let keeps_answers =
            |seating: &Seating| (0..told.len()).all(|at| keeps_answer(answers[at], told[at], seating[at]));

        for method in METHODS {
            let flags =
                format!("--after told.csv --answers answers.csv --set rounds.silence={silence} {method}");
            let result = folder.solve(&flags);
            let seating = seating_in(&office, &result);
            let context = format!("seed {seed}: {flags}\n{file}\n{}\n{result}", folder.read("told.csv"));
            assert!(office.keeps_caps(&seating) && keeps_answers(&seating), "{context}");
            moved_up += (0..told.len())
                .filter(|&at| told[at].is_some() && order(seating[at]) < order(told[at]))
                .count();

            if method.contains("merit-placed") {
                let possible = office.every_seating().into_iter().filter(keeps_answers);
                let most_placed = possible.map(|seating| seating.iter().flatten().count()).max();
                assert_eq!(Some(seating.iter().flatten().count()), most_placed, "{context}");
            }
        }
    }
    assert!(moved_up > 10, "{moved_up}");
}
