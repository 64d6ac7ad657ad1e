//! Runs of neighbouring columns that may hold choices or marks, where there is no table of places.
//!
//! A roster has such runs too. So the shape of the rows must speak for choices: nobody ranks a place twice, and
//! ratings share one scale.

use foldhash::HashSet;

use super::candidate::{Candidate, Support};
use super::grid::{asks_for_mark, mark_order};
use super::search::ChoiceSearch;
use super::unlabelled::{is_in_series, series_name};
use crate::base::text::words;
use crate::input::cells::numbers::{self, Written};
use crate::input::cells::ranks::worded_rank;
use crate::input::cells::values::{is_digits, is_no_choice};
use crate::input::detect::profile::TableProfile;
use crate::input::headers::question_and_item;
use crate::input::mapping::{ChoiceLayout, MarkOrder, MatrixColumn};
use crate::input::role::Role;
use crate::input::vocabulary::*;

/// A scale has at most so many words, or goes up to this number.
const MOST_SCALE_WORDS: usize = 7;
const TOP_OF_SCALE: f64 = 10.0;

/// Whether a table has hardly anything but who a student is and these columns.
pub fn is_whole_table(table: &TableProfile, columns: &[usize]) -> bool {
    let says_who = |column: usize| table.role(column).is_key() || table.role(column) == Role::Timestamp;
    let others = table
        .real_columns()
        .filter(|&at| !says_who(at) && !table.profile(at).is_empty && !columns.contains(&at));
    others.count() <= 2 && !table.has_attributes() && !any_among(&words(&table.name), ROSTERS)
}

pub fn has_place_noun(table: &TableProfile, column: usize) -> bool {
    let is_noun = |word: &String| {
        [PLACES, SUPERVISORS, HOSTS].iter().any(|nouns| among(word.trim_end_matches('s'), nouns))
    };
    table.profile(column).words.iter().any(is_noun)
}

pub fn run_candidates(search: &ChoiceSearch, open: &[usize], expects_choices: bool) -> Vec<Candidate> {
    let table = search.table;
    let mut candidates = Vec::new();
    let mut grids: Vec<Vec<usize>> = Vec::new();
    for columns in runs(table, open) {
        let run = Run::new(table, columns, expects_choices);
        let support =
            if run.could_be_choices() && run.could_be_marks() { Support::Doubtful } else { Support::Cells };
        if run.could_be_choices() {
            candidates.push(search.candidate(ChoiceLayout::ranked(&run.columns), support));
        }
        if run.could_be_marks() && support == Support::Doubtful {
            candidates.push(search.candidate(matrix(table, &run.columns), support));
        } else if run.could_be_marks() {
            grids.push(run.columns);
        }
    }

    // The grids of a form with branches are one, as each student fills in only one of them.
    let fills = |row: u32, grid: &Vec<usize>| grid.iter().any(|&column| !table.cell(row, column).is_empty());
    let fills_one = |&row: &u32| grids.iter().filter(|grid| fills(row, grid)).count() <= 1;
    if grids.len() > 1 && table.scored_rows.iter().all(fills_one) {
        grids = vec![grids.concat()];
    }
    candidates.extend(grids.iter().map(|grid| search.candidate(matrix(table, grid), Support::Cells)));
    candidates
}

/// The runs of two or more neighbouring columns that answer one question with the same kind of value.
fn runs(table: &TableProfile, open: &[usize]) -> Vec<Vec<usize>> {
    let question = |column: usize| table.header_of(column).strip_suffix(']')?.split('[').next();
    let mut runs: Vec<Vec<usize>> = Vec::new();
    let mut values: HashSet<&str> = HashSet::default();
    for &column in open {
        let continues = |run: &&mut Vec<usize>| {
            let before = run[run.len() - 1];
            let is_empty = table.profile(column).is_empty;
            let is_same_series = series_name(table, column).is_some()
                && series_name(table, column) == series_name(table, before);
            let has_like_values = match table.profile(run[0]).holds_marks {
                true => {
                    table.profile(column).holds_marks
                        && (!is_empty || is_same_series || question(column).is_some())
                }
                false => is_same_series || table.sample(column).any(|cell| values.contains(cell)),
            };
            before + 1 == column && question(before) == question(column) && has_like_values
        };
        match runs.last_mut().filter(continues) {
            Some(run) => run.push(column),
            None => {
                runs.push(vec![column]);
                values.clear();
            }
        }
        values.extend(table.sample(column).filter(|cell| !is_no_choice(cell)));
    }
    runs.retain(|run| run.len() > 1);
    runs
}

pub fn mark(cell: &str) -> Option<f64> {
    match numbers::parse(cell) {
        Some(Written::Clear(value, _) | Written::Either(value, _)) => Some(value),
        None => worded_rank(cell).map(f64::from),
    }
}

/// What the rows look like within a run of columns.
struct Run<'a> {
    table: &'a TableProfile,
    columns: Vec<usize>,
    expects_choices: bool,
    /// Of the scored rows, those with two or more answers, and those of them that repeat none.
    answered: usize,
    without_repeats: usize,
    /// Those of them whose answers are 1, 2, 3 and so on, in any order.
    counting: usize,
    values: HashSet<&'a str>,
}

impl<'a> Run<'a> {
    fn new(table: &'a TableProfile, columns: Vec<usize>, expects_choices: bool) -> Self {
        let mut run = Self {
            table,
            columns,
            expects_choices,
            answered: 0,
            without_repeats: 0,
            counting: 0,
            values: HashSet::default(),
        };
        for &row in &table.scored_rows {
            let cells = run.columns.iter().map(|&column| table.cell(row, column));
            let answers: Vec<&str> = cells.filter(|cell| !cell.is_empty() && !is_no_choice(cell)).collect();
            run.values.extend(&answers);
            if answers.len() < 2 {
                continue;
            }
            let has_no_repeats = answers.iter().collect::<HashSet<_>>().len() == answers.len();
            let is_rank = |cell: &&str| {
                mark(cell).is_some_and(|rank| rank.fract() == 0.0 && rank <= answers.len() as f64)
            };
            run.answered += 1;
            run.without_repeats += usize::from(has_no_repeats);
            run.counting += usize::from(has_no_repeats && answers.iter().all(is_rank));
        }
        run
    }

