//! The students' lists, from any layout.

mod collector;
mod lists;
mod marks;
mod matrix;

use collector::ChoiceCollector;
pub use collector::Choosable;

use super::context::ReadContext;
use super::students::StudentRows;
use crate::base::error::Result;
use crate::input::data::Choices;
use crate::input::mapping::ChoiceLayout;
use crate::input::role::Role;

/// The roles of the columns that the choices take. They are not kept as the students' own.
pub const CHOICE_ROLES: [Role; 8] = {
    use Role::*;
    [Choice, ChoiceList, PlaceColumn, Place, Rank, Rating, CategoryChoice, Categories]
};

pub fn read_choices(
    students: &StudentRows,
    layout: &ChoiceLayout,
    among: Choosable,
    context: &mut ReadContext,
) -> Result<Choices> {
    let mut collector = ChoiceCollector::new(students, among);
    let mut full_list = 0;
    let mut ratings = None;
    match layout {
        ChoiceLayout::Ranked(ranks) => {
            lists::read_ranked(&mut collector, ranks, context)?;
            full_list = ranks.len() as u32;
        }
        ChoiceLayout::List(column) => lists::read_lists(&mut collector, *column, context)?,
        ChoiceLayout::Matrix(columns, order) => {
            ratings = matrix::read_matrix(&mut collector, columns, *order, context)?
        }
        ChoiceLayout::RowPerChoice { place, marks } => {
            ratings = matrix::read_rows(&mut collector, *place, *marks, context)?
        }
    }

    let (lists, unknown) = collector.finish(context);
    Ok(Choices {
        full_list: lists.items().iter().map(|choice| choice.rank).fold(full_list, u32::max),
        columns: layout
            .place_columns()
            .into_iter()
            .map(|column| students.table.header_of(column).into())
            .collect(),
        lists,
        unknown,
        ratings,
    })
}
