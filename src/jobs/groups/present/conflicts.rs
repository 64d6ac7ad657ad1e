//! Each kind of conflict, in words.

use std::borrow::Cow;
use std::collections::BTreeSet;

use crate::base::index::{StudentIndex, TypedIndex};
use crate::base::text::{capitalised, compact, count, decimal, list, number};
use crate::jobs::groups::grouping::{Grouping, PlannedGroup};
use crate::jobs::groups::setup::RuleInForce;
use crate::settings::RuleKind;
use crate::solver::partition::{Conflict, RuleData, RuleIndex};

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
            RuleKind::Spread => self.spread_text(index, conflict, &students),
            RuleKind::Cover => format!("nobody with {}", setting.subject()),
            RuleKind::NotAlone if setting.picks_students() => {
                format!("only {} has {}", self.some_names(&students), setting.subject())
            }
            RuleKind::NotAlone => {
                format!(
                    "only {} has {} {}",
                    self.some_names(&students),
                    setting.subject(),
                    self.first_cell(rule, &students)
                )
            }
            RuleKind::Share => self.share_text(index, conflict),
            RuleKind::Count => format!(
                "{} with {}, against {}",
                spelt_out(students.len()),
                setting.subject(),
                setting.limits_text()
            ),
            RuleKind::Similar => self.range_text(index, conflict),
            RuleKind::With if setting.wanted() == 1 => {
                format!("{} is with nobody whom they asked for", self.member_name(conflict.students[0]))
            }
            RuleKind::With => format!(
                "{} is with too few of those whom they asked for",
                self.member_name(conflict.students[0])
            ),
            RuleKind::Avoid => {
                let names: Vec<String> =
                    conflict.students.iter().map(|&member| self.member_name(member)).collect();
                names.join(" asked not to be with ")
            }
            RuleKind::Overlap => match self.meeting_times(index, &conflict.students).len() {
                0 => "no time suits everyone".into(),
                times => format!(
                    "everyone can meet at only {}, against {}",
                    count(times, "time"),
                    setting.wanted()
                ),
            },
            RuleKind::Balance => {
                let distance = decimal(conflict.penalty / setting.weight, 2);
                let distance = if distance == "0" { "under 0.01".into() } else { distance };
                format!("average {} is {distance} standard deviations off", setting.subject())
            }
        }
    }

    /// The same with a capital, unless it begins with a student's ID or name.
    pub(super) fn conflict_sentence(&self, conflict: &Conflict) -> String {
        let text = self.conflict_text(conflict);
        let names_requests =
            |rule: RuleIndex| matches!(self.setup.rules[rule].setting.kind, RuleKind::With | RuleKind::Avoid);
        if conflict.rule.is_some_and(|rule| !names_requests(rule)) { capitalised(&text) } else { text }
    }

    fn repeat_text(&self, students: &[StudentIndex], round: u32) -> String {
        let who = self.some_names(students);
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
        let value = self.first_cell(rule, students);
        let header = &rule.setting.subject();
        if is_about_countries(header) {
            format!("{amount} from {value}")
        } else {
            format!("{amount} with {header} {value}")
        }
    }

    fn cluster_text(&self, rule: &RuleInForce, students: &[StudentIndex]) -> String {
        let cells = students.iter().map(|&student| self.setup.cell(student, rule.column()));
        let values: BTreeSet<_> = cells.filter(|value| !value.is_empty()).collect();
        format!("{} differs: {}", rule.setting.subject(), list(values, 4))
    }

    fn spread_text(&self, rule: RuleIndex, conflict: &Conflict, holders: &[StudentIndex]) -> String {
        let RuleData::Spread { has, .. } = &self.setup.problem.rules[rule].kind else {
            return self.some_names(holders);
        };
        let subject = self.setup.rules[rule].setting.subject();
        let section = &self.setup.division.part_with_group(conflict.group.get()).section;
        let average = section.members.iter().filter(|&&member| has[member]).count() as f64
            / section.groups.len() as f64;
        format!("{} with {subject}, against {} on average", spelt_out(holders.len()), decimal(average, 1))
    }

    /// Such as "Major: three Art, against 1 or 2".
    fn share_text(&self, index: RuleIndex, conflict: &Conflict) -> String {
        let rule = &self.setup.rules[index];
        let part = self.setup.division.part_of[conflict.students[0]];
        let part_size = self.setup.division.parts[part].section.members.len();
        let RuleData::Share(values) = &self.setup.problem.rules[index].kind else { return String::new() };
        let mut off_share = Vec::new();
        for total in &rule.value_totals[part] {
            let here =
                conflict.students.iter().filter(|&&member| values[member] == values[total.first]).count();
            let scaled_share = conflict.students.len() * total.members;
            let (least, most) = (scaled_share / part_size, scaled_share.div_ceil(part_size));
            if here < least || here > most {
                let value = self.setup.columns().cell(total.first, rule.column());
                let fair = if least == most { least.to_string() } else { format!("{least} or {most}") };
                off_share.push(format!("{} {value}, against {fair}", spelt_out(here)));
            }
        }
        format!("{}: {}", rule.setting.subject(), off_share[..off_share.len().min(4)].join("; "))
    }

    fn range_text(&self, index: RuleIndex, conflict: &Conflict) -> String {
        let rule = &self.setup.rules[index];
        let RuleData::Similar(numbers) = &self.setup.problem.rules[index].kind else { return String::new() };
        let numbers = conflict.students.iter().filter_map(|&member| numbers[member]);
        let (lowest, highest) = (numbers.clone().fold(f64::MAX, f64::min), numbers.fold(f64::MIN, f64::max));
        format!("{} runs from {} to {}", rule.setting.subject(), number(lowest), number(highest))
    }

    fn first_cell(&self, rule: &RuleInForce, students: &[StudentIndex]) -> Cow<'_, str> {
        students.first().map(|&student| self.setup.cell(student, rule.column())).unwrap_or_default()
    }

    fn some_names(&self, students: &[StudentIndex]) -> String {
        list(students.iter().map(|&student| self.setup.students().name_or_id(student)), 6)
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
