//! The same input under other settings.

use serde_json::{Value, json};

use super::figure_rows::{figures_header, figures_json, figures_row, own_name};
use super::methods::{ComparedMethod, MethodResult, add_methods};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::jobs::Report;
use crate::jobs::placement::result::Placement;
use crate::jobs::placement::rules::Standings;
use crate::jobs::request::Request;
use crate::report::{Doc, DocAndJson, Link, Proposal};
use crate::settings::meaning_of;

/// A named change of settings to compare with.
pub struct SettingsVariant {
    /// As the JSON has it.
    name: String,
    /// What it does, in plain words.
    label: String,
    settings: Vec<(&'static str, String)>,
    /// Which row of the table of methods it is, where there is such a table.
    method: Option<ComparedMethod>,
}

impl SettingsVariant {
    /// The optimum under another value of one setting.
    pub fn optimum(name: &str, setting: &'static str, value: &str) -> Self {
        Self {
            name: name.into(),
            label: meaning_of(setting, value).unwrap_or(name).into(),
            settings: vec![(setting, value.into()), ("solve.method", "optimal".into())],
            method: None,
        }
    }

    pub fn labelled(self, label: String) -> Self {
        Self { label, ..self }
    }

    fn in_turn(name: &str, method: Option<ComparedMethod>) -> Self {
        Self { name: name.into(), label: name.into(), settings: vec![("solve.method", name.into())], method }
    }

    fn objective(name: &str, method: Option<ComparedMethod>) -> Self {
        Self { method, ..Self::optimum(&format!("objective {name}"), "solve.objective", name) }
    }
}

pub fn objective_variants() -> [SettingsVariant; 3] {
    [("total", Some(ComparedMethod::Optimum)), ("generous", None), ("greedy", None)]
        .map(|(name, method)| SettingsVariant::objective(name, method))
}

/// The ways of going in turn that this input has the columns for.
pub fn in_turn_variants(request: &Request) -> Vec<SettingsVariant> {
    let mut variants = vec![SettingsVariant::in_turn("first-come", None)];
    if !request.input.students.merit.is_empty() {
        variants.push(SettingsVariant::in_turn("merit", Some(ComparedMethod::Merit)));
    }
    variants
}

/// The further methods that merit or rankings allow.
fn standing_variants(standings: &Standings) -> Vec<SettingsVariant> {
    let mut variants = Vec::new();
    if standings.exist() {
        variants.push(SettingsVariant::in_turn("stable", Some(ComparedMethod::Stable)));
    }
    if standings.merit.is_some() {
        variants.push(SettingsVariant::objective("merit-placed", Some(ComparedMethod::MeritPlaced)));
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
        let mut methods = Vec::new();

        let further = standing_variants(&self.rules().standings);
        for (done, SettingsVariant { name, label, settings, method }) in
            variants.iter().chain(&further).enumerate()
        {
            control.step("trying other settings", done, variants.len() + further.len());
            if self.rules().closure_rule().is_some()
                && !settings.contains(&("solve.method", "optimal".into()))
            {
                continue;
            }
            let other = match self.solve_if_different(settings, &solve, control) {
                Ok(other) => other,
                Err(Error::Cancelled) => return Err(Error::Cancelled),
                Err(error) => {
                    failures.aside(format!("{label}: {error}"));
                    continue;
                }
            };

            let now = if other.is_none() { " (now)" } else { "" };
            let result = other.as_ref().unwrap_or(self);
            let link = Proposal::adopting(&format!("\"{label}\""), settings);
            results.push(result_json(name, result, settings));
            if let Some((method, passed_over)) = method.zip(result.passed_over()) {
                let label = format!("{}{now}{}", method.name(), proof_remark(result));
                let figures = result.figures().clone();
                methods.push(MethodResult { method, label, figures, passed_over: passed_over.len(), link });
            } else {
                rows.push((result_row(&format!("{label}{now}"), result), link));
            }
        }

        let mut doc = Doc::titled("Compare");
        let mut trade_offs = Vec::new();
        if !methods.is_empty() {
            trade_offs = add_methods(&mut doc, self, methods);
            doc.heading("Other settings");
        }
        doc.linked_rows(figures_header(self), rows);
        doc.aside(format!(
            "Each row changes one setting of the first. Its {} is by its own weights: compare the counts.",
            self.objective_name()
        ));
        doc.append(failures);
        Ok(DocAndJson { doc, json: json!({"results": results, "trade_offs": trade_offs}) })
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

fn proof_remark(result: &Placement) -> &'static str {
    if result.is_optimal() || result.is_made_in_turn() { "" } else { " (unproven)" }
}

fn result_row(label: &str, result: &Placement) -> Vec<String> {
    figures_row(&format!("{label}{}", proof_remark(result)), result.figures())
}

fn result_json(name: &str, result: &Placement, settings: &[(&str, String)]) -> Value {
    let mut json = figures_json(name, result.figures());
    json["status"] = result.status().into();
    json["passed_over"] = result.passed_over().map(<[_]>::len).into();
    json["settings"] = settings.iter().map(|(setting, value)| (*setting, value.as_str())).collect();
    json
}
