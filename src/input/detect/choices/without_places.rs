//! What looks like choices when there is no table of places to hold the cells against.

use foldhash::HashSet;

use super::candidate::{Candidate, Support};
use super::grid::asks_for_mark;
use super::ranked::{
    ranked_candidates, reserve_order, row_per_choice_candidates, unlabelled_rows_per_choice, with_reserves,
};
use super::runs::{has_place_noun, is_whole_table, mark, matrix, run_candidates};
use super::search::ChoiceSearch;
use super::unlabelled::open_columns;
use crate::input::cells::items::split_unknown;
use crate::input::cells::values::is_no_choice;
use crate::input::detect::profile::TableProfile;
use crate::input::mapping::ChoiceLayout;
use crate::input::role::{Confidence, Role};
use crate::input::vocabulary::*;

/// Beyond this, a number is an ID and no rank.
const LARGEST_MARK: f64 = 1000.0;

/// `expects_choices` says that the user has ruled groups out, so that weaker signs will do.
pub fn candidates_without_places(search: &ChoiceSearch, expects_choices: bool) -> Vec<Candidate> {
    let table = search.table;
    let given = table.all(Role::PlaceColumn);
    if !given.is_empty() {
        return vec![search.candidate(matrix(table, &given), Support::Given)];
    }
    let is_numbered_choice = |&column: &usize| {
        let could_be_mark =
            table.confidence(column) < Confidence::Clearly && table.profile(column).holds_marks;
        table.is_given(column) || !(could_be_mark || asks_for_mark(table.header_of(column)))
    };
    let (numbered, others): (Vec<usize>, Vec<usize>) =
        table.all(Role::Choice).into_iter().partition(is_numbered_choice);

    let mut candidates = ranked_candidates(search, numbered);
    for candidate in candidates.iter_mut().filter(|candidate| candidate.support < Support::Given) {
        if candidate.layout.columns().into_iter().all(|column| names_students(table, column)) {
            candidate.support = Support::Doubtful;
        }
    }
    candidates.extend(row_per_choice_candidates(search));
    candidates.extend(fair_allocation(search));
    let is_roster = table.is_from_platform() && !expects_choices;
    if is_roster
        && table.find(Role::ChoiceList).is_none_or(|column| table.confidence(column) < Confidence::Likely)
    {
        return candidates;
    }

    let taken: Vec<usize> = candidates.iter().flat_map(|candidate| candidate.layout.columns()).collect();
    // Several headers such as "Solar Tracker (max 2)" are places, and no caps.
    let names_seats = |&column: &usize| table.profile(column).has_word(MOST) && !table.is_given(column);
    let mut with_seats: Vec<usize> = table.real_columns().filter(names_seats).collect();
    if with_seats.len() < 3 {
        with_seats.clear();
    }
    let mut open = [open_columns(table, &taken), others, with_seats].concat();
    open.retain(|&column| !identifies_rows(table, column) && !names_students(table, column));
    open.sort_unstable();
    open.dedup();
    candidates.extend(list_candidates(search, &open, expects_choices));
    if !is_roster
        && candidates
            .iter()
            .all(|candidate| !matches!(candidate.support, Support::RowsPerChoice | Support::Grid))
    {
        candidates.extend(run_candidates(search, &open, expects_choices));
    }
    candidates
}

/// Moodle's Fair Allocation exports a rating for each place, with the rating in words beside it.
fn fair_allocation(search: &ChoiceSearch) -> Option<Candidate> {
    let table = search.table;
    let has_text_beside = |&column: &usize| {
        let beside =
            table.columns.get(column + 1).and_then(|next| next.header.strip_suffix(MOODLE_RATING_TEXT));
        beside == Some(table.header_of(column)) && table.profile(column).holds_marks
    };
    let columns: Vec<usize> = table.real_columns().filter(has_text_beside).collect();
    (columns.len() > 1).then(|| search.candidate(matrix(table, &columns), Support::Grid))
}

