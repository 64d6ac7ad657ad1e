//! Why a student got no better: what stops each choice, and what giving it anyway would do.

use foldhash::HashMap;

use super::Placement;
use super::detail::spoken;
use super::failure::owner;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::index::{PlaceIndex, StudentIndex};
use crate::input::Choice;
use crate::solver::assignment::{Change, Effect, NO_CAP};

use crate::base::text::{count, list, ordinal, signed};
use crate::settings::Objective;

#[derive(Clone, Copy)]
pub struct Move {
    pub student: StudentIndex,
    pub from: Option<PlaceIndex>,
    pub to: Option<PlaceIndex>,
}

/// What a change does to the result.
pub struct Consequence {
    /// How much worse the objective gets.
    pub price: f64,
    pub more_placed: i64,
    pub more_satisfied: i64,
    /// How many more would leave a place at which they are frozen.
    pub unfrozen: i64,
    /// Every level stays as it is.
    pub is_tie: bool,
    /// The first level that changes gets better.
    pub is_better: bool,
    /// False if a time limit cut the search short: the moves are valid, but better ones may exist.
    pub exact: bool,
    pub moves: Vec<Move>,
}

pub enum Price {
    NotAsked,
    Impossible,
    Of(Consequence),
}

pub struct Obstacle {
    pub choice: Choice,
    pub closed: Option<String>,
    pub forbidden: bool,
    /// The caps without a seat left.
    pub full: Vec<u32>,
    /// A cap that would fall below its minimum if the student left.
    pub held_back: Option<u32>,
    pub price: Price,
}

impl Obstacle {
    pub fn consequence(&self) -> Option<&Consequence> {
        match &self.price {
            Price::Of(consequence) => Some(consequence),
            _ => None,
        }
    }
}

impl Placement {
    pub(super) fn is_frozen(&self) -> bool {
        self.request.settings.solve.freeze && self.request.edits.published().is_some()
    }

    /// One for each choice above the student's place. Prices need a `control`, as they may take long.
    pub(super) fn obstacles(
        &self,
        student: StudentIndex,
        control: Option<&Control>,
    ) -> Result<Vec<Obstacle>> {
        let mut obstacles = self.unpriced_obstacles(student);
        let Some(control) = control.filter(|_| !self.is_baseline()) else { return Ok(obstacles) };
        for obstacle in &mut obstacles {
            if control.is_cancelled() {
                return Err(Error::Cancelled);
            }
            obstacle.price = if obstacle.closed.is_some() {
                Price::Impossible
            } else {
                self.price(student, obstacle.choice.place, control)?
            };
        }
        Ok(obstacles)
    }

    pub(super) fn unpriced_obstacles(&self, student: StudentIndex) -> Vec<Obstacle> {
        let (rules, own_rank) = (self.rules(), self.worth(student).rank.unwrap_or(u32::MAX));
        let own_caps = self.place_of(student).map(|place| rules.caps_for(student, place)).unwrap_or_default();
        let better = rules
            .list(student)
            .iter()
            .filter(|choice| choice.rank < own_rank && Some(choice.place) != self.place_of(student));
        let obstacle = |&choice: &Choice| {
            let caps = if rules.is_place(&choice) {
                rules.caps_for(student, choice.place)
            } else {
                Default::default()
            };
            let is_full = |cap: &u32| self.used(*cap) >= rules.cap(*cap).max && !own_caps.contains(cap);
            let is_needed = |cap: &u32| self.used(*cap) <= rules.cap(*cap).min && !caps.contains(cap);
            Obstacle {
                choice,
                held_back: own_caps.iter().copied().find(is_needed),
                closed: rules.closed(student, &choice),
                forbidden: self.is_forbidden(student, choice.place),
                full: caps.into_iter().filter(is_full).collect(),
                price: Price::NotAsked,
            }
        };
        better.map(obstacle).collect()
    }

    fn price(&self, student: StudentIndex, place: PlaceIndex, control: &Control) -> Result<Price> {
        let Some((position, pick)) = self.market.pin(student, place) else { return Ok(Price::Impossible) };
        let effect = self.allocation.what_if(&Change::Pin(position, pick), &self.budget(control));
        Ok(effect
            .map_err(|failure| self.error(failure))?
            .map_or(Price::Impossible, |effect| Price::Of(self.consequence(&effect, Some(student)))))
    }

