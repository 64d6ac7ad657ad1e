//! Random inputs with merit, rankings, requirements and yearly caps, together with what they mean.

use std::collections::BTreeMap;

use super::files::{Files, cell, padded};
use super::random::Random;

const PLACES: [&str; 4] = ["Alba", "Bern", "Cork", "Dale"];
const LEVELS: [&str; 4] = ["A2", "B1", "B2", "C1"];
const SEMESTER_MONTHS: usize = 5;

/// One way for a student to have a place.
#[derive(Clone, Debug, PartialEq)]
pub struct Seat {
    pub place: &'static str,
    pub semester: Option<u64>,
    /// From 1. It is `None` off the student's list.
    pub rank: Option<usize>,
    /// What it adds to each cap, by the cap's name.
    pub uses: Vec<(String, usize)>,
    /// The student's standing there. Lower is better.
    pub standing: usize,
}

#[derive(Clone)]
pub struct Applicant {
    pub id: String,
    /// In the merit order, from 1. Equals share one.
    pub position: usize,
    /// Those that the student may take, best first. For a pinned student, those at that place.
    pub seats: Vec<Seat>,
    pub pin: Option<&'static str>,
    pub list: Vec<&'static str>,
}

#[derive(Clone)]
pub struct Office {
    pub files: Files,
    pub applicants: Vec<Applicant>,
    pub caps: BTreeMap<String, usize>,
}

/// What each applicant gets.
pub type Seating<'a> = Vec<Option<&'a Seat>>;

impl Office {
    pub fn pin_flags(&self) -> String {
        let pins = self.applicants.iter().filter_map(|one| Some(format!(" --pin {}={}", one.id, one.pin?)));
        pins.collect()
    }

    pub fn keeps_caps(&self, seating: &[Option<&Seat>]) -> bool {
        let mut loads = BTreeMap::<&str, usize>::new();
        for (cap, amount) in seating.iter().flatten().flat_map(|seat| &seat.uses) {
            *loads.entry(cap).or_default() += amount;
        }
        loads.into_iter().all(|(cap, load)| self.caps.get(cap).is_none_or(|&max| load <= max))
    }

    pub fn every_seating(&self) -> Vec<Seating<'_>> {
        let mut seatings: Vec<Seating> = vec![Vec::new()];
        for applicant in &self.applicants {
            let unmatched = applicant.pin.is_none().then_some(None);
            let options: Vec<_> = applicant.seats.iter().map(Some).chain(unmatched).collect();
            let longer = seatings
                .iter()
                .flat_map(|start| options.iter().map(move |&last| [start, &[last][..]].concat()));
            seatings = longer.filter(|seating| self.keeps_caps(seating)).collect();
        }
        seatings
    }

    /// How many students would fit at a place that they rank higher, as it is or instead of one who stands lower.
    pub fn passed_over(&self, seating: &Seating) -> usize {
        let has_claim = |student: usize, wish: &Seat| {
            let mut moved = seating.clone();
            moved[student] = Some(wish);
            let gives_way = |other: usize| {
                let shares_a_cap = |held: &Seat| {
                    held.uses.iter().any(|(cap, _)| wish.uses.iter().any(|(own, _)| own == cap))
                };
                let stands_lower =
                    moved[other].is_some_and(|held| shares_a_cap(held) && held.standing > wish.standing);
                let mut without = moved.clone();
                without[other] = None;
                stands_lower && self.applicants[other].pin.is_none() && self.keeps_caps(&without)
            };
            self.keeps_caps(&moved) || (0..seating.len()).any(gives_way)
        };
        let is_passed_over = |&student: &usize| {
            let mut wishes = self.applicants[student].seats.iter();
            wishes.any(|wish| order(Some(wish)) < order(seating[student]) && has_claim(student, wish))
        };
        (0..seating.len()).filter(is_passed_over).count()
    }
}

