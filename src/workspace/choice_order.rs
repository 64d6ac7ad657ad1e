//! The corrections of cells that put a student's choices in another order, whatever the layout of the file.

use std::sync::Arc;

use super::table_row::TableRow;
use crate::base::error::Subject;
use crate::base::index::{StudentIndex, TypedIndex};
use crate::edits::{Change, Edits};
use crate::input::{Choice, Input, Places, Role};

/// The ID of a chosen place, or the text of a choice that is no place.
pub fn choice_text(places: &Places, choice: &Choice) -> String {
    match choice.place.get().checked_sub(places.ids.count()) {
        Some(unknown) => places.choices.unknown[unknown].clone(),
        None => places.ids.get(choice.place).into(),
    }
}

/// Moves a choice from one position in the list to another. `None` if its cells cannot be found.
pub fn moving_choice(
    input: &Arc<Input>,
    student: StudentIndex,
    from: usize,
    to: usize,
    edits: &Edits,
) -> Option<Vec<Change>> {
    let places = input.places()?;
    let choices = &places.choices.lists[student];
    let mut order: Vec<usize> = (0..choices.len()).collect();
    order.remove(from);
    order.insert(to, from);

    let rows = TableRow::about(input, Subject::Student(student), edits);
    let cells: Vec<(usize, usize)> =
        choices.iter().map(|choice| cell_of(places, choice, &rows, edits)).collect::<Option<_>>()?;
    let text_at = |position: usize| rows[cells[position].0].cell(cells[position].1, edits);
    let &(first_row, first_column) = cells.first()?;
    let mut texts = vec![Vec::new(); rows.len()];
    if cells.iter().all(|&cell| cell == cells[0]) {
        let ids: Vec<String> = order.iter().map(|&old| choice_text(places, &choices[old])).collect();
        texts[first_row].push((first_column, ids.join("; ")));
    } else if (1..cells.len()).any(|position| cells[..position].contains(&cells[position])) {
        return None;
    } else {
        // Under a place's header a cell holds a rank, which stays with the position. Otherwise it holds the place.
        let holds_ranks = rows[first_row].table().roles[first_column] == Role::PlaceColumn;
        for (new, &old) in order.iter().enumerate() {
            let ((row, column), text) =
                if holds_ranks { (cells[old], text_at(new)) } else { (cells[new], text_at(old)) };
            texts[row].push((column, text));
        }
    }
    Some(
        rows.iter()
            .zip(texts)
            .filter(|(_, own)| !own.is_empty())
            .flat_map(|(row, own)| row.corrections(&own, edits))
            .collect(),
    )
}

/// The position in `rows`, and the column. With a row for each choice, it is the row that names the place.
fn cell_of(places: &Places, choice: &Choice, rows: &[TableRow], edits: &Edits) -> Option<(usize, usize)> {
    let header = places.choices.columns.get(usize::from(choice.column))?;
    let has_row_per_choice =
        |row: &TableRow| [Role::Rank, Role::Rating].iter().any(|role| row.table().roles.contains(role));
    for (position, row) in rows.iter().enumerate() {
        let Some(column) = row.table().column(header) else { continue };
        if !has_row_per_choice(row) {
            return Some((position, column));
        }
        let column = row.table().roles.iter().position(|&role| role == Role::Place).unwrap_or(column);
        let cell = row.cell(column, edits);
        if places.ids.find(&cell) == Some(choice.place) || cell == choice_text(places, choice) {
            return Some((position, column));
        }
    }
    None
}
