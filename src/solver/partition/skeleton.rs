//! Decides whether the hard rules can hold, by seating only the units under together and apart rules.
//! Everyone else then fits into whatever seats remain.
//!
//! The search backtracks, and restarts with a growing budget and the units that got stuck in front.
//! That proves small contradictions, but is poor at many tight apart lists, which local search solves.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::ContradictionKind::{NoArrangement, NoneFound};
use super::dice::Dice;
use super::model::{Model, NONE};
use super::watch::Watch;
use super::{Contradiction, Failure, Improve, Plan, Problem, Search, Start, solve};

const ATTEMPTS: u32 = 36;
/// Local search gets its turn after this many attempts.
const QUICK_ATTEMPTS: u32 = 9;
const MOST_APART_PAIRS: usize = 2_000_000;
/// Trials that may be spent whatever the time limit, so that even a limit of 0 gets a plan.
const UNTIMED_TRIALS: u64 = 1 << 22;

/// A partial plan, with `NONE` for the students who can go anywhere.
pub(super) fn skeleton(model: &Model, watch: &Watch) -> Result<Plan, Failure> {
    let mut plan: Plan = Vec::new();
    for round in 0..model.rounds {
        // Later rounds have no picks, so with the same fixed members they have the same rules.
        let same_rules = round > 1 && model.problem.fixed[round] == model.problem.fixed[round - 1];
        plan.push(if same_rules { plan[round - 1].clone() } else { arrange(model, round, watch)? });
    }
    Ok(plan)
}

fn arrange(model: &Model, round: usize, watch: &Watch) -> Result<Vec<u32>, Failure> {
    let ties = &model.ties[round];
    let rivals = |unit: &[u32]| -> usize {
        let lists = unit.iter().flat_map(|&student| &model.lists_of[student as usize]);
        lists.map(|&list| model.apart[list as usize].len() - 1).sum()
    };
    let mut units: Vec<_> = ties
        .movable
        .iter()
        .map(|&head| ties.unit(head))
        .filter(|unit| unit.len() > 1 || rivals(unit) > 0)
        .collect();
    units.sort_by_cached_key(|unit| Reverse((unit.len(), rivals(unit))));
    let residents = ties.residents(model.groups);
    let contradiction = |kind, units: &[&[u32]]| {
        let mut students = units.concat();
        let lists: BTreeSet<_> =
            students.iter().flat_map(|&student| &model.lists_of[student as usize]).collect();
        let rivals = lists.into_iter().flat_map(|&list| &model.apart[list as usize]);
        students.extend(rivals.filter(|&&rival| ties.home[rival as usize].is_some()));
        Failure::from(Contradiction::new(kind, students, None))
    };
    let larger: Vec<_> = residents.iter().filter(|residents| residents.len() > model.smallest).collect();
    if larger.len() > model.larger_groups {
        let students = larger.into_iter().flatten().copied().collect();
        return Err(Contradiction::new(NoArrangement, students, None).into());
    }
    if let Some(count) = too_many_blocks(model, &residents, &units, larger.len()) {
        return Err(contradiction(NoArrangement, &units[..count]));
    }
    let mut search =
        Backtrack { model, watch, dice: Dice::new(0, 0), trials: 0, stuck: vec![0; model.students] };
    for attempt in 0..ATTEMPTS {
        if attempt == QUICK_ATTEMPTS
            && let Some(group_of) = by_local_search(model, round, &units, watch)
        {
            return Ok(group_of);
        }
        let dead_ends = 256 << (attempt / 3);
        match search.run(residents.clone(), larger.len(), &units, dead_ends) {
            Outcome::Seated(members) => {
                let mut group_of = vec![NONE; model.students];
                for (group, members) in (0..).zip(members) {
                    members.into_iter().for_each(|student| group_of[student as usize] = group);
                }
                return Ok(group_of);
            }
            Outcome::Impossible { deepest } => return Err(contradiction(NoArrangement, &units[..=deepest])),
            Outcome::Stopped if watch.control.is_cancelled() => return Err(Failure::Cancelled),
            Outcome::Stopped => break,
            Outcome::OutOfBudget => units.sort_by_key(|unit| Reverse(search.stuck[unit[0] as usize])),
        }
    }
    Err(contradiction(NoneFound, &units))
}

