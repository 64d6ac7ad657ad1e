//! Writes a made-up cohort as a table of students and a history.

use super::cohort::MadeUpCohort;
use super::student::NATIONALITIES;
use crate::base::error::Result;
use crate::base::grid::Grid;
use crate::base::index::{StudentIndex, TypedIndex};
use crate::simulate::file::{MadeUpFile, csv_file};

impl MadeUpCohort {
    pub fn files(&self) -> Result<Vec<MadeUpFile>> {
        Ok(vec![self.students_file()?, self.history_file()?])
    }

    fn students_file(&self) -> Result<MadeUpFile> {
        let mut rows = Grid::default();
        for (index, student) in self.students.iter_enumerated() {
            rows.push_row([
                student_id(index).as_str(),
                if student.is_woman { "F" } else { "M" },
                NATIONALITIES[student.nationality],
                &student.modules_done.to_string(),
                if student.is_leader { "yes" } else { "" },
                &student.picked_by.map(student_id).unwrap_or_default(),
            ]);
        }

        let header = ["Student", "Gender", "Nationality", "Modules done", "Leader", "Picked by"];
        csv_file("students.csv", header, rows)
    }

    fn history_file(&self) -> Result<MadeUpFile> {
        let mut rows = Grid::default();
        for (module_number, module) in (1..).zip(&self.modules) {
            let round = format!("Module {module_number}");
            for (group_number, members) in (1..).zip(&module.groups) {
                let group = format!("{group_number}");
                for &member in members {
                    rows.push_row([&round, &group, &student_id(member), "module"]);
                }
            }
        }
        csv_file("history.csv", ["Round", "Group", "Student", "Kind"], rows)
    }
}

fn student_id(student: StudentIndex) -> String {
    format!("S{}", student.get() + 1)
}
