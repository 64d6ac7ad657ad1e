//! A job's rules as the solver's model, and the way back from its numbers to students and places.
//!
//! Students come in lottery order, and slots, quotas and hubs are numbered by first use. So the model,
//! and with it the result, does not depend on the order of any rows.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

use foldhash::HashMap;
use smallvec::SmallVec;

use super::costs::{Class, Costs};
use super::rules::{Rules, SharedOption, Worth};
use crate::base::control::Control;
use crate::base::error::{Error, Finding, Result};
use crate::base::index::{IndexSlice, IndexVec, PlaceIndex, StudentIndex};
use crate::base::lottery;
use crate::edits::Edit;
use crate::jobs::request::Request;
use crate::solver::assignment::{Limits, Model, Offer, Pick, Quota, Target, UNMATCHED};

pub struct Market {
    pub rules: Box<dyn Rules>,
    pub model: Arc<Model>,
    /// The model's students, as students of the input; and the reverse, `None` if withdrawn.
    pub order: Vec<StudentIndex>,
    pub position: IndexVec<StudentIndex, Option<u32>>,
    pub slot_place: Vec<Option<PlaceIndex>>,
    pub quota_cap: Vec<u32>,
    pub cap_quota: Vec<Option<u32>>,
    pub objective_level: usize,
    /// About pins that are allowed but unusual.
    pub findings: Vec<Finding>,
    slots: HashMap<SmallVec<[u32; 8]>, u32>,
    /// By `(student, place)`: listed choices that the rules do not let the solver choose.
    barred: HashMap<(StudentIndex, PlaceIndex), Pick>,
}

struct Draft<'a, R> {
    rules: &'a R,
    model: Model,
    costs: Costs,
    slot_place: Vec<Option<PlaceIndex>>,
    quota_cap: Vec<u32>,
    cap_quota: Vec<Option<u32>>,
    slots: HashMap<SmallVec<[u32; 8]>, u32>,
    barred: HashMap<(StudentIndex, PlaceIndex), Pick>,
    hubs: HashMap<u32, u32>,
    /// In projects, each place's turn in the lottery: it orders the choices that share a rank.
    place_lots: IndexVec<PlaceIndex, u32>,
    /// The place that each student was told, where moving them costs something.
    told: HashMap<StudentIndex, PlaceIndex>,
    ignores_hard_rules: bool,
}

impl Market {
    /// `order` is the lottery's.
    pub fn build<R: Rules + 'static>(
        rules: R,
        request: &Request,
        order: Vec<StudentIndex>,
        control: &Control,
    ) -> Result<(Self, Limits)> {
        let mut draft = Draft::new(&rules, request)?;
        if rules.has_shared_options() {
            let places = &rules.places().ids;
            draft.place_lots = vec![0; places.count()].into();
            for place in
                lottery::draw(request.settings.solve.seed, places.indices(), |place| places.get(place))
            {
                draft.place_lots[place] = draft.slot(place, rules.caps_for(StudentIndex::default(), place));
            }
        }
        let mut position: IndexVec<_, _> = vec![None; rules.base().present.len()].into();
        let (mut offers, mut shared) = (Vec::new(), Vec::new());
        for (index, &student) in order.iter().enumerate() {
            if index % 50_000 == 49_999 {
                control.step("building the model", index, order.len());
                if control.is_cancelled() {
                    return Err(Error::Cancelled);
                }
            }
            position[student] = Some(index as u32);
            draft.offers(student, &mut offers, &mut shared)?;
            draft.model.options.push(offers.drain(..));
        }
        let mut findings = Vec::new();
        let limits = draft.limits(request, &position, &mut findings)?;
        let Draft { mut model, costs, slot_place, quota_cap, cap_quota, slots, barred, .. } = draft;
        model.even = (0..)
            .zip(&quota_cap)
            .filter(|(_, cap)| rules.is_evened(rules.cap(**cap)))
            .map(|(quota, _)| quota)
            .collect();
        let objective_level = costs.objective_level();
        model.costs = costs.vectors;
        let (rules, model) = (Box::new(rules), Arc::new(model));
        Ok((
            Self {
                rules,
                model,
                order,
                position,
                slot_place,
                quota_cap,
                cap_quota,
                objective_level,
                findings,
                slots,
                barred,
            },
            limits,
        ))
    }

    pub fn slot(&self, student: StudentIndex, place: PlaceIndex) -> Option<u32> {
        self.slots.get(&self.rules.caps_for(student, place)).copied()
    }

    /// The model's student and their option at this place, if the solver could choose it.
    pub fn option(&self, student: StudentIndex, place: PlaceIndex) -> Option<(u32, Pick)> {
        let position = self.position[student]?;
        Some((position, self.model.pick(position, self.slot(student, place)?)?))
    }

    /// As `option`, but also a listed place that only a pin could give.
    pub fn pin(&self, student: StudentIndex, place: PlaceIndex) -> Option<(u32, Pick)> {
        self.option(student, place)
            .or_else(|| Some((self.position[student]?, *self.barred.get(&(student, place))?)))
    }

    /// The slot that each of the model's students had in the last result.
    pub fn previous_slots(&self, request: &Request) -> Option<Vec<Option<u32>>> {
        let previous = request.previous.as_ref()?;
        let slot = |&student: &StudentIndex| match previous.get(self.rules.student_id(student))?.place_id() {
            None => Some(UNMATCHED),
            Some(place) => self.slot(student, self.rules.places().ids.find(place)?),
        };
        Some(self.order.iter().map(slot).collect())
    }
}

