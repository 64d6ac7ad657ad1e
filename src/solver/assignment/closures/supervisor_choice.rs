//! The parties that one supervisor would take if each came at a given cost, whatever the others take.
//!
//! It is two dynamic programs. For each place, the cheapest parties for each load: parties of one size are
//! taken cheapest first, so only their number is open. Then the cheapest loads of all the supervisor's places
//! that keep the caps on students and on running places.

use foldhash::HashMap;

use super::levels::OpenColumns;
use super::packing::pack;
use super::parties::{ColumnIndex, Parties, Place, Supervisor};
use crate::base::index::IndexVec;
use crate::solver::assignment::problem::SlotIndex;

const UNREACHED: i64 = i64::MAX;

/// The columns that bring parties of one size to one place.
struct SizeClass {
    size: usize,
    columns: Vec<ColumnIndex>,
    /// The cheapest of them that can fit together, with their costs, cheapest first.
    cheapest: Vec<(i64, ColumnIndex)>,
    /// For each load of this and the earlier classes, how many of this class are in the cheapest selection.
    counts: Vec<usize>,
}

/// The cheapest selection of parties for each load of one place.
#[derive(Default)]
struct PlaceChoice {
    classes: Vec<SizeClass>,
    /// One for each load up to the most that it can have.
    costs: Vec<i64>,
    /// How many copies the selections that were looked at need, by their teams' sizes and then their load.
    packed: HashMap<Vec<u32>, Option<u32>>,
}

/// Loads for the first few of a supervisor's places.
#[derive(Clone, Copy, Default)]
struct PartialChoice {
    cost: i64,
    load: usize,
    running: u32,
    /// The entry for the places before the last, and the last one's load and copies.
    earlier: usize,
    last_load: usize,
    last_copies: u32,
}

pub struct SupervisorChoices<'a> {
    parties: &'a Parties<'a>,
    places: IndexVec<SlotIndex, PlaceChoice>,
    /// Whether a selection must divide into copies. If not, the result is a true lower bound.
    pub keeps_teams_whole: bool,
    /// The columns that the supervisors have chosen since this was last cleared.
    pub chosen: Vec<ColumnIndex>,
    /// How many copies of each place run in the last choice.
    pub copies: IndexVec<SlotIndex, u32>,
    /// A measure of the work so far that is the same on every machine.
    pub steps: u64,
    partials: Vec<PartialChoice>,
    /// For each load and number running, the entry of `partials` that has it.
    partial_at: Vec<usize>,
}

impl<'a> SupervisorChoices<'a> {
    pub fn new(parties: &'a Parties<'a>, open: &OpenColumns) -> Self {
        let mut places: IndexVec<SlotIndex, PlaceChoice> =
            parties.places.iter().map(|_| PlaceChoice::default()).collect();
        for (index, column) in parties.columns.iter_enumerated().filter(|&(index, _)| open[index]) {
            if let Some(slot) = column.place() {
                places[slot].class_of(column.size as usize).columns.push(index);
            }
        }
        for supervisor in &parties.supervisors {
            for &slot in &supervisor.slots {
                let wanting: usize =
                    places[slot].classes.iter().map(|class| class.size * class.columns.len()).sum();
                let most = wanting.min(parties.places[slot].bounds.max.min(supervisor.bounds.max) as usize);
                places[slot].costs = vec![UNREACHED; most + 1];
            }
        }
        Self {
            parties,
            copies: vec![0; places.len()].into(),
            places,
            keeps_teams_whole: false,
            chosen: Vec::new(),
            steps: 0,
            partials: Vec::new(),
            partial_at: Vec::new(),
        }
    }

    /// Adds the supervisor's cheapest choice to `chosen`, and returns its cost. `None` if their minimums are out of reach.
    pub fn choose(&mut self, supervisor: &Supervisor, costs: &IndexVec<ColumnIndex, i64>) -> Option<i64> {
        self.partials.clear();
        self.partials.push(PartialChoice::default());
        let mut first_of_last_place = 0;
        for &slot in &supervisor.slots {
            self.steps += self.places[slot].price_loads(costs);
            let first_new = self.partials.len();
            self.extend_partials(first_of_last_place, slot, supervisor);
            first_of_last_place = first_new;
        }

        let whole = self.partials[first_of_last_place..].iter();
        let best = *whole
            .filter(|choice| choice.load >= supervisor.bounds.min as usize)
            .min_by_key(|choice| choice.cost)?;
        let mut partial = best;
        for &slot in supervisor.slots.iter().rev() {
            self.copies[slot] = partial.last_copies;
            self.chosen
                .extend(self.places[slot].selection(partial.last_load).flatten().map(|&(_, column)| column));
            partial = self.partials[partial.earlier];
        }
        Some(best.cost)
    }

