//! Every method on the same input.

use std::time::Instant;

use serde_json::json;

use super::Grouping;
use super::words::penalty_text;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::text::decimal;
use crate::report::{Doc, DocAndJson, Figure, Proposal, Series, status};
use crate::solver::partition;

/// `(start, improve)`. As in the study that they come from, the improvements share a random start, and
/// the last pair is the one that it recommends.
const METHODS: [(&str, &str); 11] = [
    ("auto", "auto"),
    ("random", "none"),
    ("greedy", "none"),
    ("matching", "none"),
    ("ilp", "none"),
    ("random", "descent"),
    ("random", "tabu"),
    ("random", "tabu-worst"),
    ("random", "annealing"),
    ("random", "matching"),
    ("matching", "matching"),
];

pub fn compare(present: &Grouping, control: &Control) -> Result<DocAndJson> {
    let setup = &present.setup;
    let (mut rows, mut shares, mut series, mut results) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for (done, ((start, improve), mark)) in METHODS.into_iter().zip('A'..).enumerate() {
        control.step("running every method", done, METHODS.len());
        let name = if ["auto", "none"].contains(&improve) {
            start.to_owned()
        } else {
            format!("{start} + {improve}")
        };
        let settings = [("groups.start", start.to_owned()), ("groups.improve", improve.to_owned())];
        let (method, started) = (setup.request.settings.with(&settings)?.groups, Instant::now());
        let solved = setup.search(method.start, method.improve, None, &control.quiet())?;
        let (seconds, by_rule) = (
            started.elapsed().as_secs_f64(),
            setup.by_rule(&partition::conflicts(&setup.problem, &solved.plan)),
        );
        let remarks = [
            (solved.proven, "optimal"),
            (solved.ilp_gave_up, "no proof in time"),
            (solved.cut_short, "cut short"),
        ];
        let remark = remarks.into_iter().find(|remark| remark.0).map_or("", |remark| remark.1);
        let cells = [
            format!("{mark} {name}"),
            penalty_text(solved.penalty),
            format!("{:.1}", seconds * 1000.0),
            solved.improvements.to_string(),
            remark.into(),
        ];
        rows.push((cells.into(), Proposal::adopting(&name, &settings)));
        shares.push(
            [format!("{mark} {name}")]
                .into_iter()
                .chain(by_rule.iter().map(|share| decimal(share.1, 0)))
                .collect(),
        );
        results.push(json!({
            "name": name,
            "objective": Figure(solved.penalty),
            "placed": setup.members.len(),
            "ranks": [],
            "status": status(solved.proven),
            "settings": {"groups.start": start, "groups.improve": improve},
            "by_rule": by_rule.iter().map(|(rule, share)| json!({"rule": rule, "penalty": Figure(*share)})).collect::<Vec<_>>(),
            "seconds": Figure(seconds),
            "improvements": solved.improvements,
            "trace": solved.trace.iter().map(|&(seconds, penalty)| [Figure(seconds), Figure(penalty)]).collect::<Vec<_>>(),
        }));
        series.push(Series { mark, points: solved.trace });
    }
    let mut doc = Doc::titled("Compare");
    doc.linked_rows(["Method", "Penalty", "Time (ms)", "Improvements", ""], rows);
    doc.heading("Penalty over time");
    series.reverse();
    doc.chart(series);
    doc.heading("Penalty by rule");
    let columns = setup.penalties.iter().map(|penalty| penalty.setting.column.as_str());
    doc.table(["Method"].into_iter().chain(columns).chain(["Met before"]), shares);
    Ok(DocAndJson { doc, json: json!({"results": results}) })
}
