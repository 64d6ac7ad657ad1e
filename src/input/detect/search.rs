//! The search for each layout of choices in a table.

use super::header::{CATEGORIES, PLACES, question_and_item};
use super::layout::Shape;
use super::roles::{Role, Sure};
use crate::base::error::{Finding, Result};
use crate::base::text::{list, words};
use crate::input::cells::numbers;
use crate::input::cells::ranks::{CHOICES, LAST, RESERVES, choice_words, ordinal, worded_rank};
use crate::input::cells::values::{among, any_among, is_no_choice, plain_id};
use crate::input::read::catalogue::Menu;
use crate::input::read::suggestions::slip_of;
use crate::input::sheet::table::Table;

pub struct Search<'a> {
    pub table: &'a Table,
    pub places: Menu<'a>,
    pub findings: Vec<Finding>,
}

fn is_rank(cell: &str) -> bool {
    numbers::parse(cell).is_some() || worded_rank(cell).is_some()
}

/// "Rank these [Project 2]" asks for that project's rank, where "Rank these [Choice 2]" asks for a project.
fn asks_for_mark(header: &str) -> bool {
    question_and_item(header).is_some_and(|(question, item)| {
        let has = |text: &str, list: &str| any_among(&words(text), list);
        has(question, "rank ranking rate rating") && has(item, PLACES) && !has(item, CHOICES)
    })
}

