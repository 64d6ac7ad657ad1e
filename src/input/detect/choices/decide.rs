//! Of all candidates in all tables, takes the one that leads clearly, or asks.

use std::cmp::Reverse;

use foldhash::HashMap;

use super::candidate::{Candidate, Explained, Support, explained, layout_settings};
use super::grid::{as_grid_of_all_places, grid_candidates};
use super::neighbours::{WithNeighbours, with_neighbours};
use super::ranked::{by_rank, ranked_candidates, row_per_choice_candidates};
use super::search::ChoiceSearch;
use super::unlabelled::{open_columns, unlabelled_candidates};
use super::without_places::candidates_without_places;
use crate::base::error::{Error, Result};
use crate::base::question::{Answer, Question};
use crate::input::cells::items::split_unknown;
use crate::input::detect::profile::TableProfile;
use crate::input::detect::roles::{MOST_OFFERED, which_table};
use crate::input::mapping::{ChoiceLayout, PlaceFinder};
use crate::input::role::{Confidence, Role};
use crate::input::vocabulary::{CATEGORIES, RANKING, TICKING};

/// With fewer rows than this lacking a valid choice, they are single cases and no sign of a misreading.
const FEW_ROWS: usize = 4;
/// Rankings hardly ever agree so often on the order of two places, without one that differs.
const AGREEMENTS_OF_TICKS: usize = 12;

/// A table that may hold the students' choices.
pub struct Chooser<'a> {
    pub table: &'a TableProfile,
    /// The best first, and never none.
    candidates: Vec<Candidate>,
    with_neighbours: Option<WithNeighbours>,
    pub categories: ChoiceLayout,
    by_categories: Explained,
}

impl<'a> Chooser<'a> {
    /// `None` if nothing in the table looks like a choice among these places or categories.
    pub fn among_places(
        table: &'a TableProfile,
        places: PlaceFinder,
        categories: Option<PlaceFinder>,
    ) -> Option<Self> {
        let search = ChoiceSearch::new(table, Some(places));
        let category_search = ChoiceSearch::new(table, categories);
        let mut candidates = grid_candidates(&search, places);
        let mut taken: Vec<usize> =
            candidates.iter().flat_map(|candidate| candidate.layout.columns()).collect();

        let numbered =
            table.all_of(&[Role::Choice, Role::CategoryChoice]).into_iter().filter(|at| !taken.contains(at));
        let (of_categories, of_places): (Vec<usize>, Vec<usize>) =
            numbered.partition(|&column| ranks_categories(&search, &category_search, column));
        let mut ranked = ranked_candidates(&search, of_places);
        if let Some(grid) =
            ranked.first().and_then(|first| as_grid_of_all_places(&search, &first.layout.columns()))
        {
            ranked[0].support = Support::Doubtful;
            ranked.push(grid);
        }
        candidates.extend(ranked.into_iter().chain(row_per_choice_candidates(&search)));

        taken = candidates.iter().flat_map(|candidate| candidate.layout.columns()).collect();
        candidates.extend(unlabelled_candidates(&search, &taken));
        taken = candidates.iter().flat_map(|candidate| candidate.layout.columns()).collect();
        let category_layout = category_layout(&category_search, &of_categories, &taken);
        if candidates.is_empty() && category_layout != ChoiceLayout::NONE {
            candidates.push(search.candidate(ChoiceLayout::NONE, Support::HeadersAndCells));
        }
        let by_categories = explained(table, categories, &category_layout);
        Self::new(table, &search, candidates, category_layout, by_categories)
    }

    /// `expects_choices` says that the user has ruled groups out.
    pub fn without_places(table: &'a TableProfile, expects_choices: bool) -> Option<Self> {
        let search = ChoiceSearch::new(table, None);
        let candidates = candidates_without_places(&search, expects_choices);
        Self::new(table, &search, candidates, ChoiceLayout::NONE, Explained::default())
    }

    fn new(
        table: &'a TableProfile,
        search: &ChoiceSearch,
        mut candidates: Vec<Candidate>,
        categories: ChoiceLayout,
        by_categories: Explained,
    ) -> Option<Self> {
        candidates.sort_by_key(|candidate| Reverse((candidate.support, candidate.explained.choices)));
        let mut seen = Vec::new();
        candidates.retain(|candidate| {
            let is_new = !seen.contains(&candidate.layout);
            seen.push(candidate.layout.clone());
            is_new
        });
        let with_neighbours = with_neighbours(search, candidates.first()?);
        Some(Self { table, candidates, with_neighbours, categories, by_categories })
    }

    fn leader(&self) -> &Candidate {
        &self.candidates[0]
    }

    pub fn layout(&self) -> &ChoiceLayout {
        &self.leader().layout
    }

    pub fn support(&self) -> Support {
        self.leader().support
    }

