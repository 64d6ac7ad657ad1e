//! The user's edits of caps, as a job takes them while it lists its caps.

use std::collections::BTreeMap;

use crate::base::error::Finding;
use crate::base::index::PlaceIndex;
use crate::edits::{Edit, EditValue, EditedCap};
use crate::jobs::request::Request;

pub struct CapEdits<'a> {
    request: &'a Request,
    /// By the ID as the files spell it, then by the cap's name.
    open: BTreeMap<&'a str, BTreeMap<&'a EditedCap, (&'a Edit, &'a EditValue)>>,
    closed: Vec<PlaceIndex>,
}

impl<'a> CapEdits<'a> {
    pub fn new(request: &'a Request) -> Self {
        let mut edits = Self { request, open: BTreeMap::new(), closed: Vec::new() };
        let Some(places) = request.input.places() else { return edits };
        for (edit, value) in
            request.edits.iter().filter(|(edit, value)| edit.missing(value, &request.input).is_none())
        {
            match edit {
                Edit::Cap { place, cap } => {
                    let found = places.ids.find(place).filter(|_| !matches!(cap, EditedCap::Supervisor(_)));
                    let owner = found.map_or(place.as_str(), |place| places.ids.get(place));
                    edits.open.entry(owner).or_default().insert(cap, (edit, value));
                }
                Edit::Close { place } => edits.closed.extend(places.ids.find(place)),
                _ => {}
            }
        }
        edits
    }

    pub fn is_closed(&self, place: PlaceIndex) -> bool {
        self.closed.contains(&place)
    }

    /// The cap after any edit. `name` is only worked out for an owner that has edits.
    pub fn apply(
        &mut self,
        owner: &str,
        name: impl FnOnce() -> EditedCap,
        in_file: Option<u32>,
    ) -> Option<u32> {
        match self.open.get_mut(owner).and_then(|caps| caps.remove(&name())) {
            Some((_, value)) => value.text().parse().ok(),
            None => in_file,
        }
    }

    /// A finding for each edit of a cap that the files no longer have.
    pub fn unused(self) -> Vec<Finding> {
        let unused = self.open.into_values().flat_map(BTreeMap::into_values);
        unused
            .map(|(edit, value)| self.request.unused_edit_finding(edit, value, "the files have no such cap"))
            .collect()
    }
}