impl<'a, R: Rules> Draft<'a, R> {
    fn new(rules: &'a R, request: &Request) -> Result<Self> {
        let solve = &request.settings.solve;
        let published = request.edits.published().filter(|_| solve.freeze || solve.move_cost > 0.0);
        let told = published.into_iter().flat_map(|told| told.iter());
        let told = told.filter_map(|(student, place)| {
            Some((request.input.students.ids.find(student)?, rules.places().ids.find(place.place_id()?)?))
        });
        let costs = Costs::new(rules, published.is_some())?;
        Ok(Self {
            rules,
            model: Model::new(Vec::new(), costs.levels(), solve.seed),
            costs,
            slot_place: vec![None],
            quota_cap: Vec::new(),
            cap_quota: vec![None; rules.base().caps.all.len()],
            slots: HashMap::default(),
            barred: HashMap::default(),
            hubs: HashMap::default(),
            place_lots: IndexVec::new(),
            told: told.collect(),
            ignores_hard_rules: request.ignores_hard_rules,
        })
    }

    fn slot(&mut self, place: PlaceIndex, caps: SmallVec<[u32; 8]>) -> u32 {
        *self.slots.entry(caps).or_insert_with_key(|caps| {
            let quotas = caps.iter().map(|&cap| {
                *self.cap_quota[cap as usize].get_or_insert_with(|| {
                    let bounds = self.rules.cap(cap);
                    self.model.quotas.push(Quota {
                        min: if self.ignores_hard_rules { 0 } else { bounds.min },
                        max: bounds.max,
                    });
                    self.quota_cap.push(cap);
                    self.quota_cap.len() as u32 - 1
                })
            });
            self.slot_place.push(Some(place));
            self.model.slots.push(quotas)
        })
    }

    fn hub(&mut self, hub: u32) -> u32 {
        if let Some(&known) = self.hubs.get(&hub) {
            return known;
        }
        let rules = self.rules;
        let mut slots: Vec<u32> = rules
            .hub(hub)
            .iter()
            .map(|&place| self.slot(place, rules.caps_for(StudentIndex::default(), place)))
            .collect();
        slots.sort_unstable();
        let index = self.model.hubs.push(slots);
        self.hubs.insert(hub, index);
        index
    }

    fn cost(&mut self, student: StudentIndex, place: Option<PlaceIndex>, worth: Worth) -> u32 {
        let moved = self.told.get(&student).is_some_and(|&told| Some(told) != place);
        self.costs.index(Class { worth, moved, chose_nothing: self.rules.chose_nothing(student) })
    }

    fn offer(
        &mut self,
        student: StudentIndex,
        place: PlaceIndex,
        rank: Option<u32>,
        must: bool,
    ) -> Result<Option<Offer>> {
        let rules = self.rules;
        let worth = rules.worth(student, Some(place), rank);
        let allowed = must || rules.allows(&worth);
        if !rules.accepts(student, place) || (!allowed && rank.is_none()) {
            return Ok(None);
        }
        rules.check_known(student, place)?;
        let caps = rules.caps_for(student, place);
        if caps.iter().any(|&cap| rules.cap(cap).max == 0) {
            return Ok(None);
        }
        let pick = Pick { slot: self.slot(place, caps), cost: self.cost(student, Some(place), worth) };
        if !allowed {
            self.barred.insert((student, place), pick);
        }
        Ok(allowed.then_some(Offer { target: Target::Slot(pick.slot), cost: pick.cost }))
    }

