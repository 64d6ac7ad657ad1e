//! The input of the groups job: the roster, with its leaders, picks and fixed groups.

mod history;

use super::context::ReadContext;
use super::students::{StudentDirectory, StudentRows};
use crate::base::error::{Result, Subject};
use crate::base::index::{IndexVec, StudentIndex};
use crate::input::cells::values::{group_name, is_nothing, yes_or_no};
use crate::input::data::{JobTables, Roster, Students};
use crate::input::findings::Findings;
use crate::input::mapping::{HistoryTable, MappedTable};
use crate::input::role::Role;
use crate::input::sheet::Row;

pub fn read(
    students: StudentRows,
    history: Option<HistoryTable>,
    context: &mut ReadContext,
) -> Result<(Students, JobTables)> {
    let cells = RosterCells { table: students.table.clone(), rows: students.rows.clone() };
    let students = students.into_students(&[Role::Leader, Role::PickedBy, Role::Group], context.reading)?;
    let directory = StudentDirectory::new(&students);

    let leaders = cells.leaders()?;
    let fixed = cells.filled(Role::Group).filter(|cell| !is_nothing(cell.text));
    let roster = Roster {
        picks: cells.picks(&leaders, &directory, context),
        leaders,
        fixed: fixed.map(|cell| (cell.student, group_name(cell.text).to_owned())).collect(),
        history: history
            .map(|history| history::past_rounds(&history, &directory, context))
            .unwrap_or_default(),
    };
    Ok((students, JobTables::Groups(roster)))
}

struct RosterCells {
    table: MappedTable,
    rows: IndexVec<StudentIndex, Row>,
}

struct RosterCell<'a> {
    student: StudentIndex,
    row: Row,
    column: usize,
    text: &'a str,
}

impl RosterCells {
    /// The cells of the column with this role that are not blank.
    fn filled(&self, role: Role) -> impl Iterator<Item = RosterCell<'_>> {
        let cells = self.table.find(role).into_iter().flat_map(move |column| {
            let cell = move |(student, &row)| RosterCell {
                student,
                row,
                column,
                text: self.table.cell(row, column),
            };
            self.rows.iter_enumerated().map(cell)
        });
        cells.filter(|cell| !cell.text.is_empty())
    }

    /// Ascending.
    fn leaders(&self) -> Result<Vec<StudentIndex>> {
        let mut leaders = Vec::new();
        for cell in self.filled(Role::Leader) {
            let Some(is_leader) = yes_or_no(cell.text) else {
                let message = format!(
                    "\"{}\" is neither yes nor no. Write yes for a leader, and else nothing.",
                    cell.text
                );
                return Err(self.table.at(cell.row, cell.column, message).into());
            };
            leaders.extend(is_leader.then_some(cell.student));
        }
        Ok(leaders)
    }

    /// `(leader, student)`.
    fn picks(
        &self,
        leaders: &[StudentIndex],
        directory: &StudentDirectory,
        context: &mut ReadContext,
    ) -> Vec<(StudentIndex, StudentIndex)> {
        let mut picks = Vec::new();
        let mut findings = Findings::default();
        for RosterCell { student, row, column, text } in self.filled(Role::PickedBy) {
            let why_not = match directory.find(text) {
                Some(leader) if leaders.binary_search(&leader).is_ok() => {
                    picks.extend((leader != student).then_some((leader, student)));
                    continue;
                }
                Some(_) => "is no leader. The pick does not count.".into(),
                None if yes_or_no(text) == Some(false) => continue,
                None => format!(
                    "is not among the students. The pick does not count.{}",
                    directory.did_you_mean(text)
                ),
            };
            let message =
                format!("{} is picked by {text}, who {why_not}", directory.students.ids.get(student));
            findings.push(self.table.at(row, column, message).about(Subject::Student(student)));
        }
        context.findings.extend(findings);
        picks
    }
}