    /// The moves come as a chain: `first`, then whoever leaves the place that they take, and so on.
    pub(super) fn consequence(&self, effect: &Effect, first: Option<StudentIndex>) -> Consequence {
        let rules = self.rules();
        let step = |&(position, pick): &(u32, crate::solver::assignment::Pick)| {
            let student = self.market.order[position as usize];
            Move { student, from: self.place_of(student), to: self.market.slot_place[pick.slot as usize] }
        };
        let mut moves: Vec<Move> = effect.moves.iter().map(step).collect();
        let taken: foldhash::HashSet<Option<PlaceIndex>> =
            moves.iter().map(|step| step.to).filter(Option::is_some).collect();
        moves.sort_by_key(|step| (Some(step.student) != first, taken.contains(&step.from), step.student));
        for next in 1..moves.len().min(200) {
            let taken = moves[next - 1].to;
            if let Some(leaver) = moves[next..].iter().position(|step| taken.is_some() && step.from == taken)
            {
                moves[next..=next + leaver].rotate_right(1);
            }
        }
        let gained = |has: fn(&super::Worth) -> bool| {
            let at = |student: StudentIndex, place: Option<PlaceIndex>| {
                i64::from(has(&rules.worth_at(student, place)))
            };
            moves.iter().map(|step| at(step.student, step.to) - at(step.student, step.from)).sum()
        };
        Consequence {
            price: self.objective_of(&effect.delta) * rules.unit().signum(),
            more_placed: gained(|worth| worth.placed),
            more_satisfied: gained(|worth| worth.satisfied),
            // A freeze is the first level.
            unfrozen: effect
                .delta
                .first()
                .copied()
                .filter(|_| self.is_frozen())
                .map_or(0, |more| more as i64),
            is_tie: effect.delta.iter().all(|&delta| delta == 0),
            is_better: effect.delta.iter().find(|&&delta| delta != 0).is_some_and(|&delta| delta < 0),
            exact: effect.exact,
            moves,
        }
    }

