//! An agreement's caps in each semester, after the user's edits.

use std::sync::Arc;

use crate::base::error::Finding;
use crate::base::index::{IndexVec, PlaceIndex};
use crate::edits::{EditedCap, SemesterCap};
use crate::input::{Application, Exchange, FacultyIndex, ProgrammeIndex, StudyLevelIndex};
use crate::jobs::placement::{Cap, CapEdits, CapIndex, CapList, CapReach, Caps, PlacementInput};
use crate::jobs::request::Request;
use crate::solver::assignment::NO_CAP;

pub const SEMESTERS: [u8; 2] = [1, 2];

/// Whom a cap of an agreement counts, from the narrowest kind to the widest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum CountedStudents {
    Programme(ProgrammeIndex),
    Faculty(FacultyIndex),
    Level(StudyLevelIndex),
    All,
}

impl CountedStudents {
    #[inline]
    pub fn includes(self, application: &Application) -> bool {
        match self {
            Self::Programme(programme) => programme == application.programme,
            Self::Faculty(faculty) => Some(faculty) == application.faculty,
            Self::Level(level) => level == application.level,
            Self::All => true,
        }
    }

    /// The same, by the names in the files. It is displayed as "level BSc" or "total".
    pub fn named(self, tables: &Exchange) -> SemesterCap {
        match self {
            Self::Programme(programme) => SemesterCap::Programme(tables.programmes[programme].clone()),
            Self::Faculty(faculty) => SemesterCap::Faculty(tables.faculties[faculty].clone()),
            Self::Level(level) => SemesterCap::Level(tables.levels[level].clone()),
            Self::All => SemesterCap::Total,
        }
    }
}

/// Whom one cap counts, where and when.
#[derive(Clone, Copy)]
pub struct CapMeaning {
    pub place: PlaceIndex,
    pub semester: u8,
    pub students: CountedStudents,
}

impl CapMeaning {
    /// What an edit calls this cap.
    pub fn edited(self, tables: &Exchange) -> EditedCap {
        EditedCap::InSemester(self.students.named(tables), self.semester)
    }
}

pub type CapMeanings = Arc<IndexVec<CapIndex, CapMeaning>>;

pub struct ExchangeCaps {
    pub caps: Caps,
    pub meanings: CapMeanings,
    /// About edits of caps that the files no longer have.
    pub findings: Vec<Finding>,
}

/// Every cap that an agreement has or could be given in one semester, the narrowest first. Each comes with
/// its maximum in the files, which is `None` for no cap.
pub fn possible_caps(
    tables: &Exchange,
    place: PlaceIndex,
    semester: u8,
) -> impl Iterator<Item = (CapMeaning, Option<u32>)> {
    let agreement = &tables.agreements[place];
    let programmes = agreement.programmes.as_deref().unwrap_or_default();
    let programmes = programmes.iter().map(|&(programme, max)| (CountedStudents::Programme(programme), max));
    let faculties = agreement
        .faculties
        .iter_enumerated()
        .map(|(faculty, &max)| (CountedStudents::Faculty(faculty), Some(max)));
    let levels = agreement.levels.iter_enumerated().map(|(level, &max)| (CountedStudents::Level(level), max));
    let total = (CountedStudents::All, agreement.total[usize::from(semester) - 1]);

    let all = programmes.chain(faculties).chain(levels).chain([total]);
    all.map(move |(students, max)| (CapMeaning { place, semester, students }, max))
}

pub fn build_caps(tables: &Exchange, request: &Request, input: &PlacementInput) -> ExchangeCaps {
    let mut edits = CapEdits::new(request, input);
    let mut caps = Caps::default();
    let mut meanings = IndexVec::new();
    let mut of_place = CapList::new();

    for place in tables.places.ids.indices() {
        let id = tables.places.ids.get(place);
        for semester in SEMESTERS {
            for (meaning, in_file) in possible_caps(tables, place, semester) {
                let max = edits.apply(id, || meaning.edited(tables), in_file);
                if let Some(cap) = cap_with(meaning, max, edits.is_closed(place)) {
                    of_place.push(caps.all.push_and_get_key(cap));
                    meanings.push(meaning);
                }
            }
        }
        caps.of_place.push(of_place.drain(..));
    }
    ExchangeCaps { caps, meanings: Arc::new(meanings), findings: edits.into_findings() }
}

/// The total is always a cap, even without a limit. The others are only if they have a maximum.
fn cap_with(meaning: CapMeaning, max: Option<u32>, is_place_closed: bool) -> Option<Cap> {
    let (reach, max) = match meaning.students {
        CountedStudents::All if is_place_closed => (CapReach::WholePlace, 0),
        CountedStudents::All => (CapReach::WholePlace, max.unwrap_or(NO_CAP)),
        _ => (CapReach::SomeStudents, max?),
    };
    Some(Cap {
        reach,
        place: Some(meaning.place),
        semester: Some(meaning.semester),
        min: 0,
        max,
        is_evened: false,
    })
}
