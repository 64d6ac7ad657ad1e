//! Choices under headers that give no rank. The cells show that they are choices, but not always in which order.

use std::cmp::Reverse;

use super::candidate::{Candidate, Support};
use super::grid::by_position;
use super::neighbours::asks_for_unwanted;
use super::ranked::{unlabelled_rows_per_choice, with_reserves};
use super::search::ChoiceSearch;
use crate::input::cells::values::{is_digits, is_no_choice};
use crate::input::detect::profile::TableProfile;
use crate::input::mapping::ChoiceLayout;
use crate::input::role::{Confidence, Role};
use crate::input::vocabulary::{ANSWERS, QUIZ_TEXTS, among};

/// Every order of at most so many columns is offered as an answer.
const MOST_PERMUTED: usize = 3;

/// The layouts of the columns that name places and are not `taken`.
pub fn unlabelled_candidates(search: &ChoiceSearch, taken: &[usize]) -> Vec<Candidate> {
    let table = search.table;
    let lists = table.all(Role::ChoiceList);
    if let Some(&column) = lists.iter().find(|&&column| table.is_given(column)) {
        return vec![search.candidate(ChoiceLayout::List(column), Support::Given)];
    }

    let open = open_columns(table, taken);
    let mut naming: Vec<usize> =
        open.iter().copied().filter(|&column| could_be_choice(search, column)).collect();
    if naming.iter().any(|&column| !is_quiz_text(search, column)) {
        naming.retain(|&column| !is_quiz_text(search, column));
    }
    let (with_lists, singles): (Vec<usize>, Vec<usize>) =
        naming.into_iter().partition(|&column| search.hits(column).most_in_a_cell > 1);

    let mut candidates = Vec::new();
    for column in with_lists {
        candidates.push(search.candidate(ChoiceLayout::List(column), support_of(table, &[column])));
    }
    let (hinted, plain): (Vec<usize>, Vec<usize>) =
        singles.into_iter().partition(|&column| is_hinted(table, column));
    for columns in [hinted, plain].into_iter().flat_map(|columns| split_into_series(table, columns)) {
        candidates.extend(candidates_of(search, with_unused_ranks(search, columns, &open)));
    }
    candidates.extend(marks_by_position(search, &open));

    // A header such as "Preferences" says where the choices are, even if none of them is known.
    let plainly_named = lists.into_iter().find(|&column| table.confidence(column) >= Confidence::Likely);
    if let Some(column) = plainly_named.filter(|column| candidates.is_empty() && !taken.contains(column)) {
        candidates.push(search.candidate(ChoiceLayout::List(column), Support::HintedCells));
    }
    candidates
}

/// The columns that nothing else accounts for.
pub fn open_columns(table: &TableProfile, taken: &[usize]) -> Vec<usize> {
    use Role::*;
    // Without a known header, the first column is the students' own.
    let first = table.real_columns().next().filter(|&first| {
        !table.has_any(Role::PERSONAL) && table.profile(first).holds_digits && table.could_be_key(first)
    });
    let is_open = |&column: &usize| {
        let is_set_aside = table.is_given(column) && table.role(column) != Place;
        !is_set_aside
            && !asks_for_unwanted(table, column)
            && !taken.contains(&column)
            && Some(column) != first
    };
    let columns = table.all_of(&[Other, ChoiceList, Rank, Categories, Place, PlaceName, Supervisor]);
    columns.into_iter().take(2000).filter(is_open).collect()
}

/// "Preferences", "Answer 2", "Q3", or a bare number.
fn is_hinted(table: &TableProfile, column: usize) -> bool {
    // A list may run on into the columns after its one header.
    let Some(column) = (0..=column).rfind(|&at| !table.columns[at].written.is_empty()) else { return false };
    let is_answer = match table.profile(column).words.as_slice() {
        [word] if is_digits(word) => true,
        [first, ..] => among(first, ANSWERS),
        [] => false,
    };
    is_answer || matches!(table.role(column), Role::ChoiceList | Role::Rank | Role::Categories)
}

