//! What a person can do by hand with one student: each swap and relocation, its price, and whether the
//! hard rules allow it.

use foldhash::HashMap;

use super::model::{ApartListIndex, ApartLists, PartitionModel, PlanCost, PlanState};
use super::problem::{GroupIndex, MemberIndex, PartitionProblem, PerMember, Plan, RoundIndex, RoundPlan};
use super::verify::{has_allowed_sizes, has_shape};
use crate::base::index::TypedIndex;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PricedHandMove {
    /// Where the student goes.
    pub group: GroupIndex,
    /// Who swaps with them; `None` if they go alone.
    pub partner: Option<MemberIndex>,
    /// The change in the penalty of all rounds.
    pub delta: f64,
    /// Every hard rule holds after the move, even one that the plan breaks now.
    pub allowed: bool,
}

/// Every swap, and every relocation that the sizes allow, cheapest first.
/// Empty if the plan has no such student or round, or its sizes are wrong already.
pub fn hand_moves(
    problem: &PartitionProblem,
    plan: &Plan,
    round: RoundIndex,
    student: MemberIndex,
) -> Vec<PricedHandMove> {
    let is_in_plan = round.get() < problem.rounds && student.get() < problem.students;
    if !is_in_plan || !has_shape(problem, plan) || !has_allowed_sizes(problem, plan) {
        return Vec::new();
    }

    // Forbidden moves have a price too, even when the hard rules contradict each other.
    let relaxed = without_hard_rules(problem);
    let Ok(model) = PartitionModel::new(&relaxed) else { return Vec::new() };
    let destinations = destinations(&PlanState::of_plan(&model, plan), round, student);

    let apart = ApartLists::new(problem);
    let other_rounds_hold = plan.iter_enumerated().all(|(other, group_of)| {
        other == round || BrokenHardRules::new(problem, &apart, other, group_of).count == 0
    });
    let mut broken = BrokenHardRules::new(problem, &apart, round, &plan[round]);
    let from = plan[round][student];

    let mut moves = Vec::with_capacity(destinations.len());
    for Destination { cost, group, partner } in destinations {
        let allowed = other_rounds_hold && broken.count_after(student, from, group, partner) == 0;
        moves.push(PricedHandMove { group, partner, delta: model.scale.penalty_of(cost), allowed });
    }
    moves
}

fn without_hard_rules(problem: &PartitionProblem) -> PartitionProblem {
    PartitionProblem {
        rules: problem.rules.clone(),
        met: problem.met.clone(),
        repeat_weight: problem.repeat_weight,
        repeats_rise: problem.repeats_rise,
        listed_sizes: problem.listed_sizes.clone(),
        ..PartitionProblem::new(problem.students, problem.groups, problem.rounds)
    }
}

/// Where a student can go. The order of the fields is the order of sorting.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Destination {
    cost: PlanCost,
    group: GroupIndex,
    partner: Option<MemberIndex>,
}

fn destinations(state: &PlanState, round: RoundIndex, student: MemberIndex) -> Vec<Destination> {
    let from = state.group_of(round, student);
    let leave_cost = state.leave_cost(round, student);
    let mut found = Vec::new();
    for group in GroupIndex::range(state.model.groups) {
        if state.model.sizes.allow_relocation(state.size(round, from), state.size(round, group)) {
            let cost = leave_cost + state.join_cost(round, student, group);
            found.push(Destination { cost, group, partner: None });
        }
    }
    for (partner, &group) in state.plan()[round].iter_enumerated() {
        if group != from {
            let cost = state.swap_cost(round, student, partner);
            found.push(Destination { cost, group, partner: Some(partner) });
        }
    }
    found.sort_unstable();
    found
}

/// A running count of the hard rules that one round breaks, sizes aside.
struct BrokenHardRules<'a> {
    count: usize,
    fixed: &'a PerMember<Option<GroupIndex>>,
    apart: &'a ApartLists,
    /// Those with whom a student must be together.
    together_with: PerMember<Vec<MemberIndex>>,
    /// `None` until a student is counted.
    group_of: PerMember<Option<GroupIndex>>,
    /// How many students of an apart list are in a group.
    listed_in: HashMap<(ApartListIndex, GroupIndex), usize>,
}

impl<'a> BrokenHardRules<'a> {
    fn new(
        problem: &'a PartitionProblem,
        apart: &'a ApartLists,
        round: RoundIndex,
        group_of: &RoundPlan,
    ) -> Self {
        let mut together_with = PerMember::from(vec![Vec::new(); problem.students]);
        for (a, b) in problem.together_pairs(round) {
            together_with[a].push(b);
            together_with[b].push(a);
        }

        let mut broken = Self {
            count: 0,
            fixed: &problem.fixed[round],
            apart,
            together_with,
            group_of: vec![None; problem.students].into(),
            listed_in: HashMap::default(),
        };
        for (student, &group) in group_of.iter_enumerated() {
            broken.put(student, group);
        }
        broken
    }

    /// The count if the student went to another group, and the partner came from there.
    fn count_after(
        &mut self,
        student: MemberIndex,
        from: GroupIndex,
        to: GroupIndex,
        partner: Option<MemberIndex>,
    ) -> usize {
        self.put(student, to);
        if let Some(partner) = partner {
            self.put(partner, from);
        }
        let count = self.count;

        if let Some(partner) = partner {
            self.put(partner, to);
        }
        self.put(student, from);
        count
    }

    fn put(&mut self, student: MemberIndex, group: GroupIndex) {
        let lists = &self.apart.lists_of[student];
        if let Some(old) = self.group_of[student].take() {
            for &list in lists {
                self.listed_in.entry((list, old)).and_modify(|listed| *listed -= 1);
            }
            self.count -= self.broken_by(student, old);
        }

        self.count += self.broken_by(student, group);
        for &list in lists {
            *self.listed_in.entry((list, group)).or_default() += 1;
        }
        self.group_of[student] = Some(group);
    }

    /// How many hard rules a student who is not counted would break in this group.
    fn broken_by(&self, student: MemberIndex, group: GroupIndex) -> usize {
        let is_elsewhere = |other: Option<GroupIndex>| other.is_some_and(|other| other != group);
        let fixed = usize::from(is_elsewhere(self.fixed[student]));
        let together =
            self.together_with[student].iter().filter(|&&other| is_elsewhere(self.group_of[other])).count();
        let apart: usize =
            self.apart.lists_of[student].iter().filter_map(|&list| self.listed_in.get(&(list, group))).sum();
        fixed + together + apart
    }
}