    pub fn is_all_marks(&self) -> bool {
        self.leader().is_all_marks
    }

    /// Whether some reading gives at least half of the rows a valid choice.
    pub fn explains_most_rows(&self) -> bool {
        let rows = self.candidates.iter().map(|candidate| candidate.explained.rows).max().unwrap_or(0);
        let rows = rows.max(self.by_categories.rows);
        rows > 0 && rows * 2 >= self.table.scored_rows.len()
    }

    /// The most valid choices that any reading finds, for each hundred rows.
    pub fn choices_per_hundred(&self) -> usize {
        let choices = self.candidates.iter().map(|candidate| candidate.explained.choices).max().unwrap_or(0);
        choices * 100 / self.table.scored_rows.len().max(1)
    }

    fn is_clear(&self) -> bool {
        let leader = self.leader();
        // Columns whose order alone is in doubt may still hold more than the leader.
        let is_outnumbered = |other: &Candidate| {
            let is_more = other.explained.choices > leader.explained.choices;
            let is_far_more =
                !other.is_all_marks && other.explained.choices * 4 > leader.explained.choices * 5;
            if leader.support <= Support::Cells {
                is_more
            } else {
                is_far_more && leader.support != Support::Given
            }
        };
        let has_rival =
            self.candidates[1..].iter().any(|other| other.rivals(leader) || is_outnumbered(other));
        let may_lack_a_column = self.with_neighbours.as_ref().is_some_and(|wider| wider.is_likely);
        leader.support != Support::Doubtful && !has_rival && !may_lack_a_column
    }

    /// An answer for each candidate, those that explain the most first.
    pub fn answers(&self) -> Vec<Answer> {
        let table = self.table;
        let mut candidates: Vec<&Candidate> =
            self.candidates.iter().filter(|one| one.explained.choices > 0).collect();
        let wider = self.with_neighbours.iter().map(|wider| &wider.candidate);
        candidates.extend(wider.filter(|wider| self.candidates.iter().all(|one| one.layout != wider.layout)));
        candidates.sort_by_key(|candidate| Reverse(candidate.explained.choices));
        let answer = |candidate: &&Candidate| {
            let own = candidate.layout.columns();
            let numbered = table.all(Role::Choice).into_iter().filter(|column| !own.contains(column));
            let of_rivals = numbered
                .filter(|column| self.candidates.iter().any(|other| other.layout.columns().contains(column)));
            let set_aside = of_rivals.map(|column| table.set_column(column, Role::Other.name()));
            Answer::new(
                candidate.describe(table),
                layout_settings(table, &candidate.layout).into_iter().chain(set_aside),
            )
        };
        let mut answers: Vec<Answer> = candidates.iter().take(MOST_OFFERED).map(answer).collect();

        // Among columns under unknown headers, one may name places for another reason.
        let is_unlabelled = |one: &&&Candidate| {
            one.support == Support::Doubtful && matches!(one.layout, ChoiceLayout::Ranked(_))
        };
        let columns = candidates
            .iter()
            .find(is_unlabelled)
            .map(|candidate| candidate.layout.columns())
            .unwrap_or_default();
        for column in columns
            .into_iter()
            .filter(|&column| table.role(column) != Role::Choice && table.has_header())
            .take(8)
        {
            let label = format!("\"{}\" is no choice", table.header_of(column));
            answers.push(Answer::new(label, [table.set_column(column, Role::Other.name())]));
        }
        answers
    }

    fn question(&self, cause: String, more: Vec<Answer>) -> Error {
        let text = format!("Where are the students' choices in {}?", self.table.name);
        Error::asking(self.table.finding(cause), Question::new(text, [self.answers(), more].concat()))
    }

    /// How many students are in a joint application that an earlier row began. They need no list of their own.
    fn later_members_of_teams(&self) -> usize {
        let Some(&column) = self.table.all(Role::Team).first() else { return 0 };
        let cells = self
            .table
            .scored_rows
            .iter()
            .map(|&row| self.table.cell(row, column))
            .filter(|cell| !cell.is_empty());
        cells.clone().count() - cells.collect::<foldhash::HashSet<_>>().len()
    }

    /// Whether the leader leaves most students without a valid choice, and the user has not confirmed that.
    fn leaves_most_without(&self) -> bool {
        let explained = self.leader().explained.rows.max(self.by_categories.rows);
        let lacking =
            (self.table.scored_rows.len() - explained).saturating_sub(self.later_members_of_teams());
        lacking >= FEW_ROWS && lacking > explained && (self.support() != Support::Given || explained == 0)
    }
}