    /// Extends each partial choice from `first` on by each load of one more place, and keeps the cheapest of equals.
    fn extend_partials(&mut self, first: usize, slot: SlotIndex, supervisor: &Supervisor) {
        let earlier_choices = first..self.partials.len();
        let (most_load, most_running) = self.binding_limits(supervisor);
        let width = most_running.map_or(1, |most| most + 1);
        self.partial_at.clear();
        self.partial_at.resize(most_load.map_or(1, |most| most + 1) * width, 0);

        for last_load in 0..self.places[slot].costs.len() {
            let place = &self.parties.places[slot];
            let Some(last_copies) = self.places[slot].copies_for(last_load, place, self.keeps_teams_whole)
            else {
                continue;
            };
            self.steps += earlier_choices.len() as u64;
            for earlier in earlier_choices.clone() {
                let PartialChoice { cost, load, running, .. } = self.partials[earlier];
                let (load, running) = (load + last_load, running + last_copies);
                if load > supervisor.bounds.max as usize || running > supervisor.most_running {
                    continue;
                }
                let cost = cost + self.places[slot].costs[last_load];
                let extended = PartialChoice { cost, load, running, earlier, last_load, last_copies };
                let key =
                    most_load.map_or(0, |_| load * width) + most_running.map_or(0, |_| running as usize);
                match self.partial_at[key] {
                    0 => {
                        self.partial_at[key] = self.partials.len();
                        self.partials.push(extended);
                    }
                    known if cost < self.partials[known].cost => self.partials[known] = extended,
                    _ => {}
                }
            }
        }
    }

    /// The most students and the most running copies, each only if a limit on it can make a difference.
    fn binding_limits(&self, supervisor: &Supervisor) -> (Option<usize>, Option<usize>) {
        let (mut load, mut running) = (0, 0);
        for &slot in &supervisor.slots {
            load += self.places[slot].costs.len() - 1;
            running += self.parties.places[slot].copies as usize;
        }
        let (max, most_running) = (supervisor.bounds.max as usize, supervisor.most_running as usize);
        (
            (load > max || supervisor.bounds.min > 0).then_some(load.min(max)),
            (running > most_running).then_some(most_running),
        )
    }
}

impl PlaceChoice {
    fn class_of(&mut self, size: usize) -> &mut SizeClass {
        let index = self.classes.iter().position(|class| class.size == size).unwrap_or_else(|| {
            self.classes.push(SizeClass {
                size,
                columns: Vec::new(),
                cheapest: Vec::new(),
                counts: Vec::new(),
            });
            self.classes.len() - 1
        });
        &mut self.classes[index]
    }

    /// Finds the cheapest selection for each load. Returns the steps that it took.
    fn price_loads(&mut self, column_costs: &IndexVec<ColumnIndex, i64>) -> u64 {
        let most = self.costs.len() - 1;
        self.costs.fill(UNREACHED);
        self.costs[0] = 0;
        let (mut reached, mut steps) = (0, 0);
        for class in &mut self.classes {
            class.find_cheapest(most / class.size, column_costs);
            class.counts.clear();
            class.counts.resize(most + 1, 0);
            // Going down, each load is extended before this class has changed it.
            for start in (0..=reached).rev() {
                let mut cost = self.costs[start];
                if cost == UNREACHED {
                    continue;
                }
                for (count, &(party_cost, _)) in (1..=(most - start) / class.size).zip(&class.cheapest) {
                    let load = start + count * class.size;
                    cost += party_cost;
                    if cost < self.costs[load] {
                        self.costs[load] = cost;
                        class.counts[load] = count;
                    }
                }
            }
            steps += class.columns.len() + (reached + 1) * class.cheapest.len();
            reached = most.min(reached + class.size * class.cheapest.len());
        }
        steps as u64
    }

    /// The cheapest selection with this load, class by class from the last.
    fn selection(&self, mut load: usize) -> impl Iterator<Item = &[(i64, ColumnIndex)]> {
        self.classes.iter().rev().map(move |class| {
            let count = class.counts[load];
            load -= count * class.size;
            &class.cheapest[..count]
        })
    }

    /// How many copies the cheapest selection with this load needs. `None` if the place cannot have it.
    fn copies_for(&mut self, load: usize, place: &Place, keeps_teams_whole: bool) -> Option<u32> {
        if self.costs[load] == UNREACHED || load < place.bounds.min as usize {
            return None;
        }
        let fewest = (load as u32).div_ceil(place.each.max.max(1));
        if fewest > place.copies || u64::from(fewest) * u64::from(place.each.min) > load as u64 {
            return None;
        }
        if fewest < 2 || !keeps_teams_whole {
            return Some(fewest);
        }

        let mut key = Vec::new();
        for (class, selected) in
            self.classes.iter().rev().zip(self.selection(load)).filter(|(class, _)| class.size > 1)
        {
            key.extend(std::iter::repeat_n(class.size as u32, selected.len()));
        }
        let (team_count, singles) = (key.len(), load as u32 - key.iter().sum::<u32>());
        key.push(load as u32);
        *self.packed.entry(key).or_insert_with_key(|key| {
            Some(pack(&key[..team_count], singles, place.each, place.copies)?.loads.len() as u32)
        })
    }
}

impl SizeClass {
    fn find_cheapest(&mut self, most: usize, costs: &IndexVec<ColumnIndex, i64>) {
        self.cheapest.clear();
        self.cheapest.extend(self.columns.iter().map(|&column| (costs[column], column)));
        if most < self.cheapest.len() {
            self.cheapest.select_nth_unstable(most);
            self.cheapest.truncate(most);
        }
        self.cheapest.sort_unstable();
    }
}
