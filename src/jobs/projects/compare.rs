//! A projects job under other settings, with grids of how many students each nt and nc satisfy.

use std::sync::Arc;

use serde_json::{Value, json};

use super::job::ProjectsJob;
use super::rules::TopCounts;
use super::solve::solve;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::text::count;
use crate::input::Projects;
use crate::jobs::Report;
use crate::jobs::placement::{Figures, Placement, SettingsVariant, in_turn_variants, objective_variants};
use crate::jobs::request::Request;
use crate::report::{Doc, DocAndJson, Link, Proposal};

/// A grid shows at most this many values of nt and of nc, besides the largest.
const MOST_GRID_VALUES: usize = 8;

/// A value of `projects.satisfy_first`, and its name in the comparison.
struct SatisfyFirst {
    name: &'static str,
    value: &'static str,
}

const BOTH_WAYS: [SatisfyFirst; 2] = [
    SatisfyFirst { name: "satisfied first", value: "true" },
    SatisfyFirst { name: "score alone", value: "false" },
];

pub fn compare(tables: &Arc<Projects>, present: &Placement, control: &Control) -> Result<DocAndJson> {
    let request = present.request();
    let mut variants = in_turn_variants(request);
    variants
        .extend(BOTH_WAYS.map(|way| SettingsVariant::optimum(way.name, "projects.satisfy_first", way.value)));
    variants.extend(objective_variants());
    let mut comparison = present.compare_with_variants(
        &variants,
        |request, control| solve(tables, request, control),
        control,
    )?;

    let mut grids = SatisfactionGrids::new(tables, request, control)?;
    let mut grids_json = Vec::new();
    for way in &BOTH_WAYS {
        grids_json.push(grids.add_grid(&mut comparison.doc, way)?);
    }
    comparison.json["grids"] = grids_json.into();

    let top = if grids.has_categories { "choices and categories" } else { "choices" };
    comparison.doc.aside(format!("A student is satisfied by one of their top {top}. * Not everyone is."));
    Ok(comparison)
}

/// Grids with a row for each number of top choices and a column for each of top categories. Every cell takes a solve.
struct SatisfactionGrids<'a> {
    tables: &'a Arc<Projects>,
    request: &'a Request,
    control: &'a Control,
    top_choices: Vec<usize>,
    top_categories: Vec<usize>,
    has_categories: bool,
    cells_done: usize,
}

impl<'a> SatisfactionGrids<'a> {
    fn new(tables: &'a Arc<Projects>, request: &'a Request, control: &'a Control) -> Result<Self> {
        let scoring = ProjectsJob::new(tables, request, None)?.scoring;
        let widest = scoring.widest_top();
        Ok(Self {
            tables,
            request,
            control,
            top_choices: grid_values(widest.choices, scoring.top.choices),
            top_categories: grid_values(widest.categories, scoring.top.categories),
            has_categories: widest.categories > 0,
            cells_done: 0,
        })
    }

    /// Adds one grid to `doc`, and returns it as JSON.
    fn add_grid(&mut self, doc: &mut Doc, way: &SatisfyFirst) -> Result<Value> {
        let cell_count = BOTH_WAYS.len() * self.top_choices.len() * self.top_categories.len();
        let mut rows = Vec::new();
        let mut satisfied = Vec::new();
        for &choices in &self.top_choices {
            let mut row = vec![(format!("top {}", count(choices, "choice")), Link::None)];
            let mut satisfied_in_row = Vec::new();
            for &categories in &self.top_categories {
                self.control.step("filling the grids", self.cells_done, cell_count);
                self.cells_done += 1;

                let settings = cell_settings(TopCounts { choices, categories }, way);
                let figures = self.figures_with(&settings)?;
                let name = format!("the top {choices} choices and {categories} categories, {}", way.name);
                row.push((cell_text(figures.as_ref()), Proposal::adopting(&name, &settings)));
                satisfied_in_row.push(figures.and_then(|figures| figures.satisfied));
            }
            rows.push(row);
            satisfied.push(satisfied_in_row);
        }

        doc.heading(format!("Satisfied students: {}", way.name));
        doc.linked_cells(self.header(), rows);
        Ok(json!({
            "name": way.name,
            "top_choices": self.top_choices,
            "top_categories": self.top_categories,
            "satisfied": satisfied,
        }))
    }

    fn header(&self) -> Vec<String> {
        let mut header = vec![String::new()];
        for categories in &self.top_categories {
            header.push(if self.has_categories {
                format!("categories: {categories}")
            } else {
                "Satisfied".into()
            });
        }
        header
    }

    /// `None` if there is no result with these settings.
    fn figures_with(&self, settings: &[(&str, String)]) -> Result<Option<Figures>> {
        match solve(self.tables, &self.request.with_settings(settings)?, &self.control.quiet()) {
            Ok(result) => Ok(Some(result.figures().clone())),
            Err(Error::Infeasible(_)) => Ok(None),
            Err(error) => Err(error),
        }
    }
}

/// 1, 2 and so on, and the widest. It is just the present value where there is nothing to vary.
fn grid_values(widest: usize, present: usize) -> Vec<usize> {
    if widest == 0 {
        return vec![present];
    }
    (1..widest).take(MOST_GRID_VALUES).chain([widest]).collect()
}

fn cell_settings(top: TopCounts, way: &SatisfyFirst) -> [(&'static str, String); 5] {
    [
        ("projects.top_choices", top.choices.to_string()),
        ("projects.top_categories", top.categories.to_string()),
        ("projects.satisfy_first", way.value.into()),
        ("projects.widen", "false".into()),
        ("solve.method", "optimal".into()),
    ]
}

/// The number of satisfied students, with a star if that is not everyone.
fn cell_text(figures: Option<&Figures>) -> String {
    let Some(figures) = figures else { return "-".into() };
    let satisfied = figures.satisfied.unwrap_or_default();
    format!("{satisfied}{}", if satisfied < figures.students { "*" } else { " " })
}