impl Search<'_> {
    pub fn holds_ranks(&self, column: usize) -> bool {
        let cells = self.table.sample(column).filter(|cell| !is_no_choice(cell));
        cells.clone().filter(|cell| is_rank(cell)).count() * 2 >= cells.count()
    }

    fn holds_numbers(&self, column: usize) -> bool {
        self.table.sample(column).all(|cell| numbers::parse(cell).is_some())
    }

    /// The columns whose header is a place, with those among them that look the same but name none.
    pub fn matrix(&self) -> Vec<(usize, Option<u32>)> {
        let plain = self.matrix_by(|header| self.places.in_header(header));
        if plain.len() >= 2 || self.table.has(Role::Choice, Sure::Clearly) {
            return plain;
        }
        let loose =
            self.matrix_by(|header| self.places.in_header(header).or_else(|| self.places.at_edge_of(header)));
        let has_lists = || {
            self.table
                .all(Role::ChoiceList)
                .into_iter()
                .any(|at| !self.holds_ranks(at) && self.places.fills(self.table, at))
        };
        if loose.len() >= 2 && !has_lists() { loose } else { plain }
    }

    fn matrix_by(&self, in_header: impl Fn(&str) -> Option<u32>) -> Vec<(usize, Option<u32>)> {
        let table = self.table;
        let key = table.real_columns().find(|&column| table.role(column).is_key());
        let place_of = |column: usize| {
            let header = &table.columns[column].written;
            let is_ranked =
                matches!(table.role(column), Role::Choice | Role::CategoryChoice) && !asks_for_mark(header);
            if self.table.is_told(column) {
                return (table.role(column) == Role::PlaceColumn).then(|| in_header(header));
            }
            let says_who =
                Some(column) == key && !matches!(table.role(column), Role::Place | Role::Supervisor);
            let place = in_header(header).filter(|_| !says_who)?;
            // "Choice [1]" with the cell 7 is a choice, even where a place is called 1.
            let chooses = is_ranked && self.places.fills(table, column)
                || is_ranked
                    && table.sample(column).next().is_none()
                    && self.places.find(header).is_none()
                    && numbers::parse(self.places.names.get(place)).is_some();
            let names_places = !self.holds_ranks(column) && self.places.fills(table, column);
            (!chooses && !names_places).then_some(Some(place))
        };
        let mut columns: Vec<_> =
            table.real_columns().filter_map(|column| Some((column, place_of(column)?))).collect();
        let (Some(&(first, _)), Some(&(last, _))) = (columns.first(), columns.last()) else { return columns };
        let form = |column: usize| {
            let header = table.header(column);
            let without_digits = || header.replace(|c: char| c.is_ascii_digit(), "");
            question_and_item(header).map_or_else(without_digits, |(question, _)| question.into())
        };
        let is_known = |column: usize| columns.binary_search_by_key(&column, |&(column, _)| column).is_ok();
        let is_stray = |&column: &usize| {
            let is_alike = || {
                (first..last).contains(&column)
                    || form(column) == form(first)
                    || slip_of(table.header(column), self.places.names.spellings().take(1000)).is_some()
            };
            let role = table.role(column);
            let is_free = !(role.is_key()
                || matches!(role, Role::Merit | Role::Timestamp)
                || self.table.is_told(column));
            let has_cells =
                table.filled(column).next().is_some() && Some(column) != table.real_columns().next();
            is_free && !is_known(column) && has_cells && self.holds_ranks(column) && is_alike()
        };
        let strays: Vec<usize> = table.real_columns().filter(is_stray).collect();
        columns.extend(strays.into_iter().map(|column| (column, None)));
        columns.sort_unstable();
        columns
    }

    /// Where places are numbered, the headers 1, 2, 3 may be the first three places or the first three ranks.
    pub fn check_not_ranks(&self, matrix: &[(usize, Option<u32>)]) -> Result<()> {
        let table = self.table;
        let could_be_rank = |(&(column, _), rank): (&(usize, Option<u32>), u32)| {
            let names_place = |cell: &str| self.places.names.find(cell).is_some();
            plain_id(table.header(column)) == rank.to_string()
                && !self.table.is_told(column)
                && table.sample(column).all(names_place)
        };
        if matrix.len() < self.places.names.count() && matrix.iter().zip(1..).all(could_be_rank) {
            return Err(table.unclear(
                "the columns 1, 2 and so on could be ranks or places. Call them \"Choice 1\", \"Choice 2\", or give \
                 them the role choice or place-column under [columns] in the settings."
                    .into(),
            ));
        }
        Ok(())
    }

    /// "Preferred project" beside "Second choice".
    pub fn unnumbered(&self, numbered: &[usize]) -> Option<usize> {
        let table = self.table;
        let has_first = numbered.iter().any(|&column| table.columns[column].guess.number <= 1);
        let fits = |&column: &usize| {
            self.as_reserve(column).is_none()
                && self.places.fills(table, column)
                && self.holds_one_each(column)
        };
        table.all(Role::ChoiceList).into_iter().filter(|_| !has_first).find(fits)
    }

    /// Where a column such as "Backup 2" or "Last choice" comes among its like.
    fn as_reserve(&self, column: usize) -> Option<(bool, Option<u32>)> {
        let words = choice_words(self.table.header(column));
        let has = |list: &str| any_among(&words, list);
        let is_last = has(LAST) && (self.table.role(column) == Role::ChoiceList || has("resort"));
        let number = (0..words.len()).find_map(|at| ordinal(&words, at).or_else(|| words[at].parse().ok()));
        (is_last && !has("first most year") || has(RESERVES)).then_some((is_last, number))
    }

    /// Puts the reserve choices after the others.
    pub fn with_reserves(&self, shape: Shape) -> Shape {
        let table = self.table;
        let mut ranks = match &shape {
            Shape::Ranked(ranks) => ranks.clone(),
            &Shape::List(column) if self.holds_one_each(column) => vec![vec![column]],
            _ => return shape,
        };
        let is_free = |&column: &usize| {
            matches!(table.role(column), Role::Other | Role::ChoiceList) && !self.table.is_told(column)
        };
        let reserves =
            table.real_columns().take(200).filter(is_free).filter_map(|at| Some((self.as_reserve(at)?, at)));
        let mut reserves: Vec<_> =
            reserves.filter(|&(_, at)| self.places.fills(table, at) && self.holds_one_each(at)).collect();
        if reserves.is_empty() {
            return shape;
        }
        reserves.sort_unstable();
        ranks.retain(|rank| reserves.iter().all(|(_, column)| !rank.contains(column)));
        Shape::Ranked(ranks.into_iter().chain(reserves.into_iter().map(|(_, column)| vec![column])).collect())
    }

    fn holds_one_each(&self, column: usize) -> bool {
        let is_place = |item: &&str| self.places.find(item).is_some();
        self.table
            .sample(column)
            .all(|cell| self.places.split(cell).into_iter().filter(is_place).count() <= 1)
    }

    pub fn ranked(&mut self, mut columns: Vec<usize>, menu: Menu) -> Shape {
        let table = self.table;
        let number = |column: usize| table.columns[column].guess.number;
        if columns.iter().any(|&column| number(column) == 0) {
            // A column without a number takes the lowest rank that is free.
            let taken: Vec<u32> =
                columns.iter().map(|&column| number(column)).filter(|&rank| rank > 0).collect();
            let mut free = (1..).filter(|rank| !taken.contains(rank));
            let rank = |column| if number(column) > 0 { Some(number(column)) } else { free.next() };
            let mut ranked: Vec<_> = columns.iter().copied().map(rank).zip(columns.iter().copied()).collect();
            ranked.sort_unstable();
            return Shape::Ranked(ranked.into_iter().map(|(_, column)| vec![column]).collect());
        }
        // "Language 1st choice" beside "Project 1st choice" is about something else.
        let family = |column: usize| (&table.columns[column].guess.label, table.sure(column));
        let hits: Vec<(usize, usize)> = columns.iter().map(|&column| menu.hits(table, column)).collect();
        let good: Vec<usize> =
            (0..columns.len()).filter(|&at| hits[at].0 > 0).map(|at| columns[at]).collect();
        let is_foreign = |column: usize, (hits, all): (usize, usize)| {
            let has_rival = good.iter().any(|&other| number(other) == number(column));
            let is_kin = good.is_empty() || good.iter().any(|&other| family(other) == family(column));
            hits == 0
                && !self.table.is_told(column)
                && (has_rival || all > 1 && !is_kin && table.sure(column) < Sure::Clearly)
        };
        columns = columns
            .into_iter()
            .zip(hits)
            .filter(|&(at, hits)| !is_foreign(at, hits))
            .map(|(at, _)| at)
            .collect();
        columns.sort_by_key(|&column| (number(column), !table.header(column).to_lowercase().contains("id")));
        let ranks: Vec<Vec<usize>> =
            columns.chunk_by(|&a, &b| number(a) == number(b)).map(<[_]>::to_vec).collect();
        if let Some((rank, missing)) = ranks.iter().zip(1..).find(|(rank, wanted)| number(rank[0]) != *wanted)
        {
            let message = format!(
                "there is no column for choice {missing}, so this one takes its rank. If there is, name it under \
                 [columns] in the settings: \"its header\" = \"choice {missing}\"."
            );
            self.findings.push(table.at_header(rank[0], message));
        }
        Shape::Ranked(ranks)
    }

    pub fn long(&self) -> Option<Shape> {
        let table = self.table;
        let of = |roles: &[Role]| roles.iter().flat_map(|&role| table.all(role)).collect::<Vec<_>>();
        let repeats = || {
            let keys = [Role::Student, Role::Name, Role::LastName, Role::Id].map(|role| table.find(role));
            keys.into_iter()
                .flatten()
                .next()
                .is_some_and(|column| !table.is_distinct(column) || table.is_written_once(column))
        };
        let places = of(&[Role::Place, Role::PlaceName, Role::Supervisor, Role::ChoiceList, Role::Other]);
        let names_place = |&column: &usize| {
            let is_aside = self.table.is_told(column) && table.role(column) == Role::Other;
            !is_aside && self.places.fills(table, column) && self.holds_one_each(column)
        };
        let is_filled = |&value: &usize| table.sample(value).next().is_some() && self.holds_ranks(value);
        let is_worded = |&column: &usize| {
            !self.table.is_told(column)
                && table.sample(column).all(|cell| worded_rank(cell).is_some())
                && !self.places.fills(table, column)
        };
        let worded = table.all(Role::Other).into_iter().take(20).filter(is_worded);
        of(&[Role::Rank, Role::ChoiceList, Role::Rating])
            .into_iter()
            .chain(worded)
            .filter(is_filled)
            .find_map(|value| {
                let place = places.iter().copied().filter(|&place| place != value).find(names_place)?;
                let are_firsts = table.sample(value).all(|cell| plain_id(cell) == "1");
                (are_firsts || self.table.is_told(value) || repeats()).then_some(Shape::Long { place, value })
            })
    }

    /// The columns whose cells are on the menu, and whether their headers agree.
    pub fn by_cells(&self, menu: Menu, taken: &[usize], hint: Role) -> Option<(Shape, bool)> {
        let table = self.table;
        if let Some(column) = table.all(hint).into_iter().find(|&column| self.table.is_told(column)) {
            return Some((Shape::List(column), true));
        }
        let is_answer = |column: usize| {
            let words = words(table.header(column));
            words.len() == 1 && numbers::parse(&words[0]).is_some()
                || words.first().is_some_and(|word| {
                    among(word, "answer response q question antwoord antwort reponse respuesta")
                })
        };
        let is_hinted = |column: usize| {
            matches!(table.role(column), Role::ChoiceList | Role::Rank | Role::Categories)
                || hint == Role::Categories
                    && table.role(column) == Role::Other
                    && any_among(&words(table.header(column)), CATEGORIES)
        };
        let is_free = |&column: &usize| {
            use Role::*;
            let is_named = matches!(table.role(column), Place | PlaceName | Supervisor);
            (is_hinted(column) || is_named || table.role(column) == Other)
                && !(self.table.is_told(column) && table.role(column) == Other || taken.contains(&column))
                && (is_hinted(column) || is_named || is_answer(column) || !self.holds_numbers(column))
        };
        let free: Vec<usize> = table.real_columns().take(2000).filter(is_free).collect();
        let mut columns: Vec<usize> =
            free.iter().copied().filter(|&column| menu.fills(table, column)).collect();
        let is_sure = columns.iter().any(|&column| is_hinted(column) || is_answer(column));
        if is_sure {
            columns.retain(|&column| is_hinted(column) || is_answer(column));
        }
        // A quiz repeats its question, with all the options, beside each answer.
        let is_question = |&column: &usize| {
            let mut cells = table.sample(column);
            let first = cells.next();
            words(table.header(column)).first().is_some_and(|word| word == "question")
                && cells.all(|cell| Some(cell) == first)
                && first.is_some_and(|cell| menu.find(cell).is_none())
        };
        if !columns.iter().all(is_question) {
            columns.retain(|column| !is_question(column));
        }
        let Some(&first) = columns.first() else {
            let is_plain = |&column: &usize| table.sure(column) >= Sure::Likely && hint == Role::ChoiceList;
            return table.all(hint).into_iter().find(is_plain).map(|column| (Shape::List(column), true));
        };
        // Nobody may have used the last of "Answer 1" to "Answer 5".
        let form = |column: usize| table.columns[column].written.replace(|c: char| c.is_ascii_digit(), "");
        let is_unused =
            |column: usize| column > first && form(column) == form(first) && menu.hits(table, column).1 == 0;
        columns.extend(free.into_iter().filter(|&column| is_unused(column)));
        let numbers = |column: usize| -> Vec<u32> {
            words(&table.columns[column].written).iter().filter_map(|word| word.parse().ok()).collect()
        };
        let is_one_series = columns.iter().all(|&column| form(column) == form(first));
        columns.sort_by_key(|&column| (is_one_series.then(|| numbers(column)), column));
        match columns[..] {
            [column] => Some((Shape::List(column), is_sure)),
            _ => Some((Shape::Ranked(columns.into_iter().map(|column| vec![column]).collect()), is_sure)),
        }
    }

    /// Says what was guessed, and what looks like a choice but is not read as one.
    pub fn report(&mut self, shape: &Shape, categories: &Shape, is_guessed: bool) {
        let (table, columns) = (self.table, shape.columns());
        if is_guessed && columns.len() > 1 {
            let headers = list(columns.iter().map(|&column| format!("\"{}\"", table.header(column))), 10);
            let message = format!(
                "the choices are read from {headers}, best first. If that is wrong, list them under [columns] in the \
                 settings: choice = [\"first header\", \"second header\"]."
            );
            self.findings.push(table.at_header(columns[0], message));
        }
        let could_be_place = |&column: &usize| {
            table.sure(column) < Sure::Clearly
                && self.holds_numbers(column)
                && self.places.in_header(table.header(column)).is_some()
        };
        let has_all_places = columns.len() > 1 && columns.len() == self.places.names.count();
        if matches!(shape, Shape::Ranked(_)) && has_all_places && columns.iter().all(could_be_place) {
            let message = "this column is read as the first choice. If it holds the rank of the place that it names, give \
                           these columns the role place-column under [columns] in the settings.";
            self.findings.push(table.at_header(columns[0], message.into()));
        }
        if !matches!(shape, Shape::Ranked(_) | Shape::List(_)) {
            return;
        }
        let taken = [columns.clone(), categories.columns()].concat();
        for column in table.real_columns().take(200).filter(|column| !taken.contains(column)) {
            let is_free =
                matches!(table.role(column), Role::Other | Role::ChoiceList) && !self.table.is_told(column);
            let is_like_choices = || {
                let headers = columns.iter().map(|&column| table.header(column));
                !self.holds_numbers(column)
                    || crate::base::text::nearest(table.header(column), headers).is_some()
            };
            let is_quiz_key =
                words(table.header(column)).first().is_some_and(|word| among(word, "question right"));
            if is_free && !is_quiz_key && self.places.fills(table, column) && is_like_choices() {
                let message = format!(
                    "this column names places, but is not read as a choice. If it is one, say so under [columns] in \
                     the settings: \"{}\" = \"choice\".",
                    table.header(column)
                );
                self.findings.push(table.at_header(column, message));
            }
        }
    }
}
