//! One cost level as a mixed integer program, which microlp solves by branch and bound.
//!
//! Only the copies and the teams are whole numbers. Given those, the single students form a flow, whose optimum
//! is whole anyway. Each party's column is at most the copies of its place; without these rows the bound is weak.

use std::collections::BTreeMap;
use std::time::Instant;

use microlp::{ComparisonOp, OptimizationDirection, Problem, SolveOptions, SolveOutcome, Variable};

use super::levels::{Level, OpenColumns};
use super::parties::{ColumnIndex, Destination, Parties, Place, RowIndex};
use super::plan::Plan;
use crate::base::control::Control;
use crate::base::index::{IndexVec, TypedIndex};
use crate::solver::assignment::crossing::solve_on_thread;
use crate::solver::assignment::problem::{NO_CAP, SlotIndex};

/// A bound from floating point is lowered by this much before it is rounded up.
const TOLERANCE: f64 = 1e-4;

type Terms = Vec<(Variable, f64)>;

/// What microlp found out about the results that keep every limit.
#[derive(Default)]
pub struct ProgramAnswer {
    pub plan: Option<Plan>,
    /// None of them costs less. It is `i128::MAX` if there is none.
    pub bound: i128,
}

pub struct ClosureProgram<'a> {
    parties: &'a Parties<'a>,
    problem: Problem,
    row_count: u64,
    /// A hub's columns at one place share the variable of the first.
    columns: Vec<(ColumnIndex, Variable)>,
    copies: BTreeMap<SlotIndex, Variable>,
}

impl<'a> ClosureProgram<'a> {
    pub fn new(parties: &'a Parties<'a>, open: &OpenColumns, level: &Level) -> Self {
        let problem = Problem::new(OptimizationDirection::Minimize);
        let mut program =
            Self { parties, problem, row_count: 0, columns: Vec::new(), copies: BTreeMap::new() };
        program.add_columns(open, level);
        program.add_party_and_hub_rows();

        let mut columns_at: IndexVec<SlotIndex, Vec<(ColumnIndex, Variable)>> =
            vec![Vec::new(); parties.places.len()].into();
        for &(column, variable) in &program.columns {
            if let Some(slot) = parties.columns[column].place() {
                columns_at[slot].push((column, variable));
            }
        }
        for supervisor in &parties.supervisors {
            let loads: Terms = supervisor
                .slots
                .iter()
                .flat_map(|&slot| program.add_place(slot, &columns_at[slot]))
                .collect();
            program.add_range(loads, supervisor.bounds.min, supervisor.bounds.max);
            let running = supervisor.slots.iter().map(|slot| (program.copies[slot], 1.0)).collect();
            program.add_range(running, 0, supervisor.most_running);
        }
        program
    }

    /// The work of microlp on one node grows with this.
    pub fn row_count(&self) -> u64 {
        self.row_count
    }

    /// Allows only results whose scaled total on this level is at most `most`.
    pub fn limit(&mut self, level: &Level, most: i128) {
        let costly = self.columns.iter().filter(|&&(column, _)| level.costs[column] > 0);
        let terms = costly.map(|&(column, variable)| (variable, level.costs[column] as f64)).collect();
        self.add_row(terms, ComparisonOp::Le, most as f64);
    }

    pub fn solve(self, node_limit: Option<u64>, deadline: Instant, control: &Control) -> ProgramAnswer {
        let mut options = SolveOptions::default();
        options.node_limit = node_limit;
        let outcome = match solve_on_thread(self.problem.clone(), options, deadline, control) {
            Some(Ok(outcome)) => outcome,
            Some(Err(microlp::Error::Infeasible)) => return ProgramAnswer { plan: None, bound: i128::MAX },
            Some(Err(_)) | None => return ProgramAnswer::default(),
        };
        let bound = match outcome.solution() {
            Some(solution) if outcome.is_optimal() => solution.objective(),
            _ => outcome.stats().best_bound.unwrap_or(0.0),
        };
        ProgramAnswer { plan: self.plan_in(&outcome), bound: (bound - TOLERANCE).ceil() as i128 }
    }

    fn plan_in(&self, outcome: &SolveOutcome) -> Option<Plan> {
        let solution = outcome.solution()?;
        let mut plan = Plan::empty(self.parties);
        for (&slot, &variable) in &self.copies {
            plan.copies[slot] = solution.var_value(variable).round() as u32;
        }
        for &(index, variable) in &self.columns {
            let column = self.parties.columns[index];
            if let Some(slot) =
                column.place().filter(|_| column.size > 1 && solution.var_value(variable) > 0.5)
            {
                plan.team_slots.insert(column.row, slot);
            }
        }
        Some(plan)
    }

