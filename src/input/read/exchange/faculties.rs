//! Which faculty a study field is in. It is never guessed.

use foldhash::HashMap;

use crate::base::error::Result;
use crate::input::cells::terms::field_and_level;
use crate::input::cells::values::id_key;
use crate::input::findings::Findings;
use crate::input::headers::setting_key;
use crate::input::mapping::MappedTable;
use crate::input::read::context::ReadContext;
use crate::input::role::Role;
use crate::input::sheet::{Row, RowKey, data_rows};

/// A row of the table of faculties.
struct ListedField<'a> {
    /// The level in "Psychology (BSc)". It counts only where it tells two rows apart.
    level: Option<&'static str>,
    faculty: &'a str,
    row: Row,
}

pub struct Faculties<'a> {
    /// By study field, from the settings. They go before the table.
    given: HashMap<String, &'a str>,
    listed: HashMap<String, Vec<ListedField<'a>>>,
    table: Option<&'a MappedTable>,
}

fn field_key(field: &str) -> String {
    id_key(&setting_key(field_and_level(field).0)).into_owned()
}

impl<'a> Faculties<'a> {
    pub fn read<'c: 'a>(table: Option<&'a MappedTable>, context: &mut ReadContext<'c>) -> Self {
        let given = context
            .reading
            .faculties
            .iter()
            .map(|(field, faculty)| (field_key(field), faculty.as_str()))
            .collect();
        let mut faculties = Self { given, listed: HashMap::default(), table };
        let Some((table, column)) = table.and_then(|table| Some((table, table.find(Role::Faculty)?))) else {
            return faculties;
        };

        let keys = [table.all(Role::Field), table.all(Role::Programme)].concat();
        let key = match keys[..] {
            [first, last, ..] => RowKey::FullName { first, last },
            _ => RowKey::Column(keys.first().copied().unwrap_or(0)),
        };
        // Under "Study fields" a cell lists all of a faculty's.
        let lists_fields = table.header_of(key.first_column()).ends_with(['s', 'S']);
        let mut findings = Findings::default();
        for row in data_rows(table, key, "study field", &mut findings) {
            let faculty = table.cell(row, column);
            if faculty.is_empty() {
                let message = format!(
                    "\"{}\" has no faculty, so this row is left out.",
                    table.cell(row, key.first_column())
                );
                findings.push(table.at(row, column, message));
                continue;
            }
            let cells = keys.iter().map(|&key| table.cell(row, key));
            let items = cells
                .clone()
                .filter(|_| lists_fields)
                .flat_map(|cell| cell.split([',', ';', '\n']).map(str::trim));
            for field in cells.chain(items).filter(|field| !field.is_empty()) {
                let listed = ListedField { level: field_and_level(field).1, faculty, row };
                faculties.listed.entry(field_key(field)).or_default().push(listed);
            }
        }
        context.findings.extend(table.findings.iter().cloned().chain(findings));
        faculties
    }

    /// `names` are what the student's study field is called, the likeliest first.
    pub fn of(&self, names: &[&str], level: &str) -> Result<Option<&'a str>> {
        if let Some(faculty) = names.iter().find_map(|name| self.given.get(&field_key(name))) {
            return Ok(Some(faculty));
        }
        let found = names.iter().find_map(|name| Some((name, self.listed.get(&field_key(name))?)));
        let (Some((name, rows)), Some(table)) = (found, self.table) else { return Ok(None) };
        let has_level = rows.iter().any(|listed| listed.level == Some(level));
        let mut fitting = rows.iter().filter(|listed| !has_level || listed.level == Some(level));
        let Some(first) = fitting.next() else { return Ok(None) };
        if let Some(other) = fitting.find(|other| id_key(other.faculty) != id_key(first.faculty)) {
            let message = format!(
                "{name} is in {} here, but in {} in row {}. Keep one of the rows.",
                other.faculty,
                first.faculty,
                first.row + 1
            );
            return Err(table.at(other.row, table.find(Role::Faculty).unwrap_or(0), message).into());
        }
        Ok(Some(first.faculty))
    }

    /// The study fields of the table, for a suggestion.
    pub fn fields(&self) -> impl Iterator<Item = &str> {
        self.table
            .into_iter()
            .flat_map(|table| table.all(Role::Field).into_iter().flat_map(|column| table.filled(column)))
    }
}
