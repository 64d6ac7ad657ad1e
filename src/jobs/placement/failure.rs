//! Why there is no result, in the coordinator's words.

use std::collections::BTreeSet;

use super::market::Market;
use super::rules::{Cap, CapKind, Rules};
use crate::base::error::Error;
use crate::base::text::{count, list};
use crate::solver::assignment::{Failure, Limits, Shortfall, Target};

const MOST_NAMED: usize = 50;
const FEW_STUDENTS: usize = 10;

/// The place or supervisor that a cap belongs to.
pub fn owner(rules: &dyn Rules, cap: &Cap) -> String {
    match (cap.kind, cap.place) {
        (CapKind::Supervisor(_), _) | (_, None) => rules.cap_name(cap),
        (_, Some(place)) => rules.place_with_id(place),
    }
}

impl Market {
    /// The students who have an option under this quota.
    fn candidates(&self, quota: u32, limits: &Limits) -> Vec<&str> {
        let model = &self.model;
        let counts = |slot: &u32| model.slots[*slot].contains(&quota);
        let in_hub: Vec<Vec<u32>> =
            model.hubs.iter().map(|slots| slots.iter().copied().filter(counts).collect()).collect();
        let reaches = |&position: &u32| match limits.pins.get(&position) {
            Some(pin) => counts(&pin.slot),
            None => model.options[position].iter().any(|offer| match offer.target {
                Target::Slot(slot) => counts(&slot) && !limits.forbids(position, slot),
                Target::Hub(hub) => in_hub[hub as usize].iter().any(|&slot| !limits.forbids(position, slot)),
            }),
        };
        self.sorted_ids((0..model.students()).filter(reaches))
    }

    fn sorted_ids(&self, positions: impl Iterator<Item = u32>) -> Vec<&str> {
        let ids: BTreeSet<&str> =
            positions.map(|position| self.rules.student_id(self.order[position as usize])).collect();
        ids.into_iter().collect()
    }

    /// Which minimum falls short is often a matter of choice, so the others are named too.
    fn unmet_minimums(&self, shortfalls: &[Shortfall], limits: &Limits) -> String {
        let (rules, students) = (&*self.rules, self.order.len());
        let cap = |quota: u32| rules.cap(self.quota_cap[quota as usize]);
        let needs = |cap: &Cap| format!("{} needs {}", owner(rules, cap), cap.min);
        let named = shortfalls.iter().take(MOST_NAMED);
        let candidates: Vec<_> = named.map(|short| self.candidates(short.quota, limits)).collect();
        let unmet = |(index, short): (usize, &Shortfall)| {
            let who = match candidates
                .get(index)
                .filter(|found| found.len() < students && found.len() <= FEW_STUDENTS)
            {
                Some(found) if found.is_empty() => " (nobody can go there)".into(),
                Some(found) => format!(" (only {} can go there)", list(found, FEW_STUDENTS)),
                None => String::new(),
            };
            format!("{} and is {} short{who}", needs(cap(short.quota)), short.missing)
        };
        let missing: u64 = shortfalls.iter().map(|short| u64::from(short.missing)).sum();
        let mut text = format!(
            "The minimum loads cannot be met with these {}; at best they lack {missing}: {}.",
            count(students, "student"),
            list(shortfalls.iter().enumerate().map(unmet), MOST_NAMED)
        );
        let short: BTreeSet<u32> =
            shortfalls.iter().map(|short| self.quota_cap[short.quota as usize]).collect();
        let others =
            (0..).zip(&rules.base().caps.all).filter(|(index, cap)| cap.min > 0 && !short.contains(index));
        let others = list(others.map(|(_, cap)| needs(cap)), MOST_NAMED);
        // A minimum that all its candidates together cannot fill is not helped by lowering another.
        let stands_alone = |(short, found): (&Shortfall, &Vec<&str>)| {
            found.len() + short.missing as usize <= cap(short.quota).min as usize
        };
        let is_forced = (1..=MOST_NAMED).contains(&shortfalls.len())
            && shortfalls.iter().zip(&candidates).all(stands_alone);
        if !others.is_empty() && !is_forced {
            text += &format!(" Besides, {others}.");
        }
        text += " Lower a minimum";
        let restricted = limits.pins.keys().chain(limits.forbids.iter().map(|(student, _)| student));
        let restricted = list(self.sorted_ids(restricted.copied()), 20);
        if !restricted.is_empty() {
            text += &format!(", or lift the pins and forbids of {restricted}");
        }
        text + if rules.base().settings.projects.off_list {
            "."
        } else {
            ", or set projects.off_list to true."
        }
    }

    pub fn error(&self, failure: Failure, limits: &Limits) -> Error {
        let rules = &*self.rules;
        let cap = |quota: u32| rules.cap(self.quota_cap[quota as usize]);
        match failure {
            Failure::Overfull { quota, students } => {
                let cap = cap(quota);
                let ids = self.sorted_ids(students.iter().copied());
                let which = if cap.semester.is_some() {
                    format!(" ({})", rules.cap_label(cap))
                } else {
                    String::new()
                };
                Error::Infeasible(format!(
                    "The pins cannot hold: {} has {}{which}, but {} {} pinned there. Remove a pin, or \
                     raise the cap.",
                    owner(rules, cap),
                    count(cap.max as usize, "seat"),
                    list(ids, MOST_NAMED),
                    if students.len() == 1 { "is" } else { "are" }
                ))
            }
            Failure::Minimums(shortfalls) => Error::Infeasible(self.unmet_minimums(&shortfalls, limits)),
            Failure::OutOfTime => {
                Error::input("Time ran out before any result was found. Raise solve.time_limit.")
            }
            Failure::Cancelled => Error::Cancelled,
            Failure::Unsound(why) => Error::input(format!(
                "The result failed its independent check ({why}), so it is not shown. This is a fault in \
                 matchdesk: please report it."
            )),
        }
    }
}
