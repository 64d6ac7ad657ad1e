//! The score of a place for a student: the points of its rank, plus those of each top category that it has.

use std::sync::Arc;

use super::points::{PointScale, TopCounts, UNITS_PER_POINT};
use crate::base::error::Result;
use crate::base::index::{PlaceIndex, StudentIndex};
use crate::input::{CategoryIndex, Projects};
use crate::jobs::placement::{CostLevel, PlacementInput, Scoring, Valuation, rank_levels};
use crate::settings::Settings;

pub struct ProjectScoring {
    pub tables: Arc<Projects>,
    pub input: Arc<PlacementInput>,
    pub settings: Arc<Settings>,
    pub top: TopCounts,
    /// The worst rank and the most categories that anyone has.
    pub longest: TopCounts,
    pub points: PointScale,
}

impl ProjectScoring {
    /// `top` replaces the counts in the settings.
    pub fn new(
        tables: &Arc<Projects>,
        input: &Arc<PlacementInput>,
        settings: &Arc<Settings>,
        top: Option<TopCounts>,
    ) -> Result<Self> {
        let longest = longest_lists(tables, input);
        let top = top.unwrap_or(TopCounts {
            choices: settings.projects.top_choices.unwrap_or(longest.choices),
            categories: settings.projects.top_categories,
        });
        Ok(Self {
            tables: Arc::clone(tables),
            input: Arc::clone(input),
            settings: Arc::clone(settings),
            top,
            longest,
            points: PointScale::new(tables, settings, top, longest)?,
        })
    }

    /// The student's categories, best first.
    pub fn categories_of(&self, student: StudentIndex) -> &[CategoryIndex] {
        &self.tables.category_choices[self.input.teams.list_owner(student)]
    }

    /// The student's categories that earn points, best first.
    pub fn top_categories(&self, student: StudentIndex) -> &[CategoryIndex] {
        let categories = self.categories_of(student);
        &categories[..categories.len().min(self.points.categories.len())]
    }

    /// Each of the student's top categories, with its points in units.
    pub fn category_points(&self, student: StudentIndex) -> impl Iterator<Item = (CategoryIndex, i64)> {
        self.categories_of(student).iter().copied().zip(self.points.categories.iter().copied())
    }

    /// The largest nt and nc that make a difference, and that the user's own points allow.
    pub fn widest_top(&self) -> TopCounts {
        let settings = &self.settings.projects;
        let is_rated = self.tables.places.choices.ratings.is_some();
        let choices = within_points(self.longest.choices, settings.choice_points.as_deref());
        TopCounts {
            choices: if is_rated { 0 } else { choices },
            categories: within_points(self.longest.categories, settings.category_points.as_deref()),
        }
    }
}

impl Scoring for ProjectScoring {
    fn valuation(&self, student: StudentIndex, place: Option<PlaceIndex>, rank: Option<u32>) -> Valuation {
        let Some(place) = place else { return Valuation::default() };
        let mut score = rank.map_or(0, |rank| self.points.of_rank(rank));
        let mut is_satisfied = rank.is_some_and(|rank| self.points.satisfies(rank));
        for (category, points) in self.category_points(student) {
            if self.tables.details[place].categories.contains(&category) {
                score += points;
                is_satisfied = true;
            }
        }
        Valuation { is_placed: true, is_satisfied, rank, cost: -score }
    }

    fn units_per_point(&self) -> f64 {
        -UNITS_PER_POINT
    }

    fn cost_levels(&self) -> Result<Vec<CostLevel>> {
        let mut levels = vec![CostLevel::Unmatched];
        if self.settings.projects.satisfy_first {
            levels.push(CostLevel::Unsatisfied);
        }
        levels.extend(rank_levels(&self.input, self.settings.solve.objective)?);
        levels.push(CostLevel::Objective);
        Ok(levels)
    }

    fn counts_satisfied(&self) -> bool {
        true
    }

    fn cost_to_student(&self, valuation: &Valuation) -> i64 {
        valuation.cost
    }

    /// This goes by the list in the files: a student whose choices were all dropped did choose.
    fn chose_nothing(&self, student: StudentIndex) -> bool {
        if !self.categories_of(student).is_empty() {
            return false;
        }
        let choices = &self.tables.places.choices;
        match self.input.written_choices(student).first() {
            Some(best) => choices.ratings.is_some() && !self.points.satisfies(best.rank),
            None => true,
        }
    }
}

fn longest_lists(tables: &Projects, input: &PlacementInput) -> TopCounts {
    let mut longest = TopCounts { choices: 0, categories: 0 };
    for student in input.students() {
        let worst_rank = input.choices(student).last().map_or(0, |choice| choice.rank as usize);
        longest.choices = longest.choices.max(worst_rank);
        longest.categories =
            longest.categories.max(tables.category_choices[input.teams.list_owner(student)].len());
    }
    longest
}

/// The length, but no more than the user has given points for.
fn within_points(length: usize, own_points: Option<&[f64]>) -> usize {
    own_points.map_or(length, |points| length.min(points.len()))
}
