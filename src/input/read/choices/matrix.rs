//! Choices given as a rank or a rating for each place: in a column per place, or in a row per choice.

use foldhash::HashSet;

use super::collector::{ChoiceCell, ChoiceCollector};
use super::marks::{MarkReader, RatingTiers};
use crate::base::error::{Error, Result};
use crate::base::index::{PlaceIndex, StudentIndex, TypedIndex};
use crate::base::lists::Lists;
use crate::base::question::{Answer, Question};
use crate::base::text::number;
use crate::input::data::Choice;
use crate::input::mapping::{MarkOrder, MatrixColumn};
use crate::input::progress::row_checkpoint;
use crate::input::read::context::ReadContext;
use crate::input::read::students::StudentRows;
use crate::input::role::Role;
use crate::input::sheet::Row;
use crate::settings::Matrix;

/// Returns the distinct ratings, highest first, if the marks are ratings.
pub fn read_matrix(
    collector: &mut ChoiceCollector,
    matrix: &[MatrixColumn],
    order: MarkOrder,
    context: &ReadContext,
) -> Result<Option<Vec<f64>>> {
    let students = collector.students;
    let table = &students.table;
    let places: Vec<PlaceIndex> = matrix.iter().map(|column| place_of_column(collector, column)).collect();
    let has_branches = places.iter().collect::<HashSet<_>>().len() < places.len();
    let columns: Vec<usize> = matrix.iter().map(|column| column.column).collect();
    let mut marks = MarkReader::new(table, students.rows.as_ref(), &columns, context.reading)?;
    let (kind, tiers) = kind_of_marks(students, &columns, order, &mut marks, context)?;
    if kind == Matrix::Ranks {
        let lists = students.rows.iter().map(|&row| columns.iter().map(move |&column| (row, column)));
        if let Some((row, column)) = zero_that_starts_each_list(lists, &mut marks)? {
            let message = "every student has one 0, which is read as no wish. If 0 is the best rank, add 1 to \
                           every rank.";
            collector.findings.push(table.at(row, column, message));
        }
    }

    let count = students.rows.len();
    for (student, &row) in students.rows.iter_enumerated() {
        row_checkpoint(context.control, "reading choices", count + student.get(), 2 * count)?;
        let mut list = std::mem::take(&mut collector.list);
        for (position, &column) in within_row(students, row, &columns).iter().enumerate() {
            let rank = match kind {
                Matrix::Ranks => marks.rank(row, column)?,
                Matrix::Ratings => marks.read(row, column)?.map(|rating| tiers.rank(rating)),
            };
            list.extend(rank.map(|rank| Choice { place: places[position], rank, column: position as u16 }));
        }
        // Within a tie the order is by place, so that the order of the columns does not count.
        list.sort_unstable_by_key(|choice| (choice.rank, choice.place));
        if has_branches {
            list.retain(|choice| {
                let column = &matrix[usize::from(choice.column)];
                collector.is_first_time(
                    student,
                    ChoiceCell { row, column: column.column, text: &column.place },
                    choice.place,
                )
            });
        }
        collector.list = list;
        collector.end_list();
    }
    Ok((kind == Matrix::Ratings).then_some(tiers.0))
}

/// The first 0, if the ranks seem to count from it: every student who gave any has 0, 1, 2 and so on.
/// `lists` has the row and column of each student's marks.
fn zero_that_starts_each_list(
    lists: impl Iterator<Item = impl Iterator<Item = (Row, usize)>>,
    marks: &mut MarkReader,
) -> Result<Option<(Row, usize)>> {
    let mut first_zero = None;
    let mut ranks = Vec::new();
    for cells in lists {
        ranks.clear();
        for (row, column) in cells {
            let mark = marks.read(row, column)?;
            if mark == Some(0.0) {
                first_zero.get_or_insert((row, column));
            }
            ranks.extend(mark);
        }
        ranks.sort_by(f64::total_cmp);
        if !ranks.iter().zip(0..).all(|(&mark, rank)| mark == f64::from(rank)) {
            return Ok(None);
        }
    }
    Ok(first_zero)
}

