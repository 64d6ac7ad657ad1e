//! What a student's choices cost and which caps they count against, before the model numbers either.
//!
//! In a large input both steps mostly wait for memory. So a second thread plans the next students while the
//! first numbers these.

use std::borrow::Cow;
use std::sync::OnceLock;
use std::sync::mpsc::sync_channel;

use super::lottery_order::draw_place_turns;
use crate::base::error::Result;
use crate::base::index::{IndexVec, PlaceIndex, StudentIndex};
use crate::input::Choice;
use crate::jobs::placement::rules::{Barrier, CapList, PlacementRules, Stay, Valuation};

const CHOICES_PER_BATCH: usize = 4096;
/// The caps of fewer places stay in the processor's cache, in whatever order they are read.
const MANY_PLACES: usize = 30_000;

#[derive(Clone)]
pub struct PlannedOption {
    pub student: StudentIndex,
    pub stay: Stay,
    pub valuation: Valuation,
    pub counted: CapList,
    /// Only a pin can give it.
    pub needs_pin: bool,
}

pub struct OptionPlanner<'a> {
    rules: &'a PlacementRules,
    seed: u64,
    /// Each place's turn in the lottery, which is drawn when some student's choices first share a rank.
    place_turns: OnceLock<IndexVec<PlaceIndex, usize>>,
}

impl<'a> OptionPlanner<'a> {
    pub fn new(rules: &'a PlacementRules, seed: u64) -> Self {
        Self { rules, seed, place_turns: OnceLock::new() }
    }

    /// Hands the students to `take` in batches and in order, each batch with the options of its students' choices.
    pub fn plan_in_batches(
        &self,
        students: &[StudentIndex],
        mut take: impl FnMut(&[StudentIndex], Vec<PlannedOption>) -> Result<()>,
    ) -> Result<()> {
        let choice_count: usize =
            students.iter().map(|&student| self.rules.input.choices(student).len()).sum();
        // Going place by place pays only if a batch comes near most places.
        let batch_choices = self.many_places().map_or(CHOICES_PER_BATCH, |count| count / 2);
        let batch_size = students.len().div_ceil(choice_count / batch_choices + 1).max(1);
        let batches = || students.chunks(batch_size);
        std::thread::scope(|scope| {
            let (sender, planned) = sync_channel(2);
            if students.len() > batch_size {
                let plan_all = move || batches().all(|batch| sender.send(self.plan_choices(batch)).is_ok());
                let _ = std::thread::Builder::new().spawn_scoped(scope, plan_all);
            } else {
                drop(sender);
            }
            // Without a second thread nothing is received, and this one does the planning.
            batches().try_for_each(|batch| {
                take(batch, planned.recv().unwrap_or_else(|_| self.plan_choices(batch))?)
            })
        })
    }

    fn plan_choices(&self, students: &[StudentIndex]) -> Result<Vec<PlannedOption>> {
        let places = self.rules.input.places();
        let mut choices = Vec::new();
        for &student in students {
            let own = self.choices_in_order(student);
            let known = own.iter().filter(|choice| places.is_known(choice.place));
            choices.extend(known.map(|&choice| (student, choice)));
        }
        if self.many_places().is_some() {
            self.plan_place_by_place(&choices)
        } else {
            self.plan_in_order(&choices)
        }
    }

    /// The number of places, if it is large.
    fn many_places(&self) -> Option<usize> {
        Some(self.rules.input.places().ids.count()).filter(|&count| count >= MANY_PLACES)
    }

    fn plan_in_order(&self, choices: &[(StudentIndex, Choice)]) -> Result<Vec<PlannedOption>> {
        let mut planned = Vec::with_capacity(choices.len());
        for &(student, choice) in choices {
            plan_place(self.rules, student, choice.place, Some(choice.rank), &mut planned)?;
        }
        Ok(planned)
    }

    /// Gives the same as `plan_in_order`, but reads the caps from front to back and not at random.
    fn plan_place_by_place(&self, choices: &[(StudentIndex, Choice)]) -> Result<Vec<PlannedOption>> {
        let mut by_place: Vec<(PlaceIndex, u32)> =
            choices.iter().map(|(_, choice)| choice.place).zip(0..).collect();
        by_place.sort_unstable();

        let mut planned = Vec::with_capacity(choices.len());
        let mut spans = vec![0..0; choices.len()];
        for (place, position) in by_place {
            let (student, choice) = choices[position as usize];
            let start = planned.len();
            plan_place(self.rules, student, place, Some(choice.rank), &mut planned)?;
            spans[position as usize] = start..planned.len();
        }
        Ok(spans.into_iter().flat_map(|span| &planned[span]).cloned().collect())
    }

    /// The student's list, with the choices that share a rank in lottery order.
    fn choices_in_order(&self, student: StudentIndex) -> Cow<'a, [Choice]> {
        let choices = self.rules.input.choices(student);
        if choices.windows(2).all(|pair| pair[0].rank != pair[1].rank) {
            return Cow::Borrowed(choices);
        }
        let turns = self.place_turns.get_or_init(|| draw_place_turns(&self.rules.input, self.seed));
        let mut sorted = choices.to_vec();
        sorted.sort_by_key(|choice| (choice.rank, turns.get(choice.place)));
        Cow::Owned(sorted)
    }
}

/// Plans an option for each stay at one place, if the student may take it.
pub fn plan_place(
    rules: &PlacementRules,
    student: StudentIndex,
    place: PlaceIndex,
    rank: Option<u32>,
    planned: &mut Vec<PlannedOption>,
) -> Result<()> {
    let eligibility = &rules.eligibility;
    let valuation = rules.scoring.valuation(student, Some(place), rank);
    if eligibility.accepts(student, place) {
        eligibility.ensure_caps_are_known(student, place)?;
    }
    let needs_pin = match eligibility.barrier(student, place, &valuation) {
        // A forbid is a restriction on top of the model, so that a forbidden choice still has a price.
        None | Some(Barrier::Forbidden) => false,
        Some(Barrier::Unwanted | Barrier::HoldsOffer) if rank.is_some() => true,
        Some(Barrier::Unwanted | Barrier::Closed(_) | Barrier::HoldsOffer) => return Ok(()),
    };
    for stay in eligibility.stays(student, place) {
        planned.push(PlannedOption {
            student,
            stay,
            valuation,
            counted: eligibility.caps_for(student, stay),
            needs_pin,
        });
    }
    Ok(())
}
