//! A department's supervisors and the students who rank them and their subjects.

use super::popularity::{Popularity, appeal, happens};
use super::{MadeUpFile, file};
use crate::base::error::Result;
use crate::base::grid::Grid;
use crate::solver::partition::Dice;

/// The 53 seats of the published case study. A larger department repeats them.
const CAPS: [usize; 29] =
    [2, 3, 2, 2, 1, 3, 2, 0, 2, 2, 2, 2, 2, 2, 1, 1, 3, 1, 1, 2, 1, 2, 1, 2, 2, 2, 2, 2, 3];
/// Name, supply and demand. Far more students want catalysis than it has seats.
const SUBJECTS: [(&str, usize, usize); 5] = [
    ("Modelling", 7, 2),
    ("Process design", 7, 3),
    ("Biotechnology", 5, 4),
    ("Catalysis", 1, 6),
    ("Sensors", 4, 7),
];
const LIST_LENGTH: usize = 4;

pub fn files(students: usize, dice: &mut Dice) -> Result<Vec<MadeUpFile>> {
    let (mut caps, mut seats) = (Vec::new(), 0);
    while seats < students || caps.len() <= LIST_LENGTH {
        caps.push(CAPS[caps.len() % CAPS.len()]);
        seats += caps[caps.len() - 1];
    }
    let categories = (students.isqrt() / 4).max(SUBJECTS.len());
    Ok(vec![supervisors(&caps, categories, dice)?, rankings(students, &caps, categories, dice)?])
}

fn supervisor(index: usize) -> String {
    format!("J{}", index + 1)
}

fn category(index: usize) -> String {
    match (SUBJECTS[index % SUBJECTS.len()].0, index / SUBJECTS.len()) {
        (subject, 0) => subject.into(),
        (subject, repeat) => format!("{subject} {}", repeat + 1),
    }
}

fn supervisors(caps: &[usize], categories: usize, dice: &mut Dice) -> Result<MadeUpFile> {
    let supply = Popularity::new((0..categories).map(|index| (index, SUBJECTS[index % SUBJECTS.len()].1)));
    let mut rows = Grid::default();
    for (index, &cap) in caps.iter().enumerate() {
        // The first few take one category each, so that every category is on offer.
        let count = 1 + usize::from(happens(15, dice));
        let offered = if index < categories { vec![index] } else { supply.ranking(count, dice) };
        rows.push_cell(&supervisor(index));
        rows.push_display(u8::from(cap == 3));
        rows.push_display(cap);
        rows.push_row([offered.into_iter().map(category).collect::<Vec<_>>().join("; ")]);
    }
    file("supervisors.csv", ["Supervisor", "Min", "Max", "Categories"], rows)
}

fn rankings(students: usize, caps: &[usize], categories: usize, dice: &mut Dice) -> Result<MadeUpFile> {
    let fame = Popularity::new(caps.iter().map(|&cap| cap.min(1) * appeal(dice)).enumerate());
    let demand = Popularity::new((0..categories).map(|index| (index, SUBJECTS[index % SUBJECTS.len()].2)));
    let mut rows = Grid::default();
    for student in 1..=students {
        rows.push_display(format_args!("S{student}"));
        fame.ranking(LIST_LENGTH, dice).into_iter().for_each(|index| rows.push_cell(&supervisor(index)));
        demand.ranking(LIST_LENGTH, dice).into_iter().for_each(|index| rows.push_cell(&category(index)));
        let tenths = 500 + dice.below(200) + dice.below(200);
        rows.push_row([format!("{}.{}", tenths / 10, tenths % 10)]);
    }
    let numbered = |word| (1..=LIST_LENGTH).map(move |rank| format!("{word} {rank}"));
    let ranks = numbered("Supervisor").chain(numbered("Category"));
    file("students.csv", ["Student".into()].into_iter().chain(ranks).chain(["Merit".into()]), rows)
}
