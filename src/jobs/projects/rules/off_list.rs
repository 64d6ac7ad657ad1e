//! The places off a student's list, in sets that many students share, so that the model stays linear in size.
//!
//! A student may take any place of each top category, for that category's points, and any place at all, for
//! none. That understates a place with several of their top categories. So the places with the same several
//! categories form a set too, which is offered at its full score.

use std::collections::BTreeMap;
use std::sync::Arc;

use foldhash::HashMap;

use super::scoring::ProjectScoring;
use crate::base::index::{IndexVec, PlaceIndex, StudentIndex, TypedIndex};
use crate::base::lists::Lists;
use crate::input::{CategoryIndex, Projects};
use crate::jobs::placement::{OffListOption, OffListOptions, PlaceSetIndex, Scoring, Valuation};

pub struct ProjectOffList {
    scoring: Arc<ProjectScoring>,
    /// A set for each category, then `every_place`, and then one for each combination of categories.
    sets: Lists<PlaceIndex, PlaceSetIndex>,
    every_place: PlaceSetIndex,
    /// For a student's top categories, the sets of the combinations that hold more than one of them.
    overlapping_sets: HashMap<Vec<CategoryIndex>, Vec<PlaceSetIndex>>,
}

impl ProjectOffList {
    pub fn new(scoring: &Arc<ProjectScoring>) -> Self {
        let tables = &scoring.tables;
        let memberships = tables.places.ids.indices().flat_map(|place| {
            tables.details[place].categories.iter().map(move |&category| (set_of(category), place))
        });
        let mut sets = Lists::grouped(tables.categories.len(), memberships);
        let every_place = sets.push(tables.places.ids.indices());

        let mut combinations_with: IndexVec<CategoryIndex, _> =
            vec![Vec::new(); tables.categories.len()].into();
        for places in places_by_combination(tables) {
            let categories = &tables.details[places[0]].categories;
            let set = sets.push(places);
            for &category in categories {
                combinations_with[category].push(set);
            }
        }

        let mut overlapping_sets = HashMap::default();
        for student in scoring.input.students() {
            let top = scoring.top_categories(student);
            if top.len() > 1 && !overlapping_sets.contains_key(top) {
                overlapping_sets.insert(top.to_vec(), sets_with_several(top, &combinations_with));
            }
        }
        Self { scoring: Arc::clone(scoring), sets, every_place, overlapping_sets }
    }

    fn has_negative_rating(&self, student: StudentIndex) -> bool {
        let worst = self.scoring.input.choices(student).last();
        worst.is_some_and(|choice| self.scoring.points.of_rank(choice.rank) < 0)
    }

    /// In the order of their IDs, so that the order of the rows does not count.
    fn unlisted_places(&self, student: StudentIndex) -> Vec<PlaceIndex> {
        let ids = &self.scoring.tables.places.ids;
        let mut is_listed: IndexVec<PlaceIndex, bool> = vec![false; ids.count()].into();
        for choice in self.scoring.input.known_choices(student) {
            is_listed[choice.place] = true;
        }

        let mut places: Vec<PlaceIndex> = ids.indices().filter(|&place| !is_listed[place]).collect();
        places.sort_unstable_by_key(|&place| ids.get(place));
        places
    }
}

impl OffListOptions for ProjectOffList {
    fn add_options(&self, student: StudentIndex, options: &mut Vec<OffListOption>) {
        // A set would let the student into a place that they rated below 0 for no loss of points.
        if self.has_negative_rating(student) {
            options.extend(self.unlisted_places(student).into_iter().map(OffListOption::Place));
            return;
        }

        let placed = Valuation { is_placed: true, ..Valuation::default() };
        for (category, points) in self.scoring.category_points(student) {
            if !self.sets[set_of(category)].is_empty() {
                let in_category = Valuation { is_satisfied: true, cost: -points, ..placed };
                options.push(OffListOption::AnyOf(set_of(category), in_category));
            }
        }

        if let Some(sets) = self.overlapping_sets.get(self.scoring.top_categories(student)) {
            for &set in sets {
                let any_place = self.sets[set][0];
                options
                    .push(OffListOption::AnyOf(set, self.scoring.valuation(student, Some(any_place), None)));
            }
        }
        options.push(OffListOption::AnyOf(self.every_place, placed));
    }

    fn places_in(&self, set: PlaceSetIndex) -> &[PlaceIndex] {
        &self.sets[set]
    }
}

fn set_of(category: CategoryIndex) -> PlaceSetIndex {
    PlaceSetIndex::new(category.get())
}

/// The places with several categories, grouped by those. The groups are in the order of the categories'
/// names, so that the order of the rows does not count.
fn places_by_combination(tables: &Projects) -> Vec<Vec<PlaceIndex>> {
    let mut groups: BTreeMap<Vec<&str>, Vec<PlaceIndex>> = BTreeMap::new();
    for (place, details) in tables.details.iter_enumerated() {
        if details.categories.len() > 1 {
            let mut names: Vec<&str> =
                details.categories.iter().map(|&category| tables.categories[category].as_str()).collect();
            names.sort_unstable();
            groups.entry(names).or_default().push(place);
        }
    }
    groups.into_values().collect()
}

/// The sets that are listed under more than one of these categories, ascending.
fn sets_with_several(
    categories: &[CategoryIndex],
    combinations_with: &IndexVec<CategoryIndex, Vec<PlaceSetIndex>>,
) -> Vec<PlaceSetIndex> {
    let mut sets: Vec<PlaceSetIndex> =
        categories.iter().flat_map(|&category| &combinations_with[category]).copied().collect();
    sets.sort_unstable();
    sets.chunk_by(|one, next| one == next)
        .filter(|repeats| repeats.len() > 1)
        .map(|repeats| repeats[0])
        .collect()
}
