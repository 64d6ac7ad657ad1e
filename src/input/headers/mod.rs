//! What a header means, from its words alone or from what the user has said.

mod caps;
mod choices;
mod given;
mod meaning;
mod text;

pub use given::{GivenRoles, for_table, setting_key};
pub use meaning::{attribute_in_words, meaning_of, meanings_of_row, synonyms_of_attribute};
pub use text::{core, question_and_item};
