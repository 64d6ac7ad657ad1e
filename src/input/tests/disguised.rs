//! Clean inputs, hidden behind unknown headers, shuffled and extra columns, and decoys that name places.
//! The outcome must be the right reading, or a question from which answers lead to it.

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;

const PLACES: [&str; 7] = ["Owls", "Ferns", "Moss", "Tides", "Dikes", "Robots", "Comets"];
/// No known language has these words.
const NONSENSE: [&str; 12] = [
    "Blorp", "Zindu", "Quask", "Vemmo", "Trulk", "Ospra", "Jibbet", "Wuzzle", "Krindo", "Yarble", "Fendu",
    "Glimp",
];
const MOST_ANSWERS: usize = 3;

/// What the files mean.
struct Truth {
    seats: Vec<u32>,
    /// Each student's places, best first.
    lists: Vec<Vec<&'static str>>,
}

impl Truth {
    fn random(random: &mut ChaCha8Rng) -> Self {
        let places = &PLACES[..random.random_range(4..=PLACES.len())];
        let longest = random.random_range(2..=3);
        let has_short_lists = random.random_bool(0.5);
        let list = |_| {
            let mut list = places.to_vec();
            list.shuffle(random);
            list.truncate(if has_short_lists && random.random_bool(0.3) { longest - 1 } else { longest });
            list
        };
        let lists = (0..14).map(list).collect();
        Self { seats: places.iter().map(|_| random.random_range(2..6)).collect(), lists }
    }

    fn places(&self) -> &[&'static str] {
        &PLACES[..self.seats.len()]
    }

    fn is_read_in(&self, input: &Input) -> bool {
        let JobTables::Projects(read) = &input.tables else { return false };
        let list_of = |(student, list): (usize, &Vec<&str>)| {
            let choices: Vec<String> =
                list.iter().zip(1..).map(|(place, rank)| format!("{rank} {place}")).collect();
            format!("{}: {}", student_id(student), choices.join(", "))
        };
        let wanted: Vec<String> = self.lists.iter().enumerate().map(list_of).collect();
        lists(input) == wanted.join(" | ")
            && read.details.iter().map(|place| place.max).eq(self.seats.iter().copied())
    }
}

fn student_id(student: usize) -> String {
    format!("s{}", 101 + student)
}

/// A header and its cells.
type NamedColumn = (String, Vec<String>);

/// Writes the files, with a known or an unknown header for each column as chance has it.
struct Disguise {
    random: ChaCha8Rng,
    unused_words: Vec<&'static str>,
}

impl Disguise {
    fn new(mut random: ChaCha8Rng) -> Self {
        let mut unused_words = NONSENSE.to_vec();
        unused_words.shuffle(&mut random);
        Self { random, unused_words }
    }

    fn nonsense(&mut self) -> String {
        self.unused_words.pop().unwrap().into()
    }

    fn header(&mut self, known: &str) -> String {
        if self.random.random_bool(0.3) { known.into() } else { self.nonsense() }
    }

    fn column_of(&mut self, values: &[&str], rows: usize) -> NamedColumn {
        (self.nonsense(), (0..rows).map(|_| values.choose(&mut self.random).unwrap().to_string()).collect())
    }

    fn csv(&mut self, mut columns: Vec<NamedColumn>) -> String {
        if self.random.random_bool(0.7) {
            columns.shuffle(&mut self.random);
        }
        let line = |cells: Vec<&str>| format!("\"{}\"\n", cells.join("\",\""));
        let rows = (0..columns[0].1.len())
            .map(|row| line(columns.iter().map(|(_, cells)| cells[row].as_str()).collect()));
        line(columns.iter().map(|(header, _)| header.as_str()).collect()) + &rows.collect::<String>()
    }

    fn places(&mut self, truth: &Truth) -> String {
        let mut columns = vec![
            (self.header("Project"), truth.places().iter().map(|place| place.to_string()).collect()),
            (self.header("Max"), truth.seats.iter().map(u32::to_string).collect()),
        ];
        if self.random.random_bool(0.5) {
            columns.push(self.column_of(&["7", "8", "9"], truth.seats.len()));
        }
        self.csv(columns)
    }

