//! The message that announces a new result: what led to it, and how it differs from the one before.

use crate::settings::keys::{Action, Keymap};
use crate::tui::background::CurrentResult;
use crate::workspace::JobResult;

/// `before` is the result that was on screen. Without one, `new` is compared with the saved work's last.
pub fn announcement(
    cause: Option<String>,
    before: Option<&JobResult>,
    new: &CurrentResult,
    keymap: &Keymap,
) -> Option<String> {
    let has_anyone_moved = !new.changes.0.is_empty();
    if before.is_none() && !has_anyone_moved {
        return Some(format!("{}.", cause?));
    }
    // Nobody "moves" from one round to the next.
    if before.is_some_and(|before| accepted_rounds(before) < accepted_rounds(&new.result)) {
        return Some(format!("{}. These are the groups for the next round.", cause?));
    }

    let cause = cause.as_deref().unwrap_or(if before.is_some() { "Re-solved" } else { "Since last time" });
    let objective = before.and_then(|before| objective_change(before, &new.result));
    if objective.is_none() && !has_anyone_moved {
        return Some(format!("{cause}. The result is the same."));
    }
    // Where standings decide, who gains and who loses says more than the objective does.
    if let Some(effects) = &new.gains_and_losses {
        return Some(format!("{cause}: {effects}{}.", who_moved(new, keymap)));
    }
    Some(format!(
        "{cause}: {}{}{}.",
        objective.unwrap_or_default(),
        new.changes.tally(),
        who_moved(new, keymap)
    ))
}

fn accepted_rounds(result: &JobResult) -> usize {
    result.request().edits.accepted().count()
}

/// Under other settings the objective is counted otherwise, so its change would mislead.
fn objective_change(before: &JobResult, after: &JobResult) -> Option<String> {
    let (was, now) = (before.headline(), after.headline());
    let is_comparable =
        after.grouping().is_some() || before.request().settings.solves_like(&after.request().settings);
    if is_comparable {
        return (was.objective != now.objective)
            .then(|| format!("{} {} → {}; ", now.objective_name, was.objective, now.objective));
    }
    let first_choices = was.first_choices.zip(now.first_choices).filter(|(was, now)| was != now);
    let first_choices =
        first_choices.map(|(was, now)| format!("first choices {was} → {now}; ")).unwrap_or_default();
    let scale = format!("the {} is not comparable with the last; ", now.objective_name);
    Some(first_choices + if was.objective == now.objective { "" } else { &scale })
        .filter(|text| !text.is_empty())
}

/// One student is named. For more, the message names the key that lists them.
fn who_moved(new: &CurrentResult, keymap: &Keymap) -> String {
    match new.changes.0.as_slice() {
        [] => String::new(),
        [(student, _, None)] => format!(": {student}"),
        [(student, _, Some(after))] => format!(": {student} → {}", new.result.describe_assignment(after)),
        _ => format!(" ({} shows who)", keymap.label(Action::Changes)),
    }
}
