//! The columns that the merit order looks at.

use crate::base::error::{Finding, Result, Subject};
use crate::base::grid::Grid;
use crate::base::index::{IndexVec, StudentIndex};
use crate::input::cells::names::Names;
use crate::input::data::MeritColumn;
use crate::input::findings::Findings;
use crate::input::mapping::{MappedTable, named_column, no_such_column};
use crate::input::read::amounts::Scale;
use crate::input::role::{Confidence, Role};
use crate::input::sheet::Row;
use crate::settings::Reading;

pub struct MeritReader<'a> {
    pub table: &'a MappedTable,
    pub ids: &'a Names<StudentIndex>,
    pub rows: &'a IndexVec<StudentIndex, Row>,
}

impl MeritReader<'_> {
    /// Those that `merit.order` names, or else the one with the role `merit`, if there is one.
    pub fn read(&self, reading: &Reading) -> Result<Vec<MeritColumn>> {
        if reading.merit_columns.is_empty() {
            return self.by_role();
        }

        let table = self.table;
        let mut columns = Vec::new();
        for name in &reading.merit_columns {
            let column =
                named_column(table, name).ok_or_else(|| no_such_column(table, name, "merit.order"))?;
            columns.push(self.column(name, column, Scale::of_column(table, column, reading)?)?);
        }
        Ok(columns)
    }

    /// A cell that is no number is an error only if the column is surely meant as merit.
    fn by_role(&self) -> Result<Vec<MeritColumn>> {
        let Some(column) = self.table.find(Role::Merit) else { return Ok(Vec::new()) };
        match self.column(self.table.header_of(column), column, Scale::Numbers) {
            Ok(merit) => Ok(vec![merit]),
            Err(fault) if self.table.confidence(column) >= Confidence::Exactly => Err(fault),
            Err(_) => Ok(Vec::new()),
        }
    }

    fn column(&self, name: &str, column: usize, scale: Scale) -> Result<MeritColumn> {
        let mut amounts: IndexVec<StudentIndex, _> =
            scale.read_column(self.table, column, self.rows.as_ref())?.into();
        let mut findings = Findings::default();

        // A tick box leaves a cell blank for no.
        let is_tick_box = scale == Scale::YesOrNo && !amounts.contains(&Some(0.0));
        if is_tick_box && amounts.contains(&None) {
            findings.push(self.table.at_header(column, "nobody has a no here, so a blank counts as no."));
            amounts = amounts.into_iter().map(|amount| amount.or(Some(0.0))).collect();
        }
        for (student, _) in amounts.iter_enumerated().filter(|(_, amount)| amount.is_none()) {
            findings.push(self.blank_finding(student, column));
        }

        let mut texts = Grid::default();
        for &row in self.rows {
            texts.push_row([self.table.cell(row, column)]);
        }
        Ok(MeritColumn { name: name.into(), amounts, texts, is_tick_box, findings: Vec::from_iter(findings) })
    }

    fn blank_finding(&self, student: StudentIndex, column: usize) -> Finding {
        let message = format!("{} has nothing here, and so stands last by this.", self.ids.get(student));
        self.table.at(self.rows[student], column, message).about(Subject::Student(student))
    }
}
