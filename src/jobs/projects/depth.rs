//! Solving at other values of nt and nc: widening by itself, and the grids of the comparison.

use std::sync::Arc;

use serde_json::json;

use super::points::Depth;
use super::rules::ProjectRules;
use crate::base::control::Control;
use crate::base::error::{Finding, Result};
use crate::input::Projects;
use crate::jobs::Report;
use crate::jobs::placement::{self, Placement, Variant};
use crate::jobs::request::Request;
use crate::report::{DocAndJson, Link, Proposal};
use crate::settings::Method;

/// The grid shows at most this many values of each, besides the largest.
const GRID_SIDE: usize = 8;

/// The largest nt and nc that make a difference, and that the user's own points allow.
fn deepest(rules: &ProjectRules, request: &Request) -> Depth {
    let (settings, is_rated) = (&request.settings.projects, rules.tables.places.choices.ratings.is_some());
    let within = |longest: usize, points: &Option<Vec<f64>>| {
        points.as_ref().map_or(longest, |points| longest.min(points.len()))
    };
    Depth {
        choices: if is_rated { 0 } else { within(rules.longest.choices, &settings.choice_points) },
        categories: within(rules.longest.categories, &settings.category_points),
    }
}

pub fn widen(
    tables: &Arc<Projects>,
    rules: ProjectRules,
    request: &Request,
    control: &Control,
) -> Result<Placement> {
    let (start, deepest) = (rules.depth, deepest(&rules, request));
    let last = Depth {
        choices: deepest.choices.max(start.choices),
        categories: deepest.categories.max(start.categories),
    };
    let mut pairs: Vec<Depth> = (start.choices..=last.choices)
        .flat_map(|choices| {
            (start.categories..=last.categories).map(move |categories| Depth { choices, categories })
        })
        .collect();
    pairs.sort_by_key(|pair| (pair.choices + pair.categories, pair.categories));
    let solve = |depth: Depth| {
        Placement::solve(ProjectRules::new(tables, request, Some(depth))?, request, &control.quiet())
    };
    let wanted =
        request.settings.projects.min_satisfied.unwrap_or(placement::Rules::base(&rules).students().count());
    // Where satisfaction comes first it only grows with depth, so the last pair shows what can be had.
    let only_grows = request.settings.projects.satisfy_first
        && request.settings.solve.method == Method::Optimal
        && !request.settings.solve.freeze;
    let (mut best, mut enough): (Option<(Depth, Placement)>, usize) = (None, wanted);
    for (done, &depth) in pairs.iter().enumerate() {
        control.step("widening", done, pairs.len());
        let result = match solve(depth) {
            // Minimum loads may need the places that only a wider pair opens.
            Err(crate::base::error::Error::Infeasible(_))
                if depth != last && !request.settings.projects.off_list =>
            {
                continue;
            }
            result => result?,
        };
        let satisfied = result.figures.satisfied;
        if best.is_none() && satisfied < wanted && only_grows {
            enough = wanted.min(solve(last)?.figures.satisfied);
        }
        if best.as_ref().is_none_or(|(_, best)| satisfied > best.figures.satisfied) {
            best = Some((depth, result));
        }
        if satisfied >= enough {
            break;
        }
    }
    let Some((depth, mut result)) = best else { return Placement::solve(rules, request, control) };
    if result.figures.satisfied < wanted {
        result.add_finding(Finding::new(format!(
            "No widening satisfies {wanted} students. The most is {}, first reached with nt = {} and nc = {}.",
            result.figures.satisfied, depth.choices, depth.categories
        )));
    }
    Ok(result)
}

/// 1, 2, … and the largest; just `fixed` where there is nothing to vary.
fn grid_side(deepest: usize, fixed: usize) -> Vec<usize> {
    if deepest == 0 { vec![fixed] } else { (1..deepest).take(GRID_SIDE).chain([deepest]).collect() }
}

pub fn compare(tables: &Arc<Projects>, present: &Placement, control: &Control) -> Result<DocAndJson> {
    let request = present.request();
    let orders = [("satisfied first", "true"), ("score alone", "false")];
    let variants = placement::baselines(request)
        .chain(orders.map(|(name, value)| Variant::new(name, "projects.satisfy_first", value)));
    let solve = |request: &Request, control: &Control| super::solve(tables, request, control);
    let mut answer =
        placement::compare(present, variants.chain(placement::objectives()).collect(), solve, control)?;

    let rules = ProjectRules::new(tables, request, None)?;
    let deepest = deepest(&rules, request);
    let (rows, columns) = (
        grid_side(deepest.choices, rules.depth.choices),
        grid_side(deepest.categories, rules.depth.categories),
    );
    let has_categories = deepest.categories > 0;
    let heading =
        |categories: &usize| if has_categories { format!("nc = {categories}") } else { "Satisfied".into() };
    let (mut grids, mut done) = (Vec::new(), 0);
    for (name, satisfy_first) in orders {
        let (mut cells, mut counts) = (Vec::new(), Vec::new());
        for &choices in &rows {
            let (mut row, mut row_counts) = (vec![(format!("nt = {choices}"), Link::None)], Vec::new());
            for &categories in &columns {
                control.step("filling the grids", done, 2 * rows.len() * columns.len());
                done += 1;
                let settings = [
                    ("projects.top_choices", choices.to_string()),
                    ("projects.top_categories", categories.to_string()),
                    ("projects.satisfy_first", satisfy_first.into()),
                    ("projects.widen", "false".into()),
                    ("solve.method", "optimal".into()),
                ];
                let figures = match solve(&request.with_settings(&settings)?, &control.quiet()) {
                    Err(crate::base::error::Error::Infeasible(_)) => None,
                    result => Some(result?.figures),
                };
                let text = figures.as_ref().map_or("-".into(), |f| {
                    format!("{}{}", f.satisfied, if f.satisfied < f.students { "*" } else { " " })
                });
                row.push((
                    text,
                    Proposal::adopting(&format!("nt = {choices}, nc = {categories}, {name}"), &settings),
                ));
                row_counts.push(figures.map(|figures| figures.satisfied));
            }
            cells.push(row);
            counts.push(row_counts);
        }
        answer.doc.heading(format!("Satisfied students: {name}"));
        answer.doc.linked_cells([String::new()].into_iter().chain(columns.iter().map(heading)), cells);
        grids
            .push(json!({"name": name, "top_choices": rows, "top_categories": columns, "satisfied": counts}));
    }
    let top = if has_categories { "nt choices and nc categories" } else { "nt choices" };
    answer.doc.aside(format!("The first {top} count as top. * Not everyone is satisfied."));
    answer.json["grids"] = grids.into();
    Ok(answer)
}
