//! Choices whose headers say what they are: a column per rank, or a row per choice.

use super::candidate::{Candidate, Support};
use super::neighbours::{asks_for_unwanted, continues_choices};
use super::search::ChoiceSearch;
use crate::input::cells::ranks::{choice_words, ordinal, worded_rank};
use crate::input::cells::values::{id_key, is_digits, is_no_choice, plain_id};
use crate::input::detect::profile::TableProfile;
use crate::input::mapping::ChoiceLayout;
use crate::input::role::{Confidence, Role};
use crate::input::sheet::is_written_once;
use crate::input::vocabulary::{LAST, RESERVES, any_among};
use crate::settings::Matrix;

/// The layouts of `columns`, whose headers number the choices. There are several if they hold rival lists.
pub fn ranked_candidates(search: &ChoiceSearch, mut columns: Vec<usize>) -> Vec<Candidate> {
    if columns.is_empty() {
        return Vec::new();
    }
    columns.extend(unnumbered_first_choice(search, &columns));
    let ranks = by_rank(search, &columns);
    let lists =
        if has_rival_columns(search, &ranks) { separate_lists(search.table, &ranks) } else { vec![ranks] };
    let candidate = |ranks: Vec<Vec<usize>>| {
        let is_confirmed = ranks.iter().flatten().any(|&column| search.names_places(column));
        let support = if is_confirmed { Support::HeadersAndCells } else { Support::HeadersAlone };
        search.candidate(with_reserves(search, ranks), support)
    };
    lists.into_iter().map(candidate).collect()
}

/// "Preferred project" beside "Second choice", or "Topic" before "Topic 2".
fn unnumbered_first_choice(search: &ChoiceSearch, numbered: &[usize]) -> Option<usize> {
    let table = search.table;
    if numbered.iter().any(|&column| table.meanings[column].rank.is_none_or(|rank| rank == 1)) {
        return None;
    }
    let mut lists = table.all(Role::ChoiceList).into_iter();
    let hinted =
        lists.find(|&column| reserve_order(table, column).is_none() && search.names_one_place_each(column));
    let before = numbered.iter().min()?.checked_sub(1);
    before.filter(|&column| continues_choices(search, column, numbered)).or(hinted)
}

/// The columns of each rank, best first, without those that are about something else.
pub fn by_rank(search: &ChoiceSearch, columns: &[usize]) -> Vec<Vec<usize>> {
    let table = search.table;
    let taken: Vec<u32> = columns.iter().filter_map(|&column| table.meanings[column].rank).collect();
    let mut free_ranks = (1..).filter(|rank| !taken.contains(rank));
    let mut ranked: Vec<(u32, usize)> = Vec::new();
    for &column in columns.iter().filter(|&&column| !is_about_something_else(search, column, columns)) {
        // A column without a number takes the lowest rank that is free.
        let rank = table.meanings[column].rank.or_else(|| free_ranks.next());
        ranked.push((rank.unwrap_or_default(), column));
    }
    // Where an export has both the ID and the name of each choice, the ID is read.
    ranked.sort_by_key(|&(rank, column)| (rank, !table.header_of(column).to_lowercase().contains("id")));
    ranked.chunk_by(|a, b| a.0 == b.0).map(|rank| rank.iter().map(|&(_, column)| column).collect()).collect()
}

/// "Language 1st choice" beside "Project 1st choice" names no place.
fn is_about_something_else(search: &ChoiceSearch, column: usize, columns: &[usize]) -> bool {
    let table = search.table;
    let own = &table.meanings[column];
    let hits = search.hits(column);
    if hits.found > 0 || own.is_given() || own.rank.is_none() {
        return false;
    }
    let confirmed =
        columns.iter().filter(|&&other| search.hits(other).found > 0).map(|&other| &table.meanings[other]);
    let has_rival = confirmed.clone().any(|other| other.rank == own.rank);
    let has_other_noun = confirmed.clone().next().is_some()
        && !confirmed.clone().any(|other| other.label == own.label && other.confidence == own.confidence);
    has_rival || (hits.items > 1 && has_other_noun && own.confidence < Confidence::Clearly)
}

/// Whether some student has named two places for one rank. In a form with branches, nobody has.
fn has_rival_columns(search: &ChoiceSearch, ranks: &[Vec<usize>]) -> bool {
    let table = search.table;
    let place_in = |cell: &str| match search.finder {
        Some(finder) => finder.find(cell).map(|place| finder.names.get(place).to_owned()),
        None => (!is_no_choice(cell)).then(|| id_key(cell).into_owned()),
    };
    ranks.iter().filter(|columns| columns.len() > 1).any(|columns| {
        table.rows.iter().any(|&row| {
            let cells = columns.iter().map(|&column| table.cell(row, column)).filter(|cell| !cell.is_empty());
            let mut places = cells.filter_map(place_in);
            places.next().is_some_and(|first| places.any(|other| other != first))
        })
    })
}

/// Sorts the columns into lists by how alike their headers are. Each list has at most one column for a rank.
fn separate_lists(table: &TableProfile, ranks: &[Vec<usize>]) -> Vec<Vec<Vec<usize>>> {
    let seeds = ranks.iter().rev().max_by_key(|columns| columns.len()).map_or(&[][..], Vec::as_slice);
    let start = |column: usize| table.header_of(column).chars().take(100).collect::<String>();
    let distance = |one: usize, other: usize| strsim::levenshtein(&start(one), &start(other));
    let mut lists = vec![Vec::new(); seeds.len()];
    for columns in ranks {
        let mut pairs: Vec<(usize, usize, usize)> = Vec::new();
        for (list, &seed) in seeds.iter().enumerate().take(50) {
            pairs.extend(columns.iter().take(50).map(|&column| (distance(seed, column), list, column)));
        }
        pairs.sort_unstable();
        while let Some(&(_, list, column)) = pairs.first() {
            lists[list].push(vec![column]);
            pairs.retain(|pair| pair.1 != list && pair.2 != column);
        }
    }
    lists.retain(|list| !list.is_empty());
    lists
}

