//! The kinds of rule, each with what it needs to know about the students.

use super::index::{MemberIndex, PerMember};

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
    /// The values that exactly one member has.
    NoneAlone(PerMember<Option<u32>>),
    /// For each value, how far its number is outside the two whole numbers around the group's size times
    /// the value's share of all students.
    Share(PerMember<Option<u32>>),
    /// How far the number of holders is outside these limits.
    Count { has: PerMember<bool>, min: usize, max: usize },
    /// The largest number less the smallest, in standard deviations.
    Similar(PerMember<Option<f64>>),
    /// The members whose wish is not met.
    With(PerMember<PartnerWish>),
    /// For each member, those on their list who are here too. A list is ascending.
    Avoid(PerMember<Vec<MemberIndex>>),
    /// How many the slots in which every member is free fall short of `at_least`.
    Overlap { free: PerMember<TimeSlots>, at_least: usize },
}

/// With whom a student wants to be.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct PartnerWish {
    /// Ascending.
    pub named: Vec<MemberIndex>,
    /// The wish is met with this many of them. It may be more than are named, if the others are in
    /// another section.
    pub needed: usize,
}

/// A set of time slots, with a bit for each. All the sets of one rule are equally long.
pub type TimeSlots = Vec<u64>;

impl RuleData {
    /// Whether the integer program can express this kind.
    pub fn fits_integer_program(&self) -> bool {
        matches!(
            self,
            Self::Mix(_)
                | Self::Cluster(_)
                | Self::Spread { .. }
                | Self::Cover(_)
                | Self::NotAlone(_)
                | Self::Balance(_)
                | Self::Count { .. }
        )
    }

    /// No plan's amount is more than this times the number of students.
    pub fn most_per_student(&self) -> usize {
        let most = match self {
            Self::Count { min, .. } => min + 1,
            Self::Avoid(named) => named.iter().map(Vec::len).max().unwrap_or(0),
            Self::Overlap { at_least, .. } => *at_least,
            _ => 0,
        };
        most.max(2)
    }
}

/// How many students have each value, by the value's number.
pub fn count_values(values: &PerMember<Option<u32>>) -> Vec<usize> {
    let mut counts = vec![0; values.iter().flatten().max().map_or(0, |&last| last as usize + 1)];
    for &value in values.iter().flatten() {
        counts[value as usize] += 1;
    }
    counts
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
