//! All that the search needs to know about a problem, worked out once.

use super::apart::ApartLists;
use super::cost::CostScale;
use super::terms::CostTerms;
use super::units::RoundUnits;
use crate::base::index::TypedIndex;
use crate::solver::partition::problem::{
    Contradiction, GroupSizes, MemberIndex, PartitionProblem, PerRound, RoundIndex,
};

/// Students who must stay together in one round, and who are not fixed to a group.
#[derive(Clone, Copy)]
pub struct MovableUnit {
    pub round: RoundIndex,
    /// The unit's lowest student, who stands for it.
    pub head: MemberIndex,
}

pub struct PartitionModel<'a> {
    pub problem: &'a PartitionProblem,
    pub students: usize,
    pub groups: usize,
    pub rounds: usize,
    pub sizes: GroupSizes<'a>,
    pub units: PerRound<RoundUnits>,
    /// The movable units of all rounds.
    pub movable: Vec<MovableUnit>,
    pub apart: ApartLists,
    pub scale: CostScale,
    pub terms: CostTerms,
    /// The *effort* of one step: about how many nanoseconds pricing a swap takes. Budgets are divided by
    /// it, so that a search takes about as long whatever the rules and the group size, without reading
    /// a clock.
    pub step_effort: u64,
}

impl<'a> PartitionModel<'a> {
    /// Fails if the hard rules contradict each other in a way that needs no search.
    pub fn new(problem: &'a PartitionProblem) -> Result<Self, Contradiction> {
        let apart = ApartLists::new(problem);
        let mut units = PerRound::new();
        let mut movable = Vec::new();
        for round in RoundIndex::range(problem.rounds) {
            let of_round = RoundUnits::new(problem, round, &apart)?;
            movable.extend(of_round.movable.iter().map(|&head| MovableUnit { round, head }));
            units.push(of_round);
        }

        let scale = CostScale::new(problem);
        let mut model = Self {
            problem,
            students: problem.students,
            groups: problem.groups,
            rounds: problem.rounds,
            sizes: problem.sizes(),
            units,
            movable,
            apart,
            scale,
            terms: CostTerms::new(problem, scale),
            step_effort: 0,
        };
        model.step_effort = model.estimate_step_effort() as u64;
        Ok(model)
    }

    pub fn students_of(&self, unit: MovableUnit) -> &[MemberIndex] {
        self.units[unit.round].unit(unit.head)
    }

    fn estimate_step_effort(&self) -> usize {
        let largest = self.sizes.largest;
        let apart_effort = self.apart.total_length().min(self.students) * largest * 4 / self.students;
        let single_swap = 25 + self.terms.swap_effort(self.problem) + apart_effort;

        // A swap of larger units is priced by making it and taking it back.
        let others_in_units: usize = self.movable.iter().map(|&unit| self.students_of(unit).len() - 1).sum();
        single_swap + (16 * single_swap + 8 * largest) * others_in_units / self.movable.len().max(1)
    }
}
