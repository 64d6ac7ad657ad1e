//! Comparing, laying out and wording text.

mod checksum;
mod compare;
mod layout;
mod numbers;
mod printable;
mod suggest;
mod wording;

pub use checksum::checksum;
pub use compare::{compact, fold, fold_into, key, words};
pub use layout::{fit, one_line, wrap};
pub use numbers::{decimal, number, ordinal, signed};
pub use printable::{printable, printable_json};
pub use suggest::{closest, did_you_mean, nearest, suggestion_in};
pub use wording::{ago, capitalised, count, list, plural};
