//! Whether a student may be sent to a university that they did not choose.
//!
//! The projects job does so unless told otherwise, which suits supervisors and seldom a semester abroad.

use crate::base::question::{Answer, Question};
use crate::base::text::count;
use crate::input::{Input, JobTables};
use crate::settings::keys::Action;
use crate::tui::state::{AppState, OpenWork};
use crate::workspace::OFF_LIST_SETTING;

pub const CAUSE: &str = "The places look like universities. When all of a student's choices are full, there may \
                         still be a free seat at another one.";

pub fn is_unsettled(open: &OpenWork, input: &Input) -> bool {
    let JobTables::Projects(projects) = &input.tables else { return false };
    projects.places.look_like_universities() && !open.is_given(OFF_LIST_SETTING)
}

pub fn question() -> Question {
    Question::new(
        "May a student be sent somewhere that they did not choose?",
        vec![
            Answer::setting("No: leave them without a place instead", OFF_LIST_SETTING, "false"),
            Answer::setting("Yes: any free seat is better than none", OFF_LIST_SETTING, "true"),
        ],
    )
}

/// A warning for a result that has done so without the user's word.
pub fn off_list_notice(state: &AppState) -> Option<String> {
    let open = state.open_work.as_ref()?;
    let result = open.result()?;
    let placement = result.placement().filter(|_| is_unsettled(open, &result.request().input))?;
    let is_off_list =
        |&student: &_| placement.place_of(student).is_some() && placement.rank_of(student).is_none();
    let sent = placement.students().filter(is_off_list).count();

    let key = state.keymap.label(Action::Columns);
    (sent > 0).then(|| {
        format!("{} sent where they did not ask to go. {key} lets you forbid that.", count(sent, "student"))
    })
}
