//! The user's edits of caps, for a job to apply while it lists its caps.

use std::collections::{BTreeMap, BTreeSet};

use super::input::PlacementInput;
use crate::base::error::Finding;
use crate::base::index::PlaceIndex;
use crate::edits::{Edit, EditValue, EditedCap};
use crate::jobs::request::Request;

type EditsOfOwner<'a> = BTreeMap<&'a EditedCap, (&'a Edit, &'a EditValue)>;

pub struct CapEdits<'a> {
    request: &'a Request,
    /// The edits that are not applied yet, by the ID of the cap's owner as the files spell it.
    unapplied: BTreeMap<&'a str, EditsOfOwner<'a>>,
    closed_places: BTreeSet<PlaceIndex>,
    forced_places: BTreeSet<PlaceIndex>,
}

impl<'a> CapEdits<'a> {
    pub fn new(request: &'a Request, input: &'a PlacementInput) -> Self {
        let place_ids = &input.places().ids;
        let mut edits = Self {
            request,
            unapplied: BTreeMap::new(),
            closed_places: BTreeSet::new(),
            forced_places: BTreeSet::new(),
        };
        for (edit, value) in request.edits.iter() {
            match edit {
                // The request has its own finding for an edit of a place that is gone.
                Edit::Cap { .. } if edit.missing(value, &request.input).is_some() => {}
                Edit::Cap { place: owner, cap } => {
                    let place = place_ids.find(owner).filter(|_| cap_is_of_a_place(cap));
                    let owner = place.map_or(owner.as_str(), |place| place_ids.get(place));
                    edits.unapplied.entry(owner).or_default().insert(cap, (edit, value));
                }
                Edit::Close { place } => edits.closed_places.extend(place_ids.find(place)),
                Edit::Run { place } => edits.forced_places.extend(place_ids.find(place)),
                _ => {}
            }
        }
        edits
    }

    pub fn is_closed(&self, place: PlaceIndex) -> bool {
        self.closed_places.contains(&place)
    }

    pub fn must_run(&self, place: PlaceIndex) -> bool {
        self.forced_places.contains(&place)
    }

    /// The cap after any edit; `None` is no cap. `cap` is only called for an owner that has edits.
    pub fn apply(
        &mut self,
        owner: &str,
        cap: impl FnOnce() -> EditedCap,
        in_file: Option<u32>,
    ) -> Option<u32> {
        match self.unapplied.get_mut(owner).and_then(|edits| edits.remove(&cap())) {
            Some((_, value)) => value.text().parse().ok(),
            None => in_file,
        }
    }

    /// A finding for each edit that was never applied, because the files no longer have its cap.
    pub fn into_findings(self) -> Vec<Finding> {
        self.unapplied
            .into_values()
            .flat_map(BTreeMap::into_values)
            .map(|(edit, value)| self.request.unused_edit_finding(edit, value, "the files have no such cap"))
            .collect()
    }
}

/// A supervisor may have the same ID as a place, in another spelling.
fn cap_is_of_a_place(cap: &EditedCap) -> bool {
    !matches!(cap, EditedCap::Supervisor(_) | EditedCap::MaxProjects)
}
