//! The supervisors of projects, and their caps over all of their projects.

use foldhash::HashSet;

use super::seats::{PlaceRow, WrittenMax, read_rows};
use crate::base::error::{Result, Subject};
use crate::base::index::{IndexVec, PlaceIndex, TypedIndex};
use crate::input::cells::names::Names;
use crate::input::cells::suggestions::Suggestions;
use crate::input::cells::values::is_nothing;
use crate::input::data::{Supervisor, SupervisorIndex};
use crate::input::findings::Findings;
use crate::input::mapping::PlaceTable;
use crate::input::read::context::ReadContext;
use crate::input::read::places::seats_in;
use crate::input::role::Role;
use crate::input::sheet::{Row, Table, is_written_once};

type SupervisorOfEach = IndexVec<PlaceIndex, Option<SupervisorIndex>>;

/// The supervisors that `column` of the projects names, after those that `own_table` lists.
/// A project without categories gets its supervisor's.
pub fn read(
    projects: &PlaceTable,
    column: Option<usize>,
    own_table: Option<&PlaceTable>,
    project_rows: &mut IndexVec<PlaceIndex, PlaceRow>,
    context: &mut ReadContext,
) -> Result<(IndexVec<SupervisorIndex, Supervisor>, SupervisorOfEach)> {
    let Some(column) = column else { return Ok((IndexVec::new(), vec![None; project_rows.len()].into())) };
    let table = &projects.columns;
    if let Some(own) = own_table.filter(|own| own.list.ids.count() == 0) {
        return Err(own
            .columns
            .finding("the table has no rows. Add a row for each supervisor below the header.")
            .into());
    }
    let none_listed = Names::default();
    let listed_rows = own_table.map(|own| read_rows(own, context)).transpose()?.unwrap_or_default();
    let mut supervisors = Supervisors::new(own_table.map_or(&none_listed, |own| &own.list.ids), &listed_rows);

    let cap_columns = table.all_of(&[Role::MaxSupervisor, Role::MaxProjects]);
    let mut supervisor_of = IndexVec::new();
    for (place, &row) in projects.list.first_rows.iter_enumerated() {
        let supervisor = supervisors.of_cell(table, row, column, place);
        supervisor_of.push(supervisor);
        let Some(supervisor) = supervisor else { continue };
        for &cap_column in &cap_columns {
            supervisors.lower_cap(supervisor, table, row, cap_column, table.role(cap_column))?;
        }
        let own_row = listed_rows.get(PlaceIndex::new(supervisor.get()));
        if let Some(own_row) = own_row.filter(|_| project_rows[place].categories.is_empty()) {
            project_rows[place].categories.clone_from(&own_row.categories);
        }
    }

    let listed = supervisors.listed;
    if listed.count() > 0 && is_written_once(table, column) {
        let message = "many projects have no supervisor. If a blank cell means the one above it, fill it in.";
        context.findings.push(table.at_header(column, message));
    }
    if let Some(example) =
        listed.iter().next().filter(|_| supervisor_of.iter().flatten().all(|one| one.get() >= listed.count()))
    {
        let message = format!(
            "none of these supervisors has a row in the table of supervisors, where one is called \"{example}\", so no \
             cap of theirs holds."
        );
        context.findings.push(table.at_header(column, message));
    } else if supervisors.findings.is_empty() {
        context.findings.extend(
            supervisors.perhaps_renamed(&supervisor_of).map(|message| table.at_header(column, message)),
        );
    }
    context.findings.extend(supervisors.findings);
    Ok((supervisors.all, supervisor_of))
}

struct Supervisors<'a> {
    /// First those with a row of their own, and then the others.
    all: IndexVec<SupervisorIndex, Supervisor>,
    listed: &'a Names<PlaceIndex>,
    unlisted: Names,
    suggestions: Suggestions,
    findings: Findings,
}

impl<'a> Supervisors<'a> {
    fn new(listed: &'a Names<PlaceIndex>, rows: &IndexVec<PlaceIndex, PlaceRow>) -> Self {
        let supervisor = |(id, row): (&str, &PlaceRow)| {
            let max = if let WrittenMax::Seats(max) = row.max { Some(max) } else { None };
            Supervisor { id: id.into(), min: row.min, max, max_projects: row.max_projects }
        };
        let all = listed.iter().zip(rows).map(supervisor).collect();
        Self {
            all,
            listed,
            unlisted: Names::default(),
            suggestions: Suggestions::default(),
            findings: Findings::default(),
        }
    }

    /// The supervisor that a project's cell names. One without a row of their own has no cap.
    fn of_cell(
        &mut self,
        table: &Table,
        row: Row,
        column: usize,
        project: PlaceIndex,
    ) -> Option<SupervisorIndex> {
        let cell = table.cell(row, column);
        if let Some(listed) = self.listed.find(cell) {
            return Some(SupervisorIndex::new(listed.get()));
        }
        if is_nothing(cell) {
            return None;
        }
        let (unlisted, is_new) = self.unlisted.intern(cell);
        if is_new {
            self.all.push(Supervisor {
                id: self.unlisted.get(unlisted).into(),
                min: 0,
                max: None,
                max_projects: None,
            });
            let listed_part =
                cell.split([';', ',', '&', '/']).map(str::trim).find(|part| self.listed.find(part).is_some());
            if let Some(meant) = self.suggestions.slip_of(cell, self.listed).or(listed_part) {
                let message = format!(
                    "\"{cell}\" is not among the supervisors, and so has no cap. Did you mean \"{meant}\"?"
                );
                self.findings.push(table.at(row, column, message).about(Subject::Place(project)));
            }
        }
        Some(SupervisorIndex::new(self.listed.count() + unlisted.get()))
    }

    /// One supervisor without a row, and another's row without a project, may be one person under two names.
    fn perhaps_renamed(&self, supervisor_of: &SupervisorOfEach) -> Option<String> {
        let without_row = self.unlisted.iter().next()?;
        let with_project: HashSet<usize> = supervisor_of.iter().flatten().map(|one| one.get()).collect();
        let (_, idle) = self.listed.iter().enumerate().find(|(at, _)| !with_project.contains(at))?;
        Some(format!(
            "\"{without_row}\" is not among the supervisors, and so has no cap, while \"{idle}\" has no project. If they are one person, write the name alike."
        ))
    }

    /// Applies the supervisor's cap that stands in a project's row.
    fn lower_cap(
        &mut self,
        supervisor: SupervisorIndex,
        table: &Table,
        row: Row,
        column: usize,
        role: Role,
    ) -> Result<()> {
        let Some(cap) = seats_in(table, row, Some(column))? else { return Ok(()) };
        let Supervisor { id, min, max, max_projects } = &mut self.all[supervisor];
        let (min, max) = if role == Role::MaxProjects { (0, max_projects) } else { (*min, max) };
        let before = max.unwrap_or(cap);
        if before != cap {
            let message = format!("{id} has the cap {cap} here, but {before} elsewhere. The lowest holds.");
            self.findings.push(table.at(row, column, message));
        }
        if cap < min {
            return Err(table
                .at(row, column, format!("{id} has a Min of {min}, above this cap. Correct one of them."))
                .into());
        }
        *max = Some(before.min(cap));
        Ok(())
    }
}
