//! The dual simplex method in exact fractions, on all levels at once.
//!
//! Each row has a multiplier `y` on each level, and a variable the reduced cost `c − yA`, compared
//! level by level. The invariant is that of the flow: no variable can move in a direction that
//! gains. Any multipliers will do as a start: each variable goes to the bound that they favour, and
//! a stand-in that must end at 0 takes up what each row then lacks. From the prices of the nested
//! flow only the broken side rules lack anything, so the work stays near them.
//!
//! A step takes a basic variable that is out of bounds, and swaps it for the variable that mends it
//! at the least cost. A last level of small random costs keeps ties from going round in circles.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::time::Instant;

use super::inverse::{Inverse, Line};
use super::program::Program;
use super::ratio::Ratio;
use crate::base::control::Control;
use crate::base::lottery;
use crate::solver::assignment::network::Level;

/// By level, then by row.
pub type Multipliers = Vec<Vec<Ratio>>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Halt {
    Infeasible,
    /// Out of time, memory or digits, or cancelled.
    GaveUp,
}

const NONE: u32 = u32::MAX;
/// About 200 MB.
const MOST_ENTRIES: usize = 8_000_000;

pub struct Simplex<'a> {
    pub program: Program,
    levels: &'a [Level<'a>],
    /// With one level more than `levels`, for `nudges`.
    pub multipliers: Multipliers,
    nudges: Vec<i32>,
    /// Where each variable rests while it is not basic.
    pub resting: Vec<i64>,
    place_of: Vec<u32>,
    /// The variable at each place of the basis (`NONE` for a stand-in), and its value.
    basis: Vec<(u32, Ratio)>,
    inverse: Inverse,
    /// Places that are out of bounds, by `urgency`. An entry is stale if that has changed since.
    suspects: BinaryHeap<(u32, u32)>,
    /// All zero between uses.
    sums: Vec<Ratio>,
    lost: bool,
}

impl<'a> Simplex<'a> {
    /// Variables with no reduced cost start at `point`. Missing levels of `multipliers` are zero.
    pub fn new(program: Program, levels: &'a [Level], mut multipliers: Multipliers, point: Vec<i64>) -> Self {
        let (rows, variables) = (program.rows.len(), program.variables());
        multipliers.resize(levels.len() + 1, vec![Ratio::ZERO; rows]);
        let mut simplex = Self {
            program,
            levels,
            multipliers,
            nudges: vec![0; variables],
            resting: point,
            place_of: vec![NONE; variables],
            basis: Vec::with_capacity(rows),
            inverse: Inverse::identity(rows),
            suspects: BinaryHeap::new(),
            sums: vec![Ratio::ZERO; variables],
            lost: false,
        };
        for variable in 0..variables {
            let (low, high) = (simplex.program.low[variable], simplex.program.high[variable]);
            let mut costs = (0..levels.len()).map(|level| simplex.reduced_cost(level, variable));
            let cost = costs.find(|&cost| cost != Ratio::ZERO).unwrap_or(Ratio::ZERO);
            let value = match cost.sign() {
                0 => simplex.resting[variable].min(high).max(low),
                1 => low,
                _ => high,
            };
            let size = (lottery::mix(variable as u64) >> 48) as i32 + (1 << 16);
            simplex.nudges[variable] = size * (i32::from(value == low) - i32::from(value == high));
            simplex.resting[variable] = value;
            simplex.lost |= cost.is_lost();
        }
        (0..rows as u32).for_each(|row| simplex.add_stand_in(row));
        simplex
    }

    /// Steps to the optimum in fractions.
    pub fn optimise(&mut self, deadline: Instant, control: &Control) -> Result<(), Halt> {
        while let Some((urgency, place)) = self.suspects.pop() {
            let Some(bound) = self.broken_bound(place).filter(|&bound| self.urgency(place, bound) == urgency)
            else {
                continue;
            };
            if control.is_cancelled() || Instant::now() >= deadline || self.inverse.entries > MOST_ENTRIES {
                self.suspect(place);
                return Err(Halt::GaveUp);
            }
            let entering = self.cheapest_mender(place, bound);
            entering.into_iter().for_each(|(variable, weight)| self.swap(place, bound, variable, weight));
            if self.lost || self.inverse.lost {
                return Err(Halt::GaveUp);
            }
            entering.ok_or(Halt::Infeasible)?;
        }
        if self.lost { Err(Halt::GaveUp) } else { Ok(()) }
    }

    /// The value of each variable, rounded down.
    pub fn point(&self) -> Vec<i64> {
        let mut point = self.resting.clone();
        for &(variable, value) in self.basis.iter().filter(|basic| basic.0 != NONE) {
            point[variable as usize] = value.floor();
        }
        point
    }

    /// The place, variable and value of everything that is not whole.
    pub fn fractions(&self) -> impl Iterator<Item = (u32, usize, Ratio)> {
        let basics = (0..).zip(&self.basis).filter(|(_, basic)| !basic.1.is_whole());
        basics.map(|(place, basic)| (place, basic.0 as usize, basic.1))
    }

    pub fn norm(&self, place: u32) -> f32 {
        self.inverse.norm(place)
    }

