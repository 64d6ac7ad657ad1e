//! One row of an input table with the user's corrections, and the changes that correct it further.

use std::sync::Arc;

use crate::base::error::{Error, Finding, Result, Subject};
use crate::base::text::{nearest, suggestion_in};
use crate::edits::{Change, Edit, EditValue, Edits};
use crate::input::{FileTable, Input, Role};
use crate::settings::NamedCells;

/// No table has a column of this name. In a key, it numbers the added rows that share an ID with others.
const FURTHER_ROW: &str = "(further row)";
const LIST_SEPARATORS: [char; 4] = [';', ',', '|', '\n'];

#[derive(Clone)]
pub struct TableRow {
    input: Arc<Input>,
    /// A position in the input's `file_tables`.
    table: usize,
    place: RowPlace,
}

#[derive(Clone, PartialEq)]
enum RowPlace {
    /// A row of the grid.
    InFile(usize),
    /// The key of the edit that adds it.
    Added(NamedCells),
}

/// Finding rows.
impl TableRow {
    /// `number` is as a spreadsheet shows it. `None` if that is no row of data.
    pub fn at(input: &Arc<Input>, name: &str, number: usize) -> Option<Self> {
        let table = input.file_tables.iter().position(|table| table.name == name)?;
        let place = match input.file_tables[table].rows.binary_search(&number.checked_sub(1)?) {
            Ok(_) => RowPlace::InFile(number - 1),
            Err(_) => RowPlace::Added(
                input.corrected.iter().find(|made| made.table == name && made.row == number)?.key.clone(),
            ),
        };
        Some(Self { input: Arc::clone(input), table, place })
    }

    /// The rows of one table: first those that were added, then those of the file.
    pub fn all_of(input: &Arc<Input>, table: usize, edits: &Edits) -> impl Iterator<Item = Self> {
        let own = &input.file_tables[table];
        let added = edits.iter().filter_map(move |(edit, _)| match edit {
            Edit::Row { table, row } if *table == own.name => Some(RowPlace::Added(row.clone())),
            _ => None,
        });
        added.chain(own.rows.iter().copied().map(RowPlace::InFile)).map(move |place| Self {
            input: Arc::clone(input),
            table,
            place,
        })
    }

    /// Every row about a student or place, the main one first.
    pub fn about(input: &Arc<Input>, subject: Subject, edits: &Edits) -> Vec<Self> {
        let (file, number) = match (subject, input.places()) {
            (Subject::Student(student), _) => (&input.students.file, input.students.rows[student]),
            (Subject::Place(place), Some(places)) => (&places.file, places.rows[place]),
            (Subject::Place(_), None) => return Vec::new(),
        };
        let mut found = Vec::from_iter(Self::at(input, file, number as usize));
        for (position, table) in input.file_tables.iter().enumerate() {
            let is_about_people = Role::PERSONAL.contains(&table.roles[table.id_column]);
            if table.name != *file && is_about_people != matches!(subject, Subject::Student(_)) {
                continue;
            }
            for row in Self::all_of(input, position, edits) {
                let is_new =
                    || !found.first().is_some_and(|main| main.table == row.table && main.place == row.place);
                if input.subject_of_row(&table.name, &row.id_in_file()) == Some(subject) && is_new() {
                    found.push(row);
                }
            }
        }
        found
    }

    /// A row to be added, with the change that adds it. Where rows share IDs, it starts as a copy of the first
    /// that has this one.
    pub fn new_row(input: &Arc<Input>, table: usize, id: &str, edits: &Edits) -> Result<(Self, Change)> {
        let own = &input.file_tables[table];
        let id_of = |row: usize| own.grid.cell(row, own.id_column);
        let namesakes: Vec<Self> =
            Self::all_of(input, table, edits).filter(|row| row.id_in_file() == id).collect();
        let id_columns = own.id_columns();
        let ids_repeat =
            id_columns.len() == 1 && own.rows.windows(2).any(|two| id_of(two[0]) == id_of(two[1]));
        let is_taken = !namesakes.is_empty()
            || input.subject_of_row(&own.name, id).is_some_and(|_| own.name == input.students.file);
        if id.is_empty() || (is_taken && !ids_repeat) {
            return Err(Error::input(if id.is_empty() {
                "Type an ID.".into()
            } else {
                format!("{id} is in {} already.", own.name)
            }));
        }

        let parts = id.splitn(id_columns.len(), ' ').chain([""]);
        let mut key: NamedCells = id_columns
            .iter()
            .zip(parts)
            .map(|(&column, part)| (own.headers[column].clone(), part.trim().into()))
            .collect();
        let mut cells = key.clone();
        if let Some(first) = namesakes.first() {
            key.push((FURTHER_ROW.into(), (namesakes.len() + 1).to_string()));
            let others = (0..own.headers.len()).filter(|&column| column != own.id_column);
            cells.extend(
                others
                    .map(|column| (own.headers[column].clone(), first.cell(column, edits)))
                    .filter(|(_, text)| !text.is_empty()),
            );
        }
        let change = (Edit::Row { table: own.name.clone(), row: key.clone() }, Some(EditValue::Cells(cells)));
        Ok((Self { input: Arc::clone(input), table, place: RowPlace::Added(key) }, change))
    }
}

/// Reading and correcting cells.
impl TableRow {
    pub fn table(&self) -> &FileTable {
        &self.input.file_tables[self.table]
    }

