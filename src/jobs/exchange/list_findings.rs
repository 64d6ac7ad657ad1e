//! Findings about the office's rules for lists: enough choices, and not too many with priority.

use super::scoring::ExchangeScoring;
use crate::base::error::Finding;
use crate::base::index::StudentIndex;
use crate::base::text::{count, list};
use crate::jobs::placement::PlacementInput;
use crate::settings::Settings;

const MOST_TYPES_NAMED: usize = 9;

pub fn list_findings(input: &PlacementInput, scoring: &ExchangeScoring, settings: &Settings) -> Vec<Finding> {
    let least_choices = settings.exchange.min_choices.min(input.places().choices.full_list as usize);
    let most_with_priority = settings.exchange.max_priority_choices;

    let mut findings = Vec::new();
    findings.extend(priority_without_effect(input, scoring, settings));
    for student in input.students() {
        findings.extend(too_few_choices(input, student, least_choices));
        findings.extend(too_many_with_priority(input, scoring, student, most_with_priority));
    }
    findings
}

fn priority_without_effect(
    input: &PlacementInput,
    scoring: &ExchangeScoring,
    settings: &Settings,
) -> Option<Finding> {
    let places = input.places();
    if settings.exchange.priority_factor == 1.0
        || places.ids.indices().any(|place| scoring.has_priority(place))
    {
        return None;
    }

    let types = list(&settings.exchange.priority_types, MOST_TYPES_NAMED);
    let message = format!(
        "No agreement has the type {types}, so exchange.priority_factor favours none. Check \
         exchange.priority_types."
    );
    Some(Finding::in_file(&places.file, message))
}

fn too_few_choices(input: &PlacementInput, student: StudentIndex, least: usize) -> Option<Finding> {
    let listed = input.choices(student).len();
    if listed >= least {
        return None;
    }

    let id = input.student_id(student);
    let message = format!("{id} lists {}; at least {least} are asked for.", count(listed, "choice"));
    Some(input.list_finding(student, listed, message))
}

fn too_many_with_priority(
    input: &PlacementInput,
    scoring: &ExchangeScoring,
    student: StudentIndex,
    most: usize,
) -> Option<Finding> {
    let with_priority = input.choices(student).iter().filter(|choice| scoring.has_priority(choice.place));
    let first_too_many = with_priority.clone().nth(most)?;

    let id = input.student_id(student);
    let listed = count(with_priority.count(), "priority agreement");
    let message = format!("{id} lists {listed}; at most {most} are allowed.");
    Some(input.list_finding(student, first_too_many.column.into(), message))
}
