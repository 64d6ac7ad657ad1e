//! First plans: random, greedy, greedy matching, and the repair of a given plan.
//!
//! Each fills round after round, blocks before single students. If it runs into a dead end, it fills
//! that round again around the skeleton, where it cannot.

use std::cmp::Reverse;

use super::Plan;
use super::dice::Dice;
use super::matching::{MATCHING_GROUPS, cheapest_matching};
use super::model::{Cost, NONE};
use super::state::{State, step_effort};
use super::walk::{Found, Task};

/// The greedy start compares every open group while that takes no more effort than this in all.
const GREEDY_EFFORT: u64 = 1_500_000_000;

#[derive(Clone, Copy)]
pub(super) enum Recipe<'a> {
    Random,
    /// Each student in turn joins the group where the penalty rises least.
    Greedy,
    /// Greedy among a few open groups: all that a start needs when a long search follows.
    QuickGreedy,
    /// The next students, one per open group, are placed by a cheapest matching.
    Matching,
    /// Whoever can stays in their group of this plan; the others are placed greedily.
    Repair(&'a Plan),
}

pub(super) fn build(task: &Task, recipe: Recipe, dice: &mut Dice) -> Found {
    let model = task.model;
    let mut state = State::of_residents(model);
    for round in 0..model.rounds {
        if Filling::new(task, &mut state, round, dice).fill(recipe).is_none() {
            let mut plan = state.plan.clone();
            plan[round].clone_from(&task.skeleton[round]);
            state.load(&plan);
            Filling::new(task, &mut state, round, dice)
                .fill(recipe)
                .expect("anyone fits around the skeleton");
        }
    }
    Found::at(state)
}

struct Filling<'a, 'b> {
    task: &'a Task<'a>,
    state: &'b mut State<'a>,
    round: usize,
    dice: &'b mut Dice,
    /// Every group with a free seat, and some that have filled up since they were last looked at.
    open: Vec<u32>,
}

impl<'a, 'b> Filling<'a, 'b> {
    fn new(task: &'a Task<'a>, state: &'b mut State<'a>, round: usize, dice: &'b mut Dice) -> Self {
        Self { task, state, round, dice, open: (0..task.model.groups as u32).collect() }
    }

    /// `None` at a dead end.
    fn fill(&mut self, recipe: Recipe) -> Option<()> {
        let (model, round) = (self.task.model, self.round);
        let ties = &model.ties[round];
        let mut heads = model.problem.greedy_order.clone();
        heads.retain(|&head| ties.is_movable_head(head) && self.state.group_of(round, head) == NONE);
        if matches!(recipe, Recipe::Random) {
            self.dice.shuffle(&mut heads);
        }
        heads.sort_by_key(|&head| Reverse((ties.unit(head).len(), model.has_apart_rule(head))));
        if let Recipe::Repair(plan) = recipe {
            heads.retain(|&head| {
                let (unit, group) = (ties.unit(head), plan[round][head as usize]);
                let stays = group != NONE && self.state.admits(round, group, unit);
                if stays {
                    self.state.insert_all(round, unit, group);
                }
                !stays
            });
        }
        let affordable =
            (GREEDY_EFFORT / step_effort(model) / model.movable.len().max(1) as u64).max(2) as usize;
        let candidates = match recipe {
            Recipe::Random => 1,
            Recipe::QuickGreedy | Recipe::Repair(_) => affordable.min(32),
            Recipe::Greedy | Recipe::Matching => affordable,
        };
        let mut waiting = &heads[..];
        while let Some(&head) = waiting.first() {
            // Out of time, the plan must still be completed, in the quickest way.
            let hurried = candidates > 1 && self.task.watch.must_stop();
            let placed = if matches!(recipe, Recipe::Matching) && ties.is_single(head) && !hurried {
                self.place_by_matching(waiting)?
            } else {
                self.place(ties.unit(head), if hurried { 1 } else { candidates })?;
                1
            };
            waiting = &waiting[placed..];
        }
        Some(())
    }

    /// Seats the unit in the cheapest of the first `candidates` groups that admit it, in random order.
    fn place(&mut self, unit: &[u32], mut candidates: usize) -> Option<()> {
        let mut best: Option<(Cost, u32)> = None;
        let mut seen = 0;
        while let Some(group) = self.draw_open(seen).filter(|_| candidates > 0) {
            seen += 1;
            if self.state.admits(self.round, group, unit) {
                candidates -= 1;
                let rise = self.rise(unit, group);
                best = best.filter(|&(least, _)| least <= rise).or(Some((rise, group)));
            }
        }
        self.state.insert_all(self.round, unit, best?.1);
        Some(())
    }

    /// A random open group other than the `seen` drawn before it.
    fn draw_open(&mut self, seen: usize) -> Option<u32> {
        while seen < self.open.len() {
            let drawn = seen + self.dice.below(self.open.len() - seen);
            if self.state.has_room(self.round, self.open[drawn], 1) {
                self.open.swap(seen, drawn);
                return Some(self.open[seen]);
            }
            self.open.swap_remove(drawn);
        }
        None
    }

    fn rise(&mut self, unit: &[u32], group: u32) -> Cost {
        if let [student] = *unit {
            return self.state.join_cost(self.round, student, group);
        }
        let before = self.state.cost;
        self.state.insert_all(self.round, unit, group);
        let rise = self.state.cost - before;
        self.state.remove_all(self.round, unit);
        rise
    }

    /// Seats the first few of the waiting students, one per group, and says how many.
    fn place_by_matching(&mut self, waiting: &[u32]) -> Option<usize> {
        let (model, round) = (self.task.model, self.round);
        let mut groups: Vec<_> = (0..MATCHING_GROUPS).map_while(|seen| self.draw_open(seen)).collect();
        // Only some groups may take the larger size. Those seats come last, when each waiting student needs one.
        let below_smallest = |&group: &u32| self.state.size(round, group) < model.smallest;
        if groups.iter().any(below_smallest) {
            groups.retain(below_smallest);
        } else if self.open.iter().any(below_smallest) {
            groups = self.open.iter().copied().filter(below_smallest).take(MATCHING_GROUPS).collect();
        }
        let students = &waiting[..waiting.len().min(groups.len())];
        let Some(matched) = cheapest_matching(self.state, round, students, &groups) else {
            return self.place(&waiting[..1], groups.len()).map(|()| 1);
        };
        for (&student, group) in students.iter().zip(matched) {
            self.state.insert(round, student, group);
        }
        Some(students.len())
    }
}
