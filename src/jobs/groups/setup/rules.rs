//! The rules in force, and the data that each kind of rule takes from its column.

use std::collections::BTreeMap;

use super::attributes::{GENDER, MODULES_DONE, MemberColumns};
use super::division::Division;
use super::lists::{FreeTimes, free_times, named_members};
use crate::base::error::{Finding, Result};
use crate::base::index::IndexVec;
use crate::base::text::list;
use crate::input::{self, Students};
use crate::settings::{RuleKind, RuleSetting, Settings};
use crate::solver::partition::{MemberIndex, PartnerWish, PerMember, Rule, RuleData, RuleIndex};

/// A rule as the user states it, with its column found.
pub struct RuleInForce {
    pub setting: RuleSetting,
    /// Positions in the students' columns. There is at least one.
    pub columns: Vec<usize>,
    /// For `overlap`, the name of each time slot.
    pub slots: Vec<String>,
    /// For `share`, the values in each part.
    pub value_totals: Vec<Vec<ValueTotal>>,
}

/// How many members of a part have one value.
pub struct ValueTotal {
    /// One who has it.
    pub first: MemberIndex,
    pub members: usize,
}

impl RuleInForce {
    /// The column of a rule that has only one.
    pub fn column(&self) -> usize {
        self.columns[0]
    }
}

/// The user's rules, or else those of the default rules whose column exists.
pub fn rules_in_force(settings: &Settings, students: &Students) -> Vec<RuleSetting> {
    if let Some(own) = &settings.groups.rules {
        return own.clone();
    }
    let defaults = [
        RuleSetting::new(RuleKind::Mix, "Nationality", 450.0),
        RuleSetting { at_least: Some(3.0), ..RuleSetting::new(RuleKind::Cover, MODULES_DONE, 275.0) },
        RuleSetting { values: vec!["female".into()], ..RuleSetting::new(RuleKind::Spread, GENDER, 47.0) },
    ];
    defaults.into_iter().filter(|rule| input::find_column(students, &rule.columns[0]).is_some()).collect()
}

/// The rules in force, as the user states them and as the solver takes them.
pub fn read_rules(
    settings: &Settings,
    columns: &MemberColumns,
    division: &Division,
    findings: &mut Vec<Finding>,
) -> Result<(IndexVec<RuleIndex, RuleInForce>, IndexVec<RuleIndex, Rule>)> {
    let mut reader =
        RuleReader { columns, division, uses_default_rules: settings.groups.rules.is_none(), findings };
    let mut stated = IndexVec::new();
    let mut for_solver = IndexVec::new();
    for setting in rules_in_force(settings, columns.students) {
        let user = format!("the rule \"{}\"", setting.label());
        let found =
            setting.columns.iter().map(|header| columns.find(header, &user)).collect::<Result<_>>()?;
        let mut rule = RuleInForce { setting, columns: found, slots: Vec::new(), value_totals: Vec::new() };
        for_solver.push(Rule { weight: rule.setting.weight, kind: reader.data(&mut rule)? });
        stated.push(rule);
    }
    Ok((stated, for_solver))
}

fn value_totals(values: &PerMember<Option<u32>>, members: &[MemberIndex]) -> Vec<ValueTotal> {
    let mut by_value = BTreeMap::new();
    for &member in members.iter().filter(|&&member| values[member].is_some()) {
        by_value.entry(values[member]).or_insert(ValueTotal { first: member, members: 0 }).members += 1;
    }
    by_value.into_values().collect()
}

struct RuleReader<'a> {
    columns: &'a MemberColumns<'a>,
    division: &'a Division,
    uses_default_rules: bool,
    findings: &'a mut Vec<Finding>,
}

impl RuleReader<'_> {
    fn data(&mut self, rule: &mut RuleInForce) -> Result<RuleData> {
        let (setting, column) = (&rule.setting, rule.column());
        Ok(match setting.kind {
            RuleKind::Mix => RuleData::Mix(self.columns.values(column)),
            RuleKind::Cluster => RuleData::Cluster(self.columns.values(column)),
            RuleKind::Share => {
                let values = self.columns.values(column);
                rule.value_totals = self
                    .division
                    .parts
                    .iter()
                    .map(|part| value_totals(&values, &part.section.members))
                    .collect();
                RuleData::Share(values)
            }
            RuleKind::Spread => RuleData::Spread { has: self.holders(rule)?, tolerance: setting.tolerance },
            RuleKind::Cover => RuleData::Cover(self.holders(rule)?),
            RuleKind::Count => RuleData::Count {
                has: self.holders(rule)?,
                min: setting.min.unwrap_or(0),
                max: setting.max.unwrap_or(usize::MAX),
            },
            RuleKind::NotAlone if setting.picks_students() => RuleData::NotAlone(self.holders(rule)?),
            RuleKind::NotAlone => RuleData::NoneAlone(self.columns.values(column)),
            RuleKind::Balance => RuleData::Balance(self.columns.numbers(column)?),
            RuleKind::Similar => RuleData::Similar(self.columns.numbers(column)?),
            RuleKind::With => {
                let wish = |named: Vec<_>| PartnerWish { needed: setting.wanted().min(named.len()), named };
                RuleData::With(
                    named_members(self.columns, &rule.columns, self.findings).into_iter().map(wish).collect(),
                )
            }
            RuleKind::Avoid => RuleData::Avoid(named_members(self.columns, &rule.columns, self.findings)),
            RuleKind::Overlap => {
                let FreeTimes { slots, free } =
                    free_times(self.columns, &rule.columns, setting.lists_busy_times)?;
                rule.slots = slots;
                RuleData::Overlap { free, at_least: setting.wanted() }
            }
        })
    }

    /// Whether each member has one of the rule's `values`, or else a number of its `at_least` or more.
    fn holders(&mut self, rule: &RuleInForce) -> Result<PerMember<bool>> {
        if let Some(least) = rule.setting.at_least {
            let numbers = self.columns.numbers(rule.column())?;
            return Ok(numbers.iter().map(|number| number.is_some_and(|number| number >= least)).collect());
        }
        let mut has_any = PerMember::from(vec![false; self.columns.members.count()]);
        for value in &rule.setting.values {
            let has = self.columns.having(rule.column(), value);
            if !has.contains(&true) && !self.is_default_rule_among_men(rule) {
                self.findings.push(self.nobody_has(value, rule));
            }
            has_any.iter_mut().zip(has).for_each(|(any, has)| *any |= has);
        }
        Ok(has_any)
    }

    /// The default rule looks for women. If there are men, the column was understood, and there are none.
    fn is_default_rule_among_men(&self, rule: &RuleInForce) -> bool {
        self.uses_default_rules && self.columns.having(rule.column(), "male").contains(&true)
    }

    fn nobody_has(&self, value: &str, rule: &RuleInForce) -> Finding {
        let students = self.columns.students;
        let message = format!(
            "Nobody has the value \"{value}\" that the rule \"{}\" looks for. The values are {}.",
            rule.setting.label(),
            list(self.columns.distinct_cells(rule.column()), 12)
        );
        Finding {
            column: Some(students.columns[rule.column()].clone()),
            ..Finding::in_file(&students.file, message)
        }
    }
}
