//! The students' attributes, and the penalties that look at them.

use foldhash::HashMap;

use super::history::History;
use crate::base::error::{Finding, Result};
use crate::base::index::{StudentIndex, TypedIndex};
use crate::base::text::{did_you_mean, list, nearest, number};
use crate::input::{self, Students};
use crate::jobs::request::Request;
use crate::settings::{RuleKind, RuleSetting, Settings};
use crate::solver::partition::{self, Rule};

pub(super) const MODULES_DONE: &str = "Modules done";

pub struct Attributes {
    /// The column `Modules done`, moved on by the modules accepted in the app.
    advanced: Option<(usize, Vec<Option<f64>>)>,
}

impl Attributes {
    pub fn new(students: &Students, history: &History) -> Result<Self> {
        let column = input::find_column(students, MODULES_DONE)
            .filter(|_| history.accepted().iter().any(|round| !round.residential));
        let Some((column, Ok(mut done))) = column.map(|column| (column, input::numbers(students, column)))
        else {
            return Ok(Self { advanced: None });
        };
        let modules = history.accepted().iter().filter(|round| !round.residential);
        for student in modules
            .flat_map(|round| &round.groups)
            .flat_map(|(_, members)| members)
            .filter_map(|id| students.ids.find(id))
        {
            *done[student.get()].get_or_insert(0.0) += 1.0;
        }
        Ok(Self { advanced: Some((column, done)) })
    }

    pub fn cell<'a>(
        &self,
        students: &'a Students,
        student: StudentIndex,
        column: usize,
    ) -> std::borrow::Cow<'a, str> {
        match &self.advanced {
            Some((advanced, done)) if *advanced == column => {
                done[student.get()].map(number).unwrap_or_default().into()
            }
            _ => students.cell(student, column).into(),
        }
    }

    fn numbers(&self, students: &Students, column: usize) -> Result<Vec<Option<f64>>> {
        match &self.advanced {
            Some((advanced, done)) if *advanced == column => Ok(done.clone()),
            _ => input::numbers(students, column),
        }
    }

    /// Each member's value as a number from 0, in order of first use, and the key of each value.
    fn classes(
        &self,
        students: &Students,
        column: usize,
        members: &[StudentIndex],
    ) -> (Vec<Option<u32>>, HashMap<String, u32>) {
        let (mut by_cell, mut by_key) = (HashMap::default(), HashMap::default());
        let class = |&student: &StudentIndex| {
            *by_cell.entry(self.cell(students, student, column)).or_insert_with_key(|cell| {
                let (key, next) = (input::value_key(&students.columns[column], cell), by_key.len() as u32);
                (!key.is_empty()).then(|| *by_key.entry(key).or_insert(next))
            })
        };
        (members.iter().map(class).collect(), by_key)
    }

    /// The order of the paper's greedy start: women first, and each by most modules done.
    pub fn greedy_order(&self, students: &Students, members: &[StudentIndex]) -> Vec<u32> {
        let done =
            input::find_column(students, MODULES_DONE).and_then(|column| self.numbers(students, column).ok());
        let women = input::find_column(students, "Gender")
            .map(|column| self.having(students, column, members, "female"));
        let mut order: Vec<u32> = (0..members.len() as u32).collect();
        let done = |position: u32| {
            done.as_ref().and_then(|done| done[members[position as usize].get()]).unwrap_or(0.0)
        };
        let is_woman = |position: u32| women.as_ref().is_some_and(|women| women[position as usize]);
        order.sort_by(|&a, &b| is_woman(b).cmp(&is_woman(a)).then(done(b).total_cmp(&done(a))));
        order
    }

    fn having(&self, students: &Students, column: usize, members: &[StudentIndex], value: &str) -> Vec<bool> {
        let (classes, by_key) = self.classes(students, column, members);
        let wanted = by_key.get(&input::value_key(&students.columns[column], value));
        classes.iter().map(|class| class.is_some() && class.as_ref() == wanted).collect()
    }
}

/// A rule as the user states it, with its column.
pub struct Penalty {
    pub setting: RuleSetting,
    pub column: usize,
}

/// The user's rules, or else the paper's wherever their column exists.
pub fn rules_in_force(settings: &Settings, students: &Students) -> Vec<RuleSetting> {
    if let Some(own) = &settings.groups.rules {
        return own.clone();
    }
    let rules = [
        RuleSetting::new(RuleKind::Mix, "Nationality", 450.0),
        RuleSetting { at_least: Some(3.0), ..RuleSetting::new(RuleKind::Cover, MODULES_DONE, 275.0) },
        RuleSetting { value: Some("female".into()), ..RuleSetting::new(RuleKind::Spread, "Gender", 47.0) },
    ];
    rules.into_iter().filter(|rule| input::find_column(students, &rule.column).is_some()).collect()
}

pub fn build(
    request: &Request,
    attributes: &Attributes,
    members: &[StudentIndex],
    findings: &mut Vec<Finding>,
) -> Result<(Vec<Penalty>, Vec<Rule>)> {
    let (students, own) = (&request.input.students, &request.settings.groups.rules);
    let one = |setting: RuleSetting| {
        let column = input::find_column(students, &setting.column).ok_or_else(|| {
            let hint = did_you_mean(nearest(&setting.column, students.columns.iter().map(String::as_str)));
            let columns = if students.columns.is_empty() {
                "It has no attribute columns".into()
            } else {
                format!("Its columns are {}", list(&students.columns, 100))
            };
            Finding::in_file(
                &students.file,
                format!(
                    "the rule \"{}\" needs a column \"{}\", which this table lacks. {columns}.{hint}",
                    setting.label(),
                    setting.column
                ),
            )
        })?;
        let numbers = || {
            attributes
                .numbers(students, column)
                .map(|all| members.iter().map(move |&student| all[student.get()]))
        };
        let mut has = || -> Result<Vec<bool>> {
            let Some(value) = &setting.value else {
                return Ok(numbers()?.map(|number| number.is_some() && number >= setting.at_least).collect());
            };
            let has = attributes.having(students, column, members, value);
            if !has.contains(&true)
                && (own.is_some() || !attributes.having(students, column, members, "male").contains(&true))
            {
                let values: std::collections::BTreeSet<_> =
                    members.iter().map(|&student| attributes.cell(students, student, column)).collect();
                let message = format!(
                    "Nobody has the value \"{value}\" that the rule \"{}\" looks for. The values are {}.",
                    setting.label(),
                    list(values, 12)
                );
                findings.push(Finding {
                    column: Some(students.columns[column].clone()),
                    ..Finding::in_file(&students.file, message)
                });
            }
            Ok(has)
        };
        let kind = match setting.kind {
            RuleKind::Mix => partition::RuleKind::Mix(attributes.classes(students, column, members).0),
            RuleKind::Cluster => {
                partition::RuleKind::Cluster(attributes.classes(students, column, members).0)
            }
            RuleKind::Spread => partition::RuleKind::Spread { has: has()?, tolerance: setting.tolerance },
            RuleKind::Cover => partition::RuleKind::Cover(has()?),
            RuleKind::NotAlone => partition::RuleKind::NotAlone(has()?),
            RuleKind::Balance => partition::RuleKind::Balance(numbers()?.collect()),
        };
        let rule = Rule { weight: setting.weight, kind };
        Ok((Penalty { setting, column }, rule))
    };
    rules_in_force(&request.settings, students).into_iter().map(one).collect()
}
