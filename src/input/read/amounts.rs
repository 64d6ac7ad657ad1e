//! A column whose cells can be put in order: numbers, yes and no, levels of a language, or dates.

use crate::base::error::{Error, Result};
use crate::base::question::{Answer, Question};
use crate::input::cells::languages::{LEVELS_IN_WORDS, language_level};
use crate::input::cells::numbers::{self, NumberCell, NumberReader};
use crate::input::cells::time;
use crate::input::cells::values::{is_nothing, yes_or_no};
use crate::input::sheet::{Row, Table};
use crate::settings::{DateOrder, Reading};

/// What the cells of a column are.
#[derive(Clone, Copy, PartialEq)]
pub enum Scale {
    Numbers,
    /// Yes is 1 and no is 0.
    YesOrNo,
    Levels,
    Dates(DateOrder),
}

impl Scale {
    /// The scale that most of a column's cells are on, so that it is the odd ones that are reported.
    pub fn of_column(table: &Table, column: usize, reading: &Reading) -> Result<Self> {
        let cells: Vec<&str> = table.sample(column).filter(|cell| !is_nothing(cell)).collect();
        let how_many = |fits: fn(&str) -> bool| cells.iter().filter(|cell| fits(cell)).count();
        let number_count = how_many(|cell| numbers::parse(cell).is_some());
        Ok(if how_many(|cell| yes_or_no(cell).is_some()) > number_count {
            Self::YesOrNo
        } else if how_many(|cell| language_level(cell).is_some()) > number_count {
            Self::Levels
        } else if how_many(is_date) > number_count {
            Self::Dates(date_order(table, column, reading)?)
        } else {
            Self::Numbers
        })
    }

    /// `None` is a blank cell. The error says what is wrong.
    pub fn read(self, cell: NumberCell, numbers: &NumberReader) -> Result<Option<f64>, String> {
        let text = cell.text;
        let (amount, wanted) = match self {
            Self::Numbers => return numbers.read(cell),
            _ if is_nothing(text) => return Ok(None),
            Self::YesOrNo => (yes_or_no(text).map(f64::from), "yes or no".into()),
            Self::Levels => (language_level(text).map(f64::from), format!("a level: {LEVELS_IN_WORDS}")),
            Self::Dates(order) => (time::seconds(text, order), "a date, such as 2027-01-31 14:05".into()),
        };
        amount
            .map(Some)
            .ok_or_else(|| format!("\"{text}\" is not {wanted}. Write that, or leave the cell blank."))
    }

    /// The cell of each of these rows. One that is not on this scale is an error.
    pub fn read_column(self, table: &Table, column: usize, rows: &[Row]) -> Result<Vec<Option<f64>>> {
        let numbers = NumberReader::new(rows.iter().map(|&row| table.number_cell(row, column)));
        let read = |&row: &Row| {
            let amount = self.read(table.number_cell(row, column), &numbers);
            amount.map_err(|fault| table.at(row, column, fault).into())
        };
        rows.iter().map(read).collect()
    }
}

fn is_date(cell: &str) -> bool {
    let orders = [DateOrder::DayFirst, DateOrder::MonthFirst];
    numbers::parse(cell).is_none() && orders.into_iter().any(|order| time::seconds(cell, order).is_some())
}

/// It is a question if the dates can be read both ways, and would then come in another order.
fn date_order(table: &Table, column: usize, reading: &Reading) -> Result<DateOrder> {
    if let Some(order) = reading.date_order {
        return Ok(order);
    }
    let dates: Vec<&str> = table.filled(column).filter(|cell| is_date(cell)).collect();
    let orders = time::possible_orders(dates.iter().copied());
    let [one, other] = orders[..] else { return Ok(orders.first().copied().unwrap_or(DateOrder::DayFirst)) };

    let moment = |cell: &str, order| time::seconds(cell, order).unwrap_or_default();
    let mut both_ways: Vec<_> =
        dates.iter().map(|&cell| (moment(cell, one), moment(cell, other), cell)).collect();
    both_ways.sort_by(|a, b| a.0.total_cmp(&b.0));
    let Some(swapped) = both_ways.windows(2).find(|pair| pair[0].1 > pair[1].1) else { return Ok(one) };

    let message =
        format!("whether {} is before {} depends on the order of day and month.", swapped[0].2, swapped[1].2);
    let answers = vec![
        Answer::setting("The day comes first", "input.date_order", "day-first"),
        Answer::setting("The month comes first", "input.date_order", "month-first"),
    ];
    Err(Error::asking(table.at_header(column, message), Question::new("How are the dates written?", answers)))
}
