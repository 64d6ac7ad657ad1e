//! The mapping of the exchange job: agreements and their caps, applications, and faculties.

use foldhash::{HashMap, HashSet};

use super::inventory::{Decisions, Inventory, KnownTable};
use super::kinds::TableKind;
use super::links::PlaceLink;
use super::places::assign_naming;
use super::profile::TableProfile;
use super::roles::{RoleAssignment, which_of};
use super::students::{assign_chooser_roles, decide_chooser, finish_students, with_further_tables};
use super::unused::{Beside, misspelt_headers, unused_place_columns, unused_student_columns};
use crate::base::error::Result;
use crate::base::question::Answer;
use crate::base::text::compact;
use crate::input::cells::suggestions::slip_of;
use crate::input::cells::terms::{Semester, field_and_level, level, level_of_cap, semester};
use crate::input::mapping::{ExchangeMapping, JobMapping, MappedTable, Mapping, PlaceTable};
use crate::input::role::{Confidence, Role};
use crate::settings::Job;

/// Agreements without a programme, level or semester on either side are plain places.
pub fn is_exchange(inventory: &Inventory) -> bool {
    let has_any = |kind: TableKind, roles: &[Role]| {
        inventory
            .of_kind(kind)
            .iter()
            .any(|table| roles.iter().any(|&role| table.has(role, Confidence::Likely)))
    };
    let has_agreements = !inventory.of_kind(TableKind::Agreements).is_empty();
    has_agreements
        && (inventory.of_kind(TableKind::Students).is_empty()
            || has_any(TableKind::Students, &[Role::Programme, Role::Field, Role::Level, Role::Semester])
            || has_any(
                TableKind::Agreements,
                &[Role::MaxLevel, Role::MaxFirst, Role::MaxFaculty, Role::AgreementType],
            )
            || has_any(TableKind::Agreements, &[Role::MaxYear, Role::MaxMonths]))
}

pub fn map_exchange(inventory: &Inventory, link: PlaceLink, decisions: &mut Decisions) -> Result<Mapping> {
    let PlaceLink { table, list, choosers } = link;
    decisions.record(table, TableKind::Agreements, "agreements");
    let chooser = decide_chooser(inventory, choosers, Some(&list))?;
    let faculties = map_faculties(inventory, chooser.table, decisions)?;

    let joined = with_further_tables(inventory, chooser.table, decisions);
    let mut students = RoleAssignment::new(joined.as_ref().unwrap_or(chooser.table));
    let key = assign_chooser_roles(&mut students, &chooser, Some(list.finder()))?;
    let mut agreements = RoleAssignment::new(table);
    assign_naming(&mut agreements, &list.naming);
    let (programme_of_student, programme_of_agreement) = assign_programmes(&mut students, &mut agreements)?;
    let has_semester_caps = assign_totals(&mut agreements)?;
    let known = assign_application(&mut students, table, has_semester_caps)?;
    let known = known.with_faculties(faculties.as_ref(), inventory);
    assign_level_and_faculty_caps(&mut agreements, &known)?;
    assign_descriptions(&mut agreements)?;

    misspelt_headers(&mut students, &["Faculty", "Study level", "Study field"]);
    unused_student_columns(
        &mut students,
        chooser.layout(),
        Some(list.finder()),
        inventory.reading,
        Job::Exchange,
    );
    misspelt_headers(
        &mut agreements,
        &["Agreement type", "Students assigned", "Host country", "Max # programme", "Total months"],
    );
    unused_place_columns(
        &mut agreements,
        Beside { students: students.table, reading: inventory.reading, job: Job::Exchange },
    );
    let (columns, findings) = agreements.finish();
    decisions.findings.extend(findings);
    decisions.record(&columns, TableKind::Agreements, "agreements");
    let job = ExchangeMapping {
        agreements: PlaceTable { columns, list },
        faculties,
        programme_of_student,
        programme_of_agreement,
    };
    let students = finish_students(students, key, Some(&chooser), decisions);
    Ok(Mapping::new(students, JobMapping::Exchange(Box::new(job))))
}

