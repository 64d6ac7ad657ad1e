//! The next best matchings, and who could be elsewhere in an equally good one.

use super::consequence::StudentMove;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::index::{IndexVec, StudentIndex};
use crate::jobs::placement::matching::Matching;
use crate::jobs::placement::result::Placement;
use crate::solver::assignment;

pub struct Alternative {
    pub matching: Matching,
    /// Whether it equals the present result on every cost level.
    pub is_equally_good: bool,
}

pub struct Alternatives {
    /// Best first, starting with the present result.
    pub results: Vec<Alternative>,
    /// False if the time limit ended the search early.
    pub is_complete: bool,
}

impl Placement {
    /// Up to `wanted` matchings, this one included.
    pub fn alternatives(&self, wanted: usize, control: &Control) -> Result<Alternatives> {
        if self.is_made_in_turn() {
            return Err(Error::input(
                "This method has one result, and so no alternatives. Set solve.method to optimal.",
            ));
        }

        let found = assignment::next_best_allocations(&self.allocation, wanted, &self.budget(control))
            .map_err(|failure| self.error(failure))?;
        let mut results = Vec::new();
        for taken in found.results {
            let totals = self.model.numbers.totals(&taken);
            let matching = self.other_matching(&taken, &totals)?;
            results.push(Alternative { matching, is_equally_good: totals == self.allocation.totals });
        }
        Ok(Alternatives { results, is_complete: found.is_complete })
    }

    /// The moves that turn this result into another, in file order.
    pub(in crate::jobs::placement) fn moves_to(&self, other: &Matching) -> Vec<StudentMove> {
        self.students()
            .filter(|&student| other.stay_of(student) != self.matching.stay_of(student))
            .map(|student| self.move_to(student, other.stay_of(student)))
            .collect()
    }

    /// For each student, whether some equally good matching places them elsewhere. `None` if that is not known.
    pub fn tied_students(&self, control: &Control) -> Result<Option<IndexVec<StudentIndex, bool>>> {
        if !self.allocation.is_optimal() {
            return Ok(None);
        }

        let is_tied = assignment::tied_students(&self.allocation, &self.budget(control));
        let Some(is_tied) = is_tied.map_err(|failure| self.error(failure))? else { return Ok(None) };
        let positions = self.model.lottery.positions();
        Ok(Some(positions.map(|position| position.is_some_and(|position| is_tied[position])).collect()))
    }
}
