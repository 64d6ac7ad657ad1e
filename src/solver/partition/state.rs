//! A plan, whole or partial, with the running counts that price a change without a recount.

use super::Plan;
use super::model::{Cost, Mean, Model, NONE, Valued};

/// Above this many students, a table of all pairs gives way to lists, to keep memory linear.
const PAIR_TABLE_STUDENTS: usize = 1024;
/// A table of groups by values may have this many cells per student; beyond it, members are scanned.
const VALUE_CELLS_PER_STUDENT: usize = 16;

/// A *team* is one group in one round, at index `round × groups + group`.
#[derive(Clone)]
pub(super) struct State<'a> {
    pub model: &'a Model<'a>,
    pub cost: Cost,
    pub plan: Plan,
    /// `largest` cells per team, the first `sizes[team]` of them in use.
    seats: Vec<u32>,
    sizes: Vec<u32>,
    /// Per round: how many groups have the larger size.
    larger: Vec<usize>,
    /// `[team × terms + term]`, for the counted and the balanced terms.
    counts: Vec<u32>,
    means: Vec<Mean>,
    /// `[term][team × values + value]`; empty where members are scanned instead.
    alike: Vec<Vec<u32>>,
    /// `[a × students + b]`: rounds shared, plus 1 if they met before; empty where lists are used.
    meetings: Vec<u16>,
}

impl<'a> State<'a> {
    pub fn empty(model: &'a Model<'a>) -> Self {
        let (students, teams) = (model.students, model.rounds * model.groups);
        let mut meetings = Vec::new();
        if uses_pair_table(model) {
            meetings = vec![0; students * students];
            for (a, met) in model.history.iter().enumerate() {
                met.iter().for_each(|&b| meetings[a * students + b as usize] = 1);
            }
        }
        let table = |values| vec![0; if uses_value_table(model, values) { teams * values } else { 0 }];
        Self {
            model,
            cost: teams as Cost * empty_team_cost(model),
            plan: vec![vec![NONE; students]; model.rounds],
            seats: vec![NONE; teams * model.largest],
            sizes: vec![0; teams],
            larger: vec![0; model.rounds],
            counts: vec![0; teams * model.counted.len()],
            means: vec![Mean::default(); teams * model.balanced.len()],
            alike: model.valued.iter().map(|term| table(term.values)).collect(),
            meetings,
        }
    }

    /// Holds only the students who cannot move.
    pub fn of_residents(model: &'a Model<'a>) -> Self {
        let homes = |home: &[Option<u32>]| home.iter().map(|home| home.unwrap_or(NONE)).collect();
        Self::of_plan(model, &model.ties.iter().map(|ties| homes(&ties.home)).collect())
    }

    pub fn of_plan(model: &'a Model<'a>, plan: &Plan) -> Self {
        let mut state = Self::empty(model);
        state.load(plan);
        state
    }

    pub fn load(&mut self, plan: &Plan) {
        for (round, group_of) in plan.iter().enumerate() {
            let moved: Vec<_> = (0..)
                .zip(group_of)
                .filter(|&(student, &group)| self.group_of(round, student) != group)
                .collect();
            for &(student, _) in &moved {
                if self.group_of(round, student) != NONE {
                    self.remove(round, student);
                }
            }
            for (student, &group) in moved.into_iter().filter(|&(_, &group)| group != NONE) {
                self.insert(round, student, group);
            }
        }
    }

    pub fn group_of(&self, round: usize, student: u32) -> u32 {
        self.plan[round][student as usize]
    }

    pub fn members(&self, round: usize, group: u32) -> &[u32] {
        self.team_members(self.team(round, group))
    }

    pub fn size(&self, round: usize, group: u32) -> usize {
        self.sizes[self.team(round, group)] as usize
    }

    pub fn has_room(&self, round: usize, group: u32, extra: usize) -> bool {
        self.model.has_room(self.size(round, group), extra, self.larger[round])
    }

