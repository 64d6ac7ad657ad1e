//! The problem in whole numbers, so that every machine takes the same decisions.
//!
//! A penalty of 1 is `100 × groups × 2ᵏ` cost units, with k as large as cannot overflow. That makes
//! every rule exact but `balance`, which is rounded far below anything shown.

use super::problem::standard_scores;
use super::ties::{Ties, apart_lists};
use super::{Contradiction, Problem, RuleKind};

pub(super) type Cost = i64;

/// A blank value, or the group of a student who has none yet.
pub(super) const NONE: u32 = u32::MAX;

/// A cost that depends on how many members have something: spread, cover and not-alone.
pub(super) struct Counted {
    pub has: Vec<bool>,
    pub by_count: Vec<Cost>,
    /// This term only refunds the first value in each group to a cluster rule.
    pub is_refund: bool,
}

/// Mix charges a member whose value is in the group already; cluster charges one whose value is new.
pub(super) struct Valued {
    pub value: Vec<u32>,
    pub values: usize,
    pub weight: Cost,
    pub clusters: bool,
}

impl Valued {
    pub fn cost_beside(&self, alike: u32) -> Cost {
        self.weight * Cost::from((alike == 0) == self.clusters)
    }
}

/// Weighted standard scores: a group costs the size of their mean.
pub(super) struct Balanced {
    pub score: Vec<Option<Cost>>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Mean {
    sum: Cost,
    count: Cost,
}

impl Mean {
    pub fn with(self, score: Option<Cost>) -> Self {
        score.map_or(self, |score| Self { sum: self.sum + score, count: self.count + 1 })
    }

    pub fn without(self, score: Option<Cost>) -> Self {
        score.map_or(self, |score| Self { sum: self.sum - score, count: self.count - 1 })
    }

    pub fn cost(self) -> Cost {
        self.sum.abs() / self.count.max(1)
    }
}

pub(super) struct Model<'a> {
    pub problem: &'a Problem,
    pub students: usize,
    pub groups: usize,
    pub rounds: usize,
    pub smallest: usize,
    pub largest: usize,
    /// How many groups have `smallest + 1` members.
    pub larger_groups: usize,
    pub ties: Vec<Ties>,
    pub apart: Vec<Vec<u32>>,
    /// Per student: the indices into `apart` of the lists that name them, ascending.
    pub lists_of: Vec<Vec<u32>>,
    /// Per student: a bit per list, modulo 64, which clears most pairs at a glance.
    list_bits: Vec<u64>,
    pub counted: Vec<Counted>,
    pub valued: Vec<Valued>,
    pub balanced: Vec<Balanced>,
    /// 0 if no pair can repeat.
    pub repeat: Cost,
    /// Per student: those they met before the first round, ascending.
    pub history: Vec<Vec<u32>>,
    /// The least and the greatest change in cost that matters to a rule.
    pub finest: Cost,
    pub coarsest: Cost,
    /// Costs no further apart than this differ by rounding only.
    pub rounding: Cost,
    /// `(round, head)` of every unit that can move.
    pub movable: Vec<(usize, u32)>,
    units_per_cent: f64,
}

impl<'a> Model<'a> {
    pub fn new(problem: &'a Problem) -> Result<Self, Contradiction> {
        let Problem { students, groups, rounds, .. } = *problem;
        let apart = apart_lists(problem);
        let ties =
            (0..rounds).map(|round| Ties::new(problem, round, &apart)).collect::<Result<Vec<_>, _>>()?;
        let (mut lists_of, mut history) = (vec![Vec::new(); students], vec![Vec::new(); students]);
        for (index, list) in (0..).zip(&apart) {
            list.iter().for_each(|&student| lists_of[student as usize].push(index));
        }
        for &(a, b) in &problem.met {
            history[a as usize].push(b);
            history[b as usize].push(a);
        }
        let movable =
            (0..rounds).flat_map(|round| ties[round].movable.iter().map(move |&head| (round, head)));
        let mut model = Self {
            problem,
            students,
            groups,
            rounds,
            smallest: students / groups,
            largest: students.div_ceil(groups),
            larger_groups: students % groups,
            movable: movable.collect(),
            ties,
            apart,
            list_bits: lists_of
                .iter()
                .map(|lists| lists.iter().fold(0, |bits, list| bits | 1 << (list % 64)))
                .collect(),
            lists_of,
            counted: Vec::new(),
            valued: Vec::new(),
            balanced: Vec::new(),
            repeat: 0,
            history,
            finest: Cost::MAX,
            coarsest: 0,
            rounding: 0,
            units_per_cent: units_per_cent(problem),
        };
        for rule in problem.rules.iter().filter(|rule| rule.weight > 0.0) {
            model.add_rule(&rule.kind, model.cost_of(rule.weight));
        }
        if problem.repeat_weight > 0.0 && (rounds > 1 || !problem.met.is_empty()) {
            model.repeat = model.cost_of(problem.repeat_weight);
            model.note_step(model.repeat);
        }
        model.finest = model.finest.min(model.coarsest);
        Ok(model)
    }