    pub fn id_in_file(&self) -> String {
        let id_columns = self.table().id_columns();
        let parts: Vec<&str> = match &self.place {
            RowPlace::InFile(row) => {
                id_columns.into_iter().map(|column| self.table().grid.cell(*row, column)).collect()
            }
            RowPlace::Added(key) => {
                key.iter().take(id_columns.len()).map(|(_, text)| text.as_str()).collect()
            }
        };
        parts.join(" ").trim().into()
    }

    /// Such as "students.csv, row 12".
    pub fn location(&self) -> String {
        match self.place {
            RowPlace::InFile(row) => format!("{}, row {}", self.table().name, row + 1),
            RowPlace::Added(_) => format!("{}, added row", self.table().name),
        }
    }

    /// `None` in an added row.
    pub fn cell_in_file(&self, column: usize) -> Option<&str> {
        let RowPlace::InFile(row) = self.place else { return None };
        Some(self.table().grid.cell(row, column))
    }

    pub fn cell(&self, column: usize, edits: &Edits) -> String {
        let header = &self.table().headers[column];
        let Some(in_file) = self.cell_in_file(column) else {
            return self
                .added_cells(edits)
                .into_iter()
                .find(|(own, _)| own == header)
                .map(|(_, text)| text)
                .unwrap_or_default();
        };
        let applies =
            |(edit, _): &(&Edit, &EditValue)| matches!(edit, Edit::Cell { was, .. } if was == in_file);
        self.edits_of_cell(column, edits).find(applies).map_or(in_file, |(_, value)| value.text()).into()
    }

    /// The changes that give these columns these texts. They replace any earlier edit of the same cells.
    pub fn corrections(&self, texts: &[(usize, String)], edits: &Edits) -> Vec<Change> {
        let table = self.table();
        let row = match &self.place {
            RowPlace::InFile(row) => *row,
            RowPlace::Added(key) => {
                let mut cells = self.added_cells(edits);
                for (column, text) in texts {
                    match cells.iter_mut().find(|(header, _)| *header == table.headers[*column]) {
                        Some((_, own)) => own.clone_from(text),
                        None => cells.push((table.headers[*column].clone(), text.clone())),
                    }
                }
                return vec![(
                    Edit::Row { table: table.name.clone(), row: key.clone() },
                    Some(EditValue::Cells(cells)),
                )];
            }
        };
        let key = table.key_of(row);
        let mut changes = Vec::new();
        for (column, text) in texts {
            changes.extend(self.edits_of_cell(*column, edits).map(|(edit, _)| (edit.clone(), None)));
            let was = table.grid.cell(row, *column).to_owned();
            if *text != was {
                changes.push(
                    Edit::Cell {
                        table: table.name.clone(),
                        row: key.clone(),
                        column: table.headers[*column].clone(),
                        was,
                    }
                    .to(text),
                );
            }
        }
        changes
    }

    fn edits_of_cell<'a>(
        &'a self,
        column: usize,
        edits: &'a Edits,
    ) -> impl Iterator<Item = (&'a Edit, &'a EditValue)> {
        let own = self.table();
        edits.iter().filter(move |(edit, _)| match (edit, &self.place) {
            (Edit::Cell { table, row: key, column: header, .. }, RowPlace::InFile(row)) => {
                *table == own.name && *header == own.headers[column] && own.has_key(*row, key)
            }
            _ => false,
        })
    }

    fn added_cells(&self, edits: &Edits) -> NamedCells {
        let RowPlace::Added(key) = &self.place else { return Vec::new() };
        match edits.get(&Edit::Row { table: self.table().name.clone(), row: key.clone() }) {
            Some(EditValue::Cells(cells)) => cells.clone(),
            _ => key.iter().take(self.table().id_columns().len()).cloned().collect(),
        }
    }
}

/// The row and the column of the cell that a finding is about, and its text as the finding suggests it.
pub fn suggested_cell(
    input: &Arc<Input>,
    finding: &Finding,
    edits: &Edits,
) -> Option<(TableRow, usize, String)> {
    let meant = suggestion_in(&finding.message)?;
    let row = TableRow::at(input, finding.file.as_ref()?, finding.row?)?;
    let column = row.table().column(finding.column.as_ref()?)?;
    let cell = row.cell(column, edits);

    // The slip is what the message quotes, or else the item of the cell that is most like the suggestion.
    let mut quoted = finding.message.split('"').skip(1).step_by(2).filter(|&text| text != meant);
    let items = || cell.split(LIST_SEPARATORS).map(str::trim).filter(|&item| item != meant);
    let (start, slip) = quoted.find_map(|text| Some((whole_word(&cell, text)?, text))).or_else(|| {
        let item = nearest(meant, items())?;
        Some((whole_word(&cell, item)?, item))
    })?;
    let text = format!("{}{meant}{}", &cell[..start], &cell[start + slip.len()..]);
    Some((row, column, text))
}

/// Where the word is in the text, other than as a part of a longer one.
fn whole_word(text: &str, word: &str) -> Option<usize> {
    let stands_alone = |&start: &usize| {
        !text[..start].ends_with(char::is_alphanumeric)
            && !text[start + word.len()..].starts_with(char::is_alphanumeric)
    };
    text.match_indices(word).map(|(start, _)| start).find(stands_alone).filter(|_| !word.is_empty())
}
