//! Giving an answer or a correction, which reads the files again, and saving the answers.

use crate::base::error::{Error, Result};
use crate::base::question::Answer;
use crate::edits::Edit;
use crate::report::Proposal;
use crate::tui::actions::editing::proposals;
use crate::tui::actions::solve;
use crate::tui::background::SolveMode;
use crate::tui::dialogs::Prompt;
use crate::tui::state::guide::words::GuidedSetting;
use crate::tui::state::{AppState, OpenWork};
use crate::workspace::save_answers;

pub fn give(state: &mut AppState, answer: &Answer) {
    let applied = apply(state, &Proposal::of_answer(answer));
    state.status.show_any_error(applied);
}

/// Removes the user's edit of a setting, so that the files decide again.
pub fn take_back(state: &mut AppState, setting: &str, subject: &str) {
    let proposal =
        Proposal::new(format!("{subject}: as the files say"), vec![(Edit::setting(setting), None)]);
    let applied = apply(state, &proposal);
    state.status.show_any_error(applied);
}

fn apply(state: &mut AppState, proposal: &Proposal) -> Result<()> {
    let has_changed = proposals::apply(state, proposal)?;
    // The same answer is given again after its reading was cancelled.
    if has_changed || state.open_work.as_ref().is_some_and(OpenWork::needs_reading) {
        let noted = format!("Noted: {}", proposal.label);
        state.status.say(format!("{noted}."));
        solve::start_after(state, noted, mode_after_answer(state));
        if let Some(guide) = &mut state.guide {
            guide.must_confirm = true;
        }
    }
    Ok(())
}

/// A result from misread files should not settle ties, so that the same answers always give the same result.
/// Once the user has pinned or published, though, as few students as possible move.
fn mode_after_answer(state: &AppState) -> SolveMode {
    let mut edits = state.open_work.iter().flat_map(|open| open.edits().iter());
    if edits.all(|(edit, _)| matches!(edit, Edit::Setting { .. })) {
        SolveMode::Afresh
    } else {
        SolveMode::Restore
    }
}

pub fn ask_for_value(state: &mut AppState, setting: &str, question: &str) {
    let advice = GuidedSetting::named(setting).map_or("", |setting| setting.typing_advice);
    let setting = setting.to_owned();
    let question = question.to_owned();
    state.open_dialog(Prompt::new("Your answer", format!("{question} {advice}"), move |state, text| {
        if text.is_empty() {
            return Err(Error::input("Type an answer, or press Esc."));
        }
        let answer = Answer::setting(format!("{question} {text}"), &setting, text);
        apply(state, &Proposal::of_answer(&answer)).map_err(without_setting_name)
    }));
}

/// The user has typed an answer, and has never seen the name of the setting that it is for.
fn without_setting_name(error: Error) -> Error {
    match error.to_string().rsplit_once(", but must be ") {
        Some((_, wanted)) => Error::input(format!("The answer must be {wanted}")),
        None => error,
    }
}

/// The new file is one of the input's, so they are all read again.
pub fn save(state: &mut AppState) {
    let Some(open) = &state.open_work else { return };
    match save_answers(&open.source, &open.settings, open.edits()) {
        Ok(path) => {
            solve::start_after(state, format!("Saved the answers as {}", path.display()), SolveMode::Reload)
        }
        Err(error) => state.status.show_error(error),
    }
}
