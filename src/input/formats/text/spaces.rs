//! Splits a text whose columns have only spaces between them. A list of full names or a page of prose
//! has spaces too, so a text is split only if its lines plainly are columns.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use crate::base::grid::Grid;
use crate::input::formats::cell;
use crate::input::formats::limits::{ContentSize, MAX_CELL_CHARS, check_position};
use crate::input::formats::refusal::FileRefusal;

const SAMPLE_LINES: usize = 1000;
const MOST_WORDS_IN_NAME: usize = 5;
/// A header of two words that ends in one of these, such as "Student ID", names one column.
const ENDS_OF_ONE_HEADER: [&str; 8] = ["id", "name", "number", "no", "no.", "nr", "nr.", "code"];

/// `None` if the text is one column. Its lines must already be known to lie within the limits.
pub fn split(text: &str) -> Result<Option<Grid>, FileRefusal> {
    let filled_lines = lines(text).filter(|line| !cell::clean(line).is_empty());
    let sample: Vec<&str> = filled_lines.take(SAMPLE_LINES).collect();
    let by_words = words_are_columns(&sample);

    match AlignedColumns::find(text, &sample) {
        // Only its position shows that a cell was left blank.
        Some(columns) if !by_words || sample.iter().any(|line| columns.skips_a_cell(line)) => {
            grid_of(lines(text).map(|line| columns.cells(line))).map(Some)
        }
        _ if by_words => grid_of(lines(text).map(words)).map(Some),
        _ if are_names_with_codes(&sample) => grid_of(lines(text).map(name_and_codes)).map(Some),
        _ => Ok(None),
    }
}

/// With a separator in it, such a line may be the header.
fn is_comment(line: &str) -> bool {
    line.starts_with("# ") && !line.contains([',', ';', '\t', '|'])
}

/// The text with its comments blanked, so that the other lines keep their numbers.
pub fn without_comments(text: &str) -> Cow<'_, str> {
    // Above numbered rows, "#" is the header of their numbers.
    let heads_numbers = matches!(
        lines(text).take(2).map(words).collect::<Vec<_>>().as_slice(),
        [header, row] if header.len() == row.len() && row.first() == Some(&"1")
    );
    if heads_numbers || !lines(text).any(is_comment) {
        return text.into();
    }
    lines(text).map(|line| if is_comment(line) { "" } else { line }).collect::<Vec<_>>().join("\n").into()
}

/// "Ann Lee P5 P1" is a name and two codes.
fn name_and_codes(line: &str) -> Vec<&str> {
    let line = line.trim_matches(cell::is_padding);
    let is_in_name = |word: &&str| !word.contains(|letter: char| letter.is_ascii_digit());
    let name_length = line.split_inclusive(' ').take_while(is_in_name).map(str::len).sum();
    let (name, codes) = line.split_at(name_length);
    [name.trim_end()].into_iter().chain(words(codes)).collect()
}

/// Whether the lines are names with lists of choices, which use the same few codes over and over.
fn are_names_with_codes(sample: &[&str]) -> bool {
    let rows: Vec<Vec<&str>> = sample.iter().map(|line| name_and_codes(line)).collect();
    let is_name = |text: &&str| (1..=MOST_WORDS_IN_NAME).contains(&text.split_whitespace().count());
    let codes: Vec<&str> = rows.iter().flat_map(|row| row.iter().skip(1)).copied().collect();
    let distinct: HashSet<&&str> = codes.iter().collect();
    rows.iter().all(|row| row.first().is_some_and(is_name))
        && rows.iter().filter(|row| row.len() > 2).count() * 2 > rows.len()
        && codes.iter().all(|word| is_code(word))
        && distinct.len() * 2 <= codes.len()
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().flat_map(|line| line.split('\r'))
}

/// The words of a line. A part in quotation marks is one word, without the marks.
fn words(line: &str) -> Vec<&str> {
    let mut words = Vec::new();
    let mut rest = line.trim_matches(cell::is_padding);
    while !rest.is_empty() {
        let quoted = rest.strip_prefix('"').and_then(|inside| inside.split_once('"'));
        let (word, after) = quoted.or(rest.split_once(' ')).unwrap_or((rest, ""));
        words.push(word);
        rest = after.trim_start();
    }
    words
}

fn grid_of<'a>(rows: impl Iterator<Item = Vec<&'a str>>) -> Result<Grid, FileRefusal> {
    let mut grid = Grid::default();
    let mut size = ContentSize::default();
    for (row, mut cells) in rows.enumerate() {
        while cells.pop_if(|last| cell::clean(last).is_empty()).is_some() {}
        if cells.is_empty() {
            continue;
        }
        check_position(row, cells.len() - 1)?;
        size.add_cells(cells.len())?;
        grid.end_rows_until(row);
        grid.push_row(cells.into_iter().map(cell::clean));
    }
    Ok(grid)
}

