//! The kinds of rule, each with what it needs to know about the students.

use super::index::PerMember;

/// What should hold. A breach adds its amount times the weight to the penalty.
#[derive(Clone, Debug, PartialEq)]
pub struct Rule {
    pub weight: f64,
    pub kind: RuleData,
}

/// A kind of rule with its data. Each variant says what the amount is in one group.
///
/// Values are numbered from 0, and `None` is a blank cell. A *holder* is a student marked `true`.
#[derive(Clone, Debug, PartialEq)]
pub enum RuleData {
    /// For each value, the members who have it, less one.
    Mix(PerMember<Option<u32>>),
    /// The different values, less one.
    Cluster(PerMember<Option<u32>>),
    /// How far the number of holders is from the average of all groups, if by more than the tolerance.
    Spread { has: PerMember<bool>, tolerance: f64 },
    /// One if there is no holder.
    Cover(PerMember<bool>),
    /// One if there is exactly one holder.
    NotAlone(PerMember<bool>),
    /// How far the group's mean is from the mean of all students, in standard deviations.
    Balance(PerMember<Option<f64>>),
}

pub fn count_holders(has: &PerMember<bool>) -> usize {
    has.iter().filter(|&&has| has).count()
}

/// Each number's distance from the mean, in population standard deviations; 0 if all are alike.
/// A number that is not finite counts as blank.
pub fn standard_scores(numbers: &PerMember<Option<f64>>) -> PerMember<Option<f64>> {
    let mut scores: PerMember<_> =
        numbers.iter().map(|cell| cell.filter(|number| number.is_finite())).collect();
    let low = scores.iter().flatten().copied().fold(f64::MAX, f64::min);
    let high = scores.iter().flatten().copied().fold(f64::MIN, f64::max);
    let half_range = high / 2.0 - low / 2.0;
    if half_range <= 0.0 {
        return scores.iter().map(|score| score.and(Some(0.0))).collect();
    }

    // The numbers are mapped to 0..=1 first, so that their squares neither overflow nor vanish.
    for score in scores.iter_mut().flatten() {
        *score = (*score / 2.0 - low / 2.0) / half_range;
    }

    let count = scores.iter().flatten().count() as f64;
    let mean = scores.iter().flatten().sum::<f64>() / count;
    let variance = scores.iter().flatten().map(|score| (score - mean) * (score - mean)).sum::<f64>() / count;
    for score in scores.iter_mut().flatten() {
        *score = (*score - mean) / variance.sqrt();
    }
    scores
}
