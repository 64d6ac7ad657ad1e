//! Choices given as a rank or a rating for each place: in a column per place, or in a row per choice.

use foldhash::HashMap;

use super::choices::Collector;
use crate::base::control::Control;
use crate::base::error::{Error, Question, Result};
use crate::base::index::{PlaceIndex, StudentIndex, TypedIndex};
use crate::base::lists::Lists;
use crate::base::text::number;
use crate::input::cells::numbers::Scale;
use crate::input::cells::ranks::worded_rank;
use crate::input::cells::values::is_no_choice;
use crate::input::detect::header::question_and_item;
use crate::input::detect::roles::Role;
use crate::input::sheet::table::Table;
use crate::input::{Choice, now_and_then};
use crate::settings::{Matrix, Reading};

const WORST_RANK: f64 = 100_000.0;

/// Reads ranks and ratings, and remembers what it has seen.
struct Marks<'a> {
    table: &'a Table,
    scale: Scale,
    /// Most matrices hold a handful of distinct cells.
    seen: HashMap<&'a str, Option<f64>>,
    is_worded: bool,
}

impl<'a> Marks<'a> {
    fn new(table: &'a Table, columns: &[usize]) -> Self {
        let cells =
            table.rows.iter().flat_map(|&row| columns.iter().map(move |&column| table.cell(row, column)));
        Self { table, scale: Scale::of(cells.take(1000)), seen: HashMap::default(), is_worded: false }
    }

    fn read(&mut self, row: u32, column: usize) -> Result<Option<f64>> {
        let cell = self.table.cell(row, column);
        if cell.is_empty() {
            return Ok(None);
        }
        if let Some(&mark) = self.seen.get(cell) {
            return Ok(mark);
        }
        // A scale's ends often have a label: "5 (best)", "1 - not at all".
        let labelled = || self.scale.read(cell.split_once(['(', '-', '–', '=', ':'])?.0.trim()).ok()?;
        let is_labelled = cell.contains(char::is_alphabetic);
        let mark = match (self.scale.read(cell), worded_rank(cell)) {
            (Ok(mark), _) => mark,
            (Err(_), Some(rank)) => {
                self.is_worded = true;
                Some(f64::from(rank))
            }
            (Err(_), None) if is_no_choice(cell) => None,
            (Err(_), None) => Some(labelled().filter(|_| is_labelled).ok_or_else(|| {
                let message = format!(
                    "\"{cell}\" is neither a rank nor a rating. Write one number, or leave it blank."
                );
                self.table.at(row, column, message)
            })?),
        };
        if self.seen.len() < 10_000 {
            self.seen.insert(cell, mark);
        }
        Ok(mark)
    }

    /// 0 is no rank.
    fn rank(&mut self, row: u32, column: usize) -> Result<Option<u32>> {
        match self.read(row, column)? {
            Some(mark) if mark.fract() != 0.0 || !(0.0..=WORST_RANK).contains(&mark) => {
                let message = format!(
                    "\"{}\" is not a rank. Write a whole number from 1 to 100,000, or leave it blank.",
                    self.table.cell(row, column)
                );
                Err(self.table.at(row, column, message).into())
            }
            mark => Ok(mark.map(|mark| mark as u32).filter(|&rank| rank > 0)),
        }
    }
}

/// The distinct ratings, highest first.
fn tiers(values: impl IntoIterator<Item = u64>) -> Vec<f64> {
    let mut tiers: Vec<f64> = values.into_iter().map(f64::from_bits).collect();
    tiers.sort_by(|a, b| b.total_cmp(a));
    tiers
}

fn tier(tiers: &[f64], rating: f64) -> u32 {
    tiers.partition_point(|&other| other > rating) as u32 + 1
}

pub fn read(
    out: &mut Collector,
    columns: &[(usize, Option<u32>)],
    reading: &Reading,
    control: &Control,
) -> Result<()> {
    let table = out.table;
    let places = places(out, columns)?;
    let columns: Vec<usize> = columns.iter().map(|&(column, _)| column).collect();
    let mut marks = Marks::new(table, &columns);
    let filled =
        |row: u32| columns.iter().take_while(move |&&column| column < table.grid.width(row as usize));

    let (mut values, mut odd_row, mut in_row) = (foldhash::HashSet::default(), None, Vec::new());
    for (done, &row) in table.rows.iter().enumerate() {
        now_and_then(control, "reading choices", done, 2 * table.rows.len())?;
        in_row.clear();
        for &column in filled(row) {
            in_row.extend(marks.read(row, column)?);
        }
        values.extend(in_row.iter().map(|mark| mark.to_bits()));
        if odd_row.is_none() {
            in_row.sort_by(f64::total_cmp);
            odd_row = in_row.iter().zip(1..).any(|(&mark, rank)| mark != f64::from(rank)).then_some(row);
        }
    }
    let tiers = tiers(values);
    let kind = match (reading.matrix, odd_row) {
        _ if marks.is_worded => Matrix::Ranks,
        (Some(kind), _) => kind,
        _ if tiers.iter().any(|mark| mark.fract() != 0.0) => Matrix::Ratings,
        (None, None) => Matrix::Ranks,
        (None, Some(row)) => return Err(ranks_or_ratings(table, row, &tiers)),
    };
    for (done, &row) in table.rows.iter().enumerate() {
        now_and_then(control, "reading choices", table.rows.len() + done, 2 * table.rows.len())?;
        for (index, &column) in filled(row).enumerate() {
            let rank = match kind {
                Matrix::Ranks => marks.rank(row, column)?,
                Matrix::Ratings => marks.read(row, column)?.map(|rating| tier(&tiers, rating)),
            };
            out.list.extend(rank.map(|rank| Choice {
                place: PlaceIndex::new(places[index].get()),
                rank,
                column: index as u16,
            }));
        }
        // By place within a tie, so that the order of the columns does not count.
        out.list.sort_unstable_by_key(|choice| (choice.rank, choice.place));
        out.end_list();
    }
    out.choices.ratings = (kind == Matrix::Ratings).then_some(tiers);
    Ok(())
}

