//! The list from which a column's meaning is picked. What suits its table comes first, and a search finds the rest.

use super::pickers::{Correction, Corrections};
use crate::base::text::{fit, fold};
use crate::input::{ColumnNote, Role, TableNote};
use crate::settings::{Job, TableUse};
use crate::tui::dialogs::Picker;
use crate::tui::state::OpenWork;
use crate::tui::state::guide::first_values;
use crate::tui::state::guide::words::role_title;

/// At least this many ranks stand near the top of the list.
const FEWEST_EARLY_RANKS: u32 = 3;
const MOST_RANKS: u32 = 99;
/// A header may be a whole question. This much of it names the step to undo.
const WIDEST_SUBJECT: usize = 40;

pub fn for_column(open: &OpenWork, table: &TableNote, column: &ColumnNote) -> Picker<Correction> {
    let subject = format!("\"{}\"", fit(&column.header, WIDEST_SUBJECT, false).trim_end());
    let mut corrections =
        Corrections::new(&column.setting, subject, format!("It begins: {}", first_values(column)));

    let highest_rank = table.columns.iter().filter_map(|column| column.rank).max().unwrap_or(0);
    let early_ranks = highest_rank.saturating_add(1).clamp(FEWEST_EARLY_RANKS, MOST_RANKS);
    for role in roles_in_order(open.reading.survey.job, table.table_use) {
        if is_ranked(role) {
            for rank in 1..=early_ranks {
                offer(&mut corrections, role, Some(rank));
            }
        }
        offer(&mut corrections, role, None);
    }
    for rank in (early_ranks + 1..=MOST_RANKS).take_while(|&rank| rank as usize <= table.columns.len()) {
        offer(&mut corrections, Role::Choice, Some(rank));
    }

    // A column without a meaning is about to get one, so the cursor starts at the likeliest.
    let present = if column.role == Role::Other { String::new() } else { value_of(column.role, column.rank) };
    corrections.into_picker(open, &format!("What is in \"{}\"?", column.header), &present)
}

fn is_ranked(role: Role) -> bool {
    matches!(role, Role::Choice | Role::CategoryChoice)
}

/// The note has the role's name too, so that the search finds what the manual calls it.
fn offer(corrections: &mut Corrections, role: Role, rank: Option<u32>) {
    let title = role_title(role, rank);
    let note = match rank {
        Some(1) => "what the student wants most".into(),
        Some(rank) => format!("the student's wish number {rank}"),
        None if fold(&title).contains(role.name()) => role.description().into(),
        None => format!("{} ({})", role.description(), role.name()),
    };
    corrections.offer(value_of(role, rank), title, note);
}

fn value_of(role: Role, rank: Option<u32>) -> String {
    match (role, rank) {
        (Role::Choice, Some(rank)) => format!("choice {rank}"),
        (Role::CategoryChoice, Some(rank)) => format!("category {rank}"),
        _ => role.name().into(),
    }
}

fn roles_in_order(job: Option<Job>, table_use: Option<TableUse>) -> Vec<Role> {
    use Role::*;
    let likeliest: &[Role] = match (table_use, job) {
        (Some(TableUse::Places | TableUse::Projects), _) => &[
            Place,
            PlaceName,
            Max,
            Min,
            Supervisor,
            MaxSupervisor,
            Copies,
            MaxProjects,
            Categories,
            Active,
            Other,
        ],
        (Some(TableUse::Agreements), _) => {
            &[Place, PlaceName, Max, MaxFirst, MaxSecond, Programme, Country, Other]
        }
        (Some(TableUse::Faculties), _) => &[Field, Programme, Faculty, Other],
        (Some(TableUse::History), _) => &[Student, Group, Round, Kind, Other],
        (_, Some(Job::Groups)) => {
            &[Student, Name, FirstName, LastName, Email, Leader, PickedBy, Group, Other]
        }
        (_, Some(Job::Exchange)) => &[Student, Name, Choice, Programme, Field, Level, Semester, Other],
        _ => &[Student, Name, Choice, ChoiceList, PlaceColumn, Other],
    };
    let others = Role::ALL.iter().filter(|role| !likeliest.contains(role));
    likeliest.iter().chain(others).copied().collect()
}
