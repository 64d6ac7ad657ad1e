//! Accounts for every file and table: a note on how it was read, and a finding if it was passed over.

use super::inventory::{Decisions, Inventory, KnownTable, UsedTable};
use super::kinds::TableKind;
use crate::base::error::Finding;
use crate::base::question::Answer;
use crate::base::text::{did_you_mean, nearest, words};
use crate::input::headers::for_table;
use crate::input::notes::{ColumnNote, TableNote};
use crate::input::role::{Meaning, Reason, Role};
use crate::settings::{HeaderPosition, Job, TableUse};

const SAMPLE_CELLS: usize = 5;

pub fn table_notes(inventory: &Inventory, decisions: &Decisions) -> Vec<TableNote> {
    let mut notes: Vec<TableNote> =
        inventory.tables.iter().map(|table| table_note(table, decisions)).collect();
    for file in inventory.opened.files.iter().filter(|file| file.fault.is_some()) {
        notes.push(TableNote {
            name: file.name.clone(),
            kind: "passed over: cannot be read".into(),
            use_setting: format!("tables.{}", file.name),
            ..TableNote::default()
        });
    }
    notes
}

fn table_note(table: &KnownTable, decisions: &Decisions) -> TableNote {
    let used = decisions.used.iter().find(|used| used.columns.name == table.name);
    let kind = used.map_or(table.kind, |used| used.kind);
    let column_note = |column: usize| {
        let meaning = final_meaning(table, column, used, decisions);
        ColumnNote {
            header: table.header_of(column).into(),
            role: meaning.role,
            rank: meaning.rank.filter(|_| matches!(meaning.role, Role::Choice | Role::CategoryChoice)),
            reason: meaning.reason,
            setting: table.column_setting(column),
            sample: table.sample(column).take(SAMPLE_CELLS).map(str::to_owned).collect(),
        }
    };
    TableNote {
        name: table.name.clone(),
        format: table.format.clone(),
        kind: used.map_or(unused_kind(table.kind), |used| used.part).into(),
        is_used: used.is_some(),
        table_use: kind.table_use(),
        reason: if kind == table.kind { table.reason } else { Reason::Cells },
        rows: table.rows.len(),
        header_row: table.header.row().map(|row| row + 1),
        use_setting: table.set_use(TableUse::Skip).name,
        header_setting: table.set_header_row(HeaderPosition::None).name,
        columns: table.real_columns().map(column_note).collect(),
    }
}

/// The column of a further table has its role in the table that it was joined to.
fn final_meaning<'a>(
    table: &'a KnownTable,
    column: usize,
    used: Option<&'a UsedTable>,
    decisions: &'a Decisions,
) -> &'a Meaning {
    let mut joined =
        decisions.used.iter().flat_map(|main| main.columns.columns.iter().zip(&main.columns.meanings));
    let as_joined = joined.find(|(own, _)| {
        own.origin.as_ref().is_some_and(|from| from.table.name == table.name && from.column == column)
    });
    let own = used.map_or(&table.meanings[column], |used| &used.columns.meanings[column]);
    as_joined.map_or(own, |(_, meaning)| meaning)
}

fn unused_kind(kind: TableKind) -> &'static str {
    match kind {
        TableKind::Export => "passed over: an earlier export",
        TableKind::Skipped => "passed over: skipped",
        TableKind::Notes => "passed over: notes",
        TableKind::Unknown => "passed over: not recognised",
        TableKind::Students => "not used: students",
        TableKind::Places => "not used: places",
        TableKind::Projects => "not used: projects",
        TableKind::Agreements => "not used: agreements",
        TableKind::Faculties => "not used: faculties",
        TableKind::History => "not used: history",
        TableKind::Rankings => "not used: rankings",
    }
}

pub fn why_unused(table: &KnownTable) -> String {
    match table.kind {
        TableKind::Export => "it is an earlier export".into(),
        TableKind::Skipped => "the settings skip it".into(),
        _ if table.is_hidden => "the sheet is hidden".into(),
        TableKind::Rankings if table.reason == Reason::Given => "groups have no use for rankings".into(),
        TableKind::Rankings => {
            "it looks like the places' own rankings of students, which count only if you say so".into()
        }
        TableKind::Notes | TableKind::Unknown => {
            format!(
                "its columns ({}) are not those of any input table",
                table.quoted(table.real_columns(), 12)
            )
        }
        kind => {
            let holds = unused_kind(kind).trim_start_matches("not used: ");
            format!("it looks like a table of {holds}, but nothing ties it to this job")
        }
    }
}

/// Whether a table that is not used is prose, or a text file that could be.
pub fn is_prose(inventory: &Inventory, table: &KnownTable) -> bool {
    let is_called_notes = words(&table.name).iter().any(|word| word == "notes");
    let may_be_text = inventory.file_of(table).may_be_notes() && table.real_columns().count() <= 1;
    matches!(table.kind, TableKind::Notes | TableKind::Unknown) && (is_called_notes || may_be_text)
}

/// A finding for each file and table that may hold data but is not used, and for each setting that names none.
pub fn passed_over(inventory: &Inventory, decisions: &Decisions) -> Vec<Finding> {
    let mut findings = unmatched_settings(inventory);
    for file in
        inventory.opened.files.iter().filter(|file| !file.may_be_notes() && !inventory.is_skipped(file))
    {
        if let Some(fault) = &file.fault {
            findings.push(Finding { message: format!("passed over: {}", fault.message), ..fault.clone() });
        }
    }
    for table in inventory.tables.iter().filter(|table| !decisions.is_used(&table.name)) {
        if !matches!(table.kind, TableKind::Export | TableKind::Skipped) && !is_prose(inventory, table) {
            let fix = if table.kind == TableKind::Rankings && decisions.job != Some(Job::Groups) {
                Answer::new("Read it as their rankings", [table.set_use(TableUse::Rankings)])
            } else {
                Answer::new("Skip it without a word", [table.set_use(TableUse::Skip)])
            };
            findings.push(table.finding(format!("passed over: {}.", why_unused(table))).with_fix(fix));
        }
    }
    findings
}

fn unmatched_settings(inventory: &Inventory) -> Vec<Finding> {
    let opened = inventory.opened;
    let columns = opened
        .tables
        .iter()
        .flat_map(|table| table.columns.iter().map(|column| (table.name.as_str(), column.header.as_str())));
    let mut findings = opened.given.unmatched(&columns.collect::<Vec<_>>());

    let names = || {
        opened
            .tables
            .iter()
            .map(|table| table.name.as_str())
            .chain(opened.files.iter().map(|file| file.name.as_str()))
    };
    let reading = inventory.reading;
    let keys = reading
        .tables
        .keys()
        .map(|key| ("tables", key))
        .chain(reading.header_rows.keys().map(|key| ("header_rows", key)));
    for (section, key) in keys {
        let only_this = std::collections::BTreeMap::from([(key.clone(), ())]);
        if !reading.standing.contains(key) && !names().any(|name| for_table(&only_this, name).is_some()) {
            let hint = did_you_mean(nearest(key, names()));
            findings.push(Finding::new(format!(
                "[{section}] names \"{key}\", but there is no such file or sheet.{hint}"
            )));
        }
    }
    findings
}