fn map_faculties(
    inventory: &Inventory,
    students: &TableProfile,
    decisions: &mut Decisions,
) -> Result<Option<MappedTable>> {
    let labelled = inventory.one_of_kind(TableKind::Faculties, "the faculties")?;
    let unlabelled = || {
        inventory.of_kind(TableKind::Students).into_iter().find(|table| lists_study_fields(table, students))
    };
    let Some(table) = labelled.or_else(unlabelled) else { return Ok(None) };
    decisions.record(table, TableKind::Faculties, "faculties");

    let mut roles = RoleAssignment::new(table);
    roles.require(Role::Faculty)?;
    let fields = table.all_of(&[Role::Field, Role::Name, Role::Programme]);
    if fields.is_empty() {
        return Err(roles.missing(Role::Field, Vec::new()));
    }
    for column in fields {
        roles.give(column, if table.role(column) == Role::Programme { Role::Programme } else { Role::Field });
    }
    let (columns, findings) = roles.finish();
    decisions.findings.extend(findings);
    decisions.record(&columns, TableKind::Faculties, "faculties");
    Ok(Some(columns))
}

/// Whether a table that seemed to be about students has IDs or names of study fields instead.
fn lists_study_fields(table: &KnownTable, students: &TableProfile) -> bool {
    let could = table.has_any(&[Role::Faculty])
        && table.has_any(&[Role::Field, Role::Programme, Role::Name])
        && !table.has_any(&[Role::Student, Role::Email, Role::LastName]);
    if !could || table.name == students.name {
        return false;
    }
    let ids: HashSet<&str> =
        students.all_of(Role::PERSONAL).into_iter().flat_map(|column| students.filled(column)).collect();
    !table.real_columns().take(20).any(|column| table.sample(column).any(|cell| ids.contains(cell)))
}

/// The students' column and the agreements' column that are compared to see who may go where.
fn assign_programmes(
    students: &mut RoleAssignment,
    agreements: &mut RoleAssignment,
) -> Result<(Option<usize>, Option<usize>)> {
    let own = (students.keep_one(Role::Programme)?, students.keep_one(Role::Field)?);
    let accepted = (agreements.keep_one(Role::Programme)?, agreements.keep_one(Role::Field)?);
    match (own, accepted) {
        ((Some(own), _), (Some(accepted), _)) | ((_, Some(own)), (_, Some(accepted))) => {
            Ok((Some(own), Some(accepted)))
        }
        ((Some(own), _), (None, None)) if may_list_programmes(agreements, students.table, own) => {
            let confirm = students.table.set_column(own, Role::Programme.name());
            Err(agreements.missing(
                Role::Programme,
                vec![Answer::new("None: every agreement is open to all", [confirm])],
            ))
        }
        ((programme, field), (None, None)) => Ok((programme.or(field), None)),
        ((programme, field), (abbreviation, name)) => {
            let (own, accepted) = (programme.or(field), abbreviation.or(name));
            if !values_in(students.table, own).is_disjoint(&values_in(agreements.table, accepted)) {
                return Ok((own, accepted));
            }
            let set_aside = [abbreviation, name]
                .into_iter()
                .flatten()
                .map(|at| agreements.table.set_column(at, Role::Other.name()));
            Err(students.missing(
                Role::Programme,
                vec![Answer::new("None: every agreement is open to all", set_aside)],
            ))
        }
    }
}

/// Whether a column of the agreements under an unknown header names the programmes in the students' column `own`.
fn may_list_programmes(agreements: &RoleAssignment, students: &TableProfile, own: usize) -> bool {
    if students.confidence(own) != Confidence::Exactly {
        return false;
    }
    let programmes = values_in(students, Some(own));
    let mut cells = agreements.open_columns().into_iter().flat_map(|column| agreements.table.sample(column));
    cells.any(|cell| cell.split([',', ';']).any(|item| programmes.contains(&compact(item))))
}

