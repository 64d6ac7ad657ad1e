//! From tables to one mapping, or to a question.
//!
//! Each column is profiled once (`profile`). A table's profile gives its likely kind (`kinds`), and the places are
//! in the table that the choices name (`links`). Each job then gives the columns their roles. Wherever no reading
//! leads clearly, the result is a question whose answers are settings.

mod account;
mod choices;
mod exchange;
mod groups;
mod history;
mod inactive;
mod inventory;
mod kinds;
mod links;
mod orientation;
mod places;
mod profile;
mod projects;
mod rankings;
mod requirements;
mod roles;
mod student_key;
mod students;
mod unused;

use account::{is_prose, passed_over, table_notes, why_unused};
use choices::{Chooser, Support};
use inventory::{Decisions, Inventory};
use kinds::TableKind;
pub use kinds::is_our_export;
pub use profile::TableProfile;
pub use roles::RoleAssignment;
pub use student_key::assign_key;
pub use students::map_further_choices;

use super::files::OpenedFiles;
use super::mapping::Mapping;
use super::notes::Survey;
use super::role::{Confidence, Role};
use crate::base::error::{Error, Finding, Result};
use crate::base::question::{Answer, Question};
use crate::base::text::list;
use crate::settings::{Job, Reading};

pub struct Detection {
    pub mapping: Result<Mapping>,
    pub survey: Survey,
    pub findings: Vec<Finding>,
    /// The positions of the files that hold a table in use.
    pub used_files: Vec<usize>,
}

pub fn detect(opened: &OpenedFiles, job: Option<Job>, reading: &Reading) -> Detection {
    let inventory = Inventory::new(opened, reading, job.or(reading.job));
    let mut decisions = Decisions { job: inventory.given_job, ..Decisions::default() };
    let mapping = refuse_damage(&inventory).and_then(|()| {
        map(&inventory, &mut decisions).map_err(|error| with_context(error, &inventory, &decisions))
    });
    let mut findings = passed_over(&inventory, &decisions);
    let survey = Survey { job: decisions.job, tables: table_notes(&inventory, &decisions) };
    findings.append(&mut decisions.findings);
    Detection {
        mapping,
        survey,
        findings,
        used_files: decisions.used.iter().map(|used| used.columns.file).collect(),
    }
}

fn map(inventory: &Inventory, decisions: &mut Decisions) -> Result<Mapping> {
    let mapping = map_job(inventory, decisions)?;
    Ok(Mapping { rankings: rankings::map_rankings(inventory, &mapping, decisions)?, ..mapping })
}

fn map_job(inventory: &Inventory, decisions: &mut Decisions) -> Result<Mapping> {
    if inventory.given_job == Some(Job::Groups) {
        return groups::map_groups(inventory, decisions);
    }
    let is_exchange =
        inventory.given_job.map_or_else(|| exchange::is_exchange(inventory), |job| job == Job::Exchange);
    if let Some(link) = links::find_places(inventory, &projects::possible_categories(inventory))? {
        decisions.job = Some(if is_exchange { Job::Exchange } else { Job::Projects });
        if link.list.ids.count() == 0 {
            let message = format!(
                "the table has no rows. Add a row for each {} below the header.",
                link.list.naming.noun
            );
            return Err(link.table.finding(message).into());
        }
        return match is_exchange {
            true => exchange::map_exchange(inventory, link, decisions),
            false => projects::map_with_places(inventory, link, decisions),
        };
    }
    if is_exchange {
        let cause = Finding::new(
            "the table of agreements is missing. Add one with the columns \"ID\", \"Partner institution\", \
             \"Abbr. of study field\" and \"Total #\".",
        );
        return Err(cause.into());
    }

    let mut choosers = links::student_tables(inventory, |table| Chooser::without_places(table, false));
    if choosers.is_empty() && inventory.given_job.is_some() {
        choosers = links::student_tables(inventory, |table| Chooser::without_places(table, true));
    }
    // Beside a table that is surely about students, the bare numbers of another are no choices.
    let names_students = |chooser: &Chooser| chooser.table.has(Role::Student, Confidence::Likely);
    let has_roster =
        inventory.given_job.is_none() && inventory.tables.iter().any(|table| table.has_attributes());
    if has_roster {
        choosers.retain(|chooser| chooser.table.has_header() || !chooser.is_all_marks());
    }
    if choosers.iter().any(names_students) {
        choosers.retain(|chooser| names_students(chooser) || chooser.support() > Support::Cells);
    }
    if choosers.is_empty() && inventory.given_job.is_none() {
        decisions.job = Some(Job::Groups);
        return groups::map_groups(inventory, decisions);
    }
    decisions.job = Some(Job::Projects);
    projects::map_without_places(inventory, choosers, decisions)
}

/// A file that was given by name, or a table that breaks off, cannot be passed over.
fn refuse_damage(inventory: &Inventory) -> Result<()> {
    let files = &inventory.opened.files;
    if files.is_empty() {
        return Err(Error::input(match inventory.opened.unopened.as_slice() {
            [] => "the folder is empty. Put the tables in it, as CSV files or workbooks.".into(),
            others => format!(
                "there is no table here. Only CSV, TSV, XLSX, XLS and ODS files are read, and not {}.",
                list(others, 5)
            ),
        }));
    }
    let named = files
        .iter()
        .filter(|file| file.is_named && !inventory.is_skipped(file))
        .find_map(|file| file.fault.clone());
    let may_hold_data = |table: &&inventory::KnownTable| {
        !is_prose(inventory, table) && !matches!(table.kind, TableKind::Export | TableKind::Skipped)
    };
    let broken = inventory.tables.iter().filter(may_hold_data).find_map(|table| table.broken.clone());
    named.or(broken).map_or(Ok(()), |fault| Err(fault.into()))
}

/// What is missing may be in a file that cannot be read, so that comes first; or in one that was passed over.
fn with_context(mut error: Error, inventory: &Inventory, decisions: &Decisions) -> Error {
    let mut damaged =
        inventory.opened.files.iter().filter(|file| !file.may_be_notes() && !inventory.is_skipped(file));
    if let Some((name, fault)) = damaged.find_map(|file| Some((&file.name, file.fault.clone()?))) {
        if inventory.tables.is_empty() {
            return fault.into();
        }
        let skip = Answer::setting(format!("Go on without {name}"), format!("tables.{name}"), "skip");
        return Error::asking(
            fault,
            Question::new(
                format!("The other files are not enough to be sure. Is {name} needed?"),
                vec![skip],
            ),
        );
    }
    if let Error::Input(cause) | Error::Unclear(cause, _) = &mut error
        && cause.message.contains("is missing")
    {
        let is_passed_over =
            |kind: TableKind| matches!(kind, TableKind::Export | TableKind::Skipped | TableKind::Unknown);
        for table in inventory
            .tables
            .iter()
            .filter(|table| is_passed_over(table.kind) && !decisions.is_used(&table.name))
            .take(3)
        {
            cause.message += &format!(" {} was passed over: {}.", table.name, why_unused(table));
        }
        if !inventory.opened.unopened.is_empty() {
            cause.message += &format!(
                " Only CSV, TSV, XLSX, XLS and ODS files are read, and not {}.",
                list(&inventory.opened.unopened, 5)
            );
        }
    }
    error
}