/// Where a column such as "Backup 2" or "Last choice" comes among its like.
pub fn reserve_order(table: &TableProfile, column: usize) -> Option<(bool, Option<u32>)> {
    let words = choice_words(table.header_of(column));
    let has = |list: &str| any_among(&words, list);
    let is_last = has(LAST) && (table.role(column) == Role::ChoiceList || has("resort"));
    let number = (0..words.len()).find_map(|at| ordinal(&words, at).or_else(|| words[at].parse().ok()));
    (has(RESERVES) || (is_last && !has("first most year"))).then_some((is_last, number))
}

/// The layout with the reserve choices after the others.
pub fn with_reserves(search: &ChoiceSearch, mut ranks: Vec<Vec<usize>>) -> ChoiceLayout {
    let table = search.table;
    let mut reserves = Vec::new();
    for column in table.all_of(&[Role::Other, Role::ChoiceList]).into_iter().take(200) {
        let order = reserve_order(table, column)
            .filter(|_| !table.is_given(column) && !asks_for_unwanted(table, column));
        if let Some(order) = order.filter(|_| search.names_one_place_each(column)) {
            reserves.push((order, column));
        }
    }
    reserves.sort_unstable();
    ranks.retain(|rank| reserves.iter().all(|(_, column)| !rank.contains(column)));
    ranks.extend(reserves.into_iter().map(|(_, column)| vec![column]));
    ChoiceLayout::Ranked(ranks)
}

/// Whether students come in several rows. Without a known header, the first column is taken for theirs.
fn students_repeat(table: &TableProfile, place: usize) -> bool {
    let roles = [Role::Student, Role::Email, Role::Name, Role::LastName, Role::Id];
    let known = roles.into_iter().find_map(|role| table.find(role));
    let repeats = |column: usize| !table.is_distinct(column) || is_written_once(table, column);
    match known {
        Some(column) => repeats(column),
        None => table.unknown_columns().find(|&column| column != place).is_some_and(repeats),
    }
}

/// The layouts with a row per student and choice.
pub fn row_per_choice_candidates(search: &ChoiceSearch) -> Vec<Candidate> {
    let table = search.table;
    let mut roles = vec![Role::Place, Role::PlaceName, Role::Supervisor, Role::ChoiceList];
    roles.extend(search.finder.map(|_| Role::Other));
    let could_name_places = |&column: &usize| {
        let is_set_aside = table.is_given(column) && table.role(column) != Role::Place;
        !is_set_aside && search.names_one_place_each(column)
    };
    let places = || roles.iter().flat_map(|&role| table.all(role)).take(200).filter(could_name_places);

    for marks in labelled_marks(search) {
        let Some(place) = places().find(|&place| place != marks) else { continue };
        let are_all_firsts = table.sample(marks).all(|cell| plain_id(cell) == "1");
        if are_all_firsts || table.is_given(marks) || students_repeat(table, place) {
            let kind = if table.role(marks) == Role::Rating { Matrix::Ratings } else { Matrix::Ranks };
            // Where no header says which column has the place, each that names places may.
            let rivals =
                places().filter(|&other| other != place && other != marks && table.is_unknown(place));
            let candidate = |place: usize| {
                search.candidate(
                    ChoiceLayout::RowPerChoice { place, marks: Some((marks, kind)) },
                    Support::RowsPerChoice,
                )
            };
            return [place].into_iter().chain(rivals.take(3)).map(candidate).collect();
        }
    }
    Vec::new()
}

/// The columns whose header or words say that they hold a rank or a rating.
fn labelled_marks(search: &ChoiceSearch) -> Vec<usize> {
    let table = search.table;
    let holds_marks = |&column: &usize| !table.profile(column).is_empty && table.profile(column).holds_marks;
    let is_worded = |&column: &usize| table.sample(column).all(|cell| worded_rank(cell).is_some());
    let by_header = [Role::Rank, Role::ChoiceList, Role::Rating].into_iter().flat_map(|role| table.all(role));
    let by_words = table.unknown_columns().take(20).filter(holds_marks).filter(is_worded);
    let mut columns: Vec<usize> = by_header.filter(holds_marks).chain(by_words).collect();
    columns.sort_by_key(|&column| !table.is_given(column));
    columns
}

/// Where `place` is the only column with places and students come in several rows, each row may be a choice.
pub fn unlabelled_rows_per_choice(search: &ChoiceSearch, place: usize) -> Vec<Candidate> {
    let table = search.table;
    let is_given = table.is_given(place) && table.role(place) == Role::Place;
    if !students_repeat(table, place) || (table.has_any(&[Role::Timestamp]) && !is_given) {
        return Vec::new();
    }
    let holds_numbers = |&column: &usize| {
        let is_id = table.sample(column).all(|cell| cell.len() > 4 && is_digits(cell));
        column != place && table.profile(column).holds_numbers && !is_id && !is_given
    };
    let mut marks = Vec::new();
    for column in table.unknown_columns().filter(holds_numbers).take(4) {
        marks.extend([Some((column, Matrix::Ranks)), Some((column, Matrix::Ratings))]);
    }
    marks.push(None);
    marks
        .into_iter()
        .map(|marks| search.candidate(ChoiceLayout::RowPerChoice { place, marks }, Support::Doubtful))
        .collect()
}
