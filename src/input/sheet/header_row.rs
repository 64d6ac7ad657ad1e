//! Where a grid's header is, if it has one, and what it says.

use foldhash::HashSet;

use crate::base::grid::Grid;
use crate::base::text::compact;
use crate::input::cells::ranks::worded_rank;
use crate::input::cells::values::{has_digit, is_address, pattern};
use crate::input::cells::{numbers, time};
use crate::input::formats::RawSheet;
use crate::input::headers::{GivenRoles, meaning_of, meanings_of_row, synonyms_of_attribute};
use crate::input::role::{Confidence, Role};
use crate::input::vocabulary::QUALTRICS_ROW;

/// How many filled rows may stand above a header.
const HEADER_SEARCH: usize = 50;
/// A row is judged by its first cells alone.
const JUDGED_CELLS: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum HeaderRow {
    At(usize),
    /// This row is taken for the header, but nothing in the file says that it is not data.
    Unsure(usize),
    Absent,
}

impl HeaderRow {
    pub fn row(self) -> Option<usize> {
        match self {
            Self::At(row) | Self::Unsure(row) => Some(row),
            Self::Absent => None,
        }
    }
}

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

/// `all` are the sheets of the whole input, this one included.
pub fn find_header(sheet: &RawSheet, all: &[&RawSheet], given: &GivenRoles) -> HeaderRow {
    let grid = &sheet.grid;
    if let Some(row) = top_rows(grid).take(4).find(|&row| row > 0 && is_qualtrics_row(grid, row)) {
        return HeaderRow::At(row - 1);
    }
    let rows: Vec<(usize, usize)> = top_rows(grid).map(|row| (row, filled_cells(grid, row))).collect();
    let widest = rows.iter().map(|&(_, cells)| cells).max().unwrap_or(0);
    if let Some(row) = row_with_known_headers(sheet, &rows, widest, given) {
        return HeaderRow::At(row);
    }

    let first_wide = rows.iter().find(|&&(_, cells)| cells * 2 > widest).map_or(0, |&(row, _)| row);
    if is_unlike_rows_below(grid, first_wide) {
        HeaderRow::At(first_wide)
    } else if is_like_rows_below(grid, first_wide) || recurs_as_data(sheet, first_wide, all) {
        HeaderRow::Absent
    } else if has_known_word(grid, first_wide) {
        HeaderRow::At(first_wide)
    } else {
        HeaderRow::Unsure(first_wide)
    }
}

fn is_qualtrics_row(grid: &Grid, row: usize) -> bool {
    grid.cell(row, 0).starts_with(QUALTRICS_ROW)
}

/// A row that could be the header.
struct HeaderCandidate {
    row: usize,
    cells: usize,
    known_headers: usize,
}

/// The row with the most known headers, one of which says what a row is about. `rows` have their filled cells.
fn row_with_known_headers(
    sheet: &RawSheet,
    rows: &[(usize, usize)],
    widest: usize,
    given: &GivenRoles,
) -> Option<usize> {
    let grid = &sheet.grid;
    let is_one_column = rows.iter().filter(|&&(_, cells)| cells > 1).count() * 2 < rows.len();
    let mut best: Option<HeaderCandidate> = None;
    for &(row, cells) in rows.iter().filter(|&&(_, cells)| cells > 1 || is_one_column) {
        let texts: Vec<&str> =
            grid.row(row).filter(|cell| cell.contains(char::is_alphabetic)).take(JUDGED_CELLS).collect();
        let is_first_and_full = row == rows[0].0 && texts.len() == widest;
        let Some(known_headers) = count_known_headers(&sheet.name, &texts, is_first_and_full, given) else {
            continue;
        };
        let candidate = HeaderCandidate { row, cells, known_headers };
        if best.as_ref().is_some_and(|earlier| !displaces(&candidate, earlier, grid, widest)) {
            continue;
        }
        best = Some(candidate);
        let has_merged_cells = texts.windows(2).any(|pair| pair[0] == pair[1]);
        if known_headers >= 2 && cells == widest && !has_merged_cells {
            break;
        }
    }
    best.map(|best| best.row)
}

