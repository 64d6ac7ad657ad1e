//! The rules that suit a roster's columns, judged by their headers and cells.

use std::collections::BTreeSet;

use super::setup::rules_in_force;
use crate::base::question::{Answer, SettingValue};
use crate::base::text::{count, list, words};
use crate::input::{self, Students};
use crate::settings::{RuleKind, RuleSetting, Settings, quoted};

/// Words in a header, in lower case.
const SECTION_WORDS: &str =
    "section sections tutorial tutorials class lab campus cohort seminar workshop stream practical";
const PAST_TEAM_WORDS: &str = "group groups team teams";
const REQUEST_WORDS: &str =
    "with partner partners teammate teammates friend friends request requests avoid prefer preferred";
const NEGATIVE_WORDS: &str =
    "not don dont avoid without apart never conflict conflicts cannot unavailable busy";
const TIME_WORDS: &str = "free available availability unavailable busy times schedule slots";
const CODE_WORDS: &str =
    "id number no nr phone mobile code zip postcode timestamp date time birth username login";

/// So many filled cells show whether a column names students.
const SAMPLED_CELLS: usize = 200;
const MOST_CATEGORIES: usize = 50;

/// A rule that a column suggests.
#[derive(Clone)]
pub struct Offer {
    /// Such as "Share Major evenly".
    pub label: String,
    /// What the column holds, and what the rule would do.
    pub reason: String,
    /// The header of the first column.
    pub column: String,
    /// `None` keeps the groups within the column's values.
    rule: Option<RuleSetting>,
}

impl Offer {
    pub fn is_taken(&self, settings: &Settings, students: &Students) -> bool {
        match &self.rule {
            Some(_) => rules_in_force(settings, students).iter().any(|rule| self.is_like(rule, students)),
            None => settings.groups.within.as_ref().is_some_and(|header| self.is_about(header, students)),
        }
    }

    /// The setting that takes the offer, or gives it up if it is taken.
    pub fn toggled(&self, settings: &Settings, students: &Students) -> Answer {
        if !self.is_taken(settings, students) {
            return Answer::new(&self.label, settings_taking(std::slice::from_ref(self), settings, students));
        }
        let label = format!("No longer: {}", self.label);
        if self.rule.is_none() {
            return Answer::setting(label, "groups.within", "");
        }
        let mut rules = rules_in_force(settings, students);
        rules.retain(|rule| !self.is_like(rule, students));
        Answer::setting(label, "groups.rule", RuleSetting::written(&rules))
    }

    /// Whether it is a rule on the column with this header.
    pub fn reads(&self, header: &str) -> bool {
        self.rule.iter().flat_map(|rule| &rule.columns).any(|own| own == header)
    }

    fn is_like(&self, rule: &RuleSetting, students: &Students) -> bool {
        self.rule.as_ref().is_some_and(|own| own.kind == rule.kind)
            && rule.columns.iter().any(|header| self.is_about(header, students))
    }

    fn is_about(&self, header: &str, students: &Students) -> bool {
        input::find_column(students, header).is_some_and(|column| students.columns[column] == self.column)
    }
}

/// The settings that add these offers to the rules in force. Groups can keep within only the first column.
pub fn settings_taking(offers: &[Offer], settings: &Settings, students: &Students) -> Vec<SettingValue> {
    let within = offers.iter().find(|offer| offer.rule.is_none());
    let mut set =
        Vec::from_iter(within.map(|offer| SettingValue::new("groups.within", quoted(&offer.column))));
    if offers.iter().any(|offer| offer.rule.is_some()) {
        let mut rules = rules_in_force(settings, students);
        rules.extend(offers.iter().filter_map(|offer| offer.rule.clone()));
        set.push(SettingValue::new("groups.rule", RuleSetting::written(&rules)));
    }
    set
}

/// In the order of the columns.
pub fn offers(students: &Students) -> Vec<Offer> {
    let mut found: Vec<Offer> = Vec::new();
    for column in 0..students.columns.len() {
        let Some(offer) = RosterColumn::new(students, column).offer() else { continue };
        // Several columns of times, or of names, belong to one question.
        let earlier = found.iter_mut().filter_map(|earlier| earlier.rule.as_mut());
        let is_same_question = |rule: &&mut RuleSetting| {
            offer.rule.as_ref().is_some_and(|own| {
                own.kind == rule.kind
                    && own.kind.reads_lists()
                    && own.lists_busy_times == rule.lists_busy_times
            })
        };
        match earlier.into_iter().find(is_same_question) {
            Some(rule) => rule.columns.push(offer.column),
            None => found.push(offer),
        }
    }
    for offer in &mut found {
        if let Some(rule) = offer.rule.as_ref().filter(|rule| rule.kind.reads_lists()) {
            offer.label += &format!(" ({})", rule.column_text());
        }
    }
    found
}

