//! Parts, sizes and the rules on shares, counts, requests and times, against every way to divide a few students.

use std::collections::BTreeSet;

use super::random::{Random, seeds};
use crate::support::{TestFolder, items, text};

const TIMES: [&str; 3] = ["9AM", "1PM", "4PM"];
const RULES: [&str; 9] = [
    r#"kind = "share", column = "Major""#,
    r#"kind = "count", column = "Major", values = ["Art", "Law"], min = 1, max = 1"#,
    r#"kind = "similar", column = "Mark""#,
    r#"kind = "with", column = "Named", at_least = 2"#,
    r#"kind = "avoid", column = "Named""#,
    r#"kind = "overlap", columns = ["Monday", "Friday"], at_least = 2"#,
    r#"kind = "overlap", columns = ["Monday", "Friday"], at_least = 3, cells = "busy""#,
    r#"kind = "not-alone", column = "Major""#,
    r#"kind = "cover", column = "Major", values = ["Art", "Law"]"#,
];

struct Student {
    section: &'static str,
    major: &'static str,
    mark: Option<usize>,
    named: Vec<usize>,
    /// The times listed on each of two days.
    times: [Vec<&'static str>; 2],
}

struct Cohort {
    students: Vec<Student>,
    /// Positions in `RULES`, with weights.
    rules: Vec<(usize, usize)>,
    is_within: bool,
    size: usize,
    min_size: usize,
    /// Listed sizes, only without parts.
    sizes: Vec<usize>,
    rounds: usize,
}

impl Cohort {
    fn new(random: &mut Random) -> Self {
        let rounds = random.pick(&[1, 1, 1, 3]);
        let count = if rounds == 1 { 4 + random.below(4) } else { 4 };
        let student = |own: usize| Student {
            section: random.pick(&["A", "A", ""]),
            major: random.pick(&["Art", "Law", "Bio", "Bio", ""]),
            mark: (!random.one_in(6)).then(|| random.below(9)),
            named: random.some(&Vec::from_iter((0..count).filter(|&other| other != own)), 0, 3),
            times: [random.some(&TIMES, usize::from(own == 0), 3), random.some(&TIMES, 0, 1)],
        };
        let students = (0..count).map(student).collect();
        let kinds = random.some(&Vec::from_iter(0..RULES.len()), 1, 3);
        let is_within = random.one_in(2);
        Self {
            students,
            rules: kinds.into_iter().map(|kind| (kind, random.pick(&[10, 47, 400]))).collect(),
            is_within,
            size: random.pick(&[2, 3]),
            min_size: random.pick(&[1, 2, 3]),
            sizes: if !is_within && random.one_in(2) { vec![1, count - 3, 2] } else { Vec::new() },
            rounds,
        }
    }

    fn folder(&self) -> TestFolder {
        let mut roster = String::from("Student,Section,Major,Mark,Named,Monday,Friday\n");
        for (number, student) in self.students.iter().enumerate() {
            let Student { section, major, times: [monday, friday], .. } = student;
            let mark = student.mark.map(|mark| mark.to_string()).unwrap_or_default();
            let named = Vec::from_iter(student.named.iter().map(|other| format!("s{other}"))).join("; ");
            roster += &format!(
                "s{number},{section},{major},{mark},{named},{},\"{}\"\n",
                monday.join(";"),
                friday.join(", ")
            );
        }
        let rules = Vec::from_iter(
            self.rules.iter().map(|&(kind, weight)| format!("{{ {}, weight = {weight} }}", RULES[kind])),
        );
        let within = if self.is_within { "within = 'Section'" } else { "" };
        let Self { size, min_size, sizes, rounds, .. } = self;
        let settings = format!(
            "input.job = 'groups'\n[groups]\n{within}\nsize = {size}\nmin_size = {min_size}\nsizes = {sizes:?}\n\
             rounds = {rounds}\nrepeats = 'rising'\nrule = [{}]\n",
            rules.join(", ")
        );
        TestFolder::with(&[("students.csv", roster), ("matchdesk.toml", settings)])
    }

    /// Those who are in this student's part.
    fn part_of(&self, student: usize) -> Vec<usize> {
        let is_in = |&other: &usize| {
            !self.is_within || self.students[other].section == self.students[student].section
        };
        (0..self.students.len()).filter(is_in).collect()
    }

    fn is_allowed(&self, groups: &[Vec<usize>]) -> bool {
        if !self.sizes.is_empty() {
            let sorted = |mut sizes: Vec<usize>| {
                sizes.sort_unstable();
                sizes
            };
            return sorted(groups.iter().map(Vec::len).collect()) == sorted(self.sizes.clone());
        }
        groups.iter().all(|group| {
            let part = self.part_of(group[0]);
            let wanted = part.len().div_ceil(self.size).min((part.len() / self.min_size).max(1));
            group.iter().all(|member| part.contains(member))
                && groups.iter().filter(|other| part.contains(&other[0])).count() == wanted
                && (part.len() / wanted..=part.len().div_ceil(wanted)).contains(&group.len())
        })
    }

