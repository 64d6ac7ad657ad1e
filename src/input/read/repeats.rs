//! One student in several rows: a resubmission, a copy, a namesake, or an error.

use super::finding_limit::Notes;
use super::students::Key;
use crate::base::control::Control;
use crate::base::error::{Error, Question, Result, Subject};
use crate::base::index::{StudentIndex, TypedIndex};
use crate::base::text::list;
use crate::input::cells::ranks::worded_rank;
use crate::input::cells::time;
use crate::input::cells::values::{id_key, is_nothing, plain_id};
use crate::input::detect::roles::Role;
use crate::input::sheet::table::Table;
use crate::input::{Names, now_and_then};
use crate::settings::{DateOrder, Reading};

/// Leaves one row for each student in `table.rows`, and returns their IDs. It gives up past `most` of them.
pub fn settle(
    table: &mut Table,
    key: &Key,
    most: usize,
    reading: &Reading,
    control: &Control,
) -> Result<Names<StudentIndex>> {
    let mut ids = Names::<StudentIndex>::with_capacity(table.rows.len().min(most));
    // `(student, row)` for each row whose ID came before.
    let (mut firsts, mut again) = (Vec::new(), Vec::new());
    for (done, &row) in table.rows.iter().enumerate() {
        now_and_then(control, "reading students", done, table.rows.len())?;
        match ids.intern(&key.text(table, row)) {
            (_, true) if firsts.len() == most => return Ok(ids),
            (_, true) => firsts.push(row),
            (student, false) => again.push((student, row)),
        }
    }
    if again.is_empty() {
        return Ok(ids);
    }
    again.sort_unstable();
    let judge = Judge::new(table, key, reading);
    let name_column = table.find(Role::LastName).or(table.find(Role::Name));
    let mut is_dropped = vec![false; table.grid.len()];
    // `(row that holds, row of the finding, message)`.
    let mut remarks = Vec::new();
    for run in again.chunk_by(|a, b| a.0 == b.0) {
        let rows: Vec<u32> =
            [firsts[run[0].0.get()]].into_iter().chain(run.iter().map(|&(_, row)| row)).collect();
        let (id, first) = (key.text(table, rows[0]), rows[0] + 1);
        let verdict = if key.is_name { Verdict::Namesakes } else { judge.decide(&rows)? };
        let (holds, why) = match verdict {
            Verdict::Later(row) => (row, "sent the form more than once. The later answer"),
            Verdict::Copies => (rows[0], "comes more than once, with the same data. The first"),
            Verdict::Namesakes => {
                let message = format!(
                    "{id} is also in row {first}. They are taken to be two students; if they are one, \
                     delete a row."
                );
                remarks.extend(rows[1..].iter().map(|&row| (row, row, message.clone())));
                continue;
            }
        };
        for &row in rows.iter().filter(|&&row| row != holds) {
            is_dropped[row as usize] = true;
            let mut message = format!("{id} {why}, in row {}, holds, and this row is left out.", holds + 1);
            let name = |row: u32| id_key(table.cell_in(row, name_column));
            if name(row) != name(holds) {
                message += " The names differ, so check that one of them has not mistyped the ID.";
            }
            remarks.push((holds, row, message));
        }
    }
    table.rows.retain(|&row| !is_dropped[row as usize]);
    for (holds, row, message) in remarks {
        let student = StudentIndex::new(table.rows.partition_point(|&other| other < holds));
        table.findings.note(table.at(row, key.columns[0], message).about(Subject::Student(student)));
    }
    Ok(distinct_ids(table, key, &ids))
}

