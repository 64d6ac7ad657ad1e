//! What stands between a student and each of their better choices, and the price of giving it anyway.

use super::consequence::Consequence;
use super::running::ClosureObstacle;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::index::{PlaceIndex, StudentIndex};
use crate::input::Choice;
use crate::jobs::placement::result::Placement;
use crate::jobs::placement::rules::{CapIndex, CapList, ClosedReason};
use crate::settings::Objective;
use crate::solver::assignment::WhatIf;

/// What it would take to give a student one choice.
pub enum ChoicePrice {
    NotAsked,
    /// No result gives it to them.
    Impossible,
    Known(Consequence),
}

/// Why a student did not get one choice that they rank above their place.
pub struct Obstacle {
    pub choice: Choice,
    pub closed: Option<ClosedReason>,
    pub is_forbidden: bool,
    /// The caps there that have no seat left for them, the narrowest first. It is empty if they fit in any
    /// semester that they can go in.
    pub full_caps: CapList,
    /// A cap that would fall below its minimum if the student left their place.
    pub cap_at_minimum: Option<CapIndex>,
    pub closure: Option<ClosureObstacle>,
    pub price: ChoicePrice,
}

impl Obstacle {
    pub fn consequence(&self) -> Option<&Consequence> {
        match &self.price {
            ChoicePrice::Known(consequence) => Some(consequence),
            ChoicePrice::NotAsked | ChoicePrice::Impossible => None,
        }
    }

    /// What a pin to this choice would do. A pin beside a forbid cannot hold.
    pub fn consequence_of_pin(&self) -> Option<&Consequence> {
        self.consequence().filter(|_| !self.is_forbidden)
    }
}

impl Placement {
    /// One for each choice above the student's place, without prices.
    pub(in crate::jobs::placement) fn obstacles(&self, student: StudentIndex) -> Vec<Obstacle> {
        let own_place = self.place_of(student);
        let own_rank = self.matching.valuation(student).rank_or_worst();
        let own_caps = self.matching.caps_of(student);
        self.choices(student)
            .iter()
            .filter(|choice| choice.rank < own_rank && Some(choice.place) != own_place)
            .map(|&choice| self.obstacle(student, choice, &own_caps))
            .collect()
    }

    fn obstacle(&self, student: StudentIndex, choice: Choice, own_caps: &CapList) -> Obstacle {
        let rules = self.rules();
        // A cap over both places neither gains nor loses the student.
        let stays =
            rules.eligibility.stays(student, choice.place).filter(|_| self.places().is_known(choice.place));
        let mut full_caps = CapList::new();
        let mut entered = CapList::new();
        for stay in stays {
            entered = rules.eligibility.caps_for(student, stay);
            let excess = self.matching.excess(own_caps, &entered);
            if excess.is_empty() {
                full_caps.clear();
                break;
            }
            full_caps.extend(excess.into_iter().map(|(cap, _)| cap));
        }
        full_caps.sort_unstable();
        full_caps.dedup();

        let mut left = own_caps.iter().copied().filter(|cap| !entered.contains(cap));
        let closed = rules.eligibility.closed_reason(student, choice.place);
        let has_closures = closed.is_none() && !self.model.numbers.closures.is_empty();
        Obstacle {
            choice,
            closed,
            closure: has_closures.then(|| self.closure_obstacle(student, choice.place)).flatten(),
            is_forbidden: self.is_forbidden(student, choice.place),
            full_caps,
            cap_at_minimum: left.find(|&cap| self.matching.load(cap) <= rules.cap(cap).min),
            price: ChoicePrice::NotAsked,
        }
    }

    /// As `obstacles`, with their prices, which may take long. Only the optimum has prices.
    pub(in crate::jobs::placement) fn priced_obstacles(
        &self,
        student: StudentIndex,
        control: &Control,
    ) -> Result<Vec<Obstacle>> {
        let mut obstacles = self.obstacles(student);
        if self.is_made_in_turn() {
            return Ok(obstacles);
        }

        for obstacle in &mut obstacles {
            if control.is_cancelled() {
                return Err(Error::Cancelled);
            }
            obstacle.price = match obstacle.closed {
                Some(_) => ChoicePrice::Impossible,
                None => self.price(student, obstacle.choice.place, control)?,
            };
        }
        Ok(obstacles)
    }

    fn price(&self, student: StudentIndex, place: PlaceIndex, control: &Control) -> Result<ChoicePrice> {
        let Some(position) = self.model.lottery.position_of(student) else {
            return Ok(ChoicePrice::Impossible);
        };
        let mut effects = Vec::new();
        for stay in self.rules().eligibility.stays(student, place) {
            let Some(option) = self.model.option_for_pin(student, stay) else { continue };
            let effect = self.allocation.what_if(&WhatIf::Pin(position, option), &self.budget(control));
            effects.extend(effect.map_err(|failure| self.error(failure))?);
        }

        let cheapest = effects.iter().min_by_key(|effect| (&effect.extra_costs, effect.moves.len()));
        Ok(cheapest.map_or(ChoicePrice::Impossible, |effect| {
            ChoicePrice::Known(self.consequence(effect, Some(student)))
        }))
    }

    /// Whether this student is unmatched, and a full list would have won them one of these choices.
    pub(in crate::jobs::placement) fn lost_by_short_list(
        &self,
        student: StudentIndex,
        obstacles: &[Obstacle],
    ) -> bool {
        // The other objectives place as many as they can, whatever the length of a list.
        if self.place_of(student).is_some() || self.request.settings.solve.objective != Objective::Total {
            return false;
        }

        let discount = self.rules().scoring.short_list_discount(student);
        let mut consequences = obstacles.iter().filter_map(Obstacle::consequence_of_pin);
        discount > 0.0 && consequences.any(|pin| pin.price < discount && pin.more_unfrozen <= 0)
    }

    /// The better choice that costs the others least.
    pub fn cheapest_better(&self, student: StudentIndex, control: &Control) -> Result<Option<PlaceIndex>> {
        let obstacles = self.priced_obstacles(student, control)?;
        let cheapest = obstacles
            .iter()
            .filter_map(|obstacle| Some((obstacle.choice.place, obstacle.consequence_of_pin()?)))
            .min_by(|(_, one), (_, other)| {
                let by_placed = other.more_placed.cmp(&one.more_placed);
                let by_satisfied = other.more_satisfied.cmp(&one.more_satisfied);
                by_placed.then(by_satisfied).then(one.price.total_cmp(&other.price))
            });
        Ok(cheapest.map(|(place, _)| place))
    }
}