    /// How much the basic variable at `place` falls per unit of each variable that is free to move.
    pub fn tableau_row(&mut self, place: u32) -> Line {
        let mut row = Line::new();
        for &(index, factor) in self.inverse.row(place).iter() {
            for &(variable, weight) in &self.program.rows[index] {
                if self.place_of[variable as usize] == NONE {
                    let sum = &mut self.sums[variable as usize];
                    row.extend((*sum == Ratio::ZERO).then_some((variable, Ratio::ZERO)));
                    *sum = *sum + factor * i64::from(weight).into();
                }
            }
        }
        row.retain_mut(|(variable, weight)| {
            let variable = *variable as usize;
            *weight = std::mem::replace(&mut self.sums[variable], Ratio::ZERO);
            self.lost |= weight.is_lost();
            *weight != Ratio::ZERO && self.program.low[variable] < self.program.high[variable]
        });
        row
    }

    /// Moves a resting variable that has no reduced cost.
    pub fn shift(&mut self, variable: usize, value: i64) {
        let column = self.inverse.times(self.program.column(variable));
        self.move_basics(&column, (value - self.resting[variable]).into());
        self.resting[variable] = value;
    }

    /// Narrows the bounds of a basic variable.
    pub fn confine(&mut self, variable: usize, low: i64, high: i64) {
        (self.program.low[variable], self.program.high[variable]) = (low, high);
        self.suspect(self.place_of[variable]);
    }

    /// Takes up the cut that was just added to the program. It must name no basic variable.
    pub fn adopt_cut(&mut self) {
        self.multipliers.iter_mut().for_each(|level| level.push(Ratio::ZERO));
        self.nudges.push(0);
        self.resting.push(0);
        self.place_of.push(NONE);
        self.sums.push(Ratio::ZERO);
        self.inverse.grow();
        self.add_stand_in(self.basis.len() as u32);
    }

    fn add_stand_in(&mut self, row: u32) {
        self.basis.push((NONE, self.program.lack(row, &self.resting).into()));
        self.suspect(row);
    }

    fn reduced_cost(&self, level: usize, variable: usize) -> Ratio {
        let cost = match self.levels.get(level) {
            Some(level) => self.program.cost(level, variable),
            None => self.nudges[variable].into(),
        };
        let multipliers = &self.multipliers[level];
        (self.program.column(variable)).fold(cost.into(), |rest, (row, weight)| {
            rest + multipliers[row as usize] * i64::from(-weight).into()
        })
    }

    fn broken_bound(&self, place: u32) -> Option<i64> {
        let (variable, value) = self.basis[place as usize];
        let bound = |bounds: &[i64]| bounds.get(variable as usize).copied().unwrap_or(0);
        let (low, high) = (bound(&self.program.low), bound(&self.program.high));
        (value.compare(low.into()).is_lt().then_some(low))
            .or(value.compare(high.into()).is_gt().then_some(high))
    }

    /// The excess over the squared length of the row, as bits that sort alike. Short rows mend cheaply.
    fn urgency(&self, place: u32, bound: i64) -> u32 {
        let excess = (self.basis[place as usize].1 - bound.into()).roughly();
        (excess.abs() / self.inverse.norm(place)).to_bits()
    }

    fn suspect(&mut self, place: u32) {
        self.suspects.extend(self.broken_bound(place).map(|bound| (self.urgency(place, bound), place)));
    }

    /// The variable that takes `place` to `bound` at the least cost, and its weight in that row.
    fn cheapest_mender(&mut self, place: u32, bound: i64) -> Option<(u32, Ratio)> {
        let excess = self.basis[place as usize].1.compare(bound.into()) as i64;
        let mut menders = self.tableau_row(place);
        menders.retain(|&(variable, weight)| {
            let limit = if weight.sign() == excess { &self.program.high } else { &self.program.low };
            self.resting[variable as usize] != limit[variable as usize]
        });
        for level in 0..self.multipliers.len() {
            let (mut least, mut kept) = (Ratio::ZERO, 0);
            for index in 0..menders.len() {
                let (variable, weight) = menders[index];
                let price = self.reduced_cost(level, variable as usize) / weight * excess.into();
                self.lost |= price.is_lost();
                match price.compare(least) {
                    Ordering::Equal => {}
                    Ordering::Greater if kept > 0 => continue,
                    _ => (least, kept) = (price, 0),
                }
                menders[kept] = menders[index];
                kept += 1;
            }
            menders.truncate(kept);
            if kept < 2 {
                break;
            }
        }
        menders.first().copied()
    }

    fn swap(&mut self, place: u32, bound: i64, entering: u32, weight: Ratio) {
        let row = self.inverse.row(place);
        for level in 0..self.multipliers.len() {
            let step = self.reduced_cost(level, entering as usize) / weight;
            for &(index, factor) in row.iter().take_while(|_| step != Ratio::ZERO) {
                let multiplier = &mut self.multipliers[level][index as usize];
                *multiplier = *multiplier + step * factor;
                self.lost |= multiplier.is_lost();
            }
        }
        let (leaving, value) = self.basis[place as usize];
        if leaving != NONE {
            (self.place_of[leaving as usize], self.resting[leaving as usize]) = (NONE, bound);
        }
        let amount = (value - bound.into()) / weight;
        let column = self.inverse.times(self.program.column(entering as usize));
        self.inverse.replace(place, &column, weight);
        self.move_basics(&column, amount);
        let value = amount + self.resting[entering as usize].into();
        self.lost |= value.is_lost();
        self.basis[place as usize] = (entering, value);
        self.place_of[entering as usize] = place;
        self.suspect(place);
    }

    fn move_basics(&mut self, column: &Line, amount: Ratio) {
        for &(place, entry) in column {
            let value = &mut self.basis[place as usize].1;
            *value = *value - entry * amount;
            self.lost |= value.is_lost();
            self.suspect(place);
        }
    }
}
