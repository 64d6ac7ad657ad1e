//! What a person can do by hand with one student, and what each step costs.

use foldhash::HashMap;

use super::check::has_shape;
use super::model::Model;
use super::state::State;
use super::ties::apart_lists;
use super::{Plan, Problem};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Step {
    /// Where the student goes.
    pub group: u32,
    /// Who takes their seat; `None` is a plain move.
    pub partner: Option<u32>,
    /// The change in the penalty of all rounds.
    pub delta: f64,
    /// Every hard rule holds after the step, even one that the plan breaks now.
    pub allowed: bool,
}

/// Every swap, and every move that keeps the sizes even, cheapest first.
/// Empty if the plan has no such student or round, or its sizes are uneven already.
pub fn steps(problem: &Problem, plan: &Plan, round: usize, student: u32) -> Vec<Step> {
    let home = plan.get(round).and_then(|group_of| group_of.get(student as usize));
    let Some(&home) = home.filter(|_| has_shape(problem, plan) && has_even_sizes(problem, plan)) else {
        return Vec::new();
    };
    // Forbidden steps have a price too, even when the hard rules contradict each other.
    let relaxed = without_hard_rules(problem);
    let Ok(model) = Model::new(&relaxed) else { return Vec::new() };
    let state = State::of_plan(&model, plan);

    let leaving = state.leave_cost(round, student);
    let moves = (0..problem.groups as u32)
        .filter(|&group| state.size(round, group) < state.size(round, home))
        .map(|group| (leaving + state.join_cost(round, student, group), group, None));
    let swaps = (0..)
        .zip(&plan[round])
        .filter(|&(_, &group)| group != home)
        .map(|(partner, &group)| (state.swap_cost(round, student, partner), group, Some(partner)));
    let mut priced: Vec<_> = moves.chain(swaps).collect();
    priced.sort_unstable();

    let apart = apart_lists(problem);
    let others_hold = (0..plan.len())
        .all(|other| other == round || Breaches::new(problem, &apart, other, &plan[other]).count == 0);
    let mut breaches = Breaches::new(problem, &apart, round, &plan[round]);
    let step = |(cost, group, partner)| Step {
        group,
        partner,
        delta: model.penalty_of(cost),
        allowed: others_hold && breaches.after(student, home, group, partner) == 0,
    };
    priced.into_iter().map(step).collect()
}

fn has_even_sizes(problem: &Problem, plan: &Plan) -> bool {
    let even = problem.students / problem.groups..=problem.students.div_ceil(problem.groups);
    plan.iter().all(|group_of| {
        let mut sizes = vec![0; problem.groups];
        group_of.iter().for_each(|&group| sizes[group as usize] += 1);
        sizes.iter().all(|size| even.contains(size))
    })
}

fn without_hard_rules(problem: &Problem) -> Problem {
    Problem {
        fixed: vec![vec![None; problem.students]; problem.rounds],
        leaders: Vec::new(),
        picks: Vec::new(),
        together: Vec::new(),
        apart: Vec::new(),
        ..problem.clone()
    }
}

/// A running count of the hard rules that one round breaks.
struct Breaches<'a> {
    count: usize,
    fixed: &'a [Option<u32>],
    /// `None` until a student has a seat.
    group_of: Vec<Option<u32>>,
    companions: Vec<Vec<u32>>,
    lists_of: Vec<Vec<u32>>,
    /// Per apart list and group: how many of the list sit there.
    seated: HashMap<(u32, u32), usize>,
}

impl<'a> Breaches<'a> {
    fn new(problem: &'a Problem, apart: &[Vec<u32>], round: usize, group_of: &[u32]) -> Self {
        let mut breaches = Self {
            count: 0,
            fixed: &problem.fixed[round],
            group_of: vec![None; problem.students],
            companions: vec![Vec::new(); problem.students],
            lists_of: vec![Vec::new(); problem.students],
            seated: HashMap::default(),
        };
        let picks = problem.picks.iter().copied().filter(|_| round == 0);
        let neighbours = problem.together.iter().flat_map(|list| list.windows(2).map(|two| (two[0], two[1])));
        for (a, b) in picks.chain(neighbours) {
            breaches.companions[a as usize].push(b);
            breaches.companions[b as usize].push(a);
        }
        for (index, list) in (0..).zip(apart) {
            list.iter().for_each(|&student| breaches.lists_of[student as usize].push(index));
        }
        (0..).zip(group_of).for_each(|(student, &group)| breaches.seat(student, group));
        breaches
    }

    fn after(&mut self, student: u32, home: u32, group: u32, partner: Option<u32>) -> usize {
        self.seat(student, group);
        partner.into_iter().for_each(|partner| self.seat(partner, home));
        let count = self.count;
        partner.into_iter().for_each(|partner| self.seat(partner, group));
        self.seat(student, home);
        count
    }

    fn seat(&mut self, student: u32, group: u32) {
        let student = student as usize;
        if let Some(old) = self.group_of[student].take() {
            for &list in &self.lists_of[student] {
                self.seated.entry((list, old)).and_modify(|seated| *seated -= 1);
            }
            self.count -= self.caused_by(student, old);
        }
        self.count += self.caused_by(student, group);
        for &list in &self.lists_of[student] {
            *self.seated.entry((list, group)).or_default() += 1;
        }
        self.group_of[student] = Some(group);
    }

    /// What a student who has no seat would break by taking one in `group`.
    fn caused_by(&self, student: usize, group: u32) -> usize {
        let elsewhere = |place: Option<u32>| usize::from(place.is_some_and(|place| place != group));
        let parted = self.companions[student].iter().map(|&other| elsewhere(self.group_of[other as usize]));
        let rivals = self.lists_of[student].iter().filter_map(|&list| self.seated.get(&(list, group)));
        elsewhere(self.fixed[student]) + parted.sum::<usize>() + rivals.sum::<usize>()
    }
}
