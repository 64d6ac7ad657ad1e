//! Annealing over swaps and moves, with half of its attention on the students who are in trouble.

use super::model::Cost;
use super::walk::Walk;

/// The list of troubled students is renewed after this many steps per movable unit.
const STEPS_PER_SURVEY: u64 = 6;

/// Cools geometrically from `hot` to `cold`.
pub(super) fn cool(walk: &mut Walk, hot: Cost, cold: Cost, steps: u64) {
    let cooler = |&temperature: &Cost| Some(temperature - temperature / 16 - 1).filter(|&next| next >= cold);
    let stages: Vec<_> = std::iter::successors(Some(hot), cooler).collect();
    let begin = walk.steps;
    let mut focus = Focus::default();
    for (done, &temperature) in (1..).zip(&stages) {
        focus.wander(walk, temperature, begin + steps * done / stages.len() as u64);
    }
}

/// Takes every change that does not raise the penalty.
pub(super) fn settle(walk: &mut Walk, steps: u64) {
    Focus::default().wander(walk, 0, walk.steps + steps);
}

#[derive(Default)]
struct Focus {
    troubled: Vec<(usize, u32)>,
    next_survey: u64,
}

impl Focus {
    fn wander(&mut self, walk: &mut Walk, temperature: Cost, end: u64) {
        let model = walk.task.model;
        while walk.goes_on(end) {
            if walk.steps >= self.next_survey {
                self.survey(walk, end);
            }
            walk.steps += 1;
            let focused = walk.steps.is_multiple_of(2) && !self.troubled.is_empty();
            let (round, student) = walk.dice.pick(if focused { &self.troubled } else { &model.movable });
            let change = if model.larger_groups > 0 && walk.dice.below(8) == 0 {
                walk.state.price_move(round, student, walk.dice.below(model.groups) as u32)
            } else {
                walk.state.price_swap(round, student, walk.dice.pick(&model.ties[round].movable))
            };
            if let Some(change) = change.filter(|change| walk.dice.accepts(change.delta, temperature)) {
                walk.apply(&change);
            }
        }
    }

    fn survey(&mut self, walk: &mut Walk, end: u64) {
        let movable = &walk.task.model.movable;
        self.troubled.clear();
        for some in movable.chunks(32) {
            self.troubled
                .extend(some.iter().filter(|&&(round, head)| walk.state.is_unit_troubled(round, head)));
            walk.steps += some.len() as u64 / 3;
            if !walk.goes_on(end) {
                break;
            }
        }
        self.next_survey = walk.steps + STEPS_PER_SURVEY * movable.len() as u64;
    }
}
