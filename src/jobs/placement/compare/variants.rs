//! The same input under other settings.

use serde_json::{Value, json};

use super::figure_rows::{figures_header, figures_json, figures_row, own_name};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::jobs::Report;
use crate::jobs::placement::result::Placement;
use crate::jobs::request::Request;
use crate::report::{Doc, DocAndJson, Link, Proposal};

/// A named change of settings to compare with.
pub struct SettingsVariant {
    name: String,
    settings: Vec<(&'static str, String)>,
}

impl SettingsVariant {
    /// The optimum under another value of one setting.
    pub fn optimum(name: &str, setting: &'static str, value: &str) -> Self {
        Self {
            name: name.into(),
            settings: vec![(setting, value.into()), ("solve.method", "optimal".into())],
        }
    }

    fn baseline(method: &str) -> Self {
        Self { name: method.into(), settings: vec![("solve.method", method.into())] }
    }
}

pub fn objective_variants() -> [SettingsVariant; 3] {
    ["total", "generous", "greedy"]
        .map(|name| SettingsVariant::optimum(&format!("objective {name}"), "solve.objective", name))
}

/// The baselines that this input has the columns for.
pub fn baseline_variants(request: &Request) -> Vec<SettingsVariant> {
    let mut variants = vec![SettingsVariant::baseline("first-come")];
    if request.input.students.merit.is_some() {
        variants.push(SettingsVariant::baseline("merit"));
    }
    variants
}

impl Placement {
    /// Sets this result beside that of each variant. `solve` is the job's own way to solve a request.
    pub fn compare_with_variants(
        &self,
        variants: &[SettingsVariant],
        solve: impl Fn(&Request, &Control) -> Result<Self>,
        control: &Control,
    ) -> Result<DocAndJson> {
        let own_name = own_name(self);
        let mut rows = vec![(result_row(own_name, self), Link::None)];
        let mut results = vec![result_json(own_name, self, &[])];
        let mut failures = Doc::default();

        for (done, SettingsVariant { name, settings }) in variants.iter().enumerate() {
            control.step("comparing", done, variants.len());
            let other = match self.solve_if_different(settings, &solve, control) {
                Ok(other) => other,
                Err(Error::Cancelled) => return Err(Error::Cancelled),
                Err(error) => {
                    failures.aside(format!("{name}: {error}"));
                    continue;
                }
            };

            let label = if other.is_none() { format!("{name} (now)") } else { name.clone() };
            let result = other.as_ref().unwrap_or(self);
            rows.push((result_row(&label, result), Proposal::adopting(name, settings)));
            results.push(result_json(name, result, settings));
        }

        let mut doc = Doc::titled("Compare");
        doc.linked_rows(figures_header(self), rows);
        doc.aside(format!(
            "Each row changes one setting of the first. Its {} is by its own weights: compare the counts.",
            self.objective_name()
        ));
        doc.append(failures);
        Ok(DocAndJson { doc, json: json!({"results": results}) })
    }

    /// `None` if these settings are the present ones.
    fn solve_if_different(
        &self,
        settings: &[(&str, String)],
        solve: impl Fn(&Request, &Control) -> Result<Self>,
        control: &Control,
    ) -> Result<Option<Self>> {
        let request = self.request.with_settings(settings)?;
        if request.settings.solves_like(&self.request.settings) {
            return Ok(None);
        }
        solve(&request, &control.quiet()).map(Some)
    }
}

fn result_row(label: &str, result: &Placement) -> Vec<String> {
    let unproven = if result.is_optimal() || result.is_baseline() { "" } else { " (unproven)" };
    figures_row(&format!("{label}{unproven}"), result.figures())
}

fn result_json(name: &str, result: &Placement, settings: &[(&str, String)]) -> Value {
    let mut json = figures_json(name, result.figures());
    json["status"] = result.status().into();
    json["settings"] = settings.iter().map(|(setting, value)| (*setting, value.as_str())).collect();
    json
}
