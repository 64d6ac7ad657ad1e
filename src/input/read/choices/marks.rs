//! A mark is a rank or a rating: a number, a rank in words, or a word of a scale.

use foldhash::{HashMap, HashSet};

use crate::base::error::{Error, Finding, Result};
use crate::base::question::{Answer, Question};
use crate::base::text::{key, list, words};
use crate::input::cells::numbers::{self, NumberCell, NumberReader};
use crate::input::cells::ranks::worded_rank;
use crate::input::cells::values::{has_digit, is_no_choice, yes_or_no};
use crate::input::sheet::{Row, Table};
use crate::input::vocabulary::{SCALE_STEPS, any_among};
use crate::settings::{Reading, quoted};

const WORST_RANK: f64 = 100_000.0;
/// Most matrices hold a handful of distinct cells. Past this many, they are not remembered.
const MOST_REMEMBERED: usize = 10_000;
const MOST_SCALE_WORDS: usize = 9;
/// As the last word of a scale, this stands for the cells without a word.
const BLANK: &str = "(blank)";
/// Among ranks or ratings, a cell with one of these words turns its place down.
const REFUSALS: &str = "not never dont don veto avoid unwanted nicht niet";

pub struct MarkReader<'a> {
    table: &'a Table,
    numbers: NumberReader,
    /// The rating of each word, if the cells are words of a scale.
    scale: Option<HashMap<String, f64>>,
    remembered: HashMap<&'a str, Option<f64>>,
    /// Whether a rank in words has been read.
    pub has_worded_ranks: bool,
}

impl<'a> MarkReader<'a> {
    pub fn new(table: &'a Table, rows: &[Row], columns: &[usize], reading: &Reading) -> Result<Self> {
        let cells =
            || rows.iter().flat_map(|&row| columns.iter().map(move |&column| table.number_cell(row, column)));
        let first_cells = || cells().filter(|cell| !cell.text.is_empty()).take(1000);
        let is_worded =
            first_cells().next().is_some() && !first_cells().any(|cell| is_number_or_rank(cell.text));
        let mut scale = None;
        if is_worded {
            scale = scale_of(table, columns[0], cells().map(|cell| cell.text), reading)?;
        }
        let numbers = NumberReader::new(first_cells());
        Ok(Self { table, numbers, scale, remembered: HashMap::default(), has_worded_ranks: false })
    }

    pub fn has_scale(&self) -> bool {
        self.scale.is_some()
    }

    /// `None` is no mark.
    pub fn read(&mut self, row: Row, column: usize) -> Result<Option<f64>> {
        let text = self.table.cell(row, column);
        if text.is_empty() {
            return Ok(None);
        }
        if let Some(&mark) = self.remembered.get(text) {
            return Ok(mark);
        }
        let mark = self.parse(self.table.number_cell(row, column)).ok_or_else(|| {
            let message =
                format!("\"{text}\" is neither a rank nor a rating. Write one number, or leave it blank.");
            self.table.at(row, column, message)
        })?;
        if self.remembered.len() < MOST_REMEMBERED {
            self.remembered.insert(text, mark);
        }
        Ok(mark)
    }

    /// `None` if the cell cannot be read.
    fn parse(&mut self, cell: NumberCell) -> Option<Option<f64>> {
        if let Some(&rating) = self.scale.as_ref().and_then(|scale| scale.get(key(cell.text).as_ref())) {
            return Some(Some(rating));
        }
        if let Ok(mark) = self.numbers.read(cell) {
            return Some(mark);
        }
        if let Some(rank) = worded_rank(cell.text) {
            self.has_worded_ranks = true;
            return Some(Some(f64::from(rank)));
        }
        if is_no_choice(cell.text) || is_refusal(cell.text) {
            return Some(None);
        }
        self.numbers.read(NumberCell { text: before_label(cell.text)?, stored: None }).ok()
    }

    /// 0 is no rank.
    pub fn rank(&mut self, row: Row, column: usize) -> Result<Option<u32>> {
        let Some(mark) = self.read(row, column)? else { return Ok(None) };
        if mark.fract() != 0.0 || !(0.0..=WORST_RANK).contains(&mark) {
            let message = format!(
                "\"{}\" is not a rank. Write a whole number from 1 to 100,000, or leave it blank.",
                self.table.cell(row, column)
            );
            return Err(self.table.at(row, column, message).into());
        }
        Ok(Some(mark as u32).filter(|&rank| rank > 0))
    }
}

