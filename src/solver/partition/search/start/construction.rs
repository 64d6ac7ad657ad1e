//! Builds a plan from nothing: at random, greedily, by matchings, or by repairing a given plan.
//!
//! Each construction fills round after round, larger units before single students. If it runs into a dead
//! end, it fills that round again around the arrangement of the hard rules, where it cannot.

use std::cmp::Reverse;

use crate::base::index::TypedIndex;
use crate::solver::partition::model::{PlanCost, PlanState};
use crate::solver::partition::problem::{GroupIndex, MemberIndex, Plan, RoundIndex, RoundPlan};
use crate::solver::partition::random::RandomStream;
use crate::solver::partition::search::context::{CostedPlan, SearchContext};
use crate::solver::partition::search::matching::{MOST_MATCHED_GROUPS, cheapest_matching};

/// The greedy start compares every open group, as long as that takes no more effort than this in all.
const GREEDY_EFFORT: u64 = 1_500_000_000;
/// The quick greedy start and a repair compare no more groups than this for each unit.
const QUICK_CANDIDATES: usize = 32;

#[derive(Clone, Copy)]
pub enum Construction<'a> {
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

pub fn construct(
    context: &SearchContext,
    construction: Construction,
    random: &mut RandomStream,
) -> CostedPlan {
    let mut state = PlanState::of_fixed_members(context.model);
    for round in RoundIndex::range(context.model.rounds) {
        if RoundFiller::new(context, &mut state, round, random).fill(construction).is_err() {
            state.load_round(round, &context.arrangement[round]);
            RoundFiller::new(context, &mut state, round, random)
                .fill(construction)
                .expect("anyone fits around the arrangement");
        }
    }
    state.into()
}

/// No group admits the next unit.
#[derive(Debug)]
struct DeadEnd;

/// Gives a group to every student of one round who has none.
struct RoundFiller<'a, 'b> {
    context: &'a SearchContext<'a>,
    state: &'b mut PlanState<'a>,
    round: RoundIndex,
    random: &'b mut RandomStream,
    /// Every group with room, and some that have filled up since they were last drawn.
    open: Vec<GroupIndex>,
}

impl<'a, 'b> RoundFiller<'a, 'b> {
    fn new(
        context: &'a SearchContext<'a>,
        state: &'b mut PlanState<'a>,
        round: RoundIndex,
        random: &'b mut RandomStream,
    ) -> Self {
        Self { context, state, round, random, open: GroupIndex::range(context.model.groups).collect() }
    }

    fn fill(&mut self, construction: Construction) -> Result<(), DeadEnd> {
        let units = &self.context.model.units[self.round];
        let mut heads = self.waiting_heads(construction);
        if let Construction::Repair(plan) = construction {
            heads.retain(|&head| !self.try_to_keep(head, &plan[self.round]));
        }

        let candidates = self.candidates_per_unit(construction);
        let by_matching = matches!(construction, Construction::Matching);
        let mut waiting = &heads[..];
        while let Some(&head) = waiting.first() {
            // Out of time, the plan must still be completed, in the quickest way.
            let is_hurried = candidates > 1 && self.context.monitor.must_stop();
            let placed = if by_matching && units.is_single(head) && !is_hurried {
                self.place_by_matching(waiting)?
            } else {
                self.place(units.unit(head), if is_hurried { 1 } else { candidates })?;
                1
            };
            waiting = &waiting[placed..];
        }
        Ok(())
    }

    /// The heads of the units without a group, the hardest to place first.
    fn waiting_heads(&mut self, construction: Construction) -> Vec<MemberIndex> {
        let model = self.context.model;
        let units = &model.units[self.round];
        let mut heads = model.problem.greedy_order.clone();
        heads.retain(|&head| {
            units.is_movable_head(head) && self.state.group_of(self.round, head) == GroupIndex::NONE
        });
        if matches!(construction, Construction::Random) {
            self.random.shuffle(&mut heads);
        }
        heads.sort_by_key(|&head| Reverse((units.unit(head).len(), model.apart.names(head))));
        heads
    }

