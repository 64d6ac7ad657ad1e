//! Chooses the numbers of the groups that no fixed member names, which changes no penalty.

use super::model::{Model, NONE};
use super::{Plan, Problem};

/// Numbers the leaders' groups in leader order, and keeps each leader's number from round to round.
pub(super) fn number_by_leaders(problem: &Problem, plan: &mut Plan) {
    let fixed_somewhere = |&leader: &u32| problem.fixed.iter().find_map(|fixed| fixed[leader as usize]);
    let mut wishes: Vec<_> = problem.leaders.iter().map(fixed_somewhere).collect();
    for (round, (group_of, fixed)) in plan.iter_mut().zip(&problem.fixed).enumerate() {
        let mut numbering = Numbering::new(problem.groups);
        fixed.iter().flatten().for_each(|&group| numbering.wish(group, group));
        let led = || problem.leaders.iter().map(|&leader| group_of[leader as usize]);
        for (group, wish) in led().zip(&wishes) {
            wish.iter().for_each(|&number| numbering.wish(group, number));
        }
        for (number, group) in (0..).zip(led()) {
            numbering.wish(group, number);
        }
        let leading = led().collect();
        numbering.apply(group_of, leading);
        if round == 0 {
            wishes = problem.leaders.iter().map(|&leader| Some(group_of[leader as usize])).collect();
        }
    }
}

/// The same groups, numbered so that each leader whom the model has settled is at home.
pub(super) fn number_as_model(model: &Model, plan: &Plan) -> Plan {
    let mut plan = plan.clone();
    for ((group_of, ties), fixed) in plan.iter_mut().zip(&model.ties).zip(&model.problem.fixed) {
        let mut numbering = Numbering::new(model.groups);
        fixed.iter().flatten().for_each(|&group| numbering.wish(group, group));
        for &leader in &model.problem.leaders {
            ties.home[leader as usize]
                .iter()
                .for_each(|&home| numbering.wish(group_of[leader as usize], home));
        }
        (0..model.groups as u32).for_each(|group| numbering.wish(group, group));
        numbering.apply(group_of, Vec::new());
    }
    plan
}

struct Numbering {
    number_of: Vec<u32>,
    taken: Vec<bool>,
}

impl Numbering {
    fn new(groups: usize) -> Self {
        Self { number_of: vec![NONE; groups], taken: vec![false; groups] }
    }

    /// Earlier wishes win.
    fn wish(&mut self, group: u32, number: u32) {
        if self.number_of[group as usize] == NONE && self.taken.get(number as usize) == Some(&false) {
            self.number_of[group as usize] = number;
            self.taken[number as usize] = true;
        }
    }

    /// The groups still without a number get the lowest ones left, those in `first` before the others.
    fn apply(mut self, group_of: &mut [u32], first: Vec<u32>) {
        let groups = self.taken.len() as u32;
        let mut left = (0..groups).filter(|&number| !self.taken[number as usize]);
        for group in first.into_iter().chain(0..groups) {
            if self.number_of[group as usize] == NONE {
                self.number_of[group as usize] = left.next().expect("there are as many numbers as groups");
            }
        }
        group_of.iter_mut().for_each(|group| *group = self.number_of[*group as usize]);
    }
}
