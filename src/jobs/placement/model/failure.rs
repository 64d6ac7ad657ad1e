//! Why the solver found no result, in the user's words.

use std::collections::{BTreeMap, BTreeSet};

use super::placement_model::PlacementModel;
use crate::base::error::Error;
use crate::base::index::IndexVec;
use crate::base::text::{count, list};
use crate::jobs::placement::matching::failed_check;
use crate::jobs::placement::rules::CapIndex;
use crate::solver::assignment::{
    AssignmentFailure, HubIndex, LotteryPosition, OptionTarget, Quota, QuotaIndex, Restrictions, Shortfall,
    SlotIndex, UNMATCHED,
};

/// The most caps, or pinned students, that a message names.
const MOST_NAMED: usize = 50;
/// The students who could fill a minimum are named if there are no more than this.
const MOST_CANDIDATES_NAMED: usize = 10;
const MOST_RESTRICTED_NAMED: usize = 20;

/// All that it takes to put a failure of the solver into words.
pub struct FailureReport<'a> {
    pub model: &'a PlacementModel,
    pub restrictions: &'a Restrictions,
    /// The job's own further advice on minimums that cannot be met.
    pub remedy_for_minimums: Option<&'a str>,
}

impl FailureReport<'_> {
    pub fn error(&self, failure: AssignmentFailure) -> Error {
        let is_infeasible =
            matches!(failure, AssignmentFailure::Overfull { .. } | AssignmentFailure::UnmetMinimums(_));
        if is_infeasible && let Some(text) = self.more_told_than_seats() {
            return Error::Infeasible(text);
        }
        match failure {
            AssignmentFailure::Overfull { quota, pinned } => {
                Error::Infeasible(self.too_many_pins(quota, &pinned))
            }
            AssignmentFailure::UnmetMinimums(shortfalls)
                if shortfalls.is_empty() && !self.model.numbers.closures.is_empty() =>
            {
                Error::Infeasible(self.places_that_cannot_all_run())
            }
            AssignmentFailure::UnmetMinimums(shortfalls)
                if shortfalls.is_empty() && !self.flexible_pins().is_empty() =>
            {
                Error::Infeasible(format!(
                    "The pins cannot hold: {} may go in either semester, but with the other pins there is not room \
                     for all at {}. Remove a pin, or raise a cap.",
                    list(self.sorted_ids(self.flexible_pins().into_iter()), MOST_NAMED),
                    list(self.places_left_to(&self.flexible_pins()), MOST_NAMED)
                ))
            }
            AssignmentFailure::UnmetMinimums(shortfalls) => {
                Error::Infeasible(self.unmet_minimums(&shortfalls))
            }
            AssignmentFailure::OutOfTime => {
                Error::input("Time ran out before any result was found. Raise solve.time_limit.")
            }
            AssignmentFailure::Cancelled => Error::Cancelled,
            AssignmentFailure::Unsound(why) => failed_check(&why),
        }
    }

    /// Names the first cap that cannot take the students who hold its seats, together with those pinned there.
    fn more_told_than_seats(&self) -> Option<String> {
        let PlacementModel { rules, numbers, slots, lottery, .. } = self.model;
        let mut slot_of: BTreeMap<LotteryPosition, SlotIndex> = BTreeMap::new();
        for (student, offer) in rules.eligibility.offers.iter() {
            let mut stays = rules.eligibility.stays(student, offer.stay.place);
            if let (Some(stay), None) = (stays.next(), stays.next()) {
                let slot = slots.find(&rules.eligibility.caps_for(student, stay));
                slot_of.extend(lottery.position_of(student).zip(slot));
            }
        }
        let holders: BTreeSet<LotteryPosition> = slot_of.keys().copied().collect();
        slot_of.extend(self.restrictions.pins.iter().map(|(&position, pin)| (position, pin.slot)));

        let mut users: BTreeMap<QuotaIndex, Vec<LotteryPosition>> = BTreeMap::new();
        for (&position, &slot) in &slot_of {
            numbers.slots[slot].iter().for_each(|&quota| users.entry(quota).or_default().push(position));
        }
        let (quota, users) = users.into_iter().find(|(quota, users)| {
            users.len() > numbers.quotas[*quota].max as usize
                && users.iter().any(|user| holders.contains(user))
        })?;
        let cap = slots.cap_of(quota);
        let which = rules.cap_name_among_others(cap).map(|name| format!(" ({name})")).unwrap_or_default();
        Some(format!(
            "What was published cannot hold: {} has {}{which}, too few for {}, who were told or are pinned there. \
             Raise the cap, or pin or forbid one of them away.",
            rules.cap_owner(cap),
            rules.cap(cap).allowance(),
            list(self.sorted_ids(users.into_iter()), MOST_NAMED)
        ))
    }

    /// The pinned students whose semester is open. The solver knows them by having to be placed.
    fn flexible_pins(&self) -> Vec<LotteryPosition> {
        let forbids = self.restrictions.forbids.iter();
        let must_be_placed = forbids.filter(|&&(_, slot)| slot == UNMATCHED).map(|&(position, _)| position);
        let eligibility = &self.model.rules.eligibility;
        must_be_placed
            .filter(|&position| eligibility.is_flexible(self.model.lottery.student_at(position)))
            .collect()
    }

    /// The names of the places that are not forbidden to these students.
    fn places_left_to(&self, positions: &[LotteryPosition]) -> BTreeSet<&str> {
        let PlacementModel { numbers, slots, rules, .. } = self.model;
        let mut names = BTreeSet::new();
        for &position in positions {
            let offered =
                numbers.options[position].iter().flat_map(|option| numbers.slots_of(&option.target));
            let allowed = offered.filter(|&&slot| !self.restrictions.is_forbidden(position, slot));
            names.extend(
                allowed
                    .filter_map(|&slot| slots.stay_of(slot))
                    .map(|stay| rules.input.place_name(stay.place)),
            );
        }
        names
    }

    /// Names what pins and minimums make run, since without those every place could stay empty.
    fn places_that_cannot_all_run(&self) -> String {
        let PlacementModel { rules, slots, numbers, .. } = self.model;
        let mut demands = Vec::new();
        for quota in numbers.quotas.keys() {
            let cap = slots.cap_of(quota);
            let bounds = rules.cap(cap);
            let pins = self.restrictions.pins.iter().filter(|(_, pin)| self.is_under(pin.slot, quota));
            let pinned = self.sorted_ids(pins.map(|(&position, _)| position));
            if demands.len() > MOST_NAMED || (pinned.is_empty() && bounds.min == 0) {
                continue;
            }

            let mut facts = Vec::new();
            if bounds.single_place().is_some() {
                let Quota { min, max } = bounds.each_copy();
                facts.push(format!("takes {min} to {}", max.min(numbers.student_count().max(min))));
                let candidates = self.candidates(quota);
                if candidates.len() < min as usize {
                    facts.push(format!("can get only {}", candidates.len()));
                }
                if !pinned.is_empty() {
                    facts.push(format!("has {} pinned", list(pinned, MOST_CANDIDATES_NAMED)));
                }
            } else {
                facts.extend((bounds.min > 0).then(|| format!("needs {}", bounds.min)));
                facts.extend(
                    bounds
                        .most_running
                        .map(|most| format!("runs at most {}", count(most as usize, "project"))),
                );
            }
            if !facts.is_empty() {
                demands.push(format!("{} {}", rules.cap_owner(cap), facts.join(", ")));
            }
        }
        let teams = if numbers.closures.teams.is_empty() { "" } else { " with every team together" };
        format!(
            "Not all that must run can do so{teams}: {}. {}",
            demands.join("; "),
            self.advice_on_minimums()
        )
    }

    fn too_many_pins(&self, quota: QuotaIndex, pinned: &[LotteryPosition]) -> String {
        let rules = &self.model.rules;
        let cap = self.model.slots.cap_of(quota);
        let which = rules.cap_name_among_others(cap).map(|name| format!(" ({name})")).unwrap_or_default();
        format!(
            "The pins cannot hold: {} has {}{which}, but {} {} pinned there. Remove a pin, or raise the cap.",
            rules.cap_owner(cap),
            rules.cap(cap).allowance(),
            list(self.sorted_ids(pinned.iter().copied()), MOST_NAMED),
            if pinned.len() == 1 { "is" } else { "are" }
        )
    }

    fn unmet_minimums(&self, shortfalls: &[Shortfall]) -> String {
        let candidates: Vec<Vec<&str>> =
            shortfalls.iter().take(MOST_NAMED).map(|shortfall| self.candidates(shortfall.quota)).collect();
        let described = shortfalls
            .iter()
            .enumerate()
            .map(|(index, shortfall)| self.describe_shortfall(shortfall, candidates.get(index)));
        let missing: u64 = shortfalls.iter().map(|shortfall| u64::from(shortfall.missing)).sum();
        let mut text = format!(
            "The minimum loads cannot be met with these {}; at best they lack {missing}: {}.",
            count(self.student_count(), "student"),
            list(described, MOST_NAMED)
        );

        // Which minimum falls short is often a matter of choice, and then the others are named too.
        let others = self.other_minimums(shortfalls);
        if !others.is_empty() && !self.are_all_beyond_help(shortfalls, &candidates) {
            text += &format!(" Besides, {others}.");
        }
        format!("{text} {}", self.advice_on_minimums())
    }

    /// Such as "P1 needs 3 and is 1 short (only a and b can go there)".
    fn describe_shortfall(&self, shortfall: &Shortfall, candidates: Option<&Vec<&str>>) -> String {
        let few =
            candidates.filter(|ids| ids.len() < self.student_count() && ids.len() <= MOST_CANDIDATES_NAMED);
        let who = match few {
            Some(ids) if ids.is_empty() => " (nobody can go there)".into(),
            Some(ids) => format!(" (only {} can go there)", list(ids, MOST_CANDIDATES_NAMED)),
            None => String::new(),
        };
        let cap = self.model.slots.cap_of(shortfall.quota);
        format!("{} and is {} short{who}", self.describe_minimum(cap), shortfall.missing)
    }

    fn describe_minimum(&self, cap: CapIndex) -> String {
        let rules = &self.model.rules;
        format!("{} needs {}", rules.cap_owner(cap), rules.cap(cap).min)
    }

    /// The minimums that are not among the shortfalls, as one list.
    fn other_minimums(&self, shortfalls: &[Shortfall]) -> String {
        let short: BTreeSet<CapIndex> =
            shortfalls.iter().map(|shortfall| self.model.slots.cap_of(shortfall.quota)).collect();
        let caps = &self.model.rules.caps().all;
        let others = caps.keys().filter(|cap| caps[*cap].min > 0 && !short.contains(cap));
        list(others.map(|cap| self.describe_minimum(cap)), MOST_NAMED)
    }

    /// Whether each unmet minimum has all its candidates already, so that lowering another cannot help it.
    fn are_all_beyond_help(&self, shortfalls: &[Shortfall], candidates: &[Vec<&str>]) -> bool {
        if shortfalls.is_empty() || candidates.len() < shortfalls.len() {
            return false;
        }
        shortfalls.iter().zip(candidates).all(|(shortfall, ids)| {
            let min = self.model.rules.cap(self.model.slots.cap_of(shortfall.quota)).min;
            ids.len() + shortfall.missing as usize <= min as usize
        })
    }

    fn advice_on_minimums(&self) -> String {
        let mut advice = String::from("Lower a minimum");
        let pinned = self.restrictions.pins.keys().copied();
        let forbidden = self.restrictions.forbids.iter().map(|&(position, _)| position);
        let restricted = self.sorted_ids(pinned.chain(forbidden));
        if !restricted.is_empty() {
            advice +=
                &format!(", or lift the pins and forbids of {}", list(restricted, MOST_RESTRICTED_NAMED));
        }
        if let Some(remedy) = self.remedy_for_minimums {
            advice += &format!(", or {remedy}");
        }
        advice + "."
    }

    /// The IDs of the students who have an option under this quota.
    fn candidates(&self, quota: QuotaIndex) -> Vec<&str> {
        let numbers = &self.model.numbers;
        let mut slots_under_quota: IndexVec<HubIndex, Vec<SlotIndex>> = IndexVec::new();
        for slots in numbers.hubs.iter() {
            slots_under_quota
                .push(slots.iter().copied().filter(|&slot| self.is_under(slot, quota)).collect());
        }
        self.sorted_ids(
            numbers.positions().filter(|&position| self.can_reach(position, quota, &slots_under_quota)),
        )
    }

    /// `hub_slots` holds those slots of each hub that are under the quota.
    fn can_reach(
        &self,
        position: LotteryPosition,
        quota: QuotaIndex,
        hub_slots: &IndexVec<HubIndex, Vec<SlotIndex>>,
    ) -> bool {
        if let Some(pin) = self.restrictions.pins.get(&position) {
            return self.is_under(pin.slot, quota);
        }
        let is_allowed = |slot| !self.restrictions.is_forbidden(position, slot);
        self.model.numbers.options[position].iter().any(|option| match option.target {
            OptionTarget::Slot(slot) => self.is_under(slot, quota) && is_allowed(slot),
            OptionTarget::Hub(hub) => hub_slots[hub].iter().copied().any(is_allowed),
        })
    }

    fn is_under(&self, slot: SlotIndex, quota: QuotaIndex) -> bool {
        self.model.numbers.slots[slot].contains(&quota)
    }

    fn student_count(&self) -> usize {
        self.model.lottery.students().len()
    }

    /// Each student's ID, once.
    fn sorted_ids(&self, positions: impl Iterator<Item = LotteryPosition>) -> Vec<&str> {
        let students = positions.map(|position| self.model.lottery.student_at(position));
        let ids: BTreeSet<&str> =
            students.map(|student| self.model.rules.input.student_id(student)).collect();
        ids.into_iter().collect()
    }
}
