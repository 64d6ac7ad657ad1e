//! What the tests share: a folder to run the program in, small inputs, and ways to look at what it printed.

mod assertions;
mod folder;
mod inputs;
mod json;
mod run;
mod workbook;

pub use assertions::{assert_has, assert_includes, includes};
pub use folder::{TestFolder, fixture};
pub use inputs::{exchange_input, projects_input};
pub use json::{assignments, findings, items, members_by_group, places, text};
pub use run::FinishedRun;
pub use workbook::workbook_text;
