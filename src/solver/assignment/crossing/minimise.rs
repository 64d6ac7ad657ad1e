//! Minimises all cost levels under crossing quotas, in stages.
//!
//! 1. The flow is solved without the crossing quotas. Its potentials are nearly the right multipliers.
//! 2. The simplex method mends the broken quotas. Its optimum may hold fractions of students, but
//!    seldom does.
//! 3. Cuts remove those. A whole optimum is proven on every level at once.
//! 4. Failing that, rounding gives a good result, or dividing each quota among its pieces a valid
//!    one. Branch and bound then searches what the reduced costs leave open, until the time is up.
//!
//! Where nearly every quota binds, the inverse of the simplex method grows dense, and it gives up in stage 2. So
//! unless it ends at once, the gradient method runs beside it, and then gives a result near a proven bound.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::approximate::{find_prices_and_shares, improve_division};
use super::branch_and_bound::BranchAndBound;
use super::cuts::{cut_until_whole, round_down};
use super::divided_quotas::flow_within_divided_quotas;
use super::dual_bound::lower_bound;
use super::gradient::{GradientMethod, Prices};
use super::program::{CrossingProgram, EquationIndex, VariableIndex, VariableValues, taken_arcs};
use super::relaxation::Relaxation;
use super::simplex::{DualSimplex, Multipliers, Ratio, SimplexFailure};
use crate::base::threads::side_by_side;
use crate::solver::assignment::flow::{ArcCosts, Network, NetworkFlow, Potentials, ROOT};
use crate::solver::assignment::problem::{AssignmentBudget, AssignmentFailure, TakenOptions, UNMATCHED};

// Each stage leaves time for those after it. These say by which tenth of the time limit it must end.
const SIMPLEX_TENTHS: u32 = 7;
const ROUNDING_TENTHS: u32 = 8;
const SHARES_TENTHS: u32 = 7;
const DIVISION_TENTHS: u32 = 9;
/// A smaller program is left to branch and bound, which can prove it.
const FEWEST_ARCS_FOR_GRADIENT: usize = 10_000;
/// The simplex method has this long to itself.
const HEAD_START: Duration = Duration::from_millis(150);

/// The best result that was found under crossing quotas.
pub struct CrossingSolution {
    pub taken: TakenOptions,
    /// A lower bound for each cost level, up to the first that is not proven.
    pub bounds: Vec<i128>,
    /// Whether every required level is proven.
    pub is_proven: bool,
    pub relaxation: Relaxation,
}

/// The levels after the first `required_count` are minimised only if that takes no branching.
pub fn minimise_crossing(
    network: &Network,
    levels: &[ArcCosts],
    required_count: usize,
    budget: &AssignmentBudget,
) -> Result<CrossingSolution, AssignmentFailure> {
    let stages = CrossingStages { network, levels, required_count, budget, started: Instant::now() };
    let (program, mut simplex) = stages.start_from_flow()?;

    budget.control.step("mending crossing caps", 0, 0);
    let (optimised, gradient) = stages.optimise(&mut simplex);
    let relaxation = Relaxation::new(program, simplex.multipliers.clone());

    let cut_deadline = stages.cut_deadline();
    let solution = match optimised.and_then(|()| cut_until_whole(&mut simplex, cut_deadline, &budget.control))
    {
        Ok(()) => {
            let values = simplex.values();
            let bounds = levels.iter().map(|level| simplex.program.total_cost(level, &values)).collect();
            ProgramSolution { values, bounds, is_proven: true }
        }
        Err(SimplexFailure::Infeasible) => return Err(AssignmentFailure::INFEASIBLE),
        Err(SimplexFailure::GaveUp) => {
            match gradient.map(|gradient| stages.approximate(&simplex, gradient)).transpose()?.flatten() {
                Some(solution) => solution,
                None => stages.round_and_branch(&mut simplex)?,
            }
        }
    };

    let taken = taken_arcs(network, &solution.values).map(|arc| network.arcs[arc].option).collect();
    Ok(CrossingSolution { taken, bounds: solution.bounds, is_proven: solution.is_proven, relaxation })
}

/// As `CrossingSolution`, in the variables of the program.
struct ProgramSolution {
    values: VariableValues,
    bounds: Vec<i128>,
    is_proven: bool,
}

/// What all stages share.
struct CrossingStages<'a> {
    network: &'a Network,
    levels: &'a [ArcCosts<'a>],
    required_count: usize,
    budget: &'a AssignmentBudget,
    started: Instant,
}

impl<'a> CrossingStages<'a> {
    fn after_tenths(&self, tenths: u32) -> Instant {
        self.budget.after_tenths(self.started, tenths)
    }

    /// Cuts get two thirds of the time from now until rounding must end.
    fn cut_deadline(&self) -> Instant {
        let now = Instant::now();
        now + self.after_tenths(ROUNDING_TENTHS).saturating_duration_since(now) * 2 / 3
    }

    /// Solves the flow without the crossing quotas. Returns the program, and a simplex that starts there.
    fn start_from_flow(&self) -> Result<(CrossingProgram, DualSimplex<'a>), AssignmentFailure> {
        let mut flow = NetworkFlow::unbalanced(self.network)?;
        let program = CrossingProgram::new(self.network, &flow);
        if program.has_contradictory_bounds() {
            return Err(AssignmentFailure::INFEASIBLE);
        }

        let potentials = flow.minimise_levels(self.network, self.levels, &self.budget.control)?;
        let mut multipliers = Vec::new();
        for (level, potentials) in self.levels.iter().zip(&potentials) {
            let mut of_level = self.multipliers_of_nodes(&flow, level, potentials);
            of_level.resize(program.rows.len(), Ratio::ZERO);
            multipliers.push(of_level);
        }
        let simplex = DualSimplex::new(program.clone(), self.levels, multipliers, program.values_of(&flow));
        Ok((program, simplex))
    }

