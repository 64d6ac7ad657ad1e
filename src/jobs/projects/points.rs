//! The points of a choice and of a category.

use crate::base::error::{Error, Result};
use crate::input::Projects;
use crate::settings;

/// Ratings count to six decimals.
pub const UNIT: f64 = 1e6;
/// Keeps sums over a million students within the solver's whole numbers.
const LARGEST_RATING: f64 = 1e6;

/// How many of a student's choices (nt) and categories (nc) count.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Depth {
    pub choices: usize,
    pub categories: usize,
}

#[derive(Default)]
pub struct Points {
    /// By rank, as far as a rank earns points.
    choices: Vec<i64>,
    pub categories: Vec<i64>,
    rated: bool,
}

fn units(points: &[f64]) -> Vec<i64> {
    points.iter().map(|points| (points * UNIT).round() as i64).collect()
}

/// `top` is the setting that says how many count, and `longest` how many anyone has.
fn scale(own: Option<&[f64]>, top: usize, longest: usize, [name, top_name]: [&str; 2]) -> Result<Vec<i64>> {
    let needed = top.min(longest);
    match own {
        Some(points) if points.len() < needed => Err(Error::input(format!(
            "projects.{name} has {} values, but the top {needed} count. Give a value for each, or set \
             projects.{top_name} to {0}.",
            points.len()
        ))),
        Some(points) => Ok(units(&points[..needed])),
        None => Ok((0..needed).map(|index| (top - index) as i64 * UNIT as i64).collect()),
    }
}

impl Points {
    pub fn new(
        tables: &Projects,
        settings: &settings::Projects,
        depth: Depth,
        longest: Depth,
    ) -> Result<Self> {
        let ratings = tables.places.choices.ratings.as_deref();
        if let Some(rating) = ratings.into_iter().flatten().find(|rating| rating.abs() > LARGEST_RATING) {
            return Err(Error::input(format!(
                "A rating of {rating} is too large: ratings run from -{LARGEST_RATING} to \
                 {LARGEST_RATING}. Scale them down."
            )));
        }
        Ok(Self {
            choices: match ratings {
                Some(ratings) => units(ratings),
                None => scale(
                    settings.choice_points.as_deref(),
                    depth.choices,
                    longest.choices,
                    ["choice_points", "top_choices"],
                )?,
            },
            categories: scale(
                settings.category_points.as_deref(),
                depth.categories,
                longest.categories,
                ["category_points", "top_categories"],
            )?,
            rated: ratings.is_some(),
        })
    }

    /// The points of a rank, and whether it satisfies.
    pub fn of_rank(&self, rank: Option<u32>) -> (i64, bool) {
        match rank.and_then(|rank| self.choices.get(rank as usize - 1)) {
            Some(&points) => (points, !self.rated || points > 0),
            None => (0, false),
        }
    }
}
