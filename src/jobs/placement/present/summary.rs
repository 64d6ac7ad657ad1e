//! The result at a glance.

use std::borrow::Cow;
use std::collections::BTreeMap;

use crate::base::index::StudentIndex;
use crate::base::text::{capitalised, count, decimal, list, number, ordinal};
use crate::jobs::Part;
use crate::jobs::placement::matching::{Figures, Matching};
use crate::jobs::placement::result::Placement;
use crate::jobs::placement::wording::JobColumn;
use crate::report::{Bar, Doc, Link, Tone};
use crate::settings::{Method, Objective};

/// Beyond this many ranks, the rest share one bar, and a table has no columns for them.
const MOST_RANKS_SHOWN: usize = 12;
/// A table of ranks with more rows than this is no summary.
const MOST_RANK_TABLE_ROWS: usize = 60;

/// How many students got one kind of assignment, such as their second choice.
pub struct AssignmentCount {
    pub label: String,
    pub students: usize,
    tone: Tone,
}

impl Placement {
    /// The students on each rank, off their list, and unmatched.
    pub(super) fn assignment_counts(&self, figures: &Figures) -> Vec<AssignmentCount> {
        let mut counts = Vec::new();
        let mut add = |label: String, students, tone| counts.push(AssignmentCount { label, students, tone });

        for (rank, &students) in (1..).zip(&figures.ranks).take(MOST_RANKS_SHOWN) {
            add(self.rank_label(rank), students, Tone::Accent);
        }
        if figures.ranks.len() > MOST_RANKS_SHOWN {
            add("Lower".into(), figures.ranks[MOST_RANKS_SHOWN..].iter().sum(), Tone::Accent);
        }
        for (rank, &students) in (1_u32..).zip(&figures.second_ranks).take(MOST_RANKS_SHOWN) {
            add(format!("2nd list: {}", ordinal(rank)), students, Tone::Accent);
        }
        if figures.off_list() > 0 {
            add("Off their list".into(), figures.off_list(), Tone::Accent);
        }
        add("Unmatched".into(), figures.unmatched(), Tone::Warning);
        counts
    }

    fn rank_label(&self, rank: u32) -> String {
        match self.input().rating(rank) {
            Some(rating) => format!("Rated {}", number(rating)),
            None => format!("{} choice", ordinal(rank)),
        }
    }

    pub(super) fn summary_doc(&self) -> Doc {
        let mut doc = Doc::titled("Summary");
        for sentence in self.what_stands_out() {
            doc.line(sentence, Tone::Strong, 0, Link::None);
        }
        let tone =
            if self.allocation.is_optimal() || self.goes_by_standing() { Tone::Plain } else { Tone::Warning };
        doc.line(self.status_sentence(), tone, 0, Link::None);
        doc.text(self.wording.phrases().objective_meaning);
        if let Some(sentence) = self.passed_over_sentence() {
            doc.text(sentence);
        }
        if let Some(sentence) = self.merit_order_sentence() {
            doc.aside(sentence);
        }
        self.add_running_summary(&mut doc);
        self.add_edit_counts(&mut doc);
        if self.request.is_later_round() {
            self.add_round_summary(&mut doc);
        } else if self.request.edits.published().is_some() && !self.is_frozen() && !self.is_made_in_turn() {
            doc.aside(format!(
                "Published. Each move from the published result counts {} in the {}.",
                number(self.request.settings.solve.move_cost),
                self.objective_name()
            ));
        }

        doc.heading("What students got");
        doc.bars_out_of(
            Some(self.figures().students as f64),
            self.assignment_counts(self.figures()).into_iter().map(
                |AssignmentCount { label, students, tone }| Bar {
                    label,
                    value: students as f64,
                    note: format!("{students} {:>4}", percent(students, self.figures().students)),
                    tone,
                },
            ),
        );
        doc.append(self.wording.summary(&self.matching));
        self.add_rank_tables(&mut doc, &Part::default());
        doc
    }

    /// Adds a table of ranks for each fact by which the job sums its students up.
    pub(super) fn add_rank_tables(&self, doc: &mut Doc, part: &Part) {
        for fact in self.wording.summary_facts() {
            add_rank_table(doc, &self.matching, part, &fact);
        }
    }

