//! How well a student stands at a place: by its ranking, by merit, and perhaps by how much they want it.

use std::sync::Arc;

use super::input::PlacementInput;
use super::merit::Merit;
use crate::base::error::{Error, Finding, Result};
use crate::base::index::{PlaceIndex, StudentIndex};
use crate::base::text::list;
use crate::input::{Input, Rankings};
use crate::jobs::request::Request;
use crate::settings::Method;

const MOST_PLACES_NAMED: usize = 5;

/// Lower is better. Only the lottery tells equal ones apart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Standing {
    /// The student's rank in the place's own ranking, or `Standing::UNRANKED`.
    pub ranked: u32,
    pub merit_position: u32,
    /// Where the place stands on the student's list, if that settles ties.
    pub choice: u32,
}

impl Standing {
    pub const UNRANKED: u32 = u32::MAX;
}

pub struct Standings {
    pub merit: Option<Merit>,
    files: Arc<Input>,
    ties_by_choice: bool,
}

impl Standings {
    /// Fails if the method or the objective goes by merit, and there is none.
    pub fn new(request: &Request, input: &PlacementInput) -> Result<Self> {
        let merit = Merit::new(request, input);
        if merit.is_none()
            && let Some(setting) = request.settings.solve.needing_merit()
        {
            let message = format!(
                "{setting}, but there is no Merit column. Add one, or say with merit.order which columns count."
            );
            return Err(Error::from(Finding::in_file(&input.student_table().file, message)));
        }
        Ok(Self {
            merit,
            files: Arc::clone(&request.input),
            ties_by_choice: request.settings.merit.ties_by_choice,
        })
    }

    pub fn rankings(&self) -> Option<&Rankings> {
        self.files.rankings.as_ref()
    }

    /// Whether anything but the lottery puts one student above another.
    pub fn exist(&self) -> bool {
        self.merit.is_some() || self.rankings().is_some()
    }

    /// It is the same for all if there is no merit.
    pub fn merit_position(&self, student: StudentIndex) -> u32 {
        self.merit.as_ref().map_or(0, |merit| merit.position(student))
    }

    /// `rank` is where the place stands on the student's list.
    pub fn at(&self, student: StudentIndex, place: PlaceIndex, rank: Option<u32>) -> Standing {
        let ranked = self.rankings().and_then(|rankings| rankings.rank(student, place));
        Standing {
            ranked: ranked.unwrap_or(Standing::UNRANKED),
            merit_position: self.merit_position(student),
            choice: if self.ties_by_choice { rank.unwrap_or(u32::MAX) } else { 0 },
        }
    }

    /// What is missing for the students' standings to be what the user expects.
    pub fn findings(&self, request: &Request, input: &PlacementInput) -> Vec<Finding> {
        let settings = &request.settings;
        let is_stable = settings.solve.method == Method::Stable;
        let mut findings = Vec::new();
        if is_stable && !self.exist() {
            findings.push(Finding::new(
                "solve.method is stable, but there is neither merit nor a ranking, so the lottery alone decides who \
                 stands better.",
            ));
        }
        if settings.solve.heeds_standing() || !settings.merit.order.is_empty() {
            findings
                .extend(self.files.students.merit.iter().flat_map(|column| column.findings.iter().cloned()));
        }
        if settings.merit.refuses_unranked {
            findings.extend(self.places_that_rank_nobody(input));
        }
        findings
    }

    fn places_that_rank_nobody(&self, input: &PlacementInput) -> Option<Finding> {
        let rankings = self.rankings()?;
        let rankers: foldhash::HashSet<_> =
            rankings.ranks.items().iter().map(|&(ranker, _)| Some(ranker)).collect();
        let silent =
            input.places().ids.indices().filter(|&place| !rankers.contains(&rankings.ranker_of[place]));
        let names = list(silent.map(|place| input.place_label(place)), MOST_PLACES_NAMED);
        let message =
            format!("There is no ranking for {names}. The unranked are refused, so nobody can go there.");
        (!names.is_empty()).then(|| Finding::new(message))
    }
}
