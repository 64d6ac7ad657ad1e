//! The moves of a local search. A move is priced first and applied after, and keeps every hard rule.

use super::cost::PlanCost;
use super::state::PlanState;
use crate::solver::partition::problem::{GroupIndex, MemberIndex, RoundIndex};

/// A move that the hard rules allow in the plan that priced it.
pub struct PricedMove {
    pub round: RoundIndex,
    /// The change in cost.
    pub delta: PlanCost,
    kind: MoveKind,
}

enum MoveKind {
    /// Two single students swap groups.
    Swap(MemberIndex, MemberIndex),
    /// One student goes from a larger group to a smaller one.
    Relocation(Relocation),
    /// Whole units swap between two groups.
    UnitSwap(Vec<Relocation>),
}

/// A student, and the group that they go to.
#[derive(Clone, Copy)]
pub struct Relocation {
    pub student: MemberIndex,
    pub to: GroupIndex,
}

/// One of the two groups in a swap of units.
struct SwapSide {
    group: GroupIndex,
    leaving: Vec<MemberIndex>,
}

impl SwapSide {
    fn sent_to(&self, to: GroupIndex) -> impl Iterator<Item = Relocation> {
        self.leaving.iter().map(move |&student| Relocation { student, to })
    }
}

impl PlanState<'_> {
    /// Prices a swap of the units of two movable students. `None` if the hard rules forbid it.
    #[inline]
    pub fn price_swap(&mut self, round: RoundIndex, a: MemberIndex, b: MemberIndex) -> Option<PricedMove> {
        let group_a = self.group_of(round, a);
        let group_b = self.group_of(round, b);
        if group_a == group_b {
            return None;
        }

        let units = &self.model.units[round];
        if !units.is_single(a) || !units.is_single(b) {
            let side_a = SwapSide { group: group_a, leaving: units.unit(a).to_vec() };
            let side_b = SwapSide { group: group_b, leaving: units.unit(b).to_vec() };
            return self.price_unit_swap(round, side_a, side_b);
        }

        if !self.apart_allows(round, group_b, a, &[b]) || !self.apart_allows(round, group_a, b, &[a]) {
            return None;
        }
        Some(PricedMove { round, delta: self.swap_cost(round, a, b), kind: MoveKind::Swap(a, b) })
    }

    /// Prices taking a movable student to a smaller group, which changes which groups are the larger ones.
    /// `None` if the hard rules forbid it.
    pub fn price_relocation(
        &self,
        round: RoundIndex,
        student: MemberIndex,
        to: GroupIndex,
    ) -> Option<PricedMove> {
        let from = self.group_of(round, student);
        let is_allowed = self.model.sizes.allow_relocation(self.size(round, from), self.size(round, to))
            && self.model.units[round].is_single(student)
            && self.apart_allows(round, to, student, &[]);
        if !is_allowed {
            return None;
        }
        let delta = self.leave_cost(round, student) + self.join_cost(round, student, to);
        Some(PricedMove { round, delta, kind: MoveKind::Relocation(Relocation { student, to }) })
    }

    pub fn apply(&mut self, priced: &PricedMove) {
        let round = priced.round;
        let before = self.cost;
        match priced.kind {
            MoveKind::Swap(a, b) => {
                let of_a = Relocation { student: a, to: self.group_of(round, b) };
                let of_b = Relocation { student: b, to: self.group_of(round, a) };
                self.relocate(round, &[of_a, of_b]);
            }
            MoveKind::Relocation(relocation) => self.relocate(round, &[relocation]),
            MoveKind::UnitSwap(ref relocations) => self.relocate(round, relocations),
        }
        debug_assert_eq!(self.cost, before + priced.delta);
    }

    /// Prices the swap by making it and taking it back.
    fn price_unit_swap(&mut self, round: RoundIndex, mut a: SwapSide, mut b: SwapSide) -> Option<PricedMove> {
        self.even_out(round, &mut a, &mut b)?;
        if !self.apart_allows_all(round, &a, &b) || !self.apart_allows_all(round, &b, &a) {
            return None;
        }

        let there: Vec<Relocation> = a.sent_to(b.group).chain(b.sent_to(a.group)).collect();
        let back: Vec<Relocation> = a.sent_to(a.group).chain(b.sent_to(b.group)).collect();
        let before = self.cost;
        self.relocate(round, &there);
        let delta = self.cost - before;
        self.relocate(round, &back);
        Some(PricedMove { round, delta, kind: MoveKind::UnitSwap(there) })
    }

    /// If the units differ in size, more units leave the group that would be too large, until the sizes are
    /// allowed again. `None` if no unit is left that helps.
    fn even_out(&self, round: RoundIndex, a: &mut SwapSide, b: &mut SwapSide) -> Option<()> {
        let sizes = &self.model.sizes;
        loop {
            let size_a = self.size(round, a.group) + b.leaving.len() - a.leaving.len();
            let size_b = self.size(round, b.group) + a.leaving.len() - b.leaving.len();
            if sizes.allows(a.group, size_a) && sizes.allows(b.group, size_b) {
                return Some(());
            }
            let room_a = sizes.most(a.group) as isize - size_a as isize;
            let room_b = sizes.most(b.group) as isize - size_b as isize;
            let larger = if room_b < room_a { &mut *b } else { &mut *a };
            let head = self.next_to_leave(round, larger, room_a.abs_diff(room_b))?;
            larger.leaving.extend(self.model.units[round].unit(head));
        }
    }

    /// The head of another unit of this side whose leaving narrows a gap in size.
    fn next_to_leave(&self, round: RoundIndex, side: &SwapSide, gap: usize) -> Option<MemberIndex> {
        let units = &self.model.units[round];
        let members = self.members(round, side.group);
        // The search starts beside the unit that leaves, so that different swaps bring different units along.
        let first = members.iter().position(|&member| member == side.leaving[0])?;
        members[first..].iter().chain(&members[..first]).copied().find(|&member| {
            units.is_movable_head(member)
                && 2 * units.unit(member).len() <= gap + 1
                && !side.leaving.contains(&member)
        })
    }

    fn apart_allows_all(&self, round: RoundIndex, from: &SwapSide, to: &SwapSide) -> bool {
        from.leaving.iter().all(|&student| self.apart_allows(round, to.group, student, &to.leaving))
    }

    /// All leave before any joins, so that no group is ever too large.
    fn relocate(&mut self, round: RoundIndex, relocations: &[Relocation]) {
        for relocation in relocations {
            self.remove(round, relocation.student);
        }
        for relocation in relocations {
            self.insert(round, relocation.student, relocation.to);
        }
    }
}
