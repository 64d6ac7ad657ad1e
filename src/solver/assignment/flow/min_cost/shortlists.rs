//! Solving on a few options of each student, where they have very many.
//!
//! An optimum uses one option for each student. So the flow is balanced on *shortlists* of the options that
//! are best at the present potentials. If nobody then has a better option off their shortlist, the potentials
//! prove the flow optimal among all. Otherwise the shortlists grow.

use super::primal_dual::balance_unscaled;
use super::problem::{FlowFailure, FreeStudentIndex, MinCostProblem, OptionArc, Potentials};
use crate::base::control::Control;
use crate::base::index::{IndexVec, TypedIndex};
use crate::base::lists::Lists;
use crate::base::lottery;

const SHORTLIST: usize = 20;
/// With fewer options for each student than this on average, shortlists save nothing.
pub const MANY_OPTIONS: usize = 5 * SHORTLIST;
/// After this many times that the shortlists grew, all options are taken.
const MOST_GROWTHS: usize = 12;

pub fn has_many_options(problem: &MinCostProblem) -> bool {
    problem.options.items().len() > MANY_OPTIONS * problem.options.len()
}

/// Whether the potentials must prove the flow optimal, or only be a good start for a finer pass.
#[derive(Clone, Copy, PartialEq)]
pub enum Precision {
    /// Costs are rounded down to multiples of `step`.
    Rough {
        step: i64,
    },
    Exact,
}

impl Precision {
    fn rounded(self, cost: i64) -> i64 {
        match self {
            Self::Rough { step } => cost - cost.rem_euclid(step),
            Self::Exact => cost,
        }
    }
}

/// As `balance_unscaled`. With `is_first`, the potentials say nothing yet.
pub fn balance_on_shortlists(
    problem: &mut MinCostProblem,
    potentials: &mut Potentials,
    precision: Precision,
    is_first: bool,
    control: &Control,
) -> Result<(), FlowFailure> {
    let all = std::mem::take(&mut problem.options);
    let mut shortlists =
        Shortlists { all: &all, precision, chosen: vec![Vec::new(); all.len()].into(), keys: Vec::new() };
    let outcome = shortlists.balance(problem, potentials, is_first, control);
    problem.options = all;
    outcome
}

struct Shortlists<'a> {
    all: &'a Lists<OptionArc, FreeStudentIndex>,
    precision: Precision,
    /// Positions among each student's options, ascending.
    chosen: IndexVec<FreeStudentIndex, Vec<u32>>,
    /// Working space for choosing the best options.
    keys: Vec<(i64, u32)>,
}

impl Shortlists<'_> {
    fn balance(
        &mut self,
        problem: &mut MinCostProblem,
        potentials: &mut Potentials,
        is_first: bool,
        control: &Control,
    ) -> Result<(), FlowFailure> {
        for student in FreeStudentIndex::range(self.all.len()) {
            self.start(student, problem.taken[student], potentials, is_first);
        }
        for _ in 0..MOST_GROWTHS {
            self.install(problem, potentials);
            match balance_unscaled(problem, potentials, control) {
                Err(FlowFailure::Infeasible) => break,
                outcome => outcome?,
            }
            if self.precision != Precision::Exact || !self.grow(problem, potentials) {
                return Ok(());
            }
        }
        self.chosen = self.all.iter().map(|options| (0..options.len() as u32).collect()).collect();
        self.install(problem, potentials);
        balance_unscaled(problem, potentials, control)
    }

    /// The option that is taken and the last, which is usually to stay unmatched, keep a flow possible. Without
    /// potentials everyone's best options may be the same few, so some others are drawn.
    fn start(
        &mut self,
        student: FreeStudentIndex,
        taken: OptionArc,
        potentials: &Potentials,
        is_first: bool,
    ) {
        let options = &self.all[student];
        let chosen = &mut self.chosen[student];
        chosen.extend(
            options.iter().position(|option| option.arc == taken.arc).map(|position| position as u32),
        );
        chosen.push(options.len() as u32 - 1);
        if is_first {
            let drawn = (0..SHORTLIST).map(|draw| lottery::mix((student.get() * SHORTLIST + draw) as u64));
            chosen.extend(drawn.map(|number| (number % options.len() as u64) as u32));
        }
        self.add_best(student, potentials, i64::MAX);
    }

    /// Adds the best options of those who would now rather have another. Returns whether there are any.
    fn grow(&mut self, problem: &MinCostProblem, potentials: &Potentials) -> bool {
        let mut has_grown = false;
        for (student, taken) in problem.taken.iter_enumerated() {
            has_grown |= self.add_best(student, potentials, taken.cost_with(potentials));
        }
        has_grown
    }

    /// Adds the best of the options that cost less than `limit`. Returns whether there are any.
    fn add_best(&mut self, student: FreeStudentIndex, potentials: &Potentials, mut limit: i64) -> bool {
        // Each student starts at another option, so that tied ones are spread over all.
        let options = &self.all[student];
        let first = (lottery::mix(student.get() as u64) % options.len() as u64) as usize;
        self.keys.clear();
        let (before, from_first) = options.split_at(first);
        for (first_turn, part) in [(0, from_first), (from_first.len(), before)] {
            for (turn, option) in (first_turn as u32..).zip(part) {
                let cost = option.cost_with(potentials);
                if cost < limit {
                    self.keys.push((cost, turn));
                    if self.keys.len() == 3 * SHORTLIST {
                        limit = self.keys.select_nth_unstable(SHORTLIST - 1).1.0;
                        self.keys.truncate(SHORTLIST);
                    }
                }
            }
        }
        if self.keys.len() > SHORTLIST {
            self.keys.select_nth_unstable(SHORTLIST);
            self.keys.truncate(SHORTLIST);
        }
        let chosen = &mut self.chosen[student];
        chosen.extend(self.keys.iter().map(|&(_, turn)| (first as u32 + turn) % options.len() as u32));
        chosen.sort_unstable();
        chosen.dedup();
        !self.keys.is_empty()
    }

    fn install(&self, problem: &mut MinCostProblem, potentials: &Potentials) {
        problem.options = Lists::with_capacity(self.all.len(), self.chosen.iter().map(Vec::len).sum());
        for (options, chosen) in self.all.iter().zip(&self.chosen) {
            let own = chosen.iter().map(|&position| options[position.get()]);
            problem
                .options
                .push(own.map(|option| OptionArc { cost: self.precision.rounded(option.cost), ..option }));
        }
        problem.fit_students_to(potentials);
    }
}
