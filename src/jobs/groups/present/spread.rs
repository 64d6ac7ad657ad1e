//! How the groups fare under each rule, beside a random split into groups of the same sizes.

use std::collections::BTreeSet;

use crate::base::index::TypedIndex;
use crate::base::question::Answer;
use crate::base::text::{count, decimal};
use crate::input;
use crate::jobs::groups::grouping::Grouping;
use crate::jobs::groups::setup::GENDER;
use crate::report::{Doc, Proposal, Tone};
use crate::settings::{MAX_WEIGHT, RuleKind, RuleSetting};
use crate::solver::partition::{
    self, Conflict, PerGroup, PerMember, Plan, RandomStream, RuleData, RuleIndex,
};

/// In a pair, being the only one of a gender is no isolation.
const LEAST_SIZE_FOR_ISOLATION: usize = 3;
/// Taking a lone student out can break another rule on that column twice in each of two groups.
const ISOLATION_WEIGHT_FACTOR: f64 = 5.0;
const LEAST_ISOLATION_WEIGHT: f64 = 100.0;

impl Grouping {
    /// Adds a table with a row for each rule, and one for repeats if there can be any.
    pub(super) fn add_spread_beside_random(&self, doc: &mut Doc) {
        let problem = &self.setup.problem;
        let random = self.random_split();
        let random_conflicts = partition::conflicts(problem, &random);
        let plans = [(&self.solved.plan, &self.conflicts[..]), (&random, &random_conflicts[..])];

        let mut rows = Vec::new();
        for (index, rule) in self.setup.rules.iter_enumerated().filter(|(_, rule)| rule.setting.weight > 0.0)
        {
            let [(measure, here), (_, at_random)] =
                plans.map(|(plan, conflicts)| self.measure(index, plan, conflicts));
            rows.push(vec![rule.setting.label(), measure.into(), here, at_random]);
        }
        if self.setup.can_repeat() {
            let [here, at_random] = plans.map(|(_, conflicts)| {
                conflicts.iter().filter(|conflict| conflict.rule.is_none()).count().to_string()
            });
            rows.push(vec!["met before".into(), "pairs".into(), here, at_random]);
        }
        doc.heading("Beside a random split");
        doc.table(["Rule", "Measure", "Here", "At random"], rows);
        if self.setup.division.parts.len() > 1 {
            doc.aside("Each group is judged by the averages and shares of its own part.");
        }
    }

    /// The members of each part trade their groups by chance. Other hard rules are not kept.
    fn random_split(&self) -> Plan {
        let mut random = RandomStream::new(self.setup.request.settings.solve.seed, 0);
        let mut plan = self.solved.plan.clone();
        for group_of in &mut plan {
            for part in &self.setup.division.parts {
                let mut groups: Vec<_> =
                    part.section.members.iter().map(|&member| group_of[member]).collect();
                random.shuffle(&mut groups);
                part.section.members.iter().zip(groups).for_each(|(&member, group)| group_of[member] = group);
            }
        }
        plan
    }

    /// What is measured for a rule, and the figure of one plan.
    fn measure(&self, rule: RuleIndex, plan: &Plan, conflicts: &[Conflict]) -> (&'static str, String) {
        let breaches = conflicts.iter().filter(|conflict| conflict.rule == Some(rule));
        let all_groups = self.setup.problem.groups * plan.len();
        let groups_breaking =
            breaches.clone().map(|conflict| (conflict.round, conflict.group)).collect::<BTreeSet<_>>().len();
        let groups_keeping = format!("{} of {all_groups}", all_groups - groups_breaking);
        match &self.setup.problem.rules[rule].kind {
            RuleData::Balance(numbers) => {
                let means = self
                    .numbers_by_group(numbers, plan)
                    .map(|own| own.iter().sum::<f64>() / own.len() as f64);
                ("averages", range_text(&means.collect::<Vec<_>>()))
            }
            RuleData::Similar(numbers) => {
                let gaps = self.numbers_by_group(numbers, plan).map(|own| highest(&own) - lowest(&own));
                ("gaps in groups", range_text(&gaps.collect::<Vec<_>>()))
            }
            RuleData::With(wishes) => {
                let all = plan.len() * wishes.iter().filter(|wish| wish.needed > 0).count();
                ("wishes met", format!("{} of {all}", all - breaches.count()))
            }
            RuleData::Avoid(named) => {
                let all = plan.len() * named.iter().map(Vec::len).sum::<usize>();
                ("wishes met", format!("{} of {all}", all - breaches.count()))
            }
            RuleData::Overlap { .. } => ("can meet", groups_keeping),
            _ => ("holds in", groups_keeping),
        }
    }

