//! Seats that stand among the choices, where there is no table of places.

use super::ChoiceLayout;
use crate::base::text::words;
use crate::input::cells::items::split_unknown;
use crate::input::cells::numbers;
use crate::input::cells::values::{is_digits, is_no_choice};
use crate::input::sheet::{Row, Table, seat_row};
use crate::input::vocabulary::{MOST, PEOPLE, SEATS, any_among};

/// Seats in the names of the places, as in "Owls (max 2)", or in a row of a matrix that is headed "Capacity".
pub struct StatedSeats<'a> {
    table: &'a Table,
    layout: &'a ChoiceLayout,
    pub row: Option<Row>,
}

impl<'a> StatedSeats<'a> {
    pub fn new(table: &'a Table, layout: &'a ChoiceLayout) -> Self {
        let is_matrix = matches!(layout, ChoiceLayout::Matrix(..));
        Self { table, layout, row: seat_row(table).filter(|_| is_matrix) }
    }

    pub fn of_place(&self, name: &str) -> Option<u32> {
        let (ChoiceLayout::Matrix(columns, _), Some(row)) = (self.layout, self.row) else {
            return seats_in_name(name);
        };
        let column = columns.iter().find(|column| column.place == name)?.column;
        numbers::count(self.table.cell(row, column)).ok()
    }

    /// Whether every place has its seats, as far as a sample shows.
    pub fn are_complete(&self) -> bool {
        let columns = self.layout.place_columns();
        let cells = columns.iter().flat_map(|&column| self.table.sample(column));
        let names: Vec<&str> = match self.layout {
            ChoiceLayout::Matrix(columns, _) => columns.iter().map(|column| column.place.as_str()).collect(),
            ChoiceLayout::List(_) => cells.flat_map(split_unknown).collect(),
            _ => cells.filter(|cell| !is_no_choice(cell)).collect(),
        };
        !names.is_empty() && names.into_iter().all(|name| self.of_place(name).is_some())
    }
}

/// The one number in the last brackets, if a word there says that it counts seats.
fn seats_in_name(name: &str) -> Option<u32> {
    let (_, inside) = name.strip_suffix([')', ']'])?.rsplit_once(['(', '['])?;
    let words = words(inside);
    let numbers: Vec<&String> = words.iter().filter(|word| is_digits(word)).collect();
    let counts_people =
        any_among(&words, SEATS) || any_among(&words, PEOPLE) || any_among(&words, "place seat student");
    let is_bare_cap = words.len() == 2 && any_among(&words, MOST);
    let is_other_count = any_among(&words, "min minimum least left taken");
    match numbers[..] {
        [seats] if (counts_people || is_bare_cap) && !is_other_count => numbers::count(seats).ok(),
        _ => None,
    }
}
