//! Checks a plan against every hard rule, with no code from the search.

use super::ContradictionKind::{ApartInOneGroup, TwoGroups, UnevenSizes};
use super::{Contradiction, Plan, Problem};

pub fn check(problem: &Problem, plan: &Plan) -> Result<(), Contradiction> {
    if !has_shape(problem, plan) {
        return Err(Contradiction::new(UnevenSizes, Vec::new(), None));
    }
    for (round, group_of) in plan.iter().enumerate() {
        let group = |student: u32| group_of[student as usize];
        for (student, fixed) in (0..).zip(&problem.fixed[round]) {
            if fixed.is_some_and(|fixed| fixed != group(student)) {
                return Err(Contradiction::new(TwoGroups, vec![student], *fixed));
            }
        }
        let picks = problem.picks.iter().copied().filter(|_| round == 0);
        let neighbours = problem.together.iter().flat_map(|list| list.windows(2).map(|two| (two[0], two[1])));
        if let Some((a, b)) = picks.chain(neighbours).find(|&(a, b)| group(a) != group(b)) {
            return Err(Contradiction::new(TwoGroups, vec![a, b], None));
        }
        for list in problem.apart.iter().chain([&problem.leaders]) {
            let mut seats: Vec<_> = list.iter().map(|&student| (group(student), student)).collect();
            seats.sort_unstable();
            seats.dedup();
            if let Some(two) = seats.windows(2).find(|two| two[0].0 == two[1].0) {
                return Err(Contradiction::new(ApartInOneGroup, vec![two[0].1, two[1].1], Some(two[0].0)));
            }
        }
        let mut sizes = vec![0; problem.groups];
        for &group in group_of {
            sizes[group as usize] += 1;
        }
        let allowed = problem.students / problem.groups..=problem.students.div_ceil(problem.groups);
        if let Some((uneven, _)) = (0..).zip(sizes).find(|(_, size)| !allowed.contains(size)) {
            let members = (0..problem.students as u32).filter(|&student| group(student) == uneven);
            return Err(Contradiction::new(UnevenSizes, members.collect(), Some(uneven)));
        }
    }
    Ok(())
}

pub(super) fn has_shape(problem: &Problem, plan: &Plan) -> bool {
    let fits = |round: &Vec<u32>| {
        round.len() == problem.students && round.iter().all(|&group| (group as usize) < problem.groups)
    };
    plan.len() == problem.rounds && plan.iter().all(fits)
}
