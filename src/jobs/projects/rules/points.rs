//! The points of a choice and of a category.
//!
//! Choice k earns nt + 1 - k points and category k earns nc + 1 - k, unless the settings give other points.
//! In a matrix of ratings, a choice earns its rating.

use crate::base::error::{Error, Result};
use crate::input::Projects;
use crate::settings::Settings;

/// Points are held in whole units, so that ratings count to six decimals.
pub const UNITS_PER_POINT: f64 = 1e6;
/// This keeps sums over a million students within the solver's whole numbers.
const LARGEST_RATING: f64 = 1e6;

/// How many of a student's choices (nt) and categories (nc) are top ones.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TopCounts {
    pub choices: usize,
    pub categories: usize,
}

/// All points are in units.
pub struct PointScale {
    /// By rank, as far as a rank earns points.
    choices: Vec<i64>,
    /// By position on a student's list, as far as a category earns points.
    pub categories: Vec<i64>,
    is_rated: bool,
}

impl PointScale {
    /// `longest` holds the length of the longest lists that anyone has.
    pub fn new(tables: &Projects, settings: &Settings, top: TopCounts, longest: TopCounts) -> Result<Self> {
        let ratings = tables.places.choices.ratings.as_deref();
        let choices = ListPoints {
            own_points: settings.projects.choice_points.as_deref(),
            points_setting: "projects.choice_points",
            top: top.choices,
            top_setting: "projects.top_choices",
            longest: longest.choices,
        };
        let categories = ListPoints {
            own_points: settings.projects.category_points.as_deref(),
            points_setting: "projects.category_points",
            top: top.categories,
            top_setting: "projects.top_categories",
            longest: longest.categories,
        };

        Ok(Self {
            choices: match ratings {
                Some(ratings) => ratings_in_units(ratings)?,
                None => choices.in_units()?,
            },
            categories: categories.in_units()?,
            is_rated: ratings.is_some(),
        })
    }

    pub fn of_rank(&self, rank: u32) -> i64 {
        self.choices.get(rank as usize - 1).copied().unwrap_or(0)
    }

    /// Whether a choice of this rank is a top one, or is rated above 0.
    pub fn satisfies(&self, rank: u32) -> bool {
        self.choices.get(rank as usize - 1).is_some_and(|&points| !self.is_rated || points > 0)
    }
}

/// What decides the points of one kind of list, with the names of its settings for an error.
struct ListPoints<'a> {
    own_points: Option<&'a [f64]>,
    points_setting: &'a str,
    top: usize,
    top_setting: &'a str,
    longest: usize,
}

impl ListPoints<'_> {
    fn in_units(&self) -> Result<Vec<i64>> {
        let needed = self.top.min(self.longest);
        match self.own_points {
            None => Ok((0..needed).map(|above| (self.top - above) as i64 * UNITS_PER_POINT as i64).collect()),
            Some(points) if points.len() >= needed => Ok(to_units(&points[..needed])),
            Some(points) => Err(Error::input(format!(
                "{} has {given} values, but the top {needed} count. Give a value for each, or set {} \
                 to {given}.",
                self.points_setting,
                self.top_setting,
                given = points.len()
            ))),
        }
    }
}

fn ratings_in_units(ratings: &[f64]) -> Result<Vec<i64>> {
    if let Some(rating) = ratings.iter().find(|rating| rating.abs() > LARGEST_RATING) {
        return Err(Error::input(format!(
            "A rating of {rating} is too large: ratings run from -{LARGEST_RATING} to {LARGEST_RATING}. Scale \
             them down."
        )));
    }
    Ok(to_units(ratings))
}

fn to_units(points: &[f64]) -> Vec<i64> {
    points.iter().map(|points| (points * UNITS_PER_POINT).round() as i64).collect()
}