    /// Says how good the result is known to be.
    pub(super) fn status_sentence(&self) -> String {
        let sentence = match self.request.settings.solve.method {
            Method::FirstCome => "A baseline: first come, first served. It is not the best result.",
            Method::Merit => "By merit: each student in turn took their best choice that had room.",
            Method::Stable => {
                "Stable: students applied down their lists, and each place kept those who stand best."
            }
            Method::Optimal if !self.allocation.is_optimal() => return self.unproven_sentence(),
            Method::Optimal if self.request.is_later_round() => {
                "Proven best: no matching that keeps what the students were told does better."
            }
            Method::Optimal if self.is_frozen() => {
                "Published and frozen: the best matching that leaves those placed where they are."
            }
            Method::Optimal if self.request.settings.solve.objective == Objective::MeritPlaced => {
                "Proven best: as many go as can, merit decided who, and the best sum where."
            }
            Method::Optimal => "Proven best: no matching within the caps and pins does better.",
        };
        sentence.into()
    }

    fn unproven_sentence(&self) -> String {
        let Some(bound) = self.bound() else {
            return "Valid, but the time limit cut the proof short. Raise solve.time_limit to go on.".into();
        };

        // The gap is rounded up, to a thousandth of a percent, so that it is never understated.
        let objective = self.figures().objective;
        let gap = (1e5 * (objective - bound).abs() / objective.abs().max(1e-9)).ceil() / 1e3;
        let within = format!("within {}% of the proven bound of {}", decimal(gap, 3), number(bound));
        if self.model.numbers.closures.is_empty() {
            return format!("Valid, but the time limit cut the proof short: {within}.");
        }

        let level = self.model.cost_layout.objective;
        let are_counts_proven = self.allocation.bounds.get(..level) == self.allocation.totals.get(..level);
        let counts =
            if are_counts_proven { "" } else { " Nor are the counts that come before it proven best." };
        format!(
            "Valid, but not proven best: the {} is {within}.{counts} A higher solve.time_limit searches longer.",
            self.objective_name()
        )
    }

    /// Adds a line such as "2 students pinned and 1 student withdrawn."
    fn add_edit_counts(&self, doc: &mut Doc) {
        let withdrawn = self
            .input()
            .student_table()
            .indices()
            .filter(|&student| {
                !self.input().is_taking_part(student) && self.why_absent(student) == "withdrawn"
            })
            .count();
        let mut parts = Vec::new();
        for (amount, what) in [(self.pins.count(), "pinned"), (withdrawn, "withdrawn")] {
            if amount > 0 {
                parts.push(format!("{} {what}", count(amount, "student")));
            }
        }
        if !parts.is_empty() {
            doc.aside(list(parts, 2) + ".");
        }
    }
}

/// Adds a table of ranks, with a row for each value of one fact about the students, such as their faculty.
fn add_rank_table(doc: &mut Doc, matching: &Matching, part: &Part, fact: &JobColumn<StudentIndex>) {
    let fact_name = fact.header();
    let mut students_by_value: BTreeMap<Cow<str>, Vec<StudentIndex>> = BTreeMap::new();
    for student in matching.students().filter(|&student| part.has(student)) {
        students_by_value.entry(fact.cell(student)).or_default().push(student);
    }
    if !(2..=MOST_RANK_TABLE_ROWS).contains(&students_by_value.len()) {
        return;
    }

    let rank_count = matching.figures().ranks.len().min(MOST_RANKS_SHOWN);
    let mut header = vec![format!("{:<10}", capitalised(fact_name)), "Students".into(), "Placed".into()];
    header.extend((1u32..).take(rank_count).map(ordinal));
    let has_second_lists = !matching.figures().second_ranks.is_empty();
    header.extend(has_second_lists.then(|| "2nd list".into()));
    header.push("Unmatched".into());

    let rows = students_by_value.into_iter().map(|(value, students)| {
        let valuations = students.into_iter().map(|student| (student, matching.valuation(student)));
        rank_table_row(&value, &Figures::of(matching.rules(), valuations), rank_count, has_second_lists)
    });
    doc.heading(format!("By {fact_name}"));
    doc.table(header, rows);
}

fn rank_table_row(value: &str, figures: &Figures, rank_count: usize, has_second_lists: bool) -> Vec<String> {
    let label = if value.is_empty() { "(not given)" } else { value };
    let mut row = vec![label.into(), figures.students.to_string(), percent(figures.placed, figures.students)];
    row.extend(figures.ranks.iter().take(rank_count).map(usize::to_string));
    row.extend(has_second_lists.then(|| figures.second_ranks.iter().sum::<usize>().to_string()));
    row.push(figures.unmatched().to_string());
    row
}

pub(super) fn percent(part: usize, whole: usize) -> String {
    // Rounding must not make a few into none, or nearly all into all.
    match format!("{:.0}%", 100.0 * part as f64 / whole.max(1) as f64) {
        rounded if rounded == "0%" && part > 0 => "<1%".into(),
        rounded if rounded == "100%" && part < whole => ">99%".into(),
        rounded => rounded,
    }
}
