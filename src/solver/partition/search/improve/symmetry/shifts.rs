//! The symmetries of a plan, and the pairs of students that each makes alike.

use crate::solver::partition::model::PartitionModel;

/// With more base rounds, the search is no easier than that for the whole plan.
const MOST_BASE_ROUNDS: usize = 2;

/// The abelian group of pairs modulo `rows` and `columns`, acting on the students by their positions.
///
/// The students come in *orbits*, each a copy of the group, and a shift adds the same element to all. Those
/// after the last whole orbit are *stationary*.
#[derive(Clone, Copy)]
pub struct Symmetry {
    rows: usize,
    columns: usize,
    orbits: usize,
    pub base_rounds: usize,
}

/// The pairs of students in classes: those that are shifts of each other.
pub struct PairClasses {
    /// At `a × students + b`.
    pub class_of: Vec<u16>,
    /// How many pairs of each class the base rounds may have. It is 1, or 0 if a shift maps a pair to itself.
    pub allowed: Vec<i32>,
}

impl Symmetry {
    /// The symmetries that counting does not rule out, the most promising first.
    pub fn candidates(model: &PartitionModel) -> Vec<Self> {
        let most_rounds = (model.students - 1) / (model.sizes.smallest - 1);
        let mut found = Vec::new();
        for order in 2..=most_rounds {
            let base_rounds = model.rounds.div_ceil(order);
            for rows in (1..=order.isqrt()).filter(|rows| order.is_multiple_of(rows * rows)) {
                let symmetry =
                    Self { rows, columns: order / rows, orbits: model.students / order, base_rounds };
                if base_rounds <= MOST_BASE_ROUNDS
                    && let Some(spare) = symmetry.spare_classes(model)
                {
                    found.push((base_rounds, std::cmp::Reverse(spare), symmetry));
                }
            }
        }
        found.sort_by_key(|&(base_rounds, spare, _)| (base_rounds, spare));
        found.into_iter().map(|(.., symmetry)| symmetry).collect()
    }

    pub fn order(self) -> usize {
        self.rows * self.columns
    }

    pub fn shifted(self, student: usize, shift: usize) -> usize {
        if student >= self.orbits * self.order() {
            return student;
        }
        let element = student % self.order();
        let row = (element / self.columns + shift / self.columns) % self.rows;
        let column = (element + shift) % self.columns;
        student - element + row * self.columns + column
    }

    pub fn pair_classes(self, students: usize) -> PairClasses {
        let mut class_of = vec![u16::MAX; students * students];
        let mut allowed = Vec::new();
        for (a, b) in (0..students).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let mut pairs = 0;
            for shift in 0..self.order() {
                let (a, b) = (self.shifted(a, shift), self.shifted(b, shift));
                if class_of[a * students + b] != u16::MAX {
                    continue;
                }
                class_of[a * students + b] = allowed.len() as u16;
                class_of[b * students + a] = allowed.len() as u16;
                pairs += 1;
            }
            if pairs > 0 {
                allowed.push(i32::from(pairs == self.order()));
            }
        }
        PairClasses { class_of, allowed }
    }

    /// How many more classes there are than the base rounds need; `None` if there are too few.
    fn spare_classes(self, model: &PartitionModel) -> Option<usize> {
        let sizes = model.sizes;
        let stationary = model.students % self.order();
        // Stationary students can never share a group, and each meets an orbit only once.
        let orbits_met = self.base_rounds * (sizes.smallest - 1);
        if stationary > model.groups || (stationary > 0 && orbits_met > self.orbits) {
            return None;
        }
        let own_inverses = (2 - self.rows % 2) * (2 - self.columns % 2);
        let within_orbits = self.orbits * (self.order() - own_inverses) / 2;
        let between_orbits = self.order() * self.orbits * (self.orbits - 1) / 2;
        let with_stationary = stationary * self.orbits.min(self.base_rounds * (sizes.largest - 1));
        let pairs =
            model.groups * sizes.smallest * (sizes.smallest - 1) / 2 + sizes.larger_groups * sizes.smallest;
        (within_orbits + between_orbits + with_stationary).checked_sub(self.base_rounds * pairs)
    }
}

/// A base round in each of its shifts. A round is the students of each group.
pub fn develop(
    base_round: &[Vec<usize>],
    shifts: usize,
    shifted: impl Fn(usize, usize) -> usize,
) -> impl Iterator<Item = Vec<Vec<usize>>> {
    (0..shifts).map(move |shift| {
        let shifted_group =
            |group: &Vec<usize>| group.iter().map(|&student| shifted(student, shift)).collect();
        base_round.iter().map(shifted_group).collect()
    })
}