/// Where places are numbered, any column of small numbers seems to name them.
fn could_be_choice(search: &ChoiceSearch, column: usize) -> bool {
    let table = search.table;
    let is_bare_number =
        table.profile(column).holds_numbers && table.role(column) == Role::Other && !is_hinted(table, column);
    (!is_bare_number || !table.has_header() || is_in_series(table, column)) && search.names_places(column)
}

/// A quiz repeats its question, with all the options, beside each answer.
fn is_quiz_text(search: &ChoiceSearch, column: usize) -> bool {
    let table = search.table;
    let mut cells = table.sample(column);
    let first = cells.next();
    let starts_so = table.profile(column).words.first().is_some_and(|word| among(word, QUIZ_TEXTS));
    starts_so && cells.all(|cell| Some(cell) == first) && search.hits(column).most_in_a_cell > 1
}

fn support_of(table: &TableProfile, columns: &[usize]) -> Support {
    let are_numbers =
        columns.iter().all(|&column| table.profile(column).holds_numbers && table.is_unknown(column));
    if columns.iter().all(|&column| is_hinted(table, column)) {
        Support::HintedCells
    } else if are_numbers {
        Support::Doubtful
    } else {
        Support::Cells
    }
}

/// A header without its digits.
pub fn series_name(table: &TableProfile, column: usize) -> Option<String> {
    let written = &table.columns[column].written;
    let name = written.replace(|c: char| c.is_ascii_digit(), "");
    (name.len() < written.len()).then_some(name)
}

/// Whether a neighbour has the same header but for its number.
pub fn is_in_series(table: &TableProfile, column: usize) -> bool {
    let own = series_name(table, column);
    let mut neighbours =
        [column.wrapping_sub(1), column + 1].into_iter().filter(|&at| at < table.columns.len());
    own.is_some() && neighbours.any(|other| series_name(table, other) == own)
}

/// Each numbered series such as "Meta 1", "Meta 2" in the order of its numbers, and then all other columns.
fn split_into_series(table: &TableProfile, mut columns: Vec<usize>) -> Vec<Vec<usize>> {
    let numbers = |column: usize| -> Vec<u32> {
        table.profile(column).words.iter().filter_map(|word| word.parse().ok()).collect()
    };
    let mut groups = Vec::new();
    let mut others = Vec::new();
    while let Some(&first) = columns.first() {
        let name = series_name(table, first);
        let belongs =
            |column: &mut usize| *column == first || (name.is_some() && series_name(table, *column) == name);
        let mut series: Vec<usize> = columns.extract_if(.., belongs).collect();
        series.sort_by_key(|&column| numbers(column));
        if series.len() > 1 { groups.push(series) } else { others.push(first) }
    }
    groups.extend((!others.is_empty()).then_some(others));
    groups
}

/// Nobody may have used the last of "Answer 1" to "Answer 5", and the list is five long all the same.
fn with_unused_ranks(search: &ChoiceSearch, mut columns: Vec<usize>, open: &[usize]) -> Vec<usize> {
    let table = search.table;
    let first = columns[0];
    let name = series_name(table, first);
    let is_unused = |&&column: &&usize| {
        name.is_some()
            && column > first
            && series_name(table, column) == name
            && search.hits(column).items == 0
    };
    columns.extend(open.iter().filter(is_unused));
    columns
}

fn candidates_of(search: &ChoiceSearch, mut columns: Vec<usize>) -> Vec<Candidate> {
    let table = search.table;
    let support = if may_be_a_column_per_place(search, &columns) {
        Support::Doubtful
    } else {
        support_of(table, &columns)
    };
    let ranked = with_reserves(search, columns.iter().map(|&column| vec![column]).collect());
    if let [column] = ranked.columns()[..] {
        let mut candidates = unlabelled_rows_per_choice(search, column);
        let support = if candidates.is_empty() || support == Support::HintedCells {
            support
        } else {
            Support::Doubtful
        };
        candidates.push(search.candidate(ChoiceLayout::List(column), support));
        return candidates;
    }
    if table.profile(columns[0]).has_word("low lowest least worst") && ranked.columns() == columns {
        // "Low priority" comes first here, so the order is likely to run the other way.
        columns.reverse();
    } else if support == Support::HintedCells || is_order_clear(table, &columns) {
        return vec![search.candidate(ranked, support)];
    }
    let by_rows =
        columns.iter().take(MOST_PERMUTED).flat_map(|&column| unlabelled_rows_per_choice(search, column));
    let by_rows: Vec<Candidate> = by_rows.collect();
    let in_order = |order: &Vec<usize>| search.candidate(ChoiceLayout::ranked(order), Support::Doubtful);
    orders(table, columns).iter().map(in_order).chain(by_rows).collect()
}

