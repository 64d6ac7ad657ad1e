//! What each column's header and cells look like. It is worked out once, and every reading scores itself on it.

use std::cell::OnceCell;
use std::ops::Deref;
use std::rc::Rc;

use foldhash::HashSet;

use crate::base::text::{compact, words};
use crate::input::cells::ranks::worded_rank;
use crate::input::cells::values::{
    is_address, is_digits, is_full_name, is_no_choice, is_unlimited, yes_or_no,
};
use crate::input::cells::{numbers, time};
use crate::input::headers::{GivenRoles, core, meanings_of_row, synonyms_of_attribute};
use crate::input::mapping::MappedTable;
use crate::input::role::{Confidence, Meaning, Reason, Role};
use crate::input::sheet::{Row, Table};
use crate::input::vocabulary::{
    ANONYMOUS, BARE_SEATS, EMAIL_WORDS, PEOPLE, PLATFORM_HEADERS, SEATS, among, any_among,
};

/// Readings are scored on about so many rows.
const SCORED_ROWS: usize = 100;
/// Small numbers under one of these words count something else than seats.
const OTHER_COUNTS: &str = "year years credit credits ects ec cp points difficulty level semester term period \
    duration hours days weeks months mark marks grade room floor jahr jaar niveau monate maanden mois mesi meses";

/// The kinds of value in a sample of a column. An empty column holds none of them, except marks.
#[derive(Default)]
pub struct ColumnProfile {
    /// The words of the header.
    pub words: Vec<String>,
    pub is_empty: bool,
    /// Whether at least half of the rows have a value.
    pub is_mostly_filled: bool,
    pub holds_numbers: bool,
    /// Whole numbers without a sign or a mark, as IDs are.
    pub holds_digits: bool,
    /// Mostly numbers of seats.
    pub holds_counts: bool,
    /// Mostly numbers of seats, or ranges of them such as "2-4".
    pub holds_seats: bool,
    /// Mostly ranks or ratings: numbers, or words such as "1st choice".
    pub holds_marks: bool,
    pub holds_names: bool,
    pub holds_addresses: bool,
    /// Dates with a time of day.
    pub holds_moments: bool,
    /// This one takes the whole column, so it is only worked out when it is needed.
    has_no_repeats: OnceCell<bool>,
}

impl ColumnProfile {
    fn new(table: &Table, column: usize, scored_rows: &[Row]) -> Self {
        let sample: Vec<&str> = table.sample(column).collect();
        let all =
            |is_kind: &dyn Fn(&str) -> bool| !sample.is_empty() && sample.iter().all(|cell| is_kind(cell));
        let most = |is_kind: &dyn Fn(&str) -> bool| {
            sample.iter().filter(|cell| is_kind(cell)).count() * 2 > sample.len()
        };
        let is_value = |cell: &str| {
            !cell.is_empty() && !ANONYMOUS.split(' ').any(|word| word.eq_ignore_ascii_case(cell))
        };
        let filled = scored_rows.iter().filter(|&&row| is_value(table.cell(row, column))).count();
        let holds_numbers = all(&|cell| numbers::parse(cell).is_some());
        let is_count = |cell: &str| cell.starts_with(char::is_numeric) && numbers::count(cell).is_ok();
        let holds_counts = most(&is_count);
        Self {
            words: words(table.header_of(column)),
            is_empty: table.filled(column).next().is_none(),
            is_mostly_filled: filled * 2 >= scored_rows.len(),
            holds_numbers,
            holds_digits: all(&is_digits),
            holds_counts,
            holds_seats: holds_counts || most(&|cell| is_count(cell) || numbers::count_range(cell).is_some()),
            holds_marks: holds_numbers || holds_marks(&sample),
            holds_names: most(&is_full_name),
            holds_addresses: most(&is_address),
            holds_moments: !sample.is_empty() && sample.iter().take(5).all(|cell| time::is_moment(cell)),
            has_no_repeats: OnceCell::new(),
        }
    }

    pub fn has_word(&self, list: &str) -> bool {
        any_among(&self.words, list)
    }

    /// Whether the header says that its numbers are no seats, as "Credits" and "Max hours" do.
    pub fn counts_something_else(&self) -> bool {
        self.has_word(OTHER_COUNTS) && !self.has_word(PEOPLE) && !self.has_word(SEATS)
    }
}

/// Reading a rank in words is slow, so only the first few distinct cells are looked at.
fn holds_marks(sample: &[&str]) -> bool {
    let mut seen = HashSet::default();
    let distinct = sample.iter().filter(|cell| seen.insert(**cell)).take(8);
    let answers: Vec<&&str> = distinct.filter(|cell| !is_no_choice(cell)).collect();
    let is_mark =
        |cell: &str| numbers::parse(cell).is_some() || (cell.len() <= 60 && worded_rank(cell).is_some());
    answers.iter().filter(|cell| is_mark(cell)).count() * 2 >= answers.len()
}

/// A table with a profile of each column. Its roles are first guesses, from each column alone.
pub struct TableProfile {
    guessed: MappedTable,
    profiles: Vec<ColumnProfile>,
    /// The rows on which readings are scored.
    pub scored_rows: Vec<Row>,
}

impl Deref for TableProfile {
    type Target = MappedTable;

    fn deref(&self) -> &MappedTable {
        &self.guessed
    }
}

