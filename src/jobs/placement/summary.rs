//! The result at a glance.

use std::collections::BTreeMap;

use super::Placement;
use super::result::Figures;
use crate::base::index::StudentIndex;
use crate::base::text::{count, decimal, number, ordinal};
use crate::report::{Bar, Doc, Tone};
use crate::settings::Method;

/// Beyond this many ranks, the rest share one bar.
const RANK_BARS: usize = 12;

fn percent(part: usize, whole: usize) -> String {
    format!("{:.0}%", 100.0 * part as f64 / whole.max(1) as f64)
}

impl Placement {
    /// Each rank, those off their list and the unmatched, with how many students.
    pub(super) fn outcome_counts(&self) -> Vec<(String, usize)> {
        let Figures { students, placed, ranks, .. } = &self.figures;
        let label = |rank: u32| match self.rules().rating(rank) {
            Some(rating) => format!("Rated {}", number(rating)),
            None => format!("{} choice", ordinal(rank)),
        };
        let mut counts: Vec<(String, usize)> =
            (1..).zip(ranks).take(RANK_BARS).map(|(rank, &count)| (label(rank), count)).collect();
        counts.extend((ranks.len() > RANK_BARS).then(|| ("Lower".into(), ranks[RANK_BARS..].iter().sum())));
        counts.extend(
            Some(placed - ranks.iter().sum::<usize>())
                .filter(|&off| off > 0)
                .map(|off| ("Off their list".into(), off)),
        );
        counts.push(("Unmatched".into(), students - placed));
        counts
    }

    pub(super) fn standing_text(&self) -> String {
        let objective = self.figures.objective;
        match (self.request.settings.solve.method, self.bound()) {
            (Method::FirstCome, _) => {
                "A baseline: first come, first served. It is not the best result.".into()
            }
            (Method::Merit, _) => "A baseline: in order of merit. It is not the best result.".into(),
            _ if self.allocation.is_optimal() && self.is_frozen() => {
                "Published and frozen: the best matching that leaves those placed where they are.".into()
            }
            _ if self.allocation.is_optimal() => {
                "Proven best: no matching within the caps and pins does better.".into()
            }
            (_, Some(bound)) => format!(
                "Valid, but the time limit cut the proof short: within {}% of the proven bound of {}.",
                decimal((1e5 * (objective - bound).abs() / objective.abs().max(1e-9)).ceil() / 1e3, 3),
                number(bound)
            ),
            (_, None) => {
                "Valid, but the time limit cut the proof short. Raise solve.time_limit to go on.".into()
            }
        }
    }

    pub(super) fn summary_doc(&self) -> Doc {
        let mut doc = Doc::titled("Summary");
        doc.line(
            self.standing_text(),
            if self.allocation.is_optimal() { Tone::Plain } else { Tone::Warning },
            0,
            Default::default(),
        );
        let (pinned, withdrawn) =
            (self.allocation.limits.pins.len(), self.market.position.len() - self.figures.students);
        let facts = [(pinned, "pinned"), (withdrawn, "withdrawn")].into_iter().filter(|fact| fact.0 > 0);
        let facts = crate::base::text::list(
            facts.map(|(amount, what)| format!("{} {what}", count(amount, "student"))),
            2,
        );
        if !facts.is_empty() {
            doc.aside(facts + ".");
        }
        if self.request.edits.published().is_some() && !self.is_frozen() {
            doc.aside(format!(
                "Published. Each move from the published result counts {} in the {}.",
                number(self.request.settings.solve.move_cost),
                self.rules().objective_name()
            ));
        }
        doc.heading("What students got");
        doc.bars(self.outcome_counts().into_iter().map(|(label, amount)| Bar {
            tone: if label == "Unmatched" { Tone::Warning } else { Tone::Accent },
            note: format!("{amount} {:>4}", percent(amount, self.figures.students)),
            label,
            value: amount as f64,
        }));
        doc.append(self.rules().summary(self));
        doc
    }
}

/// A table of ranks for each value of something about the students.
pub fn breakdown<'a>(result: &Placement, doc: &mut Doc, what: &str, value: impl Fn(StudentIndex) -> &'a str) {
    let mut parts: BTreeMap<&str, Vec<StudentIndex>> = BTreeMap::new();
    result.students().for_each(|student| parts.entry(value(student)).or_default().push(student));
    if parts.len() < 2 || parts.len() > 60 {
        return;
    }
    let ranks = result.figures.ranks.len().min(RANK_BARS);
    let header =
        [format!("{:<10}", crate::base::text::capitalised(what)), "Students".into(), "Placed".into()];
    doc.heading(format!("By {what}"));
    let row = |(name, students): (&str, Vec<StudentIndex>)| {
        let figures = Figures::of(result.rules(), students.iter().map(|&student| result.worth(student)));
        let name = if name.is_empty() { "(not given)" } else { name };
        let counts = figures.ranks.iter().take(ranks).copied().chain([figures.students - figures.placed]);
        let start =
            [name.to_owned(), figures.students.to_string(), percent(figures.placed, figures.students)];
        start.into_iter().chain(counts.map(|count| count.to_string())).collect()
    };
    doc.table(
        header.into_iter().chain((1..=ranks as u32).map(ordinal)).chain(["Unmatched".into()]),
        parts.into_iter().map(row),
    );
}
