//! Tries every plan of a tiny input, which proves an optimum that the bound cannot.

use std::ops::ControlFlow;

use crate::base::index::TypedIndex;
use crate::solver::partition::model::{MovableUnit, PlanState};
use crate::solver::partition::problem::{GroupIndex, copy_plan};
use crate::solver::partition::search::context::{CostedPlan, SearchContext};

const MOST_UNITS: usize = 20;
const MOST_NODES: usize = 400_000;

/// Improves `best` if it can, and marks it proven if it saw every plan.
pub fn enumerate(context: &SearchContext, best: &mut CostedPlan) {
    let model = context.model;
    if model.movable.len() <= MOST_UNITS {
        let most_nodes = (MOST_NODES as f64 * context.effort) as usize;
        let mut enumeration =
            Enumeration { context, state: PlanState::of_fixed_members(model), best, nodes: 0, most_nodes };
        best.proven = enumeration.place(&model.movable).is_continue();
    }
}

struct Enumeration<'a, 'b> {
    context: &'a SearchContext<'a>,
    state: PlanState<'a>,
    best: &'b mut CostedPlan,
    /// The partial plans seen. One with many groups or students counts as several.
    nodes: usize,
    most_nodes: usize,
}

impl Enumeration<'_, '_> {
    /// Tries every way to place the waiting units. It breaks off when out of nodes or time.
    fn place(&mut self, waiting: &[MovableUnit]) -> ControlFlow<()> {
        let Some((&unit, rest)) = waiting.split_first() else {
            self.keep_if_better();
            return ControlFlow::Continue(());
        };
        let model = self.context.model;
        let students = model.students_of(unit);
        self.nodes += 1 + (model.groups + students.len() * model.sizes.largest) / 32;
        if self.nodes > self.most_nodes || self.context.monitor.must_stop() {
            return ControlFlow::Break(());
        }

        // Empty groups that hold equally many are interchangeable, so one of them is enough.
        let mut tried_empty = Vec::new();
        for group in GroupIndex::range(model.groups) {
            let is_empty = self.state.size(unit.round, group) == 0;
            let holds = model.sizes.most(group);
            if (is_empty && tried_empty.contains(&holds)) || !self.state.admits(unit.round, group, students) {
                continue;
            }
            if is_empty {
                tried_empty.push(holds);
            }
            self.state.insert_all(unit.round, students, group);
            self.place(rest)?;
            self.state.remove_all(unit.round, students);
        }
        ControlFlow::Continue(())
    }

    fn keep_if_better(&mut self) {
        if self.state.cost + self.context.model.terms.rounding < self.best.cost {
            copy_plan(self.state.plan(), &mut self.best.plan);
            self.best.cost = self.state.cost;
            self.best.improvements += 1;
        }
    }
}
