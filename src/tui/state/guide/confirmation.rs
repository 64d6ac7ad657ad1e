//! The input as it was understood, in few enough words for the user to hold against the files.

use crate::base::index::{StudentIndex, TypedIndex};
use crate::base::text::{count, decimal, ordinal};
use crate::input::{Choice, Exchange, Input, JobTables, Places, Projects, Students};

const MOST_PARTS_SHOWN: usize = 30;
const SEPARATOR: &str = " · ";

/// One student, and what was read about them.
pub struct ExampleStudent {
    pub student: String,
    pub understood: String,
}

/// Such as "Projects: 12 students, 4 supervisors, 15 seats."
pub fn totals(input: &Input) -> String {
    let students = count(input.students.count(), "student");
    match &input.tables {
        JobTables::Exchange(exchange) => {
            let agreements = count(exchange.places.ids.count(), "agreement");
            format!("Exchange: {students}, {agreements}, {}.", exchange_seats(exchange))
        }
        JobTables::Projects(projects) => {
            let places = count(projects.places.ids.count(), &projects.places.noun);
            format!("Projects: {students}, {places}, {}.", count(project_seats(projects), "seat"))
        }
        JobTables::Groups(roster) => {
            let mut totals = vec![students];
            for (amount, noun) in [(roster.leaders.len(), "leader"), (roster.history.len(), "past round")] {
                if amount > 0 {
                    totals.push(count(amount, noun));
                }
            }
            format!("Groups: {}.", totals.join(", "))
        }
    }
}

fn project_seats(projects: &Projects) -> usize {
    projects.details.iter().map(|place| place.max as usize * place.copies as usize).sum()
}

fn exchange_seats(exchange: &Exchange) -> String {
    let [first, second] = [0, 1].map(|semester| {
        let caps = exchange.agreements.iter().filter_map(|agreement| agreement.total[semester]);
        caps.map(|cap| cap as usize).sum::<usize>()
    });
    let seats = format!("{} in semester 1 and {second} in semester 2", count(first, "seat"));
    match exchange.agreements.iter().filter(|agreement| agreement.total.contains(&None)).count() {
        0 => seats,
        uncapped => format!("{seats}, besides {} without a total", count(uncapped, "agreement")),
    }
}

/// What would be a sign of a column that was misread.
pub fn doubts(input: &Input) -> Vec<String> {
    let mut doubts = Vec::new();
    let Some(places) = input.places() else { return doubts };
    let has_no_choice = |&student: &StudentIndex| {
        !places.choices.lists[student].iter().any(|choice| places.is_known(choice.place))
    };
    let without_choice = input.students.indices().filter(has_no_choice).count();
    if without_choice > 0 {
        doubts.push(format!("No valid choice was found for {}.", count(without_choice, "student")));
    }
    if let JobTables::Projects(projects) = &input.tables
        && project_seats(projects) < input.students.count()
    {
        doubts.push("There are fewer seats than students.".into());
    }
    doubts
}

/// The first student, one from the middle and the last, since a misreading often shows at one end only.
pub fn examples(input: &Input) -> Vec<ExampleStudent> {
    let Some(last) = input.students.count().checked_sub(1) else { return Vec::new() };
    let mut positions = vec![0, last / 2, last];
    positions.dedup();
    positions.into_iter().map(|position| example(input, StudentIndex::new(position))).collect()
}

fn example(input: &Input, student: StudentIndex) -> ExampleStudent {
    let (mut parts, when_empty) = match input.places() {
        Some(places) => (choices(places, student), "no choices"),
        None => (cells(&input.students, student), "no other columns"),
    };
    if let JobTables::Projects(projects) = &input.tables {
        let categories = projects.category_choices[student].iter().zip(1_u32..);
        parts.extend(categories.map(|(&category, rank)| {
            format!("{} category {}", ordinal(rank), projects.categories[category])
        }));
    }
    if parts.len() > MOST_PARTS_SHOWN {
        let left_out = parts.split_off(MOST_PARTS_SHOWN).len();
        parts.push(format!("and {left_out} more"));
    }

    let id = input.students.ids.get(student);
    let is_known_by_name = input.students.name(student) == id;
    ExampleStudent {
        student: if is_known_by_name { id.into() } else { input.students.id_and_name(student) },
        understood: if parts.is_empty() { when_empty.into() } else { parts.join(SEPARATOR) },
    }
}

fn choices(places: &Places, student: StudentIndex) -> Vec<String> {
    places.choices.lists[student].iter().map(|choice| describe_choice(places, choice)).collect()
}

fn describe_choice(places: &Places, choice: &Choice) -> String {
    let rank = ordinal(choice.rank);
    if !places.is_known(choice.place) {
        let written = &places.choices.unknown[choice.place.get() - places.ids.count()];
        return format!("{rank} {written} (no such {})", places.noun);
    }
    let name = &places.names[choice.place];
    match places.choices.ratings.as_ref().and_then(|ratings| ratings.get(choice.rank as usize - 1)) {
        Some(&rating) => format!("{name} (rated {})", decimal(rating, 2)),
        None => format!("{rank} {name}"),
    }
}

fn cells(students: &Students, student: StudentIndex) -> Vec<String> {
    let mut parts = Vec::new();
    for (column, header) in students.columns.iter().enumerate() {
        let cell = students.cell(student, column);
        if !cell.is_empty() && !students.name_columns.contains(&column) {
            parts.push(format!("{header}: {cell}"));
        }
    }
    parts
}