    fn offers(
        &mut self,
        student: StudentIndex,
        offers: &mut Vec<Offer>,
        shared: &mut Vec<SharedOption>,
    ) -> Result<()> {
        let rules = self.rules;
        let told = self.told.get(&student).copied();
        let mut list = Cow::Borrowed(rules.list(student));
        if list.windows(2).any(|pair| pair[0].rank == pair[1].rank) {
            list.to_mut().sort_by_key(|choice| (choice.rank, self.place_lots.get(choice.place)));
        }
        for choice in list.iter().filter(|choice| rules.is_place(choice)) {
            offers.extend(self.offer(
                student,
                choice.place,
                Some(choice.rank),
                told == Some(choice.place),
            )?);
        }
        // A published place stays within reach even if it is off the list.
        if let Some(place) = told.filter(|&place| rules.rank(student, place).is_none()) {
            offers.extend(self.offer(student, place, None, true)?);
        }
        rules.shared_options(student, shared);
        for option in shared.drain(..) {
            offers.extend(match option {
                SharedOption::Hub(hub, worth) => {
                    Some(Offer { target: Target::Hub(self.hub(hub)), cost: self.cost(student, None, worth) })
                }
                SharedOption::Place(place) => self.offer(student, place, None, false)?,
            });
        }
        offers.push(Offer {
            target: Target::Slot(UNMATCHED),
            cost: self.cost(student, None, rules.worth(student, None, None)),
        });
        Ok(())
    }

    fn limits(
        &mut self,
        request: &Request,
        position: &IndexSlice<StudentIndex, Option<u32>>,
        findings: &mut Vec<Finding>,
    ) -> Result<Limits> {
        let (rules, mut limits) = (self.rules, Limits::default());
        if request.ignores_hard_rules {
            return Ok(limits);
        }
        let pins = pins(rules, request)?;
        let by_position: BTreeMap<u32, (StudentIndex, PlaceIndex)> = pins
            .iter()
            .filter_map(|(&student, &place)| Some((position[student]?, (student, place))))
            .collect();
        for (position, (student, place)) in by_position {
            rules.check_known(student, place)?;
            if !rules.accepts(student, place) {
                let (id, name, refusal) =
                    (rules.student_id(student), rules.place_name(place), rules.refusal(student, place));
                let message =
                    format!("{id} is pinned to {name}, which is closed to {refusal}. The pin holds.");
                let students = &request.input.students;
                findings.push(students.finding(student, Some(&students.id_column), message));
            }
            let slot = self.slot(place, rules.caps_for(student, place));
            limits.pins.insert(
                position,
                Pick { slot, cost: self.cost(student, Some(place), rules.worth_at(student, Some(place))) },
            );
        }
        for (student, edit, _) in request.student_edits() {
            let Edit::Forbid { place, .. } = edit else { continue };
            let (Some(position), Some(place)) = (position[student], rules.places().ids.find(place)) else {
                continue;
            };
            if pins.get(&student) == Some(&place) {
                let (id, name) = (rules.student_id(student), rules.place_name(place));
                return Err(Error::Infeasible(format!(
                    "{id} is both pinned to {name} and forbidden to go there. Remove one of the two."
                )));
            }
            limits
                .forbids
                .extend(self.slots.get(&rules.caps_for(student, place)).map(|&slot| (position, slot)));
        }
        Ok(limits)
    }
}

/// Student → place. A pin made by the user replaces those from the file.
fn pins(rules: &impl Rules, request: &Request) -> Result<BTreeMap<StudentIndex, PlaceIndex>> {
    let places = rules.places();
    let own = request.student_edits().filter(|(_, edit, _)| matches!(edit, Edit::Pin { .. }));
    let own: BTreeMap<StudentIndex, Option<PlaceIndex>> = own
        .filter_map(|(student, _, value)| match value.text() {
            "" => Some((student, None)),
            place => Some((student, Some(places.ids.find(place)?))),
        })
        .collect();
    let mut pins = BTreeMap::new();
    for &(student, place) in places.pins.iter().filter(|(student, _)| !own.contains_key(student)) {
        if let Some(other) =
            pins.insert(student, place).filter(|&other| other != place && rules.base().present[student])
        {
            let at = |place: PlaceIndex| format!("{} (row {})", rules.place_id(place), places.rows[place]);
            return Err(Error::Infeasible(format!(
                "{}: {} is assigned to both {} and {}. Remove one, or pin the student to the right place.",
                places.file,
                rules.student_id(student),
                at(other),
                at(place)
            )));
        }
    }
    pins.extend(own.into_iter().filter_map(|(student, place)| Some((student, place?))));
    Ok(pins)
}
