//! Changing one setting, and showing it as a field of a form.

use super::proposals;
use crate::base::error::Result;
use crate::base::text::capitalised;
use crate::edits::Edit;
use crate::report::Proposal;
use crate::settings::{SettingDefinition, meaning_of, value_in_words, value_text};
use crate::tui::dialogs::FormField;
use crate::tui::state::AppState;

/// An empty text resets the setting.
pub fn set(state: &mut AppState, name: &str, text: &str) -> Result<()> {
    let label = if text.is_empty() {
        format!("Reset {name}")
    } else {
        format!("Set {name} to {}", value_in_words(name, text))
    };
    proposals::apply(state, &Proposal::new(label, vec![Edit::setting(name).to(text)]))?;
    Ok(())
}

/// `on_submit` is given the setting's name and its new text, as `set` is.
pub fn form_field(
    state: &AppState,
    setting: &'static SettingDefinition,
    on_submit: fn(&mut AppState, &str, &str) -> Result<()>,
) -> FormField {
    let name = setting.name;
    let short_name = name.split_once('.').map_or(name, |(_, key)| key);
    let label = capitalised(&short_name.replace('_', " "));
    let help = format!("{}. ({name})", setting.help);

    let written = state.open_work.as_ref().and_then(|open| open.settings.written.get(name));
    let value = written.map(|written| value_text(written)).filter(|value| value != "[]").unwrap_or_default();
    let note = match written {
        None => setting.unset.unwrap_or_default(),
        Some(_) if value.is_empty() => "none",
        Some(_) => meaning_of(name, &value).unwrap_or_default(),
    };
    let note = match (is_edited(state, name), note) {
        (true, "") => "changed".into(),
        (true, note) => format!("changed: {note}"),
        (false, note) => note.into(),
    };

    let submit = move |state: &mut AppState, text: &str| on_submit(state, name, text);
    let field = if setting.words.is_empty() {
        FormField::text(label, value, submit).with_help(help + " Blank resets it.")
    } else {
        FormField::one_of(label, value, setting.words, submit).with_help(help)
    };
    field.with_note(note)
}

fn is_edited(state: &AppState, name: &str) -> bool {
    let edited = state.open_work.as_ref().and_then(|open| open.edits().get(&Edit::setting(name)));
    edited.is_some_and(|value| !value.text().is_empty())
}
