//! Each kind of conflict, in words.

use std::collections::BTreeSet;

use crate::base::index::StudentIndex;
use crate::base::text::{capitalised, compact, decimal, list};
use crate::jobs::groups::grouping::{Grouping, PlannedGroup};
use crate::jobs::groups::setup::RuleInForce;
use crate::settings::RuleKind;
use crate::solver::partition::{Conflict, RuleData, RuleIndex, count_holders};

impl Grouping {
    /// Such as "two from Germany" or "S4 and S9 met in Module 2".
    pub(super) fn conflict_text(&self, conflict: &Conflict) -> String {
        let students = self.students_in_conflict(conflict);
        let Some(index) = conflict.rule else {
            return self.repeat_text(&students, PlannedGroup::of(conflict).round);
        };

        let rule = &self.setup.rules[index];
        let setting = &rule.setting;
        match setting.kind {
            RuleKind::Mix => self.mix_text(rule, &students),
            RuleKind::Cluster => self.cluster_text(rule, &students),
            RuleKind::Spread => self.spread_text(index, &students),
            RuleKind::Cover => format!("nobody with {}", setting.subject()),
            RuleKind::NotAlone => format!("only {} has {}", self.some_ids(&students), setting.subject()),
            RuleKind::Balance => {
                let distance = decimal(conflict.penalty / setting.weight, 2);
                format!("average {} is {distance} standard deviations off", setting.column)
            }
        }
    }

    /// The same with a capital, unless it begins with a student's ID.
    pub(super) fn conflict_sentence(&self, conflict: &Conflict) -> String {
        let text = self.conflict_text(conflict);
        if conflict.rule.is_some() { capitalised(&text) } else { text }
    }

    fn repeat_text(&self, students: &[StudentIndex], round: u32) -> String {
        let who = self.some_ids(students);
        let &[a, b] = students else { return format!("{who} met before") };
        if let Some(past_round) = self.setup.history.met_in(a, b) {
            return format!("{who} met in {past_round}");
        }
        match (0..round).rfind(|&earlier| self.group(earlier, a) == self.group(earlier, b)) {
            Some(earlier) => format!("{who} met in round {}", earlier + 1),
            None => format!("{who} met in an earlier round"),
        }
    }

    fn mix_text(&self, rule: &RuleInForce, students: &[StudentIndex]) -> String {
        let amount = spelt_out(students.len());
        let value =
            students.first().map(|&student| self.setup.cell(student, rule.column)).unwrap_or_default();
        let header = &rule.setting.column;
        if is_about_countries(header) {
            format!("{amount} from {value}")
        } else {
            format!("{amount} with {header} {value}")
        }
    }

    fn cluster_text(&self, rule: &RuleInForce, students: &[StudentIndex]) -> String {
        let cells = students.iter().map(|&student| self.setup.cell(student, rule.column));
        let values: BTreeSet<_> = cells.filter(|value| !value.is_empty()).collect();
        format!("{} differs: {}", rule.setting.column, list(values, 4))
    }

    fn spread_text(&self, rule: RuleIndex, holders: &[StudentIndex]) -> String {
        let RuleData::Spread { has, .. } = &self.setup.problem.rules[rule].kind else {
            return self.some_ids(holders);
        };
        let subject = self.setup.rules[rule].setting.subject();
        let average = count_holders(has) as f64 / f64::from(self.group_count());
        format!("{} with {subject}, against {} on average", spelt_out(holders.len()), decimal(average, 1))
    }

    fn some_ids(&self, students: &[StudentIndex]) -> String {
        list(students.iter().map(|&student| self.student_id(student)), 6)
    }
}

fn is_about_countries(header: &str) -> bool {
    let header = compact(header);
    header.contains("national") || header.contains("country")
}

/// A small number as a word.
fn spelt_out(amount: usize) -> String {
    const WORDS: [&str; 10] =
        ["none", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"];
    match WORDS.get(amount) {
        Some(&word) => word.into(),
        None => amount.to_string(),
    }
}
