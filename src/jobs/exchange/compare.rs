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
        variants.push(SettingsVariant::optimum(&format!("G = {factor}"), "exchange.priority_factor", factor));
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
    doc.aside("G is how many times more the other agreements cost than the priority ones.");
    doc.aside("generous: fewest bad ranks. greedy: most first choices. Both first place the most.");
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
    let [own_rule, other_rule] = if request.settings.exchange.place_short_lists {
        ["place", "next-rank"]
    } else {
        ["next-rank", "place"]
    };
    let other_request = request.with_settings(&[("exchange.short_lists", other_rule.into())])?;
    let other = solve(tables, &other_request, &control.quiet())?;

    let who = if short_lists == 1 { "1 student has".into() } else { format!("{short_lists} students have") };
    doc.heading("The price of the short-list rule");
    doc.text(format!(
        "{who} a short list. The present rule, \"{own_rule}\", leaves {} unmatched; \"{other_rule}\" would \
         leave {}{}.",
        present.figures().unmatched(),
        other.figures().unmatched(),
        if other.is_optimal() { "" } else { " (unproven)" }
    ));
    doc.aside("Under \"next-rank\" a short list cannot force a place; under \"place\" it can.");
    Ok(doc)
}