    /// Puts a unit in its head's group of the given plan, if that group admits it.
    fn try_to_keep(&mut self, head: MemberIndex, group_of: &RoundPlan) -> bool {
        let unit = self.context.model.units[self.round].unit(head);
        let group = group_of[head];
        let stays = group != GroupIndex::NONE && self.state.admits(self.round, group, unit);
        if stays {
            self.state.insert_all(self.round, unit, group);
        }
        stays
    }

    /// How many groups to compare for each unit.
    fn candidates_per_unit(&self, construction: Construction) -> usize {
        let model = self.context.model;
        let affordable =
            (GREEDY_EFFORT / model.step_effort / model.movable.len().max(1) as u64).max(2) as usize;
        match construction {
            Construction::Random => 1,
            Construction::QuickGreedy | Construction::Repair(_) => affordable.min(QUICK_CANDIDATES),
            Construction::Greedy | Construction::Matching => affordable,
        }
    }

    /// Puts the unit in the cheapest of the first `candidates` groups that admit it, in random order.
    fn place(&mut self, unit: &[MemberIndex], mut candidates: usize) -> Result<(), DeadEnd> {
        let mut cheapest = None;
        let mut least_cost = PlanCost::MAX;
        let mut drawn = 0;
        while let Some(group) = self.draw_open_group(drawn)
            && candidates > 0
        {
            drawn += 1;
            if !self.state.admits(self.round, group, unit) {
                continue;
            }
            candidates -= 1;
            let cost = self.join_cost(unit, group);
            if cost < least_cost {
                cheapest = Some(group);
                least_cost = cost;
            }
        }
        self.state.insert_all(self.round, unit, cheapest.ok_or(DeadEnd)?);
        Ok(())
    }

    /// A random group with room, other than the `drawn` ones before it, which are at the front of `open`.
    fn draw_open_group(&mut self, drawn: usize) -> Option<GroupIndex> {
        while drawn < self.open.len() {
            let position = drawn + self.random.below(self.open.len() - drawn);
            if self.state.has_room(self.round, self.open[position], 1) {
                self.open.swap(drawn, position);
                return Some(self.open[drawn]);
            }
            self.open.swap_remove(position);
        }
        None
    }

    fn join_cost(&mut self, unit: &[MemberIndex], group: GroupIndex) -> PlanCost {
        if let [student] = *unit {
            return self.state.join_cost(self.round, student, group);
        }
        let before = self.state.cost;
        self.state.insert_all(self.round, unit, group);
        let cost = self.state.cost - before;
        self.state.remove_all(self.round, unit);
        cost
    }

    /// Places the first few of the waiting students, one per group, and says how many.
    fn place_by_matching(&mut self, waiting: &[MemberIndex]) -> Result<usize, DeadEnd> {
        let groups = self.groups_to_match();
        let students = &waiting[..waiting.len().min(groups.len())];
        let Some(matched) = cheapest_matching(self.state, self.round, students, &groups) else {
            self.place(&waiting[..1], groups.len())?;
            return Ok(1);
        };
        for (&student, group) in students.iter().zip(matched) {
            self.state.insert(self.round, student, group);
        }
        Ok(students.len())
    }

    /// Only some groups may take the larger size. So a group gets to it only once no group is below the
    /// smaller size, when each waiting student needs such a group.
    fn groups_to_match(&mut self) -> Vec<GroupIndex> {
        let mut groups: Vec<_> =
            (0..MOST_MATCHED_GROUPS).map_while(|drawn| self.draw_open_group(drawn)).collect();
        let sizes = self.context.model.sizes;
        let is_too_small = |&group: &GroupIndex| self.state.size(self.round, group) < sizes.least(group);
        if groups.iter().any(is_too_small) {
            groups.retain(is_too_small);
        } else if self.open.iter().any(is_too_small) {
            groups = self.open.iter().copied().filter(is_too_small).take(MOST_MATCHED_GROUPS).collect();
        }
        groups
    }
}
