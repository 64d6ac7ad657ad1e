//! The columns from which the user builds a merit order or a requirement.

use crate::input::{ColumnNote, Input, Role};
use crate::settings::TableUse;
use crate::tui::dialogs::PickerItem;

/// How many of a column's cells are shown beside its header.
const SAMPLE_CELLS: usize = 3;

/// The students' columns, each with its header as the value. Those that say who they are or what they chose are left out.
pub fn student_columns(input: &Input) -> Vec<PickerItem<String>> {
    use Role::{CategoryChoice, Choice, ChoiceList, Place, PlaceColumn, Rank, Rating};
    let is_wish =
        |role| matches!(role, Choice | ChoiceList | PlaceColumn | Place | Rank | Rating | CategoryChoice);
    let mut columns = columns_of(input, &[TableUse::Students]);
    columns.retain(|column| !is_wish(column.role) && !Role::PERSONAL.contains(&column.role));
    columns.sort_by_key(|column| !matches!(column.role, Role::Merit | Role::Other | Role::Timestamp));
    columns.into_iter().map(item).collect()
}

/// The columns of the places and their supervisors. Those without a role are the likeliest, and come first.
pub fn place_columns(input: &Input) -> Vec<PickerItem<String>> {
    let mut columns = columns_of(input, &[TableUse::Places, TableUse::Projects, TableUse::Agreements]);
    columns.retain(|column| {
        !Role::NAMING_PLACES.contains(&column.role) && !column.role.name().starts_with("max")
    });
    columns.sort_by_key(|column| column.role != Role::Other);
    columns.into_iter().map(item).collect()
}

fn columns_of<'a>(input: &'a Input, uses: &[TableUse]) -> Vec<&'a ColumnNote> {
    let is_wanted = |table_use: TableUse| uses.contains(&table_use);
    let tables = input.notes.iter().filter(|table| table.is_used && table.table_use.is_some_and(is_wanted));
    tables.flat_map(|table| &table.columns).filter(|column| !column.sample.is_empty()).collect()
}

fn item(column: &ColumnNote) -> PickerItem<String> {
    let mut sample: Vec<&str> = Vec::new();
    for cell in &column.sample {
        if sample.len() < SAMPLE_CELLS && !sample.contains(&cell.as_str()) {
            sample.push(cell);
        }
    }
    PickerItem::new(column.header.clone(), &column.header, sample.join(", "))
}
