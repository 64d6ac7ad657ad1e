//! How popular each place and category is, against its seats.

use super::points::UNIT;
use super::rules::ProjectRules;
use crate::base::index::TypedIndex;
use crate::base::text::{capitalised, count, decimal, number, plural};
use crate::jobs::placement::{Placement, Rules};
use crate::report::{Bar, Doc, Tone};

#[derive(Clone, Copy, Default)]
struct Tally {
    votes: usize,
    points: i64,
    seats: u64,
}

pub fn popularity(rules: &ProjectRules, result: &Placement) -> Doc {
    let (tables, mut doc) = (&rules.tables, Doc::default());
    let mut places: Vec<Tally> = rules
        .base()
        .caps
        .all
        .iter()
        .take(tables.details.len())
        .map(|cap| Tally { seats: cap.max.into(), ..Tally::default() })
        .collect();
    let seats_in = |category: u32| rules.hub(category).iter().map(|&place| places[place.get()].seats).sum();
    let mut categories: Vec<Tally> = (0..tables.categories.len() as u32)
        .map(|category| Tally { seats: seats_in(category), ..Tally::default() })
        .collect();
    let vote = |tally: &mut Tally, points: i64| {
        (tally.votes, tally.points) = (tally.votes + 1, tally.points.saturating_add(points))
    };
    for student in result.students() {
        for choice in rules.list(student).iter().filter(|choice| rules.is_place(choice)) {
            if let (points, true) = rules.points.of_rank(Some(choice.rank)) {
                vote(&mut places[choice.place.get()], points);
            }
        }
        (rules.top_categories(student).iter().zip(&rules.points.categories))
            .for_each(|(&category, &points)| vote(&mut categories[category.get()], points));
    }
    let top = match tables.places.choices.ratings {
        Some(_) => "a place that they rated above 0".into(),
        None => format!("one of their top {}", count(rules.depth.choices, "choice")),
    };
    let top_categories = if categories.is_empty() {
        String::new()
    } else {
        format!(" or top {}", count(rules.depth.categories, "category"))
    };
    doc.aside(format!(
        "{} of {} are satisfied, with {top}{top_categories}.",
        result.figures.satisfied, result.figures.students
    ));
    if rules.base().settings.projects.widen {
        doc.aside(format!(
            "Widening stopped at nt = {} and nc = {}.",
            rules.depth.choices, rules.depth.categories
        ));
    }
    draw(&mut doc, "category", categories, |category| &tables.categories.raw[category]);
    draw(&mut doc, &tables.places.noun, places, |place| &tables.places.names.raw[place]);
    doc
}

fn draw<'a>(doc: &mut Doc, noun: &str, tallies: Vec<Tally>, name: impl Fn(usize) -> &'a str) {
    let mut tallies: Vec<(usize, Tally)> = tallies.into_iter().enumerate().collect();
    for by_points in [false, true].into_iter().filter(|_| !tallies.is_empty()).collect::<Vec<_>>() {
        let value = |tally: &Tally| if by_points { tally.points as f64 / UNIT } else { tally.votes as f64 };
        tallies.sort_by(|a, b| value(&b.1).total_cmp(&value(&a.1)).then(a.0.cmp(&b.0)));
        let what = if by_points { "points" } else { "votes" };
        doc.heading(format!("{} by popularity: {what} / seats", capitalised(&plural(noun))));
        doc.bars(tallies.iter().map(|(index, tally)| {
            let seats =
                if tally.seats >= u64::from(u32::MAX) { "any".into() } else { tally.seats.to_string() };
            let each =
                if tally.seats == 0 { "-".into() } else { decimal(value(tally) / tally.seats as f64, 1) };
            let note = format!("{} / {seats:>2} = {each:>4} a seat", number(value(tally)));
            Bar { label: name(*index).into(), value: value(tally), note, tone: Tone::Accent }
        }));
    }
}
