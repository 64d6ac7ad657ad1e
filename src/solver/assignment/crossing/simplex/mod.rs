//! The simplex method in exact fractions: `ratio` has the numbers, `inverse` the linear algebra, and
//! `dual_simplex` the method itself.

mod dual_simplex;
mod inverse;
mod ratio;
mod small_ratio;

pub use dual_simplex::{DualSimplex, FractionalVariable, Multipliers, SimplexFailure};
pub use inverse::SparseVector;
pub use ratio::Ratio;
