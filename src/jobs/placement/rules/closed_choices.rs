//! What becomes of the choices that a student could never have: a finding, and perhaps a shorter list.

use super::eligibility::{ClosedReason, Eligibility};
use super::input::PlacementInput;
use crate::base::error::Finding;
use crate::base::index::{PlaceIndex, StudentIndex};
use crate::base::lists::Lists;
use crate::base::text::count;
use crate::edits::Edit;
use crate::input::Choice;
use crate::jobs::request::Request;

/// Returns the findings about closed choices. With `drop_them`, it also takes them off the lists.
pub fn screen_closed_choices(
    input: &mut PlacementInput,
    eligibility: &Eligibility,
    request: &Request,
    drop_them: bool,
) -> Vec<Finding> {
    let fate = if drop_them { "The choice is dropped" } else { "The choice keeps its rank" };
    let findings = closed_choice_findings(input, eligibility, request, fate);
    if drop_them {
        input.replace_lists(lists_of_open_choices(input, eligibility));
    }
    findings
}

fn closed_choice_findings(
    input: &PlacementInput,
    eligibility: &Eligibility,
    request: &Request,
    fate: &str,
) -> Vec<Finding> {
    let mut findings = Vec::new();
    // Students rate every place, so a rating of a closed one is no mistake.
    if input.places().choices.ratings.is_some() {
        return findings;
    }

    let mut by_own_rule: Vec<ClosedByRule> = Vec::new();
    for student in input.students() {
        for choice in input.choices(student) {
            let Some(reason) = eligibility.closed_reason(student, choice.place) else { continue };
            // An unknown place got its finding when it was read.
            if reason == ClosedReason::UnknownPlace || is_closed_by_user(input, request, choice.place) {
                continue;
            }

            if let Some(counted) = by_own_rule.iter_mut().find(|counted| counted.reason == reason) {
                counted.further_choices += 1;
                continue;
            }
            if matches!(reason, ClosedReason::Unmet | ClosedReason::Unranked) {
                by_own_rule.push(ClosedByRule { reason, finding: findings.len(), further_choices: 0 });
            }

            let message = format!(
                "{} chose {}, which is {}. {fate}.",
                input.student_id(student),
                input.place_with_id(choice.place),
                eligibility.describe(student, choice.place, reason)
            );
            findings.push(input.list_finding(student, choice.column.into(), message));
        }
    }

    for counted in by_own_rule.into_iter().filter(|counted| counted.further_choices > 0) {
        let rule = if counted.reason == ClosedReason::Unmet { "Requirements" } else { "Rankings" };
        let further = count(counted.further_choices, "more choice");
        findings[counted.finding].message +=
            &format!(" {rule} close {further}; each student's page names theirs.");
    }
    findings
}

/// The office's own rules close many choices and mean to, so one finding stands for all of a kind.
struct ClosedByRule {
    reason: ClosedReason,
    /// The position of the finding about the first.
    finding: usize,
    further_choices: usize,
}

fn is_closed_by_user(input: &PlacementInput, request: &Request, place: PlaceIndex) -> bool {
    request.edits.get(&Edit::Close { place: input.place_id(place).into() }).is_some()
}

/// Every list without its closed choices. Ranks close up, unless they stand for ratings.
fn lists_of_open_choices(input: &PlacementInput, eligibility: &Eligibility) -> Lists<Choice, StudentIndex> {
    let ranks_close_up = input.places().choices.ratings.is_none();
    let mut lists = Lists::default();
    let mut kept = Vec::new();
    let mut dropped_ranks = Vec::new();
    for student in input.student_table().indices() {
        dropped_ranks.clear();
        for choice in input.choices(student) {
            if eligibility.closed_reason(student, choice.place).is_none() {
                let dropped_above = dropped_ranks.partition_point(|&rank| rank < choice.rank) as u32;
                kept.push(Choice { rank: choice.rank.saturating_sub(dropped_above).max(1), ..*choice });
            } else if ranks_close_up {
                dropped_ranks.push(choice.rank);
            }
        }
        lists.push(kept.drain(..));
    }
    lists
}