/// Where there is a row per choice, a student has sent several lists if each of their times has a first choice.
pub fn drop_earlier_lists(table: &mut Table, key: &Key, rank: usize, reading: &Reading) -> Result<()> {
    let Some(stamp) = table.find(Role::Timestamp).filter(|_| table.role(rank) == Role::Rank) else {
        return Ok(());
    };
    let mut ids = Names::default();
    let mut rows: Vec<(u32, &str, u32)> = table
        .rows
        .iter()
        .map(|&row| (ids.intern(&key.text(table, row)).0, table.cell(row, stamp), row))
        .collect();
    rows.sort_unstable();
    let is_first =
        |row: &u32| plain_id(table.cell(*row, rank)) == "1" || worded_rank(table.cell(*row, rank)) == Some(1);
    let (judge, mut is_dropped, mut findings) =
        (Judge::new(table, key, reading), vec![false; table.grid.len()], Vec::new());
    for own in rows.chunk_by(|a, b| a.0 == b.0) {
        let lists =
            own.chunk_by(|a, b| a.1 == b.1).map(|list| list.iter().map(|entry| entry.2).find(is_first));
        let Some(firsts) = lists.collect::<Option<Vec<u32>>>().filter(|firsts| firsts.len() > 1) else {
            continue;
        };
        let holds =
            judge.later(&firsts, |one, other| one == other)?.ok_or_else(|| judge.undecided(&firsts))?;
        for &(.., row) in own.iter().filter(|entry| entry.1 != table.cell(holds, stamp)) {
            is_dropped[row as usize] = true;
            let (id, later) = (key.text(table, row), holds + 1);
            let message =
                format!("{id} sent a later list, in row {later}, which holds. This row is left out.");
            findings.note(table.at(row, key.columns[0], message));
        }
    }
    table.rows.retain(|&row| !is_dropped[row as usize]);
    table.findings.append(&mut findings);
    Ok(())
}

/// The second student of one name is "Name (2)", unless the file has that name as well.
fn distinct_ids(table: &Table, key: &Key, written: &Names<StudentIndex>) -> Names<StudentIndex> {
    let mut ids = Names::with_capacity(table.rows.len());
    let mut uses = vec![0u32; written.count()];
    for &row in &table.rows {
        let text = key.text(table, row);
        let uses = &mut uses[written.find(&text).unwrap_or_default().get()];
        *uses += 1;
        if *uses == 1 || !key.is_name {
            ids.push(&text);
            continue;
        }
        while written.find(&format!("{text} ({uses})")).is_some() {
            *uses += 1;
        }
        ids.push(&format!("{text} ({uses})"));
    }
    ids
}

enum Verdict {
    Later(u32),
    Copies,
    Namesakes,
}

struct Judge<'a> {
    table: &'a Table,
    key: &'a Key,
    stamp: Option<usize>,
    /// The time of day, where it has a column of its own.
    clock: Option<usize>,
    orders: Vec<DateOrder>,
}

impl<'a> Judge<'a> {
    fn new(table: &'a Table, key: &'a Key, reading: &Reading) -> Self {
        let is_filled = |column: &usize| table.sample(*column).next().is_some();
        let stamps: Vec<usize> = table.all(Role::Timestamp).into_iter().filter(is_filled).collect();
        let stamp = stamps.iter().copied().rev().max_by_key(|&column| table.sure(column));
        let has_clock = |column: usize| table.sample(column).all(|cell| cell.contains(':'));
        let is_clock =
            |&column: &usize| has_clock(column) && table.sample(column).all(|cell| cell.len() < 12);
        let clock = stamps.into_iter().find(is_clock).filter(|_| !stamp.is_some_and(has_clock));
        let orders = match (reading.date_order, stamp) {
            (None, Some(stamp)) => time::possible_orders(table.filled(stamp)),
            (order, _) => order.into_iter().collect(),
        };
        Self { table, key, stamp, clock, orders }
    }

    fn decide(&self, rows: &[u32]) -> Result<Verdict> {
        let table = self.table;
        if rows.iter().all(|&row| self.are_equal(rows[0], row)) {
            return Ok(Verdict::Copies);
        }
        // A quiz lists attempts that were opened and never sent.
        let choices =
            [Role::Choice, Role::ChoiceList, Role::PlaceColumn].map(|role| table.all(role)).concat();
        let is_unsent = |row: u32| {
            let is_blank = |column: &usize| is_nothing(table.cell(row, *column));
            !choices.is_empty() && self.stamp.iter().chain(&choices).all(is_blank)
        };
        let sent: Vec<u32> = rows.iter().copied().filter(|&row| !is_unsent(row)).collect();
        match self.later(&sent, |one, other| self.are_equal(one, other))? {
            Some(row) => Ok(Verdict::Later(row)),
            None if self.stamp.is_none() && self.differ_in_spelling(rows) => Ok(Verdict::Namesakes),
            None => Err(self.undecided(rows)),
        }
    }

