//! An agreement's caps in each semester and over the year, after the user's edits.

use std::sync::Arc;

use crate::base::error::Finding;
use crate::base::index::{IndexVec, PlaceIndex};
use crate::edits::{EditedCap, SemesterCap};
use crate::input::{Application, Exchange, FacultyIndex, ProgrammeIndex, StudyLevelIndex};
use crate::jobs::placement::{Cap, CapEdits, CapIndex, CapList, CapReach, CapUnit, Caps, PlacementInput};
use crate::jobs::request::Request;
use crate::solver::assignment::Copies;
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

/// What one cap of an agreement counts.
#[derive(Clone, Copy, PartialEq)]
pub enum Counted {
    InSemester(CountedStudents, u8),
    /// Every student once, whenever they go.
    PerYear,
    /// Every semester of every student.
    Months,
}

impl Counted {
    pub fn semester(self) -> Option<u8> {
        if let Self::InSemester(_, semester) = self { Some(semester) } else { None }
    }

    /// What an edit calls this cap.
    pub fn edited(self, tables: &Exchange) -> EditedCap {
        match self {
            Self::InSemester(students, semester) => EditedCap::InSemester(students.named(tables), semester),
            Self::PerYear => EditedCap::PerYear,
            Self::Months => EditedCap::Months,
        }
    }

    /// Such as "level BSc" or "months", without the semester.
    pub fn name(self, tables: &Exchange) -> String {
        match self {
            Self::InSemester(students, _) => students.named(tables).to_string(),
            Self::PerYear | Self::Months => self.edited(tables).to_string(),
        }
    }
}

#[derive(Clone, Copy)]
pub struct CapMeaning {
    pub place: PlaceIndex,
    pub counted: Counted,
}

pub type CapMeanings = Arc<IndexVec<CapIndex, CapMeaning>>;

pub struct ExchangeCaps {
    pub caps: Caps,
    pub meanings: CapMeanings,
    /// About edits of caps that the files no longer have.
    pub findings: Vec<Finding>,
}

/// Every cap that an agreement has or could be given, in the order of `Caps::of_place`. Each comes with its
/// maximum in the files, which is `None` for no cap.
pub fn possible_caps(tables: &Exchange, place: PlaceIndex) -> impl Iterator<Item = (Counted, Option<u32>)> {
    let agreement = &tables.agreements[place];
    let in_semesters =
        SEMESTERS.into_iter().flat_map(move |semester| caps_of_semester(tables, place, semester));
    in_semesters.chain([(Counted::PerYear, agreement.per_year), (Counted::Months, agreement.months)])
}

/// The narrowest first.
fn caps_of_semester(
    tables: &Exchange,
    place: PlaceIndex,
    semester: u8,
) -> impl Iterator<Item = (Counted, Option<u32>)> {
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
    all.map(move |(students, max)| (Counted::InSemester(students, semester), max))
}

pub fn build_caps(tables: &Exchange, request: &Request, input: &PlacementInput) -> ExchangeCaps {
    let mut edits = CapEdits::new(request, input);
    let mut caps = Caps::default();
    let mut meanings = IndexVec::new();
    let mut of_place = CapList::new();
    let months = CapUnit::Months { per_semester: request.settings.exchange.semester_months as u32 };

    for place in tables.places.ids.indices() {
        let id = tables.places.ids.get(place);
        for (counted, in_file) in possible_caps(tables, place) {
            let meaning = CapMeaning { place, counted };
            let max = edits.apply(id, || counted.edited(tables), in_file);
            if let Some(cap) = cap_with(meaning, max, edits.is_closed(place), months) {
                of_place.push(caps.all.push_and_get_key(cap));
                meanings.push(meaning);
            }
        }
        caps.of_place.push(of_place.drain(..));
    }
    ExchangeCaps { caps, meanings: Arc::new(meanings), findings: edits.into_findings() }
}

/// A semester's total is always a cap, even without a limit. The others are only if they have a maximum.
fn cap_with(meaning: CapMeaning, max: Option<u32>, is_place_closed: bool, months: CapUnit) -> Option<Cap> {
    let (reach, max) = match meaning.counted {
        Counted::InSemester(CountedStudents::All, _) if is_place_closed => (CapReach::WholePlace, 0),
        Counted::InSemester(CountedStudents::All, _) => (CapReach::WholePlace, max.unwrap_or(NO_CAP)),
        Counted::InSemester(..) => (CapReach::SomeStudents, max?),
        Counted::PerYear | Counted::Months => (CapReach::WholePlace, max?),
    };
    Some(Cap {
        unit: if meaning.counted == Counted::Months { months } else { CapUnit::Students },
        reach,
        place: Some(meaning.place),
        semester: meaning.counted.semester(),
        min: 0,
        max,
        is_evened: false,
        copies: Copies::PLAIN,
        most_running: None,
    })
}
