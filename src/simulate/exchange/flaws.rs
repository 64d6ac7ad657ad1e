//! Gives the demo one flaw of each kind that real exports have, for the checks to find.

use super::agreement::{MadeUpAgreement, OPEN_TO_ALL, StayAbroad};
use super::application::{FULL_LIST, MadeUpAgreements, MadeUpApplication};
use super::whole::{MadeUpExchange, STUDENTS_PER_PIN};
use crate::base::index::{PlaceIndex, TypedIndex};

/// Only students at this distance from each other get a flaw. None of those is pinned.
const STUDENTS_PER_CANDIDATE: usize = STUDENTS_PER_PIN / 3;
/// An unknown agreement's ID is this far past the last real one.
const DISTANCE_OF_UNKNOWN_ID: usize = 700;

#[derive(Clone, Copy)]
enum ListFlaw {
    RepeatedChoice,
    UnknownAgreement,
    ClosedToProgramme,
    ClosedInSemester,
    TooShort,
}

impl MadeUpExchange {
    pub fn with_flaws(mut self) -> Self {
        self.add_flaws_to_lists();
        self.make_two_totals_disagree();
        self
    }

    /// Each flaw goes to the next candidate with a full list in which it can be made.
    fn add_flaws_to_lists(&mut self) {
        let mut candidates = self
            .applications
            .iter_mut()
            .step_by(STUDENTS_PER_CANDIDATE)
            .filter(|application| application.choices.len() == FULL_LIST);
        for flaw in ListFlaw::ALL {
            for application in candidates.by_ref() {
                if flaw.make(application, &self.agreements).is_some() {
                    break;
                }
            }
        }
    }

    /// The flaw goes to an agreement whose total counts, which it does only without caps by semester.
    fn make_two_totals_disagree(&mut self) {
        let mut using_total = self.agreements.iter_mut().filter(|agreement| agreement.by_semester.is_none());
        if let Some(agreement) = using_total.nth(OPEN_TO_ALL)
            && let Some(row) = agreement.rows.last_mut()
        {
            row.total += 1;
        }
    }
}

impl ListFlaw {
    const ALL: [Self; 5] = [
        Self::RepeatedChoice,
        Self::UnknownAgreement,
        Self::ClosedToProgramme,
        Self::ClosedInSemester,
        Self::TooShort,
    ];

    /// Returns `None`, and changes nothing, if no agreement would make this flaw for this student.
    fn make(self, application: &mut MadeUpApplication, agreements: &MadeUpAgreements) -> Option<()> {
        let programme = application.programme;
        let choices = &mut application.choices;
        match self {
            Self::RepeatedChoice => choices[3] = choices[0],
            Self::UnknownAgreement => choices[1] = PlaceIndex::new(agreements.len() + DISTANCE_OF_UNKNOWN_ID),
            Self::ClosedToProgramme => {
                choices[0] = first_without_priority(agreements, |agreement| !agreement.admits(programme))?;
            }
            Self::ClosedInSemester => {
                let semester = starting_semester(application.stay);
                choices[2] = first_without_priority(agreements, |agreement| {
                    agreement.admits(programme) && !agreement.has_seats_during(semester)
                })?;
            }
            Self::TooShort => choices.truncate(1),
        }
        Some(())
    }
}

/// An agreement with priority could add a second flaw: too many such choices in one list.
fn first_without_priority(
    agreements: &MadeUpAgreements,
    is_wanted: impl Fn(&MadeUpAgreement) -> bool,
) -> Option<PlaceIndex> {
    agreements.position(|agreement| !agreement.has_priority && is_wanted(agreement))
}

fn starting_semester(stay: StayAbroad) -> StayAbroad {
    if stay == StayAbroad::FullYear { StayAbroad::FirstSemester } else { stay }
}
