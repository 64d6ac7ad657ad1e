//! A depth-first search for groups that keep the hard rules of some units. It looks at no penalty.

use crate::base::index::TypedIndex;
use crate::solver::partition::model::PartitionModel;
use crate::solver::partition::problem::{GroupIndex, MemberIndex, PerGroup, PerMember, RoundPlan};
use crate::solver::partition::random::RandomStream;
use crate::solver::partition::search::monitor::SearchMonitor;

/// A trial is one unit in one group. This many may be spent whatever the time limit, so that even a
/// limit of 0 gets a plan.
const UNTIMED_TRIALS: u64 = 1 << 22;
const TRIALS_PER_POLL: u64 = 1024;

/// How one run of the search ends.
pub enum BacktrackEnd {
    /// The groups of the fixed members and the units.
    Arranged(RoundPlan),
    /// This many of the first units cannot all be placed.
    Impossible { units: usize },
    /// The run met more dead ends than it may.
    OutOfBudget,
    /// The solve is cancelled or out of time.
    Stopped,
}

/// What lasts from one run to the next.
pub struct Backtracking<'a> {
    model: &'a PartitionModel<'a>,
    monitor: &'a SearchMonitor<'a>,
    random: RandomStream,
    trials: u64,
    /// For the first student of a unit, how often the unit found no group at all.
    times_stuck: PerMember<u64>,
}

impl<'a> Backtracking<'a> {
    pub fn new(model: &'a PartitionModel<'a>, monitor: &'a SearchMonitor<'a>) -> Self {
        let times_stuck = vec![0; model.students].into();
        Self { model, monitor, random: RandomStream::new(0, 0), trials: 0, times_stuck }
    }

    pub fn times_stuck(&self, unit: &[MemberIndex]) -> u64 {
        self.times_stuck[unit[0]]
    }

    /// Places the units in order, and gives up after going back `dead_ends` times.
    pub fn run(
        &mut self,
        fixed_members: &PerGroup<Vec<MemberIndex>>,
        units: &[&[MemberIndex]],
        mut dead_ends: u64,
    ) -> BacktrackEnd {
        let mut groups = FillingGroups::new(self.model, fixed_members);
        let mut cursors: Vec<GroupCursor> = Vec::new();
        let mut depth = 0;
        let mut deepest = 0;
        while let Some(&unit) = units.get(depth) {
            if depth == cursors.len() {
                cursors.push(GroupCursor::starting_at(self.random.below(self.model.groups)));
                deepest = deepest.max(depth);
            }

            let cursor = &mut cursors[depth];
            let had_group = cursor.current.is_some();
            if !self.advance(cursor, &mut groups, unit) {
                return BacktrackEnd::Stopped;
            }
            if cursor.current.is_some() {
                depth += 1;
                continue;
            }

            self.times_stuck[unit[0]] += u64::from(!had_group);
            if depth == 0 {
                return BacktrackEnd::Impossible { units: deepest + 1 };
            }
            if dead_ends == 0 {
                return BacktrackEnd::OutOfBudget;
            }
            dead_ends -= 1;
            depth -= 1;
            cursors.pop();
        }
        BacktrackEnd::Arranged(groups.into_plan())
    }

    /// Takes the unit out of its group, and puts it in the next one that admits it, if there is one.
    /// Returns false if the search must stop.
    fn advance(
        &mut self,
        cursor: &mut GroupCursor,
        groups: &mut FillingGroups,
        unit: &[MemberIndex],
    ) -> bool {
        if let Some(group) = cursor.current.take() {
            groups.remove_last(group, unit);
        }
        while cursor.tried < self.model.groups {
            let group = GroupIndex::new((cursor.first + cursor.tried) % self.model.groups);
            cursor.tried += 1;
            self.trials += 1;
            if self.trials.is_multiple_of(TRIALS_PER_POLL) && self.must_stop() {
                return false;
            }
            if groups.has_room(group, unit) && cursor.accepts(self.model, group, &groups.members[group], unit)
            {
                groups.add(group, unit);
                cursor.current = Some(group);
                break;
            }
        }
        true
    }

    fn must_stop(&self) -> bool {
        self.monitor.is_cancelled() || (self.trials > UNTIMED_TRIALS && self.monitor.must_stop())
    }
}

/// The groups with the units that are placed so far.
struct FillingGroups<'a> {
    model: &'a PartitionModel<'a>,
    members: PerGroup<Vec<MemberIndex>>,
    /// How many groups have the larger size.
    larger: usize,
}

impl<'a> FillingGroups<'a> {
    fn new(model: &'a PartitionModel<'a>, fixed_members: &PerGroup<Vec<MemberIndex>>) -> Self {
        let larger = fixed_members.iter().filter(|members| model.sizes.is_larger(members.len())).count();
        Self { model, members: fixed_members.clone(), larger }
    }

    fn has_room(&self, group: GroupIndex, unit: &[MemberIndex]) -> bool {
        self.model.sizes.can_grow_to(group, self.members[group].len() + unit.len(), self.larger)
    }

    fn add(&mut self, group: GroupIndex, unit: &[MemberIndex]) {
        self.members[group].extend(unit);
        self.larger += usize::from(self.model.sizes.is_larger(self.members[group].len()));
    }

    /// The unit must be the last that was added to the group.
    fn remove_last(&mut self, group: GroupIndex, unit: &[MemberIndex]) {
        let size = self.members[group].len();
        self.larger -= usize::from(self.model.sizes.is_larger(size));
        self.members[group].truncate(size - unit.len());
    }

    fn into_plan(self) -> RoundPlan {
        let mut group_of = RoundPlan::from(vec![GroupIndex::NONE; self.model.students]);
        for (group, members) in self.members.iter_enumerated() {
            for &student in members {
                group_of[student] = group;
            }
        }
        group_of
    }
}

/// How far one unit has come through the groups: it has `tried` of them, counting round from `first`.
struct GroupCursor {
    first: usize,
    tried: usize,
    /// The group that the unit is in.
    current: Option<GroupIndex>,
    /// Groups of one size with nobody from an apart list are interchangeable, so one of them is enough.
    /// These are the present and the largest sizes of those that were tried.
    interchangeable_sizes: Vec<(usize, usize)>,
}

impl GroupCursor {
    fn starting_at(first: usize) -> Self {
        Self { first, tried: 0, current: None, interchangeable_sizes: Vec::new() }
    }

    /// Whether a group differs from those tried, and holds nobody whom the unit must avoid.
    fn accepts(
        &mut self,
        model: &PartitionModel,
        group: GroupIndex,
        members: &[MemberIndex],
        unit: &[MemberIndex],
    ) -> bool {
        let apart = &model.apart;
        if members.iter().any(|&member| apart.names(member)) {
            return unit
                .iter()
                .all(|&student| members.iter().all(|&member| !apart.separates(student, member)));
        }
        let sizes = (members.len(), model.sizes.most(group));
        if self.interchangeable_sizes.contains(&sizes) {
            return false;
        }
        self.interchangeable_sizes.push(sizes);
        true
    }
}
