//! What a table is, from its headers.

use super::header::{Guess, core, is_supervisor};
use super::roles::{Role, Sure, attribute};
use crate::base::text::compact;
use crate::input::cells::values::among;
use crate::input::read::history;
use crate::input::sheet::table::Table;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// An earlier export.
    Result,
    /// Another sheet of an exported workbook.
    BesideResult,
    Agreements,
    Faculties,
    History,
    /// Places that belong to no supervisor, or the supervisors themselves.
    Places,
    /// Places that belong to supervisors.
    Projects,
    /// A row per student, with or without choices.
    People,
    /// Text, and no table.
    Notes,
    Unknown,
}

impl Kind {
    /// What the user is told about such a table while it is not in use.
    pub fn unused(self) -> &'static str {
        match self {
            Self::Result | Self::BesideResult => "passed over: an earlier export",
            Self::Notes => "passed over: notes",
            Self::Unknown => "passed over: not recognised",
            Self::Agreements => "not used: agreements",
            Self::Faculties => "not used: faculties",
            Self::History => "not used: history",
            Self::Places => "not used: places",
            Self::Projects => "not used: projects",
            Self::People => "not used: students",
        }
    }
}

impl Table {
    pub fn why_unused(&self) -> String {
        match self.kind {
            Kind::Result => "it is an earlier export".into(),
            Kind::BesideResult => "it is part of an earlier export".into(),
            Kind::Notes | Kind::Unknown => format!(
                "its headers ({}) are not those of any input table. If it is one, give the roles of its columns \
                 under [columns] in the settings",
                self.headers_in_words()
            ),
            _ if self.hidden => "the sheet is hidden".into(),
            kind => {
                let holds = kind.unused().trim_start_matches("not used: ");
                format!("it looks like a table of {holds}, but nothing ties it to this job")
            }
        }
    }
}

pub fn classify(table: &mut Table) -> Kind {
    use Role::*;

    use self::Kind;
    let headers: Vec<String> = table.columns.iter().map(|column| compact(&column.written)).collect();
    let has_header = |header: &str| headers.iter().any(|known| known == header);
    if has_header("pinned") && has_header("note") || has_header("preference") && has_header("agreementtype") {
        return Kind::Result;
    }
    if table.find(Round).is_none()
        && let Some(round) = history::round_by_cells(table)
    {
        table.set_role(round, Round);
        return Kind::History;
    }
    let any = |roles: &[Role]| roles.iter().any(|&role| table.has(role, Sure::Barely));
    let is_personal = table.has(Student, Sure::Likely)
        || table.has(Name, Sure::Clearly)
        || table.has(Choice, Sure::Clearly)
        || any(&[Leader, PickedBy]) && !any(&[Max]);
    let may_be_personal = any(&[Student, Name, FirstName, LastName, Id]);
    let names_place = any(&[Place, PlaceName, Supervisor]);
    let has_seats = table.has(Max, if names_place { Sure::Barely } else { Sure::Likely })
        || any(&[MaxFirst, MaxSecond, MaxSupervisor])
        || places_count_seats(table).is_some();
    let has_round = any(&[Round]) || table.has(Semester, Sure::Barely) && table.real_columns().count() <= 4;

    if may_be_personal && has_round && any(&[Group]) && !any(&[Choice, Leader, Max]) && !has_attributes(table)
    {
        return Kind::History;
    }
    if table.has(Round, Sure::Exactly) && any(&[Group]) && may_be_personal && !any(&[Choice, Leader]) {
        return Kind::History;
    }
    if history::is_wide(table) {
        return Kind::History;
    }
    if is_personal {
        return Kind::People;
    }
    let is_abroad = table.has(Programme, Sure::Exactly)
        || any(&[AgreementType])
        || table
            .columns
            .iter()
            .any(|column| among(&column.guess.label, "university institution partner agreement"));
    let has_exchange_caps = any(&[MaxFirst, MaxSecond, MaxProgramme])
        || table.has(MaxLevel, Sure::Likely)
        || table.has(MaxFaculty, Sure::Likely);
    let is_supervised = any(&[Supervisor]) && !table.has(Programme, Sure::Exactly);
    let lists_agreements =
        has_seats || has_exchange_caps || table.has(PlaceName, Sure::Clearly) && any(&[Id]);
    if is_abroad && lists_agreements && !is_supervised && (has_exchange_caps || any(&[Programme, Field])) {
        return Kind::Agreements;
    }
    let first_key = table.real_columns().map(|column| table.role(column)).find(|role| role.is_key());
    let leads_with_place = matches!(first_key, Some(Place | PlaceName | Supervisor))
        || first_key == Some(Id) && names_place && !any(&[Name, FirstName, LastName, Student]);
    let is_about_places = has_seats && (names_place || may_be_personal || any(&[Categories]))
        || leads_with_place && !has_attributes(table) && !any(&[Timestamp, FirstName, Rank]);
    let is_counted = |column: usize| table.holds_counts(column) && table.real_columns().count() > 1;
    let has_unknown_key = has_seats
        && first_key.is_none_or(|role| role == Place)
        && !has_attributes(table)
        && table.find(Max).or_else(|| places_count_seats(table)).is_some_and(is_counted);
    if is_about_places || has_unknown_key {
        let kind = place_kind(table);
        if kind == Kind::Places {
            table.all(MaxSupervisor).into_iter().for_each(|column| table.set_role(column, Max));
        }
        return kind;
    }
    if any(&[Faculty]) && any(&[Field, Programme]) && !may_be_personal {
        Kind::Faculties
    } else if may_be_personal || any(&[Choice]) || has_attributes(table) && table.real_columns().count() > 1 {
        Kind::People
    } else if table.rows.iter().take(50).all(|&row| table.grid.row(row as usize).skip(1).all(str::is_empty)) {
        if table.real_columns().count() <= 1 { Kind::Notes } else { Kind::Unknown }
    } else {
        Kind::Unknown
    }
}