/// Whether each word is a cell, with or without a header in the first line.
fn words_are_columns(sample: &[&str]) -> bool {
    let rows: Vec<Vec<&str>> = sample.iter().map(|line| words(line)).collect();
    let Some((first, body)) = rows.split_first() else {
        return false;
    };
    // A word alone at the top is the header of one column.
    if matches!(first[..], [word] if !is_code(word)) {
        return false;
    }
    are_rows_of_cells(&rows) || could_head(first, body) && are_rows_of_cells(body)
}

fn could_head(header: &[&str], body: &[Vec<&str>]) -> bool {
    let names_one_column = matches!(header, [_, last] if ENDS_OF_ONE_HEADER.contains(&&*last.to_lowercase()));
    !names_one_column && body.iter().map(Vec::len).max() == Some(header.len())
}

fn are_rows_of_cells(rows: &[Vec<&str>]) -> bool {
    let with_several_words = rows.iter().filter(|row| row.len() > 1).count();
    if with_several_words * 2 < rows.len() || !first_words_are_ids(rows) {
        return false;
    }
    rows.iter().flat_map(|row| row.iter().skip(1)).all(|word| is_code(word)) || reorder_the_same_words(rows)
}

/// A number, an ID such as `p1`, or a mark for nothing: what no name or sentence is made of.
fn is_code(word: &str) -> bool {
    word.contains(|letter: char| letter.is_ascii_digit()) || matches!(word, "" | "-" | "NA")
}

/// Codes may repeat, as with a row per choice. The "Project" of "Project 1" and "Project 2" is no ID.
fn first_words_are_ids(rows: &[Vec<&str>]) -> bool {
    let firsts = rows.iter().filter_map(|row| row.first());
    let distinct: HashSet<_> = firsts.clone().collect();
    firsts.clone().all(|word| is_code(word)) || rows.len() > 1 && distinct.len() == rows.len()
}

/// Lists of choices use a few words over and over, in changing order. Surnames and prose do not.
fn reorder_the_same_words(rows: &[Vec<&str>]) -> bool {
    let mut positions_of_word: HashMap<&str, HashSet<usize>> = HashMap::new();
    let mut word_count = 0;
    for row in rows {
        for (position, word) in row.iter().enumerate().skip(1) {
            positions_of_word.entry(word).or_default().insert(position);
            word_count += 1;
        }
    }
    let distinct = positions_of_word.len();
    let moving = positions_of_word.values().filter(|positions| positions.len() > 1).count();

    // A few people with two surnames each may share them by chance.
    let could_be_first_name = |word: &&str| word.starts_with(char::is_uppercase) && !is_code(word);
    let least_uses = if rows.iter().filter_map(|row| row.first()).any(could_be_first_name) { 4 } else { 2 };
    rows.len() > 2 && word_count >= least_uses * distinct && moving * 2 > distinct
}

/// Columns that are lined up, with at least two spaces between them all the way down.
struct AlignedColumns {
    /// Where each column after the first begins, in letters from the start of the line.
    starts: Vec<usize>,
}

impl AlignedColumns {
    fn find(text: &str, sample: &[&str]) -> Option<Self> {
        let mut is_used = Vec::new();
        for line in lines(text) {
            for (position, letter) in line.trim_end_matches(cell::is_padding).chars().enumerate() {
                if position > MAX_CELL_CHARS {
                    return None;
                }
                is_used.resize(is_used.len().max(position + 1), false);
                is_used[position] |= letter != ' ';
            }
        }
        let indent = is_used.iter().position(|&used| used)?;
        let follows_gap = |&position: &usize| is_used[position - 2..=position] == [false, false, true];
        let columns = Self { starts: (indent + 2..is_used.len()).filter(follows_gap).collect() };
        columns.form_a_table(sample).then_some(columns)
    }

    fn form_a_table(&self, sample: &[&str]) -> bool {
        let is_split = |line: &str| self.cells(line).iter().filter(|cell| !cell.is_empty()).count() > 1;
        let split_lines = sample.iter().filter(|line| is_split(line)).count();
        // Two columns of words alone may be first names and surnames.
        let may_be_names = self.starts.len() == 1 && !sample.iter().any(|line| is_code(line));
        split_lines > 1 && split_lines * 2 > sample.len() && is_split(sample[0]) && !may_be_names
    }

    fn cells<'a>(&self, line: &'a str) -> Vec<&'a str> {
        let mut cells = Vec::new();
        let mut cell_start = 0;
        for (position, (offset, _)) in line.char_indices().enumerate() {
            if self.starts.get(cells.len()) == Some(&position) {
                cells.push(line[cell_start..offset].trim());
                cell_start = offset;
            }
        }
        cells.push(line[cell_start..].trim());
        cells
    }

    fn skips_a_cell(&self, line: &str) -> bool {
        self.cells(line.trim_end()).iter().any(|cell| cell.is_empty())
    }
}