/// A scale's ends often have a label: "5 (best)", "1 - not at all".
fn before_label(text: &str) -> Option<&str> {
    let (number, label) = text.split_once(['(', '-', '–', '=', ':'])?;
    Some(number.trim()).filter(|number| !number.is_empty() && label.contains(char::is_alphabetic))
}

/// "Do not want". With a number, as in "1 - not at all", it is the label of a rating.
fn is_refusal(text: &str) -> bool {
    !has_digit(text) && any_among(&words(text), REFUSALS)
}

fn is_number_or_rank(text: &str) -> bool {
    numbers::parse(before_label(text).unwrap_or(text)).is_some()
        || numbers::parse(text).is_some()
        || worded_rank(text).is_some()
}

/// The rating of each word. The last word of a scale is rated 0, unless it is the only one.
fn scale_of<'a>(
    table: &Table,
    column: usize,
    cells: impl Iterator<Item = &'a str>,
    reading: &Reading,
) -> Result<Option<HashMap<String, f64>>> {
    let mut seen = HashSet::default();
    let written: Vec<&str> =
        cells.filter(|cell| !cell.is_empty() && seen.insert(key(cell))).take(MOST_SCALE_WORDS + 1).collect();
    if let Some(scale) = &reading.scale {
        let top = scale.len().saturating_sub(1).max(1);
        return Ok(Some(
            scale
                .iter()
                .enumerate()
                .map(|(step, word)| (key(word).into_owned(), (top - step) as f64))
                .collect(),
        ));
    }
    if written.iter().all(|word| yes_or_no(word).is_some()) {
        let rating =
            |word: &&str| (key(word).into_owned(), f64::from(u8::from(yes_or_no(word) == Some(true))));
        return Ok(Some(written.iter().map(rating).collect()));
    }
    if written.len() > MOST_SCALE_WORDS || written.iter().all(|word| is_no_choice(word)) {
        return Ok(None);
    }
    let cause = table.at_header(
        column,
        format!(
            "the places are rated in words: {}.",
            list(written.iter().map(|word| format!("\"{word}\"")), 9)
        ),
    );
    Err(ask_for_scale(cause, written))
}

fn ask_for_scale(cause: Finding, mut words: Vec<&str>) -> Error {
    words.sort_by_key(|word| keenness(word));
    let mut orders = vec![words.clone()];
    for at in 1..words.len() {
        let mut swapped = words.clone();
        swapped.swap(at - 1, at);
        orders.push(swapped);
    }
    if words.len() == 3 {
        orders.extend([vec![words[1], words[2], words[0]], vec![words[2], words[0], words[1]]]);
    }
    if words.len() > 2 {
        orders.push(words.iter().rev().copied().collect());
    }
    // Where blank cells are the only "no", every word is a wish.
    let mut alphabetical = words.clone();
    alphabetical.sort_unstable();
    let mut all_wishes = vec![[words.clone(), vec![BLANK]].concat(), [alphabetical, vec![BLANK]].concat()];
    all_wishes.dedup();
    orders.splice(1..1, all_wishes.into_iter().filter(|_| words.len() > 1));
    let answer = |order: &Vec<&str>| {
        let value = order.iter().map(|word| quoted(word)).collect::<Vec<_>>().join(",");
        Answer::setting(order.join(" > "), "projects.scale", format!("[{value}]"))
    };
    let question = Question::new(
        "In which order are these words, from the best to no wish at all?",
        orders.iter().map(answer).collect(),
    );
    Error::asking(cause, question.or_typed("projects.scale"))
}

/// Lower is keener. Each known word of an answer pulls it towards its own step, and an unknown answer is in the middle.
fn keenness(answer: &str) -> usize {
    let words = words(answer);
    let steps: Vec<usize> =
        (0..SCALE_STEPS.len()).filter(|&step| any_among(&words, SCALE_STEPS[step])).collect();
    match (steps.first(), steps.last()) {
        (Some(keenest), Some(coolest)) => keenest + 3 * coolest,
        _ => 2 * (SCALE_STEPS.len() - 1),
    }
}

/// The distinct ratings, highest first. The rank of a rating is its place among them.
pub struct RatingTiers(pub Vec<f64>);

impl RatingTiers {
    /// `ratings` are the bits of each distinct one.
    pub fn new(ratings: HashSet<u64>) -> Self {
        let mut tiers: Vec<f64> = ratings.into_iter().map(f64::from_bits).collect();
        tiers.sort_by(|a, b| b.total_cmp(a));
        Self(tiers)
    }

    pub fn rank(&self, rating: f64) -> u32 {
        self.0.partition_point(|&other| other > rating) as u32 + 1
    }
}
