//! The next best results that waste no seat.
//!
//! This is Murty's method: the results other than a known one are split into parts by the first
//! student who differs from it. Those parts are solved one at a time, and only when nothing better
//! is waiting. A wasteful result is split by its waste instead, which keeps the results that waste
//! the same seat from being found at all.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::time::Instant;

use super::tied_students::tied_students;
use super::wasted_seats::{find_wasted_seat, parts_without_waste};
use crate::solver::assignment::problem::{
    AssignmentBudget, AssignmentFailure, LotteryPosition, Restrictions, TakenOptions,
};
use crate::solver::assignment::solving::{Allocation, find_optimum};

/// The best results that waste no seat.
pub struct NextBestAllocations {
    /// Best first, starting with the result that was passed in.
    pub results: Vec<TakenOptions>,
    /// False if a time limit ended the search, or any solve in it, early.
    pub is_complete: bool,
}

/// Finds up to `count` results, `best` included.
pub fn next_best_allocations(
    best: &Allocation,
    count: usize,
    budget: &AssignmentBudget,
) -> Result<NextBestAllocations, AssignmentFailure> {
    let deadline = budget.deadline(Instant::now());
    let mut search = MurtySearch::new(best, budget)?;
    while search.found.results.len() < count
        && let Some((_, task)) = search.tasks.pop_first()
    {
        budget.control.step("looking for alternatives", search.found.results.len(), count);
        if Instant::now() > deadline && !search.found.results.is_empty() {
            search.found.is_complete = false;
            break;
        }
        match task {
            MurtyTask::Report(result) => search.report(result)?,
            MurtyTask::Split { result, from } => search.split(&result, from)?,
        }
    }
    Ok(search.found)
}

enum MurtyTask {
    /// List this result, unless it wastes a seat.
    Report(Rc<Allocation>),
    /// Solve the next part of the results other than this one. The students before `from` in the
    /// search's order have had their parts.
    Split { result: Rc<Allocation>, from: usize },
}

/// The least is done first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct MurtyPriority {
    /// Nothing that the task leads to is cheaper than this.
    totals: Vec<i128>,
    /// A report needs no solve, so it goes before a split.
    is_split: bool,
    serial_number: u64,
}

struct MurtySearch<'a> {
    best: &'a Allocation,
    budget: &'a AssignmentBudget,
    /// The order in which students get their parts.
    order: Vec<LotteryPosition>,
    tasks: BTreeMap<MurtyPriority, MurtyTask>,
    tasks_added: u64,
    found: NextBestAllocations,
}

impl<'a> MurtySearch<'a> {
    fn new(best: &'a Allocation, budget: &'a AssignmentBudget) -> Result<Self, AssignmentFailure> {
        // Students with an equally good place come first, because their parts can be reported at once.
        let mut order: Vec<LotteryPosition> = best.model.positions().collect();
        if let Some(is_tied) = tied_students(best, budget)? {
            order.sort_by_key(|&position| !is_tied[position]);
        }

        let found = NextBestAllocations { results: Vec::new(), is_complete: best.is_optimal() };
        let mut search = Self { best, budget, order, tasks: BTreeMap::new(), tasks_added: 0, found };
        search.add_task(MurtyTask::Report(Rc::new(best.clone())));
        Ok(search)
    }

    fn add_task(&mut self, task: MurtyTask) {
        let (MurtyTask::Report(result) | MurtyTask::Split { result, .. }) = &task;
        let priority = MurtyPriority {
            totals: result.totals.clone(),
            is_split: matches!(task, MurtyTask::Split { .. }),
            serial_number: self.tasks_added,
        };
        self.tasks.insert(priority, task);
        self.tasks_added += 1;
    }

    fn report(&mut self, result: Rc<Allocation>) -> Result<(), AssignmentFailure> {
        // The result that was passed in is listed whatever it wastes.
        if !self.found.results.is_empty()
            && let Some(waste) = find_wasted_seat(&result, &self.best.restrictions)
        {
            for part in parts_without_waste(&result, waste) {
                self.solve_part(part, &result)?;
            }
            return Ok(());
        }

        self.found.results.push(result.taken.clone());
        self.add_task(MurtyTask::Split { result, from: 0 });
        Ok(())
    }

    /// Solves the part in which the next unpinned student is the first to differ from `result`.
    fn split(&mut self, result: &Rc<Allocation>, from: usize) -> Result<(), AssignmentFailure> {
        let mut turns = from..self.order.len();
        let Some(turn) = turns.find(|&turn| !result.restrictions.is_pinned(self.order[turn])) else {
            return Ok(());
        };

        let mut part = result.restrictions.clone();
        for &earlier in &self.order[..turn] {
            part.pins.insert(earlier, result.taken[earlier]);
        }
        let differing = self.order[turn];
        part.forbids.insert((differing, result.taken[differing].slot));

        self.add_task(MurtyTask::Split { result: Rc::clone(result), from: turn + 1 });
        self.solve_part(part, result)
    }

    /// Queues the best result of a part. Of equally good ones, it takes the closest to `parent`.
    fn solve_part(&mut self, part: Restrictions, parent: &Allocation) -> Result<(), AssignmentFailure> {
        let previous = parent.to_previous_slots();
        match find_optimum(&self.best.model, part, Some(&previous), &self.budget.quiet()) {
            Ok(mut result) => {
                self.found.is_complete &= result.is_optimal();
                // Many results wait in the queue, and a proof holds a whole network.
                result.proof = None;
                self.add_task(MurtyTask::Report(Rc::new(result)));
            }
            Err(AssignmentFailure::OutOfTime) => self.found.is_complete = false,
            Err(failure) if failure.is_infeasible() => {}
            Err(failure) => return Err(failure),
        }
        Ok(())
    }
}