/// Whether a column names students of its own table, as a wish for teammates does.
pub fn names_students(table: &TableProfile, column: usize) -> bool {
    let people = table.all_of(Role::PERSONAL);
    let cells: Vec<&str> = table.sample(column).filter(|cell| !is_no_choice(cell)).collect();
    if cells.is_empty() || table.profile(column).holds_marks {
        return false;
    }
    let known: HashSet<&str> = people.iter().flat_map(|&person| table.filled(person).take(2000)).collect();
    let is_student = |cell: &str| {
        known.contains(cell)
            || cell.split([',', ';', ' ']).all(|part| part.is_empty() || known.contains(part))
    };
    !people.contains(&column) && cells.iter().filter(|cell| is_student(cell)).count() * 2 > cells.len()
}

/// An ID under an unknown header: it comes before any known one, or its numbers are too large for marks.
fn identifies_rows(table: &TableProfile, column: usize) -> bool {
    let is_large = |cell: &str| mark(cell).is_some_and(|number| number > LARGEST_MARK);
    let is_first = table.real_columns().next() == Some(column) && !table.has_any(Role::PERSONAL);
    let is_mostly_large =
        table.sample(column).filter(|cell| is_large(cell)).count() * 2 > table.sample(column).count();
    table.is_unknown(column) && ((is_first && table.could_be_key(column)) || is_mostly_large)
}

fn list_candidates(search: &ChoiceSearch, open: &[usize], expects_choices: bool) -> Vec<Candidate> {
    let table = search.table;
    if let Some(column) = table.all(Role::ChoiceList).into_iter().find(|&column| table.is_given(column)) {
        return vec![search.candidate(ChoiceLayout::List(column), Support::Given)];
    }
    let mut candidates = Vec::new();
    for &column in open {
        let profile = table.profile(column);
        let is_hinted = matches!(table.role(column), Role::ChoiceList | Role::Rank);
        let is_about_places = table.confidence(column) >= Confidence::Likely
            || profile.has_word(RANKING)
            || has_place_noun(table, column);
        let lists = table.sample(column).filter(|cell| split_unknown(cell).len() > 1).count();
        let holds_lists = lists * 3 > table.sample(column).count();
        if holds_lists && ((is_hinted && is_about_places) || (expects_choices && !profile.holds_names)) {
            let support = if is_hinted { Support::Cells } else { Support::Doubtful };
            candidates.push(search.candidate(ChoiceLayout::List(column), support));
        } else if is_only_question(table, column, holds_lists) {
            candidates.push(search.candidate(ChoiceLayout::List(column), Support::Cells));
        } else if is_hinted && !profile.holds_marks && reserve_order(table, column).is_none() {
            let layout = with_reserves(search, vec![vec![column]]);
            if layout.columns().len() > 1 {
                candidates.push(search.candidate(layout, Support::HintedCells));
            } else if expects_choices {
                candidates.push(search.candidate(layout, Support::Cells));
            }
        } else if matches!(table.role(column), Role::Place | Role::PlaceName) {
            candidates.extend(unlabelled_rows_per_choice(search, column));
        }
    }
    candidates
}

/// Whether a form asks for nothing but a place: "Choice", "Which project would you like?", or a list of "Topics".
fn is_only_question(table: &TableProfile, column: usize, holds_lists: bool) -> bool {
    let profile = table.profile(column);
    let is_choice = table.role(column) == Role::ChoiceList;
    let is_plain_choice = is_choice && table.confidence(column) >= Confidence::Likely;
    let asks_for_place =
        has_place_noun(table, column) && (is_choice || holds_lists || profile.has_word(WANTING));
    let has_no_like = table.all_of(&[Role::Choice, Role::ChoiceList]).iter().all(|&other| other == column);
    (is_plain_choice || asks_for_place)
        && !profile.holds_marks
        && has_no_like
        && is_whole_table(table, &[column])
}
