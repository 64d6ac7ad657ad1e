//! How a table holds the students' choices. The headers suggest it, and the cells confirm it.

use super::roles::Role;
use super::search::Search;
use crate::base::error::{Error, Finding, Result};
use crate::input::read::catalogue::{Catalogue, Menu};
use crate::input::sheet::table::Table;

pub enum Shape {
    /// The columns of each rank, best first. A form with branches has several for one rank.
    Ranked(Vec<Vec<usize>>),
    List(usize),
    /// A column per place; `None` if its header names no known place.
    Matrix(Vec<(usize, Option<u32>)>),
    /// A row per student and choice.
    Long {
        place: usize,
        value: usize,
    },
}

pub struct Layout {
    pub shape: Shape,
    /// `Ranked` or `List`.
    pub categories: Shape,
    /// Found by the cells alone.
    pub is_guessed: bool,
    findings: Vec<Finding>,
}

impl Shape {
    /// The columns of the place and of its rank or rating, if there is a row per choice.
    pub fn long_columns(&self) -> Option<(usize, usize)> {
        if let &Self::Long { place, value } = self { Some((place, value)) } else { None }
    }

    pub fn columns(&self) -> Vec<usize> {
        match self {
            Self::Ranked(ranks) => ranks.concat(),
            Self::List(column) | Self::Long { place: column, .. } => vec![*column],
            Self::Matrix(columns) => columns.iter().map(|&(column, _)| column).collect(),
        }
    }
}

/// The roles of the columns that a layout takes.
pub const CHOICE_ROLES: [Role; 8] = {
    use Role::*;
    [Choice, ChoiceList, PlaceColumn, Place, Rank, Rating, CategoryChoice, Categories]
};

impl Layout {
    pub fn assign_roles(&self, table: &mut Table) {
        let is_rating = matches!(self.shape, Shape::Long { value, .. } if table.role(value) == Role::Rating);
        for column in &mut table.columns {
            if CHOICE_ROLES.contains(&column.guess.role) {
                column.guess.role = Role::Other;
            }
        }
        let role = match self.shape {
            Shape::Ranked(_) => Role::Choice,
            Shape::List(_) => Role::ChoiceList,
            Shape::Matrix(_) => Role::PlaceColumn,
            Shape::Long { value, .. } => {
                table.set_role(value, if is_rating { Role::Rating } else { Role::Rank });
                Role::Place
            }
        };
        self.shape.columns().into_iter().for_each(|column| table.set_role(column, role));
        let role =
            if matches!(self.categories, Shape::List(_)) { Role::Categories } else { Role::CategoryChoice };
        self.categories.columns().into_iter().for_each(|column| table.set_role(column, role));
        table.findings.extend(self.findings.iter().cloned());
    }
}

pub fn no_choices(table: &Table, catalogue: &Catalogue) -> Error {
    table.unclear(format!(
        "no column holds choices from {}, such as \"{}\". The columns are {}. Call them \"Choice 1\", \"Choice 2\" \
         and so on, or list them under [columns] in the settings: choice = [\"first header\", \"second header\"].",
        catalogue.file,
        catalogue.places.names.iter().next().unwrap_or_default(),
        table.headers_in_words()
    ))
}

/// `None` if the table holds no choices.
pub fn detect(table: &Table, catalogue: &Catalogue) -> Result<Option<Layout>> {
    let mut search = Search { table, places: catalogue.places, findings: Vec::new() };
    let matrix = search.matrix();
    let mut in_matrix = vec![false; table.columns.len()];
    matrix.iter().for_each(|&(column, _)| in_matrix[column] = true);

    let (mut choices, mut categories) = (Vec::new(), Vec::new());
    for column in table.real_columns().filter(|&column| !in_matrix[column]) {
        let is_only_in = |menu: Option<Menu>, other: Option<Menu>| {
            let fills = || menu.is_some_and(|menu| menu.fills(table, column));
            !table.is_told(column) && other.is_none_or(|menu| menu.hits(table, column).0 == 0) && fills()
        };
        match table.role(column) {
            Role::Choice if is_only_in(catalogue.categories, Some(catalogue.places)) => {
                categories.push(column)
            }
            Role::CategoryChoice if !is_only_in(Some(catalogue.places), catalogue.categories) => {
                categories.push(column)
            }
            Role::Choice | Role::CategoryChoice => choices.push(column),
            _ => {}
        }
    }
    let mut is_guessed = false;
    // One header that happens to be a place's name does not make a matrix.
    let marked = matrix.iter().filter(|&&(column, _)| search.holds_ranks(column)).count();
    let is_matrix = marked >= catalogue.places.names.count().min(2);
    let shape = if is_matrix && !choices.iter().any(|&column| catalogue.places.fills(table, column)) {
        search.check_not_ranks(&matrix)?;
        Some(Shape::Matrix(matrix))
    } else if !choices.is_empty() {
        choices.extend(search.unnumbered(&choices));
        Some(search.ranked(choices, catalogue.places))
    } else if let Some(long) = search.long() {
        Some(long)
    } else {
        let (shape, is_sure) = search.by_cells(catalogue.places, &[], Role::ChoiceList).unzip();
        is_guessed = is_sure != Some(true);
        shape.or((!matrix.is_empty()).then_some(Shape::Matrix(matrix)))
    };
    let shape = shape.map(|shape| search.with_reserves(shape));
    let taken = shape.as_ref().map(Shape::columns).unwrap_or_default();
    let categories = match catalogue.categories {
        menu if !categories.is_empty() => Some(search.ranked(categories, menu.unwrap_or(catalogue.places))),
        Some(menu) => {
            search.by_cells(menu, &taken, Role::Categories).filter(|found| found.1).map(|found| found.0)
        }
        None => None,
    };
    if shape.is_none() && categories.is_none() {
        return Ok(None);
    }

    let [shape, categories] = [shape, categories].map(|shape| shape.unwrap_or(Shape::Ranked(Vec::new())));
    search.report(&shape, &categories, is_guessed);
    Ok(Some(Layout { shape, categories, is_guessed, findings: search.findings }))
}
