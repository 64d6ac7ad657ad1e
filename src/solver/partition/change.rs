//! The steps of a local search. A change is priced first and applied after, and keeps every hard rule.

use super::model::Cost;
use super::state::State;

pub(super) struct Change {
    pub round: usize,
    pub delta: Cost,
    kind: Kind,
}

enum Kind {
    Swap(u32, u32),
    /// From a larger group to a smaller one.
    Move {
        student: u32,
        to: u32,
    },
    /// Whole units, as `(student, new group)`.
    Exchange(Vec<(u32, u32)>),
}

impl State<'_> {
    /// Trades the units of two movable students. `None` if the hard rules forbid it.
    #[inline]
    pub fn price_swap(&mut self, round: usize, a: u32, b: u32) -> Option<Change> {
        let (group_a, group_b) = (self.group_of(round, a), self.group_of(round, b));
        let ties = &self.model.ties[round];
        if group_a == group_b {
            None
        } else if ties.is_single(a) && ties.is_single(b) {
            (self.welcomes(round, group_b, a, &[b]) && self.welcomes(round, group_a, b, &[a]))
                .then(|| Change { round, delta: self.swap_cost(round, a, b), kind: Kind::Swap(a, b) })
        } else {
            self.price_exchange(round, [group_a, group_b], [ties.unit(a).to_vec(), ties.unit(b).to_vec()])
        }
    }

    /// Takes a movable student to another group, which changes which groups are the larger ones.
    pub fn price_move(&self, round: usize, student: u32, to: u32) -> Option<Change> {
        let allowed = self.size(round, self.group_of(round, student)) > self.size(round, to)
            && self.model.ties[round].is_single(student)
            && self.welcomes(round, to, student, &[]);
        allowed.then(|| Change {
            round,
            delta: self.leave_cost(round, student) + self.join_cost(round, student, to),
            kind: Kind::Move { student, to },
        })
    }

    pub fn apply(&mut self, change: &Change) {
        let (round, before) = (change.round, self.cost);
        match change.kind {
            Kind::Swap(a, b) => {
                self.reseat(round, &[(a, self.group_of(round, b)), (b, self.group_of(round, a))])
            }
            Kind::Move { student, to } => self.reseat(round, &[(student, to)]),
            Kind::Exchange(ref seats) => self.reseat(round, seats),
        }
        debug_assert_eq!(self.cost, before + change.delta);
    }

    /// Units of unequal size: more units follow the smaller one until the group sizes are even again.
    fn price_exchange(
        &mut self,
        round: usize,
        groups: [u32; 2],
        mut leaving: [Vec<u32>; 2],
    ) -> Option<Change> {
        let (model, ties) = (self.model, &self.model.ties[round]);
        loop {
            let size_after =
                |side: usize| self.size(round, groups[side]) + leaving[1 - side].len() - leaving[side].len();
            let side = usize::from(size_after(1) > size_after(0));
            let gap = size_after(side) - size_after(1 - side);
            if size_after(side) <= model.largest && size_after(1 - side) >= model.smallest {
                break;
            }
            let members = self.members(round, groups[side]);
            // Starting beside the unit that leaves lets different partners bring different company.
            let first = members.iter().position(|&member| member == leaving[side][0])?;
            let follower = members[first..].iter().chain(&members[..first]).find(|&&member| {
                ties.is_movable_head(member)
                    && 2 * ties.unit(member).len() <= gap + 1
                    && !leaving[side].contains(&member)
            })?;
            leaving[side].extend(ties.unit(*follower));
        }
        let sent = |side: usize, to: usize| leaving[side].iter().map(move |&student| (student, groups[to]));
        let welcome = |side: usize| {
            sent(side, 1 - side)
                .all(|(student, group)| self.welcomes(round, group, student, &leaving[1 - side]))
        };
        if !welcome(0) || !welcome(1) {
            return None;
        }
        let seats: Vec<_> = sent(0, 1).chain(sent(1, 0)).collect();
        let before = self.cost;
        self.reseat(round, &seats);
        let delta = self.cost - before;
        self.reseat(round, &sent(0, 0).chain(sent(1, 1)).collect::<Vec<_>>());
        Some(Change { round, delta, kind: Kind::Exchange(seats) })
    }

    fn reseat(&mut self, round: usize, seats: &[(u32, u32)]) {
        seats.iter().for_each(|&(student, _)| self.remove(round, student));
        seats.iter().for_each(|&(student, group)| self.insert(round, student, group));
    }
}
