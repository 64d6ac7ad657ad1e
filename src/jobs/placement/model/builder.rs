//! Builds the model: each student's options, and then the pins and forbids.

use std::sync::Arc;

use foldhash::HashMap;

use super::closures::closure_rules;
use super::cost_table::{CostFacts, CostTable};
use super::lottery_order::{LotteryOrder, draw_places};
use super::placement_model::PlacementModel;
use super::planned_options::{OptionPlanner, PlannedOption, plan_place};
use super::slot_numbering::SlotNumbering;
use crate::base::control::Control;
use crate::base::error::{Error, Finding, Result};
use crate::base::index::{IndexVec, PlaceIndex, StudentIndex};
use crate::input::{Ranker, Rankings};
use crate::jobs::placement::rules::{
    ClosedReason, OffListOption, OffListOptions, Pins, PlaceSetIndex, PlacementRules, Stay, StudentProfile,
    Valuation,
};
use crate::jobs::request::Request;
use crate::solver::assignment::{
    AssignmentModel, CostIndex, HubIndex, LotteryPosition, OptionTarget, Restrictions, SlotIndex, SlotOption,
    StudentOption, UNMATCHED,
};

/// A model, with the pins and forbids that apply on top of it.
pub struct BuiltModel {
    pub model: PlacementModel,
    pub pins: Pins,
    pub restrictions: Restrictions,
}

pub fn build_model(
    rules: &Arc<PlacementRules>,
    request: &Request,
    lottery: LotteryOrder,
    control: &Control,
) -> Result<BuiltModel> {
    let pins = Pins::read(request, rules)?;
    let mut builder = ModelBuilder::new(rules, request)?;
    if rules.off_list.is_some() {
        builder.add_every_place();
    }

    let students = Vec::from_iter(lottery.students());
    let mut done = 0;
    OptionPlanner::new(rules, request.settings.solve.seed).plan_in_batches(&students, |batch, planned| {
        if done > 0 {
            control.step("building the model", done, students.len());
            if control.is_cancelled() {
                return Err(Error::Cancelled);
            }
        }
        done += batch.len();
        let mut planned = planned.into_iter().peekable();
        for &student in batch {
            while let Some(option) = planned.next_if(|option| option.student == student) {
                builder.add_planned(option);
            }
            builder.complete_student(student, pins.place_of(student))?;
        }
        Ok(())
    })?;

    let mut restrictions = Restrictions::default();
    if !request.ignores_hard_rules {
        builder.add_pins(&pins, &lottery, &mut restrictions)?;
        builder.add_forbids(&pins, &lottery, &mut restrictions)?;
        keep_waiting_students_placed(rules, &pins, &lottery, &mut restrictions);
    }
    Ok(BuiltModel { model: builder.finish(lottery), pins, restrictions })
}

/// A student who waits has only their own place and better ones as options, and must take one of them.
fn keep_waiting_students_placed(
    rules: &PlacementRules,
    pins: &Pins,
    lottery: &LotteryOrder,
    restrictions: &mut Restrictions,
) {
    let waiting = rules.eligibility.offers.iter().filter(|&(student, _)| pins.place_of(student).is_none());
    let positions = waiting.filter_map(|(student, _)| lottery.position_of(student));
    restrictions.forbids.extend(positions.map(|position| (position, UNMATCHED)));
}

struct ModelBuilder<'a> {
    rules: &'a Arc<PlacementRules>,
    numbers: AssignmentModel,
    slots: SlotNumbering,
    costs: CostTable,
    /// Students share the hub of a set of places if the same places are open to them.
    hubs: HashMap<(PlaceSetIndex, StudentProfile), HubIndex>,
    /// The places at which each ranking holds, once someone needs them.
    ranked_places: Option<HashMap<Ranker, Vec<PlaceIndex>>>,
    pin_only_options: HashMap<(StudentIndex, Stay), SlotOption>,
    findings: Vec<Finding>,
    /// The options of the student who is being added. Both buffers are reused for the next.
    options: Vec<StudentOption>,
    off_list_options: Vec<OffListOption>,
}