    /// Whether the apart rules let `student` into the group, once `leaving` has left it.
    #[inline]
    pub fn welcomes(&self, round: usize, group: u32, student: u32, leaving: &[u32]) -> bool {
        let objects = |member: &u32| self.model.must_part(student, *member) && !leaving.contains(member);
        !self.model.has_apart_rule(student) || !self.members(round, group).iter().any(objects)
    }

    pub fn admits(&self, round: usize, group: u32, unit: &[u32]) -> bool {
        self.has_room(round, group, unit.len())
            && unit.iter().all(|&student| self.welcomes(round, group, student, &[]))
    }

    pub fn insert(&mut self, round: usize, student: u32, group: u32) {
        self.cost += self.join_cost(round, student, group);
        let team = self.team(round, group);
        self.tally(team, student, true);
        self.seats[team * self.model.largest + self.sizes[team] as usize] = student;
        self.sizes[team] += 1;
        self.larger[round] += usize::from(self.sizes[team] as usize > self.model.smallest);
        self.plan[round][student as usize] = group;
    }

    pub fn remove(&mut self, round: usize, student: u32) {
        self.cost += self.leave_cost(round, student);
        let team = self.team(round, self.group_of(round, student));
        let size = self.sizes[team] as usize;
        let seats = &mut self.seats[team * self.model.largest..][..size];
        let seat =
            seats.iter().rposition(|&member| member == student).expect("a student sits in their group");
        seats[seat] = seats[size - 1];
        self.sizes[team] -= 1;
        self.larger[round] -= usize::from(size > self.model.smallest);
        self.plan[round][student as usize] = NONE;
        self.tally(team, student, false);
    }

    pub fn insert_all(&mut self, round: usize, students: &[u32], group: u32) {
        students.iter().for_each(|&student| self.insert(round, student, group));
    }

    pub fn remove_all(&mut self, round: usize, students: &[u32]) {
        students.iter().rev().for_each(|&student| self.remove(round, student));
    }

    /// What one group costs, with each pair that also meets in another round.
    pub fn group_cost(&mut self, round: usize, group: u32) -> Cost {
        let (members, before) = (self.members(round, group).to_vec(), self.cost);
        self.remove_all(round, &members);
        let cost = before - self.cost + empty_team_cost(self.model);
        self.insert_all(round, &members, group);
        cost
    }

    /// The change if `student` joins a group that has room and that they are not in.
    pub fn join_cost(&self, round: usize, student: u32, group: u32) -> Cost {
        let (model, team, index) = (self.model, self.team(round, group), student as usize);
        let mut delta = model.repeat * self.acquaintances(round, student, group, NONE);
        for (term, &count) in model.counted.iter().zip(self.counts(team)) {
            delta +=
                term.by_count[count as usize + usize::from(term.has[index])] - term.by_count[count as usize];
        }
        for (which, term) in model.valued.iter().enumerate().filter(|(_, term)| term.value[index] != NONE) {
            delta += term.cost_beside(self.alike(which, team, term.value[index]));
        }
        for (term, mean) in model.balanced.iter().zip(self.means(team)) {
            delta += mean.with(term.score[index]).cost() - mean.cost();
        }
        delta
    }

    pub fn leave_cost(&self, round: usize, student: u32) -> Cost {
        let group = self.group_of(round, student);
        let (model, team, index) = (self.model, self.team(round, group), student as usize);
        let mut delta = -model.repeat * self.acquaintances(round, student, group, NONE);
        for (term, &count) in model.counted.iter().zip(self.counts(team)) {
            delta +=
                term.by_count[count as usize - usize::from(term.has[index])] - term.by_count[count as usize];
        }
        for (which, term) in model.valued.iter().enumerate().filter(|(_, term)| term.value[index] != NONE) {
            delta -= term.cost_beside(self.alike(which, team, term.value[index]) - 1);
        }
        for (term, mean) in model.balanced.iter().zip(self.means(team)) {
            delta += mean.without(term.score[index]).cost() - mean.cost();
        }
        delta
    }