/// A wide matrix may have short rows, whose missing cells need not be gone through.
fn within_row<'c>(students: &StudentRows, row: Row, columns: &'c [usize]) -> &'c [usize] {
    let width = students.table.grid.width(row as usize);
    &columns[..columns.partition_point(|&column| column < width)]
}

/// An unknown place gets a finding, once for the column.
fn place_of_column(collector: &mut ChoiceCollector, column: &MatrixColumn) -> PlaceIndex {
    let place = collector
        .among
        .finder
        .names
        .find(&column.place)
        .unwrap_or_else(|| collector.add_unknown(&column.place));
    if let Some(reason) = collector.why_unknown(place) {
        let table = &collector.students.table;
        let fix = Answer::new("It is about no place", [table.set_column(column.column, Role::Other.name())]);
        let finding =
            table.at_header(column.column, format!("this column is for \"{}\", {reason}", column.place));
        collector.findings.push(finding.with_fix(fix));
    }
    place
}

/// Whether the marks are ranks or ratings, and the distinct ones. It is a question if nothing settles it.
fn kind_of_marks(
    students: &StudentRows,
    columns: &[usize],
    order: MarkOrder,
    marks: &mut MarkReader,
    context: &ReadContext,
) -> Result<(Matrix, RatingTiers)> {
    let mut distinct = HashSet::default();
    let mut row_without_ranks = None;
    let mut in_row: Vec<f64> = Vec::new();
    for (student, &row) in students.rows.iter_enumerated() {
        row_checkpoint(context.control, "reading choices", student.get(), 2 * students.rows.len())?;
        in_row.clear();
        for &column in within_row(students, row, columns) {
            in_row.extend(marks.read(row, column)?);
        }
        distinct.extend(in_row.iter().map(|mark| mark.to_bits()));
        if row_without_ranks.is_none() {
            in_row.sort_by(f64::total_cmp);
            let counts_from_one = in_row.iter().zip(1..).all(|(&mark, rank)| mark == f64::from(rank));
            row_without_ranks = (!counts_from_one).then_some(row);
        }
    }

    let tiers = RatingTiers::new(distinct);
    let kind = match (context.reading.matrix, order) {
        _ if marks.has_worded_ranks => Matrix::Ranks,
        _ if marks.has_scale() => Matrix::Ratings,
        (Some(kind), _) => kind,
        _ if tiers.0.iter().any(|mark| mark.fract() != 0.0) => Matrix::Ratings,
        (None, MarkOrder::Known(kind)) => kind,
        (None, MarkOrder::LikelyRanks) if row_without_ranks.is_none() => Matrix::Ranks,
        _ => return Err(ask_ranks_or_ratings(students, row_without_ranks, &tiers)),
    };
    Ok((kind, tiers))
}

fn ask_ranks_or_ratings(
    students: &StudentRows,
    row_without_ranks: Option<Row>,
    tiers: &RatingTiers,
) -> Error {
    let table = &students.table;
    let [high, low] = [tiers.0.first(), tiers.0.last()].map(|mark| number(mark.copied().unwrap_or(0.0)));
    let mut answers = vec![Answer::setting("Ranks: 1 is the best", "projects.matrix", "ranks")];
    let ratings = Answer::setting(format!("Ratings: {high} is the best"), "projects.matrix", "ratings");
    match tiers.0.last() {
        Some(&lowest) if lowest < 0.0 || high == "1" => answers.insert(0, ratings),
        _ => answers.push(ratings),
    }
    let message =
        format!("the numbers, from {low} to {high}, could be ranks (1 is best) or ratings (high is best).");
    let cause = row_without_ranks.map_or_else(|| table.finding(&message), |row| table.at_row(row, &message));
    Error::asking(
        cause,
        Question::new(format!("Are the numbers in {} ranks or ratings?", table.name), answers),
    )
}

/// One row of a student's choices, with the rank as it is written, or that of its rating.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct RowChoice {
    rank: u32,
    place: PlaceIndex,
    row: Row,
}

