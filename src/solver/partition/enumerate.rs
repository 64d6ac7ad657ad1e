//! Tries every plan of a tiny input, which proves an optimum that the bound cannot.

use super::state::State;
use super::walk::{Found, Task};

const MOST_UNITS: usize = 20;
const MOST_NODES: u32 = 400_000;

/// Improves `best` if it can, and marks it proven if it saw every plan.
pub(super) fn enumerate(task: &Task, best: &mut Found) {
    if task.model.movable.len() <= MOST_UNITS {
        let mut search = Enumeration { task, state: State::of_residents(task.model), best, nodes: 0 };
        best.proven = search.seat(&task.model.movable).is_some();
    }
}

struct Enumeration<'a, 'b> {
    task: &'a Task<'a>,
    state: State<'a>,
    best: &'b mut Found,
    nodes: u32,
}

impl Enumeration<'_, '_> {
    /// `None` if it had to stop.
    fn seat(&mut self, waiting: &[(usize, u32)]) -> Option<()> {
        let model = self.task.model;
        let Some((&(round, head), rest)) = waiting.split_first() else {
            if self.state.cost + model.rounding < self.best.cost {
                self.best.plan.clone_from(&self.state.plan);
                self.best.cost = self.state.cost;
                self.best.improvements += 1;
            }
            return Some(());
        };
        let unit = model.ties[round].unit(head);
        let mut tried_empty = false;
        self.nodes += 1 + (model.groups + unit.len() * model.largest) as u32 / 32;
        if self.nodes > MOST_NODES || self.task.watch.must_stop() {
            return None;
        }
        for group in 0..model.groups as u32 {
            // Empty groups are interchangeable.
            let is_empty = self.state.size(round, group) == 0;
            if !(is_empty && tried_empty) && self.state.admits(round, group, unit) {
                tried_empty |= is_empty;
                self.state.insert_all(round, unit, group);
                self.seat(rest)?;
                self.state.remove_all(round, unit);
            }
        }
        Some(())
    }
}
