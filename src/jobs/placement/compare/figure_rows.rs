//! The figures of several results, side by side: a row of a table, or an object of JSON, for each.

use serde_json::{Value, json};

use crate::base::text::{capitalised, number, ordinal};
use crate::jobs::placement::matching::Figures;
use crate::jobs::placement::result::Placement;
use crate::report::Figure;

const MOST_RANK_COLUMNS: usize = 12;

/// What the present result is called beside others.
pub fn own_name(present: &Placement) -> &'static str {
    if present.is_made_in_turn() { "present" } else { "optimum" }
}

pub fn figures_header(present: &Placement) -> Vec<String> {
    let mut header = vec![String::new(), capitalised(present.objective_name()), "Placed".into()];
    if present.figures().satisfied.is_some() {
        header.push("Satisfied".into());
    }
    for rank in (1..=present.places().choices.full_list).take(MOST_RANK_COLUMNS) {
        header.push(match present.input().rating(rank) {
            Some(rating) => format!("Rated {}", number(rating)),
            None => ordinal(rank),
        });
    }
    header
}

pub fn figures_row(name: &str, figures: &Figures) -> Vec<String> {
    let mut row = vec![name.to_owned(), number(figures.objective), figures.placed.to_string()];
    if let Some(satisfied) = figures.satisfied {
        row.push(satisfied.to_string());
    }
    row.extend(figures.ranks.iter().map(usize::to_string));
    row
}

pub fn figures_json(name: &str, figures: &Figures) -> Value {
    let mut json = json!({
        "name": name,
        "objective": Figure(figures.objective),
        "placed": figures.placed,
        "ranks": figures.ranks,
    });
    if let Some(satisfied) = figures.satisfied {
        json["satisfied"] = satisfied.into();
    }
    json
}
