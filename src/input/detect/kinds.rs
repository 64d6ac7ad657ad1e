//! What a table is likely to be, from its own profile. How the tables refer to each other may still overrule it.

use super::history;
use super::profile::TableProfile;
use crate::base::text::compact;
use crate::input::role::Confidence::{Barely, Clearly, Exactly, Likely, Perhaps};
use crate::input::role::{Confidence, Role};
use crate::input::vocabulary::{
    EXCHANGE_EXPORT, EXPORT_END, EXPORT_RANK, EXPORT_STARTS, OTHER_EXPORT_ENDS, PLATFORM_EXPORTS,
    SUPERVISORS, UNIVERSITIES, among,
};
use crate::settings::TableUse;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TableKind {
    /// A row per student, with or without choices.
    Students,
    /// Places that belong to no supervisor, or the supervisors themselves.
    Places,
    /// Places that belong to supervisors.
    Projects,
    Agreements,
    Faculties,
    History,
    /// The places' own rankings of students.
    Rankings,
    /// A sheet of an earlier export.
    Export,
    /// The user has said to leave it out.
    Skipped,
    /// One column, which may be prose or a bare list.
    Notes,
    Unknown,
}

impl TableKind {
    const USES: [(TableUse, Self); 8] = [
        (TableUse::Students, Self::Students),
        (TableUse::Places, Self::Places),
        (TableUse::Projects, Self::Projects),
        (TableUse::Agreements, Self::Agreements),
        (TableUse::Faculties, Self::Faculties),
        (TableUse::History, Self::History),
        (TableUse::Rankings, Self::Rankings),
        (TableUse::Skip, Self::Skipped),
    ];

    pub fn of_use(table_use: TableUse) -> Self {
        Self::USES.iter().find(|(known, _)| *known == table_use).map_or(Self::Unknown, |&(_, kind)| kind)
    }

    pub fn table_use(self) -> Option<TableUse> {
        Self::USES.iter().find(|(_, known)| *known == self).map(|&(table_use, _)| table_use)
    }
}

