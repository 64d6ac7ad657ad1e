//! Small cohorts under all six kinds of rule, against the penalty of every division into groups.

use std::collections::BTreeSet;

use serde_json::json;

use super::files::{Files, folder_with, shuffled};
use super::random::{Random, seeds};
use crate::support::{assert_includes, items, places, text};

const RULES: &str = "groups.rule = [
    { kind = 'mix', column = 'Language', weight = 45 },
    { kind = 'spread', column = 'Track', value = 'Law', tolerance = 0.5, weight = 7.5 },
    { kind = 'cover', column = 'Grade', at_least = 8, weight = 27 },
    { kind = 'cover', column = 'Language', value = 'Thai', weight = 3 },
    { kind = 'balance', column = 'Grade', weight = 20 },
    { kind = 'not-alone', column = 'Track', value = 'Art', weight = 11 },
    { kind = 'cluster', column = 'Track', weight = 13 },
]
groups.repeat_weight = 35";

struct Member {
    language: &'static str,
    track: &'static str,
    grade: Option<f64>,
    /// Their group in each past round.
    past_groups: [usize; 2],
}

impl Member {
    fn new(random: &mut Random) -> Self {
        Self {
            language: random.pick(&["Thai", " THAI", "Dutch", "Hindi", ""]),
            track: random.pick(&["Law", "law ", "Art", "Art", ""]),
            grade: random.pick(&[Some(5.5), Some(6.0), Some(8.0), Some(9.0), None]),
            past_groups: [random.below(4), random.below(4)],
        }
    }

    fn has_met(&self, other: &Self) -> bool {
        self.past_groups.iter().zip(&other.past_groups).any(|(own, theirs)| own == theirs)
    }
}

struct Cohort {
    members: Vec<Member>,
    group_count: usize,
}

impl Cohort {
    fn new(random: &mut Random) -> Self {
        let size = 5 + random.below(3);
        let members = (0..size).map(|_| Member::new(random)).collect();
        Self { members, group_count: 2 + random.below(2) }
    }

    fn files(&self) -> Files {
        let mut students = vec!["Student,Language,Track,Grade".into()];
        let mut history = vec!["Round,Group,Student".into()];
        for (number, member) in self.members.iter().enumerate() {
            let grade = member.grade.map(|grade| grade.to_string()).unwrap_or_default();
            students.push(format!("s{number},{},{},{grade}", member.language, member.track));
            for (round, group) in (1..).zip(member.past_groups) {
                history.push(format!("Module {round},{},s{number}", group + 1));
            }
        }

        let settings = format!("{RULES}\ngroups.count = {}", self.group_count);
        vec![("students.csv", students), ("history.csv", history), ("matchdesk.toml", vec![settings])]
    }

    /// Tries every division. The digits of a number in base `group_count` give each member's group.
    fn least_penalty(&self) -> f64 {
        let size = self.members.len() as u32;
        let mut least = f64::MAX;
        for number in 0..self.group_count.pow(size) {
            let group_of: Vec<_> =
                (0..size).map(|digit| number / self.group_count.pow(digit) % self.group_count).collect();
            if let Some(penalty) = self.penalty(&group_of) {
                least = least.min(penalty);
            }
        }
        least
    }

    /// The penalty of a division, or `None` if the sizes of its groups are uneven.
    fn penalty(&self, group_of: &[usize]) -> Option<f64> {
        let mut groups = vec![Vec::new(); self.group_count];
        for (position, member) in self.members.iter().enumerate() {
            groups[group_of[position]].push(member);
        }

        let even_sizes =
            self.members.len() / self.group_count..=self.members.len().div_ceil(self.group_count);
        if !groups.iter().all(|group| even_sizes.contains(&group.len())) {
            return None;
        }
        Some(groups.iter().map(|group| self.penalty_of_group(group)).sum())
    }

    /// There is one term for each of the `RULES`, in their order.
    fn penalty_of_group(&self, group: &[&Member]) -> f64 {
        let languages = values(group.iter().map(|member| member.language));
        let tracks = values(group.iter().map(|member| member.track));
        let repeated_languages = languages.len() - BTreeSet::from_iter(&languages).len();
        let further_tracks = BTreeSet::from_iter(&tracks).len().saturating_sub(1);

        45.0 * repeated_languages as f64
            + 7.5 * self.unevenness_of_law(&tracks)
            + 27.0 * f64::from(group.iter().all(|member| member.grade < Some(8.0)))
            + 3.0 * f64::from(occurrences(&languages, "thai") == 0)
            + 20.0 * self.imbalance_of_grades(group)
            + 11.0 * f64::from(occurrences(&tracks, "art") == 1)
            + 13.0 * further_tracks as f64
            + 35.0 * repeated_pairs(group) as f64
    }

    /// How far a group's number of law students is from the average, if that is beyond the tolerance.
    fn unevenness_of_law(&self, tracks_in_group: &[String]) -> f64 {
        let all_tracks = values(self.members.iter().map(|member| member.track));
        let average = occurrences(&all_tracks, "law") as f64 / self.group_count as f64;
        let distance = (occurrences(tracks_in_group, "law") as f64 - average).abs();
        if distance > 0.5 { distance } else { 0.0 }
    }

    /// How far a group's mean grade is from the cohort's, in the cohort's standard deviations.
    fn imbalance_of_grades(&self, group: &[&Member]) -> f64 {
        let in_group: Vec<f64> = group.iter().filter_map(|member| member.grade).collect();
        if in_group.is_empty() {
            return 0.0;
        }

        let all: Vec<f64> = self.members.iter().filter_map(|member| member.grade).collect();
        let overall = mean(&all);
        let deviation = mean(&Vec::from_iter(all.iter().map(|grade| (grade - overall).powi(2)))).sqrt();
        if deviation > 0.0 { (mean(&in_group) - overall).abs() / deviation } else { 0.0 }
    }
}

/// The cells as the rules see them: case and spaces do not count, and a blank is no value.
fn values<'a>(cells: impl Iterator<Item = &'a str>) -> Vec<String> {
    cells.map(|cell| cell.trim().to_lowercase()).filter(|value| !value.is_empty()).collect()
}

fn occurrences(values: &[String], wanted: &str) -> usize {
    values.iter().filter(|value| *value == wanted).count()
}

fn mean(numbers: &[f64]) -> f64 {
    numbers.iter().sum::<f64>() / numbers.len() as f64
}

fn repeated_pairs(group: &[&Member]) -> usize {
    let mut pairs = 0;
    for (position, member) in group.iter().enumerate() {
        pairs += group[..position].iter().filter(|earlier| member.has_met(earlier)).count();
    }
    pairs
}

#[test]
fn the_groups_have_the_least_penalty_whatever_the_order_of_rows() {
    for seed in seeds(40) {
        let random = &mut Random::new(seed);
        let cohort = Cohort::new(random);
        let files = cohort.files();
        let least = cohort.least_penalty();

        let result = folder_with(&files).solve("");
        let assignments = items(&result["assignments"]).iter();
        let group_of: Vec<_> =
            assignments.map(|one| text(&one["place"]).parse::<usize>().unwrap() - 1).collect();
        let penalty = cohort.penalty(&group_of).unwrap();
        assert!((penalty - least).abs() < 1e-6, "seed {seed}: {penalty}, not {least}");
        assert_includes(&result, json!({"objective": least, "status": "optimal"}));

        let reordered = folder_with(&shuffled(&files, random)).solve("");
        assert_eq!(places(&result), places(&reordered), "seed {seed}");
    }
}
