//! Findings for what the user has set and what has no effect in this job, with this method or on these files.

use crate::base::error::Finding;
use crate::base::question::Answer;
use crate::input::{Input, Reason, Role};
use crate::settings::{Job, Method, Settings};

/// These stand in one job's section, but exchange and projects both go by them.
const FOR_PLACEMENTS: [&str; 4] =
    ["exchange.closed_choices", "projects.matrix", "projects.ticked", "projects.scale"];
/// These mean nothing to groups, nor to a method that goes student by student.
const FOR_OPTIMAL_PLACEMENTS: [&str; 3] = ["solve.objective", "solve.move_cost", "solve.freeze"];

pub fn idle_settings(input: &Input, settings: &Settings) -> Vec<Finding> {
    let mut findings = Vec::new();
    for name in &settings.given {
        let Some(why) = why_idle(name, input, settings) else { continue };
        let finding = Finding::new(format!("The setting {name} has no effect {why}."));
        // A setting with a key of the user's own has no default to go back to.
        let has_default = name.matches('.').count() <= 1;
        findings.push(if has_default {
            finding.with_fix(Answer::setting("Take it back", name, ""))
        } else {
            finding
        });
    }
    findings.extend(idle_merit(input, settings));
    findings
}

/// Words that complete "It has no effect ...".
fn why_idle(name: &str, input: &Input, settings: &Settings) -> Option<String> {
    let job = input.job();
    let section = name.split('.').next().unwrap_or_default();
    let is_for_placements =
        FOR_PLACEMENTS.contains(&name) || FOR_OPTIMAL_PLACEMENTS.contains(&name) || name == "solve.method";
    let is_for_job = match section {
        _ if is_for_placements => job != Job::Groups,
        "merit" | "require" | "rounds" => job != Job::Groups,
        "exchange" | "projects" | "groups" => section == job.name(),
        _ => true,
    };
    if !is_for_job {
        Some(format!("in the {} job", job.name()))
    } else if input.needless_settings.contains(&name) {
        Some("on these files".into())
    } else if FOR_OPTIMAL_PLACEMENTS.contains(&name) && settings.solve.method != Method::Optimal {
        Some("unless solve.method is optimal".into())
    } else if name == "merit.unranked" && input.rankings.is_none() {
        Some("without rankings".into())
    } else if name == "projects.min_satisfied" && !settings.projects.widen {
        Some("unless projects.widen is true".into())
    } else {
        None
    }
}

/// Whoever says what merit is may expect it to decide something.
fn idle_merit(input: &Input, settings: &Settings) -> Option<Finding> {
    if settings.solve.heeds_standing() || input.students.merit.is_empty() || input.job() == Job::Groups {
        return None;
    }

    let effect = "has no effect on who goes where under this method. It only counts who is passed over.";
    let finding = if settings.given.contains("merit.order") {
        Finding::new(format!("The merit order {effect}"))
    } else {
        let mut columns =
            input.notes.iter().flat_map(|table| table.columns.iter().map(move |column| (table, column)));
        let (table, column) =
            columns.find(|(_, column)| column.role == Role::Merit && column.reason == Reason::Given)?;
        let finding = Finding::in_file(&table.name, format!("the role \"merit\" {effect}"));
        Finding { column: Some(column.header.clone()), ..finding }
    };
    Some(finding.with_fix(Answer::setting("Let students choose in order of merit", "solve.method", "merit")))
}
