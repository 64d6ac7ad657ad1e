//! A made-up department: its supervisors, and the students who rank them and their categories.

use super::file::{MadeUpFile, csv_file};
use super::random::{RandomStream, WeightedItems, draw_popularity, happens};
use crate::base::error::Result;
use crate::base::grid::Grid;

/// The seats of each supervisor, 53 in all, from a published case study. A larger department repeats them.
const SEATS: [usize; 29] =
    [2, 3, 2, 2, 1, 3, 2, 0, 2, 2, 2, 2, 2, 2, 1, 1, 3, 1, 1, 2, 1, 2, 1, 2, 2, 2, 2, 2, 3];
/// A supervisor with this many seats must take at least one student.
const SEATS_WITH_A_MINIMUM: usize = 3;
const PERCENT_WITH_TWO_CATEGORIES: usize = 15;
/// Every student ranks this many supervisors, and this many categories.
const LIST_LENGTH: usize = 4;

struct MadeUpCategory {
    name: &'static str,
    /// Its weight when the categories of a supervisor are drawn.
    supply: usize,
    /// Its weight when the categories of a student are drawn.
    demand: usize,
}

/// Far more students want catalysis than it has seats. A larger department repeats these, with numbers.
const CATEGORIES: [MadeUpCategory; 5] = [
    MadeUpCategory { name: "Modelling", supply: 7, demand: 2 },
    MadeUpCategory { name: "Process design", supply: 7, demand: 3 },
    MadeUpCategory { name: "Biotechnology", supply: 5, demand: 4 },
    MadeUpCategory { name: "Catalysis", supply: 1, demand: 6 },
    MadeUpCategory { name: "Sensors", supply: 4, demand: 7 },
];

/// Each seminar of the demo runs with 3 or 4 students, and is the first choice of these students alone.
const SEMINARS: [&[usize]; 2] = [&[11, 26], &[40]];

/// Supervisors and categories are numbered from 0.
pub struct MadeUpDepartment {
    /// The seats of each supervisor.
    seats: Vec<usize>,
    category_count: usize,
    students: usize,
    /// The students who want each seminar, numbered from 1.
    seminars: &'static [&'static [usize]],
}

impl MadeUpDepartment {
    pub fn with_seats_for(students: usize) -> Self {
        let mut seats = Vec::new();
        let mut total = 0;
        while total < students || seats.len() <= LIST_LENGTH {
            let next = SEATS[seats.len() % SEATS.len()];
            seats.push(next);
            total += next;
        }
        Self { seats, category_count: (students.isqrt() / 4).max(CATEGORIES.len()), students, seminars: &[] }
    }

    /// Adds places that too few want, so that there is something to close.
    pub fn with_seminars(self) -> Self {
        Self { seminars: &SEMINARS, ..self }
    }

    pub fn files(&self, random: &mut RandomStream) -> Result<Vec<MadeUpFile>> {
        Ok(vec![self.supervisors_file(random)?, self.students_file(random)?])
    }

    fn categories_by(&self, weight: impl Fn(&MadeUpCategory) -> usize) -> WeightedItems<usize> {
        WeightedItems::new((0..self.category_count).zip(CATEGORIES.iter().cycle().map(weight)))
    }

    fn supervisors_file(&self, random: &mut RandomStream) -> Result<MadeUpFile> {
        let by_supply = self.categories_by(|category| category.supply);
        let mut rows = Grid::default();
        for (supervisor, &seats) in self.seats.iter().enumerate() {
            let category_count = if happens(PERCENT_WITH_TWO_CATEGORIES, random) { 2 } else { 1 };
            // The first few supervisors take one category each, so that every category is offered.
            let categories = if supervisor < self.category_count {
                vec![supervisor]
            } else {
                by_supply.draw_list(category_count, random)
            };
            let category_names: Vec<String> = categories.into_iter().map(category_name).collect();

            rows.push_cell(&supervisor_name(supervisor));
            rows.push_display(if seats == SEATS_WITH_A_MINIMUM { 1 } else { 0 });
            rows.push_display(seats);
            rows.push_cell(&category_names.join("; "));
            rows.end_row();
        }
        for seminar in 0..self.seminars.len() {
            rows.push_row([&supervisor_name(self.seats.len() + seminar), "3", "4", CATEGORIES[0].name]);
        }
        csv_file("supervisors.csv", ["Supervisor", "Min", "Max", "Categories"], rows)
    }

    fn students_file(&self, random: &mut RandomStream) -> Result<MadeUpFile> {
        let by_popularity = self.supervisors_by_popularity(random);
        let by_demand = self.categories_by(|category| category.demand);
        let mut rows = Grid::default();
        for student in 1..=self.students {
            rows.push_display(format_args!("S{student}"));
            let mut supervisors = by_popularity.draw_list(LIST_LENGTH, random);
            if let Some(seminar) = self.seminars.iter().position(|wanting| wanting.contains(&student)) {
                supervisors[0] = self.seats.len() + seminar;
            }
            for supervisor in supervisors {
                rows.push_cell(&supervisor_name(supervisor));
            }
            for category in by_demand.draw_list(LIST_LENGTH, random) {
                rows.push_cell(&category_name(category));
            }
            rows.push_cell(&draw_merit(random));
            rows.end_row();
        }

        let mut header = vec!["Student".to_owned()];
        header.extend((1..=LIST_LENGTH).map(|rank| format!("Supervisor {rank}")));
        header.extend((1..=LIST_LENGTH).map(|rank| format!("Category {rank}")));
        header.push("Merit".into());
        csv_file("students.csv", header, rows)
    }

    /// Nobody chooses a supervisor who has no seat.
    fn supervisors_by_popularity(&self, random: &mut RandomStream) -> WeightedItems<usize> {
        let mut weights = Vec::new();
        for &seats in &self.seats {
            let popularity = draw_popularity(random);
            weights.push(if seats == 0 { 0 } else { popularity });
        }
        WeightedItems::new(weights.into_iter().enumerate())
    }
}

fn supervisor_name(supervisor: usize) -> String {
    format!("J{}", supervisor + 1)
}

fn category_name(category: usize) -> String {
    let name = CATEGORIES[category % CATEGORIES.len()].name;
    match category / CATEGORIES.len() {
        0 => name.into(),
        repeats => format!("{name} {}", repeats + 1),
    }
}

/// A mark from 50.0 to 89.8, most often near the middle.
fn draw_merit(random: &mut RandomStream) -> String {
    let tenths = 500 + random.below(200) + random.below(200);
    format!("{}.{}", tenths / 10, tenths % 10)
}
