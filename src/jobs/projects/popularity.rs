//! Charts of how popular each category and each place is, against its seats.

use super::rules::{CapOwner, ProjectScoring, UNITS_PER_POINT};
use crate::base::index::{IndexVec, PlaceIndex};
use crate::base::text::{capitalised, decimal, number, plural};
use crate::input::CategoryIndex;
use crate::jobs::placement::Caps;
use crate::report::{Bar, Doc, Tone};
use crate::solver::assignment::NO_CAP;

/// The students who have one place or category among their top ones.
#[derive(Clone, Copy, Default)]
struct VoteTally<'a> {
    name: &'a str,
    seats: u64,
    votes: usize,
    /// The points that those students give it, in units.
    points: i64,
}

impl VoteTally<'_> {
    fn add_vote(&mut self, points: i64) {
        self.votes += 1;
        self.points = self.points.saturating_add(points);
    }
}

pub fn add_popularity_charts(doc: &mut Doc, scoring: &ProjectScoring, caps: &Caps) {
    let tables = &scoring.tables;
    let mut categories: IndexVec<CategoryIndex, VoteTally> =
        tables.categories.iter().map(|name| VoteTally { name, ..VoteTally::default() }).collect();
    let mut places: IndexVec<PlaceIndex, VoteTally> = IndexVec::new();
    for (place, name) in tables.places.names.iter_enumerated() {
        let seats = u64::from(caps.all[CapOwner::Place(place).cap(tables)].max);
        places.push(VoteTally { name, seats, ..VoteTally::default() });
        for &category in &tables.details[place].categories {
            categories[category].seats += seats;
        }
    }

    for student in scoring.input.students() {
        for choice in scoring.input.known_choices(student) {
            if scoring.points.satisfies(choice.rank) {
                places[choice.place].add_vote(scoring.points.of_rank(choice.rank));
            }
        }
        for (category, points) in scoring.category_points(student) {
            categories[category].add_vote(points);
        }
    }

    add_both_charts(doc, "category", &categories.raw);
    add_both_charts(doc, &tables.places.noun, &places.raw);
}

fn add_both_charts(doc: &mut Doc, noun: &str, tallies: &[VoteTally]) {
    if tallies.is_empty() {
        return;
    }
    let subject = capitalised(&plural(noun));
    doc.heading(format!("{subject} by popularity: votes / seats"));
    doc.bars(sorted_bars(tallies, |tally| tally.votes as f64));
    doc.heading(format!("{subject} by popularity: points / seats"));
    doc.bars(sorted_bars(tallies, |tally| tally.points as f64 / UNITS_PER_POINT));
}

/// The bars are as long as the figure for a seat, which is what the note ends in. The longest comes first. Equal ones stay in file order.
fn sorted_bars(tallies: &[VoteTally], value_of: fn(&VoteTally) -> f64) -> Vec<Bar> {
    let mut bars: Vec<Bar> = tallies.iter().map(|tally| bar(tally, value_of(tally))).collect();
    bars.sort_by(|one, other| other.value.total_cmp(&one.value));
    bars
}

fn bar(tally: &VoteTally, value: f64) -> Bar {
    let seats = if tally.seats >= u64::from(NO_CAP) { "any".into() } else { tally.seats.to_string() };
    let length = if tally.seats == 0 { 0.0 } else { value / tally.seats as f64 };
    let per_seat = if tally.seats == 0 { "-".into() } else { decimal(length, 1) };
    let note = format!("{} / {seats:>2} = {per_seat:>4} a seat", number(value));
    Bar { label: tally.name.into(), value: length, note, tone: Tone::Accent }
}
