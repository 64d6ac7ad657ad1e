//! Why there is no result, in the coordinator's words.

use super::market::Market;
use super::rules::{Cap, CapKind, Rules};
use crate::allocate::{Failure, Limits, Shortfall};
use crate::error::Error;
use crate::text::{count, list};

/// The place or supervisor that a cap belongs to.
pub fn owner(rules: &dyn Rules, cap: &Cap) -> String {
    match (cap.kind, cap.place) {
        (CapKind::Supervisor(_), _) | (_, None) => rules.cap_name(cap),
        (_, Some(place)) if rules.place_id(place) == rules.place_name(place) => rules.place_id(place).into(),
        (_, Some(place)) => format!("{} ({})", rules.place_name(place), rules.place_id(place)),
    }
}

impl Market {
    pub fn error(&self, failure: Failure, limits: &Limits) -> Error {
        let rules = &*self.rules;
        let id = |&position: &u32| rules.student_id(self.order[position as usize]);
        let cap = |quota: u32| rules.cap(self.quota_cap[quota as usize]);
        match failure {
            Failure::Overfull { quota, students } => {
                let cap = cap(quota);
                let mut ids: Vec<&str> = students.iter().map(id).collect();
                ids.sort_unstable();
                let which = if cap.semester.is_some() {
                    format!(" ({})", rules.cap_label(cap))
                } else {
                    String::new()
                };
                Error::Infeasible(format!(
                    "The pins cannot hold: {} has {}{which}, but {} {} pinned there. Remove a pin, or raise the cap.",
                    owner(rules, cap),
                    count(cap.max as usize, "seat"),
                    list(ids, 50),
                    if students.len() == 1 { "is" } else { "are" }
                ))
            }
            Failure::Minimums(shortfalls) => {
                let unmet = |short: &Shortfall| {
                    let cap = cap(short.quota);
                    format!("{} needs {} and is {} short", owner(rules, cap), cap.min, short.missing)
                };
                let required: u64 = shortfalls.iter().map(|short| u64::from(short.missing)).sum();
                let mut restricted: Vec<&str> = limits
                    .pins
                    .keys()
                    .chain(limits.forbids.iter().map(|(student, _)| student))
                    .map(id)
                    .collect();
                restricted.sort_unstable();
                restricted.dedup();
                let edits = if restricted.is_empty() {
                    String::new()
                } else {
                    format!(", or lift the pins and forbids of {}", list(restricted, 20))
                };
                Error::Infeasible(format!(
                    "The minimum loads cannot be met, by {} at best: {}. Lower a minimum{edits}.",
                    count(required as usize, "student"),
                    list(shortfalls.iter().map(unmet), 50)
                ))
            }
            Failure::OutOfTime => {
                Error::input("Time ran out before any result was found. Raise solve.time_limit.")
            }
            Failure::Cancelled => Error::Cancelled,
            Failure::Unsound(why) => Error::input(format!(
                "The result failed its independent check ({why}), so it is not shown. This is a fault in matchdesk: please report it."
            )),
        }
    }
}
