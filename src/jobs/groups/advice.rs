//! The findings about a plan: what it lacks, and the settings that would help.

use super::grouping::Grouping;
use super::offers::{offers, settings_taking};
use crate::base::error::Finding;
use crate::base::question::{Answer, SettingValue};
use crate::base::text::count;
use crate::input::{Role, UNUSED_REQUESTS};
use crate::report::Proposal;
use crate::settings::MOST_EFFORT;
use crate::solver::partition::Improve;

/// A search of effort 1 ends within this many seconds, and a day is the longest time limit.
const SECONDS_PER_EFFORT: f64 = 10.0;
const MOST_SECONDS: f64 = 86_400.0;

impl Grouping {
    /// The findings of the input and of the setup, and then those about the plan.
    pub(super) fn with_advice(&self, mut findings: Vec<Finding>) -> Vec<Finding> {
        findings.retain_mut(|finding| finding.message != UNUSED_REQUESTS || self.offer_to_honour(finding));
        findings.extend(self.advice());
        findings
    }

    /// Gives a finding about a column of requests its fix. Returns false if the finding is needless.
    fn offer_to_honour(&self, finding: &mut Finding) -> bool {
        let (settings, students) = (&self.setup.request.settings, self.setup.students());
        let header = finding.column.clone().unwrap_or_default();
        if self
            .setup
            .rules
            .iter()
            .flat_map(|rule| &rule.columns)
            .any(|&column| students.columns[column] == header)
        {
            return false;
        }
        let Some(offer) = offers(students).into_iter().find(|offer| offer.reads(&header)) else {
            return true;
        };
        if !offer.is_taken(settings, students) {
            finding.fix = Some(Box::new(offer.toggled(settings, students)));
        }
        // Without any rule, every offer is a finding anyway.
        !self.setup.rules.is_empty()
    }

    fn advice(&self) -> Vec<Finding> {
        let mut findings =
            self.setup.division.findings(&self.setup.request.settings.groups, &self.setup.problem);
        if self.setup.is_everyone_fixed() {
            findings.push(self.nothing_mixed());
        } else if self.setup.rules.is_empty() {
            findings.extend(self.offered_rules());
        }
        findings.extend(self.third_meeting());
        self.time_limit_finding().into_iter().chain(findings.into_iter().map(Finding::into_advice)).collect()
    }

    /// The settings for a search twice as long. `None` if no plan is better, or no search is longer.
    pub fn more_effort(&self) -> Option<Proposal> {
        let settings = &self.setup.request.settings;
        let effort = (2.0 * settings.groups.effort).clamp(2.0, MOST_EFFORT);
        if self.solved.proven || effort <= settings.groups.effort {
            return None;
        }
        let mut set = vec![SettingValue::new("groups.effort", effort.to_string())];
        let seconds = effort * SECONDS_PER_EFFORT;
        if settings.solve.time_limit.as_secs_f64() < seconds {
            set.push(SettingValue::new("solve.time_limit", seconds.to_string()));
        }
        Some(Proposal::of_answer(&Answer::new(format!("Searched on, with an effort of {effort}"), set)))
    }

    fn time_limit_finding(&self) -> Option<Finding> {
        if self.solved.ilp_gave_up {
            let message = "The ILP could not prove this input within solve.time_limit, so its plan may not be the best.";
            return Some(Finding::new(message));
        }
        let settings = &self.setup.request.settings;
        let needed = settings.groups.effort.max(1.0) * SECONDS_PER_EFFORT;
        let seconds = needed.max(2.0 * settings.solve.time_limit.as_secs_f64()).min(MOST_SECONDS);
        let finding =
            Finding::new("solve.time_limit cut the search short, so another machine may find another plan.");
        let fix =
            Answer::setting(format!("Allow {seconds} seconds"), "solve.time_limit", seconds.to_string());
        self.solved.cut_short.then(|| finding.with_fix(fix))
    }

    fn nothing_mixed(&self) -> Finding {
        let mut tables =
            self.setup.request.input.notes.iter().filter(|table| table.name == self.setup.students().file);
        let column = tables.find_map(|table| table.columns.iter().find(|column| column.role == Role::Group));
        let message = "Every student is fixed to a group, so nothing was mixed.";
        match column {
            Some(column) => Finding {
                column: Some(column.header.clone()),
                ..Finding::in_file(&self.setup.students().file, message)
            }
            .with_fix(Answer::setting(
                "Let this column fix nobody",
                &column.setting,
                Role::Other.name(),
            )),
            None => Finding::new(message),
        }
    }

    fn offered_rules(&self) -> Vec<Finding> {
        let (settings, students) = (&self.setup.request.settings, self.setup.students());
        let mut open = offers(students);
        open.retain(|offer| !offer.is_taken(settings, students));

        let mut findings = Vec::new();
        if open.len() > 1 {
            let outcome = if self.is_random() { "the groups are random" } else { "only repeats are avoided" };
            let message = format!(
                "No rule is in force, so {outcome}. The columns suggest {}.",
                count(open.len(), "rule")
            );
            findings.push(Finding::new(message).with_fix(Answer::new(
                "Use all the suggested rules",
                settings_taking(&open, settings, students),
            )));
        }
        for offer in &open {
            let finding = Finding::in_file(
                &students.file,
                format!("no rule uses {}, but {}.", offer.column, offer.reason),
            );
            findings.push(
                Finding { column: Some(offer.column.clone()), ..finding }
                    .with_fix(offer.toggled(settings, students)),
            );
        }
        findings
    }

    /// Unless repeats rise, the search has no reason to spread them over different pairs.
    fn third_meeting(&self) -> Option<Finding> {
        let was_searched = self.setup.request.settings.groups.improve != Improve::None;
        if self.setup.problem.repeats_rise || !was_searched || self.group_count() == 1 {
            return None;
        }
        let mut repeats =
            self.conflicts.iter().filter(|conflict| conflict.rule.is_none() && !conflict.unavoidable);
        let (a, b, times) = repeats.find_map(|conflict| {
            let [a, b] = self.students_in_conflict(conflict)[..] else { return None };
            let planned =
                (0..self.rounds()).filter(|&round| self.group(round, a) == self.group(round, b)).count();
            let times = self.setup.history.times_met(a, b) + planned;
            (times >= 3).then_some((a, b, times))
        })?;
        let message = format!(
            "{} and {} are together {times} times in all. A third meeting costs no more than a second.",
            self.student_id(a),
            self.student_id(b)
        );
        Some(Finding::new(message).with_fix(Answer::setting(
            "Let each further meeting cost more",
            "groups.repeats",
            "rising",
        )))
    }
}
