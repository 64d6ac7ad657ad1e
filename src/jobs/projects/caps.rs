//! The loads allowed at each place and supervisor, after the user's edits.

use crate::base::error::{Error, Finding, Result};
use crate::base::index::TypedIndex;
use crate::base::text::count;
use crate::edits::{CapSide, EditedCap};
use crate::input::Projects;
use crate::jobs::placement::{Cap, CapEdits, CapKind, Caps};
use crate::jobs::request::Request;
use crate::settings::Method;
use crate::solver::assignment::NO_CAP;

/// The names of the edits of a minimum and a maximum.
pub const OF_PLACE: [EditedCap; 2] = [EditedCap::Place(CapSide::Min), EditedCap::Place(CapSide::Max)];
pub const OF_SUPERVISOR: [EditedCap; 2] =
    [EditedCap::Supervisor(CapSide::Min), EditedCap::Supervisor(CapSide::Max)];

/// The cap of place `p` is number `p`, and the supervisors' caps follow.
pub fn build(tables: &Projects, request: &Request) -> Result<(Caps, Vec<Finding>)> {
    let (mut caps, mut edits, places) = (Caps::default(), CapEdits::new(request), tables.places.ids.count());
    let mut add = |edits: &mut CapEdits, owner: &str, names: [EditedCap; 2], cap: Cap, closed: bool| {
        let min = edits.apply(owner, || names[0].clone(), Some(cap.min)).unwrap_or(0);
        let max = edits.apply(owner, || names[1].clone(), Some(cap.max)).unwrap_or(NO_CAP);
        let (min, max) = if closed { (0, 0) } else { (min, max) };
        let must_hold = !request.ignores_hard_rules && request.settings.solve.method == Method::Optimal;
        if must_hold && (min > max || (min > 0 && cap.place.is_none())) {
            let seats = if cap.place.is_none() { 0 } else { max };
            let (seats, short) = (count(seats as usize, "seat"), min - seats);
            return Err(Error::Infeasible(format!(
                "{owner} needs {min} and has {seats}, so is {short} short. Lower the minimum, or add seats."
            )));
        }
        caps.all.push(Cap { min, max, ..cap });
        Ok(())
    };
    let mut first_project = vec![None; tables.supervisors.len()];
    for (place, seats) in tables.details.iter_enumerated() {
        let cap =
            Cap { place: Some(place), semester: None, kind: CapKind::Total, min: seats.min, max: seats.max };
        let closed = edits.is_closed(place);
        add(&mut edits, tables.places.ids.get(place), OF_PLACE, cap, closed)?;
        caps.of_place.push(
            [place.get() as u32]
                .into_iter()
                .chain(seats.supervisor.map(|supervisor| (places + supervisor.get()) as u32)),
        );
        seats
            .supervisor
            .into_iter()
            .for_each(|supervisor| _ = first_project[supervisor.get()].get_or_insert(place));
    }
    for ((index, supervisor), place) in tables.supervisors.iter_enumerated().zip(first_project) {
        let cap = Cap {
            place,
            semester: None,
            kind: CapKind::Supervisor(index),
            min: supervisor.min,
            max: supervisor.max.unwrap_or(NO_CAP),
        };
        add(&mut edits, &supervisor.id, OF_SUPERVISOR, cap, false)?;
    }
    Ok((caps, edits.unused()))
}

/// How many students the caps have room for.
pub fn seats(tables: &Projects, caps: &Caps) -> u64 {
    let mut below = vec![0u64; tables.supervisors.len()];
    let mut total = 0;
    for (seats, cap) in tables.details.iter().zip(&caps.all) {
        *seats.supervisor.map_or(&mut total, |supervisor| &mut below[supervisor.get()]) += u64::from(cap.max);
    }
    total
        + below
            .into_iter()
            .zip(&caps.all[tables.details.len()..])
            .map(|(seats, cap)| seats.min(cap.max.into()))
            .sum::<u64>()
}
