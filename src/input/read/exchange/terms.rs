//! The names that applications and agreements share: programmes, study fields, levels and faculties.

use foldhash::HashMap;

use crate::base::index::IndexVec;
use crate::base::text::compact;
use crate::input::cells::names::Names;
use crate::input::cells::terms::{field_and_level, level, level_of_cap};
use crate::input::data::{FacultyIndex, ProgrammeIndex, StudyFieldIndex, StudyLevelIndex};
use crate::input::mapping::{ExchangeMapping, MappedTable};
use crate::input::role::Role;

#[derive(Default)]
pub struct Terms {
    pub programmes: Names<ProgrammeIndex>,
    pub fields: Names<StudyFieldIndex>,
    pub levels: Names<StudyLevelIndex>,
    pub faculties: Names<FacultyIndex>,
    /// The column of each cap. The levels and faculties that have one come before the others.
    pub level_columns: IndexVec<StudyLevelIndex, usize>,
    pub faculty_columns: IndexVec<FacultyIndex, usize>,
    /// What the agreements call each programme's study field.
    pub field_of: HashMap<ProgrammeIndex, String>,
}

impl Terms {
    pub fn of_agreements(job: &ExchangeMapping) -> Self {
        let table = &job.agreements.columns;
        let mut terms = Self::default();
        for column in table.all(Role::MaxLevel) {
            let name = level_of_cap(&table.meanings[column].label);
            let index = terms.levels.push(name);
            terms.levels.add_alias(&compact(name), index);
            terms.levels.add_alias(level(name).unwrap_or_default(), index);
            terms.level_columns.push(column);
        }
        for column in table.all(Role::MaxFaculty) {
            let name = &table.meanings[column].label;
            let index = terms.faculties.push(name);
            terms.faculties.add_alias(&compact(name), index);
            terms.faculty_columns.push(column);
        }

        let (Some(column), Some(field)) = (job.programme_of_agreement, table.find(Role::Field)) else {
            return terms;
        };
        for &(row, _) in &job.agreements.list.rows {
            let programme = programme_name(table, column, table.cell(row, column));
            if !programme.contains([',', ';', '*']) && !table.cell(row, field).is_empty() {
                let name = || field_and_level(table.cell(row, field)).0.into();
                terms.field_of.entry(terms.programmes.intern(programme).0).or_insert_with(name);
            }
        }
        terms
    }
}

/// Where study fields stand in for programmes, one side may add the level and the other not.
pub fn programme_name<'a>(table: &MappedTable, column: usize, cell: &'a str) -> &'a str {
    let is_field = table.role(column) == Role::Field && !table.is_given(column);
    if is_field { field_and_level(cell).0 } else { cell }
}
