//! An agreement's caps in each semester, after the user's edits.

use crate::base::error::Finding;
use crate::base::index::PlaceIndex;
use crate::edits::{EditedCap, SemesterCap};
use crate::input::Exchange;
use crate::jobs::placement::{Cap, CapEdits, CapKind, Caps};
use crate::jobs::request::Request;
use crate::solver::assignment::NO_CAP;

pub fn name(tables: &Exchange, kind: CapKind) -> SemesterCap {
    match kind {
        CapKind::Programme(programme) => SemesterCap::Programme(tables.programmes[programme].clone()),
        CapKind::Faculty(faculty) => SemesterCap::Faculty(tables.faculties[faculty].clone()),
        CapKind::Level(level) => SemesterCap::Level(tables.levels[level].clone()),
        CapKind::Total | CapKind::Supervisor(_) => SemesterCap::Total,
    }
}

pub fn label(tables: &Exchange, kind: CapKind, semester: u8) -> EditedCap {
    EditedCap::InSemester(name(tables, kind), semester)
}

/// Every cap that the agreement has or could be given, innermost first, as the file has it.
pub fn in_file(
    tables: &Exchange,
    place: PlaceIndex,
    semester: u8,
) -> impl DoubleEndedIterator<Item = (CapKind, Option<u32>)> {
    let agreement = &tables.agreements[place];
    let programmes =
        agreement.programmes.iter().flatten().map(|&(programme, cap)| (CapKind::Programme(programme), cap));
    let faculties =
        agreement.faculties.iter_enumerated().map(|(faculty, &cap)| (CapKind::Faculty(faculty), Some(cap)));
    let levels = agreement.levels.iter_enumerated().map(|(level, &cap)| (CapKind::Level(level), cap));
    programmes
        .chain(faculties)
        .chain(levels)
        .chain([(CapKind::Total, agreement.total[usize::from(semester) - 1])])
}

pub fn build(tables: &Exchange, request: &Request) -> (Caps, Vec<Finding>) {
    let (mut caps, mut edits) = (Caps::default(), CapEdits::new(request));
    for place in tables.places.ids.indices() {
        let (first, id) = (caps.all.len() as u32, tables.places.ids.get(place));
        for semester in [1, 2] {
            for (kind, in_file) in in_file(tables, place, semester) {
                let max = match (kind, edits.apply(id, || label(tables, kind, semester), in_file)) {
                    (CapKind::Total, _) if edits.is_closed(place) => 0,
                    (CapKind::Total, None) => NO_CAP,
                    (_, Some(max)) => max,
                    (_, None) => continue,
                };
                caps.all.push(Cap { place: Some(place), semester: Some(semester), kind, min: 0, max });
            }
        }
        caps.of_place.push(first..caps.all.len() as u32);
    }
    (caps, edits.unused())
}
