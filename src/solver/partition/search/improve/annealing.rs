//! Simulated annealing over swaps and relocations. Every second move starts from a *conflicted* unit:
//! one that some rule would rather see replaced.

use super::local_search::LocalSearch;
use crate::solver::partition::model::{MovableUnit, PlanCost, PricedMove};

/// The list of conflicted units is renewed after this many steps per movable unit.
const STEPS_PER_RENEWAL: u64 = 6;
/// Where groups differ in size, one move in this many is a relocation, and the others are swaps.
const MOVES_PER_RELOCATION: usize = 8;

/// Lowers the temperature geometrically from `hot` to `cold`, with an equal share of the steps at each.
pub fn anneal(search: &mut LocalSearch, hot: PlanCost, cold: PlanCost, steps: u64) {
    let temperatures = cooling_schedule(hot, cold);
    let begin = search.steps;
    let mut sampler = MoveSampler::default();
    for (stage, &temperature) in (1..).zip(&temperatures) {
        sampler.run(search, temperature, begin + steps * stage / temperatures.len() as u64);
    }
}

/// Makes every move that it draws and that does not raise the cost.
pub fn descend(search: &mut LocalSearch, steps: u64) {
    MoveSampler::default().run(search, 0, search.steps + steps);
}

fn cooling_schedule(hot: PlanCost, cold: PlanCost) -> Vec<PlanCost> {
    let mut temperatures = Vec::new();
    let mut temperature = hot;
    loop {
        temperatures.push(temperature);
        temperature -= temperature / 16 + 1;
        if temperature < cold {
            return temperatures;
        }
    }
}

/// Draws random moves.
#[derive(Default)]
struct MoveSampler {
    conflicted: Vec<MovableUnit>,
    /// The step at which `conflicted` is renewed.
    next_renewal: u64,
}

impl MoveSampler {
    /// Draws moves until step `end`, and makes those that pass at this temperature.
    fn run(&mut self, search: &mut LocalSearch, temperature: PlanCost, end: u64) {
        while search.goes_on(end) {
            if search.steps >= self.next_renewal {
                self.renew_conflicted(search, end);
            }
            search.steps += 1;
            if let Some(priced) = self.draw(search)
                && search.random.accepts(priced.delta, temperature)
            {
                search.apply(&priced);
            }
        }
    }

    /// `None` if the hard rules forbid the move that was drawn.
    #[inline]
    fn draw(&self, search: &mut LocalSearch) -> Option<PricedMove> {
        let model = search.context.model;
        let from_conflicted = search.steps.is_multiple_of(2) && !self.conflicted.is_empty();
        let units = if from_conflicted { &self.conflicted } else { &model.movable };
        let MovableUnit { round, head } = search.random.pick(units);

        if model.sizes.larger_groups > 0 && search.random.below(MOVES_PER_RELOCATION) == 0 {
            search.state.price_relocation(round, head, search.random.index(model.groups))
        } else {
            search.state.price_swap(round, head, search.random.pick(&model.units[round].movable))
        }
    }

    fn renew_conflicted(&mut self, search: &mut LocalSearch, end: u64) {
        let movable = &search.context.model.movable;
        self.conflicted.clear();
        for units in movable.chunks(32) {
            self.conflicted.extend(units.iter().filter(|&&unit| search.state.is_conflicted(unit)));
            search.steps += units.len() as u64 / 3;
            if !search.goes_on(end) {
                break;
            }
        }
        self.next_renewal = search.steps + STEPS_PER_RENEWAL * movable.len() as u64;
    }
}
