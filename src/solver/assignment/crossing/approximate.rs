//! A good result and a close bound for a program on which the simplex method gives up.
//!
//! The gradient method finds prices, which give the bound, and then nearly whole shares. Those say how to divide
//! the crossing quotas. A flow within that division is improved by handing the spare seats to other pieces.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use super::divided_quotas::flow_within_divided_quotas;
use super::gradient::{GradientMethod, Prices};
use super::program::{CrossingProgram, VariableValues};
use crate::base::control::Control;
use crate::solver::assignment::flow::{ArcCosts, FlowFailure, Network};

/// The pull towards whole shares grows from the first of these to the last, as a share of the widest range of costs.
const FIRST_PULL: f32 = 0.0005;
const LAST_PULL: f32 = 0.03;

/// Runs until its time is up or it is stopped. Returns the prices from before the shares were made whole.
pub fn find_prices_and_shares(
    method: &mut GradientMethod,
    deadline: Instant,
    is_stopped: &AtomicBool,
    control: &Control,
) -> Prices {
    let goes_on = |until: Instant| {
        Instant::now() < until && !is_stopped.load(Ordering::Relaxed) && !control.is_cancelled()
    };
    // Prices settle much sooner than shares become whole.
    let prices_until = Instant::now() + deadline.saturating_duration_since(Instant::now()) / 4;
    while goes_on(prices_until) {
        method.step(0.0);
    }
    let prices = method.prices();

    let began = Instant::now();
    let length = deadline.saturating_duration_since(began).as_secs_f32();
    while goes_on(deadline) {
        let progress = began.elapsed().as_secs_f32() / length;
        method.step(FIRST_PULL * (LAST_PULL / FIRST_PULL).powf(progress.min(1.0)));
    }
    prices
}

/// The best valid values from divisions near `guide`, tried for as long as one more fits before the deadline.
pub fn improve_division(
    network: &Network,
    program: &CrossingProgram,
    levels: &[ArcCosts],
    guide: &VariableValues,
    deadline: Instant,
    control: &Control,
) -> Result<Option<VariableValues>, FlowFailure> {
    let mut best: Option<VariableValues> = None;
    for turn in 0.. {
        let began = Instant::now();
        // The best values keep every new division, so a flow within it is never worse.
        let flow = flow_within_divided_quotas(
            network,
            levels,
            best.as_ref().unwrap_or(guide),
            turn,
            &control.quiet(),
        )?;
        let Some(values) = flow.map(|flow| program.values_of(&flow)).filter(|values| program.allows(values))
        else {
            break;
        };
        best = Some(values);
        if Instant::now() + 2 * began.elapsed() > deadline {
            break;
        }
    }
    Ok(best)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::assignment::crossing::dual_bound::lower_bound;
    use crate::solver::assignment::flow::{NetworkFlow, cost_levels};
    use crate::solver::assignment::tests::random_cases::RandomCase;

    #[test]
    fn the_bound_and_the_result_enclose_the_optimum_and_mostly_meet_it() {
        let (mut tried, mut met) = (0, 0);
        for seed in 0..400 {
            let case = RandomCase::new(seed, 24, 12, true);
            let Some(optimum) = case.optimum().and_then(|optimum| optimum.totals.first().copied()) else {
                continue;
            };
            let network = Network::new(&case.model, &case.restrictions, None);
            let levels = cost_levels::of_model(&case.model, &network);
            let Some(mut method) = GradientMethod::new(&network, &levels[0]) else { continue };
            (0..1500).for_each(|_| method.step(0.0));

            let control = Control::default();
            let program = CrossingProgram::new(&network, &NetworkFlow::unbalanced(&network).unwrap());
            let multipliers = method.multipliers(&method.prices(), &levels[0]);
            let bound = lower_bound(&program, &levels[0], &multipliers);
            let guide = method.rounded_loads().iter().map(|&load| load.into()).collect();
            let values =
                improve_division(&network, &program, &levels, &guide, Instant::now(), &control).unwrap();
            let total = values.map(|values| program.total_cost(&levels[0], &values));
            assert!(bound <= optimum && total.is_none_or(|total| total >= optimum), "seed {seed}");
            tried += 1;
            met += usize::from(total == Some(bound));
        }
        assert!(tried > 20 && 2 * met > tried, "{met} of {tried}");
    }
}
