//! Which columns of a table name its places.

use foldhash::HashSet;

use super::kinds::{TableKind, describes_supervisor, supervisor_column};
use super::profile::TableProfile;
use super::roles::RoleAssignment;
use crate::input::mapping::PlaceNaming;
use crate::input::role::{Confidence, Role};
use crate::input::sheet::RowKey;

pub const SUPERVISOR: &str = "supervisor";

/// How well a column serves as the ID of a place, from the worst up.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum IdStrength {
    /// Row numbers are no IDs, but choices may still use them.
    RowNumber,
    Title,
    Host,
    Noun,
    PlainId,
    NounWithId,
    Given,
}

fn id_strength(table: &TableProfile, column: usize) -> IdStrength {
    match (table.role(column), table.confidence(column)) {
        (Role::Place | Role::Id | Role::Supervisor, Confidence::Given) => IdStrength::Given,
        (Role::Place | Role::Supervisor, Confidence::Clearly) => IdStrength::NounWithId,
        (Role::Id, Confidence::Likely) => IdStrength::PlainId,
        (Role::Id, _) if table.profile(column).holds_digits => IdStrength::RowNumber,
        (Role::Place | Role::Supervisor, Confidence::Likely) | (Role::Id, _) => IdStrength::Noun,
        (Role::Place | Role::Supervisor, _) => IdStrength::Host,
        _ => IdStrength::Title,
    }
}

/// "Number" or "#" over values that often repeat is an amount, and names no place. A stray repeat is a slip.
fn is_amount(table: &TableProfile, column: usize) -> bool {
    if id_strength(table, column) != IdStrength::RowNumber {
        return false;
    }
    let distinct: HashSet<&str> = table.sample(column).collect();
    distinct.len() * 4 <= table.sample(column).count() * 3
}

/// How a table of this kind names its places, if its headers say.
pub fn naming_by_headers(table: &TableProfile, kind: TableKind) -> Option<PlaceNaming> {
    use Role::*;
    let supervisor = supervisor_column(table);
    let names_project =
        |column: usize| supervisor.is_none_or(|supervisor| !describes_supervisor(table, column, supervisor));
    let has_projects = table.all_of(&[Place, PlaceName]).into_iter().any(names_project);
    match kind {
        TableKind::Agreements => naming_by_roles(table, &[Place, Id, PlaceName, Name], "university"),
        TableKind::Projects => naming_by_roles(table, &[Place, Id, PlaceName, Name], "project"),
        _ if supervisor.is_some() && !has_projects => naming_of_supervisors(table),
        _ => naming_by_roles(table, &[Place, Id, PlaceName, Name, LastName], "place")
            .or_else(|| naming_by_roles(table, &[Categories], "topic")),
    }
}

pub fn naming_of_supervisors(table: &TableProfile) -> Option<PlaceNaming> {
    naming_by_roles(table, &[Role::Supervisor, Role::Id, Role::Name, Role::LastName], SUPERVISOR)
}

/// `roles` may name a place, the likeliest first.
fn naming_by_roles(table: &TableProfile, roles: &[Role], usual_noun: &str) -> Option<PlaceNaming> {
    let columns: Vec<usize> = roles.iter().flat_map(|&role| table.all(role)).collect();
    let strength = |&column: &usize| (table.profile(column).is_mostly_filled, id_strength(table, column));
    let id = columns.iter().copied().rev().max_by_key(strength)?;
    Some(naming(table, id, &columns, usual_noun))
}

/// The naming in which `key` is the ID, whatever its header.
pub fn naming_with_key(table: &TableProfile, key: usize) -> PlaceNaming {
    let header = table.columns[key].written.to_lowercase();
    // Whatever stands beside the seats is what has them: "Track", "Department", "Team".
    let is_noun = (3..=12).contains(&header.len())
        && header.bytes().all(|byte| byte.is_ascii_lowercase())
        && !header.ends_with('s');
    let noun = if is_noun && !table.role(key).is_key() { &header } else { "place" };
    naming(table, key, &table.all_of(&[Role::Place, Role::Id, Role::PlaceName, Role::Name]), noun)
}

fn naming(table: &TableProfile, id: usize, columns: &[usize], usual_noun: &str) -> PlaceNaming {
    // Where a place has several rows, its number repeats with its ID.
    let is_alias = |&column: &usize| column != id && !(is_amount(table, column) && table.is_distinct(id));
    let mut aliases: Vec<usize> = columns.iter().copied().filter(is_alias).collect();
    let is_title = |&column: &usize| {
        table.role(column) != Role::Id && id_strength(table, column) < IdStrength::NounWithId
    };
    let titles = aliases.iter().copied().filter(is_title);
    let title =
        titles.rev().max_by_key(|&column| (table.role(column) == Role::PlaceName, table.confidence(column)));

    let labels = [Some(id), title].into_iter().flatten().map(|column| table.meanings[column].label.as_str());
    let noun = labels.into_iter().find(|noun| !noun.is_empty() && *noun != "agreement").unwrap_or(usual_noun);
    let key = match table.find(Role::FirstName) {
        Some(first) if table.role(id) == Role::LastName => {
            aliases.push(id);
            RowKey::FullName { first, last: id }
        }
        _ => RowKey::Column(id),
    };
    PlaceNaming { key, title, aliases, noun: noun.into() }
}

/// Gives the columns that name the places their roles.
pub fn assign_naming(roles: &mut RoleAssignment, naming: &PlaceNaming) {
    for &column in &naming.aliases {
        roles.give(column, if naming.title == Some(column) { Role::PlaceName } else { Role::Id });
    }
    match naming.key {
        RowKey::FullName { first, last } => {
            roles.give(first, Role::FirstName);
            roles.give(last, Role::Place);
        }
        key => {
            let column = key.first_column();
            roles.give(
                column,
                if roles.table.role(column) == Role::Supervisor { Role::Supervisor } else { Role::Place },
            );
        }
    }
}
