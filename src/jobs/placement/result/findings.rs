//! The findings of a result.

use crate::base::error::{Finding, Subject};
use crate::base::text::count;
use crate::jobs::placement::matching::Matching;
use crate::jobs::placement::model::PlacementModel;
use crate::jobs::placement::rules::CapIndex;
use crate::jobs::request::Request;

/// Those about the request, the rules and the pins, and then one for each minimum that going in turn misses.
pub fn collect_findings(request: &Request, model: &PlacementModel, matching: &Matching) -> Vec<Finding> {
    let mut findings: Vec<Finding> = request.findings().collect();
    findings.extend(model.rules.standings.findings(request, &model.rules.input));
    findings.extend_from_slice(&model.rules.eligibility.offers.findings);
    findings.extend_from_slice(&model.rules.input.second_lists.findings);
    findings.extend_from_slice(&model.rules.findings);
    findings.extend_from_slice(&model.findings);
    for (cap, bounds) in model.rules.caps().all.iter_enumerated() {
        if matching.load(cap) < bounds.min {
            findings.push(missed_minimum(matching, cap));
        }
    }
    findings
}

fn missed_minimum(matching: &Matching, cap: CapIndex) -> Finding {
    let rules = matching.rules();
    let bounds = rules.cap(cap);
    let mut finding = Finding::new(format!(
        "{} needs {} and has {} in this result.",
        rules.cap_owner(cap),
        count(bounds.min as usize, "student"),
        matching.load(cap)
    ));
    finding.about = bounds.place.map(Subject::Place);

    // A cap over several places may come from another table than they do, so it gets no row.
    if let Some(place) = bounds.single_place() {
        let places = rules.input.places();
        finding.file = Some(places.file.clone());
        finding.row = Some(places.rows[place] as usize);
    }
    finding
}
