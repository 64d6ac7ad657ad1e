//! The size beyond which planning several rounds at once keeps neither to the time limit nor to memory.

use super::Problem;

/// Students times rounds.
const MAX_SEATS: usize = 5_000_000;
/// Pairs that share a group, over all rounds but the first. Each may be a repeat, to be priced and listed.
const MAX_PAIRS: usize = 5_000_000;

/// Fewer rounds always help, and one round of up to `MAX_SEATS` students is never too large.
pub fn too_large(problem: &Problem) -> bool {
    let Problem { students, groups, rounds, repeat_weight, .. } = *problem;
    let pairs = students.saturating_mul(students.div_ceil(groups).saturating_sub(1)) / 2;
    students.saturating_mul(rounds) > MAX_SEATS
        || repeat_weight > 0.0 && pairs.saturating_mul(rounds.saturating_sub(1)) > MAX_PAIRS
}