/// Something that a table's profile shows, or does not.
#[derive(Clone, Copy)]
enum Sign {
    Has(Role, Confidence),
    HasAny(&'static [Role]),
    Test(fn(&TableProfile) -> bool),
}

/// One way in which a table can be of a kind.
struct Schema {
    kind: TableKind,
    /// Of the schemas that fit, the one with the highest score holds.
    score: u8,
    needs: &'static [Sign],
    excludes: &'static [Sign],
}

const SCHEMAS: &[Schema] = {
    use Sign::{Has, HasAny, Test};
    use TableKind::*;
    const PERSON: Sign = HasAny(Role::PERSONAL);
    const PLACE: Sign = HasAny(Role::NAMING_PLACES);
    const GROUP: Sign = Has(Role::Group, Barely);
    const SEATS: Sign = Test(has_seats);
    const ATTRIBUTES: Sign = Test(TableProfile::has_attributes);
    const WISHES: Sign = HasAny(&[Role::Choice, Role::Leader]);
    const fn schema(kind: TableKind, score: u8, needs: &'static [Sign], excludes: &'static [Sign]) -> Schema {
        Schema { kind, score, needs, excludes }
    }
    &[
        schema(Export, 100, &[Test(is_our_export)], &[]),
        schema(History, 90, &[PERSON, GROUP, Has(Role::Round, Exactly)], &[WISHES]),
        schema(
            History,
            90,
            &[PERSON, GROUP, Test(history::has_round)],
            &[WISHES, ATTRIBUTES, Has(Role::Max, Barely)],
        ),
        schema(History, 90, &[Test(history::shows_rounds_in_cells)], &[]),
        schema(History, 90, &[Test(history::is_wide)], &[]),
        schema(Rankings, 85, &[Test(leads_with_place), Has(Role::Choice, Clearly)], &[PERSON, SEATS]),
        schema(Students, 80, &[Has(Role::Student, Likely)], &[Test(lists_seats_and_pins)]),
        schema(Students, 80, &[Has(Role::Name, Clearly)], &[Test(lists_seats_and_pins)]),
        schema(Students, 80, &[Has(Role::Choice, Clearly)], &[Test(lists_seats_and_pins)]),
        schema(Students, 80, &[HasAny(&[Role::Leader, Role::PickedBy])], &[Has(Role::Max, Barely)]),
        schema(Agreements, 70, &[Test(is_abroad), Test(has_exchange_caps)], &[Test(is_supervised)]),
        schema(Agreements, 70, &[Test(is_abroad), Test(lists_programmes)], &[Test(is_supervised)]),
        schema(Places, 60, &[SEATS, PLACE], &[]),
        schema(Places, 60, &[SEATS, PERSON], &[]),
        schema(Places, 60, &[SEATS, Has(Role::Categories, Barely)], &[]),
        schema(
            Places,
            60,
            &[SEATS, Test(counts_seats)],
            &[ATTRIBUTES, HasAny(&[Role::Field, Role::Programme])],
        ),
        schema(
            Places,
            60,
            &[Test(leads_with_place)],
            &[ATTRIBUTES, HasAny(&[Role::Timestamp, Role::FirstName, Role::Rank]), Test(ranks_places_often)],
        ),
        schema(
            Faculties,
            50,
            &[Has(Role::Faculty, Barely), HasAny(&[Role::Field, Role::Programme])],
            &[PERSON],
        ),
        schema(Students, 40, &[PERSON], &[]),
        schema(Students, 40, &[Has(Role::Choice, Perhaps)], &[]),
        schema(Students, 40, &[ATTRIBUTES], &[Test(has_one_column)]),
        schema(Notes, 10, &[Test(has_one_column)], &[]),
    ]
};

/// From this score on, a table is of its kind whatever the other tables say.
const SURE_SCORE: u8 = 70;

/// A table's kind, and whether it is beyond doubt.
pub fn kind_of(table: &TableProfile) -> (TableKind, bool) {
    let shows = |sign: &Sign| match *sign {
        Sign::Has(role, at_least) => table.has(role, at_least),
        Sign::HasAny(roles) => table.has_any(roles),
        Sign::Test(test) => test(table),
    };
    let fits = |schema: &&Schema| schema.needs.iter().all(shows) && !schema.excludes.iter().any(shows);
    match SCHEMAS.iter().filter(fits).max_by_key(|schema| schema.score) {
        Some(schema) if schema.kind == TableKind::Places && lists_projects(table) => {
            (TableKind::Projects, false)
        }
        Some(schema) => (schema.kind, schema.score >= SURE_SCORE),
        None => (TableKind::Unknown, false),
    }
}

/// Whether the whole header is that of an export: how it starts, and how it ends.
pub fn is_our_export(table: &TableProfile) -> bool {
    let headers: Vec<String> = table.columns.iter().map(|column| compact(&column.written)).collect();
    let line = headers.join(" ");
    let starts_with = |start: &str| line.starts_with(&format!("{start} "));
    let [of_choices, of_groups] = EXPORT_STARTS;
    let has_result = starts_with(of_groups) || (starts_with(of_choices) && among(EXPORT_RANK, &line));
    let is_other_export =
        OTHER_EXPORT_ENDS.iter().any(|end| line.ends_with(end)) || PLATFORM_EXPORTS.contains(&line.as_str());
    line == EXCHANGE_EXPORT || is_other_export || (has_result && line.ends_with(EXPORT_END))
}

pub fn has_seats(table: &TableProfile) -> bool {
    let needed = if table.has_any(Role::NAMING_PLACES) { Barely } else { Likely };
    table.has(Role::Max, needed)
        || table.has_any(&[Role::MaxFirst, Role::MaxSecond, Role::MaxSupervisor, Role::MaxProjects])
}

/// Whatever stands beside a column that really counts seats is what has them.
fn counts_seats(table: &TableProfile) -> bool {
    let seats = table.find(Role::Max);
    seats.is_some_and(|column| table.profile(column).holds_seats) && !has_one_column(table)
}

/// A table of places may name students too: who has each place already, or whom it would like.
fn lists_seats_and_pins(table: &TableProfile) -> bool {
    leads_with_place(table) && table.has(Role::Max, Clearly)
}

/// A list of places names each once. One that names each many times, beside a number, has a row per choice.
fn ranks_places_often(table: &TableProfile) -> bool {
    let Some(place) = table.find(Role::Place) else { return false };
    let has_numbers = table.unknown_columns().any(|column| table.profile(column).holds_digits);
    has_numbers && table.distinct_values(place) * 2 <= table.scored_rows.len()
}

/// Whether a table has a row for each place and student, with a rank. The places may rank the students, or the reverse.
pub fn may_rank_students(table: &TableProfile) -> bool {
    leads_with_place(table) && table.has_any(&[Role::Student]) && table.has_any(&[Role::Rank, Role::Rating])
}

fn has_one_column(table: &TableProfile) -> bool {
    table.real_columns().count() <= 1
}

fn leads_with_place(table: &TableProfile) -> bool {
    let names_person =
        table.has_any(&[Role::Name, Role::FirstName, Role::LastName, Role::Student, Role::Email]);
    match table.real_columns().map(|column| table.role(column)).find(|role| role.is_key()) {
        Some(Role::Id) => table.has_any(Role::NAMING_PLACES) && !names_person,
        Some(role) => Role::NAMING_PLACES.contains(&role),
        None => false,
    }
}

fn is_abroad(table: &TableProfile) -> bool {
    table.has(Role::Programme, Exactly)
        || table.has_any(&[Role::AgreementType])
        || table.meanings.iter().any(|meaning| among(&meaning.label, UNIVERSITIES))
}

fn has_exchange_caps(table: &TableProfile) -> bool {
    table.has_any(&[Role::MaxFirst, Role::MaxSecond, Role::MaxProgramme, Role::MaxYear, Role::MaxMonths])
        || table.has(Role::MaxLevel, Likely)
        || table.has(Role::MaxFaculty, Likely)
}

fn lists_programmes(table: &TableProfile) -> bool {
    let names_partners = table.has(Role::PlaceName, Clearly) && table.has_any(&[Role::Id]);
    (has_seats(table) || names_partners) && table.has_any(&[Role::Programme, Role::Field])
}

fn is_supervised(table: &TableProfile) -> bool {
    table.has_any(&[Role::Supervisor]) && !table.has(Role::Programme, Exactly)
}

/// The column of a table of places that names a supervisor. "Supervisor 1" is the main one there, and no choice.
pub fn supervisor_column(table: &TableProfile) -> Option<usize> {
    let is_first_supervisor = |&column: &usize| {
        let meaning = &table.meanings[column];
        meaning.rank == Some(1) && among(&meaning.label, SUPERVISORS)
    };
    table.find(Role::Supervisor).or_else(|| table.all(Role::Choice).into_iter().find(is_first_supervisor))
}

/// In a list of supervisors, "Title" is Dr and "University" is where they work. Neither names a project.
pub fn describes_supervisor(table: &TableProfile, column: usize, supervisor: usize) -> bool {
    table.confidence(column) <= Perhaps
        && column > supervisor
        && table.is_distinct(supervisor)
        && (table.role(column) == Role::Place || !table.is_distinct(column))
}

/// Whether a table that names supervisors has a row per project, and not per supervisor.
fn lists_projects(table: &TableProfile) -> bool {
    let Some(supervisor) = supervisor_column(table) else { return false };
    let titles = table.all_of(&[Role::Place, Role::PlaceName]);
    if titles.into_iter().any(|column| !describes_supervisor(table, column, supervisor)) {
        return true;
    }
    if table.confidence(supervisor) >= Clearly && table.role(supervisor) == Role::Supervisor {
        return false;
    }
    let is_named_first = table.find(Role::Name).is_some_and(|name| name < supervisor);
    let is_not_per_supervisor = !table.is_distinct(supervisor) || !table.has_any(&[Role::Max]);
    is_named_first || (table.has_any(&[Role::Id]) && is_not_per_supervisor)
}
