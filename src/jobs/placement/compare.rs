//! The same input under other settings, side by side.

use serde_json::{Value, json};

use super::Placement;
use super::result::Figures;
use super::rules::Rules;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::text::{capitalised, number, ordinal};
use crate::jobs::Report;
use crate::jobs::request::Request;
use crate::report::{Doc, DocAndJson, Figure, Link, Proposal};

const RANK_COLUMNS: usize = 12;

pub struct Variant {
    pub name: String,
    pub settings: Vec<(&'static str, String)>,
}

impl Variant {
    /// Every variant but a baseline is solved to the optimum.
    pub fn new(name: &str, setting: &'static str, value: &str) -> Self {
        let method = (setting != "solve.method").then(|| ("solve.method", "optimal".to_owned()));
        Self {
            name: name.into(),
            settings: [(setting, value.to_owned())].into_iter().chain(method).collect(),
        }
    }
}

pub fn objectives() -> impl Iterator<Item = Variant> {
    ["total", "generous", "greedy"]
        .into_iter()
        .map(|name| Variant::new(&format!("objective {name}"), "solve.objective", name))
}

pub fn baselines(request: &Request) -> impl Iterator<Item = Variant> {
    let methods = ["first-come"].into_iter().chain(request.input.students.merit.as_ref().map(|_| "merit"));
    methods.map(|name| Variant::new(name, "solve.method", name))
}

impl Figures {
    pub(super) fn header(rules: &dyn Rules) -> Vec<String> {
        let satisfied = rules.has_satisfaction().then(|| "Satisfied".into());
        let ranks = (1..=rules.places().choices.full_list).take(RANK_COLUMNS).map(|rank| {
            rules.rating(rank).map_or_else(|| ordinal(rank), |rating| format!("Rated {}", number(rating)))
        });
        [String::new(), capitalised(rules.objective_name()), "Placed".into()]
            .into_iter()
            .chain(satisfied)
            .chain(ranks)
            .collect()
    }

    pub(super) fn cells(&self, name: &str, rules: &dyn Rules) -> Vec<String> {
        let counts = [self.placed]
            .into_iter()
            .chain(rules.has_satisfaction().then_some(self.satisfied))
            .chain(self.ranks.iter().copied());
        [name.to_owned(), number(self.objective)]
            .into_iter()
            .chain(counts.map(|count| count.to_string()))
            .collect()
    }

    pub(super) fn json(&self, name: &str, rules: &dyn Rules) -> Value {
        let mut json = json!({"name": name, "objective": Figure(self.objective), "placed": self.placed, "ranks": self.ranks});
        if rules.has_satisfaction() {
            json["satisfied"] = self.satisfied.into();
        }
        json
    }
}

impl Placement {
    /// What this result is called beside others.
    pub(super) fn own_name(&self) -> &'static str {
        if self.is_baseline() { "present" } else { "optimum" }
    }
}

pub fn compare(
    present: &Placement,
    variants: Vec<Variant>,
    solve: impl Fn(&Request, &Control) -> Result<Placement>,
    control: &Control,
) -> Result<DocAndJson> {
    let (rules, mut rows, mut results) = (present.rules(), Vec::new(), Vec::new());
    let mut doc = Doc::titled("Compare");
    let mut notes = Doc::default();
    let mut add = |name: &str, result: &Placement, settings: &[(&str, String)], link: Link| {
        let unproven = if result.is_optimal() || result.is_baseline() { "" } else { " (unproven)" };
        let now = if std::ptr::eq(result, present) && link != Link::None { " (now)" } else { "" };
        rows.push((result.figures.cells(&format!("{name}{now}{unproven}"), rules), link));
        let mut json = result.figures.json(name, rules);
        json["status"] = result.status().into();
        json["settings"] = settings.iter().map(|(name, value)| (*name, value.as_str())).collect();
        results.push(json);
    };
    add(present.own_name(), present, &[], Link::None);
    for (done, variant) in variants.iter().enumerate() {
        control.step("comparing", done, variants.len());
        let link = Proposal::adopting(&variant.name, &variant.settings);
        let result = present.request.with_settings(&variant.settings).and_then(|request| {
            match request.settings.solves_like(&present.request.settings) {
                true => Ok(None),
                false => solve(&request, &control.quiet()).map(Some),
            }
        });
        match result {
            Ok(result) => add(&variant.name, result.as_ref().unwrap_or(present), &variant.settings, link),
            Err(Error::Cancelled) => return Err(Error::Cancelled),
            Err(error) => notes.aside(format!("{}: {error}", variant.name)),
        }
    }
    doc.linked_rows(Figures::header(rules), rows);
    doc.aside(format!(
        "Each row changes one setting of the first. Its {} is by its own weights: compare the counts.",
        rules.objective_name()
    ));
    doc.append(notes);
    Ok(DocAndJson { doc, json: json!({"results": results}) })
}
