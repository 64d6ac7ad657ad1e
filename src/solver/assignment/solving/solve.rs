//! The way in: the best allocation, or a full account of why there is none.

use std::sync::Arc;

use super::allocation::Allocation;
use super::optimum::find_optimum;
use super::shortfall::find_shortfalls;
use crate::solver::assignment::problem::{
    AssignmentBudget, AssignmentFailure, AssignmentModel, PreviousSlots, Restrictions,
};

/// Finds the cheapest allocation. Of equally cheap ones, it takes one that moves the fewest
/// students from their `previous` slots.
pub fn solve(
    model: &Arc<AssignmentModel>,
    restrictions: Restrictions,
    previous: Option<&PreviousSlots>,
    budget: &AssignmentBudget,
) -> Result<Allocation, AssignmentFailure> {
    match find_optimum(model, restrictions.clone(), previous, budget) {
        Err(AssignmentFailure::UnmetMinimums(_)) => {
            let shortfalls = find_shortfalls(model, &restrictions, budget)?;
            Err(AssignmentFailure::UnmetMinimums(shortfalls))
        }
        other => other,
    }
}