/// Lower is what the student prefers. A place off the list is no better than none.
pub fn order(seat: Option<&Seat>) -> usize {
    seat.and_then(|seat| seat.rank).unwrap_or(usize::MAX)
}

/// The position of each key among all, from 1, with equals sharing one.
fn positions<Key: Ord>(keys: &[Key]) -> Vec<usize> {
    keys.iter().map(|own| 1 + keys.iter().filter(|&other| other < own).count()).collect()
}

fn lines(text: &str) -> Vec<String> {
    text.lines().map(String::from).collect()
}

fn maybe(random: &mut Random, values: &[usize]) -> Option<usize> {
    random.one_in(2).then(|| random.pick(values))
}

const EXCHANGE_SETTINGS: &str = r#"[input]
job = "exchange"
[merit]
order = [{ column = "Times abroad", best = "low" }, { sum = { GPA = 2, Interview = 1 } }, { column = "Received", best = "low" }]
[[require]]
student = "GPA"
is = "at-least"
place = "Min GPA"
[[require]]
student = "Languages"
is = "language"
place = "Language""#;

/// An exchange with a merit order, requirements, caps per semester, year and months, and students of either
/// semester. Only with `has_ties` are some students equal in merit.
pub fn exchange(random: &mut Random, has_ties: bool) -> Office {
    let mut agreements = lines("ID,Partner institution,Total #,Max # per year,Total months,Min GPA,Language");
    let mut caps = BTreeMap::new();
    let mut demands = BTreeMap::new();
    for place in PLACES {
        let total = 1 + random.below(2);
        let (year, months) = (maybe(random, &[1, 2, 3]), maybe(random, &[5, 10, 12, 15]));
        let (least_grade, level) = (maybe(random, &[6, 7]), maybe(random, &[1, 2]));
        let language = level.map(|level| format!("German {}", LEVELS[level])).unwrap_or_default();
        let [year_cell, months_cell, grade_cell] = [year, months, least_grade].map(cell);
        agreements.push(format!(
            "{place},University of {place},{total},{year_cell},{months_cell},{grade_cell},{language}"
        ));
        for (name, max) in [("1", Some(total)), ("2", Some(total)), ("year", year), ("months", months)] {
            caps.extend(max.map(|max| (format!("{place} {name}"), max)));
        }
        demands.insert(place, (least_grade.unwrap_or(0), level.unwrap_or(0)));
    }

    let mut students =
        lines("Student,Semester,Times abroad,GPA,Interview,Received,Languages,Choice 1,Choice 2,Choice 3");
    let mut applicants = Vec::new();
    let mut keys = Vec::new();
    for number in 0..4 + random.below(3) {
        let (abroad, grade, interview) =
            (usize::from(random.one_in(5)), 6 + random.below(3), 2 * random.below(2));
        let received = if has_ties { 1 } else { 1 + number * 3 % 7 };
        let level = random.below(LEVELS.len());
        let term = random.pick(&["1st semester", "1st semester", "2nd semester", "Full year", "either"]);
        let list = random.some(&PLACES, 3, 3);
        students.push(format!(
            "s{number},{term},{abroad},{grade},{interview},{received},English C1; German {},{}",
            LEVELS[level],
            list.join(",")
        ));
        keys.push((abroad, std::cmp::Reverse(2 * grade + interview), received));

        let pin = random.one_in(10).then(|| random.pick(&list));
        let is_open =
            |place| pin.map_or(grade >= demands[place].0 && level >= demands[place].1, |pin| pin == place);
        let open = list.iter().zip(1..).filter(|&(&place, _)| is_open(place));
        let seats = open.flat_map(|(&place, rank)| stays(place, rank, term)).collect();
        applicants.push(Applicant { id: format!("s{number}"), position: 0, seats, pin, list });
    }
    for (applicant, position) in applicants.iter_mut().zip(positions(&keys)) {
        applicant.position = position;
        applicant.seats.iter_mut().for_each(|seat| seat.standing = position);
    }
    let files = vec![
        ("students.csv", students),
        ("agreements.csv", agreements),
        ("matchdesk.toml", lines(EXCHANGE_SETTINGS)),
    ];
    Office { files, applicants, caps }
}