    pub fn cost_of(&self, penalty: f64) -> Cost {
        let cents = penalty * 100.0;
        let whole = cents.round();
        (if (cents - whole).abs() < 1e-6 { whole } else { cents } * self.units_per_cent).round() as Cost
    }

    pub fn penalty_of(&self, cost: Cost) -> f64 {
        cost as f64 / self.units_per_cent / 100.0
    }

    pub fn must_part(&self, a: u32, b: u32) -> bool {
        let (a, b) = (a as usize, b as usize);
        self.list_bits[a] & self.list_bits[b] != 0
            && a != b
            && self.lists_of[a].iter().any(|list| self.lists_of[b].binary_search(list).is_ok())
    }

    pub fn has_apart_rule(&self, student: u32) -> bool {
        self.list_bits[student as usize] != 0
    }

    /// Whether a group can grow from `size` by `extra`, when `larger` groups have the larger size.
    pub fn has_room(&self, size: usize, extra: usize, larger: usize) -> bool {
        size + extra <= self.smallest || (size + extra == self.smallest + 1 && larger < self.larger_groups)
    }

    fn note_step(&mut self, step: Cost) {
        self.finest = self.finest.min(step);
        self.coarsest = self.coarsest.max(step);
    }

    fn add_rule(&mut self, kind: &RuleKind, weight: Cost) {
        match kind {
            RuleKind::Mix(values) => self.add_valued(values, weight, false),
            RuleKind::Cluster(values) => {
                self.add_valued(values, weight, true);
                let by_count = (0..=self.largest).map(|count| -weight * Cost::from(count > 0)).collect();
                let has = values.iter().map(Option::is_some).collect();
                self.counted.push(Counted { has, by_count, is_refund: true });
            }
            RuleKind::Spread { has, tolerance } => {
                let (total, groups) = (has.iter().filter(|&&has| has).count(), self.groups);
                self.add_counted(has, weight, |count| {
                    let off = (count * groups).abs_diff(total);
                    let counts = off as f64 / groups as f64 > *tolerance;
                    if counts { (i128::from(weight) * off as i128 / groups as i128) as Cost } else { 0 }
                });
            }
            RuleKind::Cover(has) => self.add_counted(has, weight, |count| weight * Cost::from(count == 0)),
            RuleKind::NotAlone(has) => self.add_counted(has, weight, |count| weight * Cost::from(count == 1)),
            RuleKind::Balance(values) => {
                let weighted = |score: f64| (score * weight as f64).round() as Cost;
                let score = standard_scores(values).into_iter().map(|score| score.map(weighted)).collect();
                self.balanced.push(Balanced { score });
                self.rounding += 2 * (self.groups * self.rounds) as Cost + (weight >> 36);
                let step = weight / self.largest as Cost;
                self.note_step(step);
                // Means can be tuned ever more finely.
                self.note_step(step / 200);
            }
        }
    }

    fn add_counted(&mut self, has: &[bool], weight: Cost, cost: impl Fn(usize) -> Cost) {
        let by_count = (0..=self.largest).map(cost).collect();
        self.counted.push(Counted { has: has.to_vec(), by_count, is_refund: false });
        self.note_step(weight);
    }

    fn add_valued(&mut self, values: &[Option<u32>], weight: Cost, clusters: bool) {
        let value = values.iter().map(|value| value.unwrap_or(NONE)).collect();
        let values = values.iter().flatten().max().map_or(0, |&last| last as usize + 1);
        self.valued.push(Valued { value, values, weight, clusters });
        self.note_step(weight);
    }
}

fn units_per_cent(problem: &Problem) -> f64 {
    // Leaves room for sums of a few hundred deltas, and for scaling a temperature.
    const CEILING: f64 = (1_u64 << 57) as f64;
    let per_student = 2.0 * problem.rules.iter().map(|rule| rule.weight).sum::<f64>()
        + problem.repeat_weight * problem.students.div_ceil(problem.groups) as f64;
    let worst_cents = 100.0 * (1.0 + per_student) * (problem.students.max(16) * problem.rounds) as f64;
    let mut units = problem.groups as f64 * (1_u64 << 40) as f64;
    while units * worst_cents > CEILING {
        units /= 2.0;
    }
    units
}
