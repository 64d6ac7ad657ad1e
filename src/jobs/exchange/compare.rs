//! An exchange under other settings: the comparison, and the price of the rule for short lists.

use std::sync::Arc;

use super::solve::solve;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::input::Exchange;
use crate::jobs::Report;
use crate::jobs::placement::{Placement, SettingsVariant, in_turn_variants, objective_variants};
use crate::report::{Doc, DocAndJson};

pub fn compare(tables: &Arc<Exchange>, present: &Placement, control: &Control) -> Result<DocAndJson> {
    let mut variants = Vec::new();
    for factor in ["1", "5", "10"] {
        let variant = SettingsVariant::optimum(&format!("G = {factor}"), "exchange.priority_factor", factor);
        variants.push(variant.labelled(format!("priority counts {factor}×")));
    }
    for rule in ["next-rank", "place"] {
        variants.push(SettingsVariant::optimum(&format!("short lists {rule}"), "exchange.short_lists", rule));
    }
    variants.extend(objective_variants());
    variants.extend(in_turn_variants(present.request()));

    let mut comparison = present.compare_with_variants(
        &variants,
        |request, control| solve(tables, request, control),
        control,
    )?;
    let doc = &mut comparison.doc;
    doc.aside("Priority: how many times more the other agreements cost than the priority ones.");
    doc.aside("For the fewest bad ranks or the most first choices, as many as can be are placed first.");
    Ok(comparison)
}

/// How many students the other rule for short lists would leave unmatched. This takes a second solve.
pub fn short_list_price(tables: &Arc<Exchange>, present: &Placement, control: &Control) -> Result<Doc> {
    let mut doc = Doc::default();
    let full_list = tables.places.choices.full_list as usize;
    let short_lists =
        present.students().filter(|&student| present.choices(student).len() < full_list).count();
    if short_lists == 0 || present.is_made_in_turn() {
        return Ok(doc);
    }

    let request = present.request();
    let (other_rule, now, otherwise) = if request.settings.exchange.place_short_lists {
        ("next-rank", "It counts as a full one, which rewards listing few", "If it did not")
    } else {
        ("place", "Listing few does not help them to a place", "If it counted as a full list")
    };
    let other_request = request.with_settings(&[("exchange.short_lists", other_rule.into())])?;
    let other = solve(tables, &other_request, &control.quiet())?;

    let who = if short_lists == 1 { "1 student has".into() } else { format!("{short_lists} students have") };
    doc.heading("The price of the short-list rule");
    doc.text(format!(
        "{who} a short list. {now}. {otherwise}, {} would be unmatched{}, against {} now.",
        other.figures().unmatched(),
        if other.is_optimal() { "" } else { " (unproven)" },
        present.figures().unmatched()
    ));
    doc.aside("The setting is exchange.short_lists.");
    Ok(doc)
}
