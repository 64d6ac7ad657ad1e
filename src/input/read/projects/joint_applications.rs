//! The students who apply together, by the value that they share.

use crate::base::index::StudentIndex;
use crate::input::cells::names::Names;
use crate::input::cells::values::{is_nothing, yes_or_no};
use crate::input::findings::Findings;
use crate::input::read::context::ReadContext;
use crate::input::read::students::StudentRows;
use crate::input::role::Role;

/// Each student who has a value, with that value in the spelling in which it first comes.
pub fn read(students: &StudentRows, context: &mut ReadContext) -> Vec<(StudentIndex, String)> {
    let Some(column) = students.table.find(Role::Team) else { return Vec::new() };
    let mut findings = Findings::default();
    let mut values: Names = Names::default();
    let mut applications = Vec::new();
    for (student, &row) in students.rows.iter_enumerated() {
        let cell = students.table.cell(row, column);
        // A digit or a single letter may well name a team.
        match yes_or_no(cell).filter(|_| cell.chars().count() > 1) {
            Some(true) => {
                let what = format!(
                    "has \"{cell}\", which does not say with whom. Give each team a value of its own."
                );
                findings.push(students.finding(student, row, column, &what));
            }
            None if !is_nothing(cell) && cell != "0" => applications.push((student, values.intern(cell).0)),
            Some(false) | None => {}
        }
    }

    let mut sizes = vec![0; values.count()];
    applications.iter().for_each(|&(_, value)| sizes[value as usize] += 1);
    for &(student, value) in applications.iter().filter(|&&(_, value)| sizes[value as usize] == 1) {
        let what = format!(
            "is the only one with \"{}\", and so applies alone. A team's members all have the same value.",
            values.get(value)
        );
        findings.push(students.finding(student, students.rows[student], column, &what));
    }
    context.findings.extend(findings);
    applications.into_iter().map(|(student, value)| (student, values.get(value).to_owned())).collect()
}
