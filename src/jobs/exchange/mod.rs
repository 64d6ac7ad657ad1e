//! Students to partner universities, under caps per semester, level, faculty and programme.

mod caps;
mod costs;
mod rules;

use std::sync::Arc;

use super::Report;
use super::placement::{self, Placement, Variant};
use super::request::Request;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::input::Exchange;
use crate::report::{Doc, DocAndJson};

pub fn solve(tables: &Arc<Exchange>, request: &Request, control: &Control) -> Result<Placement> {
    Placement::solve(rules::ExchangeRules::new(tables, request)?, request, control)
}

pub fn compare(tables: &Arc<Exchange>, present: &Placement, control: &Control) -> Result<DocAndJson> {
    let factors = ["1", "5", "10"]
        .map(|factor| Variant::new(&format!("G = {factor}"), "exchange.priority_factor", factor));
    let short_lists = ["next-rank", "place"]
        .map(|rule| Variant::new(&format!("short lists {rule}"), "exchange.short_lists", rule));
    let variants = factors
        .into_iter()
        .chain(short_lists)
        .chain(placement::objectives())
        .chain(placement::baselines(present.request()));
    let solve = |request: &Request, control: &Control| solve(tables, request, control);
    let mut answer = placement::compare(present, variants.collect(), solve, control)?;
    answer.doc.aside("G is how many times more the other agreements cost than the priority ones.");
    answer.doc.aside("generous: fewest bad ranks. greedy: most first choices. Both first place the most.");
    Ok(answer)
}

/// What the short-list rule costs in places: this takes a second solve.
pub fn short_list_price(tables: &Arc<Exchange>, present: &Placement, control: &Control) -> Result<Doc> {
    let (rules, mut doc) = (present.rules(), Doc::default());
    let short = present
        .students()
        .filter(|&student| (rules.list(student).len() as u32) < tables.places.choices.full_list)
        .count();
    if short == 0 || present.is_baseline() {
        return Ok(doc);
    }
    let names = if present.request().settings.exchange.place_short_lists {
        ["place", "next-rank"]
    } else {
        ["next-rank", "place"]
    };
    let other = solve(
        tables,
        &present.request().with_settings(&[("exchange.short_lists", names[1].into())])?,
        &control.quiet(),
    )?;
    let unmatched = |result: &Placement| result.figures.students - result.figures.placed;
    doc.heading("The price of the short-list rule");
    doc.text(format!(
        "{} a short list. The present rule, \"{}\", leaves {} unmatched; \"{}\" would leave {}{}.",
        if short == 1 { "1 student has".into() } else { format!("{short} students have") },
        names[0],
        unmatched(present),
        names[1],
        unmatched(&other),
        if other.is_optimal() { "" } else { " (unproven)" }
    ));
    doc.aside("Under \"next-rank\" a short list cannot force a place; under \"place\" it can.");
    Ok(doc)
}