impl<'a> ModelBuilder<'a> {
    fn new(rules: &'a Arc<PlacementRules>, request: &Request) -> Result<Self> {
        let costs = CostTable::new(rules, request)?;
        let seed = request.settings.solve.seed;
        Ok(Self {
            rules,
            numbers: AssignmentModel::new(IndexVec::new(), costs.layout.level_count, seed),
            slots: SlotNumbering::new(rules.caps(), !request.ignores_hard_rules),
            costs,
            hubs: HashMap::default(),
            ranked_places: None,
            pin_only_options: HashMap::default(),
            findings: Vec::new(),
            options: Vec::new(),
            off_list_options: Vec::new(),
        })
    }

    /// Gives every place a slot, in lottery order, so that the lottery settles ties within a hub. A place that
    /// nobody can reach gets its quotas this way too, and with them its minimum.
    fn add_every_place(&mut self) {
        let any_student = StudentIndex::default();
        for place in draw_places(&self.rules.input, self.numbers.seed) {
            for stay in self.rules.eligibility.stays(any_student, place) {
                self.slot(any_student, stay);
            }
        }
    }

    /// Adds the options that follow those of the student's choices, and ends their list.
    fn complete_student(&mut self, student: StudentIndex, pin: Option<PlaceIndex>) -> Result<()> {
        let rules = self.rules;
        if let Some(published) = rules.eligibility.published_place(student)
            && rules.rank(student, published).is_none()
        {
            self.add_place(student, published)?;
        }
        let off_list = rules.off_list.as_ref().filter(|_| rules.eligibility.offers.of(student).is_none());
        match (off_list, rules.eligibility.admitting_rankings()) {
            (Some(_), Some(rankings)) => self.add_places_that_rank(student, rankings)?,
            (Some(off_list), None) => self.add_off_list(student, off_list.as_ref())?,
            (None, _) => {}
        }
        if let Some(place) = pin.filter(|_| rules.eligibility.is_flexible(student)) {
            self.add_pinned_stays(student, place);
        }

        let cost = self.cost(student, None, rules.valuation(student, None));
        self.options.push(StudentOption { target: OptionTarget::Slot(UNMATCHED), cost });
        self.numbers.options.push(self.options.drain(..));
        Ok(())
    }

    /// For a place that is not on the student's list.
    fn add_place(&mut self, student: StudentIndex, place: PlaceIndex) -> Result<()> {
        let mut planned = Vec::new();
        plan_place(self.rules, student, place, None, &mut planned)?;
        planned.into_iter().for_each(|option| self.add_planned(option));
        Ok(())
    }

    fn add_planned(&mut self, PlannedOption { student, stay, valuation, counted, needs_pin }: PlannedOption) {
        let slot = self.slots.find_or_add(&mut self.numbers, self.rules.caps(), stay, counted);
        let cost = self.cost(student, Some(stay), valuation);
        if needs_pin {
            self.pin_only_options.insert((student, stay), SlotOption { slot, cost });
        } else {
            self.options.push(StudentOption { target: OptionTarget::Slot(slot), cost });
        }
    }

    /// A pin that leaves the semester open needs an option for each, even at a place that is closed to the student.
    fn add_pinned_stays(&mut self, student: StudentIndex, place: PlaceIndex) {
        for stay in self.rules.eligibility.stays(student, place) {
            let SlotOption { slot, cost } =
                self.slot_option(student, stay, self.rules.valuation(student, Some(place)));
            let target = OptionTarget::Slot(slot);
            if self.options.iter().all(|option| option.target != target) {
                self.options.push(StudentOption { target, cost });
            }
        }
    }

