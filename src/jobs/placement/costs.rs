//! Turns what an outcome is worth into the solver's levels, under the chosen objective.

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::rules::{Rules, Worth};
use crate::base::error::{Error, Result};
use crate::settings::Objective;

/// Each rank is a level and a solve, and the table of costs grows with their square.
const MOST_RANK_LEVELS: usize = 2000;

#[derive(Clone, Copy, PartialEq)]
enum Level {
    Moved,
    Unmatched,
    Unsatisfied,
    OffList,
    OnRank(u32),
    NotOnRank(u32),
    Cost,
}

/// An outcome with all that the levels look at.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Class {
    pub worth: Worth,
    /// It takes the student away from a published place.
    pub moved: bool,
    pub chose_nothing: bool,
}

pub struct Costs {
    levels: Vec<Level>,
    move_cost: i64,
    /// Whether to break ties against students who chose nothing.
    favour_choosers: bool,
    known: HashMap<Class, u32>,
    pub vectors: Vec<Vec<i64>>,
}

impl Costs {
    pub fn new(rules: &impl Rules, published: bool) -> Result<Self> {
        let (base, solve) = (rules.base(), &rules.base().settings.solve);
        let mut levels = Vec::from_iter((published && solve.freeze).then_some(Level::Moved));
        if solve.objective == Objective::Total && !rules.has_satisfaction() {
            levels.extend([Level::Cost, Level::Unmatched]);
        } else {
            levels.push(Level::Unmatched);
            levels.extend(
                (rules.has_satisfaction() && base.settings.projects.satisfy_first)
                    .then_some(Level::Unsatisfied),
            );
            levels.extend(rank_levels(rules, solve.objective)?);
            levels.push(Level::Cost);
        }
        Ok(Self {
            levels,
            move_cost: (solve.move_cost * rules.unit().abs()).round() as i64,
            favour_choosers: base.students().any(|student| rules.chose_nothing(student)),
            known: HashMap::default(),
            vectors: Vec::new(),
        })
    }

    pub fn levels(&self) -> usize {
        self.levels.len()
    }

    /// The level that holds the objective.
    pub fn objective_level(&self) -> usize {
        self.levels.iter().position(|&level| level == Level::Cost).unwrap_or_default()
    }

    pub fn index(&mut self, class: Class) -> u32 {
        *self.known.entry(class).or_insert_with(|| {
            let Class { worth, moved, chose_nothing } = class;
            let cost = |level: &Level| match *level {
                Level::Moved => i64::from(moved),
                Level::Unmatched => i64::from(!worth.placed),
                Level::Unsatisfied => i64::from(!worth.satisfied),
                Level::OffList => i64::from(worth.placed && worth.rank.is_none()),
                Level::OnRank(rank) => i64::from(worth.rank == Some(rank)),
                Level::NotOnRank(rank) => i64::from(worth.rank != Some(rank)),
                Level::Cost => worth.cost + i64::from(moved) * self.move_cost,
            };
            let tie = self.favour_choosers.then(|| i64::from(!worth.placed && !chose_nothing));
            self.vectors.push(self.levels.iter().map(cost).chain(tie).collect());
            self.vectors.len() as u32 - 1
        })
    }
}

fn rank_levels(rules: &impl Rules, objective: Objective) -> Result<Vec<Level>> {
    if objective == Objective::Total {
        return Ok(Vec::new());
    }
    let ranks: BTreeSet<u32> =
        rules.base().students().flat_map(|student| rules.list(student)).map(|c| c.rank).collect();
    if ranks.len() > MOST_RANK_LEVELS {
        return Err(Error::input(format!(
            "solve.objective goes rank by rank, and this input has {} different ranks; the most is {MOST_RANK_LEVELS}. \
             Set solve.objective to total, or round the ratings.",
            ranks.len()
        )));
    }
    Ok(match objective {
        Objective::Greedy => ranks.into_iter().map(Level::NotOnRank).collect(),
        _ => [Level::OffList].into_iter().chain(ranks.into_iter().skip(1).rev().map(Level::OnRank)).collect(),
    })
}
