//! Where a grid's header is, and what it says.

use foldhash::HashSet;

use crate::base::grid::Grid;
use crate::base::text::compact;
use crate::input::cells::values::among;
use crate::input::detect::header::{Guess, guess};
use crate::input::detect::overrides::Overrides;
use crate::input::detect::roles::{Role, Sure, attribute};

/// How many filled rows may stand above a header.
const HEADER_SEARCH: usize = 50;

pub fn is_filled(grid: &Grid, row: usize) -> bool {
    grid.row(row).any(|cell| !cell.is_empty())
}

/// The rows in which a header may be.
pub fn top_rows(grid: &Grid) -> impl Iterator<Item = usize> {
    (0..grid.len()).filter(|&row| is_filled(grid, row)).take(HEADER_SEARCH)
}

/// A merged cell counts once.
pub fn filled_cells(grid: &Grid, row: usize) -> usize {
    let mut cells = grid.row(row).filter(|cell| !cell.is_empty());
    let Some(first) = cells.next() else { return 0 };
    if cells.clone().all(|cell| cell == first) { 1 } else { 1 + cells.count() }
}

/// What each header of a row means, beside the others.
pub fn guesses(headers: &[&str]) -> Vec<Guess> {
    let has = |word: &str| headers.iter().any(|header| header.eq_ignore_ascii_case(word));
    // "First" is a choice beside "Second", but a name beside "Last".
    let has_short_names = has("first") && has("last") && !has("second");
    let own = |header: &&str| match has_short_names && among(&header.to_lowercase(), "first last") {
        true => guess(&format!("{header} name")),
        false => guess(header),
    };
    let mut guesses: Vec<Guess> = headers.iter().map(own).collect();
    for role in [Role::Choice, Role::CategoryChoice] {
        if guesses.iter().any(|guess| guess.role == role && guess.number == 0) {
            guesses.iter_mut().filter(|guess| guess.role == role).for_each(|guess| guess.number += 1);
        }
    }
    guesses
}

/// The row with the most known headers, one of which says what a row is about; or else the first wide row.
pub fn find_header(name: &str, grid: &Grid, overrides: &Overrides) -> usize {
    let rows: Vec<(usize, usize)> = top_rows(grid).map(|row| (row, filled_cells(grid, row))).collect();
    let widest = rows.iter().map(|&(_, cells)| cells).max().unwrap_or(0);
    let is_one_column = rows.iter().filter(|&&(_, cells)| cells > 1).count() * 2 < rows.len();
    let mut best: Option<(usize, usize, usize)> = None;
    for &(row, cells) in rows.iter().filter(|&&(_, cells)| cells > 1 || is_one_column) {
        let (mut known, mut has_key) = (HashSet::default(), false);
        let texts: Vec<&str> =
            grid.row(row).filter(|cell| cell.contains(char::is_alphabetic)).take(100).collect();
        for (&cell, own) in texts.iter().zip(guesses(&texts)) {
            let guess = overrides.of(name, cell).cloned().unwrap_or(own);
            // A survey's own "ResponseId" may stand in a row of codes above the questions.
            has_key |= guess.role.is_key()
                && (guess.role != Role::Id || guess.sure > Sure::Barely || cell.len() < 10);
            // Seats belong to whatever stands beside them, even under an unknown word.
            has_key |= guess.role == Role::Max
                && guess.sure >= Sure::Likely
                && row == rows[0].0
                && texts.len() == widest;
            if guess.role != Role::Other {
                known.insert((guess.role, guess.number, guess.label));
            } else if attribute(&compact(cell)).is_some() {
                known.insert((Role::Other, 0, cell.into()));
            }
        }
        // The earlier of two is the header, unless it is a short title.
        let is_better = |&(before, score, width): &(usize, usize, usize)| {
            let is_title = || {
                let is_plural = grid.row(before).any(|cell| cell.to_lowercase().ends_with('s'));
                width * 2 <= cells || width == 1 && is_plural && row <= before + 2
            };
            // A row of data may hold a word or two that could be a header, such as "Student" and "Leader".
            let is_set_apart = !is_filled(grid, row - 1);
            let margin = if is_title() { 0 } else { 1 + usize::from(width * 2 > widest && !is_set_apart) };
            known.len() >= score + margin
        };
        if has_key && best.as_ref().is_none_or(is_better) {
            best = Some((row, known.len(), cells));
            let has_merged_cells = texts.windows(2).any(|pair| pair[0] == pair[1]);
            if known.len() >= 2 && cells == widest && !has_merged_cells {
                break;
            }
        }
    }
    let first_wide = rows.iter().find(|&&(_, cells)| cells * 2 > widest).map_or(0, |&(row, _)| row);
    best.map_or(first_wide, |(row, ..)| row)
}

/// The headers, and the first row below them. A second row of headers splits a wide one into parts:
/// "Choices" over "1st" and "2nd" gives "Choices [1st]" and "Choices [2nd]".
pub fn headers(grid: &Grid, row: usize, width: usize) -> (Vec<String>, usize) {
    let (upper, lower) = (|column: usize| grid.cell(row, column), |column: usize| grid.cell(row + 1, column));
    let has_part = |column: usize| !lower(column).is_empty() && lower(column) != upper(column);
    let continues = |column: usize| {
        (upper(column).is_empty() || upper(column) == upper(column - 1))
            && has_part(column)
            && has_part(column - 1)
            && lower(column) != lower(column - 1)
    };
    let key = || (0..width.min(100)).find(|&column| guess(upper(column)).role.is_key());
    if !(1..width).any(continues) || key().is_none_or(has_part) {
        return ((0..width).map(|column| upper(column).into()).collect(), row + 1);
    }
    let mut wide = "";
    let joined = |column: usize| {
        if !upper(column).is_empty() {
            wide = upper(column);
        }
        if has_part(column) { format!("{wide} [{}]", lower(column)) } else { upper(column).into() }
    };
    ((0..width).map(joined).collect(), row + 2)
}