    /// Where the unranked are refused, no two students share their places off the list, so hubs would not help.
    fn add_places_that_rank(&mut self, student: StudentIndex, rankings: &Rankings) -> Result<()> {
        let rules = self.rules;
        let ranked_places = self.ranked_places.get_or_insert_with(|| {
            let mut places: HashMap<Ranker, Vec<PlaceIndex>> = HashMap::default();
            for (place, &ranker) in rankings.ranker_of.iter_enumerated() {
                if let Some(ranker) = ranker {
                    places.entry(ranker).or_default().push(place);
                }
            }
            places
        });

        let rankers = rankings.ranks[student].iter();
        let mut places: Vec<PlaceIndex> =
            rankers.filter_map(|(ranker, _)| ranked_places.get(ranker)).flatten().copied().collect();
        places.retain(|&place| rules.rank(student, place).is_none());
        // The best for the student come first, and the order of the rows does not count.
        places
            .sort_by_key(|&place| (rules.valuation(student, Some(place)).cost, rules.input.place_id(place)));
        places.into_iter().try_for_each(|place| self.add_place(student, place))
    }

    fn add_off_list(&mut self, student: StudentIndex, off_list: &dyn OffListOptions) -> Result<()> {
        let mut offered = std::mem::take(&mut self.off_list_options);
        off_list.add_options(student, &mut offered);
        for option in offered.drain(..) {
            match option {
                OffListOption::Place(place) => self.add_place(student, place)?,
                OffListOption::AnyOf(set, valuation) if self.rules.eligibility.may_give(&valuation) => {
                    let target = OptionTarget::Hub(self.hub(student, set, off_list)?);
                    let cost = self.cost(student, None, valuation);
                    self.options.push(StudentOption { target, cost });
                }
                OffListOption::AnyOf(..) => {}
            }
        }
        self.off_list_options = offered;
        Ok(())
    }

    /// The hub of those places in a set that are open to students like this one.
    fn hub(
        &mut self,
        student: StudentIndex,
        set: PlaceSetIndex,
        off_list: &dyn OffListOptions,
    ) -> Result<HubIndex> {
        let eligibility = &self.rules.eligibility;
        let key = (set, eligibility.profile(student));
        if let Some(&known) = self.hubs.get(&key) {
            return Ok(known);
        }

        let mut slots = Vec::new();
        for &place in off_list.places_in(set) {
            // A place without seats can stay in the hub, as its quota lets nobody in.
            if matches!(eligibility.closed_reason(student, place), None | Some(ClosedReason::NoSeats(_))) {
                eligibility.ensure_caps_are_known(student, place)?;
                slots.extend(eligibility.stays(student, place).map(|stay| self.slot(student, stay)));
            }
        }
        slots.sort_unstable();

        let hub = self.numbers.hubs.push(slots);
        self.hubs.insert(key, hub);
        Ok(hub)
    }

    fn slot(&mut self, student: StudentIndex, stay: Stay) -> SlotIndex {
        let counted = self.rules.eligibility.caps_for(student, stay);
        self.slots.find_or_add(&mut self.numbers, self.rules.caps(), stay, counted)
    }

    /// `stay` is `None` for staying unmatched, and for a hub.
    fn cost(&mut self, student: StudentIndex, stay: Option<Stay>, valuation: Valuation) -> CostIndex {
        let rules = self.rules;
        // With the number placed fixed, the least sum of their positions leaves out the least merit.
        let loses_merit = !valuation.is_placed && self.costs.layout.lost_merit.is_some();
        let last_position = rules.input.student_table().count() as u32;
        self.costs.find_or_add(CostFacts {
            valuation,
            leaves_published_place: rules.eligibility.leaves_published_stay(student, stay),
            chose_nothing: rules.scoring.chose_nothing(student),
            lost_merit: if loses_merit { last_position - rules.standings.merit_position(student) } else { 0 },
        })
    }

    fn slot_option(&mut self, student: StudentIndex, stay: Stay, valuation: Valuation) -> SlotOption {
        SlotOption { slot: self.slot(student, stay), cost: self.cost(student, Some(stay), valuation) }
    }

