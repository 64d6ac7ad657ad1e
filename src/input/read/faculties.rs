//! Which faculty a study field is in. It is never guessed.

use foldhash::HashMap;

use super::finding_limit::Notes;
use super::students::Cohort;
use crate::base::error::Result;
use crate::input::cells::terms::field_and_level;
use crate::input::cells::values::id_key;
use crate::input::detect::roles::Role;
use crate::input::sheet::table::Table;
use crate::settings::Reading;

struct Entry {
    /// The level in "Psychology (BSc)". It counts only where it tells two entries apart.
    level: Option<&'static str>,
    faculty: String,
    row: u32,
}

#[derive(Default)]
pub struct Faculties<'a> {
    told: HashMap<String, &'a str>,
    listed: HashMap<String, Vec<Entry>>,
    table: Option<(&'a Table, usize)>,
}

fn field_key(field: &str) -> String {
    id_key(&field_and_level(field).0.replace('"', "")).into_owned()
}

/// Whether a table that seemed to be about students has IDs or names of study fields instead.
pub fn lists_fields(table: &Table, cohort: &Cohort) -> bool {
    let is_student = |column: usize| table.sample(column).any(|cell| cohort.ids.find(cell).is_some());
    table.find(Role::Faculty).is_some()
        && [Role::Student, Role::LastName].iter().all(|&role| table.find(role).is_none())
        && [Role::Field, Role::Programme, Role::Name].iter().any(|&role| table.find(role).is_some())
        && !table.real_columns().take(20).any(is_student)
}

impl<'a> Faculties<'a> {
    pub fn read(table: Option<&'a mut Table>, reading: &'a Reading) -> Result<Self> {
        let told =
            reading.faculties.iter().map(|(field, faculty)| (field_key(field), faculty.as_str())).collect();
        let mut faculties = Self { told, ..Self::default() };
        let Some(table) = table else { return Ok(faculties) };
        let column = table.require(Role::Faculty, "Faculty")?;
        table.all(Role::Name).into_iter().for_each(|name| table.set_role(name, Role::Field));
        let keys = [table.all(Role::Field), table.all(Role::Programme)].concat();
        table.keep_roles(&[Role::Faculty, Role::Field, Role::Programme]);
        table.drop_other_rows(&keys, "study field");
        for row in table.rows.clone() {
            let faculty = table.cell(row, column);
            if faculty.is_empty() {
                let message =
                    format!("\"{}\" has no faculty, so this row is left out.", table.cell(row, keys[0]));
                table.findings.note(table.at(row, column, message));
                continue;
            }
            let cells = keys.iter().map(|&key| table.cell(row, key));
            // Under "Study fields" a cell lists all of a faculty's.
            let is_plural = table.header(keys[0]).ends_with(['s', 'S']);
            let listed = cells
                .clone()
                .filter(|_| is_plural)
                .flat_map(|cell| cell.split([',', ';', '\n']).map(str::trim));
            for field in cells.chain(listed).filter(|field| !field.is_empty()) {
                let entry = Entry { level: field_and_level(field).1, faculty: faculty.into(), row };
                faculties.listed.entry(field_key(field)).or_default().push(entry);
            }
        }
        faculties.table = Some((table, column));
        Ok(faculties)
    }

    /// `names` are what the student's study field is called, the likeliest first.
    pub fn of(&self, names: &[&str], level: &str) -> Result<Option<&str>> {
        if let Some(faculty) = names.iter().find_map(|name| self.told.get(&field_key(name))) {
            return Ok(Some(faculty));
        }
        let found = names.iter().find_map(|name| Some((name, self.listed.get(&field_key(name))?)));
        let (Some((name, entries)), Some((table, column))) = (found, self.table) else { return Ok(None) };
        let has_level = entries.iter().any(|entry| entry.level == Some(level));
        let mut fitting = entries.iter().filter(|entry| !has_level || entry.level == Some(level));
        let Some(first) = fitting.next() else { return Ok(None) };
        if let Some(other) = fitting.find(|other| id_key(&other.faculty) != id_key(&first.faculty)) {
            let message = format!(
                "{name} is in {} here, but in {} in row {}. Keep one of the rows.",
                other.faculty,
                first.faculty,
                first.row + 1
            );
            return Err(table.at(other.row, column, message).into());
        }
        Ok(Some(&first.faculty))
    }

    pub fn has(&self, faculty: &str) -> bool {
        let listed = self.listed.values().flatten().map(|entry| entry.faculty.as_str());
        listed.chain(self.told.values().copied()).any(|name| id_key(name) == id_key(faculty))
    }

    /// The study fields of the table, for a suggestion.
    pub fn fields(&self) -> impl Iterator<Item = &str> {
        self.table
            .into_iter()
            .flat_map(|(table, _)| table.find(Role::Field).into_iter().flat_map(|at| table.filled(at)))
    }
}