    fn students(&mut self, truth: &Truth) -> String {
        let ids = (self.header("Student"), (0..truth.lists.len()).map(student_id).collect());
        let mut columns = match self.random.random_range(0..5) {
            0 => [vec![ids], self.ranked(truth, None)].concat(),
            1 => {
                let series = self.header("Choice");
                [vec![ids], self.ranked(truth, Some(series))].concat()
            }
            2 => vec![
                ids,
                (self.header("Preferences"), truth.lists.iter().map(|list| list.join("; ")).collect()),
            ],
            3 => [vec![ids], self.grid(truth)].concat(),
            _ => self.row_per_choice(truth, ids.0),
        };
        let rows = columns[0].1.len();
        if self.random.random_bool(0.5) {
            columns.push(self.column_of(&["red", "green", "blue"], rows));
        }
        if self.random.random_bool(0.5) {
            columns.push(self.column_of(&[truth.places(), &["", ""]].concat(), rows));
        }
        self.csv(columns)
    }

    fn ranked(&mut self, truth: &Truth, series: Option<String>) -> Vec<NamedColumn> {
        let longest = truth.lists.iter().map(Vec::len).max().unwrap();
        let column = |rank: usize| {
            let header =
                series.as_ref().map_or_else(|| self.nonsense(), |name| format!("{name} {}", rank + 1));
            (header, truth.lists.iter().map(|list| list.get(rank).unwrap_or(&"").to_string()).collect())
        };
        (0..longest).map(column).collect()
    }

    fn grid(&mut self, truth: &Truth) -> Vec<NamedColumn> {
        let question = self.header("Rank them");
        let rank = |list: &Vec<&str>, place: &str| {
            list.iter().position(|own| *own == place).map(|at| (at + 1).to_string())
        };
        let column = |place: &&str| {
            (
                format!("{question} [{place}]"),
                truth.lists.iter().map(|list| rank(list, place).unwrap_or_default()).collect(),
            )
        };
        truth.places().iter().map(column).collect()
    }

    fn row_per_choice(&mut self, truth: &Truth, id_header: String) -> Vec<NamedColumn> {
        let mut columns = vec![
            (id_header, Vec::new()),
            (self.header("Project"), Vec::new()),
            (self.header("Rank"), Vec::new()),
        ];
        for (student, list) in truth.lists.iter().enumerate() {
            for (position, place) in list.iter().enumerate().rev() {
                columns[0].1.push(student_id(student));
                columns[1].1.push(place.to_string());
                columns[2].1.push((position + 1).to_string());
            }
        }
        columns
    }
}

/// The fewest answers, after those that are `given`, that lead to the right reading.
fn answers_needed(files: Files, truth: &Truth, given: &[&Answer]) -> Option<usize> {
    match try_answered(files, given) {
        Ok(input) => truth.is_read_in(&input).then_some(0),
        Err(Error::Unclear(_, question)) if given.len() < MOST_ANSWERS => {
            let after = |answer| answers_needed(files, truth, &[given, &[answer]].concat());
            question.answers.iter().find_map(after).map(|more| more + 1)
        }
        Err(_) => None,
    }
}

#[test]
fn a_disguised_input_is_read_right_or_asked_about() {
    let mut inputs_by_answers = [0; MOST_ANSWERS + 1];
    let mut failures = Vec::new();
    for seed in (0..100).chain([131, 191, 300, 330]) {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let truth = Truth::random(&mut random);
        let mut disguise = Disguise::new(random);
        let texts = [disguise.places(&truth), disguise.students(&truth)];
        let files = [("a.csv", texts[0].as_str()), ("b.csv", texts[1].as_str())];
        match answers_needed(&files, &truth, &[]) {
            Some(answers) => inputs_by_answers[answers] += 1,
            None => failures.push(format!("seed {seed}:\n{}\n{}", texts[0], texts[1])),
        }
    }
    assert!(
        failures.is_empty(),
        "{} inputs fail, such as {}",
        failures.len(),
        failures[..failures.len().min(10)].join("\n")
    );
    assert!(inputs_by_answers[..3].iter().all(|&inputs| inputs >= 8), "{inputs_by_answers:?}");
}
