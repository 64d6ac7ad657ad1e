//! What stands out in a result: who missed out, where demand is highest, and which seats stay free.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::base::index::{IndexVec, PlaceIndex, StudentIndex};
use crate::base::text::count;
use crate::jobs::placement::result::Placement;

/// Fewer students than this make no pattern.
const FEWEST_FOR_A_PATTERN: usize = 4;
/// A fact stands out if most of those who missed out share it, and this much more of them than of everyone.
const LEAST_EXTRA_SHARE: f64 = 0.12;

/// What some of the students who missed out have in common.
struct Pattern {
    /// Words that follow "they", such as "want semester 1".
    phrase: String,
    among_missed_out: usize,
    among_all: usize,
}

impl Placement {
    /// Up to three sentences.
    pub(super) fn what_stands_out(&self) -> Vec<String> {
        [self.pattern_sentence(), self.most_wanted_sentence(), self.free_seats_sentence()]
            .into_iter()
            .flatten()
            .collect()
    }

    fn pattern_sentence(&self) -> Option<String> {
        let missed_out: Vec<StudentIndex> =
            self.students().filter(|&student| !self.is_satisfied(student)).collect();
        let extra_share = |pattern: &Pattern| {
            pattern.among_missed_out as f64 / missed_out.len() as f64
                - pattern.among_all as f64 / self.figures().students as f64
        };
        let mut patterns = self.patterns(&missed_out);
        patterns.retain(|pattern| {
            let is_of_most = 2 * pattern.among_missed_out > missed_out.len();
            is_of_most
                && pattern.among_missed_out >= FEWEST_FOR_A_PATTERN
                && extra_share(pattern) >= LEAST_EXTRA_SHARE
        });
        let Pattern { phrase, among_missed_out, .. } =
            patterns.into_iter().min_by_key(|pattern| Reverse(pattern.among_missed_out))?;
        let who = self.wording.phrases().missed_out.title.to_lowercase();
        let how_many = if among_missed_out == missed_out.len() {
            "All".into()
        } else {
            format!("{among_missed_out} of the")
        };
        Some(format!("{how_many} {} {who} {phrase}.", missed_out.len()))
    }

    /// The commonest value of each fact among those who missed out, and how short their lists are.
    fn patterns(&self, missed_out: &[StudentIndex]) -> Vec<Pattern> {
        let pattern = |phrase: String, holds: &dyn Fn(StudentIndex) -> bool| Pattern {
            phrase,
            among_missed_out: missed_out.iter().filter(|&&student| holds(student)).count(),
            among_all: self.students().filter(|&student| holds(student)).count(),
        };
        let mut found = Vec::new();
        for fact in self.wording.summary_facts() {
            let mut tally = BTreeMap::<_, usize>::new();
            missed_out.iter().for_each(|&student| *tally.entry(fact.cell(student)).or_default() += 1);
            let Some((value, _)) = tally
                .into_iter()
                .filter(|(value, _)| !value.is_empty())
                .max_by_key(|&(_, students)| students)
            else {
                continue;
            };
            found.push(pattern(self.wording.having_fact(fact.header(), &value), &|student| {
                fact.cell(student) == value
            }));
        }

        let mut lengths: Vec<usize> = missed_out.iter().map(|&student| self.choices(student).len()).collect();
        lengths.sort_unstable();
        if let Some(&usual) = lengths.get(lengths.len() / 2) {
            let phrase = if usual == 0 {
                "chose nothing".into()
            } else {
                format!("listed at most {}", count(usual, "choice"))
            };
            found.push(pattern(phrase, &|student| self.choices(student).len() <= usual));
        }
        found
    }

    fn most_wanted_sentence(&self) -> Option<String> {
        let mut first_choices: IndexVec<PlaceIndex, usize> = vec![0; self.places().ids.count()].into();
        for student in self.students() {
            let first = self.input().known_choices(student).filter(|choice| choice.rank == 1);
            first.for_each(|choice| first_choices[choice.place] += 1);
        }
        let turned_away = |(place, &wanted): (PlaceIndex, &usize)| {
            let seats = self.seats_of(place)?.all;
            (wanted >= (2 * seats).max(seats + FEWEST_FOR_A_PATTERN))
                .then(|| (Reverse(wanted - seats), place, wanted, seats))
        };
        let (_, place, wanted, seats) = first_choices.iter_enumerated().filter_map(turned_away).min()?;
        Some(format!(
            "{} is the first choice of {wanted}, and has {}.",
            self.place_in_sentence(place),
            count(seats, "seat")
        ))
    }

    fn free_seats_sentence(&self) -> Option<String> {
        let seats = self.places().ids.indices().filter_map(|place| self.seats_of(place));
        let empty = seats.filter(|seats| seats.taken == 0 && seats.all > 0).count();
        let verb = if empty == 1 { "gets" } else { "get" };
        (empty > 0 && self.figures().unmatched() > 0)
            .then(|| format!("{} {verb} nobody.", count(empty, &self.places().noun)))
    }
}