/// Solves the round with no rule but a penalty for each pair that should be apart.
fn by_local_search(model: &Model, round: usize, units: &[&[u32]], watch: &Watch) -> Option<Vec<u32>> {
    let pairs: usize = model.apart.iter().map(|list| list.len() * (list.len() - 1) / 2).sum();
    if !(1..=MOST_APART_PAIRS).contains(&pairs) {
        return None;
    }
    let mut met = Vec::new();
    for list in &model.apart {
        for (index, &b) in list.iter().enumerate() {
            met.extend(list[..index].iter().map(|&a| (a, b)));
        }
    }
    met.sort_unstable();
    met.dedup();
    let home = &model.ties[round].home;
    let relaxed = Problem {
        students: model.students,
        groups: model.groups,
        rounds: 1,
        fixed: vec![home.clone()],
        leaders: Vec::new(),
        picks: Vec::new(),
        together: units.iter().map(|unit| unit.to_vec()).collect(),
        apart: Vec::new(),
        rules: Vec::new(),
        met,
        repeat_weight: 1.0,
        greedy_order: model.problem.greedy_order.clone(),
    };
    let search = Search {
        start: Start::Auto,
        improve: Improve::Auto,
        seed: 0,
        time_limit: watch.time_left(),
        previous: None,
    };
    let solved = solve(&relaxed, &search, &watch.control.quiet()).ok()?;
    if solved.cut_short {
        watch.mark_cut_short();
    }
    let mut group_of: Vec<_> = home.iter().map(|home| home.unwrap_or(NONE)).collect();
    for &student in units.iter().copied().flatten() {
        group_of[student as usize] = solved.plan[0][student as usize];
    }
    (solved.penalty == 0.0).then_some(group_of)
}

/// How many of the largest units already cannot fit, by size alone.
fn too_many_blocks(model: &Model, residents: &[Vec<u32>], units: &[&[u32]], larger: usize) -> Option<usize> {
    let mut count = 0;
    for alike in units.chunk_by(|a, b| a.len() == b.len()) {
        count += alike.len();
        let fit = |size: usize| -> usize {
            residents.iter().map(|residents| size.saturating_sub(residents.len()) / alike[0].len()).sum()
        };
        if count > fit(model.largest).min(fit(model.smallest) + model.larger_groups - larger) {
            return Some(count);
        }
    }
    None
}

enum Outcome {
    Seated(Vec<Vec<u32>>),
    /// The units up to and including `deepest` cannot all be seated.
    Impossible {
        deepest: usize,
    },
    OutOfBudget,
    Stopped,
}

struct Backtrack<'a> {
    model: &'a Model<'a>,
    watch: &'a Watch<'a>,
    dice: Dice,
    trials: u64,
    /// Per head of a unit: how often it found no group at all.
    stuck: Vec<u64>,
}

/// The groups that one unit has tried: `tried` of them, counting round from `first`.
struct Level {
    first: usize,
    tried: usize,
    /// Groups of one size with no apart rule in them are interchangeable, so one of them is enough.
    plain_sizes: Vec<usize>,
    seated: Option<usize>,
}

impl Backtrack<'_> {
    fn run(
        &mut self,
        mut members: Vec<Vec<u32>>,
        mut larger: usize,
        units: &[&[u32]],
        mut dead_ends: u64,
    ) -> Outcome {
        let model = self.model;
        let (mut levels, mut depth, mut deepest) = (Vec::<Level>::new(), 0, 0);
        while let Some(&unit) = units.get(depth) {
            if depth == levels.len() {
                let first = self.dice.below(model.groups);
                levels.push(Level { first, tried: 0, plain_sizes: Vec::new(), seated: None });
                deepest = deepest.max(depth);
            }
            let level = &mut levels[depth];
            let left = level.seated.take();
            if let Some(group) = left {
                let size = members[group].len();
                larger -= usize::from(size > model.smallest);
                members[group].truncate(size - unit.len());
            }
            while level.seated.is_none() && level.tried < model.groups {
                let group = (level.first + level.tried) % model.groups;
                level.tried += 1;
                self.trials += 1;
                if self.trials.is_multiple_of(1024)
                    && (self.watch.control.is_cancelled()
                        || (self.trials > UNTIMED_TRIALS && self.watch.must_stop()))
                {
                    return Outcome::Stopped;
                }
                if model.has_room(members[group].len(), unit.len(), larger)
                    && level.is_new_and_calm(model, &members[group], unit)
                {
                    members[group].extend(unit);
                    larger += usize::from(members[group].len() > model.smallest);
                    level.seated = Some(group);
                }
            }
            if level.seated.is_some() {
                depth += 1;
                continue;
            }
            self.stuck[unit[0] as usize] += u64::from(left.is_none());
            if depth == 0 {
                return Outcome::Impossible { deepest };
            }
            if dead_ends == 0 {
                return Outcome::OutOfBudget;
            }
            dead_ends -= 1;
            depth -= 1;
            levels.pop();
        }
        Outcome::Seated(members)
    }
}

impl Level {
    /// Whether the group differs from those tried, and holds nobody whom the unit must avoid.
    fn is_new_and_calm(&mut self, model: &Model, members: &[u32], unit: &[u32]) -> bool {
        if members.iter().any(|&member| model.has_apart_rule(member)) {
            return unit
                .iter()
                .all(|&student| members.iter().all(|&member| !model.must_part(student, member)));
        }
        let is_new = !self.plain_sizes.contains(&members.len());
        if is_new {
            self.plain_sizes.push(members.len());
        }
        is_new
    }
}
