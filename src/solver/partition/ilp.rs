//! The whole problem as an integer program, for microlp. It proves small inputs and gives up on others.
//!
//! A binary per unit and group says where the unit sits. Terms that depend on a head count pick that
//! count with a binary per value, since their costs are not convex.

use std::collections::BTreeMap;
use std::sync::mpsc::{RecvTimeoutError, SyncSender, sync_channel};
use std::time::{Duration, Instant};

use microlp::ComparisonOp::{self, Eq, Ge, Le};
use microlp::{OptimizationDirection, ResumeOptions, SolveOptions, Variable};

use super::Plan;
use super::check::check;
use super::model::{Balanced, Cost, Model, NONE, Valued};
use super::state::State;
use super::walk::{Found, Task};

/// A program with more coefficients than about this is not built: microlp would not finish it.
const MOST_COEFFICIENTS: usize = 120_000;
/// Open nodes take memory, so the search ends here even under a generous time limit.
const MOST_NODES: u64 = 300_000;
/// A slice normally ends on its count of nodes, which keeps the result repeatable.
const SLICE_NODES: u64 = 32;
const SLICE_TIME: Duration = Duration::from_millis(500);
const POLL: Duration = Duration::from_millis(4);

/// The best plan that the solver finds in the time allowed, if any.
pub(super) fn solve(task: &Task, allowed: Duration) -> Option<Found> {
    let (model, began) = (task.model, Instant::now());
    if coefficients(model) > MOST_COEFFICIENTS {
        return None;
    }
    let program = Program::new(model);
    let (sender, receiver) = sync_channel(0);
    // A slice cannot be interrupted. On a thread of its own it delays nobody, and the thread ends
    // after the slice in which the receiver was dropped.
    std::thread::Builder::new().spawn(move || program.solve_in_slices(&sender)).ok()?;
    let mut best: Option<Found> = None;
    while !task.watch.control.is_cancelled() && best.as_ref().is_none_or(|best| best.cost > task.goal) {
        if began.elapsed() >= allowed {
            task.watch.mark_cut_short();
            break;
        }
        match receiver.recv_timeout(POLL) {
            Ok(Some((plan, proven))) if check(model.problem, &plan).is_ok() => {
                let found = Found { proven, ..Found::at(State::of_plan(model, &plan)) };
                task.watch.record(model.penalty_of(found.cost));
                best = Some(found);
            }
            Ok(_) | Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
    }
    best
}

fn coefficients(model: &Model) -> usize {
    let pairs = match (model.repeat, model.rounds) {
        (0, _) => 0,
        (_, 1) => model.problem.met.len(),
        _ => model.students * model.students / 2,
    };
    let terms = 3 + model.counted.len() + 2 * model.valued.len() + 2 * model.balanced.len();
    let apart: usize = model.apart.iter().map(Vec::len).sum();
    (model.students * terms + 3 * pairs + apart).saturating_mul(model.groups * model.rounds)
}

type Terms = Vec<(Variable, f64)>;

struct Program {
    program: microlp::Problem,
    /// `[round][student][group]`; the members of a unit share theirs. `None` where they cannot sit.
    seat: Vec<Vec<Vec<Option<Variable>>>>,
    /// Costs are divided by this, to keep the objective near 1.
    cost_unit: f64,
}

impl Program {
    fn new(model: &Model) -> Self {
        let program = microlp::Problem::new(OptimizationDirection::Minimize);
        let mut this = Self { program, seat: Vec::new(), cost_unit: model.coarsest.max(1) as f64 / 100.0 };
        for round in 0..model.rounds {
            this.add_seats(model, round);
            for group in 0..model.groups {
                this.add_team(model, round, group);
            }
        }
        if model.repeat > 0 && model.rounds == 1 {
            model.problem.met.iter().for_each(|&(a, b)| this.add_pair(model, a as usize, b as usize));
        } else if model.repeat > 0 {
            (0..model.students).for_each(|b| (0..b).for_each(|a| this.add_pair(model, a, b)));
        }
        this
    }

    /// microlp refuses a variable that is twice in a row, so those are merged.
    fn require(&mut self, terms: Terms, comparison: ComparisonOp, limit: f64) {
        let mut merged = BTreeMap::new();
        for (variable, factor) in terms {
            merged.entry(variable.idx()).or_insert((variable, 0.0)).1 += factor;
        }
        let terms: Terms = merged.into_values().filter(|&(_, factor)| factor != 0.0).collect();
        if !terms.is_empty() {
            self.program.add_constraint(terms, comparison, limit);
        }
    }

    fn amount(&mut self, cost: f64) -> Variable {
        self.program.add_var(cost / self.cost_unit, (0.0, f64::INFINITY))
    }

    fn sum(&self, round: usize, group: usize, factor: impl Fn(usize) -> Option<f64>) -> Terms {
        self.seat[round]
            .iter()
            .enumerate()
            .filter_map(|(student, seats)| seats[group].zip(factor(student)))
            .collect()
    }

    fn add_seats(&mut self, model: &Model, round: usize) {
        let ties = &model.ties[round];
        let residents = ties.residents(model.groups);
        let empty: Vec<_> = (0..model.groups).filter(|&group| residents[group].is_empty()).collect();
        let mut seats = vec![Vec::new(); model.students];
        for head in (0..model.students as u32).filter(|&student| ties.unit(student)[0] == student) {
            // Empty groups are interchangeable, so the k-th free unit needs only the first k of them.
            let rank = ties.movable.partition_point(|&other| other <= head);
            let allowed = |group: usize| match ties.home[head as usize] {
                Some(home) => home as usize == group,
                None => !empty[rank.min(empty.len())..].contains(&group),
            };
            let own: Vec<_> = (0..model.groups)
                .map(|group| allowed(group).then(|| self.program.add_binary_var(0.0)))
                .collect();
            self.require(own.iter().flatten().map(|&seat| (seat, 1.0)).collect(), Eq, 1.0);
            ties.unit(head).iter().for_each(|&student| seats[student as usize].clone_from(&own));
        }
        self.seat.push(seats);
    }

    fn add_team(&mut self, model: &Model, round: usize, group: usize) {
        let size = self.sum(round, group, |_| Some(1.0));
        self.require(size.clone(), Ge, model.smallest as f64);
        self.require(size, Le, model.largest as f64);
        for list in &model.apart {
            let seats = list.iter().filter_map(|&student| self.seat[round][student as usize][group]);
            self.require(seats.map(|seat| (seat, 1.0)).collect(), Le, 1.0);
        }
        for term in &model.counted {
            self.pick_count(
                self.sum(round, group, |student| term.has[student].then_some(1.0)),
                &term.by_count,
            );
        }
        model.valued.iter().for_each(|term| self.add_valued(term, round, group));
        model.balanced.iter().for_each(|term| self.add_balanced(model, term, round, group));
    }

    /// A binary per possible value of `count`, with its cost.
    fn pick_count(&mut self, mut count: Terms, costs: &[Cost]) -> Vec<Variable> {
        let picks: Vec<_> =
            costs.iter().map(|&cost| self.program.add_binary_var(cost as f64 / self.cost_unit)).collect();
        self.require(picks.iter().map(|&pick| (pick, 1.0)).collect(), Eq, 1.0);
        count.extend((0..).zip(&picks).map(|(value, &pick)| (pick, -f64::from(value))));
        self.require(count, Eq, 0.0);
        picks
    }

    fn add_valued(&mut self, term: &Valued, round: usize, group: usize) {
        let mut by_value = BTreeMap::<_, Terms>::new();
        for (seats, &value) in self.seat[round].iter().zip(&term.value).filter(|&(_, &value)| value != NONE) {
            by_value.entry(value).or_default().extend(seats[group].map(|seat| (seat, 1.0)));
        }
        for mut holders in by_value.into_values() {
            if term.clusters {
                let present = self.amount(term.weight as f64);
                holders.into_iter().for_each(|holder| self.require(vec![holder, (present, -1.0)], Le, 0.0));
            } else if holders.len() > 1 {
                holders.push((self.amount(term.weight as f64), -1.0));
                self.require(holders, Le, 1.0);
            }
        }
    }

    /// The sum of scores is split over the possible head counts, and only the true count may carry any.
    fn add_balanced(&mut self, model: &Model, term: &Balanced, round: usize, group: usize) {
        let widest = term.score.iter().flatten().map(|score| score.abs()).fold(1, Cost::max) as f64;
        let count = self.sum(round, group, |student| term.score[student].map(|_| 1.0));
        let picks = self.pick_count(count, &vec![0; model.largest + 1]);
        let scaled = |student: usize| term.score[student].map(|score| score as f64 / widest);
        let mut sum = self.sum(round, group, |student| scaled(student).filter(|score| score.abs() > 1e-9));
        for (count, pick) in (0..).map(f64::from).zip(picks).skip(1) {
            let (above, below) = (self.amount(widest / count), self.amount(widest / count));
            self.require(vec![(above, 1.0), (below, 1.0), (pick, -count)], Le, 0.0);
            sum.extend([(above, -1.0), (below, 1.0)]);
        }
        self.require(sum, Eq, 0.0);
    }

    /// Every round together costs, but for the first one of a pair with no history.
    fn add_pair(&mut self, model: &Model, a: usize, b: usize) {
        let met = model.history[a].binary_search(&(b as u32)).is_ok();
        let mut meetings = Terms::new();
        for round in 0..model.rounds {
            let meeting = self.amount(if met { model.repeat as f64 } else { 0.0 });
            for group in 0..model.groups {
                if let Some((of_a, of_b)) = self.seat[round][a][group].zip(self.seat[round][b][group]) {
                    self.require(vec![(of_a, 1.0), (of_b, 1.0), (meeting, -1.0)], Le, 1.0);
                }
            }
            meetings.push((meeting, 1.0));
        }
        if !met {
            meetings.push((self.amount(model.repeat as f64), -1.0));
            self.require(meetings, Le, 1.0);
        }
    }

    /// After each slice, sends the best plan so far and whether it is proven.
    fn solve_in_slices(&self, sender: &SyncSender<Option<(Plan, bool)>>) {
        let (mut first, mut next) = (SolveOptions::default(), ResumeOptions::default());
        (first.node_limit, first.time_limit) = (Some(SLICE_NODES), Some(SLICE_TIME));
        (next.node_limit, next.time_limit) = (first.node_limit, first.time_limit);
        let mut slice = self.program.solve_with(first);
        while let Ok(outcome) = slice {
            let answer = outcome.solution().map(|solution| {
                let taken = |seat: &Option<Variable>| seat.is_some_and(|seat| solution.var_value(seat) > 0.5);
                let group = |seats: &Vec<_>| seats.iter().position(taken).map_or(NONE, |group| group as u32);
                (
                    self.seat.iter().map(|round| round.iter().map(group).collect()).collect(),
                    outcome.is_optimal(),
                )
            });
            if sender.send(answer).is_err()
                || outcome.is_optimal()
                || outcome.stats().nodes_solved > MOST_NODES
            {
                return;
            }
            slice = outcome.resume_with(next.clone());
        }
    }
}
