//! Choosing how a placement is decided, in plain words.

use super::merit_order;
use super::proposals;
use crate::edits::Edit;
use crate::report::Proposal;
use crate::settings::{Method, Objective, SolveSettings};
use crate::tui::dialogs::{FormField, Picker, PickerItem};
use crate::tui::state::AppState;

/// A way to decide, as an office thinks of it. The settings split it into a method and an objective.
#[derive(Clone, Copy, PartialEq)]
enum WayToDecide {
    BestSum,
    ByMerit,
    MeritPlaced,
    Stable,
    FirstCome,
}

impl WayToDecide {
    const ALL: [Self; 5] = [Self::BestSum, Self::ByMerit, Self::MeritPlaced, Self::Stable, Self::FirstCome];

    fn of(settings: &SolveSettings) -> Self {
        match (settings.method, settings.objective) {
            (Method::Optimal, Objective::MeritPlaced) => Self::MeritPlaced,
            (Method::Optimal, _) => Self::BestSum,
            (Method::Merit, _) => Self::ByMerit,
            (Method::Stable, _) => Self::Stable,
            (Method::FirstCome, _) => Self::FirstCome,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::BestSum => "Best for all",
            Self::ByMerit => "By merit",
            Self::MeritPlaced => "Merit says who",
            Self::Stable => "Stable",
            Self::FirstCome => "First come",
        }
    }

    fn promise(self) -> &'static str {
        match self {
            Self::BestSum => "the best choices in sum; merit has no say",
            Self::ByMerit => "the best student picks first; fewer may go",
            Self::MeritPlaced => "as many go as can; merit says who, not where",
            Self::Stable => "places keep those whom they rank highest",
            Self::FirstCome => "each picks in turn, in the order of the file",
        }
    }

    fn method(self) -> &'static str {
        match self {
            Self::BestSum | Self::MeritPlaced => "optimal",
            Self::ByMerit => "merit",
            Self::Stable => "stable",
            Self::FirstCome => "first-come",
        }
    }
}

/// `back` returns to the form.
pub fn field(settings: &SolveSettings, back: fn(&mut AppState)) -> FormField {
    let present = WayToDecide::of(settings);
    FormField::button("Method", present.name(), move |state| pick(state, present, back)).with_help(format!(
        "{}: {}. Enter shows the other methods. (solve.method)",
        present.name(),
        present.promise()
    ))
}

fn pick(state: &mut AppState, present: WayToDecide, back: fn(&mut AppState)) {
    let items = WayToDecide::ALL.map(|way| PickerItem::new(way, way.name(), way.promise()));
    let picker = Picker::new("How should it be decided?", items.into(), move |state, &way| {
        choose(state, present, way, back)
    });
    state.open_dialog(picker.without_search().starting_at(|&way| way == present).on_cancel(back));
}

fn choose(state: &mut AppState, present: WayToDecide, way: WayToDecide, back: fn(&mut AppState)) {
    let mut changes = vec![Edit::setting("solve.method").to(way.method())];
    if way == WayToDecide::MeritPlaced {
        changes.push(Edit::setting("solve.objective").to("merit-placed"));
    } else if present == WayToDecide::MeritPlaced {
        changes.push(Edit::setting("solve.objective").to("total"));
    }
    proposals::apply_or_show_error(
        state,
        &Proposal::new(format!("Set the method to \"{}\"", way.name()), changes),
    );

    let needs_merit = matches!(way, WayToDecide::ByMerit | WayToDecide::MeritPlaced);
    if needs_merit && merit_order::keys_in_force(state).is_empty() {
        merit_order::pick_new_key(state, back);
    } else {
        back(state);
    }
}