    fn amount(&self, kind: usize, group: &[usize]) -> f64 {
        let part = self.part_of(group[0]);
        let having = |students: &[usize], major: &str| {
            students.iter().filter(|&&one| self.students[one].major == major).count()
        };
        let named_here =
            |member: usize| self.students[member].named.iter().filter(|other| group.contains(other)).count();
        let majors = ["Art", "Law", "Bio"].into_iter();
        let off_share = |major| {
            let expected = (group.len() * having(&part, major)) as f64 / part.len() as f64;
            let here = having(group, major) as f64;
            (expected.floor() - here).max(here - expected.ceil()).max(0.0) as usize
        };
        let pooled = having(group, "Art") + having(group, "Law");
        (match kind {
            0 => majors.map(off_share).sum(),
            1 => pooled.abs_diff(1),
            2 => return self.range_of_marks(group, &part),
            3 => group
                .iter()
                .filter(|&&member| named_here(member) < self.students[member].named.len().min(2))
                .count(),
            4 => group.iter().map(|&member| named_here(member)).sum(),
            5 => 2_usize.saturating_sub(self.common_times(group, false)),
            6 => 3_usize.saturating_sub(self.common_times(group, true)),
            7 => majors.filter(|major| having(group, major) == 1).count(),
            _ => usize::from(pooled == 0),
        }) as f64
    }

    fn range_of_marks(&self, group: &[usize], part: &[usize]) -> f64 {
        let marks =
            |students: &[usize]| Vec::from_iter(students.iter().filter_map(|&one| self.students[one].mark));
        let (here, all) = (marks(group), marks(part));
        let range = here.iter().max().unwrap_or(&0) - here.iter().min().unwrap_or(&0);
        let mean = all.iter().sum::<usize>() as f64 / all.len() as f64;
        let variance = all.iter().map(|&mark| (mark as f64 - mean).powi(2)).sum::<f64>() / all.len() as f64;
        if range == 0 { 0.0 } else { range as f64 / variance.sqrt() }
    }

    fn common_times(&self, group: &[usize], lists_busy: bool) -> usize {
        let listed = |student: &Student| {
            BTreeSet::from_iter(
                (0..2).flat_map(|day| student.times[day].iter().map(move |&time| (day, time))),
            )
        };
        let slots: BTreeSet<_> = self.students.iter().flat_map(listed).collect();
        let suits = |slot, member: usize| {
            let own = listed(&self.students[member]);
            own.is_empty() || own.contains(slot) != lists_busy
        };
        slots.iter().filter(|slot| group.iter().all(|&member| suits(slot, member))).count()
    }

    fn penalty(&self, rounds: &[&Vec<Vec<usize>>]) -> f64 {
        let mut penalty = 0.0;
        let mut met = Vec::new();
        for group in rounds.iter().copied().flatten() {
            penalty += self
                .rules
                .iter()
                .map(|&(kind, weight)| weight as f64 * self.amount(kind, group))
                .sum::<f64>();
            for pair in group.iter().flat_map(|a| group.iter().filter(move |&b| a < b).map(move |b| (a, b))) {
                penalty += 350.0 * met.iter().filter(|&&earlier| earlier == pair).count() as f64;
                met.push(pair);
            }
        }
        penalty
    }

    fn least_penalty(&self) -> f64 {
        let mut allowed = divisions(self.students.len());
        allowed.retain(|groups| self.is_allowed(groups));
        let mut plans = vec![Vec::new()];
        for _ in 0..self.rounds {
            plans = plans
                .iter()
                .flat_map(|plan| allowed.iter().map(move |round| [&plan[..], &[round]].concat()))
                .collect();
        }
        plans.iter().map(|plan| self.penalty(plan)).fold(f64::INFINITY, f64::min)
    }
}

/// Every way to divide this many students into groups.
fn divisions(students: usize) -> Vec<Vec<Vec<usize>>> {
    let Some(last) = students.checked_sub(1) else { return vec![Vec::new()] };
    let mut found = Vec::new();
    for mut groups in divisions(last) {
        groups.push(Vec::new());
        for position in 0..groups.len() {
            let mut joined = groups.clone();
            joined[position].push(last);
            joined.retain(|group| !group.is_empty());
            found.push(joined);
        }
    }
    found
}

#[test]
fn the_groups_keep_their_parts_and_sizes_and_have_the_least_penalty() {
    for seed in seeds(150) {
        let cohort = Cohort::new(&mut Random::new(seed));
        let result = cohort.folder().solve("");
        let mut rounds = vec![Vec::new(); cohort.rounds];
        for assignment in items(&result["assignments"]) {
            let groups = &mut rounds[assignment["round"].as_u64().unwrap() as usize - 1];
            let number: usize = text(&assignment["place"]).parse().unwrap();
            groups.resize(groups.len().max(number), Vec::new());
            groups[number - 1].push(text(&assignment["student"])[1..].parse().unwrap());
        }
        assert!(rounds.iter().all(|groups| cohort.is_allowed(groups)), "seed {seed}: {rounds:?}");
        let in_order =
            |groups: &Vec<Vec<usize>>| groups.iter().map(Vec::len).eq(cohort.sizes.iter().copied());
        assert!(cohort.sizes.is_empty() || rounds.iter().all(in_order), "seed {seed}");

        let (reported, least) = (result["objective"].as_f64().unwrap(), cohort.least_penalty());
        assert!((reported - cohort.penalty(&Vec::from_iter(&rounds))).abs() < 1e-3, "seed {seed}");
        assert!((reported - least).abs() < 1e-3, "seed {seed}: {reported} is not {least}");
        assert_eq!(result["status"], "optimal", "seed {seed}");
    }
}
