//! Gives the columns of one table their final roles, and asks where two could hold the same or none does.

use super::profile::TableProfile;
use crate::base::error::{Error, Finding, Result};
use crate::base::question::{Answer, Question};
use crate::base::text::{count, list};
use crate::input::mapping::{MappedTable, skip_table};
use crate::input::role::{Meaning, Reason, Role};
use crate::settings::TableUse;

/// A question offers at most so many columns.
pub const MOST_OFFERED: usize = 20;

/// The roles of one table while they are being settled. A column that gets none has the role `other`.
pub struct RoleAssignment<'a> {
    pub table: &'a TableProfile,
    meanings: Vec<Meaning>,
    pub findings: Vec<Finding>,
}

impl<'a> RoleAssignment<'a> {
    pub fn new(table: &'a TableProfile) -> Self {
        let without_role = |meaning: &Meaning| {
            if meaning.role == Role::Other { meaning.clone() } else { Meaning::default() }
        };
        Self { table, meanings: table.meanings.iter().map(without_role).collect(), findings: Vec::new() }
    }

    pub fn is_free(&self, column: usize) -> bool {
        self.meanings[column].role == Role::Other
    }

    pub fn role(&self, column: usize) -> Role {
        self.meanings[column].role
    }

    pub fn label(&self, column: usize) -> &str {
        &self.meanings[column].label
    }

    /// The free columns that were guessed to have this role.
    pub fn free_with(&self, role: Role) -> Vec<usize> {
        self.table.all(role).into_iter().filter(|&column| self.is_free(column)).collect()
    }

    /// The free columns about which the user has said nothing.
    pub fn open_columns(&self) -> Vec<usize> {
        self.table
            .real_columns()
            .filter(|&column| self.is_free(column) && !self.table.is_given(column))
            .collect()
    }

    pub fn give(&mut self, column: usize, role: Role) -> &mut Meaning {
        let guessed = &self.table.meanings[column];
        let reason = if guessed.role == Role::Other { Reason::Cells } else { guessed.reason };
        self.meanings[column] = Meaning { role, reason, ..guessed.clone() };
        &mut self.meanings[column]
    }

    /// Lets every free column keep its guessed role, if that is one of these.
    pub fn keep_all(&mut self, roles: &[Role]) {
        for column in self.table.all_of(roles) {
            if self.is_free(column) {
                self.give(column, self.table.role(column));
            }
        }
    }

    /// Gives a role to the surest column that was guessed to have it. Two that are as sure but differ are a question.
    pub fn keep_one(&mut self, role: Role) -> Result<Option<usize>> {
        let table = self.table;
        let strength = |column: usize| (table.confidence(column), !table.profile(column).is_empty);
        let rivals = self.free_with(role);
        let Some(&best) = rivals.iter().rev().max_by_key(|&&column| strength(column)) else {
            return Ok(None);
        };
        let differs =
            |column: usize| table.rows.iter().any(|&row| table.cell(row, column) != table.cell(row, best));
        let equals: Vec<usize> = rivals
            .into_iter()
            .filter(|&column| column == best || (strength(column) == strength(best) && differs(column)))
            .collect();
        if equals.len() > 1 {
            return Err(which_of(table, &equals, role.description()));
        }
        self.give(best, role);
        Ok(Some(best))
    }

    /// As `keep_one`, but the table cannot do without.
    pub fn require(&mut self, role: Role) -> Result<usize> {
        self.keep_one(role)?.ok_or_else(|| self.missing(role, Vec::new()))
    }