struct RosterColumn<'a> {
    students: &'a Students,
    column: usize,
    header: &'a str,
    words: Vec<String>,
    filled: usize,
    distinct: BTreeSet<&'a str>,
}

impl<'a> RosterColumn<'a> {
    fn new(students: &'a Students, column: usize) -> Self {
        let header = &students.columns[column];
        let cells =
            students.indices().map(|student| students.cell(student, column)).filter(|cell| !cell.is_empty());
        Self {
            students,
            column,
            header,
            words: words(header),
            filled: cells.clone().count(),
            distinct: cells.collect(),
        }
    }

    fn says(&self, wanted: &str) -> bool {
        wanted.split(' ').any(|word| self.words.iter().any(|own| own == word))
    }

    fn offer(&self) -> Option<Offer> {
        let students = self.students;
        let personal = [&students.name_columns, &students.alias_columns, &students.email_columns];
        if self.filled == 0 || personal.iter().any(|columns| columns.contains(&self.column)) {
            return None;
        }
        let has_numbers = input::numbers(students, self.column).is_ok();
        let values = self.distinct.len();
        let is_category = values > 1 && 2 * values <= self.filled;
        if self.names_students(has_numbers) {
            Some(self.requests())
        } else if self.says(SECTION_WORDS) && is_category {
            let reason = format!("it has {}. Every group can stay within one of them", self.sample());
            Some(self.with(format!("Keep groups within {}", self.header), reason, None))
        } else if self.says(TIME_WORDS) && !has_numbers {
            self.times()
        } else if self.says(PAST_TEAM_WORDS) && self.words.len() <= 3 || self.says(CODE_WORDS) {
            None
        } else if has_numbers && values > 2 {
            let reason = "it has numbers. Every group can have about the same average".into();
            Some(self.with(format!("Balance {}", self.header), reason, self.rule(RuleKind::Balance, 100.0)))
        } else if is_category && values <= MOST_CATEGORIES {
            let reason = format!("it has {}. Every group can have its fair share of each", self.sample());
            Some(self.with(
                format!("Share {} evenly", self.header),
                reason,
                self.rule(RuleKind::Share, 100.0),
            ))
        } else {
            None
        }
    }

    /// Small numbers may be IDs by chance, so they need a header that asks for names.
    fn names_students(&self, has_numbers: bool) -> bool {
        if self.says("picked leader") || (has_numbers && !self.says(REQUEST_WORDS)) {
            return false;
        }
        let (naming, filled) = input::cells_naming_others(self.students, self.column, SAMPLED_CELLS);
        naming > 0 && 2 * naming >= filled
    }

    fn requests(&self) -> Offer {
        if self.says(NEGATIVE_WORDS) {
            let reason = "it names other students. They can be kept apart".into();
            self.with("Keep apart those who ask".into(), reason, self.rule(RuleKind::Avoid, 500.0))
        } else {
            let reason = "it names other students. Each can be with someone whom they name".into();
            self.with("Put together those who ask".into(), reason, self.rule(RuleKind::With, 250.0))
        }
    }

    fn times(&self) -> Option<Offer> {
        let times = input::listed_times(self.students, self.column).times;
        let is_yes_or_no =
            times.iter().all(|time| ["yes", "no"].contains(&input::value_key(self.header, time).as_str()));
        if is_yes_or_no || times.len() > 2 * MOST_CATEGORIES {
            return None;
        }
        let lists_busy_times = self.says(NEGATIVE_WORDS);
        let state = if lists_busy_times { "busy" } else { "free" };
        let reason = format!(
            "it lists when students are {state} ({}). Every group can have a time to meet",
            list(times, 3)
        );
        let rule = self.rule(RuleKind::Overlap, 250.0).map(|rule| RuleSetting { lists_busy_times, ..rule });
        Some(self.with("Find common hours".into(), reason, rule))
    }

    fn sample(&self) -> String {
        format!("{} ({})", count(self.distinct.len(), "value"), list(&self.distinct, 4))
    }

    fn rule(&self, kind: RuleKind, weight: f64) -> Option<RuleSetting> {
        Some(RuleSetting::new(kind, self.header, weight))
    }

    fn with(&self, label: String, reason: String, rule: Option<RuleSetting>) -> Offer {
        Offer { label, reason, column: self.header.into(), rule }
    }
}
