//! The counts that sum up a result, or a part of one.

use crate::base::index::StudentIndex;
use crate::jobs::placement::rules::{PlacementRules, Valuation};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Figures {
    pub objective: f64,
    pub students: usize,
    pub placed: usize,
    /// `None` if the job does not count them.
    pub satisfied: Option<usize>,
    /// How many students got their first choice, their second, and so on.
    pub ranks: Vec<usize>,
    /// The same for those who have a second list. They are not in `ranks`.
    pub second_ranks: Vec<usize>,
}

impl Figures {
    /// The figures of any students, from what their assignments are worth.
    pub fn of(rules: &PlacementRules, valuations: impl Iterator<Item = (StudentIndex, Valuation)>) -> Self {
        let mut tally = FigureTally::new(rules);
        for (student, valuation) in valuations {
            tally.add(student, &valuation);
        }
        tally.finish()
    }

    pub fn unmatched(&self) -> usize {
        self.students - self.placed
    }

    pub fn off_list(&self) -> usize {
        self.placed - self.ranks.iter().chain(&self.second_ranks).sum::<usize>()
    }
}

/// Figures that are being added up, student by student.
pub struct FigureTally<'a> {
    rules: &'a PlacementRules,
    figures: Figures,
    cost: i128,
}

impl<'a> FigureTally<'a> {
    pub fn new(rules: &'a PlacementRules) -> Self {
        let figures = Figures {
            satisfied: rules.scoring.counts_satisfied().then_some(0),
            ranks: vec![0; rules.input.places().choices.full_list as usize],
            ..Figures::default()
        };
        Self { rules, figures, cost: 0 }
    }

    pub fn add(&mut self, student: StudentIndex, valuation: &Valuation) {
        let figures = &mut self.figures;
        self.cost += i128::from(valuation.cost);
        figures.students += 1;
        figures.placed += usize::from(valuation.is_placed);
        if let Some(satisfied) = &mut figures.satisfied {
            *satisfied += usize::from(valuation.is_satisfied);
        }

        if let Some(rank @ 1..) = valuation.rank {
            let rank = rank as usize;
            let has_second_list = self.rules.input.second_list(student).is_some();
            let ranks = if has_second_list { &mut figures.second_ranks } else { &mut figures.ranks };
            if ranks.len() < rank {
                ranks.resize(rank, 0);
            }
            ranks[rank - 1] += 1;
        }
    }

    pub fn finish(self) -> Figures {
        Figures { objective: self.rules.to_points(self.cost), ..self.figures }
    }
}
