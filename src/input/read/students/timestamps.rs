//! Which of a student's rows was sent last.

use crate::base::error::{Error, Result};
use crate::base::question::{Answer, Question};
use crate::input::cells::time;
use crate::input::mapping::MappedTable;
use crate::input::role::Role;
use crate::input::sheet::Row;
use crate::settings::{DateOrder, Reading};

pub struct Timestamps<'a> {
    table: &'a MappedTable,
    pub column: Option<usize>,
    /// The time of day, where it has a column of its own.
    clock: Option<usize>,
    /// The orders of day and month that are still possible.
    orders: Vec<DateOrder>,
}

impl<'a> Timestamps<'a> {
    pub fn new(table: &'a MappedTable, reading: &Reading) -> Self {
        let mut columns = table.all(Role::Timestamp);
        columns.retain(|&column| table.sample(column).next().is_some());
        let column = columns.iter().copied().rev().max_by_key(|&column| table.confidence(column));
        let has_clock = |column: usize| table.sample(column).all(|cell| cell.contains(':'));
        let is_clock =
            |&column: &usize| has_clock(column) && table.sample(column).all(|cell| cell.len() < 12);
        let clock = columns.into_iter().find(is_clock).filter(|_| !column.is_some_and(has_clock));
        let orders = match (reading.date_order, column) {
            (None, Some(column)) => time::possible_orders(table.filled(column)),
            (order, _) => order.into_iter().collect(),
        };
        Self { table, column, clock, orders }
    }

    /// The latest of one student's rows, if the timestamps say. It is a question if the order of day and month
    /// decides between rows that are not `are_equal`.
    pub fn latest(
        &self,
        id: &str,
        rows: &[Row],
        are_equal: impl Fn(Row, Row) -> bool,
    ) -> Result<Option<Row>> {
        let latest: Vec<Row> =
            self.orders.iter().filter_map(|&order| self.latest_in(order, rows, &are_equal)).collect();
        match (latest.as_slice(), self.column) {
            (&[one, other], Some(column)) if !are_equal(one, other) => {
                Err(self.ask_date_order(id, column, one, other))
            }
            _ => Ok(latest.first().copied()),
        }
    }

    /// The last row, if all timestamps can be read and no other answer is as late.
    fn latest_in(&self, order: DateOrder, rows: &[Row], are_equal: impl Fn(Row, Row) -> bool) -> Option<Row> {
        let mut timed = Vec::new();
        for &row in rows {
            let text =
                format!("{} {}", self.table.cell_in(row, self.column), self.table.cell_in(row, self.clock));
            timed.push((time::seconds(text.trim(), order)?, row));
        }
        let &(last, row) = timed.iter().max_by(|a, b| a.0.total_cmp(&b.0))?;
        timed.iter().all(|&(time, other)| time < last || are_equal(row, other)).then_some(row)
    }

    fn ask_date_order(&self, id: &str, column: usize, if_day_first: Row, if_month_first: Row) -> Error {
        let one = self.table.cell(if_day_first, column);
        let other = self.table.cell(if_month_first, column);
        let message = format!(
            "{id} answered more than once, and which answer is the later depends on the order of day and month."
        );
        let answers = vec![
            Answer::setting(format!("{one}: the day comes first"), "input.date_order", "day-first"),
            Answer::setting(format!("{other}: the month comes first"), "input.date_order", "month-first"),
        ];
        let cause = self.table.at(if_day_first.max(if_month_first), column, message);
        Error::asking(cause, Question::new(format!("Which is later, {one} or {other}?"), answers))
    }
}
