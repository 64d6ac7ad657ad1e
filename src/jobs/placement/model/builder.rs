//! Builds the model: each student's options, and then the pins and forbids.

use std::borrow::Cow;
use std::sync::Arc;

use foldhash::HashMap;

use super::cost_table::{CostFacts, CostTable};
use super::lottery_order::{LotteryOrder, draw_place_turns, draw_places};
use super::placement_model::PlacementModel;
use super::slot_numbering::SlotNumbering;
use crate::base::control::Control;
use crate::base::error::{Error, Finding, Result};
use crate::base::index::{IndexVec, PlaceIndex, StudentIndex};
use crate::input::Choice;
use crate::jobs::placement::rules::{
    Barrier, ClosedReason, OffListOption, OffListOptions, Pins, PlaceSetIndex, PlacementRules,
    StudentProfile, Valuation,
};
use crate::jobs::request::Request;
use crate::solver::assignment::{
    AssignmentModel, CostIndex, HubIndex, OptionTarget, Restrictions, SlotIndex, SlotOption, StudentOption,
    UNMATCHED,
};

const STUDENTS_PER_PROGRESS_STEP: usize = 50_000;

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
    let mut builder = ModelBuilder::new(rules, request)?;
    if rules.off_list.is_some() {
        builder.add_every_place();
    }

    let student_count = lottery.students().len();
    for (done, student) in lottery.students().enumerate() {
        if (done + 1).is_multiple_of(STUDENTS_PER_PROGRESS_STEP) {
            control.step("building the model", done, student_count);
            if control.is_cancelled() {
                return Err(Error::Cancelled);
            }
        }
        builder.add_student(student)?;
    }

    let pins = Pins::read(request, &rules.input)?;
    let mut restrictions = Restrictions::default();
    if !request.ignores_hard_rules {
        builder.add_pins(&pins, &lottery, &mut restrictions)?;
        builder.add_forbids(&pins, &lottery, &mut restrictions)?;
    }
    Ok(BuiltModel { model: builder.finish(lottery), pins, restrictions })
}

