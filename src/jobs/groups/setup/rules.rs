//! The rules in force, and the data that each kind of rule takes from its column.

use super::attributes::{GENDER, MODULES_DONE, MemberColumns};
use crate::base::error::{Finding, Result};
use crate::base::index::IndexVec;
use crate::base::text::{did_you_mean, list, nearest};
use crate::input::{self, Students};
use crate::settings::{RuleKind, RuleSetting, Settings};
use crate::solver::partition::{PerMember, Rule, RuleData, RuleIndex};

/// A rule as the user states it, with its column found.
pub struct RuleInForce {
    pub setting: RuleSetting,
    /// A position in the students' columns.
    pub column: usize,
}

/// The user's rules, or else those of the default rules whose column exists.
pub fn rules_in_force(settings: &Settings, students: &Students) -> Vec<RuleSetting> {
    if let Some(own) = &settings.groups.rules {
        return own.clone();
    }
    let defaults = [
        RuleSetting::new(RuleKind::Mix, "Nationality", 450.0),
        RuleSetting { at_least: Some(3.0), ..RuleSetting::new(RuleKind::Cover, MODULES_DONE, 275.0) },
        RuleSetting { value: Some("female".into()), ..RuleSetting::new(RuleKind::Spread, GENDER, 47.0) },
    ];
    defaults.into_iter().filter(|rule| input::find_column(students, &rule.column).is_some()).collect()
}

/// The rules in force, as the user states them and as the solver takes them.
pub fn read_rules(
    settings: &Settings,
    columns: &MemberColumns,
    findings: &mut Vec<Finding>,
) -> Result<(IndexVec<RuleIndex, RuleInForce>, IndexVec<RuleIndex, Rule>)> {
    let mut reader = RuleReader { columns, uses_default_rules: settings.groups.rules.is_none(), findings };
    let mut stated = IndexVec::new();
    let mut for_solver = IndexVec::new();
    for setting in rules_in_force(settings, columns.students) {
        let column = column_of(&setting, columns.students)?;
        let rule = RuleInForce { setting, column };
        for_solver.push(Rule { weight: rule.setting.weight, kind: reader.data(&rule)? });
        stated.push(rule);
    }
    Ok((stated, for_solver))
}

fn column_of(rule: &RuleSetting, students: &Students) -> Result<usize> {
    if let Some(column) = input::find_column(students, &rule.column) {
        return Ok(column);
    }
    let hint = did_you_mean(nearest(&rule.column, students.columns.iter().map(String::as_str)));
    let columns = if students.columns.is_empty() {
        "It has no attribute columns".into()
    } else {
        format!("Its columns are {}", list(&students.columns, 100))
    };
    let message = format!(
        "the rule \"{}\" needs a column \"{}\", which this table lacks. {columns}.{hint}",
        rule.label(),
        rule.column
    );
    Err(Finding::in_file(&students.file, message).into())
}

struct RuleReader<'a> {
    columns: &'a MemberColumns<'a>,
    uses_default_rules: bool,
    findings: &'a mut Vec<Finding>,
}

impl RuleReader<'_> {
    fn data(&mut self, rule: &RuleInForce) -> Result<RuleData> {
        Ok(match rule.setting.kind {
            RuleKind::Mix => RuleData::Mix(self.columns.values(rule.column)),
            RuleKind::Cluster => RuleData::Cluster(self.columns.values(rule.column)),
            RuleKind::Spread => {
                RuleData::Spread { has: self.holders(rule)?, tolerance: rule.setting.tolerance }
            }
            RuleKind::Cover => RuleData::Cover(self.holders(rule)?),
            RuleKind::NotAlone => RuleData::NotAlone(self.holders(rule)?),
            RuleKind::Balance => RuleData::Balance(self.columns.numbers(rule.column)?),
        })
    }

    /// Whether each member has the rule's `value`, or else a number of its `at_least` or more.
    fn holders(&mut self, rule: &RuleInForce) -> Result<PerMember<bool>> {
        let Some(value) = &rule.setting.value else {
            let least = rule.setting.at_least.unwrap_or(f64::NEG_INFINITY);
            let numbers = self.columns.numbers(rule.column)?;
            return Ok(numbers.iter().map(|number| number.is_some_and(|number| number >= least)).collect());
        };

        let has = self.columns.having(rule.column, value);
        if !has.contains(&true) && !self.is_default_rule_among_men(rule) {
            self.findings.push(self.nobody_has(value, rule));
        }
        Ok(has)
    }

    /// The default rule looks for women. If there are men, the column was understood, and there are none.
    fn is_default_rule_among_men(&self, rule: &RuleInForce) -> bool {
        self.uses_default_rules && self.columns.having(rule.column, "male").contains(&true)
    }

    fn nobody_has(&self, value: &str, rule: &RuleInForce) -> Finding {
        let students = self.columns.students;
        let message = format!(
            "Nobody has the value \"{value}\" that the rule \"{}\" looks for. The values are {}.",
            rule.setting.label(),
            list(self.columns.distinct_cells(rule.column), 12)
        );
        Finding {
            column: Some(students.columns[rule.column].clone()),
            ..Finding::in_file(&students.file, message)
        }
    }
}
