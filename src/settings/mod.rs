//! Settings: named values from a settings file, `--set` or the app.
//!
//! Each of those sources gives a [`Layer`]. The layers are stacked on the defaults and resolved into one
//! [`Settings`], which the rest of the program reads. [`CATALOGUE`] describes every setting, and
//! [`keys::BINDINGS`] every key of the app.

mod catalogue;
mod correction;
mod entry;
mod file;
mod given;
pub mod keys;
mod layer;
mod lookup;
mod meanings;
mod merit_key;
mod reply;
mod requirement;
mod rule;
#[cfg(test)]
mod tests;
mod typed;
mod values;

pub use catalogue::{CATALOGUE, MOST_EFFORT, SettingDefinition};
pub use correction::{Correction, NamedCells, RowChange};
pub use given::MAX_WEIGHT;
pub use layer::Layer;
pub use meanings::{meaning_of, value_in_words};
pub use merit_key::{Measure, MeritKey};
pub use reply::Reply;
pub use requirement::{Comparison, Demand, RequirementSetting};
pub use rule::{RuleKind, RuleSetting};
pub use typed::{quoted, value_text, weight};
pub use values::{
    DateOrder, DefaultSeats, GroupsSettings, HeaderPosition, Job, Matrix, Method, Objective, Reading,
    RepeatedIds, Settings, SolveSettings, TableUse,
};