    fn add_columns(&mut self, open: &OpenColumns, level: &Level) {
        let mut last_of_a_hub = None;
        for (index, column) in self.parties.columns.iter_enumerated().filter(|&(index, _)| open[index]) {
            let cost = level.costs[index] as f64;
            let variable = if column.size > 1 {
                self.problem.add_binary_var(cost)
            } else if !self.parties.is_hub(column.row) {
                self.problem.add_var(cost, (0.0, 1.0))
            } else if last_of_a_hub.replace((column.row, column.destination)) != last_of_a_hub {
                self.problem.add_var(cost, (0.0, self.parties.model.student_count().into()))
            } else {
                continue;
            };
            self.columns.push((index, variable));
        }
    }

    fn add_party_and_hub_rows(&mut self) {
        let mut rows: IndexVec<RowIndex, Terms> = vec![Vec::new(); self.parties.row_count()].into();
        for &(index, variable) in &self.columns {
            let column = self.parties.columns[index];
            rows[column.row].push((variable, 1.0));
            if let Destination::Hub(hub) = column.destination {
                rows[hub].push((variable, -1.0));
            }
        }
        for (row, terms) in RowIndex::range(rows.len()).zip(rows) {
            self.add_row(terms, ComparisonOp::Eq, if self.parties.is_hub(row) { 0.0 } else { 1.0 });
        }
    }

    /// Adds the rows of one place, and returns its load.
    fn add_place(&mut self, slot: SlotIndex, columns: &[(ColumnIndex, Variable)]) -> Terms {
        let place = self.parties.places[slot];
        let copies = self.problem.add_integer_var(0.0, (0, place.copies as i32));
        self.copies.insert(slot, copies);

        let mut by_size: BTreeMap<u32, Terms> = BTreeMap::new();
        let mut load = Terms::new();
        for &(index, variable) in columns {
            let column = self.parties.columns[index];
            by_size.entry(column.size).or_default().push((variable, 1.0));
            load.push((variable, column.size.into()));
            if !self.parties.is_hub(column.row) {
                self.add_row(vec![(variable, 1.0), (copies, -1.0)], ComparisonOp::Le, 0.0);
            }
        }
        self.add_range(load.clone(), place.bounds.min, NO_CAP);
        self.bound_by_copies(load.clone(), copies, &place);
        if place.copies > 1 && by_size.keys().any(|&size| size > 1) {
            self.add_each_copy(by_size, copies, &place);
        }
        load
    }

    /// Divides the parties of each size among the copies. Which party goes to which copy makes no difference.
    fn add_each_copy(&mut self, mut by_size: BTreeMap<u32, Terms>, copies: Variable, place: &Place) {
        let mut running = vec![(copies, -1.0)];
        for _ in 0..place.copies {
            let runs = self.problem.add_binary_var(0.0);
            if let [_, .., (earlier_runs, _)] = running[..] {
                self.add_row(vec![(runs, 1.0), (earlier_runs, -1.0)], ComparisonOp::Le, 0.0);
            }
            running.push((runs, 1.0));

            let mut load = Terms::new();
            for (&size, terms) in &mut by_size {
                let count = match size {
                    1 => self.problem.add_var(0.0, (0.0, place.each.max.into())),
                    _ => self.problem.add_integer_var(0.0, (0, (place.each.max / size) as i32)),
                };
                terms.push((count, -1.0));
                load.push((count, size.into()));
            }
            self.bound_by_copies(load, runs, place);
        }
        for terms in by_size.into_values().chain([running]) {
            self.add_row(terms, ComparisonOp::Eq, 0.0);
        }
    }

    fn bound_by_copies(&mut self, load: Terms, copies: Variable, place: &Place) {
        for (each, comparison) in [(place.each.min, ComparisonOp::Ge), (place.each.max, ComparisonOp::Le)] {
            self.add_row([&load[..], &[(copies, -f64::from(each))]].concat(), comparison, 0.0);
        }
    }

    fn add_range(&mut self, terms: Terms, min: u32, max: u32) {
        if min > 0 {
            self.add_row(terms.clone(), ComparisonOp::Ge, min.into());
        }
        if max != NO_CAP {
            self.add_row(terms, ComparisonOp::Le, max.into());
        }
    }

    fn add_row(&mut self, terms: Terms, comparison: ComparisonOp, value: f64) {
        self.problem.add_constraint(terms, comparison, value);
        self.row_count += 1;
    }
}