/// Each column's place. An unknown one gets a finding, once for the column.
fn places(out: &mut Collector, columns: &[(usize, Option<u32>)]) -> Result<Vec<u32>> {
    let table = out.table;
    let mut column_of = HashMap::default();
    let mut places = Vec::new();
    for &(column, place) in columns {
        let header = table.header(column);
        let name = question_and_item(header).map_or(header, |(_, item)| item);
        let place = place.unwrap_or_else(|| out.add_unknown(name));
        if let Some(reason) = out.reason(place) {
            out.findings.push(table.at_header(column, format!("this column is for \"{name}\", {reason}")));
        }
        if let Some(other) = column_of.insert(place, column) {
            return Err(table.either_column(other, column, &format!("the marks for {name}")));
        }
        places.push(place);
    }
    Ok(places)
}

fn ranks_or_ratings(table: &Table, row: u32, tiers: &[f64]) -> Error {
    let [high, low] = [tiers.first(), tiers.last()].map(|mark| number(mark.copied().unwrap_or(0.0)));
    let message = format!(
        "the numbers, from {low} to {high}, could be ranks (1 is best) or ratings (high is best). Set \
         projects.matrix to ranks or ratings."
    );
    let answers =
        vec![("ranks".into(), "1 is the best".into()), ("ratings".into(), format!("{high} is the best"))];
    let prompt = format!("Are the numbers in {} ranks or ratings?", table.name);
    Error::asking(
        table.at_row(row, message),
        Question::Setting { name: "projects.matrix".into(), prompt, answers },
    )
}

pub fn read_long(out: &mut Collector, place_column: usize, column: usize, control: &Control) -> Result<()> {
    let (table, cohort) = (out.table, out.cohort);
    let mut marks = Marks::new(table, &[column]);
    let mut ratings = None;
    if table.role(column) == Role::Rating {
        let mut values = foldhash::HashSet::default();
        for &(_, row) in &cohort.long_rows {
            values.extend(marks.read(row, column)?.map(f64::to_bits));
        }
        ratings = Some(tiers(values));
    }
    let stamp = table.find(Role::Timestamp);
    let rows = Lists::grouped(table.rows.len(), cohort.long_rows.iter().copied());
    for (student, rows) in StudentIndex::range(rows.len()).zip(rows.iter()) {
        now_and_then(control, "reading choices", student.get(), table.rows.len())?;
        let mut chosen = Vec::new();
        for &row in rows {
            let text = table.cell(row, place_column);
            let Some(place) = out.resolve(text) else { continue };
            let rank = match &ratings {
                Some(tiers) => marks.read(row, column)?.map(|rating| tier(tiers, rating)),
                None => marks.rank(row, column)?,
            };
            match rank {
                Some(rank) => chosen.push((rank, place, row)),
                None => out.remark(
                    student,
                    (row, column),
                    &format!("has no rank for \"{text}\", so this row is left out."),
                ),
            }
        }
        chosen.sort_unstable();
        // Ranks close up, as they do in ranked columns; ties stay.
        let mut last: Option<(u32, u32, u32)> = None;
        for (written, place, row) in chosen {
            let rank = match last {
                _ if ratings.is_some() => written,
                Some((same, _, other))
                    if same == written && table.cell_in(other, stamp) != table.cell_in(row, stamp) =>
                {
                    let id = cohort.ids.get(student);
                    let message = format!(
                        "{id} gave this rank in row {} too, at another time. Keep one list.",
                        other + 1
                    );
                    return Err(table.at(row, column, message).into());
                }
                Some((before, rank, _)) => rank + u32::from(before != written),
                None => 1,
            };
            if out.add(
                student,
                (row, place_column),
                table.cell(row, place_column),
                Choice { place: PlaceIndex::new(place.get()), rank, column: 0 },
            ) {
                last = Some((written, rank, row));
            }
        }
        out.end_list();
    }
    out.choices.ratings = ratings;
    Ok(())
}