    /// A pin may need a new slot, so the pins too are taken in lottery order.
    fn add_pins(
        &mut self,
        pins: &Pins,
        lottery: &LotteryOrder,
        restrictions: &mut Restrictions,
    ) -> Result<()> {
        let rules = self.rules;
        let mut in_order: Vec<_> = pins.iter().collect();
        in_order.sort_unstable_by_key(|&(student, _)| lottery.position_of(student));

        for (student, place) in in_order {
            let Some(position) = lottery.position_of(student) else { continue };
            rules.eligibility.ensure_caps_are_known(student, place)?;
            if let Some(refusal) = rules.eligibility.refusal(student, place) {
                let closed = rules.eligibility.describe(student, place, refusal);
                self.findings.push(pinned_though(rules, student, place, &format!("is {closed}")));
            } else if rules.input.places().is_vetoed(student, place) {
                self.findings.push(pinned_though(rules, student, place, "they have ruled out"));
            }

            if rules.eligibility.is_flexible(student) {
                restrictions
                    .forbids
                    .extend(self.slots_elsewhere(position, place).map(|slot| (position, slot)));
            } else if let Some(stay) = rules.eligibility.stays(student, place).next() {
                let option = self.slot_option(student, stay, rules.valuation(student, Some(place)));
                restrictions.pins.insert(position, option);
            }
        }
        Ok(())
    }

    /// The slots of a student's options that are not at this place, that of the unmatched included.
    fn slots_elsewhere(
        &self,
        position: LotteryPosition,
        place: PlaceIndex,
    ) -> impl Iterator<Item = SlotIndex> {
        let options = self.numbers.options[position].iter();
        let slots = options.flat_map(|option| self.numbers.slots_of(&option.target)).copied();
        slots.filter(move |&slot| self.slots.stay_of(slot).is_none_or(|stay| stay.place != place))
    }

    fn add_forbids(
        &self,
        pins: &Pins,
        lottery: &LotteryOrder,
        restrictions: &mut Restrictions,
    ) -> Result<()> {
        let PlacementRules { input, eligibility, .. } = &**self.rules;
        for &(student, place) in eligibility.forbids() {
            if pins.place_of(student) == Some(place) {
                return Err(Error::Infeasible(format!(
                    "{} is both pinned to {} and forbidden to go there. Remove one of the two.",
                    input.student_id(student),
                    input.place_name(place)
                )));
            }
            let Some(position) = lottery.position_of(student) else { continue };
            for stay in eligibility.stays(student, place) {
                let slot = self.slots.find(&eligibility.caps_for(student, stay));
                restrictions.forbids.extend(slot.map(|slot| (position, slot)));
            }
        }
        Ok(())
    }

    fn finish(self, lottery: LotteryOrder) -> PlacementModel {
        let Self { rules, mut numbers, slots, costs, pin_only_options, findings, .. } = self;
        let cost_layout = costs.layout;
        let (vectors, cost_ranks) = costs.finish();
        numbers.costs = vectors;
        numbers.evened_quotas =
            numbers.quotas.keys().filter(|&quota| rules.cap(slots.cap_of(quota)).is_evened).collect();

        numbers.closures = closure_rules(rules, &slots, numbers.quotas.len(), &lottery);

        let rules = Arc::clone(rules);
        let numbers = Arc::new(numbers);
        PlacementModel { rules, numbers, lottery, slots, cost_layout, cost_ranks, findings, pin_only_options }
    }
}

/// `why_not` completes "a place which ...".
fn pinned_though(rules: &PlacementRules, student: StudentIndex, place: PlaceIndex, why_not: &str) -> Finding {
    let message = format!(
        "{} is pinned to {}, which {why_not}. The pin holds.",
        rules.input.student_id(student),
        rules.input.place_name(place),
    );
    let students = rules.input.student_table();
    students.finding(student, Some(&students.id_column), message)
}
