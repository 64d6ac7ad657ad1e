//! Small random inputs, judged by trying every matching. The rules are written out again here, from
//! the manual, and share no code with the program.

mod exchange;
mod groups;
mod projects;
mod properties;

use std::collections::BTreeMap;

use rand::{RngExt, SeedableRng, seq::SliceRandom};
use rand_chacha::ChaCha8Rng;

use crate::desk::Desk;

struct Dice(ChaCha8Rng);

impl Dice {
    fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    fn below(&mut self, limit: usize) -> usize {
        self.0.random_range(0..limit as u32) as usize
    }

    fn one_in(&mut self, chances: usize) -> bool {
        self.below(chances) == 0
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    /// Up to `most` different items, in any order.
    fn some<T: Clone>(&mut self, items: &[T], least: usize, most: usize) -> Vec<T> {
        let mut items = items.to_vec();
        items.shuffle(&mut self.0);
        items.truncate(least + self.below(most - least + 1));
        items
    }
}

/// Each file's name and lines, the header first.
type Files = Vec<(&'static str, Vec<String>)>;

fn desk(files: &Files) -> Desk {
    Desk::with(&Vec::from_iter(files.iter().map(|(name, lines)| (*name, lines.join("\n")))))
}

fn shuffled(files: &Files, dice: &mut Dice) -> Files {
    let mut files = files.clone();
    files.iter_mut().for_each(|(_, lines)| lines[1..].shuffle(&mut dice.0));
    files
}

fn cell(count: Option<usize>) -> String {
    count.map(|count| count.to_string()).unwrap_or_default()
}

fn padded(cells: &[&str], width: usize) -> String {
    Vec::from_iter((0..width).map(|index| cells.get(index).copied().unwrap_or_default())).join(",")
}

#[derive(Clone)]
struct Quota {
    min: usize,
    max: usize,
    /// The places that one more seat in this semester raises it for.
    places: Vec<&'static str>,
    semester: Option<u64>,
    evened: bool,
}

/// One thing that can happen to a student. A blank place is unmatched.
#[derive(Clone)]
struct Fate {
    place: &'static str,
    rank: Option<usize>,
    /// The job's levels, in hundredths; lower is better.
    levels: Vec<i64>,
    /// Its part of the objective, in hundredths; lower is better.
    cost: i64,
    quotas: Vec<String>,
    /// False if only a pin gives it.
    offered: bool,
}

#[derive(Clone)]
struct Student {
    id: String,
    fates: Vec<Fate>,
    chose_nothing: bool,
    pin: Option<&'static str>,
    forbid: Option<&'static str>,
}

#[derive(Clone)]
struct Case {
    files: Files,
    settings: String,
    students: Vec<Student>,
    quotas: BTreeMap<String, Quota>,
    /// 1 if the objective is a cost, -1 if it is a score.
    sign: f64,
}

type Matching<'a> = Vec<&'a Fate>;

/// The levels of `generous` and `greedy`, for lists of up to three.
fn rank_levels(objective: &str, placed: bool, rank: Option<usize>) -> Vec<i64> {
    let on = |wanted: usize| i64::from(rank == Some(wanted));
    match objective {
        "generous" => vec![i64::from(placed && rank.is_none()), on(3), on(2)],
        "greedy" => vec![-on(1), -on(2), -on(3)],
        _ => Vec::new(),
    }
}

fn totals(matching: &Matching) -> Vec<i64> {
    (0..matching[0].levels.len()).map(|level| matching.iter().map(|fate| fate.levels[level]).sum()).collect()
}

fn cost(matching: &Matching) -> f64 {
    matching.iter().map(|fate| fate.cost).sum::<i64>() as f64 / 100.0
}

fn placed(matching: &Matching) -> i64 {
    matching.iter().filter(|fate| !fate.place.is_empty()).count() as i64
}

fn load(matching: &Matching, quota: &String) -> usize {
    matching.iter().filter(|fate| fate.quotas.contains(quota)).count()
}

impl Student {
    fn at(&self, place: &str) -> &Fate {
        self.fates.iter().find(|fate| fate.place == place).unwrap()
    }

    fn may_take(&self, fate: &Fate) -> bool {
        self.forbid != Some(fate.place) && self.pin.map_or(fate.offered, |pin| pin == fate.place)
    }
}

impl Case {
    fn with_edits(mut self, places: &[&'static str], dice: &mut Dice) -> Self {
        for student in &mut self.students {
            student.pin = dice.one_in(10).then(|| dice.pick(places));
            student.forbid = dice.one_in(6).then(|| dice.pick(places));
        }
        self
    }

    fn flags(&self) -> String {
        let edits = self.students.iter().flat_map(|student| {
            let flag = |name: &str, place: Option<&str>| Some(format!(" --{name} {}={}", student.id, place?));
            [flag("pin", student.pin), flag("forbid", student.forbid)]
        });
        edits.flatten().fold(self.settings.clone(), |flags, flag| flags + &flag)
    }

    fn holds(&self, matching: &Matching) -> bool {
        self.students.iter().zip(matching).all(|(student, fate)| student.may_take(fate))
            && self.quotas.iter().all(|(name, quota)| (quota.min..=quota.max).contains(&load(matching, name)))
    }

    fn every_matching(&self) -> Vec<Matching<'_>> {
        let mut all: Vec<Matching> = vec![Vec::new()];
        for student in &self.students {
            let mut longer = Vec::new();
            for start in &all {
                let fits =
                    |fate: &&Fate| fate.quotas.iter().all(|name| load(start, name) < self.quotas[name].max);
                let fates = student.fates.iter().filter(|fate| student.may_take(fate)).filter(fits);
                longer.extend(fates.map(|fate| [start.as_slice(), &[fate]].concat()));
            }
            all = longer;
        }
        all.retain(|matching| self.holds(matching));
        all
    }

    fn best(&self) -> Option<Matching<'_>> {
        self.every_matching().into_iter().min_by_key(totals)
    }

    /// What breaks ties before the lottery: choosers left out, then squared loads.
    fn tie_breaks(&self, matching: &Matching) -> (usize, usize) {
        let choosers = self.students.iter().zip(matching).filter(|(student, _)| !student.chose_nothing);
        let evened = self.quotas.iter().filter(|(_, quota)| quota.evened);
        (
            choosers.filter(|(_, fate)| fate.place.is_empty()).count(),
            evened.map(|(name, _)| load(matching, name).pow(2)).sum(),
        )
    }

    fn wastes_a_seat(&self, matching: &Matching) -> bool {
        self.students.iter().enumerate().any(|(index, student)| {
            let mut cheaper = student
                .fates
                .iter()
                .filter(|fate| !fate.place.is_empty() && fate.levels < matching[index].levels);
            cheaper.any(|fate| self.holds(&[&matching[..index], &[fate], &matching[index + 1..]].concat()))
        })
    }

    fn matching(&self, places: &BTreeMap<&str, &str>) -> Matching<'_> {
        self.students.iter().map(|student| student.at(places[student.id.as_str()])).collect()
    }
}