/// The distinct values of a column, without case, punctuation and a level in brackets.
fn values_in(table: &MappedTable, column: Option<usize>) -> HashSet<String> {
    let cells: HashSet<&str> = column.into_iter().flat_map(|column| table.filled(column)).collect();
    cells.into_iter().map(|cell| compact(field_and_level(cell).0)).collect()
}

/// The caps on all students: the total, the seats of each semester and of the year, and the months.
/// Returns whether there are seats per semester.
fn assign_totals(roles: &mut RoleAssignment) -> Result<bool> {
    let table = roles.table;
    let yearly_caps = [roles.keep_one(Role::MaxYear)?, roles.keep_one(Role::MaxMonths)?];
    let bare = |wanted: Semester| {
        table.unknown_columns().find(|&column| semester(table.header_of(column)) == Some(wanted))
    };
    if let (Some(first), Some(second)) = (bare(Semester::First), bare(Semester::Second))
        && !table.has_any(&[Role::MaxFirst])
        && (table.profile(first).holds_counts || table.profile(second).holds_counts)
    {
        take_as_cap(roles, first, Role::MaxFirst);
        take_as_cap(roles, second, Role::MaxSecond);
        roles.keep_one(Role::Max)?;
        return Ok(true);
    }
    let has_semester_caps = table.has_any(&[Role::MaxFirst, Role::MaxSecond]);
    if has_semester_caps {
        roles.require(Role::MaxFirst)?;
        roles.require(Role::MaxSecond)?;
        roles.keep_one(Role::Max)?;
    } else if yearly_caps != [None; 2] {
        roles.keep_one(Role::Max)?;
    } else {
        roles.require(Role::Max)?;
    }
    Ok(has_semester_caps)
}

/// For a column of counts whose header names a semester, level or faculty, but does not say that it is a cap.
fn take_as_cap(roles: &mut RoleAssignment, column: usize, role: Role) {
    let table = roles.table;
    roles.give(column, role).label = table.header_of(column).into();
    let fix = Answer::new("It is no cap", [table.set_column(column, Role::Other.name())]);
    roles.findings.push(table.at_header(column, "this column is read as a number of seats.").with_fix(fix));
}

/// The levels and faculties that students have, without case and punctuation.
struct KnownTerms {
    levels: Option<HashSet<String>>,
    faculties: HashSet<String>,
}

impl KnownTerms {
    fn with_faculties(mut self, table: Option<&MappedTable>, inventory: &Inventory) -> Self {
        self.faculties
            .extend(table.into_iter().flat_map(|table| values_in(table, table.find(Role::Faculty))));
        self.faculties.extend(inventory.reading.faculties.values().map(|faculty| compact(faculty)));
        self
    }
}

/// The level, the semester and the faculty of a student. Each is needed if the agreements have caps by it.
fn assign_application(
    roles: &mut RoleAssignment,
    agreements: &TableProfile,
    has_semester_caps: bool,
) -> Result<KnownTerms> {
    let table = roles.table;
    let without_caps = |caps: &[Role]| {
        let set_aside = agreements
            .all_of(caps)
            .into_iter()
            .map(|column| agreements.set_column(column, Role::Other.name()));
        vec![Answer::new("None: leave the caps that depend on it aside", set_aside)]
    };
    let level = roles.keep_one(Role::Level)?;
    if level.is_none() && agreements.has(Role::MaxLevel, Confidence::Likely) {
        return Err(roles.missing(Role::Level, without_caps(&[Role::MaxLevel])));
    }
    if roles.keep_one(Role::Semester)?.is_none() {
        let caps = [Role::MaxFirst, Role::MaxSecond];
        if has_semester_caps {
            return Err(roles.missing(
                Role::Semester,
                if agreements.has_any(&caps) { without_caps(&caps) } else { Vec::new() },
            ));
        }
        let holds_semesters = |&column: &usize| {
            let profile = table.profile(column);
            !profile.is_empty
                && !profile.holds_numbers
                && table.sample(column).all(|cell| semester(cell).is_some())
        };
        let mut finding =
            table.finding("there is no column \"Semester\", so everyone counts in the first semester.");
        if let Some(column) = roles.open_columns().into_iter().find(holds_semesters) {
            let label = format!("Read the semester from \"{}\"", table.header_of(column));
            finding = finding.with_fix(Answer::new(label, [table.set_column(column, Role::Semester.name())]));
        }
        roles.findings.push(finding);
    }
    let faculty = roles.keep_one(Role::Faculty)?;
    Ok(KnownTerms { levels: level.map(|_| values_in(table, level)), faculties: values_in(table, faculty) })
}