pub fn has_attributes(table: &Table) -> bool {
    let is_attribute = |header: String| !among(&header, "country land pays") && attribute(&header).is_some();
    table.columns.iter().take(200).any(|column| is_attribute(core(&column.written)))
}

/// A column "Places" or "Students" that holds counts, beside another that names the place.
fn places_count_seats(table: &Table) -> Option<usize> {
    let is_count = |column: usize| {
        among(&compact(&table.columns[column].written), "places students projects")
            && !table.is_told(column)
            && table.holds_counts(column)
    };
    table.real_columns().skip(1).find(|&column| is_count(column))
}

/// Tells projects from plain places, and settles the roles that only make sense among places.
fn place_kind(table: &mut Table) -> Kind {
    if let Some(column) = places_count_seats(table) {
        table.set_role(column, if table.has(Role::Max, Sure::Likely) { Role::Other } else { Role::Max });
        table.columns[column].guess.sure = Sure::Likely;
    }
    if table
        .real_columns()
        .all(|column| !table.role(column).is_key() && table.role(column) != Role::Categories)
    {
        // Whatever stands beside the seats is what has them: "Track", "Department", "Team".
        let is_label = |&column: &usize| {
            !matches!(table.role(column), Role::Max | Role::Min | Role::Timestamp) && !table.is_told(column)
        };
        let label = table.real_columns().find(is_label);
        if let Some(column) = label {
            let noun = table.header(column).to_lowercase();
            let is_word = noun.len() <= 12
                && noun.bytes().all(|byte| byte.is_ascii_lowercase())
                && !noun.ends_with('s');
            table.columns[column].guess =
                Guess::labelled(Role::Place, Sure::Perhaps, if is_word { &noun } else { "" });
        }
    }
    for column in table.all(Role::Choice) {
        let guess = &table.columns[column].guess;
        if guess.number == 1 && is_supervisor(&guess.label) && table.find(Role::Supervisor).is_none() {
            table.set_role(column, Role::Supervisor);
        }
    }
    let Some(supervisor) = table.find(Role::Supervisor) else { return Kind::Places };
    // In a list of supervisors, "Title" is Dr and "University" is where they work.
    let is_attribute = |table: &Table, column: usize| {
        table.sure(column) <= Sure::Perhaps
            && column > supervisor
            && table.is_distinct(supervisor)
            && (table.role(column) == Role::Place || !table.is_distinct(column))
    };
    for column in [table.all(Role::Place), table.all(Role::PlaceName)].concat() {
        if is_attribute(table, column) {
            table.set_role(column, Role::Other);
        }
    }
    let names_project = table.find(Role::Place).or(table.find(Role::PlaceName)).is_some();
    let is_named_first = table.find(Role::Name).is_some_and(|name| name < supervisor);
    let has_own_ids = table.find(Role::Id).is_some() && table.sure(supervisor) < Sure::Clearly;
    let repeats = || !table.is_distinct(supervisor) || table.find(Role::Max).is_none();
    if names_project || is_named_first && table.sure(supervisor) < Sure::Clearly || has_own_ids && repeats() {
        Kind::Projects
    } else {
        Kind::Places
    }
}