/// A header may say category where the cells name only places, or the reverse.
fn ranks_categories(places: &ChoiceSearch, categories: &ChoiceSearch, column: usize) -> bool {
    let table = places.table;
    let says_category = table.role(column) == Role::CategoryChoice;
    if table.is_given(column) {
        return says_category;
    }
    let finds_categories = || categories.finder.is_some() && categories.hits(column).found > 0;
    match says_category {
        true => finds_categories() || !places.names_places(column),
        false => places.hits(column).found == 0 && finds_categories() && categories.names_places(column),
    }
}

/// `numbered` are the columns whose headers rank categories. Without any, one hinted column may list them.
fn category_layout(search: &ChoiceSearch, numbered: &[usize], taken: &[usize]) -> ChoiceLayout {
    let table = search.table;
    if !numbered.is_empty() {
        return ChoiceLayout::Ranked(by_rank(search, numbered));
    }
    if search.finder.is_none() {
        return ChoiceLayout::NONE;
    }
    if let Some(column) =
        table.find(Role::Categories).filter(|&column| table.confidence(column) == Confidence::Given)
    {
        return ChoiceLayout::List(column);
    }
    let is_hinted = |column: usize| {
        matches!(table.role(column), Role::ChoiceList | Role::Rank | Role::Categories)
            || table.profile(column).has_word(CATEGORIES)
    };
    let columns: Vec<usize> = open_columns(table, taken)
        .into_iter()
        .filter(|&at| is_hinted(at) && search.names_places(at))
        .collect();
    match columns[..] {
        [column] => ChoiceLayout::List(column),
        _ => ChoiceLayout::ranked(&columns),
    }
}

/// The table and the layout that hold the choices. `otherwise` are the answers if none of them is right.
pub fn decide<'a>(
    mut choosers: Vec<Chooser<'a>>,
    otherwise: impl Fn() -> Vec<Answer>,
) -> Result<Option<Chooser<'a>>> {
    choosers.sort_by_key(|chooser| Reverse((chooser.support(), chooser.leader().explained.choices)));
    let Some(best) = choosers.first() else { return Ok(None) };
    let is_labelled = |chooser: &Chooser| chooser.support() > Support::Cells;
    let is_rival = |other: &&Chooser| {
        let is_any_numbers = is_labelled(best) && !is_labelled(other) && other.is_all_marks();
        let explains_more =
            !is_any_numbers && other.choices_per_hundred() * 4 > best.choices_per_hundred() * 5;
        let is_equal =
            is_labelled(other) == is_labelled(best) && (is_labelled(best) || other.explains_most_rows());
        (best.support() != Support::Given || other.support() == Support::Given) && (is_equal || explains_more)
    };
    let rivals: Vec<&TableProfile> = choosers[1..].iter().filter(is_rival).map(|other| other.table).collect();
    if !rivals.is_empty() {
        return Err(which_table(&[vec![best.table], rivals].concat(), "the students' choices"));
    }

    let best = choosers.swap_remove(0);
    if !best.is_clear() {
        return Err(best.question("the choices can be read in more than one way.".into(), otherwise()));
    }
    if best.leaves_most_without() {
        let headers = best.table.quoted(best.layout().place_columns(), 3);
        let example =
            best.layout().place_columns().into_iter().find_map(|column| best.table.sample(column).next());
        let example =
            example.map_or_else(String::new, |cell| format!(" The first cell there is \"{cell}\"."));
        return Err(best
            .question(format!("most students have no valid choice under {headers}.{example}"), otherwise()));
    }
    Ok(Some(best))
}

/// A form lists ticked boxes in its own order, which looks like a ranking on which all students agree.
pub fn ask_if_ticked(table: &TableProfile, column: usize, finder: Option<PlaceFinder>) -> Result<()> {
    let mut is_before: HashMap<(&str, &str), usize> = HashMap::default();
    for cell in table.sample(column) {
        let items = finder.map_or_else(|| split_unknown(cell), |finder| finder.split(cell));
        for (position, &earlier) in items.iter().enumerate().take(30) {
            for &later in items[position + 1..].iter().take(30) {
                *is_before.entry((earlier, later)).or_default() += 1;
            }
        }
    }
    let is_one_order = is_before.keys().all(|&(earlier, later)| !is_before.contains_key(&(later, earlier)));
    let agreements: usize = is_before.values().map(|times| times - 1).sum();
    let profile = table.profile(column);
    let looks_ticked = profile.has_word(TICKING) || agreements >= AGREEMENTS_OF_TICKS;
    if is_before.is_empty() || !is_one_order || !looks_ticked || profile.has_word(RANKING) {
        return Ok(());
    }
    let answers = vec![
        Answer::setting("Ticked boxes: all count the same", "projects.ticked", "true"),
        Answer::setting("A ranking: the first is the best", "projects.ticked", "false"),
    ];
    let cause = table
        .at_header(column, "every list has its places in the same order, as a form writes ticked boxes.");
    Err(Error::asking(cause, Question::new("Are these lists ticked boxes or rankings?", answers)))
}
