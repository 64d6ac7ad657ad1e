//! The loads allowed at each place and supervisor, after the user's edits.

use crate::base::error::{Error, Finding, Result};
use crate::base::index::{IndexVec, PlaceIndex, TypedIndex};
use crate::base::text::count;
use crate::edits::{CapSide, EditedCap};
use crate::input::{Projects, Supervisor, SupervisorIndex};
use crate::jobs::placement::{Cap, CapEdits, CapIndex, CapReach, CapUnit, Caps, PlacementInput};
use crate::jobs::request::Request;
use crate::solver::assignment::{Copies, NO_CAP};

/// Each place and each supervisor has exactly one cap. Those of the places come first.
#[derive(Clone, Copy)]
pub enum CapOwner {
    Place(PlaceIndex),
    Supervisor(SupervisorIndex),
}

impl CapOwner {
    pub fn of(cap: CapIndex, tables: &Projects) -> Self {
        match cap.get().checked_sub(tables.details.len()) {
            None => Self::Place(PlaceIndex::new(cap.get())),
            Some(supervisor) => Self::Supervisor(SupervisorIndex::new(supervisor)),
        }
    }

    pub fn cap(self, tables: &Projects) -> CapIndex {
        match self {
            Self::Place(place) => CapIndex::new(place.get()),
            Self::Supervisor(supervisor) => CapIndex::new(tables.details.len() + supervisor.get()),
        }
    }

    pub fn id(self, tables: &Projects) -> &str {
        match self {
            Self::Place(place) => tables.places.ids.get(place),
            Self::Supervisor(supervisor) => &tables.supervisors[supervisor].id,
        }
    }

    /// What an edit calls the minimum or the maximum of this cap.
    pub fn edited(self, side: CapSide) -> EditedCap {
        match self {
            Self::Place(_) => EditedCap::Place(side),
            Self::Supervisor(_) => EditedCap::Supervisor(side),
        }
    }

    /// The minimum or the maximum in the files; `None` is no cap.
    pub fn in_file(self, side: CapSide, tables: &Projects) -> Option<u32> {
        match (self, side) {
            (Self::Place(place), CapSide::Min) => Some(tables.details[place].min),
            (Self::Place(place), CapSide::Max) => Some(tables.details[place].max),
            (Self::Supervisor(supervisor), CapSide::Min) => Some(tables.supervisors[supervisor].min),
            (Self::Supervisor(supervisor), CapSide::Max) => tables.supervisors[supervisor].max,
        }
    }

    /// The owners of the caps over a place: the place itself, and its supervisor if it has one.
    pub fn over(place: PlaceIndex, tables: &Projects) -> impl Iterator<Item = Self> + use<> {
        std::iter::once(Self::Place(place)).chain(tables.details[place].supervisor.map(Self::Supervisor))
    }
}

/// The caps, and the findings about edits of caps that the files no longer have.
pub fn build_caps(
    tables: &Projects,
    request: &Request,
    input: &PlacementInput,
) -> Result<(Caps, Vec<Finding>)> {
    let mut edits = CapEdits::new(request, input);
    let mut caps = Caps::default();
    let mut first_projects: IndexVec<SupervisorIndex, _> = vec![None; tables.supervisors.len()].into();

    for (place, details) in tables.details.iter_enumerated() {
        caps.all.push(place_cap(place, tables, request, &mut edits));
        caps.of_place.push(CapOwner::over(place, tables).map(|owner| owner.cap(tables)));
        if let Some(supervisor) = details.supervisor {
            first_projects[supervisor].get_or_insert(place);
        }
    }

    for (supervisor, place) in first_projects.into_iter_enumerated() {
        let (min, max) = edited_bounds(CapOwner::Supervisor(supervisor), tables, &mut edits);
        let Supervisor { id, max_projects, .. } = &tables.supervisors[supervisor];
        caps.all.push(Cap {
            copies: Copies::PLAIN,
            most_running: edits.apply(id, || EditedCap::MaxProjects, *max_projects),
            unit: CapUnit::Students,
            reach: CapReach::SeveralPlaces,
            place,
            semester: None,
            min,
            max,
            is_evened: true,
        });
    }

    if request.minimums_must_hold() {
        ensure_minimums_fit(tables, &caps)?;
    }
    Ok((caps, edits.into_findings()))
}

fn place_cap(place: PlaceIndex, tables: &Projects, request: &Request, edits: &mut CapEdits) -> Cap {
    let (id, details) = (tables.places.ids.get(place), &tables.details[place]);
    let edited = edited_bounds(CapOwner::Place(place), tables, edits);
    let count = edits.apply(id, || EditedCap::Copies, Some(details.copies)).unwrap_or(1);
    let is_closed = edits.is_closed(place) || count == 0;
    let (min, max) = if is_closed { (0, 0) } else { edited };
    // Copies beyond one for each student change nothing, and this keeps their seats within 32 bits.
    let students = request.input.students.count().max(1) as u32;
    let count = if is_closed {
        1
    } else {
        count.min(students).min((NO_CAP / 2) / max.min(students).max(min).max(1)).max(1)
    };

    let required = if edits.must_run(place) && !is_closed {
        min.max(1)
    } else if request.settings.projects.places_may_close {
        0
    } else {
        min
    };
    Cap {
        unit: CapUnit::Students,
        reach: CapReach::WholePlace,
        place: Some(place),
        semester: None,
        min: required,
        max: if count == 1 {
            max
        } else {
            max.checked_mul(count).unwrap_or(max.min(students).max(min) * count)
        },
        // A place without a supervisor stands for one.
        is_evened: details.supervisor.is_none(),
        copies: Copies { count, min },
        most_running: None,
    }
}

/// The minimum and the maximum, after any edits.
fn edited_bounds(owner: CapOwner, tables: &Projects, edits: &mut CapEdits) -> (u32, u32) {
    let [min, max] = [CapSide::Min, CapSide::Max]
        .map(|side| edits.apply(owner.id(tables), || owner.edited(side), owner.in_file(side, tables)));
    (min.unwrap_or(0), max.unwrap_or(NO_CAP))
}

fn ensure_minimums_fit(tables: &Projects, caps: &Caps) -> Result<()> {
    for (cap, bounds) in caps.all.iter_enumerated() {
        // A supervisor without a project has no seats, whatever their maximum.
        let seats = if bounds.place.is_some() { bounds.each_copy().max } else { 0 };
        if bounds.min > seats {
            return Err(Error::Infeasible(format!(
                "{} needs {} and has {}, so is {} short. Lower the minimum, or add seats.",
                CapOwner::of(cap, tables).id(tables),
                bounds.min,
                count(seats as usize, "seat"),
                bounds.min - seats
            )));
        }
    }
    Ok(())
}

/// How many students the caps have room for.
pub fn total_seats(tables: &Projects, caps: &Caps) -> u64 {
    let max_of = |owner: CapOwner| u64::from(caps.all[owner.cap(tables)].max);
    let mut total = 0;
    let mut in_projects: IndexVec<SupervisorIndex, u64> = vec![0; tables.supervisors.len()].into();
    for (place, details) in tables.details.iter_enumerated() {
        match details.supervisor {
            Some(supervisor) => in_projects[supervisor] += max_of(CapOwner::Place(place)),
            None => total += max_of(CapOwner::Place(place)),
        }
    }

    for (supervisor, seats) in in_projects.into_iter_enumerated() {
        total += seats.min(max_of(CapOwner::Supervisor(supervisor)));
    }
    total
}
