//! Choices in a column per place, whose headers name the places of a table.

use foldhash::{HashMap, HashSet};

use super::candidate::{Candidate, Support};
use super::search::ChoiceSearch;
use crate::base::index::PlaceIndex;
use crate::base::text::words;
use crate::input::cells::suggestions::slip_of;
use crate::input::cells::values::{is_digits, is_no_choice, plain_id};
use crate::input::detect::profile::TableProfile;
use crate::input::headers::question_and_item;
use crate::input::mapping::{ChoiceLayout, MarkOrder, MatrixColumn, PlaceFinder};
use crate::input::role::{Confidence, Role};
use crate::input::vocabulary::*;
use crate::settings::Matrix;

const MOST_WORDS_SEARCHED: usize = 20;

/// A column with the place that its header names, if that is a known one.
type PlaceColumn = (usize, Option<PlaceIndex>);

pub fn grid_candidates(search: &ChoiceSearch, finder: PlaceFinder) -> Vec<Candidate> {
    let table = search.table;
    let mut candidates = Vec::new();
    for mut grid in separate_grids(table, place_columns(search, finder)) {
        grid.extend(
            columns_for_unknown_places(table, finder, &grid).into_iter().map(|column| (column, None)),
        );
        grid.sort_unstable();

        // One header that happens to be a place's name does not make a grid.
        let with_marks = grid.iter().filter(|&&(column, _)| table.profile(column).holds_marks).count();
        let mut support = match grid.len() {
            _ if with_marks >= finder.names.count().min(2) => Support::Grid,
            1 => Support::Doubtful,
            _ => Support::Cells,
        };

        let columns: Vec<usize> = grid.iter().map(|&(column, _)| column).collect();
        if could_be_ranks(table, finder, &columns) {
            support = Support::Doubtful;
            candidates.push(search.candidate(ChoiceLayout::ranked(&columns), support));
        }
        candidates.push(search.candidate(matrix(table, finder, &grid), support));
    }
    candidates
}

/// "Project 1" to "Project 3" with numbers below may be three choices, or the ranks of just those three projects.
pub fn as_grid_of_all_places(search: &ChoiceSearch, columns: &[usize]) -> Option<Candidate> {
    let table = search.table;
    let finder = search.finder.filter(|finder| columns.len() > 1 && columns.len() == finder.names.count())?;
    let place_column = |&column: &usize| {
        let could_be_marks =
            table.confidence(column) < Confidence::Clearly && table.profile(column).holds_numbers;
        could_be_marks.then_some((column, Some(finder.in_header(table.header_of(column))?)))
    };
    let grid: Vec<PlaceColumn> = columns.iter().map(place_column).collect::<Option<_>>()?;
    Some(search.candidate(matrix(table, finder, &grid), Support::Doubtful))
}

/// The layout in which these columns are the places in the order of their table.
pub fn by_position(table: &TableProfile, finder: PlaceFinder, columns: &[usize]) -> Option<ChoiceLayout> {
    let grid: Vec<PlaceColumn> = columns.iter().copied().zip(finder.names.indices().map(Some)).collect();
    (columns.len() > 1 && columns.len() == finder.names.count()).then(|| matrix(table, finder, &grid))
}

fn matrix(table: &TableProfile, finder: PlaceFinder, grid: &[PlaceColumn]) -> ChoiceLayout {
    let column = |&(column, place): &PlaceColumn| {
        let header = table.header_of(column);
        let written = question_and_item(header).map_or(header, |(_, item)| item);
        MatrixColumn { column, place: place.map_or(written, |place| finder.names.get(place)).into() }
    };
    let order = mark_order(table, grid[0].0).unwrap_or(MarkOrder::LikelyRanks);
    ChoiceLayout::Matrix(grid.iter().map(column).collect(), order)
}

/// What the tool, the legend or the verb in the header of a grid's first column says about its marks.
pub fn mark_order(table: &TableProfile, column: usize) -> Option<MarkOrder> {
    let header = table.header_of(column);
    let text_beside = format!("{header}{MOODLE_RATING_TEXT}");
    if table.columns.iter().any(|other| other.header == text_beside) {
        return Some(MarkOrder::Known(Matrix::Ratings));
    }
    if let Some(order) = order_by_labelled_cells(table, column) {
        return Some(order);
    }
    let question = question_and_item(header)?.0;
    let words = words(question);
    if let Some(kind) = kind_by_legend(&words) {
        Some(MarkOrder::Known(kind))
    } else if hints_that_more_is_better(question, &words) {
        Some(MarkOrder::Unclear)
    } else if any_among(&words, RANKING) {
        Some(MarkOrder::LikelyRanks)
    } else {
        any_among(&words, RATING).then_some(MarkOrder::Unclear)
    }
}