    /// The change if two students of different groups trade places.
    pub fn swap_cost(&self, round: usize, a: u32, b: u32) -> Cost {
        let (group_a, group_b) = (self.group_of(round, a), self.group_of(round, b));
        let model = self.model;
        let mut delta = model.repeat
            * (self.acquaintances(round, a, group_b, b) + self.acquaintances(round, b, group_a, a)
                - self.acquaintances(round, a, group_a, NONE)
                - self.acquaintances(round, b, group_b, NONE));
        let (team_a, team_b, a, b) =
            (self.team(round, group_a), self.team(round, group_b), a as usize, b as usize);
        for (term, (&in_a, &in_b)) in
            model.counted.iter().zip(self.counts(team_a).iter().zip(self.counts(team_b)))
        {
            let (in_a, in_b) = (in_a as usize, in_b as usize);
            let (has_a, has_b) = (usize::from(term.has[a]), usize::from(term.has[b]));
            delta += term.by_count[in_a + has_b - has_a] - term.by_count[in_a];
            delta += term.by_count[in_b + has_a - has_b] - term.by_count[in_b];
        }
        for (which, term) in
            model.valued.iter().enumerate().filter(|(_, term)| term.value[a] != term.value[b])
        {
            for (value, from, to) in [(term.value[a], team_a, team_b), (term.value[b], team_b, team_a)] {
                if value != NONE {
                    delta += term.cost_beside(self.alike(which, to, value));
                    delta -= term.cost_beside(self.alike(which, from, value) - 1);
                }
            }
        }
        for (term, (of_a, of_b)) in
            model.balanced.iter().zip(self.means(team_a).iter().zip(self.means(team_b)))
        {
            delta += of_a.without(term.score[a]).with(term.score[b]).cost() - of_a.cost();
            delta += of_b.without(term.score[b]).with(term.score[a]).cost() - of_b.cost();
        }
        delta
    }

    pub fn is_unit_troubled(&self, round: usize, head: u32) -> bool {
        self.model.ties[round].unit(head).iter().any(|&student| self.is_troubled(round, student))
    }

    /// Whether some rule could gain if another student took this one's seat.
    fn is_troubled(&self, round: usize, student: u32) -> bool {
        let group = self.group_of(round, student);
        let (model, team, index) = (self.model, self.team(round, group), student as usize);
        let counted = model.counted.iter().zip(self.counts(team)).any(|(term, &count)| {
            let other = if term.has[index] { count - 1 } else { count + 1 };
            !term.is_refund && term.by_count[other as usize] < term.by_count[count as usize]
        });
        let valued = |(which, term): (usize, &Valued)| {
            term.value[index] != NONE && {
                let alike = self.alike(which, team, term.value[index]);
                if term.clusters { alike < self.sizes[team] } else { alike > 1 }
            }
        };
        counted
            || model.valued.iter().enumerate().any(valued)
            || self.means(team).iter().any(|mean| mean.cost() > 1)
            || self.acquaintances(round, student, group, NONE) > 0
    }

    fn team(&self, round: usize, group: u32) -> usize {
        round * self.model.groups + group as usize
    }

    fn team_members(&self, team: usize) -> &[u32] {
        &self.seats[team * self.model.largest..][..self.sizes[team] as usize]
    }

    fn counts(&self, team: usize) -> &[u32] {
        let terms = self.model.counted.len();
        &self.counts[team * terms..][..terms]
    }

    fn means(&self, team: usize) -> &[Mean] {
        let terms = self.model.balanced.len();
        &self.means[team * terms..][..terms]
    }

    #[inline(always)]
    fn alike(&self, which: usize, team: usize, value: u32) -> u32 {
        let term = &self.model.valued[which];
        match self.alike[which].get(team * term.values + value as usize) {
            Some(&count) => count,
            None => {
                self.team_members(team).iter().filter(|&&member| term.value[member as usize] == value).count()
                    as u32
            }
        }
    }

    /// How many members, `except` aside, met `student` in the history or meet them in another round.
    #[inline(always)]
    fn acquaintances(&self, round: usize, student: u32, group: u32, except: u32) -> Cost {
        if self.meetings.is_empty() {
            return self.acquaintances_by_lists(round, student, group, except);
        }
        let row = &self.meetings[student as usize * self.model.students..][..self.model.students];
        let here = u16::from(self.group_of(round, student) == group);
        let known = |member: u32| Cost::from(row[member as usize] > here);
        let all: Cost = self.members(round, group).iter().map(|&member| known(member)).sum();
        if except == NONE { all } else { all - known(except) }
    }

