//! Choices that cells name, best first: in a column per rank, or all in one cell.

use foldhash::HashMap;

use super::collector::{ChoiceCell, ChoiceCollector};
use crate::base::error::Result;
use crate::base::index::TypedIndex;
use crate::input::cells::items::{numbering, split_unknown};
use crate::input::cells::values::is_no_choice;
use crate::input::data::Choice;
use crate::input::mapping::PlaceFinder;
use crate::input::progress::row_checkpoint;
use crate::input::read::context::ReadContext;
use crate::input::sheet::{Row, Table};

pub fn read_ranked(
    collector: &mut ChoiceCollector,
    ranks: &[Vec<usize>],
    context: &ReadContext,
) -> Result<()> {
    let students = collector.students;
    let table = &students.table;
    for (student, &row) in students.rows.iter_enumerated() {
        row_checkpoint(context.control, "reading choices", student.get(), students.rows.len())?;
        let mut columns_before = 0;
        for columns in ranks {
            let position = answered_column(table, row, columns, collector.among.finder);
            let cell =
                ChoiceCell { row, column: columns[position], text: table.cell(row, columns[position]) };
            if let Some(place) = collector.place_of(cell.text) {
                let rank = collector.list.len() as u32 + 1;
                collector.add(
                    student,
                    cell,
                    Choice { place, rank, column: (columns_before + position) as u16 },
                );
            }
            columns_before += columns.len();
        }
        collector.end_list();
    }
    Ok(())
}

/// Which of a rank's columns to read in this row: the first with a known place, or else with any answer.
fn answered_column(table: &Table, row: Row, columns: &[usize], finder: PlaceFinder) -> usize {
    if columns.len() == 1 {
        return 0;
    }
    let cells = || columns.iter().map(|&column| table.cell(row, column));
    let known = cells().position(|cell| !cell.is_empty() && finder.find(cell).is_some());
    known.or_else(|| cells().position(|cell| !is_no_choice(cell))).unwrap_or(0)
}

pub fn read_lists(collector: &mut ChoiceCollector, column: usize, context: &ReadContext) -> Result<()> {
    let students = collector.students;
    let table = &students.table;
    let among = collector.among;
    let has_ranks = has_numbered_ranks(table, column, among.finder);
    let is_ticked = context.reading.ticked == Some(true);
    let written_rank = |item: &&str| numbering(item)?.0;
    for (student, &row) in students.rows.iter_enumerated() {
        row_checkpoint(context.control, "reading choices", student.get(), students.rows.len())?;
        let cell = table.cell(row, column);
        let mut items = if among.is_from_choices { split_unknown(cell) } else { among.finder.split(cell) };
        if has_ranks && items.iter().all(|item| written_rank(item).is_some()) {
            items.sort_by_key(written_rank);
        }
        for text in items {
            if let Some(place) = collector.place_of(text) {
                let rank = if is_ticked { 1 } else { collector.list.len() as u32 + 1 };
                collector.add(student, ChoiceCell { row, column, text }, Choice { place, rank, column: 0 });
            }
        }
        collector.end_list();
    }
    Ok(())
}

/// Whether the numbers in a column's lists are ranks. A form may number its options instead, and then each
/// keeps its number.
fn has_numbered_ranks(table: &Table, column: usize, finder: PlaceFinder) -> bool {
    let mut number_of_place = HashMap::default();
    let items = table.sample(column).flat_map(|cell| finder.split(cell));
    let mut numbered = items
        .filter(|item| finder.names.find(item).is_none())
        .filter_map(|item| numbering(item)?.0.zip(finder.find(item)));
    numbered.any(|(number, place)| *number_of_place.entry(place).or_insert(number) != number)
}
