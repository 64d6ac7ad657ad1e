//! Builds the program: the hard rules, and each form of term in the cost as variables and rows.

use std::collections::BTreeMap;

use microlp::ComparisonOp::{Eq, Le};
use microlp::Variable;

use super::program::{IntegerProgram, LinearSum, sum_of};
use crate::base::index::TypedIndex;
use crate::solver::partition::model::{CostTerms, MeanTerm, PartitionModel, PlanCost, ValueTerm};
use crate::solver::partition::problem::{GroupIndex, MemberIndex, MemberPair, RoundIndex};

/// About how many coefficients the model's program would have.
pub fn estimate_coefficients(model: &PartitionModel) -> usize {
    let CostTerms { counts, values, means, repeats, .. } = &model.terms;
    let pairs = if repeats.weight == 0 {
        0
    } else if model.rounds == 1 {
        model.problem.met.len()
    } else {
        model.students * model.students / 2
    };
    let per_student = 3 + counts.len() + 2 * values.len() + 2 * means.len();
    let per_group = model.students * per_student + 3 * pairs + model.apart.total_length();
    per_group.saturating_mul(model.groups * model.rounds)
}

pub fn build_program(model: &PartitionModel) -> IntegerProgram {
    let mut program = IntegerProgram::empty(model);
    for round in RoundIndex::range(model.rounds) {
        program.add_round(model, round);
        for group in GroupIndex::range(model.groups) {
            program.add_hard_rules(model, round, group);
            GroupRows { program: &mut program, model, round, group }.add_terms();
        }
    }
    if model.terms.repeats.weight > 0 {
        add_repeats(&mut program, model);
    }
    program
}

/// Adds the rows about one group of one round.
struct GroupRows<'a> {
    program: &'a mut IntegerProgram,
    model: &'a PartitionModel<'a>,
    round: RoundIndex,
    group: GroupIndex,
}

impl GroupRows<'_> {
    fn add_terms(&mut self) {
        let CostTerms { counts, values, means, .. } = &self.model.terms;
        for term in counts {
            let holders = self.sum_over_members(|student| term.has[student].then_some(1.0));
            self.choose_count(holders, &term.cost_by_count);
        }
        for term in values {
            self.add_value_term(term);
        }
        for term in means {
            self.add_mean_term(term);
        }
    }

    fn sum_over_members(&self, number: impl Fn(MemberIndex) -> Option<f64>) -> LinearSum {
        self.program.sum_over_members(self.round, self.group, number)
    }

    /// Adds a binary for each number that `count` can be, with its cost. Only that of the true number is 1.
    fn choose_count(&mut self, mut count: LinearSum, costs: &[PlanCost]) -> Vec<Variable> {
        let is_count: Vec<_> = costs.iter().map(|&cost| self.program.add_binary(cost as f64)).collect();
        self.program.require(sum_of(is_count.iter().copied()), Eq, 1.0);
        for (number, &variable) in is_count.iter().enumerate() {
            count.push((variable, -(number as f64)));
        }
        self.program.require(count, Eq, 0.0);
        is_count
    }

    fn add_value_term(&mut self, term: &ValueTerm) {
        let mut by_value = BTreeMap::<_, LinearSum>::new();
        for student in MemberIndex::range(self.model.students) {
            let Some(value) = term.value(student) else { continue };
            let alike = by_value.entry(value).or_default();
            if let Some(is_here) = self.program.is_in(self.round, student, self.group) {
                alike.push((is_here, 1.0));
            }
        }

        for mut alike in by_value.into_values() {
            if term.is_cluster {
                let is_present = self.program.add_amount(term.weight as f64);
                for student in alike {
                    self.program.require(vec![student, (is_present, -1.0)], Le, 0.0);
                }
            } else if alike.len() > 1 {
                let beyond_first = self.program.add_amount(term.weight as f64);
                alike.push((beyond_first, -1.0));
                self.program.require(alike, Le, 1.0);
            }
        }
    }

    /// The sum of scores is split over the possible numbers of members, and only the true number may
    /// carry any of it. Each part costs its size over its number.
    fn add_mean_term(&mut self, term: &MeanTerm) {
        let with_score = self.sum_over_members(|student| term.score_of[student].and(Some(1.0)));
        let is_count = self.choose_count(with_score, &vec![0; self.model.sizes.largest + 1]);

        let largest_score =
            term.score_of.iter().flatten().map(|score| score.abs()).fold(1, PlanCost::max) as f64;
        let mut scores = self.sum_over_members(|student| {
            let scaled = term.score_of[student]? as f64 / largest_score;
            (scaled.abs() > 1e-9).then_some(scaled)
        });
        for (count, is_this_count) in is_count.into_iter().enumerate().skip(1) {
            let count = count as f64;
            let above = self.program.add_amount(largest_score / count);
            let below = self.program.add_amount(largest_score / count);
            self.program.require(vec![(above, 1.0), (below, 1.0), (is_this_count, -count)], Le, 0.0);
            scores.extend([(above, -1.0), (below, 1.0)]);
        }
        self.program.require(scores, Eq, 0.0);
    }
}

fn add_repeats(program: &mut IntegerProgram, model: &PartitionModel) {
    // In a single round, only the pairs of the history can repeat.
    if model.rounds == 1 {
        for meetings in model.problem.met.chunk_by(|a, b| a == b) {
            add_pair(program, model, meetings[0]);
        }
        return;
    }
    for b in MemberIndex::range(model.students) {
        for a in MemberIndex::range(b.get()) {
            add_pair(program, model, (a, b));
        }
    }
}

/// Every round that a pair shares costs, except the first one of a pair that is not in the history.
/// If repeats rise, each round costs once more than the one before.
fn add_pair(program: &mut IntegerProgram, model: &PartitionModel, (a, b): MemberPair) {
    let repeats = &model.terms.repeats;
    let times_met = repeats.history[a].iter().filter(|&&met| met == b).count();
    let mut meetings = LinearSum::new();
    for round in RoundIndex::range(model.rounds) {
        let meeting = program.add_amount(repeats.weight as f64 * times_met as f64);
        for group in GroupIndex::range(model.groups) {
            if let Some(a_is_in) = program.is_in(round, a, group)
                && let Some(b_is_in) = program.is_in(round, b, group)
            {
                program.require(vec![(a_is_in, 1.0), (b_is_in, 1.0), (meeting, -1.0)], Le, 1.0);
            }
        }
        meetings.push((meeting, 1.0));
    }
    let steps = if model.problem.repeats_rise { model.rounds - 1 } else { usize::from(times_met == 0) };
    for free_meetings in 1..=steps {
        let mut within_limit = meetings.clone();
        within_limit.push((program.add_amount(repeats.weight as f64), -1.0));
        program.require(within_limit, Le, free_meetings as f64);
    }
}