/// `None` if no header says what a row is about.
fn count_known_headers(
    table: &str,
    texts: &[&str],
    is_first_and_full: bool,
    given: &GivenRoles,
) -> Option<usize> {
    // Somebody's answer may hold a word such as "email", but no header is an address.
    if texts.iter().any(|text| is_address(text)) {
        return None;
    }
    let mut known = HashSet::default();
    let mut has_key = false;
    for (&text, own) in texts.iter().zip(meanings_of_row(texts)) {
        // A role that is given to column "B" says nothing about a cell "B".
        let meaning = if text.len() > 1 { given.apply(table, text, own) } else { own };
        // A survey's own "ResponseId" may stand in a row of codes above the questions.
        let is_code =
            meaning.role == Role::Id && meaning.confidence == Confidence::Barely && text.len() >= 10;
        // "Name 2" is a student in a table without a header.
        let is_numbered = text.ends_with(|letter: char| letter.is_ascii_digit()) && !meaning.is_given();
        // Seats belong to whatever stands beside them, even under an unknown word.
        let is_seats =
            meaning.role == Role::Max && meaning.confidence >= Confidence::Likely && is_first_and_full;
        has_key |= (meaning.role.is_key() && !is_code && !is_numbered) || is_seats;
        if meaning.role != Role::Other {
            known.insert((meaning.role, meaning.rank, meaning.label));
        } else if synonyms_of_attribute(&compact(text)).is_some() {
            known.insert((Role::Other, None, text.into()));
        }
    }
    has_key.then_some(known.len())
}

/// The earlier of two rows is the header, unless it is a short title or the later one is clearly better.
fn displaces(later: &HeaderCandidate, earlier: &HeaderCandidate, grid: &Grid, widest: usize) -> bool {
    let is_plural = grid.row(earlier.row).any(|cell| cell.to_lowercase().ends_with('s'));
    let is_title =
        earlier.cells * 2 <= later.cells || (earlier.cells == 1 && is_plural && later.row <= earlier.row + 2);
    // A row of data may hold a word or two that could be a header, such as "Student" and "Leader".
    let may_be_data = earlier.cells * 2 > widest && is_filled(grid, later.row - 1);
    let margin = if is_title { 0 } else { 1 + usize::from(may_be_data) };
    later.known_headers >= earlier.known_headers + margin
}

/// Each of a row's first cells, with the filled cells below it.
fn columns_from(grid: &Grid, row: usize) -> impl Iterator<Item = (&str, Vec<&str>)> {
    let rows: Vec<usize> = top_rows(grid).filter(|&below| below > row).collect();
    (0..grid.width(row).min(JUDGED_CELLS)).map(move |column| {
        let below = rows.iter().map(|&below| grid.cell(below, column)).filter(|cell| !cell.is_empty());
        (grid.cell(row, column), below.collect())
    })
}

/// Whether some cell of the row is of another kind than all below it, such as a word above numbers.
fn is_unlike_rows_below(grid: &Grid, row: usize) -> bool {
    let is_number = |cell: &str| numbers::parse(cell).is_some();
    let is_rank = |cell: &str| cell.len() < 30 && worded_rank(cell).is_some();
    let kinds: [&dyn Fn(&str) -> bool; 5] = [&is_number, &is_address, &time::is_moment, &has_digit, &is_rank];
    columns_from(grid, row).enumerate().any(|(column, (cell, below))| {
        let is_blank_corner = column == 0 && cell.is_empty();
        let differs =
            |is_kind: &&dyn Fn(&str) -> bool| !is_kind(cell) && below.iter().all(|cell| is_kind(cell));
        !below.is_empty() && (is_blank_corner || (!cell.is_empty() && kinds.iter().any(differs)))
    })
}

/// Whether some cell of the row is an address or a time, or has digits in the pattern of those below it.
fn is_like_rows_below(grid: &Grid, row: usize) -> bool {
    columns_from(grid, row).any(|(cell, below)| {
        let own = pattern(cell);
        let alike = below.iter().filter(|other| pattern(other) == own).count();
        is_address(cell) || time::is_moment(cell) || (has_digit(cell) && alike * 2 > below.len())
    })
}

/// Whether a cell of the row comes again as data: in its own sheet, or anywhere for the name in its first cell.
fn recurs_as_data(sheet: &RawSheet, row: usize, all: &[&RawSheet]) -> bool {
    let is_below_top = |grid: &Grid, top: usize, text: &str| {
        !text.is_empty()
            && top_rows(grid).any(|at| at > top && grid.row(at).take(JUDGED_CELLS).any(|cell| cell == text))
    };
    let first = sheet.grid.cell(row, 0);
    sheet.grid.row(row).take(JUDGED_CELLS).any(|cell| is_below_top(&sheet.grid, row, cell))
        || all.iter().any(|other| other.name != sheet.name && is_below_top(&other.grid, 0, first))
}

