//! Moore's construction: 3q + 1 students in groups of four meet exactly once in q rounds, if q is a prime
//! power that leaves 1 when divided by 4.
//!
//! The students are three copies of the field of order q, and one more. With i² = −1, the base round has
//! that one with the three zeros, and ±x of each copy with ±ix of the next. Adding each element of the field
//! gives the other rounds.

use super::shifts::develop;
use crate::solver::partition::search::start::FiniteRing;

/// The students of each group in each round. `None` if the construction does not apply.
pub fn rounds_of_fours(students: usize, groups: usize) -> Option<Vec<Vec<Vec<usize>>>> {
    let order = students / 3;
    if students != 4 * groups || students != 3 * order + 1 || order < 5 {
        return None;
    }
    let field = FiniteRing::new(order);
    let is_prime = (2..order).all(|factor| !order.is_multiple_of(factor));
    if !is_prime && !field.is_extension_field() {
        return None;
    }
    let root = (0..order).find(|&x| field.add(field.multiply(x, x), 1) == 0)?;

    let mut is_used = vec![false; order];
    let mut base_round = vec![vec![0, order, 2 * order, 3 * order]];
    for x in 1..order {
        if is_used[x] {
            continue;
        }
        // These are x, ix, −x and −ix.
        let turns: Vec<usize> =
            std::iter::successors(Some(x), |&y| Some(field.multiply(y, root))).take(4).collect();
        for &y in &turns {
            is_used[y] = true;
        }
        for copy in 0..3 {
            base_round
                .push(turns.iter().enumerate().map(|(turn, y)| (copy + turn % 2) % 3 * order + y).collect());
        }
    }

    let shifted = |student: usize, shift: usize| match student / order {
        3 => student,
        copy => copy * order + field.add(student % order, shift),
    };
    Some(develop(&base_round, order, shifted).collect())
}
