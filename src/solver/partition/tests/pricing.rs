//! The prices of moves, and the conflicts that the recount lists.

use super::problems::*;
use crate::base::index::TypedIndex;
use crate::solver::partition::hand_moves::PricedHandMove;
use crate::solver::partition::model::{MovableUnit, PartitionModel, PlanState, PricedMove};
use crate::solver::partition::random::RandomStream;
use crate::solver::partition::search::number_as_model;
use crate::solver::partition::{
    GroupIndex, Improve, MemberIndex, PartitionProblem, Plan, RoundIndex, Rule, RuleData, RuleIndex, Start,
    check, conflicts, hand_moves, lower_bound, penalty,
};

fn price_random_move(state: &mut PlanState, random: &mut RandomStream) -> Option<PricedMove> {
    let model = state.model;
    let MovableUnit { round, head } = random.pick(&model.movable);
    match random.below(3) {
        0 => state.price_relocation(round, head, random.index(model.groups)),
        _ => state.price_swap(round, head, random.pick(&model.units[round].movable)),
    }
}

#[test]
fn deltas_equal_a_recount_for_every_kind_of_rule() {
    // The large shapes use lists where the small ones use tables.
    let shapes = [(14, 3, 1), (17, 5, 3), (90, 40, 1)].repeat(14).into_iter().chain([(1030, 200, 2); 2]);
    let mut applied = 0;
    for (seed, (students, groups, rounds)) in (0..).zip(shapes) {
        let mut random = RandomStream::new(seed, 0);
        let mut problem = random_problem(&mut random, students, groups, rounds);
        problem.rules = (0..KINDS_OF_RULE).map(|kind| random_rule(&mut random, students, kind)).collect();
        problem.leaders.truncate(3);
        problem.met.truncate(5000);

        let Ok(start) = solve_by(&problem, Start::Random, Improve::None) else { continue };
        let model = PartitionModel::new(&problem).unwrap();
        let mut state = PlanState::of_plan(&model, &number_as_model(&model, &start.plan));
        let mut before = start.penalty;
        for _ in 0..40 {
            let Some(priced) = price_random_move(&mut state, &mut random) else { continue };
            state.apply(&priced);
            let after = penalty(&problem, state.plan());
            assert_close(model.scale.penalty_of(priced.delta), after - before, seed);
            assert_eq!(check(&problem, state.plan()), Ok(()));
            before = after;
            applied += 1;
        }

        let listed = conflicts(&problem, state.plan()).iter().map(|conflict| conflict.penalty).sum();
        assert_close(listed, before, seed);
    }
    assert!(applied > 300);
}

#[test]
fn conflicts_say_what_the_fixed_members_force() {
    let mut problem = plain(6, 2, 1);
    problem.picks = vec![pick(0, 1)];
    problem.met = vec![pair(0, 1), pair(3, 4)];
    let values = [0, 0, 1, 2, 1, 1].map(Some).to_vec().into();
    problem.rules.push(Rule { weight: 450.0, kind: RuleData::Mix(values) });

    let found: Vec<_> = conflicts(&problem, &one_round(&[0, 0, 0, 1, 1, 1]))
        .into_iter()
        .map(|conflict| (conflict.rule, conflict.students, conflict.unavoidable))
        .collect();
    let mix = Some(RuleIndex::new(0));
    assert_eq!(
        found,
        [
            (mix, indices(&[0, 1]), true),
            (None, indices(&[0, 1]), true),
            (mix, indices(&[4, 5]), false),
            (None, indices(&[3, 4]), false)
        ]
    );
    assert_eq!(lower_bound(&problem), 1250.0);
}

/// A plan that keeps the hard rules if they can be kept, and otherwise one that has the right sizes.
fn some_even_plan(problem: &PartitionProblem) -> Plan {
    let only_sizes = PartitionProblem {
        listed_sizes: problem.listed_sizes.clone(),
        ..plain(problem.students, problem.groups, problem.rounds)
    };
    let solve = |problem| solve_by(problem, Start::Random, Improve::None);
    solve(problem).or_else(|_| solve(&only_sizes)).unwrap().plan
}

fn after_hand_move(plan: &Plan, round: RoundIndex, student: MemberIndex, hand_move: PricedHandMove) -> Plan {
    let mut after = plan.clone();
    after[round][student] = hand_move.group;
    if let Some(partner) = hand_move.partner {
        after[round][partner] = plan[round][student];
    }
    after
}

#[test]
fn hand_moves_are_complete_and_agree_with_a_recount_and_the_check() {
    let shapes = [(7, 3, 1), (14, 3, 1), (17, 5, 3), (9, 3, 2), (4, 1, 2)].repeat(30);
    let mut verdicts = [0; 2];
    for (seed, (students, groups, rounds)) in (0..).zip(shapes) {
        let mut random = RandomStream::new(seed, 0);
        let problem = random_problem(&mut random, students, groups, rounds);
        let mut plan = some_even_plan(&problem);
        let round: RoundIndex = random.index(rounds);
        let student: MemberIndex = random.index(students);
        if seed % 4 == 0 {
            // This may break a hard rule, which a move can then mend.
            plan[random.index::<RoundIndex>(rounds)].swap(student, random.index(students));
        }

        let found = hand_moves(&problem, &plan, round, student);
        let size = |group| plan[round].iter().filter(|&&other| other == group).count();
        let own_size = size(plan[round][student]);
        let relocations = GroupIndex::range(groups).filter(|&group| size(group) < own_size).count();
        let relocations = if problem.listed_sizes.is_empty() { relocations } else { 0 };
        assert_eq!(found.len(), students - own_size + relocations);
        assert!(found.is_sorted_by_key(|hand_move| hand_move.delta));

        for hand_move in found {
            let after = after_hand_move(&plan, round, student, hand_move);
            assert_close(hand_move.delta, penalty(&problem, &after) - penalty(&problem, &plan), seed);
            assert_eq!(hand_move.allowed, check(&problem, &after).is_ok(), "seed {seed}");
            verdicts[usize::from(hand_move.allowed)] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 100), "{verdicts:?}");
}

#[test]
fn an_uneven_plan_or_a_missing_round_has_no_hand_moves() {
    let problem = plain(4, 2, 1);
    let student = MemberIndex::new(0);
    assert_eq!(hand_moves(&problem, &one_round(&[0, 0, 0, 1]), RoundIndex::FIRST, student), []);
    assert_eq!(hand_moves(&problem, &one_round(&[0, 0, 1, 1]), RoundIndex::new(1), student), []);
}