impl TableProfile {
    pub fn new(table: &Rc<Table>, given: &GivenRoles) -> Self {
        let scored_rows: Vec<Row> = table.spread_rows(SCORED_ROWS).collect();
        let profiles: Vec<ColumnProfile> =
            (0..table.columns.len()).map(|column| ColumnProfile::new(table, column, &scored_rows)).collect();
        let headers: Vec<&str> = table.columns.iter().map(|column| column.written.as_str()).collect();

        let mut by_headers = meanings_of_row(&headers);
        weigh_bare_seats(&mut by_headers, &profiles);

        let mut meanings = Vec::new();
        for (column, by_header) in by_headers.into_iter().enumerate() {
            let follows_timestamp =
                meanings.last().is_some_and(|before: &Meaning| before.role == Role::Timestamp);
            let own = weighed_against_cells(by_header, table, column, &profiles[column], follows_timestamp);
            meanings.push(match &table.columns[column].origin {
                None => given.apply(&table.name, table.header_of(column), own),
                Some(origin) => {
                    let header = origin.table.header_of(origin.column);
                    // A further table does not overrule the students' own column of the same name.
                    let own = if header == table.header_of(column) { own } else { Meaning::default() };
                    given.apply(&origin.table.name, header, own)
                }
            });
        }
        Self { guessed: MappedTable { table: Rc::clone(table), meanings }, profiles, scored_rows }
    }

    pub fn profile(&self, column: usize) -> &ColumnProfile {
        &self.profiles[column]
    }

    /// Whether no value comes twice in a column.
    pub fn is_distinct(&self, column: usize) -> bool {
        *self.profiles[column].has_no_repeats.get_or_init(|| self.has_no_repeats(column))
    }

    /// How many different values a column has in the scored rows.
    pub fn distinct_values(&self, column: usize) -> usize {
        self.scored_rows.iter().map(|&row| self.cell(row, column)).collect::<HashSet<_>>().len()
    }

    /// Whether a column could tell the rows apart.
    pub fn could_be_key(&self, column: usize) -> bool {
        let profile = self.profile(column);
        profile.is_mostly_filled
            && !profile.is_empty
            && self.role(column) != Role::Timestamp
            && self.is_distinct(column)
    }

    /// Whether neither its header nor the user has given a column a role.
    pub fn is_unknown(&self, column: usize) -> bool {
        self.role(column) == Role::Other && !self.is_given(column)
    }

    pub fn unknown_columns(&self) -> impl Iterator<Item = usize> + Clone {
        self.real_columns().filter(|&column| self.is_unknown(column))
    }

    /// Whether it has a gender, a nationality or the like, which only people have.
    pub fn has_attributes(&self) -> bool {
        let is_attribute =
            |header: String| !among(&header, "country land pays") && synonyms_of_attribute(&header).is_some();
        self.columns.iter().take(200).any(|column| is_attribute(core(&column.written)))
    }

    /// Whether it is the roster or the gradebook of a learning platform.
    pub fn is_from_platform(&self) -> bool {
        self.columns.iter().take(2000).any(|column| among(&compact(&column.written), PLATFORM_HEADERS))
    }
}

/// A column such as "Places" or "Students" that holds counts, after another that names the place, has the seats.
fn weigh_bare_seats(meanings: &mut [Meaning], profiles: &[ColumnProfile]) {
    let is_bare = |profile: &ColumnProfile| {
        matches!(&profile.words[..], [word] if among(word, BARE_SEATS)) && profile.holds_seats
    };
    let filled = (0..profiles.len()).filter(|&column| !profiles[column].is_empty);
    let Some(column) = filled.skip(1).find(|&column| is_bare(&profiles[column])) else { return };
    let has_better =
        meanings.iter().any(|meaning| meaning.role == Role::Max && meaning.confidence >= Confidence::Likely);
    meanings[column] =
        Meaning::from_cells(if has_better { Role::Other } else { Role::Max }, Confidence::Likely);
}

/// The cells outweigh a header that is not sure, and speak for one that is not known.
fn weighed_against_cells(
    by_header: Meaning,
    table: &Table,
    column: usize,
    profile: &ColumnProfile,
    follows_timestamp: bool,
) -> Meaning {
    let disagrees = match by_header.role {
        Role::Max if by_header.confidence <= Confidence::Perhaps => {
            !profile.is_empty && !profile.holds_seats && !table.sample(column).any(is_unlimited)
        }
        Role::Active => table.sample(column).any(|cell| yes_or_no(cell).is_none()),
        _ => false,
    };
    if disagrees {
        return Meaning { reason: Reason::Cells, ..Meaning::default() };
    }
    if by_header.role != Role::Other {
        return by_header;
    }
    // In any language, a form's export starts with when each answer came, and from which address.
    if profile.holds_moments && column < 12 {
        Meaning::from_cells(Role::Timestamp, Confidence::Barely)
    } else if profile.holds_addresses && follows_timestamp {
        Meaning::from_cells(Role::Email, Confidence::Likely)
    } else if profile.holds_addresses && profile.has_word(EMAIL_WORDS) && table.has_no_repeats(column) {
        Meaning::from_cells(Role::Email, Confidence::Barely)
    } else if profile.holds_addresses && profile.has_word(EMAIL_WORDS) && profile.has_word("your recipient") {
        Meaning::from_cells(Role::Email, Confidence::Perhaps)
    } else {
        by_header
    }
}
