//! The input of the projects job.

mod from_choices;
mod joint_applications;
mod seats;
mod supervisors;

use super::choices::{CHOICE_ROLES, Choosable, read_choices};
use super::context::ReadContext;
use super::places::{into_places, pins_and_vetoes};
use super::requirements::{DemandTables, read_requirements};
use super::students::StudentRows;
use crate::base::error::Result;
use crate::base::index::{IndexVec, PlaceIndex, TypedIndex};
use crate::base::lists::Lists;
use crate::input::cells::items::split_categories;
use crate::input::cells::names::Names;
use crate::input::data::{CategoryIndex, JobTables, PlaceDetails, Projects, Students};
use crate::input::mapping::{ChoiceLayout, PlaceFinder, ProjectsMapping};

pub fn read(
    students: StudentRows,
    job: ProjectsMapping,
    context: &mut ReadContext,
) -> Result<(Students, JobTables)> {
    let is_from_choices = job.places.is_none();
    let places = match job.places {
        Some(places) => places,
        None => from_choices::places_of(&students, context)?,
    };
    let fallback = seats::fallback(
        context.reading.seats,
        job.supervisor_column.is_some(),
        students.rows.len(),
        places.list.ids.count(),
    );
    let mut rows = seats::read_rows(&places, context)?;
    let (mut supervisors, supervisor_of) =
        supervisors::read(&places, job.supervisor_column, job.supervisors.as_ref(), &mut rows, context)?;

    let (categories, categories_of) = categories_of_places(&rows, &students);
    let mut details = IndexVec::new();
    for (place, categories) in categories_of.into_iter_enumerated() {
        let (min, max) = seats::bounds(&places, place, &rows[place], fallback, students.rows.len())?;
        details.push(PlaceDetails {
            min,
            max,
            copies: rows[place].copies,
            supervisor: supervisor_of[place],
            categories,
        });
    }

    if details.iter().all(|place: &PlaceDetails| place.max <= 1) {
        // Where each project takes one student, a cap on projects is one on students, which every method can keep.
        for supervisor in supervisors.iter_mut().filter(|one| one.max.is_none()) {
            supervisor.max = supervisor.max_projects.take();
        }
    }

    let table = &places.columns.name;
    let among =
        Choosable { finder: places.list.finder(), noun: &places.list.naming.noun, table, is_from_choices };
    let choices = read_choices(&students, &students.mapping.choices, among, context)?;
    let pins_and_vetoes = pins_and_vetoes(&students, among, context);
    let among =
        Choosable { finder: PlaceFinder::new(&categories), noun: "category", table, is_from_choices: false };
    let chosen = read_choices(&students, &students.mapping.categories, among, context)?;
    let mut category_choices = Lists::default();
    for list in chosen.lists.iter() {
        category_choices.push(list.iter().map(|choice| CategoryIndex::new(choice.place.get())));
    }

    let demands =
        DemandTables { places: &places, supervisors: job.supervisors.as_ref().zip(job.supervisor_column) };
    let requirements = read_requirements(&students, demands, context)?;
    let joint_applications = joint_applications::read(&students, context);
    let students = students.into_students(&CHOICE_ROLES, context.reading)?;
    let projects = Projects {
        places: into_places(places, &students, choices, pins_and_vetoes, requirements, context),
        details,
        supervisors,
        listed_supervisors: job.supervisors.map(|table| table.list.ids).unwrap_or_default(),
        categories: categories.iter().map(str::to_owned).chain(chosen.unknown).collect(),
        category_choices,
        joint_applications,
    };
    Ok((students, JobTables::Projects(projects.into())))
}

/// All categories, and those of each place. A name with a comma stays whole if a student chose it so.
/// Categories are chosen as places are, so their names have the index of places.
fn categories_of_places(
    rows: &IndexVec<PlaceIndex, seats::PlaceRow>,
    students: &StudentRows,
) -> (Names<PlaceIndex>, IndexVec<PlaceIndex, Vec<CategoryIndex>>) {
    let mut chosen_whole: Names = Names::default();
    if rows.iter().flat_map(|row| &row.categories).any(|cell| cell.contains(',')) {
        let layout = &students.mapping.categories;
        let cells = layout.columns().into_iter().flat_map(|column| students.table.filled(column));
        let has_one_separator = |cell: &&str| !matches!(layout, ChoiceLayout::List(_)) || cell.contains(';');
        for name in
            cells.filter(has_one_separator).flat_map(|cell| cell.split(';')).filter(|name| name.contains(','))
        {
            chosen_whole.intern(name.trim());
        }
    }

    let mut names: Names<PlaceIndex> = Names::default();
    let mut of_places = IndexVec::new();
    for row in rows {
        let items = row
            .categories
            .iter()
            .flat_map(|cell| split_categories(cell, |text| chosen_whole.find(text).is_some()));
        let mut categories: Vec<CategoryIndex> =
            items.map(|name| CategoryIndex::new(names.intern(name).0.get())).collect();
        categories.sort_unstable();
        categories.dedup();
        of_places.push(categories);
    }
    (names, of_places)
}
