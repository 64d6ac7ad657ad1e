//! A plan: how many copies of each place run, and where each team goes.

use std::collections::BTreeMap;

use super::packing::{pack, pack_teams};
use super::parties::{ColumnIndex, Parties, RowIndex};
use crate::base::control::Control;
use crate::base::index::IndexVec;
use crate::solver::assignment::flow::{Network, fill_required_seats};
use crate::solver::assignment::problem::{
    AssignmentFailure, Quota, QuotaIndex, Restrictions, SlotIndex, UNMATCHED,
};

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Plan {
    pub copies: IndexVec<SlotIndex, u32>,
    pub team_slots: BTreeMap<RowIndex, SlotIndex>,
}

impl Plan {
    /// No place runs, and every team is unmatched.
    pub fn empty(parties: &Parties) -> Self {
        let team_slots = parties.teams().map(|(team, _)| (team, UNMATCHED)).collect();
        Self { copies: vec![0; parties.places.len()].into(), team_slots }
    }

    /// The plan that students in these slots follow. `None` if they break a closure rule.
    pub fn followed_by(parties: &Parties, slot_of: &[SlotIndex]) -> Option<Self> {
        let mut plan = Self::empty(parties);
        let mut singles: IndexVec<SlotIndex, u32> = vec![0; parties.places.len()].into();
        for (row, members) in parties.members.iter_enumerated() {
            let slot = slot_of[usize::from(members[0])];
            if members.iter().any(|&member| slot_of[usize::from(member)] != slot) {
                return None;
            }
            match plan.team_slots.get_mut(&row) {
                Some(team_slot) => *team_slot = slot,
                None => singles[slot] += 1,
            }
        }

        let team_sizes = plan.team_sizes(parties);
        for (slot, place) in parties.places.iter_enumerated().skip(1) {
            plan.copies[slot] =
                pack(&team_sizes[slot], singles[slot], place.each, place.copies)?.loads.len() as u32;
        }
        let running = |slots: &[SlotIndex]| slots.iter().map(|&slot| plan.copies[slot]).sum::<u32>();
        let keeps_limits = parties.supervisors.iter().all(|one| running(&one.slots) <= one.most_running);
        keeps_limits.then_some(plan)
    }

    fn team_sizes(&self, parties: &Parties) -> IndexVec<SlotIndex, Vec<u32>> {
        let mut sizes: IndexVec<SlotIndex, Vec<u32>> = vec![Vec::new(); parties.places.len()].into();
        for (&team, &slot) in &self.team_slots {
            sizes[slot].push(parties.members[team].len() as u32);
        }
        sizes
    }

    /// Gives each of these unmatched teams its cheapest place that runs and has room beside the other teams.
    pub fn place_teams(
        &mut self,
        parties: &Parties,
        teams: &[RowIndex],
        cost_of: impl Fn(ColumnIndex) -> i64,
    ) {
        let mut sizes = self.team_sizes(parties);
        for &team in teams {
            let size = parties.members[team].len() as u32;
            let mut columns: Vec<ColumnIndex> = parties.columns_of(team).collect();
            columns.sort_by_key(|&column| cost_of(column));
            let has_room = |&slot: &SlotIndex| {
                let with_team = [&sizes[slot][..], &[size]].concat();
                pack_teams(&with_team, parties.places[slot].each, self.copies[slot]).is_some()
            };
            if let Some(slot) =
                columns.into_iter().filter_map(|column| parties.columns[column].place()).find(has_room)
            {
                sizes[slot].push(size);
                self.team_slots.insert(team, slot);
            }
        }
    }

    /// Lets every place that needs no minimum run as often as its supervisor allows, which can only help.
    pub fn open_free_places(&mut self, parties: &Parties) {
        for supervisor in &parties.supervisors {
            let running: u32 = supervisor.slots.iter().map(|&slot| self.copies[slot]).sum();
            let mut spare = supervisor.most_running.saturating_sub(running);
            for &slot in supervisor.slots.iter().filter(|&&slot| parties.places[slot].each.min == 1) {
                let added = spare.min(parties.places[slot].copies.saturating_sub(self.copies[slot]));
                self.copies[slot] += added;
                spare -= added;
            }
        }
    }

    /// The restrictions under which every flow keeps the closure rules. `None` if a team or a required place
    /// does not fit the plan.
    pub fn restrictions(&self, parties: &Parties) -> Option<Restrictions> {
        let mut restrictions = parties.restrictions.clone();
        for (&team, &slot) in &self.team_slots {
            for &member in &parties.members[team] {
                restrictions.pins.insert(member, parties.option(member, slot)?);
            }
        }

        let team_sizes = self.team_sizes(parties);
        for (slot, place) in parties.places.iter_enumerated().skip(1) {
            let packing = pack_teams(&team_sizes[slot], place.each, self.copies[slot])?;
            // Where one student is enough for a copy, it may as well stay empty.
            let singles =
                if place.each.min > 1 { u32::try_from(packing.singles_needed(place.each)).ok()? } else { 0 };
            let min = place.bounds.min.max(team_sizes[slot].iter().sum::<u32>() + singles);
            let max = place.bounds.max.min(place.each.max.saturating_mul(self.copies[slot]));
            if min > max {
                return None;
            }
            restrictions.quotas.insert(place.quota, Quota { min, max });
        }
        Some(restrictions)
    }

    /// Sends away the teams under a quota that they overfill.
    pub fn clear_quota(&mut self, parties: &Parties, quota: QuotaIndex) {
        let under_quota =
            self.team_slots.values_mut().filter(|slot| parties.model.slots[**slot].contains(&quota));
        under_quota.for_each(|slot| *slot = UNMATCHED);
    }

    /// Runs one copy fewer of each place that cannot reach its minimum under `restrictions`, and sends away
    /// the teams there.
    pub fn close_short_places(
        &mut self,
        parties: &Parties,
        restrictions: &Restrictions,
        control: &Control,
    ) -> Result<(), AssignmentFailure> {
        let mut loads: IndexVec<SlotIndex, u32> = vec![0; parties.places.len()].into();
        for option in fill_required_seats(Network::new(parties.model, restrictions, None), control)? {
            loads[option.slot] += 1;
        }
        let is_short = |slot: SlotIndex| {
            slot != UNMATCHED
                && loads[slot] < restrictions.quota(parties.model, parties.places[slot].quota).min
        };

        for (slot, copies) in self.copies.iter_mut_enumerated() {
            *copies = copies.saturating_sub(is_short(slot).into());
        }
        for slot in self.team_slots.values_mut().filter(|slot| is_short(**slot)) {
            *slot = UNMATCHED;
        }
        Ok(())
    }
}