    /// An answer for each column that could take a role.
    pub fn answers_for(&self, role: Role) -> Vec<Answer> {
        let counts_seats = role.name().starts_with("max");
        let fits = |&column: &usize| {
            let profile = self.table.profile(column);
            !profile.is_empty && (profile.holds_seats || !counts_seats)
        };
        let is_unlikely_seats = |&column: &usize| {
            self.table.profile(column).counts_something_else()
                || self.table.sample(column).all(|cell| cell == "0")
        };
        let mut columns: Vec<usize> =
            self.open_columns().into_iter().filter(fits).take(MOST_OFFERED).collect();
        if counts_seats {
            columns.sort_by_key(is_unlikely_seats);
        }
        columns
            .into_iter()
            .map(|column| {
                Answer::new(column_label(self.table, column), [self.table.set_column(column, role.name())])
            })
            .collect()
    }

    /// The question for a role that no column is known to have. `more` are further answers.
    pub fn missing(&self, role: Role, more: Vec<Answer>) -> Error {
        let table = self.table;
        let mut answers = self.answers_for(role);
        answers.extend(more);
        if answers.is_empty() {
            answers.push(skip_table(table));
        }
        let cause = table.finding(format!(
            "no column is known to hold {}. The columns are {}.",
            role.description(),
            table.quoted(table.real_columns(), 12)
        ));
        Error::asking(
            cause,
            Question::new(format!("Which column of {} holds {}?", table.name, role.description()), answers),
        )
    }

    pub fn finish(mut self) -> (MappedTable, Vec<Finding>) {
        let table = self.table;
        for column in table.real_columns() {
            let given = table.role(column);
            if table.meanings[column].reason == Reason::Given && given != Role::Other && self.is_free(column)
            {
                let message =
                    format!("the role \"{}\" has no effect on this table in this job.", given.name());
                let fix = Answer::new("Take the role away", [table.set_column(column, Role::Other.name())]);
                self.findings.push(table.at_header(column, message).with_fix(fix));
            }
        }
        for &column in table.facts.hidden_columns() {
            if self
                .meanings
                .get(column)
                .is_some_and(|meaning| meaning.role != Role::Other && !meaning.role.is_key())
                && !table.is_given(column)
            {
                let fix = Answer::new("Leave it aside", [table.set_column(column, Role::Other.name())]);
                self.findings.push(
                    table
                        .at_header(column, "this column is hidden in the sheet, and is read like any other.")
                        .with_fix(fix),
                );
            }
        }
        (MappedTable { table: table.table.clone(), meanings: self.meanings }, self.findings)
    }
}

/// A column's header, with its first cells.
pub fn column_label(table: &TableProfile, column: usize) -> String {
    let cells = table.sample(column).take(3).map(|cell| cell.chars().take(24).collect::<String>());
    format!("\"{}\" ({}, …)", table.short_header(column), cells.collect::<Vec<_>>().join(", "))
}

/// The question for several columns that could hold the same. Each answer sets the others aside.
pub fn which_of(table: &TableProfile, rivals: &[usize], what: &str) -> Error {
    let answer = |&kept: &usize| {
        let others = rivals.iter().filter(|&&other| other != kept);
        Answer::new(
            column_label(table, kept),
            others.map(|&other| table.set_column(other, Role::Other.name())),
        )
    };
    let cause = table
        .at_header(rivals[0], format!("{} could each hold {what}.", table.quoted(rivals.iter().copied(), 5)));
    let answers = rivals.iter().take(MOST_OFFERED).map(answer).collect();
    Error::asking(cause, Question::new(format!("Which column of {} holds {what}?", table.name), answers))
}

/// The question for several tables that could hold the same. Each answer skips the others.
pub fn which_table(rivals: &[&TableProfile], what: &str) -> Error {
    let answer = |kept: &&TableProfile| {
        let others = rivals.iter().filter(|other| other.name != kept.name);
        let label = format!("{}, with {}", kept.name, count(kept.rows.len(), "row"));
        Answer::new(label, others.map(|other| other.set_use(TableUse::Skip)))
    };
    let names = list(rivals.iter().map(|table| &table.name), 10);
    let answers = rivals.iter().map(answer).collect();
    Error::asking(
        Finding::new(format!("{names} could each hold {what}.")),
        Question::new(format!("Which table has {what}?"), answers),
    )
}
