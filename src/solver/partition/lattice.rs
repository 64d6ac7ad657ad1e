//! Rounds without repeats, by algebra, where local search would not find them.
//!
//! Lay the students out in rows of `groups`. In round `t`, the student at `(row, column)` joins group
//! `column + t × row`, computed in a finite field. Two students of different rows then meet in one of
//! the `groups` rounds only. The rows themselves, split the same way, give further rounds.

use super::Plan;
use super::model::{Model, NONE};

/// A plan to start from; it ignores the hard rules, and leaves rounds blank once it runs out.
pub(super) fn lattice(model: &Model) -> Plan {
    let mut plan = rounds_without_repeats(model.students, model.groups, model.rounds);
    plan.resize(model.rounds, vec![NONE; model.students]);
    // The first row keeps its groups, as leaders do; and the first round follows the fixed members.
    let mut student_at = vec![NONE; model.students];
    let mut next_seat: Vec<_> = (0..model.groups).collect();
    let (mut order, mut unseated) = (model.problem.leaders.clone(), Vec::new());
    let mut is_listed = vec![false; model.students];
    order.extend(0..model.students as u32);
    order.retain(|&student| !std::mem::replace(&mut is_listed[student as usize], true));
    for student in order {
        match model.ties[0].home[student as usize].map(|group| &mut next_seat[group as usize]) {
            Some(seat) if *seat < model.students => {
                student_at[*seat] = student;
                *seat += model.groups;
            }
            _ => unseated.push(student),
        }
    }
    for (seat, student) in student_at.iter_mut().filter(|seat| **seat == NONE).zip(unseated) {
        *seat = student;
    }
    for round in &mut plan {
        for (&student, group) in student_at.iter().zip(round.clone()) {
            round[student as usize] = group;
        }
    }
    plan
}

fn rounds_without_repeats(students: usize, groups: usize, wanted: usize) -> Plan {
    let rows = students.div_ceil(groups);
    let ring = Ring::new(groups);
    let usable = if rows > groups {
        1
    } else if ring.degree > 1 {
        groups
    } else {
        usable_turns(groups, rows)
    };
    let group = |turn: usize, seat: usize| {
        ring.add(seat % groups, ring.multiply(turn, seat / groups % groups)) as u32
    };
    let mut plan: Plan =
        (0..usable.min(wanted)).map(|turn| (0..students).map(|seat| group(turn, seat)).collect()).collect();
    if plan.len() < wanted && rows > 1 && students == rows * groups && groups.is_multiple_of(rows) {
        let per_row = groups / rows;
        for within in rounds_without_repeats(groups, per_row, wanted - plan.len()) {
            plan.push(
                (0..students).map(|seat| (seat / groups * per_row) as u32 + within[seat % groups]).collect(),
            );
        }
    }
    plan
}

/// Modulo `groups`, rows that are `gap` apart meet again after `groups / gcd(gap, groups)` turns.
fn usable_turns(groups: usize, rows: usize) -> usize {
    (1..rows).filter(|&gap| groups.is_multiple_of(gap)).map(|gap| groups / gap).fold(groups, usize::min)
}

/// Polynomials of `degree` digits in `base`: a field if the order is a prime power, and otherwise the
/// integers modulo the order.
struct Ring {
    base: usize,
    degree: u32,
    /// What `x` to the power `degree` equals.
    overflow: usize,
}

impl Ring {
    fn new(order: usize) -> Self {
        let integers = Self { base: order, degree: 1, overflow: 0 };
        let Some(base) = (2..order).find(|&factor| order.is_multiple_of(factor)) else { return integers };
        let degree = order.ilog(base);
        if base.pow(degree) != order {
            return integers;
        }
        (1..order).map(|overflow| Self { base, degree, overflow }).find(Self::is_field).unwrap_or(integers)
    }

    /// It is one if the powers of `x` run through every element but 0.
    fn is_field(&self) -> bool {
        let order = self.base.pow(self.degree);
        let powers = std::iter::successors(Some(self.base), |&power| Some(self.times_x(power)));
        !self.overflow.is_multiple_of(self.base) && powers.take(order - 2).all(|power| power != 1)
    }

    fn digitwise(&self, digit: impl Fn(usize) -> usize) -> usize {
        (0..self.degree).map(|place| self.base.pow(place)).map(|unit| digit(unit) % self.base * unit).sum()
    }

    fn add(&self, a: usize, b: usize) -> usize {
        self.digitwise(|unit| a / unit + b / unit)
    }

    fn scale(&self, a: usize, factor: usize) -> usize {
        self.digitwise(|unit| a / unit * factor)
    }

    fn times_x(&self, a: usize) -> usize {
        let top = self.base.pow(self.degree - 1);
        self.add(a % top * self.base, self.scale(self.overflow, a / top))
    }

    fn multiply(&self, a: usize, b: usize) -> usize {
        let digits = (0..self.degree).rev().map(|place| b / self.base.pow(place) % self.base);
        digits.fold(0, |product, digit| self.add(self.times_x(product), self.scale(a, digit)))
    }
}