/// A header such as "Max # ET" is a cap for a level or a faculty only if some student has that.
fn assign_level_and_faculty_caps(roles: &mut RoleAssignment, known: &KnownTerms) -> Result<()> {
    let table = roles.table;
    for column in
        roles.open_columns().into_iter().filter(|&at| table.is_unknown(at) && table.profile(at).holds_counts)
    {
        let header = table.header_of(column);
        if known.faculties.contains(&compact(header)) {
            take_as_cap(roles, column, Role::MaxFaculty);
        } else if known.levels.is_some() && header.len() > 1 && level(header).is_some() {
            take_as_cap(roles, column, Role::MaxLevel);
        }
    }
    for column in roles.free_with(Role::MaxLevel) {
        let label = &table.meanings[column].label;
        let is_level = known.levels.as_ref().is_some_and(|levels| levels.contains(&compact(label)));
        if is_level || table.confidence(column) > Confidence::Barely {
            roles.give(column, Role::MaxLevel);
        } else if known.faculties.contains(&compact(label)) || table.profile(column).has_word("for") {
            roles.give(column, Role::MaxFaculty);
        } else if let Some(meant) = cap_meant(label) {
            let message = format!(
                "no student has the level \"{label}\", so this cap is not used. Did you mean \"{meant}\"?"
            );
            let fix = Answer::new(
                format!("Read it as the cap for {meant}"),
                [table.set_column(column, &format!("Max # {meant}"))],
            );
            roles.findings.push(table.at_header(column, message).with_fix(fix));
        }
    }
    roles.keep_all(&[Role::MaxFaculty]);

    let mut column_of_cap = HashMap::default();
    for column in
        table.real_columns().filter(|&column| matches!(roles.role(column), Role::MaxLevel | Role::MaxFaculty))
    {
        let name = if roles.role(column) == Role::MaxLevel {
            level_of_cap(roles.label(column))
        } else {
            roles.label(column)
        };
        if let Some(other) = column_of_cap.insert((roles.role(column), compact(name)), column) {
            return Err(which_of(table, &[other, column], &format!("the cap for {name}")));
        }
    }
    Ok(())
}

fn cap_meant(label: &str) -> Option<&'static str> {
    let usual = ["BSc", "MSc", "programme"];
    let is_near = |name: &&str| strsim::osa_distance(&compact(name), &compact(label)) <= 1;
    usual.into_iter().find(is_near).or_else(|| slip_of(label, ["Bachelor", "Master", "programme"]))
}

fn assign_descriptions(roles: &mut RoleAssignment) -> Result<()> {
    if roles.keep_one(Role::AgreementType)?.is_none()
        && let Some(&column) = roles.free_with(Role::Kind).first()
    {
        roles.give(column, Role::AgreementType);
    }
    for role in [Role::MaxProgramme, Role::Country, Role::Active, Role::Assigned] {
        roles.keep_one(role)?;
    }
    roles.keep_all(&[Role::Ranking]);
    Ok(())
}
