//! The tests of all formats, and the ways in which they look at what was read.

mod any_bytes;
mod cell_facts;
mod dialects;
mod files;
mod number_formats;
mod refusals;
mod workbooks;
mod writing;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;
use crate::base::grid::Grid;
use crate::report::{Chart, Sheet, SheetColumn, to_csv, to_xlsx};
use files::*;

fn pick<T: Copy>(random: &mut ChaCha8Rng, items: &[T]) -> T {
    items[random.random_range(0..items.len())]
}

fn first_sheet(bytes: impl AsRef<[u8]>) -> RawSheet {
    read("in", bytes.as_ref().to_vec(), None).unwrap().remove(0)
}

fn rows(grid: &Grid) -> Vec<Vec<String>> {
    (0..grid.len()).map(|row| grid.row(row).map(String::from).collect()).collect()
}

/// A string for each row, with `/` between its cells.
fn joined_rows(grid: &Grid) -> Vec<String> {
    rows(grid).iter().map(|row| row.join("/")).collect()
}

/// The joined rows of the first sheet.
fn lines(bytes: impl AsRef<[u8]>) -> Vec<String> {
    joined_rows(&first_sheet(bytes).grid)
}

#[track_caller]
fn assert_refused(bytes: impl AsRef<[u8]>, words: &str) {
    let message = read("in", bytes.as_ref().to_vec(), None).map(drop).expect_err(words).to_string();
    assert!(message.starts_with("in") && message.contains(words), "{message:?} lacks {words:?}");
}

fn sheet_of(table: &[Vec<String>]) -> Sheet {
    let columns = table[0].iter().map(|name| SheetColumn { name: name.clone(), numeric: false }).collect();
    let mut sheet = Sheet { columns, ..Sheet::default() };
    for row in &table[1..] {
        sheet.rows.push_row(row);
    }
    sheet
}
