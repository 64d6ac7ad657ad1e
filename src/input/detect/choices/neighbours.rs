//! Columns beside the choices that look like more of them, though their headers give no rank.

use foldhash::HashSet;

use super::candidate::{Candidate, Support};
use super::search::ChoiceSearch;
use crate::base::error::{Error, Result};
use crate::base::question::{Answer, Question};
use crate::input::cells::values::is_no_choice;
use crate::input::detect::profile::TableProfile;
use crate::input::mapping::ChoiceLayout;
use crate::input::role::Role;
use crate::input::vocabulary::{LIKE_PINS, PAST, UNWANTED, WANTING, among};

/// A longer header asks a question of its own.
const MOST_WORDS_OF_A_LABEL: usize = 3;

/// The choices together with their neighbours, from left to right.
pub struct WithNeighbours {
    pub candidate: Candidate,
    /// Whether leaving the neighbours out without a question could cost students a choice.
    pub is_likely: bool,
}

pub fn with_neighbours(search: &ChoiceSearch, leader: &Candidate) -> Option<WithNeighbours> {
    let table = search.table;
    let own = leader.layout.columns();
    let has_one_place_a_cell = match &leader.layout {
        ChoiceLayout::Ranked(ranks) => ranks.iter().all(|columns| columns.len() == 1),
        ChoiceLayout::List(column) => search.finder.is_some() && search.names_one_place_each(*column),
        _ => false,
    };
    if !has_one_place_a_cell || leader.support == Support::Given {
        return None;
    }

    let first = *own.iter().min()?;
    let last = *own.iter().max()?;
    let fits = |column: &usize| continues_choices(search, *column, &own);
    let between: Vec<usize> = (first..last).filter(|column| !own.contains(column)).filter(fits).collect();
    let before = (0..first).rev().take_while(fits);
    let after = (last + 1..table.columns.len()).take_while(fits);
    let outside: Vec<usize> = before.chain(after).collect();
    if between.is_empty() && outside.is_empty() {
        return None;
    }

    let is_labelled_alike = |&column: &usize| {
        let words = &table.profile(column).words;
        let shares_a_word =
            |&other: &usize| table.profile(other).words.iter().any(|word| words.contains(word));
        words.len() <= MOST_WORDS_OF_A_LABEL && own.iter().any(shares_a_word)
    };
    let is_full = |&column: &usize| table.profile(column).is_mostly_filled;
    let is_unnumbered = leader.support <= Support::HintedCells;
    let is_likely = between.iter().any(is_full)
        || outside.iter().any(|column| is_full(column) && (is_unnumbered || is_labelled_alike(column)));

    let mut columns = [own, between, outside].concat();
    columns.sort_unstable();
    Some(WithNeighbours {
        candidate: search.candidate(ChoiceLayout::ranked(&columns), Support::Doubtful),
        is_likely,
    })
}

/// Whether a column holds places as `choices` do, and hardly ever one that the same student has there.
pub fn continues_choices(search: &ChoiceSearch, column: usize, choices: &[usize]) -> bool {
    use Role::*;
    let table = search.table;
    let profile = table.profile(column);
    let may_be_choice =
        matches!(table.role(column), Other | Choice | ChoiceList | Rank | Place | PlaceName | Supervisor);
    let is_any_number = profile.holds_numbers && table.role(column) == Other;
    let says_otherwise =
        profile.has_word(PAST) || profile.has_word(LIKE_PINS) || asks_for_unwanted(table, column);
    if !may_be_choice || is_any_number || says_otherwise || profile.is_empty || table.is_given(column) {
        return false;
    }

    let rank = table.meanings[column].rank;
    let is_of_another_list =
        rank.is_some() && choices.iter().any(|&other| table.meanings[other].rank == rank);
    if is_of_another_list && choices.len() > 1 {
        return false;
    }

    let names_places = match search.finder {
        Some(_) => search.names_places(column) && search.hits(column).items <= table.sample(column).count(),
        None => {
            let chosen: HashSet<&str> = choices.iter().flat_map(|&other| table.sample(other)).collect();
            table.sample(column).filter(|cell| chosen.contains(cell)).count() * 2
                > table.sample(column).count()
        }
    };
    let repeats_a_choice = |&&row: &&u32| {
        let cell = table.cell(row, column);
        !is_no_choice(cell) && choices.iter().any(|&other| table.cell(row, other) == cell)
    };
    names_places && table.scored_rows.iter().filter(repeats_a_choice).count() * 10 <= table.scored_rows.len()
}

/// "Worst choice", "Which project do you not want?".
pub fn asks_for_unwanted(table: &TableProfile, column: usize) -> bool {
    let profile = table.profile(column);
    let says_not_want =
        profile.words.windows(2).any(|pair| among(&pair[0], "not t") && among(&pair[1], WANTING));
    !table.is_given(column)
        && table.meanings[column].rank.is_none()
        && (says_not_want || profile.has_word(UNWANTED))
}

/// "Least preferred" ends a list that began with "Most preferred". After any other, it may be what a student dreads.
pub fn ask_if_least_is_veto(
    table: &TableProfile,
    layout: &ChoiceLayout,
    places: Option<usize>,
) -> Result<()> {
    let ChoiceLayout::Ranked(ranks) = layout else { return Ok(()) };
    let columns = layout.columns();
    let Some(&last) = columns.last() else { return Ok(()) };
    let has = |column: usize, word: &str| table.profile(column).has_word(word);
    let ends_the_list = has(columns[0], "most") || places == Some(ranks.len());
    if !has(last, "least") || ends_the_list || table.is_given(last) || table.meanings[last].rank.is_some() {
        return Ok(());
    }

    let answers = vec![
        Answer::new("A place that the student must not get", [table.set_column(last, Role::Veto.name())]),
        Answer::new(
            "The student's last choice",
            [table.set_column(last, &format!("choice {}", ranks.len()))],
        ),
        Answer::new("Neither; leave the column out", [table.set_column(last, Role::Other.name())]),
    ];
    let cause =
        table.at_header(last, "this may be a last choice, or a place that the student does not want.");
    Err(Error::asking(cause, Question::new(format!("What is \"{}\"?", table.short_header(last)), answers)))
}
