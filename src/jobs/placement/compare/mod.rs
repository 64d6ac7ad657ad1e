//! A result beside others: those of other settings, or one that was made by hand.

mod audit;
mod audit_closures;
mod figure_rows;
mod methods;
mod variants;

pub use variants::{SettingsVariant, in_turn_variants, objective_variants};
