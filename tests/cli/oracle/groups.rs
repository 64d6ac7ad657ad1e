//! Small cohorts under all six kinds of rule, against the penalty of every split.

use std::collections::BTreeSet;

use serde_json::json;

use super::properties::seeds;
use super::{Dice, Files, desk, shuffled};
use crate::desk::{assert_includes, places, text};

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
    past: [usize; 2],
}

struct Cohort {
    members: Vec<Member>,
    groups: usize,
}

fn mean(values: impl Iterator<Item = f64> + Clone) -> Option<f64> {
    Some(values.clone().count() as f64).filter(|&count| count > 0.0).map(|count| values.sum::<f64>() / count)
}

impl Cohort {
    fn new(dice: &mut Dice) -> Self {
        let member = |dice: &mut Dice| Member {
            language: dice.pick(&["Thai", " THAI", "Dutch", "Hindi", ""]),
            track: dice.pick(&["Law", "law ", "Art", "Art", ""]),
            grade: dice.pick(&[Some(5.5), Some(6.0), Some(8.0), Some(9.0), None]),
            past: [dice.below(4), dice.below(4)],
        };
        Self { members: (0..5 + dice.below(3)).map(|_| member(dice)).collect(), groups: 2 + dice.below(2) }
    }

    fn files(&self) -> Files {
        let (mut students, mut history) =
            (vec!["Student,Language,Track,Grade".into()], vec!["Round,Group,Student".into()]);
        for (index, Member { language, track, grade, past }) in self.members.iter().enumerate() {
            students.push(format!(
                "s{index},{language},{track},{}",
                grade.map(|grade| grade.to_string()).unwrap_or_default()
            ));
            history.extend([1, 2].map(|round| format!("Module {round},{},s{index}", past[round - 1] + 1)));
        }
        let settings = format!("{RULES}\ngroups.count = {}", self.groups);
        vec![("students.csv", students), ("history.csv", history), ("matchdesk.toml", vec![settings])]
    }

    fn team_penalty(&self, team: &[&Member]) -> f64 {
        let values = |cell: fn(&Member) -> &str| {
            Vec::from_iter(
                team.iter()
                    .map(|member| cell(member).trim().to_lowercase())
                    .filter(|value| !value.is_empty()),
            )
        };
        let (languages, tracks) = (values(|member| member.language), values(|member| member.track));
        let having = |values: &[String], wanted: &str| values.iter().filter(|value| *value == wanted).count();
        let lawyers =
            self.members.iter().filter(|member| member.track.trim().eq_ignore_ascii_case("law")).count();
        let off = (having(&tracks, "law") as f64 - lawyers as f64 / self.groups as f64).abs();
        let grades = self.members.iter().filter_map(|member| member.grade);
        let overall = mean(grades.clone()).unwrap_or(0.0);
        let deviation = mean(grades.map(|grade| (grade - overall).powi(2))).unwrap_or(0.0).sqrt();
        let own = mean(team.iter().filter_map(|member| member.grade)).filter(|_| deviation > 0.0);
        let pairs = team.iter().enumerate().flat_map(|(index, a)| team[..index].iter().map(move |b| (a, b)));
        let repeats = pairs.filter(|(a, b)| a.past[0] == b.past[0] || a.past[1] == b.past[1]).count();
        45.0 * (languages.len() - BTreeSet::from_iter(&languages).len()) as f64
            + 7.5 * if off > 0.5 { off } else { 0.0 }
            + 27.0 * f64::from(team.iter().all(|member| member.grade < Some(8.0)))
            + 3.0 * f64::from(having(&languages, "thai") == 0)
            + 20.0 * own.map_or(0.0, |own| (own - overall).abs() / deviation)
            + 11.0 * f64::from(having(&tracks, "art") == 1)
            + 13.0 * BTreeSet::from_iter(&tracks).len().saturating_sub(1) as f64
            + 35.0 * repeats as f64
    }

    /// `None` if the sizes are uneven.
    fn penalty(&self, group_of: impl Fn(usize) -> usize) -> Option<f64> {
        let mut teams = vec![Vec::new(); self.groups];
        self.members.iter().enumerate().for_each(|(index, member)| teams[group_of(index)].push(member));
        let sizes = self.members.len() / self.groups..=self.members.len().div_ceil(self.groups);
        teams.iter().map(|team| sizes.contains(&team.len()).then(|| self.team_penalty(team))).sum()
    }
}

#[test]
fn the_groups_have_the_least_penalty_whatever_the_order_of_rows() {
    for seed in seeds(40) {
        let dice = &mut Dice::new(seed);
        let cohort = Cohort::new(dice);
        let (groups, files) = (cohort.groups, cohort.files());
        let splits = 0..groups.pow(cohort.members.len() as u32);
        let penalties =
            splits.filter_map(|split| cohort.penalty(|index| split / groups.pow(index as u32) % groups));
        let (least, result) = (penalties.fold(f64::MAX, f64::min), desk(&files).solve(""));
        let own = cohort
            .penalty(|index| text(&result["assignments"][index]["place"]).parse::<usize>().unwrap() - 1);
        assert!((own.unwrap() - least).abs() < 1e-6, "seed {seed}: {own:?}, not {least}");
        assert_includes(&result, json!({"objective": least, "status": "optimal"}));
        assert_eq!(places(&result), places(&desk(&shuffled(&files, dice)).solve("")), "seed {seed}");
    }
}