    fn holds_marks(&self) -> bool {
        self.table.profile(self.columns[0]).holds_marks
    }

    fn has_header_word(&self, list: &str) -> bool {
        self.columns.iter().all(|&column| self.table.profile(column).has_word(list))
    }

    fn is_about_places(&self) -> bool {
        let asks_for_wishes = [RANKING, CHOICES, LISTS].iter().any(|list| self.has_header_word(list));
        asks_for_wishes || self.columns.iter().all(|&column| has_place_noun(self.table, column))
    }

    fn is_whole_table(&self) -> bool {
        is_whole_table(self.table, &self.columns)
    }

    /// Whether most headers have one of these words, and nothing says that they head places all the same.
    fn is_mostly_about(&self, list: &str) -> bool {
        let about = self.columns.iter().filter(|&&column| self.table.profile(column).has_word(list)).count();
        about * 2 > self.columns.len() && !self.expects_choices
    }

    /// A gradebook has no header for a place, but a series such as "Quiz 1", "Quiz 2".
    fn is_about_students(&self) -> bool {
        self.is_mostly_about(MARKS) || self.is_about_traits()
    }

    /// "Skill 1", "Monday", "Lab 2 team", or the students' own names, as in a table of who has met whom.
    fn is_about_traits(&self) -> bool {
        let table = self.table;
        let is_student = |&column: &usize| {
            let mut people = table.all_of(Role::PERSONAL).into_iter();
            let header = table.header_of(column);
            !is_digits(header)
                && people.any(|person| table.filled(person).take(2000).any(|cell| cell == header))
        };
        let asks_for_wishes = [RANKING, CHOICES, LISTS].iter().any(|list| self.has_header_word(list));
        let answers_with_wishes = self.values.iter().any(|cell| any_among(&words(cell), CHOICES));
        let is_past_team = self.is_mostly_about("team group") && !self.holds_marks();
        let has_trait_words =
            self.is_mostly_about(TRAITS) || self.is_mostly_about("skill skills") || is_past_team;
        let is_about_wishes = asks_for_wishes || answers_with_wishes || self.expects_choices;
        !is_about_wishes && (has_trait_words || self.columns.iter().take(3).all(is_student))
    }

    fn is_long_enough(&self) -> bool {
        self.columns.len() >= 3 || self.expects_choices || self.is_about_places()
    }

    fn could_be_choices(&self) -> bool {
        // Some students repeat a choice. Without a header, nothing else could show that these are choices.
        let tenths = if self.table.has_header() { 8 } else { 5 };
        let has_no_repeats = self.answered > 0 && self.without_repeats * 10 >= self.answered * tenths;
        if !self.holds_marks() {
            return has_no_repeats
                && !self.is_about_traits()
                && (self.is_long_enough() || self.is_whole_table());
        }
        let are_codes = self.values.iter().all(|cell| numbers::count(cell).is_ok());
        let are_numbered = self.table.columns[self.columns[1]].written.is_empty()
            || is_in_series(self.table, self.columns[0]);
        let is_grid = asks_for_mark(self.table.header_of(self.columns[0]));
        has_no_repeats
            && are_codes
            && are_numbered
            && !is_grid
            && self.is_long_enough()
            && !self.is_about_students()
    }

    fn could_be_marks(&self) -> bool {
        let counts_ranks = self.answered > 0 && self.counting * 10 >= self.answered * 6;
        let is_scale = match self.holds_marks() {
            true => {
                let top = TOP_OF_SCALE.max(self.columns.len() as f64);
                self.expects_choices
                    || self.values.iter().all(|cell| mark(cell).is_none_or(|mark| mark <= top))
            }
            false => self.values.len() <= MOST_SCALE_WORDS && self.without_repeats * 10 < self.answered * 8,
        };
        let has_context = self.expects_choices || self.is_about_places() || self.is_whole_table();
        let is_rated = is_scale && has_context && !self.is_about_students() && !self.values.is_empty();
        self.is_long_enough() && (counts_ranks || is_rated)
    }
}

/// The places are what the headers say, without the question that all of them share.
pub fn matrix(table: &TableProfile, columns: &[usize]) -> ChoiceLayout {
    let headers: Vec<&str> = columns.iter().map(|&column| table.header_of(column)).collect();
    let question = shared_question(&headers);
    let column = |(&column, header): (&usize, &&str)| {
        let item = question_and_item(header).filter(|_| header.ends_with(']')).map(|(_, item)| item);
        MatrixColumn { column, place: item.unwrap_or(header[question.len()..].trim()).into() }
    };
    let order = mark_order(table, columns[0]).unwrap_or(MarkOrder::Unclear);
    ChoiceLayout::Matrix(columns.iter().zip(&headers).map(column).collect(), order)
}

/// The start that all headers share, up to a mark that ends a question.
fn shared_question<'a>(headers: &[&'a str]) -> &'a str {
    let first = headers[0];
    let starts = first.match_indices(['-', ':', '?', '>']).map(|(at, _)| &first[..=at]);
    let mut shared = starts
        .filter(|start| headers.iter().all(|header| header.len() > start.len() && header.starts_with(start)));
    shared.next_back().filter(|start| headers.len() > 1 && start.contains(' ')).unwrap_or_default()
}
