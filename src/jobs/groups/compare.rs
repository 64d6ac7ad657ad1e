//! Every method on the same input.

use std::time::Instant;

use serde_json::{Value, json};

use super::grouping::Grouping;
use super::present::penalty_text;
use super::setup::{GroupsSetup, PenaltyShare};
use super::solving::{rule_beyond_ilp, search};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::text::decimal;
use crate::report::{Doc, DocAndJson, Figure, Link, Proposal, Series, status};
use crate::settings::meaning_of;
use crate::solver::partition::{self, SolvedPlan};

/// Values of `groups.start` and `groups.improve`.
#[derive(Clone, Copy)]
struct GroupsMethod {
    start: &'static str,
    improve: &'static str,
}

/// The default, then each start alone, then each improvement from the same random start, so that they
/// compare fairly. Last comes matching as both the start and the improvement.
const METHODS: [GroupsMethod; 11] = [
    GroupsMethod { start: "auto", improve: "auto" },
    GroupsMethod { start: "random", improve: "none" },
    GroupsMethod { start: "greedy", improve: "none" },
    GroupsMethod { start: "matching", improve: "none" },
    GroupsMethod { start: "ilp", improve: "none" },
    GroupsMethod { start: "random", improve: "descent" },
    GroupsMethod { start: "random", improve: "tabu" },
    GroupsMethod { start: "random", improve: "tabu-worst" },
    GroupsMethod { start: "random", improve: "annealing" },
    GroupsMethod { start: "random", improve: "matching" },
    GroupsMethod { start: "matching", improve: "matching" },
];

impl GroupsMethod {
    fn name(self) -> String {
        match self.improve {
            "auto" | "none" => self.start.to_owned(),
            improve => format!("{} + {improve}", self.start),
        }
    }

    fn meaning(self) -> &'static str {
        let (setting, word) = if self.improve == "none" {
            ("groups.start", self.start)
        } else {
            ("groups.improve", self.improve)
        };
        meaning_of(setting, word).unwrap_or_default()
    }

    fn settings(self) -> [(&'static str, String); 2] {
        [("groups.start", self.start.to_owned()), ("groups.improve", self.improve.to_owned())]
    }
}

pub fn compare(present: &Grouping, control: &Control) -> Result<DocAndJson> {
    let setup = &present.setup;
    let mut runs = Vec::new();
    let can_run = |method: &GroupsMethod| method.start != "ilp" || rule_beyond_ilp(setup).is_none();
    for (method, mark) in METHODS.into_iter().filter(can_run).zip('A'..) {
        control.step("running every method", runs.len(), METHODS.len());
        runs.push(MethodRun::new(setup, method, mark, control)?);
    }

    let mut doc = Doc::titled("Compare");
    doc.linked_rows(
        ["Method", "Penalty", "ms", "Gains", "", "What it does"],
        runs.iter().map(MethodRun::main_row),
    );

    doc.aside(
        "Gains: how often the method bettered its plan. A method after + starts from the one before it.",
    );
    // The series are drawn in order, so the first method ends up on top.
    doc.heading("Penalty over time");
    doc.chart(runs.iter().rev().map(MethodRun::series).collect());

    doc.heading("Penalty by rule");
    let columns = setup.rules.iter().map(|rule| rule.setting.columns[0].as_str());
    let header = ["Method"].into_iter().chain(columns).chain(["Met before"]);
    doc.table(header, runs.iter().map(MethodRun::shares_row));

    let results: Vec<Value> = runs.iter().map(|run| run.json(setup.members.count())).collect();
    Ok(DocAndJson { doc, json: json!({"results": results}) })
}

/// What one method achieved.
struct MethodRun {
    method: GroupsMethod,
    /// The letter that stands for it in the chart.
    mark: char,
    solved: SolvedPlan,
    seconds: f64,
    shares: Vec<PenaltyShare>,
}

impl MethodRun {
    fn new(setup: &GroupsSetup, method: GroupsMethod, mark: char, control: &Control) -> Result<Self> {
        let settings = setup.request.settings.with(&method.settings())?.groups;
        let started = Instant::now();
        let solved = search(setup, settings.start, settings.improve, None, &control.quiet())?;
        let seconds = started.elapsed().as_secs_f64();
        let shares = setup.penalty_shares(&partition::conflicts(&setup.problem, &solved.plan));
        Ok(Self { method, mark, solved, seconds, shares })
    }

    fn label(&self) -> String {
        format!("{} {}", self.mark, self.method.name())
    }

    fn remark(&self) -> &'static str {
        if self.solved.proven {
            "optimal"
        } else if self.solved.ilp_gave_up {
            "no proof in time"
        } else if self.solved.cut_short {
            "cut short"
        } else {
            ""
        }
    }

    /// Its link adopts the method.
    fn main_row(&self) -> (Vec<String>, Link) {
        let cells = vec![
            self.label(),
            penalty_text(self.solved.penalty),
            format!("{:.1}", self.seconds * 1000.0),
            self.solved.improvements.to_string(),
            self.remark().into(),
            self.method.meaning().into(),
        ];
        (cells, Proposal::adopting(&self.method.name(), &self.method.settings()))
    }

    fn shares_row(&self) -> Vec<String> {
        let mut cells = vec![self.label()];
        cells.extend(self.shares.iter().map(|share| decimal(share.penalty, 0)));
        cells
    }

    fn series(&self) -> Series {
        let points = self.solved.trace.iter().map(|point| (point.seconds, point.penalty)).collect();
        Series { mark: self.mark, points }
    }

    fn json(&self, placed: usize) -> Value {
        let solved = &self.solved;
        let by_rule: Vec<Value> = self
            .shares
            .iter()
            .map(|share| json!({"rule": share.label, "penalty": Figure(share.penalty)}))
            .collect();
        let trace: Vec<_> =
            solved.trace.iter().map(|point| [Figure(point.seconds), Figure(point.penalty)]).collect();
        json!({
            "name": self.method.name(),
            "objective": Figure(solved.penalty),
            "placed": placed,
            "ranks": [],
            "status": status(solved.proven),
            "settings": {"groups.start": self.method.start, "groups.improve": self.method.improve},
            "by_rule": by_rule,
            "seconds": Figure(self.seconds),
            "improvements": solved.improvements,
            "trace": trace,
        })
    }
}