    /// The numbers in each group that has some, round after round.
    fn numbers_by_group(
        &self,
        numbers: &PerMember<Option<f64>>,
        plan: &Plan,
    ) -> impl Iterator<Item = Vec<f64>> {
        plan.iter().flat_map(move |group_of| {
            let mut by_group = PerGroup::from(vec![Vec::new(); self.setup.problem.groups]);
            group_of.iter().zip(numbers).for_each(|(&group, &number)| by_group[group].extend(number));
            by_group.into_iter().filter(|own| !own.is_empty())
        })
    }

    /// Says how many students are the only one of their gender in a group, if any are.
    pub(super) fn add_lone_genders(&self, doc: &mut Doc) {
        let Some(column) = input::find_column(self.setup.students(), GENDER) else { return };
        let genders = self.setup.columns().values(column);
        let mut alone = BTreeSet::new();
        for group in
            self.planned_groups().filter(|&group| self.members(group).len() >= LEAST_SIZE_FOR_ISOLATION)
        {
            let members = self.members(group).iter().filter_map(|&student| self.setup.members.find(student));
            let mut known: Vec<_> =
                members.filter_map(|member| Some((genders[member]?, member.get()))).collect();
            known.sort_unstable();
            alone.extend(
                known.chunk_by(|a, b| a.0 == b.0).filter(|alike| alike.len() == 1).map(|alike| alike[0].1),
            );
        }
        if alone.is_empty() {
            return;
        }
        let verb = if alone.len() == 1 { "is" } else { "are" };
        let fact =
            format!("{} {verb} the only one of their gender in a group.", count(alone.len(), "student"));
        match self.rule_against_isolation(column) {
            Some((label, fix)) => doc.line(
                format!("{fact} The rule \"{label}\" avoids that."),
                Tone::Accent,
                0,
                Proposal::of_answer(&fix).link(),
            ),
            None => doc.text(fact),
        }
    }

    /// The rule's label, and the fix that adds it. `None` if it is in force.
    fn rule_against_isolation(&self, column: usize) -> Option<(String, Answer)> {
        let on_column =
            self.setup.rules.iter().filter(|rule| rule.column() == column).map(|rule| &rule.setting);
        if on_column.clone().any(|rule| rule.kind == RuleKind::NotAlone && !rule.picks_students()) {
            return None;
        }
        let weight = on_column
            .map(|rule| (ISOLATION_WEIGHT_FACTOR * rule.weight).round())
            .fold(LEAST_ISOLATION_WEIGHT, f64::max);
        let rule = RuleSetting::new(
            RuleKind::NotAlone,
            &self.setup.students().columns[column],
            weight.min(MAX_WEIGHT),
        );
        let label = rule.label();
        let rules: Vec<_> = self.setup.rules.iter().map(|rule| rule.setting.clone()).chain([rule]).collect();
        let fix =
            Answer::setting(format!("Added the rule {label}"), "groups.rule", RuleSetting::written(&rules));
        Some((label, fix))
    }
}

fn lowest(numbers: &[f64]) -> f64 {
    numbers.iter().copied().fold(f64::INFINITY, f64::min)
}

fn highest(numbers: &[f64]) -> f64 {
    numbers.iter().copied().fold(f64::NEG_INFINITY, f64::max)
}

fn range_text(numbers: &[f64]) -> String {
    if numbers.is_empty() {
        String::new()
    } else {
        format!("{} to {}", decimal(lowest(numbers), 2), decimal(highest(numbers), 2))
    }
}