struct ModelBuilder<'a> {
    rules: &'a Arc<PlacementRules>,
    numbers: AssignmentModel,
    slots: SlotNumbering,
    costs: CostTable,
    /// Students share the hub of a set of places if the same places are open to them.
    hubs: HashMap<(PlaceSetIndex, StudentProfile), HubIndex>,
    /// Each place's turn in the lottery, which is drawn when some student's choices first share a rank.
    place_turns: Option<IndexVec<PlaceIndex, usize>>,
    pin_only_options: HashMap<(StudentIndex, PlaceIndex), SlotOption>,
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
            place_turns: None,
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
            self.slot(any_student, place);
        }
    }

    /// Adds the student's options, in the order in which they would choose.
    fn add_student(&mut self, student: StudentIndex) -> Result<()> {
        let rules = self.rules;
        let places = rules.input.places();
        for choice in self.choices_in_order(student).iter() {
            if places.is_known(choice.place) {
                self.add_place(student, choice.place, Some(choice.rank))?;
            }
        }

        if let Some(published) = rules.eligibility.published_place(student)
            && rules.rank(student, published).is_none()
        {
            self.add_place(student, published, None)?;
        }
        if let Some(off_list) = &rules.off_list {
            self.add_off_list(student, off_list.as_ref())?;
        }

        let cost = self.cost(student, None, rules.valuation(student, None));
        self.options.push(StudentOption { target: OptionTarget::Slot(UNMATCHED), cost });
        self.numbers.options.push(self.options.drain(..));
        Ok(())
    }

    /// The student's list, with the choices that share a rank in lottery order.
    fn choices_in_order(&mut self, student: StudentIndex) -> Cow<'a, [Choice]> {
        let choices = self.rules.input.choices(student);
        if choices.windows(2).all(|pair| pair[0].rank != pair[1].rank) {
            return Cow::Borrowed(choices);
        }

        let turns =
            self.place_turns.get_or_insert_with(|| draw_place_turns(&self.rules.input, self.numbers.seed));
        let mut sorted = choices.to_vec();
        sorted.sort_by_key(|choice| (choice.rank, turns.get(choice.place)));
        Cow::Owned(sorted)
    }

    /// Adds the option of one place, if the student may take it.
    fn add_place(&mut self, student: StudentIndex, place: PlaceIndex, rank: Option<u32>) -> Result<()> {
        let eligibility = &self.rules.eligibility;
        let valuation = self.rules.scoring.valuation(student, Some(place), rank);
        let barrier = eligibility.barrier(student, place, &valuation);
        if barrier != Some(Barrier::Closed(ClosedReason::NotAccepted)) {
            eligibility.ensure_caps_are_known(student, place)?;
        }

        match barrier {
            // A forbid is a restriction on top of the model, so that a forbidden choice still has a price.
            None | Some(Barrier::Forbidden) => {
                let SlotOption { slot, cost } = self.slot_option(student, place, valuation);
                self.options.push(StudentOption { target: OptionTarget::Slot(slot), cost });
            }
            Some(Barrier::Unwanted) if rank.is_some() => {
                let option = self.slot_option(student, place, valuation);
                self.pin_only_options.insert((student, place), option);
            }
            Some(Barrier::Unwanted | Barrier::Closed(_)) => {}
        }
        Ok(())
    }

    fn add_off_list(&mut self, student: StudentIndex, off_list: &dyn OffListOptions) -> Result<()> {
        let mut offered = std::mem::take(&mut self.off_list_options);
        off_list.add_options(student, &mut offered);
        for option in offered.drain(..) {
            match option {
                OffListOption::Place(place) => self.add_place(student, place, None)?,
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
                slots.push(self.slot(student, place));
            }
        }
        slots.sort_unstable();

        let hub = self.numbers.hubs.push(slots);
        self.hubs.insert(key, hub);
        Ok(hub)
    }

    fn slot(&mut self, student: StudentIndex, place: PlaceIndex) -> SlotIndex {
        let counted = self.rules.eligibility.caps_for(student, place);
        self.slots.find_or_add(&mut self.numbers, self.rules.caps(), place, counted)
    }

    /// `place` is `None` for staying unmatched, and for a hub.
    fn cost(&mut self, student: StudentIndex, place: Option<PlaceIndex>, valuation: Valuation) -> CostIndex {
        let published = self.rules.eligibility.published_place(student);
        self.costs.find_or_add(CostFacts {
            valuation,
            leaves_published_place: published.is_some() && published != place,
            chose_nothing: self.rules.scoring.chose_nothing(student),
        })
    }

    fn slot_option(&mut self, student: StudentIndex, place: PlaceIndex, valuation: Valuation) -> SlotOption {
        SlotOption { slot: self.slot(student, place), cost: self.cost(student, Some(place), valuation) }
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
            if !rules.eligibility.accepts(student, place) {
                let closed = rules.eligibility.describe(student, place, ClosedReason::NotAccepted);
                self.findings.push(pinned_though(rules, student, place, &format!("is {closed}")));
            } else if rules.input.places().is_vetoed(student, place) {
                self.findings.push(pinned_though(rules, student, place, "they have ruled out"));
            }
            let option = self.slot_option(student, place, rules.valuation(student, Some(place)));
            restrictions.pins.insert(position, option);
        }
        Ok(())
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
            if let Some(position) = lottery.position_of(student)
                && let Some(slot) = self.slots.find(&eligibility.caps_for(student, place))
            {
                restrictions.forbids.insert((position, slot));
            }
        }
        Ok(())
    }

    fn finish(self, lottery: LotteryOrder) -> PlacementModel {
        let Self { rules, mut numbers, slots, costs, pin_only_options, findings, .. } = self;
        let cost_layout = costs.layout;
        numbers.costs = costs.into_vectors();
        numbers.evened_quotas =
            numbers.quotas.keys().filter(|&quota| rules.cap(slots.cap_of(quota)).is_evened).collect();

        let rules = Arc::clone(rules);
        let numbers = Arc::new(numbers);
        PlacementModel { rules, numbers, lottery, slots, cost_layout, findings, pin_only_options }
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
