//! The methods side by side, with what each costs against the optimum.

use super::figure_rows::{figures_header, figures_row};
use crate::base::text::{count, list};
use crate::jobs::placement::matching::Figures;
use crate::jobs::placement::present::more_or_fewer;
use crate::jobs::placement::result::Placement;
use crate::report::{Doc, Link};

/// The ways to decide between which an office with merit or rankings can choose, in the order of the table.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum ComparedMethod {
    Merit,
    Stable,
    MeritPlaced,
    Optimum,
}

impl ComparedMethod {
    pub fn name(self) -> &'static str {
        match self {
            Self::Merit => "merit",
            Self::Stable => "stable",
            Self::MeritPlaced => "merit-placed",
            Self::Optimum => "optimum",
        }
    }

    /// As the subject of a sentence.
    fn subject(self) -> &'static str {
        match self {
            Self::Merit => "Going by merit",
            Self::Stable => "The stable result",
            Self::MeritPlaced => "Letting merit decide who goes",
            Self::Optimum => "The optimum",
        }
    }
}

pub struct MethodResult {
    pub method: ComparedMethod,
    /// The name, with any remark such as "(now)".
    pub label: String,
    pub figures: Figures,
    pub passed_over: usize,
    /// Leads to the settings that give it.
    pub link: Link,
}

impl MethodResult {
    fn first_choices(&self) -> i64 {
        self.figures.ranks.first().map_or(0, |&students| students as i64)
    }

    fn has_figures_of(&self, other: &Self) -> bool {
        (self.figures.placed, &self.figures.ranks, self.passed_over)
            == (other.figures.placed, &other.figures.ranks, other.passed_over)
    }

    /// Such as "Going by merit passes nobody over. Against the optimum it has 53 fewer placed."
    fn sentence(&self, optimum: Option<&Self>) -> String {
        let subject = self.method.subject();
        let passes = match self.passed_over {
            0 => "passes nobody over".into(),
            amount => format!("passes over {}", count(amount, "student")),
        };
        let Some(optimum) = optimum.filter(|_| self.method != ComparedMethod::Optimum) else {
            return format!("{subject} places {}, and {passes}.", self.figures.placed);
        };

        let more_placed = self.figures.placed as i64 - optimum.figures.placed as i64;
        let differences = [
            (more_placed, "placed"),
            (self.first_choices() - optimum.first_choices(), "on their first choice"),
        ];
        let differing = differences.into_iter().filter(|&(more, _)| more != 0);
        match list(differing.map(|(more, what)| more_or_fewer(more, what)), 2).as_str() {
            "" => {
                format!("{subject} {passes}, with as many placed and on their first choice as the optimum.")
            }
            differences => format!("{subject} {passes}, with {differences} than the optimum."),
        }
    }
}

/// Adds the table and a sentence on each method. Returns the sentences.
pub fn add_methods(doc: &mut Doc, present: &Placement, mut results: Vec<MethodResult>) -> Vec<String> {
    results.sort_by_key(|result| result.method);
    let optimum = results.iter().find(|result| result.method == ComparedMethod::Optimum);
    let merit = results.iter().find(|result| result.method == ComparedMethod::Merit);
    let sentence = |result: &MethodResult| {
        if result.method == ComparedMethod::Stable && merit.is_some_and(|merit| merit.has_figures_of(result))
        {
            return "The stable result has the same figures as going by merit.".into();
        }
        result.sentence(optimum)
    };
    let sentences: Vec<String> = results.iter().map(sentence).collect();

    // The column of the objective gives way, since no method but the optimum aims at it.
    let in_order = |mut cells: Vec<String>, passed_over: String| {
        cells[1] = std::mem::replace(&mut cells[2], passed_over);
        cells
    };
    let rows = results.into_iter().map(|result| {
        (in_order(figures_row(&result.label, &result.figures), result.passed_over.to_string()), result.link)
    });
    doc.linked_rows(in_order(figures_header(present), "Passed over".into()), rows);
    for sentence in &sentences {
        doc.text(sentence);
    }
    sentences
}