    /// A shared node gets its potential above the root's. A student gets the multiplier that leaves the
    /// arc that they take without a reduced cost.
    fn multipliers_of_nodes(
        &self,
        flow: &NetworkFlow,
        level: &ArcCosts,
        potentials: &Potentials,
    ) -> Multipliers {
        let mut multipliers: Multipliers =
            potentials.iter().map(|potential| Ratio::from(potential - potentials[ROOT])).collect();
        for arc in flow.taken_arcs(self.network) {
            let entered = EquationIndex::of_node(self.network.arcs[arc].to);
            multipliers.push(multipliers[entered] + Ratio::from(level(arc)));
        }
        multipliers
    }

    /// Runs the simplex method. If that gives up, it also returns how far the gradient method has come.
    fn optimise(
        &self,
        simplex: &mut DualSimplex,
    ) -> (Result<(), SimplexFailure>, Option<(GradientMethod<'a>, Prices)>) {
        let (control, deadline) = (&self.budget.control, self.after_tenths(SIMPLEX_TENTHS));
        let at_first = simplex.optimise(deadline.min(Instant::now() + HEAD_START), control);
        let is_open = at_first == Err(SimplexFailure::GaveUp) && !control.is_cancelled();
        let is_large = self.network.arcs.len() >= FEWEST_ARCS_FOR_GRADIENT;
        let Some(mut method) =
            (is_open && is_large).then(|| GradientMethod::new(self.network, &self.levels[0])).flatten()
        else {
            return (if is_open { simplex.optimise(deadline, control) } else { at_first }, None);
        };

        let shares_deadline = self.after_tenths(SHARES_TENTHS);
        let is_stopped = AtomicBool::new(false);
        let find_prices = || find_prices_and_shares(&mut method, shares_deadline, &is_stopped, control);
        let (prices, optimised) = side_by_side(find_prices, || {
            let optimised = simplex.optimise(deadline, control);
            is_stopped.store(optimised != Err(SimplexFailure::GaveUp), Ordering::Relaxed);
            optimised
        });
        (optimised, (optimised == Err(SimplexFailure::GaveUp)).then_some((method, prices)))
    }

    /// `None` if no valid result is near the shares, as can happen with minimums.
    fn approximate(
        &self,
        simplex: &DualSimplex,
        (method, prices): (GradientMethod, Prices),
    ) -> Result<Option<ProgramSolution>, AssignmentFailure> {
        let (control, level, program) = (&self.budget.control, &self.levels[0], &simplex.program);
        if control.is_cancelled() {
            return Err(AssignmentFailure::Cancelled);
        }
        control.step("improving the result", 0, 0);
        let bound = lower_bound(program, level, &method.multipliers(&prices, level)).max(lower_bound(
            program,
            level,
            &simplex.multipliers[0],
        ));
        let guide = method.rounded_loads().iter().map(|&load| load.into()).collect();
        let levels = &self.levels[..self.required_count];
        let best = improve_division(
            self.network,
            program,
            levels,
            &guide,
            self.after_tenths(DIVISION_TENTHS),
            control,
        )?;
        let is_proven =
            |values: &VariableValues| levels.len() == 1 && program.total_cost(level, values) == bound;
        Ok(best.map(|values| ProgramSolution { is_proven: is_proven(&values), values, bounds: vec![bound] }))
    }

    /// The last stage, for when the simplex method or the cuts gave up.
    fn round_and_branch(&self, simplex: &mut DualSimplex) -> Result<ProgramSolution, AssignmentFailure> {
        // Rounding narrows the bounds in the simplex, so branching needs a copy from before.
        let program = simplex.program.clone();
        let multipliers = simplex.multipliers.clone();
        let first_result = self.any_valid_values(&program, simplex)?;

        let control = &self.budget.control;
        let mut search =
            BranchAndBound::new(program, first_result, self.budget.deadline(self.started), control);
        let mut bounds = Vec::new();
        for (level, multipliers) in self.levels[..self.required_count].iter().zip(&multipliers) {
            control.step("proving the optimum", bounds.len(), self.required_count);
            bounds.push(search.minimise(level, multipliers));
            if !search.is_proven || search.best.is_none() {
                break;
            }
        }

        if control.is_cancelled() {
            return Err(AssignmentFailure::Cancelled);
        }
        match search.best {
            Some(values) => Ok(ProgramSolution { values, bounds, is_proven: search.is_proven }),
            None if search.is_proven => Err(AssignmentFailure::INFEASIBLE),
            None => Err(AssignmentFailure::OutOfTime),
        }
    }

    /// Looks for a result of `program` near the present values of the simplex.
    fn any_valid_values(
        &self,
        program: &CrossingProgram,
        simplex: &mut DualSimplex,
    ) -> Result<Option<VariableValues>, AssignmentFailure> {
        let Self { network, budget, .. } = *self;
        let gives_a_place = |variable: VariableIndex| {
            let Some(arc) = program.arc_of(variable) else { return false };
            network.student_of(arc).is_some() && network.arcs[arc].option.slot != UNMATCHED
        };
        let rounding =
            round_down(simplex, gives_a_place, self.after_tenths(ROUNDING_TENTHS), &budget.control);
        let rounded = simplex.values();
        if rounding.is_ok() && program.allows(&rounded) {
            return Ok(Some(rounded));
        }

        let levels = &self.levels[..self.required_count];
        let flow = flow_within_divided_quotas(network, levels, &rounded, 0, &budget.control)?;
        Ok(flow.map(|flow| program.values_of(&flow)).filter(|values| program.allows(values)))
    }
}