fn stays(place: &'static str, rank: usize, term: &str) -> Vec<Seat> {
    let (starts, months): (&[u64], _) = match term {
        "either" => (&[1, 2], SEMESTER_MONTHS),
        "2nd semester" => (&[2], SEMESTER_MONTHS),
        "Full year" => (&[1], 2 * SEMESTER_MONTHS),
        _ => (&[1], SEMESTER_MONTHS),
    };
    let seat = |&start: &u64| Seat {
        place,
        semester: Some(start),
        rank: Some(rank),
        uses: vec![
            (format!("{place} {start}"), 1),
            (format!("{place} year"), 1),
            (format!("{place} months"), months),
        ],
        standing: 0,
    };
    starts.iter().map(seat).collect()
}

const PROJECTS_SETTINGS: &str = r#"[tables]
"rankings.csv" = "rankings"
[[require]]
student = "Track"
is = "one-of"
place = "Tracks"
[projects]"#;

/// Projects under two supervisors, who each rank all students, with a requirement on the student's track.
pub fn projects(random: &mut Random, is_off_list_allowed: bool) -> Office {
    let count = 4 + random.below(3);
    let mut caps = BTreeMap::new();
    let mut supervisors = lines("Supervisor,Max");
    let mut rankings = lines("Supervisor,Student,Rank");
    let mut ranks = BTreeMap::new();
    for supervisor in ["Ito", "Juma"] {
        caps.insert(supervisor.to_owned(), 2 + random.below(2));
        supervisors.push(format!("{supervisor},{}", caps[supervisor]));
        for (number, rank) in random.some(&Vec::from_iter(0..count), count, count).into_iter().zip(1..) {
            rankings.push(format!("{supervisor},s{number},{rank}"));
            ranks.insert((supervisor, number), rank);
        }
    }

    let mut projects = lines("Project,Supervisor,Max,Tracks");
    let mut offers = Vec::new();
    for (place, supervisor) in PLACES.into_iter().zip(["Ito", "Ito", "Juma", "Juma"]) {
        let tracks = random.pick(&["", "", "Bio", "Bio; Chem", "Chem; Geo"]);
        caps.insert(place.to_owned(), 1 + random.below(2));
        projects.push(format!("{place},{supervisor},{},{tracks}", caps[place]));
        offers.push((place, supervisor, tracks));
    }

    let mut students = lines("Student,Track,Merit,Choice 1,Choice 2,Choice 3");
    let mut applicants = Vec::new();
    for number in 0..count {
        let track = random.pick(&["Bio", "Chem", "Geo"]);
        let list = random.some(&PLACES, if is_off_list_allowed { 1 } else { 2 }, 3);
        students.push(format!("s{number},{track},{},{}", 90 - number, padded(&list, 3)));
        let open = offers.iter().filter(|(_, _, tracks)| tracks.is_empty() || tracks.contains(track));
        let mut seats = Vec::from_iter(open.map(|&(place, supervisor, _)| Seat {
            place,
            semester: None,
            rank: list.iter().position(|&listed| listed == place).map(|index| index + 1),
            uses: vec![(place.into(), 1), (supervisor.into(), 1)],
            standing: ranks[&(supervisor, number)],
        }));
        seats.retain(|seat| is_off_list_allowed || seat.rank.is_some());
        seats.sort_by_key(|seat| order(Some(seat)));
        applicants.push(Applicant { id: format!("s{number}"), position: number + 1, seats, pin: None, list });
    }
    let files = vec![
        ("students.csv", students),
        ("projects.csv", projects),
        ("supervisors.csv", supervisors),
        ("rankings.csv", rankings),
        ("matchdesk.toml", lines(&format!("{PROJECTS_SETTINGS}\noff_list = {is_off_list_allowed}"))),
    ];
    Office { files, applicants, caps }
}
