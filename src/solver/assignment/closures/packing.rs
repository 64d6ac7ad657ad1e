//! Divides the students of one place into its copies, without parting a team.

use foldhash::HashSet;

use crate::solver::assignment::problem::Quota;

/// The search for one division gives up after this many steps, which only dozens of large teams can need.
const MOST_STEPS: usize = 100_000;

/// Teams in copies. Single students can make up the rest in any way.
#[derive(Clone, Debug)]
pub struct Packing {
    /// From 0, for each team.
    pub copy_of_team: Vec<usize>,
    /// How many members of teams each copy has.
    pub loads: Vec<u32>,
}

impl Packing {
    /// How many single students it takes to bring every copy to its minimum.
    pub fn singles_needed(&self, each: Quota) -> u64 {
        self.loads.iter().map(|&load| u64::from(each.min.saturating_sub(load))).sum()
    }
}

/// A division of these teams and so many single students into as few copies as can be, and at most `most_copies`.
pub fn pack(team_sizes: &[u32], singles: u32, each: Quota, most_copies: u32) -> Option<Packing> {
    let load = team_sizes.iter().sum::<u32>() + singles;
    let fewest = if load == 0 {
        0
    } else {
        load.checked_add(each.max.checked_sub(1)?).map_or(1, |sum| sum / each.max)
    };
    (fewest..=most_copies.min(load / each.min)).find_map(|copies| {
        pack_teams(team_sizes, each, copies).filter(|packing| packing.singles_needed(each) <= singles.into())
    })
}

/// The division of the teams into so many copies that needs the fewest single students.
pub fn pack_teams(team_sizes: &[u32], each: Quota, copies: u32) -> Option<Packing> {
    let mut order: Vec<usize> = (0..team_sizes.len()).collect();
    order.sort_by_key(|&team| std::cmp::Reverse(team_sizes[team]));
    let in_teams: u64 = team_sizes.iter().copied().map(u64::from).sum();
    let mut search = PackingSearch {
        team_sizes,
        each,
        least_needed: (u64::from(copies) * u64::from(each.min)).saturating_sub(in_teams),
        present: Packing { copy_of_team: vec![0; team_sizes.len()], loads: vec![0; copies as usize] },
        best: None,
        seen_loads: HashSet::default(),
    };
    search.run(&order);
    search.best
}

struct PackingSearch<'a> {
    team_sizes: &'a [u32],
    each: Quota,
    /// No division needs fewer single students than this.
    least_needed: u64,
    present: Packing,
    best: Option<Packing>,
    /// The loads that were reached before, sorted. Their sum tells which teams they hold.
    seen_loads: HashSet<Vec<u32>>,
}

impl PackingSearch<'_> {
    /// A depth-first search that tries the emptiest copy first. It keeps its own stack, as teams may be many.
    fn run(&mut self, order: &[usize]) {
        let mut untried: Vec<Vec<usize>> = Vec::new();
        loop {
            match order.get(untried.len()) {
                Some(&team) => untried.push(self.copies_to_try(team)),
                None => self.keep_if_best(),
            }
            if self.is_finished() || !self.take_next_step(order, &mut untried) {
                return;
            }
        }
    }

    /// Puts the last team that has an untried copy into it. False if no team has one.
    fn take_next_step(&mut self, order: &[usize], untried: &mut Vec<Vec<usize>>) -> bool {
        let mut packed: u32 = self.present.loads.iter().sum();
        while let Some(depth) = untried.len().checked_sub(1) {
            let team = order[depth];
            let size = self.team_sizes[team];
            let packed_before: u32 = order[..depth].iter().map(|&earlier| self.team_sizes[earlier]).sum();
            if packed > packed_before {
                self.present.loads[self.present.copy_of_team[team]] -= size;
                packed -= size;
            }
            if let Some(copy) = untried[depth].pop() {
                self.present.loads[copy] += size;
                self.present.copy_of_team[team] = copy;
                return true;
            }
            untried.pop();
        }
        false
    }

    /// One copy of each load that has room for the team, the emptiest last. None if these loads were tried before.
    fn copies_to_try(&mut self, team: usize) -> Vec<usize> {
        let loads = &self.present.loads;
        let mut copies: Vec<usize> = (0..loads.len()).collect();
        copies.sort_by_key(|&copy| std::cmp::Reverse(loads[copy]));
        if !self.seen_loads.insert(copies.iter().map(|&copy| loads[copy]).collect()) {
            return Vec::new();
        }
        copies.dedup_by_key(|copy| loads[*copy]);
        copies.retain(|&copy| loads[copy] + self.team_sizes[team] <= self.each.max);
        copies
    }

    fn keep_if_best(&mut self) {
        let needed = self.present.singles_needed(self.each);
        if self.best.as_ref().is_none_or(|best| needed < best.singles_needed(self.each)) {
            self.best = Some(self.present.clone());
        }
    }

    fn is_finished(&self) -> bool {
        self.seen_loads.len() > MOST_STEPS
            || self.best.as_ref().is_some_and(|best| best.singles_needed(self.each) == self.least_needed)
    }
}
