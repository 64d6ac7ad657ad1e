//! Which copy of their place each student is in, and the independent check of the rules on copies and teams.

use std::collections::BTreeMap;

use crate::base::index::{IndexVec, PlaceIndex, StudentIndex};
use crate::jobs::placement::rules::{Cap, CapIndex, PlacementRules, Stay};
use crate::solver::assignment::pack;

/// From 1, for the students at places that have several copies.
pub type CopyNumbers = BTreeMap<StudentIndex, u32>;

/// Students at one place, as teams and single students.
#[derive(Default)]
pub struct Occupants {
    pub teams: Vec<Vec<StudentIndex>>,
    pub singles: Vec<StudentIndex>,
}

impl Occupants {
    /// In the order of their IDs, so that the order of the rows does not count.
    pub fn of(rules: &PlacementRules, mut students: Vec<StudentIndex>) -> Self {
        students.sort_by_key(|&student| rules.input.student_id(student));
        let mut teams: BTreeMap<&str, Vec<StudentIndex>> = BTreeMap::new();
        let mut singles = Vec::new();
        for student in students {
            match rules.input.teams.of(student) {
                Some(team) => teams.entry(&team.name).or_default().push(student),
                None => singles.push(student),
            }
        }
        Self { teams: teams.into_values().collect(), singles }
    }

    /// The students of each copy, in as few copies as can be and as evenly as the teams allow. `None` if they
    /// fit in no number of copies.
    pub fn divided(&self, cap: &Cap) -> Option<Vec<Vec<StudentIndex>>> {
        let sizes: Vec<u32> = self.teams.iter().map(|team| team.len() as u32).collect();
        let packing = pack(&sizes, self.singles.len() as u32, cap.each_copy(), cap.copies.count)?;
        let mut copies = vec![Vec::new(); packing.loads.len()];
        for (team, &copy) in self.teams.iter().zip(&packing.copy_of_team) {
            copies[copy].extend(team);
        }
        for &single in &self.singles {
            copies.iter_mut().min_by_key(|students| students.len())?.push(single);
        }
        Some(copies)
    }
}

/// Students who fit in no copies get no numbers, and the check then refuses them.
pub fn number_copies(rules: &PlacementRules, stays: &IndexVec<StudentIndex, Option<Stay>>) -> CopyNumbers {
    let mut students_under: BTreeMap<CapIndex, Vec<StudentIndex>> = BTreeMap::new();
    for (student, stay) in stays.iter_enumerated() {
        if let Some(cap) = stay.and_then(|stay| rules.caps().own_cap(stay.place))
            && rules.cap(cap).copies.count > 1
        {
            students_under.entry(cap).or_default().push(student);
        }
    }

    let mut numbers = CopyNumbers::new();
    for (cap, students) in students_under {
        let copies = Occupants::of(rules, students).divided(rules.cap(cap)).unwrap_or_default();
        for (students, number) in copies.into_iter().zip(1..) {
            numbers.extend(students.into_iter().map(|student| (student, number)));
        }
    }
    numbers
}

/// Recounts every copy from the students' own numbers. The error says what is wrong, in a few words.
pub fn check_copies(
    rules: &PlacementRules,
    stays: &IndexVec<StudentIndex, Option<Stay>>,
    numbers: &CopyNumbers,
) -> Result<(), String> {
    let copy_of =
        |student: StudentIndex| Some((stays[student]?.place, numbers.get(&student).copied().unwrap_or(1)));
    for team in rules.input.teams.all() {
        if team.members.iter().any(|&member| copy_of(member) != copy_of(team.members[0])) {
            return Err(format!("{} are parted", rules.input.student_ids(&team.members)));
        }
    }

    let mut loads: BTreeMap<(PlaceIndex, u32), u32> = BTreeMap::new();
    for copy in stays.keys().filter_map(copy_of) {
        *loads.entry(copy).or_default() += 1;
    }
    let mut running: BTreeMap<CapIndex, u32> = BTreeMap::new();
    for ((place, number), load) in loads {
        for &cap in &rules.caps().of_place[place] {
            let bounds = rules.cap(cap);
            if bounds.has_copy_rule() && (number > bounds.copies.count || !bounds.each_copy().allows(load)) {
                return Err(format!("copy {number} of {} has {load}", rules.cap_owner(cap)));
            }
            let count = running.entry(cap).or_default();
            *count += 1;
            if bounds.most_running.is_some_and(|most| *count > most) {
                return Err(format!("{} runs too many projects", rules.cap_owner(cap)));
            }
        }
    }
    Ok(())
}