/// Returns the distinct ratings, highest first, if the marks are ratings.
pub fn read_rows(
    collector: &mut ChoiceCollector,
    place_column: usize,
    marks: Option<(usize, Matrix)>,
    context: &ReadContext,
) -> Result<Option<Vec<f64>>> {
    let students = collector.students;
    let table = &students.table;
    let all_rows: Vec<Row> = students.choice_rows.iter().map(|&(_, row)| row).collect();
    let mark_column = marks.map(|(column, _)| column);
    let mut reader = MarkReader::new(table, &all_rows, mark_column.as_slice(), context.reading)?;
    let mut tiers = None;
    if let Some((column, _)) = marks.filter(|&(_, kind)| kind == Matrix::Ratings || reader.has_scale()) {
        let ratings = all_rows.iter().filter_map(|&row| reader.read(row, column).transpose());
        tiers =
            Some(RatingTiers::new(ratings.map(|rating| rating.map(f64::to_bits)).collect::<Result<_>>()?));
    }

    let rows_of: Lists<Row, StudentIndex> =
        Lists::grouped(students.rows.len(), students.choice_rows.iter().copied());
    // Where every place has a row, 0 may mark the one that was not chosen. Elsewhere a row is a choice.
    let lists_all_places = rows_of.iter().all(|rows| rows.len() >= collector.among.finder.names.count());
    let mut counts_from_zero = false;
    if let Some(column) = mark_column.filter(|_| tiers.is_none() && !lists_all_places) {
        let lists = rows_of.iter().map(|rows| rows.iter().map(|&row| (row, column)));
        if let Some((row, column)) = zero_that_starts_each_list(lists, &mut reader)? {
            let message = "every student's ranks count from 0, so 0 is read as the first choice.";
            collector.findings.push(table.at(row, column, message));
            counts_from_zero = true;
        }
    }

    for student in students.ids.indices() {
        row_checkpoint(context.control, "reading choices", student.get(), students.rows.len())?;
        let mut chosen = Vec::new();
        for &row in &rows_of[student] {
            let text = table.cell(row, place_column);
            let Some(place) = collector.place_of(text) else { continue };
            let rank = match (mark_column, &tiers) {
                (Some(column), Some(tiers)) => reader.read(row, column)?.map(|rating| tiers.rank(rating)),
                (Some(column), None) if counts_from_zero => {
                    reader.read(row, column)?.map(|rank| rank as u32 + 1)
                }
                (Some(column), None) => reader.rank(row, column)?,
                (None, _) => Some(chosen.len() as u32 + 1),
            };
            match rank {
                Some(rank) => chosen.push(RowChoice { rank, place, row }),
                None => {
                    let cell = ChoiceCell { row, column: mark_column.unwrap_or(place_column), text };
                    collector.remark(
                        student,
                        cell,
                        &format!("has no rank for \"{text}\", so this row is left out."),
                    );
                }
            }
        }
        chosen.sort_unstable();
        add_rows(collector, student, &chosen, place_column, tiers.is_some())?;
    }
    Ok(tiers.map(|tiers| tiers.0))
}

/// Ranks close up, as they do in ranked columns, and ties stay. The ranks of ratings stay as they are.
fn add_rows(
    collector: &mut ChoiceCollector,
    student: StudentIndex,
    chosen: &[RowChoice],
    column: usize,
    is_rated: bool,
) -> Result<()> {
    let students = collector.students;
    let table = &students.table;
    let mut before: Option<(&RowChoice, u32)> = None;
    for choice in chosen {
        let rank = match before {
            _ if is_rated => choice.rank,
            Some((other, rank)) if other.rank == choice.rank => {
                let time = table.find(Role::Timestamp);
                if table.cell_in(other.row, time) != table.cell_in(choice.row, time) {
                    let what = format!(
                        "gave this rank in row {} too, at another time. Keep one list.",
                        other.row + 1
                    );
                    return Err(students.finding(student, choice.row, column, &what).into());
                }
                rank
            }
            Some((_, rank)) => rank + 1,
            None => 1,
        };
        let cell = ChoiceCell { row: choice.row, column, text: table.cell(choice.row, column) };
        if collector.add(student, cell, Choice { place: choice.place, rank, column: 0 }) {
            before = Some((choice, rank));
        }
    }
    collector.end_list();
    Ok(())
}
