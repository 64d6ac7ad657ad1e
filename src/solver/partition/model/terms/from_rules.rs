//! Turns each kind of rule into terms of the cost.

use super::all::CostTerms;
use super::count::CountTerm;
use super::mean::MeanTerm;
use super::repeat::RepeatTerm;
use super::value::ValueTerm;
use super::whole_group::{GroupMeasure, Shares, WholeGroupTerm};
use crate::solver::partition::model::cost::{CostScale, PlanCost};
use crate::solver::partition::problem::{
    PartitionProblem, PerMember, RuleData, count_holders, standard_scores,
};

impl CostTerms {
    pub fn new(problem: &PartitionProblem, scale: CostScale) -> Self {
        let mut terms = Self { finest: PlanCost::MAX, ..Self::default() };
        for rule in problem.rules.iter().filter(|rule| rule.weight > 0.0) {
            terms.add_rule(problem, &rule.kind, scale.cost_of(rule.weight));
        }

        let mut repeat_weight = 0;
        let can_repeat = problem.rounds > 1 || !problem.met.is_empty();
        if problem.repeat_weight > 0.0 && can_repeat {
            repeat_weight = scale.cost_of(problem.repeat_weight);
            terms.note_change(repeat_weight);
        }
        terms.repeats = RepeatTerm::new(problem, repeat_weight);

        // Without any term, both are 0.
        terms.finest = terms.finest.min(terms.coarsest);
        terms
    }

    fn add_rule(&mut self, problem: &PartitionProblem, rule: &RuleData, weight: PlanCost) {
        match rule {
            RuleData::Mix(values) => self.add_mix(values, weight),
            RuleData::Cluster(values) => self.add_cluster(problem, values, weight),
            RuleData::Spread { has, tolerance } => self.add_spread(problem, has, *tolerance, weight),
            RuleData::Cover(has) => self.add_unwanted_count(problem, has, 0, weight),
            RuleData::NotAlone(has) => self.add_unwanted_count(problem, has, 1, weight),
            RuleData::Balance(numbers) => self.add_balance(problem, numbers, weight),
            RuleData::Count { has, min, max } => self.add_count(problem, has, *min, *max, weight),
            RuleData::Similar(numbers) => self.add_similar(problem, numbers, weight),
            RuleData::NoneAlone(values) => self.add_measure(GroupMeasure::Alone(values.clone()), weight),
            RuleData::Share(values) => {
                self.add_measure(
                    GroupMeasure::OffShare(Shares::new(values, problem.sizes().largest)),
                    weight,
                );
            }
            RuleData::With(wishes) => self.add_measure(GroupMeasure::UnmetWishes(wishes.clone()), weight),
            RuleData::Avoid(named) => self.add_measure(GroupMeasure::Avoided(named.clone()), weight),
            RuleData::Overlap { free, at_least } => {
                self.add_measure(
                    GroupMeasure::MissingSlots { free: free.clone(), at_least: *at_least },
                    weight,
                );
            }
        }
    }

    fn add_measure(&mut self, measure: GroupMeasure, weight: PlanCost) {
        self.whole_groups.push(WholeGroupTerm { weight, measure });
        self.note_change(weight);
    }

    fn add_count(
        &mut self,
        problem: &PartitionProblem,
        has: &PerMember<bool>,
        min: usize,
        max: usize,
        weight: PlanCost,
    ) {
        let cost =
            |count: usize| weight * (min.saturating_sub(count) + count.saturating_sub(max)) as PlanCost;
        self.counts.push(CountTerm::new(problem, has.clone(), cost));
        self.note_change(weight);
    }

    fn add_similar(
        &mut self,
        problem: &PartitionProblem,
        numbers: &PerMember<Option<f64>>,
        weight: PlanCost,
    ) {
        let scores = self.weighted_scores(problem, numbers, weight);
        self.add_measure(GroupMeasure::Range(scores), weight);
        // Neighbours in the sorted numbers are about this far apart.
        self.note_change(weight / problem.students as PlanCost);
    }

    fn weighted_scores(
        &mut self,
        problem: &PartitionProblem,
        numbers: &PerMember<Option<f64>>,
        weight: PlanCost,
    ) -> PerMember<Option<PlanCost>> {
        // Each group's scores and mean are rounded, and the standard scores are floating-point numbers.
        self.rounding += 2 * (problem.groups * problem.rounds) as PlanCost + (weight >> 36);
        let weighted = |score: f64| (score * weight as f64).round() as PlanCost;
        standard_scores(numbers).iter().map(|score| score.map(weighted)).collect()
    }

    fn add_mix(&mut self, values: &PerMember<Option<u32>>, weight: PlanCost) {
        self.values.push(ValueTerm::mix(values, weight));
        self.note_change(weight);
    }

    /// Every different value in a group is charged, and a second term gives the first one back.
    fn add_cluster(&mut self, problem: &PartitionProblem, values: &PerMember<Option<u32>>, weight: PlanCost) {
        self.values.push(ValueTerm::cluster(values, weight));
        let has_value = values.iter().map(Option::is_some).collect();
        let refund = CountTerm::new(problem, has_value, |count| if count > 0 { -weight } else { 0 });
        self.counts.push(CountTerm { is_refund: true, ..refund });
        self.note_change(weight);
    }

    fn add_spread(
        &mut self,
        problem: &PartitionProblem,
        has: &PerMember<bool>,
        tolerance: f64,
        weight: PlanCost,
    ) {
        let all_holders = count_holders(has);
        let groups = problem.groups;
        self.counts.push(CountTerm::new(problem, has.clone(), |count| {
            // The distance from the average is multiplied by the number of groups, to keep it whole.
            let scaled_distance = (count * groups).abs_diff(all_holders);
            if scaled_distance as f64 / groups as f64 > tolerance {
                (i128::from(weight) * scaled_distance as i128 / groups as i128) as PlanCost
            } else {
                0
            }
        }));
        self.note_change(weight);
    }

    /// Charges each group that has exactly `unwanted` holders.
    fn add_unwanted_count(
        &mut self,
        problem: &PartitionProblem,
        has: &PerMember<bool>,
        unwanted: usize,
        weight: PlanCost,
    ) {
        let cost = |count| if count == unwanted { weight } else { 0 };
        self.counts.push(CountTerm::new(problem, has.clone(), cost));
        self.note_change(weight);
    }

    fn add_balance(
        &mut self,
        problem: &PartitionProblem,
        numbers: &PerMember<Option<f64>>,
        weight: PlanCost,
    ) {
        let score_of = self.weighted_scores(problem, numbers, weight);
        self.means.push(MeanTerm { score_of });

        // One student shifts a mean by about this much, but means can be tuned ever more finely.
        let typical_change = weight / problem.sizes().largest as PlanCost;
        self.note_change(typical_change);
        self.note_change(typical_change / 200);
    }

    /// Notes a size of change in cost that matters to some rule.
    fn note_change(&mut self, change: PlanCost) {
        self.finest = self.finest.min(change);
        self.coarsest = self.coarsest.max(change);
    }
}