fn has_known_word(grid: &Grid, row: usize) -> bool {
    let is_known = |cell: &str| {
        meaning_of(cell).role != Role::Other
            || synonyms_of_attribute(&compact(cell)).is_some()
            || cell.ends_with('?')
    };
    grid.row(row).take(JUDGED_CELLS).any(is_known)
}

/// The headers as written, and where the data starts.
pub struct HeaderTexts {
    pub headers: Vec<String>,
    pub first_data_row: usize,
    /// A second row of headers that might as well be a row of data without an ID.
    pub doubtful_row: Option<usize>,
}

pub fn header_texts(grid: &Grid, header: HeaderRow, width: usize) -> HeaderTexts {
    let Some(row) = header.row() else {
        let first_data_row = top_rows(grid).find(|&row| !is_title(grid, row, width)).unwrap_or(0);
        return HeaderTexts { headers: vec![String::new(); width], first_data_row, doubtful_row: None };
    };
    if has_second_row(grid, row, width) {
        return joined_headers(grid, row, width);
    }
    let mut headers: Vec<String> = (0..width).map(|column| grid.cell(row, column).into()).collect();
    if lacks_corner(grid, row, width) {
        headers.rotate_right(1);
    }
    HeaderTexts {
        headers,
        first_data_row: row + 1 + usize::from(is_qualtrics_row(grid, row + 1)),
        doubtful_row: None,
    }
}

/// R, and tables that are lined up with spaces, write no header above the names of the rows. Every row of a matrix
/// is then one cell longer than its header.
fn lacks_corner(grid: &Grid, row: usize, width: usize) -> bool {
    if width < 3 || filled_cells(grid, row) != width - 1 || !grid.cell(row, width - 1).is_empty() {
        return false;
    }
    let is_number = |below: usize, column: usize| numbers::parse(grid.cell(below, column)).is_some();
    let mut rows = top_rows(grid).filter(|&below| below > row);
    !meaning_of(grid.cell(row, 0)).role.is_key()
        && rows.all(|below| (1..width).all(|column| is_number(below, column)))
}

/// Above a table without a header, a lone cell may be a title, or say how many rows follow.
fn is_title(grid: &Grid, row: usize, width: usize) -> bool {
    let cell = grid.cell(row, 0);
    let counts_rows =
        || cell.parse() == Ok((row + 1..grid.len()).filter(|&below| is_filled(grid, below)).count());
    let is_wordy = || cell.split(' ').count() > grid.cell(grid.len() - 1, 0).split(' ').count() + 1;
    width > 1 && filled_cells(grid, row) == 1 && (counts_rows() || is_wordy())
}

/// The cell below a header, unless it only repeats the header, as a merged cell does.
fn part_below(grid: &Grid, row: usize, column: usize) -> Option<&str> {
    Some(grid.cell(row + 1, column)).filter(|part| !part.is_empty() && *part != grid.cell(row, column))
}

/// Whether the next row splits a wide header into parts, and has nothing under the column of IDs.
fn has_second_row(grid: &Grid, row: usize, width: usize) -> bool {
    let continues_header = |column: usize| {
        let upper = grid.cell(row, column);
        let parts = part_below(grid, row, column).zip(part_below(grid, row, column - 1));
        (upper.is_empty() || upper == grid.cell(row, column - 1))
            && parts.is_some_and(|(own, before)| own != before)
    };
    if !(1..width).any(continues_header) {
        return false;
    }
    let key = (0..width.min(JUDGED_CELLS)).find(|&column| meaning_of(grid.cell(row, column)).role.is_key());
    key.is_some_and(|key| part_below(grid, row, key).is_none())
}

/// "Choices" over "1st" and "2nd" gives "Choices [1st]" and "Choices [2nd]".
fn joined_headers(grid: &Grid, row: usize, width: usize) -> HeaderTexts {
    let mut headers = Vec::new();
    let mut wide_header = "";
    let mut ranks = Vec::new();
    for column in 0..width {
        let upper = grid.cell(row, column);
        if !upper.is_empty() {
            wide_header = upper;
        }
        match part_below(grid, row, column) {
            Some(part) => {
                headers.push(format!("{wide_header} [{part}]"));
                ranks.push(worded_rank(part).or(part.parse().ok()));
            }
            None => headers.push(upper.into()),
        }
    }
    let counts_ranks = ranks.into_iter().zip(1..).all(|(rank, wanted)| rank == Some(wanted));
    HeaderTexts { headers, first_data_row: row + 2, doubtful_row: (!counts_ranks).then_some(row + 1) }
}