    /// What a tie would spoil, of the rules that come before the lottery.
    pub(super) fn tie_break(&self, moves: &[Move]) -> Option<&'static str> {
        let (rules, mut changes, mut choosers) = (self.rules(), HashMap::<u32, i64>::default(), 0);
        for step in moves {
            for (place, change) in [(step.from, -1), (step.to, 1)] {
                let Some(place) = place else { continue };
                choosers += if rules.chose_nothing(step.student) { 0 } else { change };
                let evened = rules
                    .caps_for(step.student, place)
                    .into_iter()
                    .filter(|&cap| rules.is_evened(rules.cap(cap)));
                evened.for_each(|cap| *changes.entry(cap).or_default() += change);
            }
        }
        let squares: i64 =
            changes.into_iter().map(|(cap, change)| change * (2 * i64::from(self.used(cap)) + change)).sum();
        match (choosers, squares) {
            (..0, _) => Some("those who chose something come first"),
            (0, 1..) => Some("the loads would be less even"),
            _ => None,
        }
    }

    /// The places with a seat that this student is eligible for, and how many.
    pub fn open_places(&self, student: StudentIndex) -> Vec<(PlaceIndex, u32)> {
        let mut open = self.open_to_profile(student);
        open.retain(|&(place, _)| {
            Some(place) != self.place_of(student) && !self.is_forbidden(student, place)
        });
        open
    }

    pub(super) fn open_to_profile(&self, student: StudentIndex) -> Vec<(PlaceIndex, u32)> {
        let seats = self.rules().places().ids.indices().map(|place| (place, self.free_seats(student, place)));
        seats.filter(|&(_, seats)| seats > 0).collect()
    }

    /// Such as "level BSc 2/2, total 3/3 full".
    pub(super) fn stopped_by(&self, obstacle: &Obstacle) -> String {
        let rules = self.rules();
        let cap = |&cap: &u32| format!("{} {}", rules.cap_name(rules.cap(cap)), self.usage(cap));
        match &obstacle.closed {
            Some(why) => why.clone(),
            None if obstacle.forbidden => "forbidden by you".into(),
            None if obstacle.full.is_empty() => match obstacle.held_back {
                Some(cap) => {
                    format!("has a free seat, but {} is at its minimum", owner(rules, rules.cap(cap)))
                }
                None => "has a free seat".into(),
            },
            None => format!("{} full", obstacle.full.iter().map(cap).collect::<Vec<_>>().join(", ")),
        }
    }

    /// How things stand for the student at any place, in a few words.
    pub fn availability(&self, student: StudentIndex, place: PlaceIndex) -> String {
        match self.free_seats(student, place) {
            _ if self.place_of(student) == Some(place) => "is here now".into(),
            0 => self
                .rules()
                .closed(student, &Choice { place, ..Choice::default() })
                .unwrap_or_else(|| "full".into()),
            seats if seats > NO_CAP / 2 => "no cap".into(),
            seats => count(seats as usize, "free seat"),
        }
    }

    /// "2/3", or just "2" without a cap.
    pub(super) fn usage(&self, cap: u32) -> String {
        match self.rules().cap(cap).max {
            NO_CAP => self.used(cap).to_string(),
            max => format!("{}/{max}", self.used(cap)),
        }
    }

    /// Such as "S4 (1st choice) and S9 (pinned)".
    pub(super) fn held_by(&self, cap: u32, most: usize) -> String {
        let holders = self.holders(cap);
        let holder = |&student: &StudentIndex| {
            format!("{} ({})", self.rules().student_id(student), self.standing(student))
        };
        let rest =
            holders.len().checked_sub(most).filter(|&rest| rest > 0).map(|rest| format!("{rest} more"));
        list(holders.iter().take(most).map(holder).chain(rest), most + 1)
    }

    pub(super) fn standing(&self, student: StudentIndex) -> String {
        match self.worth(student).rank {
            _ if self.is_pinned(student) => "pinned".into(),
            Some(rank) => format!("{} choice", ordinal(rank)),
            None => "off their list".into(),
        }
    }

    /// Such as "cost +2, 1 fewer placed".
    pub(super) fn effect_text(&self, consequence: &Consequence) -> String {
        let rules = self.rules();
        let people = |more: i64, what: &str| {
            (more != 0).then(|| format!("{} {} {what}", more.abs(), if more > 0 { "more" } else { "fewer" }))
        };
        let change = consequence.price * rules.unit().signum();
        let objective = match change {
            0.0 => format!("same {}", rules.objective_name()),
            _ => format!("{} {}", rules.objective_name(), signed(change)),
        };
        let bound = match (consequence.exact, self.allocation.is_optimal()) {
            (true, _) => "",
            (false, true) => " or better (time limit)",
            (false, false) => " or better, from this unproven result",
        };
        let satisfied = people(consequence.more_satisfied, "satisfied").filter(|_| rules.has_satisfaction());
        let by_ranks = self.request.settings.solve.objective != Objective::Total
            && !consequence.is_tie
            && (consequence.more_placed, consequence.more_satisfied) == (0, 0);
        let ranks =
            by_ranks.then(|| if consequence.is_better { "better ranks" } else { "worse ranks" }.into());
        let frozen = (consequence.unfrozen > 0).then(|| format!("moves {} frozen", consequence.unfrozen));
        let ranks = ranks.filter(|_| frozen.is_none());
        let parts =
            [frozen, Some(objective + bound), people(consequence.more_placed, "placed"), satisfied, ranks];
        parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }

    /// Such as "S4 moves to Graz (2nd choice)".
    pub(super) fn move_text(&self, step: &Move) -> String {
        let (rules, id) = (self.rules(), self.rules().student_id(step.student));
        let Some(place) = step.to else { return format!("{id} loses their place") };
        let rank = rules
            .rank(step.student, place)
            .map_or("off their list".into(), |rank| format!("{} choice", ordinal(rank)));
        format!(
            "{id} {} {} ({rank})",
            if step.from.is_some() { "moves to" } else { "gets" },
            spoken(&rules.places().noun, &rules.place_label(place))
        )
    }

    /// Whether a full list would have won this student one of these choices.
    pub(super) fn short_list_decided(&self, student: StudentIndex, obstacles: &[Obstacle]) -> bool {
        let discount = self.rules().short_list_discount(student);
        let within_reach = |obstacle: &Obstacle| {
            !obstacle.forbidden
                && obstacle.consequence().is_some_and(|c| c.price < discount && c.unfrozen <= 0)
        };
        let by_cost = self.request.settings.solve.objective == Objective::Total;
        self.place_of(student).is_none() && by_cost && discount > 0.0 && obstacles.iter().any(within_reach)
    }

    /// The better choice that costs the others least.
    pub fn cheapest_better(&self, student: StudentIndex, control: &Control) -> Result<Option<PlaceIndex>> {
        let obstacles = self.obstacles(student, Some(control))?;
        let priced = obstacles
            .iter()
            .filter(|obstacle| !obstacle.forbidden)
            .filter_map(|o| Some((o.choice.place, o.consequence()?)));
        let best = priced.min_by(|(_, a), (_, b)| {
            (b.more_placed, b.more_satisfied)
                .cmp(&(a.more_placed, a.more_satisfied))
                .then(a.price.total_cmp(&b.price))
        });
        Ok(best.map(|(place, _)| place))
    }

    /// Such as "3 choices full, 1 closed".
    pub(super) fn short_reason(&self, student: StudentIndex) -> String {
        let obstacles = self.unpriced_obstacles(student);
        let mut kinds: HashMap<&str, usize> = HashMap::default();
        for obstacle in &obstacles {
            let kind = match obstacle {
                Obstacle { closed: Some(_), .. } => "closed",
                Obstacle { forbidden: true, .. } => "forbidden",
                Obstacle { full, .. } if full.is_empty() => "passed over",
                _ => "full",
            };
            *kinds.entry(kind).or_default() += 1;
        }
        let kinds = ["full", "closed", "forbidden", "passed over"]
            .into_iter()
            .filter_map(|kind| Some((*kinds.get(kind)?, kind)));
        let parts: Vec<String> = (0..)
            .zip(kinds)
            .map(|(n, (amount, kind))| {
                format!("{} {kind}", if n == 0 { count(amount, "choice") } else { amount.to_string() })
            })
            .collect();
        match parts.is_empty() {
            _ if self.is_pinned(student) => "pinned".into(),
            true if self.rules().list(student).is_empty() => "chose nothing".into(),
            true => "no better choice".into(),
            false => parts.join(", "),
        }
    }
}
