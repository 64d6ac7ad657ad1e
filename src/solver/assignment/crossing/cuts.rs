//! From an optimum in fractions to one in whole students.
//!
//! A basic variable obeys `x + Σ a·t = v`, where each `t ≥ 0` is how far a resting variable has left
//! its bound. In whole numbers the fractional parts must then agree: `Σ frac(a)·t = frac(v) + z` for
//! some whole `z ≥ 0`. That is Gomory's cut. It holds for every real result but not for the present
//! point, so an optimum that is whole after any number of cuts is the true one.

use std::time::Instant;

use super::ratio::{Ratio, gcd};
use super::simplex::{Halt, Simplex};
use crate::base::control::Control;

/// Cuts with finer fractions than this remove next to nothing.
const FINEST: i64 = 1 << 10;

/// Cuts until the optimum is whole.
pub fn make_whole(simplex: &mut Simplex, deadline: Instant, control: &Control) -> Result<(), Halt> {
    for _ in 0..100 + simplex.program.rows.len() / 10 {
        let coarsest =
            simplex.fractions().min_by_key(|&(place, _, value)| (value.below, simplex.norm(place).to_bits()));
        let Some((place, _, value)) = coarsest else { return Ok(()) };
        cut(simplex, place, value).ok_or(Halt::GaveUp)?;
        simplex.optimise(deadline, control)?;
    }
    Err(Halt::GaveUp)
}

/// Rounds one variable after another, for a good result that may not be the best. It rounds down,
/// which no cap can object to.
pub fn round_off(
    simplex: &mut Simplex,
    spared: impl Fn(usize) -> bool,
    deadline: Instant,
    control: &Control,
) -> Result<(), Halt> {
    loop {
        simplex.optimise(deadline, control)?;
        let arcs = simplex.fractions().filter(|&(_, variable, _)| !spared(variable));
        let Some((_, variable, value)) = arcs.min_by(|a, b| a.2.compare(b.2)) else { return Ok(()) };
        simplex.confine(variable, simplex.program.low[variable], value.floor());
    }
}

fn cut(simplex: &mut Simplex, place: u32, value: Ratio) -> Option<()> {
    let mut row = simplex.tableau_row(place);
    row.retain(|(_, weight)| !weight.is_whole());
    let range = |variable: u32| {
        let at = variable as usize;
        (simplex.program.low[at], simplex.resting[at], simplex.program.high[at])
    };
    let between =
        row.iter().map(|entry| (entry.0, range(entry.0))).find(|(_, (low, at, high))| low < at && at < high);
    if let Some((variable, (low, at, high))) = between {
        // It has no bound to be measured from, but no reduced cost either, so it can be sent to one.
        simplex.shift(variable as usize, if at - low < high - at { low } else { high });
        return Some(());
    }
    let step = row.iter().try_fold(value.below, |step, (_, weight)| {
        let more = weight.below / gcd(step, weight.below).max(1);
        step.checked_mul(more).filter(|step| (1..=FINEST).contains(step))
    })?;
    // The row holds with either sign, and the larger fraction on the right cuts deeper.
    let sign = if value.fraction().floor_times(2) == 0 { -1 } else { 1 };
    let part = |value: Ratio, sign: i64| (value * sign.into()).fraction().floor_times(step) as i64;
    let (mut terms, mut target, mut most) = (Vec::new(), part(value, sign), 0);
    for (variable, weight) in row {
        let (low, at, high) = range(variable);
        let away = if at == low { 1 } else { -1 };
        let part = part(weight, sign * away);
        terms.push((variable, (part * away) as i32));
        target += part * away * at;
        most += part * (high - low);
    }
    let most = i32::try_from(most / step).ok()?;
    simplex.program.add_cut(terms, i32::try_from(step).ok()?, target, most.into());
    simplex.adopt_cut();
    Some(())
}