/// "1 = best", "1 being your least favourite".
fn kind_by_legend(words: &[String]) -> Option<Matrix> {
    let meaning_after = |one: usize| {
        let legend = words[one + 1..].iter().take(4).take_while(|word| !is_digits(word));
        let end = legend.into_iter().find(|word| among(word, BEST) || among(word, WORST))?;
        Some(if among(end, BEST) { Matrix::Ranks } else { Matrix::Ratings })
    };
    (0..words.len()).filter(|&at| words[at] == "1").find_map(meaning_after)
}

/// "Higher is better", or a legend that explains another number than 1: "6 = Favorit".
fn hints_that_more_is_better(question: &str, words: &[String]) -> bool {
    let explained = question
        .split_once('=')
        .and_then(|(start, _)| start.trim_end().rsplit(|c: char| !c.is_ascii_digit()).next());
    let explains_another =
        explained.is_some_and(|number| is_digits(number) && number != "1") && !any_among(words, WORST);
    let starts_with_higher =
        words.iter().find(|word| among(word, "higher lower")).is_some_and(|word| word == "higher");
    explains_another || (starts_with_higher && !any_among(words, "worse less"))
}

/// A form writes the labels of a scale's ends into the cells: "1 - hate it", "6 - love it".
fn order_by_labelled_cells(table: &TableProfile, first: usize) -> Option<MarkOrder> {
    let form = header_form(table.header_of(first));
    let columns =
        (first..table.columns.len()).take(20).filter(|&at| header_form(table.header_of(at)) == form);
    let labelled = columns.flat_map(|column| table.sample(column)).filter(|cell| cell.starts_with("1 "));
    labelled.take(1).find_map(|cell| kind_by_legend(&words(cell))).map(MarkOrder::Known)
}

/// The columns whose header is a place. Only if those are too few may a header just contain one.
fn place_columns(search: &ChoiceSearch, finder: PlaceFinder) -> Vec<PlaceColumn> {
    let table = search.table;
    let plain = place_columns_by(search, finder, |header| finder.in_header(header));
    let given = table.all(Role::PlaceColumn);
    if given.len() == finder.names.count() && plain.iter().all(|(_, place)| place.is_none()) {
        return given.into_iter().zip(finder.names.indices().map(Some)).collect();
    }
    let is_clear_choice = |column: usize| {
        let holds_no_ranks = !table.profile(column).holds_marks || search.names_places(column);
        table.confidence(column) >= Confidence::Clearly && holds_no_ranks
    };
    if plain.iter().filter(|(_, place)| place.is_some()).count() >= 2
        || table.all(Role::Choice).into_iter().any(is_clear_choice)
    {
        return plain;
    }
    let loose = place_columns_by(search, finder, |header| {
        finder
            .in_header(header)
            .or_else(|| finder.at_edge_of(header))
            .or_else(|| named_within(header, finder))
    });
    let is_list = |column: usize| !table.profile(column).holds_marks && search.names_places(column);
    if loose.len() >= 2 && !table.all(Role::ChoiceList).into_iter().any(is_list) { loose } else { plain }
}

/// The place with the longest name among a header's words: "How would you rank Solar Tracker?", "rank_solar_tracker".
fn named_within(header: &str, finder: PlaceFinder) -> Option<PlaceIndex> {
    let words: Vec<&str> = header
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .take(MOST_WORDS_SEARCHED)
        .collect();
    let phrases =
        (1..words.len()).rev().flat_map(|length| words.windows(length)).map(|phrase| phrase.join(" "));
    // A shorter name could be any word of the question.
    phrases
        .filter(|phrase| phrase.chars().filter(|c| c.is_alphabetic()).count() >= 4)
        .find_map(|phrase| finder.names.find(&phrase))
}

fn place_columns_by(
    search: &ChoiceSearch,
    finder: PlaceFinder,
    in_header: impl Fn(&str) -> Option<PlaceIndex>,
) -> Vec<PlaceColumn> {
    let table = search.table;
    let first_key = table.real_columns().find(|&column| table.role(column).is_key());
    let mut columns = Vec::new();
    for column in table.real_columns() {
        let says_who =
            Some(column) == first_key && !matches!(table.role(column), Role::Place | Role::Supervisor);
        let written = &table.columns[column].written;
        if table.is_given(column) {
            columns.extend((table.role(column) == Role::PlaceColumn).then(|| (column, in_header(written))));
        } else if let Some(place) = in_header(written).filter(|_| !says_who && !written.is_empty())
            && !holds_choices(search, finder, column, place)
        {
            columns.push((column, Some(place)));
        }
    }
    columns
}