    /// The latest of these rows, or a question if the order of day and month decides it.
    fn later(&self, rows: &[u32], are_equal: impl Fn(u32, u32) -> bool) -> Result<Option<u32>> {
        let table = self.table;
        let latest: Vec<u32> =
            self.orders.iter().filter_map(|&order| self.latest(rows, order, &are_equal)).collect();
        match (latest.as_slice(), self.stamp) {
            (&[one, other], Some(stamp)) if !are_equal(one, other) => {
                let (id, in_rows) = (self.key.text(table, one), list(rows.iter().map(|row| row + 1), 10));
                let (one, other) = (table.cell(one, stamp), table.cell(other, stamp));
                let prompt = format!("Which is later, {one} or {other}?");
                let message = format!(
                    "{id} is in rows {in_rows}, and whether {one} or {other} is later depends on the order of day and \
                     month. Set input.date_order to day-first or month-first."
                );
                let answer = |value: &str, later: &str| (value.into(), format!("{later} is later"));
                let answers = vec![answer("day-first", one), answer("month-first", other)];
                let question = Question::Setting { name: "input.date_order".into(), prompt, answers };
                Err(Error::asking(table.at(rows[1], stamp, message), question))
            }
            _ => Ok(latest.first().copied()),
        }
    }

    fn undecided(&self, rows: &[u32]) -> Error {
        let table = self.table;
        let (id, in_rows) = (self.key.text(table, rows[0]), list(rows.iter().map(|row| row + 1), 10));
        let why = match self.stamp {
            Some(stamp) => format!("\"{}\" does not say which is later", table.header(stamp)),
            None => "no timestamp says which is later".into(),
        };
        let may_be_long = table.find(Role::ChoiceList).is_some();
        let or_else = if may_be_long { ", or add a column \"Rank\" if each row is one choice" } else { "" };
        let message =
            format!("{id} is in rows {in_rows}, which differ, and {why}. Keep one of them{or_else}.");
        table.at(rows[1], self.key.columns[0], message).into()
    }

    fn differ_in_spelling(&self, rows: &[u32]) -> bool {
        let ids = rows.iter().map(|&row| plain_id(self.table.cell(row, self.key.columns[0])));
        // An address is one person's in any case.
        ids.filter(|id| !id.contains('@')).collect::<foldhash::HashSet<_>>().len() == rows.len()
    }

    fn are_equal(&self, one: u32, other: u32) -> bool {
        let table = self.table;
        let width = table.grid.width(one as usize).max(table.grid.width(other as usize));
        let mut answers = (0..width).filter(|&column| table.role(column) != Role::Timestamp);
        answers.all(|column| id_key(table.cell(one, column)) == id_key(table.cell(other, column)))
    }

    /// The last row by the timestamps, if all can be read and no other answer is as late.
    fn latest(&self, rows: &[u32], order: DateOrder, are_equal: impl Fn(u32, u32) -> bool) -> Option<u32> {
        let stamp = |row: u32| {
            format!("{} {}", self.table.cell_in(row, self.stamp), self.table.cell_in(row, self.clock))
        };
        let timed = rows.iter().map(|&row| Some((time::seconds(stamp(row).trim(), order)?, row)));
        let timed: Vec<(f64, u32)> = timed.collect::<Option<_>>()?;
        let &(last, row) = timed.iter().max_by(|a, b| a.0.total_cmp(&b.0))?;
        timed.iter().all(|&(time, other)| time < last || are_equal(row, other)).then_some(row)
    }
}
