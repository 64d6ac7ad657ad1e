//! Penalties and students, in words.

use super::Grouping;
use super::setup::Setup;
use crate::base::index::StudentIndex;
use crate::base::text::{capitalised, compact, list, number};
use crate::report::{Doc, Link, Tone};
use crate::settings::RuleKind;
use crate::solver::partition::Conflict;

fn spelt(amount: usize) -> String {
    let words = ["none", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"];
    words.get(amount).map_or_else(|| amount.to_string(), |word| (*word).into())
}

pub fn penalty_text(penalty: f64) -> String {
    crate::base::text::decimal(penalty, 2)
}

impl Setup {
    /// Each rule's name with its share of the penalty; repeats come last.
    pub fn by_rule(&self, conflicts: &[Conflict]) -> Vec<(String, f64)> {
        let names = self.penalties.iter().map(|penalty| penalty.setting.label()).chain(["met before".into()]);
        let mut shares: Vec<(String, f64)> = names.map(|name| (name, 0.0)).collect();
        conflicts
            .iter()
            .for_each(|conflict| shares[conflict.rule.unwrap_or(self.penalties.len())].1 += conflict.penalty);
        shares
    }
}

impl Grouping {
    pub fn team_name(&self, round: u32, group: u32) -> String {
        if self.rounds() > 1 {
            format!("Round {}, group {}", round + 1, group + 1)
        } else {
            format!("Group {}", group + 1)
        }
    }

    pub(super) fn team_penalty(&self, round: u32, group: u32) -> f64 {
        self.conflicts_in(round, group).map(|conflict| conflict.penalty).sum()
    }

    pub(super) fn involved(&self, conflict: &Conflict) -> Vec<StudentIndex> {
        let mut students: Vec<StudentIndex> =
            conflict.students.iter().map(|&position| self.setup.members[position as usize]).collect();
        students.sort_unstable();
        students
    }

    /// Such as "two from Germany" or "S4 and S9 met in Module 2".
    pub(super) fn conflict_text(&self, conflict: &Conflict) -> String {
        let students = self.involved(conflict);
        let who = list(students.iter().map(|&student| self.student_id(student)), 6);
        let Some(penalty) = conflict.rule.map(|rule| &self.setup.penalties[rule]) else {
            let &[a, b] = students.as_slice() else { return format!("{who} met before") };
            let planned =
                (0..conflict.round as u32).rev().find(|&round| self.group(round, a) == self.group(round, b));
            let when = self
                .setup
                .history
                .met_in(a, b)
                .map(str::to_owned)
                .or(planned.map(|round| format!("round {}", round + 1)));
            return format!("{who} met in {}", when.unwrap_or_else(|| "an earlier round".into()));
        };
        let (rule, value) =
            (&penalty.setting, |&student: &StudentIndex| self.setup.cell(student, penalty.column));
        let (amount, first) = (spelt(students.len()), students.first().map(value).unwrap_or_default());
        match rule.kind {
            RuleKind::Mix
                if ["national", "country"].iter().any(|word| compact(&rule.column).contains(word)) =>
            {
                format!("{amount} from {first}")
            }
            RuleKind::Mix => format!("{amount} with {} {first}", rule.column),
            RuleKind::Spread => {
                let crate::solver::partition::RuleKind::Spread { has, .. } =
                    &self.setup.problem.rules[conflict.rule.unwrap_or_default()].kind
                else {
                    return who;
                };
                let average = has.iter().filter(|&&has| has).count() as f64 / f64::from(self.group_count());
                format!(
                    "{amount} with {}, against {} on average",
                    rule.subject(),
                    crate::base::text::decimal(average, 1)
                )
            }
            RuleKind::Cover => format!("nobody with {}", rule.subject()),
            RuleKind::NotAlone => format!("only {who} has {}", rule.subject()),
            RuleKind::Balance => format!(
                "average {} is {} standard deviations off",
                rule.column,
                crate::base::text::decimal(conflict.penalty / rule.weight, 2)
            ),
            RuleKind::Cluster => {
                let values: std::collections::BTreeSet<_> =
                    students.iter().map(value).filter(|value| !value.is_empty()).collect();
                format!("{} differs: {}", rule.column, list(values, 4))
            }
        }
    }

    /// With a capital, unless it begins with a student's ID.
    pub(super) fn conflict_sentence(&self, conflict: &Conflict) -> String {
        let text = self.conflict_text(conflict);
        if conflict.rule.is_some() { capitalised(&text) } else { text }
    }

    /// The student's values in the columns that the rules look at.
    pub fn traits(&self, student: StudentIndex) -> String {
        let mut columns: Vec<usize> = self.setup.penalties.iter().map(|penalty| penalty.column).collect();
        columns.sort_unstable();
        columns.dedup();
        let cells = columns.into_iter().map(|column| self.setup.cell(student, column).into_owned());
        [self.setup.request.input.students.name(student)]
            .into_iter()
            .chain(cells)
            .filter(|cell| !cell.is_empty())
            .collect::<Vec<_>>()
            .join(" · ")
    }

    /// Such as "leader, locked".
    pub fn role(&self, round: u32, student: StudentIndex) -> String {
        let Some(position) = self.setup.position[student] else { return "withdrawn".into() };
        let problem = &self.setup.problem;
        let picked = round == 0 && problem.picks.binary_search_by_key(&position, |pick| pick.1).is_ok();
        let roles = [
            (problem.leaders.binary_search(&position).is_ok(), "leader"),
            (picked, "picked"),
            (self.is_fixed(round, student), "locked"),
        ];
        roles.into_iter().filter(|role| role.0).map(|role| role.1).collect::<Vec<_>>().join(", ")
    }

    pub fn member_line(&self, round: u32, student: StudentIndex) -> String {
        let role =
            Some(self.role(round, student)).filter(|role| !role.is_empty()).map(|role| format!(" ({role})"));
        format!("{}{}  {}", self.student_id(student), role.unwrap_or_default(), self.traits(student))
    }

    pub(super) fn describe_team(&self, round: u32, group: u32, doc: &mut Doc) {
        const MOST_LISTED: usize = 300;
        for conflict in self.conflicts_in(round, group).take(MOST_LISTED) {
            let unavoidable =
                if conflict.unavoidable { "; the fixed members make it unavoidable" } else { "" };
            doc.warning(format!(
                "{}: {}{unavoidable}.",
                self.conflict_sentence(conflict),
                penalty_text(conflict.penalty)
            ));
        }
        for &student in self.team(round, group).iter().take(MOST_LISTED) {
            doc.line(self.member_line(round, student), Tone::Plain, 2, Link::Student(student));
        }
    }

    pub(super) fn standing_text(&self) -> String {
        match self.solved.proven {
            true => "Proven best: no grouping within the hard rules has a lower penalty.".into(),
            false => format!(
                "Keeps every hard rule, but is not proven best. None can be below {}.",
                number((self.solved.bound * 100.0).floor() / 100.0)
            ),
        }
    }
}