/// "Choice [1]" with the cell 7 is a choice, even where a place is called 1.
fn holds_choices(search: &ChoiceSearch, finder: PlaceFinder, column: usize, place: PlaceIndex) -> bool {
    let table = search.table;
    let header = table.header_of(column);
    let is_numbered_choice =
        matches!(table.role(column), Role::Choice | Role::CategoryChoice) && !asks_for_mark(header);
    if table.profile(column).is_empty {
        return is_numbered_choice && finder.find(header).is_none() && is_digits(finder.names.get(place));
    }
    (is_numbered_choice || !table.profile(column).holds_marks) && search.names_places(column)
}

/// "Rank these [Project 2]" asks for that project's rank, where "Rank these [Choice 2]" asks for a project.
pub fn asks_for_mark(header: &str) -> bool {
    question_and_item(header).is_some_and(|(question, item)| {
        let item = words(item);
        any_among(&words(question), "rank ranking rate rating")
            && any_among(&item, PLACES)
            && !any_among(&item, CHOICES)
    })
}

/// What the headers of one grid share: their question, or else all but their digits.
pub fn header_form(header: &str) -> String {
    match question_and_item(header) {
        Some((question, _)) => question.into(),
        None => header.replace(|c: char| c.is_ascii_digit(), ""),
    }
}

/// One grid, unless some student has marked a place twice. In a form with branches, nobody has.
fn separate_grids(table: &TableProfile, mut columns: Vec<PlaceColumn>) -> Vec<Vec<PlaceColumn>> {
    let given: HashSet<_> =
        columns.iter().filter(|(column, _)| table.is_given(*column)).map(|&(_, place)| place).collect();
    columns.retain(|(column, place)| table.is_given(*column) || !given.contains(place));

    let mut columns_of_place: HashMap<PlaceIndex, Vec<usize>> = HashMap::default();
    for &(column, place) in &columns {
        if let Some(place) = place {
            columns_of_place.entry(place).or_default().push(column);
        }
    }
    let is_marked_twice = |own: &Vec<usize>| {
        let marks_in =
            |&row: &u32| own.iter().filter(|&&column| !is_no_choice(table.cell(row, column))).count();
        own.len() > 1 && table.scored_rows.iter().any(|row| marks_in(row) > 1)
    };
    if !columns_of_place.values().any(is_marked_twice) {
        return Vec::from_iter((!columns.is_empty()).then_some(columns));
    }

    // A column joins the first grid of its question that does not have its place yet.
    let question = |column: usize| question_and_item(table.header_of(column)).map(|(question, _)| question);
    let mut grids: Vec<Vec<PlaceColumn>> = Vec::new();
    for (column, place) in columns {
        let has_room = |grid: &&mut Vec<PlaceColumn>| {
            question(grid[0].0) == question(column) && grid.iter().all(|&(_, other)| other != place)
        };
        match grids.iter_mut().find(has_room) {
            Some(grid) => grid.push((column, place)),
            None => grids.push(vec![(column, place)]),
        }
    }
    grids
}

/// The columns that look like those of the grid, but name no known place.
fn columns_for_unknown_places(table: &TableProfile, finder: PlaceFinder, grid: &[PlaceColumn]) -> Vec<usize> {
    let first = grid[0].0;
    let last = grid[grid.len() - 1].0;
    let could_be_place = |&column: &usize| {
        let role = table.role(column);
        let has_other_role =
            role.is_key() || matches!(role, Role::Merit | Role::Timestamp) || table.is_given(column);
        let profile = table.profile(column);
        !has_other_role
            && !profile.is_empty
            && profile.holds_marks
            && Some(column) != table.real_columns().next()
    };
    let is_alike = |&column: &usize| {
        let header = table.header_of(column);
        let is_beside_a_place =
            header.split_once(" - ").is_some_and(|(start, _)| finder.find(start).is_some());
        let is_like_others = (first..last).contains(&column)
            || header_form(header) == header_form(table.header_of(first))
            || slip_of(header, finder.names.spellings().take(1000)).is_some();
        is_like_others && !is_beside_a_place && finder.in_header(header).is_none()
    };
    let is_outside = |column: &usize| grid.binary_search_by_key(column, |&(own, _)| own).is_err();
    table.real_columns().filter(is_outside).filter(could_be_place).filter(is_alike).collect()
}

/// Where places are numbered, the headers 1, 2, 3 may be the first three places or the first three ranks.
fn could_be_ranks(table: &TableProfile, finder: PlaceFinder, columns: &[usize]) -> bool {
    let could_be_rank = |(&column, rank): (&usize, u32)| {
        plain_id(table.header_of(column)) == rank.to_string()
            && !table.is_given(column)
            && table.sample(column).all(|cell| finder.names.find(cell).is_some())
    };
    columns.len() < finder.names.count() && columns.iter().zip(1..).all(could_be_rank)
}