    fn acquaintances_by_lists(&self, round: usize, student: u32, group: u32, except: u32) -> Cost {
        if self.model.repeat == 0 {
            return 0;
        }
        let history = &self.model.history[student as usize];
        if self.model.rounds == 1 {
            let group_of = &self.plan[0];
            return history.iter().filter(|&&met| group_of[met as usize] == group && met != except).count()
                as Cost;
        }
        let meet_in = |other: usize, member: u32| {
            let there = self.group_of(other, student);
            other != round && there != NONE && there == self.group_of(other, member)
        };
        let known = |&&member: &&u32| {
            member != student
                && member != except
                && ((0..self.model.rounds).any(|other| meet_in(other, member))
                    || history.binary_search(&member).is_ok())
        };
        self.members(round, group).iter().filter(known).count() as Cost
    }

    /// Counts a student, who has no seat in the team at this point, in or out.
    fn tally(&mut self, team: usize, student: u32, joins: bool) {
        let (model, index) = (self.model, student as usize);
        let step: i16 = if joins { 1 } else { -1 };
        for (term, count) in model.counted.iter().zip(&mut self.counts[team * model.counted.len()..]) {
            *count = count.wrapping_add_signed(i32::from(step) * i32::from(term.has[index]));
        }
        for (term, alike) in model.valued.iter().zip(&mut self.alike) {
            if term.value[index] != NONE && !alike.is_empty() {
                let count = &mut alike[team * term.values + term.value[index] as usize];
                *count = count.wrapping_add_signed(step.into());
            }
        }
        for (term, mean) in model.balanced.iter().zip(&mut self.means[team * model.balanced.len()..]) {
            *mean = if joins { mean.with(term.score[index]) } else { mean.without(term.score[index]) };
        }
        if !self.meetings.is_empty() {
            for &member in &self.seats[team * model.largest..][..self.sizes[team] as usize] {
                let shared =
                    self.meetings[index * model.students + member as usize].wrapping_add_signed(step);
                self.meetings[index * model.students + member as usize] = shared;
                self.meetings[member as usize * model.students + index] = shared;
            }
        }
    }
}

/// About how many nanoseconds pricing one swap takes. Step counts are divided by it, so that a
/// search takes about as long whatever the rules and the group size, without reading a clock.
pub(super) fn step_effort(model: &Model) -> u64 {
    let history = 2 * model.problem.met.len() / model.students;
    let pairs = match model.repeat {
        0 => 0,
        _ if uses_pair_table(model) => 15 + 4 * model.largest,
        _ if model.rounds == 1 => 30 + 6 * history,
        _ => 6 * model.largest * (model.rounds + history.min(4)),
    };
    let value = |values| if uses_value_table(model, values) { 12 } else { 12 + 4 * model.largest };
    let values: usize = model.valued.iter().map(|term| value(term.values)).sum();
    let apart = model.apart.iter().map(Vec::len).sum::<usize>().min(model.students) * model.largest * 4;
    let blocks =
        model.movable.iter().map(|&(round, head)| model.ties[round].unit(head).len() - 1).sum::<usize>();
    let single =
        25 + pairs + values + 4 * model.counted.len() + 15 * model.balanced.len() + apart / model.students;
    (single + (16 * single + 8 * model.largest) * blocks / model.movable.len().max(1)) as u64
}

fn empty_team_cost(model: &Model) -> Cost {
    model.counted.iter().map(|term| term.by_count[0]).sum()
}

fn uses_pair_table(model: &Model) -> bool {
    let history_is_shorter =
        model.rounds == 1 && 2 * model.problem.met.len() < model.students * model.largest;
    model.repeat > 0
        && model.students <= PAIR_TABLE_STUDENTS
        && model.rounds < u16::MAX.into()
        && !history_is_shorter
}

fn uses_value_table(model: &Model, values: usize) -> bool {
    model.groups * values <= VALUE_CELLS_PER_STUDENT * model.students
}