/// A survey tool heads the ranks of six places "Q2_1" to "Q2_6", and these look like six choices of numbered places.
fn may_be_a_column_per_place(search: &ChoiceSearch, columns: &[usize]) -> bool {
    let is_coded = |&column: &usize| {
        let profile = search.table.profile(column);
        profile.holds_numbers && profile.words.first().is_some_and(|word| word == "q")
    };
    columns.len() > 1
        && columns.iter().all(is_coded)
        && search.finder.is_some_and(|finder| finder.names.count() == columns.len())
}

/// Whether whoever gave a later choice also gave the earlier ones, but for a few slips.
fn blanks_fit(table: &TableProfile, order: &[usize]) -> bool {
    let has_gap = |&&row: &&u32| {
        let is_blank = |column: usize| is_no_choice(table.cell(row, column));
        order.windows(2).any(|pair| is_blank(pair[0]) && !is_blank(pair[1]))
    };
    table.scored_rows.iter().filter(has_gap).count() * 10 <= table.scored_rows.len()
}

/// A series has its numbers. Other columns are read from left to right if they stand together and belong together.
fn is_order_clear(table: &TableProfile, columns: &[usize]) -> bool {
    let name = series_name(table, columns[0]);
    if columns.len() == 1
        || (name.is_some() && columns.iter().all(|&column| series_name(table, column) == name))
    {
        return true;
    }
    let are_adjacent = columns.windows(2).all(|pair| pair[1] == pair[0] + 1);
    let is_in_all = |word: &String| {
        word.chars().count() > 2 && columns.iter().all(|&at| table.profile(at).words.contains(word))
    };
    let share_a_word = table.profile(columns[0]).words.iter().any(is_in_all);
    let run_on = columns[1..].iter().all(|&column| table.columns[column].written.is_empty());
    are_adjacent && (share_a_word || run_on) && blanks_fit(table, columns)
}

/// The orders that the columns could have, the likeliest first: the fuller a column, the better its rank.
fn orders(table: &TableProfile, mut columns: Vec<usize>) -> Vec<Vec<usize>> {
    let filled = |column: usize| {
        table.scored_rows.iter().filter(|&&row| !is_no_choice(table.cell(row, column))).count()
    };
    let as_they_stand = columns.clone();
    columns.sort_by_key(|&column| Reverse(filled(column)));
    let mut orders = if columns.len() <= MOST_PERMUTED {
        permutations(&columns)
    } else {
        vec![columns, as_they_stand.iter().rev().copied().collect(), as_they_stand]
    };
    orders.sort_by_key(|order| !blanks_fit(table, order));
    let mut seen = foldhash::HashSet::default();
    orders.retain(|order| seen.insert(order.clone()));
    orders
}

fn permutations(items: &[usize]) -> Vec<Vec<usize>> {
    if items.is_empty() {
        return vec![Vec::new()];
    }
    let mut all = Vec::new();
    for &first in items {
        let rest: Vec<usize> = items.iter().copied().filter(|&item| item != first).collect();
        all.extend(permutations(&rest).into_iter().map(|order| [vec![first], order].concat()));
    }
    all
}

/// As many columns of numbers as there are places may be their ranks, in the order of the table of places.
fn marks_by_position(search: &ChoiceSearch, open: &[usize]) -> Option<Candidate> {
    let table = search.table;
    let is_unknown_number = |&column: &usize| table.is_unknown(column) && table.profile(column).holds_numbers;
    let columns: Vec<usize> = open.iter().copied().filter(is_unknown_number).collect();
    let layout = by_position(table, search.finder?, &columns)?;
    Some(search.candidate(layout, Support::Doubtful))
}
